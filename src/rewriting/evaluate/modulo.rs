//! Evaluation when symbols are commutative or AC.
//!
//! The first steps are taken one at a time on the whole term, so that they can be shown and a repeated term
//! is noticed. Innermost evaluation then goes on in the normaliser, which does not look at a subterm twice.

use std::cell::Cell as Counter;

use rustc_hash::FxHashMap;

use super::{Evaluated, Halt, Rewrite, SMALL, Strategy};
use crate::rewriting::rewrite::{Match, Normalizer, Rewriter, RuleModulo, SymbolSet};
use crate::rewriting::term::{Equation, MAX_SIZE, Matcher, Term, TermBuf, TermExt, canonical};
use crate::run::{Budget, Stop, deep};

const WATCHED_STEPS: usize = 200;

struct Rules<'a> {
    rules: &'a [&'a Equation],
    by_head: FxHashMap<u32, Vec<(usize, RuleModulo)>>,
    strategy: Strategy,
    steps: Counter<u64>,
    latest: Counter<Option<usize>>,
}

struct Taken {
    offset: usize,
    rule: usize,
    after: TermBuf,
}

impl Rewriter for Rules<'_> {
    fn rule_for(&self, term: &Term, found: &mut Match, budget: &Budget) -> Result<Option<(u32, &Term)>, Stop> {
        let Some(candidates) = self.by_head.get(&term[0].head()) else { return Ok(None) };
        budget.spend(term.len() / 8)?;
        let symbols = SymbolSet::of(term);
        for (index, rule) in candidates.iter().filter(|(_, rule)| rule.may_apply(term, symbols)) {
            if let Some(right) =
                rule.apply(term, found, budget, |matcher| self.conditions_hold(*index, matcher, budget))?
            {
                self.steps.set(self.steps.get() + 1);
                self.latest.set(Some(*index));
                return Ok(Some((*index as u32, right)));
            }
        }
        Ok(None)
    }
}

impl Rules<'_> {
    fn conditions_hold(&self, rule: usize, matcher: &Matcher<'_>, budget: &Budget) -> Result<bool, Stop> {
        for condition in &self.rules[rule].conditions {
            let normal = |side: &Term| deep(|| self.finish(matcher.instance(side), budget));
            let (left, right) = (normal(&condition.left)?, normal(&condition.right)?);
            let holds =
                if condition.equal { left == right } else { left != right && left.is_ground() && right.is_ground() };
            if !holds {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn finish(&self, mut term: TermBuf, budget: &Budget) -> Result<TermBuf, Stop> {
        if self.strategy == Strategy::Innermost {
            return Ok(Normalizer::default().normal_form(self, &term, budget)?.to_vec());
        }
        while let Some(taken) = self.step(&term, budget)? {
            term = taken.after;
        }
        Ok(term)
    }

    fn step(&self, term: &Term, budget: &Budget) -> Result<Option<Taken>, Stop> {
        budget.spend(2 * term.len())?;
        let mut offsets: Vec<usize> = (0..term.len()).filter(|&offset| !term[offset].is_var()).collect();
        if self.strategy == Strategy::Innermost {
            offsets.sort_by_key(|&offset| (offset + term[offset].size(), term[offset].size()));
        }
        let mut found = Match::default();
        for offset in offsets {
            if let Some((rule, right)) = self.rule_for(term.at(offset), &mut found, budget)? {
                let after = canonical(&term.replaced(offset, &found.instance(right, term.at(offset))));
                return if after.len() > MAX_SIZE {
                    Err(Stop::Size)
                } else {
                    Ok(Some(Taken { offset, rule: rule as usize, after }))
                };
            }
        }
        Ok(None)
    }
}

pub(super) fn evaluate(
    rules: &[&Equation],
    term: &Term,
    strategy: Strategy,
    shown_steps: usize,
    observe: &mut dyn FnMut(Rewrite<'_>),
    budget: &Budget,
) -> Result<Evaluated, Halt> {
    let mut system =
        Rules { rules, by_head: FxHashMap::default(), strategy, steps: Counter::new(0), latest: Counter::new(None) };
    for (index, rule) in rules.iter().enumerate() {
        system.by_head.entry(rule.left[0].head()).or_default().push((index, RuleModulo::new(rule)));
    }
    let stopped = |stop| Halt::Stopped { stop, steps: system.steps.get(), busiest: system.latest.get() };
    let (mut term, mut used, mut seen) = (term.to_vec(), Vec::new(), FxHashMap::default());
    while used.len() < shown_steps.max(WATCHED_STEPS) && term.len() <= SMALL {
        if let Some(first) = seen.insert(term.clone(), used.len()) {
            let mut rules = used.split_off(first);
            rules.sort_unstable();
            rules.dedup();
            return Err(Halt::Loops { term: Some(term), rules });
        }
        let Some(Taken { offset, rule, after }) = system.step(&term, budget).map_err(stopped)? else { break };
        if used.len() < shown_steps {
            observe(Rewrite { before: &term, offset, rule, after: &after, copies: 1 });
        }
        used.push(rule);
        system.steps.set(used.len() as u64);
        term = after;
    }
    system.steps.set(used.len() as u64);
    let term = system.finish(term, budget).map_err(stopped)?;
    Ok(Evaluated { term, steps: system.steps.get() })
}
