//! What `prove` says when a first-order method has settled a goal.

use std::collections::BTreeSet;
use std::sync::Arc;

use indexmap::IndexSet;
use serde_json::Value;

use super::super::settle::Settled;
use super::super::sorting::bounds_values;
use super::super::theory::Latest;
use super::super::verdict::rejected;
use super::certify::certificate;
use super::narrate::{narrate, new_symbols, shown_answers, with_answers};
use super::problem::Gathered;
use super::stated::Stated;
use crate::proof::Certificate;
use crate::report::{Block, Outcome, Status, Text, code, count, label, listing, text};
use crate::rewriting::derivation::{Names, ancestry};
use crate::rewriting::logic::refute::{Ending, Refutation, Refuter};
use crate::rewriting::logic::{Clausal, Clause, Input, Problem, Role};
use crate::rewriting::term::TermExt;
use crate::run::{Budget, Stop, TraceLevel};
use crate::session::Context;
use crate::session::certificates::theorem_of;
use crate::syntax::Word;

/// A longer proof, or a longer list of clauses, is left to `explain`.
const STEPS_SHOWN: usize = 60;
const CLAUSES_SHOWN: usize = 20;
/// The work that a look for a contradiction among the axioms may take.
const SECOND_LOOK: u64 = 1_000_000;

/// What has come of a first-order problem, with the proof if it is a refutation or a chain.
pub(in super::super) struct Found {
    pub settled: Settled,
    pub refutation: Option<Refutation>,
}

