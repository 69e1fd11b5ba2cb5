//! Integers of any length, with the slow operations done in pieces.

use num_bigint::BigInt;
use num_traits::Zero;

use super::{Fault, Poll, require};

/// The length in machine words.
pub(super) fn length(number: &BigInt) -> usize {
    1 + number.bits() as usize / 64
}

/// Reads decimal digits, which may have a sign before them and `_` among them.
pub(super) fn integer(text: &str, poll: Poll) -> Result<BigInt, Fault> {
    let digits: Vec<u8> = text.strip_prefix(['+', '-']).unwrap_or(text).bytes().filter(|&it| it != b'_').collect();
    require(!digits.is_empty() && digits.iter().all(u8::is_ascii_digit), "a coefficient is no number")?;
    let mut value = BigInt::zero();
    for piece in digits.chunks(18) {
        poll(2 + length(&value) / 4)?;
        let low = piece.iter().fold(0, |low, digit| 10 * low + u64::from(digit - b'0'));
        value = value * 10u64.pow(piece.len() as u32) + low;
    }
    Ok(if text.starts_with('-') { -value } else { value })
}

/// The least common multiple, up to its sign. Neither number is zero.
pub(super) fn common_multiple(one: &BigInt, other: &BigInt, poll: Poll) -> Result<BigInt, Fault> {
    let (mut divisor, mut rest) = (other.clone(), one % other);
    poll(length(one) * length(other))?;
    while !rest.is_zero() {
        poll(4 + length(&divisor))?;
        divisor %= &rest;
        std::mem::swap(&mut divisor, &mut rest);
    }
    Ok(one * (other / divisor))
}
