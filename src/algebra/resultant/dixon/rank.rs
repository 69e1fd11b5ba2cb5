//! A largest submatrix that is not singular, and the precondition under which its determinant is an eliminant.

use super::DixonMatrix;
use crate::algebra::groebner::Options;
use crate::algebra::ground::Ground;
use crate::algebra::modular::Galois;
use crate::algebra::poly::{Monomial, Over, Poly, Ring};
use crate::algebra::random::Random;
use crate::algebra::resultant::matrix::{clear_column, sample_field, value_at};
use crate::algebra::resultant::{Matrix, rank_profile};
use crate::run::{Budget, Stop};

/// The work that may go into proving a witness when no proof is asked for.
const PROOF_WORK: u64 = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Column,
    Row,
}

/// A column or a row that is independent of the others.
pub(crate) struct Witness {
    pub side: Side,
    pub monomial: Monomial,
    /// If not, it was only seen to be independent at a random point.
    pub is_certain: bool,
}

pub(crate) struct RankSubmatrix {
    /// Ascending, as are the columns.
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
    /// The determinant vanishes at each common root where one of their monomials does not.
    pub witnesses: Vec<Witness>,
}

impl RankSubmatrix {
    pub fn find<B: Ground>(
        ring: &Ring<B>,
        matrix: &DixonMatrix<B::Element>,
        options: &Options,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (rows, columns) = lightest_minor(ring, &matrix.entries, options.seed, budget)?;
        let rank = rows.len();
        let mut witnesses: Vec<Witness> = Vec::new();
        for (side, index) in candidates(ring, matrix, rank, options.seed, budget)? {
            let monomial = &matrix.labels(side)[index];
            let adds_nothing =
                |known: &Witness| known.monomial.0.iter().zip(&monomial.0).all(|(&a, &b)| a == 0 || b > 0);
            if witnesses.iter().any(adds_nothing) {
                continue;
            }
            let prove = || Ok(exact_rank(ring, matrix.without(side, index), budget)? < rank);
            let is_independent = if matrix.labels(side).len() == rank {
                Some(true)
            } else if options.certify {
                Some(prove()?)
            } else {
                budget.within(PROOF_WORK, prove)?
            };
            if is_independent != Some(false) {
                witnesses.push(Witness { side, monomial: monomial.clone(), is_certain: is_independent.is_some() });
            }
        }
        Ok(Self { rows, columns, witnesses })
    }

    /// Whether the determinant vanishes at every common root.
    pub fn covers_all(&self) -> bool {
        self.witnesses.iter().any(|witness| witness.monomial.is_one())
    }
}

impl<E: Clone> DixonMatrix<E> {
    fn labels(&self, side: Side) -> &[Monomial] {
        if side == Side::Row { &self.rows } else { &self.columns }
    }

    fn without(&self, side: Side, index: usize) -> Matrix<E> {
        let kept = |own: Side| Vec::from_iter((0..self.labels(own).len()).filter(|&line| (own, line) != (side, index)));
        self.entries.minor(&kept(Side::Row), &kept(Side::Column))
    }
}

/// Prefers rows and columns of low degree, which bring fewer extraneous factors.
fn lightest_minor<B: Ground>(
    ring: &Ring<B>,
    matrix: &Matrix<B::Element>,
    seed: u64,
    budget: &Budget,
) -> Result<(Vec<usize>, Vec<usize>), Stop> {
    let heavier = |(degree, terms): (u64, usize), f: &Over<B>| (degree.max(f.total_degree()), terms + f.terms.len());
    let (mut rows, mut columns) = (Vec::from_iter(0..matrix.rows.len()), Vec::from_iter(0..matrix.width()));
    rows.sort_by_cached_key(|&row| matrix.rows[row].iter().fold((0, 0), heavier));
    columns.sort_by_cached_key(|&column| matrix.rows.iter().map(|row| &row[column]).fold((0, 0), heavier));
    let (chosen_rows, chosen_columns) = rank_profile(ring, &matrix.minor(&rows, &columns), seed, budget)?;
    let original = |chosen: Vec<usize>, order: &[usize]| {
        let mut lines: Vec<usize> = chosen.into_iter().map(|place| order[place]).collect();
        lines.sort_unstable();
        lines
    };
    Ok((original(chosen_rows, &rows), original(chosen_columns, &columns)))
}

