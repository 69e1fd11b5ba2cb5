//! `prove` for a goal about the values of datatypes.

use std::sync::{Arc, Mutex};

use serde_json::{Map, Value};

use super::certify_induction::certify_induction;
use super::datatypes::InductiveGoal;
use super::theory::{Latest, Unfinished};
use super::verdict::rejected;
use crate::report::{Block, Error, Outcome, Status, Step, Text, code, count, label, listing, text};
use crate::rewriting::derivation::Names;
use crate::rewriting::induct::consistency::{Consistency, by_consistency};
use crate::rewriting::induct::narrate::{self, lemma_statements, narrate};
use crate::rewriting::induct::program::{Clause, Program, Role};
use crate::rewriting::induct::proof::Proof;
use crate::rewriting::induct::search::{Finding, Induction};
use crate::rewriting::induct::testing::Counterexample;
use crate::rewriting::term::{Equation, Signature, Term, TermExt, Var};
use crate::run::{Stop, TraceLevel};
use crate::session::{Answer, Context};
use crate::syntax::Word;

/// A search that ran out of time, with what it was asked.
pub(super) struct Paused {
    asked: String,
    search: Mutex<Option<Induction>>,
}

pub(super) struct Request<'a> {
    pub name: Option<&'a Word>,
    pub on: Option<&'a Word>,
    pub by_consistency: bool,
}

pub(super) fn prove(goal: &InductiveGoal, request: &Request<'_>, context: &mut Context<'_>) -> Answer {
    let (program, clause) = goal.program()?;
    let on = request.on.map(|name| induction_variable(name, goal, &program, &clause)).transpose()?;
    let method = if request.by_consistency { "consistency" } else { "induction" };
    if let Some(axiom) =
        program.givens.iter().find(|given| !given.is_theorem && relates_constructors(&given.clause, &program))
    {
        let reason = text![
            label(&axiom.name),
            " makes different constructor terms equal, and induction takes them to be different"
        ];
        return Ok(Outcome::unknown(reason)
            .say(text![code("by completion"), " proves what follows from the equations alone."])
            .with("method", method));
    }
    let (mut hints, mut is_false) = (Vec::new(), false);
    if request.by_consistency {
        match consistency(&program, &clause, context)? {
            Ok(Consistency::Consistent(rules)) => hints = rules,
            Ok(_) => is_false = true,
            Err(reason) => {
                return Ok(Outcome::unknown(reason)
                    .say(text!["Try ", code("by induction"), "."])
                    .with("method", method));
            }
        }
    }
    let asked = format!("{:?}", (&program.sorts, &program.symbols, &program.givens, &clause, on));
    let paused = match &context.theory.unfinished {
        Unfinished::Induction(paused) if paused.asked == asked => {
            paused.search.lock().ok().and_then(|mut search| search.take())
        }
        _ => None,
    };
    let fresh = || Induction::new(program, clause, on, hints, context.settings.seed, context.budget);
    let mut search = paused.map_or_else(fresh, Ok)?;
    let outcome = match search.resume(context.budget) {
        Ok(Finding::Proved(proof)) => proved(goal, request, &proof, context)?,
        Ok(Finding::Refuted(counterexample)) => refuted(goal, &counterexample, context),
        Ok(Finding::GaveUp) if is_false => {
            Outcome::unknown("completion speaks against the goal, but no counterexample was found")
        }
        Ok(Finding::GaveUp) => stuck(&search, "no proof and no counterexample was found".into()),
        Err(stop) => {
            let outcome = stuck(&search, stop.to_string().into());
            if stop != Stop::Memory {
                context.theory.unfinished =
                    Unfinished::Induction(Arc::new(Paused { asked, search: Mutex::new(Some(search)) }));
            }
            outcome
        }
    };
    Ok(outcome.with("method", method))
}

