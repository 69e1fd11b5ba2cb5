//! Finds a short integer relation between 1, a number and its square, by reducing a lattice of three vectors.
//!
//! Most of the reduction is done in floating point, a few bits at a time. Exact arithmetic finishes it.

use num_traits::{One, Signed, ToPrimitive};

use super::ball::{Ball, bits, charge, shifted};
use crate::algebra::number::Integer;
use crate::run::{Budget, Stop};

/// The bits of the errors that one pass in floating point takes off.
const FED: i64 = 40;

/// Three coefficients, and the error of the relation that they state.
type Vector = [Integer; 4];
/// The leading bits of a vector, and then its multiplier for each vector of the basis.
type Rough = [f64; 7];

/// Integers with `c + b * x + a * x^2` near zero, which explain `surplus` more bits than they have.
pub(super) fn relation(x: &Ball, surplus: i64, budget: &Budget) -> Result<Option<[Integer; 3]>, Stop> {
    let square = x.times(x);
    let unit = x.blur().max(square.blur());
    if unit > -surplus {
        return Ok(None);
    }
    let powers = [Integer::one() << -unit, x.in_units(unit).re, square.in_units(unit).re];
    let volume = powers.iter().map(bits).max().unwrap_or(0);
    let mut basis: [Vector; 3] = Default::default();
    for (row, power) in powers.into_iter().enumerate() {
        (basis[row][row], basis[row][3]) = (Integer::one(), power);
    }
    for _ in 0..=volume / (FED - 8) {
        charge(volume, 4096, budget)?;
        let Some(shorter) = roughly_shortened(&basis) else { break };
        basis = shorter;
    }
    let dot = |a: &Vector, b: &Vector| a.iter().zip(b).map(|(a, b)| a * b).sum::<Integer>();
    charge(volume, 4 * volume, budget)?;
    let mut lattice = Lattice {
        gram: basis.each_ref().map(|row| basis.each_ref().map(|column| dot(row, column))),
        basis: basis.map(|[c, b, a, _]| [c, b, a]),
    };
    let shortest = lattice.reduce(volume, budget)?;
    let is_short = 3 * bits(&lattice.gram[shortest][shortest]) / 2 + surplus <= volume;
    Ok(is_short.then(|| lattice.basis[shortest].clone()))
}

/// Another basis of the lattice, with smaller errors. None if they are small, or floating point does not suffice.
fn roughly_shortened(basis: &[Vector; 3]) -> Option<[Vector; 3]> {
    let size = basis.iter().flat_map(|row| &row[..3]).map(bits).max()?;
    let gap = Some(basis.iter().map(|row| bits(&row[3])).max()? - size).filter(|&gap| gap > 2)?;
    let leading = |value: &Integer, top: i64| shifted(value, 62 - top).to_f64().unwrap_or(0.0);
    let mut rows: [Rough; 3] = std::array::from_fn(|row| {
        std::array::from_fn(|column| match column {
            0..3 => leading(&basis[row][column], size),
            3 => leading(&basis[row][3], size + gap) * (1_u64 << gap.min(FED)) as f64,
            _ => f64::from(u8::from(column == 4 + row)),
        })
    });
    reduce_roughly(&mut rows)?;
    let combined = |row: Rough, column: usize| (0..3).map(|own| &basis[own][column] * row[4 + own] as i64).sum();
    Some(rows.map(|row| std::array::from_fn(|column| combined(row, column))))
}

/// Semaev's method: the longest vector is reduced by the plane of the other two. The multipliers stay exact.
fn reduce_roughly(rows: &mut [Rough; 3]) -> Option<()> {
    let dot = |a: &Rough, b: &Rough| a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
    let less = |own: &Rough, factor: f64, other: &Rough| {
        let row: Rough = std::array::from_fn(|column| own[column] - factor.round() * other[column]);
        row[4..].iter().all(|multiplier| multiplier.abs() < 1e15).then_some(row)
    };
    for _ in 0..4 * FED {
        rows.sort_unstable_by(|a, b| dot(a, a).total_cmp(&dot(b, b)));
        let [short, middle, long] = *rows;
        let (norm, slant) = (dot(&short, &short), dot(&short, &middle));
        if slant.abs() > 0.51 * norm {
            rows[1] = less(&middle, slant / norm, &short)?;
            continue;
        }
        let along =
            (dot(&long, &middle) - slant / norm * dot(&long, &short)) / (dot(&middle, &middle) - slant / norm * slant);
        let nearer = less(&long, along, &middle)?;
        rows[2] = less(&nearer, dot(&nearer, &short) / norm, &short)?;
        if dot(&rows[2], &rows[2]) >= 0.9 * dot(&middle, &middle) {
            break;
        }
    }
    Some(())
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
