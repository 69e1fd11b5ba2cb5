//! The commands that eliminate variables by resultants, or as Sasaki does.

use super::expression::expression;
use super::{Expression, Read, System, Verb, ask, braced_with, new_name, ring, system, system_or_latest};
use crate::report::{Error, Span};
use crate::syntax::Word;
use crate::syntax::cursor::Cursor;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ResultantMethod {
    Sylvester,
    Bezout,
    Subresultant,
    Modular,
    Dixon,
    Macaulay,
    Gcp,
    Sparse,
}

/// Sasaki's two devices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Devices {
    /// Stop at the first eliminant.
    pub early: bool,
    /// Remove monomial factors as they appear.
    pub strip: bool,
}

/// Where there are names, the last operands of the query are what they stand for.
#[derive(Clone, Debug)]
pub(crate) enum Elimination {
    Resultant { variables: Vec<Word>, method: Option<ResultantMethod> },
    UResultant { by_sasaki: bool, devices: Devices },
    MixedVolume { variables: Vec<Word> },
    Implicitize { names: Vec<Word>, parameters: Vec<Word> },
    Relations { names: Vec<Word>, devices: Devices },
    Express { names: Vec<Word> },
    Eliminate { variables: Vec<Word>, devices: Devices },
}

const RESULTANT_METHODS: [(&str, ResultantMethod); 10] = [
    ("sylvester", ResultantMethod::Sylvester),
    ("bezout", ResultantMethod::Bezout),
    ("subresultant", ResultantMethod::Subresultant),
    ("modular", ResultantMethod::Modular),
    ("dixon", ResultantMethod::Dixon),
    ("macaulay", ResultantMethod::Macaulay),
    ("gcp", ResultantMethod::Gcp),
    ("sparse", ResultantMethod::Sparse),
    ("bézout", ResultantMethod::Bezout),
    ("cayley", ResultantMethod::Bezout),
];

fn eliminating(job: Elimination, operands: Vec<Expression>, systems: Vec<System>) -> Read {
    ask(Verb::Elimination(job), operands, systems)
}

/// The variables after `word`, or none if that does not follow.
pub(super) fn variables_after(at: &mut Cursor<'_>, word: &str) -> Result<Vec<Word>, Error> {
    if at.eat(word) { distinct(at.list(ring::variable)?) } else { Ok(Vec::new()) }
}

fn distinct(words: Vec<Word>) -> Result<Vec<Word>, Error> {
    let mut seen = rustc_hash::FxHashSet::default();
    match words.iter().find(|word| !seen.insert(&word.text)) {
        Some(twice) => Err(Error::at(twice.span, format!("`{}` is listed twice", twice.text))),
        None => Ok(words),
    }
}

impl Devices {
    /// Takes those that come next.
    pub(super) fn read(&mut self, at: &mut Cursor<'_>) {
        while let Some(word) = at.take_if(|next| next.is("early") || next.is("strip")) {
            *(if word.is("early") { &mut self.early } else { &mut self.strip }) = true;
        }
    }

    pub fn any(self) -> bool {
        self.early || self.strip
    }
}

pub(in crate::syntax) fn resultant(at: &mut Cursor<'_>) -> Read {
    let system = system_or_latest(at)?;
    let variables = variables_after(at, "in")?;
    let method = if at.eat("by") { Some(at.choice(&RESULTANT_METHODS)?) } else { None };
    eliminating(Elimination::Resultant { variables, method }, Vec::new(), vec![system])
}

pub(in crate::syntax) fn u_resultant(at: &mut Cursor<'_>) -> Read {
    let (system, mut devices) = (system_or_latest(at)?, Devices::default());
    devices.read(at);
    let place: Span = at.peek().map(|next| next.span).unwrap_or_default();
    let method = if at.eat("by") { Some(at.choice(&[("macaulay", false), ("sasaki", true)])?) } else { None };
    devices.read(at);
    if method == Some(false) && devices.any() {
        return Err(Error::at(place, "`early` and `strip` belong to Sasaki's method").with_hint("write `by sasaki`"));
    }
    let by_sasaki = method.unwrap_or(devices.any());
    eliminating(Elimination::UResultant { by_sasaki, devices }, Vec::new(), vec![system])
}

pub(in crate::syntax) fn mixed_volume(at: &mut Cursor<'_>) -> Read {
    let system = system_or_latest(at)?;
    eliminating(Elimination::MixedVolume { variables: variables_after(at, "in")? }, Vec::new(), vec![system])
}

/// `{ P1 = ..., P2 = ... }`.
fn definitions(at: &mut Cursor<'_>) -> Result<(Vec<Word>, Vec<Expression>), Error> {
    let place = at.peek().map(|next| next.span).unwrap_or_default();
    let definition = |at: &mut Cursor<'_>| {
        let hint = "each item gives a name to an expression, as in `{ x = t^2, y = t^3 }`";
        Ok((new_name(at).map_err(|error| error.with_hint(hint))?, super::expression::line(at)?))
    };
    let (names, operands): (Vec<Word>, Vec<Expression>) = braced_with(at, definition)?.into_iter().unzip();
    if names.is_empty() {
        return Err(Error::at(place, "there is nothing in these braces").with_hint("write `{ x = t^2, y = t^3 }`"));
    }
    let uses = |name: &Word| operands.iter().find_map(|operand| operand.names.get(&name.text));
    match names.iter().find_map(|name| Some((name, *uses(name)?))) {
        Some((name, span)) => Err(Error::at(span, format!("`{}` stands both left and right of `=`", name.text))
            .with_hint("give the left sides new names")),
        None => Ok((distinct(names)?, operands)),
    }
}

pub(in crate::syntax) fn implicitize(at: &mut Cursor<'_>) -> Read {
    let (names, operands) = definitions(at)?;
    eliminating(Elimination::Implicitize { names, parameters: variables_after(at, "in")? }, operands, Vec::new())
}

pub(in crate::syntax) fn relations(at: &mut Cursor<'_>) -> Read {
    let ((names, operands), mut devices) = (definitions(at)?, Devices::default());
    devices.read(at);
    eliminating(Elimination::Relations { names, devices }, operands, Vec::new())
}

pub(in crate::syntax) fn express(at: &mut Cursor<'_>) -> Read {
    let mut operands = vec![expression(at)?];
    at.choice(&[("in", ())])?;
    let (names, definitions) = definitions(at)?;
    operands.extend(definitions);
    eliminating(Elimination::Express { names }, operands, Vec::new())
}

pub(in crate::syntax) fn eliminate(at: &mut Cursor<'_>) -> Read {
    let (variables, mut devices) = (at.list(ring::variable)?, Devices::default());
    let system = if at.eat("from") { system(at)? } else { System::Latest };
    devices.read(at);
    match devices.any() {
        true => eliminating(Elimination::Eliminate { variables, devices }, Vec::new(), vec![system]),
        false => ask(Verb::Eliminate(variables), Vec::new(), vec![system]),
    }
}
