//! A run of F4 learned modulo one prime and replayed modulo others, after Traverso, "Gröbner trace algorithms".
//!
//! A replay touches no monomial and reduces no row to zero. If it succeeds, it is the image of the same row
//! operations over the rationals; whether those give a Gröbner basis depends on the luck of the first prime.

use super::echelon::Solver;
use super::engine::{Image, Record, Step, run};
use super::lanes::{Arithmetic, Narrow};
use super::{Options, Round, nonzero};
use crate::algebra::number::PrimeField;
use crate::algebra::poly::{Poly, Ring};
use crate::run::{Budget, Stop};

/// All its primes are below 2^31.
pub(crate) struct Trace {
    /// The last one reduces the tails of the basis.
    steps: Vec<Step>,
    /// Whether the basis modulo the second prime has the same leading monomials. If false, it still may.
    pub is_confirmed: bool,
}

/// The reduced basis modulo a prime below 2^31, found afresh.
pub(crate) fn image(
    ring: &Ring<PrimeField>,
    input: &[Poly<u64>],
    options: &Options,
    budget: &Budget,
) -> Result<Image<u32>, Stop> {
    run((Narrow::new(ring.domain), &ring.order), &nonzero(input), options, None, &mut |_| {}, budget)
}

impl Trace {
    /// `second` is another field and the coefficients there, as for a replay.
    pub fn learn(
        ring: &Ring<PrimeField>,
        input: &[Poly<u64>],
        second: Option<(PrimeField, &[Vec<u64>])>,
        options: &Options,
        observe: &mut dyn FnMut(Round),
        budget: &Budget,
    ) -> Result<(Self, Image<u32>), Stop> {
        let second = second.map(|(field, coefficients)| (Narrow::new(field), coefficients));
        let mut record = Record { steps: Vec::new(), second, is_confirmed: false };
        let image =
            run((Narrow::new(ring.domain), &ring.order), &nonzero(input), options, Some(&mut record), observe, budget)?;
        Ok((Self { steps: record.steps, is_confirmed: record.is_confirmed }, image))
    }

    /// The tails of the basis when the input has these coefficients, none zero, on the same monomials as before.
    /// It gives none if a matrix behaves differently.
    pub fn replay(
        &self,
        field: PrimeField,
        input: &[Vec<u64>],
        budget: &Budget,
    ) -> Result<Option<Vec<Vec<u32>>>, Stop> {
        let solver = Solver::new(Narrow::new(field), 1);
        let mut tails: Vec<_> =
            input.iter().map(|values| solver.arithmetic.monic_tail(values.iter().copied())).collect();
        let Some(((last, outline), rounds)) = self.steps.split_last() else { return Ok(None) };
        for (matrix, layout) in rounds {
            let Some(new) = layout.fill(solver.echelon(matrix, &tails, None, budget)?.rows, budget)? else {
                return Ok(None);
            };
            tails.extend(new);
        }
        let basis = outline.fill(solver.reduce_tails(last, &tails, budget)?, budget)?;
        Ok(basis.map(|tails| tails.into_iter().rev().collect()))
    }
}
