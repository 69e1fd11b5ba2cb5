//! Exact arithmetic on dense polynomials over ZZ.

use num_integer::Integer as _;
use num_traits::{One, Zero};

use crate::algebra::factor::Factorial;
use crate::algebra::number::{Domain, Integer, Integers, gcd};
use crate::algebra::poly::{Monomial, MonomialOrder, Poly, Ring, Style};
use crate::run::{Budget, Stop};

pub(super) fn line() -> Ring<Integers> {
    Ring { domain: Integers, order: MonomialOrder::single(Style::Lex, 1) }
}

pub(super) fn sparse(f: &[Integer]) -> Poly<Integer> {
    let terms = f.iter().enumerate().rev().filter(|(_, value)| !value.is_zero());
    Poly { terms: terms.map(|(power, value)| (Monomial([power as u32][..].into()), value.clone())).collect() }
}

pub(super) fn dense(f: Poly<Integer>) -> Vec<Integer> {
    let mut values = vec![Integer::ZERO; f.leading().map_or(0, |(power, _)| power.0[0] as usize + 1)];
    f.terms.into_iter().for_each(|(power, value)| values[power.0[0] as usize] = value);
    values
}

pub(super) fn derivative(f: &[Integer]) -> Vec<Integer> {
    f.iter().enumerate().skip(1).map(|(power, value)| value * power).collect()
}

/// `f` is not zero, and keeps its sign.
pub(super) fn primitive(f: &[Integer], budget: &Budget) -> Result<Vec<Integer>, Stop> {
    let content = f.iter().try_fold(Integer::ZERO, |all, value| gcd(&all, value, budget))?;
    Ok(f.iter().map(|value| value / &content).collect())
}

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
