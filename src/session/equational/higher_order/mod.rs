//! `unify` and `match` on higher-order terms.

mod print;
mod read;

use serde_json::{Map, Value};

use self::print::Printer;
pub(super) use self::read::is_higher_order;
use self::read::{Declared, Problem};
use super::solutions::{Substitution, commas, listed, report};
use crate::report::{Block, Outcome, Step, Text, code, count, quote, text};
use crate::rewriting::unify::Ending;
use crate::rewriting::unify::higher_order::{Event, Move, Pair, Solution, solve};
use crate::session::{Answer, Context};
use crate::syntax::Tree;

pub(super) fn unify(trees: &[Tree], is_matching: bool, limit: Option<usize>, context: &mut Context<'_>) -> Answer {
    let Context { theory, budget, trace, .. } = context;
    let problem = read::read(trees, is_matching, &theory.signature)?;
    let mut printer = Printer::new(&problem, &theory.signature);
    let declared = [("Variables", &problem.variables), ("Constants", &problem.constants)];
    let lines = declared.into_iter().filter_map(|(title, all)| {
        let list = commas(typed(all).map(|(name, its_type)| format!("{name} : {its_type}")))?;
        Some(Block::say(text![title, ": ", list]))
    });
    // The types come first: in the trace, or without one in the answer.
    let mut legend: Vec<Block> = lines.collect();
    trace.step(|| {
        Step::new("problem", legend.drain(..).chain([Block::row("", pairs(&problem.pairs, &mut printer), "")]))
    });
    let (mut folded, mut has_branched, mut failure) = (0_u64, false, Text::default());
    let (mut steps, mut branch) = (Vec::new(), Vec::new());
    let mut observe = |event: Event<'_>| {
        has_branched |= matches!(event, Event::Bound { why: Move::Imitate | Move::Project(_), .. });
        if !has_branched && let Some(reason) = obstacle(&event, &mut printer) {
            failure = reason;
        }
        if steps.len() == trace.room() {
            folded += 1;
            return;
        }
        if let Event::Bound { path, .. } = event {
            branch = path.to_vec();
        }
        steps.push((branch.clone(), step(&event, &mut printer)));
    };
    let types = (&problem.variables.types[..], &problem.constants.types[..]);
    let (solutions, ending) = solve(problem.pairs.clone(), types, limit, budget, &mut observe);
    // The search goes level by level, but a reader follows one branch to its end.
    steps.sort_by(|first, second| first.0.cmp(&second.0));
    steps.into_iter().for_each(|(_, step)| trace.step(|| step));
    if folded > 0 {
        trace.remark(|| Step::new("fold", [Block::row("", "...", count(folded, "more step"))]));
    }

    let (found, remaining): (Vec<Substitution>, Vec<Value>) =
        solutions.iter().map(|solution| substitution(solution, &mut printer)).unzip();
    let is_open = solutions.iter().any(|solution| !solution.pairs.is_empty());
    let noun = match (is_matching, is_open) {
        (true, _) => "match",
        (_, true) => "pre-unifier",
        _ => "unifier",
    };
    let mut outcome = if found.is_empty() && ending == Ending::Exhausted {
        let reason = if failure.0.is_empty() { "every imitation and projection fails".into() } else { failure };
        let none = Outcome::ok().say(text!["No ", noun, ": ", reason, "."]).with("unifiers", Vec::<Value>::new());
        none.show(misread_constant(&problem))
    } else {
        let is_unique = found.len() == 1 && !is_open;
        let exhausted = if is_unique { ", the most general one:" } else { ", and the set is complete:" };
        report(&found, noun, ending, exhausted, listed(trace))
    };
    if is_open {
        outcome = outcome
            .say("A flex-flex pair has variables at both heads. It always has solutions, so it is left as it is.");
    }
    let types: Map<String, Value> =
        declared.iter().flat_map(|(_, all)| typed(all)).map(|(name, its_type)| (name, its_type.into())).collect();
    let outcome = outcome.after(legend).with("flex_flex", remaining).with("types", types);
    Ok(outcome.with("complete", ending == Ending::Exhausted))
}

fn typed(declared: &Declared) -> impl Iterator<Item = (String, String)> {
    let printable = |name: &String| if name.contains(char::is_control) { quote(name) } else { name.clone() };
    declared.names.iter().map(printable).zip(declared.types.iter().map(ToString::to_string))
}

/// Textbooks write function variables as `F` and `G`, which are constants here.
fn misread_constant(problem: &Problem) -> Option<Block> {
    let is_capital = |name: &&String| name.len() == 1 && ("A".."U").contains(&name.as_str());
    let name = problem.constants.names.iter().find(is_capital)?;
    Some(Block::say(text![
        format!("Note: {name} is a constant. "),
        code(format!("vars {name}")),
        " makes it a variable."
    ]))
}

/// The solution as text, and its remaining pairs for JSON.
fn substitution(solution: &Solution, printer: &mut Printer<'_>) -> (Substitution, Value) {
    printer.restart();
    let values = solution.values.iter().map(|(variable, value)| (printer.variable(*variable), printer.term(value)));
    let values = values.collect();
    let remaining: Vec<_> = solution.pairs.iter().map(|pair| printer.pair(pair)).collect();
    let listed = remaining.iter().map(ToString::to_string).collect();
    (Substitution { values, proviso: commas(remaining).map(|pairs| text!["flex-flex: ", pairs]) }, listed)
}

fn pairs(pairs: &[Pair], printer: &mut Printer<'_>) -> Text {
    commas(pairs.iter().map(|pair| printer.pair(pair))).unwrap_or_else(|| "nothing is left".into())
}

/// Why a branch fails, if the event says that it does.
fn obstacle(event: &Event<'_>, printer: &mut Printer<'_>) -> Option<Text> {
    Some(match *event {
        Event::Clash([left, right]) => text![printer.term(left), " and ", printer.term(right), " have different heads"],
        Event::Cycle(variable) => text![printer.variable(variable), " would have to contain itself (the occurs check)"],
        Event::Escape(variable) => {
            text![printer.variable(variable), " would have to use a bound variable that is not among its arguments"]
        }
        _ => return None,
    })
}

fn step(event: &Event<'_>, printer: &mut Printer<'_>) -> Step {
    match *event {
        Event::Bound { path, why, variable, value, pairs: left } => {
            let branch = path.iter().map(usize::to_string).collect::<Vec<_>>().join(".");
            let (kind, branch, note) = match why {
                Move::Imitate => ("imitate", Some(branch), "imitate the rigid head".to_owned()),
                Move::Project(place) => ("project", Some(branch), format!("project on argument {}", place + 1)),
                Move::Solve => ("bind", None, "a pattern: no other choice".to_owned()),
                Move::Prune => ("prune", None, "prune arguments it cannot use".to_owned()),
            };
            let binding = Block::row("", text![printer.variable(variable), " := ", printer.term(value)], note);
            let heading = branch.map(|branch| Block::indented(2, format!("Branch {branch}")));
            Step::new(kind, heading.into_iter().chain([binding, Block::row("", pairs(left, printer), "")]))
        }
        Event::Simplified(left) => Step::new("simplify", [Block::row("", pairs(left, printer), "simplify")]),
        Event::Solved(number) => Step::new("solution", [Block::row("", format!("solved: answer {number}"), "")]),
        _ => Step::new("fail", obstacle(event, printer).map(|reason| Block::row("", text!["fails: ", reason], ""))),
    }
}
