//! Rounds a ball to decimal digits, in a way that depends on the number and not on the ball.

use std::cmp::Ordering;
use std::f64::consts::{LOG2_10, LOG10_2};

use num_traits::{One, Signed, Zero};

use super::ball::{Ball, bits, charge, shifted};
use crate::algebra::number::Integer;
use crate::run::{Budget, Stop};

/// A part that is this many bits from a tie counts as one, since no ball can tell an exact tie from its neighbours.
const TIE: i64 = 48;

/// `(re + im * i) * 10^place`. The number that it stands for is nearer than `10^place`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Decimal {
    pub re: Integer,
    pub im: Integer,
    pub place: i64,
}

fn power_of_ten(exponent: i64) -> Integer {
    Integer::from(10).pow(exponent.max(0) as u32)
}

impl Decimal {
    /// The certain bits that a ball needs for so many digits.
    pub fn accuracy_for(digits: usize) -> i64 {
        (digits as f64 * LOG2_10) as i64 + TIE + 32
    }

    /// The larger part has `digits` digits, and ties go away from zero. The ball is accurate enough, or just 0.
    pub fn of(ball: &Ball, digits: usize, budget: &Budget) -> Result<Self, Stop> {
        if ball.re.is_zero() && ball.im.is_zero() {
            return Ok(Self::default());
        }
        let (limit, half) = (power_of_ten(digits as i64), (Integer::one() << (TIE - 1)) + 1);
        let size = bits(&ball.re).max(bits(&ball.im)) + ball.exponent - 1;
        let mut place = (size as f64 * LOG10_2 - 1e-6).floor() as i64 + 1 - digits as i64;
        loop {
            charge(4 * place.abs(), bits(&limit), budget)?;
            let (up, down) = (power_of_ten(-place), power_of_ten(place));
            let [re, im]: [Integer; 2] = [&ball.re, &ball.im].map(|part| {
                ((shifted(&(part.abs() * &up), ball.exponent + TIE) / &down + &half) >> TIE) * part.signum()
            });
            if re.abs() < limit && im.abs() < limit {
                return Ok(Self { re, im, place });
            }
            place += 1;
        }
    }

    /// By the real parts, and then by the imaginary ones.
    pub(super) fn compare(&self, other: &Self) -> Ordering {
        let gap = self.place - other.place;
        let part = |a: &Integer, b: &Integer| match gap {
            0 => a.cmp(b),
            _ => (a * power_of_ten(gap.min(bits(b) + 1))).cmp(&(b * power_of_ten((-gap).min(bits(a) + 1)))),
        };
        part(&self.re, &other.re).then_with(|| part(&self.im, &other.im))
    }
}
