//! Runs several strategies side by side.
//!
//! They take turns in rounds of counted work, spread over the threads. The first in the list that ends in
//! the earliest round wins, so the result does not depend on the number of threads.

use std::sync::{Arc, Mutex};

use super::extract::{Extractor, Proof};
use super::meeting::Meeting;
use super::passive::BYTES_PER_PAIR;
use super::problem::{Conjecture, Problem};
use super::prover::{Ending, Prover};
use super::strategy::{PLAIN, STRATEGIES, Strategy};
use crate::report::count;
use crate::rewriting::complete::{Ending as Completed, Run, Search};
use crate::rewriting::derivation::FactRef;
use crate::rewriting::order::Order;
use crate::rewriting::term::{Equation, Signature};
use crate::run::{Budget, Stop};

/// The work for one share in the first round, and the most in any.
const FIRST_ROUND: u64 = 10_000;
const LONGEST_ROUND: u64 = 2_000_000;
/// All runs together keep no more pairs than this, whatever the memory.
const MOST_PAIRS: usize = 24_000_000;
/// Without built-in laws, Knuth-Bendix completion either ends soon or is of no use.
const COMPLETION_WORK: u64 = 3_000_000;
const LARGEST_UNFOLDED: usize = 1000;

pub(crate) enum Verdict {
    /// The conjecture at this index holds.
    Proved(usize, Proof),
    /// These equations follow from the axioms and decide every ground equation by ordered rewriting.
    /// No conjecture holds. The ordering is given if it is one of the caller's.
    Saturated(Vec<FactRef>, Option<Arc<Order>>),
    /// The rules of this run are complete, and do not join the sides of the conjecture.
    Complete(Box<Run>),
    /// Every strategy has run dry after it had to drop pairs.
    GaveUp,
}

/// Equations, and the ordering under which they were found.
type Derived = (Vec<FactRef>, Arc<Order>);

enum Engine {
    Unfailing(Box<Prover>, Option<Arc<Order>>),
    Meeting(Box<Meeting>),
    /// Knuth-Bendix completion, with the goal in canonical terms.
    Completion(Box<Search>, Equation),
}

enum Finding {
    Unfailing(Ending),
    Completion(Completed),
}

struct Contender {
    engine: Engine,
    share: u64,
    /// The work that it may still do; negative if it has overdrawn.
    credit: i64,
    /// The most that it may be given in all further rounds.
    reserve: u64,
    finding: Option<Finding>,
}

pub(crate) struct Schedule {
    problem: Problem,
    contenders: Vec<Contender>,
    round: u64,
    /// If given, the work that is left before it pauses; negative if it has overdrawn.
    allowance: Option<i64>,
}

impl Contender {
    fn new(engine: Engine, share: u64, reserve: u64) -> Self {
        Self { engine, share, credit: 0, reserve, finding: None }
    }

    fn unfailing(problem: &Problem, strategy: &Strategy, order: Option<Arc<Order>>) -> Self {
        let prover = Prover::new(problem.encode(strategy, order.as_deref()), strategy.weights);
        Self::new(Engine::Unfailing(Box::new(prover), order), strategy.share, u64::MAX)
    }

    fn take_turn(&mut self, room: usize, budget: &Budget) -> Result<(), Stop> {
        let until = budget.work().saturating_add_signed(self.credit);
        let finding = match &mut self.engine {
            Engine::Unfailing(prover, _) => advance_until(until, budget, || {
                prover.fit(room);
                prover.advance(budget)
            }),
            Engine::Meeting(meeting) => advance_until(until, budget, || meeting.advance(budget)),
            Engine::Completion(search, goal) => match search.resume(Some((&goal.left, &goal.right)), until, budget) {
                Ok(Completed::OutOfWork) => Ok(None),
                Err(Stop::Size) => Ok(Some(Finding::Completion(Completed::Exhausted))),
                other => other.map(|ending| Some(Finding::Completion(ending))),
            },
        };
        self.credit = until as i64 - budget.work() as i64;
        self.finding = finding?;
        Ok(())
    }

