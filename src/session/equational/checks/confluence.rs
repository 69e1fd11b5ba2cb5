//! `check confluence`: the verdict, and the argument for it.

use serde_json::json;

use super::super::Theory;
use super::Argued;
use super::proof::proof_blocks;
use super::provisos::lists;
use super::subject::{Subject, names};
use crate::report::{Block, Outcome, Status, Text, code, count, listing, text};
use crate::rewriting::confluence::{Closed, Criterion, Verdict, decide, is_linear};
use crate::rewriting::derivation::{Chain, FactRef};
use crate::rewriting::terminate::Role;
use crate::run::Budget;
use crate::session::Failure;

/// More critical pairs are left to `critical-pairs`.
const PAIRS_SHOWN: usize = 20;

pub(super) fn check(theory: &Theory, budget: &Budget) -> Result<Argued, Failure> {
    let mut subject = Subject::new(theory, budget)?;
    if let Some(reason) = out_of_reach(&subject, theory) {
        return Ok((Vec::new(), Outcome::unknown(reason)));
    }
    // A relative rule rewrites like any other.
    subject.rules.iter_mut().filter(|(_, role)| *role == Role::Relative).for_each(|(_, role)| *role = Role::Strict);
    let rules: Vec<FactRef> = subject.with_role(Role::Strict).into_iter().cloned().collect();
    let (blocks, outcome) = match decide(&rules, &subject.system(), budget)? {
        Verdict::Confluent(criterion, closed) => confluent(&criterion, &closed, &subject),
        Verdict::Peak(ways) => peak(&ways, &subject),
        Verdict::Open { loops } => (Vec::new(), open(loops, &rules, &subject)),
    };
    Ok(([subject.preface(), blocks].concat(), outcome.show(subject.idle_note())))
}

/// Why a file's question is not one that the criteria answer.
fn out_of_reach(subject: &Subject, theory: &Theory) -> Option<Text> {
    let listed = |among| subject.rules.iter().map(|(rule, _)| rule).filter(move |rule| lists(among, rule));
    let (modulo, improper) = (&theory.provisos.modulo, &theory.provisos.improper);
    if let Some(strategy) = &theory.provisos.strategy {
        Some(text![
            "the file asks about ",
            strategy.as_str(),
            " rewriting, and the criteria are for rewriting anywhere"
        ])
    } else if listed(modulo).next().is_some() {
        Some(text!["no criterion here is for rewriting modulo ", names(listed(modulo))])
    } else {
        let first = listed(improper).find(|rule| !rule.equation.is_rule_shaped())?;
        Some(text![
            first.label(),
            " has a variable that matching its left side does not fix, or is a variable on the left"
        ])
    }
}

