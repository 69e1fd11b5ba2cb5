//! Whether axioms that stand beside definitions can all hold.

use super::library::{Assumption, Library, TypedClause};
use super::search::{Finding, Induction};
use crate::rewriting::term::{Cell, Equation, Literal, Signature};
use crate::run::Budget;

/// The work for each axiom.
const EFFORT: u64 = 5_000_000;

/// True only if each axiom follows from the definitions, or else is a ground equation, and some values satisfy all
/// of those.
pub(crate) fn are_satisfiable(
    library: &Library,
    signature: &Signature,
    axioms: &[&Assumption],
    seed: u64,
    budget: &Budget,
) -> bool {
    let (mut library, mut signature) = (library.clone(), signature.clone());
    let mut constant = |value| library.boolean(&mut signature, value).map(|symbol| vec![Cell::new(symbol, 1)]);
    let (Ok(truth), Ok(falsehood)) = (constant(true), constant(false)) else { return false };
    let settle = |goal: &TypedClause, known: &[Assumption]| {
        let (program, clause) = library.program(&signature, goal, known).ok()?;
        let search = || Induction::new(program, clause, None, Vec::new(), seed, budget)?.resume(budget);
        budget.within(EFFORT, search).ok()?
    };
    let (mut proved, mut ground) = (Vec::new(), Vec::new());
    for &axiom in axioms {
        let Equation { left, right, conditions } = &axiom.clause.equation;
        if conditions.is_empty() && axiom.clause.equation.var_limit() == 0 {
            ground.push(Literal { left: left.clone(), right: right.clone(), equal: true });
        } else if let Some(Finding::Proved(_)) = settle(&axiom.clause, &proved) {
            proved.push(Assumption { is_theorem: true, ..axiom.clone() });
        } else {
            return false;
        }
    }
    if ground.is_empty() {
        return true;
    }
    // A counterexample to `true = false if ...` meets the conditions.
    let denial =
        TypedClause { equation: Equation { left: truth, right: falsehood, conditions: ground }, types: Vec::new() };
    matches!(settle(&denial, &[]), Some(Finding::Refuted(_)))
}
