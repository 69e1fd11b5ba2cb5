//! The ways in which a critical pair may close that give confluence without termination. No term has laws.

use super::CriticalPair;
use super::reducts::{Reducts, contractions};
use crate::rewriting::derivation::{Chain, FactRef};
use crate::rewriting::term::{Term, TermExt};
use crate::run::{Budget, Stop, deep_over};

type Closing = Result<Option<Vec<Chain>>, Stop>;
pub(super) type Closer<'a> = &'a dyn Fn(&CriticalPair) -> Closing;

pub(super) fn trivially(pair: &CriticalPair) -> Closing {
    Ok((pair.overlap.left == pair.overlap.right).then(|| vec![pair.overlap.chain(&pair.outer, &pair.inner)]))
}

/// Each side rewrites to a term that is at most one step from the other.
pub(super) fn strongly(pair: &CriticalPair, rules: &[FactRef], limit: usize, budget: &Budget) -> Closing {
    let left = Reducts::of(pair.overlap.left.clone(), rules, limit, budget)?;
    let right = Reducts::of(pair.overlap.right.clone(), rules, limit, budget)?;
    let meetings: Vec<(usize, usize)> =
        (0..left.len()).filter_map(|first| Some((first, right.number(left.term(first))?))).collect();
    let near_left = || meetings.iter().filter(|(first, _)| *first < left.near);
    let chosen = match near_left().find(|(_, second)| *second < right.near) {
        Some(both) => Some(vec![both]),
        None => near_left()
            .next()
            .zip(meetings.iter().find(|(_, second)| *second < right.near))
            .map(<[_; 2]>::from)
            .map(Vec::from),
    };
    let chain = |&(first, second): &(usize, usize)| pair.chain(left.chain(first), right.chain(second));
    Ok(chosen.map(|meetings| meetings.into_iter().map(chain).collect()))
}

/// The result of the inner rule rewrites, at disjoint places, to that of the outer one. If both rules apply at the
/// root, it may go to any reduct of that.
pub(super) fn in_parallel(pair: &CriticalPair, rules: &[FactRef], limit: usize, budget: &Budget) -> Closing {
    let inner = &pair.overlap.right;
    let targets =
        Reducts::of(pair.overlap.left.clone(), rules, if pair.overlap.offset == 0 { limit } else { 1 }, budget)?;
    for target in 0..targets.len() {
        let mut steps = Vec::new();
        if parallel_steps((inner, 0), targets.term(target), rules, &mut steps, budget)? {
            let mut chain = Chain::at(inner.clone());
            // From right to left, so that no step moves the place of the next.
            for (offset, rule, result) in steps.into_iter().rev() {
                chain.push(rule, false, chain.last().replaced(offset, result));
            }
            return Ok(Some(vec![pair.chain(targets.chain(target), chain)]));
        }
    }
    Ok(None)
}

/// Whether steps at disjoint places make `from`, which lies at `offset`, into `to`. If so, it adds them to `steps`.
fn parallel_steps<'a>(
    (from, offset): (&Term, usize),
    to: &'a Term,
    rules: &'a [FactRef],
    steps: &mut Vec<(usize, &'a FactRef, &'a Term)>,
    budget: &Budget,
) -> Result<bool, Stop> {
    budget.spend(5 + rules.len() + from.len() / 4)?;
    if from == to {
        return Ok(true);
    }
    for rule in rules {
        if contractions(&rule.equation, from, budget)?.iter().any(|result| result == to) {
            steps.push((offset, rule, to));
            return Ok(true);
        }
    }
    let (mut place, mut all) = (offset + 1, from[0].head() == to[0].head());
    for (before, after) in from.args().zip(to.args()) {
        all = all && deep_over(from.len(), || parallel_steps((before, place), after, rules, steps, budget))?;
        place += before.len();
    }
    Ok(all)
}
