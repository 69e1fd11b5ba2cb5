//! A quick proof that a coordinate is neither rational nor quadratic, which spares guessing at its value.

use crate::algebra::modular::{Dense, Univariate, large_primes, trimmed};
use crate::algebra::number::{Domain, Integer};
use crate::run::{Budget, Stop};

/// False only if `top / bottom` has a degree above 2 at the roots of the irreducible `factor`. Otherwise
/// `top^2`, `top * bottom` and `bottom^2` are linearly dependent modulo `factor`, and stay so modulo a prime.
pub(super) fn may_be_quadratic(
    top: &[Integer],
    bottom: &[Integer],
    factor: &[Integer],
    budget: &Budget,
) -> Result<bool, Stop> {
    let keeps_degree = |field: &_| Domain::integer(field, &factor[factor.len() - 1]) != 0;
    let Some(field) = large_primes(0).find(keeps_degree) else { return Ok(true) };
    let line = Univariate { field: field.into(), budget };
    let [top, bottom, factor] =
        [top, bottom, factor].map(|f| trimmed(f.iter().map(|own| field.integer(own)).collect()));
    let mut echelon: Vec<Dense> = Vec::new();
    for (first, second) in [(&top, &top), (&top, &bottom), (&bottom, &bottom)] {
        let mut row = line.mul_modulo(first, second, &factor)?;
        while let Some(pivot) = echelon.iter().find(|pivot| pivot.len() == row.len()) {
            row = line.sub(&line.monic(&row), pivot);
        }
        if row.is_empty() {
            return Ok(true);
        }
        echelon.push(line.monic(&row));
    }
    Ok(false)
}
