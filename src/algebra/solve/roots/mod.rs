//! The roots of square-free polynomials over ZZ as certified numbers, and the solutions that they stand for.
//!
//! A [`Root`] always encloses exactly one root, and a [`Ball`] always holds the value that it stands for. Floating
//! point and lattices only suggest: bounds on every error, or exact division, decide. Coefficients go from the
//! constant up, and the last is not zero.

mod aberth;
mod ball;
mod casteljau;
mod common;
mod decimal;
mod degree;
mod descartes;
mod divisors;
mod float;
mod guess;
mod horner;
mod points;
mod refine;
mod relation;
mod solutions;
mod surd;
#[cfg(test)]
mod tests;

pub(crate) use aberth::upper_roots;
pub(crate) use ball::Ball;
pub(crate) use decimal::Decimal;
pub(crate) use descartes::real_roots;
pub(crate) use refine::Root;
pub(crate) use solutions::{Coordinate, Request, Solution, solutions};
pub(crate) use surd::Surd;
