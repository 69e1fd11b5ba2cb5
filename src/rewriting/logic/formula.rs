//! Formulas, as flat terms whose connectives and quantifiers are reserved heads.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use crate::report::{Expr, Node, Notation};
use crate::rewriting::term::{Cell, Scope, Signature, Sym, Term, TermBuf, TermExt, Var, apply};
use crate::run::deep;

/// No signature has this many symbols.
const RESERVED: usize = 1 << 28;

/// The heads that belong to logic. A quantifier has two arguments: its variable and its body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Logical {
    True,
    False,
    Not,
    And,
    Or,
    Implies,
    Iff,
    Xor,
    Forall,
    Exists,
    Equal,
}

impl Logical {
    pub const ALL: [Self; 11] = {
        use Logical::*;
        [True, False, Not, And, Or, Implies, Iff, Xor, Forall, Exists, Equal]
    };

    pub fn symbol(self) -> Sym {
        Sym::new(RESERVED + self as usize)
    }

    #[inline]
    pub fn of(cell: Cell) -> Option<Self> {
        Self::ALL.get((cell.head() as usize).wrapping_sub(RESERVED)).copied()
    }

    /// As it is typed.
    pub fn sign(self) -> &'static str {
        ["true", "false", "not", "and", "or", "=>", "<=>", "xor", "forall", "exists", "="][self as usize]
    }

    pub fn apply(self, operands: &[&Term]) -> TermBuf {
        apply(self.symbol(), operands)
    }

    pub fn is_quantifier(self) -> bool {
        matches!(self, Self::Forall | Self::Exists)
    }
}

/// The top of a formula.
#[derive(Clone, Copy)]
pub(crate) enum View<'a> {
    Truth(bool),
    /// A predicate with its arguments, or [`Logical::Equal`] with its sides.
    Atom(&'a Term),
    Not(&'a Term),
    Binary(Logical, &'a Term, &'a Term),
    Quantified(Logical, Var, &'a Term),
}

pub(crate) fn view(formula: &Term) -> View<'_> {
    match Logical::of(formula[0]) {
        None | Some(Logical::Equal) => View::Atom(formula),
        Some(truth @ (Logical::True | Logical::False)) => View::Truth(truth == Logical::True),
        Some(Logical::Not) => View::Not(&formula[1..]),
        Some(quantifier @ (Logical::Forall | Logical::Exists)) => {
            View::Quantified(quantifier, formula[1].as_var().unwrap_or(0), &formula[2..])
        }
        Some(connective) => View::Binary(connective, formula.at(1), &formula[1 + formula[1].size()..]),
    }
}

/// In order of appearance.
pub(crate) fn free_variables(formula: &Term) -> Vec<Var> {
    let (mut bound, mut free) = (FxHashSet::default(), IndexSet::new());
    for (offset, &cell) in formula.iter().enumerate() {
        if Logical::of(cell).is_some_and(Logical::is_quantifier) {
            bound.extend(formula[offset + 1].as_var());
        }
        free.extend(cell.as_var().filter(|variable| !bound.contains(variable)));
    }
    free.into_iter().collect()
}

/// Where each atom starts, in one formula or in several.
pub(crate) fn atom_places(cells: &[Cell]) -> Vec<usize> {
    let (mut atoms, mut offset) = (Vec::new(), 0);
    while let Some(&cell) = cells.get(offset) {
        let is_atom = !cell.is_var() && matches!(Logical::of(cell), None | Some(Logical::Equal));
        atoms.extend(is_atom.then_some(offset));
        offset += if is_atom { cell.size() } else { 1 };
    }
    atoms
}

/// The value of a formula without quantifiers.
pub(crate) fn evaluate(formula: &Term, is_true: &dyn Fn(&Term) -> bool) -> bool {
    let value = |part: &Term| deep(|| evaluate(part, is_true));
    match view(formula) {
        View::Truth(truth) => truth,
        View::Atom(_) | View::Quantified(..) => is_true(formula),
        View::Not(negated) => !value(negated),
        View::Binary(Logical::And, left, right) => value(left) && value(right),
        View::Binary(Logical::Or, left, right) => value(left) || value(right),
        View::Binary(Logical::Implies, left, right) => !value(left) || value(right),
        View::Binary(connective, left, right) => (value(left) == value(right)) == (connective == Logical::Iff),
    }
}

/// Each quantifier has a variable of its own, which occurs only under it. Free variables are universal.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Formula {
    pub cells: TermBuf,
    /// What the user called the variables.
    pub variables: Vec<Arc<str>>,
}

impl Formula {
    /// The same formula with a `forall` for each free variable.
    pub fn closed(&self) -> Self {
        let (free, mut cells) = (free_variables(&self.cells), TermBuf::new());
        for (done, &variable) in free.iter().enumerate() {
            let size = self.cells.len() + 2 * (free.len() - done);
            cells.extend([Cell::new(Logical::Forall.symbol(), size), Cell::var(variable)]);
        }
        cells.extend(&self.cells);
        Self { cells, variables: self.variables.clone() }
    }

    /// Where each atom starts.
    pub fn atoms(&self) -> Vec<usize> {
        atom_places(&self.cells)
    }

    /// Every occurrence of a predicate or function.
    pub fn symbols(&self) -> impl Iterator<Item = Sym> {
        self.cells.symbols().filter(|symbol| symbol.index() < RESERVED)
    }

    pub fn show(&self, signature: &Signature) -> Expr {
        show(&self.cells, &mut signature.scope(&self.variables))
    }
}

/// What is shown reads back as the same formula.
pub(crate) fn show(formula: &Term, scope: &mut Scope<'_>) -> Expr {
    let (mut nodes, mut waiting) = (Vec::new(), vec![formula]);
    let node = |name: &str, notation, arity| Node { name: name.into(), notation, arity };
    while let Some(part) = waiting.pop() {
        match view(part) {
            View::Truth(truth) => nodes.push(node(if truth { "true" } else { "false" }, Notation::Call, 0)),
            View::Atom(atom) => nodes.extend(show_atom(atom, "=", scope).nodes),
            View::Not(atom) if Logical::of(atom[0]) == Some(Logical::Equal) => {
                nodes.extend(show_atom(atom, "!=", scope).nodes);
            }
            View::Not(negated) => {
                nodes.push(node("not ", Notation::Negation, 1));
                waiting.push(negated);
            }
            View::Binary(connective, mut left, right) => {
                let before = waiting.len();
                waiting.push(right);
                while let View::Binary(inner @ (Logical::And | Logical::Or), first, second) = view(left)
                    && inner == connective
                {
                    waiting.push(second);
                    left = first;
                }
                waiting.push(left);
                let notation = Expr::connect(connective.sign(), []).nodes[0].notation;
                nodes.push(node(connective.sign(), notation, (waiting.len() - before) as u32));
            }
            View::Quantified(quantifier, ..) => {
                let (mut names, mut body) = (Vec::new(), part);
                while let View::Quantified(inner, variable, rest) = view(body)
                    && inner == quantifier
                {
                    names.push(scope.variable(variable));
                    body = rest;
                }
                nodes.push(node(&format!("{} {}. ", quantifier.sign(), names.join(", ")), Notation::Quantifier, 1));
                waiting.push(body);
            }
        }
    }
    Expr { nodes, marked: None }
}

fn show_atom(atom: &Term, sign: &str, scope: &mut Scope<'_>) -> Expr {
    match Logical::of(atom[0]) {
        Some(_) => scope.relation(atom.at(1), sign, &atom[1 + atom[1].size()..]),
        None => scope.term(atom),
    }
}
