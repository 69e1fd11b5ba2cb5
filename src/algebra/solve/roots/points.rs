//! The coordinates of one solution of a representation: in balls, and exactly where they are rational or quadratic.

use std::sync::{Arc, Mutex};

use num_traits::{Signed, Zero};
use rustc_hash::FxHashMap;

use super::ball::bits;
use super::common::common_factor;
use super::degree::may_be_quadratic;
use super::divisors::quotient;
use super::guess::guess;
use super::{Ball, Root, Surd};
use crate::algebra::number::{Integer, Rational};
use crate::algebra::poly::line::{dense, derivative, line, sparse};
use crate::algebra::solve::Representation;
use crate::run::{Budget, Stop, lock};

/// Exact values are sought in at least so many bits, and in more where that is cheap: up to `EFFORT` over the degree.
const LEAST_ACCURACY: i64 = 144;
const EFFORT: i64 = 1 << 14;

/// A factor of a part's polynomial, and the cofactor.
type Split = Arc<[Vec<Integer>; 2]>;

/// The solutions of a representation that belong to one factor of its polynomial.
pub(super) struct Part<'a> {
    pub whole: &'a Representation,
    pub factor: Vec<Integer>,
    denominator: Vec<Integer>,
    /// How many bits of each coordinate a guess may use.
    accuracy: i64,
    /// For each coordinate, whether it may be rational or quadratic.
    may_be_exact: Vec<bool>,
    seed: u64,
    /// For a coordinate and a polynomial, the factor at whose roots the coordinate is a root of that polynomial.
    splits: Mutex<FxHashMap<(usize, Vec<Integer>), Split>>,
}

#[derive(Clone)]
pub(super) enum Value {
    Exact(Surd),
    Near(Ball),
}

#[derive(Clone)]
pub(super) struct Point<'a> {
    pub part: &'a Part<'a>,
    pub is_real: bool,
    values: Vec<Value>,
    /// None if every value is exact from the start.
    root: Option<Root>,
    /// Whether it is the complex conjugate of what `root` and `values` describe.
    is_mirrored: bool,
}

impl<'a> Part<'a> {
    pub fn new(
        whole: &'a Representation,
        factor: Vec<Integer>,
        is_irreducible: bool,
        seed: u64,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (denominator, is_tested) = (derivative(&whole.minimal), is_irreducible && factor.len() > 3);
        let may_be_exact = |top: &Vec<Integer>| Ok(!is_tested || may_be_quadratic(top, &denominator, &factor, budget)?);
        let may_be_exact = whole.numerators.iter().map(may_be_exact).collect::<Result<Vec<_>, Stop>>()?;
        let numbers = whole.numerators.iter().flatten().chain(&whole.minimal).chain(&whole.scales);
        let height = numbers.map(bits).max().unwrap_or(0);
        let accuracy = LEAST_ACCURACY + (6 * height).min(EFFORT / whole.minimal.len() as i64 - LEAST_ACCURACY).max(0);
        let accuracy = if may_be_exact.contains(&true) { accuracy } else { LEAST_ACCURACY };
        Ok(Self { whole, factor, denominator, accuracy, may_be_exact, seed, splits: Mutex::default() })
    }

