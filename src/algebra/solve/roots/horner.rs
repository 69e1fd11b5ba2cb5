//! Horner's rule in fixed point at a real number, on plain words. It serves where the numbers are short.

use num_traits::Signed;

use super::ball::{Ball, bits, charge};
use crate::algebra::number::Integer;
use crate::algebra::number::words::{add_multiple, from_words};
use crate::run::{Budget, Stop};

/// Beyond so many bits, the faster products of [`Integer`] outweigh its allocations.
pub(super) const MOST_BITS: i64 = 4096;

/// The words of a number from this bit up. It has zeros below its words, and `fill` above them.
fn window(words: &[u64], fill: u64, first_bit: i64) -> impl Iterator<Item = u64> {
    let word = move |place: i64| usize::try_from(place).map_or(0, |place| words.get(place).copied().unwrap_or(fill));
    let pair = move |place: i64| u128::from(word(place + 1)) << 64 | u128::from(word(place));
    (first_bit >> 6..).map(move |place| (pair(place) >> (first_bit & 63)) as u64)
}

/// Adds a number to `sum` or subtracts it, modulo its length.
fn add(sum: &mut [u64], words: impl Iterator<Item = u64>, is_negative: bool) {
    let (flip, mut carry) = (if is_negative { u64::MAX } else { 0 }, is_negative);
    for (total, word) in sum.iter_mut().zip(words) {
        (*total, carry) = total.carrying_add(word ^ flip, carry);
    }
}

/// The value of `f` at the centre of `point`, in units of `2^unit(0)`. The sum that ends with the coefficient of
/// `power` is kept in units of `2^unit(power)`, in which it has at most `length` bits. Each step errs by under 2 units.
pub(super) fn real_value(
    f: &[Integer],
    point: &Ball,
    unit: impl Fn(usize) -> i64,
    length: i64,
    budget: &Budget,
) -> Result<Integer, Stop> {
    let (factors, width) = (point.re.to_u64_digits().1, length.max(0) as usize / 64 + 1);
    let (mut sum, mut product, mut coefficient) = (vec![0_u64; width], vec![0; width + factors.len()], Vec::new());
    let (is_negative, mut before) = (|sum: &[u64]| sum[width - 1] >> 63 == 1, 0);
    for (power, value) in f.iter().enumerate().rev() {
        charge(length, bits(&point.re), budget)?;
        product.fill(0);
        for (place, &factor) in factors.iter().enumerate() {
            add_multiple(&mut product[place..], sum.iter().copied(), factor);
        }
        let was_negative = is_negative(&sum) && !factors.is_empty();
        if was_negative {
            add(&mut product[width..], factors.iter().copied(), true);
        }
        let own = unit(power);
        let moved = window(&product, if was_negative { u64::MAX } else { 0 }, own - before - point.exponent);
        sum.iter_mut().zip(moved).for_each(|(total, word)| *total = word);
        let skipped = own.max(0) / 64;
        coefficient.clear();
        coefficient.extend(value.iter_u64_digits().skip(skipped as usize));
        // The sign of the point goes to the odd coefficients.
        let is_subtracted = value.is_negative() != (point.re.is_negative() && power % 2 == 1);
        add(&mut sum, window(&coefficient, 0, own - 64 * skipped), is_subtracted);
        before = own;
    }
    Ok(from_words(&sum, is_negative(&sum)))
}
