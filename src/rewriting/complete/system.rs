//! A set of rules with the indexes that interreduction and overlapping need.

use super::overlap::Overlapper;
use crate::rewriting::derivation::{Chain, FactRef};
use crate::rewriting::index::{Place, Places};
use crate::rewriting::rewrite::{Normalizer, RuleSet, Slot, rewrites_root};
use crate::rewriting::term::{Equation, Term, TermExt};
use crate::run::{Budget, Stop};

/// A critical pair, by where it comes from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pair {
    pub outer: Slot,
    pub inner: Slot,
    pub offset: u32,
}

/// The indexes may hold places of rules that are gone or changed, so every hit is checked.
#[derive(Clone, Default)]
pub(super) struct System {
    pub rules: RuleSet,
    roots: Places,
    lefts: Places,
    rights: Places,
    /// Whether the critical pairs of the rule in each slot have been found.
    overlapped: Vec<bool>,
    stale: usize,
    overlapper: Overlapper,
    pub normalizer: Normalizer,
}

impl System {
    pub fn insert(&mut self, rule: &FactRef) -> Slot {
        let slot = self.rules.insert(rule.clone());
        self.roots.insert(slot, &rule.equation.left, 0);
        self.lefts.insert_subterms(slot, &rule.equation.left);
        self.rights.insert_subterms(slot, &rule.equation.right);
        self.overlapped.push(false);
        slot
    }

    pub fn remove(&mut self, slot: Slot) -> Option<FactRef> {
        let rule = self.rules.remove(slot);
        self.stale += 1;
        if self.stale > 16 + self.rules.len() / 2 {
            self.stale = 0;
            for places in [&mut self.roots, &mut self.lefts, &mut self.rights] {
                places.retain(|slot| self.rules.get(slot).is_some());
            }
        }
        rule
    }

    pub fn replace(&mut self, slot: Slot, rule: &FactRef) {
        self.rights.insert_subterms(slot, &rule.equation.right);
        self.rules.replace(slot, rule.clone());
    }

    /// The rules whose left sides, and those whose right sides, a rule with this left side rewrites.
    pub fn rewritten_by(&self, left: &Term, budget: &Budget) -> Result<[Vec<Slot>; 2], Stop> {
        let search = |places: &Places, side: fn(&Equation) -> &Term| -> Result<Vec<Slot>, Stop> {
            budget.spend(places.load(left) / 8)?;
            let mut slots: Vec<Slot> = Vec::new();
            for Place { key, offset } in places.instances(left) {
                let Some(rule) = self.rules.get(key).filter(|_| slots.last() != Some(&key)) else { continue };
                let (side, offset) = (side(&rule.equation), offset as usize);
                budget.spend(2 + left.len() / 8)?;
                if offset < side.len() && rewrites_root(left, side.at(offset)) {
                    slots.push(key);
                }
            }
            slots.sort_unstable();
            slots.dedup();
            Ok(slots)
        };
        Ok([search(&self.lefts, |rule| &rule.left)?, search(&self.rights, |rule| &rule.right)?])
    }

    /// Calls `found` with each prime critical pair that does not join, and its size, between the rule in
    /// `slot` and the rules that have had their turn.
    pub fn overlap(&mut self, slot: Slot, budget: &Budget, mut found: impl FnMut(usize, Pair)) -> Result<(), Stop> {
        let Some(rule) = self.rules.get(slot).cloned() else { return Ok(()) };
        let left = &rule.equation.left;
        self.overlapped[slot as usize] = true;
        let into_others = self.lefts.unifying(left).filter(|place| place.key != slot && place.offset > 0);
        let mut pairs: Vec<Pair> =
            into_others.map(|place| Pair { outer: place.key, inner: slot, offset: place.offset }).collect();
        budget.spend(self.lefts.load(left) / 8)?;
        for offset in 0..left.len() {
            budget.spend(3 + self.roots.load(left.at(offset)) / 8)?;
            let inner = self.roots.unifying(left.at(offset)).filter(|place| place.key != slot || offset > 0);
            pairs.extend(inner.map(|place| Pair { outer: slot, inner: place.key, offset: offset as u32 }));
        }
        pairs.retain(|pair| self.overlapped[pair.outer as usize] && self.overlapped[pair.inner as usize]);
        for pair in pairs {
            if let Some(size) = self.weigh(pair, budget)? {
                found(size, pair);
            }
        }
        Ok(())
    }

    /// Makes every rule wait for its turn again.
    pub fn forget_overlaps(&mut self) {
        self.overlapped.fill(false);
    }

    /// The size of a pair in normal form; none if it joins, is not prime, or has lost a rule.
    pub fn weigh(&mut self, pair: Pair, budget: &Budget) -> Result<Option<usize>, Stop> {
        let (Some(outer), Some(inner)) = (self.rules.get(pair.outer), self.rules.get(pair.inner)) else {
            return Ok(None);
        };
        let Some(overlap) = self.overlapper.at(&outer.equation, pair.offset as usize, &inner.equation, budget)? else {
            return Ok(None);
        };
        if !overlap.is_prime(&self.rules, &mut self.normalizer, budget)? {
            return Ok(None);
        }
        let (left, right) = self.normalizer.normal_forms(&self.rules, overlap.sides(), budget)?;
        Ok((left != right).then_some(left.len() + right.len()))
    }

    /// The chain between a pair's normal forms, and the place of the peak among its terms.
    pub fn derive(&mut self, pair: Pair, budget: &Budget) -> Result<Option<(Chain, usize)>, Stop> {
        let (Some(outer), Some(inner)) = (self.rules.get(pair.outer), self.rules.get(pair.inner)) else {
            return Ok(None);
        };
        let Some(overlap) = self.overlapper.at(&outer.equation, pair.offset as usize, &inner.equation, budget)? else {
            return Ok(None);
        };
        let before = self.normalizer.chain(&self.rules, &overlap.left, budget)?;
        let after = self.normalizer.chain(&self.rules, &overlap.right, budget)?;
        let peak = before.terms().len();
        Ok(Some((before.reversed().then(overlap.chain(outer, inner)).then(after), peak)))
    }
}

/// Whether terminating `rules` are confluent and join the sides of every one of `axioms`.
pub(crate) fn check_complete(rules: &[FactRef], axioms: &[FactRef], budget: &Budget) -> Result<bool, Stop> {
    let mut system = System::default();
    let slots: Vec<Slot> = rules.iter().map(|rule| system.insert(rule)).collect();
    let mut complete = true;
    for slot in slots {
        system.overlap(slot, budget, |_, _| complete = false)?;
    }
    for Equation { left, right, conditions } in axioms.iter().map(|axiom| &axiom.equation) {
        complete &= conditions.is_empty() && system.normalizer.joins(&system.rules, (left, right), budget)?;
    }
    Ok(complete)
}
