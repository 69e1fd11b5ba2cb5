//! The general terms that annotate a formula. They are checked, and not kept.

use super::{Rule, Tokens};
use crate::report::Error;

pub(super) fn skip(stream: &mut Tokens<'_>) -> Result<(), Error> {
    let mut closers = Vec::new();
    loop {
        if let Some(closer) = start(stream)? {
            closers.push(closer);
            continue;
        }
        while stream.eat(":").is_none() {
            let Some(&closer) = closers.last() else { return Ok(()) };
            if stream.eat(",").is_some() {
                break;
            }
            stream.expect(closer)?;
            closers.pop();
        }
    }
}

/// Passes a term without parts, or else the opening of one with parts, and then gives its closing bracket.
fn start(stream: &mut Tokens<'_>) -> Result<Option<&'static str>, Error> {
    if stream.eat("[").is_some() {
        return Ok(stream.eat("]").is_none().then_some("]"));
    }
    if stream.take(&[Rule::lower, Rule::quoted]).is_some() {
        return Ok(stream.eat("(").map(|_| ")"));
    }
    if stream.take(&[Rule::defined]).is_none() {
        stream.word(&[Rule::upper, Rule::number, Rule::distinct], "an annotation")?;
    } else if stream.eat("(").is_some() {
        // `$fof(...)` and its like may hold a formula of any dialect.
        stream.skip_list();
    }
    Ok(None)
}
