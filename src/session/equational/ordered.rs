//! `complete ordered`: completion that does not fail on an equation that does not orient.

use std::sync::Arc;

use super::Theory;
use super::complete::{complete, completed, held, narrate, new_search, require_axioms, with_system};
use super::ordering::roots;
use crate::report::{Block, Error, Outcome, Status, code, count, text};
use crate::rewriting::complete::{Ending, check_complete};
use crate::rewriting::derivation::{Fact, FactRef, with_names};
use crate::rewriting::order::Order;
use crate::rewriting::saturate::{Problem, Schedule, Verdict};
use crate::run::{Budget, Stop};
use crate::session::{Answer, Context, Failure};

/// The work for ordinary completion, whose result is the stronger if it has one.
const ORDINARY_WORK: u64 = 5_000_000;
const FACTS_LISTED: usize = 100;

pub(super) fn complete_ordered(context: &mut Context<'_>) -> Answer {
    require_axioms(&context.theory)?;
    if context.theory.signature.has_laws() {
        let note =
            Block::say("Ordered completion does not work modulo built-in laws, so this is completion modulo them.");
        return Ok(complete(context)?.after([note]));
    }
    let mut schedule = match context.theory.resume_schedule(&[]) {
        Some(schedule) => schedule,
        None => {
            let (schedule, mut search) =
                (new_schedule(context)?, new_search(context.theory.start(context.trace.room()), context)?);
            if let Ending::Complete(run) = search.resume(None, ORDINARY_WORK, context.budget)? {
                context.change().adopt(&run);
                narrate(&run, search.tried, context);
                return Ok(completed(&run, context));
            }
            schedule
        }
    };
    let verdict = schedule.resume(context.settings.threads(), context.budget);
    let (budget, theory) = (&context.budget.overtime(), context.change());
    let stop = match verdict {
        Ok(Verdict::Saturated(facts, Some(order))) => {
            adopt(&facts, &[], order, theory, budget)?;
            return saturated(theory, budget);
        }
        Ok(_) => return Ok(Outcome::unknown("some critical pairs were too large or too many to keep")),
        Err(stop) => stop,
    };
    if let Some((facts, order)) = schedule.progress(budget)? {
        // Equations that wait for their turn are not among the facts, so the axioms stay.
        let axioms: Vec<FactRef> = theory.axioms.iter().cloned().collect();
        adopt(&facts, &axioms, order, theory, budget)?;
    }
    if stop != Stop::Memory {
        theory.suspend_schedule(schedule, Vec::new());
    }
    let next = text![code("show"), " lists them, and ", code("complete ordered"), " goes on from there."];
    Ok(with_system(
        Outcome::unknown(stop.to_string()).say(text!["So far there are ", held(theory), ". ", next]),
        theory,
    ))
}

fn new_schedule(context: &Context<'_>) -> Result<Schedule, Failure> {
    let theory = &context.theory;
    let axioms = theory.axioms.iter().filter(|axiom| !axiom.is_conditional()).cloned().collect();
    let problem = Problem { signature: theory.signature.clone(), axioms, conjectures: Vec::new() };
    let mut orders: Vec<Arc<Order>> = roots(theory, context.budget)?.into_iter().map(|root| root.order).collect();
    orders.retain(|order| problem.can_use(order));
    orders.dedup();
    for rule in theory.plain_rules().filter(|rule| theory.is_pinned(rule)).map(|rule| &rule.equation) {
        let had_some = !orders.is_empty();
        orders.retain(|order| order.greater(&rule.left, &rule.right, context.budget) == Ok(true));
        if had_some && orders.is_empty() {
            let error = Error::new("no ordering for ordered completion was found that orients the rules as given");
            return Err(error.with_hint("state them with `axiom`, so that they may be turned round").into());
        }
    }
    if orders.is_empty() {
        let error = Error::new("ordered completion needs an ordering that compares any two ground terms");
        return Err(error.with_hint("use `order auto`, or `lpo` or `kbo` without `~` and multiset status").into());
    }
    Ok(Schedule::under(problem, &orders))
}

/// Makes `facts`, with names, the current rules and equations, along with `kept`.
fn adopt(
    facts: &[FactRef],
    kept: &[FactRef],
    order: Arc<Order>,
    theory: &mut Theory,
    budget: &Budget,
) -> Result<(), Stop> {
    let mut rules = rustc_hash::FxHashSet::default();
    for fact in facts {
        rules.extend(order.greater(&fact.equation.left, &fact.equation.right, budget)?.then_some(fact.serial));
    }
    let mut names = theory.counters;
    let mut name =
        |fact: &Fact| if rules.contains(&fact.serial) { (names.rule(), true) } else { (names.equation(), false) };
    let named = with_names(facts, &|fact| theory.knows(fact), &mut name);
    let conditional = theory.current().iter().filter(|fact| fact.is_conditional());
    let facts: Vec<FactRef> = facts
        .iter()
        .map(|fact| named.get(&fact.serial).unwrap_or(fact))
        .chain(kept)
        .chain(conditional)
        .cloned()
        .collect();
    theory.counters = names;
    theory.set_current(&facts);
    theory.set_found_order(order);
    Ok(())
}

fn saturated(theory: &mut Theory, budget: &Budget) -> Answer {
    if !theory.is_equational() {
        let outcome = Outcome::unknown("completion uses only equations without conditions, so it left some axioms out");
        return Ok(with_system(outcome, theory));
    }
    let (rules, axioms): (Vec<FactRef>, Vec<FactRef>) =
        (theory.rules().cloned().collect(), theory.axioms.iter().cloned().collect());
    if theory.equations().next().is_none() && check_complete(&rules, &axioms, budget)? {
        theory.mark_complete();
    }
    let outcome = match theory.is_complete() {
        true => Outcome::verdict(Status::Ok, "Complete", text![": ", count(rules.len(), "rule"), "."]),
        false => {
            let how = ". Two ground terms are equal exactly when they have one normal form, if each equation rewrites in whichever direction makes a term smaller in ";
            let order =
                theory.found_order().map(|order| super::ordering::describe_order(order, theory)).unwrap_or_default();
            Outcome::verdict(Status::Ok, "Ground complete", text![": ", held(theory), how, order, "."])
        }
    };
    let outcome = outcome.with("ground_only", !theory.is_complete());
    Ok(with_system(outcome.show(theory.rows(theory.rules().chain(theory.equations()).take(FACTS_LISTED))), theory))
}
