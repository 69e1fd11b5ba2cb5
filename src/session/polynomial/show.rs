//! `ring`, and what `show` and `delete` do with named polynomials and systems.

use super::print::Folding;
use super::ring::NamedRing;
use super::state::{Named, Polynomials};
use crate::report::{Block, Outcome, Text, code, count, label, listing, text};
use crate::session::{Answer, Context, equational};
use crate::syntax::polynomial::RingSpec;
use crate::syntax::{Command, Word};

pub(super) fn declare_ring(spec: &RingSpec, context: &mut Context<'_>) -> Answer {
    let ring = NamedRing::declared(spec)?;
    let outcome = described(Outcome::ok(), &ring);
    context.change().polynomials.declare(ring)?;
    Ok(outcome)
}

fn described(outcome: Outcome, ring: &NamedRing) -> Outcome {
    let chain = ring.blocks().iter().map(|block| block.join(" > ")).collect::<Vec<_>>().join(" >> ");
    let order = match ring.variables.len() {
        1 => String::new(),
        2..=12 => format!(", ordered by {} with {chain}", ring.order_name()),
        many => format!(", with {many} variables ordered by {}", ring.order_name()),
    };
    (outcome.say(format!("The ring is {}{order}.", ring.brief())).with("ring", ring.to_string()))
        .with("variables", ring.variables.iter().cloned().collect::<Vec<_>>())
}

/// None if `what` has nothing to do with polynomials.
pub(super) fn show(what: Option<&Word>, context: &mut Context<'_>) -> Option<Answer> {
    let (state, folding) = (context.theory.polynomials.clone(), Folding::at(context.settings.trace));
    let Some(what) = what else {
        if state.ring.is_none() && state.all().is_empty() && state.figure.is_none() {
            return None;
        }
        let rest = equational::run(&Command::Show(None), context);
        let is_bare = context.theory.signature.len() == 0;
        let rest = rest.map(|rest| if is_bare { Outcome { body: Vec::new(), ..rest } } else { rest });
        return Some(
            rest.map(|rest| overview(rest, &state, folding).show(state.figure.iter().flat_map(|own| own.shown().body))),
        );
    };
    Some(Ok(match (state.get(&what.text), what.text.to_lowercase().as_str()) {
        (Some(named), _) => {
            let outcome = Outcome::ok()
                .show(blocks(named, &state, folding))
                .with("name", &*named.name)
                .with("characteristic", named.ring.characteristic());
            match named.is_system {
                true => outcome.with("polynomials", named.polynomials.clone()),
                false => outcome.with("value", &*named.polynomials[0]),
            }
        }
        (None, "systems") if state.all().is_empty() => {
            overview(Outcome::ok(), &state, folding).say("No system or polynomial has been named.")
        }
        (None, "systems") => overview(Outcome::ok(), &state, folding),
        (None, "ring") => match &state.ring {
            Some(ring) => described(Outcome::ok(), ring),
            None => Outcome::ok().say(text!["With no ", code("ring"), ", each command works over QQ in its names."]),
        },
        _ => return None,
    }))
}

fn overview(outcome: Outcome, state: &Polynomials, folding: Folding) -> Outcome {
    let mut all = state.all();
    all.sort_by_key(|named| named.is_system);
    let names = |is_system| {
        all.iter().filter(|named| named.is_system == is_system).map(|named| named.name.clone()).collect::<Vec<_>>()
    };
    (state.ring.iter().fold(outcome, |outcome, ring| described(outcome, ring)))
        .show(all.iter().flat_map(|named| blocks(named, state, folding)))
        .with("systems", names(true))
        .with("polynomials", names(false))
}

fn blocks(named: &Named, state: &Polynomials, folding: Folding) -> Vec<Block> {
    let is_foreign = state.ring.as_ref().is_some_and(|ring| ring.to_string() != named.ring.to_string());
    let origin = if is_foreign {
        format!(" (made in {} {})", named.ring.brief(), named.ring.order_name())
    } else {
        String::new()
    };
    if !named.is_system {
        return folding.line(text![label(&named.name), origin, " = "], &named.polynomials[0]);
    }
    let end = if named.polynomials.is_empty() { "." } else { ":" };
    let heading: Text = text![label(&named.name), origin, " has ", count(named.polynomials.len(), "polynomial"), end];
    [Block::say(heading)].into_iter().chain(folding.rows("f", &named.polynomials)).collect()
}

/// None if none of the names is that of a polynomial or system.
pub(super) fn delete(names: &[Word], context: &mut Context<'_>) -> Option<Answer> {
    let (own, others): (Vec<Word>, Vec<Word>) =
        names.iter().cloned().partition(|name| context.theory.polynomials.get(&name.text).is_some());
    if own.is_empty() {
        return None;
    }
    own.iter().for_each(|name| context.change().polynomials.remove(&name.text));
    let rest = if others.is_empty() { Ok(Outcome::ok()) } else { equational::run(&Command::Delete(others), context) };
    Some(rest.map(|rest| {
        let mut deleted = rest.result.get("deleted").and_then(|names| names.as_array()).cloned().unwrap_or_default();
        deleted.extend(own.iter().map(|name| name.text.as_str().into()));
        rest.say(text!["Deleted ", listing(own.iter().map(|name| label(&name.text))), "."]).with("deleted", deleted)
    }))
}
