//! Kalkbrener's `solve`: from equations to regular chains.
//!
//! The gcd of the equations in the greatest variable describes the solutions over the generic zeros of a chain in
//! the others. The remaining solutions lie where its initial vanishes, which is a smaller set and is solved next.

use super::{ChainOver, Chains, Step, for_each, initial};
use crate::algebra::ground::Ground;
use crate::algebra::poly::{Over, Poly};
use crate::run::{Stop, deep};

/// Which solutions are wanted.
#[derive(Clone, Copy)]
pub(crate) struct Goal<'a, E> {
    pub nonzero: &'a [Poly<E>],
    /// No component has more equations than this. By Krull's theorem, the number of generators is such a bound.
    pub codimension: usize,
    /// Components on which the variables from this one on are not free may be left out.
    pub first_parameter: usize,
    /// Whether to split polynomials into their factors too, which is faster and reads better.
    pub factors: bool,
}

type Found<B> = Result<Vec<ChainOver<B>>, Stop>;

impl<B: Ground> Chains<'_, B> {
    /// Chains whose closures together are the closure of the solutions, the largest first.
    pub fn decompose(&self, equations: &[Over<B>], goal: &Goal<'_, B::Element>) -> Found<B> {
        let found =
            for_each(&self.intersect(&[], equations, goal)?, &mut |chain| self.separate_all(chain, goal.nonzero))?;
        self.irredundant(found)?.iter().map(|chain| self.normalized(chain)).collect()
    }

    /// Chains such that the solutions are exactly their zeros at which no initial and none of `nonzero` vanishes.
    pub fn cover(&self, equations: &[Over<B>], goal: &Goal<'_, B::Element>) -> Found<B> {
        let (mut found, mut waiting) = (Vec::new(), vec![(equations.to_vec(), goal.codimension)]);
        while let Some((system, codimension)) = waiting.pop() {
            for chain in self.decompose(&system, &Goal { codimension, ..*goal })? {
                let mut exceptions = Vec::new();
                for own in for_each(&chain, &mut |member| self.parts(&initial(member), goal))? {
                    if !exceptions.contains(&own) && !self.is_finite(&chain, &own) {
                        exceptions.push(own);
                    }
                }
                let narrowed = |own: Over<B>| ([&system[..], &chain, &[own]].concat(), codimension + chain.len() + 1);
                waiting.extend(exceptions.into_iter().map(narrowed));
                found.push(chain);
            }
        }
        self.uncovered(found)
    }

    fn parts(&self, f: &Over<B>, goal: &Goal<'_, B::Element>) -> Result<Vec<Over<B>>, Stop> {
        match goal.factors && !f.is_constant() {
            true => Ok(B::factor(self.ring, f, self.seed, self.budget)?.factors.into_iter().map(|own| own.0).collect()),
            false => self.simple_parts(f),
        }
    }

    /// Chains whose closures lie in the zeros of `equations`, and hold all of those on the closure of `chain`.
    fn intersect(&self, chain: &[Over<B>], equations: &[Over<B>], goal: &Goal<'_, B::Element>) -> Found<B> {
        self.budget.spend(20 + equations.len() + chain.len())?;
        let equations: Vec<&Over<B>> = equations.iter().filter(|f| !f.is_zero()).collect();
        if equations.is_empty() {
            return Ok(vec![chain.to_vec()]);
        }
        let greatest = equations.iter().copied().chain(chain.last()).map(Poly::main_variable).min().flatten();
        let is_possible = equations.iter().all(|f| f.main_variable().is_some_and(|own| own < goal.first_parameter));
        let Some(variable) = greatest.filter(|_| is_possible) else { return Ok(Vec::new()) };
        let has_variable = |f: &&Over<B>| f.main_variable() == Some(variable);
        let top = chain.last().filter(has_variable);
        let (upper, lower): (Vec<_>, Vec<_>) =
            top.into_iter().chain(equations).cloned().partition(|f| has_variable(&f));
        let mut waiting = deep(|| self.intersect(&chain[..chain.len() - usize::from(top.is_some())], &lower, goal))?;
        let (mut found, mut seen) = (Vec::new(), Vec::new());
        while let Some(base) = waiting.pop() {
            self.budget.spend(seen.len())?;
            if seen.contains(&base) || self.is_excluded(&base, goal)? {
                continue;
            }
            for (part, gcd) in self.gcd(&base, &upper, variable)? {
                if upper.len() > 1 {
                    self.record(|| Step::Gcd { chain: part.clone(), variable, gcd: gcd.clone() });
                }
                let exceptions = if gcd.is_zero() { Vec::new() } else { self.parts(&gcd.initial(variable), goal)? };
                for polynomial in exceptions {
                    if part.len() < goal.codimension && !self.is_finite(&part, &polynomial) {
                        self.record(|| Step::Exception { chain: part.clone(), polynomial: polynomial.clone() });
                        waiting.extend(deep(|| self.intersect(&part, &[&lower[..], &[polynomial]].concat(), goal))?);
                    }
                }
                found.extend(self.with_member(part, &gcd, variable, goal)?);
            }
            seen.push(base);
        }
        found.retain(|chain| chain.len() <= goal.codimension);
        Ok(found)
    }

    fn with_member(
        &self,
        chain: ChainOver<B>,
        gcd: &Over<B>,
        variable: usize,
        goal: &Goal<'_, B::Element>,
    ) -> Found<B> {
        if gcd.degree_in(variable) == 0 {
            return Ok(Vec::from_iter(gcd.is_zero().then_some(chain)));
        }
        let member = self.primitive(&self.reduce(gcd, &chain)?)?;
        let members = if member.degree_in(variable) == 1 { vec![member] } else { self.parts(&member, goal)? };
        for_each(&members, &mut |member| self.square_free([&chain[..], std::slice::from_ref(member)].concat()))
    }

    /// Whether an inequation plainly fails on the whole chain.
    fn is_excluded(&self, chain: &[Over<B>], goal: &Goal<'_, B::Element>) -> Result<bool, Stop> {
        let top = chain.last().and_then(Poly::main_variable);
        for f in goal.nonzero.iter().filter(|f| top.is_some() && f.main_variable() >= top) {
            if self.reduce(f, chain)?.is_zero() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
