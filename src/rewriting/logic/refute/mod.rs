//! The superposition calculus: a search for the empty clause.
//!
//! A run keeps its clauses equivalent to those it began with, up to redundancy. If it runs out of inferences and has
//! dropped nothing, they have a model. See Bachmair and Ganzinger, "Rewrite-based equational theorem proving with
//! selection and simplification" (1994). The main loop follows Schulz, "E: a brainiac theorem prover" (2002).

mod active;
mod answer;
mod generate;
mod inference;
mod order;
mod passive;
mod proof;
mod prover;
mod relevance;
mod schedule;
mod simplify;
mod strategy;
mod subsume;

pub(crate) use answer::Answers;
pub(crate) use inference::Rule;
pub(crate) use proof::{Premise, Reason, Refutation};
pub(crate) use schedule::{Ending, Refuter};

/// The number of a clause within a run.
type Id = u32;
