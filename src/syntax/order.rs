//! The arguments of `order` and `status`, where operators stand alone as names.

use super::arguments::equations;
use super::cursor::Cursor;
use super::lexer::{self, Kind};
use super::{ArgumentOrder, Chain, Command, Number, OrderSpec, SymbolName, Word};
use crate::report::{Error, Span};

type Read = fn(&mut Cursor<'_>) -> Result<OrderSpec, Error>;

pub(super) fn order(at: &mut Cursor<'_>) -> Result<Command, Error> {
    let kinds: [(&str, Read); 6] = [
        ("auto", |_| Ok(OrderSpec::Auto)),
        ("ask", |_| Ok(OrderSpec::Ask)),
        ("lpo", |at| chains(at).map(OrderSpec::Lpo)),
        ("rpo", |at| chains(at).map(OrderSpec::Rpo)),
        ("kbo", kbo),
        ("poly", poly),
    ];
    at.choice(&kinds)?(at).map(Command::Order)
}

pub(super) fn status(at: &mut Cursor<'_>) -> Result<Command, Error> {
    use ArgumentOrder::{Left, Multiset, Right};
    let symbol = symbol(at)?;
    Ok(Command::Status { symbol, status: at.choice(&[("left", Left), ("right", Right), ("multiset", Multiset)])? })
}

fn kbo(at: &mut Cursor<'_>) -> Result<OrderSpec, Error> {
    // A symbol may itself be called `weights`.
    let is = |ahead, texts: &[&str]| {
        at.lookahead(ahead).is_some_and(|next| next.kind != Kind::quoted && texts.contains(&&*next.text.to_lowercase()))
    };
    let in_chain = at.kind(1).is_none() || is(1, &[">", "<", "~", ","]) || is(1, &["weights"]) && !is(2, &["="]);
    let only_weights = is(0, &["weights"]) && !in_chain;
    let chains = if only_weights { Vec::new() } else { chains(at)? };
    let weights = if at.eat("weights") { at.list(weight)? } else { Vec::new() };
    Ok(OrderSpec::Kbo { chains, weights })
}

fn poly(at: &mut Cursor<'_>) -> Result<OrderSpec, Error> {
    equations(at).map(OrderSpec::Poly).map_err(|error| match error.hint() {
        Some(_) => error,
        None => error.with_hint("write it like `order poly { x * y = 2*x*y + x; e = 2 }`"),
    })
}

fn weight(at: &mut Cursor<'_>) -> Result<(SymbolName, Number), Error> {
    let symbol = symbol(at)?;
    if !at.eat("=") {
        return Err(at.expected("`=` and a weight").with_hint("write it like `weights i = 0, e = 1`"));
    }
    Ok((symbol, at.number()?))
}

fn chains(at: &mut Cursor<'_>) -> Result<Vec<Chain>, Error> {
    Ok(at.optional(|at| at.list(chain))?.unwrap_or_default())
}

fn chain(at: &mut Cursor<'_>) -> Result<Chain, Error> {
    let (mut levels, mut level) = (Vec::new(), vec![symbol(at)?]);
    let mut direction = None;
    while let Some((relation, span)) = relation(at) {
        if relation != "~" {
            if *direction.get_or_insert(relation) != relation {
                return Err(Error::at(span, "this chain has both `>` and `<`")
                    .with_hint("split it with a comma, as in `f > g, h > g`"));
            }
            levels.push(std::mem::take(&mut level));
        }
        level.push(symbol(at)?);
    }
    if at.peek().is_some_and(|next| next.kind != Kind::comma && !next.text.eq_ignore_ascii_case("weights")) {
        return Err(at.expected("`>`, `~` or a comma"));
    }
    levels.push(level);
    if direction == Some("<") {
        levels.reverse();
    }
    Ok(levels)
}

fn as_relation(sign: char) -> Option<&'static str> {
    lexer::built_in_sign(sign.encode_utf8(&mut [0; 4])).filter(|sign| matches!(*sign, ">" | "<" | "~"))
}

/// Takes a single sign, so that `i>->e` is a chain of three.
fn relation(at: &mut Cursor<'_>) -> Option<(&'static str, Span)> {
    let run = at.token(0)?;
    let sign = run.text(at.text).chars().next()?;
    let (relation, span) = (as_relation(sign)?, Span::new(run.span.start, run.span.start + sign.len_utf8()));
    at.pass(span);
    Some((relation, span))
}

pub(super) fn symbol(at: &mut Cursor<'_>) -> Result<SymbolName, Error> {
    let word = match at.kind(0) {
        Some(Kind::name | Kind::quoted | Kind::number) => at.peek().map(|name| name.into_word()),
        Some(Kind::operator) => operator(at),
        _ => None,
    };
    let word = word.ok_or_else(|| at.expected("a symbol"))?;
    at.pass(word.span);
    let has_arity = at.kind(1) == Some(Kind::number) && at.eat("/");
    Ok(SymbolName { word, arity: if has_arity { Some(at.number()?.value) } else { None } })
}

/// The signs up to the next relation or arity, or else a longer operator that is declared.
fn operator(at: &Cursor<'_>) -> Option<Word> {
    let run = at.token(0)?;
    let signs = run.text(at.text);
    let mut name = &signs[..signs.find(|sign| sign == '=' || as_relation(sign).is_some()).unwrap_or(signs.len())];
    if name == signs && name != "/" && at.kind(1) == Some(Kind::number) {
        name = name.strip_suffix('/').unwrap_or(name);
    }
    let known = at.peek().filter(|known| at.lexicon.term_operator(&known.text).is_some());
    let span = Span::new(run.span.start, run.span.start + name.len());
    match known {
        Some(known) if known.span.end >= span.end => Some(known.into_word()),
        _ => (!name.is_empty()).then(|| Word { text: name.to_owned(), span }),
    }
}
