//! Induction hypotheses, and the use of facts that have conditions.

use std::sync::Arc;

use super::case::Case;
use super::knowledge::Knowledge;
use crate::rewriting::derivation::{Chain, Fact, FactRef};
use crate::rewriting::induct::program::Clause;
use crate::rewriting::induct::proof::Reason;
use crate::rewriting::term::{Cell, Equation, Matcher, Sym, Term, TermBuf, TermExt, Var, plain, with_values};
use crate::run::{Budget, Stop};

const MOST_GROUND_INSTANCES: usize = 12;
const MOST_MATCHES: usize = 8;

/// The lemma being proved, as far as its hypotheses depend on it.
pub(super) struct Scheme {
    pub clause: Clause,
    pub fixed: Vec<Sym>,
    pub measure: Vec<Var>,
}

#[derive(Clone, Default)]
pub(super) struct Hypotheses {
    pub scheme: Option<Arc<Scheme>>,
    /// Each constant that a case has made a proper subterm of a variable's constant, with that variable.
    parts: Vec<(Sym, Var)>,
    /// Hypotheses in which the variables outside the measure stand for all values.
    pub general: Vec<FactRef>,
    /// Ground hypotheses whose conditions are not known to hold yet.
    pub waiting: Vec<FactRef>,
    /// The ground instances, of hypotheses and of lemmas, that have been made already.
    made: Vec<Arc<Equation>>,
}

pub(super) fn instantiated(equation: &Equation, values: &[TermBuf]) -> Equation {
    equation.map(|term| with_values(term, values))
}

fn constant(symbol: Sym) -> TermBuf {
    vec![Cell::new(symbol, 1)]
}

impl Case {
    /// Notes that the constant `whole` has these arguments, and adds the hypotheses that this allows.
    pub fn note_parts(&mut self, whole: Sym, parts: &[Sym], knowledge: &mut Knowledge) {
        let Some(scheme) = self.hypotheses.scheme.clone() else { return };
        let own = scheme
            .fixed
            .iter()
            .copied()
            .zip(0..)
            .chain(self.hypotheses.parts.iter().copied())
            .find(|&(known, _)| known == whole);
        let Some((_, variable)) = own else { return };
        self.hypotheses.parts.extend(parts.iter().map(|&part| (part, variable)));
        for (place, &measured) in scheme.measure.iter().enumerate() {
            for smaller in self.parts_like(measured, &scheme, knowledge) {
                let value = |other: Var| match other == measured {
                    true => constant(smaller),
                    false if scheme.measure[..place].contains(&other) => constant(scheme.fixed[other as usize]),
                    false => vec![Cell::var(other)],
                };
                let values: Vec<TermBuf> = (0..scheme.fixed.len() as Var).map(value).collect();
                if parts.contains(&smaller) {
                    let general = knowledge
                        .fact(&instantiated(&scheme.clause.equation, &values), Reason::Hypothesis(values.clone()));
                    self.hypotheses.general.push(general);
                }
                self.add_ground_hypotheses(values, &scheme, knowledge);
            }
        }
    }

    /// The proper subterms of a variable that have its sort.
    fn parts_like(&self, variable: Var, scheme: &Scheme, knowledge: &Knowledge) -> Vec<Sym> {
        let is_like = |&&(part, whole): &&(Sym, Var)| {
            whole == variable && knowledge.program.symbol(part).result == scheme.clause.sorts[variable as usize]
        };
        self.hypotheses.parts.iter().filter(is_like).map(|&(part, _)| part).collect()
    }

    /// A hypothesis that is a condition or a predicate is unfolded along with the goal, and then matches nothing.
    /// So it is also assumed for the values that recursive calls have: each variable's constant, or a part of it.
    fn add_ground_hypotheses(&mut self, values: Vec<TermBuf>, scheme: &Scheme, knowledge: &mut Knowledge) {
        let (equation, program) = (&scheme.clause.equation, &knowledge.program);
        if equation.conditions.is_empty() && program.sort_of(&equation.left, &scheme.clause.sorts) != program.boolean {
            return;
        }
        let mut instances = vec![values];
        for variable in 0..scheme.fixed.len() {
            if instances[0][variable][0].is_var() {
                let choices =
                    [self.parts_like(variable as Var, scheme, knowledge), vec![scheme.fixed[variable]]].concat();
                let with = |values: &Vec<TermBuf>, choice: Sym| {
                    [&values[..variable], &[constant(choice)], &values[variable + 1..]].concat()
                };
                instances = instances
                    .iter()
                    .flat_map(|values| choices.iter().map(|&choice| with(values, choice)))
                    .take(MOST_GROUND_INSTANCES)
                    .collect();
            }
        }
        for values in instances {
            let instance = instantiated(equation, &values);
            if self.hypotheses.is_new(&instance) {
                self.hypotheses.waiting.push(knowledge.fact(&instance, Reason::Hypothesis(values)));
            }
        }
    }

