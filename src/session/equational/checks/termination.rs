//! `check termination`: the verdict, and exactly what it covers.

use serde_json::json;

use super::super::Theory;
use super::Argued;
use super::proof::{method, pair_rows, proof_blocks};
use super::subject::{Subject, names};
use crate::report::{Block, Outcome, Status, Text, code, listing, text};
use crate::rewriting::derivation::FactRef;
use crate::rewriting::terminate::{Effort, Loop, Proof, Remainder, Role, Verdict, prove};
use crate::run::{Budget, Stop};
use crate::session::Failure;

/// More of what is left of a problem is not listed.
const LEFT_SHOWN: usize = 20;

/// Whether the rules, which have no conditions, are proved to terminate.
pub(in super::super) fn terminates(theory: &Theory, budget: &Budget) -> Result<bool, Failure> {
    let mut subject = Subject::new(theory, budget)?;
    subject.rules.iter_mut().filter(|(_, role)| *role == Role::Relative).for_each(|(_, role)| *role = Role::Strict);
    match prove(&subject.system(), Effort::Full, budget) {
        Verdict::Open(_, Some(stop)) => Err(stop.into()),
        verdict => Ok(matches!(verdict, Verdict::Terminates(_))),
    }
}

pub(super) fn check(theory: &Theory, budget: &Budget) -> Result<Argued, Failure> {
    let given = Subject::new(theory, budget)?;
    let (conditional, subject) = (given.conditional(), given.with_conditions_as_rules());
    let is_conditional = |rule: &FactRef| conditional.iter().any(|other| other.name == rule.name);
    let mut preface = given.preface();
    let (blocks, outcome) = match prove(&subject.system(), Effort::Full, budget) {
        Verdict::Terminates(proof) => {
            if !conditional.is_empty() {
                preface.push(Block::say(
                    "It is enough that the rules terminate when conditions are evaluated, but ignored:",
                ));
                preface.extend(
                    subject.rows(subject.rules.iter().map(|(rule, _)| rule).filter(|rule| is_conditional(rule))),
                );
                preface.push(Block::Blank);
            }
            proved(&proof, &subject, !conditional.is_empty())
        }
        Verdict::Loops(found) if found.steps.iter().all(|(rule, _)| !is_conditional(&subject.rules[*rule].0)) => {
            looping(&found, &subject, theory)
        }
        verdict => {
            let plain = given.without_conditional_rules();
            match (verdict, (!conditional.is_empty()).then(|| prove(&plain.system(), Effort::Brief, budget))) {
                (_, Some(Verdict::Loops(found))) => looping(&found, &plain, theory),
                (Verdict::Open(remainder, stop), _) => (Vec::new(), open(&remainder, stop, &subject)),
                _ => {
                    let reason = text!["termination depends on the conditions of ", names(conditional.iter().copied())];
                    (
                        Vec::new(),
                        Outcome::unknown(reason).say("The rules loop if conditions are evaluated, but ignored."),
                    )
                }
            }
        }
    };
    let answer = match outcome.status() {
        Status::Proved => "YES",
        Status::Disproved => "NO",
        _ => "MAYBE",
    };
    Ok(([preface, blocks].concat(), outcome.show(given.idle_note()).with("answer", answer)))
}

/// Such as ` modulo commutative(+), relative to r3`.
fn scope(subject: &Subject) -> Text {
    let relative = subject.with_role(Role::Relative);
    text![subject.modulo(), if relative.is_empty() { text![] } else { text![" relative to ", names(relative)] }]
}

fn proved(proof: &Proof, subject: &Subject, has_conditions: bool) -> Argued {
    let conditions = if has_conditions { ", and so does the evaluation of their conditions" } else { "" };
    let claim = match subject.rules.is_empty() {
        true => text![": there are no rules, so nothing rewrites."],
        false => text![": the rules terminate", scope(subject), conditions, "."],
    };
    (proof_blocks(proof, subject), Outcome::verdict(Status::Proved, "Proved", claim).with("method", method(proof)))
}

fn looping(found: &Loop, subject: &Subject, theory: &Theory) -> Argued {
    let mut shown = subject.signature.scope(&[]);
    let start = shown.term(&found.start);
    let (mut rows, mut steps) =
        (vec![Block::say("The rules have a loop:"), Block::row("", start.clone(), "")], Vec::new());
    for (number, (rule, term)) in found.steps.iter().enumerate() {
        let rule = &subject.rules[*rule].0;
        let term = if number + 1 == found.steps.len() { shown.marked(term, found.offset) } else { shown.term(term) };
        steps.push(json!({"rule": &*rule.name, "term": term.to_string()}));
        rows.push(Block::row("->", term, rule.label()));
    }
    let values = found.substitution.iter().map(|(x, value)| text![&*shown.variable(*x), " := ", shown.term(value)]);
    let again = match (found.offset, found.substitution.is_empty()) {
        (0, true) => text!["itself"],
        (0, false) => text!["its own instance with ", listing(values)],
        (_, true) => text!["a term that holds it again"],
        (_, false) => text!["a term that holds its instance with ", listing(values)],
    };
    let how = text![start.clone(), " rewrites to ", again];
    let outcome = match &theory.provisos.strategy {
        Some(strategy) => {
            let reason = format!("the file asks about {strategy} rewriting, which may avoid the loop that was found");
            Outcome::unknown(reason).say(text!["Without that strategy, ", how, "."])
        }
        None => Outcome::verdict(Status::Disproved, "Disproved", text![": ", how, ", and so on for ever."]),
    };
    (rows, outcome.with("method", "loop").with("loop", json!({"start": start.to_string(), "steps": steps})))
}

fn open(remainder: &Remainder, stop: Option<Stop>, subject: &Subject) -> Outcome {
    let reason = match stop {
        Some(stop) => text![stop.to_string()],
        None => text!["neither a proof of termination", scope(subject), " nor a loop was found"],
    };
    let (heading, mut rows) = match remainder {
        Remainder::Rules(rules) => {
            ("These rules are left:", subject.rows(rules.iter().map(|&rule| &subject.rules[rule].0)))
        }
        Remainder::Pairs(pairs) => (
            "An endless derivation would have to go through these dependency pairs:",
            pair_rows(pairs.iter().map(|pair| (text![], pair)), subject),
        ),
    };
    if rows.len() > LEFT_SHOWN {
        rows.truncate(LEFT_SHOWN);
        rows.push(Block::row("", "...", ""));
    }
    let remedy = stop.and_then(Stop::remedy).map(|remedy| Block::say(text![code(remedy), " gives it more."]));
    Outcome::unknown(reason).show((!rows.is_empty()).then(|| Block::say(heading))).show(rows).show(remedy)
}
