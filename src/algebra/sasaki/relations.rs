//! Algorithms C and D: the relations among polynomials P, and another polynomial written in them.
//!
//! The ring has a first block for the unknowns and then one with a variable u for each P, both in grevlex. Modulo the
//! ideal of all P - u it is the ring of the unknowns again.

use super::{Devices, Sasaki};
use crate::algebra::factor::Factorial;
use crate::algebra::groebner::{BlockBasis, Groebner, Observer, Options, normal_form};
use crate::algebra::poly::{Over, Poly};
use crate::run::Stop;

pub(crate) enum Composition<E> {
    /// A polynomial in the u that gives `f` at the P. This has been checked by multiplying out.
    Found(Poly<E>),
    /// The normal form of `f`, in which an unknown is left.
    Remainder { remainder: Poly<E>, is_probabilistic: bool },
}

impl<D: Groebner + Factorial> Sasaki<'_, D> {
    /// Unless it is truncated, the reduced basis of all relations.
    pub fn relations(
        &self,
        parts: &[Over<D>],
        observer: &mut Observer<D::Element>,
    ) -> Result<BlockBasis<D::Element>, Stop> {
        let first = self.ring.variables() - parts.len();
        let symbols = first..self.ring.variables();
        // The ideal is prime, so dividing by a variable that is not in it stays within it.
        let strippable = symbols.clone().filter(|symbol| !parts[symbol - first].is_zero());
        self.eliminants(&self.devices.keeping(symbols, strippable), &self.graph(parts)?, observer)
    }

    pub fn express(
        &self,
        f: &Over<D>,
        parts: &[Over<D>],
        observer: &mut Observer<D::Element>,
    ) -> Result<Composition<D::Element>, Stop> {
        let (ring, budget) = (self.ring, self.budget);
        let first = ring.variables() - parts.len();
        let elimination = Devices::default().keeping(first..ring.variables(), 0..0);
        let basis = elimination.basis(ring, &self.graph(parts)?, self.options, observer, budget)?;
        let remainder = normal_form(ring, f, &basis.polynomials, budget)?;
        if ring.occurring(&remainder).iter().any(|&variable| variable < first) {
            return Ok(Composition::Remainder { remainder, is_probabilistic: basis.is_probabilistic });
        }
        let mut value = remainder.clone();
        for (index, part) in parts.iter().enumerate() {
            value = self.substitute(&value, first + index, part)?;
        }
        if value != *f && basis.is_probabilistic {
            let options = &Options { certify: true, ..*self.options };
            return Sasaki { options, ..*self }.express(f, parts, &mut Observer::none());
        }
        Ok(Composition::Found(remainder))
    }

    /// Each P - u.
    fn graph(&self, parts: &[Over<D>]) -> Result<Vec<Over<D>>, Stop> {
        let symbols = self.ring.variables() - parts.len()..;
        parts.iter().zip(symbols).map(|(part, u)| self.ring.sub(part, &self.ring.variable(u), self.budget)).collect()
    }

    /// `f` with `value` for a variable, by Horner's rule.
    pub(super) fn substitute(&self, f: &Over<D>, variable: usize, value: &Over<D>) -> Result<Over<D>, Stop> {
        let (ring, budget) = (self.ring, self.budget);
        let mut exponents: Vec<_> = f.terms.iter().map(|(monomial, _)| monomial.0[variable]).chain([0]).collect();
        exponents.sort_unstable();
        exponents.dedup();
        let (mut sum, mut above) = (Poly::zero(), f.degree_in(variable));
        for exponent in exponents.into_iter().rev() {
            budget.spend(f.terms.len())?;
            let shifted = ring.mul(&sum, &ring.pow(value, above - exponent, budget)?, budget)?;
            (sum, above) = (ring.add(&shifted, &f.coefficient_in(variable, exponent), budget)?, exponent);
        }
        Ok(sum)
    }
}
