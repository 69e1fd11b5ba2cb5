//! Gcds and irreducible factors in every domain. Those over QQ and QQ(a, b) come from those over ZZ, by Gauss's lemma.

mod hensel;
mod knapsack;
mod lattice;
mod multivariate;
mod padic;
mod squarefree;
#[cfg(test)]
mod tests;
mod univariate;

use squarefree::factorize;

use super::gcd::gcd;
use super::number::{Domain, Fraction, Fractions, Integer, Integers, PrimeField, Rationals};
use super::poly::{Monomial, MonomialOrder, Over, Poly, Ring};
use crate::run::{Budget, Stop};

/// The content times the factors, each to its multiplicity. A constant, even zero, has no factors.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Factorization<E> {
    pub content: E,
    pub factors: Vec<(Poly<E>, u32)>,
}

type Factored<D> = Result<Factorization<<D as Domain>::Element>, Stop>;

/// A domain whose polynomials have gcds and factor uniquely. The seed changes the time taken, never the result.
pub(crate) trait Factorial: Domain {
    /// Monic over a field; with a positive leading coefficient over ZZ.
    fn gcd(ring: &Ring<Self>, f: &Over<Self>, g: &Over<Self>, seed: u64, budget: &Budget) -> Result<Over<Self>, Stop>;

    /// The factors are monic over GF(p), and otherwise primitive with no denominators. Low degrees come first.
    fn factor(ring: &Ring<Self>, f: &Over<Self>, seed: u64, budget: &Budget) -> Factored<Self>;
}

impl Factorial for PrimeField {
    fn gcd(ring: &Ring<Self>, f: &Over<Self>, g: &Over<Self>, seed: u64, budget: &Budget) -> Result<Over<Self>, Stop> {
        gcd(ring, f, g, seed, budget)
    }

    fn factor(ring: &Ring<Self>, f: &Over<Self>, seed: u64, budget: &Budget) -> Factored<Self> {
        with_content(ring, f, factorize(ring, f, seed, budget)?, budget)
    }
}

impl Factorial for Integers {
    fn gcd(ring: &Ring<Self>, f: &Over<Self>, g: &Over<Self>, seed: u64, budget: &Budget) -> Result<Over<Self>, Stop> {
        gcd(ring, f, g, seed, budget)
    }

    fn factor(ring: &Ring<Self>, f: &Over<Self>, seed: u64, budget: &Budget) -> Factored<Self> {
        with_content(ring, f, factorize(ring, f, seed, budget)?, budget)
    }
}

impl Factorial for Rationals {
    fn gcd(ring: &Ring<Self>, f: &Over<Self>, g: &Over<Self>, seed: u64, budget: &Budget) -> Result<Over<Self>, Stop> {
        let common = gcd(&ring.over(Integers), &f.cleared(budget)?.1, &g.cleared(budget)?.1, seed, budget)?;
        common.leading().map_or(Ok(Poly::zero()), |(_, leading)| ring.divided(&common, leading, budget))
    }

    fn factor(ring: &Ring<Self>, f: &Over<Self>, seed: u64, budget: &Budget) -> Factored<Self> {
        let mut factors = Vec::new();
        for (factor, multiplicity) in factorize(&ring.over(Integers), &f.cleared(budget)?.1, seed, budget)? {
            factors.push((ring.map(&factor, |value| Ok(Self.integer(value)))?, multiplicity));
        }
        with_content(ring, f, factors, budget)
    }
}

impl Factorial for Fractions {
    fn gcd(ring: &Ring<Self>, f: &Over<Self>, g: &Over<Self>, seed: u64, budget: &Budget) -> Result<Over<Self>, Stop> {
        let common = gcd(&ring.flat(), &ring.flatten(f, budget)?.0, &ring.flatten(g, budget)?.0, seed, budget)?;
        ring.monic(&ring.nest(&common), budget)
    }

    fn factor(ring: &Ring<Self>, f: &Over<Self>, seed: u64, budget: &Budget) -> Factored<Self> {
        let flat = factorize(&ring.flat(), &ring.flatten(f, budget)?.0, seed, budget)?;
        let mut factors: Vec<_> =
            flat.iter().map(|(factor, multiplicity)| (ring.nest(factor), *multiplicity)).collect();
        factors.retain(|(factor, _)| !factor.is_constant());
        factors.sort_by_key(|(factor, _)| factor.total_degree());
        with_content(ring, f, factors, budget)
    }
}

/// Finds the content, and checks that the whole multiplies back to `f`.
fn with_content<D: Domain>(ring: &Ring<D>, f: &Over<D>, factors: Vec<(Over<D>, u32)>, budget: &Budget) -> Factored<D> {
    let product = factors.iter().try_fold(ring.one(), |product, (factor, multiplicity)| {
        ring.mul(&product, &ring.pow(factor, *multiplicity, budget)?, budget)
    })?;
    let content = Some(ring.quotient(f, &product, budget)?).filter(Poly::is_constant).ok_or(Stop::Size)?;
    Ok(Factorization { content: content.leading().map_or(ring.domain.zero(), |(_, value)| value.clone()), factors })
}

impl Ring<Fractions> {
    /// The ring over ZZ in which the parameters follow the variables.
    pub fn flat(&self) -> Ring<Integers> {
        Ring { domain: Integers, order: MonomialOrder([&self.order.0[..], &self.domain.ring.order.0].concat()) }
    }

    /// `f` times its common denominator, and that denominator, both in the flat ring.
    pub fn flatten(&self, f: &Poly<Fraction>, budget: &Budget) -> Result<(Poly<Integer>, Poly<Integer>), Stop> {
        let (inner, mut terms) = (&self.domain.ring, Vec::new());
        let common = f.terms.iter().try_fold(inner.one(), |common, (_, value)| {
            inner.mul(&common, &self.domain.cancel(&common, value.denominator(), budget)?[2], budget)
        })?;
        for (outer, value) in &f.terms {
            let cleared =
                inner.mul(value.numerator(), &inner.quotient(&common, value.denominator(), budget)?, budget)?;
            let joined = |own: Monomial| Monomial(outer.0.iter().chain(&own.0).copied().collect());
            terms.extend(cleared.terms.into_iter().map(|(own, value)| (joined(own), value)));
        }
        let padded =
            |own: Monomial| Monomial(std::iter::repeat_n(0, self.variables()).chain(own.0.iter().copied()).collect());
        Ok((
            Poly { terms },
            Poly { terms: common.terms.into_iter().map(|(own, value)| (padded(own), value)).collect() },
        ))
    }

    pub fn nest(&self, f: &Poly<Integer>) -> Poly<Fraction> {
        let count = self.variables();
        let term = |run: &[(Monomial, Integer)]| {
            let terms = run.iter().map(|(own, value)| (Monomial(own.0[count..].into()), value.clone())).collect();
            (Monomial(run[0].0.0[..count].into()), self.domain.polynomial(Poly { terms }))
        };
        Poly { terms: f.terms.chunk_by(|a, b| a.0.0[..count] == b.0.0[..count]).map(term).collect() }
    }
}
