//! `prove`: by rewriting, and then by completion.

use std::sync::Arc;

use super::Theory;
use super::complete::new_search;
use super::theory::{Latest, Unfinished};
use crate::report::{Block, Error, Outcome, Status, Text, code, count, listing, text};
use crate::rewriting::complete::Ending;
use crate::rewriting::derivation::{Chain, Fact, FactRef, Names, Origin};
use crate::rewriting::evaluate::{Halt, Rewrite, Strategy, evaluate};
use crate::rewriting::rewrite::{Normalizer, RuleSet};
use crate::rewriting::term::{Equation, Term, TermBuf, TermExt};
use crate::run::{Budget, Stop};
use crate::session::terms::Reader;
use crate::session::{Answer, Context};
use crate::syntax::{Tree, Word};

const METHODS: [&str; 2] = ["rewriting", "completion"];
/// The work that rewriting may take before completion is tried, when the rules may loop.
const REWRITING_SHARE: u64 = 300_000_000;
/// A proof by rewriting with more steps is kept as the fact that the normal forms agree.
const LONGEST_CHAIN: usize = 2000;

struct Goal {
    name: Option<Word>,
    equation: Equation,
    variables: Vec<Arc<str>>,
}

/// The normal form of one side, and the steps to it if they are few and unconditional.
struct Normalized {
    term: TermBuf,
    steps: u64,
    chain: Option<Chain>,
}

pub(super) fn prove(
    name: Option<&Word>,
    goal: Option<&Tree>,
    method: Option<&Word>,
    context: &mut Context<'_>,
) -> Answer {
    let Some(tree) = goal else {
        return Err(Error::new("there is no goal to prove").with_hint("give one, as in `prove x * e = x`").into());
    };
    if let Some(method) = method.filter(|method| !METHODS.contains(&method.text.as_str())) {
        let error = Error::at(method.span, format!("there is no method `{}`", method.text));
        return Err(error.suggesting(&method.text, METHODS, "the methods are `rewriting` and `completion`").into());
    }
    let before = context.theory.signature.clone();
    context.theory.clone().claim_name(name, Names::theorem)?;
    let mut reader = Reader::new(&mut context.theory.signature);
    let goal =
        Goal { name: name.cloned(), equation: reader.equation(tree, tree.root())?, variables: reader.variable_names() };
    let outcome = match method.map(|method| method.text.as_str()) {
        _ if !goal.equation.conditions.is_empty() => Outcome::unknown("no method here proves a goal with conditions"),
        Some("rewriting") => by_rewriting(&goal, context)?,
        _ if context.theory.is_complete() => by_rewriting(&goal, context)?,
        Some(_) => by_completion(&goal, context)?,
        None => match context.budget.within(REWRITING_SHARE, || by_rewriting(&goal, context))? {
            Some(outcome) if outcome.status() == Status::Proved => outcome,
            _ => by_completion(&goal, context)?,
        },
    };
    if outcome.status() != Status::Proved {
        context.theory.signature = before;
    }
    Ok(outcome)
}

/// The rules, and the conditional axioms that can serve as rules.
fn usable_rules(theory: &Theory) -> Vec<FactRef> {
    let serves = |fact: &&FactRef| {
        fact.is_conditional()
            && fact.equation.is_rule_shaped()
            && fact.equation.conditions.iter().all(|condition| condition.equal)
    };
    theory.rules().chain(theory.equations().filter(serves)).cloned().collect()
}

/// None if the rules loop on `term`.
fn normalized(term: &Term, rules: &[FactRef], shown: usize, budget: &Budget) -> Result<Option<Normalized>, Stop> {
    let equations: Vec<&Equation> = rules.iter().map(|rule| &rule.equation).collect();
    let mut chain = Chain::at(term.to_vec());
    let mut observe = |step: Rewrite<'_>| {
        one_copy_at_a_time(&step).into_iter().for_each(|after| chain.push(&rules[step.rule], false, after));
    };
    match evaluate(&equations, term, Strategy::Innermost, shown, &mut observe, budget) {
        Ok(found) => {
            let whole = chain.last() == found.term && !chain.links().iter().any(|link| link.fact.is_conditional());
            Ok(Some(Normalized { term: found.term, steps: found.steps, chain: whole.then_some(chain) }))
        }
        Err(Halt::Stopped { stop, .. }) => Err(stop),
        Err(_) => Ok(None),
    }
}

