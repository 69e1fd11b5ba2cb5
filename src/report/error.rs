//! Errors that point at their place and suggest a fix.

use std::fmt;

use super::clipped;

/// A range of bytes in the text that was being read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Self {
        Self::new(self.start.min(other.start), self.end.max(other.end))
    }
}

/// Where an error stands, with enough of its line to draw a caret under it.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub file: Option<String>,
    pub line: usize,
    pub column: usize,
    pub before: String,
    pub culprit: String,
    pub after: String,
}

/// Why a command was refused. A refused command changes nothing.
///
/// ```
/// let outcomes = eqlab::Session::new().run("compleet");
/// let error = outcomes[0].error().unwrap();
/// assert_eq!(error.column(), Some(1));
/// assert_eq!(error.hint(), Some("did you mean `complete`?"));
/// ```
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    message: String,
    hint: Option<String>,
    span: Option<Span>,
    place: Option<Place>,
    failed_check: bool,
}

/// How many characters of a long line are kept on each side of the culprit.
const EXCERPT: usize = 60;

impl Error {
    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to try instead, where something is known.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The line of the mistake, from 1.
    pub fn line(&self) -> Option<usize> {
        self.place().map(|place| place.line)
    }

    /// The column of the mistake, in characters from 1.
    pub fn column(&self) -> Option<usize> {
        self.place().map(|place| place.column)
    }

    pub(crate) fn new(message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(Details { message, hint: None, span: None, place: None, failed_check: false }))
    }

    pub(crate) fn at(span: Span, message: impl Into<String>) -> Self {
        Self::new(message).or_at(span)
    }

    /// Points at `span`, unless the error already points somewhere.
    pub(crate) fn or_at(mut self, span: Span) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    pub(crate) fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// Suggests the choice that `word` is a misspelling of, or else gives the `fallback` hint.
    pub(crate) fn suggesting<'a>(
        self,
        word: &str,
        choices: impl IntoIterator<Item = &'a str>,
        fallback: impl Into<String>,
    ) -> Self {
        match closest(word, choices) {
            Some(choice) => self.with_hint(format!("did you mean `{choice}`?")),
            None => self.with_hint(fallback),
        }
    }

    /// Marks a well-formed check that came out false, which has an exit status of its own.
    pub(crate) fn into_failed_check(mut self) -> Self {
        self.0.failed_check = true;
        self
    }

    pub(crate) fn is_failed_check(&self) -> bool {
        self.0.failed_check
    }

    pub(crate) fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }

    /// Turns the span into a line and column of `source`, whose first line has the number `first_line`.
    pub(crate) fn located(mut self, source: &str, first_line: usize, file: Option<&str>) -> Self {
        let (None, Some(span)) = (&self.0.place, self.0.span) else { return self };
        let (head, tail) = source.split_at(source.floor_char_boundary(span.start));
        let before = head.rsplit('\n').next().unwrap_or_default();
        let rest = tail.split('\n').next().unwrap_or_default();
        let (culprit, after) = rest.split_at(rest.floor_char_boundary(span.end.saturating_sub(head.len())));
        let column = before.chars().count() + 1;
        let clip = |part: &str| clipped(part, EXCERPT, "...");
        let before = match before.char_indices().rev().nth(EXCERPT) {
            Some((start, _)) => format!("...{}", &before[start..]),
            None => before.to_owned(),
        };
        self.0.place = Some(Place {
            file: file.map(str::to_owned),
            line: first_line + head.matches('\n').count(),
            column,
            before,
            culprit: clip(culprit),
            after: clip(after),
        });
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.message())
    }
}

impl std::error::Error for Error {}

/// The choice that `word` most likely misspells.
pub(crate) fn closest<'a>(word: &str, choices: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let length = word.chars().count();
    if length > 60 {
        return None;
    }
    let distance = |choice: &str| match length >= 3 && choice.starts_with(&word) {
        true => 1,
        false => strsim::osa_distance(&word, &choice.to_lowercase()),
    };
    let best = choices.into_iter().min_by_key(|choice| distance(choice))?;
    (distance(best) <= length.div_ceil(4).min(length.saturating_sub(2))).then_some(best)
}
