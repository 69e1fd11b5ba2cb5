//! Polynomials in one variable over ZZ, as lists of coefficients from the constant up.

use num_traits::Zero;

use super::{MonomialOrder, Poly, Ring, Style};
use crate::algebra::number::{Integer, Integers, gcd};
use crate::run::{Budget, Stop};

pub(crate) fn line() -> Ring<Integers> {
    Ring { domain: Integers, order: MonomialOrder::single(Style::Lex, 1) }
}

pub(crate) fn sparse(f: &[Integer]) -> Poly<Integer> {
    line().sparse(f, 0)
}

/// `f` has only the first variable of its ring.
pub(crate) fn dense(f: Poly<Integer>) -> Vec<Integer> {
    let mut values = vec![Integer::ZERO; f.leading().map_or(0, |(power, _)| power.0[0] as usize + 1)];
    f.terms.into_iter().for_each(|(power, value)| values[power.0[0] as usize] = value);
    values
}

pub(crate) fn trim(f: &mut Vec<Integer>) {
    while f.pop_if(|value| value.is_zero()).is_some() {}
}

pub(crate) fn derivative(f: &[Integer]) -> Vec<Integer> {
    f.iter().enumerate().skip(1).map(|(power, value)| value * power).collect()
}

/// `f` is not zero, and keeps its sign.
pub(crate) fn primitive(f: &[Integer], budget: &Budget) -> Result<Vec<Integer>, Stop> {
    let content = f.iter().try_fold(Integer::ZERO, |all, value| gcd(&all, value, budget))?;
    Ok(f.iter().map(|value| value / &content).collect())
}
