//! One run of unfailing completion: select the lightest equation, simplify it, make it active.
//!
//! Pairs are dropped freely on the way. A run claims to be saturated only after an audit, which builds every
//! critical pair of the final equations exactly and shows that it, and every axiom, is redundant.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::active::{Active, Key};
use super::graph::Weigher;
use super::order::Assumed;
use super::passive::{Pair, Passive};
use super::problem::Encoding;
use super::redundant::{Redundancy, is_subsumed};
use super::strategy::Weights;
use crate::rewriting::complete::Overlapper;
use crate::rewriting::derivation::{Chain, Fact, FactRef};
use crate::rewriting::index::Discrimination;
use crate::rewriting::rewrite::{Normalizer, rewrites};
use crate::rewriting::term::{Bindings, Cell, Equation, Renumbering, Term, TermBuf, TermExt, instance};
use crate::run::{Budget, Stop};

/// Larger equations are left out, and the run can then only prove.
const LARGEST_ACTIVE: usize = 4000;
/// How many normal forms of each side of a goal are kept.
const FORMS_KEPT: usize = 24;

pub(super) enum Ending {
    /// The chain links the sides of this goal.
    Proved(usize, Chain),
    Saturated,
    /// Nothing is left to do, but some pairs were dropped.
    GaveUp,
}

/// The terms that each side of a ground goal has been rewritten to, with the steps.
type Forms = [Vec<Chain>; 2];

pub(super) struct Prover {
    pub encoding: Encoding,
    weights: Weights,
    active: Active,
    passive: Passive,
    /// Axioms, and equations that are active no longer, with their depths; by weight and age.
    waiting: BTreeMap<(usize, u64), (FactRef, u32)>,
    /// Equations that were found ground joinable, to spare their instances the test.
    joinable: Discrimination,
    goals: Vec<Forms>,
    weigher: Weigher,
    overlapper: Overlapper,
    normalizer: Normalizer,
    /// For each symbol, a bit for commutativity and one for associativity, once they are known.
    laws: FxHashMap<usize, u8>,
    is_partial: bool,
}

impl Prover {
    pub fn new(encoding: Encoding, weights: Weights) -> Self {
        let axioms = encoding.axioms.iter().map(|axiom| ((0, axiom.serial), (axiom.clone(), 0)));
        let sides = |goal: &Equation| [&goal.left, &goal.right].map(|side| vec![Chain::at(side.clone())]);
        Self {
            active: Active::new(encoding.order.clone()),
            waiting: axioms.collect(),
            goals: encoding.goals.iter().map(sides).collect(),
            weigher: Weigher::new(&encoding),
            encoding,
            weights,
            passive: Passive::default(),
            joinable: Discrimination::default(),
            overlapper: Overlapper::default(),
            normalizer: Normalizer::default(),
            laws: FxHashMap::default(),
            is_partial: false,
        }
    }

    /// The active equations.
    pub fn facts(&self) -> impl Iterator<Item = &FactRef> {
        self.active.facts()
    }

    /// How many rules are active, and how many pairs wait.
    pub fn sizes(&self) -> (usize, usize) {
        (self.active.len(), self.passive.len())
    }

    /// Sheds the heaviest pairs if more than `room` are waiting.
    pub fn fit(&mut self, room: usize) {
        if self.passive.len() > room {
            let active = &self.active;
            self.passive
                .shrink(room * 2 / 3, |pair| active.get(pair.outer).is_some() && active.get(pair.inner).is_some());
        }
    }

    /// Deals with the lightest equation. What an interruption loses, the audit finds again.
    pub fn advance(&mut self, budget: &Budget) -> Result<Option<Ending>, Stop> {
        let lightest = self.passive.lightest();
        let selected =
            match self.waiting.first_entry().filter(|first| lightest.is_none_or(|weight| first.key().0 <= weight)) {
                Some(first) => {
                    let (fact, depth) = first.get().clone();
                    let selected = self.simplify(Chain::across(&fact), None, true, budget)?;
                    self.waiting.pop_first();
                    selected.map(|chain| (chain, depth))
                }
                None => match self.passive.pop() {
                    Some(pair) if self.weigh(pair, budget)?.is_none() => None,
                    Some(pair) => self.critical_pair(pair, true, budget)?,
                    None => return self.audit(budget),
                },
            };
        selected.map_or(Ok(None), |(chain, depth)| self.activate(chain, depth, budget))
    }

    fn weigh(&mut self, pair: Pair, budget: &Budget) -> Result<Option<usize>, Stop> {
        let weight = self.weigher.weigh(pair, &self.active, &self.weights);
        budget.spend(1 + self.weigher.take_work()).map(|()| weight)
    }

