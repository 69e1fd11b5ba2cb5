//! Completion by hand: `orient` and `interreduce`.

use super::complete::{advice, held};
use super::ordering::{describe_order, orienter_for};
use crate::report::{Error, Outcome, Text, text};
use crate::rewriting::complete::{Event, obstruction};
use crate::rewriting::derivation::{Chain, Fact, FactRef};
use crate::rewriting::rewrite::{Normalizer, RuleSet};
use crate::rewriting::term::TermExt;
use crate::run::{Budget, Stop};
use crate::session::{Answer, Context};
use crate::syntax::Word;

/// The work for one normal form under rules that are not known to terminate.
const PATIENCE: u64 = 1_000_000;

pub(super) fn orient(name: &Word, reverse: bool, context: &mut Context<'_>) -> Answer {
    let (budget, theory) = (context.budget, context.change());
    let fact = theory.find_current(name)?.clone();
    let refuse = |message: String, hint: String| Err(Error::at(name.span, message).with_hint(hint).into());
    if fact.is_conditional() {
        return refuse(format!("{} has a condition", fact.name), "state it with `rule` to use it as a rule".into());
    }
    if fact.is_rule && !reverse {
        return refuse(
            format!("{} is a rule already", fact.name),
            format!("`orient {} reverse` turns it round", fact.name),
        );
    }
    let chain = if reverse { Chain::across(&fact).reversed() } else { Chain::across(&fact) };
    let rule = Fact::derived(theory.counters.rule(), true, chain, &fact.variables);
    let shown = rule.show(&theory.signature);
    let other_way = match obstruction(&rule.equation.left, &rule.equation.right) {
        Some(_) => advice(&fact, theory).to_string(),
        None => format!("try `orient {}{}`", fact.name, if reverse { "" } else { " reverse" }),
    };
    if !rule.equation.is_rule_shaped() {
        let fault = if rule.equation.left.root().is_none() {
            "its left side is a variable"
        } else {
            "its right side has a variable that its left side lacks"
        };
        return refuse(format!("`{shown}` is no rule: {fault}"), other_way);
    }
    theory.exchange(Some(&fact), Some(&rule));
    theory.pin(&rule);
    let rules: Vec<FactRef> = theory.plain_rules().cloned().collect();
    let Some(orienter) = orienter_for(&rules, theory, budget)? else {
        let company = if rules.len() > 1 { " along with the other rules" } else { "" };
        let which = if theory.choice().is_automatic() {
            "no ordering was found that orients"
        } else {
            "the ordering cannot be extended to orient"
        };
        return refuse(format!("{which} `{shown}`{company}"), other_way);
    };
    theory.set_found_order(orienter.order.clone());
    let row =
        rule.row(&theory.signature, text![fact.label(), ", oriented by ", describe_order(&orienter.order, theory)]);
    Ok(Outcome::ok().show([row]).with("name", &*rule.name).with("statement", shown.to_string()))
}

/// `chain` extended to normal forms; none if rewriting does not seem to end.
pub(super) fn extend_carefully(rules: &RuleSet, chain: Chain, budget: &Budget) -> Result<Option<Chain>, Stop> {
    budget.within(PATIENCE + 100 * chain.terms().concat().len() as u64, || {
        Normalizer::default().extend(rules, chain, budget)
    })
}

pub(super) fn interreduce(context: &mut Context<'_>) -> Answer {
    let (budget, mut theory) = (context.budget, context.theory.clone());
    let mut rules: RuleSet = theory.plain_rules().collect();
    let (mut events, mut normalizer) = (Vec::new(), Normalizer::default());
    let endless = |fact: &Fact| Outcome::unknown(text!["rewriting ", fact.label(), " does not seem to end"]);
    // The newest go first, so that of two rules with one left side the older stays.
    let slots: Vec<_> = rules.iter().map(|(slot, _)| slot).collect();
    let mut demoted = Vec::new();
    for rule in slots.into_iter().rev() {
        let Some(rule) = rules.remove(rule) else { continue };
        match normalizer.is_reducible(&rules, &rule.equation.left, budget)? {
            true => demoted.push(rule),
            false => drop(rules.insert(rule)),
        }
    }
    let kept: Vec<FactRef> = rules.facts().cloned().collect();
    for from in kept.into_iter().rev() {
        let Some(onward) = extend_carefully(&rules, Chain::at(from.equation.right.clone()), budget)? else {
            return Ok(endless(&from));
        };
        if !onward.links().is_empty() {
            let onward = normalizer.chain(&rules, &from.equation.right, budget)?;
            let to = Fact::derived(theory.counters.rule(), true, Chain::across(&from).then(onward), &from.variables);
            theory.exchange(Some(&from), Some(&to));
            events.push(Event::Composed { from, to });
        }
    }
    let equations: Vec<FactRef> = theory.equations().filter(|fact| !fact.is_conditional()).cloned().collect();
    for from in demoted.into_iter().rev().chain(equations) {
        let Some(chain) = extend_carefully(&rules, Chain::across(&from), budget)? else { return Ok(endless(&from)) };
        if chain.first() == chain.last() {
            theory.exchange(Some(&from), None);
            events.push(Event::Dropped(from));
        } else if chain.links().len() > 1 {
            let to = Fact::derived(theory.counters.equation(), false, chain, &from.variables);
            theory.exchange(Some(&from), Some(&to));
            events.push(Event::Restated { from, to });
        }
    }
    let summary =
        if events.is_empty() { text!["Nothing can be simplified."] } else { text!["Now ", held(&theory), "."] };
    let changes = events.iter().flat_map(|event| event.step(&theory.signature, &|_| Text::default()).blocks);
    let outcome = Outcome::ok().show(changes).say(summary);
    let outcome = outcome
        .with("rules", theory.statements(theory.rules()))
        .with("equations", theory.statements(theory.equations()));
    if !events.is_empty() {
        *context.change() = theory;
    }
    Ok(outcome)
}
