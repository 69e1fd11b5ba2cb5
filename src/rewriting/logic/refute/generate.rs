//! The inferences between a clause that has just become active and all the active ones.

use super::active::{Active, Sites};
use super::inference::{Inference, Rule};
use super::order::placed;
use crate::rewriting::index::Place;
use crate::rewriting::term::TermExt;

/// At least those that the calculus calls for, with members for their parents, and the work of finding them.
pub(super) fn candidates(active: &Active, given: u32, sites: &Sites) -> (Vec<Inference>, usize) {
    let (clause, mut found, mut looked_at) = (&active.members[given as usize].clause, Vec::new(), 0);
    let own = |offset: usize| Place { key: given, offset: offset as u32 };
    let mut add = |rule: Rule, first: Place, second: Place| {
        if [first, second].iter().all(|place| active.members[place.key as usize].is_alive) {
            found.push(Inference { rule, parents: [first.key, second.key], at: [first.offset, second.offset] });
        }
    };
    for &at in &sites.denials {
        add(Rule::EqualityResolution, own(at), own(at + clause.0[at].size()));
    }
    let positive = || placed(clause).filter(|(_, literal)| literal.is_positive());
    for &(at, sign) in &sites.atoms {
        let (atom, partners) = (clause.0.at(at), &active.atoms[usize::from(!sign)]);
        looked_at += partners.load(atom);
        partners.unifying(atom).for_each(|partner| add(Rule::Resolution, own(at), partner));
        for (other, _) in positive().filter(|(other, it)| sign && *other != at && it.0[0].head() == atom[0].head()) {
            add(Rule::Factoring, own(at), own(other));
        }
    }
    for &at in &sites.sources {
        let side = clause.0.at(at);
        looked_at += active.targets.load(side);
        match side[0].is_var() {
            true => active.targets.all().into_iter().for_each(|target| add(Rule::Superposition, own(at), target)),
            false => active.targets.unifying(side).for_each(|target| add(Rule::Superposition, own(at), target)),
        }
        for (other, literal) in positive().filter(|(other, it)| !(*other..other + it.0.len()).contains(&at)) {
            for offset in literal.sides().into_iter().flat_map(|[left, _]| [other + 1, other + 1 + left.len()]) {
                add(Rule::EqualityFactoring, own(at), own(offset));
            }
        }
    }
    for &at in &sites.targets {
        looked_at += 20 + active.sources.load(clause.0.at(at));
        let sources = active.sources.unifying(clause.0.at(at)).chain(active.bare_sources.iter().copied());
        sources.filter(|source| source.key != given).for_each(|source| add(Rule::Superposition, source, own(at)));
    }
    let work = looked_at / 4 + found.len();
    (found, work)
}
