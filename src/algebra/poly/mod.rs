//! Sparse polynomials in several variables. A [`Ring`] does the arithmetic; variables have numbers, not names.

mod dense;
mod divisor;
mod exponents;
mod heap;
mod keys;
pub(crate) mod line;
mod monomial;
mod recursive;
#[cfg(test)]
mod tests;

use divisor::Divisor;
use keys::Extent;
pub(crate) use monomial::{Monomial, MonomialOrder, Style};

use super::number::{Domain, power_by};
use crate::run::{Budget, Stop};

/// Its terms in descending order of its ring, with no zero coefficient and no monomial twice.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Poly<E> {
    pub terms: Vec<(Monomial, E)>,
}

/// A polynomial with coefficients in `D`.
pub(crate) type Over<D> = Poly<<D as Domain>::Element>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Ring<D> {
    pub domain: D,
    pub order: MonomialOrder,
}

impl<E> Poly<E> {
    pub fn zero() -> Self {
        Self { terms: Vec::new() }
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// True of zero too.
    pub fn is_constant(&self) -> bool {
        self.leading().is_none_or(|(monomial, _)| monomial.is_one())
    }

    /// Zero for zero.
    pub fn total_degree(&self) -> u64 {
        self.terms.iter().map(|(monomial, _)| monomial.degree()).max().unwrap_or(0)
    }

    pub fn leading(&self) -> Option<&(Monomial, E)> {
        self.terms.first()
    }
}

impl<D: Domain> Ring<D> {
    pub fn variables(&self) -> usize {
        self.order.variables()
    }

    pub fn constant(&self, value: D::Element) -> Over<D> {
        let term = (!self.domain.is_zero(&value)).then(|| (Monomial::one(self.variables()), value));
        Poly { terms: term.into_iter().collect() }
    }

    pub fn variable(&self, index: usize) -> Over<D> {
        let mut monomial = Monomial::one(self.variables());
        monomial.0[index] = 1;
        Poly { terms: vec![(monomial, self.domain.one())] }
    }

    /// The sum of any terms, in any order.
    pub fn collect(&self, mut terms: Vec<(Monomial, D::Element)>, budget: &Budget) -> Result<Over<D>, Stop> {
        budget.spend(4 * terms.len())?;
        terms.sort_by(|first, second| self.order.compare(&second.0, &first.0));
        let mut sums: Vec<(Monomial, D::Element)> = Vec::with_capacity(terms.len());
        for (monomial, coefficient) in terms {
            match sums.last_mut() {
                Some((last, sum)) if *last == monomial => *sum = self.domain.add(sum, &coefficient, budget)?,
                _ => sums.push((monomial, coefficient)),
            }
        }
        sums.retain(|(_, sum)| !self.domain.is_zero(sum));
        Ok(Poly { terms: sums })
    }

    pub fn neg(&self, f: &Over<D>) -> Over<D> {
        Poly { terms: f.terms.iter().map(|(monomial, value)| (monomial.clone(), self.domain.neg(value))).collect() }
    }

    /// The sort in `collect` merges the two runs in linear time.
    pub fn add(&self, f: &Over<D>, g: &Over<D>, budget: &Budget) -> Result<Over<D>, Stop> {
        self.collect([&f.terms[..], &g.terms].concat(), budget)
    }

    pub fn sub(&self, f: &Over<D>, g: &Over<D>, budget: &Budget) -> Result<Over<D>, Stop> {
        self.add(f, &self.neg(g), budget)
    }

    /// `f` times one term, whose coefficient is not zero.
    pub fn scale(
        &self,
        f: &Over<D>,
        monomial: &Monomial,
        factor: &D::Element,
        budget: &Budget,
    ) -> Result<Over<D>, Stop> {
        let product =
            |(own, value): &(Monomial, D::Element)| Ok((own.times(monomial)?, self.domain.mul(value, factor, budget)?));
        Ok(Poly { terms: f.terms.iter().map(product).collect::<Result<_, Stop>>()? })
    }

    pub fn mul(&self, f: &Over<D>, g: &Over<D>, budget: &Budget) -> Result<Over<D>, Stop> {
        let (short, long) = if f.terms.len() <= g.terms.len() { (f, g) } else { (g, f) };
        match &short.terms[..] {
            [] => Ok(Poly::zero()),
            [(monomial, value)] => self.scale(long, monomial, value, budget),
            _ => D::multiply(self, short, long, budget),
        }
    }

    /// Term by term: in an array where that suits, and else through a heap.
    pub fn classical_product(&self, f: &Over<D>, g: &Over<D>, budget: &Budget) -> Result<Over<D>, Stop> {
        let degrees = self.degrees(f).times(&self.degrees(g))?;
        let extent = Extent { degrees, total: f.total_degree() + g.total_degree() };
        self.dense_product(f, g, &extent, budget)?.map_or_else(|| self.heap_product(f, g, &extent, budget), Ok)
    }

    /// None unless `g` divides `f` and is not zero.
    pub fn divide_exactly(&self, f: &Over<D>, g: &Over<D>, budget: &Budget) -> Result<Option<Over<D>>, Stop> {
        if f.is_zero() {
            return Ok((!g.is_zero()).then(Poly::zero));
        }
        let extent = Extent { degrees: self.degrees(f), total: f.total_degree() };
        let Some(divisor) = Divisor::new(self, g, &extent) else { return Ok(None) };
        let dense = self.dense_quotient(f, &extent, &divisor, budget)?;
        dense.map_or_else(|| self.heap_quotient(f, &extent, &divisor, budget), Ok)
    }

    /// The quotient of a division that is known to be exact.
    pub fn quotient(&self, f: &Over<D>, g: &Over<D>, budget: &Budget) -> Result<Over<D>, Stop> {
        self.divide_exactly(f, g, budget)?.ok_or(Stop::Size)
    }

    pub fn pow(&self, f: &Over<D>, exponent: u32, budget: &Budget) -> Result<Over<D>, Stop> {
        let degrees = self.degrees(f).0;
        if degrees.iter().any(|degree| degree.checked_mul(exponent).is_none()) {
            return Err(Stop::Exponent);
        }
        // In several variables a square costs more than all the products with `f` that it saves.
        if f.terms.len() > 2 && degrees.iter().filter(|&&degree| degree > 0).count() > 1 {
            return (0..exponent).try_fold(self.one(), |power, _| self.mul(&power, f, budget));
        }
        power_by(self.one(), f, exponent.into(), |a, b| self.mul(a, b, budget))
    }

    pub fn one(&self) -> Over<D> {
        self.constant(self.domain.one())
    }

    /// The degree of `f` in each variable.
    pub fn degrees(&self, f: &Over<D>) -> Monomial {
        let mut degrees = Monomial::one(self.variables());
        for (monomial, _) in &f.terms {
            degrees.0.iter_mut().zip(&monomial.0).for_each(|(degree, own)| *degree = *own.max(degree));
        }
        degrees
    }
}
