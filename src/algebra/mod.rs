//! Polynomials and the engines that work on them.

pub(crate) mod number;
pub(crate) mod poly;
