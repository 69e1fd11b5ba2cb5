//! Unification of simply typed lambda terms, modulo beta and eta.
//!
//! Terms are closed and in eta-long normal form throughout. Pairs of patterns are solved without search
//! (Miller, "A logic programming language with lambda-abstraction, function variables, and simple unification",
//! 1991). The rest is Huet's pre-unification ("A unification algorithm for typed lambda-calculus", 1975), breadth
//! first. Every unifier of a problem is a unifier of exactly one of its branches.

mod pattern;
mod search;
mod term;
mod types;

pub(crate) use search::{Event, Move, Solution, solve};
pub(crate) use term::{Head, Lambda, Pair};
pub(crate) use types::{Inference, Type, TypeId};

#[cfg(test)]
mod tests;
