//! The CNF and FOF dialects of the TPTP language (Sutcliffe, "The TPTP problem library and associated
//! infrastructure", JAR 2017).
//!
//! In the trees, a word with or without quotes is a [`Form::Symbol`](crate::syntax::Form). What has a meaning of its
//! own (a `$word`, a number, a distinct object) is a `Form::Name`, spelt as in the file. Connectives are eqlab's.

mod annotation;
mod formula;

use super::stream::Stream;
use crate::report::{Error, Span};
use crate::syntax::cursor::shown;
use crate::syntax::lexer::{Token, between_quotes, scan};
use crate::syntax::{Tree, Word};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/tptp.pest"]
struct Grammar;

type Tokens<'a> = Stream<'a, Rule>;

const EXAMPLE: &str = "a TPTP file looks like `cnf(left_identity, axiom, mult(e, X) = X).`";

const ROLES: [(&str, Force); 18] = [
    ("axiom", Force::Asserted),
    ("hypothesis", Force::Asserted),
    ("definition", Force::Asserted),
    ("assumption", Force::Asserted),
    ("lemma", Force::Asserted),
    ("theorem", Force::Asserted),
    ("corollary", Force::Asserted),
    ("negated_conjecture", Force::Asserted),
    ("plain", Force::Asserted),
    ("conjecture", Force::Conjectured),
    ("question", Force::Conjectured),
    ("type", Force::Other),
    ("interpretation", Force::Other),
    ("logic", Force::Other),
    ("fi_domain", Force::Other),
    ("fi_functors", Force::Other),
    ("fi_predicates", Force::Other),
    ("unknown", Force::Other),
];

/// What a role says of its formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Force {
    Asserted,
    Conjectured,
    Other,
}

pub(crate) enum Item {
    Formula(Annotated),
    Include { file: Word, selection: Option<Vec<Word>> },
}

pub(crate) struct Annotated {
    /// `cnf` or `fof`.
    pub dialect: &'static str,
    pub name: Word,
    pub role: &'static str,
    pub force: Force,
    pub tree: Tree,
    /// The text of the formula alone.
    pub span: Span,
}

pub(crate) fn read(text: &str) -> Result<Vec<Item>, Error> {
    let tokens: Vec<_> = tokens(text).collect();
    if let Some(last) = tokens.last().filter(|token| token.kind == Rule::unclosed) {
        let (what, hint) = match last.text(text).starts_with('/') {
            true => ("comment", "end it with `*/`"),
            false => ("quote", "close it on the same line; a quote inside it takes a `\\` before it"),
        };
        let opening = Span::new(last.span.start, last.span.start + 1);
        return Err(Error::at(opening, format!("this {what} is never closed")).with_hint(hint));
    }
    let (mut stream, mut items) = (Stream::new(text, tokens)?, Vec::new());
    while !stream.at_end() {
        let keyword = stream.word(&[Rule::lower, Rule::upper], "`cnf`, `fof` or `include`");
        let keyword = keyword.map_err(|error| error.with_hint(EXAMPLE))?;
        items.push(match keyword.text.as_str() {
            "cnf" => annotated("cnf", &mut stream)?,
            "fof" => annotated("fof", &mut stream)?,
            "include" => include(&mut stream)?,
            _ => return Err(unknown_keyword(&keyword)),
        });
        stream.expect(")")?;
        stream.expect(".").map_err(|error| error.with_hint("each formula and include ends in `).`"))?;
    }
    Ok(items)
}

/// A part of a file on one line, without its comments.
pub(crate) fn on_one_line(text: &str) -> String {
    let (mut line, mut end) = (String::new(), 0);
    for token in tokens(text) {
        line.extend([if token.span.start > end && end > 0 { " " } else { "" }, token.text(text)]);
        end = token.span.end;
    }
    line
}

/// `name` as a TPTP word, in quotes if it needs them.
pub(crate) fn word(name: &str) -> String {
    let is_plain = name.starts_with(|first: char| first.is_ascii_lowercase())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if is_plain { name.to_owned() } else { quoted(name) }
}

pub(crate) fn quoted(name: &str) -> String {
    format!("'{}'", name.replace('\\', "\\\\").replace('\'', "\\'").replace(char::is_control, "?"))
}

