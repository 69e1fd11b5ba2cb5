//! The commands about polynomials, before any name in them is looked up.

pub(super) mod elimination;
mod expression;
mod msolve;
mod ring;
pub(super) mod simplify;
pub(super) mod solving;

pub(crate) use elimination::{Devices, Elimination, ResultantMethod};
pub(crate) use expression::{Expression, Operation};
use expression::{expression, is_trailing, item};
pub(crate) use msolve::read_msolve;
pub(crate) use ring::{OrderName, RingSpec, Scalars};
pub(crate) use simplify::{Function, Simplify};
pub(crate) use solving::{Decomposition, Solve, SolveMethod, Solving};

use super::braces::{open_brace, skip_separators};
use super::cursor::Cursor;
use super::lexer::Kind;
use super::{Command, Word, table};
use crate::report::{Error, Lexicon, Span};

/// Polynomials that a command works on.
#[derive(Clone, Debug)]
pub(crate) enum System {
    Latest,
    /// An item that is the name of a system stands for all its polynomials.
    Listed(Vec<Expression>),
    /// A name on its own, which is no variable.
    Named(Word),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Buchberger,
    F4,
}

#[derive(Clone, Debug)]
pub(crate) enum Verb {
    /// The system as it is.
    List,
    /// Whether two polynomials are equal, which `expect` asks.
    Same,
    /// Likewise for two systems.
    SameSystem,
    Expand,
    Factor,
    Gcd,
    Divide,
    Spoly,
    Prem,
    Reduce,
    Groebner(Option<Method>),
    Convert(OrderName),
    Eliminate(Vec<Word>),
    Dimension,
    Member {
        radical: bool,
    },
    Compare,
    Elimination(Elimination),
    Solving(Solving),
}

impl Verb {
    pub fn is_verdict(&self) -> bool {
        matches!(self, Self::Member { .. } | Self::Compare | Self::Solving(Solving::RadicalMember))
    }

    pub fn has_steps(&self) -> bool {
        !matches!(self, Self::List | Self::Expand | Self::Factor | Self::Gcd | Self::Dimension | Self::Compare)
    }

