//! Solving equations between terms.

mod syntactic;

pub(crate) use syntactic::{Node, Obstacle, Unifier};
