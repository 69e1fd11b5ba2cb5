//! Solving equations modulo rewrite rules, by basic narrowing with normalisation, breadth first.
//!
//! Forbidding positions, as Hullot's basic narrowing does, loses solutions once goals are also rewritten (Réty,
//! "Improving basic narrowing techniques", 1987). So, in the manner of Nutt, Réty and Smolka ("Basic narrowing
//! revisited", 1989), a goal carries *terms* that must stay irreducible, which rewriting cannot invalidate.
//!
//! The invariant, for complete rules: each solution in normal form is an instance of an answer, or solves a waiting
//! goal and leaves that goal's blocked terms irreducible. Take any equation of that goal under the solution. Either
//! its sides are the same, and unifying them keeps the invariant, or it has a leftmost innermost redex, and
//! narrowing there does. Both make the instance smaller, so the solution is reached.

mod goal;
mod system;

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use self::goal::Goal;
pub(crate) use self::goal::{Inference, Place};
use self::system::System;
use super::reach::{Ending, Reach};
use crate::rewriting::derivation::FactRef;
use crate::rewriting::term::{Equation, TermBuf, Var};
use crate::run::{Budget, Stop};

/// How many of a goal's equations are compared to find the one with the fewest ways to go on.
const CANDIDATES: usize = 4;

pub(crate) struct Answer {
    /// A normal form for each variable of the problem, which may be that variable.
    pub values: Vec<TermBuf>,
    pub derivation: Vec<Rc<Inference>>,
}

/// The answers that need at most `limit` narrowing steps. `is_complete` says that the rules terminate and are
/// confluent; only then does an exhausted search give every solution.
pub(crate) fn narrow(
    equations: &[Equation],
    rules: &[&FactRef],
    is_complete: bool,
    limit: Option<usize>,
    budget: &Budget,
) -> (Vec<Answer>, Ending) {
    let system = System::new(rules, equations, is_complete, budget);
    let mut search = Search { system, history: Vec::new(), answers: Vec::new() };
    let ending = search.run(equations, limit).unwrap_or_else(Ending::Stopped);
    (search.answers, ending)
}

struct Search<'a> {
    system: System<'a>,
    /// Each inference, with the place here of the one before it.
    history: Vec<(Option<usize>, Rc<Inference>)>,
    answers: Vec<Answer>,
}

impl Search<'_> {
    fn run(&mut self, equations: &[Equation], limit: Option<usize>) -> Result<Ending, Stop> {
        let budget = self.system.budget;
        let Some((start, inference)) = Goal::start(equations, &mut self.system)? else { return Ok(Ending::Exhausted) };
        self.history.push((None, Rc::new(inference)));
        let (mut waiting, mut seen) = (VecDeque::from([(start, 0, 0)]), FxHashSet::default());
        let (reach, mut ending) = (Reach::new(limit, budget), Ending::Exhausted);
        while let Some((goal, steps, latest)) = waiting.pop_front() {
            if steps > 0 && reach.is_spent(budget) {
                return Ok(Ending::CutOff(steps - 1));
            }
            if !seen.insert(goal.key()) || self.is_covered(&goal.values)? {
                continue;
            }
            if goal.equations.is_empty() {
                self.accept(goal.values, latest)?;
                continue;
            }
            for (next, inference) in self.successors(&goal)? {
                let entry = self.history.len();
                match inference.place {
                    None => waiting.push_front((next, steps, entry)),
                    Some(_) if steps < reach.steps => waiting.push_back((next, steps + 1, entry)),
                    Some(_) => ending = Ending::CutOff(steps),
                }
                self.history.push((Some(latest), Rc::new(inference)));
            }
            budget.report(|| format!("{} solutions, {steps} steps deep", self.answers.len()));
        }
        Ok(ending)
    }

    /// Any one equation may be worked on first, so take one that branches least.
    fn successors(&mut self, goal: &Goal) -> Result<Vec<(Goal, Inference)>, Stop> {
        if let Some(solved) = goal.read_off(&mut self.system)? {
            return Ok(vec![solved]);
        }
        let mut fewest = goal.successors(0, &mut self.system)?;
        for index in 1..goal.equations.len().min(CANDIDATES) {
            if !fewest.is_empty() {
                fewest = std::cmp::min_by_key(fewest, goal.successors(index, &mut self.system)?, Vec::len);
            }
        }
        Ok(fewest)
    }

    fn is_covered(&mut self, values: &[TermBuf]) -> Result<bool, Stop> {
        for answer in &self.answers {
            if self.system.subsumes(&answer.values, values)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn accept(&mut self, values: Vec<TermBuf>, latest: usize) -> Result<(), Stop> {
        for index in (0..self.answers.len()).rev() {
            if self.system.subsumes(&values, &self.answers[index].values)? {
                self.answers.remove(index);
            }
        }
        let entries = std::iter::successors(Some(latest), |&entry| self.history[entry].0);
        let mut derivation: Vec<Rc<Inference>> = entries.map(|entry| self.history[entry].1.clone()).collect();
        derivation.reverse();
        self.system.budget.spend(derivation.len())?;
        self.answers.push(Answer { values, derivation });
        Ok(())
    }
}

fn var_limit(equations: &[Equation]) -> Var {
    equations.iter().map(Equation::var_limit).max().unwrap_or(0)
}

#[cfg(test)]
mod tests;
