//! The search for an ordering under which completion ends.
//!
//! Each orientation that a run makes is a decision. Turning one round while keeping those before it gives a
//! new run, if a SAT solver finds an ordering for that: backtracking as in Klein and Hirokawa, "Maximal
//! completion" (2011). Runs climb through levels, each with four times the allowance of the one below, and
//! the cheapest-looking run goes first. All levels get equal work, so neither many short runs nor one long
//! one is starved. Work is counted, not timed, so the result is the same on every machine.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use super::beyond::{Beyond, terminates};
use super::diverge::growing_family;
use super::orient::{Orienter, obstruction, order_for};
use super::run::{Pause, Run, Start};
use crate::report::count;
use crate::rewriting::derivation::{Chain, FactRef};
use crate::rewriting::order::Family;
use crate::rewriting::term::{Equation, Signature, Term};
use crate::rewriting::terminate::Effort;
use crate::run::{Budget, Stop};

const LEVELS: usize = 12;
/// How many runs wait at the lowest level; each level above keeps half as many.
const WIDTH: usize = 128;
/// About a second.
const FAIR_TRY: u64 = 100_000_000;
const MOST_SEEDS: usize = 20_000;
/// By how much work one task may overrun a turn.
const OVERRUN: u64 = 5_000_000;
/// How much longer the turns are of a search that asks the termination prover.
const PROVER_FACTOR: u64 = 4;

/// How a search ended.
pub(crate) enum Ending {
    Complete(Box<Run>),
    /// A run has linked the sides of the goal.
    Joined(Chain),
    /// Most runs are stuck or have outgrown the limits. Another call goes on with wider limits.
    Exhausted,
    /// The work that this call was allowed is done.
    OutOfWork,
}

/// A run that has yet to be started.
struct Seed {
    orienter: Orienter,
    plan: Plan,
}

enum Plan {
    /// Take the ordering as it is.
    Natural,
    /// Orient as many equations as possible the way they are written.
    AsWritten,
    /// Turn round the last of these decisions, and keep the others.
    Flip(Arc<[FactRef]>, usize),
}

struct Candidate {
    run: Run,
    /// The decisions before this one have their seeds, or belong to the run that this one came from.
    seeded: usize,
    /// Its cost after its first allowance, which compares with that of other runs.
    promise: Option<u64>,
}

#[derive(Default)]
struct Level {
    spent: u64,
    /// By cost, then by age.
    waiting: BTreeMap<(u64, u64), Candidate>,
}

pub(crate) struct Search {
    start: Arc<Start>,
    seeds: BTreeMap<(u64, u64), Seed>,
    levels: [Level; LEVELS],
    /// Runs that outgrew the limits, and the least bad of those that are stuck for good.
    parked: Vec<Candidate>,
    stuck: Option<Run>,
    allowance: u64,
    /// Multiplies the limits on a run's size.
    patience: usize,
    largest_input: usize,
    ticket: u64,
    failed: usize,
    /// How many runs have been started.
    pub tried: usize,
    roots: Vec<Orienter>,
    /// How many runs have had an equation that no ordering orients, though the termination prover might.
    hindered: usize,
    pinned_terminate: OnceLock<bool>,
    /// The search with the termination prover, once it has begun.
    pub(super) second: Option<Box<Search>>,
}

impl Search {
    /// A search from each of the given orderings.
    pub fn new(start: Start, roots: Vec<Orienter>) -> Self {
        let sizes = || start.pinned.iter().chain(&start.facts).map(|fact| fact.equation.size());
        let natural = roots.iter().map(|orienter| Seed { orienter: orienter.clone(), plan: Plan::Natural });
        let as_written = roots.iter().map(|orienter| Seed { orienter: orienter.clone(), plan: Plan::AsWritten });
        Self {
            seeds: natural.chain(as_written).zip(0..).map(|(seed, ticket)| ((0, ticket), seed)).collect(),
            levels: Default::default(),
            parked: Vec::new(),
            stuck: None,
            allowance: 40_000 + 200 * sizes().sum::<usize>() as u64,
            patience: 1,
            largest_input: sizes().max().unwrap_or(0),
            ticket: 2 * roots.len() as u64,
            failed: 0,
            tried: 0,
            start: Arc::new(start),
            roots,
            hindered: 0,
            pinned_terminate: OnceLock::new(),
            second: None,
        }
    }

