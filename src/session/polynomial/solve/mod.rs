//! `solve`.

mod listing;
mod numerals;

use super::Certified;
use super::evaluate::Work;
use super::flat::Cleared;
use super::flatten::Flatten;
use super::problem::Problem;
use crate::algebra::number::Domain;
use crate::run::Trace;
use crate::session::Failure;
use crate::syntax::polynomial::{Solve, System};

impl<D: Flatten> Work<'_, D> {
    pub fn solve(
        &self,
        wish: &Solve,
        _system: &System,
        problem: &Problem<<D::Ground as Domain>::Element>,
        trace: &mut Trace<'_>,
    ) -> Result<Certified, Failure> {
        let outcome = self.flat().with_unknowns(&wish.unknowns, problem, |flat, problem| {
            let denominators = vec![flat.ring.one(); problem.equations.len()];
            flat.solve_by_sasaki(
                &Cleared { polynomials: problem.equations.clone(), denominators },
                &[],
                wish.devices,
                trace,
            )
        });
        Ok((outcome?, None))
    }
}