fn confluent(criterion: &Criterion, closed: &[Closed], subject: &Subject) -> Argued {
    let left_linear = "No left side repeats a variable";
    let (method, name, reason) = match criterion {
        Criterion::Orthogonal if !subject.conditional().is_empty() => (
            "orthogonality",
            "since they are orthogonal and their conditions are normal",
            format!("{left_linear}, no two overlap, and each condition compares a term with a ground normal form."),
        ),
        Criterion::Orthogonal => {
            ("orthogonality", "since they are orthogonal", format!("{left_linear}, and there is no critical pair."))
        }
        Criterion::WeaklyOrthogonal => (
            "weak orthogonality",
            "since they are weakly orthogonal",
            format!("{left_linear}, and both sides of each critical pair are the same:"),
        ),
        Criterion::Newman(_) => (
            "newman",
            "by Newman's lemma",
            match closed.len() {
                0 => "So the rules terminate, and there is no critical pair.".to_owned(),
                1 => "So the rules terminate, and their one critical pair joins:".to_owned(),
                pairs => format!("So the rules terminate, and their {pairs} critical pairs join:"),
            },
        ),
        Criterion::StronglyClosed => (
            "strongly closed",
            "since they are linear and strongly closed",
            "No side of a rule repeats a variable, and each side of a critical pair rewrites to a term that is at \
             most one step from the other side:"
                .to_owned(),
        ),
        Criterion::ParallelClosed => (
            "parallel closed",
            "since they are left-linear and parallel closed",
            format!(
                "{left_linear}. In each critical pair, steps at disjoint places lead from the right side to the left \
                 side, or to a reduct of it if the overlap is at the root:"
            ),
        ),
    };
    let mut blocks = if let Criterion::Newman(proof) = criterion { proof_blocks(proof, subject) } else { Vec::new() };
    blocks.push(Block::say(reason));
    for Closed { pair, chains } in closed.iter().take(PAIRS_SHOWN) {
        let mut scope = subject.signature.scope(&[]);
        let outer = if pair.outer.serial == pair.inner.serial { text!["itself"] } else { pair.outer.label().into() };
        let peak = scope.marked(&pair.overlap.peak, pair.overlap.offset);
        blocks.push(Block::indented(2, text![pair.inner.label(), " overlaps ", outer, " on ", peak]));
        blocks.extend(chains.iter().map(|chain| chain.flow(&mut scope, 6)));
    }
    if closed.len() > PAIRS_SHOWN {
        blocks.push(Block::indented(2, text!["... and ", count(closed.len() - PAIRS_SHOWN, "more pair"), "."]));
    }
    let claim = text![": the rules are confluent", subject.modulo(), ", ", name, "."];
    let outcome = Outcome::verdict(Status::Proved, "Proved", claim);
    (blocks, outcome.with("method", method).with("critical_pairs", closed.len()))
}

fn peak(ways: &[Chain; 2], subject: &Subject) -> Argued {
    let (mut scope, mut blocks, mut derivations) = (subject.signature.scope(&[]), Vec::new(), Vec::new());
    let start = scope.term(ways[0].first());
    for (way, heading) in ways.iter().zip(["One way to rewrite a term:", "Another way:"]) {
        let mut steps = Vec::new();
        blocks.push(Block::say(heading));
        blocks.push(Block::row("", start.clone(), ""));
        for (_, link, after) in way.steps() {
            let after = scope.term(after);
            steps.push(json!({"rule": &*link.fact.name, "term": after.to_string()}));
            blocks.push(Block::row("->", after, link.fact.label()));
        }
        derivations.push(steps);
    }
    let ends = [0, 1].map(|way| scope.term(ways[way].last()));
    let claim = text![": ", start.clone(), " has the two normal forms ", listing(ends.clone()), subject.modulo(), "."];
    let outcome = Outcome::verdict(Status::Disproved, "Disproved", claim).with("method", "peak");
    let outcome =
        outcome.with("peak", start.to_string()).with("normal_forms", ends.map(|end| end.to_string()).to_vec());
    (blocks, outcome.with("derivations", derivations))
}

fn open(loops: bool, rules: &[FactRef], subject: &Subject) -> Outcome {
    let outcome = Outcome::unknown("no criterion applies, and no term with two normal forms was found");
    let conditional = subject.conditional();
    if !conditional.is_empty() {
        return outcome.say(text![
            "With conditions, as in ",
            names(conditional),
            ", the one criterion is that no left side repeats a variable, no two overlap, and the right side of ",
            "each condition is a ground normal form."
        ]);
    }
    let newman = if loops { "the rules loop" } else { "that was not proved" };
    let others = match rules.iter().find(|rule| !is_linear(&rule.equation.left)) {
        _ if !subject.with_role(Role::Law).is_empty() => text!["The other criteria do not hold modulo laws."],
        Some(rule) => text!["The other criteria fail because the left side of ", rule.label(), " repeats a variable."],
        None => text!["The ", code("critical-pairs"), " were not found to be strongly or parallel closed."],
    };
    outcome.say(text!["Newman's lemma needs termination, and ", newman, ". ", others])
}
