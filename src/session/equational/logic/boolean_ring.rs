//! `prove ... by boolean-ring`.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::certify::ring_certificate;
use super::narrate::new_symbols;
use super::polynomials::{narrate, show_polynomial, show_rule};
use super::problem::Gathered;
use super::verdict::{Proven, not_without, proved, sorts_ignored};
use crate::report::{Block, Outcome, Status, Text, code, count, listing, text};
use crate::rewriting::logic::ring::{Derivation, Ending, Line, Monomial, Origin, Polynomial, Ring, complete};
use crate::rewriting::logic::{Clausal, Grain, Input, Logical, Naming, Role, atom_places, evaluate, show_formula};
use crate::rewriting::term::{Cell, Term, TermExt};
use crate::run::Stop;
use crate::session::Context;
use crate::syntax::Word;

/// More parts of a formula, or more rules of a basis, are not shown.
const ROWS_SHOWN: usize = 40;
/// A longer part of a formula, or a longer polynomial, is not shown.
const SIZE_SHOWN: usize = 300;

pub(in super::super) fn by_boolean_ring(
    name: Option<&Word>,
    gathered: &Gathered,
    context: &mut Context<'_>,
) -> Result<Outcome, Stop> {
    // Theorems add nothing to the axioms, and would only keep a propositional problem from being decided.
    let mut problem = gathered.problem.clone();
    if problem.inputs.iter().all(|input| input.role == Role::Lemma || is_propositional(input)) {
        problem.inputs.retain(|input| input.role != Role::Lemma);
    }
    let gathered = &Gathered { problem, set_aside: gathered.set_aside.clone(), ..*gathered };
    let by_normal_form = match &gathered.problem.inputs[..] {
        [goal] if goal.role.is_goal() && is_propositional(goal) => by_normal_form(name, gathered, context),
        _ => Err(Stop::Size),
    };
    let outcome = match by_normal_form {
        Err(Stop::Size) => by_completion(name, gathered, context),
        other => other,
    };
    Ok(outcome?.with("method", "boolean-ring"))
}

fn is_propositional(input: &Input) -> bool {
    input.formula.cells.iter().all(|&cell| !cell.is_var() && Logical::of(cell) != Some(Logical::Equal))
}

/// For a propositional goal with no axioms.
fn by_normal_form(name: Option<&Word>, gathered: &Gathered, context: &mut Context<'_>) -> Result<Outcome, Stop> {
    let (problem, mut parts) = (&gathered.problem, Vec::<(Vec<Cell>, Polynomial)>::new());
    let clausal = problem.clausify_to(Grain::Whole, Naming::default(), context.budget)?;
    let (goal, mut ring) = (&problem.inputs[0].formula.cells, Ring::new(&clausal, problem.signature.len()));
    let mut observed = |part: &Term, polynomial: &Polynomial| {
        let is_short = part.len().max(polynomial.size()) <= SIZE_SHOWN;
        if is_short && parts.len() < ROWS_SHOWN && parts.iter().all(|known| known.0 != part) {
            parts.push((part.to_vec(), polynomial.clone()));
        }
    };
    let normal = ring.translate(goal, &mut observed, context.budget)?;
    let (mut scope, mut blocks) = (problem.signature.scope(&[]), Vec::new());
    blocks.extend((!parts.is_empty()).then(|| Block::say("Each part as a polynomial, with + for xor and * for and:")));
    for (part, polynomial) in &parts {
        let shown = show_polynomial(polynomial.monomials(), &ring, &mut scope);
        blocks.push(Block::row("", show_formula(part, &mut scope), text![shown]));
    }
    let shown = show_polynomial(normal.monomials(), &ring, &mut scope).to_string();
    let outcome = match normal.negated().witness() {
        Some(truths) => {
            let reason = text!["the polynomial of the goal is not 1"];
            falsified(gathered, &clausal, (&ring, truths), (blocks, reason), context)
        }
        None => {
            // The negated goal is one clause, and its falsity is the goal.
            let line = Line { polynomial: normal, variables: 0, origin: Origin::Input(0), summands: Vec::new() };
            let certificate = ring_certificate(problem, &clausal, &ring, &Derivation(vec![line]));
            let how = text![": the polynomial of the goal is 1"];
            let proven =
                Proven { certificate, used: [0].into(), proof: blocks, length: None, how, answers: Vec::new() };
            proved(name, gathered, proven, context)?
        }
    };
    Ok(outcome.with("polynomial", shown))
}

