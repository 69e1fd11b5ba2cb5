//! Factors over the field of an irreducible chain, by norms (Trager, "Algebraic factoring and rational function
//! integration", 1976).
//!
//! The field is that of the rational functions in the free variables, with a root of each member of the chain adjoined
//! in turn. A polynomial is 0 in it exactly when its pseudo-remainder is 0. A factor is called irreducible only when the
//! degree of its norm proves it, so the seed never decides the result.

use super::charset::Wu;
use crate::algebra::ground::Ground;
use crate::algebra::poly::{Over, Poly};
use crate::algebra::random::Random;
use crate::algebra::resultant::pair::resultant;
use crate::algebra::resultant::subresultant::subresultants;
use crate::run::Stop;

/// In characteristic p an inseparable extension may have no primitive element, and then every shift fails.
const MOST_SHIFTS: u64 = 40;

impl<B: Ground> Wu<'_, B> {
    /// The distinct irreducible factors of `f` in its main variable, which is above those of the tower. Its initial is
    /// not 0 in the field. None only over GF(p), when no shift separates the factors.
    pub fn factors_over(&self, tower: &[Over<B>], f: &Over<B>) -> Result<Option<Vec<Over<B>>>, Stop> {
        let Some(variable) = f.main_variable() else { return Ok(Some(Vec::new())) };
        let field_degree = field_degree(tower);
        let mut random = Random::new(self.options.seed);
        let (mut pending, mut found) = (vec![(self.remainder(f, tower)?, 0)], Vec::new());
        while let Some((f, attempt)) = pending.pop() {
            if f.degree_in(variable) == 1 || self.has_irreducible_image(tower, &f, variable, &mut random)? {
                found.push(f);
                continue;
            }
            if attempt > MOST_SHIFTS && self.ring.domain.modulus().is_some() {
                return Ok(None);
            }
            let shift = self.shift(tower, attempt, &mut random)?;
            let moved = self.shifted(tower, &f, variable, &self.ring.neg(&shift))?;
            let mut norms = self.factors(&[self.norm(tower, &moved)?])?;
            norms.retain(|norm| norm.degree_in(variable) > 0);
            for norm in &norms {
                let degree = u64::from(norm.degree_in(variable));
                let is_full = |g: &Over<B>| degree == field_degree.saturating_mul(g.degree_in(variable).into());
                let mut factor = f.clone();
                if !is_full(&f) {
                    let common = self.gcd_over(tower, &moved, norm, variable)?;
                    factor = self.rationalized(tower, self.shifted(tower, &common, variable, &shift)?, variable)?;
                }
                if is_full(&factor) { found.push(factor) } else { pending.push((factor, attempt + 1)) }
            }
        }
        Ok(Some(found))
    }

    /// The product of the conjugates of `f`, times something that lacks its main variable.
    fn norm(&self, tower: &[Over<B>], f: &Over<B>) -> Result<Over<B>, Stop> {
        let mut norm = f.clone();
        for (level, member) in tower.iter().enumerate().rev() {
            if let Some(variable) = member.main_variable().filter(|&own| norm.degree_in(own) > 0) {
                let value = resultant(self.ring, member, &norm, variable, &self.options, self.budget)?.value;
                norm = self.remainder(&value, &tower[..level])?;
            }
        }
        Ok(norm)
    }

    /// A random element of the field. The first is 0, and the next few are linear.
    fn shift(&self, tower: &[Over<B>], attempt: u64, random: &mut Random) -> Result<Over<B>, Stop> {
        let (ring, budget, mut shift) = (self.ring, self.budget, Poly::zero());
        let is_linear = attempt < 4 || ring.domain.modulus().is_none();
        for member in tower.iter().filter(|_| attempt > 0) {
            let Some(main) = member.main_variable().filter(|&own| member.degree_in(own) > 1) else { continue };
            for _ in 0..if is_linear { 1 } else { attempt / 2 } {
                let mut term = ring.constant(ring.domain.integer(&(1 + random.below(3 * attempt)).into()));
                for variable in ring.occurring(member) {
                    let most = u64::from(member.degree_in(variable)) + 1;
                    let exponent = if is_linear { u32::from(variable == main) } else { random.below(most) as u32 };
                    term = ring.mul(&term, &ring.pow(&ring.variable(variable), exponent, budget)?, budget)?;
                }
                shift = ring.add(&shift, &term, budget)?;
            }
        }
        Ok(shift)
    }

    fn substituted(&self, f: &Over<B>, variable: usize, value: &Over<B>) -> Result<Over<B>, Stop> {
        let (ring, budget) = (self.ring, self.budget);
        budget.reserve(64 * f.degree_in(variable) as usize)?;
        let horner = |sum: Over<B>, own: &Over<B>| ring.add(&ring.mul(&sum, value, budget)?, own, budget);
        f.coefficients(variable).iter().rev().try_fold(Poly::zero(), horner)
    }

    fn shifted(&self, tower: &[Over<B>], f: &Over<B>, variable: usize, shift: &Over<B>) -> Result<Over<B>, Stop> {
        let value = self.ring.add(&self.ring.variable(variable), shift, self.budget)?;
        self.remainder(&self.substituted(f, variable, &value)?, tower)
    }

    /// Whether the norm is irreducible with numbers for the free variables. That proves `f` irreducible, cheaply.
    fn has_irreducible_image(
        &self,
        tower: &[Over<B>],
        f: &Over<B>,
        variable: usize,
        random: &mut Random,
    ) -> Result<bool, Stop> {
        let chain = [tower, std::slice::from_ref(f)].concat();
        let mains: Vec<usize> = chain.iter().filter_map(Poly::main_variable).collect();
        let mut image = chain.clone();
        for free in (0..self.ring.variables()).filter(|own| !mains.contains(own)) {
            let value = self.ring.constant(self.ring.domain.integer(&(2 + random.below(200)).into()));
            image = image.iter().map(|g| self.substituted(g, free, &value)).collect::<Result<_, _>>()?;
        }
        if image == chain {
            return Ok(false);
        }
        for (level, &main) in mains.iter().enumerate() {
            let initial = image[level].coefficient_in(main, chain[level].degree_in(main));
            if self.norm(&image[..level], &initial)?.is_zero() {
                return Ok(false);
            }
        }
        let (below, top) = (&image[..tower.len()], &image[tower.len()]);
        let moved = self.shifted(below, top, variable, &self.shift(below, 3, random)?)?;
        let norms = self.factors(&[self.norm(below, &moved)?])?;
        Ok(norms.iter().any(|norm| u64::from(norm.degree_in(variable)) == field_degree(&chain)))
    }

    /// The gcd of two polynomials that have a common root. The first is reduced.
    fn gcd_over(&self, tower: &[Over<B>], f: &Over<B>, g: &Over<B>, variable: usize) -> Result<Over<B>, Stop> {
        let rest = self.remainder(g, &[tower, std::slice::from_ref(f)].concat())?;
        if rest.is_zero() {
            return Ok(f.clone());
        }
        let rest = self.primitive(&rest, variable..variable + 1)?;
        for own in subresultants(self.ring, f, &rest, variable, self.budget)?.iter().rev() {
            if !self.remainder(&own.value.coefficient_in(variable, own.index), tower)?.is_zero() {
                return self.primitive(&self.remainder(&own.value, tower)?, variable..variable + 1);
            }
        }
        Ok(rest)
    }

    /// The reduced `f` times an element of the field, so that its initial has only free variables.
    fn rationalized(&self, tower: &[Over<B>], mut f: Over<B>, variable: usize) -> Result<Over<B>, Stop> {
        for member in tower.iter().rev() {
            while let Some(main) = member.main_variable().filter(|&own| f.initial(variable).degree_in(own) > 0) {
                // The quotient times the initial is minus the remainder, which has a lower degree.
                let quotient = self.ring.pseudo_divide(member, &f.initial(variable), main, self.budget)?.quotient;
                let product = self.remainder(&self.ring.mul(&f, &quotient, self.budget)?, tower)?;
                f = self.primitive(&product, variable..variable + 1)?;
            }
        }
        self.primitive(&f, variable..variable + 1)
    }
}

/// The degree of the field over that of the free variables.
pub(super) fn field_degree<E: Clone>(tower: &[Poly<E>]) -> u64 {
    tower.iter().filter_map(|f| Some(u64::from(f.degree_in(f.main_variable()?)))).fold(1, u64::saturating_mul)
}
