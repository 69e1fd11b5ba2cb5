//! The irreducible factors of an equation in one unknown, over the field of a component.

use super::field::{Field, Value};
use super::problem::Polynomial;
use crate::algebra::groebner::Options;
use crate::algebra::poly::Poly;
use crate::algebra::triangular::charset::Wu;
use crate::run::Stop;

/// The least work that may go into freeing a denominator of roots, and the work for each of its terms squared.
const RATIONALIZING_WORK: (u64, u64) = (2_000_000, 400);

/// A root of an irreducible factor, as `(offset + step * r) / denominator` for a root `r` of `member`.
pub(super) struct Extension {
    pub offset: Polynomial,
    pub step: Polynomial,
    pub denominator: Polynomial,
    pub member: Polynomial,
}

impl Field<'_> {
    /// The shorter of `f` and its rationalised form. The second often cancels what the first cannot show.
    pub(super) fn shortest(&self, f: &Polynomial) -> Result<Polynomial, Stop> {
        let f = self.primitive(f)?;
        let work = RATIONALIZING_WORK.0 + RATIONALIZING_WORK.1 * (f.terms.len() as u64).pow(2);
        let other = self.budget.within(work, || self.rationalized(&f))?;
        Ok(other.filter(|other| other.terms.len() <= 2 * f.terms.len()).unwrap_or(f))
    }

    /// The factors of `f`, each as often as it divides. `likely` may be a root.
    pub(super) fn factors(
        &self,
        f: &Polynomial,
        variable: usize,
        likely: Option<Value>,
    ) -> Result<Vec<Polynomial>, Stop> {
        if f.degree_in(variable) == 1 {
            return Ok(vec![self.shortest(f)?]);
        }
        if let Some(Value { numerator, denominator }) = likely {
            let factor = self.sub(&self.product(&[&denominator, &self.ring().variable(variable)])?, &numerator)?;
            if self.remainder(f, &factor, variable)?.is_zero() {
                let rest = self.factors(&self.cofactor(f, &factor, variable)?, variable, None)?;
                return Ok([vec![factor], rest].concat());
            }
        }
        if let ([c, b, a], true) = (&f.coefficients(variable)[..], self.is_quadratic()) {
            let Some(root) = self.square_root(&self.discriminant([a, b, c])?)? else { return Ok(vec![f.clone()]) };
            let slope = self.product(&[&self.number(2), a, &self.ring().variable(variable)])?;
            let middle = self.product(&[&self.add(&slope, b)?, &root.denominator])?;
            let factors = [self.add(&middle, &root.numerator)?, self.sub(&middle, &root.numerator)?];
            return factors.iter().map(|factor| self.shortest(factor)).collect();
        }
        let wu = Wu::new(self.ring(), Options { threads: 1, seed: 0, certify: true }, self.budget);
        let (mut found, mut rest) = (Vec::new(), f.clone());
        for (part, _) in self.factor(f)?.factors.iter().filter(|(part, _)| part.degree_in(variable) > 0) {
            let is_irreducible = self.chain.is_empty() || part.degree_in(variable) == 1;
            let factors = if is_irreducible { Some(vec![part.clone()]) } else { wu.factors_over(self.chain, part)? };
            for factor in factors.ok_or(Stop::Size)? {
                let factor = self.shortest(&self.reduce(factor)?)?;
                while rest.degree_in(variable) > 0 && self.remainder(&rest, &factor, variable)?.is_zero() {
                    rest = self.cofactor(&rest, &factor, variable)?;
                    found.push(factor.clone());
                }
            }
        }
        Ok(found)
    }

    /// `f` over its factor, up to a unit.
    fn cofactor(&self, f: &Polynomial, factor: &Polynomial, variable: usize) -> Result<Polynomial, Stop> {
        if let Some(exact) = self.ring().divide_exactly(f, factor, self.budget)? {
            return Ok(exact);
        }
        self.primitive(&self.reduce(self.ring().pseudo_divide(f, factor, variable, self.budget)?.quotient)?)
    }

    fn discriminant(&self, [a, b, c]: [&Polynomial; 3]) -> Result<Polynomial, Stop> {
        self.sub(&self.product(&[b, b])?, &self.product(&[&self.number(4), a, c])?)
    }

    /// For an irreducible `f` that is not linear.
    pub(super) fn extension(&self, f: &Polynomial, variable: usize) -> Result<Extension, Stop> {
        if self.problem.unknowns + self.chain.len() == self.problem.first_parameter {
            return Err(Stop::Size);
        }
        let (ring, root) = (self.ring(), self.root(self.chain.len()));
        let mut coefficients = f.coefficients(variable);
        if let [c, b, a] = &coefficients[..] {
            let discriminant = self.discriminant([a, b, c])?;
            let (step, _) = self.square_part(&self.content(&discriminant)?)?;
            let radicand = ring.quotient(&discriminant, &self.product(&[&step, &step])?, self.budget)?;
            let member = self.sub(&ring.pow(&ring.variable(root), 2, self.budget)?, &radicand)?;
            let parts = [ring.neg(b), step, self.product(&[&self.number(2), a])?];
            let common = self.gcd(&parts.each_ref())?;
            let [offset, step, denominator] = parts.map(|part| ring.quotient(&part, &common, self.budget));
            return Ok(Extension { offset: offset?, step: step?, denominator: denominator?, member });
        }
        let (denominator, mut scale) = (f.initial(variable), self.number(1));
        coefficients.pop();
        for coefficient in coefficients.iter_mut().rev() {
            *coefficient = self.product(&[coefficient, &scale])?;
            scale = self.product(&[&scale, &denominator])?;
        }
        coefficients.push(self.number(1));
        let member = ring.joined(&coefficients, root, self.budget)?;
        Ok(Extension { offset: Poly::zero(), step: self.number(1), denominator, member })
    }
}
