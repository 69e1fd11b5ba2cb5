//! The list of finitely many solutions over QQ, as text and as JSON.

use num_traits::Zero;
use serde_json::{Map, Value, json};

use super::numerals::{decimal, scaled, surd};
use crate::algebra::solve::Representation;
use crate::algebra::solve::roots::{Coordinate, Request, Solution, solutions};
use crate::report::{Block, Expr, Notation, Outcome, Text, count, label, text};
use crate::run::Stop;
use crate::session::Answer;
use crate::session::polynomial::flat::{Flat, Plain};
use crate::session::polynomial::print::advice;
use crate::syntax::polynomial::Solve;

const USUAL_DIGITS: usize = 10;

/// A coordinate in words.
struct Written {
    exact: Option<String>,
    decimal: String,
    is_rational: bool,
}

impl<B: Plain> Flat<'_, B> {
    /// The coordinates are named by the first symbols. No two representations share a solution.
    pub fn list_solutions(&self, parts: &[Representation], wish: &Solve) -> Answer {
        let digits = wish.digits.unwrap_or(USUAL_DIGITS);
        let request = Request { is_real: wish.is_real, digits, seed: self.options.seed, threads: self.options.threads };
        let found = solutions(parts, request, self.budget)?;
        let degree = |part: &Representation| part.minimal.len() - 1;
        let complex: usize = parts.iter().map(degree).sum();
        let weighted = parts.iter().map(|part| degree(part) * part.multiplicity).sum();
        let real = found.iter().filter(|solution| solution.is_real).count();
        let mut outcome = Outcome::ok().say(heading(complex, real, weighted, wish.is_real));
        let (mut listed, mut is_rounded) = (Vec::new(), false);
        for (index, solution) in found.iter().enumerate() {
            let written = solution.coordinates.iter().map(|own| self.written(own)).collect::<Result<Vec<_>, _>>()?;
            if index < self.folding.rows {
                is_rounded |= written.iter().any(|own| own.exact.is_none());
                let divider = (index == real && real > 0).then(|| Block::say("Not real:"));
                outcome = outcome.show(divider).show([self.solution_row(index, solution, &written, wish)]);
            }
            listed.push(self.solution_json(solution, written));
        }
        if let more @ 1.. = found.len().saturating_sub(self.folding.rows) {
            outcome = outcome.show([Block::indented(2, format!("... and {}", count(more, "more solution"))), advice()]);
        }
        if is_rounded {
            outcome = outcome.say(match found.iter().any(|solution| solution.digits > digits) {
                true => "Every digit is certified. Solutions that would look alike have more digits.",
                false => "Every digit is certified.",
            });
        }
        Ok(outcome.with("dimension", 0).with("complex", complex).with("real", real).with("solutions", listed))
    }

    fn imaginary_unit(&self) -> &'static str {
        if self.names.has("I") { "sqrt(-1)" } else { "I" }
    }

    fn written(&self, coordinate: &Coordinate) -> Result<Written, Stop> {
        let (unit, exact) = (self.imaginary_unit(), coordinate.exact.as_ref());
        self.budget.spend(64 + (coordinate.decimal.re.bits() + coordinate.decimal.im.bits()) as usize)?;
        Ok(Written {
            exact: exact.map(|value| surd(value, unit, self.budget)).transpose()?,
            decimal: decimal(&coordinate.decimal, unit),
            is_rational: exact.is_some_and(|value| value.square.is_zero()),
        })
    }

    /// Radicals get their digits too if digits were asked for.
    fn solution_row(&self, index: usize, solution: &Solution, written: &[Written], wish: &Solve) -> Block {
        let mut body = Text::default();
        for (place, (name, own)) in self.symbols.iter().zip(written).enumerate() {
            let exact = own.exact.iter().map(|exact| format!(" = {exact}"));
            let has_digits = own.exact.is_none() || wish.digits.is_some() && !own.is_rational;
            let equation: String = exact.chain(has_digits.then(|| format!(" ≈ {}", own.decimal))).collect();
            // A line is broken between coordinates, and never inside one.
            let atom = Expr::apply(&format!("{name}{equation}"), Notation::Call, []);
            body = text![body, if place == 0 { "" } else { ", " }, atom];
        }
        let note = (solution.multiplicity > 1).then(|| format!("multiplicity {}", solution.multiplicity));
        Block::row(label(&format!("s{}", index + 1)), body, note.unwrap_or_default())
    }

    fn solution_json(&self, solution: &Solution, written: Vec<Written>) -> Value {
        let mut coordinates = Map::new();
        for ((name, own), coordinate) in self.symbols.iter().zip(written).zip(&solution.coordinates) {
            let (digits, mut fields) = (&coordinate.decimal, Map::new());
            let error = u32::from(!digits.re.is_zero() || !digits.im.is_zero());
            fields.extend(own.exact.map(|exact| ("exact".to_owned(), exact.into())));
            fields.insert("decimal".to_owned(), own.decimal.into());
            let (key, bound) = match solution.is_real {
                true => {
                    ("interval", json!([&digits.re - error, &digits.re + error].map(|end| scaled(&end, digits.place))))
                }
                false => ("radius", scaled(&error.into(), digits.place).into()),
            };
            fields.insert(key.to_owned(), bound);
            coordinates.insert(name.clone(), fields.into());
        }
        json!({"real": solution.is_real, "multiplicity": solution.multiplicity, "coordinates": coordinates})
    }
}

/// `weighted` counts the complex solutions with their multiplicities.
fn heading(complex: usize, real: usize, weighted: usize, is_real: bool) -> String {
    let repeated = if weighted > complex { format!(" ({weighted} with multiplicity)") } else { String::new() };
    let all = format!("{}{repeated}", count(complex, "solution"));
    match (real, is_real) {
        (0, true) => format!("No real solution among the {}{repeated}.", count(complex, "complex solution")),
        _ if real == complex => format!("{all}, {}:", if real == 1 { "which is real" } else { "all real" }),
        (_, true) => format!("{}, of {complex} complex ones{repeated}:", count(real, "real solution")),
        (0, false) => format!("{all}, none of them real:"),
        (_, false) => format!("{all}, {real} of them real:"),
    }
}