    /// A pair in normal form, and its depth, unless it is redundant.
    fn critical_pair(&mut self, pair: Pair, trusting: bool, budget: &Budget) -> Result<Option<(Chain, u32)>, Stop> {
        let (Some(outer), Some(inner)) = (self.active.get(pair.outer), self.active.get(pair.inner)) else {
            return Ok(None);
        };
        let Some(overlap) = self.overlapper.at(&outer.equation, pair.offset as usize, &inner.equation, budget)? else {
            return Ok(None);
        };
        if overlap.peak.len() > LARGEST_ACTIVE {
            self.is_partial = true;
            return Ok(None);
        }
        let order = &self.active.order;
        if [&overlap.left, &overlap.right]
            .into_iter()
            .any(|side| *side == overlap.peak || order.always_greater(side, &overlap.peak))
        {
            return Ok(None);
        }
        let mut renumbering = Renumbering::default();
        let [peak, left, right] = [&overlap.peak, &overlap.left, &overlap.right].map(|term| renumbering.apply(term));
        let (mut chain, depth) = (Chain::at(left), outer.depth.max(inner.depth) + 1);
        chain.push(outer.cited().0, !outer.cited().1, peak.clone());
        chain.push(inner.cited().0, inner.cited().1, right);
        Ok(self.simplify(chain, Some(&peak), trusting, budget)?.map(|chain| (chain, depth)))
    }

    /// `chain` extended to normal forms, unless their equation is redundant. If it is `trusting`, it
    /// takes equations that were ground joinable under earlier rules to be so still.
    fn simplify(
        &mut self,
        chain: Chain,
        peak: Option<&Term>,
        trusting: bool,
        budget: &Budget,
    ) -> Result<Option<Chain>, Stop> {
        let rules = self.active.under(Assumed::default());
        let sides = self.normalizer.normal_forms(&rules, (chain.first(), chain.last()), budget)?;
        budget.spend(60 + 4 * (sides.0.len() + sides.1.len()))?;
        if sides.0 == sides.1 {
            return Ok(None);
        }
        if sides.0.len() + sides.1.len() > LARGEST_ACTIVE {
            self.is_partial = true;
            return Ok(None);
        }
        if self.active.has_equations() {
            if is_subsumed(&self.active.equations, sides) || (trusting && is_subsumed(&self.joinable, sides)) {
                return Ok(None);
            }
            let normal = Equation::new(sides.0.to_vec(), sides.1.to_vec());
            let mut tests = Redundancy { active: &self.active, normalizer: &mut self.normalizer, budget };
            if peak
                .filter(|_| self.weights.connectedness)
                .map_or(Ok(false), |peak| tests.is_connected(&normal, peak))?
            {
                return Ok(None);
            }
            let normal = normal.renumbered();
            if tests.is_ground_joinable(&normal)? {
                self.joinable.insert(&[normal.left, normal.right].concat(), 0);
                return Ok(None);
            }
        }
        self.normalizer.extend(&rules, chain, budget).map(Some)
    }

    fn activate(&mut self, chain: Chain, depth: u32, budget: &Budget) -> Result<Option<Ending>, Stop> {
        let order = &self.active.order;
        let turned = order.always_greater(chain.last(), chain.first()) || chain.first().as_var().is_some();
        let chain = if turned { chain.reversed() } else { chain };
        let fact = Fact::derived("".into(), order.always_greater(chain.first(), chain.last()), chain, &[]);
        if !fact.is_rule && fact.equation.right.as_var().is_some() {
            return Ok(Some(self.collapse(&fact)));
        }
        self.note_laws(&fact.equation);
        let keys: Vec<Key> = self.active.insert(&fact, depth).collect();
        self.weigher.reset();
        if let Some(ending) = self.rewrite_goals(&fact, budget)? {
            return Ok(Some(ending));
        }
        for &key in &keys {
            self.interreduce(key, budget)?;
        }
        for key in keys {
            for pair in self.active.overlaps(key, budget)? {
                self.enqueue(pair, budget)?;
            }
        }
        Ok(None)
    }

    fn enqueue(&mut self, pair: Pair, budget: &Budget) -> Result<(), Stop> {
        if let Some(weight) = self.weigh(pair, budget)? {
            self.passive.push(weight, pair);
        }
        Ok(())
    }

