//! Ways to write a member of a chain that keep the chain's generic zeros.

use super::{ChainOver, Chains, below, for_each, initial};
use crate::algebra::ground::Ground;
use crate::algebra::poly::{Over, Poly};
use crate::run::Stop;

/// The most that is spent on making one initial simpler.
const INVERSION_WORK: u64 = 2_000_000;

impl<B: Ground> Chains<'_, B> {
    fn gcd_in_ring(&self, f: &Over<B>, g: &Over<B>) -> Result<Over<B>, Stop> {
        B::gcd(self.ring, f, g, self.seed, self.budget)
    }

    /// The gcd of the coefficients of these polynomials in one variable.
    fn content(&self, polynomials: &[&Over<B>], variable: usize) -> Result<Over<B>, Stop> {
        polynomials.iter().try_for_each(|f| self.budget.reserve(32 * f.degree_in(variable) as usize))?;
        let mut parts: Vec<_> =
            polynomials.iter().flat_map(|f| f.coefficients(variable)).filter(|own| !own.is_zero()).collect();
        parts.sort_by_cached_key(|own| own.terms.len());
        let one = self.ring.one();
        parts.iter().try_fold(Poly::zero(), |all, own| if all == one { Ok(all) } else { self.gcd_in_ring(&all, own) })
    }

    /// `f` without the factors that lack its main variable.
    pub fn primitive(&self, f: &Over<B>) -> Result<Over<B>, Stop> {
        let Some(variable) = f.main_variable() else { return self.ring.normal(f, self.budget) };
        self.ring.normal(&self.ring.quotient(f, &self.content(&[f], variable)?, self.budget)?, self.budget)
    }

    /// The chain with one more member, whose initial does not vanish.
    pub(super) fn extended(&self, mut chain: ChainOver<B>, member: &Over<B>) -> Result<ChainOver<B>, Stop> {
        chain.push(self.primitive(&self.reduce(member, &chain)?)?);
        Ok(chain)
    }

    /// Whether no multiplicity in a polynomial of this degree can be a multiple of the characteristic.
    fn is_tame(&self, degree: u32) -> bool {
        self.ring.domain.modulus().is_none_or(|field| field.prime() > degree.into())
    }

    /// Polynomials whose zeros together are those of `f`, found by contents and gcds with derivatives.
    pub(super) fn simple_parts(&self, f: &Over<B>) -> Result<Vec<Over<B>>, Stop> {
        let (mut parts, mut rest) = (Vec::new(), f.clone());
        while let Some(variable) = rest.main_variable() {
            let mut part = self.primitive(&rest)?;
            rest = self.ring.quotient(&rest, &part, self.budget)?;
            if self.is_tame(part.degree_in(variable)) {
                let repeated = self.gcd_in_ring(&part, &self.ring.derivative(&part, variable, self.budget)?)?;
                part = self.ring.quotient(&part, &repeated, self.budget)?;
            }
            parts.push(self.ring.normal(&part, self.budget)?);
        }
        Ok(parts)
    }

    /// Chains for the generic zeros of this one, whose last member has no repeated root where that can be told.
    pub(super) fn square_free(&self, mut chain: ChainOver<B>) -> Result<Vec<ChainOver<B>>, Stop> {
        let Some((member, variable)) = chain.last().and_then(|own| Some((own.clone(), own.main_variable()?))) else {
            return Ok(vec![chain]);
        };
        if member.degree_in(variable) == 1 || !self.is_tame(member.degree_in(variable)) {
            return Ok(vec![chain]);
        }
        let slope = self.ring.derivative(&member, variable, self.budget)?;
        if self.quiet().common(&chain, &slope)?.is_empty() {
            return Ok(vec![chain]);
        }
        chain.pop();
        for_each(&self.gcd_of_two(&chain, &member, &slope, variable)?, &mut |(part, gcd)| {
            let simple = self.ring.pseudo_divide(&member, gcd, variable, self.budget)?.quotient;
            Ok(vec![self.extended(part.clone(), &simple)?])
        })
    }

    /// The same chain with only free variables in its initials, wherever that is no longer to read.
    pub fn normalized(&self, chain: &[Over<B>]) -> Result<ChainOver<B>, Stop> {
        let length = |f: &Over<B>| f.terms.iter().map(|(_, value)| 16 + B::lift(value).bits()).sum::<u64>();
        let mut done = Vec::new();
        for member in chain {
            done = self.extended(done, member)?;
            let (lower, [member]) = done.split_at(done.len() - 1) else { continue };
            let plain = self.budget.within(INVERSION_WORK, || self.with_free_initial(lower, member.clone()))?;
            if let Some(plain) = plain.filter(|plain| length(plain) <= 2 * length(member) + 100) {
                done.pop();
                done.push(plain);
            }
        }
        Ok(done)
    }

    fn with_free_initial(&self, lower: &[Over<B>], mut member: Over<B>) -> Result<Over<B>, Stop> {
        for (modulus, variable) in lower.iter().rev().filter_map(|own| Some((own, own.main_variable()?))) {
            if initial(&member).degree_in(variable) > 0 {
                let scaled =
                    self.ring.mul(&member, &self.inverse(&initial(&member), modulus, variable)?, self.budget)?;
                member = self.primitive(&self.reduce(&scaled, &lower[..=below(lower, variable)])?)?;
            }
        }
        Ok(member)
    }

    /// The least multiplier that frees `f` of `variable` modulo `modulus`, to which it is prime.
    fn inverse(&self, f: &Over<B>, modulus: &Over<B>, variable: usize) -> Result<Over<B>, Stop> {
        let (ring, budget) = (self.ring, self.budget);
        let (mut upper, mut lower) = ((modulus.clone(), Poly::zero()), (f.clone(), ring.one()));
        while lower.0.degree_in(variable) > 0 {
            let step = ring.pseudo_divide(&upper.0, &lower.0, variable, budget)?;
            let (kept, taken) =
                (ring.mul(&step.multiplier, &upper.1, budget)?, ring.mul(&step.quotient, &lower.1, budget)?);
            let factor = ring.sub(&kept, &taken, budget)?;
            let content = self.content(&[&step.remainder, &factor], variable)?;
            let next = (ring.quotient(&step.remainder, &content, budget)?, ring.quotient(&factor, &content, budget)?);
            upper = std::mem::replace(&mut lower, next);
        }
        Ok(lower.1)
    }
}
