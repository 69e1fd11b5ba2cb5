//! From each domain of coefficients to ZZ or GF(p).

use super::coefficients::Coefficients;
use super::flat::Plain;
use crate::algebra::number::{Fraction, Fractions, Integer, Integers, PrimeField, Rational, Rationals};
use crate::algebra::poly::{Over, Poly, Ring};
use crate::run::{Budget, Stop};

/// A polynomial times its common denominator, and that denominator.
type Flattened<B> = Result<(Over<B>, Over<B>), Stop>;

/// A domain whose polynomials can be written over ZZ or GF(p).
pub(super) trait Flatten: Coefficients {
    type Ground: Plain;

    /// The ring in which the parameters follow the variables.
    fn flat_ring(ring: &Ring<Self>) -> Ring<Self::Ground>;
    fn flattened(ring: &Ring<Self>, f: &Over<Self>, budget: &Budget) -> Flattened<Self::Ground>;
}

impl Flatten for PrimeField {
    type Ground = Self;

    fn flat_ring(ring: &Ring<Self>) -> Ring<Self> {
        ring.clone()
    }

    fn flattened(ring: &Ring<Self>, f: &Poly<u64>, _: &Budget) -> Flattened<Self> {
        Ok((f.clone(), ring.one()))
    }
}

impl Flatten for Integers {
    type Ground = Self;

    fn flat_ring(ring: &Ring<Self>) -> Ring<Self> {
        ring.clone()
    }

    fn flattened(ring: &Ring<Self>, f: &Poly<Integer>, _: &Budget) -> Flattened<Self> {
        Ok((f.clone(), ring.one()))
    }
}

impl Flatten for Rationals {
    type Ground = Integers;

    fn flat_ring(ring: &Ring<Self>) -> Ring<Integers> {
        ring.over(Integers)
    }

    fn flattened(ring: &Ring<Self>, f: &Poly<Rational>, budget: &Budget) -> Flattened<Integers> {
        f.cleared(budget).map(|(denominator, f)| (f, ring.over(Integers).constant(denominator)))
    }
}

impl Flatten for Fractions {
    type Ground = Integers;

    fn flat_ring(ring: &Ring<Self>) -> Ring<Integers> {
        ring.flat()
    }

    fn flattened(ring: &Ring<Self>, f: &Poly<Fraction>, budget: &Budget) -> Flattened<Integers> {
        ring.flatten(f, budget)
    }
}
