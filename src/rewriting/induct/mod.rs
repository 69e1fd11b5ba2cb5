//! Proofs by induction about functions on datatypes, and counterexamples to false conjectures.
//!
//! Everything here works on a [`Program`], in which each symbol has one sort.

pub(crate) mod consistency;
pub(crate) mod library;
mod naming;
pub(crate) mod narrate;
pub(crate) mod program;
pub(crate) mod proof;
pub(crate) mod satisfiable;
pub(crate) mod search;
pub(crate) mod testing;
pub(crate) mod uses;
