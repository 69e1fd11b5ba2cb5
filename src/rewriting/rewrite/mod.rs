//! Rewriting with a changing set of terminating rules, as completion needs it.
//!
//! The rules that a user runs with `normalize` may loop and have conditions; `evaluate` deals with those.

mod normalizer;

pub(crate) use normalizer::{Normalizer, Rewriter};

use super::derivation::FactRef;
use super::index::Discrimination;
use super::term::{Bindings, Term, TermExt, matches};
use crate::run::{Budget, Stop};

/// A rule's place in a [`RuleSet`]. It is never given to another rule.
pub(crate) type Slot = u32;

/// Unconditional rules, indexed by their left sides.
#[derive(Clone, Default)]
pub(crate) struct RuleSet {
    rules: Vec<Option<FactRef>>,
    lefts: Discrimination,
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
        self.lefts.insert(&rule.equation.left, slot);
        self.rules.push(Some(rule));
        self.count += 1;
        slot
    }

    pub fn remove(&mut self, slot: Slot) -> Option<FactRef> {
        let rule = self.rules[slot as usize].take()?;
        self.lefts.remove(&rule.equation.left, slot);
        self.count -= 1;
        Some(rule)
    }

    /// Swaps a rule for one with the same left side.
    pub fn replace(&mut self, slot: Slot, rule: FactRef) {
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
    fn rule_for(&self, term: &Term, offsets: &mut Vec<u32>, _: &Budget) -> Result<Option<(Slot, &Term)>, Stop> {
        let slot = self.lefts.find(term, offsets, |_, _| true);
        Ok(slot.and_then(|slot| Some((slot, self.get(slot)?.equation.right.as_slice()))))
    }

    fn cited(&self, slot: Slot) -> (&FactRef, bool) {
        (self.get(slot).expect("a rule that was just used is in the set"), false)
    }
}

/// Whether the rule with this left side rewrites `term` at its root.
pub(crate) fn rewrites_root(left: &Term, term: &Term) -> bool {
    left[0].head() == term[0].head() && matches(left, term, &mut Bindings::default())
}

/// Whether the rule with this left side rewrites `term` somewhere.
pub(crate) fn rewrites(left: &Term, term: &Term) -> bool {
    (0..term.len()).any(|offset| rewrites_root(left, term.at(offset)))
}
