//! One run of completion.
//!
//! At every moment, also after an interruption, the rules and equations together say the same as those it
//! started from, and its ordering orients the rules, unless it may go [beyond](super::beyond) that. It claims to be
//! complete only after it has checked the final rules afresh, so that claim rests on no bookkeeping and on no earlier
//! ordering.

use std::sync::Arc;

use super::beyond::terminates;
use super::event::Event;
use super::orient::Orienter;
use super::queue::{Queue, Task};
use super::system::{Pair, System};
use crate::rewriting::derivation::{Chain, Fact, FactRef, Names};
use crate::rewriting::order::Order;
use crate::rewriting::rewrite::{RuleSet, Slot, locate, rewrites};
use crate::rewriting::term::{Equation, Term};
use crate::rewriting::terminate::Effort;
use crate::run::{Budget, Stop};

/// The first orientations are the ones that a search goes back on.
const DECISIONS_KEPT: usize = 48;

/// What a run starts from. None of it has conditions.
#[derive(Clone, Default)]
pub(crate) struct Start {
    /// Rules whose direction the user chose. The ordering must orient them.
    pub pinned: Vec<FactRef>,
    /// Equations, and rules that may be turned round.
    pub facts: Vec<FactRef>,
    /// What the facts were derived from. A complete system is checked against these too.
    pub axioms: Vec<FactRef>,
    pub names: Names,
    /// How many events a run remembers.
    pub events: usize,
}

/// Why a run cannot go on by itself.
#[derive(Clone)]
pub(crate) enum Pause {
    Complete,
    /// Only equations that do not orient are left, or the rules are not proved to terminate.
    Stuck,
    /// The user's ordering does not orient this equation. It is still waiting.
    Question(FactRef),
}

#[derive(Clone)]
pub(crate) struct Run {
    start: Arc<Start>,
    pub orienter: Orienter,
    /// The ordering as it was before the first of `events`.
    pub first_order: Arc<Order>,
    pub names: Names,
    system: System,
    queue: Queue,
    postponed: Vec<FactRef>,
    /// Whether a rule has come since the postponed equations were last tried.
    worth_retrying: bool,
    /// Whether the rules have not changed since the last check of all their pairs began.
    checked: bool,
    pub(super) decisions: Vec<FactRef>,
    pub events: Vec<Event>,
    events_kept: usize,
    /// How many events there have been, remembered or not.
    pub event_count: usize,
    pub discarded: usize,
}

/// An equation in normal form, on its way to becoming a fact.
enum Source {
    Stated(FactRef),
    Overlap { peak: usize },
}

impl Run {
    pub fn new(start: Arc<Start>, orienter: Orienter, budget: &Budget) -> Result<Self, Stop> {
        let mut queue = Queue::default();
        for fact in start.pinned.iter().chain(&start.facts) {
            let Equation { left, right, .. } = &fact.equation;
            let first = fact.is_given() || (fact.is_rule && orienter.order.greater(left, right, budget)?);
            queue.push_equation(if first { 0 } else { fact.equation.size() }, fact.clone());
        }
        Ok(Self {
            names: start.names,
            events_kept: start.events,
            start,
            first_order: orienter.order.clone(),
            orienter,
            system: System::default(),
            queue,
            postponed: Vec::new(),
            worth_retrying: false,
            checked: false,
            decisions: Vec::new(),
            events: Vec::new(),
            event_count: 0,
            discarded: 0,
        })
    }

    pub fn rules(&self) -> &RuleSet {
        &self.system.rules
    }

    /// The equations that did not orient.
    pub fn postponed(&self) -> &[FactRef] {
        &self.postponed
    }

    /// All that is not a rule of this run yet, or no longer.
    pub fn equations(&self) -> impl Iterator<Item = &FactRef> {
        self.postponed.iter().chain(self.queue.equations())
    }

    pub fn pinned(&self) -> &[FactRef] {
        &self.start.pinned
    }

    pub fn pending(&self) -> usize {
        self.queue.len()
    }

