//! Numbers of degree at most 2 over QQ.

use num_traits::{One, Signed, Zero};

use super::ball::{Ball, bits, charge, shifted};
use crate::algebra::number::{Domain, Integer, Integers, Rational, Rationals};
use crate::algebra::poly::line::primitive;
use crate::run::{Budget, Stop};

/// Squares of numbers up to this are taken out of a radical.
const LARGEST_TRIAL: u32 = 1 << 12;

/// `rational + sqrt(square)`, or the difference. `square` is zero or no square, so each number has one form.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Surd {
    pub rational: Rational,
    pub square: Rational,
    pub is_difference: bool,
}

impl Surd {
    pub fn of(rational: Rational) -> Self {
        Self { rational, square: Rational::zero(), is_difference: false }
    }

    /// The other root of its minimal polynomial, if there is one.
    pub fn conjugate(&self) -> Self {
        Self { is_difference: !self.is_difference && !self.square.is_zero(), ..self.clone() }
    }

    /// Each `top(t) / (scale * bottom(t))` at the root `t = (-b + sqrt(b^2 - 4ac)) / 2a` of an irreducible `g`, or at
    /// its only root. `bottom(t)` is not zero.
    pub(super) fn quotients(
        tops: &[Vec<Integer>],
        scales: &[Integer],
        bottom: &[Integer],
        g: &[Integer],
        budget: &Budget,
    ) -> Result<Vec<Self>, Stop> {
        let mul = |a: &Integer, b: &Integer| Integers.mul(a, b, budget);
        let (shift, radicand, scale) = match g {
            [c, b, a] => (-b, mul(b, b)? - mul(a, c)? * 4, a * 2),
            _ => (-&g[0], Integer::ZERO, g[1].clone()),
        };
        let length = tops.iter().map(Vec::len).fold(bottom.len(), usize::max).next_power_of_two();
        let root = Quadratic { shift, radicand, scale, budget };
        let [c, d] = root.value(bottom, length)?;
        let quotient = |(top, scale): (&Vec<Integer>, &Integer)| {
            Self::quotient(root.value(top, length)?, [mul(&c, scale)?, mul(&d, scale)?], root.radicand.clone(), budget)
        };
        tops.iter().zip(scales).map(quotient).collect()
    }

    /// `(a + b * sqrt(radicand)) / (c + d * sqrt(radicand))`.
    fn quotient([a, b]: [Integer; 2], [c, d]: [Integer; 2], radicand: Integer, budget: &Budget) -> Result<Self, Stop> {
        let mul = |a: &Integer, b: &Integer| Integers.mul(a, b, budget);
        if radicand.is_zero() {
            return Rationals::ratio(&a, &c, budget).map(Self::of);
        }
        let stretched = mul(&d, &radicand)?;
        let norm = mul(&c, &c)? - mul(&d, &stretched)?;
        let factor = Rationals::ratio(&(mul(&b, &c)? - mul(&a, &d)?), &norm, budget)?;
        Ok(Self {
            rational: Rationals::ratio(&(mul(&a, &c)? - mul(&b, &stretched)?), &norm, budget)?,
            square: Rationals.mul(&factor.pow(2), &radicand.into(), budget)?,
            is_difference: factor.is_negative(),
        })
    }

    /// Its minimal polynomial over ZZ, with a positive leading coefficient.
    pub(super) fn polynomial(&self, budget: &Budget) -> Result<Vec<Integer>, Stop> {
        let (top, bottom) = (self.rational.numer(), self.rational.denom());
        if self.square.is_zero() {
            return Ok(vec![-top, bottom.clone()]);
        }
        let norm = Rationals.sub(&self.rational.pow(2), &self.square, budget)?;
        primitive(&[norm.numer() * bottom, top * norm.denom() * -2, norm.denom() * bottom], budget)
    }

