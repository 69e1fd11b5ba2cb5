//! A refutation in words: the new symbols, the clauses with their origins, and then each inference.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::report::{Block, Text, label, listing, text};
use crate::rewriting::logic::refute::{Answers, Premise, Reason, Refutation, Rule};
use crate::rewriting::logic::{Clausal, Formula, Input, Logical, Problem, View, free_variables, show_formula, view};
use crate::rewriting::term::{Bindings, Cell, Signature, Sym, Term, TermExt, instance};

/// A longer formula is not repeated where a symbol is introduced for it.
const CELLS_SHOWN: usize = 60;
/// A longer substitution is left to the reader.
const VALUES_SHOWN: usize = 24;

pub(super) fn narrate(problem: &Problem, refutation: &Refutation) -> Vec<Block> {
    let (clausal, numbers) = (&refutation.clausal, refutation.numbers());
    let symbols = refutation.steps.iter().flat_map(|step| step.clause.0.symbols()).collect();
    let mut blocks = new_symbols(problem, clausal, &refutation.inputs(), &symbols);
    let mut rows = vec![Block::Blank; numbers.len()];
    for (step, &number) in refutation.steps.iter().zip(&numbers) {
        let mut scope = clausal.signature.scope(&[]);
        let note = match &step.reason {
            &Reason::Input(index) => source(problem, clausal, index),
            Reason::Inferred(rule, premises) => inference(*rule, premises, &numbers, &clausal.signature),
        };
        rows[number - 1] = Block::row(label(&number.to_string()), step.clause.show(&mut scope), note);
    }
    let given = refutation.steps.iter().filter(|step| step.premises().is_empty()).count();
    let inferred = rows.split_off(given);
    blocks.extend([Block::say("Clauses:")].into_iter().chain(rows));
    blocks.extend((!inferred.is_empty()).then(|| Block::say("Inferences:")).into_iter().chain(inferred));
    blocks
}

/// Where the clause at `index` comes from.
pub(super) fn source(problem: &Problem, clausal: &Clausal, index: usize) -> Text {
    let given = &clausal.clauses[index];
    match clausal.preparations[given.input].names.get(&given.at).and_then(|name| name.root()) {
        Some(name) => text!["defines ", clausal.signature.name(name)],
        None => text!["from ", origin(&problem.inputs[given.input])],
    }
}

fn origin(input: &Input) -> Text {
    if input.role.is_goal() { text!["the negated goal"] } else { text![label(&input.name)] }
}

fn inference(rule: Rule, premises: &[Premise], numbers: &[usize], signature: &Signature) -> Text {
    let cited = |premise: &Premise| {
        let mut scope = signature.scope(&[]);
        let proper = (0..).zip(&premise.values).filter(|(_, value)| value.root().is_some()).take(VALUES_SHOWN);
        let values: Vec<String> =
            proper.map(|(it, value)| format!("{} := {}", scope.variable(it), scope.term(value))).collect();
        let values =
            Some(values.join(", ")).filter(|all| rule != Rule::Rewriting && (1..=VALUES_SHOWN).contains(&all.len()));
        text![label(&numbers[premise.step].to_string()), values.map(|all| format!(" [{all}]")).unwrap_or_default()]
    };
    let (first, last) = (cited(&premises[0]), cited(&premises[premises.len() - 1]));
    match rule {
        Rule::Resolution => text!["resolve ", first, " with ", last],
        Rule::Factoring => text!["factor ", first],
        Rule::Superposition => text!["superpose ", first, " on ", last],
        Rule::EqualityResolution => text!["resolve != in ", first],
        Rule::EqualityFactoring => text!["factor = in ", first],
        Rule::Rewriting => text!["rewrite ", last, " by ", first],
    }
}

/// What each Skolem function and each name of these `inputs` stands for, if it is `used`.
pub(super) fn new_symbols(
    problem: &Problem,
    clausal: &Clausal,
    inputs: &BTreeSet<usize>,
    used: &FxHashSet<Sym>,
) -> Vec<Block> {
    let mut rows = Vec::new();
    let is_used = |term: &Term| term.root().is_some_and(|symbol| used.contains(&symbol));
    for &number in inputs {
        let (input, done) = (&problem.inputs[number], &clausal.preparations[number]);
        let place = if input.role.is_goal() { text!["the goal"] } else { origin(input) };
        let names: FxHashSet<&str> = input.formula.variables.iter().map(|name| &**name).collect();
        // With values put in, two variables of one name might meet.
        let is_distinct = names.len() == input.formula.variables.len();
        for ((at, values), term) in done.witnesses.iter().filter(|(_, term)| is_used(term)) {
            let (part, mut bindings) = (done.formula.at(*at), Bindings::default());
            let View::Quantified(quantifier, variable, body) = view(part) else { continue };
            free_variables(part).into_iter().zip(values).for_each(|(free, value)| _ = bindings.bind(free, value));
            let keeps_names = is_distinct || term.len() == 1;
            let mut scope = clausal.signature.scope(if keeps_names { &input.formula.variables } else { &[] });
            let some = text!["is some ", &*scope.variable(variable)];
            let meaning = match quantifier {
                _ if body.len() > CELLS_SHOWN => some,
                Logical::Exists => text![some, " with ", show_formula(&instance(body, &bindings), &mut scope)],
                _ => text![some, " that falsifies ", show_formula(&instance(body, &bindings), &mut scope)],
            };
            rows.push(Block::row(scope.term(term), meaning, text!["in ", place.clone()]));
        }
        for (&at, atom) in done.names.iter().filter(|(_, atom)| is_used(atom)) {
            let mut scope = clausal.signature.scope(&input.formula.variables);
            let meaning = match done.formula.at(at) {
                part if part.len() > 4 * CELLS_SHOWN => text!["means a long subformula"],
                part => text!["means ", show_formula(part, &mut scope)],
            };
            rows.push(Block::row(scope.term(atom), meaning, text!["in ", place.clone()]));
        }
    }
    (!rows.is_empty()).then(|| Block::say("New symbols:")).into_iter().chain(rows).collect()
}

/// For each alternative, each asked variable of `goal` with its value.
pub(super) fn shown_answers(goal: &Formula, answers: &Answers, signature: &Signature) -> Vec<Vec<(String, String)>> {
    let (limit, mut scope) = (goal.cells.var_limit(), signature.scope(&goal.variables));
    let restored = |&cell: &Cell| match answers.constants.iter().find(|constant| Some(constant.1) == cell.as_sym()) {
        Some(&(variable, _)) => Cell::var(variable),
        None => cell.as_var().map_or(cell, |free| Cell::var(limit + free)),
    };
    let mut shown = |(&variable, value): (&u32, &Vec<Cell>)| {
        (scope.variable(variable).to_string(), scope.term(&value.iter().map(restored).collect::<Vec<_>>()).to_string())
    };
    answers.alternatives.iter().map(|values| answers.variables.iter().zip(values).map(&mut shown).collect()).collect()
}

/// `, with x := a`, or `, with x := a or with x := b`.
pub(super) fn with_answers(answers: &[Vec<(String, String)>]) -> Text {
    answers.iter().enumerate().fold(text![], |said, (number, values)| {
        let values = listing(values.iter().map(|(variable, value)| format!("{variable} := {value}")));
        text![said, if number == 0 { ", with " } else { ", or else with " }, values]
    })
}
