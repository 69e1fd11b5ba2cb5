//! Polynomial expressions, read into postfix order, so that neither their depth nor their length matters.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Function;
use crate::report::{Error, Span};
use crate::syntax::cursor::Cursor;
use crate::syntax::lexer::{self, Kind};

/// After an operand, these words go on with the command and are no factor.
const TRAILING_WORDS: &[&str] =
    &["by", "in", "from", "to", "for", "early", "strip", "real", "digits", "modulo", "refutation"];

#[derive(Clone, Debug)]
pub(crate) enum Operation {
    /// The digits of a number, and how many of them follow the decimal point.
    Number(Box<str>, u32),
    /// A place in [`Expression::names`], and whether a bracket follows at once, as if it were a function.
    Name(usize, bool),
    Power(u32),
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    /// Only [`with_functions`] gives these two. Here the exponent is an operand.
    Raise,
    Call(Function),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Expression {
    pub operations: Vec<(Operation, Span)>,
    /// Each name, and where it first stands.
    pub names: IndexMap<String, Span, FxBuildHasher>,
    pub span: Span,
    /// The place of its `!=`, if it says that the difference of its sides is not zero.
    pub inequation: Option<Span>,
}

impl Expression {
    /// The name that is all of it.
    pub fn as_name(&self) -> Option<&str> {
        self.names.keys().next().filter(|_| self.operations.len() == 1).map(String::as_str)
    }
}

impl Operation {
    fn binding(&self) -> u8 {
        match self {
            Self::Add | Self::Subtract => 1,
            Self::Multiply | Self::Divide => 2,
            Self::Raise => 4,
            Self::Call(_) => 5,
            _ => 3,
        }
    }
}

struct Reader<'c, 'a> {
    at: &'c mut Cursor<'a>,
    read: Expression,
    /// Operators that wait for their right operand. None is an open bracket.
    waiting: Vec<(Option<Operation>, Span)>,
    brackets: usize,
    /// Whether a new line starts the next item.
    by_lines: bool,
    has_functions: bool,
}

pub(super) fn expression(at: &mut Cursor<'_>) -> Result<Expression, Error> {
    let mut reader = Reader::new(at, false);
    reader.side().map(|()| reader.read)
}

/// An expression that may have functions, and any exponents.
pub(super) fn with_functions(at: &mut Cursor<'_>) -> Result<Expression, Error> {
    let mut reader = Reader { has_functions: true, ..Reader::new(at, false) };
    reader.side().map(|()| reader.read)
}

/// An expression that ends with its line.
pub(super) fn line(at: &mut Cursor<'_>) -> Result<Expression, Error> {
    let mut reader = Reader::new(at, true);
    reader.side().map(|()| reader.read)
}

/// A polynomial, or an equation or inequation, which stands for the difference of its sides.
pub(super) fn item(at: &mut Cursor<'_>, by_lines: bool) -> Result<Expression, Error> {
    let mut reader = Reader::new(at, by_lines);
    reader.side()?;
    if let Some((sign @ ("=" | "!="), span)) = reader.sign() {
        reader.pass(span);
        reader.side()?;
        reader.read.operations.push((Operation::Subtract, span));
        reader.read.inequation = (sign == "!=").then_some(span);
    }
    Ok(reader.read)
}

impl<'c, 'a> Reader<'c, 'a> {
    fn new(at: &'c mut Cursor<'a>, by_lines: bool) -> Self {
        let read = Expression { span: at.token(0).map(|token| token.span).unwrap_or_default(), ..Default::default() };
        Self { at, read, waiting: Vec::new(), brackets: 0, by_lines, has_functions: false }
    }

    fn pass(&mut self, span: Span) {
        self.at.pass(span);
        self.read.span.end = span.end;
    }

    /// The built-in operator that comes next. Those that the user declared play no part in a polynomial.
    fn sign(&self) -> Option<(&'static str, Span)> {
        let token = self.at.token(0).filter(|token| token.kind == Kind::operator)?;
        let run = token.text(self.at.text);
        if run.len() == 1 {
            return Some((lexer::built_in_sign(run)?, token.span));
        }
        let ends = run.char_indices().take(2).map(|(start, sign)| start + sign.len_utf8());
        let known =
            |end| Some((lexer::built_in_sign(&run[..end])?, Span::new(token.span.start, token.span.start + end)));
        ends.filter_map(known).last()
    }

