//! Moves quantifiers inwards, so that Skolem functions and names get fewer arguments.
//!
//! Each move keeps the formula equivalent, and is recorded for the kernel. See Nonnengart and Weidenbach,
//! "Computing small clause normal forms" (2001).

use super::formula::{Logical, View, view};
use crate::rewriting::term::{Cell, Term, TermBuf, TermExt, Var};
use crate::run::{Budget, Stop};

/// A move copies the formula, so a huge one is left as it is once this many cells have been copied.
const MOST_WORK: usize = 20_000_000;

/// Moves the quantifiers from `start` on, the last first. Gives the place of the quantifier in each move.
pub(super) fn miniscope(formula: &mut TermBuf, start: usize, budget: &Budget) -> Result<Vec<usize>, Stop> {
    let is_quantifier = |cell: Cell| Logical::of(cell).is_some_and(Logical::is_quantifier);
    // A move changes nothing before its place, so the places that wait stay right.
    let mut waiting: Vec<usize> = (start..formula.len()).filter(|&at| is_quantifier(formula[at])).collect();
    let (mut moves, mut work) = (Vec::new(), 0);
    while let Some(at) = waiting.pop().filter(|_| work < MOST_WORK) {
        work += formula.len();
        budget.spend(formula.len() / 4)?;
        let Some((moved, inner)) = moved(formula.at(at)) else { continue };
        *formula = formula.replaced(at, &moved);
        moves.push(at);
        waiting.extend(inner.into_iter().map(|offset| at + offset));
    }
    Ok(moves)
}

/// The formula with its leading quantifier one level further in, and where that now stands.
fn moved(formula: &Term) -> Option<(TermBuf, Vec<usize>)> {
    let View::Quantified(quantifier, variable, body) = view(formula) else { return None };
    let dual = if quantifier == Logical::Forall { Logical::Exists } else { Logical::Forall };
    let bind = |quantifier: Logical, body: &Term| quantifier.apply(&[&[Cell::var(variable)], body]);
    if !body.has_var(variable) {
        return Some((body.to_vec(), Vec::new()));
    }
    match view(body) {
        View::Not(negated) if can_enter(dual, variable, negated) => {
            Some((Logical::Not.apply(&[&bind(dual, negated)]), vec![1]))
        }
        View::Quantified(inner, other, rest) if can_enter(quantifier, variable, body) => {
            Some((inner.apply(&[&[Cell::var(other)], &bind(quantifier, rest)]), vec![2]))
        }
        View::Binary(connective, left, right) if can_enter(quantifier, variable, body) => {
            let (in_left, in_right) = (left.has_var(variable), right.has_var(variable));
            let over_left = if connective == Logical::Implies { dual } else { quantifier };
            let left = if in_left { bind(over_left, left) } else { left.to_vec() };
            let right = if in_right { bind(quantifier, right) } else { right.to_vec() };
            let inner = [in_left.then_some(1), in_right.then_some(1 + left.len())];
            Some((connective.apply(&[&left, &right]), inner.into_iter().flatten().collect()))
        }
        _ => None,
    }
}

/// Whether the quantifier can pass negations and its like in `body`, and then enter a binary connective.
fn can_enter(quantifier: Logical, variable: Var, mut body: &Term) -> bool {
    let mut is_universal = quantifier == Logical::Forall;
    loop {
        match view(body) {
            View::Not(negated) => (body, is_universal) = (negated, !is_universal),
            View::Quantified(inner, _, rest) if (inner == Logical::Forall) == is_universal => body = rest,
            View::Binary(connective @ (Logical::And | Logical::Or | Logical::Implies), left, right) => {
                return (connective == Logical::And) == is_universal
                    || !left.has_var(variable)
                    || !right.has_var(variable);
            }
            _ => return false,
        }
    }
}
