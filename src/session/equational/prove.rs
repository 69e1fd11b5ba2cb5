//! `prove`: the choice of a method.

use super::datatypes::inductive_goal;
use super::goal::Goal;
use super::induction::{self, Request};
use super::logic::unit_goal;
use super::settle::{Against, Settled, settle};
use super::sorting::has_variable_side;
use super::theory::Latest;
use super::{Theory, first_order, tptp};
use crate::report::{Error, Outcome, Status, code, text};
use crate::rewriting::derivation::Names;
use crate::session::{Answer, Context, Failure};
use crate::syntax::{Form, Tree, Word};

const METHODS: [&str; 6] = ["rewriting", "completion", "induction", "consistency", "refutation", "boolean-ring"];

pub(super) fn prove(
    name: Option<&Word>,
    goal: Option<&Tree>,
    method: Option<&Word>,
    on: Option<&Word>,
    context: &mut Context<'_>,
) -> Answer {
    if let Some(method) = method.filter(|method| !METHODS.contains(&method.text.as_str())) {
        let error = Error::at(method.span, format!("this version has no method `{}`", method.text));
        return Err(error.suggesting(&method.text, METHODS, format!("the methods are: {}", METHODS.join(", "))).into());
    }
    context.theory.clone().claim_name(name, Names::theorem)?;
    (context.theory.certificate, context.theory.latest) = (None, Latest::Nothing);
    let before = context.theory.clone();
    let outcome = match by_method(name, goal, method, on, context) {
        // Even a verdict that was not reached takes the place of the last one.
        Err(stopped @ Failure::Stopped(_)) => {
            context.theory = before;
            return Ok(stopped.into());
        }
        other => other?,
    };
    if outcome.status() != Status::Proved {
        context.theory.signature = before.signature;
    }
    Ok(outcome)
}

fn by_method(
    name: Option<&Word>,
    goal: Option<&Tree>,
    method: Option<&Word>,
    on: Option<&Word>,
    context: &mut Context<'_>,
) -> Answer {
    let chosen = method.map(|method| method.text.as_str());
    let is_equational = matches!(chosen, Some("rewriting" | "completion")) || goal.is_some_and(has_existential);
    let is_logical = chosen.is_some_and(|method| first_order::METHODS.contains(&method));
    let inductive = match goal {
        _ if is_logical => None,
        Some(tree) if is_equational => inductive_goal(tree, &mut context.theory.clone(), context.budget)
            .map_or(Some(Err(String::new())), |goal| goal.map(Ok)),
        Some(tree) => inductive_goal(tree, &mut context.theory, context.budget)?.map(Ok),
        None => context.theory.posed_inductive(context.budget)?,
    };
    Ok(match (inductive, goal, method) {
        (inductive, ..)
            if is_logical
                || chosen.is_none()
                    && (inductive.is_none() || is_equational)
                    && first_order::is_needed(goal, &context.theory) =>
        {
            first_order::prove(name, goal, chosen, context)?
        }
        (None, Some(tree), _) if chosen == Some("completion") && may_mistake_atom(tree, &context.theory) => {
            Outcome::unknown("no equation speaks of this predicate").say(text!["Try ", code("by refutation"), "."])
        }
        (inductive, Some(tree), _) if is_equational || (inductive.is_none() && chosen.is_none()) => {
            let goal = Goal::read(tree, &mut context.theory.signature)?;
            let against = if inductive.is_none() { Against::Goal(tree) } else { Against::Nothing };
            let outcome = settle(name, std::slice::from_ref(&goal), chosen, against, context)?.outcome;
            match outcome.status() {
                Status::Disproved if inductive.is_some() || context.theory.leads_to_datatype(&goal.equation) => {
                    (context.theory.certificate, context.theory.latest) = (None, Latest::Nothing);
                    let outcome = Outcome::unknown(
                        "it fails in some model of the equations, but may still hold for the values of the datatypes",
                    );
                    outcome.with("method", chosen.unwrap_or("completion"))
                }
                _ => outcome,
            }
        }
        (Some(Ok(goal)), ..) if !is_equational => {
            induction::prove(&goal, &Request { name, on, by_consistency: chosen == Some("consistency") }, context)?
        }
        (Some(Err(reason)), ..) => Outcome::unknown(reason),
        (Some(Ok(_)), ..) => Outcome::unknown("the goal of this file needs induction"),
        (None, _, Some(method)) if !is_equational => {
            let error = Error::at(method.span, "this goal is not about a datatype");
            return Err(error.with_hint("declare one first, as in `datatype nat = 0 | s(nat)`").into());
        }
        (None, ..) => prove_posed(name, chosen, context)?,
    })
}

/// Completion reads the atom `p(a)` as `p(a) = true`, which also follows if all things are equal.
fn may_mistake_atom(goal: &Tree, theory: &Theory) -> bool {
    unit_goal(goal, &theory.signature).is_some()
        && !first_order::suits_completion(goal, theory)
        && theory.axioms.iter().any(|axiom| has_variable_side(&axiom.equation))
}

fn has_existential(goal: &Tree) -> bool {
    goal.nodes().iter().any(|node| node.form == Form::Binder && &*node.name == "exists")
}

pub(super) fn no_goal() -> Error {
    Error::new("there is no goal to prove").with_hint("give one, as in `prove x * e = x`, or load a TPTP problem")
}

/// A bare `prove`, for the goal of a problem file.
fn prove_posed(name: Option<&Word>, method: Option<&str>, context: &mut Context<'_>) -> Answer {
    let Some(posed) = context.theory.posed.clone() else {
        return Err(no_goal().into());
    };
    if posed.goals.is_empty() {
        return Ok(tptp::answer_without_goal(&posed, &context.theory));
    }
    let Settled { outcome, proof } = match settle(name, &posed.goals, method, Against::Posed, context) {
        Err(stopped @ Failure::Stopped(_)) => Outcome::from(stopped).into(),
        other => other?,
    };
    Ok(tptp::answer(outcome, proof.as_ref().map(|(index, theorem, claim)| (*index, theorem, claim)), &context.theory))
}
