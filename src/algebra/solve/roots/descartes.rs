//! Isolates real roots by Descartes' rule of signs in the Bernstein basis, on truncated coefficients (after
//! Eigenwillig and others, 2005, and Rouillier and Zimmermann, 2004).
//!
//! Each octave from `2^(k-1)` to `2^k` is searched apart, at the precision that it needs. A sign counts only if
//! the coefficient exceeds the bound on its error, so the precision decides the time and never the result.
//! Where bisection keeps all its roots in one half, Newton's method leaps to the cluster (Sagraloff, 2012).

use num_traits::{One, Signed, Zero};

use super::Root;
use super::ball::{Ball, bits, charge, shifted};
use super::casteljau::{first_part, halves, rounding_error};
use super::divisors::vanishes_at;
use crate::algebra::number::Integer;
use crate::run::{Budget, Stop};

/// A leap costs many bisections, and is tried only if it saves this many.
const SHORTEST_LEAP: i64 = 24;

/// The real roots of a square-free polynomial, in ascending order.
pub(crate) fn real_roots(f: &[Integer], budget: &Budget) -> Result<Vec<Root>, Stop> {
    let has_zero = f[0].is_zero();
    let rest = &f[usize::from(has_zero)..];
    let mirrored = |(power, value): (usize, &Integer)| if power % 2 == 1 { -value } else { value.clone() };
    let negative = positive_roots(&rest.iter().enumerate().map(mirrored).collect::<Vec<_>>(), budget)?;
    // Mirroring turns a rise into a fall, and so does a factor x left of zero.
    let mut roots: Vec<Root> = negative.into_iter().map(|root| root.mirrored(!has_zero)).collect();
    roots.extend(has_zero.then(|| Root::exact(Integer::ZERO, 0)));
    roots.extend(positive_roots(rest, budget)?.into_iter().rev());
    Ok(roots)
}

/// In descending order. Zero is no root.
fn positive_roots(f: &[Integer], budget: &Budget) -> Result<Vec<Root>, Stop> {
    let most = variations(f.iter().filter(|value| !value.is_zero()));
    let least_precision = f.len() as i64 + 96;
    let (mut roots, mut precision, mut top) = (Vec::new(), least_precision, root_bound(f));
    while roots.len() < most {
        let Some(octave) = top.and_then(|top| next_octave(f, top)) else { break };
        budget.report(|| format!("{} real roots of one sign isolated", roots.len()));
        let mut search = Search { f, budget, done: Ball::default(), roots: Vec::new() };
        let is_last = loop {
            let whole = search.up_to(octave, precision)?;
            if matches!(whole.verdict(), Verdict::Empty) && !whole.ends_vanish[1] {
                break true;
            }
            let [_, upper] = search.split(&whole)?;
            if search.finishes(upper)? {
                break false;
            }
            precision += precision / 2;
        };
        roots.extend(search.roots.into_iter().rev());
        (top, precision) = ((!is_last).then_some(octave - 1), least_precision.max(precision - precision / 8));
    }
    Ok(roots)
}

