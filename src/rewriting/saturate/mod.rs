//! Unfailing completion: a prover for unit equations.
//!
//! Equations that do not orient still rewrite, in whichever direction makes a term smaller, so a run never
//! fails. If the goal follows it finds a proof; if it runs out of critical pairs, its equations decide every
//! ground equation. See Bachmair, Dershowitz and Plaisted, "Completion without failure" (1989). The main
//! loop, the weights and the redundancy tests follow Smallbone, "Twee: an equational theorem prover" (2021).

mod active;
mod extract;
mod graph;
mod meeting;
mod order;
mod passive;
mod problem;
mod prover;
mod redundant;
mod schedule;
mod strategy;
#[cfg(test)]
mod tests;
mod unifier;

pub(crate) use order::{Family, GroundOrder};
pub(crate) use problem::{Conjecture, Problem};
pub(crate) use schedule::{Schedule, Verdict};
pub(crate) use unifier::{Bindings as Slots, Side, Unifier};
