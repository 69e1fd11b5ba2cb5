//! The library and the inductive theorems in a saved session. Definitions are checked again as they are read.

use std::sync::Arc;

use super::super::Theory;
use super::super::restore::edited;
use super::super::save::line;
use super::theorems::InductiveTheorem;
use crate::report::{Error, quote};
use crate::rewriting::derivation::Names;
use crate::rewriting::induct::library::{Datatype, Function, LARGEST_TYPE, Scheme, Type, TypedClause};
use crate::rewriting::induct::program::Role;
use crate::rewriting::term::Sym;
use crate::run::Budget;
use crate::session::terms::Reader;
use crate::syntax::{Form, NodeId, Tree, Word};

/// Every name is in quotes, but for the type variables.
fn applied(name: &str, parts: &[Type]) -> String {
    let parts: Vec<String> = parts.iter().map(written).collect();
    if parts.is_empty() { quote(name) } else { format!("{}({})", quote(name), parts.join(", ")) }
}

fn written(sort: &Type) -> String {
    match sort {
        Type::Variable(variable) => format!("a{variable}"),
        Type::Named(name, parts) => applied(name, parts),
    }
}

pub(in super::super) fn library_lines(theory: &Theory) -> Vec<String> {
    let Theory { library, signature, .. } = theory;
    if !signature.has_sorts {
        return Vec::new();
    }
    let typed = |symbol: Sym| {
        let scheme = &library.declaration(symbol)?.scheme;
        Some(format!("{} = {}", applied(signature.name(symbol), &scheme.arguments), written(&scheme.result)))
    };
    let open = library.sorts().filter(|(_, sort)| sort.constructors.is_empty());
    let mut lines =
        vec![line("sorts", open.map(|(name, sort)| applied(name, &vec![Type::Variable(0); sort.parameters])))];
    for constructors in library.constructor_groups() {
        lines.push(line("datatypes", constructors.into_iter().filter_map(typed)));
    }
    let mut definitions = Vec::new();
    for (symbol, declaration) in library.declarations().filter(|(symbol, _)| signature.as_connective(*symbol).is_none())
    {
        let (keyword, kind) = match declaration.role {
            Role::Constructor | Role::If | Role::Equal => continue,
            Role::Apply => ("apply", None),
            Role::Numeral(_) | Role::Arithmetic => ("integer", None),
            Role::Free => ("symbol", None),
            Role::Defined { .. } => ("symbol", Some("defined")),
            Role::Match => ("symbol", Some("match")),
            Role::Closure => ("symbol", Some("closure")),
        };
        lines.push(line(keyword, typed(symbol)));
        let Some(kind) = kind else { continue };
        definitions.push(format!("{kind}({})", applied(signature.name(symbol), &declaration.scheme.arguments)));
        definitions
            .extend(declaration.equations.iter().map(|each| signature.scope(&[]).equation(each, "=").to_string()));
    }
    lines.extend((!definitions.is_empty()).then(|| line("functions", definitions)));
    lines
}

pub(in super::super) fn theorem_lines(theory: &Theory) -> impl Iterator<Item = String> {
    theory.inductive.iter().map(|InductiveTheorem { name, clause, variables, basis, .. }| {
        let items = [quote(name), written_clause(clause, variables, theory)];
        line("inductive", items.into_iter().chain(basis.iter().map(|name| quote(name))))
    })
}

/// Two items: the statement, and the sorts of its variables.
pub(in super::super) fn written_clause(clause: &TypedClause, variables: &[Arc<str>], theory: &Theory) -> String {
    let statement = theory.signature.scope(variables).equation(&clause.equation, "=");
    format!("{statement}, {}", applied("sorts", &clause.types))
}

/// None if the line is not one of those written here.
pub(in super::super) fn restore(
    keyword: &str,
    items: &[Tree],
    theory: &mut Theory,
    budget: &Budget,
) -> Option<Result<(), Error>> {
    Some(match (keyword, items) {
        ("sorts", _) => theory.library.add_connectives(&mut theory.signature).and_then(|()| {
            let mut roots = items.iter().map(|item| &item[item.root()]);
            roots.try_for_each(|root| theory.library.declare_sort(&root.name, root.operands.len()))
        }),
        ("datatypes", _) => datatypes(items, theory),
        ("symbol" | "apply" | "integer", [item]) => typed_symbol(item, theory).and_then(|(symbol, scheme)| {
            let Theory { library, signature, .. } = theory;
            let role = match keyword {
                "symbol" => return library.declare(signature, symbol, scheme),
                "apply" => Role::Apply,
                _ => signature.name(symbol).parse().map_or(Role::Arithmetic, Role::Numeral),
            };
            library.declare_built_in(signature, symbol, role)
        }),
        ("functions", _) => functions(items, theory, budget),
        ("inductive", [name, statement, sorts, basis @ ..]) => theorem(name, statement, sorts, basis, theory),
        _ => return None,
    })
}

