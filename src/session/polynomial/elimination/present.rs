//! How a resultant is shown: its value, its factors, and which of them are extraneous.

use serde_json::json;

use crate::algebra::poly::{Over, Poly};
use crate::algebra::resultant::extraneous::{Standing, standing};
use crate::report::{Block, Outcome, code, text};
use crate::run::Stop;
use crate::session::polynomial::bases::qualified;
use crate::session::polynomial::flat::{Flat, Plain};

/// A larger resultant is factored only if it may have needless factors.
const MOST_TERMS: usize = 150;
const FACTORING_WORK: u64 = 5_000_000;
/// Only so many factors are tested.
const MOST_FACTORS: usize = 24;

/// A condition for a common root, as a method found it.
pub(super) struct Eliminant<E> {
    /// The result is `value` over `denominator`.
    pub value: Poly<E>,
    pub denominator: Poly<E>,
    /// If not, it is only known to be a multiple of the resultant.
    pub is_resultant: bool,
    /// As it is written after `by`.
    pub method: &'static str,
    pub is_probabilistic: bool,
}

impl<B: Plain> Flat<'_, B> {
    /// The answer to `resultant`, for the system from which `variables` were eliminated.
    pub(super) fn present_eliminant(
        &self,
        found: Eliminant<B::Element>,
        system: &[Over<B>],
        variables: &[usize],
    ) -> Result<Outcome, Stop> {
        let value = self.print_over(&found.value, &found.denominator)?;
        let what = if found.is_resultant { "The resultant" } else { "A multiple of the resultant" };
        let outcome = (Outcome::ok().say(text![what, " in ", self.listed(variables), ":"]))
            .show(self.folding.line("", &value))
            .with("value", value)
            .with("method", found.method)
            .with("exact", found.is_resultant);
        let (outcome, is_tested) = match (found.value.is_zero(), found.is_resultant, system.len()) {
            (true, true, 2) => (outcome.say("It is 0, so they have a common root whatever else is chosen."), false),
            (true, true, _) => (outcome.say("It is 0, so there is always a common root, perhaps at infinity."), false),
            (true, false, _) => (outcome.say("It is 0, which says nothing about common roots."), false),
            _ if found.value.is_constant() => (outcome.say("It is not 0, so they have no common root."), false),
            _ => self.with_factors(outcome, &found, system, variables)?,
        };
        Ok(qualified(outcome, found.is_probabilistic || is_tested))
    }

    /// The outcome, and whether a mark rests on a random test.
    fn with_factors(
        &self,
        outcome: Outcome,
        found: &Eliminant<B::Element>,
        system: &[Over<B>],
        variables: &[usize],
    ) -> Result<(Outcome, bool), Stop> {
        let work = match found.is_resultant {
            true if found.value.terms.len() > MOST_TERMS => 0,
            true => FACTORING_WORK,
            false => 40 * FACTORING_WORK,
        };
        let factor = || B::factor(&self.ring, &found.value, self.options.seed, self.budget);
        let Some(factored) = self.budget.within(work, factor)? else {
            return Ok((
                outcome.say(text!["It is large, so it was not factored; ", code("factor"), " does that."]),
                false,
            ));
        };
        let (mut rows, mut factors, mut extraneous, mut is_tested) = (Vec::new(), Vec::new(), Vec::new(), false);
        // The resultant itself has no needless factor, but it also sees the roots at infinity.
        let (idle, meaning) = match found.is_resultant {
            true => (
                "roots at infinity",
                "Where a factor so marked is 0, in general the only common roots are at infinity.",
            ),
            false => ("extraneous", "Where an extraneous factor is 0, the polynomials have in general no common root."),
        };
        for (number, (factor, power)) in factored.factors.iter().enumerate() {
            let standing = match number < MOST_FACTORS {
                true => standing(&self.ring, system, variables, factor, &self.options, self.budget)?,
                false => Standing::Kept,
            };
            let (text, times) = (self.print(factor)?, (*power > 1).then(|| format!("to the power {power}")));
            let mark = match standing {
                Standing::Kept => None,
                Standing::Extraneous => Some(idle.to_owned()),
                Standing::FailsAtRandom => Some(format!("{idle}, by a random test")),
            };
            is_tested |= standing == Standing::FailsAtRandom;
            extraneous.extend(mark.is_some().then(|| text.clone()));
            let notes: Vec<String> = times.into_iter().chain(mark).collect();
            let notes = if notes.is_empty() { String::new() } else { format!("  ({})", notes.join(", ")) };
            rows.push(Block::indented(2, text![self.folding.math(&text), notes]));
            factors.push(json!([text, power]));
        }
        let outcome = match (&factored.factors[..], extraneous.is_empty()) {
            ([(_, 1)], true) => outcome.say("It is irreducible."),
            (_, true) => outcome.say("Its factors, apart from a constant:").show(rows),
            (_, false) => (outcome.say("Its factors, apart from a constant:").show(rows)).say(meaning),
        };
        Ok((outcome.with("factors", factors).with("extraneous", extraneous), is_tested))
    }
}
