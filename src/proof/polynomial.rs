//! Polynomials with integer coefficients, for the kernel alone.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

use super::number::length;
use super::{Fault, Poll};

/// The exponent of each variable that occurs, by ascending variable.
pub(super) type Powers = Vec<(usize, u32)>;

/// No coefficient is zero.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Polynomial(pub BTreeMap<Powers, BigInt>);

impl Polynomial {
    pub fn term(powers: Powers, value: BigInt) -> Self {
        let mut term = Self::default();
        term.add_term(powers, value);
        term
    }

    pub fn one() -> Self {
        Self::term(Vec::new(), BigInt::one())
    }

    pub fn add_term(&mut self, mut powers: Powers, value: BigInt) {
        powers.retain(|power| power.1 > 0);
        let sum = self.0.remove(&powers).unwrap_or_default() + value;
        if !sum.is_zero() {
            self.0.insert(powers, sum);
        }
    }

    pub fn plus(mut self, other: Self) -> Self {
        other.0.into_iter().for_each(|(powers, value)| self.add_term(powers, value));
        self
    }

    pub fn negated(self) -> Self {
        Self(self.0.into_iter().map(|(powers, value)| (powers, -value)).collect())
    }

    /// The work of going through it once.
    pub fn size(&self) -> usize {
        1 + self.0.iter().map(|(powers, value)| powers.len() + length(value)).sum::<usize>()
    }

    /// The degree in each variable that occurs.
    pub fn degrees(&self) -> BTreeMap<usize, u32> {
        let mut degrees = BTreeMap::new();
        for &(variable, exponent) in self.0.keys().flatten() {
            let degree = degrees.entry(variable).or_insert(exponent);
            *degree = exponent.max(*degree);
        }
        degrees
    }

    /// Its coefficients as a polynomial in the chosen variables.
    pub fn parts(&self, is_chosen: &dyn Fn(usize) -> bool) -> BTreeMap<Powers, Self> {
        let mut parts = BTreeMap::<Powers, Self>::new();
        for (powers, value) in &self.0 {
            let (chosen, others) = powers.iter().partition(|power| is_chosen(power.0));
            parts.entry(chosen).or_default().0.insert(others, value.clone());
        }
        parts
    }

    /// Its degree in the variable, what multiplies that power, and the other terms.
    pub fn top(&self, variable: usize) -> (u32, Self, Self) {
        let (power, lead) = self.parts(&|own| own == variable).pop_last().unwrap_or_default();
        let is_lower = |powers: &Powers| power.first().is_some_and(|top| !powers.contains(top));
        let rest = self.0.iter().filter(|term| is_lower(term.0)).map(|(powers, value)| (powers.clone(), value.clone()));
        (power.first().map_or(0, |top| top.1), lead, Self(rest.collect()))
    }

    /// Each monomial is numbered in a mixed radix, so that the number of a product is the sum of the numbers.
    pub fn times(&self, other: &Self, poll: Poll) -> Result<Self, Fault> {
        let (mut degrees, mut places, mut size) = (self.degrees(), BTreeMap::new(), 1u128);
        for (variable, degree) in other.degrees() {
            let sum = degrees.entry(variable).or_default();
            *sum = sum.checked_add(degree).ok_or("an exponent is too large")?;
        }
        for (&variable, &degree) in &degrees {
            places.insert(variable, size);
            size = size.checked_mul(u128::from(degree) + 1).ok_or("a product has too many variables")?;
        }
        let number = |powers: &Powers| powers.iter().map(|power| places[&power.0] * u128::from(power.1)).sum::<u128>();
        let columns: Vec<_> = other.0.iter().map(|(powers, value)| (number(powers), value)).collect();
        let mut sums = FxHashMap::<u128, BigInt>::default();
        for (powers, a) in &self.0 {
            poll(20 + powers.len())?;
            let row = number(powers);
            for &(column, b) in &columns {
                poll(5 + length(a) * length(b) / 4)?;
                *sums.entry(row + column).or_default() += a * b;
            }
        }
        poll(1 + columns.len() + 20 * sums.len())?;
        let powers = |number: u128| {
            let digit =
                |(&own, &degree): (&usize, &u32)| (own, (number / places[&own] % (u128::from(degree) + 1)) as u32);
            degrees.iter().map(digit).filter(|power| power.1 > 0).collect()
        };
        Ok(Self(sums.into_iter().filter(|sum| !sum.1.is_zero()).map(|(number, sum)| (powers(number), sum)).collect()))
    }

    pub fn power(&self, exponent: u64, poll: Poll) -> Result<Self, Fault> {
        (0..exponent).try_fold(Self::one(), |all, _| all.times(self, poll))
    }

    /// A combination of it and `divisor` whose degree in the variable is below that of the divisor.
    pub fn remainder(mut self, divisor: &Self, variable: usize, poll: Poll) -> Result<Self, Fault> {
        let (degree, initial, tail) = divisor.top(variable);
        super::require(degree > 0, "a divisor lacks its variable")?;
        loop {
            poll(self.size() + divisor.size())?;
            if self.degrees().get(&variable) < Some(&degree) {
                return Ok(self);
            }
            let (own, lead, rest) = self.top(variable);
            let shifted = tail.times(&Self::term(vec![(variable, own - degree)], -BigInt::one()), poll)?;
            let rest = if initial == Self::one() { rest } else { rest.times(&initial, poll)? };
            self = rest.plus(lead.times(&shifted, poll)?);
        }
    }
}
