//! Values at a point, as discs that are certain to hold them. Floating point only supplies first guesses.

use std::collections::BTreeMap;

use num_traits::{FromPrimitive, Signed, ToPrimitive, Zero};

use super::sum::as_rational;
use super::{Atom, Exponent, Found, Obstacle, Simplifier, Sum, Value};
use crate::algebra::number::{Integer, Rational, power_by};
use crate::algebra::solve::roots::{Ball, Decimal};
use crate::run::{Budget, Stop};

/// In bits.
pub(super) const PRECISIONS: [i64; 4] = [128, 512, 2048, 8192];
/// `exp` takes no argument with more bits before the point.
const LARGEST_ARGUMENT: i64 = 24;

/// None where a disc meets a pole or a cut, or is too large.
type Disc = Result<Option<Ball>, Stop>;

pub(super) struct Evaluator<'a> {
    point: Vec<Ball>,
    known: BTreeMap<(Atom, Exponent), Option<Ball>>,
    precision: i64,
    budget: &'a Budget,
}

/// The disc, or else the function gives none.
macro_rules! disc {
    ($found:expr) => {
        match $found? {
            Some(ball) => ball,
            None => return Ok(None),
        }
    };
}

fn whole(number: i64) -> Ball {
    Ball::point(number.into(), 0)
}

fn negated(ball: &Ball) -> Ball {
    Ball { re: -&ball.re, im: -&ball.im, ..ball.clone() }
}

fn is_exactly_zero(ball: &Ball) -> bool {
    ball.re.is_zero() && ball.im.is_zero() && ball.radius.is_zero()
}

/// Holds every number that is no larger than some number of `ball`.
fn around_zero(ball: &Ball) -> Ball {
    Ball { radius: ball.re.abs() + ball.im.abs() + &ball.radius, exponent: ball.exponent, ..Ball::default() }
}

impl Evaluator<'_> {
    fn rounded(&self, ball: Ball) -> Ball {
        let unit = ball.size() - self.precision;
        if unit > ball.exponent { ball.in_units(unit) } else { ball }
    }

    fn add(&self, a: &Ball, b: &Ball) -> Ball {
        if is_exactly_zero(a) || is_exactly_zero(b) {
            return if is_exactly_zero(a) { b } else { a }.clone();
        }
        let unit = a.exponent.min(b.exponent).max(a.size().max(b.size()) - self.precision);
        a.in_units(unit).minus(&negated(b).in_units(unit))
    }

    fn mul(&self, a: &Ball, b: &Ball) -> Result<Ball, Stop> {
        self.budget.spend(100 + (self.precision as usize / 64).pow(2))?;
        let product = self.rounded(a.times(b));
        if product.exponent.abs() > 1 << 50 { Err(Stop::Size) } else { Ok(product) }
    }

    fn scaled(&self, ball: &Ball, factor: &Rational) -> Result<Ball, Stop> {
        self.mul(ball, &Ball::rational(factor, self.precision))
    }

    fn power(&self, ball: &Ball, exponent: i64) -> Result<Ball, Stop> {
        power_by(whole(1), ball, exponent as u64, |a, b| self.mul(a, b))
    }

    /// By Taylor's series for a small fraction of `z`, whose tail is smaller than its last term, and then by squaring.
    fn exp(&self, z: &Ball) -> Disc {
        if z.size() > LARGEST_ARGUMENT && !is_exactly_zero(z) {
            return Ok(None);
        }
        let halvings = z.size().clamp(-8, LARGEST_ARGUMENT) + 8;
        let small = Ball { exponent: z.exponent - halvings, ..z.clone() };
        let (mut sum, mut term) = (whole(1), whole(1));
        for index in 1..=self.precision / 8 {
            term = self.scaled(&self.mul(&term, &small)?, &Rational::new_raw(1.into(), index.into()))?;
            sum = self.add(&sum, &term);
        }
        self.power(&self.add(&sum, &around_zero(&term)), 1 << halvings).map(Some)
    }

    /// The logarithm that lies next to the principal one of the centre: for a guess `w` it is `w + log(1 - u)`, with
    /// `u = 1 - z/exp(w)` so small that the tail of the series is below the last power of `u`.
    fn log_near_centre(&self, z: &Ball) -> Disc {
        let unit = z.size() - 60;
        let leading = z.in_units(unit);
        let [re, im] = [&leading.re, &leading.im].map(|part| part.to_f64().unwrap_or(0.0));
        let guess = [re.hypot(im).ln() + unit as f64 * std::f64::consts::LN_2, im.atan2(re)];
        let [Some(re), Some(im)] = guess.map(|part| Integer::from_f64(part * 2f64.powi(50))) else { return Ok(None) };
        let mut sum = Ball { re, im, radius: Integer::ZERO, exponent: -50 };
        let u = self.add(&whole(1), &negated(&self.mul(z, &disc!(self.exp(&negated(&sum))))?));
        if u.size() > -8 {
            return Ok(None);
        }
        let mut power = whole(1);
        for index in 1..=1 + self.precision / -u.size() {
            power = self.mul(&power, &u)?;
            sum = self.add(&sum, &self.scaled(&power, &Rational::new_raw((-1).into(), index.into()))?);
        }
        Ok(Some(self.add(&sum, &around_zero(&power))))
    }

    fn log(&self, z: &Ball) -> Disc {
        let is_off_the_cut = z.re > z.radius || z.im.abs() > z.radius;
        if is_off_the_cut { self.log_near_centre(z) } else { Ok(None) }
    }

    fn atom(&mut self, atom: &Atom, exponent: Exponent) -> Disc {
        let key = (atom.clone(), exponent);
        if !self.known.contains_key(&key) {
            let value = self.new_atom(atom, exponent)?;
            self.known.insert(key.clone(), value);
        }
        Ok(self.known[&key].clone())
    }

    fn new_atom(&mut self, atom: &Atom, exponent: Exponent) -> Disc {
        let real = |ball: Ball| Ball { im: Integer::ZERO, ..ball };
        let logarithm = match atom {
            Atom::Variable(index) => return self.power(&self.point[*index], exponent.to_integer()).map(Some),
            Atom::Sign(factor) => {
                let value = real(disc!(self.sum(factor)));
                return Ok((value.accuracy() > 0).then(|| Ball::point(value.re.signum(), 0)));
            }
            Atom::Pi => {
                let turn = disc!(self.log_near_centre(&whole(-1)));
                return self.power(&real(Ball { re: turn.im.clone(), ..turn }), exponent.to_integer()).map(Some);
            }
            Atom::Log(base) => {
                let value = disc!(self.sum(&base.value));
                let logarithm = disc!(self.log(&if base.is_real { real(value) } else { value }));
                return self.power(&logarithm, exponent.to_integer()).map(Some);
            }
            Atom::Phase if exponent == super::HALF => return Ok(Some(Ball { im: 1.into(), ..Ball::default() })),
            Atom::Phase => disc!(self.log_near_centre(&whole(-1))),
            Atom::Root(base) => disc!(self.atom(&Atom::Log(base.clone()), Exponent::ONE)),
            Atom::Exp(argument) => disc!(self.value(argument)),
        };
        self.exp(&self.scaled(&logarithm, &as_rational(exponent))?)
    }

    pub fn sum(&mut self, sum: &Sum) -> Disc {
        let mut total = Ball::default();
        for (product, coefficient) in &sum.0 {
            let mut term = Ball::rational(coefficient, self.precision);
            for (atom, exponent) in &product.0 {
                let factor = disc!(self.atom(atom, *exponent));
                term = self.mul(&term, &factor)?;
            }
            total = self.add(&total, &term);
        }
        Ok(Some(total))
    }

    fn value(&mut self, value: &Value) -> Disc {
        let above = disc!(self.sum(&value.above));
        if value.below.is_one() {
            return Ok(Some(above));
        }
        above.over(&disc!(self.sum(&value.below)), self.precision, self.budget)
    }
}

