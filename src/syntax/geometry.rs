//! Figures, and the commands about them, before any name in them is looked up.

use super::braces::{never_closed, open_brace};
use super::cursor::Cursor;
use super::formula::{braced_item, formula};
use super::lexer::Kind;
use super::polynomial::{self, Query};
use super::{Command, Tree, Word, arguments};
use crate::report::{Error, Span};

#[derive(Clone, Debug)]
pub(crate) enum Line {
    Free(Vec<Word>),
    /// A point or a curve, and the point after `other than`.
    Define(Word, Tree, Option<Word>),
    On(Word, Tree),
    Where(Word, Vec<Tree>),
    Assume(Tree),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Prover {
    Wu,
    Groebner,
    Chains,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Approach {
    pub prover: Option<Prover>,
    pub is_refutation: bool,
    /// Whether Kalkbrener's simplest condition is wanted.
    pub is_simplest: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum GeometryCommand {
    /// The spans are places in `source`.
    Figure {
        lines: Vec<(Line, Span)>,
        source: String,
    },
    Prove(Tree, Approach),
    /// The operand is the conclusion.
    ProveFrom(Query, Approach),
    Discover(Tree),
}

/// Reading a line looks ahead, so the time grows with the square of their number.
const MOST_LINES: usize = 1000;

const PROVERS: [(&str, Option<Prover>); 4] = [
    ("wu", Some(Prover::Wu)),
    ("groebner", Some(Prover::Groebner)),
    ("chains", Some(Prover::Chains)),
    ("refutation", None),
];

type Read = Result<Command, Error>;

fn new_name(at: &mut Cursor<'_>, wanted: &str) -> Result<Word, Error> {
    Ok(at.take_if(|next| next.kind == Kind::name).ok_or_else(|| at.expected(wanted))?.into_word())
}

pub(super) fn figure(at: &mut Cursor<'_>) -> Read {
    let (brace, mut lines) = (open_brace(at)?, Vec::new());
    loop {
        while at.take(Kind::semicolon).is_some() {}
        let Some(first) = at.token(0) else {
            return Err(never_closed(brace));
        };
        if at.take(Kind::close_brace).is_some() {
            return Ok(Command::Geometry(GeometryCommand::Figure { lines, source: at.text.to_owned() }));
        }
        if lines.len() == MOST_LINES {
            return Err(Error::at(first.span, format!("a figure has at most {MOST_LINES} lines")));
        }
        lines.push((line(at)?, Span::new(first.span.start, at.position())));
        if !matches!(at.kind(0), None | Some(Kind::semicolon | Kind::close_brace)) && !at.at_line_start() {
            return Err(at.expected("`;` or a new line"));
        }
    }
}

fn line(at: &mut Cursor<'_>) -> Result<Line, Error> {
    if at.eat("free") {
        return at.list(|at| new_name(at, "the name of a point")).map(Line::Free);
    }
    if at.eat("assume") {
        return braced_item(at).map(Line::Assume);
    }
    let name = new_name(at, "`free`, `assume` or a new name")?;
    if at.eat("on") {
        return Ok(Line::On(name, braced_item(at)?));
    }
    if at.eat("where") {
        return Ok(Line::Where(name, at.list(braced_item)?));
    }
    if !at.eat("=") {
        let hint =
            "a line is like `free A, B`, `M = midpoint(A, B)`, `P on line(A, B)` or `P where collinear(P, A, B)`";
        return Err(at.expected("`=`, `on` or `where`").with_hint(hint));
    }
    let value = at.before(&["other"], braced_item)?;
    let other = !at.at_line_start() && at.eat("other");
    let other = other.then(|| at.choice(&[("than", ())]).and_then(|()| new_name(at, "a point"))).transpose()?;
    Ok(Line::Define(name, value, other))
}

pub(super) fn discover(at: &mut Cursor<'_>) -> Read {
    Ok(Command::Geometry(GeometryCommand::Discover(formula(at)?)))
}

fn approach(at: &mut Cursor<'_>) -> Result<Approach, Error> {
    let mut approach = Approach::default();
    if at.eat("by") {
        approach.prover = at.choice(&PROVERS)?;
        approach.is_refutation = approach.prover.is_none();
    }
    while !at.at_end() {
        match at.choice(&[("refutation", true), ("simplest", false)])? {
            true => approach.is_refutation = true,
            false => approach.is_simplest = true,
        }
    }
    Ok(approach)
}

/// One word serves every kind of goal. Which is meant shows in what follows the goal, or else in the session.
pub(super) fn prove(at: &mut Cursor<'_>) -> Read {
    let mut other = at.clone();
    let plain = arguments::prove(at).and_then(|command| at.finish().map(|()| command));
    let names_prover = |method: &Word| PROVERS.iter().any(|own| own.1.is_some() && own.0 == method.text);
    if plain.as_ref().is_ok_and(
        |read| !matches!(read, Command::Prove { goal: Some(_), method: Some(word), .. } if names_prover(word)),
    ) {
        return plain;
    }
    other.label();
    let command = if other.has_word("from") {
        let query = polynomial::consequence(&mut other)?;
        GeometryCommand::ProveFrom(query, approach(&mut other)?)
    } else {
        let goal = other.before(&["simplest", "refutation"], formula);
        let Ok(command) = goal.and_then(|goal| Ok(GeometryCommand::Prove(goal, approach(&mut other)?))) else {
            return plain;
        };
        command
    };
    *at = other;
    Ok(Command::Geometry(command))
}
