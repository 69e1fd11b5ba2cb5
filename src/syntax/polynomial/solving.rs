//! The commands that solve systems, or take them apart into triangular sets.

use super::elimination::{Devices, variables_after};
use super::expression::item;
use super::{Read, Verb, ask, system, system_or_latest};
use crate::report::Error;
use crate::syntax::Word;
use crate::syntax::cursor::Cursor;

/// More digits than this would not fit in memory for long.
const MOST_DIGITS: usize = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SolveMethod {
    Groebner,
    Sasaki,
    UResultant,
    Triangular,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Decomposition {
    Wu,
    Irreducible,
    Lazard,
    Chains,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Solve {
    /// If there are none, all the variables are meant.
    pub unknowns: Vec<Word>,
    pub is_real: bool,
    pub digits: Option<usize>,
    pub method: Option<SolveMethod>,
    pub devices: Devices,
}

/// Each takes one system, which may have inequations.
#[derive(Clone, Debug)]
pub(crate) enum Solving {
    Solve(Solve),
    Charset {
        is_depth_first: bool,
    },
    Decompose(Option<Decomposition>),
    /// A regular chain, by whether the operand vanishes.
    Split,
    /// Of the operands, modulo a regular chain.
    Gcd,
    Dimension,
    RadicalMember,
}

pub(in crate::syntax) fn solve(at: &mut Cursor<'_>) -> Read {
    const METHODS: [(&str, SolveMethod); 4] = [
        ("groebner", SolveMethod::Groebner),
        ("sasaki", SolveMethod::Sasaki),
        ("u-resultant", SolveMethod::UResultant),
        ("triangular", SolveMethod::Triangular),
    ];
    let (system, mut wish) = (system_or_latest(at)?, Solve::default());
    while let Some(next) = at.peek() {
        if next.is("for") {
            wish.unknowns = variables_after(at, "for")?;
        } else if at.eat("real") {
            wish.is_real = true;
        } else if at.eat("digits") {
            let digits = at.number()?;
            if !(1..=MOST_DIGITS).contains(&digits.value) {
                return Err(Error::at(digits.span, format!("the number of digits is from 1 to {MOST_DIGITS}")));
            }
            wish.digits = Some(digits.value);
        } else if at.eat("by") {
            wish.method = Some(at.choice(&METHODS)?);
        } else if next.is("early") || next.is("strip") {
            wish.devices.read(at);
        } else {
            return Err(at.expected("`for`, `real`, `digits` or `by`"));
        }
    }
    if wish.devices.any() && *wish.method.get_or_insert(SolveMethod::Sasaki) != SolveMethod::Sasaki {
        return Err(Error::new("`early` and `strip` belong to Sasaki's method").with_hint("write `by sasaki`"));
    }
    ask(Verb::Solving(Solving::Solve(wish)), Vec::new(), vec![system])
}

pub(in crate::syntax) fn charset(at: &mut Cursor<'_>) -> Read {
    let system = system_or_latest(at)?;
    let is_depth_first = at.eat("by") && at.choice(&[("breadth-first", false), ("depth-first", true)])?;
    ask(Verb::Solving(Solving::Charset { is_depth_first }), Vec::new(), vec![system])
}

pub(in crate::syntax) fn decompose(at: &mut Cursor<'_>) -> Read {
    const METHODS: [(&str, Decomposition); 4] = [
        ("wu", Decomposition::Wu),
        ("irreducible", Decomposition::Irreducible),
        ("lazard", Decomposition::Lazard),
        ("chains", Decomposition::Chains),
    ];
    let system = system_or_latest(at)?;
    let method = if at.eat("by") { Some(at.choice(&METHODS)?) } else { None };
    ask(Verb::Solving(Solving::Decompose(method)), Vec::new(), vec![system])
}

/// `T by f`.
pub(in crate::syntax) fn split(at: &mut Cursor<'_>) -> Read {
    let chain = system_or_latest(at)?;
    at.choice(&[("by", ())])?;
    ask(Verb::Solving(Solving::Split), vec![item(at, false)?], vec![chain])
}

/// Whether `by chains` follows.
pub(super) fn by_chains(at: &mut Cursor<'_>) -> Result<bool, Error> {
    Ok(at.eat("by") && at.choice(&[("groebner", false), ("chains", true)])?)
}

/// The chain after `modulo`, if that follows.
pub(super) fn modulus(at: &mut Cursor<'_>) -> Result<Option<super::System>, Error> {
    at.eat("modulo").then(|| system(at)).transpose()
}
