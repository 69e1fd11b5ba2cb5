//! The domains that coefficients lie in. Big integers are reached only through this module.

mod fractions;
mod lehmer;
mod power;
mod prime;
pub(crate) mod words;

use std::borrow::Cow;
use std::fmt::Debug;

pub(crate) use fractions::{Fraction, Fractions};
pub(crate) use lehmer::{cofactors, gcd, word_gcd};
pub(crate) use num_bigint::BigInt as Integer;
pub(crate) use num_rational::BigRational as Rational;
use num_traits::{Euclid, One, Signed, ToPrimitive, Zero};
pub(crate) use power::{power_by, word_power};
pub(crate) use prime::PrimeField;

use super::poly::{Over, Ring};
use crate::run::{Budget, Stop};

/// No operation may take two numbers whose lengths in words have a greater product: it could not be interrupted.
const LARGEST_PRODUCT: usize = 1 << 30;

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

    fn add_product(
        &self,
        sum: &mut Self::Element,
        a: &Self::Element,
        b: &Self::Element,
        budget: &Budget,
    ) -> Result<(), Stop> {
        *sum = self.add(sum, &self.mul(a, b, budget)?, budget)?;
        Ok(())
    }

    /// An integer of one word that `integer` turns into `a`, if there is one.
    fn as_word(_a: &Self::Element) -> Option<i64> {
        None
    }

    /// How [`Ring::mul`] multiplies polynomials with several terms.
    fn multiply(ring: &Ring<Self>, f: &Over<Self>, g: &Over<Self>, budget: &Budget) -> Result<Over<Self>, Stop> {
        ring.classical_product(f, g, budget)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Integers;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rationals;

fn words(value: &Integer) -> usize {
    1 + value.bits() as usize / 64
}

fn charge_product(a: &Integer, b: &Integer, budget: &Budget) -> Result<(), Stop> {
    let product = words(a).saturating_mul(words(b));
    if product > LARGEST_PRODUCT { Err(Stop::Size) } else { budget.spend(3 + product / 8) }
}

/// `a` over one of its divisors, which is most often 1.
fn without<'a>(a: &'a Integer, divisor: &Integer) -> Cow<'a, Integer> {
    if divisor.is_one() { Cow::Borrowed(a) } else { Cow::Owned(a / divisor) }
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
        charge_product(a, b, budget).map(|()| a * b)
    }

    fn div(&self, a: &Integer, b: &Integer, budget: &Budget) -> Result<Option<Integer>, Stop> {
        charge_product(a, b, budget)?;
        Ok((!b.is_zero()).then(|| a.div_rem_euclid(b)).filter(|(_, rest)| rest.is_zero()).map(|(quotient, _)| quotient))
    }

    fn as_word(a: &Integer) -> Option<i64> {
        a.to_i64()
    }

    fn add_product(&self, sum: &mut Integer, a: &Integer, b: &Integer, budget: &Budget) -> Result<(), Stop> {
        charge_product(a, b, budget)?;
        match a.to_i64().zip(b.to_i64()) {
            Some((a, b)) => *sum += i128::from(a) * i128::from(b),
            None => *sum += a * b,
        }
        Ok(())
    }
}

impl Rationals {
    /// In lowest terms. The denominator is not zero.
    pub fn ratio(numerator: &Integer, denominator: &Integer, budget: &Budget) -> Result<Rational, Stop> {
        let common = gcd(numerator, denominator, budget)? * denominator.signum();
        Ok(Rational::new_raw(numerator / &common, denominator / &common))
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
        if a.is_integer() && b.is_integer() {
            return Integers.add(a.numer(), b.numer(), budget).map(Rational::from_integer);
        }
        let common = gcd(a.denom(), b.denom(), budget)?;
        let (left, right) = (without(a.denom(), &common), without(b.denom(), &common));
        let sum = Integers.mul(a.numer(), &right, budget)? + Integers.mul(b.numer(), &left, budget)?;
        let common = gcd(&sum, &common, budget)?;
        let denominator = &*left * &*without(b.denom(), &common);
        Ok(Rational::new_raw(if common.is_one() { sum } else { sum / common }, denominator))
    }

    fn mul(&self, a: &Rational, b: &Rational, budget: &Budget) -> Result<Rational, Stop> {
        if a.is_integer() && b.is_integer() {
            return Integers.mul(a.numer(), b.numer(), budget).map(Rational::from_integer);
        }
        let (first, second) = (gcd(a.numer(), b.denom(), budget)?, gcd(b.numer(), a.denom(), budget)?);
        let numerator = Integers.mul(&without(a.numer(), &first), &without(b.numer(), &second), budget)?;
        Ok(Rational::new_raw(
            numerator,
            Integers.mul(&without(a.denom(), &second), &without(b.denom(), &first), budget)?,
        ))
    }

    fn div(&self, a: &Rational, b: &Rational, budget: &Budget) -> Result<Option<Rational>, Stop> {
        (!b.is_zero()).then(|| self.mul(a, &b.recip(), budget)).transpose()
    }

    fn multiply(ring: &Ring<Self>, f: &Over<Self>, g: &Over<Self>, budget: &Budget) -> Result<Over<Self>, Stop> {
        let ((a, f), (b, g)) = (f.cleared(budget)?, g.cleared(budget)?);
        ring.divided(&ring.over(Integers).mul(&f, &g, budget)?, &Integers.mul(&a, &b, budget)?, budget)
    }
}
