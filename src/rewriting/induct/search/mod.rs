//! The search for a proof by induction.
//!
//! A goal is split on the variables that its definitions wait for, which gives the cases of a cover set
//! (Zhang, Kapur and Krishnamoorthy, 1988). Each case is simplified under its hypotheses. What is left is
//! generalised to a lemma, which is tested and then proved in the same way, as in Boyer and Moore's prover.
//! Between attempts, theory exploration proves small laws about the functions involved, as in HipSpec
//! (Claessen, Johansson, Rosén and Smallbone, 2013).

mod blockers;
mod case;
mod close;
mod explore;
mod generalize;
mod hypotheses;
mod knowledge;
mod prover;
mod schedule;

pub(crate) use schedule::{Finding, Induction};
