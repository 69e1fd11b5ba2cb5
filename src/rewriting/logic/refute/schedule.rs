//! Several runs that take turns, since no one strategy suits every problem.
//!
//! Turns are measured in units of work, and the first run in the list that ends in a round wins. So the result is the
//! same for any number of threads.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use super::proof::Refutation;
use super::prover::{Progress, Prover};
use super::relevance::{impure_clauses, near_goal};
use super::strategy::{STRATEGIES, Strategy};
use crate::report::count;
use crate::rewriting::logic::{Clausal, Clause, Naming, Problem};
use crate::run::{Budget, Stop, lock};

const FIRST_TURN: u64 = 200_000;
const LONGEST_TURN: u64 = 20_000_000;
/// The most cells that the waiting clauses of all runs may fill.
const MOST_CELLS: usize = 1 << 27;

pub(crate) enum Ending {
    Refuted(Refutation),
    /// Every inference from these clauses is redundant, so they have a model, and so has the problem.
    Saturated(Arc<Clausal>, Vec<Clause>),
    /// Every run has ended, and each had dropped something.
    GaveUp,
}

struct Run {
    strategy: &'static Strategy,
    /// It is made in the first turn, which an easy problem never gives it.
    prover: Option<Box<Prover>>,
    /// The work that it may still do; negative if it has overdrawn.
    credit: i64,
    progress: Progress,
}

pub(crate) struct Refuter {
    problem: Arc<Problem>,
    clausals: Mutex<Vec<(Naming, Arc<Clausal>)>>,
    runs: Vec<Mutex<Run>>,
    turn: u64,
}

impl Run {
    fn has_won(&self) -> bool {
        match self.progress {
            Progress::Going => false,
            Progress::Refuted(_) => true,
            Progress::Exhausted => self.prover.as_ref().is_some_and(|prover| !prover.has_dropped),
        }
    }
}

impl Refuter {
    pub fn new(problem: Arc<Problem>) -> Self {
        let run = |strategy| Mutex::new(Run { strategy, prover: None, credit: 0, progress: Progress::Going });
        let runs = STRATEGIES.iter().map(run).collect();
        Self { problem, clausals: Mutex::default(), runs, turn: FIRST_TURN }
    }

    /// Leaves only the first strategy, for a quick look.
    pub fn first_only(mut self) -> Self {
        self.runs.truncate(1);
        self
    }

    pub fn problem(&self) -> &Arc<Problem> {
        &self.problem
    }

    /// About how much work the next round is.
    pub fn next_round(&self) -> u64 {
        self.turn * self.runs.iter().map(|run| lock(run).strategy.share).sum::<u64>()
    }

    /// How many clauses are active and how many wait, in all runs together.
    pub fn sizes(&self) -> (usize, usize) {
        let sizes =
            self.runs.iter().filter_map(|run| lock(run).prover.as_ref().map(|it| (it.active.alive, it.waiting)));
        sizes.fold((0, 0), |all, one| (all.0 + one.0, all.1 + one.1))
    }

    /// Gives each run a turn. After a stop it can be called again.
    pub fn round(&mut self, threads: usize, budget: &Budget) -> Result<Option<Ending>, Stop> {
        let (active, waiting) = self.sizes();
        budget.report(|| format!("refuting: {} in use and {waiting} waiting", count(active, "clause")));
        let (winner, threads) = (AtomicUsize::new(usize::MAX), if self.turn < 4 * FIRST_TURN { 1 } else { threads });
        let played = budget.map_in_parallel(threads, self.runs.len(), |number, budget| {
            let mut run = lock(&self.runs[number]);
            if number < winner.load(Ordering::Relaxed) {
                self.take_turn(&mut run, budget)?;
            }
            winner.fetch_min(if run.has_won() { number } else { usize::MAX }, Ordering::Relaxed);
            Ok(())
        });
        self.turn = (self.turn + self.turn / 2).min(LONGEST_TURN);
        let Some(run) = self.runs.get(winner.into_inner()).map(lock) else {
            played?;
            self.runs.retain(|run| matches!(lock(run).progress, Progress::Going));
            return Ok(self.runs.is_empty().then_some(Ending::GaveUp));
        };
        Ok(Some(match (&run.progress, &run.prover) {
            (&Progress::Refuted(empty), Some(prover)) => {
                Refutation::extract(prover, empty, &budget.overtime())?.map_or(Ending::GaveUp, Ending::Refuted)
            }
            (_, Some(prover)) => {
                let alive = prover.active.members.iter().filter(|member| member.is_alive);
                Ending::Saturated(prover.clausal.clone(), alive.map(|member| member.clause.clone()).collect())
            }
            (_, None) => Ending::GaveUp,
        }))
    }

    fn take_turn(&self, run: &mut Run, budget: &Budget) -> Result<(), Stop> {
        if run.prover.is_none() {
            run.prover = self.start(run.strategy, budget)?;
        }
        let Some(prover) = &mut run.prover else {
            run.progress = Progress::Exhausted;
            return Ok(());
        };
        let until = budget.work() as i64 + run.credit.min(0) + (self.turn * run.strategy.share) as i64;
        let room = (budget.memory_limit() / 32).min(MOST_CELLS) / self.runs.len();
        while matches!(run.progress, Progress::Going) && (budget.work() as i64) < until {
            run.progress = prover.advance(room, budget)?;
        }
        run.credit = until - budget.work() as i64;
        Ok(())
    }

    fn start(&self, strategy: &'static Strategy, budget: &Budget) -> Result<Option<Box<Prover>>, Stop> {
        let mut clausals = lock(&self.clausals);
        let clausal = match clausals.iter().find(|(naming, _)| *naming == strategy.naming) {
            Some((_, clausal)) => clausal.clone(),
            None => Arc::new(self.problem.clausify(strategy.naming, budget)?),
        };
        clausals.push((strategy.naming, clausal.clone()));
        drop(clausals);
        let is_taken = match strategy.depth {
            Some(depth) if self.problem.inputs.iter().any(|it| it.role.is_supposed()) => {
                near_goal(&self.problem, depth)
            }
            _ => vec![true; self.problem.inputs.len()],
        };
        let chosen = impure_clauses(&clausal, &is_taken);
        let mut prover = match Prover::new(&self.problem, clausal, &chosen, strategy, budget) {
            Err(Stop::Size) => return Ok(None),
            prover => prover?,
        };
        prover.has_dropped |= is_taken.contains(&false);
        Ok(Some(Box::new(prover)))
    }
}