    /// A search from the same start, whose runs may go beyond their orderings.
    pub(super) fn beyond_orderings(&self) -> Self {
        let weightless = self.roots.iter().rev().find(|root| root.order.family() == Family::Kbo);
        let roots = weightless.into_iter().flat_map(Orienter::with_each_weightless).chain(self.roots.iter().cloned());
        let licensed = |root: Orienter| Orienter { beyond: Some(Arc::default()), ..root };
        let mut search = Self::new(Start::clone(&self.start), roots.map(licensed).collect());
        search.allowance *= PROVER_FACTOR;
        search
    }

    /// How much work in all the search with the termination prover should have had by now: as much as this one if
    /// every run meets an equation that it cannot orient, and little if none does.
    pub(super) fn share_for_prover(&self) -> u64 {
        (self.spent() / (self.tried as u64 + 1) * self.hindered as u64).max(self.spent() / 16)
    }

    pub(super) fn spent(&self) -> u64 {
        self.levels.iter().map(|level| level.spent).sum()
    }

    /// Searches until a run is complete or joins `goal`, or the budget's work count reaches `until`.
    pub fn resume(&mut self, goal: Option<(&Term, &Term)>, until: u64, budget: &Budget) -> Result<Ending, Stop> {
        self.widen_limits();
        self.proceed(goal, until, budget)
    }

    /// Lets a search that is exhausted go on.
    pub(super) fn widen_limits(&mut self) {
        if self.next_level().is_none() || self.looks_hopeless() {
            self.patience *= 2;
            for candidate in std::mem::take(&mut self.parked) {
                self.enqueue(1, candidate);
            }
        }
    }

    pub(super) fn proceed(
        &mut self,
        goal: Option<(&Term, &Term)>,
        until: u64,
        budget: &Budget,
    ) -> Result<Ending, Stop> {
        while budget.work() < until {
            let Some(level) = self.next_level().filter(|_| !self.looks_hopeless()) else {
                return Ok(Ending::Exhausted);
            };
            let before = budget.work();
            let ending = self.take_turn(level, goal, budget);
            self.levels[level].spent += budget.work() - before;
            if let Some(ending) = ending? {
                return Ok(ending);
            }
        }
        Ok(Ending::OutOfWork)
    }

    /// The run that came furthest, to report on.
    pub fn best(&self) -> Option<&Run> {
        let waiting = self.levels.iter().rev().flat_map(|level| level.waiting.values());
        let mut parked: Vec<&Candidate> = self.parked.iter().collect();
        parked.sort_by_key(|candidate| candidate.promise);
        let runs = || parked.iter().copied().chain(waiting.clone()).map(|candidate| &candidate.run);
        let hopeless = |run: &&Run| {
            run.postponed().iter().any(|fact| obstruction(&fact.equation.left, &fact.equation.right).is_some())
        };
        let oriented = runs().find(|run| run.postponed().is_empty());
        self.stuck.as_ref().filter(hopeless).or(oriented).or(self.stuck.as_ref()).or_else(|| runs().next())
    }

    /// The level whose turn it is: the one that will have had the least work after it.
    fn next_level(&self) -> Option<usize> {
        let has_work = |&level: &usize| match level {
            0 => !self.seeds.is_empty(),
            _ => !self.levels[level].waiting.is_empty(),
        };
        (0..LEVELS).filter(has_work).min_by_key(|&level| self.levels[level].spent + self.allowance_at(level))
    }

    /// Whether it has had a fair try, and most of its runs have got stuck or outgrown the limits.
    fn looks_hopeless(&self) -> bool {
        2 * self.failed > self.tried && self.spent() > FAIR_TRY * self.patience.pow(2) as u64
    }

    fn allowance_at(&self, level: usize) -> u64 {
        self.allowance << (2 * level)
    }

