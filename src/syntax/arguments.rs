//! The arguments of each command that takes more than a word or a number.

use super::braces::{open_brace, skip_separators};
use super::cursor::{Cursor, shown};
use super::formula::{TRAILING_WORDS, formula};
use super::lexer::{self, Kind};
use super::{Command, Expectation, Form, LawSpec, Number, Tree, Word};
use crate::report::{Error, Fixity, Grouping, Lexicon, Span, binding, is_plain_name};

const STATUSES: [&str; 6] = ["ok", "proved", "disproved", "partly", "unknown", "error"];

/// The name of an equation, rule or theorem.
pub(super) fn fact(at: &mut Cursor<'_>) -> Result<Word, Error> {
    let name = at.name("the name of an equation or rule")?;
    // The axiom of a built-in law has its symbol in brackets, as in `commutative(+)`.
    let rest = at.rest().filter(|rest| rest.span.start == name.span.end && rest.text.starts_with('('));
    let Some(close) = rest.as_ref().and_then(|rest| rest.text.find(')')) else { return Ok(name) };
    let span = Span::new(name.span.start, name.span.end + close + 1);
    at.pass(span);
    Ok(Word { text: at.text.get(span.start..span.end).map_or(name.text, str::to_owned), span })
}

/// Whether the command ends with this optional word.
pub(super) fn flag(at: &mut Cursor<'_>, word: &str) -> Result<bool, Error> {
    Ok(at.optional(|at| at.choice(&[(word, ())]))?.is_some())
}

pub(super) fn show(at: &mut Cursor<'_>) -> Result<Command, Error> {
    let is_operator = at.kind(0) == Some(Kind::operator);
    Ok(Command::Show(if is_operator { at.take_rest() } else { at.optional(fact)? }))
}

pub(super) fn file(at: &mut Cursor<'_>) -> Result<Word, Error> {
    let file = match at.token(0) {
        Some(token) if matches!(token.kind, Kind::string | Kind::quoted) => {
            at.pass(token.span);
            Some(Word { text: lexer::between_quotes(token.text(at.text)).to_owned(), span: token.span })
        }
        Some(token) if token.kind == Kind::unclosed => None,
        _ => at.take_rest(),
    };
    match file.ok_or_else(|| at.expected("a file name"))? {
        file if file.text.is_empty() => Err(Error::at(file.span, "this file name is empty")),
        file => Ok(file),
    }
}

pub(super) fn laws(at: &mut Cursor<'_>, associative: bool) -> Result<Command, Error> {
    let symbols = at.list(|at| {
        let mut spec = LawSpec { symbol: super::order::symbol(at)?.word, identity: None, idempotent: false };
        while associative && at.kind(0) == Some(Kind::name) {
            match at.choice(&[("identity", true), ("idempotent", false)])? {
                true => spec.identity = Some(super::order::symbol(at)?.word),
                false => spec.idempotent = true,
            }
        }
        Ok(spec)
    })?;
    Ok(Command::Laws { symbols, associative })
}

pub(super) fn set(at: &mut Cursor<'_>) -> Result<Command, Error> {
    let key = at.keyword("a setting")?;
    at.eat("=");
    let value = at.take_rest().ok_or_else(|| at.expected("a value"))?.into_lowercase();
    Ok(Command::Set { key, value })
}

pub(super) fn expect(at: &mut Cursor<'_>) -> Result<Command, Error> {
    let text = at.rest().ok_or_else(|| at.expected("a status, a count or a value"))?;
    let expectation = match (at.kind(0), at.kind(1), at.kind(2)) {
        _ if STATUSES.iter().any(|status| status.eq_ignore_ascii_case(&text.text)) => {
            Expectation::Status(at.keyword("a status")?)
        }
        (Some(Kind::open_brace), ..) => Expectation::System(super::polynomial::braced(at)?, text.span),
        _ if super::polynomial::is_only_polynomial(&text.text, at.lexicon) => {
            at.pass(text.span);
            Expectation::Polynomial(text)
        }
        (Some(Kind::number), Some(Kind::name), None) => {
            Expectation::Count { count: at.number()?, noun: at.keyword("what is counted")? }
        }
        _ => Expectation::Value { tree: formula(at)?, text },
    };
    Ok(Command::Expect(expectation))
}