fn variations<'a>(values: impl Iterator<Item = &'a Integer>) -> usize {
    let signs: Vec<bool> = values.map(Signed::is_negative).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// From 2 to this power on, the last term is over twice all the others together. None if there is no other.
fn root_bound(f: &[Integer]) -> Option<i64> {
    let (last, others) = f.split_last()?;
    let others = others.iter().rev().zip(1..).filter(|(value, _)| !value.is_zero());
    others.map(|(value, gap)| (bits(value) - bits(last) + gap).div_euclid(gap) + 2).max()
}

/// The highest octave up to `top` that may hold a root: there is none while one term outweighs the rest.
fn next_octave(f: &[Integer], top: i64) -> Option<i64> {
    let size = |power: usize| if f[power].is_zero() { i64::MIN } else { bits(&f[power]) + top * power as i64 };
    let largest = (0..f.len()).max_by_key(|&power| size(power))?;
    let margin = i64::from(f.len().ilog2()) + 3;
    match (largest + 1..f.len()).all(|power| size(power) <= size(largest) - margin) {
        true => root_bound(&f[..=largest]).map(|bound| bound.min(top)),
        false => Some(top),
    }
}

/// The interval from `index` to `index + 1` in units of `2^exponent`, with the polynomial's shape on it.
struct Cell {
    index: Integer,
    exponent: i64,
    /// The Bernstein coefficients times some positive number, each within `error`.
    values: Vec<Integer>,
    error: u64,
    ends_vanish: [bool; 2],
    /// How many halvings in a row have shed no root.
    streak: i64,
}

/// What is known of the inside of a cell.
#[derive(Clone, Copy)]
enum Verdict {
    Empty,
    Single { is_rising: bool },
    Split,
    Blurred,
}

impl Cell {
    fn is_certain(&self, value: &Integer) -> bool {
        value.bits() > u64::from(self.error.ilog2()) + 1
    }

    fn verdict(&self) -> Verdict {
        let [low, high] = self.ends_vanish;
        let last = self.values.len() - 1;
        if !low && !self.is_certain(&self.values[0]) || !high && !self.is_certain(&self.values[last]) {
            return Verdict::Blurred;
        }
        let values = &self.values[usize::from(low)..=last - usize::from(high)];
        match values.iter().all(|value| self.is_certain(value)).then(|| variations(values.iter())) {
            Some(0) => Verdict::Empty,
            Some(1) => Verdict::Single { is_rising: values[0].is_negative() },
            _ => Verdict::Split,
        }
    }

    /// None unless every sign is certain.
    fn variations(&self) -> Option<usize> {
        self.values.iter().all(|value| self.is_certain(value)).then(|| variations(self.values.iter()))
    }

    /// Which of `2^leap` parts holds a cluster of so many roots, if Newton's steps from both ends agree on it.
    fn cluster(&self, roots: usize, leap: i64) -> Option<Integer> {
        let (last, parts) = (self.values.len() - 1, Integer::one() << leap);
        let step = |end: usize, next: usize| {
            ((&self.values[end] * roots) << leap).checked_div(&((&self.values[end] - &self.values[next]) * last))
        };
        let part = step(0, 1)?;
        (!part.is_negative() && part < parts && &part + step(last, last - 1)? + 1 == parts).then_some(part)
    }

    fn end(&self, side: u32) -> Ball {
        Ball::point(&self.index + side, self.exponent)
    }
}

/// The search of one octave, from left to right.
struct Search<'a> {
    f: &'a [Integer],
    budget: &'a Budget,
    /// The roots up to here are found, so that a higher precision goes on from here.
    done: Ball,
    roots: Vec<Root>,
}

