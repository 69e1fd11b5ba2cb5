//! `expect`: checks on the last result, which make a script a test.

use serde_json::{Map, Value};

use super::polynomial::Mismatch;
use super::{Failure, Session, equational, polynomial};
use crate::report::{Error, Outcome, Span, Status, clipped};
use crate::syntax::polynomial::Expression;
use crate::syntax::{Expectation, Number, Word};

/// How much of a value is quoted when it is not the expected one.
const QUOTED_CHARACTERS: usize = 200;

#[derive(Clone)]
pub(super) struct LastResult {
    command: &'static str,
    status: Status,
    result: Map<String, Value>,
}

impl Session {
    pub(super) fn expect(&self, expectation: &Expectation) -> Result<Outcome, Error> {
        let Some(last) = &self.last else {
            return Err(
                Error::new("there is no result to check yet").with_hint("`expect` follows the command it checks")
            );
        };
        let checked = match expectation {
            Expectation::Status(word) => last.check_status(word),
            Expectation::Count { count, noun } => last.check_count(*count, noun),
            Expectation::Value { text, .. } if last.is_about_polynomials() => self.check_polynomial(last, text),
            Expectation::Polynomial(text) => self.check_polynomial(last, text),
            Expectation::System(items, span) => self.check_system(last, items, *span),
            Expectation::Value { tree, text } => {
                last.check_value(text, |actual| equational::same_value(&self.theory, tree, actual))
            }
        };
        checked.map(|()| Outcome::ok()).map_err(Error::into_failed_check)
    }

    fn check_system(&self, last: &LastResult, expected: &[Expression], span: Span) -> Result<(), Error> {
        let (state, subject) = (&self.theory.polynomials, last.subject());
        let Some(actual) = last.polynomials() else {
            let error = Error::at(span, format!("the result of {subject} has no polynomials to compare with"));
            return Err(error.with_hint("braces check a basis, such as `groebner` gives"));
        };
        let found = polynomial::mismatch(state, (expected, &actual), last.variables(), &self.settings, &self.budget());
        let message = match found {
            Ok(None) => return Ok(()),
            Ok(Some(Mismatch::Missing(f))) => format!("expected {}, but {subject} did not give it", quoted(&f)),
            Ok(Some(Mismatch::Unexpected(f))) => format!("{subject} also gave {}", quoted(&f)),
            Err(Failure::Stopped(stop)) => format!("the polynomials were not compared: {stop}"),
            Err(Failure::Refused(error)) => return Err(error),
        };
        Err(Error::at(span, message))
    }

    fn check_polynomial(&self, last: &LastResult, expected: &Word) -> Result<(), Error> {
        let (state, budget) = (&self.theory.polynomials, self.budget());
        last.check_value(expected, |actual| {
            if last.command == "simplify" {
                return polynomial::has_form(state, &expected.text, actual, &self.settings, &budget);
            }
            polynomial::same_value(state, [&expected.text, actual], last.variables(), &self.settings, &budget)
        })
    }
}

impl LastResult {
    pub fn of(outcome: Outcome) -> Self {
        Self { command: outcome.command, status: outcome.status, result: outcome.result }
    }

    fn is_about_polynomials(&self) -> bool {
        self.result.contains_key("characteristic") && !matches!(self.command, "dimension" | "compare")
    }

    /// Those of its ring, and those that the command brought in.
    fn variables(&self) -> impl Iterator<Item = &str> {
        self.result.get("variables").and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_str)
    }

    fn polynomials(&self) -> Option<Vec<&str>> {
        let values = match ["basis", "polynomials"].iter().find_map(|key| self.result.get(*key)?.as_array()) {
            Some(listed) => listed.as_slice(),
            None => std::slice::from_ref(self.result.get("value")?),
        };
        values.iter().map(Value::as_str).collect::<Option<_>>().filter(|_| self.is_about_polynomials())
    }

    fn subject(&self) -> String {
        if self.command.is_empty() { "the last command".to_owned() } else { format!("`{}`", self.command) }
    }

    fn check_status(&self, expected: &Word) -> Result<(), Error> {
        match self.status.as_str() {
            actual if actual == expected.text => Ok(()),
            actual => {
                let message = format!("expected {}, but {} ended as {actual}", expected.text, self.subject());
                Err(Error::at(expected.span, message))
            }
        }
    }

    fn counts(&self) -> impl Iterator<Item = (&str, u64)> {
        self.result.iter().filter_map(|(key, value)| {
            Some((key.as_str(), value.as_array().map(|items| items.len() as u64).or(value.as_u64())?))
        })
    }

    fn check_count(&self, expected: Number, noun: &Word) -> Result<(), Error> {
        let key = noun.text.replace(['-', ' '], "_");
        let spellings = [format!("{key}s"), format!("{key}es"), key.strip_suffix('s').unwrap_or(&key).to_owned()];
        let count = |spelling: &String| self.counts().find(|(key, _)| key == spelling);
        match count(&key).or_else(|| spellings.iter().find_map(count)) {
            Some((_, actual)) if actual == expected.value as u64 => Ok(()),
            Some((_, actual)) => {
                let message =
                    format!("expected {} {}, but {} gave {actual}", expected.value, noun.text, self.subject());
                Err(Error::at(expected.span.to(noun.span), message))
            }
            None => {
                let keys: Vec<&str> = self.counts().map(|(key, _)| key).collect();
                let fallback = match keys.is_empty() {
                    true => "`expect` checks the command just before it".to_owned(),
                    false => format!("it counts {}", keys.join(", ")),
                };
                let message = format!("the result of {} has nothing to count as `{}`", self.subject(), noun.text);
                Err(Error::at(noun.span, message).suggesting(&key, keys, fallback))
            }
        }
    }

    fn check_value(&self, expected: &Word, is_same: impl FnOnce(&str) -> bool) -> Result<(), Error> {
        let actual = self.result.get("value").map(|value| value.as_str().map_or_else(|| value.to_string(), From::from));
        let Some(actual) = actual else {
            let message = format!("the result of {} has no value to compare with", self.subject());
            let statuses = ["proved", "disproved", "unknown", "error"];
            let fallback = "check its status, as in `expect proved`, or a count, as in `expect 10 rules`";
            return Err(Error::at(expected.span, message).suggesting(&expected.text, statuses, fallback));
        };
        if actual == expected.text || is_same(&actual) {
            return Ok(());
        }
        let message = format!("expected {}, but {} gave {}", quoted(&expected.text), self.subject(), quoted(&actual));
        Err(Error::at(expected.span, message))
    }
}

fn quoted(value: &str) -> String {
    format!("`{}`", clipped(value, QUOTED_CHARACTERS, " ..."))
}
