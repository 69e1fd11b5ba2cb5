//! Rewrites a term to its normal form, innermost or outermost.
//!
//! A plain stepper takes the first steps, which can be shown. A fast engine then finishes: compiled code
//! for innermost evaluation, graph reduction for outermost. Where the stepper hands over never changes the result.

mod dag;
mod divergence;
mod eager;
mod heap;
mod lazy;
mod modulo;
mod stepper;
mod system;
#[cfg(test)]
mod tests;
mod watch;

use heap::{Heap, Node};
use stepper::Stepper;
use system::System;

use crate::rewriting::term::{Equation, Literal, MAX_SIZE, Term, TermBuf, TermExt};
use crate::run::{Budget, Stop};

/// The most cells in a term that is shown.
const SMALL: usize = 300;
/// The stepper takes this many steps even unseen, so that a short evaluation counts the same with any trace.
const INNERMOST_STEPS: usize = 200;
/// Graph reduction may choose other redexes than the stepper, so it takes over at a point that the trace cannot move.
const OUTERMOST_STEPS: usize = 5000;
/// A megabyte, which stays in the processor's cache.
const HEAP_WORDS: usize = 1 << 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strategy {
    Innermost,
    Outermost,
}

/// One step: `rule` rewrites the subterm of `before` at `offset`, which is also where its reduct lies in `after`
/// unless commutative arguments were sorted.
pub(crate) struct Rewrite<'a> {
    pub before: &'a Term,
    pub offset: usize,
    pub rule: usize,
    pub after: &'a Term,
    /// How many shared copies of the redex were rewritten at once; at least 1.
    pub copies: usize,
}

#[derive(Debug)]
pub(crate) struct Evaluated {
    pub term: TermBuf,
    pub steps: u64,
}

/// Why there is no normal form to give. Rules are named by their index.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    /// The budget ran out; `busiest` is the rule that was most often found at work.
    Stopped { stop: Stop, steps: u64, busiest: Option<usize> },
    /// The evaluation is certain never to end, by these `rules`, of which there is at least one.
    ///
    /// `term` is a term whose evaluation needs that very term again. It is absent if that term is large,
    /// or if the first of the rules leads to itself on ever new terms.
    Loops { term: Option<TermBuf>, rules: Vec<usize> },
}

/// [`evaluate`] fills in the progress.
impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stopped { stop, steps: 0, busiest: None }
    }
}

/// What the two fast engines have in common.
trait Engine {
    /// The normal forms of `terms`, which stay in the heap until the next call.
    fn reduce(&mut self, terms: &[&Term]) -> Result<Vec<Node>, Halt>;
    fn heap(&mut self) -> &mut Heap;
    fn steps(&self) -> u64;
    fn busiest(&self) -> Option<usize>;

    fn normal_form(&mut self, term: &Term, budget: &Budget) -> Result<TermBuf, Halt> {
        let node = self.reduce(&[term])?[0];
        Ok(self.heap().flatten(node, MAX_SIZE, budget)?)
    }

    fn holds(&mut self, condition: &Literal, budget: &Budget) -> Result<bool, Halt> {
        let sides = self.reduce(&[&condition.left, &condition.right])?;
        Ok(self.heap().holds(sides[0], sides[1], condition.equal, budget)?)
    }
}

/// The normal form of `term`, whose variables act as constants, under `rules` tried in order.
///
/// `observe` sees the first `shown_steps` steps, as long as the term is small.
pub(crate) fn evaluate(
    rules: &[&Equation],
    term: &Term,
    strategy: Strategy,
    shown_steps: usize,
    observe: &mut dyn FnMut(Rewrite<'_>),
    budget: &Budget,
) -> Result<Evaluated, Halt> {
    if term.has_laws() || rules.iter().flat_map(|rule| rule.terms()).any(TermExt::has_laws) {
        return modulo::evaluate(rules, term, strategy, shown_steps, observe, budget);
    }
    let system = System::new(rules, term);
    let (mut engine, limit): (Box<dyn Engine>, _) = match strategy {
        Strategy::Innermost => {
            (Box::new(eager::Machine::new(&system, HEAP_WORDS, budget)?), shown_steps.max(INNERMOST_STEPS))
        }
        Strategy::Outermost => (Box::new(lazy::Reducer::new(&system, HEAP_WORDS, budget)), OUTERMOST_STEPS),
    };
    // Steps that the engine takes for the stepper's conditions are no part of the derivation shown.
    let (mut stepped, mut aside) = (0, 0);
    let mut run = || {
        if term.len() > SMALL {
            return engine.normal_form(term, budget);
        }
        let mut stepper = Stepper::new(&system, term, strategy, budget);
        while stepped < limit && !stepper.seems_endless() {
            let Some(step) = stepper.step(&mut |condition| engine.holds(condition, budget))? else { break };
            if stepped < shown_steps {
                observe(step);
            }
            stepped += 1;
        }
        aside = engine.steps();
        if stepper.is_done() { Ok(stepper.term().to_vec()) } else { engine.normal_form(stepper.term(), budget) }
    };
    let outcome = run();
    let steps = stepped as u64 + engine.steps() - aside;
    match outcome {
        Ok(term) => Ok(Evaluated { term, steps }),
        Err(Halt::Stopped { stop, .. }) => Err(Halt::Stopped { stop, steps, busiest: engine.busiest() }),
        Err(loops) => Err(loops),
    }
}
