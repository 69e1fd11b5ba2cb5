//! Finite fields whose elements fit a word. An extension supplies the points that a small prime field lacks.

use super::Univariate;
use crate::algebra::number::{Domain, Integer, PrimeField, word_power};
use crate::algebra::random::Random;
use crate::algebra::vectors::widest;
use crate::run::{Budget, Stop};

const LARGEST_DEGREE: u32 = 32;
/// A shorter sum of products gains nothing from vector instructions.
const SHORTEST_VECTOR: usize = 8;

/// GF(p^degree). An element is a polynomial in a generator, with its coefficients packed from the low bits up,
/// so the prime field's elements stand for themselves.
#[derive(Clone, Copy)]
pub(crate) struct Galois {
    pub base: PrimeField,
    pub degree: u32,
    /// The generator to the power `degree`.
    overflow: u64,
}

impl From<PrimeField> for Galois {
    fn from(base: PrimeField) -> Self {
        Self { base, degree: 1, overflow: 0 }
    }
}

impl Galois {
    /// An extension with about 2^`bits` elements or more, or else the largest that fits.
    pub fn extending(base: PrimeField, bits: u32, random: &mut Random, budget: &Budget) -> Result<Self, Stop> {
        let mut field = Self::from(base);
        let line = Univariate { field, budget };
        while field.order().ilog2() < bits && field.degree < LARGEST_DEGREE.min(62 / field.width()) {
            field.degree += 1;
        }
        while field.degree > 1 {
            field.overflow = field.random(random);
            let modulus: Vec<u64> = field.digits(field.difference(0, field.overflow)).chain([1]).collect();
            if line.is_separable(&modulus)? && line.factor_degrees(&modulus)?.len() == 1 {
                break;
            }
        }
        Ok(field)
    }

    pub fn order(self) -> u64 {
        self.base.prime().pow(self.degree)
    }

    /// The budget's units for one product.
    pub fn cost(self) -> usize {
        self.degree as usize
    }

    fn width(self) -> u32 {
        (self.base.prime() - 1).ilog2() + 1
    }

    fn digits(self, a: u64) -> impl Iterator<Item = u64> {
        let width = self.width();
        (0..self.degree).map(move |place| a >> (place * width) & ((1 << width) - 1))
    }

    fn pack(self, digits: impl Iterator<Item = u64>) -> u64 {
        let width = self.width();
        digits.zip(0..self.degree).fold(0, |packed, (digit, place)| packed | digit << (place * width))
    }

    /// Never zero.
    pub fn random_unit(self, random: &mut Random) -> u64 {
        std::iter::repeat_with(|| self.random(random)).find(|&value| value != 0).unwrap_or(1)
    }

    pub fn random(self, random: &mut Random) -> u64 {
        self.pack((0..self.degree).map(|_| random.below(self.base.prime())))
    }

    #[inline]
    fn digitwise(self, a: u64, b: u64, operation: impl Fn(PrimeField, u64, u64) -> u64) -> u64 {
        match (self.degree, self.base.prime()) {
            (1, _) => operation(self.base, a, b),
            (_, 2) => a ^ b,
            _ => self.pack(self.digits(a).zip(self.digits(b)).map(|(a, b)| operation(self.base, a, b))),
        }
    }

    #[inline]
    pub fn sum(self, a: u64, b: u64) -> u64 {
        self.digitwise(a, b, PrimeField::sum)
    }

    #[inline]
    pub fn difference(self, a: u64, b: u64) -> u64 {
        self.digitwise(a, b, PrimeField::difference)
    }

    #[inline]
    pub fn product(self, a: u64, b: u64) -> u64 {
        if self.degree == 1 { self.base.product(a, b) } else { self.extended_product(a, b) }
    }