fn relates_constructors(Clause { equation, .. }: &Clause, program: &Program) -> bool {
    let mut symbols = equation.left.symbols().chain(equation.right.symbols());
    equation.conditions.is_empty()
        && equation.left != equation.right
        && symbols.all(|symbol| program.symbol(symbol).role == Role::Constructor)
}

fn induction_variable(name: &Word, goal: &InductiveGoal, program: &Program, clause: &Clause) -> Result<Var, Error> {
    let Some(variable) = goal.variables.iter().position(|known| **known == name.text) else {
        let error = Error::at(name.span, format!("the goal has no variable `{}`", name.text));
        return Err(error.with_hint(format!("its variables are: {}", goal.variables.join(", "))));
    };
    match clause.sorts.get(variable).is_none_or(|&sort| program.constructors(sort).is_empty()) {
        true => Err(Error::at(name.span, format!("`{}` does not range over a datatype", name.text))
            .with_hint("choose another variable")),
        false => Ok(variable as Var),
    }
}

/// Traces the completion of the goal. The error says why that settles nothing.
fn consistency(
    program: &Program,
    clause: &Clause,
    context: &mut Context<'_>,
) -> Result<Result<Consistency, Text>, Stop> {
    if !clause.equation.conditions.is_empty() {
        return Ok(Err("proof by consistency takes a goal without conditions".into()));
    }
    // The program has symbols of its own, so a definition is recognised by how it reads.
    let (theory, mut names) = (&context.theory, context.theory.counters);
    let spelled = |rule: &Equation, signature: &Signature| signature.scope(&[]).equation(&rule.renumbered(), "=");
    let name_of = |rule: &Equation| {
        let wanted = spelled(rule, &program.signature);
        let own = theory.axioms.iter().find(|axiom| spelled(&axiom.equation, &theory.signature) == wanted);
        own.map(|axiom| axiom.name.clone())
    };
    let Some((finding, run)) = by_consistency(program, clause, (names, name_of), context.trace.room(), context.budget)?
    else {
        return Ok(Err("no path ordering was found that orients the definitions".into()));
    };
    let (signature, trace) = (&program.signature, &mut context.trace);
    trace.note("definitions", "The goal is completed along with the definitions:");
    let goal = Block::row(label(&names.equation()), narrate::show_clause(program, clause, &[]), "the goal");
    trace.remark(|| Step::new("definitions", run.pinned().iter().map(|rule| rule.row(signature, "")).chain([goal])));
    for event in run.events.iter().take(if matches!(finding, Consistency::Open) { 6 } else { usize::MAX }) {
        trace.step(|| event.step(signature, &|order| order.describe(signature, &|_| true)));
    }
    let conclusion = match &finding {
        Consistency::Open => return Ok(Err("completion of the goal fails, or seems to go on for ever".into())),
        Consistency::Consistent(_) => text![
            "Completion ends, and the definitions rewrite every ground instance of each new left side. So the goal makes no two values equal. ",
            "For the kernel, here is that argument as an induction:"
        ],
        Consistency::Inconsistent(rule, term) => {
            text![
                rule.label(),
                " rewrites ",
                signature.show(term),
                ", which the definitions leave alone. So the goal would make different values equal."
            ]
        }
    };
    trace.remark(|| Step::new("consistency", [Block::Blank, Block::say(conclusion), Block::Blank]));
    Ok(Ok(finding))
}

