//! Decompositions in which every component has a zero, and none lies in another.
//!
//! Irreducible chains decide both: a polynomial vanishes on one exactly when its pseudo-remainder is 0 (Ritt).

use super::charset::{Observer, Step, Wu};
use super::wu::{Decomposed, Goal, Zeros};
use crate::algebra::groebner::{self, Membership, radical_member};
use crate::algebra::ground::Ground;
use crate::algebra::poly::Over;
use crate::run::Stop;

impl<B: Ground> Wu<'_, B> {
    /// Wu's components, those with the fewest equations first.
    pub fn decompose(
        &self,
        equations: &[Over<B>],
        nonzero: &[Over<B>],
        is_irreducible: bool,
        observer: &mut Observer<B::Element>,
    ) -> Result<Decomposed<B>, Stop> {
        let goal = if is_irreducible { Goal::Irreducible } else { Goal::Chains };
        let mut kept = match self.series(equations, nonzero, goal, observer)? {
            Ok(found) => found,
            unfactored => return Ok(unfactored),
        };
        kept.sort_by_key(|own| own.chain.len());
        for place in (0..kept.len()).rev() {
            let own = kept.remove(place);
            let parts = match is_irreducible {
                true => Some(vec![own.clone()]),
                false => self.series(&own.chain, &own.nonzero, Goal::Irreducible, &mut |_| Ok(()))?.ok(),
            };
            if parts.as_ref().map_or_else(|| self.is_empty(&own.chain, &own.nonzero), |parts| Ok(parts.is_empty()))? {
                observer(Step::Redundant { chain: &own.chain, within: None })?;
                continue;
            }
            match self.container(&parts.unwrap_or_else(|| vec![own.clone()]), &kept)? {
                Some(other) => observer(Step::Redundant { chain: &own.chain, within: Some(&other.chain) })?,
                None => kept.insert(place, own),
            }
        }
        Ok(Ok(kept))
    }

    /// One of the others that holds all the parts.
    fn container<'z>(
        &self,
        parts: &[Zeros<B::Element>],
        others: &'z [Zeros<B::Element>],
    ) -> Result<Option<&'z Zeros<B::Element>>, Stop> {
        'others: for other in others {
            for part in parts {
                if other.chain.len() > part.chain.len() || !self.all_reduce(&other.chain, &part.chain)? {
                    continue 'others;
                }
                for f in other.nonzero.iter().filter(|f| !part.nonzero.contains(f)) {
                    if !self.is_empty(&[&part.chain[..], std::slice::from_ref(f)].concat(), &part.nonzero)? {
                        continue 'others;
                    }
                }
            }
            return Ok(Some(other));
        }
        Ok(None)
    }

    /// Whether the system has no zero. A Gröbner basis decides where factoring over GF(p) fails.
    fn is_empty(&self, equations: &[Over<B>], nonzero: &[Over<B>]) -> Result<bool, Stop> {
        if let Ok(found) = self.series(equations, nonzero, Goal::Witness, &mut |_| Ok(()))? {
            return Ok(found.is_empty());
        }
        let (ring, budget) = (self.ring, self.budget);
        let product = ring.product(nonzero, budget)?;
        let found = radical_member(ring, &product, equations, &self.options, &mut groebner::Observer::none(), budget)?;
        Ok(matches!(found, Membership::Member { .. }))
    }
}
