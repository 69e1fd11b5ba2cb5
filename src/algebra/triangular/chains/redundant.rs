//! Removes from a list of chains what the others already describe.

use super::{ChainOver, Chains, Step, for_each, initial};
use crate::algebra::groebner::{self, Observer, Options};
use crate::algebra::ground::Ground;
use crate::algebra::poly::{Monomial, MonomialOrder, Over, Poly, Ring, Style};
use crate::run::Stop;

/// The parts of a chain, in two kinds.
type Parted<B> = (Vec<ChainOver<B>>, Vec<ChainOver<B>>);

/// The most that is spent on the equations of one closure. Without them, a chain may be kept needlessly.
const CLOSURE_WORK: u64 = 5_000_000;

type Found<B> = Result<Vec<ChainOver<B>>, Stop>;

impl<B: Ground> Chains<'_, B> {
    /// Chains with the same closure together, the largest first.
    pub fn irredundant(&self, chains: Vec<ChainOver<B>>) -> Found<B> {
        let (quiet, mut kept) = (self.quiet(), Vec::<ChainOver<B>>::new());
        let mut closures: Vec<Option<Option<Vec<Over<B>>>>> = Vec::new();
        for chain in in_order(chains) {
            let mut parts = vec![chain.clone()];
            for (other, closure) in kept.iter().zip(&mut closures) {
                parts = for_each(&parts, &mut |part| {
                    let (mut outside, doubtful) = quiet.outside(part, other)?;
                    for part in doubtful {
                        if part.len() > other.len() && closure.is_none() {
                            *closure = Some(self.budget.within(CLOSURE_WORK, || self.closure(other))?);
                        }
                        match closure {
                            Some(Some(equations)) => outside.extend(quiet.sifted(&part, equations)?.0),
                            _ => outside.push(part),
                        }
                    }
                    Ok(outside)
                })?;
            }
            if parts.is_empty() && !kept.contains(&chain) {
                self.record(|| Step::Redundant(chain));
            }
            kept.extend(parts);
            closures.resize(kept.len(), None);
        }
        Ok(kept)
    }

    /// Chains with the same zeros together, leaving out those at which an initial vanishes.
    pub(super) fn uncovered(&self, chains: Vec<ChainOver<B>>) -> Found<B> {
        let (quiet, mut kept) = (self.quiet(), Vec::<ChainOver<B>>::new());
        for chain in in_order(chains) {
            let mut parts = vec![chain.clone()];
            for other in &kept {
                // What holds at the generic zeros then holds at all that count.
                let is_decisive = |member: &Over<B>| {
                    let own = initial(member);
                    own.is_constant() || self.is_finite(&chain, &own) || chain.iter().any(|mine| initial(mine) == own)
                };
                if other.iter().all(is_decisive) {
                    let rest = for_each(&parts, &mut |part| quiet.outside(part, other).map(|(a, b)| [a, b].concat()))?;
                    // A part may have new initials, which would hide zeros.
                    if rest.is_empty() || self.is_finite(&chain, &Poly::zero()) {
                        parts = rest;
                    }
                }
            }
            kept.extend(parts);
        }
        Ok(kept)
    }

    /// The parts of `chain` on which some equation does not vanish, and those on which all do.
    fn sifted(&self, chain: &[Over<B>], equations: &[Over<B>]) -> Result<Parted<B>, Stop> {
        let (mut outside, mut inside) = (Vec::new(), vec![chain.to_vec()]);
        for f in equations {
            for (part, vanishes) in for_each(&std::mem::take(&mut inside), &mut |part| self.split(part, f))? {
                if vanishes { &mut inside } else { &mut outside }.push(part);
            }
        }
        Ok(if inside.is_empty() { (vec![chain.to_vec()], inside) } else { (outside, inside) })
    }

    /// The parts of `chain` that are no zeros of `other`, and those that are but make one of its initials vanish.
    fn outside(&self, chain: &[Over<B>], other: &[Over<B>]) -> Result<Parted<B>, Stop> {
        let ((outside, mut inside), mut doubtful) = (self.sifted(chain, other)?, Vec::new());
        for member in other {
            for (part, vanishes) in
                for_each(&std::mem::take(&mut inside), &mut |part| self.split(part, &initial(member)))?
            {
                if vanishes { &mut doubtful } else { &mut inside }.push(part);
            }
        }
        Ok((outside, doubtful))
    }

    /// Equations for the closure of a chain: its ideal, saturated by its initials.
    pub fn closure(&self, chain: &[Over<B>]) -> Result<Vec<Over<B>>, Stop> {
        let (count, budget) = (self.ring.variables(), self.budget);
        let wide = Ring { domain: self.ring.domain, order: MonomialOrder::single(Style::Grevlex, count + 1) };
        let moved = |ring: &Ring<B>, f: &Over<B>| {
            let resized = |own: &Monomial| Monomial(own.0.iter().copied().chain([0]).take(ring.variables()).collect());
            ring.collect(f.terms.iter().map(|(own, value)| (resized(own), value.clone())).collect(), budget)
        };
        let (mut product, mut taken) = (wide.variable(count), Vec::new());
        for part in for_each(chain, &mut |member| self.simple_parts(&initial(member)))? {
            if !taken.contains(&part) {
                product = wide.mul(&product, &moved(&wide, &part)?, budget)?;
                taken.push(part);
            }
        }
        if taken.is_empty() || chain.len() == 1 {
            return Ok(chain.to_vec());
        }
        let system = chain.iter().map(|f| moved(&wide, f)).chain([wide.sub(&product, &wide.one(), budget)]);
        let system = system.map(|f| Ok(wide.with_fractions(&f?))).collect::<Result<Vec<_>, Stop>>()?;
        let options = Options { threads: 1, seed: self.seed, certify: true };
        let basis =
            groebner::eliminate(&wide.fractional(), &system, &[count], &options, &mut Observer::none(), budget)?;
        basis.polynomials.iter().map(|f| moved(self.ring, &B::cleared(f, budget)?.1)).collect()
    }
}

/// The largest first; among equals, those whose least variables are free.
fn in_order<E: Clone>(mut chains: Vec<Vec<Poly<E>>>) -> Vec<Vec<Poly<E>>> {
    chains.sort_by_cached_key(|chain| {
        (
            chain.len(),
            chain.iter().map(|own| (own.main_variable(), own.total_degree(), own.terms.len())).collect::<Vec<_>>(),
        )
    });
    chains
}