    fn side(&mut self) -> Result<(), Error> {
        self.operand()?;
        while let Some((operation, span)) = self.operator()? {
            // Powers group to the right.
            self.release(operation.binding() + u8::from(matches!(operation, Operation::Raise)));
            self.waiting.push((Some(operation), span));
            self.operand()?;
        }
        self.release(0);
        match self.waiting.last() {
            None => Ok(()),
            Some(_) if self.has_functions && self.at.kind(0) == Some(Kind::comma) => Err(self
                .at
                .expected("`)`")
                .with_hint("a function takes one argument; write `log(x)/log(2)` or `x^(1/5)`")),
            Some(&(_, span)) if matches!(self.at.kind(0), None | Some(Kind::close_brace | Kind::comma)) => {
                Err(Error::at(span, "this `(` is never closed").with_hint("add the missing `)`"))
            }
            Some(_) => Err(self.at.expected("`)`")),
        }
    }

    /// Applies the waiting operators that bind at least this tightly.
    fn release(&mut self, binding: u8) {
        while let Some((Some(operation), span)) =
            self.waiting.pop_if(|(top, _)| top.as_ref().is_some_and(|top| top.binding() >= binding))
        {
            self.read.operations.push((operation, span));
        }
    }

    fn operand(&mut self) -> Result<(), Error> {
        let wanted = if self.has_functions { "an expression" } else { "a polynomial" };
        loop {
            let token = self.at.token(0).ok_or_else(|| self.at.expected(wanted))?;
            let is_name = self.has_functions && token.kind == Kind::name;
            if let Some(function) = is_name.then(|| Function::named(token.text(self.at.text))).flatten() {
                self.waiting.push((Some(Operation::Call(function)), token.span));
                self.pass(token.span);
                if self.at.kind(0) != Some(Kind::open) {
                    return Err(self.at.expected("`(`").with_hint("an argument takes brackets, as in `sin(x)^2`"));
                }
                continue;
            }
            match (token.kind, self.sign()) {
                (Kind::open, _) => {
                    self.brackets += 1;
                    self.waiting.push((None, token.span));
                    self.pass(token.span);
                }
                (_, Some(("-", span))) => {
                    self.waiting.push((Some(Operation::Negate), span));
                    self.pass(span);
                }
                (_, Some(("+", span))) => self.pass(span),
                (Kind::number, _) | (_, Some((".", _))) => return self.number(token.span),
                (Kind::name, _) => {
                    let (name, names) = (lexer::plain_name(token.text(self.at.text)), &mut self.read.names);
                    let index = match names.get_index_of(&*name) {
                        Some(index) => index,
                        None => names.insert_full(name.into_owned(), token.span).0,
                    };
                    let is_called = self.at.text[token.span.end..].starts_with('(');
                    self.read.operations.push((Operation::Name(index, is_called), token.span));
                    self.pass(token.span);
                    return Ok(());
                }
                _ => return Err(self.at.expected(wanted)),
            }
        }
    }

    fn number(&mut self, first: Span) -> Result<(), Error> {
        let digits = |text: &'a str| &text[..text.bytes().take_while(u8::is_ascii_digit).count()];
        let text: &'a str = &self.at.text[first.start..];
        let whole = digits(text);
        let decimals = text[whole.len()..].strip_prefix('.').map(digits);
        let number = match decimals {
            Some("") if whole.is_empty() => return Err(self.at.expected("a polynomial")),
            Some(decimals) => Operation::Number([whole, decimals].concat().into(), decimals.len() as u32),
            None => Operation::Number(whole.into(), 0),
        };
        let length = whole.len() + decimals.map_or(0, |decimals| decimals.len() + 1);
        let span = Span::new(first.start, first.start + length);
        if let [b'e' | b'E', b'0'..=b'9', ..] = text.as_bytes()[length..] {
            return Err(Error::at(span, "this may be a power of ten, or a product with a variable")
                .with_hint("write `2*10^5` for the one, and `2*e5` for the other"));
        }
        self.read.operations.push((number, span));
        self.pass(span);
        Ok(())
    }