    /// The size of the lightest thing left to do.
    pub fn frontier(&self) -> usize {
        self.queue.lightest().unwrap_or(0)
    }

    /// How far from complete it looks: the size of all that it holds and has still to do.
    pub(super) fn cost(&self) -> u64 {
        let live = |slot: Slot| self.rules().get(slot).is_some();
        let pending = self.queue.tasks().map(|(weight, task)| match task {
            Task::Equation(ticket) => 2 * self.queue.equation(ticket).equation.size(),
            Task::Overlaps(slot) if live(slot) => 2 * weight,
            Task::Pair(pair) | Task::Superpose(pair) if self.system.rules_of(pair).is_some() => weight,
            Task::Stored(ticket) if self.system.rules_of(self.queue.stored(ticket).pair).is_some() => weight,
            _ => 0,
        });
        let rules = self.rules().facts().map(|rule| rule.equation.size());
        let postponed = self.postponed.iter().map(|equation| 8 * equation.equation.size());
        pending.chain(rules).chain(postponed).sum::<usize>() as u64
    }

    /// The proof that two terms are equal, if the rules so far give one.
    pub fn join(&mut self, sides: (&Term, &Term), budget: &Budget) -> Result<Option<Chain>, Stop> {
        let System { rules, normalizer, .. } = &mut self.system;
        let (left, right) = normalizer.normal_forms(rules, sides, budget)?;
        let bridge = if left == right { None } else { linking(&self.postponed, (left, right), budget)? };
        if left != right && bridge.is_none() {
            return Ok(None);
        }
        let (mut chain, back) = (normalizer.chain(rules, sides.0, budget)?, normalizer.chain(rules, sides.1, budget)?);
        if let Some((equation, reversed)) = bridge {
            chain.push(equation, reversed, back.last().to_vec());
        }
        Ok(Some(chain.then(back.reversed()).shortened()))
    }

    /// Sets a waiting equation aside until nothing else is left to do.
    pub fn postpone(&mut self, equation: &FactRef) {
        if self.queue.withdraw(equation) {
            self.postponed.push(equation.clone());
            self.record(|| Event::Postponed(equation.clone()));
        }
    }

    /// Puts `replacements`, which say the same, in the place of a waiting equation.
    pub fn replace(&mut self, equation: &FactRef, replacements: &[FactRef]) {
        self.queue.withdraw(equation);
        replacements.iter().for_each(|fact| self.queue.push_equation(0, fact.clone()));
        Arc::make_mut(&mut self.start).axioms.extend_from_slice(replacements);
    }

    /// Forgets the events so far, and remembers up to `kept` new ones.
    pub fn restart_events(&mut self, kept: usize) {
        (self.events, self.event_count, self.events_kept) = (Vec::new(), 0, kept);
    }

    /// Does the next task. An interrupted task stays to be done.
    pub fn advance(&mut self, budget: &Budget) -> Result<Option<Pause>, Stop> {
        budget.spend(10)?;
        let Some((weight, task)) = self.queue.pop() else { return self.finish(budget) };
        let done = match task {
            Task::Equation(ticket) => self.take_equation(ticket, budget),
            Task::Overlaps(slot) => {
                let queue = &mut self.queue;
                self.system.overlap(slot, budget, |size, found| queue.push_found(size, found)).map(|()| None)
            }
            Task::Superpose(pair) => {
                let queue = &mut self.queue;
                self.system
                    .superpose(pair, self.checked, budget, |size, found| queue.push_found(size, found))
                    .map(|()| None)
            }
            Task::Pair(pair) => self.take_pair(pair, weight, budget),
            Task::Stored(ticket) => self.take_stored(ticket, budget),
        };
        if done.is_err() {
            self.queue.restore(weight, task);
        }
        done
    }

    fn take_equation(&mut self, ticket: u32, budget: &Budget) -> Result<Option<Pause>, Stop> {
        let fact = self.queue.equation(ticket).clone();
        let System { rules, normalizer, .. } = &mut self.system;
        let pause = if normalizer.joins(rules, (&fact.equation.left, &fact.equation.right), budget)? {
            self.discarded += usize::from(fact.is_rule);
            self.record(|| Event::Dropped(fact.clone()));
            None
        } else {
            let chain = normalizer.extend(rules, Chain::across(&fact), budget)?;
            self.admit(chain, Source::Stated(fact), budget)?
        };
        self.queue.dismiss(ticket);
        Ok(pause)
    }

