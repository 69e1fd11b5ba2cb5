//! A quick filter for lemmas, and values for exploring a theory.
//!
//! It tries the smallest values, then random ones, as in Claessen and Hughes, "QuickCheck" (ICFP 2000). Where a clause
//! has conditions, it also walks from values that meet them to neighbours that do.

use super::code::{Comparison, Op};
use super::evaluate::{Evaluator, Outcome};
use super::generate::{Random, Tuples};
use super::values::Value;
use crate::rewriting::induct::program::{Clause, Program, SortId};
use crate::rewriting::term::{Sym, TermExt};
use crate::run::{Budget, Stop};

const SMALLEST_TESTS: usize = 40;
const RANDOM_TESTS: usize = 160;
/// Conditions waste tests, so a clause with conditions gets up to this many.
const MOST_TESTS: usize = 700;
const FUEL: usize = 4000;
/// The fuel for the random tests of one clause, and again for each of its conditions.
const TOTAL_FUEL: usize = 40_000;
const CALL_FUEL: usize = 2500;
/// Beyond this many stored nodes, a call that needs another is undefined.
const MOST_NODES: usize = 1 << 22;
/// The work of one unit of fuel.
pub(super) const STEP: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tested {
    Refuted,
    /// `hits` counts the tests in which the conditions held and both sides had a value.
    Passed {
        hits: usize,
    },
}

pub(crate) struct Tester {
    evaluator: Evaluator,
    random: Random,
    seed: u64,
}

impl Tester {
    pub fn new(program: &Program, seed: u64) -> Self {
        let mut random = Random(seed);
        Self { evaluator: Evaluator::new(program, &mut random), random, seed }
    }

    /// A small random value. It stays valid as long as the tester.
    pub fn sample(&mut self, sort: SortId) -> Value {
        self.random.pick(&self.evaluator.samples.pools[sort])
    }

    /// None if the value is not specified, or takes too long to find.
    pub fn call(&mut self, symbol: Sym, arguments: &[Value], budget: &Budget) -> Result<Option<Value>, Stop> {
        let evaluator = &mut self.evaluator;
        let stored = evaluator.store.len();
        evaluator.fuel = CALL_FUEL;
        let mut value = evaluator.call(symbol, arguments);
        if evaluator.store.len() > stored {
            value = value.filter(|_| stored < MOST_NODES).map(|value| evaluator.store.truncate_keeping(stored, value));
            if value.is_none() {
                evaluator.store.truncate(stored);
            }
        }
        budget.spend(STEP * (CALL_FUEL - evaluator.fuel + 1))?;
        Ok(value)
    }

    /// The answer depends only on the clause and the seed. A symbol that was added to the program since the tester
    /// was made has no value.
    pub fn test(&mut self, clause: &Clause, budget: &Budget) -> Result<Tested, Stop> {
        let Evaluator { code, store, world, .. } = &mut self.evaluator;
        if clause.equation.symbols().any(|symbol| symbol.index() >= code.bodies.len()) {
            return Ok(Tested::Passed { hits: 0 });
        }
        let (ops, lists, stored, world) = (code.ops.len(), code.lists.len(), store.len(), *world);
        let comparisons = code.comparisons(&clause.equation, &clause.sorts);
        let mut trial = Trial {
            evaluator: &mut self.evaluator,
            random: Random(self.seed),
            comparisons,
            sorts: &clause.sorts,
            hits: 0,
            spent: 0,
            met: Vec::new(),
        };
        let tested = trial.run(clause, budget);
        self.evaluator.code.ops.truncate(ops);
        self.evaluator.code.lists.truncate(lists);
        self.evaluator.store.truncate(stored);
        self.evaluator.world = world;
        tested
    }
}

/// The tests of one clause.
struct Trial<'a> {
    evaluator: &'a mut Evaluator,
    random: Random,
    comparisons: Vec<Comparison>,
    sorts: &'a [SortId],
    hits: usize,
    spent: usize,
    /// The values that last met the conditions.
    met: Vec<Value>,
}

