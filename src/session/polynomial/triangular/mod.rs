//! The commands about triangular sets.

mod chains;
mod components;
mod lazard;
mod wu;

use super::Certified;
use super::evaluate::Work;
use super::flatten::Flatten;
use crate::run::Trace;
use crate::session::Failure;
use crate::syntax::polynomial::{Decomposition, Query, Solving};

impl<D: Flatten> Work<'_, D> {
    pub fn solving(&self, job: &Solving, query: &Query, trace: &mut Trace<'_>) -> Result<Certified, Failure> {
        let operands = query.operands.iter().map(|f| self.polynomial(f)).collect::<Result<Vec<_>, _>>()?;
        let (flat, problem, operands) =
            (self.flat(), self.problem(&query.systems[0])?, self.cleared(&operands)?.polynomials);
        let outcome = match job {
            Solving::Solve(wish) => return self.solve(wish, &query.systems[0], &problem, trace),
            Solving::Charset { is_depth_first } => flat.charset(&problem, *is_depth_first, trace),
            Solving::Decompose(Some(Decomposition::Wu)) => flat.decompose_by_wu(&problem, trace),
            Solving::Decompose(Some(Decomposition::Irreducible)) => flat.decompose_irreducibly(&problem, trace),
            Solving::Decompose(Some(Decomposition::Lazard)) => flat.decompose_by_lazard(&problem, trace),
            Solving::Decompose(_) => flat.decompose_by_chains(&problem, trace),
            Solving::Split => flat.split_chain(&problem, &operands[0], trace),
            Solving::Gcd => flat.gcd_modulo(&problem, &operands, trace),
            Solving::Dimension => flat.dimension_by_chains(&problem, trace),
            Solving::RadicalMember => flat.vanishes_by_chains(&problem, &operands[0], trace),
        };
        Ok((outcome?, None))
    }
}
