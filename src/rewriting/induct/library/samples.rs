//! Small calls without variables, among which to look for one that no rule rewrites.

use super::infer::Inference;
use super::{Library, Type};
use crate::rewriting::term::{Cell, Equation, Signature, Sym, Term, TermBuf, TermExt, apply, with_values};
use crate::run::{Budget, Stop};

/// How many missing cases are tried, how many values for one variable, and how many calls for one case.
const CASES: usize = 8;
const VALUES: usize = 6;
const CALLS: usize = 100;
const DEEPEST: usize = 6;

impl Library {
    /// Calls of `symbol` that none of the linear constructor patterns among `lefts` matches.
    /// `any` stands in for each type variable.
    pub fn sample_calls(
        &self,
        signature: &Signature,
        symbol: Sym,
        lefts: &[&Term],
        any: &Type,
        budget: &Budget,
    ) -> Result<Vec<TermBuf>, Stop> {
        let is_pattern = |left: &&Term| left.root() == Some(symbol) && !left.has_laws() && self.misfit(left).is_none();
        let mut covered: Vec<TermBuf> = lefts.iter().copied().filter(is_pattern).map(<[Cell]>::to_vec).collect();
        let mut calls = Vec::new();
        for _ in 0..CASES {
            let Some(case) = self.uncovered(signature, symbol, covered.iter().map(Vec::as_slice), budget)? else {
                break;
            };
            calls.extend(self.instances(signature, &case, any, budget)?);
            covered.push(case);
        }
        calls.sort_by_key(Vec::len);
        Ok(calls)
    }

    fn instances(&self, signature: &Signature, case: &Term, any: &Type, budget: &Budget) -> Result<Vec<TermBuf>, Stop> {
        let mut inference = Inference::default();
        let Ok(typing) = inference.equation(&Equation::new(case.to_vec(), case.to_vec()), &[], self, signature) else {
            return Ok(Vec::new());
        };
        let mut choices = Vec::new();
        for &variable in &typing.variables {
            let Ok(sort) = inference.resolve(variable, &mut |_| any.clone()) else { return Ok(Vec::new()) };
            let mut values = Vec::new();
            for depth in 1..=DEEPEST {
                if values.len() < VALUES {
                    values = self.values(&sort, depth, budget)?;
                }
            }
            choices.push(values);
        }
        Ok(combinations(&choices, CALLS).iter().map(|values| with_values(case, values)).collect())
    }

    /// Some of the smaller values of `sort` that are at most this deep.
    fn values(&self, sort: &Type, depth: usize, budget: &Budget) -> Result<Vec<TermBuf>, Stop> {
        let mut values: Vec<Vec<Cell>> = Vec::new();
        let datatype = sort.name().and_then(|name| self.sort(name)).filter(|_| depth > 0);
        for &constructor in datatype.iter().flat_map(|datatype| &datatype.constructors) {
            let fields = self.symbols[&constructor].scheme.arguments.iter();
            let fields = fields.map(|field| self.values(&field.instance(sort.arguments()), depth - 1, budget));
            let fields = fields.collect::<Result<Vec<_>, _>>()?;
            values.extend(combinations(&fields, VALUES).into_iter().map(|arguments| apply(constructor, arguments)));
        }
        budget.spend(1 + values.iter().map(Vec::len).sum::<usize>())?;
        values.sort_by_key(Vec::len);
        values.truncate(VALUES);
        Ok(values)
    }
}

/// At most `most` ways to take one of each.
fn combinations<T>(choices: &[Vec<T>], most: usize) -> Vec<Vec<&T>> {
    choices.iter().fold(vec![Vec::new()], |chosen, values| {
        let extended = values.iter().flat_map(|value| chosen.iter().map(move |first| [&first[..], &[value]].concat()));
        extended.take(most).collect()
    })
}
