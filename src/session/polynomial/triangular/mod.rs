//! The commands about triangular sets.

mod chains;
mod components;
mod lazard;
mod prem;
mod wu;

use super::Certified;
use super::evaluate::Work;
use super::flatten::Flatten;
use crate::report::{Outcome, Status};
use crate::run::{Trace, TraceLevel};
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
            Solving::RadicalMember => match flat.vanishes_by_chains(&problem, &operands[0], trace)? {
                proved if proved.status == Status::Proved => return self.confirmed(proved, query),
                other => Ok(other),
            },
        };
        Ok((outcome?, None))
    }

    /// Has the kernel confirm that a power of the operand, times the inequations, is in the ideal.
    pub fn confirmed(&self, proved: Outcome, query: &Query) -> Result<Certified, Failure> {
        let (mut product, mut equations) = (self.polynomial(&query.operands[0])?, Vec::new());
        for (f, is_inequation) in self.items(&query.systems[0], true)? {
            match is_inequation {
                true => product = self.ring.mul(&product, &f, self.budget)?,
                false => equations.push(f),
            }
        }
        match self.member(&product, &equations, "", true, &mut Trace::new(TraceLevel::Off, &mut drop))? {
            (_, Some(identities)) => {
                Ok((proved.say("The kernel has checked this by a polynomial identity."), Some(identities)))
            }
            _ => Ok((
                Outcome::unknown("it vanishes at every solution, but no power of it is in the ideal over this ring"),
                None,
            )),
        }
    }
}
