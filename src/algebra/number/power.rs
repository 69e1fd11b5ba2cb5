//! Powers by repeated squaring.

/// `base` to the power `exponent`.
pub(crate) fn power_by<T, E>(
    one: T,
    base: &T,
    exponent: u64,
    product: impl Fn(&T, &T) -> Result<T, E>,
) -> Result<T, E> {
    (0..u64::BITS - exponent.leading_zeros()).rev().try_fold(one, |power, bit| {
        let square = product(&power, &power)?;
        if exponent >> bit & 1 == 1 { product(&square, base) } else { Ok(square) }
    })
}

/// The same for the elements of a field that fit a word, with no product that has `one` as a factor.
#[inline]
pub(crate) fn word_power(one: u64, base: u64, exponent: u64, product: impl Fn(u64, u64) -> u64) -> u64 {
    let Some(top) = exponent.checked_ilog2() else { return one };
    (0..top).rev().fold(base, |power, bit| {
        let square = product(power, power);
        if exponent >> bit & 1 == 1 { product(square, base) } else { square }
    })
}
