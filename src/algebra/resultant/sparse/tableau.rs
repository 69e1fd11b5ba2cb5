//! An exact simplex tableau for the lower faces of lifted point sets.
//!
//! For a slope `s` and a floor `h[i]` under each set, the slack of a point `a` of set `i` is
//! `<a, s> + height(a) - h[i]`. The tableau stands at a choice of `s` and `h` where no slack is negative; the points
//! with no slack then form a lower face of the lifted Minkowski sum. Pivots are Edmonds's: every entry is a minor of
//! the first tableau, so it is an integer. Bland's rule keeps them from cycling.

use std::cmp::Ordering;

use num_traits::Signed;

use super::Point;
use crate::algebra::number::Integer;
use crate::run::{Budget, Stop};

/// Integers that are exact, or else say that they overflowed.
pub(super) trait Exact: Clone + Signed + From<i64> + Into<Integer> {
    /// The work of one call of `cross`.
    const COST: usize;

    /// `(a*b - c*d) / divisor`, which leaves no remainder.
    fn cross(factors: [&Self; 4], divisor: &Self) -> Option<Self>;

    /// How `a*b` compares with `c*d`.
    fn compare(factors: [&Self; 4]) -> Ordering;
}

impl Exact for i64 {
    const COST: usize = 1;

    #[inline]
    fn cross([a, b, c, d]: [&i64; 4], divisor: &i64) -> Option<i64> {
        let difference = a.checked_mul(*b)?.checked_sub(c.checked_mul(*d)?).filter(|&value| value != i64::MIN)?;
        Some(if *divisor == 1 || difference == 0 { difference } else { difference / divisor })
    }

    #[inline]
    fn compare([a, b, c, d]: [&i64; 4]) -> Ordering {
        (i128::from(*a) * i128::from(*b)).cmp(&(i128::from(*c) * i128::from(*d)))
    }
}

impl Exact for Integer {
    const COST: usize = 20;

    fn cross([a, b, c, d]: [&Self; 4], divisor: &Self) -> Option<Self> {
        Some((a * b - c * d) / divisor)
    }

    fn compare([a, b, c, d]: [&Self; 4]) -> Ordering {
        (a * b).cmp(&(c * d))
    }
}

/// The points are numbered through all the sets; the coordinates of the slope follow them, and then the floors.
#[derive(Clone)]
pub(super) struct Tableau<N> {
    /// Each row gives its unknown, times the denominator: a coefficient for each column, and then a constant.
    entries: Vec<N>,
    pub rows: Vec<usize>,
    /// The points that are taken to have no slack.
    pub columns: Vec<usize>,
    pub denominator: N,
    points: usize,
}

impl<N: Exact> Tableau<N> {
    /// Uses the first `dimension` coordinates. No height is negative. There is a column for each set, and one for each
    /// dimension of the sum of the sets.
    pub fn new(sets: &[Vec<Point>], dimension: usize, heights: &[N], budget: &Budget) -> Result<Self, Stop> {
        let (points, unknowns) = (heights.len(), dimension + sets.len());
        budget.reserve(points.saturating_mul(unknowns + 1).saturating_mul(size_of::<N>()))?;
        let members = sets.iter().enumerate().flat_map(|(set, points)| points.iter().map(move |point| (set, point)));
        let mut entries = Vec::new();
        for ((set, point), height) in members.zip(heights) {
            entries.extend(point[..dimension].iter().map(|&coordinate| N::from(coordinate.into())));
            entries.extend((0..sets.len()).map(|floor| N::from(-i64::from(floor == set))));
            entries.push(height.clone());
        }
        let (rows, columns) = ((0..points).collect(), (points..points + unknowns).collect());
        let mut tableau = Self { entries, rows, columns, denominator: N::one(), points };
        for column in (0..unknowns).rev() {
            match tableau.first_to_block(column, |entry| !entry.is_zero()) {
                Some(row) => tableau.pivot(row, column, budget)?,
                None => tableau.remove_column(column),
            }
        }
        Ok(tableau)
    }

    fn row(&self, row: usize) -> &[N] {
        let width = self.columns.len() + 1;
        &self.entries[row * width..(row + 1) * width]
    }

    fn constant(&self, row: usize) -> &N {
        &self.row(row)[self.columns.len()]
    }

    fn row_of(&self, unknown: usize) -> Option<usize> {
        self.rows.iter().position(|&own| own == unknown)
    }

    /// The row whose slack runs out first as the column moves, among those whose entry `blocks`.
    fn first_to_block(&self, column: usize, blocks: impl Fn(&N) -> bool) -> Option<usize> {
        let rows = self.entries.chunks_exact(self.columns.len() + 1).zip(&self.rows).enumerate();
        let blocking = rows.filter(|(_, (entries, unknown))| **unknown < self.points && blocks(&entries[column]));
        let ratios = blocking.map(|(row, (entries, point))| (row, point, self.constant(row), entries[column].abs()));
        ratios.min_by(|a, b| N::compare([a.2, &b.3, b.2, &a.3]).then(a.1.cmp(b.1))).map(|(row, ..)| row)
    }