    fn extended_product(self, a: u64, b: u64) -> u64 {
        let (prime, degree) = (self.base.prime(), self.degree as usize);
        if prime == 2 {
            let modulus = self.overflow | 1 << degree;
            let step = |sum: u64, bit: usize| (sum << 1) ^ ((sum >> (degree - 1)) * modulus) ^ ((b >> bit & 1) * a);
            return (0..degree).rev().fold(0, step);
        }
        let mut sums = [0; 2 * LARGEST_DEGREE as usize];
        let add = |sums: &mut [u64], factor: u64, element: u64| {
            sums.iter_mut().zip(self.digits(element)).for_each(|(sum, digit)| *sum += factor * digit);
        };
        self.digits(a).enumerate().for_each(|(place, digit)| add(&mut sums[place..], digit, b));
        for place in (0..degree - 1).rev() {
            let digit = sums[place + degree] % prime;
            add(&mut sums[place..], digit, self.overflow);
        }
        self.pack(sums[..degree].iter().map(|sum| sum % prime))
    }

    pub fn power(self, base: u64, exponent: u64) -> u64 {
        word_power(1, base, exponent, |a, b| self.product(a, b))
    }

    /// `a` is not zero.
    pub fn inverse(self, a: u64) -> u64 {
        if a < self.base.prime() { self.base.inverse(a) } else { self.power(a, self.order() - 2) }
    }

    /// Adds `factor` times `values` to `sums`, as far as the shorter list goes.
    pub fn add_multiple(self, sums: &mut [u64], factor: u64, values: &[u64]) {
        let (prime, pairs) = (self.base.prime(), sums.iter_mut().zip(values));
        if factor == 1 {
            pairs.for_each(|(sum, &value)| *sum = self.sum(*sum, value));
        } else if self.degree > 1 {
            pairs.for_each(|(sum, &value)| *sum = self.sum(*sum, self.extended_product(factor, value)));
        } else if prime < 1 << 32 {
            // Shoup's method on half words.
            let (scaled, times) = ((factor << 32) / prime, |a: u64, b: u64| u64::from(a as u32) * u64::from(b as u32));
            let lowered = |value: u64| if (value as i64) < prime as i64 { value } else { value - prime };
            widest(
                #[inline(always)]
                || {
                    for (sum, &value) in pairs {
                        *sum = lowered(*sum + lowered(times(value, factor) - times(times(value, scaled) >> 32, prime)));
                    }
                },
            );
        } else {
            let factor = self.base.multiplier(factor);
            pairs.for_each(|(sum, &value)| *sum = self.base.sum(*sum, factor.times(value)));
        }
    }

    /// The sum of products, as far as the shorter list goes. A prime field reduces only once.
    #[inline]
    pub fn dot(self, a: &[u64], b: &[u64]) -> u64 {
        let (prime, pairs) = (self.base.prime(), a.iter().zip(b));
        if self.degree > 1 {
            pairs.fold(0, |sum, (&a, &b)| self.sum(sum, self.extended_product(a, b)))
        } else if prime < 1 << 32 && a.len().min(b.len()) >= SHORTEST_VECTOR {
            let (whole, upper) = widest(
                #[inline(always)]
                || {
                    let products = pairs.map(|(&a, &b)| u64::from(a as u32) * u64::from(b as u32));
                    products.fold((0_u64, 0), |(whole, upper), word| (whole.wrapping_add(word), upper + (word >> 32)))
                },
            );
            self.base.split_residue(whole, upper)
        } else {
            let sum = pairs.fold(0_u128, |sum, (&a, &b)| {
                let sum = sum + u128::from(a) * u128::from(b);
                let high = (sum >> 64) as u64;
                u128::from(high.min(high.wrapping_sub(prime))) << 64 | u128::from(sum as u64)
            });
            self.base.residue(sum)
        }
    }
}

impl Domain for Galois {
    type Element = u64;
    const IS_FIELD: bool = true;

    fn integer(&self, value: &Integer) -> u64 {
        self.base.integer(value)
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
        budget.spend(self.cost()).map(|()| self.product(*a, *b))
    }

    fn div(&self, a: &u64, b: &u64, budget: &Budget) -> Result<Option<u64>, Stop> {
        budget.spend(40 * self.cost()).map(|()| (*b != 0).then(|| self.product(*a, self.inverse(*b))))
    }
}
