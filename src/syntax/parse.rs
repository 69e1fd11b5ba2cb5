//! From the text of one command to a [`Command`].

use super::cursor::{Cursor, shown};
use super::formula::formula;
use super::lexer::{self, Kind, Token};
use super::table::{self, ALIASES, COMMANDS, Entry};
use super::{Command, Form, Source};
use crate::report::{Error, Lexicon, Span, closest};

/// The canonical name of the command, whether or not its arguments are well formed.
pub(crate) fn command_name(source: &Source) -> Option<&'static str> {
    entry(source).map(|(entry, _)| entry.name)
}

/// What an exercise leaves for the student to fill in.
const GAP: &str = "???";

pub(crate) fn parse(source: &Source, lexicon: &Lexicon) -> Result<Command, Error> {
    read(source, lexicon).map_err(|error| {
        let is_gap = |token: &Token| token.kind == Kind::operator && token.text(&source.text).contains(GAP);
        match lexer::tokens(&source.text, source.range).find(is_gap).filter(|_| !lexicon.infixes.contains_key(GAP)) {
            Some(gap) => Error::at(gap.span, "this gap is not filled in yet").with_hint("put your answer in its place"),
            None => error,
        }
    })
}

fn read(source: &Source, lexicon: &Lexicon) -> Result<Command, Error> {
    let Some((entry, word)) = entry(source) else { return Err(unknown_command(source, lexicon)) };
    // `add(x, 0) = x` is an equation that lacks its command, not a use of the alias `add`.
    let is_call = source.command()[word.len()..].starts_with('(');
    let bare = || is_call.then(|| bare_equation(source, lexicon)).flatten();
    if !word.eq_ignore_ascii_case(entry.name)
        && let Some(error) = bare()
    {
        return Err(error);
    }
    let mut cursor = Cursor::new(&source.text, Span::new(source.range.start + word.len(), source.range.end), lexicon);
    let command = (entry.read)(&mut cursor).and_then(|command| cursor.finish().map(|()| command));
    command.map_err(|error| match bare().unwrap_or(error) {
        error if error.hint().is_some() => error,
        error => error.with_hint(format!("write it like `{}`", entry.example)),
    })
}

/// The command's entry, and the word that names it. A bare number is a choice, with no word.
fn entry(source: &Source) -> Option<(&'static Entry, &str)> {
    let command = source.command();
    if command.bytes().all(|byte| byte.is_ascii_digit()) {
        return Some((table::find("choose")?, ""));
    }
    let word = table::first_word(command);
    Some((table::find(word)?, word))
}

fn unknown_command(source: &Source, lexicon: &Lexicon) -> Error {
    if let Some(error) = bare_equation(source, lexicon) {
        return error;
    }
    let (command, start) = (source.command(), source.range.start);
    let word = table::first_word(command);
    let span = Span::new(start, start + word.len());
    let words = COMMANDS.iter().copied().chain(ALIASES.iter().map(|alias| alias.0));
    let is_compound_term = bare_formula(source, lexicon).is_some_and(|tree| tree.nodes().len() > 1);
    let hint = match closest(word, words) {
        Some(name) if !is_compound_term || word.len() > 3 => format!("did you mean `{name}`?"),
        _ if is_compound_term => "to evaluate a term, put `normalize` before it".to_owned(),
        _ => "`help` lists the commands".to_owned(),
    };
    match word {
        "" => Error::at(source.range, "a command starts with a command word"),
        _ => Error::at(span, format!("`{}` is not a command", shown(word))),
    }
    .with_hint(hint)
}

fn bare_formula(source: &Source, lexicon: &Lexicon) -> Option<super::Tree> {
    let mut cursor = Cursor::new(&source.text, source.range, lexicon);
    formula(&mut cursor).ok().filter(|_| cursor.at_end())
}

/// The error for a formula that stands where a command should.
fn bare_equation(source: &Source, lexicon: &Lexicon) -> Option<Error> {
    // In `axoim (x * y) * z = ...` the space shows that the first word was meant as a command.
    let word = table::first_word(source.command());
    let after = &source.command()[word.len()..];
    if word.len() > 3 && (after.starts_with(" (") || after.starts_with(" -") && !after.starts_with(" ->")) {
        return None;
    }
    let tree = bare_formula(source, lexicon)?;
    let hint = match &tree[tree.root()] {
        root if !matches!(root.form, Form::Connective | Form::Binder) => return None,
        _ if tree.nodes().iter().any(|node| &*node.name == "->") => "put `rule` before it",
        _ => "put `axiom` before it to assume it, or `prove` to prove it",
    };
    Some(Error::at(source.range, "this formula needs a command").with_hint(hint))
}