    fn take_pair(&mut self, pair: Pair, weight: usize, budget: &Budget) -> Result<Option<Pause>, Stop> {
        let Some(size) = self.system.weigh(pair, budget)? else { return Ok(None) };
        if size > weight && self.queue.lightest().is_some_and(|next| size > next) {
            self.queue.push(size, Task::Pair(pair));
            return Ok(None);
        }
        let Some((chain, peak)) = self.system.derive(pair, budget)? else { return Ok(None) };
        self.admit(chain, Source::Overlap { peak }, budget)
    }

    fn take_stored(&mut self, ticket: u32, budget: &Budget) -> Result<Option<Pause>, Stop> {
        let pause = match self.system.derive_stored(self.queue.stored(ticket), budget)? {
            Some((chain, peak)) => self.admit(chain, Source::Overlap { peak }, budget)?,
            None => None,
        };
        self.queue.dismiss(ticket);
        Ok(pause)
    }

    /// Makes a rule of the equation between the ends of `chain`, or else sets it aside.
    fn admit(&mut self, chain: Chain, source: Source, budget: &Budget) -> Result<Option<Pause>, Stop> {
        let sides = (chain.first(), chain.last());
        budget.spend(100 + 4 * (sides.0.len() + sides.1.len() + self.postponed.len()))?;
        let earlier = self.orienter.order.clone();
        let kept = self.start.pinned.iter().chain(self.system.rules.facts());
        let is_known = linking(&self.postponed, sides, budget)?.is_some();
        let forward = match is_known {
            true if self.orienter.order.compare(sides.0, sides.1, budget)?.is_none() => return Ok(None),
            _ => self.orienter.orient(sides, kept, budget)?,
        };
        if !Arc::ptr_eq(&earlier, &self.orienter.order) {
            let order = self.orienter.order.clone();
            self.record(|| Event::Reordered(order));
        }
        let Some(forward) = forward else {
            let equation = self.state(chain, source, None);
            if self.orienter.template.is_none() {
                self.queue.push_equation(0, equation.clone());
                return Ok(Some(Pause::Question(equation)));
            }
            self.record(|| Event::Postponed(equation.clone()));
            self.postponed.push(equation);
            return Ok(None);
        };
        let affected = self.system.rewritten_by(if forward { sides.0 } else { sides.1 }, budget)?;
        let rule = self.state(chain, source, Some(forward));
        self.add_rule(&rule, affected, budget);
        Ok(None)
    }

    /// The fact that `chain` proves: a rule in the given direction, or an equation.
    fn state(&mut self, chain: Chain, source: Source, forward: Option<bool>) -> FactRef {
        let (is_rule, turned) = (forward.is_some(), forward == Some(false));
        if let Source::Stated(fact) = &source {
            if chain.links().len() == 1 && fact.is_rule == is_rule && !turned {
                return fact.clone();
            }
            self.discarded += usize::from(fact.is_rule);
        }
        let name = if is_rule { self.names.rule() } else { self.names.equation() };
        let (length, chain) = (chain.links().len(), if turned { chain.reversed() } else { chain });
        match source {
            Source::Stated(from) => {
                let fact = Fact::derived(name, is_rule, chain, &from.variables);
                self.record(|| Event::Restated { from, to: fact.clone() });
                fact
            }
            Source::Overlap { peak } => {
                let fact = Fact::derived(name, is_rule, chain, &[]);
                self.record(|| Event::Deduced { fact: fact.clone(), peak: if turned { length - peak } else { peak } });
                fact
            }
        }
    }

