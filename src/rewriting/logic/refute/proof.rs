//! The proof of the empty clause, with each inference and simplification done again as a step of its own.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Id;
use super::inference::{Inference, Rule, Workshop};
use super::prover::{Origin, Prover, solution};
use super::simplify::Simplification;
use super::subsume::Test;
use crate::rewriting::logic::{Clausal, Clause, Literal};
use crate::rewriting::term::{Bindings, Cell, Renumbering, TermBuf, TermExt, instance, matches};
use crate::run::{Budget, Stop};

pub(crate) struct Refutation {
    pub clausal: Arc<Clausal>,
    /// The last is the empty clause.
    pub steps: Vec<Step>,
}

pub(crate) struct Step {
    /// Its variables are numbered in order of appearance.
    pub clause: Clause,
    pub reason: Reason,
}

pub(crate) enum Reason {
    /// By its place among the problem's clauses.
    Input(usize),
    Inferred(Rule, Vec<Premise>),
}

pub(crate) struct Premise {
    pub step: usize,
    /// For each of its variables, a term over those of the conclusion, and perhaps further ones.
    pub values: Vec<TermBuf>,
}

impl Step {
    pub fn premises(&self) -> &[Premise] {
        if let Reason::Inferred(_, premises) = &self.reason { premises } else { &[] }
    }
}

impl Refutation {
    /// The inputs whose clauses it uses.
    pub fn inputs(&self) -> BTreeSet<usize> {
        let inputs = self.steps.iter().filter_map(|step| match step.reason {
            Reason::Input(index) => Some(self.clausal.clauses[index].input),
            Reason::Inferred(..) => None,
        });
        inputs.collect()
    }

    /// What each step is called: the clauses of the problem come first, in its order.
    pub fn numbers(&self) -> Vec<usize> {
        let key = |(place, step): (usize, &Step)| match step.reason {
            Reason::Input(index) => ([0, index], place),
            Reason::Inferred(..) => ([1, place], place),
        };
        let sorted: BTreeSet<_> = self.steps.iter().enumerate().map(key).collect();
        let mut numbers = vec![0; self.steps.len()];
        sorted.into_iter().zip(1..).for_each(|((_, place), number)| numbers[place] = number);
        numbers
    }
    /// None if the records do not replay, which would be a fault of the search.
    pub(super) fn extract(prover: &Prover, empty: Id, budget: &Budget) -> Result<Option<Self>, Stop> {
        let (mut needed, mut waiting) = (BTreeSet::new(), vec![empty]);
        let mut order = Vec::new();
        // A clause is simplified when it is chosen, so it may cite a later one: the order is that of a search.
        while let Some(&id) = waiting.last() {
            let record = &prover.records[id as usize];
            let mut cited: Vec<Id> = match record.origin {
                Origin::Input(_) => Vec::new(),
                Origin::Inferred(inference) => inference.parents.to_vec(),
                Origin::Revised(parent) => vec![parent],
            };
            cited.extend(record.simplifications.iter().filter_map(|simplification| match *simplification {
                Simplification::Rewrite { by, .. } | Simplification::Cut { by, .. } => Some(by),
                Simplification::Solve { .. } => None,
            }));
            match cited.into_iter().filter(|id| !needed.contains(id)).min() {
                Some(first) => waiting.push(first),
                None => order.extend(waiting.pop().filter(|&id| needed.insert(id))),
            }
        }
        let mut refutation = Self { clausal: prover.clausal.clone(), steps: Vec::new() };
        let mut places: FxHashMap<Id, usize> = FxHashMap::default();
        for id in order {
            let (record, first) = (&prover.records[id as usize], refutation.steps.len());
            let Some(place) = refutation.replay(record.origin, &record.simplifications, &places) else {
                return Ok(None);
            };
            budget.spend(refutation.steps[first..].iter().map(|step| 100 + 10 * step.clause.0.len()).sum())?;
            places.insert(id, place);
        }
        Ok(Some(refutation))
    }

    fn replay(
        &mut self,
        origin: Origin,
        simplifications: &[Simplification],
        places: &FxHashMap<Id, usize>,
    ) -> Option<usize> {
        let mut last = match origin {
            Origin::Input(index) => {
                let clause = self.clausal.clauses[index as usize].clause.renumbered();
                self.steps.push(Step { clause, reason: Reason::Input(index as usize) });
                self.steps.len() - 1
            }
            Origin::Inferred(inference) => self.infer(inference, inference.parents.map(|parent| places[&parent]))?,
            Origin::Revised(parent) => places[&parent],
        };
        for &simplification in simplifications {
            let clause = &self.steps[last].clause;
            let own = Premise { step: last, values: (0..clause.0.var_limit()).map(|it| vec![Cell::var(it)]).collect() };
            last = match simplification {
                Simplification::Solve { at } => self.infer(solution(clause, at), [last; 2])?,
                Simplification::Cut { by, at } => {
                    let (at, mut test) = (at as usize, Test::new());
                    test.effect_at(&self.steps[places[&by]].clause, clause, Some(at))?;
                    let values = test.values.iter().map(|value| value.map(<[Cell]>::to_vec)).collect::<Option<_>>()?;
                    let rest = Clause([&clause.0[..at], &clause.0[at + clause.0[at].size()..]].concat());
                    drop(test);
                    self.push(rest, Rule::Resolution, vec![Premise { step: places[&by], values }, own])
                }
                Simplification::Rewrite { by, is_reversed, at, is_last } => {
                    let (unit, mut bindings) = (&self.steps[places[&by]].clause.0, Bindings::default());
                    let [left, right] = Literal(unit).sides()?;
                    let (from, to) = if is_reversed { (right, left) } else { (left, right) };
                    matches(from, clause.0.at(at as usize), &mut bindings).then_some(())?;
                    let mut rewritten = Clause(clause.0.replaced(at as usize, &instance(to, &bindings)));
                    let values = (0..unit.var_limit()).map(|it| instance(&[Cell::var(it)], &bindings)).collect();
                    drop(bindings);
                    if is_last {
                        rewritten.tidy();
                    }
                    self.push(rewritten, Rule::Rewriting, vec![Premise { step: places[&by], values }, own])
                }
            };
        }
        Some(last)
    }

    /// Adds the conclusion of `inference` from these steps, and gives its place.
    pub(super) fn infer(&mut self, inference: Inference, parents: [usize; 2]) -> Option<usize> {
        let (mut workshop, clauses) = (Workshop::default(), parents.map(|step| &self.steps[step].clause));
        workshop.conclude(inference, clauses, None).ok()?;
        let premise = |side: usize| {
            let mut bindings = Bindings::default();
            matches(&clauses[side].0, &workshop.instance(side).0, &mut bindings);
            let values = (0..clauses[side].0.var_limit()).map(|it| instance(&[Cell::var(it)], &bindings));
            Premise { step: parents[side], values: values.collect() }
        };
        let premises = (0..inference.rule.premises()).map(premise).collect();
        Some(self.push(workshop.conclusion, inference.rule, premises))
    }

    pub(super) fn push(&mut self, clause: Clause, rule: Rule, mut premises: Vec<Premise>) -> usize {
        let mut renumbering = Renumbering::default();
        let clause = Clause(renumbering.apply(&clause.0));
        premises.iter_mut().flat_map(|premise| &mut premise.values).for_each(|value| *value = renumbering.apply(value));
        self.steps.push(Step { clause, reason: Reason::Inferred(rule, premises) });
        self.steps.len() - 1
    }
}
