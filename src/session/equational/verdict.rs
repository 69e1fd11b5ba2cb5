//! What `prove` says when it has settled a goal.

use std::sync::Arc;

use super::Theory;
use super::certify::certify;
use super::goal::{Claim, Goal};
use super::logic::sorts_ignored;
use super::settle::Settled;
use super::sorting::mixes_sorts;
use super::theory::Latest;
use crate::report::{Block, Outcome, Status, Text, code, count, listing, text};
use crate::rewriting::derivation::{Fact, FactRef, Names, Origin};
use crate::rewriting::rewrite::{Normalizer, RuleSet};
use crate::rewriting::term::{Bindings, Signature, Term, instance};
use crate::run::{Stop, TraceLevel};
use crate::session::Context;
use crate::syntax::Word;

/// If the lemmas have more steps than this in all, only their statements are shown.
const STEPS_SHOWN: usize = 120;
/// Longer lists of lemmas or equations are left to `explain`.
const FACTS_SHOWN: usize = 30;

/// A proof that the kernel has yet to see.
pub(super) struct Evidence {
    /// Which of the goals it proves.
    pub index: usize,
    pub claim: Claim,
    pub origin: Origin,
    /// The new facts that it rests on, each after those that it cites.
    pub lemmas: Vec<FactRef>,
    /// The words that follow "Proved".
    pub how: Text,
}

pub(super) fn proved(name: Option<&Word>, evidence: Evidence, context: &mut Context<'_>) -> Result<Settled, Stop> {
    let Evidence { index, claim, origin, lemmas, how } = evidence;
    let (mut theory, goal, mut bindings) = (context.theory.clone(), &claim.goal, Bindings::default());
    goal.existentials
        .iter()
        .zip(&claim.witnesses)
        .for_each(|(&variable, witness)| _ = bindings.bind(variable, witness));
    let equation = goal.equation.map(|side| theory.signature.canonical(&instance(side, &bindings)));
    let name = theory.claim_name(name, Names::theorem).unwrap_or_else(|_| theory.counters.theorem());
    let theorem = Fact::new(name, equation, false, goal.variables.clone(), origin);
    if mixes_sorts(&theorem, &theory, &context.budget.overtime())? {
        return Ok(sorts_ignored().into());
    }
    theory.certificate = match certify(&theory, &theorem, &claim, &context.budget.overtime())? {
        Ok(certificate) => Some(Arc::new(certificate)),
        Err(why) => return Ok(rejected(&why).into()),
    };
    theory.add_theorem(&theorem);
    let mut scope = theory.signature.scope(&goal.variables);
    let witnesses: Vec<(String, String)> = (goal.existentials.iter().zip(&claim.witnesses))
        .map(|(&variable, witness)| (scope.variable(variable).to_string(), scope.term(witness).to_string()))
        .collect();
    let with = match witnesses.is_empty() {
        true => text![],
        false => text![", with ", listing(witnesses.iter().map(|(variable, value)| format!("{variable} := {value}")))],
    };
    let scope_of_truth = if theorem.assumes_distinctness() {
        "where different ground normal forms are unequal"
    } else {
        "in every model"
    };
    let verdict = text![how, with, ". It holds ", scope_of_truth, ", and is kept as ", theorem.label(), "."];
    let mut outcome = Outcome::verdict(Status::Proved, "Proved", verdict)
        .after(proof_blocks(&theorem, &lemmas, context.trace.level() == TraceLevel::All, &theory.signature))
        .with("name", &*theorem.name)
        .with("lemmas", theory.statements(&lemmas));
    if theorem.assumes_distinctness() {
        outcome = outcome.with("assumes_distinct_normal_forms", true);
    }
    if !witnesses.is_empty() {
        outcome = outcome.with("witness", witnesses.into_iter().collect::<serde_json::Value>());
    }
    *context.change() = theory;
    Ok(Settled { outcome, proof: Some((index, theorem, claim.clone())) })
}

/// The outcome when the kernel does not accept a proof.
pub(super) fn rejected(why: &str) -> Outcome {
    let outcome = Outcome::unknown(format!("a proof was found, but the kernel did not accept it: {why}"));
    outcome.say("Please report this to the developers of eqlab, with the commands that led here.")
}