/// The terms after each use of the rule, for a step that rewrites several copies of its redex at once.
fn one_copy_at_a_time(step: &Rewrite<'_>) -> Vec<TermBuf> {
    let (mut terms, mut current, mut offset) = (Vec::new(), step.before.to_vec(), 0);
    while step.copies > 1 && offset < current.len() {
        let (redex, reduct) = (step.before.at(step.offset), step.after.at(step.offset));
        if current.at(offset) == redex && step.after.at(offset) == reduct {
            current = current.replaced(offset, reduct);
            terms.push(current.clone());
            offset += reduct.len() - 1;
        }
        offset += 1;
    }
    if terms.is_empty() { vec![step.after.to_vec()] } else { terms }
}

/// Whether both sides have one normal form under `rules`.
pub(super) fn evaluates_alike(equation: &Equation, rules: &[FactRef], budget: &Budget) -> Result<bool, Stop> {
    let (left, right) = (normalized(&equation.left, rules, 0, budget)?, normalized(&equation.right, rules, 0, budget)?);
    Ok(left.zip(right).is_some_and(|(left, right)| left.term == right.term))
}

fn by_rewriting(goal: &Goal, context: &mut Context<'_>) -> Result<Outcome, Stop> {
    let rules = usable_rules(&context.theory);
    let side = |term: &Term| normalized(term, &rules, LONGEST_CHAIN, context.budget);
    let (Some(left), Some(right)) = (side(&goal.equation.left)?, side(&goal.equation.right)?) else {
        return Ok(Outcome::unknown("the rules rewrite the goal for ever").with("method", "rewriting"));
    };
    let outcome = match (left.term == right.term, left.chain, right.chain) {
        (true, Some(left), Some(right)) => {
            proved(goal, Origin::Derived(left.then(right.reversed()).shortened()), text![" by rewriting"], context)
        }
        (true, ..) => {
            let steps = count(left.steps + right.steps, "step");
            let has_inequation =
                rules.iter().flat_map(|rule| &rule.equation.conditions).any(|condition| !condition.equal);
            let reading = if has_inequation { ", taking different ground normal forms to be unequal" } else { "" };
            proved(
                goal,
                Origin::Evaluated(rules),
                text![" by rewriting: both sides reach one normal form in ", steps, reading],
                context,
            )
        }
        (false, ..) if context.theory.is_complete() => disproved(goal, (&left.term, &right.term), &rules, context),
        (false, ..) => {
            let mut scope = context.theory.signature.scope(&goal.variables);
            Outcome::unknown("the normal forms differ, but the rules are not known to be complete")
                .show([
                    Block::row("", scope.term(&left.term), "from the left side"),
                    Block::row("", scope.term(&right.term), "from the right side"),
                ])
                .say(text![code("complete"), " first, or leave out ", code("by rewriting"), "."])
        }
    };
    Ok(outcome.with("method", "rewriting"))
}

