//! First-order logic with equality: formulas, clauses, and the search for a refutation.
//!
//! Formulas and clauses are flat terms over a few reserved heads, so all that works on terms works on them.
//! Their terms are plain: a built-in law is one more axiom.

mod clause;
mod clausify;
mod formula;
mod miniscope;
pub(crate) mod refute;
pub(crate) mod ring;

use std::sync::Arc;

pub(crate) use clause::{Clause, Literal};
pub(crate) use clausify::{Clausal, Grain, Naming};
pub(crate) use formula::{Formula, Logical, View, atom_places, evaluate, free_variables, show as show_formula, view};

use super::term::Signature;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Axiom,
    /// A theorem of the axioms, which adds nothing to them.
    Lemma,
    /// A part of a goal that a problem file gives already negated.
    Denial,
    /// The formula to prove. It has no free variables, and its clauses are those of its negation.
    Goal,
    /// A goal whose leading existential variables are asked for.
    Question,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Input {
    pub name: Arc<str>,
    pub formula: Formula,
    pub role: Role,
}

/// The goal follows exactly if the other inputs and its negation have no model. There is at most one goal, and no
/// symbol is both a predicate and a function.
#[derive(Clone)]
pub(crate) struct Problem {
    pub signature: Signature,
    pub inputs: Vec<Input>,
}

impl PartialEq for Problem {
    fn eq(&self, other: &Self) -> bool {
        let [own, others] =
            [self, other].map(|it| it.signature.symbols().map(|f| (it.signature.name(f), it.signature.arity(f))));
        self.inputs == other.inputs && own.eq(others)
    }
}

impl Role {
    pub fn is_goal(self) -> bool {
        matches!(self, Self::Goal | Self::Question)
    }

    /// Whether it is assumed only for the sake of the refutation.
    pub fn is_supposed(self) -> bool {
        !matches!(self, Self::Axiom | Self::Lemma)
    }
}
