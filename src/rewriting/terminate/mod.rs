//! Whether rewriting ends on every term.
//!
//! The prover looks for one reduction ordering, then removes rules by interpretations, then applies the dependency
//! pair method of Arts and Giesl, "Termination of term rewriting using dependency pairs" (2000). In between it looks
//! for a loop. Nothing that a search finds is believed: [`check`] goes through each proof again, and each loop is
//! replayed.

mod algebra;
mod check;
mod graph;
mod loops;
mod measure;
mod prover;
mod search;
mod unfold;

pub(crate) use algebra::{Algebra, Polynomial};
pub(crate) use graph::{Pair, unmarked};
pub(crate) use loops::Loop;
pub(crate) use measure::{Filter, Measure, Path};
pub(crate) use prover::{Effort, prove};

use super::order::Order;
use super::term::{Equation, Signature};
use crate::run::Stop;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// It must apply only finitely often.
    Strict,
    /// It may apply for ever, as long as the strict rules do not.
    Relative,
    /// A relative rule that states a built-in law, in plain terms.
    Law,
}

/// Rules without conditions. The laws of each commutative or AC symbol in them are among them.
pub(crate) struct System<'a> {
    pub signature: &'a Signature,
    pub rules: Vec<(Equation, Role)>,
    /// Orderings to try before any search.
    pub suggested: Vec<Order>,
}

pub(crate) enum Verdict {
    Terminates(Proof),
    Loops(Loop),
    /// The rules or the dependency pairs that are left, and what cut the search short.
    Open(Remainder, Option<Stop>),
}

pub(crate) enum Remainder {
    Rules(Vec<usize>),
    Pairs(Vec<Pair>),
}

pub(crate) struct Proof {
    pub removals: Vec<Decrease>,
    /// Why the rules that are left terminate.
    pub ending: Ending,
}

pub(crate) enum Ending {
    NoStrictRules,
    Order(Order),
    /// The dependency pairs, and the steps that leave no cycle among them.
    Pairs(Vec<Pair>, Vec<Decrease>),
}

/// Under `measure` no rule or pair `among` these increases, nor does a `usable` rule, and the `removed` ones decrease.
pub(crate) struct Decrease {
    pub among: Vec<usize>,
    pub measure: Measure,
    pub usable: Vec<usize>,
    pub removed: Vec<usize>,
}
