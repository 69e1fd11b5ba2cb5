//! The representation that a u-resultant holds.
//!
//! A factor is a product of distinct forms `u0 + a1*u1 + ...`. With `-t` for `u0` and numbers for the other weights it
//! is the minimal polynomial, and its derivative by the weight of a coordinate is minus that coordinate's numerator.

use num_traits::{One, Signed};

use super::coefficients;
use crate::algebra::factor::Factorial;
use crate::algebra::number::{Integer, Integers};
use crate::algebra::poly::line::line;
use crate::algebra::poly::{Monomial, MonomialOrder, Poly, Ring, Style};
use crate::algebra::solve::Representation;
use crate::run::{Budget, Stop};

/// The linear form and the representation for a square-free factor in `u0`, `u1`, ... with no point at infinity.
pub(crate) fn from_u_resultant(
    factor: &Poly<Integer>,
    multiplicity: usize,
    seed: u64,
    budget: &Budget,
) -> Result<(Vec<Integer>, Representation), Stop> {
    let (line, unknowns, mut base) = (line(), factor.terms[0].0.0.len() - 1, Integer::ZERO);
    let ring = Ring { domain: Integers, order: MonomialOrder::single(Style::Lex, unknowns + 1) };
    // Two points agree under the powers of only a few numbers.
    loop {
        let form: Vec<Integer> = (0..unknowns as u32).rev().map(|exponent| base.pow(exponent)).collect();
        let term = |(monomial, value): &(Monomial, Integer)| {
            let powers = form.iter().zip(&monomial.0[1..]).map(|(weight, &exponent)| weight.pow(exponent));
            let value = value * powers.product::<Integer>();
            (Monomial([monomial.0[0]].into_iter().collect()), if monomial.0[0] % 2 == 1 { -value } else { value })
        };
        let at_form = |f: &Poly<Integer>| {
            budget.spend(f.terms.len() * 20 * unknowns)?;
            line.collect(f.terms.iter().map(term).collect(), budget)
        };
        let minimal = at_form(factor)?;
        if Integers::gcd(&line, &minimal, &line.derivative(&minimal, 0, budget)?, seed, budget)?.is_constant() {
            let signed = |f: &Poly<Integer>| if minimal.terms[0].1.is_negative() { line.neg(f) } else { f.clone() };
            let numerator =
                |weight| coefficients(signed(&line.neg(&at_form(&ring.derivative(factor, weight, budget)?)?)), budget);
            let numerators = (1..=unknowns).map(numerator).collect::<Result<_, _>>()?;
            let (minimal, scales) = (coefficients(signed(&minimal), budget)?, vec![Integer::one(); unknowns]);
            return Ok((form, Representation { minimal, numerators, scales, multiplicity }));
        }
        base += 1;
    }
}
