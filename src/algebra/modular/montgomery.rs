//! Arithmetic modulo an odd prime without division, after Montgomery (1985).
//!
//! The element `a` is stored as `a * 2^64`. Zero is stored as zero, and sums are as in the prime field.

use num_traits::Signed;

use crate::algebra::number::{Integer, PrimeField, word_power};

#[derive(Clone, Copy)]
pub(crate) struct Montgomery {
    pub base: PrimeField,
    pub one: u64,
    /// The prime's inverse modulo 2^64.
    reciprocal: u64,
    /// 2^128 modulo the prime.
    square: u64,
}

impl Montgomery {
    pub fn new(base: PrimeField) -> Self {
        let prime = base.prime();
        let newton = |guess: u64, _| guess.wrapping_mul(2_u64.wrapping_sub(prime.wrapping_mul(guess)));
        let one = base.residue(1 << 64);
        Self { base, one, reciprocal: (0..5).fold(prime, newton), square: base.product(one, one) }
    }

    /// `wide` over 2^64. It is less than the prime times 2^64.
    #[inline]
    fn reduce(self, wide: u128) -> u64 {
        let prime = self.base.prime();
        let taken = (u128::from((wide as u64).wrapping_mul(self.reciprocal)) * u128::from(prime)) >> 64;
        let rest = ((wide >> 64) as u64).wrapping_sub(taken as u64);
        rest.min(rest.wrapping_add(prime))
    }

    pub fn enter(self, word: u64) -> u64 {
        self.product(word, self.square)
    }

    pub fn leave(self, a: u64) -> u64 {
        self.reduce(a.into())
    }

    pub fn integer(self, value: &Integer) -> u64 {
        let digits = value.iter_u64_digits().rev();
        let residue = digits.fold(0, |high, word| self.sum(self.enter(high), self.enter(word)));
        if value.is_negative() { self.negative(residue) } else { residue }
    }

    #[inline]
    pub fn sum(self, a: u64, b: u64) -> u64 {
        self.base.sum(a, b)
    }

    #[inline]
    pub fn difference(self, a: u64, b: u64) -> u64 {
        self.base.difference(a, b)
    }

    #[inline]
    pub fn negative(self, a: u64) -> u64 {
        self.base.difference(0, a)
    }

    #[inline]
    pub fn product(self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    /// `a * b + c * d`, with one reduction.
    #[inline]
    pub fn two_products(self, a: u64, b: u64, c: u64, d: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b) + u128::from(c) * u128::from(d))
    }

    /// The sum of the products, with one reduction.
    #[inline]
    pub fn dot(self, pairs: impl Iterator<Item = (u64, u64)>) -> u64 {
        self.reduce(pairs.fold(0_u128, |sum, (a, b)| {
            let sum = sum + u128::from(a) * u128::from(b);
            let high = (sum >> 64) as u64;
            u128::from(high.min(high.wrapping_sub(self.base.prime()))) << 64 | u128::from(sum as u64)
        }))
    }

    pub fn power(self, base: u64, exponent: u64) -> u64 {
        word_power(self.one, base, exponent, |a, b| self.product(a, b))
    }

    /// `a` is not zero.
    pub fn inverse(self, a: u64) -> u64 {
        self.enter(self.base.inverse(self.leave(a)))
    }

    /// The values of these fractions, with one inversion for all. No denominator is zero.
    pub fn quotients(self, fractions: &[(u64, u64)]) -> Vec<u64> {
        let (mut values, mut all) = (Vec::with_capacity(fractions.len()), self.one);
        for &(numerator, denominator) in fractions {
            values.push(self.product(numerator, all));
            all = self.product(all, denominator);
        }
        let mut inverse = self.inverse(all);
        for (value, &(_, denominator)) in values.iter_mut().zip(fractions).rev() {
            (*value, inverse) = (self.product(*value, inverse), self.product(inverse, denominator));
        }
        values
    }
}
