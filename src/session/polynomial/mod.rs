//! The commands about polynomials.

mod arithmetic;
mod bases;
pub(super) mod certify;
mod coefficients;
mod draw;
mod elimination;
mod evaluate;
mod expected;
mod flat;
mod flatten;
mod fractions;
mod geometry;
mod membership;
mod msolve;
mod narrate;
mod outline;
mod print;
mod problem;
mod ring;
mod show;
mod simplify;
mod solve;
mod state;
mod triangular;

use std::sync::Arc;

use certify::Proof;
pub(super) use draw::draw;
use evaluate::Work;
pub(super) use expected::{Mismatch, mismatch};
use flatten::Flatten;
pub(super) use geometry::Illustration;
pub(super) use msolve::{as_msolve, load_msolve};
pub(super) use outline::outline;
use print::Folding;
use ring::{NamedRing, Numbers};
use serde_json::Value;
pub(super) use simplify::has_form;
pub(crate) use state::Polynomials;

use super::{Answer, Context, Failure, Settings};
use crate::algebra::groebner::Options;
use crate::algebra::number::{Fractions, Integers, Rationals};
use crate::algebra::poly::Ring;
use crate::proof::identity::Identities;
use crate::report::{Block, Error, Outcome, Status, Step, label, text};
use crate::run::{Budget, Trace, TraceLevel};
use crate::syntax::polynomial::{Expression, PolynomialCommand, Query, Solving, System, Verb, parse_polynomial};
use crate::syntax::{Command, Tree, Word};

/// An outcome, and the proof of what it claims.
type Certified = (Outcome, Option<Identities>);

/// None if the command is not about polynomials.
pub(super) fn run(command: &Command, context: &mut Context<'_>) -> Option<Answer> {
    if let Some(answer) = geometry::run(command, context) {
        return Some(answer);
    }
    match command {
        Command::Polynomial(PolynomialCommand::Ring(spec)) => Some(show::declare_ring(spec, context)),
        Command::Polynomial(PolynomialCommand::Let(name, query)) => Some(ask(query, Some(name), context)),
        Command::Polynomial(PolynomialCommand::Ask(query)) => Some(ask(query, None, context)),
        Command::Polynomial(PolynomialCommand::Simplify(job)) => Some(simplify::run(job, context)),
        Command::Show(what) => show::show(what.as_ref(), context),
        Command::Delete(names) => show::delete(names, context),
        Command::Compare(first, second) => {
            let names = [as_name(first)?, as_name(second)?];
            let is_named = |name: &Word| context.theory.polynomials.get(&name.text).is_some();
            let systems = names.iter().any(is_named).then(|| names.map(System::Named).into())?;
            Some(ask(&Query { verb: Verb::Compare, operands: Vec::new(), systems }, None, context))
        }
        Command::Prove { .. } => {
            context.theory.polynomials.proof = None;
            None
        }
        _ => None,
    }
}

fn as_name(tree: &Tree) -> Option<Word> {
    let [node] = tree.nodes() else { return None };
    Some(Word { text: node.name.to_string(), span: node.span })
}

