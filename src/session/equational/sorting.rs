//! Completion and the kernel ignore sorts. That matters only if an axiom such as `x = a` leaves a sort one value.

use super::Theory;
use crate::rewriting::derivation::{Fact, FactRef, Origin, ancestry};
use crate::rewriting::term::{Equation, Term, TermExt, plain};
use crate::run::{Budget, Stop};

/// Whether the proof of `theorem` may use for one sort what the axioms say of another.
pub(super) fn mixes_sorts(theorem: &FactRef, theory: &Theory, budget: &Budget) -> Result<bool, Stop> {
    if !theory.signature.has_sorts {
        return Ok(false);
    }
    let (signature, facts) = (&theory.signature, ancestry([theorem]));
    let given: Vec<Equation> = facts.iter().filter(|fact| fact.is_given()).map(|it| it.equation.map(plain)).collect();
    let is_declared = |symbol| theory.library.declaration(symbol).is_some();
    let has_sort = |equation: &Equation| equation.symbols().any(is_declared);
    if !given.iter().any(has_variable_side) || !given.iter().any(has_sort) {
        return Ok(false);
    }
    let mut library = theory.library.clone();
    _ = library.infer_symbols(signature, &given.iter().collect::<Vec<_>>(), None);
    let is_well_sorted = |equation: &Equation| library.clone().infer_symbols(signature, &[], Some(equation)).is_ok();
    // Axioms that ignore the sorts themselves are meant without them.
    if !given.iter().all(is_well_sorted) {
        return Ok(false);
    }
    for fact in facts {
        let Origin::Derived(chain) = &fact.origin else { continue };
        if fact.serial != theorem.serial && equates_everything(fact) {
            return Ok(true);
        }
        for (before, _, after) in chain.steps() {
            budget.spend(50 * (before.len() + after.len()))?;
            if !is_well_sorted(&Equation::new(plain(before), plain(after))) {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// Without such an axiom, no two variables can be proved equal.
pub(super) fn has_variable_side(equation: &Equation) -> bool {
    equation.left.as_var().is_some() || equation.right.as_var().is_some()
}

/// `x = y` no longer shows the sort for which it was proved.
fn equates_everything(fact: &Fact) -> bool {
    let Equation { left, right, .. } = &fact.equation;
    left != right && left.as_var().is_some() && right.as_var().is_some()
}

/// Whether it is `x = t` with no x in t.
pub(super) fn bounds_values([left, right]: [&Term; 2]) -> bool {
    [(left, right), (right, left)].iter().any(|(x, t)| x.as_var().is_some_and(|x| !t.has_var(x)))
}
