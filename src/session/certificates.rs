//! `certificate` and `verify`.

use std::cell::Cell;
use std::path::Path;

use serde_json::Value;

use super::files::written;
use super::polynomial::certify::Proof;
use super::{Answer, Observer, Session, disk};
use crate::proof::{
    Certificate, Checked, Fault, Named, Poll, Satisfied, Statement, Theorem, check, check_model, check_refutation,
};
use crate::report::{Block, Error, Outcome, Status, count, label, listing, text};
use crate::run::{Budget, Stop};

/// The kernel's verdict on a certificate, within a budget.
pub(super) fn checked<'c>(certificate: &'c Certificate, budget: &Budget) -> Result<Result<Checked<'c>, String>, Stop> {
    within(budget, |poll| check(certificate, poll))
}

/// What the kernel finds a certificate to prove, which may be a refutation.
pub(super) fn theorem_of(certificate: &Certificate, budget: &Budget) -> Result<Result<Theorem, String>, Stop> {
    match certificate.goal.states {
        Statement::Formula { .. } => within(budget, |poll| check_refutation(certificate, poll)),
        _ => within(budget, |poll| check(certificate, poll)?.theorem()),
    }
}

/// What the kernel finds to hold and to fail in the model of a certificate.
pub(super) fn satisfied_by(certificate: &Certificate, budget: &Budget) -> Result<Result<Satisfied, String>, Stop> {
    within(budget, |poll| check_model(certificate, poll))
}

/// Runs a check of the kernel on the budget. The inner error is its reason to reject.
pub(super) fn within<T>(
    budget: &Budget,
    check: impl FnOnce(Poll) -> Result<T, Fault>,
) -> Result<Result<T, String>, Stop> {
    let stop = Cell::new(Stop::Interrupt);
    let poll = |units| budget.spend(units).inspect_err(|&why| stop.set(why)).map_err(|_| Fault::Stopped);
    match check(&poll) {
        Ok(accepted) => Ok(Ok(accepted)),
        Err(Fault::Rejected(why)) => Ok(Err(why)),
        Err(Fault::Stopped) => Err(stop.get()),
    }
}

impl Session {
    pub(super) fn write_certificate(&self, path: &Path) -> Result<Outcome, Error> {
        disk::write(path, &self.certificate()?)?;
        Ok(written("Wrote the certificate to", path))
    }

    pub(super) fn certificate(&self) -> Result<String, Error> {
        let identities = self.theory.polynomials.proof.as_deref().map(Proof::to_json);
        identities.or_else(|| self.theory.certificate().map(Certificate::to_json)).ok_or_else(|| {
            Error::new("there is no certificate to write: the last `prove`, if any, did not prove its goal")
                .with_hint("only the verdict `proved` and a finite model have a certificate")
        })
    }

    /// Checks `json`, which came from `file`. The session's own axioms play no part.
    pub(super) fn verify(&mut self, file: &str, json: &str, observer: &mut dyn Observer) -> Answer {
        let unreadable = |why: String| {
            let why: String = why.chars().filter(|next| !next.is_control()).take(300).collect();
            let is_newer = ["it has version", "unknown variant", "unknown field"].iter().any(|it| why.starts_with(it));
            Error::new(format!("cannot read {file} as a certificate: {why}")).with_hint(match is_newer {
                true => "if a newer eqlab wrote it, verify it with that",
                false => "`certificate FILE` writes one after `prove`",
            })
        };
        let rejected =
            |why: String| Err(Error::new(format!("{file} proves nothing: {why}")).into_failed_check().into());
        if let Some(proof) = Proof::from_json(json) {
            let proof = proof.map_err(unreadable)?;
            return proof.flaw(&self.budget())?.map_or_else(|| Ok(proof.verified()), rejected);
        }
        let certificate = Certificate::from_json(json).map_err(unreadable)?;
        let verdict = |budget: &Budget| {
            let shown = match &certificate.model {
                Some(model) => satisfied_by(&certificate, budget)?.map(|it| verified_model(it, model.size)),
                None => theorem_of(&certificate, budget)?.map(|it| verified(it, certificate.lemmas.len())),
            };
            shown.map_or_else(rejected, Ok)
        };
        self.attempt("", observer, |context| Some(verdict(context.budget))).expect("the handler always answers")
    }
}

fn verified_model(Satisfied { axioms, goal, values, .. }: Satisfied, size: usize) -> Outcome {
    let opening = text![": the kernel accepts a model with ", count(size, "element")];
    let outcome = match goal {
        None => Outcome::verdict(Status::Ok, "Verified", text![opening, "."]),
        Some(goal) => {
            let at = listing(values.iter().map(|(name, value)| format!("{name} := {value}")));
            Outcome::verdict(Status::Disproved, "Verified", text![opening, ". The statement"])
                .with("goal", goal.to_string())
                .show([Block::indented(2, goal)])
                .say(if values.is_empty() { text!["fails in it."] } else { text!["fails in it, for ", at, "."] })
                .with("counterexample", values.into_iter().collect::<Value>())
        }
    };
    (outcome.with("elements", size).with("axioms", axioms.iter().map(|axiom| axiom.1.to_string()).collect::<Value>()))
        .say(if axioms.is_empty() { "There are no axioms." } else { "These axioms hold in it:" })
        .show(axioms.into_iter().map(|(name, axiom)| Block::row(label(&name), axiom, "")))
}

fn verified(theorem: Theorem, lemmas: usize) -> Outcome {
    let Theorem { sorts, axioms, theorems, definitions, assumptions, prefix, goal, witnesses } = theorem;
    let statements = |facts: &[Named]| facts.iter().map(|fact| fact.1.to_string()).collect::<Value>();
    let section = |heading: &str, facts: Vec<Named>| {
        let heading = (!facts.is_empty()).then(|| Block::say(heading));
        heading.into_iter().chain(facts.into_iter().map(|(name, fact)| Block::row(label(&name), fact, "")))
    };
    let opening = text![": the kernel accepts ", count(lemmas, "lemma"), ". The statement"];
    let mut outcome = Outcome::verdict(Status::Proved, "Verified", opening)
        .with("goal", format!("{prefix}{goal}"))
        .with("witnesses", witnesses.iter().map(ToString::to_string).collect::<Value>())
        .with("axioms", statements(&[&axioms[..], &theorems].concat()))
        .with("definitions", statements(&definitions))
        .with("assumptions", assumptions.iter().map(|rules| statements(rules)).collect::<Value>())
        .show([Block::indented(2, text![prefix, goal])])
        .show((!witnesses.is_empty()).then(|| Block::indented(2, text!["with ", listing(witnesses)])))
        .show(axioms.is_empty().then(|| Block::say("holds with no axioms")))
        .show(section("holds in every model of the axioms", axioms))
        .show(section("assuming these earlier theorems, which are not checked here", theorems))
        .show(section("where the symbol on the right of each of these is defined by it", definitions));
    if !sorts.is_empty() {
        outcome = (outcome.with("sorts", sorts.clone()))
            .say("where the values of a datatype are the finite terms of its constructors, all different, and")
            .show(sorts.into_iter().map(|line| Block::indented(2, line)));
    }
    for rules in assumptions {
        let heading = "assuming that ground terms are unequal when they have different normal forms under the rules";
        outcome = outcome.show(section(heading, rules));
    }
    outcome
}