fn by_completion(name: Option<&Word>, gathered: &Gathered, context: &mut Context<'_>) -> Result<Outcome, Stop> {
    let problem = &gathered.problem;
    let (clausal, ring, ending) = complete(problem, context.budget)?;
    match ending {
        Ending::Refuted(derivation) => {
            let mut cells = derivation.clauses().flat_map(|index| &clausal.clauses[index].clause.0);
            if gathered.is_sorted && cells.any(|&cell| Logical::of(cell) == Some(Logical::Equal)) {
                return Ok(sorts_ignored());
            }
            let proven = Proven {
                certificate: ring_certificate(problem, &clausal, &ring, &derivation),
                used: derivation.clauses().map(|index| clausal.clauses[index].input).collect(),
                proof: narrate(problem, &clausal, &ring, &derivation),
                length: Some((derivation.0.len(), "rule")),
                how: text![" in the Boolean ring"],
                answers: Vec::new(),
            };
            proved(name, gathered, proven, context)
        }
        Ending::Basis(basis, truths) => {
            let mut scope = clausal.signature.scope(&[]);
            let is_short = basis.len() <= ROWS_SHOWN && basis.iter().all(|it| it.size() <= SIZE_SHOWN);
            let mut blocks = Vec::new();
            if is_short && !basis.is_empty() {
                blocks.push(Block::say("The reduced Gröbner basis, with + for xor and * for and:"));
                blocks.extend(basis.iter().map(|it| Block::indented(2, show_rule(it, &ring, &mut scope))));
            }
            let reason = text!["the Gröbner basis has ", count(basis.len(), "rule"), ", and is not 1 -> 0"];
            let shown = basis.iter().map(|it| show_polynomial(it.monomials(), &ring, &mut scope).to_string());
            let shown: Value = shown.collect();
            Ok(falsified(gathered, &clausal, (&ring, &truths), (blocks, reason), context).with("basis", shown))
        }
        Ending::Exhausted { has_dropped } => {
            let reason = match has_dropped {
                true => "1 = 0 was not derived, and some polynomials were too large to keep",
                false => "nothing new follows, and this method disproves only propositional goals",
            };
            Ok(Outcome::unknown(reason).say(text![code("by refutation"), " may settle it."]))
        }
    }
}

/// The verdict when the clauses hold if just the `truths` do. That is checked first, with no polynomials.
fn falsified(
    gathered: &Gathered,
    clausal: &Clausal,
    (ring, truths): (&Ring, &Monomial),
    (blocks, reason): (Vec<Block>, Text),
    context: &mut Context<'_>,
) -> Outcome {
    let problem = &gathered.problem;
    let is_true = |atom: &Term| ring.number(atom).is_some_and(|number| truths.has(number));
    let stated = || problem.inputs.iter().filter(|input| is_propositional(input));
    if !clausal.clauses.iter().all(|given| given.clause.literals().any(|literal| evaluate(literal.0, &is_true)))
        || stated().any(|input| evaluate(&input.formula.cells, &is_true) == input.role.is_goal())
    {
        return Outcome::unknown("the assignment that was found fails its check, which is a fault of eqlab");
    }
    if !gathered.set_aside.is_empty() {
        return not_without(gathered);
    }
    let names: FxHashSet<_> = clausal.preparations.iter().flat_map(|it| it.names.values()).map(|it| it[0]).collect();
    let cells = stated().map(|input| &input.formula.cells).chain(clausal.clauses.iter().map(|given| &given.clause.0));
    let atoms = cells.flat_map(|cells| atom_places(cells).into_iter().map(|at| cells.at(at)));
    let atoms = atoms.filter(|atom| !names.contains(&atom[0]));
    let values: BTreeMap<String, String> =
        atoms.map(|atom| (clausal.signature.show(atom).to_string(), is_true(atom).to_string())).collect();
    let (word, what) = match problem.inputs.iter().position(|input| input.role.is_goal()) {
        Some(0) => ("Disproved", "The goal is false"),
        Some(_) => ("Disproved", "The axioms are true and the goal is false"),
        None => ("Satisfiable", "The formulas are true"),
    };
    let when = listing(values.iter().map(|(atom, value)| format!("{atom} := {value}")));
    let when = if values.is_empty() { text![] } else { text![" with ", when] };
    let everything = (0..problem.inputs.len()).collect();
    let symbols = new_symbols(problem, clausal, &everything, &clausal.signature.symbols().collect());
    let outcome = Outcome::verdict(Status::Disproved, word, text![": ", reason, ". ", what, when, "."]);
    let outcome = outcome.after(symbols.into_iter().chain(blocks));
    context.theory.account_for(&outcome);
    outcome.with("counterexample", Value::from_iter(values))
}
