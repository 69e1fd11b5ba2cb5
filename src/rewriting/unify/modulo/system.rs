//! Equations between sums, as a linear system with a column for each distinct argument.
//!
//! A solution says how often one atom occurs in the value of each argument. Every solution is a sum of
//! solutions in the basis, which is found as in Contejean and Devie, "An efficient incremental algorithm for
//! solving systems of linear Diophantine equations" (1994). With idempotence, read "union" for "sum".

use std::collections::BTreeSet;

use smallvec::SmallVec;

use super::Pair;
use super::collapse::{Collapses, Monoid};
use crate::rewriting::term::{Term, TermExt, argument_order};
use crate::run::{Budget, Stop, deep};

/// The columns that are not zero, in order, with their values.
pub(crate) type Solution = SmallVec<[(u32, u32); 4]>;

pub(crate) struct System<'a> {
    pub monoid: Monoid,
    pub equations: &'a [Pair],
    /// The distinct arguments. The first `aliens` are not variables: each is one atom.
    pub columns: Vec<&'a Term>,
    pub aliens: usize,
    /// For each column and equation, how often it occurs on the left and on the right.
    counts: Vec<[u32; 2]>,
    collapses: &'a Collapses,
    budget: &'a Budget,
}

impl<'a> System<'a> {
    pub(super) fn new(
        monoid: Monoid,
        equations: &'a [Pair],
        collapses: &'a Collapses,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let order = |first: &&Term, second: &&Term| {
            first[0].is_var().cmp(&second[0].is_var()).then_with(|| argument_order(first, second))
        };
        let mut columns: Vec<&Term> = equations.iter().flatten().flat_map(|side| monoid.parts(side)).collect();
        columns.sort_unstable_by(order);
        columns.dedup();
        let entries = columns.len() * equations.len();
        budget.reserve(8 * entries)?;
        budget.spend(20 + 4 * entries)?;
        let mut counts = vec![[0; 2]; entries];
        for (row, equation) in equations.iter().enumerate() {
            for (side, term) in equation.iter().enumerate() {
                for part in monoid.parts(term) {
                    let column = columns.partition_point(|known| order(known, &part).is_lt());
                    counts[column * equations.len() + row][side] += 1;
                }
            }
        }
        let aliens = columns.partition_point(|term| !term[0].is_var());
        Ok(Self { monoid, equations, columns, aliens, counts, collapses, budget })
    }

    /// How often a column's argument occurs on the two sides of each equation.
    pub fn counts(&self, column: usize) -> &[[u32; 2]] {
        &self.counts[column * self.equations.len()..][..self.equations.len()]
    }

    /// Whether two aliens plainly have no unifier, unless one collapses.
    pub(super) fn differ(&self, first: usize, second: usize) -> Result<bool, Stop> {
        let (first, second) = (self.columns[first], self.columns[second]);
        self.budget.spend(1 + first.len() / 4)?;
        Ok(first[0].head() != second[0].head() || self.collapses.clash(first, second))
    }

    /// Whether two columns cannot share an atom. With idempotence, equal aliens have been merged already.
    fn conflict(&self, first: usize, second: usize) -> Result<bool, Stop> {
        let (first, second) = (first.min(second), first.max(second));
        match self.columns[second].as_var() {
            _ if first >= self.aliens => Ok(false),
            None => Ok(self.monoid.idempotent || self.differ(first, second)?),
            Some(variable) => {
                self.budget.spend(1 + self.columns[first].len() / 4)?;
                Ok(self.collapses.encloses(self.columns[first], variable))
            }
        }
    }

    fn admits(&self, support: &[usize], column: usize) -> Result<bool, Stop> {
        for &other in support {
            if self.conflict(other, column)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The basis, without the solutions that no unifier can use, ordered by first column.
    pub(super) fn basis(&self) -> Result<Vec<Solution>, Stop> {
        if self.monoid.idempotent {
            return self.irreducible_sets();
        }
        let mut walk = Walk {
            system: self,
            columns: vec![Column::default(); self.columns.len()],
            support: SmallVec::new(),
            defect: SmallVec::from_elem(0, self.equations.len()),
            basis: Vec::new(),
        };
        walk.branch()?;
        walk.basis.reverse();
        Ok(walk.basis)
    }

    /// For each column, the least sets with it that meet both sides of every equation or neither.
    fn irreducible_sets(&self) -> Result<Vec<Solution>, Stop> {
        let mut all = BTreeSet::new();
        for column in 0..self.columns.len() {
            let mut least = Vec::new();
            self.balance(&mut vec![column], &mut vec![false; self.columns.len()], &mut least)?;
            all.extend(least);
        }
        Ok(all.iter().map(|set| set.iter().map(|&column| (column as u32, 1)).collect()).collect())
    }

    fn balance(&self, set: &mut Vec<usize>, barred: &mut [bool], least: &mut Vec<Vec<usize>>) -> Result<(), Stop> {
        self.budget.spend(self.columns.len() + set.len() * (self.equations.len() + least.len()))?;
        let within = |small: &[usize], large: &[usize]| small.iter().all(|column| large.contains(column));
        if least.iter().any(|known| within(known, set)) {
            return Ok(());
        }
        let meets = |row: usize, side: usize| set.iter().any(|&column| self.counts(column)[row][side] > 0);
        let Some(row) = (0..self.equations.len()).find(|&row| meets(row, 0) != meets(row, 1)) else {
            least.retain(|known| !within(set, known));
            let mut sorted = set.clone();
            sorted.sort_unstable();
            least.push(sorted);
            return Ok(());
        };
        let lacking = usize::from(meets(row, 0));
        let is_choice = |&column: &usize| !barred[column] && self.counts(column)[row][lacking] > 0;
        let choices: Vec<usize> = (0..self.columns.len()).filter(is_choice).collect();
        for &column in &choices {
            if self.admits(set, column)? {
                set.push(column);
                deep(|| self.balance(set, barred, least))?;
                set.pop();
            }
            barred[column] = true;
        }
        choices.into_iter().for_each(|column| barred[column] = false);
        Ok(())
    }
}

#[derive(Clone, Default)]
struct Column {
    value: u32,
    frozen: bool,
    /// The solutions found that use it.
    users: SmallVec<[u32; 6]>,
}

/// A vector that grows by one at a time, always in a direction that reduces its defect.
struct Walk<'s, 'a> {
    system: &'s System<'a>,
    columns: Vec<Column>,
    support: SmallVec<[usize; 8]>,
    /// Left side minus right side, for each equation.
    defect: SmallVec<[i64; 4]>,
    basis: Vec<Solution>,
}

impl Walk<'_, '_> {
    /// Each direction is tried with the earlier ones frozen, and the last one first. So no vector is reached
    /// twice, and a solution is found before any above it.
    fn branch(&mut self) -> Result<(), Stop> {
        let system = self.system;
        system.budget.spend(4 + system.counts.len() / 2)?;
        let is_direction = |&column: &usize| {
            let Column { value, frozen, .. } = self.columns[column];
            let products = system.counts(column).iter().zip(&self.defect);
            let slope = products.map(|(&[left, right], defect)| (i64::from(left) - i64::from(right)) * defect);
            !frozen && (value == 0 || column >= system.aliens) && (self.support.is_empty() || slope.sum::<i64>() < 0)
        };
        let directions: SmallVec<[usize; 12]> = (0..self.columns.len()).filter(is_direction).collect();
        directions.iter().for_each(|&column| self.columns[column].frozen = true);
        for &column in directions.iter().rev() {
            self.columns[column].frozen = false;
            let is_new = self.columns[column].value == 0;
            if is_new && !system.admits(&self.support, column)? {
                continue;
            }
            self.support.extend(is_new.then_some(column));
            self.shift(column, 1);
            self.visit(column)?;
            self.shift(column, -1);
            self.support.truncate(self.support.len() - usize::from(is_new));
        }
        Ok(())
    }

    fn visit(&mut self, raised: usize) -> Result<(), Stop> {
        let users = &self.columns[raised].users;
        self.system.budget.spend(2 + users.len() / 2)?;
        let reached = |&(column, value): &(u32, u32)| self.columns[column as usize].value >= value;
        if users.iter().any(|&user| self.basis[user as usize].iter().all(reached)) {
            return Ok(());
        }
        if self.defect.iter().any(|&defect| defect != 0) {
            return deep(|| self.branch());
        }
        let mut solution = Solution::new();
        for &column in &self.support {
            solution.push((column as u32, self.columns[column].value));
            self.columns[column].users.push(self.basis.len() as u32);
        }
        solution.sort_unstable();
        self.basis.push(solution);
        Ok(())
    }

    fn shift(&mut self, column: usize, step: i32) {
        self.columns[column].value = self.columns[column].value.wrapping_add_signed(step);
        for (defect, &[left, right]) in self.defect.iter_mut().zip(self.system.counts(column)) {
            *defect += i64::from(step) * (i64::from(left) - i64::from(right));
        }
    }
}