    /// With at least so many certain bits, unless it is zero.
    pub fn ball(&self, accuracy: i64, budget: &Budget) -> Result<Ball, Stop> {
        let mut precision = accuracy + 8;
        loop {
            charge(precision, precision, budget)?;
            let rational = Ball::rational(&self.rational, precision);
            if self.square.is_zero() {
                return Ok(rational);
            }
            let (top, bottom) = (self.square.numer().abs(), self.square.denom());
            let shift = precision + 2 + (bits(bottom) - bits(&top)) / 2;
            let root = (shifted(&top, 2 * shift) / bottom).sqrt() * if self.is_difference { 1 } else { -1 };
            let (re, im) = if self.square.is_positive() { (root, Integer::ZERO) } else { (Integer::ZERO, root) };
            let sum = rational.minus(&Ball { re, im, radius: 2.into(), exponent: -shift });
            if sum.accuracy() >= accuracy {
                return Ok(sum);
            }
            precision *= 2;
        }
    }

    /// `sqrt(|square|)` as a factor and what stays under the radical. The square of a large prime may stay.
    pub fn radical(&self, budget: &Budget) -> Result<(Rational, Integer), Stop> {
        let (top, above) = without_squares(self.square.numer().abs(), budget)?;
        let (bottom, below) = without_squares(self.square.denom().clone(), budget)?;
        Ok((Rational::new_raw(top, bottom * &below), above * below))
    }
}

/// The number `(shift + sqrt(radicand)) / scale`. A pair `[a, b]` stands for `a + b * sqrt(radicand)`.
struct Quadratic<'a> {
    shift: Integer,
    radicand: Integer,
    scale: Integer,
    budget: &'a Budget,
}

impl Quadratic<'_> {
    fn product(&self, [a, b]: &[Integer; 2], [c, d]: &[Integer; 2]) -> Result<[Integer; 2], Stop> {
        let mul = |a: &Integer, b: &Integer| Integers.mul(a, b, self.budget);
        Ok([mul(a, c)? + mul(&mul(b, d)?, &self.radicand)?, mul(a, d)? + mul(b, c)?])
    }

    /// The value of `f` times `scale^(length - 1)`, for a power of two that is at least its length. Neighbours are
    /// joined level by level, so that there are few long products.
    fn value(&self, f: &[Integer], length: usize) -> Result<[Integer; 2], Stop> {
        let mut values: Vec<_> = f.iter().map(|value| [value.clone(), Integer::ZERO]).collect();
        values.resize(length, Default::default());
        let mut up = [self.shift.clone(), u8::from(!self.radicand.is_zero()).into()];
        let mut down = [self.scale.clone(), Integer::ZERO];
        while values.len() > 1 {
            let join = |pair: &[[Integer; 2]]| {
                let ([a, b], [c, d]) = (self.product(&pair[0], &down)?, self.product(&pair[1], &up)?);
                Ok([a + c, b + d])
            };
            values = values.chunks(2).map(join).collect::<Result<_, Stop>>()?;
            if values.len() > 1 {
                (up, down) = (self.product(&up, &up)?, self.product(&down, &down)?);
            }
        }
        Ok(values.swap_remove(0))
    }
}

/// `a` and `b` for which the positive number is `a^2 * b`.
fn without_squares(mut rest: Integer, budget: &Budget) -> Result<(Integer, Integer), Stop> {
    let (mut outside, mut inside) = (Integer::one(), Integer::one());
    for trial in 2..LARGEST_TRIAL {
        // What is left has at most two prime factors.
        if rest.bits() <= u64::from(3 * trial.ilog2()) {
            break;
        }
        while budget.spend(4 + rest.bits() as usize / 64).map(|()| (&rest % trial).is_zero())? {
            rest /= trial;
            if (&inside % trial).is_zero() {
                (outside, inside) = (outside * trial, inside / trial);
            } else {
                inside *= trial;
            }
        }
    }
    let root = rest.sqrt();
    Ok(if &root * &root == rest { (outside * root, inside) } else { (outside, inside * rest) })
}
