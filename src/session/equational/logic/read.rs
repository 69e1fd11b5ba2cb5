//! Syntax trees to formulas.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::report::Error;
use crate::rewriting::logic::{Formula, Logical};
use crate::rewriting::term::{Cell, Signature, TermBuf, Var, close, open};
use crate::session::terms::Reader;
use crate::syntax::{Form, Node, NodeId, Tree};

enum Visit<'t> {
    Enter(NodeId),
    Close(usize),
    /// The scope of this name ends, and it means again what it did before.
    Unbind(&'t str, Option<Var>),
}

/// Whether `tree` says more than an equation can: with conditions, and under a leading `forall`.
pub(in super::super) fn is_formula(tree: &Tree, signature: &Signature) -> bool {
    let is_atom = |node: NodeId| match (tree[node].form, &*tree[node].name) {
        (Form::Connective, sign) => matches!(sign, "=" | "->"),
        (Form::Binder, binder) => binder == "fun",
        _ => signature.has_sorts || logical(tree, &tree[node], signature).is_none(),
    };
    let (mut node, mut conditions, mut leading) = (tree.root(), Vec::new(), true);
    loop {
        node = match (tree[node].form, &*tree[node].name, &tree[node].operands[..]) {
            (Form::Binder, "forall", [.., body]) if leading => *body,
            (Form::Connective, "if", &[conclusion, condition]) | (Form::Connective, "=>", &[condition, conclusion]) => {
                conditions.push(condition);
                leading = false;
                conclusion
            }
            _ => break,
        };
    }
    while let Some(mut condition) = conditions.pop() {
        if let Some(parts) = tree.connective(condition, "and") {
            conditions.extend(parts);
            continue;
        }
        while let Some(&[negated]) = tree.connective(condition, "not") {
            condition = negated;
        }
        if !is_atom(condition) && tree.connective(condition, "!=").is_none() {
            return true;
        }
    }
    !is_atom(node)
}

/// The equation or atom of a goal that has only `forall`s and then `exists`s around it.
pub(in super::super) fn unit_goal<'t>(tree: &'t Tree, signature: &Signature) -> Option<&'t Node> {
    let mut node = &tree[tree.root()];
    for quantifier in ["forall", "exists"] {
        while let Some(&body) = node.operands.last().filter(|_| node.form == Form::Binder && &*node.name == quantifier)
        {
            node = &tree[body];
        }
    }
    (&*node.name == "=" || logical(tree, node, signature).is_none()).then_some(node)
}

/// The connective that `node` is, where a formula is expected. `not(p)` negates, unless `not` is the user's function.
fn logical(tree: &Tree, node: &Node, signature: &Signature) -> Option<Logical> {
    match (node.form, &*node.name, node.operands.len()) {
        (Form::Connective, "if", _) => Some(Logical::Implies),
        (Form::Connective, "!=", _) => Some(Logical::Equal),
        (Form::Connective | Form::Binder, sign, _) => Logical::ALL.into_iter().find(|each| each.sign() == sign),
        (Form::Name, "$true", 0) => Some(Logical::True),
        (Form::Name, "$false", 0) => Some(Logical::False),
        _ if tree.is_verbatim() => None,
        (Form::Symbol, "true", 0) => Some(Logical::True),
        (Form::Symbol, "false", 0) => Some(Logical::False),
        (Form::Symbol, "not", 1) if signature.named("not").is_empty() && !tree.is_quoted(node) => Some(Logical::Not),
        _ => None,
    }
}