    fn has_failed(&self) -> bool {
        matches!(self.finding, Some(Finding::Unfailing(Ending::GaveUp) | Finding::Completion(Completed::Exhausted)))
    }

    fn has_won(&self) -> bool {
        self.finding.is_some() && !self.has_failed()
    }
}

fn advance_until(
    until: u64,
    budget: &Budget,
    mut advance: impl FnMut() -> Result<Option<Ending>, Stop>,
) -> Result<Option<Finding>, Stop> {
    loop {
        match advance() {
            Ok(None) if budget.work() < until => {}
            Err(Stop::Size) => return Ok(Some(Finding::Unfailing(Ending::GaveUp))),
            other => return other.map(|ending| ending.map(Finding::Unfailing)),
        }
    }
}

impl Schedule {
    /// The usual strategies. If `chosen` is an ordering that suits, one more runs under it.
    pub fn new(problem: Problem, chosen: Option<Arc<Order>>) -> Self {
        let chosen = chosen.filter(|order| problem.can_use(order));
        let mut schedule = Self::under(problem, chosen.as_slice());
        let usual = STRATEGIES.iter().map(|strategy| Contender::unfailing(&schedule.problem, strategy, None));
        schedule.contenders.extend(usual);
        if let [Conjecture { equation, existentials }] = &schedule.problem.conjectures[..]
            && existentials.is_empty()
            && equation.left != equation.right
            && equation.size() <= LARGEST_UNFOLDED
        {
            let meeting = Meeting::new(schedule.problem.encode(&PLAIN, None));
            schedule.contenders.push(Contender::new(Engine::Meeting(Box::new(meeting)), 1, u64::MAX));
        }
        schedule
    }

    /// One run under each of these orderings, which the problem can use.
    pub fn under(problem: Problem, orders: &[Arc<Order>]) -> Self {
        let contenders =
            orders.iter().map(|order| Contender::unfailing(&problem, &PLAIN, Some(order.clone()))).collect();
        Self { contenders, problem, round: FIRST_ROUND, allowance: None }
    }

    /// Lets Knuth-Bendix completion try the only conjecture too. It alone works modulo the built-in laws,
    /// and its disproofs are the easiest to follow.
    pub fn with_completion(mut self, search: Search, goal: Equation) -> Self {
        let (share, reserve) = if self.problem.signature.has_laws() { (6, u64::MAX) } else { (4, COMPLETION_WORK) };
        self.contenders.insert(0, Contender::new(Engine::Completion(Box::new(search), goal), share, reserve));
        self
    }

    /// Whether its problem has the same symbols as `signature`.
    pub fn is_over(&self, signature: &Signature) -> bool {
        let own = &self.problem.signature;
        own.len() == signature.len()
            && own.symbols().all(|f| own.name(f) == signature.name(f) && own.arity(f) == signature.arity(f))
    }

    /// How many rules are active and how many pairs wait, in all runs together.
    pub fn sizes(&self) -> (usize, usize) {
        self.provers().map(Prover::sizes).fold((0, 0), |all, one| (all.0 + one.0, all.1 + one.1))
    }

    /// What the first run under one of the caller's orderings has derived so far, and that ordering.
    pub fn progress(&self, budget: &Budget) -> Result<Option<Derived>, Stop> {
        match self.contenders.first().map(|contender| &contender.engine) {
            Some(Engine::Unfailing(prover, Some(order))) => Ok(Some((self.facts_of(prover, budget)?, order.clone()))),
            _ => Ok(None),
        }
    }

    fn provers(&self) -> impl Iterator<Item = &Prover> {
        self.contenders.iter().filter_map(|contender| match &contender.engine {
            Engine::Unfailing(prover, _) => Some(&**prover),
            _ => None,
        })
    }

    fn facts_of(&self, prover: &Prover, budget: &Budget) -> Result<Vec<FactRef>, Stop> {
        let facts: Vec<&FactRef> = prover
            .facts()
            .chain(&prover.encoding.collapse)
            .filter(|fact| !prover.encoding.is_device(fact.equation.left[0]))
            .collect();
        Extractor::new(&prover.encoding, &self.problem.signature, budget).facts(facts.into_iter())
    }