/// The columns and rows that are independent at a random point: those with few variables first, and among them
/// those that need no proof.
fn candidates<B: Ground>(
    ring: &Ring<B>,
    matrix: &DixonMatrix<B::Element>,
    rank: usize,
    seed: u64,
    budget: &Budget,
) -> Result<Vec<(Side, usize)>, Stop> {
    let mut random = Random::new(!seed);
    let field = sample_field(ring.domain, &mut random, budget)?;
    let point: Vec<u64> = (0..ring.variables()).map(|_| field.random_unit(&mut random)).collect();
    let value = |f: &Over<B>| budget.spend(1 + 20 * f.terms.len()).map(|()| value_at::<B>(f, field, &point));
    let values = matrix.entries.rows.iter().map(|row| row.iter().map(value).collect());
    let values: Vec<Vec<u64>> = values.collect::<Result<_, _>>()?;
    let transposed = (0..matrix.columns.len()).map(|column| values.iter().map(|row| row[column]).collect()).collect();
    let mut found = Vec::new();
    for (side, values) in [(Side::Column, values), (Side::Row, transposed)] {
        let is_full = matrix.labels(side).len() == rank;
        let lines = if is_full { (0..rank).collect() } else { independent_columns(values, field, budget)? };
        found.extend(lines.into_iter().map(|index| (side, index)));
    }
    found.sort_by_key(|&(side, index)| {
        let labels = matrix.labels(side);
        (labels[index].0.iter().filter(|&&exponent| exponent > 0).count(), labels.len() != rank)
    });
    Ok(found)
}

/// A column is independent of the others just if a row of the reduced echelon form has no other entry.
fn independent_columns(mut rows: Vec<Vec<u64>>, field: Galois, budget: &Budget) -> Result<Vec<usize>, Stop> {
    for index in 0..rows.len() {
        let Some(column) = rows[index].iter().position(|&value| value != 0) else { continue };
        let pivot = std::mem::take(&mut rows[index]);
        clear_column(rows.iter_mut(), &pivot, column, field, budget)?;
        rows[index] = pivot;
    }
    let lone = |row: &Vec<u64>| {
        let first = row.iter().position(|&value| value != 0)?;
        row[first + 1..].iter().all(|&value| value == 0).then_some(first)
    };
    let mut columns: Vec<usize> = rows.iter().filter_map(lone).collect();
    columns.sort_unstable();
    Ok(columns)
}

/// By Bareiss's elimination, with the shortest entry as each pivot.
fn exact_rank<B: Ground>(ring: &Ring<B>, matrix: Matrix<B::Element>, budget: &Budget) -> Result<usize, Stop> {
    let (mut rows, mut last, mut rank) = (matrix.rows, ring.one(), 0);
    loop {
        let places =
            rows.iter().enumerate().flat_map(|(row, entries)| (0..entries.len()).map(move |column| (row, column)));
        let present = places.filter(|&(row, column)| !rows[row][column].is_zero());
        let Some((row, column)) = present.min_by_key(|&(row, column)| rows[row][column].terms.len()) else {
            return Ok(rank);
        };
        let mut others = rows.swap_remove(row);
        let pivot: Poly<B::Element> = others.swap_remove(column);
        for row in &mut rows {
            budget.spend(4 * row.len())?;
            let factor = row.swap_remove(column);
            for (own, other) in row.iter_mut().zip(&others) {
                let crossed = ring.sub(&ring.mul(own, &pivot, budget)?, &ring.mul(&factor, other, budget)?, budget)?;
                *own = ring.quotient(&crossed, &last, budget)?;
            }
        }
        (last, rank) = (pivot, rank + 1);
    }
}
