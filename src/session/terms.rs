//! Syntax trees to terms and equations over a signature.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::report::{Error, Span};
use crate::rewriting::term::{
    self, Cell, Connective, Equation, LARGEST_NUMERAL, Literal, Signature, Sym, TermBuf, TermExt, Var,
};
use crate::syntax::{Form, Node, NodeId, Tree};

/// Reads terms that share their variables, which it numbers in order of appearance. New symbols join the signature.
pub(crate) struct Reader<'a> {
    signature: &'a mut Signature,
    numbers: FxHashMap<Arc<str>, Var>,
    variables: Vec<(Arc<str>, Span)>,
    /// The names under a leading `forall`.
    bound: FxHashSet<Box<str>>,
    /// Names that are variables throughout.
    declared: FxHashSet<Box<str>>,
    as_written: bool,
}

enum Visit {
    Enter(NodeId),
    Close(usize),
}

impl<'a> Reader<'a> {
    pub fn new(signature: &'a mut Signature) -> Self {
        Self {
            signature,
            numbers: FxHashMap::default(),
            variables: Vec::new(),
            bound: FxHashSet::default(),
            declared: FxHashSet::default(),
            as_written: false,
        }
    }

    /// A reader that leaves terms as they are bracketed, where [`new`](Self::new) makes them canonical.
    pub fn as_written(signature: &'a mut Signature) -> Self {
        Self { as_written: true, ..Self::new(signature) }
    }

    pub fn variable_names(&self) -> Vec<Arc<str>> {
        self.variables.iter().map(|(name, _)| name.clone()).collect()
    }

