//! Minimal complete sets of unifiers, and complete sets of matches, in bounded memory.

use indexmap::IndexSet;

use super::Event;
use super::collapse::Collapses;
use super::instance::{Outline, each_match, renumbered};
use super::search::Search;
use crate::rewriting::term::{Cell, Matcher, Signature, Term, TermBuf, TermExt, Terms, Var, substitute};
use crate::run::{Budget, Stop};

/// No more solutions are kept once there are this many, or they have this many cells. The rest are counted.
const MOST_KEPT: usize = 100_000;
const MOST_CELLS: usize = 1 << 23;

#[derive(Default)]
pub(crate) struct Solutions {
    /// For each solution, the values of all the variables in a row.
    pub kept: Vec<TermBuf>,
    /// How many more were found but not kept.
    pub dropped: u64,
    /// How many were instances of others.
    pub redundant: u64,
    /// Why the search did not end.
    pub stop: Option<Stop>,
}

impl Solutions {
    pub fn count(&self) -> u64 {
        self.kept.len() as u64 + self.dropped
    }
}

fn collapses_in(equations: &[(&Term, &Term)], signature: &Signature) -> Collapses {
    Collapses::of(equations.iter().flat_map(|&(left, right)| [left, right]), signature)
}

/// The minimal complete set of unifiers modulo all the laws of `signature`. The terms are canonical, with
/// variables below `variables`. Each unifier numbers the variables of its values afresh from 0.
pub(crate) fn minimal_unifiers(
    equations: &[(&Term, &Term)],
    variables: Var,
    signature: &Signature,
    budget: &Budget,
    observer: &mut dyn FnMut(Event<'_>),
) -> Solutions {
    let collapses = collapses_in(equations, signature);
    let (mut solutions, mut outlines, mut cells) = (Solutions::default(), Vec::new(), 0);
    let mut found = |values: &[TermBuf], is_minimal: bool| {
        let values = values.iter().map(Vec::as_slice);
        let is_full = solutions.kept.len() + outlines.len() >= MOST_KEPT || cells >= MOST_CELLS;
        if !is_minimal {
            let (before, outline) = (outlines.len(), Outline::new(values, &collapses));
            let is_new = insert(&mut outlines, outline, &collapses, budget)?;
            solutions.redundant += (before + 1 - outlines.len()) as u64;
            if is_new && is_full && outlines.len() > before {
                // Without this one in memory, later ones could not be told from its instances.
                return Err(Stop::Size);
            }
            cells = if is_new { outlines.iter().map(|kept| kept.values.len()).sum() } else { cells };
        } else if is_full {
            solutions.dropped += 1;
        } else {
            cells += values.clone().map(<[Cell]>::len).sum::<usize>();
            solutions.kept.push(renumbered(values));
        }
        budget.report(|| format!("{} unifiers so far", solutions.count() + outlines.len() as u64));
        Ok(false)
    };
    let mut observe = |event: Event<'_>| observer(event);
    let mut search = Search::new(variables, &collapses, budget, &mut found);
    search.observer = Some(&mut observe);
    let ended = search.solve(equations.iter().map(|(left, right)| [left.to_vec(), right.to_vec()]).collect());
    solutions.stop = ended.err();
    solutions.kept.extend(outlines.into_iter().map(|outline| outline.values));
    solutions
}

/// Adds `new` in place of its instances, unless it is an instance itself. True if it was added.
fn insert(kept: &mut Vec<Outline>, new: Outline, collapses: &Collapses, budget: &Budget) -> Result<bool, Stop> {
    for old in kept.iter().rev() {
        if old.subsumes(&new, collapses, budget)? {
            return Ok(false);
        }
    }
    let new = without_idle_variables(new, collapses, budget)?;
    for index in (0..kept.len()).rev() {
        if new.subsumes(&kept[index], collapses, budget)? {
            kept.remove(index);
        }
    }
    kept.push(new);
    Ok(true)
}

/// Makes each variable an identity if the unifier is as general without it.
fn without_idle_variables(mut unifier: Outline, collapses: &Collapses, budget: &Budget) -> Result<Outline, Stop> {
    for identity in collapses.identities() {
        for idle in (0..unifier.values.var_limit()).rev() {
            budget.spend(4 * unifier.values.len())?;
            let erase = |value: &Term| {
                let mut out = TermBuf::new();
                substitute(value, &mut out, |variable, out| {
                    out.push(if variable == idle { identity } else { Cell::var(variable) });
                });
                collapses.normal(out)
            };
            let values: Vec<TermBuf> = Terms(&unifier.values).map(erase).collect();
            let shorter = Outline::new(values.iter().map(Vec::as_slice), collapses);
            if shorter.subsumes(&unifier, collapses, budget)? {
                unifier = shorter;
            }
        }
    }
    Ok(unifier)
}

/// Every match of patterns against subjects modulo all the laws of `signature`, each once. A variable below
/// `variables` that no pattern has keeps itself as its value.
pub(crate) fn all_matches(
    pairs: &[(&Term, &Term)],
    variables: Var,
    signature: &Signature,
    budget: &Budget,
) -> Solutions {
    let collapses = collapses_in(pairs, signature);
    let (mut kept, mut dropped, mut cells) = (IndexSet::new(), 0, 0);
    let mut found = |values: TermBuf| {
        budget.spend(values.len())?;
        if kept.len() < MOST_KEPT && cells < MOST_CELLS {
            let size = values.len();
            cells += if kept.insert(values) { size } else { 0 };
        } else if !kept.contains(&values) {
            dropped += 1;
            if !collapses.is_empty() {
                // Only the matcher never repeats itself, so only its matches can be counted unkept.
                return Err(Stop::Size);
            }
        }
        Ok(false)
    };
    let ended = if collapses.is_empty() {
        let patterns: TermBuf = pairs.iter().flat_map(|pair| pair.0).copied().collect();
        let subjects: TermBuf = pairs.iter().flat_map(|pair| pair.1).copied().collect();
        let all: TermBuf = (0..variables).map(Cell::var).collect();
        Matcher::new(budget).each(&patterns, &subjects, &mut |matcher| found(matcher.instance(&all)))
    } else {
        each_match(pairs, variables, &collapses, budget, &mut |values| found(values.concat()))
    };
    Solutions { kept: kept.into_iter().collect(), dropped, redundant: 0, stop: ended.err() }
}
