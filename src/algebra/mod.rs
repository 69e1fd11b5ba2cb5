//! Polynomials and the engines that work on them.

pub(crate) mod factor;
mod gcd;
pub(crate) mod groebner;
mod modular;
pub(crate) mod number;
pub(crate) mod poly;
mod random;
#[cfg(test)]
pub(crate) mod testing;
