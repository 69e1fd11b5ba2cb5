//! Determinants of matrices of polynomials.
//!
//! The matrix is cut into independent blocks, and common factors are taken from rows and columns. Each block then
//! goes to expansion by minors (Gentleman and Johnson, 1976), to fraction-free elimination (Bareiss, 1968), or to
//! modular interpolation, whichever suits.

use std::collections::BTreeMap;

use super::Matrix;
use super::assignment::{blocks, heaviest, is_odd};
use crate::algebra::groebner::Options;
use crate::algebra::ground::Ground;
use crate::algebra::interpolate::{Bounds, Computed, Probe, fastest, norm};
use crate::algebra::modular::Montgomery;
use crate::algebra::number::Integer;
use crate::algebra::poly::{Monomial, Over, Poly, Ring};
use crate::run::{Budget, Stop};

/// Minors have no intermediate swell, but their number doubles with each row.
const LARGEST_FOR_MINORS: usize = 13;
/// From this size on, an inversion for each pivot costs less than avoiding it.
const SMALLEST_FOR_INVERSES: usize = 28;

/// The matrix is square.
pub(crate) fn determinant<B: Ground>(
    ring: &Ring<B>,
    matrix: &Matrix<B::Element>,
    options: &Options,
    budget: &Budget,
) -> Result<Computed<B::Element>, Stop> {
    let (size, is_entry) = (matrix.rows.len(), |row: usize, column: usize| !matrix.rows[row][column].is_zero());
    let Some(row_of) = heaviest(size, |row, column| is_entry(row, column).then_some(0), budget)? else {
        return Ok(Computed::exact(Poly::zero()));
    };
    let (mut factors, mut is_probabilistic) = (Vec::new(), false);
    for columns in blocks(size, |from, to| is_entry(row_of[from], to), budget)? {
        let mut block = matrix.minor(&columns.iter().map(|&column| row_of[column]).collect::<Vec<_>>(), &columns);
        if columns.len() <= 3 {
            factors.push(by_minors(ring, &block, budget)?);
            continue;
        }
        factors.extend(take_contents(ring, &mut block, options.seed, budget)?);
        let found = of_block(ring, &block, options, budget)?;
        is_probabilistic |= found.is_probabilistic;
        factors.push(found.value);
    }
    factors.sort_by_key(|factor| factor.terms.len());
    let value = ring.product(&factors, budget)?;
    Ok(Computed { value: if is_odd(row_of) { ring.neg(&value) } else { value }, is_probabilistic })
}

/// Divides each row and each column by its gcd, and gives those that are not 1. None of them is all zero.
fn take_contents<B: Ground>(
    ring: &Ring<B>,
    matrix: &mut Matrix<B::Element>,
    seed: u64,
    budget: &Budget,
) -> Result<Vec<Over<B>>, Stop> {
    let (size, one, mut contents) = (matrix.rows.len(), ring.one(), Vec::new());
    for line in 0..2 * size {
        budget.spend(size)?;
        let places = (0..size).map(|other| if line < size { (line, other) } else { (other, line - size) });
        let mut places: Vec<_> = places.filter(|&(row, column)| !matrix.rows[row][column].is_zero()).collect();
        places.sort_by_key(|&(row, column)| matrix.rows[row][column].terms.len());
        let mut common = Poly::zero();
        for &(row, column) in &places {
            if common != one {
                common = B::gcd(ring, &common, &matrix.rows[row][column], seed, budget)?;
            }
        }
        if common != one {
            for (row, column) in places {
                matrix.rows[row][column] = ring.quotient(&matrix.rows[row][column], &common, budget)?;
            }
            contents.push(common);
        }
    }
    Ok(contents)
}

fn of_block<B: Ground>(
    ring: &Ring<B>,
    matrix: &Matrix<B::Element>,
    options: &Options,
    budget: &Budget,
) -> Result<Computed<B::Element>, Stop> {
    let (size, entries) = (matrix.rows.len(), matrix.rows.iter().flatten().collect::<Vec<_>>());
    let formula = |field: Montgomery, values: &mut [u64], budget: &Budget| of_numbers(field, values, size, budget);
    let probe = Probe::new::<B>(&entries, &formula, size.pow(3) / 2 + 4 * size * size, budget)?;
    let direct = || match size <= LARGEST_FOR_MINORS {
        true => by_minors(ring, matrix, budget),
        false => fraction_free(ring, matrix.rows.clone(), budget),
    };
    Ok(fastest(ring, &probe, &bounds(ring, matrix, budget)?, &direct, options, budget)?.0)
}

