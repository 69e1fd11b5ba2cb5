//! AC-RPO for partial precedences, case by case as Rubio defines it, with no shortcut.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::super::{PathOrder, Status};
use crate::rewriting::term::{Term, TermBuf, TermExt, sum};

fn roots(order: &PathOrder, s: &Term, t: &Term) -> Option<Ordering> {
    order.precedence.compare(s.root()?, t.root()?)
}

fn status(order: &PathOrder, term: &Term) -> Status {
    if term[0].is_commutative() { Status::Multiset } else { order.status(term.root().unwrap()) }
}

fn arguments<'a>(order: &PathOrder, term: &'a Term) -> Vec<&'a Term> {
    let mut arguments: Vec<_> = term.args().collect();
    if status(order, term) == Status::Right {
        arguments.reverse();
    }
    arguments
}

fn uncancelled<'a>(order: &PathOrder, mut left: Vec<&'a Term>, mut right: Vec<&'a Term>) -> [Vec<&'a Term>; 2] {
    right.retain(|b| left.iter().position(|a| equivalent(order, a, b)).map(|index| left.remove(index)).is_none());
    [left, right]
}

fn equivalent(order: &PathOrder, s: &Term, t: &Term) -> bool {
    if s.len() != t.len() || roots(order, s, t) != Some(Equal) {
        return s == t;
    }
    let (left, right) = (arguments(order, s), arguments(order, t));
    match status(order, s) {
        Status::Multiset => uncancelled(order, left, right).iter().all(Vec::is_empty),
        _ => left.iter().zip(right).all(|(a, b)| equivalent(order, a, b)),
    }
}

fn multisets(order: &PathOrder, [s, t]: [Vec<&Term>; 2], above: impl Fn(&Term, &Term) -> bool) -> Option<Ordering> {
    let [left, right] = uncancelled(order, s, t);
    right.iter().all(|b| left.iter().any(|a| above(a, b))).then(|| left.len().cmp(&0))
}

fn embeddings(order: &PathOrder, term: &Term) -> Vec<TermBuf> {
    let summands: Vec<&Term> = term.args().collect();
    let places = (0..summands.len()).filter(|&place| roots(order, summands[place], term) != Some(Greater));
    let embed = |place: usize, inner| sum(term[0], [&summands[..place], &[inner], &summands[place + 1..]].concat());
    places.flat_map(|place| summands[place].args().map(move |inner| embed(place, inner))).collect()
}

pub(super) fn greater(order: &PathOrder, s: &Term, t: &Term) -> bool {
    let above = |a: &Term, b: &Term| greater(order, a, b);
    let at_least = |a: &Term| equivalent(order, a, t) || above(a, t);
    if t.var_outside(s).is_some() {
        return false;
    }
    if s.args().any(at_least) {
        return true;
    }
    let above_all = || t.args().all(|b| above(s, b));
    match roots(order, s, t) {
        Some(Equal) => {}
        other => return other == Some(Greater) && above_all(),
    }
    let (left, right) = (arguments(order, s), arguments(order, t));
    if status(order, s) != Status::Multiset {
        let difference = left.iter().zip(&right).find(|(a, b)| !equivalent(order, a, b));
        return difference.map_or(left.len() > right.len(), |(a, b)| above(a, b)) && above_all();
    }
    let dominates = || multisets(order, [left.clone(), right.clone()], above) == Some(Greater);
    if !s[0].is_ac() {
        return dominates();
    }
    let part = |keep: &dyn Fn(Option<Ordering>) -> bool| {
        [s, t].map(|term| term.args().filter(|summand| keep(roots(order, summand, s))).collect())
    };
    let covers = |a: &Term, b: &Term| {
        (roots(order, a, s) == Some(Greater) || roots(order, a, b).is_some_and(Ordering::is_ge)) && above(a, b)
    };
    let no_new_variable = uncancelled(order, left.clone(), right.clone())[1].iter().all(|b| b.root().is_some());
    let counted = || no_new_variable && (left.len() > right.len() || left.len() == right.len() && dominates());
    multisets(order, part(&|root| root != Some(Less)), covers).is_some()
        && (multisets(order, part(&|root| root == Some(Greater)), above) == Some(Greater) || counted())
        && embeddings(order, t).iter().all(|embedded| above(s, embedded))
        || embeddings(order, s).iter().any(|embedded| at_least(embedded))
}
