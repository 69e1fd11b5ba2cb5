//! The methods of `prove` for equations: rewriting, and then completion.

use super::complete::new_search;
use super::evaluation::{Attempt, try_rewriting};
use super::goal::{Claim, Goal};
use super::logic::{Asked, gather};
use super::model::Countermodels;
use super::verdict::{Evidence, disproved_by_rules, disproved_by_saturation, proved};
use crate::report::{Block, Outcome, Status, code, count, text};
use crate::rewriting::derivation::{FactRef, Origin, condensed};
use crate::rewriting::rewrite::Normalizer;
use crate::rewriting::saturate::{Conjecture, Problem, Schedule, Verdict};
use crate::rewriting::term::Equation;
use crate::run::Stop;
use crate::session::{Context, Failure};
use crate::syntax::{Tree, Word};

/// The work that rewriting may take before completion is tried, when the rules may loop.
const REWRITING_SHARE: u64 = 300_000_000;
/// Completion has this much work to itself, since a complete system is the better reason for a disproof.
const FIRST_TURN: u64 = 15_000_000;
/// The work of completion between two turns of the search for a counterexample.
const LATER_TURN: u64 = 40_000_000;
/// The work for a counterexample after completion has given up.
const LAST_LOOK: u64 = 100_000_000;

/// What has come of some goals, any one of which is enough.
pub(super) struct Settled {
    pub outcome: Outcome,
    /// The index of the goal that was proved, its theorem, and what that claims.
    pub proof: Option<(usize, FactRef, Claim)>,
}

impl From<Outcome> for Settled {
    fn from(outcome: Outcome) -> Self {
        Self { outcome, proof: None }
    }
}

impl Settled {
    /// Whether the search has only come to the end of its turn.
    pub fn is_paused(&self) -> bool {
        self.outcome.reason() == Some(&Stop::Allowance.to_string())
    }
}

/// What a finite model would disprove.
#[derive(Clone, Copy)]
pub(super) enum Against<'a> {
    Nothing,
    Goal(&'a Tree),
    Posed,
}

pub(super) fn settle(
    name: Option<&Word>,
    goals: &[Goal],
    method: Option<&str>,
    against: Against<'_>,
    context: &mut Context<'_>,
) -> Result<Settled, Failure> {
    if goals.iter().any(|goal| !goal.equation.conditions.is_empty()) {
        return Ok(Outcome::unknown("this method proves no goal with conditions")
            .say(text![code("by refutation"), " does."])
            .into());
    }
    let (theory, budget) = (&context.theory, context.budget);
    let attempt = match (goals, method) {
        ([goal], _) if goal.existentials.is_empty() && (theory.is_complete() || method == Some("rewriting")) => {
            Some(try_rewriting(goal, theory, budget)?)
        }
        (_, Some("rewriting")) => {
            return Ok(Outcome::unknown("rewriting finds no values for existential variables").into());
        }
        (_, None) => joined(goals, context)?,
        _ => None,
    };
    let is_proved = matches!(attempt, Some(Attempt::Joined(..)));
    let mut countermodels = match against {
        _ if method.is_some() || is_proved => None,
        Against::Nothing => None,
        Against::Goal(goal) => Countermodels::against(goal, theory),
        Against::Posed => Some(Countermodels::new(&gather(theory, Asked::Posed), theory)),
    };
    let (method, mut settled) = match (attempt, &mut countermodels) {
        (Some(attempt), _) => ("rewriting", by_rewriting(name, &goals[0], attempt, context)?),
        (None, Some(countermodels)) => ("completion", in_turns(name, goals, countermodels, context)?),
        (None, None) => ("completion", by_completion(name, goals, None, context)?),
    };
    settled.outcome.result.entry("method").or_insert(method.into());
    if let Some(countermodels) = &mut countermodels {
        settled.outcome = countermodels.illustrate(settled.outcome, context);
    }
    Ok(settled)
}

/// Completion, in turns with the search for a finite counterexample.
fn in_turns(
    name: Option<&Word>,
    goals: &[Goal],
    countermodels: &mut Countermodels,
    context: &mut Context<'_>,
) -> Result<Settled, Failure> {
    let mut work = FIRST_TURN;
    loop {
        let settled = by_completion(name, goals, (!countermodels.is_spent()).then_some(work), context)?;
        let found = match settled.outcome.status() {
            _ if settled.is_paused() => countermodels.beside(work, context),
            Status::Unknown if context.budget.check().is_ok() => countermodels.alone(LAST_LOOK, context),
            _ => return Ok(settled),
        };
        // After a stop, completion says how far it has come.
        match found {
            Ok(Some(outcome)) => return Ok(outcome.into()),
            _ if settled.is_paused() => work = LATER_TURN,
            _ => return Ok(settled),
        }
    }
}

/// The proof of a lone universal goal, if the rules soon join its sides.
pub(super) fn joined(goals: &[Goal], context: &Context<'_>) -> Result<Option<Attempt>, Stop> {
    let (theory, budget) = (&context.theory, context.budget);
    let [goal] = goals else { return Ok(None) };
    if !goal.existentials.is_empty() {
        return Ok(None);
    }
    let attempt = budget.within(REWRITING_SHARE, || try_rewriting(goal, theory, budget))?;
    Ok(attempt.filter(|attempt| matches!(attempt, Attempt::Joined(..))))
}