/// Degrees by the heaviest term of the determinant, and coefficients by Hadamard's inequality.
pub(super) fn bounds<B: Ground>(ring: &Ring<B>, matrix: &Matrix<B::Element>, budget: &Budget) -> Result<Bounds, Stop> {
    let size = matrix.rows.len();
    let most = |measure: &dyn Fn(&Monomial) -> i64| -> Result<i64, Stop> {
        budget.spend(matrix.rows.iter().flatten().map(|f| 1 + f.terms.len()).sum())?;
        let weights: Vec<_> =
            matrix.rows.iter().flatten().map(|f| f.terms.iter().map(|term| measure(&term.0)).max()).collect();
        let weight = |row: usize, column: usize| weights[row * size + column];
        let row_of = heaviest(size, weight, budget)?.unwrap_or_default();
        Ok(row_of.into_iter().enumerate().filter_map(|(column, row)| weight(row, column)).sum())
    };
    let degrees = (0..ring.variables()).map(|variable| Ok(most(&|own| own.0[variable].into())? as u64));
    let (total, least) = (most(&|own| own.degree() as i64)?, -most(&|own| -(own.degree() as i64))?);
    let squares: Vec<Integer> = matrix.rows.iter().flatten().map(|f| norm::<B>(f).pow(2)).collect();
    let bits = |stride: usize, step: usize| -> u64 {
        (0..size)
            .map(|line| (0..size).map(|other| &squares[line * stride + other * step]).sum::<Integer>().bits())
            .sum()
    };
    Ok(Bounds {
        degrees: degrees.collect::<Result<_, Stop>>()?,
        total: total as u64,
        is_homogeneous: total == least,
        bits: bits(size, 1).min(bits(1, size)).div_ceil(2),
    })
}

/// The determinant of a matrix of numbers, row after row, as a fraction.
pub(super) fn of_numbers(
    field: Montgomery,
    values: &mut [u64],
    size: usize,
    budget: &Budget,
) -> Result<(u64, u64), Stop> {
    let (mut above, mut below) = (field.one, field.one);
    for step in 0..size {
        budget.spend(1 + (size - step).pow(2) / 5)?;
        let Some(best) = (step..size).find(|row| values[row * size + step] != 0) else { return Ok((0, field.one)) };
        if best != step {
            (step..size).for_each(|column| values.swap(step * size + column, best * size + column));
            above = field.negative(above);
        }
        let (upper, lower) = values.split_at_mut((step + 1) * size);
        let (pivot, rest) = (upper[step * size + step], &upper[step * size + step + 1..]);
        let inverse = (size - step >= SMALLEST_FOR_INVERSES).then(|| field.inverse(pivot));
        above = field.product(above, pivot);
        for row in lower.chunks_exact_mut(size).filter(|row| row[step] != 0) {
            let factor = field.negative(row[step]);
            let pairs = row[step + 1..].iter_mut().zip(rest);
            if let Some(factor) = inverse.map(|inverse| field.product(factor, inverse)) {
                pairs.for_each(|(own, &other)| *own = field.sum(*own, field.product(factor, other)));
            } else {
                pairs.for_each(|(own, &other)| *own = field.two_products(*own, pivot, factor, other));
                below = field.product(below, pivot);
            }
        }
    }
    Ok((above, below))
}

/// Computes each minor of the first rows once, keyed by its columns. Light rows go first.
pub(super) fn by_minors<B: Ground>(
    ring: &Ring<B>,
    matrix: &Matrix<B::Element>,
    budget: &Budget,
) -> Result<Over<B>, Stop> {
    let mut order: Vec<usize> = (0..matrix.rows.len()).collect();
    order.sort_by_cached_key(|&row| matrix.rows[row].iter().map(|f| f.terms.len()).sum::<usize>());
    let sign = if is_odd(order.clone()) { ring.neg(&ring.one()) } else { ring.one() };
    let mut minors = BTreeMap::from([(0_u32, sign)]);
    for row in order {
        let mut larger = BTreeMap::<u32, Vec<_>>::new();
        for (columns, minor) in minors {
            let unused =
                matrix.rows[row].iter().enumerate().filter(|(column, f)| columns >> column & 1 == 0 && !f.is_zero());
            for (column, entry) in unused {
                let signed = if (columns >> column).count_ones() % 2 == 1 { &ring.neg(entry) } else { entry };
                let sum = larger.entry(columns | 1 << column).or_default();
                sum.extend(ring.mul(signed, &minor, budget)?.terms);
                *sum = ring.collect(std::mem::take(sum), budget)?.terms;
            }
        }
        minors = larger
            .into_iter()
            .filter(|(_, terms)| !terms.is_empty())
            .map(|(key, terms)| (key, Poly { terms }))
            .collect();
    }
    Ok(minors.into_values().next().unwrap_or(Poly::zero()))
}

