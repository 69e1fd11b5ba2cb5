//! Rewriting with a changing set of terminating rules, as completion needs it.
//!
//! The rules that a user runs with `normalize` may loop and have conditions; `evaluate` deals with those.

mod locate;
mod modulo;
mod normalizer;

pub(crate) use locate::locate;
pub(crate) use modulo::{RuleModulo, SymbolSet};
pub(crate) use normalizer::{Citing, Match, Normalizer, Rewriter};
use rustc_hash::FxHashMap;

use super::derivation::FactRef;
use super::index::Discrimination;
use super::term::{Bindings, Cell, Matcher, Term, TermExt, lonely_vars, matches};
use crate::run::{Budget, Stop};

/// A rule's place in a [`RuleSet`]. It is never given to another rule.
pub(crate) type Slot = u32;

/// Unconditional rules, indexed by their left sides.
#[derive(Clone, Default)]
pub(crate) struct RuleSet {
    rules: Vec<Option<FactRef>>,
    lefts: Discrimination,
    /// The rules that need matching modulo laws, by the heads of their left sides.
    modulo: FxHashMap<u32, Vec<(Slot, RuleModulo)>>,
    count: usize,
}

impl RuleSet {
    pub fn len(&self) -> usize {
        self.count
    }

    pub fn get(&self, slot: Slot) -> Option<&FactRef> {
        self.rules[slot as usize].as_ref()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Slot, &FactRef)> {
        (0..).zip(&self.rules).filter_map(|(slot, rule)| Some((slot, rule.as_ref()?)))
    }

    pub fn facts(&self) -> impl Iterator<Item = &FactRef> {
        self.rules.iter().flatten()
    }

    pub fn insert(&mut self, rule: FactRef) -> Slot {
        let slot = self.rules.len() as Slot;
        let left = &rule.equation.left;
        match left.has_laws() {
            true => self.modulo.entry(left[0].head()).or_default().push((slot, RuleModulo::new(&rule.equation))),
            false => self.lefts.insert(left, slot),
        }
        self.rules.push(Some(rule));
        self.count += 1;
        slot
    }

    pub fn remove(&mut self, slot: Slot) -> Option<FactRef> {
        let rule = self.rules[slot as usize].take()?;
        self.lefts.remove(&rule.equation.left, slot);
        if let Some(rules) = self.modulo.get_mut(&rule.equation.left[0].head()) {
            rules.retain(|(other, _)| *other != slot);
        }
        self.count -= 1;
        Some(rule)
    }

    /// Swaps a rule for one with the same left side.
    pub fn replace(&mut self, slot: Slot, rule: FactRef) {
        let mut namesakes = self.modulo.get_mut(&rule.equation.left[0].head()).into_iter().flatten();
        if let Some((_, old)) = namesakes.find(|(other, _)| *other == slot) {
            *old = RuleModulo::new(&rule.equation);
        }
        self.rules[slot as usize] = Some(rule);
    }
}

impl<'a> FromIterator<&'a FactRef> for RuleSet {
    fn from_iter<I: IntoIterator<Item = &'a FactRef>>(rules: I) -> Self {
        let mut set = Self::default();
        for rule in rules {
            set.insert(rule.clone());
        }
        set
    }
}

impl Rewriter for RuleSet {
    #[inline]
    fn rule_for(&self, term: &Term, found: &mut Match, budget: &Budget) -> Result<Option<(Slot, &Term)>, Stop> {
        if let Some(slot) = self.lefts.find(term, found.in_redex(), |_, _| true) {
            return Ok(self.get(slot).map(|rule| (slot, rule.equation.right.as_slice())));
        }
        let Some(candidates) = self.modulo.get(&term[0].head()) else { return Ok(None) };
        budget.spend((term.len() + candidates.len()) / 8)?;
        let symbols = SymbolSet::of(term);
        for (slot, rule) in candidates.iter().filter(|(_, rule)| rule.may_apply(term, symbols)) {
            if let Some(right) = rule.apply(term, found, budget, |_| Ok(true))? {
                return Ok(Some((*slot, right)));
            }
        }
        Ok(None)
    }
}

impl Citing for RuleSet {
    fn cited(&self, slot: Slot) -> (&FactRef, bool) {
        (self.get(slot).expect("a rule that was just used is in the set"), false)
    }
}

/// Whether the rule with this left side rewrites `term` at its root.
pub(crate) fn rewrites_root(left: &Term, term: &Term, budget: &Budget) -> Result<bool, Stop> {
    if left[0].head() != term[0].head() || !left.has_laws() {
        return Ok(left[0].head() == term[0].head() && matches(left, term, &mut Bindings::default()));
    }
    Matcher::skipping(lonely_vars(left), budget).each_extended(left, term, left.var_limit(), &mut |_| Ok(true))
}

/// Whether the rule with this left side rewrites a part of `terms`.
pub(crate) fn rewrites(left: &Term, terms: &[Cell], budget: &Budget) -> Result<bool, Stop> {
    (0..terms.len()).try_fold(false, |found, offset| Ok(found || rewrites_root(left, terms.at(offset), budget)?))
}