pub(super) fn by_rewriting(
    name: Option<&Word>,
    goal: &Goal,
    attempt: Attempt,
    context: &mut Context<'_>,
) -> Result<Settled, Stop> {
    Ok(match attempt {
        Attempt::Joined(origin, how) => {
            let claim = Claim { goal: goal.clone(), witnesses: Vec::new() };
            proved(name, Evidence { index: 0, claim, origin, lemmas: Vec::new(), how }, context)?
        }
        Attempt::Loops => Outcome::unknown("the rules rewrite the goal for ever").into(),
        Attempt::Apart(left, right) if context.theory.is_complete() => {
            let rules: Vec<FactRef> = context.theory.rules().cloned().collect();
            disproved_by_rules(goal, (&left, &right), &rules, context).into()
        }
        Attempt::Apart(left, right) => {
            let mut scope = context.theory.signature.scope(&goal.variables);
            Outcome::unknown("the normal forms differ, but the rules are not known to be complete")
                .show([
                    Block::row("", scope.term(&left), "from the left side"),
                    Block::row("", scope.term(&right), "from the right side"),
                ])
                .say(text![code("complete"), " first, or leave out ", code("by rewriting"), "."])
                .into()
        }
    })
}

fn new_schedule(conjectures: &[Conjecture], context: &Context<'_>) -> Result<Schedule, Failure> {
    let theory = &context.theory;
    let axioms = theory.axioms.iter().chain(theory.lemmas()).filter(|fact| !fact.is_conditional());
    let problem = Problem {
        signature: theory.signature.clone(),
        axioms: axioms.cloned().collect(),
        conjectures: conjectures.to_vec(),
    };
    let chosen = (!theory.choice().is_automatic()).then(|| theory.choice().template(&theory.signature)).transpose()?;
    let chosen = chosen.map(|template| {
        std::sync::Arc::new(template.total(&theory.signature, theory.axioms.iter().map(|axiom| &axiom.equation)))
    });
    let schedule = Schedule::new(problem, theory.order_in_force().cloned().or(chosen));
    let [Conjecture { equation, existentials }] = conjectures else { return Ok(schedule) };
    if !existentials.is_empty() {
        return Ok(schedule);
    }
    // A proof does not care which way the user's rules point.
    let mut start = theory.start(0);
    start.facts.splice(0..0, std::mem::take(&mut start.pinned));
    start.facts.extend(theory.lemmas().cloned());
    Ok(schedule.with_completion(new_search(start, context)?, equation.map(|side| theory.signature.canonical(side))))
}

/// With a limit on its `work`, it leaves its search unfinished for the next call.
pub(super) fn by_completion(
    name: Option<&Word>,
    goals: &[Goal],
    work: Option<u64>,
    context: &mut Context<'_>,
) -> Result<Settled, Failure> {
    let conjecture =
        |goal: &Goal| Conjecture { equation: goal.equation.clone(), existentials: goal.existentials.clone() };
    let conjectures: Vec<Conjecture> = goals.iter().map(conjecture).collect();
    let mut schedule =
        context.theory.resume_schedule(&conjectures).map_or_else(|| new_schedule(&conjectures, context), Ok)?;
    schedule.allow(work);
    let (theory, budget) = (&mut context.theory, &context.budget.overtime());
    let outcome = match schedule.resume(context.settings.threads(), context.budget) {
        Ok(Verdict::Proved(index, proof)) => {
            let (mut names, budget) = (theory.counters, &budget.overtime());
            let (chain, lemmas) =
                condensed(&proof.chain, &|fact| theory.knows(fact), &theory.signature, &mut names, budget)?;
            theory.counters = names;
            let claim = Claim { goal: goals[index].clone(), witnesses: proof.witnesses };
            let evidence =
                Evidence { index, claim, origin: Origin::Derived(chain), lemmas, how: text![" by completion"] };
            return Ok(proved(name, evidence, context)?);
        }
        Ok(Verdict::Saturated(..) | Verdict::Complete(_)) if !theory.is_equational() => Outcome::unknown(
            "the goal does not follow from the plain equations, and completion cannot use the other axioms",
        ),
        Ok(Verdict::Saturated(facts, _)) => disproved_by_saturation(goals, &facts, context),
        Ok(Verdict::Complete(run)) => {
            let Equation { left, right, .. } = goals[0].equation.map(|side| theory.signature.canonical(side));
            let (rules, mut normalizer): (Vec<FactRef>, _) =
                (run.rules().facts().cloned().collect(), Normalizer::default());
            let normal = normalizer.normal_forms(run.rules(), (&left, &right), &budget.overtime())?;
            theory.counters = run.names;
            theory.remember(&rules);
            disproved_by_rules(&goals[0], normal, &rules, context)
        }
        Ok(Verdict::GaveUp) => {
            Outcome::unknown("no proof was found, and some critical pairs were too large or too many to keep")
        }
        Err(stop) => {
            let (rules, pairs) = schedule.sizes();
            let reached =
                text!["The search has ", count(rules, "rule"), ", and ", count(pairs, "critical pair"), " to look at."];
            let more = stop.remedy().map(|remedy| text![" ", code(remedy), " gives it more."]).unwrap_or_default();
            if stop == Stop::Memory {
                return Ok(Outcome::unknown(stop.to_string()).say(text![reached, more]).into());
            }
            theory.suspend_schedule(schedule, conjectures);
            Outcome::unknown(stop.to_string()).say(text![reached, " The same command goes on from there.", more])
        }
    };
    Ok(outcome.into())
}
