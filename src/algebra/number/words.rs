//! Long numbers as slices of words, the lowest first, for loops in which making an [`Integer`] at each step would
//! cost more than the arithmetic.

use num_bigint::Sign;

use super::Integer;

/// Adds `factor` times a number to `sum`, modulo its length.
#[inline]
pub(crate) fn add_multiple(sum: &mut [u64], words: impl Iterator<Item = u64>, factor: u64) {
    let (mut totals, mut carry) = (sum.iter_mut(), 0);
    for (word, total) in words.zip(&mut totals) {
        (*total, carry) = word.carrying_mul_add(factor, *total, carry);
    }
    for total in totals {
        if carry == 0 {
            break;
        }
        (*total, carry) = 0_u64.carrying_mul_add(0, *total, carry);
    }
}

/// The number that these words stand for in two's complement, with ones above them if it is negative.
pub(crate) fn from_words(words: &[u64], is_negative: bool) -> Integer {
    // The complement of a negative number is one short of its magnitude.
    let (sign, flip) = if is_negative { (Sign::Minus, u64::MAX) } else { (Sign::Plus, 0) };
    let halves: Vec<u32> = words.iter().flat_map(|word| [(word ^ flip) as u32, ((word ^ flip) >> 32) as u32]).collect();
    Integer::from_slice(sign, &halves) - u32::from(is_negative)
}

/// The sum of the products of numbers that are not negative and have at most `bits` bits.
pub(crate) fn dot<'a>(pairs: impl Iterator<Item = (&'a Integer, &'a Integer)>, bits: u64) -> Integer {
    let mut sum = vec![0; 2 * bits.div_ceil(64) as usize + 1];
    for (a, b) in pairs {
        debug_assert!([a, b].iter().all(|value| value.sign() != Sign::Minus && value.bits() <= bits));
        for (place, factor) in a.iter_u64_digits().enumerate() {
            add_multiple(&mut sum[place..], b.iter_u64_digits(), factor);
        }
    }
    from_words(&sum, false)
}