fn proved(goal: &InductiveGoal, request: &Request<'_>, proof: &Proof, context: &mut Context<'_>) -> Answer {
    let certificate = match certify_induction(proof, &goal.variables, &context.budget.overtime())? {
        Ok(certificate) => certificate,
        Err(why) => return Ok(rejected(&why)),
    };
    let (level, theory, uses) = (context.trace.level(), context.change(), proof.uses());
    let name = theory.claim_name(request.name, Names::theorem)?;
    let told: Arc<[Block]> = narrate(proof, &goal.variables, true).into();
    theory.add_inductive_theorem(name.clone(), goal, told.clone());
    theory.certificate = Some(Arc::new(certificate));
    theory.latest = Latest::Account(told, [].into());
    let how = match uses.lemmas.iter().any(|lemma| !lemma.measure.is_empty()) {
        _ if request.by_consistency => " by consistency",
        true => " by induction",
        false => " from the definitions and what is known",
    };
    let verdict = text![how, ". It holds for all values of the datatypes, and is kept as ", label(&name), "."];
    let told =
        if level == TraceLevel::Off { Vec::new() } else { narrate(proof, &goal.variables, level == TraceLevel::All) };
    let outcome = Outcome::verdict(Status::Proved, "Proved", verdict)
        .after(told)
        .with("name", &*name)
        .with("lemmas", lemma_statements(proof));
    // An earlier theorem may have assumed it of any function in the program.
    let cites_theorem = uses.givens.iter().any(|&given| proof.program.givens[given].is_theorem);
    let assumed = proof.program.signature.symbols().filter(|symbol| cites_theorem || uses.definitions.contains(symbol));
    let doubtful = assumed.filter(|&symbol| proof.program.symbol(symbol).role == Role::Defined { terminates: false });
    let mut doubtful: Vec<&str> = doubtful.map(|symbol| proof.program.signature.name(symbol)).collect();
    doubtful.dedup();
    Ok(match doubtful.is_empty() {
        true => outcome,
        false => outcome
            .say(text![
                "This assumes what could not be shown: that the recursion ends in ",
                listing(doubtful.clone()),
                "."
            ])
            .with("assumes_termination", doubtful),
    })
}

fn refuted(goal: &InductiveGoal, counterexample: &Counterexample, context: &mut Context<'_>) -> Outcome {
    let Counterexample { signature, values, left, right, tables, assumes_axioms } = counterexample;
    let show = |term: &Term| context.theory.signature.with_numerals(signature.show(term));
    let mut scope = context.theory.signature.scope(&goal.variables);
    let shown: Vec<_> = (0..).zip(values).map(|(variable, value)| (scope.variable(variable), value)).collect();
    let mut rows: Vec<Block> =
        shown.iter().map(|(name, value)| Block::indented(2, text![&**name, " := ", show(value)])).collect();
    rows.extend(tables.iter().map(|entry| Block::indented(2, text![show(&entry.left), " = ", show(&entry.right)])));
    let sides = match (signature.show(left).to_string().as_str(), signature.show(right).to_string().as_str()) {
        ("false", "true") => text!["it is false"],
        _ => text!["the left side is ", show(left), " and the right side is ", show(right)],
    };
    let sides = if rows.is_empty() { text![sides, "."] } else { text![sides, " for"] };
    let outcome = match *assumes_axioms || goal.is_constrained() {
        true => Outcome::unknown(
            "testing found values against the goal, but axioms that are not definitions may rule them out",
        )
        .say(text!["By the definitions alone, ", sides]),
        false if goal.may_be_vacuous(context.settings.seed, context.budget) => {
            Outcome::unknown("testing found values against the goal, but the file's assertions may be contradictory")
                .say(text!["By the definitions alone, ", sides])
        }
        false => Outcome::verdict(Status::Disproved, "Disproved", text![" by a counterexample: ", sides]),
    };
    let values: Map<String, Value> =
        shown.iter().map(|(name, value)| (name.to_string(), signature.show(value).to_string().into())).collect();
    let outcome = outcome.show(rows).with("counterexample", values);
    context.theory.account_for(&outcome);
    outcome
}

fn stuck(search: &Induction, reason: Text) -> Outcome {
    let outcome = Outcome::unknown(reason);
    let Some((program, case)) = search.stuck() else { return outcome };
    let case = narrate::show_clause(program, &case, &[]);
    let advice = text![
        "Prove a lemma that gives it, then the goal again. The search proved ",
        count(search.lemma_count(), "lemma"),
        " on its way."
    ];
    outcome
        .say("The induction is stuck at:")
        .show([Block::indented(2, case.clone())])
        .say(advice)
        .with("subgoal", case.to_string())
}
