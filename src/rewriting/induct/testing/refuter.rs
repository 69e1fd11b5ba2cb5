//! The search for a counterexample.
//!
//! It first tries all values in the order of their size. When they get too many, narrowing and random testing take
//! turns. Whatever they find is confirmed by the plain evaluator, and shrunk.

use indexmap::IndexSet;

use super::code::Comparison;
use super::counterexample::{Counterexample, Writer};
use super::evaluate::{Evaluator, Outcome};
use super::generate::Random;
use super::narrow::{Deepening, Narrower};
use super::sizes::Sizes;
use super::tester::STEP;
use super::values::Value;
use crate::rewriting::induct::program::{Clause, Kind, Program, SortId};
use crate::rewriting::term::TermExt;
use crate::run::{Budget, Stop, deep};

const TEST_FUEL: usize = 20_000;
const CONFIRMING_FUEL: usize = 3_000_000;
const SHRINKING_FUEL: usize = 5_000_000;
/// The fuel after which the tests in order of size give way.
const ORDERLY_FUEL: usize = 1_000_000;
const LARGEST_EXCESS: u32 = 40;
const LARGEST_RANDOM: usize = 24;
const MOST_SHRINKS: usize = 2000;
const TURN: usize = 20_000;

pub(crate) struct Refuter {
    evaluator: Evaluator,
    random: Random,
    sizes: Sizes,
    sorts: Vec<SortId>,
    clause: Vec<Comparison>,
    /// The tuples of one size that are still to be tried, and the next size if there is to be one.
    orderly: (std::vec::IntoIter<Vec<Value>>, Option<u32>),
    narrowers: Vec<Narrower>,
    /// The fuel that has been used.
    spent: usize,
    is_hopeless: bool,
}

impl Refuter {
    pub fn new(program: &Program, clause: &Clause, seed: u64) -> Self {
        let mut random = Random(seed);
        let mut evaluator = Evaluator::new(program, &mut random);
        let comparisons = evaluator.code.comparisons(&clause.equation, &clause.sorts);
        let narrowers = [Deepening::Size, Deepening::Depth, Deepening::Doubling]
            .map(|deepening| Narrower::new(deepening, &evaluator, &comparisons, &clause.sorts));
        Self {
            evaluator,
            random,
            sizes: Sizes::new(program),
            sorts: clause.sorts.clone(),
            clause: comparisons,
            orderly: (Vec::new().into_iter(), Some(0)),
            narrowers: narrowers.into(),
            spent: 0,
            is_hopeless: has_axiom_on_open_sort(program),
        }
    }

    /// Goes on for about this much work. After a [`Stop`] it can go on again.
    pub fn resume(&mut self, work: u64, budget: &Budget) -> Result<Option<Counterexample>, Stop> {
        if self.is_hopeless {
            return Ok(None);
        }
        let end = budget.work().saturating_add(work);
        while budget.work() < end {
            self.list_next_size();
            let (stored, spent) = (self.evaluator.store.len(), self.spent);
            let found = self.candidate().and_then(|values| self.confirm(values));
            self.evaluator.store.truncate(stored);
            if found.is_some() {
                return Ok(found);
            }
            budget.spend(STEP * (self.spent - spent + 1))?;
        }
        Ok(None)
    }

    fn list_next_size(&mut self) {
        if self.spent > ORDERLY_FUEL {
            self.orderly = Default::default();
        }
        if let (0, Some(excess)) = (self.orderly.0.len(), self.orderly.1) {
            let Evaluator { code, store, .. } = &mut self.evaluator;
            let tuples = self.sizes.list(&code.program, store, &self.sorts, excess).filter(|_| excess < LARGEST_EXCESS);
            self.orderly = tuples.map(|tuples| (tuples.into_iter(), Some(excess + 1))).unwrap_or_default();
        }
    }

    fn candidate(&mut self) -> Option<Vec<Value>> {
        self.evaluator.world = self.random.next();
        let values = if self.orderly.1.is_some() {
            self.orderly.0.next()?
        } else if let Some(narrower) =
            self.narrowers.get_mut(self.spent / TURN % 4).filter(|narrower| !narrower.is_finished)
        {
            let (spent, candidate) = narrower.step(&mut self.evaluator, &self.sizes);
            self.spent += spent;
            return candidate;
        } else {
            self.random_values()
        };
        matches!(self.check(&values, TEST_FUEL), Outcome::Fails(..)).then_some(values)
    }

