//! Reduces factoring to polynomials that are primitive and square-free in one variable.
//!
//! `f / gcd(f, f')` is the product of those factors of `f` that have a derivative, and a multiplicity that the
//! characteristic does not divide. The others stay in the gcd, for another variable or a p-th root to find.

use super::multivariate::Splitting;
use crate::algebra::gcd::strip_monomial;
use crate::algebra::modular::Search;
use crate::algebra::poly::{Over, Poly, Ring};
use crate::algebra::random::Random;
use crate::run::{Budget, Stop, deep};

type Factors<D> = Result<Vec<(Over<D>, u32)>, Stop>;

/// The irreducible factors, normalised and sorted, with their multiplicities.
pub(super) fn factorize<D: Splitting>(ring: &Ring<D>, f: &Over<D>, seed: u64, budget: &Budget) -> Factors<D> {
    let mut factors = Search { ring, random: Random::new(seed), budget }.factors(f)?;
    factors.sort_by(|(f, _), (g, _)| {
        let mut terms = f.terms.iter().zip(&g.terms).map(|(a, b)| ring.order.compare(&b.0, &a.0).then(a.1.cmp(&b.1)));
        let shape = |f: &Over<D>| (f.total_degree(), f.terms.len());
        shape(f)
            .cmp(&shape(g))
            .then_with(|| terms.find(|ordering| ordering.is_ne()).unwrap_or(std::cmp::Ordering::Equal))
    });
    Ok(factors)
}

impl<D: Splitting> Search<'_, D> {
    fn factors(&mut self, f: &Over<D>) -> Factors<D> {
        if f.is_constant() {
            return Ok(Vec::new());
        }
        let (monomial, f) = strip_monomial(self.normal(f)?);
        let powers = monomial.0.iter().enumerate().filter(|(_, exponent)| **exponent > 0);
        let mut factors: Vec<_> =
            powers.map(|(variable, &exponent)| (self.ring.variable(variable), exponent)).collect();
        if !f.is_constant() {
            let degree = f.total_degree();
            let homogeneous = f.terms.iter().all(|(monomial, _)| monomial.degree() == degree);
            factors.extend(deep(|| if homogeneous { self.factors_of_form(f) } else { self.peel(f) })?);
        }
        Ok(factors)
    }

    /// A homogeneous polynomial factors as it does with one variable set to 1.
    fn factors_of_form(&mut self, mut f: Over<D>) -> Factors<D> {
        let variable = self.ring.occurring(&f).into_iter().max_by_key(|&v| f.degree_in(v)).ok_or(Stop::Size)?;
        f.terms.iter_mut().for_each(|(monomial, _)| monomial.0[variable] = 0);
        let mut factors = self.factors(&self.ring.collect(f.terms, self.budget)?)?;
        for (factor, _) in &mut factors {
            let (degree, mut terms) = (factor.total_degree(), std::mem::take(&mut factor.terms));
            terms.iter_mut().for_each(|(monomial, _)| monomial.0[variable] = (degree - monomial.degree()) as u32);
            *factor = self.normal(&self.ring.collect(terms, self.budget)?)?;
        }
        Ok(factors)
    }

    fn peel(&mut self, mut f: Over<D>) -> Factors<D> {
        let (ring, budget, characteristic) = (self.ring, self.budget, self.ring.domain.characteristic());
        let (sizes, degrees) = (ring.initial_sizes(&f), ring.degrees(&f).0);
        let varies = |&v: &usize| f.terms.iter().any(|term| !u64::from(term.0.0[v]).is_multiple_of(characteristic));
        let cost = |&variable: &usize| (degrees[variable] > 1, sizes[variable], degrees[variable]);
        let Some(main) = ring.occurring(&f).into_iter().filter(varies).min_by_key(cost) else {
            let prime = characteristic as u32;
            f.terms.iter_mut().flat_map(|(monomial, _)| monomial.0.iter_mut()).for_each(|exponent| *exponent /= prime);
            return Ok(self.factors(&f)?.into_iter().map(|(factor, count)| (factor, count * prime)).collect());
        };
        let (content, f) = self.split_content(&f, main)?;
        let mut factors = self.factors(&content)?;
        let mut repeated = self.gcd(&f, &self.derivative(&f, main)?)?;
        let squarefree = ring.quotient(&f, &repeated, budget)?;
        let linear = squarefree.degree_in(main) == 1;
        for factor in if linear { vec![squarefree] } else { D::split(self, &squarefree, main)? } {
            let mut multiplicity = 1;
            while let Some(quotient) = ring.divide_exactly(&repeated, &factor, budget)? {
                (repeated, multiplicity) = (quotient, multiplicity + 1);
            }
            factors.push((self.normal(&factor)?, multiplicity));
        }
        factors.extend(self.factors(&repeated)?);
        Ok(factors)
    }

    fn derivative(&self, f: &Over<D>, variable: usize) -> Result<Over<D>, Stop> {
        let (domain, mut terms) = (&self.ring.domain, Vec::new());
        for (mut monomial, value) in f.terms.iter().cloned() {
            let value = domain.mul(&value, &domain.integer(&monomial.0[variable].into()), self.budget)?;
            if !domain.is_zero(&value) {
                monomial.0[variable] -= 1;
                terms.push((monomial, value));
            }
        }
        Ok(Poly { terms })
    }
}
