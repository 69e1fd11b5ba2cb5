//! What `ring` declares.

use crate::report::Error;
use crate::syntax::Word;
use crate::syntax::cursor::Cursor;
use crate::syntax::lexer::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OrderName {
    Lex,
    Grlex,
    Grevlex,
}

#[derive(Clone, Debug)]
pub(crate) enum Scalars {
    /// With its parameters.
    Rationals(Vec<Word>),
    Integers,
    /// The digits of the characteristic.
    Modular(Word),
}

#[derive(Clone, Debug)]
pub(crate) struct RingSpec {
    pub scalars: Scalars,
    /// As they are written, so the greatest block is the last. In each, the greatest variable is the first.
    pub blocks: Vec<Vec<Word>>,
    pub order: OrderName,
}

pub(super) fn ring(at: &mut Cursor<'_>) -> Result<RingSpec, Error> {
    let spellings = [("QQ", 'Q'), ("ZZ", 'Z'), ("GF", 'F')];
    let kind = match [("ℚ", 'Q'), ("Q", 'Q'), ("ℤ", 'Z'), ("Z", 'Z')].iter().find(|pair| at.eat(pair.0)) {
        Some(pair) => pair.1,
        None => at.choice(&spellings)?,
    };
    let bracket = at.take(Kind::open);
    let scalars = match (kind, bracket) {
        ('Q', None) => Scalars::Rationals(Vec::new()),
        ('Q', Some(_)) => Scalars::Rationals(at.list(variable)?),
        ('Z', None) => Scalars::Integers,
        ('Z', Some(span)) => {
            return Err(Error::at(span, "only QQ takes parameters").with_hint("write `QQ(a)[x]`, or `ZZ[a][x]`"));
        }
        (_, None) => return Err(at.expected("a prime in brackets, as in `GF(7)`")),
        (_, Some(_)) => Scalars::Modular(digits(at, "a prime")?),
    };
    if bracket.is_some() {
        at.take(Kind::close).ok_or_else(|| at.expected("`)`"))?;
    }
    let mut blocks = Vec::new();
    while square(at, "[") {
        blocks
            .push(block(at).map_err(|error| error.with_hint("list the variables as in `[x, y, z]` or `[z < y < x]`"))?);
    }
    if blocks.is_empty() {
        return Err(at.expected("the variables in square brackets"));
    }
    Ok(RingSpec { scalars, blocks, order: at.optional(order)?.unwrap_or(OrderName::Grevlex) })
}

pub(super) fn order(at: &mut Cursor<'_>) -> Result<OrderName, Error> {
    at.choice(&[("lex", OrderName::Lex), ("grlex", OrderName::Grlex), ("grevlex", OrderName::Grevlex)])
}

pub(super) fn variable(at: &mut Cursor<'_>) -> Result<Word, Error> {
    let name = at.take_if(|next| next.kind == Kind::name).ok_or_else(|| at.expected("the name of a variable"))?;
    Ok(name.into_word())
}

pub(super) fn digits(at: &mut Cursor<'_>, wanted: &str) -> Result<Word, Error> {
    Ok(at.take_if(|next| next.kind == Kind::number).ok_or_else(|| at.expected(wanted))?.into_word())
}

fn square(at: &mut Cursor<'_>, bracket: &str) -> bool {
    at.take_if(|next| next.kind == Kind::stray && next.text == bracket).is_some()
}

fn block(at: &mut Cursor<'_>) -> Result<Vec<Word>, Error> {
    let (mut names, mut ascends) = (vec![variable(at)?], None);
    while !square(at, "]") {
        let separator = at.take_if(|next| next.kind == Kind::comma || next.is("<") || next.is(">"));
        let separator = separator.ok_or_else(|| at.expected("`,` or `]`"))?;
        if *ascends.get_or_insert(separator.is("<")) != separator.is("<") {
            return Err(Error::at(separator.span, "these variables are listed in both directions"));
        }
        names.push(variable(at)?);
    }
    if ascends == Some(true) {
        names.reverse();
    }
    Ok(names)
}
