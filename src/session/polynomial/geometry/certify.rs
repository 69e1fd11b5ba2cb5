//! Has the kernel check that equations imply others, and says what it has accepted.

use super::spell::math;
use crate::proof::implication::{Implication, Terms};
use crate::report::{Block, Outcome, Status, count, label, text};
use crate::run::{Budget, Stop};
pub(super) use crate::session::polynomial::certify::Proof;
use crate::session::polynomial::certify::{shown_variables, sum_of};

/// `proved`, if the kernel accepts the proof.
pub(super) fn kernel_verdict(
    proved: Outcome,
    proof: Implication,
    budget: &Budget,
) -> Result<(Outcome, Option<Proof>), Stop> {
    let proof = Proof::Implication(proof);
    Ok(match proof.flaw(budget)? {
        None => (proved, Some(proof)),
        Some(why) => (Outcome::unknown(format!("the kernel rejects the proof that was found: {why}")), None),
    })
}

/// What an implication that the kernel has accepted says.
pub(crate) fn verified(claim: &Implication) -> Outcome {
    let (parameters, unknowns) = (shown_variables(&claim.parameters), shown_variables(&claim.unknowns));
    let names: Vec<&String> = parameters.iter().chain(&unknowns).collect();
    let spelled = |terms: &Terms| {
        sum_of(terms.iter().map(|(number, powers)| (&**number, powers.iter().map(|power| (names[power.0], power.1)))))
    };
    let general = match claim.parameters.is_empty() {
        true => "Every".to_owned(),
        false => format!("For general {}, every", parameters.join(", ")),
    };
    let opening =
        format!(": the kernel accepts {}. {general} complex solution of", count(claim.proof.len(), "inference"));
    let mut outcome = Outcome::verdict(Status::Proved, "Verified", opening);
    for (key, letter, sign, all) in [
        ("hypotheses", "h", " = 0", &claim.equations),
        ("inequations", "d", " != 0", &claim.inequations),
        ("conclusions", "f", " = 0", &claim.conclusions),
    ] {
        let texts: Vec<String> = all.iter().map(spelled).collect();
        let row = |(number, f): (usize, &String)| {
            Block::row(label(&format!("{letter}{}", number + 1)), text![math(f), sign], "")
        };
        outcome = outcome
            .show((key == "conclusions").then(|| Block::say("satisfies")))
            .show(texts.iter().enumerate().map(row));
        outcome = outcome.with(key, texts);
    }
    outcome.with("parameters", parameters).with("variables", unknowns)
}