pub(super) fn infix(at: &mut Cursor<'_>) -> Result<Command, Error> {
    let token = at.token(0).filter(|token| matches!(token.kind, Kind::operator | Kind::name));
    let token = token.ok_or_else(|| at.expected("an operator or a word"))?;
    let typed = token.text(at.text);
    let text = if token.kind == Kind::name { lexer::plain_name(typed) } else { typed.into() };
    if is_reserved(&text) || TRAILING_WORDS.contains(&&*text) || matches!(&*text, "==" | "**" | ":") {
        return Err(reserved(&text, token.span).with_hint("choose another operator, such as `@`, `::` or `++`"));
    }
    at.pass(token.span);
    let groupings = [("left", Grouping::Left), ("right", Grouping::Right), ("none", Grouping::None)];
    let usual = Fixity { binding: binding::PRODUCT, grouping: Grouping::Left };
    let mut fixity = at.lexicon.term_operator(&text).unwrap_or(usual);
    if at.kind(0).is_some_and(|kind| kind != Kind::number) {
        fixity.grouping = at.choice(&groupings)?;
    }
    match at.optional(Cursor::number)? {
        Some(level) if level.value > 9 => {
            return Err(Error::at(level.span, "a level goes from 0 to 9")
                .with_hint("`+` has level 6, `*` level 7 and `^` level 8"));
        }
        Some(level) => fixity.binding = binding::level(level.value as u8),
        None => {}
    }
    Ok(Command::Infix { operator: Word { text: text.into_owned(), span: token.span }, fixity })
}

fn is_reserved(name: &str) -> bool {
    Lexicon::connective(name).is_some() || Lexicon::KEYWORDS.contains(&name) || matches!(name, "true" | "false")
}

fn reserved(name: &str, span: crate::report::Span) -> Error {
    Error::at(span, format!("`{}` has a fixed meaning", shown(name)))
}

/// A name for `vars` or `constants`.
pub(super) fn declared_name(at: &mut Cursor<'_>) -> Result<Word, Error> {
    let name = at.take_if(|next| next.kind == Kind::name || next.kind == Kind::quoted && is_plain_name(&next.text));
    match name.ok_or_else(|| at.expected("a name"))? {
        name if is_reserved(&name.text) => Err(reserved(&name.text, name.span).with_hint("choose another name")),
        name => Ok(name.into_word()),
    }
}

pub(super) fn axiom(at: &mut Cursor<'_>) -> Result<Command, Error> {
    Ok(Command::Axiom { name: at.label(), formula: single_formula(at)? })
}

pub(super) fn rule(at: &mut Cursor<'_>) -> Result<Command, Error> {
    Ok(Command::Rule { name: at.label(), formula: single_formula(at)? })
}

fn single_formula(at: &mut Cursor<'_>) -> Result<Tree, Error> {
    let tree = formula(at)?;
    let Some(comma) = at.take(Kind::comma) else { return Ok(tree) };
    let hint = match tree.connective(tree.root(), "if") {
        Some(_) => "join the conditions with `and`",
        None => "give each formula a command of its own",
    };
    Err(Error::at(comma, "this command takes one formula").with_hint(hint))
}

pub(super) fn compare(at: &mut Cursor<'_>) -> Result<Command, Error> {
    if super::polynomial::lists_a_system(at) {
        return super::polynomial::compare(at);
    }
    let left = formula(at)?;
    at.take(Kind::comma).ok_or_else(|| at.expected("a comma and a second term"))?;
    Ok(Command::Compare(left, formula(at)?))
}

pub(super) fn normalize(at: &mut Cursor<'_>) -> Result<Command, Error> {
    let term = formula(at)?;
    let outermost = at.optional(|at| at.choice(&[("innermost", false), ("outermost", true)]))?;
    Ok(Command::Normalize { term, outermost: outermost == Some(true) })
}

