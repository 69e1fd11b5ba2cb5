//! `check`: termination, confluence and sufficient completeness.

mod confluence;
mod measures;
mod proof;
mod provisos;
mod subject;
mod termination;

pub(super) use provisos::{Provisos, lists};
pub(super) use termination::terminates;

use super::datatypes;
use crate::report::{Block, Error, Outcome, code, count, text};
use crate::run::TraceLevel;
use crate::session::{Answer, Context};
use crate::syntax::Word;

const PROPERTIES: [&str; 3] = ["termination", "confluence", "completeness"];
/// A longer argument is cut short, unless the trace is at its fullest.
const BLOCKS_SHOWN: usize = 250;

pub(super) fn check(what: &Word, context: &mut Context<'_>) -> Answer {
    let (mut argument, verdict) = match what.text.as_str() {
        "completeness" => return datatypes::completeness(&context.theory, context.budget),
        "termination" => termination::check(&context.theory, context.budget)?,
        "confluence" => confluence::check(&context.theory, context.budget)?,
        other => {
            let error = Error::at(what.span, format!("`{other}` cannot be checked"));
            let hint = "there are `check termination`, `check confluence` and `check completeness`";
            return Err(error.suggesting(other, PROPERTIES, hint).into());
        }
    };
    argument.extend((!argument.is_empty()).then_some(Block::Blank));
    (context.theory.certificate, context.theory.polynomials.proof) = (None, None);
    context.theory.account_for(&verdict.clone().after(argument.iter().cloned()));
    if argument.len() > BLOCKS_SHOWN && context.trace.level() != TraceLevel::All {
        let more = count(argument.split_off(BLOCKS_SHOWN / 2).len(), "more line");
        argument.extend([Block::indented(2, text!["... ", more, "; ", code("explain"), " shows all."]), Block::Blank]);
    }
    Ok(verdict.after(argument))
}

/// The argument for a verdict, and the verdict.
type Argued = (Vec<Block>, Outcome);
