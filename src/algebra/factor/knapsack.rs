//! Which modular factors multiply to true ones: van Hoeij's knapsack, fed a few bits at a time as in Hart,
//! van Hoeij and Novocin, "Practical polynomial factoring in polynomial time" (2011).
//!
//! The coefficients of `f g' / g` add up as factors `g` multiply, and are small for a true factor. The lattice
//! always holds a short vector for each true factor, which marks the modular factors in it. So those that no
//! vector tells apart lie in one true factor, and if each such class gives a divisor, the divisors are irreducible.

use num_traits::{ToPrimitive, Zero};

use super::lattice::{Lattice, classes};
use super::padic::{Big, Residues, lift};
use crate::algebra::modular::{Dense, Univariate, room};
use crate::algebra::number::Integer;
use crate::algebra::poly::line::{self, dense, derivative, primitive};
use crate::run::Stop;

/// The bits fed at once. Floating point must cope with the lattice that they skew.
const STEP: u64 = 10;

/// The irreducible factors of `f`, which is primitive and has these distinct monic factors modulo a prime.
pub(super) fn recombine(line: Univariate, f: &[Integer], factors: &[Dense]) -> Result<Vec<Big>, Stop> {
    room(factors.len(), f.len(), line.budget)?;
    let bounds = bounds(f);
    let mut knapsack = Knapsack::new(factors.len());
    let mut bits = f.iter().map(Integer::bits).max().unwrap_or(0) + 64 + 2 * factors.len() as u64;
    loop {
        if bits > 1 << 20 {
            return Err(Stop::Size);
        }
        let exponent = (bits as f64 / (line.field.order() as f64).log2()).ceil() as u32;
        let residues = Residues::new(line, exponent);
        let reduced = residues.reduce(f)?;
        let inverse = reduced[f.len() - 1].modinv(&residues.modulus).ok_or(Stop::Size)?;
        let lifted = lift(line, residues.mul(&reduced, &[inverse])?, factors, exponent)?;
        let mut tried = Vec::new();
        let mut attempt = |knapsack: &Knapsack| {
            let classes = classes(&knapsack.lattice.rows, factors.len());
            if classes.len() > knapsack.lattice.rows.len() || classes == tried {
                return Ok(None);
            }
            tried = classes;
            divisors(&residues, f, &lifted, &tried)
        };
        if let Some(found) = attempt(&knapsack)? {
            return Ok(found);
        }
        let logarithmic = |g: &Big| residues.mul(&residues.quotient(&reduced, g)?, &residues.reduce(&derivative(g))?);
        let data = lifted.iter().map(logarithmic).collect::<Result<Vec<_>, _>>()?;
        for &(bound, place) in &bounds {
            let available = residues.modulus.bits().saturating_sub(bound + 1);
            line.budget.spend(factors.len() * (factors.len() + bits as usize))?;
            let rounded = |bits: u64| -> Big {
                data.iter().map(|own| ((&own[place] << (bits + 1)) / &residues.modulus + 1) >> 1).collect()
            };
            if available < 3 * STEP || knapsack.satisfies(&rounded(available.min(60)), available.min(60)) {
                continue;
            }
            knapsack.lattice.add_column();
            let (mut fed, mut previous) = (0, vec![Integer::ZERO; factors.len()]);
            while fed < available {
                let step = if fed == 0 { 2 * STEP } else { STEP.min(available - fed) };
                let next = rounded(fed + step);
                let digit = |(new, old): (&Integer, &Integer)| (new - (old << step)).to_f64().unwrap_or(0.0);
                knapsack.feed(step, &next.iter().zip(&previous).map(digit).collect::<Vec<_>>(), line)?;
                (fed, previous) = (fed + step, next);
                if let Some(found) = attempt(&knapsack)? {
                    return Ok(found);
                }
            }
        }
        bits *= 2;
    }
}

/// A row has a multiplier for each modular factor, times `weight`, and then its sum in each column fed so far.
struct Knapsack {
    lattice: Lattice,
    count: usize,
    /// A true factor's sums are at most this: a half for each rounding, and one for the coefficient itself.
    weight: f64,
}

impl Knapsack {
    fn new(count: usize) -> Self {
        let weight = (count.div_ceil(2) + 1) as f64;
        let row = |i| (0..count).map(|j| if i == j { weight } else { 0.0 }).collect();
        Self { lattice: Lattice { rows: (0..count).map(row).collect() }, count, weight }
    }

