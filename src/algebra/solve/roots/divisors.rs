//! The exact divisors of dense polynomials over ZZ.

use num_integer::Integer as _;
use num_traits::{One, Zero};

use crate::algebra::factor::Factorial;
use crate::algebra::number::{Domain, Integer, Integers};
use crate::algebra::poly::line::{dense, line, sparse};
use crate::run::{Budget, Stop};

/// None unless `g`, which is not zero, divides `f`.
pub(super) fn quotient(f: &[Integer], g: &[Integer], budget: &Budget) -> Result<Option<Vec<Integer>>, Stop> {
    let (mut rest, mut quotient, degree) = (f.to_vec(), Vec::new(), g.len() - 1);
    for place in (degree..f.len()).rev() {
        let Some(factor) = Integers.div(&rest[place], &g[degree], budget)? else { return Ok(None) };
        for (own, value) in rest[place - degree..place].iter_mut().zip(g) {
            *own -= Integers.mul(&factor, value, budget)?;
        }
        quotient.push(factor);
    }
    quotient.reverse();
    Ok(rest.iter().take(degree).all(Zero::is_zero).then_some(quotient))
}

pub(super) fn irreducible_factors(f: &[Integer], seed: u64, budget: &Budget) -> Result<Vec<Vec<Integer>>, Stop> {
    let found = Integers::factor(&line(), &sparse(f), seed, budget)?;
    Ok(found.factors.into_iter().map(|(factor, _)| dense(factor)).collect())
}

/// Whether `numerator * 2^exponent` is a root. Division by its linear factor soon fails if it is not.
pub(super) fn vanishes_at(f: &[Integer], numerator: &Integer, exponent: i64, budget: &Budget) -> Result<bool, Stop> {
    let Some(twos) = numerator.trailing_zeros() else { return Ok(f[0].is_zero()) };
    let exponent = exponent + twos as i64;
    let (top, bottom) = (numerator >> twos << exponent.max(0), Integer::one() << (-exponent).max(0));
    // The quotient stays short if the division starts at the larger end of the factor.
    let is_large = top.magnitude() > bottom.magnitude();
    let (divisor, factor) = if is_large { (top, bottom) } else { (bottom, top) };
    let mut quotient = Integer::ZERO;
    for step in 0..f.len() {
        let sum = &f[if is_large { step } else { f.len() - 1 - step }] + Integers.mul(&quotient, &factor, budget)?;
        let rest;
        (quotient, rest) = sum.div_rem(&divisor);
        if !rest.is_zero() {
            return Ok(false);
        }
    }
    Ok(quotient.is_zero())
}
