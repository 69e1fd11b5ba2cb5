//! The order of work on one goal: test it, try it, explore, and try it again with more.

use std::collections::VecDeque;

use super::explore::{Explorer, familiar_laws};
use super::knowledge::Knowledge;
use super::prover::{Effort, Prover};
use crate::report::count;
use crate::rewriting::induct::program::{Clause, Program};
use crate::rewriting::induct::proof::Proof;
use crate::rewriting::induct::testing::{Counterexample, Refuter, Tester};
use crate::rewriting::rewrite::locate;
use crate::rewriting::term::{Equation, Term, Var};
use crate::run::{Budget, Stop};

const FIRST_ATTEMPT: u64 = 1_500_000;
const FIRST_TEST: u64 = 100_000;
/// The work for one conjecture of the exploration, when it is first tried.
const CONJECTURE_WORK: u64 = 400_000;
const LARGEST_EXPLORED: usize = 9;
/// How many conjectures that failed are kept for another try.
const MOST_RETRIED: usize = 40;
const LAST_ROUND: usize = 8;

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
    explorer: Explorer,
    conjectures: VecDeque<Clause>,
    unproved: Vec<Clause>,
    round: usize,
    goal_is_due: bool,
    /// The work since the goal was last tried, and the number of lemmas then.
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
        let mut prover = Prover::new(Knowledge::new(program, budget)?, tester);
        Ok(Self {
            explorer: Explorer::new(&goal, &mut prover),
            prover,
            goal,
            on,
            refuter,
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
        let work = if self.round == 0 { FIRST_ATTEMPT } else { 1_000_000 << self.round.min(7) };
        if self.goal_is_due || (self.lemma_count() > self.lemmas_at_goal && self.work_since_goal > 2 * work) {
            let effort =
                Effort { lemmas: [1, 2, 2, 2, 3, 3, 3, 4, 4][self.round], splits: if self.round < 4 { 2 } else { 3 } };
            let proved = self.prover.attempt(&self.goal, self.on, effort, work, budget)?;
            self.stuck = self.prover.stuck.take().or(self.stuck.take());
            (self.goal_is_due, self.work_since_goal, self.lemmas_at_goal) = (false, 0, self.lemma_count());
            return Ok(proved);
        }
        let Some(conjecture) = self.conjectures.front().cloned() else {
            return self.next_round(budget).map(|()| false);
        };
        self.try_conjecture(conjecture, budget)?;
        self.conjectures.pop_front();
        self.goal_is_due = self.conjectures.is_empty();
        Ok(false)
    }

    /// An instance of a conjecture that has failed is seldom easier, and of less use.
    fn try_conjecture(&mut self, conjecture: Clause, budget: &Budget) -> Result<(), Stop> {
        let Equation { left, right, .. } = &conjecture.equation;
        self.unproved.retain(|failed| *failed != conjecture);
        for failed in self.unproved.iter().map(|failed| &failed.equation) {
            let is_instance = |sides: (&Term, &Term)| locate(sides, left, right, budget).map(|place| place.is_some());
            if is_instance((&failed.left, &failed.right))? || is_instance((&failed.right, &failed.left))? {
                return Ok(());
            }
        }
        self.prover.knowledge.adopt_laws(budget)?;
        let lemmas = if self.round <= 1 || conjecture.equation.size() <= self.round + 6 { 2 } else { 1 };
        let work = CONJECTURE_WORK * lemmas * lemmas;
        if !self.prover.is_obvious(&conjecture, budget)?
            && !self.prover.attempt(&conjecture, None, Effort { lemmas: lemmas as usize, splits: 2 }, work, budget)?
        {
            self.unproved.push(conjecture);
        }
        Ok(())
    }

    /// Takes up the familiar laws, or else the next size of terms. The first conjectures that failed get another try.
    fn next_round(&mut self, budget: &Budget) -> Result<(), Stop> {
        self.prover.knowledge.adopt_laws(budget)?;
        let mut new = if self.round == 0 { familiar_laws(&self.goal, &mut self.prover, budget)? } else { Vec::new() };
        let wanted = if self.round == 0 { 0 } else { (3 + self.round).min(LARGEST_EXPLORED) };
        while self.explorer.size < wanted {
            // Small laws are proved before larger terms are made, since they prune those.
            std::mem::take(&mut new).into_iter().try_for_each(|conjecture| self.try_conjecture(conjecture, budget))?;
            let Some(conjectures) = self.explorer.next_size(&mut self.prover, budget)? else { break };
            new = conjectures;
        }
        self.unproved.truncate(MOST_RETRIED);
        if self.round == 0 {
            // Where one of two laws needs the other, either may be the easier.
            new.extend(new.clone());
        }
        self.conjectures.extend(self.unproved.drain(..).chain(new));
        (self.round, self.goal_is_due) = (self.round + 1, self.conjectures.is_empty());
        Ok(())
    }
}
