//! Prose with mathematics in it, and its layout, independent of any output format.

use std::fmt;

use super::{Expr, Peak, Status};

#[derive(Clone, Debug)]
pub(crate) enum Piece {
    Words(String),
    /// The name of a rule, equation or theorem.
    Label(String),
    /// Something to type.
    Code(String),
    Math(Expr),
    /// The opening words of a verdict.
    Verdict(Status, &'static str),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Text(pub Vec<Piece>);

#[derive(Clone, Debug)]
pub(crate) enum Block {
    Paragraph {
        indent: usize,
        text: Text,
    },
    /// A line such as `r1  e * x -> x    note`, whose parts align with those of its neighbours.
    Row {
        indent: usize,
        lead: Text,
        body: Text,
        note: Text,
    },
    /// Items on one line, which is broken between items where it must be.
    Flow {
        indent: usize,
        items: Vec<Text>,
    },
    /// A critical pair: a flow in the terminal, and a diagram on a page.
    Peak {
        indent: usize,
        peak: Peak,
    },
    /// Lines that are shown exactly as they are.
    Verbatim(String),
    Blank,
}

/// Builds a [`Text`] from strings, expressions, pieces and other texts.
macro_rules! text {
    ($($part:expr),* $(,)?) => {
        $crate::report::Text::default()$(.and($part))*
    };
}
pub(crate) use text;

impl Text {
    pub fn and(mut self, part: impl Into<Text>) -> Self {
        self.0.extend(part.into().0);
        self
    }
}

impl Block {
    pub fn say(text: impl Into<Text>) -> Self {
        Self::indented(0, text)
    }

    pub fn indented(indent: usize, text: impl Into<Text>) -> Self {
        Self::Paragraph { indent, text: text.into() }
    }

    pub fn row(lead: impl Into<Text>, body: impl Into<Text>, note: impl Into<Text>) -> Self {
        Self::Row { indent: 2, lead: lead.into(), body: body.into(), note: note.into() }
    }

    /// Whether they are lines of one table.
    pub fn aligns_with(&self, next: &Self) -> bool {
        match (self, next) {
            (Self::Row { indent, .. }, Self::Row { indent: other, .. }) => indent == other,
            _ => matches!((self, next), (Self::Verbatim(_), Self::Verbatim(_))),
        }
    }

    /// The same block, further to the right.
    pub fn shifted(mut self, columns: usize) -> Self {
        if let Self::Paragraph { indent, .. }
        | Self::Row { indent, .. }
        | Self::Flow { indent, .. }
        | Self::Peak { indent, .. } = &mut self
        {
            *indent += columns;
        }
        self
    }
}

pub(crate) fn label(name: &str) -> Piece {
    Piece::Label(name.to_owned())
}

pub(crate) fn code(typed: impl Into<String>) -> Piece {
    Piece::Code(typed.into())
}

/// `1 rule`, `2 rules`.
pub(crate) fn count(number: impl TryInto<u64>, noun: &str) -> String {
    match number.try_into().unwrap_or(u64::MAX) {
        1 => format!("1 {noun}"),
        number if noun.ends_with("ch") => format!("{number} {noun}es"),
        number => format!("{number} {noun}s"),
    }
}

/// The first `most` characters of `text`, followed by `mark` if there are more.
pub(crate) fn clipped(text: &str, most: usize, mark: &str) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}{mark}", &text[..end]),
        None => text.to_owned(),
    }
}

/// `a`, `a and b`, `a, b and c`.
pub(crate) fn listing<T: Into<Text>>(items: impl IntoIterator<Item = T>) -> Text {
    let mut items = items.into_iter().peekable();
    let mut joined = items.next().map(Into::into).unwrap_or_default();
    while let Some(item) = items.next() {
        joined = joined.and(if items.peek().is_some() { ", " } else { " and " }).and(item);
    }
    joined
}

impl From<Piece> for Text {
    fn from(piece: Piece) -> Self {
        Self(vec![piece])
    }
}

impl From<Expr> for Text {
    fn from(expr: Expr) -> Self {
        Piece::Math(expr).into()
    }
}

impl From<String> for Text {
    fn from(words: String) -> Self {
        if words.is_empty() { Self::default() } else { Piece::Words(words).into() }
    }
}

impl From<&str> for Text {
    fn from(words: &str) -> Self {
        words.to_owned().into()
    }
}

impl fmt::Display for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|piece| match piece {
            Piece::Words(words) | Piece::Label(words) => formatter.write_str(words),
            Piece::Code(typed) => write!(formatter, "`{typed}`"),
            Piece::Math(expr) => expr.fmt(formatter),
            Piece::Verdict(_, words) => formatter.write_str(words),
        })
    }
}
