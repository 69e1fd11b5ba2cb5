//! Guesses the rational or quadratic number in a narrow ball, by continued fractions and by reducing a lattice.
//! A guess is much shorter than the ball's certain bits, so it is seldom wrong; it still has to be proved.

use num_integer::Integer as _;
use num_traits::{One, Signed, Zero};

use super::Surd;
use super::ball::{Ball, bits, charge};
use super::relation::relation;
use crate::algebra::number::{Integer, Rational, Rationals};
use crate::run::{Budget, Stop};

/// A guess must explain so many more bits than it has.
const SURPLUS: i64 = 32;

/// If the number in the ball is the guess or its conjugate, then it is the guess.
pub(super) fn guess(ball: &Ball, accuracy: i64, budget: &Budget) -> Result<Option<Surd>, Stop> {
    if ball.re.is_zero() && ball.im.is_zero() {
        return Ok(Some(Surd::of(Rational::zero())));
    }
    let mut ball = ball.in_units(ball.blur().max(ball.size() - accuracy - 8) - 2);
    ball.radius += 1;
    let real = Ball { im: Integer::ZERO, ..ball.clone() };
    let rational = fraction(&real, budget)?;
    let (rational, square) = if ball.im.abs() > ball.radius {
        let Some(rational) = rational else { return Ok(None) };
        let imaginary = Ball { re: ball.im.clone(), ..real };
        let Some(square) = fraction(&imaginary.times(&imaginary), budget)? else { return Ok(None) };
        (rational, -square)
    } else if rational.is_some() {
        return Ok(rational.map(Surd::of));
    } else {
        let Some([c, b, a]) = relation(&real, SURPLUS, budget)? else { return Ok(None) };
        let discriminant: Integer = &b * &b - &a * c * 4;
        if a.is_zero() || !discriminant.is_positive() || discriminant.sqrt().pow(2) == discriminant {
            return Ok(None);
        }
        (Rationals::ratio(&-b, &(&a * 2), budget)?, Rationals::ratio(&discriminant, &(&a * &a * 4), budget)?)
    };
    let radical = ball.minus(&Ball::rational(&rational, accuracy + 8));
    let is_difference = if square.is_positive() { &radical.re } else { &radical.im }.is_negative();
    Ok((radical.accuracy() > 0 && !square.is_zero()).then_some(Surd { rational, square, is_difference }))
}

/// The first convergent that lies in the ball.
fn fraction(ball: &Ball, budget: &Budget) -> Result<Option<Rational>, Stop> {
    let known = -ball.blur() - SURPLUS;
    if known <= 0 {
        return Ok(None);
    }
    // Each remainder is the error of its convergent, times the denominator.
    let mut before = (ball.re.abs(), Integer::ZERO, Integer::one());
    let mut last = (Integer::one() << -ball.exponent, Integer::one(), Integer::ZERO);
    while 2 * bits(&last.2) <= known {
        charge(known, 256, budget)?;
        let (quotient, rest) = before.0.div_rem(&last.0);
        let next = (rest, before.1 + &quotient * &last.1, before.2 + quotient * &last.2);
        before = std::mem::replace(&mut last, next);
        if bits(&last.0) <= bits(&last.2) + bits(&ball.radius) {
            return Ok((2 * bits(&last.2) <= known).then(|| Rational::new_raw(last.1 * ball.re.signum(), last.2)));
        }
    }
    Ok(None)
}
