//! Discs with binary centres, and arithmetic whose result holds every value that its operands allow.

use num_traits::{Signed, Zero};

use super::float::Float;
use super::horner::{self, real_value};
use crate::algebra::number::{Integer, Rational};
use crate::run::{Budget, Stop};

/// Longer numbers could not be multiplied or divided between two looks at the clock.
const MOST_BITS: i64 = 1 << 24;

/// The numbers within `radius` of `re + im * i`, all in units of `2^exponent`. A real one has `im` zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Ball {
    pub re: Integer,
    pub im: Integer,
    pub radius: Integer,
    pub exponent: i64,
}

/// `value * 2^shift`, rounded down.
pub(super) fn shifted(value: &Integer, shift: i64) -> Integer {
    if shift >= 0 { value << shift } else { value >> -shift }
}

pub(super) fn bits(value: &Integer) -> i64 {
    value.bits() as i64
}

/// Pays for a product of numbers with so many bits.
pub(super) fn charge(left: i64, right: i64, budget: &Budget) -> Result<(), Stop> {
    if left.max(right) > MOST_BITS {
        return Err(Stop::Size);
    }
    budget.spend(8 + (1 + left.max(0) as usize / 64) * (1 + right.max(0) as usize / 64) / 8)
}

impl Ball {
    /// Exactly `re * 2^exponent`.
    pub fn point(re: Integer, exponent: i64) -> Self {
        Self { re, exponent, ..Self::default() }
    }

    pub fn rational(value: &Rational, precision: i64) -> Self {
        let shift = precision + 2 + bits(value.denom()) - bits(value.numer());
        let radius = Integer::from(if value.is_zero() { 0 } else { 2 });
        Self { radius, ..Self::point(shifted(value.numer(), shift) / value.denom(), -shift) }
    }

    pub fn centre(&self) -> Self {
        Self { radius: Integer::ZERO, ..self.clone() }
    }

    pub fn conjugate(&self) -> Self {
        Self { im: -&self.im, ..self.clone() }
    }

    fn length(&self) -> i64 {
        bits(&self.re).max(bits(&self.im))
    }

    /// Every number in it is smaller than 2 to this power.
    pub fn size(&self) -> i64 {
        self.length().max(bits(&self.radius)) + 2 + self.exponent
    }

    /// The radius is smaller than 2 to this power.
    pub fn blur(&self) -> i64 {
        if self.radius.is_zero() { i64::MIN / 4 } else { bits(&self.radius) + self.exponent }
    }

    /// How many leading bits are certain. If any is, zero lies outside.
    pub fn accuracy(&self) -> i64 {
        if self.length() == 0 { 0 } else { self.length() + self.exponent - 1 - self.blur() }
    }

    /// The same in other units, and wider if those are larger.
    pub fn in_units(&self, exponent: i64) -> Self {
        let shift = self.exponent - exponent;
        let radius = shifted(&self.radius, shift) + if shift < 0 { 3 } else { 0 };
        Self { re: shifted(&self.re, shift), im: shifted(&self.im, shift), radius, exponent }
    }

    /// Without the bits that are lost in the radius.
    pub fn trimmed(&self) -> Self {
        self.in_units(self.exponent + (bits(&self.radius) - 8).max(0))
    }

    pub fn minus(&self, other: &Self) -> Self {
        let exponent = self.exponent.min(other.exponent);
        let (a, b) = (self.in_units(exponent), other.in_units(exponent));
        Self { re: a.re - b.re, im: a.im - b.im, radius: a.radius + b.radius, exponent }
    }

    pub fn times(&self, other: &Self) -> Self {
        let reach = |ball: &Self| ball.re.abs() + ball.im.abs();
        Self {
            re: &self.re * &other.re - &self.im * &other.im,
            im: &self.re * &other.im + &self.im * &other.re,
            radius: reach(self) * &other.radius + (reach(other) + &other.radius) * &self.radius,
            exponent: self.exponent + other.exponent,
        }
    }

