//! `load` for a TPTP file, and what is said of its problem.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::super::Theory;
use super::super::goal::Goal;
use super::super::problems::FACTS_LISTED;
use super::includes::gather;
use super::posed::{Posed, Unit};
use crate::report::{Block, Error, Outcome, Text, code, count, label, listing, text};
use crate::rewriting::derivation::{Fact, FactRef};
use crate::rewriting::logic::Role;
use crate::rewriting::term::{Signature, Var};
use crate::session::{Answer, Context};

/// More formulas that are set aside than this are counted, not named.
const NAMES_LISTED: usize = 10;

/// A second file adds to the problem of the first, as if it were included.
pub(in crate::session::equational) fn load(path: &Path, text: &str, context: &mut Context<'_>) -> Answer {
    let (budget, theory) = (context.budget, context.change());
    let mut statements = theory.posed.as_ref().map(|posed| posed.statements.clone()).unwrap_or_default();
    let truth = theory.posed.as_ref().and_then(|posed| posed.vocabulary.truth.clone());
    let earlier = statements.len();
    statements.extend(gather(path, text, budget)?);
    if statements.len() == earlier {
        let error = Error::new(format!("{} has no formulas", path.display()));
        return Err(error.with_hint("a formula looks like `cnf(left_identity, axiom, mult(e, X) = X).`").into());
    }
    let name = path.file_stem().unwrap_or_default().to_string_lossy().replace(char::is_control, "?");
    let (posed, axioms) = Posed::new(name, statements, truth, &mut theory.signature, budget)?;
    let (mut added, mut copies) = (Vec::<FactRef>::new(), FxHashMap::default());
    for Unit { source, equation, variables } in axioms.into_iter().filter(|axiom| axiom.source >= earlier) {
        budget.spend(200 + equation.size())?;
        let name = claim(&posed.statements[source].formula.name.text, &mut copies, theory);
        let axiom = Fact::given(name, equation, false, variables, &theory.signature);
        theory.add_axiom(&axiom);
        added.push(axiom);
    }
    let others = if posed.is_first_order() {
        count(posed.inputs(true).len(), "formula")
    } else {
        count(posed.goals.len(), "goal")
    };
    let read = listing([count(added.len(), "equation"), others]);
    theory.pose(posed);
    let rows = if added.len() <= FACTS_LISTED { theory.rows(&added) } else { Vec::new() };
    let outcome = Outcome::ok().show(rows).with("equations", theory.statements(&added));
    Ok(describe(outcome, theory).say(text!["Read ", read, "."]))
}

/// `name`, or else `name_2`, `name_3`... `copies` remembers how far each name has been counted.
fn claim(name: &str, copies: &mut FxHashMap<String, usize>, theory: &mut Theory) -> Arc<str> {
    let mut unique = name.to_owned();
    while theory.named(&unique).is_some() || theory.formula(&unique).is_some() {
        let number = copies.entry(name.to_owned()).or_insert(1);
        *number += 1;
        unique = format!("{name}_{number}");
    }
    theory.counters.reserve(&unique);
    unique.into()
}

/// Adds the goals, and what is set aside, if a problem is posed.
pub(in crate::session::equational) fn describe(mut outcome: Outcome, theory: &Theory) -> Outcome {
    let Some(posed) = &theory.posed else { return outcome };
    let name = |&source: &usize| posed.statements[source].formula.name.text.as_str();
    let goals: Vec<Text> = posed.goals.iter().map(|goal| shown(goal, &theory.signature)).collect();
    if !goals.is_empty() && !posed.is_first_order() {
        let which = if goals.len() == 1 { "The goal, for " } else { "The goals, any one of which settles " };
        let rows = posed.goal_sources.iter().zip(&goals).take(FACTS_LISTED);
        outcome = outcome.say(text![which, code("prove"), ":"]);
        outcome = outcome.show(rows.map(|(source, goal)| Block::row(label(name(source)), goal.clone(), "")));
    }
    let formulas = posed.inputs(true);
    if posed.is_first_order() && !formulas.is_empty() {
        let rows = formulas.iter().map(|(_, it)| {
            Block::row(
                label(&it.name),
                it.formula.show(&theory.signature),
                match it.role {
                    Role::Goal | Role::Question => "the goal",
                    Role::Denial => "denies the goal",
                    _ => "",
                },
            )
        });
        outcome = match formulas.len() <= FACTS_LISTED {
            true => outcome.say(text!["Formulas, for ", code("prove"), ":"]).show(rows),
            false => outcome.say(text!["There are ", count(formulas.len(), "formula"), " for ", code("prove"), "."]),
        };
    }
    let beyond = posed.beyond_logic();
    if !beyond.is_empty() {
        let meaning = ". A proof from the rest counts, but nothing can be disproved.";
        outcome = outcome.say(text!["Set aside: ", listing(beyond.into_iter().take(NAMES_LISTED)), meaning]);
    }
    outcome
        .with("goals", goals.iter().map(Text::to_string).collect::<Vec<_>>())
        .with("set_aside", posed.set_aside.iter().map(name).collect::<Vec<_>>())
}

fn shown(goal: &Goal, signature: &Signature) -> Text {
    let mut scope = signature.scope(&goal.variables);
    let mut binder = |word: &str, variables: &[Var]| match variables {
        [] => String::new(),
        _ => format!("{word} {}. ", variables.iter().map(|&each| scope.variable(each)).collect::<Vec<_>>().join(", ")),
    };
    let universals = if goal.existentials.is_empty() { Vec::new() } else { universals(goal) };
    let binders = binder("forall", &universals) + &binder("exists", &goal.existentials);
    text![binders, scope.equation(&goal.equation, "=")]
}

pub(super) fn universals(goal: &Goal) -> Vec<Var> {
    (0..goal.equation.var_limit()).filter(|variable| goal.existentials.binary_search(variable).is_err()).collect()
}

impl Posed {
    pub fn list_set_aside(&self) -> Text {
        let named = self.set_aside.iter().take(NAMES_LISTED);
        let named = named.map(|&source| text![label(&self.statements[source].formula.name.text)]);
        let more = self.set_aside.len().saturating_sub(NAMES_LISTED);
        let more = (more > 0).then(|| text![count(more, "more formula")]);
        let distinct = self.has_distinct_values().then(|| text!["the fact that numbers and distinct objects differ"]);
        listing(named.chain(more).chain(distinct))
    }
}
