//! ZZ and GF(p), over which elimination works: fractions are cleared first, and parameters become variables.

use super::factor::Factorial;
use super::groebner::Groebner;
use super::modular::Base;
use super::number::{Domain, Integer, Integers, PrimeField, Rational, Rationals};
use super::poly::{Over, Poly, Ring};
use crate::run::{Budget, Stop};

pub(crate) trait Ground: Base + Factorial + Groebner + Copy {
    /// Its field of fractions.
    type Field: Groebner + Factorial + Copy;

    fn field(self) -> Self::Field;
    /// None for ZZ.
    fn modulus(self) -> Option<PrimeField>;
    /// The element as an integer, and for GF(p) the least one that is not negative.
    fn lift(value: &Self::Element) -> Integer;
    fn as_fraction(value: &Self::Element) -> <Self::Field as Domain>::Element;
    /// The least common denominator, and the polynomial times it.
    fn cleared(f: &Over<Self::Field>, budget: &Budget) -> Result<(Self::Element, Over<Self>), Stop>;
}

impl Ground for Integers {
    type Field = Rationals;

    fn field(self) -> Rationals {
        Rationals
    }

    fn modulus(self) -> Option<PrimeField> {
        None
    }

    fn lift(value: &Integer) -> Integer {
        value.clone()
    }

    fn as_fraction(value: &Integer) -> Rational {
        Rationals.integer(value)
    }

    fn cleared(f: &Poly<Rational>, budget: &Budget) -> Result<(Integer, Poly<Integer>), Stop> {
        f.cleared(budget)
    }
}

impl Ground for PrimeField {
    type Field = Self;

    fn field(self) -> Self {
        self
    }

    fn modulus(self) -> Option<PrimeField> {
        Some(self)
    }

    fn lift(value: &u64) -> Integer {
        (*value).into()
    }

    fn as_fraction(value: &u64) -> u64 {
        *value
    }

    fn cleared(f: &Poly<u64>, _: &Budget) -> Result<(u64, Poly<u64>), Stop> {
        Ok((1, f.clone()))
    }
}

impl<B: Ground> Ring<B> {
    /// The same ring over the field of fractions.
    pub fn fractional(&self) -> Ring<B::Field> {
        self.over(self.domain.field())
    }

    pub fn with_fractions(&self, f: &Over<B>) -> Over<B::Field> {
        Poly { terms: f.terms.iter().map(|(monomial, value)| (monomial.clone(), B::as_fraction(value))).collect() }
    }

    /// `f` up to a number: monic over GF(p), and primitive with a positive leading coefficient over ZZ.
    pub fn normal(&self, f: &Over<B>, budget: &Budget) -> Result<Over<B>, Stop> {
        if f.is_zero() { Ok(Poly::zero()) } else { Ok(B::normalize(self, f, budget)?.1) }
    }

    pub fn derivative(&self, f: &Over<B>, variable: usize, budget: &Budget) -> Result<Over<B>, Stop> {
        let mut terms = Vec::new();
        for (mut monomial, value) in f.terms.iter().filter(|term| term.0.0[variable] > 0).cloned() {
            let exponent = self.domain.integer(&monomial.0[variable].into());
            monomial.0[variable] -= 1;
            terms.push((monomial, self.domain.mul(&value, &exponent, budget)?));
        }
        self.collect(terms, budget)
    }

    pub fn product(&self, factors: &[Over<B>], budget: &Budget) -> Result<Over<B>, Stop> {
        factors.iter().try_fold(self.one(), |product, factor| self.mul(&product, factor, budget))
    }
}
