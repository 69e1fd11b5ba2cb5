//! The nested lists of a TIP or SMT-LIB file (`.smt2`). Its tokens are those of the ARI format.

use super::stream::Stream;
use crate::report::{Error, Span};
use crate::syntax::cursor::shown;
use crate::syntax::lexer::{between_quotes, scan};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/ari.pest"]
struct Grammar;

/// The items of a file in prefix order, each with the number of items that it consists of.
pub(crate) struct File<'a> {
    text: &'a str,
    items: Vec<(Span, usize)>,
}

/// A word or a list.
#[derive(Clone, Copy)]
pub(crate) struct Item<'a> {
    file: &'a File<'a>,
    place: usize,
}

pub(crate) fn read(text: &str) -> Result<File<'_>, Error> {
    let tokens = scan::<Grammar, _>(Rule::batch, text, Span::new(0, text.len()));
    let tokens: Vec<_> = tokens.filter(|token| token.kind != Rule::comment).collect();
    if let Some(quote) = tokens.iter().find(|token| token.kind == Rule::unclosed) {
        return Err(Error::at(quote.span, "this quote is never closed").with_hint("a quoted name looks like `|x'|`"));
    }
    let mut stream = Stream::new(text, tokens)?;
    let (mut items, mut open) = (Vec::<(Span, usize)>::new(), Vec::<usize>::new());
    while let Some(token) = stream.take(&[Rule::open, Rule::close, Rule::name, Rule::quoted, Rule::string]) {
        if let Some(start) = open.pop_if(|_| token.kind == Rule::close) {
            items[start] = (items[start].0.to(token.span), items.len() - start);
        } else {
            open.extend((token.kind == Rule::open).then_some(items.len()));
            items.push((token.span, 1));
        }
    }
    Ok(File { text, items })
}

impl<'a> File<'a> {
    pub fn commands(&'a self) -> Vec<Item<'a>> {
        self.between(0, self.items.len())
    }

    pub fn names(&'a self) -> impl Iterator<Item = &'a str> {
        (0..self.items.len()).filter_map(|place| Item { file: self, place }.word())
    }

    fn between(&'a self, start: usize, end: usize) -> Vec<Item<'a>> {
        let next = |&place: &usize| Some(place + self.items.get(place)?.1);
        let places = std::iter::successors(Some(start), next).take_while(|&place| place < end);
        places.map(|place| Item { file: self, place }).collect()
    }
}

impl<'a> Item<'a> {
    pub fn span(self) -> Span {
        self.file.items[self.place].0
    }

    /// As it is written.
    pub fn text(self) -> &'a str {
        &self.file.text[self.span().start..self.span().end]
    }

    /// Fit for a message.
    pub fn shown(self) -> String {
        shown(self.word().unwrap_or(self.text().lines().next().unwrap_or_default()))
    }

    /// Without its bars. None for a list.
    pub fn word(self) -> Option<&'a str> {
        let text = self.text();
        (!text.starts_with('(')).then(|| if text.starts_with('|') { between_quotes(text) } else { text })
    }

    /// Without bars that make no difference. Those of `|1|` do, since they make it a name.
    pub fn symbol(self) -> &'a str {
        self.word().filter(|word| !word.is_empty() && !starts_like_a_literal(word)).unwrap_or(self.text())
    }

    /// Whether it is the name of an attribute, like `:named`.
    pub fn is_keyword(self) -> bool {
        self.text().starts_with(':')
    }

    /// The digits of a literal like `-1`. TIP has those, and in SMT-LIB they are names.
    pub fn negated_digits(self) -> Option<&'a str> {
        self.text().strip_prefix('-').filter(|digits| is_numeral(digits))
    }

    /// None for a word.
    pub fn items(self) -> Option<Vec<Item<'a>>> {
        let end = self.place + self.file.items[self.place].1;
        self.text().starts_with('(').then(|| self.file.between(self.place + 1, end))
    }

    /// The rest of a list that starts with `keyword`.
    pub fn after(self, keyword: &str) -> Option<Vec<Item<'a>>> {
        self.items()
            .filter(|items| items.first().is_some_and(|first| first.text() == keyword))
            .map(|items| items[1..].to_vec())
    }

    pub fn name(self, wanted: &str) -> Result<&'a str, Error> {
        let is_literal = starts_like_a_literal(self.text());
        self.word().filter(|word| !is_literal && !word.is_empty()).ok_or_else(|| self.expected(wanted))
    }

    pub fn list(self, wanted: &str) -> Result<Vec<Item<'a>>, Error> {
        self.items().ok_or_else(|| self.expected(wanted))
    }

    /// A list of just this length.
    pub fn tuple<const N: usize>(self, wanted: &str) -> Result<[Item<'a>; N], Error> {
        self.list(wanted)?.try_into().map_err(|_| self.expected(wanted))
    }

    pub fn expected(self, wanted: &str) -> Error {
        self.error(format!("expected {wanted}, found `{}`", self.shown()))
    }

    pub fn error(self, message: impl Into<String>) -> Error {
        Error::at(self.span(), message)
    }
}

pub(crate) fn is_numeral(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn starts_like_a_literal(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_digit() || first == '"')
}
