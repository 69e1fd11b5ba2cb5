//! Clauses: disjunctions of literals, whose variables are universal.

use super::formula::{Logical, show};
use crate::report::{Expr, Notation};
use crate::rewriting::term::{Cell, Renumbering, Scope, Term, TermBuf, TermExt, Terms};

/// A literal is a formula: an atom, or `not` and an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Literal<'a>(pub &'a Term);

impl<'a> Literal<'a> {
    #[inline]
    pub fn is_positive(self) -> bool {
        self.0[0].head() != Cell::new(Logical::Not.symbol(), 1).head()
    }

    /// A predicate with its arguments, or [`Logical::Equal`] with its sides.
    #[inline]
    pub fn atom(self) -> &'a Term {
        &self.0[usize::from(!self.is_positive())..]
    }

    /// The sides, if the atom is an equation.
    #[inline]
    pub fn sides(self) -> Option<[&'a Term; 2]> {
        let atom = self.atom();
        Logical::of(atom[0]).map(|_| atom[1..].split_at(atom[1].size()).into())
    }

    /// Whether the atoms are the same, up to the order of an equation's sides.
    #[inline]
    pub fn has_atom_of(self, other: Self) -> bool {
        let (own, others) = (self.atom(), other.atom());
        own[0] == others[0] && (own == others || self.sides().is_some_and(|[s, t]| other.sides() == Some([t, s])))
    }
}

/// Its literals, one after another.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Clause(pub TermBuf);

impl Clause {
    pub fn literals(&self) -> impl Iterator<Item = Literal<'_>> + Clone {
        Terms(&self.0).map(Literal)
    }

    pub fn push(&mut self, positive: bool, atom: &Term) {
        self.0.extend((!positive).then(|| Cell::new(Logical::Not.symbol(), atom.len() + 1)));
        self.0.extend_from_slice(atom);
    }

    /// Whether it has `t = t`, or a literal and its negation.
    pub fn is_tautology(&self) -> bool {
        self.literals().filter(|literal| literal.is_positive()).any(|literal| {
            literal.sides().is_some_and(|[left, right]| left == right)
                || self.literals().any(|other| !other.is_positive() && other.has_atom_of(literal))
        })
    }

    /// Drops each `t != t`, and each literal that repeats an earlier one.
    pub fn tidy(&mut self) {
        let (mut kept, mut next) = (0, 0);
        while next < self.0.len() {
            let literal = Literal(self.0.at(next));
            let size = literal.0.len();
            let is_idle = !literal.is_positive() && literal.sides().is_some_and(|[left, right]| left == right)
                || Terms(&self.0[..kept])
                    .any(|earlier| earlier[0] == literal.0[0] && Literal(earlier).has_atom_of(literal));
            if !is_idle {
                self.0.copy_within(next..next + size, kept);
                kept += size;
            }
            next += size;
        }
        self.0.truncate(kept);
    }

    /// The same clause with its variables numbered from 0 in order of appearance.
    pub fn renumbered(&self) -> Self {
        Self(Renumbering::default().apply(&self.0))
    }

    pub fn show(&self, scope: &mut Scope<'_>) -> Expr {
        match self.0.is_empty() {
            true => Expr::apply("false", Notation::Call, []),
            false => Expr::connect("or", Terms(&self.0).map(|literal| show(literal, scope))),
        }
    }
}