fn by_completion(goal: &Goal, context: &mut Context<'_>) -> Answer {
    let sides = (goal.equation.left.as_slice(), goal.equation.right.as_slice());
    let mut search = match context.theory.resume(Some(&goal.equation)) {
        Some(search) => search,
        None => {
            // A proof does not care which way the user's rules point.
            let mut start = context.theory.start(0);
            start.facts.splice(0..0, std::mem::take(&mut start.pinned));
            start.facts.extend(context.theory.theorems.iter().cloned());
            new_search(start, context)?
        }
    };
    let has_conditions = context.theory.axioms.iter().any(|axiom| axiom.is_conditional());
    let outcome = match search.resume(Some(sides), u64::MAX, context.budget) {
        Ok(Ending::Joined(run, chain)) => {
            context.theory.counters = run.names;
            proved(goal, Origin::Derived(chain), text![" by completion"], context)
        }
        Ok(Ending::Complete(_)) if has_conditions => {
            Outcome::unknown("the goal does not follow without the conditional axioms, and completion cannot use those")
        }
        Ok(Ending::Complete(run)) => {
            let rules: Vec<FactRef> = run.rules().facts().cloned().collect();
            let mut normalizer = Normalizer::default();
            let normal = normalizer.normal_forms(run.rules(), sides, context.budget)?;
            context.theory.counters = run.names;
            context.theory.remember(&rules);
            if matches!(context.theory.unfinished, Unfinished::Search(..)) {
                context.theory.unfinished = Unfinished::Nothing;
            }
            disproved(goal, normal, &rules, context)
        }
        ending => {
            let stop = ending.err();
            let rules = count(search.best().map_or(0, |run| run.rules().len()), "rule");
            let why = stop.map_or("completion fails or goes on for ever".to_owned(), |stop| stop.to_string());
            if stop != Some(Stop::Memory) {
                let before = context.theory.clone();
                context.theory.suspend(search, Some(goal.equation.clone()), &before);
            }
            Outcome::unknown(why).say(text![
                "The ",
                rules,
                " found so far do not prove the goal. The same command goes on from there, and ",
                code("complete"),
                " says what is in the way."
            ])
        }
    };
    Ok(outcome.with("method", "completion"))
}

fn proved(goal: &Goal, origin: Origin, how: Text, context: &mut Context<'_>) -> Outcome {
    let theory = context.change();
    let name = theory.claim_name(goal.name.as_ref(), Names::theorem);
    let name = name.unwrap_or_else(|_| theory.counters.theorem());
    let theorem = Fact::new(name, goal.equation.clone(), false, goal.variables.clone(), origin);
    theory.add_theorem(&theorem);
    let mut blocks = Vec::new();
    if let Origin::Derived(chain) = &theorem.origin {
        blocks = chain.rows(&mut theory.signature.scope(&goal.variables));
        let mut unseen: Vec<&FactRef> = theorem.premises().filter(|fact| !theory.current().contains(fact)).collect();
        unseen.sort_by_key(|fact| fact.serial);
        unseen.dedup_by_key(|fact| fact.serial);
        if !unseen.is_empty() {
            blocks.push(Block::say(text!["where, as ", code("explain"), " derives from the axioms,"]));
            blocks.extend(theory.rows(unseen));
        }
    }
    let outcome = Outcome::verdict(
        Status::Proved,
        "Proved",
        text![how, ". It holds in every model, and is kept as ", theorem.label(), "."],
    );
    outcome.after(blocks).with("name", &*theorem.name)
}

/// `rules` are complete, and give the sides these different normal forms.
fn disproved(goal: &Goal, (left, right): (&Term, &Term), rules: &[FactRef], context: &mut Context<'_>) -> Outcome {
    let (budget, theory) = (context.budget, &mut context.theory);
    let mut scope = theory.signature.scope(&goal.variables);
    let set: RuleSet = rules.iter().collect();
    let mut blocks = Vec::new();
    for side in [&goal.equation.left, &goal.equation.right] {
        let chain = budget.within(100_000, || Normalizer::default().chain(&set, side, budget)).ok().flatten();
        blocks.extend(
            chain.filter(|chain| !chain.links().is_empty()).into_iter().flat_map(|chain| chain.rows(&mut scope)),
        );
    }
    let normal = [left, right].map(|term| scope.term(term));
    let system = if theory.is_complete() { String::new() } else { format!(" of {}", count(rules.len(), "rule")) };
    let reason = match blocks.is_empty() && (left, right) == (&goal.equation.left[..], &goal.equation.right[..]) {
        true => text![": both sides are in normal form under a complete system", system, ", and they differ."],
        false => text![
            ": under a complete system",
            system,
            ", the sides have the different normal forms ",
            listing(normal.clone()),
            "."
        ],
    };
    let outcome = Outcome::verdict(Status::Disproved, "Disproved", reason).after(blocks);
    theory.latest = Latest::Account(outcome.body.clone().into(), rules.into());
    outcome.with("normal_forms", normal.map(|term| term.to_string()).to_vec())
}