    fn interreduce(&mut self, key: Key, budget: &Budget) -> Result<(), Stop> {
        let [collapsed, composed] = self.active.rewritten_by(key, budget)?;
        for old in collapsed.into_iter().filter_map(|key| self.active.remove(key)) {
            self.waiting.insert((0, old.fact.serial), (old.fact, old.depth));
        }
        for key in composed {
            let Some(old) = self.active.get(key).map(|rule| rule.fact.clone()) else { continue };
            let onward = self.normalizer.chain(&self.active.under(Assumed::default()), &old.equation.right, budget)?;
            if !onward.links().is_empty() {
                self.active.replace(key, Fact::derived("".into(), true, Chain::across(&old).then(onward), &[]));
            }
        }
        Ok(())
    }

    fn note_laws(&mut self, equation: &Equation) {
        let Some(symbol) = equation.left.root().filter(|_| equation.size() <= 10) else { return };
        let known = self.laws.entry(symbol.index()).or_default();
        *known |= u8::from(equation.is_commutativity()) | u8::from(equation.is_associativity()) << 1;
        if *known == 3 {
            self.weigher.know_ac(symbol.index());
        }
    }

    /// Rewrites the goals further, and again from the start, since the rules need not be confluent yet.
    fn rewrite_goals(&mut self, new: &Fact, budget: &Budget) -> Result<Option<Ending>, Stop> {
        let rules = self.active.under(Assumed::default());
        for (index, sides) in self.goals.iter_mut().enumerate() {
            for forms in sides.iter_mut() {
                for known in 0..forms.len() {
                    let term = forms[known].last();
                    budget.spend(term.len())?;
                    let applies = |left: &Term| rewrites(left, term, budget);
                    if known > 0 && !applies(&new.equation.left)? && (new.is_rule || !applies(&new.equation.right)?) {
                        continue;
                    }
                    let normal = self.normalizer.normal_form(&rules, term, budget)?;
                    if forms.iter().all(|form| form.last() != normal) {
                        let onward = self.normalizer.chain(&rules, term, budget)?;
                        forms.push(forms[known].clone().then(onward));
                    }
                }
            }
            let [lefts, rights] = &*sides;
            let met =
                lefts.iter().find_map(|left| Some((left, rights.iter().find(|right| right.last() == left.last())?)));
            if let Some((left, right)) = met {
                return Ok(Some(Ending::Proved(index, left.clone().then(right.clone().reversed()))));
            }
            sides.iter_mut().for_each(|forms| drop(forms.drain(1..forms.len().saturating_sub(FORMS_KEPT).max(1))));
        }
        Ok(None)
    }

    /// `fact` says `t = x` for a variable that `t` lacks, so all terms are equal.
    fn collapse(&mut self, fact: &FactRef) -> Ending {
        self.active = Active::new(self.encoding.order.clone());
        self.encoding.collapse = Some(fact.clone());
        let Some(goal) = self.encoding.goals.first() else { return Ending::Saturated };
        let (least, mut bindings) = ([Cell::new(self.active.order.least, 1)], Bindings::default());
        fact.equation.left.vars().for_each(|variable| _ = bindings.bind(variable, &least));
        let (mut chain, middle): (Chain, TermBuf) =
            (Chain::at(goal.left.clone()), instance(&fact.equation.left, &bindings));
        chain.push(fact, true, middle);
        chain.push(fact, false, goal.right.clone());
        Ending::Proved(0, chain)
    }

    /// Activates the first axiom or critical pair that is not redundant. If there is none, the run is over.
    fn audit(&mut self, budget: &Budget) -> Result<Option<Ending>, Stop> {
        let mut missing = None;
        for axiom in self.encoding.axioms.clone() {
            if missing.is_none() {
                missing = self.simplify(Chain::across(&axiom), None, false, budget)?.map(|chain| (chain, 0));
            }
        }
        for key in self.active.keys().collect::<Vec<_>>() {
            for pair in self.active.overlaps(key, budget)? {
                if missing.is_none() {
                    missing = self.critical_pair(pair, false, budget)?;
                }
            }
        }
        if let Some((chain, depth)) = missing {
            return self.activate(chain, depth, budget);
        }
        let rules = self.active.under(Assumed::default());
        for (index, Equation { left, right, .. }) in self.encoding.goals.iter().enumerate() {
            if self.normalizer.joins(&rules, (left, right), budget)? {
                let back = self.normalizer.chain(&rules, right, budget)?.reversed();
                return Ok(Some(Ending::Proved(index, self.normalizer.chain(&rules, left, budget)?.then(back))));
            }
            self.is_partial |= rules.skipped.get();
        }
        Ok(Some(if self.is_partial || self.passive.has_shed() { Ending::GaveUp } else { Ending::Saturated }))
    }
}
