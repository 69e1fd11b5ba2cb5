//! A chain of canonical terms as the kernel's steps, which are on plain terms.

use crate::proof::Step;
use crate::rewriting::derivation::{Chain, Link};
use crate::rewriting::rewrite::locate;
use crate::rewriting::term::{Cell, Term, TermExt, plain};
use crate::run::{Budget, Stop};

/// Leads from one plain form of the chain's first term to one of its last. `emit` is told each step's link
/// (none for a rearrangement), the whole term after it, and the offset of the part that is new.
pub(super) fn plain_steps(
    chain: &Chain,
    (from, to): (&Term, &Term),
    budget: &Budget,
    mut emit: impl FnMut(Option<&Link>, &Term, usize),
) -> Result<(), Stop> {
    let mut current = from.to_vec();
    for (before, link, after) in chain.steps().filter(|(before, _, after)| before != after) {
        budget.spend(4 * before.len())?;
        // A link that is no use of its fact is written as one at the root, for the kernel to reject.
        let (before, at, after) = match locate(link.sides(), before, after, budget)? {
            Some(found) => (found.before, found.offset, found.after),
            None => (plain(before), 0, plain(after)),
        };
        if let Some(at) = difference(&current, &before) {
            emit(None, &before, at);
        }
        emit(Some(link), &after, at);
        current = after;
    }
    if let Some(at) = difference(&current, to) {
        emit(None, to, at);
    }
    Ok(())
}

/// A use of the fact with this id, perhaps reversed, or else a rearrangement.
pub(super) fn step(by: Option<(String, bool)>, at: usize, to: String) -> Step {
    match by {
        Some((by, reversed)) => Step::Rewrite { by, reversed, at, to },
        None => Step::Rearrange { at, to },
    }
}

/// The offset of the smallest subterm that holds all the differences, if there are any.
pub(super) fn difference(old: &Term, new: &Term) -> Option<usize> {
    let differs = |(old, new): (&Cell, &Cell)| old.head() != new.head();
    let (first, last) = (old.iter().zip(new).position(differs)?, old.iter().zip(new).rposition(differs)?);
    let covers = |&at: &usize| at + old.at(at).len() > last && old[at].size() == new[at].size();
    Some((0..=first).rfind(covers).unwrap_or(0))
}
