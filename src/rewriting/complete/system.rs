//! A set of rules with the indexes that interreduction and overlapping need.

use rustc_hash::FxHashSet;

use super::modulo::each_superposition;
use super::overlap::{Overlap, Overlapper};
use crate::rewriting::derivation::{Chain, FactRef};
use crate::rewriting::index::{Place, Places};
use crate::rewriting::rewrite::{Normalizer, RuleSet, Slot, rewrites_root};
use crate::rewriting::term::{Equation, Renumbering, Term, TermExt};
use crate::run::{Budget, Stop};

/// A critical pair, by where it comes from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pair {
    pub outer: Slot,
    pub inner: Slot,
    pub offset: u32,
}

/// A critical pair modulo laws. One place has many of them, so each is kept whole.
pub(super) struct Stored {
    pub pair: Pair,
    outer: FactRef,
    inner: FactRef,
    overlap: Overlap,
}

/// Work that comes of overlapping rules.
pub(super) enum Found {
    Pair(Pair),
    /// A place for [`System::superpose`].
    Superposition(Pair),
    Stored(Stored),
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
                if offset < side.len() && rewrites_root(left, side.at(offset), budget)? {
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
    pub fn overlap(&mut self, slot: Slot, budget: &Budget, mut found: impl FnMut(usize, Found)) -> Result<(), Stop> {
        let Some(rule) = self.rules.get(slot).cloned() else { return Ok(()) };
        let left = &rule.equation.left;
        let has_laws = left.has_laws();
        self.overlapped[slot as usize] = true;
        let into_others = self.lefts.unifying(left).filter(|place| place.key != slot && place.offset > 0);
        let mut pairs: Vec<Pair> =
            into_others.map(|place| Pair { outer: place.key, inner: slot, offset: place.offset }).collect();
        budget.spend(self.lefts.load(left) / 8)?;
        for offset in 0..left.len() {
            budget.spend(3 + self.roots.load(left.at(offset)) / 8)?;
            let inner =
                self.roots.unifying(left.at(offset)).filter(|place| place.key != slot || offset > 0 || has_laws);
            pairs.extend(inner.map(|place| Pair { outer: slot, inner: place.key, offset: offset as u32 }));
        }
        pairs.retain(|pair| self.overlapped[pair.outer as usize] && self.overlapped[pair.inner as usize]);
        for pair in pairs {
            let Some((outer, inner)) = self.rules_of(pair) else { continue };
            let (outer, inner) = (&outer.equation.left, &inner.equation.left);
            if outer.has_laws() || inner.has_laws() {
                found(outer.len() + inner.len(), Found::Superposition(pair));
            } else if let Some(size) = self.weigh(pair, budget)? {
                found(size, Found::Pair(pair));
            }
        }
        Ok(())
    }

    /// The outer and the inner rule, if both are still there.
    pub fn rules_of(&self, pair: Pair) -> Option<(&FactRef, &FactRef)> {
        self.rules.get(pair.outer).zip(self.rules.get(pair.inner))
    }

    /// Calls `found` with each prime critical pair modulo laws at one place that does not join, and its size.
    ///
    /// Unless it is `thorough`, it also leaves out mirror images, and unifiers that give a variable a reducible
    /// value. A claim of completeness does not rest on those two criteria.
    pub fn superpose(
        &mut self,
        pair: Pair,
        thorough: bool,
        budget: &Budget,
        mut found: impl FnMut(usize, Found),
    ) -> Result<(), Stop> {
        let Some((outer, inner)) = self.rules_of(pair).map(|(outer, inner)| (outer.clone(), inner.clone())) else {
            return Ok(());
        };
        let (rules, normalizer, mut seen) = (&self.rules, &mut self.normalizer, FxHashSet::default());
        each_superposition(&outer.equation, pair.offset as usize, &inner.equation, budget, &mut |superposition| {
            let is_skipped = !thorough
                && (superposition.is_mirror_image()
                    || normalizer.is_reducible(rules, &superposition.values.concat(), budget)?);
            if is_skipped || normalizer.is_reducible(rules, &superposition.redex()[1..], budget)? {
                return Ok(());
            }
            let overlap = superposition.overlap();
            let (left, right) = normalizer.normal_forms(rules, overlap.sides(), budget)?;
            if left != right && seen.insert(Renumbering::default().apply(&[left.max(right), left.min(right)].concat()))
            {
                let (outer, inner) = (outer.clone(), inner.clone());
                found(left.len() + right.len(), Found::Stored(Stored { pair, outer, inner, overlap }));
            }
            Ok(())
        })
    }

    /// As [`derive`](Self::derive), unless the pair joins by now or has lost a rule.
    pub fn derive_stored(&mut self, stored: &Stored, budget: &Budget) -> Result<Option<(Chain, usize)>, Stop> {
        if self.rules_of(stored.pair).is_none() || self.normalizer.joins(&self.rules, stored.overlap.sides(), budget)? {
            return Ok(None);
        }
        let chain = stored.overlap.chain(&stored.outer, &stored.inner);
        through_peak(chain, &self.rules, &mut self.normalizer, budget).map(Some)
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
        through_peak(overlap.chain(outer, inner), &self.rules, &mut self.normalizer, budget).map(Some)
    }
}

fn through_peak(
    peak: Chain,
    rules: &RuleSet,
    normalizer: &mut Normalizer,
    budget: &Budget,
) -> Result<(Chain, usize), Stop> {
    let (before, after) =
        (normalizer.chain(rules, peak.first(), budget)?, normalizer.chain(rules, peak.last(), budget)?);
    let place = before.terms().len();
    Ok((before.reversed().then(peak).then(after), place))
}

/// Whether terminating `rules` are confluent and join the sides of every one of `axioms`.
pub(crate) fn check_complete(rules: &[FactRef], axioms: &[FactRef], budget: &Budget) -> Result<bool, Stop> {
    let mut system = System::default();
    let slots: Vec<Slot> = rules.iter().map(|rule| system.insert(rule)).collect();
    let (mut complete, mut places) = (true, Vec::new());
    for slot in slots {
        system.overlap(slot, budget, |_, found| match found {
            Found::Superposition(pair) => places.push(pair),
            _ => complete = false,
        })?;
    }
    for pair in places {
        system.superpose(pair, true, budget, |_, _| complete = false)?;
    }
    for Equation { left, right, conditions } in axioms.iter().map(|axiom| &axiom.equation) {
        complete &= conditions.is_empty() && system.normalizer.joins(&system.rules, (left, right), budget)?;
    }
    Ok(complete)
}
