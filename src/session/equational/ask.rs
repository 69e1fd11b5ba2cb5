//! Completion a few steps at a time, and the questions of `order ask`.

use std::sync::Arc;

use super::Theory;
use super::complete::{announce, completed, held, narrate, no_ordering, require_axioms, unfinished, with_system};
use super::introduce::define;
use super::ordering::{asking_orienter, orienter_for};
use super::theory::Unfinished;
use crate::report::{Block, Error, Outcome, Text, code, text};
use crate::rewriting::complete::{Pause, Run, growing_family, obstruction};
use crate::rewriting::derivation::FactRef;
use crate::rewriting::order::Extension;
use crate::rewriting::term::Equation;
use crate::session::{Answer, Context};
use crate::syntax::Number;

pub(super) struct Question {
    equation: FactRef,
    choices: Vec<Choice>,
    /// How many steps are left to take afterwards; none if all are.
    steps: Option<usize>,
}

enum Choice {
    Extend(Extension),
    Postpone,
    Introduce(String),
}

pub(super) fn step(steps: Option<Number>, context: &mut Context<'_>) -> Answer {
    require_axioms(&context.theory)?;
    if let Some(Number { value: 0, span }) = steps {
        return Err(Error::at(span, "the number of steps must be at least 1").with_hint("try `step 1`").into());
    }
    let noticed = super::laws::notice(context.change());
    announce(&noticed, context, |context| drive(Some(steps.map_or(1, |number| number.value)), context))
}

/// Goes on with the run in hand, or starts one, for a number of steps or to its end.
pub(super) fn drive(steps: Option<usize>, context: &mut Context<'_>) -> Answer {
    let mut run = match &context.theory.unfinished {
        Unfinished::Run(run, _) => Run::clone(run),
        _ => {
            let start = context.theory.start(0);
            let orienter = match context.theory.choice().asks() {
                true => asking_orienter(&start.pinned, &mut context.theory, context.budget)?,
                false => orienter_for(&start.pinned, &context.theory, context.budget)?,
            };
            let Some(orienter) = orienter else { return Ok(no_ordering(&context.theory)) };
            Run::new(Arc::new(start), orienter, context.budget)?
        }
    };
    let is_new = !matches!(context.theory.unfinished, Unfinished::Run(..));
    run.names = context.theory.counters;
    run.restart_events(context.trace.room());
    let (mut left, mut far) =
        (steps, 40 + 2 * context.theory.current().iter().map(|fact| fact.equation.size()).max().unwrap_or(0));
    let paused = loop {
        let before = run.event_count;
        match run.advance(context.budget) {
            Ok(None) => left = left.map(|left| left - usize::from(run.event_count > before)),
            other => break other,
        }
        if left.is_none() && run.frontier() > far {
            far += far / 4;
            if growing_family(run.rules().facts()).is_some() {
                break Ok(Some(Pause::Stuck));
            }
        }
        if left == Some(0) {
            break Ok(None);
        }
    };
    context.change().adopt(&run);
    narrate(&run, usize::from(is_new && !context.theory.choice().asks()), context);
    let (outcome, question) = match paused {
        Ok(Some(Pause::Complete)) => return Ok(completed(&run, context)),
        Ok(Some(Pause::Question(equation))) => {
            let (outcome, choices) = ask(&equation, &run, context)?;
            (outcome, Some(Arc::new(Question { equation, choices, steps: left })))
        }
        Ok(Some(Pause::Stuck)) => (unfinished(&run, None, 1, &context.theory), None),
        Ok(None) => (progress(&run, &context.theory), None),
        Err(stop) => (unfinished(&run, Some(stop), 1, &context.theory), None),
    };
    context.theory.unfinished = Unfinished::Run(Arc::new(run), question);
    Ok(outcome)
}

fn progress(run: &Run, theory: &Theory) -> Outcome {
    let next = if run.pending() == 0 { "Only a last check is left." } else { "Completion is not finished yet." };
    with_system(Outcome::ok().say(text!["Now ", held(theory), ". ", next]), theory)
}

fn ask(fact: &FactRef, run: &Run, context: &Context<'_>) -> Result<(Outcome, Vec<Choice>), crate::session::Failure> {
    let (theory, Equation { left, right, .. }) = (&context.theory, &fact.equation);
    let template = theory.choice().template(&theory.signature)?;
    let kept: Vec<&Equation> = run.rules().facts().chain(run.pinned()).map(|rule| &rule.equation).collect();
    let mut menu: Vec<(Choice, Text, Text)> = Vec::new();
    for (from, to) in [(left, right), (right, left)] {
        for extension in template.extensions(&theory.signature, from, to, &kept, context.budget)? {
            let rule = theory.signature.scope(&fact.variables).relation(from, "->", to);
            let what = extension.describe(&theory.signature);
            menu.push((Choice::Extend(extension), what, text!["gives ", rule]));
        }
    }
    let why = match obstruction(left, right) {
        Some(_) => "No ordering orients this equation:",
        None if menu.is_empty() => "No extension of the ordering orients this equation:",
        None => "The ordering does not orient this equation yet:",
    };
    let name = fresh_symbol(fact, theory);
    menu.push((Choice::Postpone, text!["postpone it"], text!["later rules may simplify it"]));
    menu.push((Choice::Introduce(name.clone()), text!["introduce ", name], text!["a new symbol for both sides"]));
    let rows = menu
        .iter()
        .zip(1..)
        .map(|((_, what, note), number)| Block::row(format!("{number}"), what.clone(), note.clone()));
    let outcome = Outcome::question(text![fact.label(), " waits for a choice"])
        .say(why)
        .show(theory.rows([fact]))
        .say(text!["Type a number, or ", code("choose N"), ":"])
        .show(rows)
        .with("choices", menu.iter().map(|(_, what, _)| what.to_string()).collect::<Vec<_>>());
    Ok((with_system(outcome, theory), menu.into_iter().map(|(choice, ..)| choice).collect()))
}

/// A name to suggest for the symbol that would stand for both sides of `equation`.
pub(super) fn fresh_symbol(equation: &FactRef, theory: &Theory) -> String {
    theory.signature.unused_name(if equation.equation.shared_vars().is_empty() { "c" } else { "f" })
}

pub(super) fn choose(number: Number, context: &mut Context<'_>) -> Answer {
    let Unfinished::Run(run, Some(question)) = context.theory.unfinished.clone() else {
        let error = Error::at(number.span, "no question is waiting for an answer");
        return Err(error.with_hint("after `order ask`, `complete` asks how to orient each equation").into());
    };
    let Some(choice) = question.choices.get(number.value.wrapping_sub(1)) else {
        let error = Error::at(number.span, format!("there is no choice {}", number.value));
        return Err(error.with_hint(format!("give a number from 1 to {}", question.choices.len())).into());
    };
    let (theory, mut run) = (context.change(), Run::clone(&run));
    match choice {
        Choice::Extend(extension) => {
            let choice = theory.choice().extended(extension, &theory.signature);
            run.orienter.order = Arc::new(choice.template(&theory.signature)?.exact(&theory.signature));
            theory.set_choice(choice);
        }
        Choice::Postpone => run.postpone(&question.equation),
        Choice::Introduce(name) => {
            let definitions = define(name, &question.equation, theory);
            run.replace(&question.equation, &definitions);
            let rows = theory.rows(&definitions);
            context.trace.remark(|| crate::report::Step::new("introduce", rows));
        }
    }
    context.theory.unfinished = Unfinished::Run(Arc::new(run), None);
    drive(question.steps, context)
}