    /// Makes pending the conclusions of the conditional facts whose conditions hold by now.
    pub fn use_hypotheses(&mut self, knowledge: &mut Knowledge, budget: &Budget) -> Result<(), Stop> {
        for fact in std::mem::take(&mut self.hypotheses.waiting) {
            match self.discharged(&fact, &[], knowledge, budget)? {
                Some(conclusion) => self.pending.push(conclusion),
                None => self.hypotheses.waiting.push(fact),
            }
        }
        if !self.pending.is_empty() {
            return Ok(());
        }
        let is_predicate = |fact: &&FactRef| {
            fact.is_conditional()
                || knowledge.program.constructor_of(&fact.equation.right).is_some() && fact.equation.right.len() == 1
        };
        let general = self.hypotheses.general.iter().filter(is_predicate).filter(|fact| fact.equation.var_limit() > 0);
        let (general, count): (Vec<FactRef>, _) = (general.cloned().collect(), knowledge.conditionals.len());
        for (place, fact) in knowledge.conditionals.clone().into_iter().chain(general).enumerate() {
            let pattern = if place < count {
                fact.equation.left.clone()
            } else {
                self.reduce(&fact.equation.left, knowledge, budget)?.last().to_vec()
            };
            for values in self.matches(&pattern, &fact.equation, knowledge, budget)? {
                let instance = instantiated(&fact.equation, &values);
                if !self.hypotheses.made.iter().any(|made| **made == instance)
                    && let Some(conclusion) = self.discharged(&fact, &values, knowledge, budget)?
                {
                    self.hypotheses.made.push(Arc::new(instance));
                    self.pending.push(conclusion);
                }
            }
        }
        Ok(())
    }

    /// Values for all variables of `equation`: from a match of `pattern` in this case, and then from matches
    /// of its conditions against the assumptions.
    fn matches(
        &self,
        pattern: &Term,
        equation: &Equation,
        knowledge: &Knowledge,
        budget: &Budget,
    ) -> Result<Vec<Vec<TermBuf>>, Stop> {
        let (limit, mut found) = (equation.var_limit(), Vec::<Vec<TermBuf>>::new());
        let assumed: Vec<&Term> = self.constraints(knowledge).map(|constraint| &constraint.left[..]).collect();
        let needed: Vec<Var> = equation.terms().flat_map(TermExt::vars).collect();
        let mut record = |matcher: &mut Matcher<'_>| {
            if needed.iter().all(|&variable| matcher.value(variable).is_some()) {
                let values = (0..limit)
                    .map(|variable| matcher.value(variable).map_or(vec![Cell::var(variable)], <[Cell]>::to_vec))
                    .collect();
                if !found.contains(&values) {
                    found.push(values);
                }
            }
            Ok(found.len() >= MOST_MATCHES)
        };
        let conditions: Vec<&Term> = equation.conditions.iter().map(|condition| &condition.left[..]).collect();
        if pattern.len() == 1 && !pattern.is_ground() || knowledge.program.constructor_of(pattern).is_some() {
            bind_rest(&conditions, &assumed, &mut Matcher::new(budget), &mut record)?;
            return Ok(found);
        }
        for term in self.goal().into_iter().chain(assumed.iter().copied()) {
            budget.spend(1 + term.len() / 4)?;
            for offset in (0..term.len()).filter(|&offset| term[offset].head() == pattern[0].head()) {
                let mut onward = |matcher: &mut Matcher<'_>| bind_rest(&conditions, &assumed, matcher, &mut record);
                Matcher::new(budget).each_extended(pattern, term.at(offset), limit, &mut onward)?;
            }
        }
        Ok(found)
    }

    /// The conclusion of `fact` for these canonical values, if its conditions reduce to identities.
    pub fn discharged(
        &self,
        fact: &FactRef,
        values: &[TermBuf],
        knowledge: &mut Knowledge,
        budget: &Budget,
    ) -> Result<Option<FactRef>, Stop> {
        let (instance, mut conditions) = (instantiated(&fact.equation, values), Vec::new());
        for condition in &instance.conditions {
            let (left, right) =
                (self.reduce(&condition.left, knowledge, budget)?, self.reduce(&condition.right, knowledge, budget)?);
            let idle = |reversed: bool| {
                let ends = if reversed { (right.last(), left.last()) } else { (left.last(), right.last()) };
                self.idle
                    .iter()
                    .find(|idle| ends == (&idle.equation.left[..], &idle.equation.right[..]))
                    .map(|idle| (idle, reversed))
            };
            let bridge = idle(false).or_else(|| idle(true));
            if left.last() != right.last() && bridge.is_none() {
                return Ok(None);
            }
            let mut chain = left;
            bridge.inspect(|(idle, reversed)| chain.push(idle, *reversed, right.last().to_vec()));
            conditions.push(chain.then(right.reversed()));
        }
        let conclusion = Equation::new(instance.left, instance.right);
        if conditions.is_empty() {
            let mut chain = Chain::at(conclusion.left);
            chain.push(fact, false, conclusion.right);
            return Ok(Some(Fact::derived("".into(), false, chain, &[])));
        }
        let values = values.iter().map(|value| plain(value)).collect();
        Ok(Some(knowledge.fact(&conclusion, Reason::Instance { of: fact.clone(), values, conditions })))
    }
}

impl Hypotheses {
    fn is_new(&mut self, instance: &Equation) -> bool {
        let is_new = !self.made.iter().any(|made| **made == *instance);
        self.made.extend(is_new.then(|| Arc::new(instance.clone())));
        is_new
    }
}

/// Gives the variables that are still free their values, by matching the conditions that have them.
fn bind_rest<'b>(
    conditions: &[&Term],
    assumed: &[&Term],
    matcher: &mut Matcher<'b>,
    then: &mut dyn FnMut(&mut Matcher<'b>) -> Result<bool, Stop>,
) -> Result<bool, Stop> {
    let Some(place) = conditions.iter().position(|condition| {
        condition.len() > 1 && condition.vars().any(|variable| matcher.value(variable).is_none())
    }) else {
        return then(matcher);
    };
    for subject in assumed.iter().filter(|subject| subject[0].head() == conditions[place][0].head()) {
        if matcher.each(conditions[place], subject, &mut |matcher| {
            bind_rest(&conditions[place + 1..], assumed, matcher, then)
        })? {
            return Ok(true);
        }
    }
    Ok(false)
}
