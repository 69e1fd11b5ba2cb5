//! The subsets of a basis that give unifiers, large ones first.
//!
//! An alien needs one solution, or at least one with idempotence. A variable needs at least one. With an
//! identity it needs none, and a solution without aliens is always taken, since its atom may be the identity.

use smallvec::SmallVec;

use super::system::{Solution, System};
use crate::run::{Budget, Stop};

pub(super) struct Subsets<'a> {
    system: &'a System<'a>,
    basis: &'a [Solution],
    /// For each column, how many chosen solutions use it, and the last solution that could.
    covers: SmallVec<[(u32, Option<usize>); 12]>,
    chosen: SmallVec<[usize; 16]>,
    started: bool,
}

impl<'a> Subsets<'a> {
    pub fn new(system: &'a System<'a>, basis: &'a [Solution]) -> Self {
        let mut covers: SmallVec<[(u32, Option<usize>); 12]> = SmallVec::from_elem((0, None), system.columns.len());
        for (index, solution) in basis.iter().enumerate() {
            solution.iter().for_each(|&(column, _)| covers[column as usize].1 = Some(index));
        }
        Self { system, basis, covers, chosen: SmallVec::new(), started: false }
    }

    /// The next subset, as places in the basis.
    pub fn next(&mut self, budget: &Budget) -> Result<Option<&[usize]>, Stop> {
        let is_hopeless = |column: usize| self.is_needed(column) && self.covers[column].1.is_none();
        let mut start = match self.started {
            true => self.retreat(),
            false => (!(0..self.covers.len()).any(is_hopeless)).then_some(0),
        };
        self.started = true;
        while let Some(first) = start {
            budget.spend(2 + self.basis.len() - first)?;
            if (first..self.basis.len()).all(|index| self.take(index) || self.may_skip(index)) {
                return Ok(Some(&self.chosen));
            }
            start = self.retreat();
        }
        Ok(None)
    }

    fn columns(&self, index: usize) -> impl Iterator<Item = usize> + use<'a> {
        self.basis[index].iter().map(|&(column, _)| column as usize)
    }

    fn is_needed(&self, column: usize) -> bool {
        column < self.system.aliens || self.system.monoid.identity.is_none()
    }

    fn take(&mut self, index: usize) -> bool {
        let is_full = |column: usize| column < self.system.aliens && self.covers[column].0 > 0;
        let fits = self.system.monoid.idempotent || !self.columns(index).any(is_full);
        if fits {
            self.columns(index).for_each(|column| self.covers[column].0 += 1);
            self.chosen.push(index);
        }
        fits
    }

    fn may_skip(&self, index: usize) -> bool {
        let needed = || self.columns(index).filter(|&column| self.is_needed(column));
        needed().next().is_some() && needed().all(|column| self.covers[column] != (0, Some(index)))
    }

    /// Drops chosen solutions up to one that may be left out, and says where to go on.
    fn retreat(&mut self) -> Option<usize> {
        loop {
            let index = self.chosen.pop()?;
            self.columns(index).for_each(|column| self.covers[column].0 -= 1);
            if self.may_skip(index) {
                return Some(index + 1);
            }
        }
    }
}