    /// Fails with `Stop::Size` if an entry overflows.
    fn pivot(&mut self, row: usize, column: usize, budget: &Budget) -> Result<(), Stop> {
        budget.spend(N::COST * self.entries.len())?;
        let mut solved = self.row(row).to_vec();
        let is_negative = solved[column].is_negative();
        let signed = |value: N| if is_negative { -value } else { value };
        solved.iter_mut().for_each(|entry| *entry = signed(entry.clone()));
        let pivot = solved[column].clone();
        let keeps_scale = pivot == self.denominator;
        for (index, entries) in self.entries.chunks_exact_mut(solved.len()).enumerate() {
            let factor = entries[column].clone();
            if index == row {
                entries.iter_mut().zip(&solved).for_each(|(entry, own)| *entry = -own.clone());
                entries[column] = signed(self.denominator.clone());
            } else if !(keeps_scale && factor.is_zero()) {
                for (entry, own) in entries.iter_mut().zip(&solved) {
                    *entry = N::cross([entry, &pivot, &factor, own], &self.denominator).ok_or(Stop::Size)?;
                }
                entries[column] = signed(factor);
            }
        }
        self.denominator = pivot;
        std::mem::swap(&mut self.rows[row], &mut self.columns[column]);
        Ok(())
    }

    fn remove_column(&mut self, column: usize) {
        let mut places = (0..=self.columns.len()).cycle();
        self.entries.retain(|_| places.next() != Some(column));
        self.columns.remove(column);
    }

    fn remove_row(&mut self, row: usize) {
        let width = self.columns.len() + 1;
        self.entries.drain(row * width..(row + 1) * width);
        self.rows.remove(row);
    }

    /// Drops the rows of the slope and the floors, which only `face_over` reads.
    pub fn without_slope(mut self) -> Self {
        while let Some(row) = self.rows.iter().rposition(|&unknown| unknown >= self.points) {
            self.remove_row(row);
        }
        self
    }

    /// Moves to where the point has no slack. If there is no such place, the point never matters and is dropped.
    pub fn reach(&mut self, point: usize, budget: &Budget) -> Result<bool, Stop> {
        let Some(row) = self.row_of(point) else { return Ok(self.columns.contains(&point)) };
        while self.rows[row] == point && !self.constant(row).is_zero() {
            let lowering = (0..self.columns.len()).filter(|&column| self.row(row)[column].is_negative());
            let Some(column) = lowering.min_by_key(|&column| self.columns[column]) else {
                self.remove_row(row);
                return Ok(false);
            };
            self.pivot(self.first_to_block(column, N::is_negative).unwrap_or(row), column, budget)?;
        }
        Ok(true)
    }

    /// The tableau of the faces that hold a point just reached. None if it is affinely dependent on those held before.
    pub fn holding(&self, point: usize, budget: &Budget) -> Result<Option<Self>, Stop> {
        budget.spend(N::COST * self.entries.len())?;
        let mut held = self.clone();
        if let Some(row) = self.row_of(point)
            && let Some(column) = (0..self.columns.len()).find(|&column| !self.row(row)[column].is_zero())
        {
            held.pivot(row, column, budget)?;
        }
        let Some(column) = held.columns.iter().position(|&own| own == point) else { return Ok(None) };
        held.remove_column(column);
        Ok(Some(held))
    }

    /// Whether a point that is not a column has no slack either.
    pub fn has_tie(&self) -> bool {
        (0..self.rows.len()).any(|row| self.constant(row).is_zero())
    }
}

impl Tableau<Integer> {
    /// Moves to the lower face over `target - (e, e^2, ...)` for an infinitesimal `e`, by maximising the sum of the
    /// floors less the slope's value there. False if that is outside the sum of the sets, whose dimension is full.
    pub fn face_over(&mut self, target: &[u32], budget: &Budget) -> Result<bool, Stop> {
        let free: Vec<_> = (self.points..self.points + self.columns.len()).filter_map(|own| self.row_of(own)).collect();
        let (slope, floors) = free.split_at(target.len());
        loop {
            budget.spend(Integer::COST * free.len() * free.len())?;
            let improves = |&column: &usize| {
                let entry = |row: &usize| &self.row(*row)[column];
                let along: Integer = slope.iter().zip(target).map(|(row, coordinate)| entry(row) * coordinate).sum();
                let gain = floors.iter().map(entry).sum::<Integer>() - along;
                let mut gains = [&gain].into_iter().chain(slope.iter().map(entry));
                gains.find(|gain| gain.is_positive() || gain.is_negative()).is_some_and(Signed::is_positive)
            };
            let entering = (0..self.columns.len()).filter(improves).min_by_key(|&column| self.columns[column]);
            let Some(column) = entering else { return Ok(true) };
            let Some(row) = self.first_to_block(column, Signed::is_negative) else { return Ok(false) };
            self.pivot(row, column, budget)?;
        }
    }
}

/// The `quick` result, or that of `wide` if a word overflowed.
pub(super) fn widening<T>(quick: Result<T, Stop>, wide: impl FnOnce() -> Result<T, Stop>) -> Result<T, Stop> {
    if matches!(quick, Err(Stop::Size)) { wide() } else { quick }
}