    /// Reads the powers and closing brackets after an operand, and then the operator, if the expression goes on.
    fn operator(&mut self) -> Result<Option<(Operation, Span)>, Error> {
        while let Some(token) = self.at.token(0) {
            let sign = self.sign();
            if self.by_lines && self.brackets == 0 && self.at.at_line_start() {
                return match sign {
                    None | Some(("-" | ".", _)) => Ok(None),
                    Some((_, span)) => Err(Error::at(span, "a new line starts a new polynomial")
                        .with_hint("to go on with the last one, put the operator at the end of its line")),
                };
            }
            let (operation, span) = match (token.kind, sign) {
                (Kind::close, _) if self.brackets > 0 => {
                    self.release(0);
                    self.waiting.pop();
                    self.brackets -= 1;
                    self.pass(token.span);
                    continue;
                }
                (_, Some(("^", span))) if self.has_functions && self.at.kind(1) != Some(Kind::open_brace) => {
                    (Operation::Raise, span)
                }
                (Kind::exponent, _) if self.has_functions => {
                    self.release(Operation::Raise.binding() + 1);
                    let (digits, is_negative) = lexer::exponent(token.text(self.at.text));
                    let (number, sign) =
                        (Operation::Number(digits.into(), 0), is_negative.then_some(Operation::Negate));
                    let operations = [number].into_iter().chain(sign).chain([Operation::Raise]);
                    self.read.operations.extend(operations.map(|operation| (operation, token.span)));
                    self.pass(token.span);
                    continue;
                }
                (Kind::exponent, _) | (_, Some(("^", _))) => {
                    self.power(sign.map_or(token.span, |sign| sign.1), sign.is_none())?;
                    continue;
                }
                (_, Some(("+", span))) => (Operation::Add, span),
                (_, Some(("-", span))) => (Operation::Subtract, span),
                (_, Some(("*", span))) => (Operation::Multiply, span),
                (_, Some(("/", span))) => (Operation::Divide, span),
                (Kind::name, _) if is_trailing(token.text(self.at.text)) && self.is_after_space(token.span) => break,
                (Kind::name | Kind::open, _) => return Ok(Some((Operation::Multiply, token.span))),
                (Kind::number, _) => {
                    let error = Error::at(token.span, "an operator is missing before this number");
                    return Err(error.with_hint("write `*` for a product, and `^` for a power"));
                }
                _ => break,
            };
            self.pass(span);
            return Ok(Some((operation, span)));
        }
        Ok(None)
    }

    fn is_after_space(&self, span: Span) -> bool {
        span.start > self.read.span.end || self.at.text[..span.start].ends_with(')')
    }

    fn power(&mut self, sign: Span, is_raised: bool) -> Result<(), Error> {
        self.release(Operation::Raise.binding() + 1);
        self.pass(sign);
        let refusal = |span| {
            Error::at(span, "an exponent in a polynomial is a whole number from 0")
                .with_hint("write it as one number, as in `x^3`")
        };
        let (digits, span) = if is_raised {
            let (digits, is_negative) = lexer::exponent(&self.at.text[sign.start..sign.end]);
            if is_negative { Err(refusal(sign)) } else { Ok((digits.into(), sign)) }?
        } else {
            let next = |at: &Cursor<'_>| refusal(at.token(0).map_or(sign, |token| token.span));
            let closers = [(Kind::open, Kind::close), (Kind::open_brace, Kind::close_brace)];
            let closer = closers.into_iter().find(|pair| self.at.take(pair.0).is_some());
            let span = self.at.take(Kind::number).ok_or_else(|| next(self.at))?;
            let last = closer.map_or(Some(span), |pair| self.at.take(pair.1)).ok_or_else(|| next(self.at))?;
            self.pass(last);
            (std::borrow::Cow::from(&self.at.text[span.start..span.end]), span)
        };
        if let Some(("^" | ".", span)) = self.sign() {
            return Err(refusal(span));
        }
        let exponent = digits.parse().map_err(|_| {
            Error::at(span, "this exponent is too large").with_hint(format!("the most is {}", u32::MAX))
        })?;
        self.read.operations.push((Operation::Power(exponent), span));
        Ok(())
    }
}

pub(super) fn is_trailing(word: &str) -> bool {
    TRAILING_WORDS.iter().any(|known| known.eq_ignore_ascii_case(word))
}
