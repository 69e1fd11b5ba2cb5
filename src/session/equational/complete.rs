//! `complete`, and what it says when it does not succeed.

use super::Theory;
use super::ask;
use super::export::as_wst;
use super::laws::{Law, notice};
use super::ordering::{describe_found, describe_order, roots};
use crate::report::{Block, Error, Outcome, Status, Step, Text, code, count, listing, text};
use crate::rewriting::complete::{Ending, Obstruction, Run, Search, Start, growing_family, obstruction};
use crate::rewriting::derivation::FactRef;
use crate::rewriting::term::{Equation, TermExt};
use crate::run::{Stop, TraceLevel};
use crate::session::{Answer, Context};

/// Longer lists of rules are left to `show rules`.
const RULES_LISTED: usize = 100;

pub(super) fn complete(context: &mut Context<'_>) -> Answer {
    require_axioms(&context.theory)?;
    let noticed = notice(context.change());
    announce(&noticed, context, |context| match context.theory.choice().asks() {
        true => ask::drive(None, context),
        false => search(context),
    })
}

/// Puts `news` before the trace of `work`, or before its outcome if there is no trace.
pub(super) fn announce(
    news: &[Block],
    context: &mut Context<'_>,
    work: impl FnOnce(&mut Context<'_>) -> Answer,
) -> Answer {
    if news.is_empty() || context.trace.level() == TraceLevel::Off {
        return Ok(work(context)?.after(news.to_vec()));
    }
    context.trace.remark(|| Step::new("laws", news.to_vec()));
    work(context)
}

fn search(context: &mut Context<'_>) -> Answer {
    let mut search = match context.theory.resume_search() {
        Some(search) => search,
        None => new_search(context.theory.start(context.trace.room()), context)?,
    };
    let before = context.theory.clone();
    let ending = match before.choice().is_automatic() && !before.signature.has_laws() {
        true => search.resume_with_prover(context.budget),
        false => search.resume(None, u64::MAX, context.budget),
    };
    let stop = match ending {
        Ok(Ending::Complete(run)) => {
            context.change().adopt(&run);
            narrate(&run, search.tried, context);
            return Ok(completed(&run, context));
        }
        Ok(_) => None,
        Err(stop) => Some(stop),
    };
    let Some(run) = search.best() else {
        return stop.map_or(Ok(no_ordering(&context.theory)), |stop| Err(stop.into()));
    };
    context.change().adopt(run);
    narrate(run, search.tried, context);
    let outcome = unfinished(run, stop, search.tried, &context.theory);
    if stop != Some(Stop::Memory) {
        context.theory.suspend_search(search, &before);
    }
    Ok(outcome)
}

pub(super) fn require_axioms(theory: &Theory) -> Result<(), Error> {
    match theory.current().is_empty() && theory.axioms.is_empty() {
        true => {
            Err(Error::new("there is nothing to complete").with_hint("state an axiom first, such as `axiom e * x = x`"))
        }
        false => Ok(()),
    }
}

pub(super) fn new_search(start: Start, context: &Context<'_>) -> Result<Search, crate::session::Failure> {
    Ok(Search::new(start, roots(&context.theory, context.budget)?))
}

/// Traces the events of a run. `tried` is the number of orderings that were tried to find it.
pub(super) fn narrate(run: &Run, tried: usize, context: &mut Context<'_>) {
    let Context { theory, trace, .. } = context;
    if tried > 0 && run.event_count > 0 {
        trace.remark(|| {
            let among = if tried > 1 { format!(", the best of {tried} that were tried") } else { String::new() };
            let first = describe_order(&run.first_order, theory);
            let prover =
                if run.orienter.beyond.is_some() { " The termination prover orients what it cannot." } else { "" };
            Step::new("order", [Block::indented(2, text!["Orienting by ", first, among, ".", prover])])
        });
    }
    let shown = run.events.len().min(trace.room());
    for (event, number) in run.events[..shown].iter().zip(1..) {
        trace.step(|| {
            let mut step = event.step(&theory.signature, &|order| describe_order(order, theory));
            step.blocks.extend((number == run.event_count).then_some(Block::Blank));
            step
        });
    }
    if run.event_count > shown {
        let example = theory.rules().last().map_or("r1", |rule| &rule.name);
        let all = if trace.level() == TraceLevel::Steps {
            text![", and ", code("set trace all"), " shows more"]
        } else {
            text![]
        };
        let folded = text![count(run.event_count - shown, "more step"), "; ", code(format!("explain {example}"))];
        trace.remark(|| {
            Step::new(
                "fold",
                [
                    Block::Blank,
                    Block::indented(2, text!["... ", folded, " shows how ", example, " arose", all, "."]),
                    Block::Blank,
                ],
            )
        });
    }
}

/// The outcome of a run that is complete, and has been adopted.
pub(super) fn completed(run: &Run, context: &mut Context<'_>) -> Outcome {
    let theory = &mut context.theory;
    let conditional: Vec<&FactRef> = theory.axioms.iter().filter(|axiom| axiom.is_conditional()).collect();
    if !conditional.is_empty() {
        let names = listing(conditional.iter().take(10).map(|fact| fact.label()));
        let reason = text!["completion does not handle conditions, so it left out ", names];
        let outcome = Outcome::unknown(reason).say("The rules without conditions are complete by themselves.");
        return with_system(outcome, theory);
    }
    if let Some(posed) = theory.posed.as_ref().filter(|posed| posed.has_set_aside()) {
        let reason = text!["completion handles only unit equations, so it left out ", posed.list_set_aside()];
        return with_system(Outcome::unknown(reason).say("The other rules are complete by themselves."), theory);
    }
    if theory.formula_axioms().next().is_some() {
        let names = listing(theory.formula_axioms().take(10).map(|stated| crate::report::label(&stated.name)));
        let outcome = Outcome::unknown(text!["completion handles only equations, so it left out ", names]);
        return with_system(outcome.say("The rules are complete by themselves."), theory);
    }
    if theory.axioms_use_connectives() {
        let outcome = Outcome::unknown("completion takes `if` and the connectives for unknown functions");
        return with_system(outcome.say("Read in that way, the rules are complete."), theory);
    }
    theory.mark_complete();
    let discarded = if run.discarded > 0 { format!(", {} discarded on the way", run.discarded) } else { String::new() };
    let summary =
        format!(": {}{discarded}. Every equation of this theory can now be decided.", count(run.rules().len(), "rule"));
    let outcome =
        Outcome::verdict(Status::Ok, "Complete", summary).show(theory.rows(theory.rules().take(RULES_LISTED)));
    let outcome = match run.rules().len().saturating_sub(RULES_LISTED) {
        0 => outcome,
        more => outcome.show([Block::indented(
            2,
            text!["... and ", more.to_string(), " more; ", code("show rules"), " lists them."],
        )]),
    };
    let proof =
        text!["The rules were proved to terminate without one ordering; ", code("check termination"), " shows how."];
    with_system(outcome.show(run.orienter.beyond.is_some().then(|| Block::say(proof))), theory)
}

/// Adds the rules, the equations and the ordering to the JSON result.
pub(super) fn with_system(outcome: Outcome, theory: &Theory) -> Outcome {
    let order = describe_found(theory).map(|order| order.to_string());
    outcome
        .with("rules", theory.statements(theory.rules()))
        .with("equations", theory.statements(theory.equations()))
        .with("order", order)
        .with("trs", as_wst(theory))
}

/// `3 rules and 1 equation`.
pub(super) fn held(theory: &Theory) -> Text {
    listing([count(theory.rules().count(), "rule"), count(theory.equations().count(), "equation")])
}

pub(super) fn no_ordering(theory: &Theory) -> Outcome {
    let pinned: Vec<&FactRef> = theory.plain_rules().filter(|rule| theory.is_pinned(rule)).collect();
    let which = if pinned.len() > 10 { text!["the rules"] } else { listing(pinned.iter().map(|rule| rule.label())) };
    let outcome =
        Outcome::unknown(text!["no ordering was found that orients ", which, " as given, so rewriting may not end"]);
    let advice =
        text![code("rule"), " fixes a direction. With ", code("axiom"), ", completion may choose the other one."];
    with_system(outcome.say(advice), theory)
}

/// The outcome of a run that is not complete, and has been adopted.
pub(super) fn unfinished(run: &Run, stop: Option<Stop>, tried: usize, theory: &Theory) -> Outcome {
    let family = growing_family(run.rules().facts());
    let culprit = worst_equation(run).filter(|_| family.is_none() || stop.is_none());
    let reason = match (stop, culprit) {
        (Some(stop), _) => text![stop.to_string()],
        (None, Some(equation)) => text![equation.label(), " cannot be oriented"],
        (None, None) => text!["completion seems to go on for ever"],
    };
    let mut outcome = Outcome::unknown(reason);
    if let Some(equation) = culprit {
        outcome =
            outcome.show(theory.rows([equation])).say(advice(equation, theory)).with("unoriented", &*equation.name);
    } else if let Some(mut family) = family {
        family.truncate(4);
        outcome = outcome.say("The rules keep growing in a pattern:").show(theory.rows(family.iter().copied()));
        outcome = outcome.show([Block::row("", "...", "")]).with("family", theory.statements(family));
        let naming =
            text!["A name for the part that repeats may give a finite system: ", code("introduce h for TERM"), ". "];
        outcome = outcome.say(text![naming, code("prove"), " needs no complete system to prove an equation."]);
    }
    let kept = [count(theory.rules().count(), "rule"), count(theory.equations().count(), "equation")];
    let tried =
        if tried > 1 { format!("Of {tried} orderings, the best gave ") } else { "So far there are ".to_owned() };
    let more = if run.pending() > 0 { text![", and ", code("complete"), " goes on from there"] } else { text![] };
    with_system(outcome.say(text![tried, listing(kept), ". ", code("show"), " lists them", more, "."]), theory)
}

/// The postponed equation to report: the smallest of those that no ordering can orient.
fn worst_equation(run: &Run) -> Option<&FactRef> {
    run.postponed().iter().min_by_key(|fact| {
        let Equation { left, right, .. } = &fact.equation;
        (obstruction(left, right).is_none(), fact.equation.size())
    })
}

/// Why an equation does not orient, and what to try.
pub(super) fn advice(equation: &FactRef, theory: &Theory) -> Text {
    let introduce = code(format!("introduce {} for {}", ask::fresh_symbol(equation, theory), equation.name));
    let command = declaration(equation, theory);
    let prove = text![code("complete ordered"), " keeps such an equation, and ", code("prove"), " can use it."];
    match obstruction(&equation.equation.left, &equation.equation.right) {
        Some(Obstruction::Variables) => text![
            "Each side has a variable that the other lacks, so neither can rewrite to the other. ",
            "The value does not depend on those variables: ",
            introduce,
            " gives it a name."
        ],
        Some(Obstruction::Loop) if command.is_some() => text![
            "It is commutativity, which no ordering orients. ",
            code(command.unwrap_or_default()),
            " builds it in; then ",
            code("complete"),
            " again."
        ],
        Some(Obstruction::Loop) => text![
            "As a rule in either direction it would rewrite some term for ever, so no ordering orients it. ",
            prove
        ],
        None if theory.choice().is_automatic() => text![
            "No ordering was found that orients it along with the rules. Try ",
            code("order poly { ... }"),
            " or ",
            introduce,
            ". ",
            prove
        ],
        None => text!["The ordering that you chose does not orient it. Try another, or ", code("order auto"), "."],
    }
}

/// The command that builds in the commutativity that `equation` states.
fn declaration(equation: &FactRef, theory: &Theory) -> Option<String> {
    let symbol = equation.equation.left.root().filter(|&symbol| Law::Commutative.is(symbol, &equation.equation))?;
    let associative =
        theory.axioms.iter().chain(theory.rules()).any(|fact| Law::Associative.is(symbol, &fact.equation));
    Some(format!("{} {}", if associative { "ac" } else { "commutative" }, theory.signature.show_symbol(symbol)))
}
