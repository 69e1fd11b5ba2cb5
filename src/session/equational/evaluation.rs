//! Proving a goal by taking both sides to normal form with the user's rules.

use super::Theory;
use super::goal::Goal;
use crate::report::{Text, count, text};
use crate::rewriting::derivation::{Chain, FactRef, Origin};
use crate::rewriting::evaluate::{Halt, Rewrite, Strategy, evaluate};
use crate::rewriting::term::{Equation, Term, TermBuf, TermExt};
use crate::run::{Budget, Stop};

/// A proof with more steps is kept as the fact that the normal forms agree.
const LONGEST_CHAIN: usize = 2000;

pub(super) enum Attempt {
    /// The proof, and the words that follow "Proved".
    Joined(Origin, Text),
    /// The two normal forms.
    Apart(TermBuf, TermBuf),
    Loops,
}

/// The normal form of one side, and the steps to it if they are few and unconditional.
struct Normalized {
    term: TermBuf,
    steps: u64,
    chain: Option<Chain>,
}

pub(super) fn try_rewriting(goal: &Goal, theory: &Theory, budget: &Budget) -> Result<Attempt, Stop> {
    let rules = usable_rules(theory);
    let side = |term: &Term| normalized(&theory.signature.canonical(term), &rules, LONGEST_CHAIN, budget);
    let (Some(left), Some(right)) = (side(&goal.equation.left)?, side(&goal.equation.right)?) else {
        return Ok(Attempt::Loops);
    };
    Ok(match (left.term == right.term, left.chain, right.chain) {
        (false, ..) => Attempt::Apart(left.term, right.term),
        (true, Some(left), Some(right)) => {
            Attempt::Joined(Origin::Derived(left.then(right.reversed()).shortened()), text![" by rewriting"])
        }
        (true, ..) => {
            let how =
                text![" by rewriting: both sides reach one normal form in ", count(left.steps + right.steps, "step")];
            Attempt::Joined(Origin::Evaluated(rules), how)
        }
    })
}

/// The rules, and the conditional axioms that can serve as rules.
fn usable_rules(theory: &Theory) -> Vec<FactRef> {
    let serves = |fact: &&FactRef| {
        fact.is_conditional()
            && fact.equation.is_rule_shaped()
            && fact.equation.conditions.iter().all(|condition| condition.equal)
    };
    // Different normal forms say nothing while there are equations or formulas that might join them.
    let has_only_rules = theory.equations().next().is_none() && !theory.has_formulas();
    let is_decidable =
        |rule: &&FactRef| rule.equation.conditions.iter().all(|condition| condition.equal) || has_only_rules;
    theory.rules().filter(is_decidable).chain(theory.equations().filter(serves)).cloned().collect()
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
