//! `simplify`, and `prove` for an identity between its expressions.

mod evaluate;
mod identity;
mod print;
mod steps;

use std::sync::Arc;

use evaluate::{Halt, Reader, is_constant};
use print::Printer;
use steps::{Steps, in_one_unknown};

use super::evaluate::Work;
use super::print::Folding;
use super::ring::NamedRing;
use super::state::Polynomials;
use crate::algebra::groebner::Options;
use crate::algebra::number::Rationals;
use crate::algebra::poly::{Ring, Style};
use crate::algebra::simplify::{Class, Found, Relations, Simplifier, Value};
use crate::report::{Block, Error, Outcome, Status, Step, Text, closest, code, label, listing, text};
use crate::run::{Budget, Trace, TraceLevel};
use crate::session::{Answer, Context, Failure, Settings};
use crate::syntax::Word;
use crate::syntax::polynomial::{Expression, Function, Query, Simplify, System, Verb, parse_polynomial};

pub(super) fn run(job: &Simplify, context: &mut Context<'_>) -> Answer {
    if job.sides.len() == 2 {
        return identity::prove(job, context);
    }
    let state = context.theory.polynomials.clone();
    let ring = ring_for(job, &state)?;
    let outcome = answer(job, &ring, &state, context.settings, context.budget, &mut context.trace, simplified)?;
    match &job.name {
        Some(name) if outcome.status == Status::Ok => named(outcome, name, &ring, context),
        _ => Ok(outcome),
    }
}

/// Whether `expected` simplifies to the text `actual`.
pub(in crate::session) fn has_form(
    state: &Polynomials,
    expected: &str,
    actual: &str,
    settings: &Settings,
    budget: &Budget,
) -> bool {
    let mut unused = drop;
    let trace = &mut Trace::new(TraceLevel::Off, &mut unused);
    let outcome = Simplify::parse(expected).ok().and_then(|job| {
        let ring = ring_for(&job, state).ok()?;
        answer(&job, &ring, state, settings, budget, trace, simplified).ok()
    });
    outcome.is_some_and(|outcome| outcome.value() == Some(actual))
}

fn named(outcome: Outcome, name: &Word, ring: &Arc<NamedRing>, context: &mut Context<'_>) -> Answer {
    let value = outcome.value().unwrap_or_default().to_owned();
    context.theory.polynomials.require_free(name, ring)?;
    if value.contains('(')
        || !parse_polynomial(&value).is_ok_and(|own| own.names.keys().all(|name| ring.has(name)))
        || is_quotient(&value)
    {
        let error = Error::at(name.span, "only a polynomial can be named, and this result is none");
        return Err(error.with_hint("give the command without `let`").into());
    }
    context.change().polynomials.define(&name.text, ring, false, vec![value]);
    Ok(outcome.say(text!["This is now ", label(&name.text), "."]).with("name", &*name.text))
}

fn is_quotient(value: &str) -> bool {
    value.split('/').skip(1).any(|below| !below.starts_with(|first: char| first.is_ascii_digit()))
}

fn ring_for(job: &Simplify, state: &Polynomials) -> Result<Arc<NamedRing>, Error> {
    let variables = |side: &Expression| {
        let names = side.names.iter().filter(|own| !is_constant(own.0) || state.get(own.0).is_some());
        Expression { names: names.map(|(name, span)| (name.clone(), *span)).collect(), ..Default::default() }
    };
    let (operands, systems) = (job.sides.iter().map(variables).collect(), job.modulus.iter().cloned().collect());
    let ring = state.ring_for(&Query { verb: Verb::Expand, operands, systems })?;
    if ring.characteristic() != 0 {
        let error =
            Error::new(format!("`simplify` works with real and complex numbers, and the ring is {}", ring.brief()));
        return Err(error.with_hint("`expand`, `gcd` and `reduce` work in this ring; or declare one over QQ"));
    }
    Ok(ring)
}

