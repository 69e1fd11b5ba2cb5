//! Gcds modulo a regular chain, and the zero test that they give.

use super::{ChainOver, Chains, Step, below, for_each, initial};
use crate::algebra::ground::Ground;
use crate::algebra::modular::large_primes;
use crate::algebra::poly::{Monomial, Over, Poly};
use crate::algebra::random::Random;
use crate::algebra::resultant::subresultant::subresultants;
use crate::run::{Stop, deep};

/// A test modulo a prime pays for polynomials with more terms than this.
const SMALL: usize = 12;

/// Parts of a chain, each with a polynomial.
type Cases<B> = Result<Vec<(ChainOver<B>, Over<B>)>, Stop>;

impl<B: Ground> Chains<'_, B> {
    /// Parts of the chain, each with whether `f` vanishes at all its generic zeros. If not, it does at none.
    pub fn split(&self, chain: &[Over<B>], f: &Over<B>) -> Result<Vec<(ChainOver<B>, bool)>, Stop> {
        self.budget.spend(20 + chain.len())?;
        if f.is_constant() || self.is_plainly_regular(chain, f)? {
            return Ok(vec![(chain.to_vec(), f.is_zero())]);
        }
        let f = self.reduce(f, chain)?;
        let Some(variable) = f.main_variable() else { return Ok(vec![(chain.to_vec(), f.is_zero())]) };
        let (lower, mut upper) = chain.split_at(below(chain, variable));
        let parts =
            deep(|| match upper.split_first().filter(|(member, _)| member.main_variable() == Some(variable)) {
                Some((member, rest)) => {
                    upper = rest;
                    self.split_member(lower, member, &f, variable)
                }
                None => {
                    Ok(self.leading(lower, &f, variable)?.into_iter().map(|(part, f)| (part, f.is_zero())).collect())
                }
            })?;
        if let [(_, vanishes)] = parts[..] {
            return Ok(vec![(chain.to_vec(), vanishes)]);
        }
        let completed =
            |(part, vanishes)| Ok((upper.iter().try_fold(part, |part, member| self.extended(part, member))?, vanishes));
        parts.into_iter().map(completed).collect()
    }

    fn split_member(
        &self,
        lower: &[Over<B>],
        member: &Over<B>,
        f: &Over<B>,
        variable: usize,
    ) -> Result<Vec<(ChainOver<B>, bool)>, Stop> {
        let mut parts = Vec::new();
        for (part, gcd) in self.gcd_of_two(lower, member, f, variable)? {
            let degree = gcd.degree_in(variable);
            if degree == 0 || degree == member.degree_in(variable) {
                parts.push((self.extended(part, member)?, degree > 0));
                continue;
            }
            let common = self.extended(part.clone(), &gcd)?;
            let quotient = self.ring.pseudo_divide(member, &common[part.len()], variable, self.budget)?.quotient;
            // A repeated root of the member may be left in the quotient.
            let rest = self.quiet().separate(&self.extended(part, &quotient)?, f)?;
            if let [rest] = &rest[..] {
                let last = |chain: &ChainOver<B>| chain[chain.len() - 1].clone();
                self.record(|| Step::Split {
                    by: f.clone(),
                    member: member.clone(),
                    parts: [last(&common), last(rest)],
                });
            }
            parts.push((common, true));
            parts.extend(rest.into_iter().map(|part| (part, false)));
        }
        Ok(parts)
    }

    /// On each part of the chain, `f` without the leading coefficients in `variable` that vanish there.
    fn leading(&self, chain: &[Over<B>], f: &Over<B>, variable: usize) -> Cases<B> {
        let (mut cases, mut waiting) = (Vec::new(), vec![(chain.to_vec(), f.clone())]);
        while let Some((chain, f)) = waiting.pop() {
            let f = self.reduce(&f, &chain)?;
            let degree = f.degree_in(variable);
            for (part, vanishes) in self.split(&chain, &f.initial(variable))? {
                let mut f = f.clone();
                f.terms.retain(|(monomial, _)| !vanishes || monomial.0[variable] < degree);
                if vanishes && !f.is_zero() { &mut waiting } else { &mut cases }.push((part, f));
            }
        }
        Ok(cases)
    }

    /// Kalkbrener's `ggcd`. The chain is in lesser variables. Each gcd is 0 or has an initial that does not vanish,
    /// and it vanishes wherever the polynomials do on the closure of its part.
    pub fn gcd(&self, chain: &[Over<B>], polynomials: &[Over<B>], variable: usize) -> Cases<B> {
        let mut sorted: Vec<&Over<B>> = polynomials.iter().collect();
        sorted.sort_by_cached_key(|f| (f.degree_in(variable), f.terms.len()));
        sorted.into_iter().try_fold(vec![(chain.to_vec(), Poly::zero())], |cases, f| {
            for_each(&cases, &mut |(part, gcd)| match gcd.degree_in(variable) {
                0 if gcd.is_zero() => self.leading(part, f, variable),
                0 => Ok(vec![(part.clone(), gcd.clone())]),
                _ => self.gcd_of_two(part, gcd, f, variable),
            })
        })
    }

    /// The gcd is the first subresultant, from the resultant up, whose leading coefficient does not vanish.
    /// The initial of `f` does not vanish.
    pub(super) fn gcd_of_two(&self, chain: &[Over<B>], f: &Over<B>, g: &Over<B>, variable: usize) -> Cases<B> {
        let g = self.ring.pseudo_divide(g, f, variable, self.budget)?.remainder;
        for_each(&self.leading(chain, &g, variable)?, &mut |(part, g)| {
            if g.degree_in(variable) == 0 {
                return Ok(vec![(part.clone(), if g.is_zero() { f } else { g }.clone())]);
            }
            let (mut cases, mut open) = (Vec::new(), vec![part.clone()]);
            let sequence = subresultants(self.ring, f, g, variable, self.budget)?;
            for own in sequence.iter().rev().filter(|own| own.value.degree_in(variable) == own.index) {
                let principal = own.value.initial(variable);
                for (part, vanishes) in for_each(&std::mem::take(&mut open), &mut |part| self.split(part, &principal))?
                {
                    match vanishes {
                        true => open.push(part),
                        false => cases.push((part.clone(), self.reduce(&own.value, &part)?)),
                    }
                }
            }
            cases.extend(open.into_iter().map(|part| (part, g.clone())));
            Ok(cases)
        })
    }

    /// True only if `f` vanishes at no generic zero. That is certain if it vanishes at no zero of an image of the
    /// chain, modulo a prime and with values for the free variables, that is still regular.
    fn is_plainly_regular(&self, chain: &[Over<B>], f: &Over<B>) -> Result<bool, Stop> {
        let chain = &chain[..chain.partition_point(|member| member.main_variable() >= f.main_variable())];
        if chain.is_empty() {
            return Ok(true);
        }
        let size = chain.iter().chain([f]).map(|own| own.terms.len()).sum::<usize>();
        if size <= SMALL || (self.ring.domain.modulus().is_some() && self.is_finite(chain, f)) {
            return Ok(false);
        }
        let Some(field) = self.ring.domain.modulus().or_else(|| large_primes(0).next()) else { return Ok(false) };
        let (ring, mut random) = (self.ring.over(field), Random::new(self.seed));
        let mut point: Vec<Option<u64>> = (0..ring.variables()).map(|_| Some(random.below(field.prime()))).collect();
        chain.iter().filter_map(Poly::main_variable).for_each(|variable| point[variable] = None);
        let image = |f: &Over<B>| {
            let term = |(monomial, value): &(Monomial, B::Element)| {
                let (mut monomial, mut value) = (monomial.clone(), B::residue(value, field.into()));
                for (exponent, base) in
                    monomial.0.iter_mut().zip(&point).filter_map(|(own, base)| Some((own, (*base)?)))
                {
                    value = field.product(value, field.power(base, std::mem::take(exponent).into()));
                }
                (monomial, value)
            };
            self.budget.spend(20 * f.terms.len())?;
            ring.collect(f.terms.iter().map(term).collect(), self.budget)
        };
        let (small, mut images) = (Chains::new(&ring, self.seed, 0, self.budget), Vec::new());
        for member in chain {
            if !small.common(&images, &image(&initial(member))?)?.is_empty() {
                return Ok(false);
            }
            images.push(small.reduce(&image(member)?, &images)?);
        }
        Ok(small.common(&images, &image(f)?)?.is_empty())
    }
}
