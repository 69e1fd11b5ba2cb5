//! Determinants of matrices in which most rows are numbers, as in a u-resultant.
//!
//! Those rows are brought to echelon form once for each prime. At each point only the Schur complement is left, which
//! is as large as the other rows are many.

use std::sync::{Arc, Mutex};

use super::assignment::is_odd;
use super::determinant::{bounds, of_numbers};
use super::{Computed, Matrix, determinant};
use crate::algebra::groebner::Options;
use crate::algebra::ground::Ground;
use crate::algebra::interpolate::{Probe, interpolate};
use crate::algebra::modular::Montgomery;
use crate::algebra::number::Integer;
use crate::algebra::poly::{Poly, Ring};
use crate::run::{Budget, Stop, lock};

/// With fewer rows of numbers there is little to gain.
const FEWEST_ROWS: usize = 16;
/// With more symbols the determinant is likely to be sparse, and a direct method may win.
const MOST_SYMBOLS: usize = 8;

/// The rows of numbers modulo one prime.
struct Echelon {
    prime: u64,
    /// The determinant is this times that of the Schur complement.
    scale: u64,
    /// What a 1 in each column adds to a row of the Schur complement. Empty if the scale is zero.
    images: Vec<Vec<u64>>,
}

/// The same value as [`determinant`].
pub(super) fn condensed_determinant<B: Ground>(
    ring: &Ring<B>,
    matrix: &Matrix<B::Element>,
    options: &Options,
    budget: &Budget,
) -> Result<Computed<B::Element>, Stop> {
    let (plain, symbolic): (Vec<_>, Vec<_>) =
        (0..matrix.rows.len()).partition(|&row| matrix.rows[row].iter().all(Poly::is_constant));
    let size = symbolic.len();
    if size == 0 || plain.len() < FEWEST_ROWS.max(size / 2) {
        return determinant(ring, matrix, options, budget);
    }
    let places = (0..size).flat_map(|row| (0..matrix.width()).map(move |column| (row, column)));
    let entry = |&(row, column): &(usize, usize)| &matrix.rows[symbolic[row]][column];
    let places: Vec<_> = places.filter(|place| !entry(place).is_zero()).collect();
    let entries: Vec<_> = places.iter().map(entry).collect();
    if (0..ring.variables()).filter(|&own| entries.iter().any(|f| f.degree_in(own) > 0)).count() > MOST_SYMBOLS {
        return determinant(ring, matrix, options, budget);
    }
    let number = |f: &Poly<B::Element>| f.leading().map_or(Integer::ZERO, |(_, value)| B::lift(value));
    let numbers: Vec<Vec<_>> = plain.iter().map(|&row| matrix.rows[row].iter().map(number).collect()).collect();
    let is_negated = is_odd([&plain[..], &symbolic].concat());
    let latest = Mutex::new(None::<Arc<Echelon>>);
    let formula = |field: Montgomery, values: &mut [u64], budget: &Budget| {
        let reduced = match &mut *lock(&latest) {
            Some(known) if known.prime == field.base.prime() => known.clone(),
            stale => stale.insert(Arc::new(echelon(field, &numbers, is_negated, budget)?)).clone(),
        };
        budget.spend(places.len() * size / 5)?;
        let mut complement = vec![0; size * size];
        for (&(row, column), &value) in places.iter().zip(&*values).filter(|_| reduced.scale != 0) {
            let sums = complement[row * size..].iter_mut().zip(&reduced.images[column]);
            sums.for_each(|(sum, &image)| *sum = field.sum(*sum, field.product(value, image)));
        }
        let (above, below) = of_numbers(field, &mut complement, size, budget)?;
        Ok((field.product(above, reduced.scale), below))
    };
    let probe = Probe::new::<B>(&entries, &formula, size.pow(3) / 2 + places.len() * size, budget)?;
    match interpolate(ring, &probe, &bounds(ring, matrix, budget)?, options, budget)? {
        Some(found) => Ok(found),
        None => determinant(ring, matrix, options, budget),
    }
}

/// Gauss and Jordan's elimination.
fn echelon(field: Montgomery, numbers: &[Vec<Integer>], is_negated: bool, budget: &Budget) -> Result<Echelon, Stop> {
    let (prime, width) = (field.base.prime(), numbers[0].len());
    budget.spend(numbers.len() * width)?;
    let mut rows: Vec<Vec<u64>> =
        numbers.iter().map(|row| row.iter().map(|own| field.integer(own)).collect()).collect();
    let (mut scale, mut pivots) = (field.one, Vec::new());
    for step in 0..rows.len() {
        let mut pivot = std::mem::take(&mut rows[step]);
        let Some(column) = pivot.iter().position(|&entry| entry != 0) else {
            return Ok(Echelon { prime, scale: 0, images: Vec::new() });
        };
        let inverse = field.inverse(pivot[column]);
        scale = field.product(scale, pivot[column]);
        pivot.iter_mut().for_each(|entry| *entry = field.product(*entry, inverse));
        for row in rows.iter_mut().filter(|row| row.get(column).is_some_and(|&entry| entry != 0)) {
            budget.spend(1 + width / 5)?;
            let factor = row[column];
            let pairs = row.iter_mut().zip(&pivot).skip(column);
            pairs.for_each(|(own, &other)| *own = field.difference(*own, field.product(factor, other)));
        }
        rows[step] = pivot;
        pivots.push(column);
    }
    let free: Vec<_> = (0..width).filter(|column| !pivots.contains(column)).collect();
    let image = |column: usize| match pivots.iter().position(|&own| own == column) {
        Some(row) => free.iter().map(|&other| field.negative(rows[row][other])).collect(),
        None => free.iter().map(|&other| if other == column { field.one } else { 0 }).collect(),
    };
    let scale = if is_negated == is_odd([&pivots[..], &free].concat()) { scale } else { field.negative(scale) };
    Ok(Echelon { prime, scale, images: (0..width).map(image).collect() })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::number::{Integers, PrimeField};
    use crate::algebra::poly::Style;
    use crate::algebra::testing::{Random, budget, random_poly, ring};

    fn agrees<B: Ground>(domain: B) {
        let (ring, mut random) = (ring(domain, Style::Grevlex, 2), Random::new(1));
        let options = Options { threads: 2, seed: 1, certify: true };
        for round in 0..6 {
            let mut row =
                |row| (0..20).map(|_| random_poly(&ring, &mut random, 2, (row % 7 == round).into(), 3)).collect();
            let matrix = Matrix { rows: (0..20).map(&mut row).collect() };
            let expected = determinant(&ring, &matrix, &options, &budget()).unwrap().value;
            assert_eq!(condensed_determinant(&ring, &matrix, &options, &budget()).unwrap().value, expected);
        }
    }

    #[test]
    fn it_agrees_with_the_plain_determinant() {
        agrees(Integers);
        [2, 11].into_iter().for_each(|prime| agrees(PrimeField::new(prime).unwrap()));
    }
}
