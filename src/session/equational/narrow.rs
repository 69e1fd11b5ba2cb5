//! `narrow`.

use serde_json::Value;

use super::solutions::{Substitution, bindings, commas, listed, report};
use crate::report::{Block, Expr, Outcome, Step, Text, code, text};
use crate::rewriting::derivation::FactRef;
use crate::rewriting::term::{Cell, Equation, Renumbering, Scope, TermBuf, TermExt, Var};
use crate::rewriting::unify::Ending;
use crate::rewriting::unify::narrow::{self, Inference, Place};
use crate::session::terms::Reader;
use crate::session::{Answer, Context};
use crate::syntax::Tree;

/// Larger goals are left out of the trace.
const LARGEST_TRACED: usize = 400;

pub(super) fn narrow(trees: &[Tree], limit: Option<usize>, context: &mut Context<'_>) -> Answer {
    let Context { theory, budget, trace, .. } = context;
    let mut signature = theory.signature.clone();
    let mut reader = Reader::new(&mut signature);
    let equations: Vec<Equation> =
        trees.iter().map(|tree| reader.equation(tree, tree.root())).collect::<Result<_, _>>()?;
    let names = reader.variable_names();
    let rules: Vec<&FactRef> = theory.plain_rules().collect();
    let is_complete = theory.is_complete() || theory.current().is_empty() && !theory.has_set_aside();
    let (answers, ending) = narrow::narrow(&equations, &rules, is_complete, limit, budget);

    let mut scope = signature.scope(&names);
    for (number, answer) in (1..).zip(answers.iter().take(listed(trace))) {
        if answer.derivation.len() > trace.room() {
            let folded = format!("The derivations from solution {number} on are left out.");
            trace.note("fold", folded);
            break;
        }
        trace.remark(|| Step::new("solution", [Block::say(format!("Solution {number}"))]));
        for (index, inference) in answer.derivation.iter().enumerate() {
            let kind = if index == 0 { "goal" } else { inference.place.as_ref().map_or("unify", |_| "narrow") };
            trace.step(|| Step::new(kind, rows(inference, index == 0, &mut scope)));
        }
    }

    let found: Vec<Substitution> = answers.iter().map(|answer| substitution(&answer.values, &mut scope)).collect();
    let outcome = match (ending, found.is_empty(), is_complete) {
        (Ending::Exhausted, true, true) => {
            Outcome::ok().say("No solution: the rules are complete, and every branch of the search fails.")
        }
        (Ending::Exhausted, true, false) => Outcome::unknown("narrowing found no solution, but it may have missed one"),
        (_, _, true) => report(&found, "solution", ending, ", and the set is complete:", listed(trace)),
        (_, _, false) => report(&found, "solution", ending, "; the set may be incomplete:", listed(trace)),
    };
    let outcome = if found.is_empty() { outcome.with("unifiers", Vec::<Value>::new()) } else { outcome };
    let caveat = match theory.current().iter().find(|fact| fact.is_conditional()) {
        Some(fact) => text!["Narrowing leaves out what has conditions, such as ", fact.label(), "."],
        None if theory.has_formulas() => text!["Narrowing leaves out the axioms that are no equations."],
        None if rules.is_empty() => {
            text!["There are no rules yet: ", code("complete"), " makes them from the equations."]
        }
        None => text!["The rules are not known to be complete: run ", code("complete"), " first."],
    };
    Ok(outcome
        .show((!is_complete).then(|| Block::say(caveat)))
        .with("complete", is_complete && ending == Ending::Exhausted))
}

/// The values, with the new variables numbered right after those of the problem.
fn substitution(values: &[TermBuf], scope: &mut Scope<'_>) -> Substitution {
    let mut renumbering = Renumbering::default();
    (0..values.len() as Var).for_each(|variable| drop(renumbering.apply(&[Cell::var(variable)])));
    let moved = (0..).zip(values).filter(|(variable, value)| value.as_var() != Some(*variable));
    let moved: Vec<(Var, TermBuf)> = moved.map(|(variable, value)| (variable, renumbering.apply(value))).collect();
    Substitution { values: named(&moved, scope), proviso: None }
}

fn named(values: &[(Var, TermBuf)], scope: &mut Scope<'_>) -> Vec<(String, Expr)> {
    values.iter().map(|(variable, value)| (scope.variable(*variable).to_string(), scope.term(value))).collect()
}

fn rows(inference: &Inference, is_first: bool, scope: &mut Scope<'_>) -> Vec<Block> {
    let Inference { place, unifier, result, simplified } = inference;
    let terms = unifier.iter().map(|(_, value)| value).chain(place.iter().map(|place| &place.side));
    if result.iter().map(Equation::size).chain(terms.map(Vec::len)).sum::<usize>() > LARGEST_TRACED {
        return vec![Block::row("", "...", "too large to show")];
    }
    let with = bindings(&named(unifier, scope)).map(|unifier| text![", with ", unifier]).unwrap_or_default();
    let (lead, note) = match place {
        _ if is_first => ("", text![]),
        Some(place) => ("~>", text![application(place, scope), with]),
        None => ("~>", text!["unify the sides", with]),
    };
    let mut rows = vec![Block::row(lead, goal(result, scope), note)];
    if simplified != result && simplified.iter().map(Equation::size).sum::<usize>() <= LARGEST_TRACED {
        rows.push(Block::row("", goal(simplified, scope), "simplify"));
    }
    rows
}

fn goal(equations: &[Equation], scope: &mut Scope<'_>) -> Text {
    commas(equations.iter().map(|equation| scope.equation(equation, "="))).unwrap_or_else(|| "solved".into())
}

/// `r2 on x + y at 1.2`, where the first number is the side and the others are places among arguments.
fn application(Place { rule, is_extension, on_right, side, offset }: &Place, scope: &mut Scope<'_>) -> Text {
    let (mut position, mut start) = ((1 + usize::from(*on_right)).to_string(), 0);
    while start < *offset {
        let mut place = 1;
        start += 1;
        while start + side[start].size() <= *offset {
            (start, place) = (start + side[start].size(), place + 1);
        }
        position += &format!(".{place}");
    }
    let extended = if *is_extension { " (extended)" } else { "" };
    text![rule.label(), extended, " on ", scope.term(side.at(*offset)), " at ", position]
}
