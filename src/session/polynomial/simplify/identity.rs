//! `prove` for an identity: the difference of its sides simplifies to 0, or is certainly not 0.

use serde_json::{Map, Value as Json};

use super::evaluate::Reader;
use super::steps::Steps;
use super::{answer, finished, ring_for, with_conditions};
use crate::algebra::number::Rational;
use crate::algebra::simplify::{Class, Found, Value};
use crate::report::{Block, Outcome, Span, Status, code, listing, text};
use crate::session::polynomial::print::Folding;
use crate::session::polynomial::solve::numerals::decimal;
use crate::session::{Answer, Context, Failure, equational, polynomial};
use crate::syntax::polynomial::{Operation, Simplify};

const DIGITS: usize = 6;

fn operations(job: &Simplify) -> impl Iterator<Item = &(Operation, Span)> {
    job.sides.iter().flat_map(|side| &side.operations)
}

/// Whether the session has its own meaning for a symbol of the goal.
fn has_own_symbols(job: &Simplify, context: &Context<'_>) -> bool {
    let (signature, has_meaning) = (&context.theory.signature, context.theory.meanings());
    let is_own = |(operation, span): &(Operation, Span)| {
        let name = match operation {
            Operation::Add => "+",
            Operation::Negate | Operation::Subtract => "-",
            Operation::Multiply => "*",
            Operation::Divide => "/",
            Operation::Raise | Operation::Power(_) => "^",
            Operation::Number(..) if signature.numerals.is_some() => return true,
            _ => &job.source[span.start..span.end],
        };
        has_meaning(name) || matches!(operation, Operation::Name(..)) && signature.lexicon.infixes.contains_key(name)
    };
    operations(job).any(is_own)
}

fn names(job: &Simplify) -> impl Iterator<Item = &String> {
    job.sides.iter().flat_map(|side| side.names.keys())
}

fn names_polynomial(job: &Simplify, context: &Context<'_>) -> bool {
    names(job).any(|name| context.theory.polynomials.get(name).is_some_and(|named| !named.is_system))
}

/// Whether a goal with no method is about numbers or polynomials, and so is no question for the axioms.
fn is_about_numbers(job: &Simplify, context: &Context<'_>) -> bool {
    let ring = context.theory.polynomials.ring.as_ref();
    let is_in_ring = || ring.is_some_and(|ring| names(job).all(|name| ring.has(name)));
    let is_plain =
        job.is_arithmetic() || names_polynomial(job, context) || is_in_ring() && !context.theory.has_assumptions();
    job.modulus.is_some() || is_plain && !has_own_symbols(job, context)
}

pub(super) fn prove(job: &Simplify, context: &mut Context<'_>) -> Answer {
    if let Some(otherwise) = job.otherwise.as_ref().filter(|_| !is_about_numbers(job, context)) {
        let command = otherwise.as_ref().map_err(Clone::clone)?;
        let outcome = polynomial::run(command, context).unwrap_or_else(|| equational::run(command, context))?;
        let has_function = operations(job).any(|own| matches!(own.0, Operation::Call(_)));
        let advice = text!["These are the session's own symbols. For numbers, add ", code("by simplify"), "."];
        let is_doubtful = (has_function || names_polynomial(job, context)) && outcome.status != Status::Proved;
        return Ok(outcome.show(is_doubtful.then(|| Block::say(advice))));
    }
    let state = context.theory.polynomials.clone();
    let ring = ring_for(job, &state)?;
    let outcome = match answer(job, &ring, &state, context.settings, context.budget, &mut context.trace, verdict) {
        Err(stopped @ Failure::Stopped(_)) => stopped.into(),
        other => other?,
    };
    (context.theory.certificate, context.theory.polynomials.proof) = (None, None);
    context.theory.account_for(&outcome);
    let is_named = job.name.is_some() && outcome.status == Status::Proved;
    let note = is_named.then(|| Block::say(text![code("simplify"), " needs no lemmas, so the name is not kept."]));
    Ok(outcome.show(note).with("method", "simplify"))
}

fn verdict(reader: &Reader<'_>, sides: &[Value], steps: &mut Steps) -> Found<Outcome> {
    let (printer, own) = (reader.printer, reader.printer.simplifier);
    let difference = finished(reader, &own.add(sides[0].clone(), sides[1].clone().negated())?, steps)?;
    if difference.is_zero() {
        let is_real = own.has_real_branches() && !printer.variables.is_empty();
        let scope = if is_real { " for real variables and principal values" } else { "" };
        let reason = format!("{scope}: the difference of the sides simplifies to 0.");
        return with_conditions(Outcome::verdict(Status::Proved, "Proved", reason), printer, &[]);
    }
    let (class, shown) = (own.class(&difference)?, printer.value(&difference)?);
    let point = if own.has_relations() { None } else { own.witness(&difference)? };
    let outcome = match (point, class) {
        (Some(point), _) => counterexample(reader, &difference, &point)?,
        _ if own.has_relations() => {
            let advice = text!["For polynomials, ", code("member f in radical S"), " decides it at the solutions."];
            Outcome::unknown("the relations do not reduce the difference of the sides to 0").say(advice)
        }
        // A form that is not 0 says nothing where the domain may be empty.
        (_, Class::Canonical | Class::Algebraic) if own.conditions(&[])?[0].is_empty() => Outcome::verdict(
            Status::Disproved,
            "Disproved",
            ": the difference of the sides has a form that is never that of 0.",
        ),
        (_, Class::Conjectural) => {
            Outcome::unknown("the sides differ if Schanuel's conjecture holds, but no point was found that shows it")
        }
        (_, Class::Outside(kind)) => Outcome::unknown(format!(
            "no test for zero is known for {kind}, and no point was found where the sides differ"
        )),
        _ => Outcome::unknown(
            "the forms of the sides differ, but no point of the domain was found where their values do",
        ),
    };
    Ok(outcome.show(reader.work.folding.line("left - right = ", &shown)).with("difference", shown))
}

fn counterexample(reader: &Reader<'_>, difference: &Value, point: &[Rational]) -> Found<Outcome> {
    let values = || reader.printer.variables.iter().zip(point);
    let place = match point.is_empty() {
        true => text![],
        false => {
            text!["at ", listing(values().map(|(name, value)| Folding::STEP.math(&format!("{name} = {value}")))), " "]
        }
    };
    let gap = reader.printer.simplifier.approximate(difference, point, DIGITS)?;
    let gap = gap.map(|gap| format!(", and left - right is about {}", decimal(&gap, "I"))).unwrap_or_default();
    let reason = text![": ", place, "the sides differ", gap, ". Interval arithmetic certifies it."];
    let point: Map<String, Json> = values().map(|(name, value)| (name.clone(), value.to_string().into())).collect();
    Ok(Outcome::verdict(Status::Disproved, "Disproved", reason).with("counterexample", point))
}
