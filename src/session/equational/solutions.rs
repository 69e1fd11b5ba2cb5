//! The answer to a search for solutions that may be cut off.

use serde_json::{Map, Value};

use crate::report::{Block, Expr, Outcome, Text, code, count, text};
use crate::rewriting::unify::Ending;
use crate::run::{Stop, Trace, TraceLevel};

pub(super) struct Substitution {
    pub values: Vec<(String, Expr)>,
    /// What else is to be said of it, on a line below.
    pub proviso: Option<Text>,
}

/// How many solutions the text shows.
pub(super) fn listed(trace: &Trace<'_>) -> usize {
    if trace.level() == TraceLevel::All { 1000 } else { 10 }
}

/// How many of `found` are shown if there is room for `usual`. To say what was left out takes lines too.
pub(super) fn shown_of(found: usize, usual: usize) -> usize {
    if found <= usual + 2 { found } else { usual }
}

/// Joins formulas or bindings by commas.
pub(super) fn commas<T: Into<Text>>(items: impl IntoIterator<Item = T>) -> Option<Text> {
    items.into_iter().map(Into::into).reduce(|joined: Text, item| joined.and(", ").and(item))
}

pub(super) fn bindings(values: &[(String, Expr)]) -> Option<Text> {
    commas(values.iter().map(|(name, value)| text![name.as_str(), " := ", value.clone()]))
}

/// The outcome of a search that found solutions, or did not reach its end. `exhausted` goes after the count if it did.
pub(super) fn report(found: &[Substitution], noun: &str, ending: Ending, exhausted: &str, listed: usize) -> Outcome {
    let so_far = if found.is_empty() { format!("no {noun}") } else { count(found.len(), noun) };
    let (heading, advice) = match ending {
        Ending::Exhausted => (Outcome::ok().say(text![so_far, exhausted]), None),
        Ending::CutOff(steps) => {
            let cut = format!("the search was cut off after {}", count(steps, "step"));
            let heading = match found {
                [] => Outcome::unknown(format!("{cut}, with {so_far} found")),
                _ => Outcome::ok().say(format!("{so_far} so far; {cut}, so there may be more:")),
            };
            let further = code(format!("limit {}", steps + steps.div_ceil(2).max(1)));
            (heading, Some(text![further, " at the end of the command searches further."]))
        }
        Ending::Stopped(Stop::Size) if !found.is_empty() => {
            (Outcome::ok().say(format!("{so_far} so far; then {}, so there may be more:", Stop::Size)), None)
        }
        Ending::Stopped(stop) => {
            let remedy = stop.remedy().map(|remedy| text![code(remedy), " gives it more."]);
            (Outcome::unknown(format!("{stop}, with {so_far} found")), remedy)
        }
    };
    let (mut blocks, listed) = (Vec::new(), shown_of(found.len(), listed));
    for (number, Substitution { values, proviso }) in (1_usize..).zip(found.iter().take(listed)) {
        let values = bindings(values).unwrap_or_else(|| "no variable needs a value".into());
        blocks.push(Block::row(number.to_string(), values, ""));
        blocks.extend(proviso.clone().map(|proviso| Block::row("", proviso, "")));
    }
    if found.len() > listed {
        let more = format!("... and {} more: ", found.len() - listed);
        blocks.push(Block::say(text![more, code("--json"), " gives them all."]));
    }
    let object = |found: &Substitution| -> Map<String, Value> {
        found.values.iter().map(|(name, value)| (name.clone(), value.to_string().into())).collect()
    };
    heading.show(blocks).show(advice.map(Block::say)).with("unifiers", found.iter().map(object).collect::<Value>())
}