fn ask(query: &Query, name: Option<&Word>, context: &mut Context<'_>) -> Answer {
    let state = context.theory.polynomials.clone();
    let ring = state.ring_for(query)?;
    if let Some(name) = name {
        state.require_free(name, &ring)?;
    }
    let is_new = state.announced.as_ref().is_none_or(|last| last.variables != ring.variables);
    let mut notice = (!ring.is_declared && !ring.variables.is_empty() && is_new && query.verb.uses_ring()).then(|| {
        context.theory.polynomials.announced = Some(ring.clone());
        Block::say(format!("No ring is declared, so this is in {} with the order grevlex.", ring.brief()))
    });
    if context.trace.level() > TraceLevel::Off && query.verb.has_steps() && notice.is_some() {
        context.trace.remark(|| Step::new("ring", notice.take()));
    }
    let answered = answer(query, &ring, &state, context.settings, context.budget, &mut context.trace);
    let mut outcome = match answered {
        // Even a verdict that was not reached takes the place of the last one.
        Ok(_) | Err(Failure::Stopped(_)) if query.verb.is_verdict() || matches!(answered, Ok((_, Some(_)))) => {
            let (outcome, identities) = answered.unwrap_or_else(|failure| (failure.into(), None));
            (context.theory.certificate, context.theory.polynomials.proof) =
                (None, identities.map(|own| Arc::new(Proof::Identities(own))));
            outcome
        }
        _ => answered?.0,
    };
    let is_about_ideals =
        query.verb.is_verdict() || matches!(query.verb, Verb::Dimension | Verb::Solving(Solving::Dimension));
    if is_about_ideals && !ring.parameters.is_empty() && outcome.status != Status::Unknown {
        outcome = outcome.say("This holds for the parameters as unknowns. For special values of them it may differ.");
    }
    if outcome.status == Status::Proved {
        context.theory.account_for(&outcome);
    }
    // A result may be in symbols that the command brought in.
    let symbols = outcome.result.get("symbols").and_then(Value::as_array).into_iter().flatten();
    let ring = ring.with_variables(symbols.filter_map(Value::as_str));
    if let Some(name) = name.filter(|_| outcome.status == Status::Ok) {
        if let Some(taken) = ring.variables.iter().find(|own| **own == name.text || state.get(own).is_some()) {
            let error = format!("this result has the variable `{taken}`, so nothing else can have that name");
            return Err(Error::at(name.span, error).with_hint("choose other names").into());
        }
        let (is_system, polynomials) = texts(&outcome);
        let (folding, named) = (Folding::at(context.settings.trace), label(&name.text));
        match query.verb {
            Verb::Expand | Verb::List if is_system => outcome.body.insert(0, Block::say(text!["System ", named, ":"])),
            Verb::Expand => outcome.body = folding.line(text![named, " = "], &polynomials[0]),
            Verb::Divide => outcome = outcome.say(text!["The remainder is now ", named, "."]),
            _ => outcome = outcome.say(text!["This is now ", named, "."]),
        }
        context.change().polynomials.define(&name.text, &ring, is_system, polynomials);
        outcome = outcome.with("name", &*name.text);
    }
    let names = |names: &ring::Names| names.iter().cloned().collect::<Vec<_>>();
    Ok(outcome.after(notice).with("variables", names(&ring.variables)).with("characteristic", ring.characteristic()))
}

/// Whether the result is a system, and its polynomials.
fn texts(outcome: &Outcome) -> (bool, Vec<String>) {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    match ["basis", "polynomials"].iter().find_map(|key| outcome.result.get(*key)?.as_array()) {
        Some(polynomials) => (true, polynomials.iter().map(text).collect()),
        None => (false, outcome.result.get("value").map(text).into_iter().collect()),
    }
}

fn options(settings: &Settings) -> Options {
    Options { threads: settings.threads(), seed: settings.seed, certify: settings.certify }
}

fn answer(
    query: &Query,
    names: &NamedRing,
    state: &Polynomials,
    settings: &Settings,
    budget: &Budget,
    trace: &mut Trace<'_>,
) -> Result<Certified, Failure> {
    let (options, order, folding) = (options(settings), names.order.clone(), Folding::at(settings.trace));
    macro_rules! over {
        ($domain:expr) => {
            Work { ring: Ring { domain: $domain, order }, names, state, options, folding, budget }.answer(query, trace)
        };
    }
    match names.numbers {
        Numbers::Rationals if names.parameters.is_empty() => over!(Rationals),
        Numbers::Rationals => over!(Fractions::new(names.parameters.len())),
        Numbers::Integers => over!(Integers),
        Numbers::Modular(field) => over!(field),
    }
}

