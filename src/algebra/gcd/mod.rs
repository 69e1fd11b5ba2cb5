//! Greatest common divisors of polynomials over ZZ and GF(p), after Brown (1971) and Zippel (1979).
//!
//! An image that keeps the degrees bounds the gcd's degree in the main variable from above. So a primitive
//! polynomial of that degree which divides both inputs is the gcd's primitive part, however it was guessed.

mod images;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use super::modular::{Base, Search};
use super::number::word_gcd;
use super::poly::{Monomial, Over, Poly, Ring};
use super::random::Random;
use crate::run::{Budget, Stop, deep};

/// After so many unlucky choices, the polynomials are too large for any field that fits a word.
pub(super) const ATTEMPTS: u32 = 64;

/// Monic over GF(p), and with a positive leading coefficient over ZZ.
pub(super) fn gcd<D: Base>(
    ring: &Ring<D>,
    f: &Over<D>,
    g: &Over<D>,
    seed: u64,
    budget: &Budget,
) -> Result<Over<D>, Stop> {
    Search { ring, random: Random::new(seed), budget }.gcd(f, g)
}

/// The greatest monomial that divides `f`, which is not zero, and the quotient.
pub(super) fn strip_monomial<E>(mut f: Poly<E>) -> (Monomial, Poly<E>) {
    let mut common = f.terms[0].0.clone();
    for (monomial, _) in &f.terms {
        common.0.iter_mut().zip(&monomial.0).for_each(|(least, own)| *least = *own.min(least));
    }
    for (monomial, _) in &mut f.terms {
        monomial.0.iter_mut().zip(&common.0).for_each(|(own, least)| *own -= least);
    }
    (common, f)
}

/// The coefficients in one variable that are not zero, shortest first.
fn coefficients<E: Clone>(f: &Poly<E>, variable: usize) -> Vec<Poly<E>> {
    let mut by_exponent = BTreeMap::new();
    for (mut monomial, value) in f.terms.iter().cloned() {
        let exponent = std::mem::take(&mut monomial.0[variable]);
        by_exponent.entry(exponent).or_insert_with(Poly::zero).terms.push((monomial, value));
    }
    let mut coefficients: Vec<_> = by_exponent.into_values().collect();
    coefficients.sort_by_key(|coefficient| coefficient.terms.len());
    coefficients
}

impl<D: Base> Search<'_, D> {
    pub fn normal(&self, f: &Over<D>) -> Result<Over<D>, Stop> {
        Ok(D::normalize(self.ring, f, self.budget)?.1)
    }

    pub fn gcd(&mut self, f: &Over<D>, g: &Over<D>) -> Result<Over<D>, Stop> {
        let (ring, budget) = (self.ring, self.budget);
        let (f, g) = match (f.is_zero(), g.is_zero()) {
            (true, true) => return Ok(Poly::zero()),
            (true, false) => (g, g),
            (false, true) => (f, f),
            (false, false) => (f, g),
        };
        budget.spend((f.terms.len() + g.terms.len()) * (4 + ring.variables()))?;
        let ((a, f), (b, g)) = (D::normalize(ring, f, budget)?, D::normalize(ring, g, budget)?);
        let ((first, f), (second, g)) = (strip_monomial(f), strip_monomial(g));
        let monomial = Monomial(first.0.iter().zip(&second.0).map(|(a, b)| *a.min(b)).collect());
        let rest = if f.is_constant() || g.is_constant() {
            ring.one()
        } else if f == g {
            f
        } else {
            deep(|| self.deflated_gcd(f, g))?
        };
        ring.scale(&self.normal(&rest)?, &monomial, &D::common(&a, &b, budget)?, budget)
    }

    /// Where all exponents of a variable share a divisor, so do those of the gcd.
    fn deflated_gcd(&mut self, f: Over<D>, g: Over<D>) -> Result<Over<D>, Stop> {
        let mut strides = vec![0; self.ring.variables()];
        for (monomial, _) in f.terms.iter().chain(&g.terms) {
            for (stride, &exponent) in strides.iter_mut().zip(&monomial.0).filter(|(stride, _)| **stride != 1) {
                *stride = word_gcd(exponent.into(), u64::from(*stride)) as u32;
            }
        }
        if strides.iter().all(|&stride| stride <= 1) {
            return self.primitive_gcd(&f, &g);
        }
        let (ring, budget) = (self.ring, self.budget);
        let rescale = |mut f: Over<D>, by: fn(u32, u32) -> u32| {
            for (monomial, _) in &mut f.terms {
                monomial.0.iter_mut().zip(&strides).for_each(|(exponent, &stride)| *exponent = by(*exponent, stride));
            }
            ring.collect(f.terms, budget)
        };
        let shrink = |f| rescale(f, |exponent, stride| exponent / stride.max(1));
        rescale(self.primitive_gcd(&shrink(f)?, &shrink(g)?)?, |exponent, stride| exponent * stride)
    }

    /// Up to a unit. Neither is constant, or has a constant or a monomial as a proper factor.
    fn primitive_gcd(&mut self, f: &Over<D>, g: &Over<D>) -> Result<Over<D>, Stop> {
        let (ring, budget) = (self.ring, self.budget);
        for (f, g) in [(f, g), (g, f)] {
            let degrees = ring.degrees(g);
            if let Some(lacking) = ring.occurring(f).into_iter().find(|&variable| degrees.0[variable] == 0) {
                return self.common_divisor(g.clone(), f, lacking);
            }
        }
        let (first, second) = (ring.initial_sizes(f), ring.initial_sizes(g));
        let cost = |&variable: &usize| (first[variable].min(second[variable]), !f.degree_in(variable));
        let main = ring.occurring(f).into_iter().min_by_key(cost).ok_or(Stop::Size)?;
        let leading = self.gcd(&f.initial(main), &g.initial(main))?;
        let content = self.common_divisor(leading.clone(), f, main)?;
        let content = self.common_divisor(content, g, main)?;
        for attempt in 0..ATTEMPTS {
            let Some(guess) = self.guess_gcd(f, g, &leading, main, attempt)? else { continue };
            let guess = self.split_content(&guess, main)?.1;
            let divides = |f| ring.divide_exactly(f, &guess, budget).map(|quotient| quotient.is_some());
            if guess.is_constant() || divides(f)? && divides(g)? {
                return ring.mul(&content, &guess, budget);
            }
        }
        Err(Stop::Size)
    }

    /// A gcd of `start` and the coefficients of `f` in a variable.
    fn common_divisor(&mut self, start: Over<D>, f: &Over<D>, variable: usize) -> Result<Over<D>, Stop> {
        let (mut common, one) = (start, self.ring.one());
        if common != one {
            for coefficient in coefficients(f, variable) {
                if common != one && self.ring.divide_exactly(&coefficient, &common, self.budget)?.is_none() {
                    common = self.gcd(&common, &coefficient)?;
                }
            }
        }
        Ok(common)
    }

    /// The content of `f` in a variable, and the primitive part, normalised. `f` is not zero.
    pub fn split_content(&mut self, f: &Over<D>, variable: usize) -> Result<(Over<D>, Over<D>), Stop> {
        let content = self.common_divisor(Poly::zero(), f, variable)?;
        let primitive = self.normal(&self.ring.quotient(f, &content, self.budget)?)?;
        Ok((content, primitive))
    }
}