/// Reads the whole tree. Its new symbols join the signature.
pub(in super::super) fn read_formula(tree: &Tree, signature: &mut Signature) -> Result<Formula, Error> {
    let mut formula = Formula { cells: TermBuf::new(), variables: Vec::new() };
    let (mut bound, mut free) = (FxHashMap::<&str, Var>::default(), FxHashMap::<Arc<str>, Var>::default());
    let mut visits = vec![Visit::Enter(tree.root())];
    while let Some(visit) = visits.pop() {
        let (Formula { cells, variables }, id) = match visit {
            Visit::Enter(id) => (&mut formula, id),
            Visit::Close(start) => {
                close(&mut formula.cells, start);
                continue;
            }
            Visit::Unbind(name, before) => {
                bound.remove(name);
                bound.extend(before.map(|variable| (name, variable)));
                continue;
            }
        };
        let (node, mut terms) = (&tree[id], Vec::new());
        match (logical(tree, node, signature), &node.operands[..]) {
            (Some(quantifier), [names @ .., body]) if quantifier.is_quantifier() => {
                for name in names.iter().map(|&name| &*tree[name].name) {
                    visits.push(Visit::Close(open(cells, quantifier.symbol())));
                    visits.push(Visit::Unbind(name, bound.insert(name, variables.len() as Var)));
                    cells.push(Cell::var(variables.len() as Var));
                    variables.push(name.into());
                }
                visits.push(Visit::Enter(*body));
            }
            (Some(Logical::Equal), sides) => {
                visits.extend((&*node.name == "!=").then(|| Visit::Close(open(cells, Logical::Not.symbol()))));
                visits.push(Visit::Close(open(cells, Logical::Equal.symbol())));
                terms.extend(sides);
            }
            (Some(connective), operands) => {
                visits.push(Visit::Close(open(cells, connective.symbol())));
                let operands = operands.iter().map(|&operand| Visit::Enter(operand));
                if &*node.name == "if" { visits.extend(operands) } else { visits.extend(operands.rev()) }
            }
            (None, _) => {
                if !tree.is_verbatim() {
                    check_atom(node, bound.contains_key(&*node.name), signature)?;
                }
                terms.push(id);
            }
        }
        for root in terms {
            let names = names_under(tree, root).filter(|name| bound.contains_key(name));
            let mut reader = Reader::as_written(signature).binding(names);
            let (term, names) = (reader.term(tree, root)?, reader.variable_names());
            let mut number = |name: Arc<str>| match bound.get(&*name) {
                Some(&variable) => variable,
                None => *free.entry(name.clone()).or_insert_with(|| {
                    variables.push(name);
                    variables.len() as Var - 1
                }),
            };
            let numbers: Vec<Var> = names.into_iter().map(&mut number).collect();
            cells.extend(term.iter().map(|&cell| cell.as_var().map_or(cell, |own| Cell::var(numbers[own as usize]))));
        }
    }
    Ok(formula)
}

fn names_under(tree: &Tree, root: NodeId) -> impl Iterator<Item = &str> {
    let mut waiting = vec![root];
    std::iter::from_fn(move || {
        let node = &tree[waiting.pop()?];
        waiting.extend(&node.operands);
        Some(&*node.name)
    })
}

fn check_atom(node: &Node, is_bound: bool, signature: &Signature) -> Result<(), Error> {
    let name = &*node.name;
    let is_arithmetic =
        name.starts_with(|first: char| first.is_ascii_digit()) || matches!(name, "+" | "-" | "*" | "/" | "^");
    let (message, hint) = match node.form {
        Form::Connective => ("`->` makes a rule, where a formula is needed".into(), "an implication is `=>`".into()),
        Form::Name if is_bound || signature.lexicon.is_variable(name) => (
            format!("`{name}` is a variable, where a formula is needed"),
            match is_bound {
                true => format!("a quantifier ranges over things, not truths; apply a predicate, as in `p({name})`"),
                false => format!("for a proposition, use a letter such as `p`, or declare `constants {name}`"),
            },
        ),
        Form::Symbol if is_arithmetic => {
            ("this is a term, where a formula is needed".into(), "add `=` and the other side".to_owned())
        }
        _ => return Ok(()),
    };
    Err(Error::at(node.span, message).with_hint(hint))
}
