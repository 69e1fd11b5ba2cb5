//! A proof by induction, as the prover hands it over.
//!
//! The variables of a lemma are fixed as new constants, and the proof splits into cases until a chain closes
//! each. The statement itself never changes: a case `x = s(y)` is one more fact to rewrite with.
//!
//! Chains and facts are canonical: once a lemma has shown a symbol to be commutative or AC, its cells say so
//! in later lemmas, and links hold modulo that. `Equal` symbols are commutative from the start.

use rustc_hash::FxHashMap;

use super::program::{Clause, Program};
use crate::rewriting::derivation::{Chain, FactRef};
use crate::rewriting::term::{Sym, TermBuf, Var};

pub(crate) struct Proof {
    /// The program with the fixed constants added, as [`Free`](super::program::Role::Free) symbols. One
    /// constant may serve in several lemmas and in cases that are side by side.
    pub program: Program,
    /// Each rests only on earlier ones, which include the laws that its terms are canonical in. The last is the goal.
    pub lemmas: Vec<Lemma>,
    /// Why each fact holds, by its serial number, unless its origin is a chain.
    pub reasons: FxHashMap<u64, Reason>,
}

#[derive(Clone)]
pub(crate) struct Lemma {
    /// Unique, but not a place in the list.
    pub id: usize,
    pub clause: Clause,
    /// The constant for each variable.
    pub fixed: Vec<Sym>,
    /// The induction is on these variables, lexicographically, by the subterm ordering. It may be empty.
    pub measure: Vec<Var>,
    pub argument: Argument,
}

#[derive(Clone)]
pub(crate) enum Argument {
    /// From the lemma's left side to its right side, with the variables fixed.
    Equal(Chain),
    /// Between two terms that start with different constructors, so this case cannot arise.
    Absurd(Chain),
    /// For each constructor `c` of the ground term's sort in turn, the fact `term = c(new constants)`, and
    /// the argument that may use it.
    Cases(TermBuf, Vec<(FactRef, Argument)>),
}

/// A fact's equation is the canonical form of what its reason gives, with the same numbers for the variables.
/// Any fact may mention fixed constants, and may have variables, which stand for all values.
#[derive(Clone)]
pub(crate) enum Reason {
    /// The equation of this symbol at this place.
    Definition(Sym, usize),
    /// The clause at this place in [`Program::givens`].
    Given(usize),
    /// The earlier lemma with this id.
    Lemma(usize),
    /// The current lemma's condition at this place, with the variables fixed.
    Condition(usize),
    /// A case of an enclosing [`Argument::Cases`].
    Case,
    /// The current lemma with these plain values for its variables. The first variables of the measure have
    /// their fixed constants, and the next has a constant that the enclosing cases make a proper subterm of its own.
    Hypothesis(Vec<TermBuf>),
    /// The conclusion of a conditional fact for these values, with a chain from left to right for each condition.
    Instance { of: FactRef, values: Vec<TermBuf>, conditions: Vec<Chain> },
    /// The chain links two terms with the same constructor, so their arguments at one place are equal.
    Injective(Chain),
    /// The chain leads from `equal(s, t)` to `true`, so `s = t`.
    Reflection(Chain),
}
