//! A second run of F4, modulo another prime, that shares the matrices of the first.
//!
//! Unlike a replay it reduces the rows that came to zero too. So if every matrix yields rows of the same layout, it
//! has found a Gröbner basis in its own right, and has spent nothing on monomials.

use super::Options;
use super::echelon::Solver;
use super::lanes::Arithmetic;
use super::layout::Layout;
use super::matrix::Matrix;
use crate::algebra::random::Random;
use crate::run::{Budget, Stop};

pub(super) struct Witness<A: Arithmetic> {
    solver: Solver<A>,
    tails: Vec<Vec<A::Word>>,
    random: Option<Random>,
}

impl<A: Arithmetic> Witness<A> {
    /// The input has these coefficients, none zero, on the monomials that it has in the first run.
    pub fn new(arithmetic: A, input: &[Vec<u64>], options: &Options) -> Self {
        Self {
            solver: Solver::new(arithmetic, options.threads),
            tails: input.iter().map(|values| arithmetic.monic_tail(values.iter().copied())).collect(),
            random: (!options.certify).then_some(Random::new(options.seed)),
        }
    }

    /// Whether the matrix yields rows of this layout. `first` lends its dense rows, which may be large.
    pub fn follows(
        &mut self,
        first: &Solver<A>,
        matrix: &Matrix,
        layout: &Layout,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let seed = self.random.as_mut().map(|random| random.below(u64::MAX));
        first.swap_spare(&self.solver);
        let echelon = self.solver.echelon(matrix, &self.tails, seed, budget)?;
        first.swap_spare(&self.solver);
        Ok(layout.fill(echelon.rows, budget)?.map(|new| self.tails.extend(new)).is_some())
    }
}