/// The lemmas, each with its chain, and then the chain of the theorem.
fn proof_blocks(theorem: &Fact, lemmas: &[FactRef], in_full: bool, signature: &Signature) -> Vec<Block> {
    let Origin::Derived(chain) = &theorem.origin else { return Vec::new() };
    let steps: usize = lemmas.iter().map(|lemma| lemma.premises().count()).sum();
    let mut blocks = Vec::new();
    if steps <= STEPS_SHOWN || in_full {
        for lemma in lemmas {
            let Origin::Derived(steps) = &lemma.origin else { continue };
            blocks.push(Block::say(text!["Lemma ", lemma.label(), ": ", lemma.show(signature)]));
            blocks.extend(steps.rows(&mut signature.scope(&[])).into_iter().chain([Block::Blank]));
        }
    } else {
        let is_cited = |lemma: &&FactRef| {
            lemmas.len() <= FACTS_SHOWN || theorem.premises().any(|premise| premise.serial == lemma.serial)
        };
        let which = if lemmas.len() <= FACTS_SHOWN { ":" } else { "; the last part uses these:" };
        blocks.push(Block::say(text![
            code("explain"),
            " shows the ",
            count(steps, "step"),
            " that prove ",
            count(lemmas.len(), "lemma"),
            which
        ]));
        blocks.extend(lemmas.iter().filter(is_cited).map(|lemma| lemma.row(signature, "")).chain([Block::Blank]));
    }
    blocks.extend((!lemmas.is_empty()).then(|| Block::say(text!["Theorem: ", theorem.show(signature)])));
    match chain.links().is_empty() {
        true => blocks.push(Block::row("", theorem.show(signature), "the sides are the same")),
        false => blocks.extend(chain.rows(&mut signature.scope(&theorem.variables))),
    }
    blocks
}

/// `rules` are complete, and give the sides these different normal forms.
pub(super) fn disproved_by_rules(
    goal: &Goal,
    (left, right): (&Term, &Term),
    rules: &[FactRef],
    context: &mut Context<'_>,
) -> Outcome {
    let (budget, theory) = (context.budget, &mut context.theory);
    let (mut scope, sides) =
        (theory.signature.scope(&goal.variables), goal.equation.map(|side| theory.signature.canonical(side)));
    let set: RuleSet = rules.iter().collect();
    let mut blocks = Vec::new();
    let is_normal = (left, right) == (&sides.left[..], &sides.right[..]);
    for (name, side) in [("The left side", &sides.left), ("The right side", &sides.right)] {
        match budget.within(100_000, || Normalizer::default().chain(&set, side, budget)).ok().flatten() {
            Some(chain) if !chain.links().is_empty() => {
                blocks.push(Block::say(text![name, " rewrites to its normal form:"]));
                blocks.extend(chain.rows(&mut scope));
            }
            Some(_) if !is_normal => blocks.push(Block::say(text![name, " is in normal form."])),
            _ => {}
        }
    }
    let normal = [left, right].map(|term| scope.term(term));
    let system = if theory.is_complete() {
        String::new()
    } else {
        format!(" of {} (`explain` shows it)", count(rules.len(), "rule"))
    };
    let reason = match is_normal {
        true => text![": both sides are in normal form under a complete system", system, ", and they differ."],
        false => text![
            ": under a complete system",
            system,
            ", the sides have the different normal forms ",
            listing(normal.clone()),
            "."
        ],
    };
    let outcome = Outcome::verdict(Status::Disproved, "Disproved", reason).after(blocks);
    refuted(outcome.body.clone(), rules, theory);
    outcome.with("normal_forms", normal.map(|term| term.to_string()).to_vec())
}

/// `facts` are saturated, and do not prove any of the goals.
pub(super) fn disproved_by_saturation(goals: &[Goal], facts: &[FactRef], context: &mut Context<'_>) -> Outcome {
    let (theory, mut seen) = (&mut context.theory, rustc_hash::FxHashSet::default());
    let is_new = |fact: &&FactRef| {
        seen.insert(
            [&fact.equation, &fact.equation.flipped().renumbered()]
                .map(|form| [&form.left[..], &form.right].concat())
                .into_iter()
                .min(),
        )
    };
    let facts: Vec<&FactRef> = facts.iter().filter(is_new).collect();
    let failure = match goals.iter().all(|goal| goal.existentials.is_empty()) {
        true => "the sides of the goal have different normal forms",
        false => "no values make the sides of the goal equal",
    };
    let reason = format!(
        ": completion ended with {}, enough to decide every ground equation, and then {failure}.",
        count(facts.len(), "equation")
    );
    let rows: Vec<Block> = facts.iter().map(|fact| Block::indented(2, fact.show(&theory.signature))).collect();
    let outcome = Outcome::verdict(Status::Disproved, "Disproved", reason);
    refuted([outcome.body.clone(), rows.clone()].concat(), &[], theory);
    outcome.show(rows.into_iter().filter(|_| facts.len() <= FACTS_SHOWN)).with("equations", theory.statements(facts))
}

fn refuted(account: Vec<Block>, facts: &[FactRef], theory: &mut Theory) {
    theory.latest = Latest::Account(account.into(), facts.into());
    theory.drop_search();
}