    /// Whether every row's sum is already small modulo 2^`bits`, so that the column would teach nothing.
    fn satisfies(&self, column: &[Integer], bits: u64) -> bool {
        let column: Vec<i64> = column.iter().map(|value| value.to_i64().unwrap_or(0)).collect();
        self.lattice.rows.iter().all(|row| {
            let multipliers = row[..self.count].iter().map(|entry| (entry / self.weight) as i64);
            let sum = multipliers.clone().zip(&column).fold(0_i64, |sum, (a, &b)| sum.wrapping_add(a.wrapping_mul(b)));
            (sum << (64 - bits) >> (64 - bits)).abs() <= 2 * multipliers.map(i64::abs).sum::<i64>()
        })
    }

    /// Appends `bits` more bits to the last column.
    fn feed(&mut self, bits: u64, digits: &[f64], line: Univariate) -> Result<(), Stop> {
        let mut width = 0;
        for row in &mut self.lattice.rows {
            width = row.len();
            // Then the sums below are exact.
            if row.iter().map(|entry| entry.abs()).sum::<f64>() >= (1_u64 << (52 - bits)) as f64 {
                return Err(Stop::Size);
            }
            let sum: f64 = row.iter().zip(digits).map(|(entry, digit)| entry / self.weight * digit).sum();
            row[width - 1] = row[width - 1] * (1_u64 << bits) as f64 + sum;
        }
        self.lattice.reduce(line.budget)?;
        self.lattice.drop_longer_than(self.weight * self.weight * width as f64, line.budget)
    }
}

/// For each place, the bits that bound that coefficient of `f g' / g` for any factor `g`; the least first.
///
/// It is a sum of `f / (x - root)`, whose coefficient can be expanded from either end of `f`. Whatever the
/// root, one expansion has no term above the upper hull of the lengths of the coefficients of `f`.
fn bounds(f: &[Integer]) -> Vec<(u64, usize)> {
    let mut hull: Vec<(f64, f64)> = Vec::new();
    let chord = |a: (f64, f64), b: (f64, f64), x: f64| a.1 + (b.1 - a.1) * (x - a.0) / (b.0 - a.0);
    for (place, value) in f.iter().enumerate().filter(|(_, value)| !value.is_zero()) {
        let point = (place as f64, value.bits() as f64);
        while matches!(hull[..], [.., a, b] if chord(a, point, b.0) >= b.1) {
            hull.pop();
        }
        hull.push(point);
    }
    let (slack, mut bounds) = (2.0 * (f.len() as f64).log2() + 1.0, Vec::new());
    for edge in hull.windows(2) {
        let bound = |place: usize| ((chord(edge[0], edge[1], place as f64 + 1.0) + slack).ceil() as u64, place);
        bounds.extend((edge[0].0 as usize..edge[1].0 as usize).map(bound));
    }
    bounds.sort_unstable();
    bounds
}

/// The divisors of `f` that the classes give, if all do.
fn divisors(
    residues: &Residues,
    f: &[Integer],
    lifted: &[Big],
    classes: &[Vec<usize>],
) -> Result<Option<Vec<Big>>, Stop> {
    let (budget, modulus) = (residues.budget, &residues.modulus);
    let ring = line::line();
    let mut classes: Vec<_> = classes.iter().collect();
    classes.sort_by_key(|class| class.iter().map(|&index| lifted[index].len() - 1).sum::<usize>());
    let (mut rest, mut found) = (ring.sparse(f, 0), Vec::new());
    // The largest is what the others leave, so it needs no precision.
    for class in &classes[..classes.len() - 1] {
        let leading = residues.reduce(&[rest.terms[0].1.clone()])?;
        let mut product = class.iter().try_fold(leading, |product, &index| residues.mul(&product, &lifted[index]))?;
        product.iter_mut().filter(|value| **value > modulus >> 1).for_each(|value| *value -= modulus);
        let divisor = primitive(&product, budget)?;
        if divisor[0].is_zero()
            || !(&f[0] % &divisor[0]).is_zero()
            || product.iter().any(|v| v.bits() + 8 > modulus.bits())
        {
            return Ok(None);
        }
        let Some(quotient) = ring.divide_exactly(&rest, &ring.sparse(&divisor, 0), budget)? else { return Ok(None) };
        rest = quotient;
        found.push(divisor);
    }
    found.push(dense(rest));
    Ok(Some(found))
}