/// A proof that the kernel has yet to see.
pub(super) struct Proven {
    pub certificate: Certificate,
    /// The inputs that it rests on.
    pub used: BTreeSet<usize>,
    pub proof: Vec<Block>,
    /// How many steps it has, and what they are called, if it may be left to `explain`.
    pub length: Option<(usize, &'static str)>,
    /// What follows the word "Proved".
    pub how: Text,
    pub answers: Vec<Vec<(String, String)>>,
}

impl From<Outcome> for Found {
    fn from(outcome: Outcome) -> Self {
        Self { settled: outcome.into(), refutation: None }
    }
}

fn certified(problem: &Problem, refutation: &Refutation, budget: &Budget) -> Result<Result<Certificate, String>, Stop> {
    let certificate = certificate(problem, refutation);
    Ok(theorem_of(&certificate, budget)?.map(|_| certificate))
}

pub(super) fn refuted(
    name: Option<&Word>,
    gathered: &Gathered,
    plain: Refutation,
    context: &mut Context<'_>,
) -> Result<Found, Stop> {
    let (problem, used) = (&gathered.problem, plain.inputs());
    if gathered.is_sorted && plain.steps.iter().any(|step| bounds_domain(&step.clause)) {
        return Ok(sorts_ignored().into());
    }
    let (refutation, answers) = plain.answering(problem).map_or((plain, None), |(proof, it)| (proof, Some(it)));
    let goal = problem.inputs.iter().find(|input| input.role.is_goal());
    let answers = answers.zip(goal).map(|(it, goal)| shown_answers(&goal.formula, &it, &refutation.clausal.signature));
    let proven = Proven {
        certificate: certificate(problem, &refutation),
        used,
        proof: narrate(problem, &refutation),
        length: Some((refutation.steps.len(), "clause")),
        how: text![" by refutation"],
        answers: answers.unwrap_or_default(),
    };
    Ok(Found { settled: proved(name, gathered, proven, context)?.into(), refutation: Some(refutation) })
}

pub(in super::super) fn sorts_ignored() -> Outcome {
    Outcome::unknown("the proof that was found may equate a variable with things of another sort")
}

/// In the place of a disproof, when something is set aside.
pub(super) fn not_without(gathered: &Gathered) -> Outcome {
    let left_out = listing(gathered.set_aside.iter().take(10).cloned());
    Outcome::unknown(text!["the goal does not follow without what is set aside: ", left_out])
}

/// Has the kernel check the proof, and keeps the theorem.
pub(super) fn proved(
    name: Option<&Word>,
    gathered: &Gathered,
    proven: Proven,
    context: &mut Context<'_>,
) -> Result<Outcome, Stop> {
    let Proven { certificate, used, proof, length, how, answers } = proven;
    let (problem, budget) = (&gathered.problem, &context.budget.overtime());
    if let Err(why) = theorem_of(&certificate, budget)? {
        return Ok(rejected(&why));
    }
    let goal = problem.inputs.iter().find(|input| input.role.is_goal());
    let cited: Vec<&Input> = used.iter().map(|&it| &problem.inputs[it]).filter(|it| !it.role.is_goal()).collect();
    let is_supposing = problem.inputs.iter().any(|input| input.role.is_supposed());
    let clash = match used.iter().any(|&input| problem.inputs[input].role.is_supposed()) {
        false if is_supposing => Some(cited.iter().map(|input| input.name.clone()).collect()),
        true if !gathered.is_sorted => contradiction(problem, budget)?,
        _ => None,
    };
    let (is_traced, theory) = (context.trace.level() == TraceLevel::All, context.change());
    let kept = goal
        .filter(|_| cited.iter().all(|input| input.role != Role::Denial))
        .map(|goal| (theory.claim_name(name, Names::theorem).unwrap_or_else(|_| theory.counters.theorem()), goal));
    let ending = match &kept {
        Some((name, _)) => text![". It holds in every model, and is kept as ", label(name), "."],
        None => text![": the formulas have no model."],
    };
    let mut outcome = Outcome::verdict(Status::Proved, "Proved", text![how, with_answers(&answers), ending]);
    if let Some(names) = &clash {
        let names = listing(names.iter().take(10).map(|name| label(name)));
        outcome =
            outcome.say(text!["Note: the axioms are contradictory (", names, "), so everything follows from them."]);
    }
    let stated =
        cited.iter().map(|input| Block::row(label(&input.name), input.formula.show(&problem.signature), "given"));
    let aim = goal.map(|goal| Block::row("goal", goal.formula.show(&problem.signature), ""));
    let told: Arc<[Block]> =
        stated.chain(aim).chain(proof.iter().cloned()).chain(outcome.body.iter().cloned()).collect();
    outcome = outcome.after(match length {
        Some((steps, noun)) if steps > STEPS_SHOWN && !is_traced => {
            vec![Block::say(text![code("explain"), " shows the ", count(steps, noun), " of the proof."])]
        }
        _ => proof,
    });
    theory.latest = Latest::Account(told.clone(), [].into());
    if let Some((name, goal)) = kept {
        // Where an atom was read as an equation, the cause may be an axiom that the proof does not cite.
        let basis = if gathered.has_truth_values {
            problem.inputs.iter().filter(|it| !it.role.is_goal()).collect()
        } else {
            cited.clone()
        };
        // A change of the built-in laws may drop a lemma, so the axioms beneath it are named too.
        let beneath = ancestry(basis.iter().filter_map(|input| theory.named(&input.name)));
        let beneath = beneath.into_iter().filter(|fact| fact.is_given()).map(|fact| fact.name.clone());
        let basis: IndexSet<Arc<str>> = basis.iter().map(|input| input.name.clone()).chain(beneath).collect();
        let basis = basis.into_iter().filter(|name| theory.has_statement(name)).collect();
        outcome = outcome.with("name", &*name);
        theory.signature = problem.signature.clone();
        theory.add_formula(Stated { name, formula: goal.formula.clone(), basis: Some(basis), told: Some(told) });
    }
    theory.certificate = Some(Arc::new(certificate));
    outcome = outcome.with("axioms", cited.iter().map(|input| &*input.name).collect::<Value>());
    if clash.is_some() {
        outcome = outcome.with("contradictory_axioms", true);
    }
    let objects: Vec<Value> = answers.into_iter().map(Value::from_iter).collect();
    if let [only] = &objects[..] {
        outcome = outcome.with("witness", only.clone());
    }
    if !objects.is_empty() {
        outcome = outcome.with("answers", objects);
    }
    Ok(outcome)
}

/// Whether it has `x = t` with no x in t. Only from such a literal can an inference mix the sorts.
fn bounds_domain(clause: &Clause) -> bool {
    let mut equations = clause.literals().filter(|literal| literal.is_positive()).filter_map(|literal| literal.sides());
    equations.any(bounds_values)
}

/// The axioms that contradict each other, if that shows at once.
pub(in super::super) fn contradiction(problem: &Problem, budget: &Budget) -> Result<Option<Vec<Arc<str>>>, Stop> {
    let inputs = problem.inputs.iter().filter(|input| input.role == Role::Axiom).cloned().collect();
    let axioms = Arc::new(Problem { signature: problem.signature.clone(), inputs });
    let look = || match Refuter::new(axioms.clone()).first_only().round(1, budget)? {
        Some(Ending::Refuted(proof)) => Ok(certified(&axioms, &proof, budget)?.ok().map(|_| proof.inputs())),
        _ => Ok(None),
    };
    let used = budget.within(SECOND_LOOK, look)?.flatten();
    Ok(used.map(|used| used.into_iter().map(|input| axioms.inputs[input].name.clone()).collect()))
}

pub(super) fn saturated(
    gathered: &Gathered,
    clausal: &Clausal,
    clauses: &[Clause],
    context: &mut Context<'_>,
) -> Outcome {
    let (problem, signature) = (&gathered.problem, &clausal.signature);
    let (word, whose) = match problem.inputs.iter().any(|input| input.role.is_goal()) {
        true => ("Disproved", "the axioms and the negated goal"),
        false => ("Satisfiable", "the formulas"),
    };
    let shown: Vec<_> = clauses.iter().map(|clause| clause.show(&mut signature.scope(&[]))).collect();
    let rest = match clauses.len() {
        0 => "no clause is left that could lead to `false`".to_owned(),
        left => format!("it ends with {}, from which nothing new follows", count(left, "clause")),
    };
    let reason = format!(": superposition finds no contradiction, and {rest}. So {whose} have a model.");
    let mut outcome = Outcome::verdict(Status::Disproved, word, reason);
    let symbols = clauses.iter().flat_map(|clause| clause.0.symbols()).collect();
    let legend = new_symbols(problem, clausal, &(0..clausal.preparations.len()).collect(), &symbols);
    let rows = shown.iter().map(|clause| Block::indented(2, clause.clone())).chain(legend);
    context.theory.account_for(&outcome.clone().show(rows.clone()));
    context.theory.drop_search();
    outcome = outcome.show(rows.filter(|_| clauses.len() <= CLAUSES_SHOWN));
    if ["true", "false"].iter().all(|name| !signature.named(name).is_empty()) {
        let remedy = code("axiom true != false");
        outcome = outcome.say(text![
            "Note: in an equation, true and false are plain constants. ",
            remedy,
            " keeps them apart."
        ]);
    }
    outcome.with("clauses", shown.iter().map(ToString::to_string).collect::<Value>())
}
