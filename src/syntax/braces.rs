//! Lists in braces.

use super::cursor::Cursor;
use super::lexer::Kind;
use crate::report::{Error, Span};

pub(super) fn open_brace(at: &mut Cursor<'_>) -> Result<Span, Error> {
    at.take(Kind::open_brace).ok_or_else(|| at.expected("`{`"))
}

pub(super) fn never_closed(brace: Span) -> Error {
    Error::at(brace, "this `{` is never closed").with_hint("add the missing `}`")
}

/// Passes the commas and semicolons before the next item, or before the `}` that closes `brace`.
pub(super) fn skip_separators(at: &mut Cursor<'_>, brace: Span) -> Result<(), Error> {
    while at.take(Kind::comma).or_else(|| at.take(Kind::semicolon)).is_some() {}
    if at.at_end() { Err(never_closed(brace)) } else { Ok(()) }
}
