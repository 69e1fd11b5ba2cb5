//! Lattice reduction, after Lenstra, Lenstra and Lovász (1982).
//!
//! The rows are exact integers, held in floating point. Rounding can only make a reduction worse: a row is dropped
//! on a bound that allows for it, as in Rump, "Verification of positive definiteness" (2006).

use crate::run::{Budget, Stop};

const LOVASZ: f64 = 0.9;
/// Integers below this are added exactly.
const EXACT: f64 = (1_u64 << 52) as f64;

pub(super) struct Lattice {
    pub rows: Vec<Vec<f64>>,
}

/// The first `count` columns, grouped where they are equal.
pub(super) fn classes<T: PartialEq>(rows: &[Vec<T>], count: usize) -> Vec<Vec<usize>> {
    let mut classes: Vec<Vec<usize>> = Vec::new();
    for column in 0..count {
        match classes.iter_mut().find(|class| rows.iter().all(|row| row[class[0]] == row[column])) {
            Some(class) => class.push(column),
            None => classes.push(vec![column]),
        }
    }
    classes
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn subtract(row: &mut [f64], factor: f64, other: &[f64]) {
    row.iter_mut().zip(other).for_each(|(own, other)| *own -= factor * other);
}

fn height(row: &[f64]) -> f64 {
    row.iter().fold(0.0, |most, entry| entry.abs().max(most))
}

impl Lattice {
    /// Adds a column of zeros, and a first row that is one there.
    pub fn add_column(&mut self) {
        self.rows.iter_mut().for_each(|row| row.push(0.0));
        let width = self.rows[0].len();
        self.rows.insert(0, (1..=width).map(|place| f64::from(place == width)).collect());
    }

    /// The Gram-Schmidt coefficients of each row, and the squared lengths of the orthogonal parts.
    fn orthogonalize(&self, budget: &Budget) -> Result<(Vec<Vec<f64>>, Vec<f64>), Stop> {
        let (mut parts, mut coefficients, mut squares) = (Vec::<Vec<f64>>::new(), Vec::new(), Vec::new());
        for mut row in self.rows.iter().cloned() {
            budget.spend(row.len() * parts.len() / 8)?;
            let project = |(part, square): (&Vec<f64>, &f64)| {
                let coefficient = dot(&row, part) / square;
                subtract(&mut row, coefficient, part);
                coefficient
            };
            coefficients.push(parts.iter().zip(&squares).map(project).collect());
            squares.push(dot(&row, &row));
            parts.push(row);
        }
        Ok((coefficients, squares))
    }

    pub fn reduce(&mut self, budget: &Budget) -> Result<(), Stop> {
        let (mut mu, mut squares) = self.orthogonalize(budget)?;
        // Upper bounds on the entries of each row.
        let mut heights: Vec<f64> = self.rows.iter().map(|row| height(row)).collect();
        let mut k = 1;
        while k < self.rows.len() {
            budget.spend(self.rows.len())?;
            for j in (0..k).rev() {
                if mu[k][j].abs() > 0.51 {
                    let factor = mu[k][j].round();
                    if heights[k] + factor.abs() * heights[j] >= EXACT {
                        (heights[k], heights[j]) = (height(&self.rows[k]), height(&self.rows[j]));
                    }
                    heights[k] += factor.abs() * heights[j];
                    if heights[k] >= EXACT {
                        return Err(Stop::Size);
                    }
                    for table in [&mut self.rows, &mut mu] {
                        let (earlier, later) = table.split_at_mut(k);
                        subtract(&mut later[0], factor, &earlier[j]);
                    }
                    mu[k][j] -= factor;
                }
            }
            let old = mu[k][k - 1];
            let square = squares[k] + old * old * squares[k - 1];
            if square >= LOVASZ * squares[k - 1] {
                k += 1;
                continue;
            }
            let new = old * squares[k - 1] / square;
            (squares[k - 1], squares[k]) = (square, squares[k - 1] * squares[k] / square);
            self.rows.swap(k - 1, k);
            heights.swap(k - 1, k);
            mu.swap(k - 1, k);
            mu[k - 1].pop();
            mu[k].push(new);
            for row in &mut mu[k + 1..] {
                let rest = row[k - 1] - old * row[k];
                (row[k - 1], row[k]) = (row[k] + new * rest, rest);
            }
            k = (k - 1).max(1);
        }
        Ok(())
    }

    /// Drops last rows that no vector needs whose squared length is at most `bound`.
    ///
    /// The Gram matrix is factored with its diagonal lowered by more than all rounding errors together, so the
    /// factor understates the length of every vector.
    pub fn drop_longer_than(&mut self, bound: f64, budget: &Budget) -> Result<(), Stop> {
        let (count, width) = (self.rows.len(), self.rows[0].len());
        let margin = (count * (count + width + 8)) as f64 * f64::EPSILON;
        let mut factor: Vec<Vec<f64>> = Vec::new();
        for row in &self.rows {
            budget.spend(count * width / 8)?;
            let mut own = Vec::with_capacity(count);
            for (other, earlier) in self.rows.iter().zip(&factor) {
                own.push((dot(row, other) - dot(&own, earlier)) / earlier[own.len()]);
            }
            let square = dot(row, row) * (1.0 - margin) - dot(&own, &own);
            if square.is_nan() || square <= 0.0 {
                return Ok(());
            }
            own.push(square.sqrt());
            factor.push(own);
        }
        let needed = (0..count).rfind(|&index| factor[index][index].powi(2) <= 1.001 * bound);
        self.rows.truncate(needed.ok_or(Stop::Size)? + 1);
        Ok(())
    }
}
