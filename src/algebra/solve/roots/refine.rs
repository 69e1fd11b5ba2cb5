//! An isolated root, and its refinement to any accuracy: quadratic interval refinement for a real one (Abbott,
//! 2006), and Newton's method with a bound on each step's error for the others.

use num_traits::{One, Signed, Zero};

use super::ball::{Ball, bits, shifted};
use super::divisors::vanishes_at;
use crate::algebra::number::Integer;
use crate::algebra::poly::line::derivative;
use crate::run::{Budget, Stop};

/// Bits beyond those that an evaluation is expected to need.
const GUARD: i64 = 24;

/// One root of a square-free polynomial, which its methods must be given.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    place: Place,
    /// How many bits cancel when the polynomial is evaluated nearby, as last seen.
    loss: i64,
}

#[derive(Clone, Debug)]
enum Place {
    Exact(Ball),
    Between(Interval),
    /// Near the disc, the sum of `1 / |z - r|` over the other roots `r` is below `2^crowding`.
    Disc {
        ball: Ball,
        crowding: i64,
    },
}

/// The open interval from `index` to `index + 1`, in units of `2^exponent`. Zero is not inside, nor an end.
#[derive(Clone, Debug)]
struct Interval {
    index: Integer,
    exponent: i64,
    is_rising: bool,
    /// How many bits the next step tries to gain.
    stride: i64,
}

impl Root {
    pub(super) fn exact(numerator: Integer, exponent: i64) -> Self {
        Self { place: Place::Exact(Ball::point(numerator, exponent)), loss: 0 }
    }

    pub(super) fn between(index: Integer, exponent: i64, is_rising: bool) -> Self {
        Self { place: Place::Between(Interval { index, exponent, is_rising, stride: 2 }), loss: 32 }
    }

    /// The radius is far below `2^-crowding`.
    pub(super) fn within(ball: Ball, crowding: i64) -> Self {
        Self { place: Place::Disc { ball, crowding }, loss: 32 }
    }

    /// The negative of a real root, for a polynomial whose slope there has the other sign if `turns`.
    pub(super) fn mirrored(mut self, turns: bool) -> Self {
        match &mut self.place {
            Place::Exact(ball) | Place::Disc { ball, .. } => ball.re = -&ball.re,
            Place::Between(own) => (own.index, own.is_rising) = (-&own.index - 1, own.is_rising != turns),
        }
        self
    }

    pub fn ball(&self) -> Ball {
        match &self.place {
            Place::Exact(ball) | Place::Disc { ball, .. } => ball.clone(),
            Place::Between(own) => Ball { radius: Integer::one(), ..Ball::point(&own.index * 2 + 1, own.exponent - 1) },
        }
    }

    /// About how many bits a polynomial like its own loses here.
    pub fn loss(&self) -> i64 {
        self.loss
    }

    /// Narrows it until so many leading bits are certain, or it is exact.
    pub fn refine(&mut self, f: &[Integer], accuracy: i64, budget: &Budget) -> Result<(), Stop> {
        let mut refiner = Refiner { f, loss: &mut self.loss, budget };
        match &mut self.place {
            Place::Exact(_) => {}
            Place::Disc { ball, crowding } => refiner.newton(ball, *crowding, accuracy)?,
            Place::Between(interval) => {
                if let Some(point) = refiner.narrow(interval, accuracy + 2)? {
                    self.place = Place::Exact(point);
                }
            }
        }
        Ok(())
    }
}

struct Refiner<'a> {
    f: &'a [Integer],
    loss: &'a mut i64,
    budget: &'a Budget,
}

impl Refiner<'_> {
    /// The value at a real point, with a certain sign and about `wanted` bits. Its centre is zero only at a root.
    fn value(&mut self, point: &Ball, wanted: i64) -> Result<Ball, Stop> {
        let mut precision = *self.loss + bits(&point.re) + wanted + GUARD;
        loop {
            let value = point.value_of(self.f, precision, self.budget)?;
            if value.accuracy() > wanted / 2 {
                *self.loss = (precision - value.accuracy() - bits(&point.re)).max(0);
                return Ok(value);
            }
            if vanishes_at(self.f, &point.re, point.exponent, self.budget)? {
                return Ok(Ball::default());
            }
            precision *= 2;
        }
    }

    /// Gives the root itself if it meets it. The secant picks one of `2^stride` parts, and signs confirm it.
    fn narrow(&mut self, own: &mut Interval, length: i64) -> Result<Option<Ball>, Stop> {
        if bits(&own.index) >= length {
            return Ok(None);
        }
        let wanted = own.stride.min(length - bits(&own.index));
        let mut end = |side: u32| self.value(&Ball::point(&own.index + side, own.exponent), wanted);
        let mut ends = [end(0)?, end(1)?];
        while bits(&own.index) < length {
            let missing = length - bits(&own.index);
            let stride = own.stride.min(missing);
            let (parts, first, exponent) = (Integer::one() << stride, &own.index << stride, own.exponent - stride);
            let share = ends[0].over(&ends[0].minus(&ends[1]), stride + 8, self.budget)?.unwrap_or_default();
            let nearest: Integer = (shifted(&share.re, share.exponent + stride + 1) + 1) >> 1;
            let mut cut = nearest.clamp(Integer::one(), &parts - 1);
            let (mut bounds, mut values) = ([Integer::ZERO, parts], ends.clone());
            for _ in 0..2 {
                let point = Ball::point(&first + &cut, exponent);
                let value = self.value(&point, (2 * stride).min(missing - stride))?;
                if value.re.is_zero() {
                    return Ok(Some(point));
                }
                let side = usize::from(value.re.is_positive() == own.is_rising);
                let next = &cut + if side == 0 { 1 } else { -1 };
                (bounds[side], values[side]) = (std::mem::replace(&mut cut, next), value);
                if cut == bounds[1 - side] {
                    break;
                }
            }
            if (&bounds[1] - &bounds[0]).is_one() {
                (own.index, own.exponent, ends) = (first + &bounds[0], exponent, values);
                own.stride = own.stride.max(2 * stride);
            } else {
                own.stride = stride / 2;
            }
        }
        Ok(None)
    }

    /// With `s = f(z) / f'(z)`, the root is within `|s| * |z - root| * 2^crowding` of `z - s`.
    fn newton(&mut self, ball: &mut Ball, crowding: i64, accuracy: i64) -> Result<(), Stop> {
        if ball.accuracy() >= accuracy {
            return Ok(());
        }
        let slope = derivative(self.f);
        while ball.accuracy() < accuracy {
            let gain = (-ball.blur() - crowding).min(accuracy - ball.accuracy()).max(0) + GUARD;
            let (centre, precision) = (ball.centre(), *self.loss + gain + GUARD);
            let divisor = centre.value_of(&slope, precision, self.budget)?;
            if divisor.accuracy() < gain {
                *self.loss += if divisor.accuracy() > 0 { gain + GUARD - divisor.accuracy() } else { precision };
                continue;
            }
            let value = centre.value_of(self.f, precision + ball.accuracy().max(0), self.budget)?;
            *self.loss = (precision - divisor.accuracy()).max(*self.loss);
            let Some(step) = value.over(&divisor, gain, self.budget)? else { return Err(Stop::Size) };
            let mut next = centre.minus(&step);
            next.radius += shifted(&Integer::one(), step.size() + ball.blur() + crowding - next.exponent) + 1;
            match next.blur() < ball.blur() - 1 {
                true => *ball = next.trimmed(),
                false => *self.loss += precision,
            }
        }
        Ok(())
    }
}