pub(super) fn critical_pairs(at: &mut Cursor<'_>) -> Result<Command, Error> {
    let rules = at.optional(|at| at.words(fact))?.unwrap_or_default();
    match rules.get(2) {
        Some(third) => Err(Error::at(third.span, "an overlap is of at most two rules")),
        None => Ok(Command::CriticalPairs(rules)),
    }
}

pub(super) fn orient(at: &mut Cursor<'_>) -> Result<Command, Error> {
    Ok(Command::Orient { name: at.name("the name of an equation")?, reverse: flag(at, "reverse")? })
}

pub(super) fn deduce(at: &mut Cursor<'_>) -> Result<Command, Error> {
    let first = at.name("the name of a rule")?;
    at.take(Kind::comma);
    Ok(Command::Deduce(first, at.name("the name of a second rule")?))
}

pub(super) fn introduce(at: &mut Cursor<'_>) -> Result<Command, Error> {
    let symbol = at.take_if(|next| matches!(next.kind, Kind::name | Kind::quoted | Kind::number | Kind::operator));
    let symbol = symbol.ok_or_else(|| at.expected("a name for the new symbol"))?.into_word();
    let meaning = if flag(at, "for")? { Some(name_or_term(at)?) } else { None };
    Ok(Command::Introduce { symbol, meaning })
}

/// A name may hold hyphens, so one that stands alone is not read as a subtraction.
fn name_or_term(at: &mut Cursor<'_>) -> Result<Tree, Error> {
    let is_name = |rest: &Word| {
        rest.text.starts_with(char::is_alphabetic)
            && rest.text.chars().all(|next| next.is_alphanumeric() || "-_".contains(next))
    };
    if !at.rest().is_some_and(|rest| is_name(&rest)) {
        return formula(at);
    }
    let (name, mut tree) = (fact(at)?, Tree::default());
    tree.push(&name.text, Form::Name, name.span, &[]);
    Ok(tree)
}

pub(super) fn prove(at: &mut Cursor<'_>) -> Result<Command, Error> {
    let name = at.label();
    let only_method = at.peek().is_some_and(|next| next.is("by")) && at.kind(1) == Some(Kind::name);
    let goal = if only_method { None } else { at.optional(single_formula)? };
    let method = if flag(at, "by")? { Some(at.keyword("a method")?) } else { None };
    let is_induction = method.as_ref().is_some_and(|method| method.text == "induction");
    let on = if is_induction && flag(at, "on")? { Some(at.name("a variable")?) } else { None };
    Ok(Command::Prove { name, goal, method, on })
}

pub(super) fn define(at: &mut Cursor<'_>) -> Result<Command, Error> {
    Ok(Command::Define(if at.kind(0) == Some(Kind::open_brace) { braced(at)? } else { at.list(formula)? }))
}

/// Equations to solve, and perhaps `limit N`.
pub(super) fn problem(
    at: &mut Cursor<'_>,
    command: fn(Vec<Tree>, Option<Number>) -> Command,
) -> Result<Command, Error> {
    let trees = equations(at)?;
    Ok(command(trees, if flag(at, "limit")? { Some(at.number()?) } else { None }))
}

/// Equations with commas between them, or in braces.
pub(super) fn equations(at: &mut Cursor<'_>) -> Result<Vec<Tree>, Error> {
    let trees = if at.kind(0) == Some(Kind::open_brace) { braced(at)? } else { at.list(formula)? };
    match trees.iter().find(|tree| tree.connective(tree.root(), "=").is_none()) {
        Some(tree) => Err(Error::at(tree[tree.root()].span, "expected an equation, with `=` between two terms")),
        None => Ok(trees),
    }
}

fn braced(at: &mut Cursor<'_>) -> Result<Vec<Tree>, Error> {
    let brace = open_brace(at)?;
    let mut items = Vec::new();
    loop {
        skip_separators(at, brace)?;
        if !items.is_empty() && at.take(Kind::close_brace).is_some() {
            return Ok(items);
        }
        items.push(super::formula::braced_item(at)?);
    }
}

pub(super) fn restore(at: &mut Cursor<'_>) -> Result<Command, Error> {
    let keyword = at.keyword("what to restore")?;
    Ok(Command::Restore { keyword, items: at.optional(|at| at.list(formula))?.unwrap_or_default() })
}
