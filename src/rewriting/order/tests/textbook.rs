//! The definitions as they are printed, with no thought for speed.

use std::cmp::Ordering::{Equal, Greater};

use num_bigint::BigUint;

use super::super::{Interpretation, Kbo, PathOrder, Polynomial, Status};
use super::budget;
use crate::rewriting::term::{Term, TermExt};

fn arguments<'a>(order: &PathOrder, term: &'a Term) -> Vec<&'a Term> {
    let mut arguments: Vec<_> = term.args().collect();
    if term.root().map(|f| order.status(f)) == Some(Status::Right) {
        arguments.reverse();
    }
    arguments
}

/// The arguments that are left on each side when equivalent ones cancel.
fn cancel<'a>(order: &PathOrder, s: &'a Term, t: &'a Term) -> (Vec<&'a Term>, Vec<&'a Term>) {
    let (mut left, mut right) = (arguments(order, s), arguments(order, t));
    if order.status(s.root().unwrap()) == Status::Multiset {
        right.retain(|b| left.iter().position(|a| path_equivalent(order, a, b)).map(|at| left.remove(at)).is_none());
        return (left, right);
    }
    let common = left.iter().zip(&right).take_while(|(a, b)| path_equivalent(order, a, b)).count();
    (left.split_off(common), right.split_off(common))
}

pub(super) fn path_equivalent(order: &PathOrder, s: &Term, t: &Term) -> bool {
    match (s.root(), t.root()) {
        (Some(f), Some(g)) => order.precedence.compare(f, g) == Some(Equal) && cancel(order, s, t) == (vec![], vec![]),
        _ => s == t,
    }
}

pub(super) fn path_greater(order: &PathOrder, s: &Term, t: &Term) -> bool {
    if s.args().any(|a| path_equivalent(order, a, t) || path_greater(order, a, t)) {
        return true;
    }
    let (Some(f), Some(g)) = (s.root(), t.root()) else { return false };
    let leads = match order.precedence.compare(f, g) {
        Some(Equal) => match cancel(order, s, t) {
            (left, _) if left.is_empty() => false,
            (left, right) if order.status(f) == Status::Multiset => {
                right.iter().all(|b| left.iter().any(|a| path_greater(order, a, b)))
            }
            (left, right) => right.first().is_none_or(|b| path_greater(order, left[0], b)),
        },
        ordering => ordering == Some(Greater),
    };
    leads && t.args().all(|b| path_greater(order, s, b))
}

fn weight(order: &Kbo, term: &Term) -> u32 {
    term.iter().map(|cell| cell.as_sym().map_or(1, |f| order.weight(f))).sum()
}

pub(super) fn kbo_equivalent(order: &Kbo, s: &Term, t: &Term) -> bool {
    let Some((f, g)) = s.root().zip(t.root()) else { return s == t };
    order.compare_symbols(f, g) == Some(Equal)
        && weight(order, s) == weight(order, t)
        && s.args().zip(t.args()).all(|(a, b)| kbo_equivalent(order, a, b))
}

pub(super) fn kbo_greater(order: &Kbo, s: &Term, t: &Term) -> bool {
    let occurrences = |term: &Term, x| term.vars().filter(|&y| y == x).count();
    if t.vars().any(|x| occurrences(s, x) < occurrences(t, x)) {
        return false;
    }
    if weight(order, s) != weight(order, t) {
        return weight(order, s) > weight(order, t);
    }
    let Some((f, g)) = s.root().zip(t.root()) else { return s.root().is_some() };
    match order.compare_symbols(f, g) {
        Some(Equal) => {
            let differing = s.args().zip(t.args()).find(|(a, b)| !kbo_equivalent(order, a, b));
            differing.is_some_and(|(a, b)| kbo_greater(order, a, b))
        }
        ordering => ordering == Some(Greater),
    }
}

/// The number that `term` stands for where each variable exceeds the least value by its entry in `point`.
pub(super) fn number(order: &Interpretation, term: &Term, point: [u32; 2]) -> BigUint {
    let Some(f) = term.root() else { return order.least() + point[term.as_var().unwrap() as usize] };
    let values: Vec<BigUint> = term.args().map(|argument| number(order, argument, point)).collect();
    let constants: Vec<_> = values.iter().cloned().map(Polynomial::constant).collect();
    match order.polynomials.get(&f) {
        Some(given) => given.compose(|x| &constants[x as usize], &budget()).unwrap().constant_part(),
        None if values.is_empty() => order.least(),
        None => values.iter().sum::<BigUint>() + 1_u32,
    }
}
