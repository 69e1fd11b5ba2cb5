//! Polynomials as text. Each is written once, straight into the string that the result keeps.

use super::coefficients::Coefficients;
use super::ring::Names;
use crate::algebra::poly::Monomial;
use crate::report::{Block, Expr, Notation, Text, code, count, label, text};
use crate::run::TraceLevel;

pub(super) fn push_number(mut number: u64, out: &mut String) {
    let (mut digits, mut start) = ([0; 20], 20);
    while start == 20 || number > 0 {
        start -= 1;
        digits[start] = b'0' + (number % 10) as u8;
        number /= 10;
    }
    out.extend(digits[start..].iter().map(|&digit| char::from(digit & 0x7f)));
}

pub(super) fn push_sum<D: Coefficients>(
    terms: &[(Monomial, D::Element)],
    is_negated: bool,
    variables: &Names,
    parameters: &Names,
    out: &mut String,
) {
    if terms.is_empty() {
        out.push('0');
    }
    for (index, (monomial, value)) in terms.iter().enumerate() {
        match (index, D::is_negative(value) != is_negated) {
            (0, false) => {}
            (0, true) => out.push('-'),
            (_, false) => out.push_str(" + "),
            (_, true) => out.push_str(" - "),
        }
        let start = out.len();
        D::push_magnitude(value, parameters, out);
        push_powers(monomial, variables, start, out);
    }
}

/// Goes on with a term whose coefficient starts at `start`, and drops that if it is a needless 1.
fn push_powers(monomial: &Monomial, variables: &Names, start: usize, out: &mut String) {
    let mut is_bare = out.as_bytes()[start..] == *b"1";
    for (name, &exponent) in variables.iter().zip(&monomial.0).filter(|(_, exponent)| **exponent > 0) {
        match std::mem::take(&mut is_bare) {
            true => out.truncate(start),
            false => out.push('*'),
        }
        out.push_str(name);
        if exponent > 1 {
            out.push('^');
            push_number(exponent.into(), out);
        }
    }
}

/// How much of a long answer is shown.
#[derive(Clone, Copy)]
pub(super) struct Folding {
    characters: usize,
    pub rows: usize,
}

impl Folding {
    pub const STEP: Self = Self { characters: 300, rows: 40 };

    pub fn at(level: TraceLevel) -> Self {
        match level {
            TraceLevel::All => Self { characters: 1_000_000, rows: 5000 },
            _ => Self { characters: 1200, rows: 40 },
        }
    }

    /// A polynomial, which may be broken after any sign.
    pub fn math(self, polynomial: &str) -> Text {
        let is_long = polynomial.len() > self.characters;
        let start = &polynomial[..polynomial.floor_char_boundary(self.characters / if is_long { 4 } else { 1 })];
        let shown = if is_long { start.rfind(['+', '-']).map_or(start, |sign| &start[..=sign]) } else { start };
        let atom = |text: &str| Expr::apply(text, Notation::Call, []);
        let (mut text, mut done) = (Text::default(), 0);
        for (space, _) in shown.match_indices(' ').filter(|(space, _)| shown[..*space].ends_with(['+', '-'])) {
            text = text![text, atom(&shown[done..space]), " "];
            done = space + 1;
        }
        text = text.and(atom(&shown[done..]));
        match is_long {
            true => text![text, format!(" ... ({} characters in all)", polynomial.len())],
            false => text,
        }
    }

    /// The polynomials, numbered after `letter`, and how to see what was left out.
    pub fn rows(self, letter: &str, polynomials: &[String]) -> Vec<Block> {
        let shown = &polynomials[..polynomials.len().min(self.rows)];
        let row =
            |(index, text): (usize, &String)| Block::row(label(&format!("{letter}{}", index + 1)), self.math(text), "");
        let more = polynomials.len() - shown.len();
        let rest = (more > 0).then(|| Block::indented(2, format!("... and {}", count(more, "more polynomial"))));
        let is_folded = more > 0 || shown.iter().any(|text| text.len() > self.characters);
        shown.iter().enumerate().map(row).chain(rest).chain(is_folded.then(advice)).collect()
    }

    /// One polynomial after some words.
    pub fn line(self, opening: impl Into<Text>, polynomial: &str) -> Vec<Block> {
        let line = Block::indented(2, text![opening, self.math(polynomial)]);
        [line].into_iter().chain((polynomial.len() > self.characters).then(advice)).collect()
    }
}

pub(super) fn advice() -> Block {
    Block::say(text!["This is shortened; ", code("set trace all"), " shows more, and ", code("--json"), " all of it."])
}
