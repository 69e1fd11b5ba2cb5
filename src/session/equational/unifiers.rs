//! `unify` and `match` where a symbol is commutative or AC, so that the answer is a set.

use std::sync::Arc;

use serde_json::{Map, Value};

use super::solutions::{commas, shown_of};
use super::unifier_trace::Teacher;
use crate::report::{Block, Expr, Notation, Outcome, Text, code, count, text};
use crate::rewriting::term::{Cell, Equation, Scope, Signature, Term, TermBuf, TermExt, Terms, Var, canonical};
use crate::rewriting::unify::{Solutions, all_matches, minimal_unifiers};
use crate::run::{Stop, TraceLevel};
use crate::session::Context;

/// How many solutions the text shows, as a rule and with `set trace all`.
const SHOWN: [usize; 2] = [5, 1000];
/// How many cells of an unfinished set are written out, so that the answer comes at once.
const UNFINISHED_CELLS: usize = 20_000;
/// The trace has names like `z1` for this many fresh variables, and any free name for the others.
const TRACED_NAMES: usize = 300;

fn sides(equations: &[Equation]) -> Vec<(&Term, &Term)> {
    equations.iter().map(|equation| (&equation.left[..], &equation.right[..])).collect()
}

/// Shows the problem's variables by their `names`, and the next `fresh` as `z1`, `z2`...
fn scope<'a>(names: &[Arc<str>], fresh: usize, signature: &'a Signature) -> Scope<'a> {
    let taken: rustc_hash::FxHashSet<&str> = names.iter().map(|name| &**name).collect();
    let is_free = |name: &String| {
        !taken.contains(name.as_str()) && signature.named(name).is_empty() && signature.lexicon.is_variable(name)
    };
    let more = (1..).map(|number| format!("z{number}")).filter(is_free).take(fresh).map(Arc::from);
    signature.scope(&names.iter().cloned().chain(more).collect::<Vec<_>>())
}

pub(super) fn unify(
    equations: &[Equation],
    names: &[Arc<str>],
    signature: &Signature,
    context: &mut Context<'_>,
) -> Outcome {
    let (variables, level) = (names.len() as Var, context.trace.level());
    let mut teacher = Teacher::new(scope(names, TRACED_NAMES, signature), &mut context.trace);
    let found =
        minimal_unifiers(&sides(equations), variables, signature, context.budget, &mut |event| teacher.show(event));
    teacher.finish(found.redundant);
    let fresh = found.kept.iter().map(|values| values.var_limit()).max().unwrap_or(0);
    let heading = match found.count() {
        0 => "No unifier, whichever way the laws are used.".to_owned(),
        1 => "The most general unifier:".to_owned(),
        many => format!("{many} unifiers. Every other is an instance of one of these, and none is redundant:"),
    };
    let mut scope = scope(names, fresh as usize, signature);
    answer(&found, "unifier", heading, level, |values| assignments(&named(values, variables), &mut scope))
}

pub(super) fn match_patterns(
    equations: &[Equation],
    names: &[Arc<str>],
    signature: &Signature,
    context: &Context<'_>,
) -> Outcome {
    let found = all_matches(&sides(equations), names.len() as Var, signature, context.budget);
    let heading = match found.count() {
        0 => "No match, whichever way the laws are used. Only the pattern's variables take values.".to_owned(),
        1 => "The pattern matches, with:".to_owned(),
        many => format!("The pattern matches in {many} ways:"),
    };
    let mut scope = signature.scope(names);
    answer(&found, "match", heading, context.trace.level(), |values| {
        assignments(&Terms(values).collect::<Vec<_>>(), &mut scope)
    })
}

/// A variable that is the whole value of one of the problem's `variables` becomes that one. Others come after them.
fn named(values: &[Cell], variables: Var) -> Vec<TermBuf> {
    let mut numbers = vec![None; values.var_limit() as usize];
    for (variable, value) in (0..).zip(Terms(values)) {
        value.as_var().map(|own| numbers[own as usize].get_or_insert(variable));
    }
    let mut fresh = variables..;
    let numbers: Vec<Var> = numbers.into_iter().filter_map(|number| number.or_else(|| fresh.next())).collect();
    let renamed = |&cell: &Cell| cell.as_var().map_or(cell, |old| Cell::var(numbers[old as usize]));
    Terms(values).map(|value| canonical(&value.iter().map(renamed).collect::<TermBuf>())).collect()
}

type Assignments = Vec<(Arc<str>, Expr)>;

/// The variables that do not keep themselves as their value.
pub(super) fn assignments(values: &[impl AsRef<Term>], scope: &mut Scope<'_>) -> Assignments {
    let values = (0..).zip(values.iter().map(AsRef::as_ref));
    let moved = values.filter(|(variable, value)| value.as_var() != Some(*variable));
    moved.map(|(variable, value)| (scope.variable(variable), scope.term(value))).collect()
}

pub(super) fn in_words(assignments: Assignments) -> Text {
    let parts = assignments
        .into_iter()
        .map(|(name, value)| Expr::connect(":=", [Expr::apply(&name, Notation::Variable, []), value]));
    commas(parts).unwrap_or_else(|| "no variable needs a value".into())
}

fn answer(
    found: &Solutions,
    noun: &str,
    heading: String,
    level: TraceLevel,
    mut write: impl FnMut(&[Cell]) -> Assignments,
) -> Outcome {
    let (so_far, is_whole) = (count(found.count(), noun), found.stop.is_none() && found.dropped == 0);
    let mut outcome = match found.stop {
        _ if is_whole => Outcome::ok().say(heading),
        None => Outcome::unknown(format!("there are {so_far}, which is too many to list")),
        Some(Stop::Size) => Outcome::unknown(format!("the answer grew too large to keep after {so_far}")),
        Some(stop) => Outcome::unknown(format!("{stop} after {so_far}")),
    };
    let (mut objects, mut shown, mut cells) = (Vec::new(), 0, 0);
    let listed = shown_of(found.kept.len(), SHOWN[usize::from(level == TraceLevel::All)]);
    for values in &found.kept {
        cells += values.len();
        if !is_whole && cells > UNFINISHED_CELLS {
            break;
        }
        let assignments = write(values);
        let entries = assignments.iter().map(|(name, value)| (name.to_string(), value.to_string().into()));
        objects.push(Value::Object(entries.collect::<Map<_, _>>()));
        if shown < listed {
            shown += 1;
            let number = if found.count() > 1 { shown.to_string() } else { String::new() };
            outcome = outcome.show([Block::row(number, in_words(assignments), "")]);
        }
    }
    let hidden = found.count() - shown as u64;
    if hidden > 0 && is_whole {
        let more = if level == TraceLevel::All { text![] } else { text![code("set trace all"), " shows more, and "] };
        outcome = outcome.say(text![format!("... and {hidden} more: "), more, code("--json"), " gives them all."]);
    }
    if let Some(remedy) = found.stop.and_then(Stop::remedy) {
        outcome = outcome.say(text![code(remedy), " gives it more."]);
    }
    outcome.with("unifiers", objects).with("found", found.count())
}
