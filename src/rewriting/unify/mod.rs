//! Solving equations between terms.

pub(crate) mod higher_order;
mod modulo;
pub(crate) mod narrow;
mod reach;
mod syntactic;

pub(crate) use modulo::each_unifier;
pub(crate) use reach::Ending;
pub(crate) use syntactic::{Node, Obstacle, Unifier};
