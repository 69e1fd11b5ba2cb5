//! Determinants of matrices of polynomials.

use super::Matrix;
use crate::algebra::groebner::Options;
use crate::algebra::ground::Ground;
use crate::algebra::poly::{Poly, Ring};
use crate::run::{Budget, Stop};

pub(crate) struct Computed<E> {
    pub value: Poly<E>,
    pub is_probabilistic: bool,
}

/// The matrix is square.
pub(crate) fn determinant<B: Ground>(
    ring: &Ring<B>,
    matrix: &Matrix<B::Element>,
    _options: &Options,
    budget: &Budget,
) -> Result<Computed<B::Element>, Stop> {
    let (mut rows, mut last, mut is_negated) = (matrix.rows.clone(), ring.one(), false);
    for step in 0..rows.len() {
        let candidates = (step..rows.len()).filter(|&row| !rows[row][step].is_zero());
        let Some(best) = candidates.min_by_key(|&row| rows[row][step].terms.len()) else {
            return Ok(Computed { value: Poly::zero(), is_probabilistic: false });
        };
        rows.swap(step, best);
        is_negated ^= step != best;
        let pivot = std::mem::take(&mut rows[step]);
        for row in &mut rows[step + 1..] {
            for column in step + 1..pivot.len() {
                let (kept, taken) =
                    (ring.mul(&row[column], &pivot[step], budget)?, ring.mul(&row[step], &pivot[column], budget)?);
                row[column] = ring.quotient(&ring.sub(&kept, &taken, budget)?, &last, budget)?;
            }
        }
        last = pivot[step].clone();
    }
    Ok(Computed { value: if is_negated { ring.neg(&last) } else { last }, is_probabilistic: false })
}
