//! `normalize`.

use super::datatypes::Evaluation;
use super::theory::Latest;
use crate::report::{Block, Outcome, Piece, Step, Text, code, count, listing, text};
use crate::rewriting::derivation::FactRef;
use crate::rewriting::evaluate::{Evaluated, Halt, Rewrite, Strategy, evaluate};
use crate::rewriting::term::{Scope, TermExt};
use crate::session::terms::Reader;
use crate::session::{Answer, Context};
use crate::syntax::Tree;

pub(super) fn normalize(tree: &Tree, outermost: bool, context: &mut Context<'_>) -> Answer {
    let Context { theory, budget, trace, .. } = context;
    let mut signature = theory.signature.clone();
    let mut reader = Reader::new(&mut signature);
    let (term, names) = (reader.term(tree, tree.root())?, reader.variable_names());
    let evaluation = Evaluation::new(theory, &mut signature, term, budget)?;
    let (rules, equations): (Vec<&FactRef>, _) = (evaluation.facts.iter().collect(), evaluation.rules());
    let strategy = if outermost { Strategy::Outermost } else { Strategy::Innermost };
    let (mut scope, mut shown, mut used) = (signature.scope(&names), Vec::<Vec<Block>>::new(), Vec::new());
    let mut observe = |step: Rewrite<'_>| {
        let ((before, offset), (after, _)) =
            (evaluation.shown(step.before, step.offset), evaluation.shown(step.after, 0));
        let step = Rewrite { before: &before, after: &after, offset, ..step };
        // Each term marks the redex of the next step, unless built-in laws rearrange it first.
        let (next, last) = (scope.marked(&before, offset), shown.last_mut().and_then(|rows| rows.last_mut()));
        if let Some(Block::Row { body, .. }) = last
            && matches!(&body.0[..], [Piece::Math(result)] if result.nodes == next.nodes)
        {
            *body = next.into();
        }
        shown.push(step_rows(&step, rules[step.rule], shown.is_empty(), &mut scope));
        used.push(rules[step.rule].clone());
    };
    let evaluated = evaluate(&equations, &evaluation.term, strategy, trace.room(), &mut observe, budget);
    if matches!(evaluated, Err(Halt::Loops { .. })) {
        shown.truncate(8);
    }
    shown.iter().for_each(|rows| trace.step(|| Step::new("rewrite", rows.iter().cloned())));
    let Evaluated { term: normal, steps } = match evaluated {
        Ok(evaluated) => evaluated,
        Err(halt) => return Ok(halted(halt, &evaluation, outermost, &mut scope)),
    };
    let folded = steps.saturating_sub(shown.len() as u64);
    if folded > 0 && !shown.is_empty() {
        trace.remark(|| Step::new("fold", [Block::row("", "...", count(folded, "more step"))]));
    }
    let value = signature.with_numerals(scope.term(&evaluation.shown(&normal, 0).0));
    let mut outcome = Outcome::ok().with("value", value.to_string()).with("rewrites", steps);
    outcome = match steps {
        0 => outcome.say(text![value, " is in normal form."]),
        _ => outcome.say(text!["Normal form, after ", count(steps, "step"), ": ", value]),
    };
    if theory.rules().next().is_none() && theory.equations().next().is_some() {
        outcome = outcome.say(text![
            "There are no rules yet: ",
            code("complete"),
            " or ",
            code("orient"),
            " makes them from the equations."
        ]);
    }
    theory.latest = match folded {
        0 => Latest::Account(shown.into_iter().flatten().collect(), used.into()),
        _ => Latest::Facts(theory.rules().cloned().collect()),
    };
    Ok(outcome)
}

/// The result of a step, with its rule and redex. The first step also shows where it starts.
fn step_rows(step: &Rewrite<'_>, rule: &FactRef, is_first: bool, scope: &mut Scope<'_>) -> Vec<Block> {
    let start = is_first.then(|| Block::row("", scope.marked(step.before, step.offset), ""));
    let place =
        if step.offset == 0 { text![" at the top"] } else { text![" on ", scope.term(step.before.at(step.offset))] };
    let copies = if step.copies > 1 { format!(", for {} copies at once", step.copies) } else { String::new() };
    let row = Block::row("->", scope.term(step.after), text![rule.label(), place, copies]);
    start.into_iter().chain([row]).collect()
}

fn halted(halt: Halt, evaluation: &Evaluation, outermost: bool, scope: &mut Scope<'_>) -> Outcome {
    let rules = &evaluation.facts;
    match halt {
        Halt::Loops { term, rules: involved } => {
            let by = listing(involved.iter().take(8).map(|&rule| rules[rule].label()));
            let how: Text = match term {
                Some(term) => text![scope.term(&evaluation.shown(&term, 0).0), " comes back, by ", by],
                None => text![rules[involved[0]].label(), " leads to itself again and again"],
            };
            let other = if outermost { text![] } else { text![", or try ", code("normalize ... outermost")] };
            Outcome::unknown(text!["rewriting never ends: ", how]).say(text![
                code("delete"),
                " or change a rule",
                other,
                "."
            ])
        }
        Halt::Stopped { stop, steps, busiest } => {
            let outcome =
                Outcome::unknown(text![stop.to_string(), " after ", count(steps, "step")]).with("rewrites", steps);
            let suspect =
                busiest.map(|rule| text!["The rules may loop: most steps were by ", rules[rule].label(), ". "]);
            let remedy = stop.remedy().map(|remedy| text![code(remedy), " gives it more."]);
            suspect.into_iter().chain(remedy).reduce(Text::and).into_iter().fold(outcome, Outcome::say)
        }
    }
}
