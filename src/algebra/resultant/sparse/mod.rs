//! Sparse elimination, in which the Newton polytopes of the polynomials take the place of their degrees.

mod canny_emiris;
mod polytope;
mod tableau;
#[cfg(test)]
mod tests;
mod volume;

pub(crate) use canny_emiris::layout;
pub(crate) use polytope::{support, vertices};
pub(crate) use volume::{MixedVolume, mixed_volume};

use super::dialytic::{Layout, Point, monomial_at};
use super::rank_profile;
use crate::algebra::ground::Ground;
use crate::algebra::poly::{Over, Ring};
use crate::algebra::random::Random;
use crate::run::{Budget, Stop};

const PERTURBATIONS: u64 = 32;

/// For each point of all the sets in turn, the number of its set and its number there.
fn owners(sets: &[Vec<Point>]) -> Vec<(usize, usize)> {
    sets.iter().enumerate().flat_map(|(set, points)| (0..points.len()).map(move |index| (set, index))).collect()
}

/// Adds random multiples of `lambda` to the coefficients at the vertices until the matrix is regular (Rojas, "Solving
/// degenerate sparse polynomial systems faster"). Later tries use powers of it, as a small field has too few numbers.
pub(crate) fn perturbed<B: Ground>(
    ring: &Ring<B>,
    system: &[Over<B>],
    (layout, polytopes): (&Layout, &[Vec<Point>]),
    variables: &[usize],
    lambda: usize,
    seed: u64,
    budget: &Budget,
) -> Result<Option<Vec<Over<B>>>, Stop> {
    let mut random = Random::new(seed);
    for attempt in 0..PERTURBATIONS {
        let mut moved = Vec::new();
        for (f, polytope) in system.iter().zip(polytopes) {
            let mut terms = f.terms.clone();
            for vertex in polytope {
                let mut monomial = monomial_at(ring, variables, vertex);
                monomial.0[lambda] = 1 + random.below(1 + attempt / 4) as u32;
                terms.push((monomial, ring.domain.integer(&(1 + random.below(9 + attempt)).into())));
            }
            moved.push(ring.collect(terms, budget)?);
        }
        if rank_profile(ring, &layout.matrix(ring, &moved, variables, budget)?, seed, budget)?.0.len()
            == layout.rows.len()
        {
            return Ok(Some(moved));
        }
    }
    Ok(None)
}
