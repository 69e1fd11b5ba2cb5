//! The resultant of two polynomials in one variable.

use super::{Computed, Matrix, determinant};
use crate::algebra::groebner::Options;
use crate::algebra::ground::Ground;
use crate::algebra::poly::{Over, Poly, Ring};
use crate::run::{Budget, Stop};

/// The rows are the multiples of `f` and then of `g`, and both they and the columns descend.
pub(crate) fn sylvester<E: Clone>(f: &Poly<E>, g: &Poly<E>, variable: usize) -> Matrix<E> {
    let (f, g) = (f.coefficients(variable), g.coefficients(variable));
    let (size, mut rows) = (f.len() + g.len() - 2, Vec::new());
    for (own, other) in [(&f, &g), (&g, &f)] {
        for shift in 0..other.len() - 1 {
            let mut row = vec![Poly::zero(); shift];
            row.extend(own.iter().rev().cloned());
            row.resize(size, Poly::zero());
            rows.push(row);
        }
    }
    Matrix { rows }
}

/// The determinant of Sylvester's matrix, by the fastest method.
pub(crate) fn resultant<B: Ground>(
    ring: &Ring<B>,
    f: &Over<B>,
    g: &Over<B>,
    variable: usize,
    options: &Options,
    budget: &Budget,
) -> Result<Computed<B::Element>, Stop> {
    if f.is_zero() || g.is_zero() {
        return Ok(Computed { value: Poly::zero(), is_probabilistic: false });
    }
    determinant(ring, &sylvester(f, g, variable), options, budget)
}
