//! Quotients in lowest terms, with no radical below the line.

use std::collections::BTreeMap;

use num_traits::{One, ToPrimitive, Zero};

use super::sum::{ONE, as_rational};
use super::{Atom, Event, Exponent, Found, Obstacle, Product, Simplifier, Sum};
use crate::algebra::number::{Integer, Rational, power_by};

/// No power is computed whose numbers would be longer.
pub(crate) const MOST_BITS: u64 = 1_000_000;
/// The bound on the numerator and the denominator of an exponent.
pub(crate) const MOST_EXPONENT: u64 = 1_000_000_000;

/// Below the line there is no algebraic atom, the leading coefficient is 1, and the last term has no exponential.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Value {
    pub below: Sum,
    pub above: Sum,
}

impl From<Sum> for Value {
    fn from(above: Sum) -> Self {
        Self { above, below: Sum::integer(1) }
    }
}

impl Value {
    pub fn zero() -> Self {
        Sum::default().into()
    }

    pub fn one() -> Self {
        Sum::integer(1).into()
    }

    pub fn atom(atom: Atom) -> Self {
        Sum::power(atom, ONE).into()
    }

    pub fn is_zero(&self) -> bool {
        self.above.is_zero()
    }

    pub fn negated(self) -> Self {
        Self { above: self.above.negated(), ..self }
    }

    pub fn as_sum(&self) -> Option<&Sum> {
        self.below.is_one().then_some(&self.above)
    }

    pub fn has_variables(&self) -> bool {
        self.above.has_variables() || self.below.has_variables()
    }

    pub(super) fn atoms(&self) -> impl Iterator<Item = (&Atom, &Exponent)> {
        self.above.atoms().chain(self.below.atoms())
    }
}

/// The least prime that divides a number above 1.
fn least_prime(number: i64) -> i64 {
    (2..).take_while(|prime| prime * prime <= number).find(|prime| number % prime == 0).unwrap_or(number)
}

/// The terms in which the exponent of `atom` has as many factors `prime` in its denominator as any has, and the others.
pub(super) fn graded(sum: &Sum, atom: &Atom, prime: i64) -> (Sum, Sum) {
    let order = |product: &Product| {
        let first = *product.exponent(atom).denom();
        std::iter::successors(Some(first), |rest| (rest % prime == 0).then(|| rest / prime)).count()
    };
    let most = sum.0.keys().map(order).max();
    let (high, low) = sum.0.clone().into_iter().partition(|(product, _)| Some(order(product)) == most);
    (Sum(high), Sum(low))
}

/// About how many bits each factor `sum` adds to the numbers in a power of it.
fn growth(sum: &Sum) -> f64 {
    let log = |number: &Integer| match number.magnitude().to_f64() {
        Some(near) if near.is_finite() => near.log2(),
        _ => number.bits() as f64,
    };
    let root = |(atom, exponent): (&Atom, &Exponent)| match atom {
        Atom::Root(base) => growth(&base.value) * exponent.to_f64().unwrap_or(1.0),
        _ => 0.0,
    };
    let term = |(product, own): (&Product, &Rational)| {
        log(own.numer()).max(log(own.denom())) + product.powers().map(root).sum::<f64>()
    };
    sum.0.iter().map(term).fold(0.0, f64::max) + (sum.0.len().max(1) as f64).log2()
}