impl<D: Flatten> Work<'_, D> {
    fn answer(&self, query: &Query, trace: &mut Trace<'_>) -> Result<Certified, Failure> {
        let is_system = |operand: &Expression| {
            operand.as_name().and_then(|name| self.state.get(name)).is_some_and(|named| named.is_system)
        };
        match (&query.verb, &query.operands[..]) {
            (Verb::Elimination(job), _) => Ok((self.elimination(job, query, trace)?, None)),
            (Verb::Solving(job), _) => self.solving(job, query, trace),
            (Verb::List, _) => Ok((self.list(&self.items(&query.systems[0], true)?)?, None)),
            (Verb::Expand, [operand]) if is_system(operand) => {
                Ok((self.list(&self.items(&System::Listed(query.operands.clone()), true)?)?, None))
            }
            _ => self.answer_in_ring(query, trace),
        }
    }

    /// The commands whose operands are all plain polynomials.
    fn answer_in_ring(&self, query: &Query, trace: &mut Trace<'_>) -> Result<Certified, Failure> {
        let f = query.operands.iter().map(|operand| self.polynomial(operand)).collect::<Result<Vec<_>, _>>()?;
        let systems = query.systems.iter().map(|system| self.system(system)).collect::<Result<Vec<_>, _>>()?;
        let title = |index: usize, otherwise: &str| match &query.systems[index] {
            System::Latest => self.state.latest().map(|named| named.name.clone()).unwrap_or_default(),
            System::Named(name) => name.text.clone(),
            System::Listed(_) => otherwise.to_owned(),
        };
        let outcome = match &query.verb {
            Verb::Same => Outcome::ok().with("value", f[0] == f[1]),
            Verb::SameSystem => self.same_system(&systems[0], &systems[1])?,
            Verb::Expand => self.value(&f[0])?,
            Verb::Factor => self.factor(&f[0])?,
            Verb::Gcd => self.gcd(&f)?,
            Verb::Spoly => self.spoly(&f[0], &f[1], trace)?,
            Verb::Divide => self.divide(&f[0], &systems[0], trace)?,
            Verb::Prem => self.prem(&f[0], &systems[0], trace)?,
            Verb::Reduce => self.reduce(&f[0], &systems[0], trace)?,
            Verb::Groebner(method) => self.groebner(&systems[0], &title(0, ""), *method, trace)?,
            Verb::Convert(order) => self.convert(&systems[0], &title(0, ""), *order, trace)?,
            Verb::Eliminate(variables) => self.eliminate(&systems[0], variables, trace)?,
            Verb::Dimension => self.dimension(&systems[0], &title(0, "the system"))?,
            Verb::Member { radical } => return self.member(&f[0], &systems[0], &title(0, ""), *radical, trace),
            Verb::List | Verb::Elimination(_) | Verb::Solving(_) => unreachable!("it reads its own operands"),
            Verb::Compare => {
                let titles = [title(0, "the first system"), title(1, "the second system")];
                return self.compare([&systems[0], &systems[1]], &titles);
            }
        };
        Ok((outcome, None))
    }
}

/// Whether two texts are the same polynomial in the ring in force, with these variables too.
pub(super) fn same_value<'a>(
    state: &Polynomials,
    texts: [&str; 2],
    variables: impl Iterator<Item = &'a str>,
    settings: &Settings,
    budget: &Budget,
) -> bool {
    let Ok(operands) = texts.into_iter().map(parse_polynomial).collect() else { return false };
    let (query, mut unused) = (Query { verb: Verb::Same, operands, systems: Vec::new() }, drop);
    let trace = &mut Trace::new(TraceLevel::Off, &mut unused);
    let ring = state.ring_for(&query).ok().map(|ring| ring.with_variables(variables));
    let answered = ring.and_then(|ring| answer(&query, &ring, state, settings, budget, trace).ok());
    answered.is_some_and(|(outcome, _)| outcome.result["value"] == true)
}