impl Simplifier<'_> {
    pub(super) fn evaluator(&self, point: Vec<Ball>, precision: i64) -> Evaluator<'_> {
        Evaluator { point, known: BTreeMap::new(), precision, budget: self.budget }
    }

    pub(super) fn disc(&self, value: &Value, point: &[Rational], precision: i64) -> Disc {
        self.evaluator(point.iter().map(|own| Ball::rational(own, precision)).collect(), precision).value(value)
    }

    /// A disc around the value that leaves out 0, if one of the first so many precisions gives one.
    pub(super) fn nonzero_disc(&self, value: &Value, point: &[Rational], efforts: usize) -> Disc {
        for precision in PRECISIONS.into_iter().take(efforts) {
            if let Some(ball) = self.disc(value, point, precision)?.filter(|ball| ball.accuracy() > 1) {
                return Ok(Some(ball));
            }
        }
        Ok(None)
    }

    /// The number is real, and not 0 as far as its form shows.
    pub(super) fn is_negative_number(&self, number: &Sum) -> Found<bool> {
        if number.0.len() == 1 && number.atoms().all(|own| matches!(own.0, Atom::Root(base) if base.is_real)) {
            return Ok(number.is_negative());
        }
        let ball = self.nonzero_disc(&number.clone().into(), &[], usize::MAX)?;
        ball.map(|ball| ball.re.is_negative()).ok_or(Obstacle::Undecided("the sign of a constant cannot be found"))
    }

    /// The value at a point, rounded to so many digits. None if it cannot be told from 0.
    pub fn approximate(&self, value: &Value, point: &[Rational], digits: usize) -> Found<Option<Decimal>> {
        for precision in PRECISIONS {
            let is_sharp =
                |ball: &Ball| ball.accuracy() >= Decimal::accuracy_for(digits) && ball.size().abs() < 1 << 16;
            if let Some(ball) = self.disc(value, point, precision)?.filter(is_sharp) {
                return Ok(Some(Decimal::of(&ball, digits, self.budget)?));
            }
        }
        Ok(None)
    }
}