/// Each entry stays a minor of the matrix, so each division is exact. The shortest entry is the pivot.
pub(super) fn fraction_free<B: Ground>(
    ring: &Ring<B>,
    mut rows: Vec<Vec<Over<B>>>,
    budget: &Budget,
) -> Result<Over<B>, Stop> {
    let (mut last, mut is_negated) = (ring.one(), false);
    while !rows.is_empty() {
        budget.spend(rows.len().pow(2))?;
        let places = (0..rows.len()).flat_map(|row| (0..rows.len()).map(move |column| (row, column)));
        let size = |&(row, column): &(usize, usize)| {
            rows[row][column].leading().map(|own| (rows[row][column].terms.len(), own.0.degree()))
        };
        let Some((top, left)) = places.filter(|place| size(place).is_some()).min_by_key(size) else {
            return Ok(Poly::zero());
        };
        is_negated ^= (top + left) % 2 == 1;
        let mut rest = rows.remove(top);
        let pivot = rest.remove(left);
        for row in &mut rows {
            let factor = row.remove(left);
            for (own, other) in row.iter_mut().zip(&rest) {
                let crossed = ring.sub(&ring.mul(own, &pivot, budget)?, &ring.mul(&factor, other, budget)?, budget)?;
                *own = ring.quotient(&crossed, &last, budget)?;
            }
        }
        last = pivot;
    }
    Ok(if is_negated { ring.neg(&last) } else { last })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::interpolate::interpolate;
    use crate::algebra::number::{Integers, PrimeField};
    use crate::algebra::poly::Style;
    use crate::algebra::testing::{Random, budget, random_poly, ring};

    const OPTIONS: Options = Options { threads: 2, seed: 1, certify: false };

    fn interpolated<B: Ground>(ring: &Ring<B>, matrix: &Matrix<B::Element>) -> Computed<B::Element> {
        let (budget, size) = (&budget(), matrix.rows.len());
        let formula = |field: Montgomery, values: &mut [u64], budget: &Budget| of_numbers(field, values, size, budget);
        let probe = Probe::new::<B>(&matrix.rows.iter().flatten().collect::<Vec<_>>(), &formula, 50, budget).unwrap();
        interpolate(ring, &probe, &bounds(ring, matrix, budget).unwrap(), &OPTIONS, budget).unwrap().unwrap()
    }

    fn methods_agree<B: Ground>(domain: B) {
        let (mut random, budget) = (Random::new(7), &budget());
        for round in 0..60 {
            let (ring, size) = (ring(domain, Style::Grevlex, 1 + round % 3), 1 + round % 5);
            let mut entry = |_| {
                let terms = random.below(3) as usize;
                random_poly(&ring, &mut random, terms, 2, 1 << 40)
            };
            let matrix = Matrix { rows: (0..size).map(|_| (0..size).map(&mut entry).collect()).collect() };
            let value = by_minors(&ring, &matrix, budget).unwrap();
            assert_eq!(fraction_free(&ring, matrix.rows.clone(), budget).unwrap(), value);
            assert_eq!(determinant(&ring, &matrix, &OPTIONS, budget).unwrap().value, value);
            assert_eq!(interpolated(&ring, &matrix).value, value);
        }
    }

    #[test]
    fn all_methods_agree() {
        methods_agree(Integers);
        for prime in [2, 5, 32003, (1 << 63) - 25] {
            methods_agree(PrimeField::new(prime).unwrap());
        }
    }

    #[test]
    fn a_determinant_in_many_variables_is_interpolated_sparsely() {
        let (ring, mut random) = (ring(Integers, Style::Lex, 14), Random::new(3));
        let mut entry = |_| random_poly(&ring, &mut random, 1, 8, 1 << 50);
        let matrix = Matrix { rows: (0..5).map(|_| (0..5).map(&mut entry).collect()).collect() };
        let found = interpolated(&ring, &matrix);
        assert!(found.is_probabilistic);
        assert_eq!(found.value, by_minors(&ring, &matrix, &budget()).unwrap());
    }

    #[test]
    fn a_large_matrix_of_numbers_has_the_right_determinant() {
        let (ring, mut random) = (ring(Integers, Style::Lex, 1), Random::new(5));
        let mut entry = |_| random_poly(&ring, &mut random, 1, 0, 2);
        let matrix = Matrix { rows: (0..32).map(|_| (0..32).map(&mut entry).collect()).collect() };
        assert_eq!(interpolated(&ring, &matrix).value, fraction_free(&ring, matrix.rows.clone(), &budget()).unwrap());
    }
}
