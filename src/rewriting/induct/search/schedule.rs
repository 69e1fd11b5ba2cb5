//! The order of work on one goal: test it, try it, explore, and try it again with more.

use std::collections::VecDeque;

use super::explore::Explorer;
use super::knowledge::Knowledge;
use super::prover::{Effort, Prover};
use crate::report::count;
use crate::rewriting::induct::program::{Clause, Program};
use crate::rewriting::induct::proof::Proof;
use crate::rewriting::induct::testing::{Counterexample, Refuter, Tester};
use crate::rewriting::term::{Equation, Var};
use crate::run::{Budget, Stop};

const FIRST_TEST: u64 = 100_000;
/// The work for one conjecture of the exploration, when it is first tried.
const CONJECTURE_WORK: u64 = 400_000;
const LARGEST_EXPLORED: usize = 9;
/// How many conjectures that failed are kept for another try.
const MOST_RETRIED: usize = 40;
const LAST_ROUND: usize = 7;

pub(crate) enum Finding {
    Proved(Box<Proof>),
    Refuted(Counterexample),
    /// The prover has nothing left to try, and testing is over too.
    GaveUp,
}

/// A search that can be stopped and resumed.
pub(crate) struct Induction {
    goal: Clause,
    on: Option<Var>,
    prover: Prover,
    refuter: Refuter,
    explorer: Option<Explorer>,
    conjectures: VecDeque<Clause>,
    unproved: Vec<Clause>,
    round: usize,
    /// Whether the goal has been tried in this round, and the work and the number of lemmas at its last try.
    goal_is_due: bool,
    work_since_goal: u64,
    lemmas_at_goal: usize,
    /// The work that the refuter is behind the prover.
    owed: u64,
    stuck: Option<Equation>,
}

impl Induction {
    /// `hints` are conjectures to try first, as lemmas.
    pub fn new(
        program: Program,
        goal: Clause,
        on: Option<Var>,
        hints: Vec<Clause>,
        seed: u64,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (refuter, tester) = (Refuter::new(&program, &goal, seed), Tester::new(&program, seed));
        Ok(Self {
            prover: Prover::new(Knowledge::new(program, budget)?, tester),
            goal,
            on,
            refuter,
            explorer: None,
            conjectures: hints.into(),
            unproved: Vec::new(),
            round: 0,
            goal_is_due: true,
            work_since_goal: 0,
            lemmas_at_goal: 0,
            owed: FIRST_TEST,
            stuck: None,
        })
    }

    /// The program with the prover's constants, and a case of the goal that it could not close.
    pub fn stuck(&self) -> Option<(&Program, Clause)> {
        let knowledge = &self.prover.knowledge;
        self.stuck.as_ref().map(|case| (&knowledge.program, super::generalize::opened(case, knowledge).clause))
    }

    pub fn lemma_count(&self) -> usize {
        self.prover.knowledge.lemmas.len()
    }

    pub fn resume(&mut self, budget: &Budget) -> Result<Finding, Stop> {
        loop {
            let is_over = self.round > LAST_ROUND;
            if self.owed >= FIRST_TEST
                && let Some(counterexample) = self.refuter.resume(std::mem::take(&mut self.owed), budget)?
            {
                return Ok(Finding::Refuted(counterexample));
            }
            if is_over {
                return Ok(Finding::GaveUp);
            }
            budget.report(|| {
                format!(
                    "induction: {} proved, {} to try",
                    count(self.lemma_count(), "lemma"),
                    count(self.conjectures.len(), "conjecture")
                )
            });
            let before = budget.work();
            if self.advance(budget)? {
                return Ok(Finding::Proved(Box::new(self.prover.knowledge.proof())));
            }
            self.owed += (budget.work() - before) * 2 / 3;
            self.work_since_goal += budget.work() - before;
        }
    }

    /// Does one piece of work, and says whether that proved the goal.
    fn advance(&mut self, budget: &Budget) -> Result<bool, Stop> {
        let work = 2_000_000 << self.round.min(6);
        if self.goal_is_due || (self.lemma_count() > self.lemmas_at_goal && self.work_since_goal > 2 * work) {
            let effort =
                Effort { lemmas: [1, 2, 2, 3, 3, 3, 4, 4][self.round], splits: if self.round < 3 { 2 } else { 3 } };
            if std::env::var("IDEBUG").is_ok() {
                eprintln!("GOAL round {} work {}", self.round, budget.work());
            }
            let proved = self.prover.attempt(&self.goal, self.on, effort, work, budget)?;
            self.stuck = self.prover.stuck.take().or(self.stuck.take());
            (self.goal_is_due, self.work_since_goal, self.lemmas_at_goal) = (false, 0, self.lemma_count());
            return Ok(proved);
        }
        let Some(conjecture) = self.conjectures.front().cloned() else {
            return self.next_round(budget).map(|()| false);
        };
        if !self.prover.is_obvious(&conjecture, budget)? {
            let effort = Effort { lemmas: if conjecture.equation.size() <= self.round + 6 { 2 } else { 1 }, splits: 2 };
            if !self.prover.attempt(&conjecture, None, effort, CONJECTURE_WORK * effort.lemmas.pow(2) as u64, budget)? {
                if std::env::var("IDEBUG").is_ok() {
                    eprintln!(
                        "failed {}",
                        self.prover.knowledge.program.signature.scope(&[]).equation(&conjecture.equation, "=")
                    );
                }
                self.unproved.push(conjecture);
            }
        }
        self.conjectures.pop_front();
        self.goal_is_due = self.conjectures.is_empty();
        Ok(false)
    }

    /// Takes the exploration one size further, and gives the smallest conjectures that failed another try.
    fn next_round(&mut self, budget: &Budget) -> Result<(), Stop> {
        let explorer = self.explorer.get_or_insert_with(|| Explorer::new(&self.goal, &mut self.prover));
        self.prover.knowledge.adopt_laws(budget)?;
        let wanted = (4 + self.round).min(LARGEST_EXPLORED);
        let new = if explorer.size < wanted { explorer.next_size(&mut self.prover, budget)? } else { None };
        match new {
            Some(new) if explorer.size < wanted => {
                // The smallest laws are proved before larger terms are made, since they prune those.
                for conjecture in new {
                    if !self.prover.is_obvious(&conjecture, budget)?
                        && !self.prover.attempt(
                            &conjecture,
                            None,
                            Effort { lemmas: 2, splits: 2 },
                            4 * CONJECTURE_WORK,
                            budget,
                        )?
                    {
                        self.unproved.push(conjecture);
                    }
                }
            }
            new => {
                self.unproved.truncate(MOST_RETRIED);
                self.conjectures.extend(new.into_iter().flatten().chain(self.unproved.drain(..)));
                (self.round, self.goal_is_due) = (self.round + 1, self.conjectures.is_empty());
            }
        }
        Ok(())
    }
}
