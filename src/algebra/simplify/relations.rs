//! Side relations between the variables, applied through a Gröbner basis.

use super::{Atom, Event, Found, Obstacle, Product, Simplifier, Sum, Value};
use crate::algebra::groebner::{Engine, Observer, Options, groebner, normal_form};
use crate::algebra::number::{Rational, Rationals};
use crate::algebra::poly::{Monomial, MonomialOrder, Poly, Ring, Style};
use crate::run::{Budget, Stop};

pub(crate) struct Relations {
    ring: Ring<Rationals>,
    basis: Vec<Poly<Rational>>,
    options: Options,
}

impl Relations {
    pub fn new(
        ring: Ring<Rationals>,
        generators: &[Poly<Rational>],
        options: Options,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let options = Options { certify: true, ..options };
        let basis = groebner(&ring, generators, Engine::Auto, &options, &mut Observer::none(), budget)?.polynomials;
        Ok(Self { ring, basis, options })
    }

    pub fn is_contradictory(&self) -> bool {
        self.basis.iter().any(Poly::is_constant)
    }

    pub fn basis(&self) -> &[Poly<Rational>] {
        &self.basis
    }

    fn polynomial(&self, sum: &Sum, budget: &Budget) -> Result<Poly<Rational>, Stop> {
        let term = |(product, coefficient): (&Product, &Rational)| {
            let exponent = |variable| product.exponent(&Atom::Variable(variable)).to_integer() as u32;
            (Monomial((0..self.ring.variables()).map(exponent).collect()), coefficient.clone())
        };
        self.ring.collect(sum.0.iter().map(term).collect(), budget)
    }

    fn remainder(&self, sum: &Sum, budget: &Budget) -> Result<Poly<Rational>, Stop> {
        normal_form(&self.ring, &self.polynomial(sum, budget)?, &self.basis, budget)
    }

    /// The relations with one more, by which a new variable is the inverse of the polynomial `divisor`.
    /// The variable comes first in the ring, so that the order removes it wherever that can be done.
    fn inverting(&self, divisor: &Sum, budget: &Budget) -> Result<Self, Stop> {
        let order = MonomialOrder([&[(Style::Grevlex, 1)], &self.ring.order.0[..]].concat());
        let ring = Ring { domain: Rationals, order };
        let mut generators: Vec<_> = self.basis.iter().map(|f| times_inverse(f, 0)).collect();
        generators.push(ring.sub(&times_inverse(&self.polynomial(divisor, budget)?, 1), &ring.one(), budget)?);
        Self::new(ring, &generators, self.options, budget)
    }
}

/// `f` times a power of a new first variable.
fn times_inverse(f: &Poly<Rational>, exponent: u32) -> Poly<Rational> {
    let longer = |monomial: &Monomial| Monomial([exponent].into_iter().chain(monomial.0.iter().copied()).collect());
    Poly { terms: f.terms.iter().map(|(monomial, value)| (longer(monomial), value.clone())).collect() }
}

impl Sum {
    pub fn of_polynomial(f: &Poly<Rational>) -> Self {
        let product = |monomial: &Monomial| {
            let present = monomial.0.iter().enumerate().filter(|(_, exponent)| **exponent > 0);
            Product(present.map(|(index, exponent)| (Atom::Variable(index), i64::from(*exponent).into())).collect())
        };
        Self(f.terms.iter().map(|(monomial, value)| (product(monomial), value.clone())).collect())
    }
}

impl Simplifier<'_> {
    pub fn has_relations(&self) -> bool {
        self.relations.is_some()
    }

    /// `sum` with an image for each polynomial that multiplies its other atoms, if each has one.
    fn with_polynomials(
        &self,
        sum: &Sum,
        image: impl Fn(&Sum) -> Result<Option<Poly<Rational>>, Stop>,
    ) -> Found<Option<Sum>> {
        let mut total = Sum::default();
        for (product, polynomial) in sum.coefficients(|atom| matches!(atom, Atom::Variable(_))) {
            let Some(image) = image(&polynomial)? else { return Ok(None) };
            total = self.plus(total, self.times(&Sum::of_polynomial(&image), &product.into())?)?;
        }
        Ok(Some(total))
    }

    pub(super) fn reduced(&self, value: Value) -> Found<Value> {
        let Some(relations) = &self.relations else { return Ok(value) };
        let remainder = |from: &Sum| {
            let to =
                self.with_polynomials(from, |own| relations.remainder(own, self.budget).map(Some))?.unwrap_or_default();
            if to != *from {
                self.tell(|| Event::Reduced { from: from.clone(), to: to.clone() });
            }
            Found::Ok(to)
        };
        match [remainder(&value.above)?, remainder(&value.below)?] {
            [_, below] if below.is_zero() => {
                Err(Obstacle::Undecided("the relations make a rationalized denominator 0"))
            }
            [above, below] => self.fraction(above, below),
        }
    }

    /// Whether a polynomial is 0 at every solution of the relations.
    pub(super) fn is_nilpotent(&self, sum: &Sum) -> Found<bool> {
        let relations = self.relations.as_ref().filter(|_| sum.is_polynomial() && sum.has_variables());
        Ok(relations.map(|own| own.inverting(sum, self.budget)).transpose()?.is_some_and(|own| own.is_contradictory()))
    }

    /// `value` with no denominator, if the relations allow that where the denominator is not 0.
    pub(super) fn without_denominator(&self, value: Value) -> Found<Value> {
        let is_fit = value.below.is_polynomial() && !value.below.is_one();
        let Some(relations) = self.relations.as_ref().filter(|_| is_fit) else { return Ok(value) };
        let inverting = relations.inverting(&value.below, self.budget)?;
        if inverting.is_contradictory() {
            return Err(Obstacle::Undecided("the relations make a rationalized denominator 0"));
        }
        let quotient = self.with_polynomials(&value.above, |own| {
            let over = times_inverse(&relations.polynomial(own, self.budget)?, 1);
            let rest = normal_form(&inverting.ring, &over, &inverting.basis, self.budget)?;
            let shorter = |(monomial, value): &(Monomial, Rational)| (Monomial(monomial.0[1..].into()), value.clone());
            Ok((rest.degree_in(0) == 0).then(|| Poly { terms: rest.terms.iter().map(shorter).collect() }))
        })?;
        Ok(quotient.map_or(value.clone(), |quotient| {
            self.exclude(&value.below);
            quotient.into()
        }))
    }
}