    fn take_turn(
        &mut self,
        level: usize,
        goal: Option<(&Term, &Term)>,
        budget: &Budget,
    ) -> Result<Option<Ending>, Stop> {
        let candidate = match level {
            0 => self.sprout(budget)?,
            _ => self.levels[level].waiting.pop_first().map(|(_, candidate)| candidate),
        };
        let Some(mut candidate) = candidate else { return Ok(None) };
        let paused = self.drive(&mut candidate.run, budget.work() + self.allowance_at(level), budget);
        let is_open = |fact: &FactRef| obstruction(&fact.equation.left, &fact.equation.right).is_none();
        self.hindered += usize::from(level == 0 && candidate.run.postponed().iter().any(is_open));
        let joined = paused.and_then(|pause| match goal {
            Some(sides) => Ok((pause, candidate.run.join(sides, budget)?)),
            None => Ok((pause, None)),
        });
        match joined {
            Ok((_, Some(chain))) => return Ok(Some(Ending::Joined(chain))),
            Ok((Some(Pause::Complete), _)) => return Ok(Some(Ending::Complete(Box::new(candidate.run)))),
            Ok((Some(_), _)) => {
                self.sow(&mut candidate);
                self.failed += 1;
                if self.stuck.as_ref().is_none_or(|best| candidate.run.cost() < best.cost()) {
                    self.stuck = Some(candidate.run);
                }
            }
            Ok((None, _)) if self.has_outgrown(&candidate.run) || self.diverges(&candidate.run) => self.park(candidate),
            Err(Stop::Size) => self.park(candidate),
            Ok((None, _)) => {
                self.sow(&mut candidate);
                self.enqueue((level + 1).min(LEVELS - 1), candidate);
            }
            Err(stop) => {
                self.enqueue(level.max(1), candidate);
                return Err(stop);
            }
        }
        Ok(None)
    }

    fn drive(&self, run: &mut Run, until: u64, budget: &Budget) -> Result<Option<Pause>, Stop> {
        while budget.work() < until && !self.has_outgrown(run) {
            budget.report(|| {
                let (rules, pairs) = (count(run.rules().len(), "rule"), count(run.pending(), "pair"));
                format!("completing: {} tried; this one has {rules} and {pairs}", count(self.tried, "ordering"))
            });
            // Under a bad ordering one normal form can take all the time, and beyond an ordering there may be none.
            // Modulo laws, and in the last check, long tasks are usual.
            let is_limited = run.pending() > 0 && !run.orienter.signature.has_laws();
            let limit = if is_limited { until.saturating_sub(budget.work()) + OVERRUN } else { u64::MAX };
            let task = || match run.advance(budget) {
                Err(Stop::Size) => Ok(Err(Stop::Size)),
                other => other.map(Ok),
            };
            let pause = budget.within(limit, task)?.unwrap_or(Ok(None))?;
            if let Some(pause) = pause {
                return Ok(Some(pause));
            }
        }
        Ok(None)
    }

    /// Work is taken lightest first, so a run whose lightest task is large has only large rules ahead.
    fn has_outgrown(&self, run: &Run) -> bool {
        run.frontier() > self.patience * (120 + 4 * self.largest_input)
            || run.postponed().len() > self.patience * (24 + self.start.facts.len())
    }

    /// A family of rules that has grown well past the input seldom ends.
    fn diverges(&self, run: &Run) -> bool {
        let far = self.patience * (24 + 2 * self.largest_input);
        let reaches_far = |family: Vec<&FactRef>| family.len() >= 8 && family[family.len() - 1].equation.size() > far;
        run.frontier() > far && growing_family(run.rules().facts()).is_some_and(reaches_far)
    }

    fn park(&mut self, mut candidate: Candidate) {
        self.sow(&mut candidate);
        self.failed += 1;
        self.parked.push(candidate);
        self.parked.sort_by_key(|candidate| (!candidate.run.postponed().is_empty(), candidate.promise));
        self.parked.truncate(8);
    }

    fn enqueue(&mut self, level: usize, candidate: Candidate) {
        self.ticket += 1;
        let waiting = &mut self.levels[level].waiting;
        waiting.insert((candidate.run.cost(), self.ticket), candidate);
        if waiting.len() > (WIDTH >> (level - 1)).max(4) {
            waiting.pop_last();
        }
    }