    fn random_values(&mut self) -> Vec<Value> {
        let scale = 2 + self.random.below(LARGEST_RANDOM);
        let largest = 2 + self.random.below(scale);
        let mut values = Vec::new();
        for &sort in &self.sorts {
            let (size, other) = (self.random.below(largest), self.random.below(8 * self.sorts.len()));
            let shared = values.get(other).copied().filter(|_| self.sorts[other] == sort);
            values.push(shared.unwrap_or_else(|| self.evaluator.random(&mut self.random, sort, size)));
            self.spent += 4 * size;
        }
        values
    }

    fn check(&mut self, values: &[Value], fuel: usize) -> Outcome {
        self.evaluator.fuel = fuel;
        let outcome = self.evaluator.check(&self.clause, values);
        self.spent += fuel - self.evaluator.fuel + 2;
        outcome
    }

    fn confirm(&mut self, mut values: Vec<Value>) -> Option<Counterexample> {
        let Outcome::Fails(..) = self.check(&values, CONFIRMING_FUEL) else { return None };
        let fuel = (2 * (CONFIRMING_FUEL - self.evaluator.fuel)).max(TEST_FUEL);
        let end = self.spent + SHRINKING_FUEL;
        while (0..values.len()).any(|variable| self.shrink(&mut values, variable, fuel, end)) {}
        self.evaluator.lookups = Some(IndexSet::new());
        let outcome = self.check(&values, fuel);
        let lookups = Vec::from_iter(self.evaluator.lookups.take()?);
        let Outcome::Fails(left, right) = outcome else { return None };
        let sides = (self.clause.last()?.sort, left, right);
        Writer::new(&self.evaluator).counterexample((&self.sorts, &values), sides, &lookups)
    }

    /// Gives a variable a smaller value at which the clause still fails, if it finds one before `end`.
    fn shrink(&mut self, values: &mut [Value], variable: usize, fuel: usize, end: usize) -> bool {
        let before = values[variable];
        for smaller in self.smaller(self.sorts[variable], before, end) {
            values[variable] = smaller;
            let stored = self.evaluator.store.len();
            let fails = self.spent < end && matches!(self.check(values, fuel), Outcome::Fails(..));
            self.evaluator.store.truncate(stored);
            if fails {
                return true;
            }
        }
        values[variable] = before;
        false
    }

    /// The values that differ from this one by a simpler part.
    fn smaller(&mut self, sort: SortId, value: Value, end: usize) -> Vec<Value> {
        let simplest = self.evaluator.samples.smallest[sort][0];
        if value == simplest || self.spent >= end {
            return Vec::new();
        }
        let mut found = vec![simplest];
        if let Some(number) = value.as_integer() {
            let nearer = [number / 2, number - number.signum(), number.abs()];
            found.extend(nearer.into_iter().filter(|&other| other != number).filter_map(Value::integer));
        } else if let Some(constructor) = self.evaluator.store.symbol(value) {
            let sorts = self.evaluator.code.program.symbol(constructor).arguments.clone();
            let fields = self.evaluator.store.fields(value).to_vec();
            found.extend(sorts.iter().zip(&fields).filter(|field| *field.0 == sort).map(|field| *field.1));
            for (place, &sort) in sorts.iter().enumerate() {
                let mut changed = fields.clone();
                for field in deep(|| self.smaller(sort, fields[place], end)) {
                    changed[place] = field;
                    found.push(self.evaluator.store.construct(constructor, &changed));
                }
            }
        }
        self.spent += found.len();
        found.truncate(MOST_SHRINKS);
        found
    }
}

/// Such an axiom may limit the number of elements, and a counterexample takes as many as it likes.
fn has_axiom_on_open_sort(program: &Program) -> bool {
    let (mut sorts, mut symbols) = (IndexSet::<SortId>::new(), IndexSet::new());
    for axiom in program.givens.iter().filter(|given| !given.is_theorem) {
        sorts.extend(&axiom.clause.sorts);
        symbols.extend(axiom.clause.equation.symbols());
    }
    let (mut sorts_seen, mut symbols_seen) = (0, 0);
    loop {
        if let Some(&symbol) = symbols.get_index(symbols_seen) {
            let symbol = program.symbol(symbol);
            sorts.extend(symbol.arguments.iter().chain([&symbol.result]));
            symbols.extend(symbol.equations.iter().flat_map(|equation| equation.right.symbols()));
            symbols_seen += 1;
        } else if let Some(&sort) = sorts.get_index(sorts_seen) {
            match &program.sorts[sort].kind {
                Kind::Open => return true,
                Kind::Datatype(constructors) => symbols.extend(constructors),
                Kind::Function(apply) => symbols.extend([*apply]),
                Kind::Integer => {}
            }
            sorts_seen += 1;
        } else {
            return false;
        }
    }
}
