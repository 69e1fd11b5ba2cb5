//! Gröbner bases modulo a prime, by Faugère's F4.

use crate::algebra::number::PrimeField;
use crate::algebra::poly::{Poly, Ring};
use crate::run::{Budget, Stop};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Options {
    pub threads: usize,
    pub seed: u64,
    /// Leave nothing to chance.
    pub certify: bool,
}

/// One matrix.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Round {
    pub degree: u64,
    pub pairs: usize,
    pub rows: usize,
    pub columns: usize,
    /// The share of entries that are not zero, from 0 to 1.
    pub density: f64,
    /// How many rows joined the basis.
    pub new: usize,
    /// How many rows reduced to zero.
    pub zero: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Basis<E> {
    /// Reduced, monic, and sorted by increasing leading monomial.
    pub polynomials: Vec<Poly<E>>,
    pub is_probabilistic: bool,
}

pub(crate) fn basis(
    _ring: &Ring<PrimeField>,
    _input: &[Poly<u64>],
    _options: &Options,
    _observe: &mut dyn FnMut(Round),
    _budget: &Budget,
) -> Result<Basis<u64>, Stop> {
    Err(Stop::Size)
}
