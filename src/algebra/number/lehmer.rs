//! The greatest common divisor of big integers, by Lehmer's method (Knuth's algorithm 4.5.2 L).

use num_traits::ToPrimitive;

use super::{Integer, charge_product};
use crate::run::{Budget, Stop};

/// It is never negative.
pub(crate) fn gcd(a: &Integer, b: &Integer, budget: &Budget) -> Result<Integer, Stop> {
    let (a, b) = if a.magnitude() < b.magnitude() { (b, a) } else { (a, b) };
    charge_product(a, b, budget)?;
    if let Some((a, b)) = a.magnitude().to_u64().zip(b.magnitude().to_u64()) {
        return budget.spend(20 + (a >> 63) as usize).map(|()| word_gcd(a, b).into());
    }
    let (mut a, mut b) = (a.magnitude().clone(), b.magnitude().clone());
    loop {
        budget.spend(20 + a.bits() as usize / 64)?;
        if let Some(small) = b.to_u64() {
            return Ok(if small == 0 { a.into() } else { word_gcd(small, (a % small).to_u64().unwrap_or(0)).into() });
        }
        let shift = a.bits() - 62;
        let [high, low] = [&a, &b].map(|value| (value >> shift).to_i64().unwrap_or(0));
        let [p, q, r, s] = cofactors(high, low);
        // The two cofactors of a row have opposite signs.
        let combine = |first: i64, second: i64| {
            let (left, right) = (&a * first.unsigned_abs(), &b * second.unsigned_abs());
            if second > 0 { right - left } else { left - right }
        };
        (a, b) = if q == 0 { (b.clone(), &a % &b) } else { (combine(p, q), combine(r, s)) };
    }
}

/// The matrix of those steps of Euclid's algorithm that the leading bits decide.
pub(crate) fn cofactors(mut high: i64, mut low: i64) -> [i64; 4] {
    let [mut p, mut q, mut r, mut s] = [1, 0, 0, 1];
    while low + r > 0 && low + s > 0 {
        let quotient = (high + p) / (low + r);
        if quotient != (high + q) / (low + s) {
            break;
        }
        [p, q, r, s] = [r, s, p - quotient * r, q - quotient * s];
        (high, low) = (low, high - quotient * low);
    }
    [p, q, r, s]
}

/// One division, and then Stein's binary method.
pub(crate) fn word_gcd(a: u64, b: u64) -> u64 {
    let Some(rest) = a.checked_rem(b) else { return a };
    let (twos, mut odd, mut other) = ((rest | b).trailing_zeros(), b >> b.trailing_zeros(), rest);
    while other != 0 {
        other >>= other.trailing_zeros();
        (odd, other) = (odd.min(other), odd.abs_diff(other));
    }
    odd << twos
}
