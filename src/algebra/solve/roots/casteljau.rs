//! De Casteljau's triangle of averages on long integers, where the isolation of real roots spends its time.
//!
//! The numbers are cut into digits of 32 bits, each in a word of 64, and digits of the same weight lie in a row.
//! Rows are then added with no carries, which the compiler turns into vector instructions.

use num_traits::One;

use super::ball::{bits, charge};
use crate::algebra::number::Integer;
use crate::algebra::vectors::widest;
use crate::run::{Budget, Stop};

/// So many levels are added up before the sums are divided.
const LEVELS: usize = 16;
/// Each division may add 2^32 to a word, and beyond this many numbers the sums could overflow.
const MOST_VALUES: usize = LEVELS << 14;

/// The most by which [`halves`] errs on so many values.
pub(super) fn rounding_error(count: usize) -> u64 {
    (count / LEVELS + 2) as u64
}

/// The two sides of the triangle: from Bernstein coefficients on an interval, those on its halves.
pub(super) fn halves(values: &[Integer], budget: &Budget) -> Result<[Vec<Integer>; 2], Stop> {
    let count = values.len();
    if count > MOST_VALUES {
        return Err(Stop::Size);
    }
    // Averages keep a bias, which makes every number positive.
    let length = values.iter().map(bits).max().unwrap_or(0) as usize;
    let (bias, width) = (Integer::one() << length, length / 32 + 1);
    budget.reserve(32 * width * count)?;
    let mut rows = vec![0_u64; width * count];
    for (place, value) in values.iter().enumerate() {
        budget.spend(width)?;
        for (weight, digit) in (value + &bias).iter_u32_digits().enumerate() {
            rows[weight * count + place] = digit.into();
        }
    }
    let (mut left, mut right) = (vec![0; width * count], vec![0; width * count]);
    for first in (0..count).step_by(LEVELS) {
        budget.spend(width * (count - first))?;
        widest(
            #[inline(always)]
            || {
                for (weight, row) in rows.chunks_exact_mut(count).enumerate() {
                    for level in first..count.min(first + LEVELS) {
                        let row = &mut row[..count - level];
                        (left[level * width + weight], right[level * width + weight]) = (row[0], row[row.len() - 1]);
                        add_neighbours(row);
                    }
                }
                divide(&mut rows, count, count.saturating_sub(first + LEVELS));
            },
        );
    }
    let side = |words: &[u64]| -> Vec<Integer> {
        let levels = words.chunks_exact(width).enumerate();
        levels.map(|(level, words)| (carried(words) >> (level % LEVELS)) - &bias).collect()
    };
    let (left, mut right) = (side(&left), side(&right));
    right.reverse();
    Ok([left, right])
}

/// The coefficients on the first `top / bottom` of the interval. Each errs by less than the number of values.
pub(super) fn first_part(
    values: &[Integer],
    top: &Integer,
    bottom: &Integer,
    budget: &Budget,
) -> Result<Vec<Integer>, Stop> {
    let mut values = values.to_vec();
    for level in 1..values.len() {
        for place in (level..values.len()).rev() {
            let rise = &values[place] - &values[place - 1];
            charge(bits(&rise), 2 * bits(bottom), budget)?;
            values[place] = &values[place - 1] + rise * top / bottom;
        }
    }
    Ok(values)
}

#[inline(always)]
fn add_neighbours(row: &mut [u64]) {
    for place in 1..row.len() {
        row[place - 1] = row[place - 1].wrapping_add(row[place]);
    }
}

/// Divides the first `live` numbers by `2^LEVELS`.
#[inline(always)]
fn divide(rows: &mut [u64], count: usize, live: usize) {
    rows[..live].iter_mut().for_each(|word| *word >>= LEVELS);
    for start in (count..rows.len()).step_by(count) {
        let (lower, upper) = rows[start - count..].split_at_mut(count);
        for (lower, upper) in lower.iter_mut().zip(&mut upper[..live]) {
            *lower += (*upper & ((1 << LEVELS) - 1)) << (32 - LEVELS);
            *upper >>= LEVELS;
        }
    }
}

fn carried(words: &[u64]) -> Integer {
    let mut carry = 0;
    let digit = |word: &u64| {
        let sum = carry + word;
        carry = sum >> 32;
        sum as u32
    };
    num_bigint::BigUint::new(words.iter().chain(&[0]).map(digit).collect()).into()
}
