//! `prove ... by refutation`, and the schedule in which other searches take turns with it.

use std::sync::Arc;

use super::problem::Gathered;
use super::verdict::{Found, not_without, refuted, saturated};
use crate::report::{Outcome, code, count, text};
use crate::rewriting::logic::refute::{Ending, Refuter};
use crate::run::Stop;
use crate::session::{Context, Failure};
use crate::syntax::Word;

/// Another search for a verdict on the same goal.
pub(in super::super) trait Rival {
    /// Goes on for a while. Superposition is about to do `work`, in the units of the budget.
    fn turn(&mut self, work: u64, context: &mut Context<'_>) -> Result<Turn, Failure>;
}

pub(in super::super) enum Turn {
    Going,
    /// It can do no more.
    Spent,
    /// The outcome names its own method.
    Settled(Box<Found>),
}

/// The `rivals` have their turns before each round of superposition, and go on alone if that gives up.
pub(in super::super) fn by_refutation(
    name: Option<&Word>,
    gathered: &Gathered,
    mut rivals: Vec<Box<dyn Rival + '_>>,
    context: &mut Context<'_>,
) -> Result<Found, Failure> {
    let resumed = context.theory.resume_refuter(&gathered.problem);
    let mut refuter = resumed.unwrap_or_else(|| Refuter::new(Arc::new(gathered.problem.clone())));
    let mut found = match search(name, gathered, &mut refuter, &mut rivals, context) {
        Err(Failure::Stopped(stop)) => stopped(stop, refuter, context).into(),
        other => other?,
    };
    found.settled.outcome.result.entry("method").or_insert("refutation".into());
    Ok(found)
}

fn search(
    name: Option<&Word>,
    gathered: &Gathered,
    refuter: &mut Refuter,
    rivals: &mut Vec<Box<dyn Rival + '_>>,
    context: &mut Context<'_>,
) -> Result<Found, Failure> {
    let (mut unknown, mut work) = (None::<Outcome>, 0);
    loop {
        work = refuter.next_round().max(work);
        for number in (0..rivals.len()).rev() {
            match rivals[number].turn(work, context)? {
                Turn::Going => {}
                Turn::Spent => drop(rivals.remove(number)),
                Turn::Settled(found) => return Ok(*found),
            }
        }
        context.budget.check()?;
        if let Some(outcome) = unknown.take_if(|_| rivals.is_empty()) {
            return Ok(outcome.into());
        }
        if unknown.is_some() {
            continue;
        }
        unknown = match refuter.round(context.settings.threads(), context.budget)? {
            None => None,
            Some(Ending::Refuted(refutation)) => return Ok(refuted(name, gathered, refutation, context)?),
            Some(Ending::Saturated(clausal, clauses)) if gathered.set_aside.is_empty() => {
                return Ok(saturated(gathered, &clausal, &clauses, context).into());
            }
            Some(Ending::Saturated(..)) => Some(not_without(gathered)),
            Some(Ending::GaveUp) => {
                Some(Outcome::unknown("no proof was found, and some clauses were too large or too many to keep"))
            }
        };
    }
}

fn stopped(stop: Stop, refuter: Refuter, context: &mut Context<'_>) -> Outcome {
    let (active, waiting) = refuter.sizes();
    let reached = text!["The search has ", count(active, "clause"), " in use, and ", waiting.to_string(), " waiting."];
    let more = stop.remedy().map(|remedy| text![" ", code(remedy), " gives it more."]).unwrap_or_default();
    if !matches!(stop, Stop::Time | Stop::Interrupt) {
        return Outcome::unknown(stop.to_string()).say(text![reached, more]);
    }
    context.theory.suspend_refuter(refuter);
    Outcome::unknown(stop.to_string()).say(text![reached, " The same command goes on from there.", more])
}
