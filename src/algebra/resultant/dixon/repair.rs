//! The common roots that the precondition does not cover, dealt with by a Gröbner basis.

use super::{Cayley, RankSubmatrix};
use crate::algebra::groebner::{Membership, Observer, Options, eliminate, radical_member};
use crate::algebra::ground::Ground;
use crate::algebra::poly::{Monomial, Over, Poly};
use crate::run::{Budget, Stop};

/// The work allowed for the roots with zero coordinates. Without it the determinant still has a meaning.
const SIDE_WORK: u64 = 10_000_000;
/// The work allowed when no root is covered.
const WHOLE_WORK: u64 = 300_000_000;

/// When there is a common root at which the monomial of every witness vanishes.
pub(crate) enum Uncovered<E> {
    /// For general values of the parameters.
    Always,
    /// Only where all of these vanish, of which there is at least one.
    Where(Vec<Poly<E>>),
    /// It took too much work to find out.
    Undecided,
}

impl<B: Ground> Cayley<'_, B> {
    /// Says too whether the answer rests on chance.
    pub fn uncovered(
        &self,
        submatrix: &RankSubmatrix,
        options: &Options,
        budget: &Budget,
    ) -> Result<(Uncovered<B::Element>, bool), Stop> {
        let (ring, one) = (self.ring, self.ring.domain.one());
        let monomials =
            submatrix.witnesses.iter().map(|witness| Poly { terms: vec![(radical(&witness.monomial), one.clone())] });
        let system: Vec<_> = self.system.iter().cloned().chain(monomials).map(|f| ring.with_fractions(&f)).collect();
        // One thread, so that the allowance ends at the same step on every machine.
        let options = Options { threads: 1, ..*options };
        let work = if submatrix.witnesses.is_empty() { WHOLE_WORK } else { SIDE_WORK };
        let task = || eliminate(&ring.fractional(), &system, self.variables, &options, &mut Observer::none(), budget);
        let Some(basis) = budget.within(work, task)? else { return Ok((Uncovered::Undecided, false)) };
        let cleared = basis.polynomials.iter().map(|f| Ok(B::cleared(f, budget)?.1));
        let cleared = cleared.collect::<Result<Vec<_>, Stop>>()?;
        Ok((if cleared.is_empty() { Uncovered::Always } else { Uncovered::Where(cleared) }, basis.is_probabilistic))
    }

    /// What to multiply `minor` by, so that it vanishes wherever all the `conditions` do.
    pub fn missing_factor(
        &self,
        minor: &Over<B>,
        conditions: &[Over<B>],
        options: &Options,
        budget: &Budget,
    ) -> Result<Over<B>, Stop> {
        let ring = self.ring;
        let Some(least) = conditions.iter().min_by_key(|f| (f.total_degree(), f.terms.len())) else {
            return Ok(Poly::zero());
        };
        let mut missing = ring.one();
        for (factor, _) in B::factor(ring, least, options.seed, budget)?.factors {
            if ring.divide_exactly(minor, &factor, budget)?.is_none() {
                missing = ring.mul(&missing, &factor, budget)?;
            }
        }
        if conditions.len() > 1 && !missing.is_constant() {
            let (field, options) = (ring.fractional(), Options { threads: 1, ..*options });
            let ideal: Vec<_> = conditions.iter().map(|f| ring.with_fractions(f)).collect();
            let test =
                || radical_member(&field, &ring.with_fractions(minor), &ideal, &options, &mut Observer::none(), budget);
            if let Some(Membership::Member { .. }) = budget.within(SIDE_WORK, test)? {
                return Ok(ring.one());
            }
        }
        Ok(missing)
    }
}

/// The product of its variables, which vanishes just where it does.
pub(crate) fn radical(monomial: &Monomial) -> Monomial {
    Monomial(monomial.0.iter().map(|&exponent| exponent.min(1)).collect())
}
