//! The steps of `simplify`. They wait here, since an expression is read again when more is known of its signs.

use num_traits::One;

use super::print::Printer;
use crate::algebra::simplify::{Event, Exponent, Found, Sum, Value};
use crate::report::{Block, Step, Text, listing, text};
use crate::run::Trace;
use crate::session::polynomial::print::Folding;
use crate::session::polynomial::ring::Names;

/// A value with more terms is not worth reading in a step.
const MOST_TERMS: usize = 200;

pub(super) struct Steps {
    waiting: Vec<Step>,
    /// What was typed for the steps so far, so that none comes twice.
    subjects: Vec<String>,
    room: usize,
}

fn math(text: &str) -> Text {
    Folding::STEP.math(text)
}

/// Whether one text only has the operands of the other in another order, which is no step worth showing.
fn is_reordering(typed: &str, shown: &str) -> bool {
    let [typed, shown] = [typed, shown].map(|text| {
        let mut operands: Vec<&str> = text.split([' ', '+', '*', '(', ')']).filter(|part| !part.is_empty()).collect();
        operands.sort_unstable();
        operands
    });
    typed == shown
}

pub(super) fn in_one_unknown(printer: Printer<'_>, polynomial: &Sum) -> Found<String> {
    Printer { variables: &Names::from_iter(["t".to_owned()]), ..printer }.sum(polynomial)
}

impl Steps {
    pub fn new(room: usize) -> Self {
        Self { waiting: Vec::new(), subjects: Vec::new(), room }
    }

    pub fn has_room(&self) -> bool {
        self.waiting.len() < self.room
    }

    /// What was typed with its value, and below it how that came about.
    pub fn record(&mut self, printer: Printer<'_>, result: Option<(String, &Value)>, events: &[Event]) -> Found<()> {
        if !self.has_room() || result.as_ref().is_some_and(|(typed, _)| self.subjects.contains(typed)) {
            return Ok(());
        }
        let (printer, mut blocks) = (Printer { has_waves: false, ..printer }, Vec::new());
        if let Some((typed, value)) = result {
            let is_short = value.above.0.len() + value.below.0.len() <= MOST_TERMS;
            let shown = if is_short { printer.value(value)? } else { "...".to_owned() };
            if shown.replace(' ', "") == typed.replace(' ', "") || events.is_empty() && is_reordering(&typed, &shown) {
                return Ok(());
            }
            blocks.push(Block::indented(2, text![math(&typed), " = ", math(&shown)]));
            self.subjects.push(typed);
        }
        let indent = 2 + 4 * blocks.len();
        for event in events {
            blocks.push(Block::indented(indent, told(printer, event)?));
        }
        self.waiting.extend((!blocks.is_empty()).then(|| Step::new("simplify", blocks)));
        Ok(())
    }

    pub fn show(self, closing: Option<&str>, trace: &mut Trace<'_>) {
        let closing = closing.filter(|_| !self.waiting.is_empty());
        let is_full = self.room > 0 && !self.has_room();
        self.waiting.into_iter().for_each(|step| trace.step(|| step));
        if is_full {
            trace.remark(|| Step::new("fold", [Block::indented(2, "... later steps are left out")]));
        }
        closing.into_iter().for_each(|words| trace.note("result", words));
    }
}

fn told(printer: Printer<'_>, event: &Event) -> Found<Text> {
    let sum = |sum: &Sum| Found::Ok(if sum.0.len() > MOST_TERMS { "...".into() } else { math(&printer.sum(sum)?) });
    Ok(match event {
        Event::Cancelled(common) => text!["cancel the common factor ", sum(common)?],
        Event::Rationalized(conjugates) => text!["multiply above and below by ", sum(conjugates)?],
        Event::Factored(factors) => {
            let power = |(factor, exponent): &(Sum, Exponent)| {
                let base = printer.sum(factor)?;
                let base = if base.contains([' ', '-', '*', '^']) { format!("({base})") } else { base };
                Ok(match exponent {
                    _ if exponent.is_one() => base,
                    _ if exponent.is_integer() && *exponent.numer() > 0 => format!("{base}^{exponent}"),
                    _ => format!("{base}^({exponent})"),
                })
            };
            text!["factor the argument into ", math(&factors.iter().map(power).collect::<Found<Vec<_>>>()?.join("*"))]
        }
        Event::Denested => "denest: the radicand is a square".into(),
        Event::Identified { number, minimal, value } => {
            let minimal = math(&in_one_unknown(printer, minimal)?);
            text![sum(number)?, " has the minimal polynomial ", minimal, ", and is its root ", sum(value)?]
        }
        Event::Reduced { from, to } => text![sum(from)?, " = ", sum(to)?, " by the side relations"],
        Event::Differentiated { of, derivative } => {
            text![
                "Johnson's test: ",
                math(&printer.value(of)?),
                " has the derivative ",
                math(&printer.value(derivative)?)
            ]
        }
        Event::Sampled { sum: own, variable, points } => {
            let points =
                listing(points.iter().map(|point| math(&format!("{} = {point}", printer.variables[*variable]))));
            text![sum(own)?, " is exactly 0 at ", points, ", and so on each interval where it is smooth"]
        }
        Event::Exponentiated(own) => text![sum(own)?, " is real and its exponential is 1, so it is 0"],
    })
}
