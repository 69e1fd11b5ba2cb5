//! Finite models of first-order formulas, by a SAT solver.
//!
//! The clauses are flattened and split once, and then instantiated for one size of domain after another. The
//! instances can all hold exactly if the formulas have a model of that size. See McCune, "A Davis-Putnam program and
//! its application to finite first-order model search" (1994), and Claessen and Sörensson, "New techniques that
//! improve MACE-style finite model finding" (2003).

mod finder;
mod flatten;
mod ground;
mod split;
mod symmetry;

pub(crate) use finder::{Ending, Finder};

use super::term::Sym;

/// Its elements are the numbers below `size`.
pub(crate) struct Model {
    pub size: usize,
    /// For each symbol of the problem, in the order of the signature.
    pub tables: Vec<Table>,
}

pub(crate) struct Table {
    pub symbol: Sym,
    pub is_predicate: bool,
    /// For each list of arguments, in lexicographic order. A predicate has 1 where it holds, and else 0.
    pub values: Vec<usize>,
}