fn tokens(text: &str) -> impl Iterator<Item = Token<Rule>> {
    scan::<Grammar, _>(Rule::batch, text, Span::new(0, text.len())).filter(|token| token.kind != Rule::comment)
}

fn unknown_keyword(keyword: &Word) -> Error {
    let dialect = match keyword.text.as_str() {
        "thf" => "THF (typed higher-order form)",
        "tff" => "TFF (typed first-order form)",
        "tcf" => "TCF (typed clause form)",
        "tpi" => "TPI (process instructions)",
        other => {
            let error =
                Error::at(keyword.span, format!("expected `cnf`, `fof` or `include`, found `{}`", shown(other)));
            return error.suggesting(other, ["cnf", "fof", "include"], EXAMPLE);
        }
    };
    Error::at(keyword.span, format!("the TPTP dialect {dialect} is not supported"))
        .with_hint("eqlab reads the untyped dialects, CNF and FOF")
}

fn annotated(dialect: &'static str, stream: &mut Tokens<'_>) -> Result<Item, Error> {
    stream.expect("(")?;
    let name = name(stream, "the name of the formula")?;
    stream.expect(",")?;
    let (role, force) = role(stream)?;
    let start = stream.expect(",")?.end;
    let tree = formula::read(stream, dialect == "cnf")?;
    let span = Span::new(start, tree[tree.root()].span.end);
    if !matches!(stream.peek(0), "," | ")") {
        return Err(stream.expected("a connective or `)`"));
    }
    // The source, and then the useful information.
    for _ in 0..2 {
        if stream.eat(",").is_some() {
            annotation::skip(stream)?;
        }
    }
    Ok(Item::Formula(Annotated { dialect, name, role, force, tree, span }))
}

fn role(stream: &mut Tokens<'_>) -> Result<(&'static str, Force), Error> {
    let role = stream.word(&[Rule::lower, Rule::upper], "a role, such as `axiom`")?;
    // In `axiom-1` the dash has become the sign of the number.
    if stream.eat("-").is_some() || stream.peek(0).starts_with('-') {
        annotation::skip(stream)?;
    }
    ROLES.into_iter().find(|known| known.0 == role.text).ok_or_else(|| {
        let usual = "the usual roles are `axiom`, `hypothesis`, `conjecture` and `negated_conjecture`";
        let error = Error::at(role.span, format!("there is no role `{}`", shown(&role.text)));
        error.suggesting(&role.text, ROLES.map(|known| known.0), usual)
    })
}

fn include(stream: &mut Tokens<'_>) -> Result<Item, Error> {
    stream.expect("(")?;
    let file = unquoted(stream.word(&[Rule::quoted, Rule::lower], "a file name in single quotes")?)?;
    let mut selection = None;
    if stream.eat(",").is_some() && stream.eat("*").or_else(|| stream.eat("all")).is_none() {
        stream.expect("[")?;
        let names = selection.insert(vec![name(stream, "the name of a formula")?]);
        while stream.eat(",").is_some() {
            names.push(name(stream, "the name of a formula")?);
        }
        stream.expect("]")?;
    }
    if let Some(comma) = stream.eat(",") {
        return Err(Error::at(comma, "a name space for an include is not supported"));
    }
    Ok(Item::Include { file, selection })
}

fn name(stream: &mut Tokens<'_>, wanted: &str) -> Result<Word, Error> {
    let name = stream.word(&[Rule::lower, Rule::quoted, Rule::number], wanted);
    unquoted(name.map_err(|error| error.with_hint("a name starts with a small letter, or stands in single quotes"))?)
}

fn unquoted(word: Word) -> Result<Word, Error> {
    if !word.text.starts_with('\'') {
        return Ok(word);
    }
    let (mut text, mut rest) = (String::new(), between_quotes(&word.text).chars().peekable());
    while let Some(next) = rest.next() {
        text.push(rest.next_if(|after| next == '\\' && matches!(after, '\\' | '\'')).unwrap_or(next));
    }
    match text.is_empty() {
        true => Err(Error::at(word.span, "a name cannot be empty").with_hint("put something between the quotes")),
        false => Ok(Word { text, ..word }),
    }
}
