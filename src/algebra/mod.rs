//! Polynomials and the engines that work on them.

pub(crate) mod factor;
mod gcd;
pub(crate) mod groebner;
pub(crate) mod ground;
mod interpolate;
mod modular;
pub(crate) mod number;
pub(crate) mod poly;
pub(crate) mod random;
pub(crate) mod resultant;
pub(crate) mod sasaki;
pub(crate) mod simplify;
pub(crate) mod solve;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod triangular;
mod vectors;