impl Search<'_> {
    /// The cell from 0 to `2^exponent`. Its coefficient `j` is the sum of `c[i] * C(j, i) / C(n, i)`, which is
    /// `2^j` times the left side of the triangle on `c[i] / C(n, i)`.
    fn up_to(&self, exponent: i64, precision: i64) -> Result<Cell, Stop> {
        let (f, degree) = (self.f, self.f.len() as i64 - 1);
        let terms = f.iter().zip(0..).filter(|(value, _)| !value.is_zero());
        let unit = terms.map(|(value, power)| bits(value) + exponent * power).max().unwrap_or(0) - precision - degree;
        let (mut binomial, mut scaled) = (Integer::one(), Vec::with_capacity(f.len()));
        for (value, power) in f.iter().zip(0..) {
            charge(precision + degree, degree, self.budget)?;
            scaled.push(shifted(value, exponent * power - unit) / &binomial);
            binomial = binomial * (degree - power) / (power + 1);
        }
        let [side, _] = halves(&scaled, self.budget)?;
        let values = side.iter().zip(0..).map(|(value, level)| shifted(value, level - degree)).collect();
        let error = rounding_error(f.len()) + 3;
        let mut cell = Cell { index: Integer::ZERO, exponent, values, error, ends_vanish: [false; 2], streak: 0 };
        cell.ends_vanish[1] = self.ends_in_root(&cell)?;
        Ok(cell)
    }

    fn ends_in_root(&self, cell: &Cell) -> Result<bool, Stop> {
        Ok(!cell.is_certain(&cell.values[self.f.len() - 1])
            && vanishes_at(self.f, &(&cell.index + 1), cell.exponent, self.budget)?)
    }

    fn split(&self, cell: &Cell) -> Result<[Cell; 2], Stop> {
        let [left, right] = halves(&cell.values, self.budget)?;
        let (exponent, error) = (cell.exponent - 1, cell.error + rounding_error(self.f.len()));
        let half = |side, values| Cell { index: &cell.index * 2 + side, exponent, values, error, ..*cell };
        let (mut left, mut right) = (half(0_u32, left), half(1, right));
        left.ends_vanish[1] = self.ends_in_root(&left)?;
        right.ends_vanish[0] = left.ends_vanish[1];
        let streak = |other: &Cell| if other.variations() == Some(0) { cell.streak + 1 } else { 0 };
        (left.streak, right.streak) = (streak(&right), streak(&left));
        Ok([left, right])
    }

    /// A small part with all the cell's variations, which leaves none for the rest, or else a blurred one.
    fn leap(&self, cell: &mut Cell) -> Result<Option<Cell>, Stop> {
        let (count, budget) = (self.f.len(), self.budget);
        let leap = cell.streak - i64::from(count.ilog2()) - 6;
        let Some(roots) = cell.variations().filter(|_| leap >= SHORTEST_LEAP) else { return Ok(None) };
        let streak = cell.streak + leap;
        cell.streak /= 2;
        charge(bits(&cell.values[0]), leap, budget)?;
        let Some(part) = cell.cluster(roots, leap) else { return Ok(None) };
        let (end, index, exponent) = (&part + 1, (&cell.index << leap) + part, cell.exponent - leap);
        if vanishes_at(self.f, &index, exponent, budget)? || vanishes_at(self.f, &(&index + 1), exponent, budget)? {
            return Ok(None);
        }
        let mut values = first_part(&cell.values, &end, &(Integer::one() << leap), budget)?;
        values.reverse();
        values = first_part(&values, &Integer::one(), &end, budget)?;
        values.reverse();
        let part = Cell { index, exponent, values, error: cell.error + 2 * count as u64, streak, ..*cell };
        Ok((part.variations() == Some(roots) || matches!(part.verdict(), Verdict::Blurred)).then_some(part))
    }

    /// False if the precision runs out first.
    fn finishes(&mut self, octave: Cell) -> Result<bool, Stop> {
        let mut pending = Vec::from_iter(self.judged(octave));
        while let Some((mut cell, verdict)) = pending.pop() {
            match verdict {
                Verdict::Blurred => return Ok(false),
                Verdict::Split => {
                    let parts = match self.leap(&mut cell)? {
                        Some(part) if matches!(part.verdict(), Verdict::Blurred) => return Ok(false),
                        Some(part) => vec![part],
                        None => self.split(&cell)?.into(),
                    };
                    pending.extend(parts.into_iter().rev().filter_map(|part| self.judged(part)));
                    continue;
                }
                Verdict::Single { is_rising } => {
                    self.roots.push(Root::between(cell.index.clone(), cell.exponent, is_rising));
                }
                Verdict::Empty => {}
            }
            self.done = cell.end(1);
            self.roots.extend(cell.ends_vanish[1].then(|| Root::exact(cell.index + 1, cell.exponent)));
        }
        Ok(true)
    }

    /// None if the cell is done. It keeps its coefficients only if they are needed.
    fn judged(&self, mut cell: Cell) -> Option<(Cell, Verdict)> {
        if !cell.end(1).minus(&self.done).re.is_positive() {
            return None;
        }
        let verdict = if cell.end(0).minus(&self.done).re.is_negative() { Verdict::Split } else { cell.verdict() };
        if !matches!(verdict, Verdict::Split) {
            cell.values = Vec::new();
        }
        Some((cell, verdict))
    }
}
