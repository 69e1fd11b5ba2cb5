//! Unification modulo commutativity and AC, with or without identities and idempotence, among free symbols.
//!
//! The search applies every step that leaves no choice, then solves all the equations between sums of one
//! symbol together. An argument that is not a variable is an alien: one atom, unless it collapses, which is
//! tried first. Each branch is sound, and every unifier is an instance of what some branch reports.
//! After Stickel, "A unification algorithm for associative-commutative functions" (1981), Fages,
//! "Associative-commutative unification" (1987), and Boudet, Contejean and Devie, "A new AC unification
//! algorithm with an algorithm for solving systems of Diophantine equations" (1990).

mod collapse;
mod instance;
mod minimal;
mod search;
mod simplify;
mod subsets;
mod system;
#[cfg(test)]
mod tests;

use collapse::Collapses;
pub(crate) use minimal::{Solutions, all_matches, minimal_unifiers};
use search::Search;
pub(crate) use system::{Solution, System};

use crate::rewriting::term::{Term, TermBuf, Var};
use crate::run::{Budget, Stop};

/// The two sides of an equation.
pub(crate) type Pair = [TermBuf; 2];

/// A step of the search, for the trace.
pub(crate) enum Event<'a> {
    Cancel {
        before: [&'a Term; 2],
        after: [&'a Term; 2],
    },
    Commute {
        equation: [&'a Term; 2],
        into: &'a [Pair],
    },
    Collapse {
        sum: &'a Term,
        kept: &'a Term,
        conditions: &'a [Pair],
    },
    /// Two aliens of an idempotent sum are made equal.
    Identify([&'a Term; 2]),
    /// The solutions of the basis are named by the variables from `first` on.
    Basis {
        system: &'a System<'a>,
        basis: &'a [Solution],
        first: Var,
    },
    Subset {
        chosen: &'a [usize],
        first: Var,
    },
    Fail(&'a Term, &'a Term),
    Unifier(&'a [TermBuf]),
}

/// Calls `found` with each of a complete set of unifiers modulo C and AC until it says true, and says whether
/// it did. The terms are canonical, with variables below `variables`. A unifier is idempotent and has a canonical
/// value for each of those; its fresh variables come after them, with gaps.
pub(crate) fn each_unifier(
    equations: &[(&Term, &Term)],
    variables: Var,
    budget: &Budget,
    found: &mut dyn FnMut(&[TermBuf]) -> Result<bool, Stop>,
) -> Result<bool, Stop> {
    let collapses = Collapses::default();
    budget.spend(4)?;
    if equations.iter().any(|(left, right)| collapses.clash(left, right)) {
        return Ok(false);
    }
    let equations = equations.iter().map(|(left, right)| [left.to_vec(), right.to_vec()]).collect();
    Search::new(variables, &collapses, budget, &mut |values, _| found(values)).solve(equations)
}
