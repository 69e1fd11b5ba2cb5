//! The domains that coefficients lie in. Big integers are reached only through this module.

mod prime;

use std::fmt::Debug;

pub(crate) use num_bigint::BigInt as Integer;
pub(crate) use num_rational::BigRational as Rational;
use num_traits::{One, Zero};
pub(crate) use prime::PrimeField;

use crate::run::{Budget, Stop};

/// An integral domain. Arithmetic charges the budget, since an element may be large.
pub(crate) trait Domain: Clone + Send + Sync {
    type Element: Clone + Debug + PartialEq + Send + Sync;

    /// Whether every element but zero divides every other.
    const IS_FIELD: bool;

    fn integer(&self, value: &Integer) -> Self::Element;
    fn is_zero(&self, a: &Self::Element) -> bool;
    fn neg(&self, a: &Self::Element) -> Self::Element;
    fn add(&self, a: &Self::Element, b: &Self::Element, budget: &Budget) -> Result<Self::Element, Stop>;
    fn mul(&self, a: &Self::Element, b: &Self::Element, budget: &Budget) -> Result<Self::Element, Stop>;
    /// None unless `b` divides `a`.
    fn div(&self, a: &Self::Element, b: &Self::Element, budget: &Budget) -> Result<Option<Self::Element>, Stop>;

    fn zero(&self) -> Self::Element {
        self.integer(&Integer::zero())
    }

    fn one(&self) -> Self::Element {
        self.integer(&Integer::one())
    }

    fn sub(&self, a: &Self::Element, b: &Self::Element, budget: &Budget) -> Result<Self::Element, Stop> {
        self.add(a, &self.neg(b), budget)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Integers;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rationals;

fn words(value: &Integer) -> usize {
    1 + value.bits() as usize / 64
}

impl Domain for Integers {
    type Element = Integer;
    const IS_FIELD: bool = false;

    fn integer(&self, value: &Integer) -> Integer {
        value.clone()
    }

    fn is_zero(&self, a: &Integer) -> bool {
        a.is_zero()
    }

    fn neg(&self, a: &Integer) -> Integer {
        -a
    }

    fn add(&self, a: &Integer, b: &Integer, budget: &Budget) -> Result<Integer, Stop> {
        budget.spend(2 + words(a) / 8).map(|()| a + b)
    }

    fn mul(&self, a: &Integer, b: &Integer, budget: &Budget) -> Result<Integer, Stop> {
        budget.spend(3 + words(a) * words(b) / 8).map(|()| a * b)
    }

    fn div(&self, a: &Integer, b: &Integer, budget: &Budget) -> Result<Option<Integer>, Stop> {
        budget.spend(6 + words(a) * words(b) / 4)?;
        Ok((!b.is_zero()).then(|| a / b).filter(|quotient| quotient * b == *a))
    }
}

impl Rationals {
    fn charge(a: &Rational, b: &Rational, budget: &Budget) -> Result<(), Stop> {
        budget.spend(4 * [a.numer(), a.denom(), b.numer(), b.denom()].map(words).iter().sum::<usize>().pow(2))
    }
}

impl Domain for Rationals {
    type Element = Rational;
    const IS_FIELD: bool = true;

    fn integer(&self, value: &Integer) -> Rational {
        Rational::from_integer(value.clone())
    }

    fn is_zero(&self, a: &Rational) -> bool {
        a.is_zero()
    }

    fn neg(&self, a: &Rational) -> Rational {
        -a
    }

    fn add(&self, a: &Rational, b: &Rational, budget: &Budget) -> Result<Rational, Stop> {
        Self::charge(a, b, budget).map(|()| a + b)
    }

    fn mul(&self, a: &Rational, b: &Rational, budget: &Budget) -> Result<Rational, Stop> {
        Self::charge(a, b, budget).map(|()| a * b)
    }

    fn div(&self, a: &Rational, b: &Rational, budget: &Budget) -> Result<Option<Rational>, Stop> {
        Self::charge(a, b, budget).map(|()| (!b.is_zero()).then(|| a / b))
    }
}