fn damaged(tree: &Tree) -> Error {
    edited(tree[tree.root()].span, "this is not as `save` writes it")
}

fn sort(tree: &Tree, id: NodeId, depth: usize) -> Result<Type, Error> {
    let variable = || tree[id].name.strip_prefix('a')?.parse::<u16>().ok();
    match tree[id].form {
        Form::Name => variable().map(|number| Type::Variable(number.into())).ok_or_else(|| damaged(tree)),
        Form::Symbol if depth < LARGEST_TYPE => Ok(Type::named(&tree[id].name, operands(tree, id, depth + 1)?)),
        _ => Err(damaged(tree)),
    }
}

fn operands(tree: &Tree, id: NodeId, depth: usize) -> Result<Vec<Type>, Error> {
    tree[id].operands.iter().map(|&operand| sort(tree, operand, depth)).collect()
}

fn symbol_at(tree: &Tree, id: NodeId, theory: &mut Theory) -> Result<Sym, Error> {
    let symbol = Reader::new(&mut theory.signature).symbol(&tree[id].name, tree[id].operands.len(), tree[id].head)?;
    theory.signature.as_connective(symbol).map_or(Ok(symbol), |_| Err(damaged(tree)))
}

/// Reads `f(SORT, ...) = SORT`.
fn typed_symbol(tree: &Tree, theory: &mut Theory) -> Result<(Sym, Scheme), Error> {
    let Some(&[call, result]) = tree.connective(tree.root(), "=") else { return Err(damaged(tree)) };
    Ok((symbol_at(tree, call, theory)?, Scheme::new(operands(tree, call, 0)?, sort(tree, result, 0)?)))
}

fn datatypes(items: &[Tree], theory: &mut Theory) -> Result<(), Error> {
    let mut group: Vec<Datatype> = Vec::new();
    for item in items {
        let (symbol, Scheme { arguments, result }) = typed_symbol(item, theory)?;
        let Type::Named(name, parameters) = result else { return Err(damaged(item)) };
        match group.last_mut().filter(|last| last.name == name) {
            Some(last) => last.constructors.push((symbol, arguments)),
            None => {
                group.push(Datatype { name, parameters: parameters.len(), constructors: vec![(symbol, arguments)] })
            }
        }
    }
    theory.library.declare_datatypes(&mut theory.signature, &group)
}

fn functions(items: &[Tree], theory: &mut Theory, budget: &Budget) -> Result<(), Error> {
    let mut functions: Vec<Function> = Vec::new();
    for item in items {
        let root = &item[item.root()];
        let role = match (&*root.name, root.operands.len(), functions.last_mut()) {
            ("=", 2, Some(function)) => {
                function.equations.push(Reader::as_written(&mut theory.signature).equation(item, item.root())?);
                continue;
            }
            ("defined", 1, _) => Role::Defined { terminates: true },
            ("match", 1, _) => Role::Match,
            ("closure", 1, _) => Role::Closure,
            _ => return Err(damaged(item)),
        };
        functions.push(Function {
            symbol: symbol_at(item, root.operands[0], theory)?,
            scheme: None,
            role,
            equations: Vec::new(),
        });
    }
    Ok(theory.library.define(&mut theory.signature, &functions, budget)?)
}

fn theorem(name: &Tree, statement: &Tree, sorts: &Tree, basis: &[Tree], theory: &mut Theory) -> Result<(), Error> {
    let word = |item: &Tree| Word { text: item[0].name.to_string(), span: item[item.root()].span };
    let (clause, variables) = read_clause(statement, sorts, theory)?;
    let name = theory.claim_name(Some(&word(name)), Names::theorem)?;
    let basis = basis.iter().map(|item| word(item).text.into()).collect();
    theory.inductive.push_back_mut(InductiveTheorem { name, clause, variables, basis, told: None });
    Ok(())
}

/// The inverse of [`written_clause`].
pub(in super::super) fn read_clause(
    statement: &Tree,
    sorts: &Tree,
    theory: &mut Theory,
) -> Result<(TypedClause, Vec<Arc<str>>), Error> {
    let mut reader = Reader::as_written(&mut theory.signature);
    let (equation, variables) = (reader.equation(statement, statement.root())?, reader.variable_names());
    let types = operands(sorts, sorts.root(), 0)?;
    types.iter().try_for_each(|sort| theory.library.check_type(sort))?;
    if types.len() > variables.len() || equation.conditions.iter().any(|condition| !condition.equal) {
        return Err(damaged(statement));
    }
    Ok((TypedClause { equation, types }, variables))
}