    /// The quotient to at most `precision` bits. None if the divisor may be zero.
    pub fn over(&self, divisor: &Self, precision: i64, budget: &Budget) -> Result<Option<Self>, Stop> {
        let (a, b) = (self.trimmed(), divisor.trimmed());
        let least = b.re.abs().max(b.im.abs()) - &b.radius;
        if !least.is_positive() {
            return Ok(None);
        }
        charge(precision, b.length(), budget)?;
        let shift = precision + b.length() - a.length().max(bits(&a.radius));
        let (top, bottom) = match b.im.is_zero() {
            true => (a.centre(), b.re.clone()),
            false => (a.centre().times(&b.centre().conjugate()), &b.re * &b.re + &b.im * &b.im),
        };
        let [re, im] = [&top.re, &top.im].map(|part| shifted(part, shift) / &bottom);
        let spread = shifted(&a.radius, shift) + 1 + (re.abs() + im.abs() + 4) * &b.radius;
        let radius = if a.length() == 0 && a.radius.is_zero() { Integer::ZERO } else { spread / least + 4 };
        Ok(Some(Self { re, im, radius, exponent: a.exponent - b.exponent - shift }))
    }

    /// The value of `f`, with `precision` bits of its largest term.
    ///
    /// Horner's rule runs in fixed point, with a unit for each step that the remaining powers turn into the same
    /// final unit. So the low bits of long coefficients are never read, and each step errs by under 4 final units.
    pub fn value_of(&self, f: &[Integer], precision: i64, budget: &Budget) -> Result<Self, Stop> {
        if f.len() < 2 || self.length() == 0 && self.radius.is_zero() {
            return Ok(Self::point(f.first().cloned().unwrap_or_default(), 0));
        }
        let radius = Float::of(&Self::point(self.radius.clone(), self.exponent));
        let slope = (Float::of(self).modulus() + radius).log2() + 1e-6;
        let growth = |power: usize| (power as f64 * slope).ceil() as i64;
        let terms = f.iter().enumerate().filter(|(_, value)| !value.is_zero());
        let top = terms.map(|(power, value)| bits(value) + growth(power)).max().unwrap_or(0);
        let (exponent, length) = (top - precision, precision + i64::from(f.len().ilog2()) + 5);
        let unit = |power: usize| exponent - growth(power);
        let (re, im) = match self.im.is_zero() && self.length().max(length) <= horner::MOST_BITS {
            true => (real_value(f, self, unit, length.max(64), budget)?, Integer::ZERO),
            false => self.long_value(f, unit, precision, budget)?,
        };
        // The derivative is below `n^2 * 2^(top - slope)` in the whole disc.
        let moved = shifted(&(&self.radius * f.len() * f.len()), self.exponent + precision - slope.floor() as i64);
        Ok(Self { re, im, radius: moved + 4 * f.len() + 1, exponent })
    }

    /// As [`real_value`], for any centre and precision.
    fn long_value(
        &self,
        f: &[Integer],
        units: impl Fn(usize) -> i64,
        precision: i64,
        budget: &Budget,
    ) -> Result<(Integer, Integer), Stop> {
        let (mut re, mut im, mut unit) = (Integer::ZERO, Integer::ZERO, 0);
        for (power, value) in f.iter().enumerate().rev() {
            charge(precision, self.length(), budget)?;
            if self.im.is_zero() {
                re *= &self.re;
            } else {
                (re, im) = (&re * &self.re - &im * &self.im, re * &self.im + im * &self.re);
            }
            let before = std::mem::replace(&mut unit, units(power));
            for part in [&mut re, &mut im].into_iter().filter(|part| !part.is_zero()) {
                match before + self.exponent - unit {
                    shift @ 0.. => *part <<= shift,
                    shift => *part >>= -shift,
                }
            }
            re += shifted(value, -unit);
        }
        Ok((re, im))
    }
}
