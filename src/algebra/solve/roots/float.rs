//! Complex numbers of machine precision whose exponents do not overflow.

use std::ops::{Add, Mul, Sub};

use num_traits::ToPrimitive;

use super::ball::{Ball, bits, shifted};

/// `(re + im * i) * 2^exponent`. The larger part is from 1 up to 2, unless both are zero.
#[derive(Clone, Copy, Debug)]
pub(super) struct Float {
    re: f64,
    im: f64,
    pub exponent: i64,
}

/// It is 0 where it would underflow.
#[inline]
fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023).max(0) as u64) << 52)
}

impl Float {
    pub const ZERO: Self = Self { re: 0.0, im: 0.0, exponent: i64::MIN / 8 };
    pub const ONE: Self = Self { re: 1.0, im: 0.0, exponent: 0 };

    #[inline]
    pub fn new(re: f64, im: f64, exponent: i64) -> Self {
        let biased = (re.abs().to_bits().max(im.abs().to_bits()) >> 52) as i64;
        let scale = power_of_two(1023 - biased);
        if biased == 0 {
            Self::ZERO
        } else {
            Self { re: re * scale, im: im * scale, exponent: exponent + biased - 1023 }
        }
    }

    /// The centre of the ball.
    pub fn of(ball: &Ball) -> Self {
        let excess = bits(&ball.re).max(bits(&ball.im)) - 62;
        let [re, im] = [&ball.re, &ball.im].map(|part| shifted(part, -excess).to_i64().unwrap_or(0) as f64);
        Self::new(re, im, ball.exponent + excess)
    }

    pub fn to_ball(self) -> Ball {
        let [re, im] = [self.re, self.im].map(|part| ((part * power_of_two(60)) as i64).into());
        Ball { im, ..Ball::point(re, if self.is_zero() { 0 } else { self.exponent - 60 }) }
    }

    pub fn is_zero(self) -> bool {
        self.exponent == Self::ZERO.exponent
    }

    pub fn modulus(self) -> Self {
        Self::new((self.re * self.re + self.im * self.im).sqrt(), 0.0, self.exponent)
    }

    /// Of the modulus.
    pub fn log2(self) -> f64 {
        (self.re * self.re + self.im * self.im).log2() / 2.0 + self.exponent as f64
    }

    /// Zero stays zero, so that a step which meets a pole ignores it.
    #[inline]
    pub fn inverse(self) -> Self {
        let scale = 1.0 / (self.re * self.re + self.im * self.im);
        if self.is_zero() { self } else { Self::new(self.re * scale, -self.im * scale, -self.exponent) }
    }
}

impl Add for Float {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        let (own, others) = (power_of_two(self.exponent - exponent), power_of_two(other.exponent - exponent));
        Self::new(self.re * own + other.re * others, self.im * own + other.im * others, exponent)
    }
}

impl Sub for Float {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.add(Self { re: -other.re, im: -other.im, ..other })
    }
}

impl Mul for Float {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let (re, im) = (self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re);
        Self::new(re, im, self.exponent + other.exponent)
    }
}
