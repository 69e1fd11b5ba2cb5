//! `simplify`, and the goals of `prove` that are identities between its expressions.

use super::expression::with_functions;
use super::{Expression, Operation, PolynomialCommand, Read, System, system_or_latest};
use crate::report::{Error, Span};
use crate::syntax::cursor::Cursor;
use crate::syntax::{Command, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Sqrt,
    Cbrt,
    Abs,
    Sign,
    Exp,
    Log,
    Sin,
    Cos,
    Tan,
    Cot,
    Sec,
    Csc,
    Sinh,
    Cosh,
    Tanh,
}

impl Function {
    #[rustfmt::skip]
    pub const NAMES: [(&str, Self); 16] = [
        ("sqrt", Self::Sqrt), ("cbrt", Self::Cbrt), ("abs", Self::Abs), ("sign", Self::Sign), ("exp", Self::Exp),
        ("log", Self::Log), ("ln", Self::Log), ("sin", Self::Sin), ("cos", Self::Cos), ("tan", Self::Tan),
        ("cot", Self::Cot), ("sec", Self::Sec), ("csc", Self::Csc), ("sinh", Self::Sinh), ("cosh", Self::Cosh),
        ("tanh", Self::Tanh),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|own| own.0.eq_ignore_ascii_case(name)).map(|own| own.1)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Simplify {
    /// One expression, or the two sides of an identity.
    pub sides: Vec<Expression>,
    pub modulus: Option<System>,
    pub name: Option<Word>,
    /// The text that the spans are in.
    pub source: String,
    /// What `prove` means if its symbols are the user's own.
    pub otherwise: Option<Result<Box<Command>, Error>>,
}

fn command(job: Simplify) -> Command {
    Command::Polynomial(PolynomialCommand::Simplify(job))
}

fn modulus(at: &mut Cursor<'_>) -> Result<Option<System>, Error> {
    at.eat("modulo").then(|| system_or_latest(at)).transpose()
}

impl Simplify {
    /// An expression on its own, such as one that `expect` is given.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let lexicon = Default::default();
        let at = &mut Cursor::new(text, Span::new(0, text.len()), &lexicon);
        let job = Self::of(vec![with_functions(at)?], at)?;
        at.finish().map(|()| job)
    }

    fn of(sides: Vec<Expression>, at: &mut Cursor<'_>) -> Result<Self, Error> {
        Ok(Self { sides, modulus: modulus(at)?, name: None, source: at.text.to_owned(), otherwise: None })
    }

    fn operations(&self) -> impl Iterator<Item = &Operation> {
        self.sides.iter().flat_map(|side| &side.operations).map(|own| &own.0)
    }

    /// The first name that is only ever used as a function, though it is none that is known.
    pub fn unknown_function(&self) -> Option<(&str, Span)> {
        let uses = self.sides.iter().flat_map(|side| {
            side.operations.iter().filter_map(|(operation, span)| match operation {
                Operation::Name(index, is_called) => {
                    Some((side.names.get_index(*index)?.0.as_str(), *is_called, *span))
                }
                _ => None,
            })
        });
        let plain: rustc_hash::FxHashSet<&str> = uses.clone().filter(|own| !own.1).map(|own| own.0).collect();
        uses.into_iter().find(|own| !plain.contains(own.0)).map(|own| (own.0, own.2))
    }

    /// Whether it is plainly about numbers. `x * y = y * x` and `x + 0 = x` are not: they are laws that may fail.
    pub fn is_arithmetic(&self) -> bool {
        let has = |test: fn(&Operation) -> bool| self.operations().any(test);
        let has_number = has(|own| matches!(own, Operation::Number(digits, _) if !matches!(&**digits, "0" | "1")));
        let has_sum = has(|own| matches!(own, Operation::Add | Operation::Subtract));
        let is_plain = has_number
            || self.modulus.is_some()
            || has(|own| matches!(own, Operation::Call(_)))
            || has_sum && has(|own| matches!(own, Operation::Divide | Operation::Raise))
            || self.sides.iter().any(|side| ["I", "pi", "π"].iter().any(|name| side.names.contains_key(*name)));
        is_plain && self.unknown_function().is_none()
    }
}

pub(in crate::syntax) fn simplify(at: &mut Cursor<'_>) -> Read {
    let sides = vec![with_functions(at)?];
    if let Some(sign) = at.peek().filter(|next| next.is("=")) {
        return Err(Error::at(sign.span, "`simplify` takes an expression, and this is an equation")
            .with_hint("to decide it, write `prove LEFT = RIGHT by simplify`"));
    }
    Simplify::of(sides, at).map(command)
}

fn identity(at: &mut Cursor<'_>) -> Result<Simplify, Error> {
    let (name, left) = (at.label(), with_functions(at)?);
    at.choice(&[("=", ())])?;
    Ok(Simplify { name, ..Simplify::of(vec![left, with_functions(at)?], at)? })
}

/// The arguments of `prove`, which `ordinary` reads unless they may be an identity.
pub(in crate::syntax) fn prove(at: &mut Cursor<'_>, ordinary: fn(&mut Cursor<'_>) -> Read) -> Read {
    let rest = at.rest().map(|rest| rest.text.to_lowercase()).unwrap_or_default();
    if rest.split_whitespace().rev().take(2).eq(["simplify", "by"]) {
        let job = identity(at)?;
        at.choice(&[("by", ())])?;
        return at.choice(&[("simplify", ())]).map(|()| command(job));
    }
    let mut own = at.clone();
    match identity(&mut own) {
        Ok(job) if own.at_end() && job.is_arithmetic() => {
            let otherwise = ordinary(at).and_then(|command| at.finish().map(|()| Box::new(command)));
            *at = own;
            Ok(command(Simplify { otherwise: Some(otherwise), ..job }))
        }
        // Only the session knows whether its names are those of polynomials.
        Ok(job) if own.at_end() && job.unknown_function().is_none() => {
            let read = ordinary(at)?;
            Ok(if at.at_end() { command(Simplify { otherwise: Some(Ok(Box::new(read))), ..job }) } else { read })
        }
        _ => ordinary(at),
    }
}
