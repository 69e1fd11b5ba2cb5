//! Factorisation into irreducible polynomials.

use super::number::{Domain, Fractions, Integers, PrimeField, Rationals};
use super::poly::{Over, Poly, Ring};
use crate::run::{Budget, Stop};

/// The content times the factors, each to its multiplicity. A constant, even zero, has no factors.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Factorization<E> {
    pub content: E,
    pub factors: Vec<(Poly<E>, u32)>,
}

/// A domain whose polynomials have gcds and factor uniquely. The seed changes the time taken, never the result.
pub(crate) trait Factorial: Domain {
    /// Monic over a field; with a positive leading coefficient over ZZ.
    fn gcd(
        _ring: &Ring<Self>,
        _f: &Over<Self>,
        _g: &Over<Self>,
        _seed: u64,
        _budget: &Budget,
    ) -> Result<Over<Self>, Stop> {
        Err(Stop::Size)
    }

    /// The factors are monic over GF(p), and otherwise primitive with no denominators. Low degrees come first.
    fn factor(
        _ring: &Ring<Self>,
        _f: &Over<Self>,
        _seed: u64,
        _budget: &Budget,
    ) -> Result<Factorization<Self::Element>, Stop> {
        Err(Stop::Size)
    }
}

impl Factorial for PrimeField {}
impl Factorial for Integers {}
impl Factorial for Rationals {}
impl Factorial for Fractions {}