impl Simplifier<'_> {
    /// `below` is not 0 and has no algebraic atom.
    pub fn fraction(&self, mut above: Sum, mut below: Sum) -> Found<Value> {
        if above.is_zero() || below.is_one() {
            return Ok(above.into());
        }
        let is_exponential = |atom: &Atom| matches!(atom, Atom::Exp(_));
        let is_unit = |sum: &Sum| sum.0.len() == 1 && sum.atoms().all(|(atom, _)| is_exponential(atom));
        if !is_unit(&below) {
            let common;
            [common, above, below] = self.cancelled(&above, &below)?;
            if !is_unit(&common) {
                let common = self.primitive(&common)?.1;
                self.tell(|| Event::Cancelled(common));
            }
        }
        let (Some(last), Some((_, leading))) = (below.0.keys().next(), below.leading()) else {
            return Err(Obstacle::Zero);
        };
        let unit = Sum::term(last.split(is_exponential).0.inverse(), leading.recip());
        Ok(Value { above: self.times(&above, &unit)?, below: self.times(&below, &unit)? })
    }

    pub fn add(&self, a: Value, b: Value) -> Found<Value> {
        if a.below == b.below {
            return self.fraction(self.plus(a.above, b.above)?, a.below);
        }
        let [left, right] = match a.below.is_one() || b.below.is_one() {
            true => [a.below.clone(), b.below],
            false => self.cancelled(&a.below, &b.below).map(|[_, left, right]| [left, right])?,
        };
        let above = self.plus(self.times(&a.above, &right)?, self.times(&b.above, &left)?)?;
        self.fraction(above, self.times(&a.below, &right)?)
    }

    pub fn mul(&self, a: &Value, b: &Value) -> Found<Value> {
        self.fraction(self.times(&a.above, &b.above)?, self.times(&a.below, &b.below)?)
    }

    pub fn scale(&self, value: &Value, factor: Exponent) -> Found<Value> {
        let above = self.scaled(&value.above, &as_rational(factor))?;
        Ok(if above.is_zero() { Value::zero() } else { Value { above, below: value.below.clone() } })
    }

    /// A division that the user wrote: the zeros of the divisor are excluded.
    pub fn divide(&self, a: &Value, b: &Value) -> Found<Value> {
        self.mul(a, &self.inverse(&self.nonzero(b)?)?)
    }

    pub(super) fn over(&self, a: &Value, b: &Value) -> Found<Value> {
        self.mul(a, &self.inverse(b)?)
    }

    pub(super) fn inverse(&self, value: &Value) -> Found<Value> {
        if value.is_zero() {
            return Err(Obstacle::Zero);
        }
        let (mut multiplier, mut below) = (Sum::integer(1), value.above.clone());
        while let Some(atom) = below.atoms().map(|own| own.0).filter(|atom| atom.is_algebraic()).max().cloned() {
            let conjugates = self.conjugates(&below, &atom)?;
            (multiplier, below) = (self.times(&multiplier, &conjugates)?, self.times(&below, &conjugates)?);
        }
        if below.is_zero() {
            return match value.above.is_algebraic_number() {
                true => self.mul(&self.inverse_of_number(&value.above)?.into(), &value.below.clone().into()),
                false => Err(Obstacle::Undecided("a denominator, or a conjugate of it, is 0 on a whole interval")),
            };
        }
        if multiplier.as_number().is_none() {
            self.check_nonzero(&below)?;
            let shown = self.primitive(&multiplier)?.1;
            self.tell(|| Event::Rationalized(shown));
        }
        self.fraction(self.times(&multiplier, &value.below)?, below)
    }

    /// What multiplies `sum` to its norm in the next field below, in which the root `atom` has a lower degree.
    ///
    /// This is the adjugate, by the recurrence of Faddeev and LeVerrier. It needs only traces, and no root of unity.
    fn conjugates(&self, sum: &Sum, atom: &Atom) -> Found<Sum> {
        let mut exponents: Vec<Exponent> = sum.0.keys().map(|product| product.exponent(atom)).collect();
        exponents.dedup();
        if let [only] = exponents[..] {
            return Ok(Sum::power(atom.clone(), ONE - only));
        }
        let prime =
            exponents.iter().filter(|own| !own.is_zero()).map(|own| least_prime(*own.denom())).min().unwrap_or(2);
        let mut period = prime;
        while exponents.iter().any(|own| own.denom() % (period * prime) == 0) {
            period *= prime;
        }
        let mut adjugate = Sum::integer(1);
        for step in 1..prime {
            let product = self.times(sum, &adjugate)?;
            let mut fixed = product.clone();
            fixed.0.retain(|own, _| own.exponent(atom).denom() % period != 0);
            adjugate = self.plus(product, self.scaled(&fixed, &as_rational(Exponent::new(-prime, step)))?)?;
        }
        Ok(adjugate)
    }

    pub(super) fn whole_power(&self, value: &Value, exponent: i64) -> Found<Value> {
        if exponent < 0 {
            return self.whole_power(&self.inverse(value)?, -exponent);
        }
        if exponent > 1 && growth(&value.above).max(growth(&value.below)) * exponent as f64 > MOST_BITS as f64 {
            return Err(Obstacle::TooLarge);
        }
        self.fraction(self.sum_power(&value.above, exponent)?, self.sum_power(&value.below, exponent)?)
    }

    fn sum_power(&self, sum: &Sum, exponent: i64) -> Found<Sum> {
        // Where the powers grow long, a square costs more than all the products that it saves.
        if sum.0.len() > 2 && !sum.is_algebraic_number() {
            return (0..exponent).try_fold(Sum::integer(1), |power, _| self.times(&power, sum));
        }
        power_by(Sum::integer(1), sum, exponent as u64, |a, b| self.times(a, b))
    }

    /// `sum` with other values for the powers that `image` has one for.
    pub(super) fn substituted(
        &self,
        sum: &Sum,
        image: &dyn Fn(&Atom, Exponent) -> Found<Option<Value>>,
    ) -> Found<Value> {
        let (mut total, mut images) = (Value::zero(), BTreeMap::new());
        for (product, coefficient) in &sum.0 {
            let (mut kept, mut term) = (Product::default(), Value::from(Sum::number(coefficient.clone())));
            for power @ (atom, exponent) in &product.0 {
                if !images.contains_key(power) {
                    images.insert(power, image(atom, *exponent)?);
                }
                match &images[power] {
                    Some(value) => term = self.mul(&term, value)?,
                    None => kept.0.push(power.clone()),
                }
            }
            total = self.add(total, self.mul(&term, &Sum::term(kept, Rational::one()).into())?)?;
        }
        Ok(total)
    }

    pub(super) fn substituted_in(
        &self,
        value: &Value,
        image: &dyn Fn(&Atom, Exponent) -> Found<Option<Value>>,
    ) -> Found<Value> {
        self.over(&self.substituted(&value.above, image)?, &self.substituted(&value.below, image)?)
    }
}
