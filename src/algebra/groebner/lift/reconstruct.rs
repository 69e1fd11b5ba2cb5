//! Fractions from their residues, after Monagan, "Maximal quotient rational reconstruction".
//!
//! The coefficients of a basis share most of their denominators. Each is multiplied by the denominator met so far,
//! so that it is mostly an integer already, and needs primes for its numerator alone.

use num_integer::Integer as _;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::remainders::Remainders;
use crate::algebra::number::{Domain, Integer, Integers, Rational, cofactors, gcd};
use crate::run::{Budget, Stop};

/// Fractions over their least common denominator.
pub(crate) struct Run {
    pub numerators: Vec<Integer>,
    pub denominator: Integer,
}

/// A numerator and a positive denominator that together have at most `room` bits, by Lehmer's form of Euclid's
/// algorithm. They show as a quotient too large for a step on leading words, so no such step passes them by.
fn fraction(residue: Integer, modulus: &Integer, room: u64, budget: &Budget) -> Result<Option<[Integer; 2]>, Stop> {
    let mut remainders = [modulus.clone(), residue.abs()];
    let mut factors = [Integer::zero(), residue.signum()];
    while remainders[1].bits() + factors[1].bits() > room {
        if remainders[1].is_zero() {
            return Ok(None);
        }
        budget.spend(40 + modulus.bits() as usize / 64)?;
        let shift = remainders[0].bits().saturating_sub(62);
        let [high, low] = remainders.each_ref().map(|value| (value >> shift).to_i64().unwrap_or(0));
        let [p, q, r, s] = cofactors(high, low);
        let quotient = (q == 0).then(|| &remainders[0] / &remainders[1]);
        let step = |[a, b]: [Integer; 2]| match &quotient {
            Some(quotient) => {
                let next = a - quotient * &b;
                [b, next]
            }
            None => [&a * p + &b * q, a * r + b * s],
        };
        (remainders, factors) = (step(remainders), step(factors));
    }
    let ([_, numerator], [_, denominator]) = (remainders, factors);
    Ok(Some([numerator * denominator.signum(), denominator.abs()]))
}

/// The fractions whose images, one for each prime, are `tails`; `hint` may be much like their denominator.
/// Each must leave `margin` bits of the modulus unused, which a wrong one seldom does.
pub(crate) fn recover(
    remainders: &Remainders,
    tails: &[Vec<u32>],
    hint: &Integer,
    margin: u64,
    budget: &Budget,
) -> Result<Option<Vec<Run>>, Stop> {
    let (modulus, mut weights) = (&remainders.modulus, remainders.weights.clone());
    let Some(room) = modulus.bits().checked_sub(margin) else { return Ok(None) };
    let (mut runs, mut run) = (Vec::new(), Run { numerators: Vec::new(), denominator: hint.clone() });
    remainders.scale(&mut weights, hint, budget)?;
    let mut position = 0;
    while position < tails[0].len() {
        let residue = remainders.combine(|prime| tails[prime][position], &weights, budget)?;
        if residue.bits() < room {
            run.numerators.push(residue);
        } else if let Some([numerator, factor]) = fraction(residue, modulus, room, budget)? {
            remainders.scale(&mut weights, &factor, budget)?;
            for value in run.numerators.iter_mut().chain([&mut run.denominator]) {
                *value = Integers.mul(value, &factor, budget)?;
            }
            run.numerators.push(numerator);
        } else if run.denominator.is_one() {
            return Ok(None);
        } else {
            // This denominator may have nothing in common with those before it.
            runs.push(std::mem::replace(&mut run, Run { numerators: Vec::new(), denominator: Integer::one() }));
            weights.clone_from(&remainders.weights);
            continue;
        }
        position += 1;
    }
    runs.into_iter().chain([run]).map(|run| run.without_content(budget).map(Some)).collect()
}

impl Run {
    fn without_content(mut self, budget: &Budget) -> Result<Self, Stop> {
        let mut content = self.denominator.clone();
        for numerator in self.numerators.iter().rev() {
            content = gcd(&content, numerator, budget)?;
            if content.is_one() {
                return Ok(self);
            }
        }
        for value in self.numerators.iter_mut().chain([&mut self.denominator]) {
            budget.spend(10 + (value.bits() * content.bits()) as usize / 4096)?;
            *value /= &content;
        }
        Ok(self)
    }

    /// One long gcd, of the denominator and the product of many numerators, leaves only short ones for each.
    pub fn lowest_terms(self, budget: &Budget) -> Result<Vec<Rational>, Stop> {
        let Self { numerators, denominator } = self;
        let mut product = Integer::one();
        for numerator in numerators.iter().filter(|numerator| !numerator.is_zero()) {
            product = Integers.mul(&product, numerator, budget)?.mod_floor(&denominator);
        }
        let shared = gcd(&denominator, &product, budget)?;
        let lowest = |numerator: Integer| {
            if numerator.is_zero() {
                return Ok(Rational::zero());
            }
            let common = gcd(&numerator, &shared, budget)?;
            Ok(match common.is_one() {
                true => Rational::new_raw(numerator, denominator.clone()),
                false => Rational::new_raw(numerator / &common, &denominator / &common),
            })
        };
        numerators.into_iter().map(lowest).collect()
    }
}
