//! Guesses the rational or quadratic number in a narrow ball, by continued fractions and by reducing a lattice.
//! A guess is much shorter than the ball's certain bits, so it is seldom wrong; it still has to be proved.

use num_integer::Integer as _;
use num_traits::{One, Signed, Zero};

use super::Surd;
use super::ball::{Ball, bits, charge};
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
        let Some([c, b, a]) = relation(&real, budget)? else { return Ok(None) };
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

/// Short integers with `c + b * x + a * x^2` near zero.
fn relation(x: &Ball, budget: &Budget) -> Result<Option<[Integer; 3]>, Stop> {
    let square = x.times(x);
    let unit = x.blur().max(square.blur());
    if unit > -SURPLUS {
        return Ok(None);
    }
    let powers = [Integer::one() << -unit, x.in_units(unit).re, square.in_units(unit).re];
    let mut lattice = Lattice {
        basis: [0, 1, 2].map(|row| [0, 1, 2].map(|column| Integer::from(u8::from(row == column)))),
        gram: [0, 1, 2].map(|row| [0, 1, 2].map(|column| &powers[row] * &powers[column] + u8::from(row == column))),
    };
    let volume = powers.iter().map(bits).max().unwrap_or(0);
    let shortest = lattice.reduce(volume, budget)?;
    let is_short = 3 * bits(&lattice.gram[shortest][shortest]) / 2 + SURPLUS <= volume;
    Ok(is_short.then(|| lattice.basis[shortest].clone()))
}

struct Lattice {
    basis: [[Integer; 3]; 3],
    gram: [[Integer; 3]; 3],
}

impl Lattice {
    /// Shortens the vectors by each other until none gets shorter, and gives the number of the shortest.
    fn reduce(&mut self, volume: i64, budget: &Budget) -> Result<usize, Stop> {
        loop {
            charge(volume, 2048, budget)?;
            let mut order = [0, 1, 2];
            for (a, b) in [(0, 1), (1, 2), (0, 1)] {
                if self.gram[order[a]][order[a]] > self.gram[order[b]][order[b]] {
                    order.swap(a, b);
                }
            }
            let [short, middle, long] = order;
            if self.shortens(middle, short) || self.shortens(long, middle) | self.shortens(long, short) {
                continue;
            }
            // Three vectors may be nearly dependent although no two of them are.
            let signs = [short, middle].map(|other| self.gram[long][other].signum());
            let gain = self.gram[long][short].abs() + self.gram[long][middle].abs()
                - &signs[0] * &signs[1] * &self.gram[short][middle];
            if gain * 2 <= &self.gram[short][short] + &self.gram[middle][middle] {
                return Ok(short);
            }
            self.subtract(long, &signs[0], short);
            self.subtract(long, &signs[1], middle);
        }
    }

    fn shortens(&mut self, own: usize, other: usize) -> bool {
        let (product, norm) = (&self.gram[own][other], &self.gram[other][other]);
        let half: Integer = norm >> 1;
        if product.magnitude() <= half.magnitude() {
            return false;
        }
        let factor = if product.is_negative() { product - half } else { product + half } / norm;
        self.subtract(own, &factor, other);
        true
    }

    fn subtract(&mut self, own: usize, factor: &Integer, other: usize) {
        for column in 0..3 {
            let (step, product) = (factor * &self.basis[other][column], factor * &self.gram[other][column]);
            self.basis[own][column] -= step;
            self.gram[own][column] -= product;
        }
        let product = factor * &self.gram[own][other];
        self.gram[own][own] -= product;
        for row in (0..3).filter(|&row| row != own) {
            self.gram[row][own] = self.gram[own][row].clone();
        }
    }
}