    /// The same reader, taking `names` for variables however they are spelt.
    pub fn binding<'n>(self, names: impl Iterator<Item = &'n str>) -> Self {
        Self { declared: names.map(Into::into).collect(), ..self }
    }

    pub fn term(&mut self, tree: &Tree, root: NodeId) -> Result<TermBuf, Error> {
        self.read(tree, root, |_, _| {})
    }

    /// A term as it is written, and where each of its subterms stands.
    pub fn placed(&mut self, tree: &Tree, root: NodeId) -> Result<(TermBuf, Vec<Span>), Error> {
        let mut spans = Vec::new();
        let term = self.read(tree, root, |length, span| spans.resize(length, span))?;
        spans.resize(term.len(), tree[root].span);
        Ok((term, spans))
    }

    /// The built-in function that `node` applies. Where there are sorts, `not(x)`, `and(x, y)` and the like
    /// do so too, unless the user has a symbol of that name.
    pub fn connective(&self, node: &Node) -> Option<Connective> {
        let sign = match node.form {
            Form::Connective if self.signature.has_sorts || self.signature.connective(Connective::If).is_some() => {
                match &*node.name {
                    "!=" | "<=>" => "=",
                    "if" => "=>",
                    sign => sign,
                }
            }
            Form::Symbol if self.signature.has_sorts && self.signature.named(&node.name).is_empty() => &node.name,
            _ => return None,
        };
        Connective::ALL.into_iter().find(|each| each.sign() == sign && each.arity() == node.operands.len())
    }

    /// Opens the calls that a connective stands for.
    fn open_connective(
        &mut self,
        tree: &Tree,
        node: &Node,
        connective: Connective,
        out: &mut TermBuf,
        visits: &mut Vec<Visit>,
    ) -> Result<(), Error> {
        let only_names = node.operands.iter().all(|&operand| tree[operand].form == Form::Name);
        let calls = match &*node.name {
            "!=" => &[Connective::Not, connective][..],
            // Equality would leave the sort of two variables open.
            "<=>" if only_names => &[Connective::Not, Connective::Xor],
            _ => &[connective],
        };
        for call in calls {
            visits.push(Visit::Close(term::open(out, self.symbol(call.name(), call.arity(), node.head)?)));
        }
        let operands = node.operands.iter().map(|&operand| Visit::Enter(operand));
        match (&*node.name, connective) {
            ("if", Connective::Implies) => visits.extend(operands),
            _ => visits.extend(operands.rev()),
        }
        Ok(())
    }

    /// The successors of zero that `node` stands for, if it is such a numeral.
    fn numeral(&self, node: &Node) -> Result<Option<impl Iterator<Item = Cell> + use<>>, Error> {
        let is_numeral = || {
            node.operands.is_empty()
                && !node.name.is_empty()
                && node.name.bytes().all(|byte| byte.is_ascii_digit())
                && self.signature.named(&node.name).is_empty()
        };
        let Some((zero, successor)) = self.signature.numerals.filter(|_| is_numeral()) else { return Ok(None) };
        let value = node.name.parse().ok().filter(|&value| value <= LARGEST_NUMERAL).ok_or_else(|| {
            let successor = self.signature.name(successor);
            Error::at(node.head, "this numeral is too large")
                .with_hint(format!("it stands for that many `{successor}`, so the most is {LARGEST_NUMERAL}"))
        })?;
        Ok(Some((0..=value).rev().map(move |rest| Cell::new(if rest == 0 { zero } else { successor }, rest + 1))))
    }

    /// `note` is told the length of the term after each node has been entered.
    fn read(&mut self, tree: &Tree, root: NodeId, mut note: impl FnMut(usize, Span)) -> Result<TermBuf, Error> {
        let (mut out, mut visits, mut last) = (TermBuf::new(), vec![Visit::Enter(root)], Span::default());
        while let Some(visit) = visits.pop().filter(|_| out.len() <= term::MAX_SIZE) {
            note(out.len(), last);
            let node = match visit {
                Visit::Enter(node) => &tree[node],
                Visit::Close(start) => {
                    term::close(&mut out, start);
                    continue;
                }
            };
            last = node.span;
            if let Some(connective) = self.connective(node).filter(|_| !tree.is_verbatim()) {
                self.open_connective(tree, node, connective, &mut out, &mut visits)?;
                continue;
            }
            if !tree.is_verbatim()
                && let Some(cells) = self.numeral(node)?
            {
                out.extend(cells);
                continue;
            }
            let is_variable = match node.form {
                Form::Variable => true,
                Form::Name => {
                    self.signature.lexicon.is_variable(&node.name)
                        || self.bound.contains(&node.name)
                        || self.declared.contains(&node.name)
                }
                Form::Symbol => false,
                Form::Connective | Form::Binder => return Err(not_a_term(&node.name, node.head)),
            };
            if is_variable {
                out.push(Cell::var(self.variable(&node.name, node.head)));
                continue;
            }
            // An AC symbol may be given any number of arguments from two up.
            let is_ac = |&symbol: &Sym| self.signature.laws(symbol).is_some_and(|laws| laws.associative);
            let is_long = node.operands.len() > 2 && self.signature.named(&node.name).iter().any(is_ac);
            let symbol = self.symbol(&node.name, if is_long { 2 } else { node.operands.len() }, node.head)?;
            visits.push(Visit::Close(out.len()));
            out.push(if is_long { self.signature.cell(symbol) } else { Cell::new(symbol, 1) });
            visits.extend(node.operands.iter().rev().map(|&operand| Visit::Enter(operand)));
        }
        if out.len() > term::MAX_SIZE {
            return Err(Error::at(tree[root].head, format!("this term has more than {} symbols", term::MAX_SIZE)));
        }
        Ok(match self.signature.has_laws() {
            true if self.as_written => term::plain(&out),
            true => self.signature.canonical(&out),
            false => out,
        })
    }

    /// Reads `l = r`, `l -> r` or a predicate, perhaps under `forall`, with conditions after `if` or before `=>`.
    pub fn equation(&mut self, tree: &Tree, root: NodeId) -> Result<Equation, Error> {
        let (conclusion, conditions) = self.split(tree, root);
        let (left, right) =
            self.sides(tree, conclusion, &["=", "->"])?.ok_or_else(|| not_an_equation(tree, conclusion))?;
        let mut equation = Equation::new(left, right);
        let mut waiting: Vec<NodeId> = conditions.into_iter().rev().collect();
        while let Some(condition) = waiting.pop() {
            match tree.connective(condition, "and") {
                Some(parts) => waiting.extend(parts.iter().rev()),
                None => equation.conditions.push(self.literal(tree, condition)?),
            }
        }
        self.bound.clear();
        Ok(equation)
    }

    /// Reads an equation that can rewrite from left to right.
    pub fn rule(&mut self, tree: &Tree, root: NodeId) -> Result<Equation, Error> {
        let rule = self.equation(tree, root)?;
        let (variable, problem, remedy) = match (rule.left.as_var(), rule.unbound_var()) {
            (Some(variable), _) => {
                (variable, "is a variable, so this rule would rewrite every term", "turn the rule round")
            }
            (_, Some(variable)) => (variable, "does not occur on the left, so it would have no value", "use `axiom`"),
            _ => return Ok(rule),
        };
        let (name, span) = &self.variables[variable as usize];
        Err(Error::at(*span, format!("`{name}` {problem}"))
            .with_hint(format!("{remedy}, or declare `constants {name}` if it is meant as a constant")))
    }

    /// The conclusion and the conditions of a formula. Notes the names that it binds.
    fn split(&mut self, tree: &Tree, mut node: NodeId) -> (NodeId, Vec<NodeId>) {
        let (mut conditions, mut leading) = (Vec::new(), true);
        self.bound.clear();
        loop {
            node = match (tree[node].form, &*tree[node].name, &tree[node].operands[..]) {
                (Form::Binder, "forall", [names @ .., body]) if leading => {
                    self.bound.extend(names.iter().map(|&name| tree[name].name.clone()));
                    *body
                }
                (Form::Connective, "if", &[conclusion, condition]) => {
                    conditions.push(condition);
                    conclusion
                }
                (Form::Connective, "=>", &[condition, conclusion]) => {
                    conditions.push(condition);
                    leading = false;
                    conclusion
                }
                _ => return (node, conditions),
            };
        }
    }

    fn literal(&mut self, tree: &Tree, mut node: NodeId) -> Result<Literal, Error> {
        let mut equal = true;
        while let Some(&[negated]) = tree.connective(node, "not") {
            (node, equal) = (negated, !equal);
        }
        let (left, right) = self.sides(tree, node, &["=", "!="])?.ok_or_else(|| {
            Error::at(tree[node].head, format!("a condition cannot have `{}` here", tree[node].name))
                .with_hint("a condition is `s = t`, `s != t` or a predicate; join several with `and`")
        })?;
        Ok(Literal { left, right, equal: equal == tree.connective(node, "!=").is_none() })
    }

    /// The sides of one of the `relations`, or a predicate and `true`. None for any other formula.
    fn sides(&mut self, tree: &Tree, id: NodeId, relations: &[&str]) -> Result<Option<(TermBuf, TermBuf)>, Error> {
        let node = &tree[id];
        match (node.form, &node.operands[..]) {
            (Form::Connective, &[left, right]) if relations.contains(&&*node.name) => {
                Ok(Some((self.term(tree, left)?, self.term(tree, right)?)))
            }
            (Form::Connective | Form::Binder, _) => Ok(None),
            _ => {
                let predicate = self.term(tree, id)?;
                let is_numeral = node.name.starts_with(|first: char| first.is_ascii_digit());
                if predicate.root().is_none() || is_numeral || matches!(&*node.name, "+" | "-" | "*" | "/" | "^") {
                    return Err(Error::at(node.span, "this is a term, where an equation is needed")
                        .with_hint("add `=` and the other side"));
                }
                Ok(Some((predicate, vec![Cell::new(self.symbol("true", 0, node.head)?, 1)])))
            }
        }
    }

    fn variable(&mut self, name: &str, span: Span) -> Var {
        if let Some(&known) = self.numbers.get(name) {
            return known;
        }
        let (name, variable) = (Arc::<str>::from(name), self.variables.len() as Var);
        self.numbers.insert(name.clone(), variable);
        self.variables.push((name, span));
        variable
    }

    pub fn symbol(&mut self, name: &str, arity: usize, span: Span) -> Result<Sym, Error> {
        self.signature.intern(name, arity).map_err(|other| {
            let (here, before) = (arguments(arity), arguments(self.signature.arity(other)));
            let name = name.escape_debug().to_string().replace("\\'", "'").replace("\\\\", "\\");
            Error::at(span, format!("`{name}` has {here} here, but {before} elsewhere"))
                .with_hint(format!("a symbol has one arity: give it {before}, or use another name"))
        })
    }
}