    /// Whether the ring is worth naming. A resultant needs no order, and an image has variables of its own.
    pub fn uses_ring(&self) -> bool {
        use Elimination::{Implicitize, MixedVolume, Resultant};
        !matches!(self, Self::Elimination(Resultant { .. } | MixedVolume { .. } | Implicitize { .. }))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Query {
    pub verb: Verb,
    pub operands: Vec<Expression>,
    pub systems: Vec<System>,
}

#[derive(Clone, Debug)]
pub(crate) enum PolynomialCommand {
    Ring(RingSpec),
    Let(Word, Query),
    Ask(Query),
    Simplify(Simplify),
}

type Read = Result<Command, Error>;

fn ask(verb: Verb, operands: Vec<Expression>, systems: Vec<System>) -> Read {
    Ok(Command::Polynomial(PolynomialCommand::Ask(Query { verb, operands, systems })))
}

/// A polynomial on its own, such as one that eqlab has printed.
pub(crate) fn parse_polynomial(text: &str) -> Result<Expression, Error> {
    let lexicon = Lexicon::default();
    let at = &mut Cursor::new(text, Span::new(0, text.len()), &lexicon);
    item(at, false).and_then(|read| at.finish().map(|()| read))
}

/// Whether `text` is a polynomial that is neither a term nor a count, like `2x`.
pub(super) fn is_only_polynomial(text: &str, lexicon: &Lexicon) -> bool {
    let is_count = text.split_once(char::is_whitespace).is_some_and(|(number, noun)| {
        number.bytes().all(|digit| digit.is_ascii_digit()) && noun.trim().chars().take(3).all(char::is_alphabetic)
    });
    !is_count && super::parse_formula(text, lexicon).is_err() && parse_polynomial(text).is_ok()
}

pub(super) fn declare_ring(at: &mut Cursor<'_>) -> Read {
    Ok(Command::Polynomial(PolynomialCommand::Ring(ring::ring(at)?)))
}

fn new_name(at: &mut Cursor<'_>) -> Result<Word, Error> {
    let name = at.take_if(|next| next.kind == Kind::name).ok_or_else(|| at.expected("a name"))?.into_word();
    at.eat(":");
    if at.eat("=") { Ok(name) } else { Err(at.expected("`=`")) }
}

pub(super) fn declare_system(at: &mut Cursor<'_>) -> Read {
    let name = new_name(at)?;
    let items = if at.kind(0) == Some(Kind::open_brace) { braced(at)? } else { at.list(|at| item(at, false))? };
    let query = Query { verb: Verb::List, operands: Vec::new(), systems: vec![System::Listed(items)] };
    Ok(Command::Polynomial(PolynomialCommand::Let(name, query)))
}

pub(super) fn declare_name(at: &mut Cursor<'_>) -> Read {
    const COMMANDS: &[&str] = &[
        "expand",
        "simplify",
        "factor",
        "gcd",
        "divide",
        "spoly",
        "prem",
        "reduce",
        "groebner",
        "convert",
        "eliminate",
        "dimension",
        "member",
        "compare",
        "resultant",
        "u-resultant",
        "mixed-volume",
        "implicitize",
        "relations",
        "express",
        "charset",
    ];
    let name = new_name(at)?;
    let word = at.peek().filter(|next| next.kind == Kind::name).map(|next| {
        // A command word may have a hyphen, which is a token of its own.
        let whole = table::first_word(&at.text[next.span.start..]);
        let span = Span::new(next.span.start, next.span.start + whole.len());
        if table::find(whole).is_some() { Word { text: whole.to_owned(), span } } else { next.into_word() }
    });
    let entry = word.as_ref().and_then(|word| table::find(&word.text)).filter(|entry| COMMANDS.contains(&entry.name));
    let is_followed = matches!(at.kind(1), Some(Kind::name | Kind::number | Kind::open_brace));
    let command = match (word, entry) {
        (Some(word), Some(entry)) => {
            at.pass(word.span);
            (entry.read)(at)?
        }
        (Some(word), None) if is_followed && table::layout(&word.text).is_some() => {
            return Err(Error::at(word.span, format!("`{}` gives no polynomial to name", word.text)));
        }
        _ if at.kind(0) == Some(Kind::open_brace) => ask(Verb::List, Vec::new(), vec![system(at)?])?,
        _ => of_one(at, Verb::Expand)?,
    };
    match command {
        Command::Polynomial(PolynomialCommand::Ask(query)) if !query.verb.is_verdict() => {
            Ok(Command::Polynomial(PolynomialCommand::Let(name, query)))
        }
        Command::Polynomial(PolynomialCommand::Simplify(job)) => {
            Ok(Command::Polynomial(PolynomialCommand::Simplify(Simplify { name: Some(name), ..job })))
        }
        _ => Err(Error::at(name.span, "a verdict cannot be named").with_hint("give the command without `let`")),
    }
}

pub(super) fn of_one(at: &mut Cursor<'_>, verb: Verb) -> Read {
    ask(verb, vec![item(at, false)?], Vec::new())
}

/// `f, g`, or `(f, g)`. Only `gcd` takes more.
pub(super) fn of_two(at: &mut Cursor<'_>, verb: Verb) -> Read {
    let kinds = (0..).map_while(|ahead| at.kind(ahead));
    let mut within = kinds.take_while({
        let mut depth = 0;
        move |&kind| {
            depth += isize::from(kind == Kind::open) - isize::from(kind == Kind::close);
            depth > 0
        }
    });
    let is_call = within.any(|kind| kind == Kind::comma) && at.take(Kind::open).is_some();
    let operands = at.list(expression)?;
    match &operands[..] {
        [_] => return Err(at.expected("a comma and a second polynomial")),
        [_, _, third, ..] if !matches!(verb, Verb::Gcd) => {
            return Err(Error::at(third.span, "an S-polynomial is of two polynomials"));
        }
        _ if is_call && at.take(Kind::close).is_none() => return Err(at.expected("`)`")),
        _ => {}
    }
    match if matches!(verb, Verb::Gcd) { solving::modulus(at)? } else { None } {
        Some(chain) => ask(Verb::Solving(Solving::Gcd), operands, vec![chain]),
        None => ask(verb, operands, Vec::new()),
    }
}

/// `f by S`.
pub(super) fn division(at: &mut Cursor<'_>, verb: Verb) -> Read {
    let dividend = item(at, false)?;
    ask(verb, vec![dividend], vec![system_after(at, "by")?])
}

pub(super) fn groebner(at: &mut Cursor<'_>) -> Read {
    let system = system_or_latest(at)?;
    let methods = [("buchberger", Method::Buchberger), ("f4", Method::F4)];
    let method = if at.eat("by") { Some(at.choice(&methods)?) } else { None };
    ask(Verb::Groebner(method), Vec::new(), vec![system])
}

pub(super) fn convert(at: &mut Cursor<'_>) -> Read {
    let system = system_or_latest(at)?;
    at.choice(&[("to", ())])?;
    ask(Verb::Convert(ring::order(at)?), Vec::new(), vec![system])
}

pub(super) fn dimension(at: &mut Cursor<'_>) -> Read {
    let system = system_or_latest(at)?;
    ask(
        if solving::by_chains(at)? { Verb::Solving(Solving::Dimension) } else { Verb::Dimension },
        Vec::new(),
        vec![system],
    )
}

pub(super) fn member(at: &mut Cursor<'_>) -> Read {
    let candidate = item(at, false)?;
    let radical = at.optional(|at| at.choice(&[("in", ())]))?.is_some() && at.eat("radical");
    let system = system_or_latest(at)?;
    match (solving::by_chains(at)?, radical) {
        (true, true) => ask(Verb::Solving(Solving::RadicalMember), vec![candidate], vec![system]),
        (true, false) => {
            Err(Error::new("chains describe the solutions, and not the ideal").with_hint("write `in radical`"))
        }
        (false, _) => ask(Verb::Member { radical }, vec![candidate], vec![system]),
    }
}

/// `FILE.svg [S]`. A bare name may have spaces in it, so it ends at its extension.
pub(super) fn draw(at: &mut Cursor<'_>) -> Read {
    let bare = at.rest().filter(|_| !matches!(at.kind(0), Some(Kind::string | Kind::quoted | Kind::unclosed)));
    let before_system = bare.and_then(|Word { text, span }| {
        let lower = text.to_ascii_lowercase();
        let mut ends = lower.rmatch_indices(".svg").map(|(start, extension)| start + extension.len());
        let end =
            ends.find(|&end| text[end..].chars().next().is_none_or(|next| next.is_whitespace() || next == '{'))?;
        Some(Word { text: text[..end].to_owned(), span: Span::new(span.start, span.start + end) })
    });
    let file = before_system.inspect(|file| at.pass(file.span)).map_or_else(|| super::arguments::file(at), Ok)?;
    Ok(Command::Draw(file, at.optional(system)?))
}

/// `f = 0 from S`.
pub(super) fn consequence(at: &mut Cursor<'_>) -> Result<Query, Error> {
    let conclusion = item(at, false)?;
    if let Some(span) = conclusion.inequation {
        return Err(
            Error::at(span, "the conclusion must be an equation").with_hint("`solve` shows where an equation holds")
        );
    }
    at.choice(&[("from", ())])?;
    let hypotheses = at.before(&["simplest"], system)?;
    Ok(Query { verb: Verb::List, operands: vec![conclusion], systems: vec![hypotheses] })
}

/// Whether the arguments of `compare` are plainly systems. Two names may be either systems or terms.
pub(super) fn lists_a_system(at: &Cursor<'_>) -> bool {
    [0, 2].iter().any(|&ahead| at.kind(ahead) == Some(Kind::open_brace))
}

pub(super) fn compare(at: &mut Cursor<'_>) -> Read {
    let one = |at: &mut Cursor<'_>| match at.kind(0) {
        Some(Kind::open_brace) => braced(at).map(System::Listed),
        _ => at.name("a system").map(System::Named),
    };
    let first = one(at)?;
    at.take(Kind::comma).ok_or_else(|| at.expected("a comma and a second system"))?;
    ask(Verb::Compare, Vec::new(), vec![first, one(at)?])
}

fn system_after(at: &mut Cursor<'_>, word: &str) -> Result<System, Error> {
    Ok(at.optional(|at| at.choice(&[(word, ())]).and_then(|()| system(at)))?.unwrap_or(System::Latest))
}

fn system_or_latest(at: &mut Cursor<'_>) -> Result<System, Error> {
    if at.peek().is_none_or(|next| is_trailing(&next.text)) { Ok(System::Latest) } else { system(at) }
}

/// The braces may be left out.
fn system(at: &mut Cursor<'_>) -> Result<System, Error> {
    if at.kind(0) == Some(Kind::open_brace) {
        return braced(at).map(System::Listed);
    }
    let items = at.list(|at| item(at, false))?;
    Ok(match (items[0].as_name(), items.len()) {
        (Some(name), 1) => System::Named(Word { text: name.to_owned(), span: items[0].span }),
        _ => System::Listed(items),
    })
}

pub(super) fn braced(at: &mut Cursor<'_>) -> Result<Vec<Expression>, Error> {
    braced_with(at, |at| item(at, true))
}

fn braced_with<T>(
    at: &mut Cursor<'_>,
    mut read: impl FnMut(&mut Cursor<'_>) -> Result<T, Error>,
) -> Result<Vec<T>, Error> {
    let brace = open_brace(at)?;
    let mut items = Vec::new();
    loop {
        skip_separators(at, brace)?;
        if at.take(Kind::close_brace).is_some() {
            return Ok(items);
        }
        items.push(read(at)?);
        if !matches!(at.kind(0), None | Some(Kind::comma | Kind::semicolon | Kind::close_brace)) && !at.at_line_start()
        {
            return Err(at.expected("`,` or `}`"));
        }
    }
}
