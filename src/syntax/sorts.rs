//! The arguments of `datatype` and `symbol`.
//!
//! A sort is a tree of names. That of a function has `->` at its root, over the arguments and then the result.

use super::braces::never_closed;
use super::cursor::Cursor;
use super::lexer::Kind;
use super::{Command, DatatypeSpec, Form, NodeId, Tree, Word};
use crate::report::{Error, Span};

const DEEPEST: usize = 64;

pub(super) fn datatypes(at: &mut Cursor<'_>) -> Result<Command, Error> {
    let brace = at.take(Kind::open_brace);
    let mut group = vec![datatype(at)?];
    let Some(brace) = brace else {
        while at.eat("and") {
            group.push(datatype(at)?);
        }
        return Ok(Command::Datatype(group));
    };
    loop {
        while at.take(Kind::comma).or_else(|| at.take(Kind::semicolon)).is_some() || at.eat("and") {}
        if at.at_end() {
            return Err(never_closed(brace));
        }
        if at.take(Kind::close_brace).is_some() {
            return Ok(Command::Datatype(group));
        }
        group.push(datatype(at)?);
    }
}

fn datatype(at: &mut Cursor<'_>) -> Result<DatatypeSpec, Error> {
    let mut head = Tree::default();
    applied(at, &mut head, "the name of a datatype", 0)?;
    if !at.eat("=") {
        return Err(at.expected("`=`"));
    }
    at.eat("|");
    let mut constructors = vec![constructor(at)?];
    while at.eat("|") {
        constructors.push(constructor(at)?);
    }
    Ok(DatatypeSpec { head, constructors })
}

/// `cons(a, list(a))`, or `a :: list(a)`.
fn constructor(at: &mut Cursor<'_>) -> Result<Tree, Error> {
    let mut tree = Tree::default();
    let first = applied(at, &mut tree, "a constructor", 0)?;
    let next = at.peek().filter(|next| !next.is("|") && !at.at_line_start() && next.kind != Kind::quoted);
    match next {
        Some(operator) if at.lexicon.term_operator(&operator.text).is_some() => {
            at.pass(operator.span);
            let second = sort(at, &mut tree, 0)?;
            tree.push(&operator.text, Form::Symbol, operator.span, &[first, second]);
        }
        Some(unknown) if unknown.kind == Kind::operator => {
            let hint = "put `|` between constructors; an operator is declared first, as in `infix :: right 5`";
            return Err(at.expected("`|`").with_hint(hint));
        }
        _ => {}
    }
    Ok(tree)
}

pub(super) fn symbols(at: &mut Cursor<'_>) -> Result<Command, Error> {
    let names = at.list(symbol_name)?;
    if !at.eat(":") {
        return Err(at.expected("`:` and a sort"));
    }
    let mut tree = Tree::default();
    let start = at.token(0).map(|token| token.span).unwrap_or_default();
    let mut operands = at.list(|at| sort(at, &mut tree, 0))?;
    if at.eat("->") {
        operands.push(sort(at, &mut tree, 0)?);
    } else if operands.len() > 1 {
        return Err(at.expected("`->` and the sort of the result"));
    }
    tree.push("->", Form::Connective, start, &operands);
    Ok(Command::Symbol { names, sort: tree })
}

/// An operator need not have been declared, and may touch the colon.
fn symbol_name(at: &mut Cursor<'_>) -> Result<Word, Error> {
    let Some(run) = at.token(0).filter(|token| token.kind == Kind::operator) else { return at.name("a symbol") };
    let typed = run.text(at.text);
    let colon_follows = at.lookahead(1).is_some_and(|next| next.is(":") || next.kind == Kind::comma);
    let typed = if colon_follows { typed } else { typed.strip_suffix(':').unwrap_or(typed) };
    if typed.is_empty() {
        return Err(at.expected("a symbol"));
    }
    let span = Span::new(run.span.start, run.span.start + typed.len());
    let known = at.peek().filter(|known| known.span == span);
    at.pass(span);
    Ok(Word { text: known.map_or_else(|| typed.to_owned(), |known| known.text.into_owned()), span })
}

fn sort(at: &mut Cursor<'_>, tree: &mut Tree, depth: usize) -> Result<NodeId, Error> {
    let Some(open) = at.take(Kind::open) else { return applied(at, tree, "a sort", depth) };
    let mut operands = sorts(at, tree, open, depth)?;
    if !at.eat("->") {
        return Err(at.expected("`->`").with_hint("brackets hold the sort of a function, as in `(a -> b)`"));
    }
    operands.push(sort(at, tree, depth + 1)?);
    let close = at.take(Kind::close).ok_or_else(|| at.expected("`)`"))?;
    Ok(tree.push("->", Form::Connective, open.to(close), &operands))
}

fn sorts(at: &mut Cursor<'_>, tree: &mut Tree, open: Span, depth: usize) -> Result<Vec<NodeId>, Error> {
    if depth >= DEEPEST {
        return Err(Error::at(open, "this sort is nested too deeply"));
    }
    at.list(|at| sort(at, tree, depth + 1))
}

/// A name, perhaps with sorts in brackets.
fn applied(at: &mut Cursor<'_>, tree: &mut Tree, wanted: &str, depth: usize) -> Result<NodeId, Error> {
    let is_call = at.kind(1) == Some(Kind::open);
    let name = at.take_if(|next| {
        matches!(next.kind, Kind::name | Kind::quoted | Kind::number)
            || next.kind == Kind::operator && is_call && depth == 0
    });
    let name = name.ok_or_else(|| at.expected(wanted))?;
    let form = if name.kind == Kind::name { Form::Name } else { Form::Symbol };
    let Some(open) = at.take(Kind::open) else { return Ok(tree.push(&name.text, form, name.span, &[])) };
    let operands = sorts(at, tree, open, depth)?;
    let close = at.take(Kind::close).ok_or_else(|| at.expected("`,` or `)`"))?;
    let node = tree.push(&name.text, Form::Symbol, name.span, &operands);
    tree.widen(node, close);
    Ok(node)
}