/// Makes the function on the left of `equation` the user's own, even if it is called `not` or `and`.
pub(crate) fn claim_head(tree: &Tree, equation: NodeId, signature: &mut Signature) {
    let (Form::Connective, &[left, _]) = (tree[equation].form, &tree[equation].operands[..]) else { return };
    let head = &tree[left];
    if head.form == Form::Symbol && Reader::new(signature).connective(head).is_some() {
        _ = signature.intern(&head.name, head.operands.len());
    }
}

fn arguments(arity: usize) -> String {
    match arity {
        0 => "no arguments".to_owned(),
        1 => "1 argument".to_owned(),
        _ => format!("{arity} arguments"),
    }
}

fn not_a_term(operator: &str, span: Span) -> Error {
    let hint = match operator {
        "fun" => return Error::at(span, "only `unify` and `match` take higher-order terms"),
        "not" => "as a function it is written `not(x)`, with no space".to_owned(),
        "and" | "or" | "xor" => format!("as a function it is written `{operator}(x, y)`"),
        _ => "a term is made of variables, constants, calls and operators such as `+`".to_owned(),
    };
    Error::at(span, format!("`{operator}` makes a formula, where a term is needed")).with_hint(hint)
}

fn not_an_equation(tree: &Tree, node: NodeId) -> Error {
    let (operator, span) = (&*tree[node].name, tree[node].head);
    let hint = match operator {
        "and" => "give each equation a command of its own; as a function, write `and(x, y)`".to_owned(),
        "or" | "xor" => format!("as a function it is written `{operator}(x, y)`"),
        "not" => "for a predicate, write `p(x) = false`; as a function, write `not(x)` with no space".to_owned(),
        "!=" => "`!=` may stand in a condition, as in `f(x, y) = a if x != y`".to_owned(),
        "exists" => "name what exists with a new symbol, as `i` does in `i(x) * x = e`".to_owned(),
        "forall" => "put `forall` first".to_owned(),
        _ => "write `l = r`, or `l = r if c`".to_owned(),
    };
    Error::at(span, format!("only an equation can stand here, not a formula with `{operator}`")).with_hint(hint)
}

#[cfg(test)]
mod tests;
