//! `prove` for goals and axioms that are more than unit equations.

use super::Theory;
use super::goal::Goal;
use super::logic::{
    Asked, Found, Gathered, Rival, Turn, by_boolean_ring, by_refutation, gather, read_formula, unit_goal,
};
use super::model::Countermodels;
use super::prove::no_goal;
use super::settle::{Settled, by_completion, by_rewriting, joined};
use super::tptp;
use crate::report::{Outcome, Status};
use crate::session::{Answer, Context, Failure};
use crate::syntax::{Form, Tree, Word};

/// The methods that take any formula.
pub(super) const METHODS: [&str; 2] = ["refutation", "boolean-ring"];
/// Completion gives the proofs that are easiest to read, so it starts with this much work in hand.
const HEAD_START: u64 = 5_000_000;

/// Whether the methods for unit equations alone might not do.
pub(super) fn is_needed(goal: Option<&Tree>, theory: &Theory) -> bool {
    let has_formulas = theory.formula_axioms().next().is_some()
        || theory.axioms.iter().any(|axiom| axiom.is_conditional())
        || theory.posed.as_ref().is_some_and(|posed| posed.is_first_order());
    match goal {
        Some(tree) => has_formulas || theory.has_formulas() || !suits_completion(tree, theory),
        None => has_formulas && theory.posed.is_some(),
    }
}

/// If all things are equal, `p(a) = true` follows, though `p(a)` does so only when an equation speaks of `p`.
pub(super) fn suits_completion(goal: &Tree, theory: &Theory) -> bool {
    unit_goal(goal, &theory.signature).is_some_and(|node| {
        let plain = theory.axioms.iter().filter(|axiom| !axiom.is_conditional());
        let mut symbols = plain.flat_map(|axiom| axiom.equation.symbols());
        node.form == Form::Connective || symbols.any(|symbol| theory.signature.name(symbol) == &*node.name)
    })
}

/// Without a `goal`, it is that of the loaded problem.
pub(super) fn prove(
    name: Option<&Word>,
    goal: Option<&Tree>,
    method: Option<&str>,
    context: &mut Context<'_>,
) -> Answer {
    let Some(tree) = goal else {
        let posed = context.theory.posed.clone().ok_or_else(no_goal)?;
        let gathered = gather(&context.theory, Asked::Posed);
        let found = match settle(name, &gathered, (&posed.goals, true), method, context) {
            Err(stopped @ Failure::Stopped(_)) => Outcome::from(stopped).into(),
            other => other?,
        };
        return Ok(tptp::answer_by_logic(found, &gathered, &context.theory));
    };
    let (suits, theory) = (suits_completion(tree, &context.theory), &mut context.theory);
    let is_unit = method.is_none() && unit_goal(tree, &theory.signature).is_some();
    let units = if is_unit { vec![Goal::read(tree, &mut theory.signature)?] } else { Vec::new() };
    let formula = read_formula(tree, &mut theory.signature)?;
    let gathered = gather(theory, Asked::Goal(&formula));
    Ok(settle(name, &gathered, (&units, suits), method, context)?.settled.outcome)
}

/// `units` are equations, any one of which settles the problem. Rewriting may try them, and perhaps completion.
fn settle(
    name: Option<&Word>,
    gathered: &Gathered,
    (units, may_complete): (&[Goal], bool),
    method: Option<&str>,
    context: &mut Context<'_>,
) -> Result<Found, Failure> {
    if method == Some("boolean-ring") {
        return Ok(by_boolean_ring(name, gathered, context)?.into());
    }
    if method.is_some() {
        return by_refutation(name, gathered, Vec::new(), context);
    }
    if let Some(attempt) = joined(units, context)? {
        return Ok(found(by_rewriting(name, &units[0], attempt, context)?, "rewriting"));
    }
    // The default schedule: these searches take turns with superposition, the last of them first.
    let mut countermodels = Countermodels::new(gathered, &context.theory);
    let mut rivals: Vec<Box<dyn Rival>> = vec![Box::new(&mut countermodels)];
    if may_complete && !units.is_empty() && context.theory.axioms.iter().any(|axiom| !axiom.is_conditional()) {
        rivals.push(Box::new(Completion { name, goals: units, head_start: HEAD_START }));
    }
    let mut found = by_refutation(name, gathered, rivals, context)?;
    found.settled.outcome = countermodels.illustrate(found.settled.outcome, context);
    Ok(found)
}

fn found(settled: Settled, method: &str) -> Found {
    Found { settled: Settled { outcome: settled.outcome.with("method", method), ..settled }, refutation: None }
}

/// A search for a proof from the unit equations alone.
struct Completion<'a> {
    name: Option<&'a Word>,
    goals: &'a [Goal],
    head_start: u64,
}

impl Rival for Completion<'_> {
    fn turn(&mut self, work: u64, context: &mut Context<'_>) -> Result<Turn, Failure> {
        let settled =
            by_completion(self.name, self.goals, Some(work / 3 + std::mem::take(&mut self.head_start)), context)?;
        Ok(match settled.outcome.status() {
            Status::Proved => Turn::Settled(Box::new(found(settled, "completion"))),
            _ if settled.is_paused() => Turn::Going,
            _ => Turn::Spent,
        })
    }
}
