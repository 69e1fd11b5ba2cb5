//! Solving equations between terms.

mod modulo;
mod syntactic;

pub(crate) use modulo::each_unifier;
pub(crate) use syntactic::{Node, Obstacle, Unifier};
