//! The input format of msolve: a line of variables, the characteristic, and polynomials with commas between them.

use super::expression::{Expression, item};
use super::ring::{OrderName, RingSpec, Scalars, digits, variable};
use crate::report::{Error, Lexicon, Span};
use crate::syntax::cursor::Cursor;
use crate::syntax::lexer::Kind;

pub(crate) fn read_msolve(text: &str) -> Result<(RingSpec, Vec<Expression>), Error> {
    let lexicon = Lexicon::default();
    let at = &mut Cursor::new(text, Span::new(0, text.len()), &lexicon);
    if at.at_end() {
        return Err(Error::new("this msolve file is empty"));
    }
    let ring = header(at).map_err(|error| {
        error.with_hint("an msolve file has its variables on the first line, and 0 or a prime on the second")
    })?;
    let mut polynomials = Vec::new();
    while !at.at_end() {
        let polynomial = item(at, false)?;
        check_commas(&polynomial, text)?;
        polynomials.push(polynomial);
        if at.take(Kind::comma).or_else(|| at.take(Kind::semicolon)).is_none() && !at.at_end() {
            return Err(at.expected("a comma"));
        }
    }
    Ok((ring, polynomials))
}

fn header(at: &mut Cursor<'_>) -> Result<RingSpec, Error> {
    let mut variables = vec![variable(at)?];
    while at.take(Kind::comma).is_some() && at.kind(0) != Some(Kind::number) {
        variables.push(variable(at)?);
    }
    let characteristic = digits(at, "the characteristic")?;
    if !at.at_end() && !at.at_line_start() {
        return Err(at.expected("the characteristic alone on its line"));
    }
    let is_zero = characteristic.text.bytes().all(|digit| digit == b'0');
    let scalars = if is_zero { Scalars::Rationals(Vec::new()) } else { Scalars::Modular(characteristic) };
    Ok(RingSpec { scalars, blocks: vec![variables], order: OrderName::Grevlex })
}

/// A polynomial may take several lines, but two lines with no operator between them are no product.
fn check_commas(polynomial: &Expression, text: &str) -> Result<(), Error> {
    for (operation, span) in &polynomial.operations {
        let is_implied = || text[span.start..].starts_with(|first: char| first.is_alphabetic() || "_(".contains(first));
        if matches!(operation, super::Operation::Multiply)
            && is_implied()
            && text[..span.start].trim_end_matches([' ', '\t']).ends_with('\n')
        {
            return Err(Error::at(*span, "a comma is missing before this line")
                .with_hint("every polynomial but the last ends in a comma"));
        }
    }
    Ok(())
}