    /// Makes a seed of each decision that the run has taken since its last turn.
    fn sow(&mut self, candidate: &mut Candidate) {
        let promise = *candidate.promise.get_or_insert_with(|| candidate.run.cost());
        let decisions: Arc<[FactRef]> = candidate.run.decisions.as_slice().into();
        for flipped in candidate.seeded..decisions.len() {
            self.ticket += 1;
            let seed = Seed { orienter: candidate.run.orienter.clone(), plan: Plan::Flip(decisions.clone(), flipped) };
            self.seeds.insert((promise, self.ticket), seed);
            if self.seeds.len() > MOST_SEEDS {
                self.seeds.pop_last();
            }
        }
        candidate.seeded = candidate.seeded.max(decisions.len());
    }

    /// Starts a run from the most promising seed, if there is an ordering for it.
    fn sprout(&mut self, budget: &Budget) -> Result<Option<Candidate>, Stop> {
        let Some((_, seed)) = self.seeds.first_key_value() else { return Ok(None) };
        let mut candidate = None;
        if let Some((orienter, seeded)) = self.plan(seed, budget)? {
            candidate = Some(Candidate { run: Run::new(self.start.clone(), orienter, budget)?, seeded, promise: None });
            self.tried += 1;
        }
        self.seeds.pop_first();
        Ok(candidate)
    }

    fn plan(&self, seed: &Seed, budget: &Budget) -> Result<Option<(Orienter, usize)>, Stop> {
        budget.spend(100)?;
        let mut orienter = seed.orienter.clone();
        let mut kept: Vec<&Equation> = self.start.pinned.iter().map(|rule| &rule.equation).collect();
        let Orienter { template: Some(template), signature, symbols, order, .. } = &seed.orienter else {
            return Ok(None);
        };
        let mut beyond = seed.orienter.beyond.as_deref().cloned();
        match (order_for(&kept, template, order, signature, symbols, budget)?, &mut beyond) {
            (Some(pinning), _) => orienter.order = Arc::new(pinning),
            (None, Some(Beyond { pinned, .. }))
                if !pinned.is_empty() || self.pinned_terminate(&kept, signature, budget)? =>
            {
                *pinned = kept.drain(..).map(|rule| rule.left.clone()).collect();
            }
            (None, _) => return Ok(None),
        }
        orienter.beyond = beyond.clone().map(Arc::new);
        match &seed.plan {
            Plan::Natural => Ok(Some((orienter, 0))),
            Plan::AsWritten => {
                let natural = orienter.order.clone();
                for equation in self.start.facts.iter().take(200).map(|fact| &fact.equation) {
                    let sides = (equation.left.as_slice(), equation.right.as_slice());
                    if !orienter.order.greater(sides.0, sides.1, budget)? {
                        let Some(order) = orienter.alternative(sides, &kept, budget)? else {
                            beyond.iter_mut().for_each(|beyond| beyond.choose(sides.0));
                            continue;
                        };
                        orienter.order = Arc::new(order);
                    }
                    kept.push(equation);
                }
                let is_new =
                    orienter.order != natural || beyond.as_ref().is_some_and(|beyond| !beyond.chosen.is_empty());
                Ok(is_new.then(|| (Orienter { beyond: beyond.map(Arc::new), ..orienter }, 0)))
            }
            Plan::Flip(decisions, flipped) => {
                kept.extend(decisions[..*flipped].iter().map(|rule| &rule.equation));
                let Equation { left, right, .. } = &decisions[*flipped].equation;
                if beyond.is_some() {
                    kept = orienter.oriented(&kept, budget)?;
                }
                match (orienter.alternative((right, left), &kept, budget)?, beyond) {
                    (Some(order), _) => orienter.order = Arc::new(order),
                    (None, Some(mut beyond)) if beyond.may_turn(&decisions[..=*flipped], signature, budget)? => {
                        beyond.choose(right);
                        orienter.beyond = Some(Arc::new(beyond));
                    }
                    (None, _) => return Ok(None),
                }
                Ok(Some((orienter, flipped + 1)))
            }
        }
    }

    /// Whether the rules whose direction the user chose are proved to terminate. The prover is asked once.
    fn pinned_terminate(&self, rules: &[&Equation], signature: &Signature, budget: &Budget) -> Result<bool, Stop> {
        if let Some(&known) = self.pinned_terminate.get() {
            return Ok(known);
        }
        let found = terminates(rules, signature, Effort::Brief, budget)?;
        Ok(*self.pinned_terminate.get_or_init(|| found))
    }
}