    /// Makes [`resume`](Self::resume) pause with [`Stop::Allowance`] between two rounds, after about this much more work.
    pub fn allow(&mut self, work: Option<u64>) {
        self.allowance = work.map(|work| self.allowance.unwrap_or(0) + work as i64);
    }

    /// Goes on until there is a verdict. After a stop it can be called again.
    pub fn resume(&mut self, threads: usize, budget: &Budget) -> Result<Verdict, Stop> {
        loop {
            self.contenders
                .retain(|contender| !contender.has_failed() && (contender.reserve > 0 || contender.has_won()));
            if let Some(winner) = self.contenders.iter().position(Contender::has_won) {
                return self.verdict(winner, &budget.overtime());
            }
            if self.contenders.is_empty() {
                return Ok(Verdict::GaveUp);
            }
            if let Some(left) = &mut self.allowance {
                if *left <= 0 {
                    return Err(Stop::Allowance);
                }
                *left -= self.contenders.iter().map(|contender| contender.share * self.round).sum::<u64>() as i64;
            }
            let (rules, pairs) = self.sizes();
            budget
                .report(|| format!("proving: {} and {} waiting", count(rules, "rule"), count(pairs, "critical pair")));
            budget.check()?;
            let played = self.play_round(threads, budget);
            if !self.contenders.iter().any(Contender::has_won) {
                played?;
            }
        }
    }

    fn play_round(&mut self, threads: usize, budget: &Budget) -> Result<(), Stop> {
        for contender in &mut self.contenders {
            let grant = (contender.share * self.round).min(contender.reserve);
            (contender.credit, contender.reserve) = (contender.credit.min(0) + grant as i64, contender.reserve - grant);
        }
        let threads = if self.round < 8 * FIRST_ROUND { 1 } else { threads.min(self.contenders.len()) };
        self.round = (self.round + self.round / 4).min(LONGEST_ROUND);
        let room = (budget.memory_limit() / 2 / BYTES_PER_PAIR).min(MOST_PAIRS) / self.contenders.len();
        let queue = Mutex::new(Some(self.contenders.iter_mut().filter(|contender| contender.credit > 0)));
        let play = |budget: &Budget| {
            while let Some(contender) = queue.lock().ok().and_then(|mut rest| rest.as_mut()?.next()) {
                contender.take_turn(room, budget)?;
                if let Some(mut rest) = queue.lock().ok().filter(|_| contender.has_won()) {
                    *rest = None;
                }
            }
            Ok(())
        };
        budget.in_parallel(threads, play)
    }

    fn verdict(&mut self, winner: usize, budget: &Budget) -> Result<Verdict, Stop> {
        let Contender { engine, finding, .. } = self.contenders.remove(winner);
        Ok(match (engine, finding) {
            (Engine::Unfailing(prover, _), Some(Finding::Unfailing(Ending::Proved(index, chain)))) => {
                let mut extractor = Extractor::new(&prover.encoding, &self.problem.signature, budget);
                Verdict::Proved(index, extractor.proof(chain, &self.problem.conjectures[index])?)
            }
            (Engine::Meeting(meeting), Some(Finding::Unfailing(Ending::Proved(index, chain)))) => {
                let mut extractor = Extractor::new(&meeting.encoding, &self.problem.signature, budget);
                Verdict::Proved(index, extractor.proof(chain, &self.problem.conjectures[index])?)
            }
            (Engine::Unfailing(prover, order), Some(Finding::Unfailing(Ending::Saturated))) => {
                Verdict::Saturated(self.facts_of(&prover, budget)?, order)
            }
            (_, Some(Finding::Completion(Completed::Joined(chain)))) => {
                Verdict::Proved(0, Proof { chain, witnesses: Vec::new() })
            }
            (_, Some(Finding::Completion(Completed::Complete(run)))) => Verdict::Complete(run),
            _ => Verdict::GaveUp,
        })
    }
}