/// Evaluates the expressions of `job`, and lets `conclude` say what comes of them.
fn answer(
    job: &Simplify,
    ring: &NamedRing,
    state: &Polynomials,
    settings: &Settings,
    budget: &Budget,
    trace: &mut Trace<'_>,
    conclude: fn(&Reader<'_>, &[Value], &mut Steps) -> Found<Outcome>,
) -> Answer {
    if let Some((name, _)) =
        job.unknown_function().filter(|own| !(ring.is_declared && ring.has(own.0) || is_constant(own.0)))
    {
        let known = Function::NAMES.map(|own| own.0);
        let advice = match closest(name, known).filter(|_| name.len() > 2 && !name.starts_with('a')) {
            Some(meant) => text!["Did you mean ", code(meant), "?"],
            None => text!["It knows ", listing(known), ". For a product, write ", code(format!("{name}*(...)")), "."],
        };
        return Ok(Outcome::unknown(text![code(name), " is no function that ", code("simplify"), " knows"]).say(advice));
    }
    // The parameters are variables too, less than the others.
    let mut names = NamedRing { parameters: Default::default(), ..ring.clone() };
    names.variables.extend(ring.parameters.iter().cloned());
    names.order.0.extend((!ring.parameters.is_empty()).then_some((Style::Grevlex, ring.parameters.len())));
    let options = Options { threads: settings.threads(), seed: settings.seed, certify: settings.certify };
    let (polynomials, folding) = (Ring { domain: Rationals, order: names.order.clone() }, Folding::at(settings.trace));
    let work = Work { ring: polynomials, names: &names, state, options, folding, budget };
    let relations = job.modulus.as_ref().map(|system| relations(&work, system, trace)).transpose()?;
    let simplifier = &Simplifier::new(names.variables.len(), relations, settings.seed, budget);
    let printer = Printer { simplifier, variables: &names.variables, has_waves: true, budget };
    let reader = Reader { work: &work, printer, source: &job.source };
    let mut restarts = 0..4;
    let (values, mut steps) = loop {
        let mut steps = Steps::new(trace.room());
        let values: Result<Vec<_>, _> = job.sides.iter().map(|side| reader.value(side, &mut steps)).collect();
        if restarts.next().is_none() || !simplifier.should_restart() {
            break (values, steps);
        }
    };
    let outcome = values.and_then(|values| conclude(&reader, &values, &mut steps).map_err(Halt::of));
    let is_simplified = job.sides.len() == 1 && outcome.as_ref().is_ok_and(|own| own.status == Status::Ok);
    steps.show(is_simplified.then_some("Simplified:"), trace);
    let has_euler =
        job.sides.iter().any(|side| side.names.contains_key("e")) && !ring.has("e") && state.get("e").is_none();
    let euler =
        has_euler.then(|| Block::say(text!["Here e is exp(1); a declared ", code("ring"), " can make it a variable."]));
    let outcome = outcome.or_else(Halt::answer)?.show(euler);
    Ok(outcome.with("variables", Vec::from_iter(names.variables.iter().cloned())).with("characteristic", 0))
}

fn relations(work: &Work<'_, Rationals>, system: &System, trace: &mut Trace<'_>) -> Result<Relations, Failure> {
    let relations = Relations::new(work.ring.clone(), &work.system(system)?, work.options, work.budget)?;
    if relations.is_contradictory() {
        let error = Error::new("the side relations have no solution, so under them everything is 0");
        return Err(error.with_hint("their Gröbner basis is { 1 }; leave one of them out").into());
    }
    if trace.room() > 0 {
        let rows = Folding::STEP.rows("g", &work.print_all(relations.basis())?);
        trace.remark(|| {
            Step::new("given", [Block::say("The Gröbner basis of the side relations:")].into_iter().chain(rows))
        });
    }
    Ok(relations)
}

fn finished(reader: &Reader<'_>, value: &Value, steps: &mut Steps) -> Found<Value> {
    let simplifier = reader.printer.simplifier;
    let (found, events) = simplifier.watching(steps.has_room(), || simplifier.finished(value));
    steps.record(reader.printer, None, &events)?;
    found
}

/// Adds where the input and these results have values.
fn with_conditions(outcome: Outcome, printer: Printer<'_>, results: &[&Value]) -> Found<Outcome> {
    let [positive, nonzero] = printer.simplifier.conditions(results)?;
    let (above, apart) = (positive.iter().map(|own| (own, [">", "<"])), nonzero.iter().map(|own| (own, ["!="; 2])));
    let conditions = above.chain(apart).map(|(sum, signs)| printer.condition(sum, signs)).collect::<Found<Vec<_>>>()?;
    let mut shown: Vec<Text> = conditions.iter().take(Folding::STEP.rows).map(|own| Folding::STEP.math(own)).collect();
    shown.extend((conditions.len() > shown.len()).then(|| text![code("--json"), " lists the rest"]));
    let sentence = (!conditions.is_empty()).then(|| Block::say(text!["This holds where ", listing(shown), "."]));
    Ok(outcome.show(sentence).with("conditions", conditions))
}

fn simplified(reader: &Reader<'_>, values: &[Value], steps: &mut Steps) -> Found<Outcome> {
    let (printer, value) = (reader.printer, finished(reader, &values[0], steps)?);
    let (text, class) = (printer.value(&value)?, printer.simplifier.class(&value)?);
    let opening = match class {
        Class::Outside(kind) => {
            Outcome::unknown(format!("no canonical form is known for {kind}")).say("As far as it simplifies, it is")
        }
        _ => Outcome::ok(),
    };
    let is_modular = printer.simplifier.has_relations()
        && value.has_variables()
        && !value.as_sum().is_some_and(|sum| sum.is_polynomial());
    let outcome = opening.show(reader.work.folding.line("", &text)).with("value", text);
    let mut outcome =
        with_conditions(outcome, printer, &[&value])?.with("canonical", class == Class::Canonical && !is_modular);
    if printer.simplifier.has_real_branches() {
        outcome = outcome.say(match printer.variables.is_empty() {
            true => "Roots and logarithms take their principal values.",
            false => "Variables are real, and roots and logarithms take their principal values.",
        });
    }
    Ok(match class {
        Class::Algebraic => described(outcome, printer, &value)?,
        Class::Conjectural => outcome
            .say("This has the value of the input. That no other form does rests on Schanuel's conjecture.")
            .with("conjecture", "Schanuel"),
        Class::Canonical if is_modular => {
            outcome.say(text!["Under the relations it may have other forms; ", code("prove"), " compares two."])
        }
        _ => outcome,
    })
}

/// The form of a nested radical need not be the only one, but its minimal polynomial is.
fn described(outcome: Outcome, printer: Printer<'_>, value: &Value) -> Found<Outcome> {
    let number = value.as_sum().filter(|sum| sum.is_algebraic_number());
    let Some((minimal, interval)) = number.map(|own| printer.simplifier.described(own)).transpose()?.flatten() else {
        return Ok(outcome.say(text![
            "Such algebraic numbers may have other forms; ",
            code("prove"),
            " decides whether two agree."
        ]));
    };
    let minimal = in_one_unknown(printer, &minimal)?;
    let outcome = outcome.with("minimal_polynomial", &*minimal);
    let opening = text!["It may have other forms. Its minimal polynomial is ", Folding::STEP.math(&minimal)];
    Ok(match interval.map(|ends| ends.map(|end| end.to_string())) {
        Some([low, high]) => outcome
            .say(text![opening, format!(", of which it is the only root from {low} to {high}.")])
            .with("interval", vec![low, high]),
        None => outcome.say(text![opening, "."]),
    })
}
