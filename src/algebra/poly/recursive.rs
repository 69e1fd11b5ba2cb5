//! Polynomials seen in one of their variables, and moved between rings.

use num_traits::{One, Signed, Zero};

use super::{Monomial, Over, Poly, Ring};
use crate::algebra::number::{Domain, Integer, Integers, Rational, Rationals, gcd};
use crate::run::{Budget, Stop};

/// `multiplier * f = quotient * g + remainder`.
pub(crate) struct PseudoDivision<E> {
    pub multiplier: Poly<E>,
    pub quotient: Poly<E>,
    pub remainder: Poly<E>,
}

impl<E: Clone> Poly<E> {
    /// Zero for zero.
    pub fn degree_in(&self, variable: usize) -> u32 {
        self.terms.iter().map(|(monomial, _)| monomial.0[variable]).max().unwrap_or(0)
    }

    /// What multiplies this power of the variable.
    pub fn coefficient_in(&self, variable: usize, exponent: u32) -> Self {
        let mut terms: Vec<_> = self.terms.iter().filter(|term| term.0.0[variable] == exponent).cloned().collect();
        terms.iter_mut().for_each(|(monomial, _)| monomial.0[variable] = 0);
        Self { terms }
    }

    /// What multiplies each power of the variable, from the constant up. Zero has one coefficient.
    pub fn coefficients(&self, variable: usize) -> Vec<Self> {
        let mut coefficients = vec![Self::zero(); self.degree_in(variable) as usize + 1];
        for (mut monomial, value) in self.terms.iter().cloned() {
            let exponent = std::mem::take(&mut monomial.0[variable]);
            coefficients[exponent as usize].terms.push((monomial, value));
        }
        coefficients
    }

    /// What multiplies the highest power of the variable.
    pub fn initial(&self, variable: usize) -> Self {
        self.coefficient_in(variable, self.degree_in(variable))
    }
}

impl<D: Domain> Ring<D> {
    /// Divides by `g`, which is not zero, as polynomials in one variable. The multiplier is a power of the
    /// initial of `g`, with one factor for each step at which the initial does not divide.
    pub fn pseudo_divide(
        &self,
        f: &Over<D>,
        g: &Over<D>,
        variable: usize,
        budget: &Budget,
    ) -> Result<PseudoDivision<D::Element>, Stop> {
        let (degree, initial) = (g.degree_in(variable), g.initial(variable));
        let (mut multiplier, mut quotient, mut remainder) = (self.one(), Poly::zero(), f.clone());
        while let Some(gap) = remainder.degree_in(variable).checked_sub(degree).filter(|_| !remainder.is_zero()) {
            let mut step = remainder.initial(variable);
            match self.divide_exactly(&step, &initial, budget)? {
                Some(exact) => step = exact,
                None => {
                    for part in [&mut multiplier, &mut quotient, &mut remainder] {
                        *part = self.mul(part, &initial, budget)?;
                    }
                }
            }
            step.terms.iter_mut().for_each(|(monomial, _)| monomial.0[variable] = gap);
            remainder = self.sub(&remainder, &self.mul(&step, g, budget)?, budget)?;
            quotient = self.add(&quotient, &step, budget)?;
        }
        Ok(PseudoDivision { multiplier, quotient, remainder })
    }

    /// The polynomial with these coefficients in the variable, from the constant up. They lack that variable.
    pub fn joined(&self, coefficients: &[Over<D>], variable: usize, budget: &Budget) -> Result<Over<D>, Stop> {
        let mut terms = Vec::new();
        for (coefficient, exponent) in coefficients.iter().zip(0..) {
            for (mut monomial, value) in coefficient.terms.iter().cloned() {
                monomial.0[variable] = exponent;
                terms.push((monomial, value));
            }
        }
        self.collect(terms, budget)
    }

    /// The variables that occur in `f`.
    pub fn occurring(&self, f: &Over<D>) -> Vec<usize> {
        let degrees = self.degrees(f).0;
        (0..degrees.len()).filter(|&variable| degrees[variable] > 0).collect()
    }

    /// The number of terms in the initial of `f`, for each variable.
    pub fn initial_sizes(&self, f: &Over<D>) -> Vec<usize> {
        let size =
            |(variable, &degree): (usize, &u32)| f.terms.iter().filter(|term| term.0.0[variable] == degree).count();
        self.degrees(f).0.iter().enumerate().map(size).collect()
    }

    /// The polynomial in one variable with these coefficients, from the constant up.
    pub fn sparse(&self, coefficients: &[D::Element], variable: usize) -> Over<D> {
        let term = |(exponent, value): (usize, &D::Element)| {
            let mut monomial = Monomial::one(self.variables());
            monomial.0[variable] = exponent as u32;
            (monomial, value.clone())
        };
        let present = coefficients.iter().enumerate().rev().filter(|(_, value)| !self.domain.is_zero(value));
        Poly { terms: present.map(term).collect() }
    }

    /// Takes `f` from a ring with the same order and other coefficients.
    pub fn map<E>(&self, f: &Poly<E>, mut image: impl FnMut(&E) -> Result<D::Element, Stop>) -> Result<Over<D>, Stop> {
        let terms = f.terms.iter().map(|(monomial, value)| Ok((monomial.clone(), image(value)?)));
        let mut terms = terms.collect::<Result<Vec<_>, Stop>>()?;
        terms.retain(|(_, value)| !self.domain.is_zero(value));
        Ok(Poly { terms })
    }

    /// The ring with the same order over another domain.
    pub fn over<T>(&self, domain: T) -> Ring<T> {
        Ring { domain, order: self.order.clone() }
    }

    /// `f` over its leading coefficient, in a ring over a field.
    pub fn monic(&self, f: &Over<D>, budget: &Budget) -> Result<Over<D>, Stop> {
        let Some((_, leading)) = f.leading() else { return Ok(Poly::zero()) };
        let inverse = self.domain.div(&self.domain.one(), leading, budget)?.ok_or(Stop::Size)?;
        self.map(f, |value| self.domain.mul(value, &inverse, budget))
    }
}

impl Poly<Integer> {
    /// The content, and the primitive part with a positive leading coefficient. Both are zero for zero.
    pub fn primitive(&self, budget: &Budget) -> Result<(Integer, Self), Stop> {
        let mut content = self.terms.iter().try_fold(Integer::zero(), |all, (_, value)| gcd(&all, value, budget))?;
        if self.leading().is_some_and(|(_, value)| value.is_negative()) {
            content = -content;
        }
        let terms = self.terms.iter().map(|(monomial, value)| (monomial.clone(), value / &content)).collect();
        Ok((content, Self { terms }))
    }
}

impl Poly<Rational> {
    /// The least common denominator, and the polynomial times it.
    pub fn cleared(&self, budget: &Budget) -> Result<(Integer, Poly<Integer>), Stop> {
        let mut common = Integer::one();
        for (_, value) in &self.terms {
            common = Integers.mul(&common, &(value.denom() / gcd(&common, value.denom(), budget)?), budget)?;
        }
        let term = |(monomial, value): &(Monomial, Rational)| {
            Ok((monomial.clone(), Integers.mul(value.numer(), &(&common / value.denom()), budget)?))
        };
        let terms = self.terms.iter().map(term).collect::<Result<_, Stop>>()?;
        Ok((common, Poly { terms }))
    }
}

impl Ring<Rationals> {
    /// `f` over a positive denominator.
    pub fn divided(&self, f: &Poly<Integer>, denominator: &Integer, budget: &Budget) -> Result<Poly<Rational>, Stop> {
        self.map(f, |value| Rationals::ratio(value, denominator, budget))
    }
}
