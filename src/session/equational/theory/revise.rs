//! Changes that reach back into what has been derived: deleting facts, and changing the built-in laws.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Facts, Latest, Theory, Unfinished};
use crate::rewriting::derivation::{Fact, FactRef, ancestry, rebuilt};
use crate::rewriting::term::{Equation, Laws, Sym, TermBuf};

impl Theory {
    /// Every fact, each after those that it cites. One that is in use may have lost its name to another.
    fn all_facts(&self) -> Vec<&FactRef> {
        ancestry(self.known.values().chain(self.axioms.iter()).chain(self.current.iter()).chain(self.theorems.iter()))
    }

    /// Removes facts and all that rests on them. Gives what else went, and the axioms that are in use again.
    pub(in super::super) fn delete(&mut self, unwanted: &[FactRef]) -> (Vec<FactRef>, Vec<FactRef>) {
        let mut gone: FxHashSet<u64> = unwanted.iter().map(|fact| fact.serial).collect();
        let old = self.clone();
        let (mut dependants, mut weakened) = (Vec::new(), false);
        for fact in old.all_facts() {
            let depends = fact.premises().any(|premise| gone.contains(&premise.serial));
            if !depends && !gone.contains(&fact.serial) {
                continue;
            }
            let in_use = self.current.contains(fact) || self.axioms.contains(fact);
            if gone.insert(fact.serial) && (in_use || self.theorems.contains(fact)) {
                dependants.push(fact.clone());
            }
            if in_use {
                weakened = true;
                self.pinned.remove_mut(&fact.equation.left);
                self.exchange(Some(fact), None);
            }
            self.axioms.remove(fact);
            self.theorems.remove(fact);
            if self.knows(fact) {
                self.known.remove_mut(&fact.name);
            }
            Arc::make_mut(&mut self.provisos).forget(fact);
        }
        // An axiom may have been discarded because of what is now gone.
        let sides = |equation: &Equation| [&equation.left[..], &equation.right].concat();
        let rules: FxHashSet<TermBuf> =
            self.plain_rules().filter(|_| weakened).map(|rule| sides(&rule.equation)).collect();
        let is_rule = |axiom: &Fact| {
            !axiom.is_conditional()
                && [&axiom.equation, &axiom.equation.flipped().renumbered()]
                    .iter()
                    .any(|form| rules.contains(&sides(form)))
        };
        let idle = self
            .axioms
            .iter()
            .filter(|axiom| weakened && !self.current.contains(axiom) && !axiom.is_built_in() && !is_rule(axiom));
        let reinstated: Vec<FactRef> = idle.cloned().collect();
        reinstated.iter().for_each(|axiom| self.exchange(None, Some(axiom)));
        (self.unfinished, self.latest, self.certificate) = (Unfinished::Nothing, Latest::Nothing, None);
        (dependants, reinstated)
    }

    /// Changes what is built in, and puts every fact into its new form. Gives those in use that have none:
    /// if a symbol's arguments can no longer be moved as before, that is all but the axioms.
    pub(in super::super) fn change_laws(&mut self, changes: &[(Sym, Option<Laws>)]) -> Vec<FactRef> {
        let freedom = |laws: Option<Laws>| laws.map(|laws| laws.associative);
        let only_grows = changes.iter().all(|&(symbol, laws)| freedom(laws) >= freedom(self.signature.laws(symbol)));
        changes.iter().for_each(|&(symbol, laws)| self.signature.set_laws(symbol, laws));
        let old = self.clone();
        let new = rebuilt(&old.all_facts(), &self.signature, only_grows);
        let moved = |facts: &Facts| facts.iter().filter_map(|fact| new.get(&fact.serial).cloned()).collect::<Vec<_>>();
        (self.axioms, self.theorems, self.known, self.pinned, self.found) = Default::default();
        self.remember(new.values());
        moved(&old.axioms).iter().for_each(|axiom| self.axioms.insert(axiom));
        moved(&old.theorems).iter().for_each(|theorem| self.theorems.insert(theorem));
        let keeps_all = only_grows && old.current.iter().all(|fact| new.contains_key(&fact.serial));
        self.set_current(&moved(if keeps_all { &old.current } else { &old.axioms }));
        let pinned = old.current.iter().chain(old.axioms.iter()).filter(|fact| old.is_pinned(fact));
        pinned.filter_map(|fact| new.get(&fact.serial)).for_each(|rule| self.pin(rule));
        old.current.iter().chain(old.theorems.iter()).filter(|fact| !new.contains_key(&fact.serial)).cloned().collect()
    }
}