    /// The points of an irreducible factor of degree 1 or 2.
    pub fn exact_points(&'a self, budget: &Budget) -> Result<Vec<Point<'a>>, Stop> {
        let roots = 0..self.factor.len() - 1;
        roots.map(|root| self.exact_point(&self.factor, root == 1, budget)).collect()
    }

    fn exact_point(&'a self, factor: &[Integer], is_difference: bool, budget: &Budget) -> Result<Point<'a>, Stop> {
        let (mut values, mut is_real) = (Vec::new(), true);
        for value in Surd::quotients(&self.whole.numerators, &self.whole.scales, &self.denominator, factor, budget)? {
            is_real &= !value.square.is_negative();
            values.push(Value::Exact(if is_difference { value.conjugate() } else { value }));
        }
        Ok(Point { part: self, is_real, values, root: None, is_mirrored: false })
    }

    pub fn point(&'a self, mut root: Root, is_real: bool, accuracy: i64, budget: &Budget) -> Result<Point<'a>, Stop> {
        // If the root itself is rational or quadratic, one division makes all its coordinates exact.
        root.refine(&self.factor, self.accuracy, budget)?;
        if !self.may_be_exact.contains(&false)
            && let Some(surd) = guess(&root.ball(), self.accuracy, budget)?
            && let factor = surd.polynomial(budget)?
            && let Some(rest) = quotient(&self.factor, &factor, budget)?
            && self.is_root_of(&mut root, &[factor.clone(), rest], budget)?
        {
            return self.exact_point(&factor, surd.is_difference, budget);
        }
        let unknown = Value::Near(Ball { radius: 1.into(), ..Ball::default() });
        let mut values = vec![unknown; self.whole.scales.len()];
        self.sharpen(&mut root, &mut values, accuracy.max(self.accuracy), budget)?;
        for (index, value) in values.iter_mut().enumerate() {
            if self.may_be_exact[index]
                && let Value::Near(ball) = value
                && let Some(surd) = guess(ball, self.accuracy, budget)?
                && self.satisfies(&mut root, index, surd.polynomial(budget)?, budget)?
            {
                *value = Value::Exact(surd);
            }
        }
        Ok(Point { part: self, is_real, values, root: Some(root), is_mirrored: false })
    }

    fn denominator_of(&self, index: usize) -> Vec<Integer> {
        self.denominator.iter().map(|value| value * &self.whole.scales[index]).collect()
    }

    /// Gives each value so many certain bits, or finds that it is zero.
    fn sharpen(&self, root: &mut Root, values: &mut [Value], accuracy: i64, budget: &Budget) -> Result<(), Stop> {
        let is_rough = |value: &Value| matches!(value, Value::Near(ball) if ball.accuracy() < accuracy);
        let mut precision = accuracy + root.loss() + 48;
        while values.iter().any(is_rough) {
            root.refine(&self.factor, precision, budget)?;
            let at = root.ball();
            let denominator = at.value_of(&self.denominator, precision, budget)?.trimmed();
            if denominator.accuracy() < accuracy + 8 {
                precision +=
                    if denominator.accuracy() > 0 { accuracy + 32 - denominator.accuracy() } else { precision };
                continue;
            }
            let mut missing = 0;
            for (index, value) in values.iter_mut().enumerate().filter(|(_, value)| is_rough(value)) {
                let divisor = denominator.times(&Ball::point(self.whole.scales[index].clone(), 0));
                let numerator = at.value_of(&self.whole.numerators[index], precision, budget)?;
                let ball = numerator.over(&divisor, accuracy + 16, budget)?.ok_or(Stop::Size)?;
                let is_tiny = ball.accuracy() <= 0 && (ball.blur() < -64 || numerator.radius.is_zero());
                if is_tiny && self.satisfies(root, index, vec![0.into(), 1.into()], budget)? {
                    *value = Value::Exact(Surd::of(Rational::zero()));
                    continue;
                }
                missing = missing.max(if ball.accuracy() > 0 { accuracy - ball.accuracy() } else { precision });
                *value = Value::Near(ball);
            }
            precision += missing + 32;
        }
        Ok(())
    }

    /// Whether the coordinate is a root of `g`.
    fn satisfies(&self, root: &mut Root, index: usize, g: Vec<Integer>, budget: &Budget) -> Result<bool, Stop> {
        self.is_root_of(root, &*self.split(index, g, budget)?, budget)
    }

    /// Whether it is a root of the first of two cofactors. One of them is seen not to vanish in a narrow ball.
    fn is_root_of(&self, root: &mut Root, split: &[Vec<Integer>; 2], budget: &Budget) -> Result<bool, Stop> {
        let mut precision = root.loss() + 64;
        loop {
            root.refine(&self.factor, precision, budget)?;
            for (side, answer) in split.iter().zip([false, true]) {
                if root.ball().value_of(side, precision, budget)?.accuracy() > 0 {
                    return Ok(answer);
                }
            }
            precision *= 2;
        }
    }

    fn split(&self, index: usize, g: Vec<Integer>, budget: &Budget) -> Result<Split, Stop> {
        let (key, ring) = ((index, g), line());
        // The lock is kept, since other threads are likely to wait for the same split.
        let mut splits = lock(&self.splits);
        if let Some(known) = splits.get(&key) {
            return Ok(known.clone());
        }
        let (top, bottom) = (sparse(&self.whole.numerators[index]), sparse(&self.denominator_of(index)));
        let (mut cleared, mut power) = (sparse(&key.1[key.1.len() - 1..]), ring.one());
        for value in key.1.chunks(1).rev().skip(1) {
            power = ring.mul(&power, &bottom, budget)?;
            cleared =
                ring.add(&ring.mul(&cleared, &top, budget)?, &ring.mul(&power, &sparse(value), budget)?, budget)?;
        }
        let split = common_factor(&self.factor, &dense(cleared), self.seed, budget)?;
        Ok(splits.entry(key).or_insert(Arc::new(split)).clone())
    }
}

impl Point<'_> {
    pub fn conjugate(&self) -> Self {
        Self { is_mirrored: !self.is_mirrored, ..self.clone() }
    }

    /// Each that is not exact has so many certain bits.
    pub fn values(&mut self, accuracy: i64, budget: &Budget) -> Result<Vec<Value>, Stop> {
        if let Some(root) = &mut self.root {
            self.part.sharpen(root, &mut self.values, accuracy, budget)?;
        }
        let seen = |value: &Value| match value {
            Value::Exact(surd) if self.is_mirrored && surd.square.is_negative() => Value::Exact(surd.conjugate()),
            Value::Near(ball) if self.is_mirrored => Value::Near(ball.conjugate()),
            _ => value.clone(),
        };
        Ok(self.values.iter().map(seen).collect())
    }
}
