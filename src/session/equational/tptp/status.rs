//! The answer to a posed problem in the SZS ontology (Sutcliffe, "The SZS ontologies for automated reasoning
//! software", 2008).

use super::super::Theory;
use super::super::goal::Claim;
use super::super::logic::{Found, Gathered};
use super::super::settle::Settled;
use super::clauses::derivation;
use super::derivation::refutation;
use super::posed::Posed;
use crate::report::{Outcome, Status, text};
use crate::rewriting::derivation::FactRef;
use crate::run::Stop;

/// Adds `szs` and `tstp` to the outcome of a bare `prove`. `proof` has the place of the goal that was proved.
/// A disproof becomes unknown if something is set aside, unless it has a model, which respects everything.
pub(in crate::session::equational) fn answer(
    outcome: Outcome,
    proof: Option<(usize, &FactRef, &Claim)>,
    theory: &Theory,
) -> Outcome {
    let Some(posed) = &theory.posed else { return outcome };
    let outcome = match outcome.status() {
        Status::Disproved if posed.has_set_aside() && theory.certificate.is_none() => {
            Outcome::unknown(text!["the goal does not follow without what is set aside: ", posed.list_set_aside()])
        }
        _ => outcome,
    };
    let steps = || {
        proof.map(|(goal, theorem, claim)| refutation(posed, posed.goal_sources[goal], &claim.goal, theorem, theory))
    };
    in_szs(outcome, posed.has_set_aside(), &steps, posed, theory)
}

/// The same for what a first-order method has found about the `gathered` problem.
pub(in crate::session::equational) fn answer_by_logic(found: Found, gathered: &Gathered, theory: &Theory) -> Outcome {
    let Found { settled: Settled { outcome, proof }, refutation } = found;
    match (&theory.posed, proof) {
        (Some(posed), None) => {
            let steps =
                || refutation.as_ref().map(|refutation| derivation(posed, &gathered.problem, refutation, theory));
            in_szs(outcome, !gathered.set_aside.is_empty(), &steps, posed, theory)
        }
        (_, proof) => answer(outcome, proof.as_ref().map(|(index, theorem, claim)| (*index, theorem, claim)), theory),
    }
}

fn in_szs(
    outcome: Outcome,
    has_set_aside: bool,
    steps: &dyn Fn() -> Option<String>,
    posed: &Posed,
    theory: &Theory,
) -> Outcome {
    if !posed.has_axioms(theory) {
        return outcome.say(text![
            "The axioms are no longer those of ",
            &*posed.name,
            ", so this says nothing about that problem."
        ]);
    }
    let (status, name) = (status(&outcome, has_set_aside, posed), &posed.name);
    let mut tstp = format!("% SZS status {status} for {name}\n");
    if let Some(steps) = (outcome.status() == Status::Proved).then(steps).flatten() {
        tstp +=
            &format!("% SZS output start CNFRefutation for {name}\n{steps}% SZS output end CNFRefutation for {name}\n");
    }
    outcome.with("szs", status).with("tstp", tstp)
}

/// The whole answer to a bare `prove` when the problem has no goals.
pub(in crate::session::equational) fn answer_without_goal(posed: &Posed, theory: &Theory) -> Outcome {
    let outcome = match posed.is_trivially_satisfiable() {
        true => {
            let reason = ": the problem denies nothing, so it holds in a model with one element.";
            Outcome::verdict(Status::Disproved, "Satisfiable", reason)
        }
        false => Outcome::unknown(text!["no goal is a unit equation; set aside are ", posed.list_set_aside()]),
    };
    answer(outcome, None, theory)
}

fn status(outcome: &Outcome, has_set_aside: bool, posed: &Posed) -> &'static str {
    let stopped_by = |stop: Stop| outcome.reason().is_some_and(|reason| reason.contains(&stop.to_string()));
    match (outcome.status(), posed.has_conjecture()) {
        (Status::Proved, true) => "Theorem",
        (Status::Proved, false) => "Unsatisfiable",
        (Status::Disproved, true) => "CounterSatisfiable",
        (Status::Disproved, false) => "Satisfiable",
        _ if stopped_by(Stop::Time) => "Timeout",
        _ if stopped_by(Stop::Memory) => "MemoryOut",
        _ if stopped_by(Stop::Size) || stopped_by(Stop::Allowance) => "ResourceOut",
        _ if stopped_by(Stop::Interrupt) => "User",
        _ if has_set_aside => "Inappropriate",
        _ => "GaveUp",
    }
}
