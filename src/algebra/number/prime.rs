//! The integers modulo a prime below 2^63.

use num_traits::Signed;

use super::{Domain, Integer, word_power};
use crate::run::{Budget, Stop};

/// Its elements are the numbers from 0 up to the prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PrimeField {
    prime: u64,
    /// With the prime shifted to fill a word, 2^128 over it, less 2^64.
    reciprocal: u64,
}

/// Multiplies many elements by one, with no long reduction for each (Shoup's method).
#[derive(Clone, Copy)]
pub(crate) struct Multiplier {
    field: PrimeField,
    factor: u64,
    /// 2^64 times the factor, over the prime.
    scaled: u64,
}

impl Multiplier {
    #[inline]
    pub fn times(self, value: u64) -> u64 {
        let quotient = ((u128::from(value) * u128::from(self.scaled)) >> 64) as u64;
        self.field.sum(value.wrapping_mul(self.factor).wrapping_sub(quotient.wrapping_mul(self.field.prime)), 0)
    }
}

impl PrimeField {
    /// None unless the number is a prime below 2^63. Miller and Rabin's test is exact with these bases.
    pub fn new(prime: u64) -> Option<Self> {
        if !(2..1 << 63).contains(&prime) {
            return None;
        }
        let reciprocal = (u128::MAX / u128::from(prime << prime.leading_zeros())) as u64;
        let (field, twos) = (Self { prime, reciprocal }, (prime - 1).trailing_zeros());
        let passes = |base: u64| {
            let first = field.power(base, (prime - 1) >> twos);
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
        self.residue(u128::from(a) * u128::from(b))
    }

    #[inline]
    pub fn residue(self, value: u128) -> u64 {
        let high = (value >> 64) as u64;
        let high = if high < self.prime { high } else { self.divide(0, high).1 };
        self.divide(high, value as u64).1
    }

    /// The residue of a sum of under 2^32 words, from its low word and the sum of their upper halves.
    #[inline]
    pub fn split_residue(self, whole: u64, upper: u64) -> u64 {
        self.residue((u128::from(upper) << 32) + u128::from(whole.wrapping_sub(upper << 32)))
    }

    pub fn multiplier(self, factor: u64) -> Multiplier {
        Multiplier { field: self, factor, scaled: self.divide(factor, 0).0 }
    }

    /// The quotient and remainder of two words, the first below the prime. After Möller and Granlund, "Improved
    /// division by invariant integers".
    #[inline]
    fn divide(self, high: u64, low: u64) -> (u64, u64) {
        let shift = self.prime.leading_zeros();
        let (divisor, high, low) = (self.prime << shift, high << shift | low >> (64 - shift), low << shift);
        let estimate = u128::from(self.reciprocal) * u128::from(high) + (u128::from(high) << 64 | u128::from(low));
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = low.wrapping_sub(quotient.wrapping_mul(divisor));
        let is_over = rest > estimate as u64;
        let rest = rest.wrapping_add(std::hint::select_unpredictable(is_over, divisor, 0));
        let quotient = quotient.wrapping_sub(is_over.into()).wrapping_add((rest >= divisor).into());
        (quotient, rest.min(rest.wrapping_sub(divisor)) >> shift)
    }

    pub fn power(self, base: u64, exponent: u64) -> u64 {
        word_power(1, self.residue(base.into()), exponent, |a, b| self.product(a, b))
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
        let residue = value.iter_u64_digits().rev().fold(0, |high, low| self.divide(high, low).1);
        if value.is_negative() { self.difference(0, residue) } else { residue }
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

#[cfg(test)]
mod tests {
    use num_traits::Euclid;

    use super::{Domain, Integer, PrimeField};
    use crate::algebra::modular::Galois;
    use crate::algebra::random::Random;

    #[test]
    fn reductions_agree_with_division() {
        let mut random = Random::new(1);
        for prime in [2, 3, 65_537, (1 << 31) - 1, 4_294_967_291, 4_294_967_311, (1 << 62) + 135, (1 << 63) - 25] {
            let (field, modulus) = (PrimeField::new(prime).unwrap(), u128::from(prime));
            let mut words = vec![0, 1, prime - 1, prime, prime + 1, 1 << 63, u64::MAX - 1, u64::MAX];
            words.extend((0..40).map(|_| random.below(u64::MAX)));
            for (a, b) in words.iter().flat_map(|&a| words.iter().map(move |&b| (a, b))) {
                let (wide, product) = (u128::from(a) << 64 | u128::from(b), u128::from(a) * u128::from(b));
                assert_eq!(u128::from(field.residue(wide)), wide % modulus);
                assert_eq!(u128::from(field.product(a, b)), product % modulus);
                assert_eq!(u128::from(field.multiplier(a % prime).times(b)), product % modulus);
                let long = -Integer::from(wide) * b;
                assert_eq!(Integer::from(field.integer(&long)), long.rem_euclid(&prime.into()));
            }
            for length in 0..70 {
                let (greatest, other) = (vec![prime - 1; length], Vec::from_iter((0..50).map(|_| random.below(prime))));
                let expected = other.iter().take(length).fold(0, |sum, &value| field.difference(sum, value));
                assert_eq!(Galois::from(field).dot(&greatest, &other), expected);
                let (mut sums, factor) = (greatest.clone(), [prime - 1, random.below(prime)][length % 2]);
                Galois::from(field).add_multiple(&mut sums, factor, &other);
                for (&sum, &value) in sums.iter().zip(&other) {
                    assert_eq!(u128::from(sum), (modulus - 1 + u128::from(factor) * u128::from(value)) % modulus);
                }
            }
        }
    }
}
