//! Solving equations between terms.

pub(crate) mod higher_order;
mod modulo;
pub(crate) mod narrow;
mod reach;
mod syntactic;

pub(crate) use modulo::{Event, Pair, Solution, Solutions, System, all_matches, each_unifier, minimal_unifiers};
pub(crate) use reach::Ending;
pub(crate) use syntactic::{Node, Obstacle, Unifier};