impl Trial<'_> {
    fn run(&mut self, clause: &Clause, budget: &Budget) -> Result<Tested, Stop> {
        let mut used: Vec<usize> = clause.equation.terms().flat_map(TermExt::vars).map(|at| at as usize).collect();
        used.sort_unstable();
        used.dedup();
        let smallest = &self.evaluator.samples.smallest;
        let mut values: Vec<Value> = self.sorts.iter().map(|&sort| smallest[sort][0]).collect();
        let limits = used.iter().map(|&variable| smallest[self.sorts[variable]].len()).collect();
        for places in Tuples::new(limits).take(SMALLEST_TESTS) {
            for (&variable, place) in used.iter().zip(places) {
                values[variable] = self.evaluator.samples.smallest[self.sorts[variable]][place];
            }
            if let Outcome::Fails(..) = self.check(&values, budget)? {
                return Ok(Tested::Refuted);
            }
        }
        let (enough, mut outcome) = (self.hits + RANDOM_TESTS, Outcome::Holds);
        for _ in 0..if used.is_empty() { 8 } else { MOST_TESTS } {
            if self.hits >= enough || self.spent >= TOTAL_FUEL * self.comparisons.len() {
                break;
            }
            match outcome {
                Outcome::Excluded(condition) if self.random.below(3) > 0 && !used.is_empty() => {
                    self.repair(clause, condition, &mut values, &used);
                }
                _ => used.iter().for_each(|&variable| values[variable] = self.fresh(variable, &values)),
            }
            outcome = self.check(&values, budget)?;
            if let Outcome::Fails(..) = outcome {
                return Ok(Tested::Refuted);
            }
        }
        Ok(Tested::Passed { hits: self.hits })
    }

    fn check(&mut self, values: &[Value], budget: &Budget) -> Result<Outcome, Stop> {
        self.evaluator.fuel = FUEL;
        self.evaluator.world = self.random.next();
        let outcome = self.evaluator.check(&self.comparisons, values);
        let spent = FUEL - self.evaluator.fuel + values.len() + 2;
        self.spent += spent;
        if outcome == Outcome::Holds {
            self.hits += 1;
            values.clone_into(&mut self.met);
        }
        budget.spend(STEP * spent).map(|()| outcome)
    }

    /// A random value, which now and then is that of another variable.
    fn fresh(&mut self, variable: usize, values: &[Value]) -> Value {
        let other = self.random.below(4 * values.len());
        if other != variable && self.sorts.get(other) == Some(&self.sorts[variable]) {
            return values[other];
        }
        self.random.pick(&self.evaluator.samples.pools[self.sorts[variable]])
    }

    /// Changes values that failed a condition to some that are more likely to meet it.
    fn repair(&mut self, clause: &Clause, condition: usize, values: &mut [Value], used: &[usize]) {
        let Comparison { left, right, .. } = self.comparisons[condition];
        for (side, other) in [(left, right), (right, left)] {
            if let Op::Slot(variable) = self.evaluator.code.ops[side as usize] {
                self.evaluator.fuel = FUEL;
                values[variable as usize] = self.evaluator.evaluate(other, values).unwrap_or(values[variable as usize]);
                return;
            }
        }
        if !self.met.is_empty() && self.random.below(2) == 0 {
            values.copy_from_slice(&self.met);
            let variable = self.random.pick(used);
            values[variable] = self.grown(variable, values).unwrap_or_else(|| self.fresh(variable, values));
            return;
        }
        let literal = &clause.equation.conditions[condition];
        let variables: Vec<_> = literal.left.vars().chain(literal.right.vars()).collect();
        if !variables.is_empty() {
            let variable = self.random.pick(&variables) as usize;
            values[variable] = self.fresh(variable, values);
        }
    }

    /// The value of a variable under one more constructor.
    fn grown(&mut self, variable: usize, values: &[Value]) -> Option<Value> {
        let Evaluator { code, store, samples, .. } = &mut *self.evaluator;
        let sort = self.sorts[variable];
        let constructors = code.program.constructors(sort);
        let constructor = *constructors.get(self.random.below(constructors.len()))?;
        let sorts = &code.program.symbol(constructor).arguments;
        let place = sorts.iter().position(|&field| field == sort)?;
        let mut fields: Vec<Value> = sorts.iter().map(|&field| self.random.pick(&samples.pools[field])).collect();
        fields[place] = values[variable];
        Some(store.construct(constructor, &fields))
    }
}
