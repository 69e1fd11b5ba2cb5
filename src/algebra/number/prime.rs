//! The integers modulo a prime below 2^63.

use num_traits::{Euclid, ToPrimitive};

use super::{Domain, Integer};
use crate::run::{Budget, Stop};

/// Its elements are the numbers from 0 up to the prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PrimeField {
    prime: u64,
}

impl PrimeField {
    /// None unless the number is a prime below 2^63. Miller and Rabin's test is exact with these bases.
    pub fn new(prime: u64) -> Option<Self> {
        if !(2..1 << 63).contains(&prime) {
            return None;
        }
        let (field, twos) = (Self { prime }, (prime - 1).trailing_zeros());
        let passes = |base: u64| {
            let first = field.power(base % prime, (prime - 1) >> twos);
            let mut squares =
                std::iter::successors(Some(first), |&value| Some(field.product(value, value))).take(twos as usize);
            base == prime || first == 1 || squares.any(|value| value == prime - 1)
        };
        [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37].into_iter().all(passes).then_some(field)
    }

    #[inline]
    pub fn prime(self) -> u64 {
        self.prime
    }

    #[inline]
    pub fn sum(self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.prime))
    }

    #[inline]
    pub fn difference(self, a: u64, b: u64) -> u64 {
        self.sum(a, self.prime - b)
    }

    #[inline]
    pub fn product(self, a: u64, b: u64) -> u64 {
        match self.prime < 1 << 32 {
            true => a * b % self.prime,
            false => (u128::from(a) * u128::from(b) % u128::from(self.prime)) as u64,
        }
    }

    pub fn power(self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |value, bit| {
            let square = self.product(value, value);
            if exponent >> bit & 1 == 1 { self.product(square, base) } else { square }
        })
    }

    /// `a` is not zero.
    pub fn inverse(self, a: u64) -> u64 {
        let (mut remainders, mut factors) = ((self.prime, a), (0_i64, 1_i64));
        while let Some(quotient) = remainders.0.checked_div(remainders.1) {
            remainders = (remainders.1, remainders.0 - quotient * remainders.1);
            factors = (factors.1, factors.0.wrapping_sub((quotient as i64).wrapping_mul(factors.1)));
        }
        factors.0.rem_euclid(self.prime as i64) as u64
    }
}

impl Domain for PrimeField {
    type Element = u64;
    const IS_FIELD: bool = true;

    fn integer(&self, value: &Integer) -> u64 {
        value.rem_euclid(&self.prime.into()).to_u64().unwrap_or(0)
    }

    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    fn neg(&self, a: &u64) -> u64 {
        self.difference(0, *a)
    }

    fn add(&self, a: &u64, b: &u64, _: &Budget) -> Result<u64, Stop> {
        Ok(self.sum(*a, *b))
    }

    fn mul(&self, a: &u64, b: &u64, budget: &Budget) -> Result<u64, Stop> {
        budget.spend(1).map(|()| self.product(*a, *b))
    }

    fn div(&self, a: &u64, b: &u64, budget: &Budget) -> Result<Option<u64>, Stop> {
        budget.spend(10).map(|()| (*b != 0).then(|| self.product(*a, self.inverse(*b))))
    }

    fn as_word(a: &u64) -> Option<i64> {
        i64::try_from(*a).ok()
    }

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        1
    }
}
