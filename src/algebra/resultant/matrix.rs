//! Matrices of polynomials, and their rank.

use crate::algebra::ground::Ground;
use crate::algebra::modular::{Galois, large_primes};
use crate::algebra::poly::{Poly, Ring};
use crate::algebra::random::Random;
use crate::run::{Budget, Stop};

/// All its rows have one length.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Matrix<E> {
    pub rows: Vec<Vec<Poly<E>>>,
}

impl<E: Clone> Matrix<E> {
    pub fn width(&self) -> usize {
        self.rows.first().map_or(0, Vec::len)
    }

    pub fn minor(&self, rows: &[usize], columns: &[usize]) -> Self {
        let row = |&row: &usize| columns.iter().map(|&column| self.rows[row][column].clone()).collect();
        Self { rows: rows.iter().map(row).collect() }
    }
}

/// A finite field in which to evaluate polynomials over `domain`, so large that a random point is seldom special.
pub(crate) fn sample_field<B: Ground>(domain: B, random: &mut Random, budget: &Budget) -> Result<Galois, Stop> {
    match domain.modulus() {
        Some(base) => Galois::extending(base, 30, random, budget),
        None => large_primes(1 + random.below(1 << 30) as u32).next().map(Galois::from).ok_or(Stop::Size),
    }
}

pub(crate) fn value_at<B: Ground>(f: &Poly<B::Element>, field: Galois, point: &[u64]) -> u64 {
    f.terms.iter().fold(0, |sum, (monomial, value)| {
        let powers = monomial.0.iter().zip(point).filter(|(exponent, _)| **exponent > 0);
        let term = powers.fold(B::residue(value, field), |term, (&exponent, &base)| {
            field.product(term, field.power(base, exponent.into()))
        });
        field.sum(sum, term)
    })
}

/// The rows and columns of a submatrix that is certainly not singular, both ascending. The columns are the
/// earliest that are independent at a random point, so it is very likely, but not certain, that none is larger.
pub(crate) fn rank_profile<B: Ground>(
    ring: &Ring<B>,
    matrix: &Matrix<B::Element>,
    seed: u64,
    budget: &Budget,
) -> Result<(Vec<usize>, Vec<usize>), Stop> {
    let mut random = Random::new(seed);
    let field = sample_field(ring.domain, &mut random, budget)?;
    let point: Vec<u64> = (0..ring.variables()).map(|_| field.random_unit(&mut random)).collect();
    let mut waiting = Vec::new();
    for (index, row) in matrix.rows.iter().enumerate() {
        budget.spend(row.iter().map(|f| 1 + 20 * f.terms.len()).sum())?;
        waiting.push((index, row.iter().map(|f| value_at::<B>(f, field, &point)).collect::<Vec<u64>>()));
    }
    let (mut rows, mut columns) = (Vec::new(), Vec::new());
    for column in 0..matrix.width() {
        let Some(place) = waiting.iter().position(|(_, row)| row[column] != 0) else { continue };
        let (index, pivot) = waiting.remove(place);
        clear_column(waiting.iter_mut().map(|(_, row)| row), &pivot, column, field, budget)?;
        rows.push(index);
        columns.push(column);
    }
    rows.sort_unstable();
    Ok((rows, columns))
}

/// Subtracts from each row the multiple of `pivot` that makes it 0 in `column`, the first where `pivot` is not.
/// An empty row is passed over.
pub(super) fn clear_column<'r>(
    rows: impl Iterator<Item = &'r mut Vec<u64>>,
    pivot: &[u64],
    column: usize,
    field: Galois,
    budget: &Budget,
) -> Result<(), Stop> {
    let inverse = field.inverse(pivot[column]);
    for row in rows.filter(|row| row.get(column).is_some_and(|&value| value != 0)) {
        budget.spend(row.len() * field.cost())?;
        let factor = field.product(row[column], inverse);
        for (own, &other) in row.iter_mut().zip(pivot).skip(column) {
            *own = field.difference(*own, field.product(factor, other));
        }
    }
    Ok(())
}