    fn add_rule(&mut self, rule: &FactRef, [collapsed, composed]: [Vec<Slot>; 2], budget: &Budget) {
        let slot = self.system.insert(rule);
        self.queue.push(rule.equation.size(), Task::Overlaps(slot));
        (self.worth_retrying, self.checked) = (true, false);
        if self.decisions.len() < DECISIONS_KEPT {
            self.decisions.push(rule.clone());
        }
        for slot in collapsed {
            if let Some(old) = self.system.remove(slot) {
                self.record(|| Event::Demoted { rule: old.clone(), by: rule.clone() });
                self.queue.push_equation(0, old);
            }
        }
        // If the budget runs out here, the next task reports it, and the last check makes up for the rest.
        let is_rewritten = |fact: &mut FactRef| {
            fact.equation.terms().any(|side| rewrites(&rule.equation.left, side, budget) == Ok(true))
        };
        for equation in self.postponed.extract_if(.., is_rewritten) {
            self.queue.push_equation(0, equation);
        }
        let _ = composed.into_iter().try_for_each(|slot| self.compose(slot, budget));
    }

    fn compose(&mut self, slot: Slot, budget: &Budget) -> Result<(), Stop> {
        let System { rules, normalizer, .. } = &mut self.system;
        let Some(from) = rules.get(slot).cloned() else { return Ok(()) };
        let onward = normalizer.chain(rules, &from.equation.right, budget)?;
        if !onward.links().is_empty() {
            let to = Fact::derived(self.names.rule(), true, Chain::across(&from).then(onward), &from.variables);
            self.system.replace(slot, &to);
            self.discarded += 1;
            self.record(|| Event::Composed { from, to });
        }
        Ok(())
    }

    /// With nothing left in the queue: retries what was postponed, then checks everything once more.
    fn finish(&mut self, budget: &Budget) -> Result<Option<Pause>, Stop> {
        if !self.postponed.is_empty() {
            if !std::mem::take(&mut self.worth_retrying) && self.orienter.template.is_some() {
                return Ok(Some(Pause::Stuck));
            }
            self.postponed.drain(..).for_each(|equation| self.queue.push_equation(equation.equation.size(), equation));
            return Ok(None);
        }
        if self.checked {
            let rules: Vec<&Equation> = self.system.rules.facts().map(|rule| &rule.equation).collect();
            if self.orienter.beyond.is_some() && self.orienter.oriented(&rules, budget)?.len() == rules.len() {
                self.orienter.beyond = None;
            }
            let effort = if self.start.pinned.is_empty() { Effort::Brief } else { Effort::Full };
            let ends = self.orienter.beyond.is_none() || terminates(&rules, &self.orienter.signature, effort, budget)?;
            return Ok(Some(if ends { Pause::Complete } else { Pause::Stuck }));
        }
        let slots: Vec<Slot> = self.rules().iter().map(|(slot, _)| slot).collect();
        slots.iter().try_for_each(|&slot| self.compose(slot, budget))?;
        let System { rules, normalizer, .. } = &mut self.system;
        for fact in self.start.pinned.iter().chain(&self.start.facts).chain(&self.start.axioms) {
            if !normalizer.joins(rules, (&fact.equation.left, &fact.equation.right), budget)? {
                self.queue.push_equation(0, fact.clone());
            }
        }
        self.system.forget_overlaps();
        slots.into_iter().for_each(|slot| self.queue.push(0, Task::Overlaps(slot)));
        self.checked = true;
        Ok(None)
    }

    fn record(&mut self, event: impl FnOnce() -> Event) {
        self.event_count += 1;
        if self.events.len() < self.events_kept {
            self.events.push(event());
        }
    }
}

/// The equation, and whether it is reversed, that makes the sides equal in one step.
fn linking<'a>(
    equations: &'a [FactRef],
    sides: (&Term, &Term),
    budget: &Budget,
) -> Result<Option<(&'a FactRef, bool)>, Stop> {
    for fact in equations {
        let Equation { left, right, .. } = &fact.equation;
        for (directed, reversed) in [((&left[..], &right[..]), false), ((right, left), true)] {
            if locate(directed, sides.0, sides.1, budget)?.is_some() {
                return Ok(Some((fact, reversed)));
            }
        }
    }
    Ok(None)
}
