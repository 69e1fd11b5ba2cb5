//! `model [N]`.

use super::super::logic::{Asked, contradiction, gather};
use super::super::theory::Latest;
use super::certify::accept;
use super::finder;
use super::tables::with_model;
use crate::report::{Error, Outcome, Piece, Status, Text, code, count, label, listing, text};
use crate::rewriting::model::{Ending, Finder, Model};
use crate::session::{Answer, Context, Failure};
use crate::syntax::Number;

/// If this much work finds no model, the axioms are searched for a contradiction too.
const FIRST_LOOK: u64 = 5_000_000;
const NAMES_LISTED: usize = 10;

pub(in super::super) fn model(size: Option<Number>, context: &mut Context<'_>) -> Answer {
    if let Some(Number { value: 0, span }) = size {
        let error = Error::at(span, "a model has at least one element");
        return Err(error.with_hint("leave the number out for the smallest model").into());
    }
    let (size, theory) = (size.map(|size| size.value), &mut context.theory);
    let gathered = gather(theory, Asked::Nothing);
    if gathered.problem.inputs.is_empty() && gathered.set_aside.is_empty() {
        let error = Error::new("there are no axioms to find a model of");
        return Err(error.with_hint("state some first, as in `axiom (x * y) * z = x * (y * z)`").into());
    }
    (theory.certificate, theory.polynomials.proof, theory.latest) = (None, None, Latest::Nothing);
    let mut finder = match finder(&gathered, size.map_or(1..=usize::MAX, |size| size..=size), theory) {
        Ok(finder) => finder,
        Err(aside) => {
            let aside = listing(aside.into_iter().take(NAMES_LISTED));
            return Ok(Outcome::unknown(text!["the search for finite models cannot respect ", aside]));
        }
    };
    let outcome = match search(&mut finder, size, context) {
        Err(stopped @ Failure::Stopped(_)) => Outcome::from(stopped),
        other => other?,
    };
    Ok(match outcome.status() == Status::Unknown && size.is_none() && finder.size() > 1 {
        true => outcome.say(format!("No model has fewer than {} elements.", finder.size())),
        false => outcome,
    })
}

fn search(finder: &mut Finder, size: Option<usize>, context: &mut Context<'_>) -> Answer {
    let mut ending = finder.advance(FIRST_LOOK, context.budget)?;
    if !matches!(ending, Some(Ending::Found(_)))
        && let Some(names) = contradiction(finder.problem(), context.budget)?
    {
        let names = listing(names.iter().take(NAMES_LISTED).map(|name| label(name)));
        return Ok(none(text!["No model: the axioms are contradictory (", names, ")."]));
    }
    loop {
        ending = match (ending, size) {
            (None, _) => finder.advance(u64::MAX, context.budget)?,
            (Some(Ending::Found(model)), _) => return found(model, finder, size.is_none(), context),
            (Some(Ending::Exhausted), Some(size)) => {
                return Ok(none(text!["No model has ", count(size, "element"), "."]));
            }
            (Some(Ending::Exhausted), None) => return Ok(none(text!["No model: the axioms are contradictory."])),
            (Some(Ending::TooLarge), _) => {
                let size = count(finder.size(), "element");
                return Ok(Outcome::unknown(format!("the axioms have too many instances with {size}")));
            }
        };
    }
}

fn none(reason: Text) -> Outcome {
    Outcome::ok().say(reason).with("models", 0)
}

fn found(model: Model, finder: &Finder, is_smallest: bool, context: &mut Context<'_>) -> Answer {
    let size = model.size;
    let accepted = match accept(model, finder.problem(), &context.budget.overtime())? {
        Ok(accepted) => accepted,
        Err(rejected) => return Ok(rejected),
    };
    let least = if is_smallest && size > 1 { ", and none has fewer." } else { "." };
    let opening = text![Piece::Verdict(Status::Ok, "Model"), " with ", count(size, "element"), least];
    let outcome = with_model(Outcome::ok(), opening, &accepted, &finder.problem().signature, &mut context.theory);
    let outcome = outcome.with("models", 1);
    Ok(match is_smallest && size == 1 {
        true => {
            outcome.say(text!["For more, give a size, as in ", code("model 2"), ", or ", code("axiom a != b"), "."])
        }
        false => outcome,
    })
}
