//! The search through the sizes, in turns of counted work.

use std::ops::RangeInclusive;

use super::Model;
use super::flatten::Flat;
use super::ground::{BYTES_PER_WORK, Ground, cost};
use super::symmetry::{Sorts, break_symmetry};
use crate::report::count;
use crate::rewriting::logic::Problem;
use crate::run::{Budget, Stop};

/// The instances for one size never fill more than this, nor more than half of the memory.
const MOST_BYTES: u64 = 2 << 30;

pub(crate) enum Ending {
    /// It is of the least size, among those asked for, that has one.
    Found(Model),
    /// There is none of the sizes asked for.
    Exhausted,
    /// The instances for the next size are too many to keep.
    TooLarge,
}

pub(crate) struct Finder {
    problem: Problem,
    /// Those that are not yet ruled out.
    sizes: RangeInclusive<usize>,
    prepared: Option<(Flat, Sorts)>,
    ground: Option<Ground>,
    /// The work that it may still do; negative if it has overdrawn.
    credit: i64,
    /// Preparation cannot pause, so it is tried again when there is this much credit.
    next_try: i64,
}

impl Finder {
    /// Looks for a model in which the goal of `problem`, if any, fails, and its other inputs hold.
    pub fn new(problem: Problem, sizes: RangeInclusive<usize>) -> Self {
        let cells: usize = problem.inputs.iter().map(|input| input.formula.cells.len()).sum();
        Self { problem, sizes, prepared: None, ground: None, credit: 0, next_try: 200 * cells as i64 }
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The size that it has come to.
    pub fn size(&self) -> usize {
        *self.sizes.start()
    }

    /// Goes on for about this much `work`. It saves up for a step that takes more.
    pub fn advance(&mut self, work: u64, budget: &Budget) -> Result<Option<Ending>, Stop> {
        self.credit = self.credit.saturating_add_unsigned(work);
        let until = self.credit.saturating_add_unsigned(budget.work());
        let ending = self.search(&|| until - budget.work() as i64, budget);
        self.credit = until - budget.work() as i64;
        ending
    }

    fn search(&mut self, credit: &dyn Fn() -> i64, budget: &Budget) -> Result<Option<Ending>, Stop> {
        if self.prepared.is_none() && credit() > self.next_try {
            self.next_try = credit().saturating_mul(2);
            let attempt = || match Flat::new(&self.problem, budget) {
                Err(Stop::Size) => Ok(None),
                flat => flat.map(Some),
            };
            match budget.within(credit() as u64, attempt)? {
                Some(Some(flat)) => self.prepare(flat),
                Some(None) => return Ok(Some(Ending::TooLarge)),
                None => {}
            }
        }
        let Some((flat, sorts)) = &self.prepared else { return Ok(None) };
        while !self.sizes.is_empty() {
            let size = self.size();
            budget.report(|| format!("looking for a model with {}", count(size, "element")));
            let ground = match &mut self.ground {
                Some(ground) => ground,
                None => {
                    let work = cost(flat, size);
                    let bytes = work.saturating_mul(BYTES_PER_WORK);
                    if bytes > MOST_BYTES.min(budget.memory_limit() as u64 / 2) {
                        return Ok(Some(Ending::TooLarge));
                    }
                    if credit() < work as i64 {
                        return Ok(None);
                    }
                    if budget.reserve(bytes as usize).is_err() {
                        return Ok(Some(Ending::TooLarge));
                    }
                    let mut ground = Ground::new(flat, size, budget)?;
                    break_symmetry(flat, sorts, &mut ground, budget)?;
                    flat.clauses.iter().try_for_each(|clause| ground.add_instances(clause, budget))?;
                    self.ground.insert(ground)
                }
            };
            match if credit() > 0 { ground.solve(credit() as u64, budget)? } else { None } {
                Some(true) => return Ok(Some(Ending::Found(ground.model(flat)))),
                Some(false) => (self.ground, self.sizes) = (None, size + 1..=*self.sizes.end()),
                None => return Ok(None),
            }
        }
        Ok(Some(Ending::Exhausted))
    }

    fn prepare(&mut self, mut flat: Flat) {
        if let Some(bound) = flat.size_bound().filter(|_| self.size() == 1) {
            self.sizes = 1..=bound.min(*self.sizes.end());
        }
        // The solver drops the instances that its unit clauses already make true.
        flat.clauses.sort_by_key(|clause| clause.literals.len());
        let sorts = Sorts::infer(&flat);
        self.prepared = Some((flat, sorts));
    }
}
