//! Arithmetic on eight dense rows at once. A column of them is one cache line, so a sparse row is added to all
//! eight with no gather or scatter.

use crate::algebra::number::PrimeField;

pub(super) const LANES: usize = 8;
/// How many sparse rows are added in one sweep over their columns.
pub(super) const BUNDLE: usize = 4;

/// One column of the dense rows. Its numbers need not be reduced.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, align(64))]
pub(super) struct Cell(pub [u64; LANES]);

impl Cell {
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.0.iter().fold(0, |bits, lane| bits | lane) == 0
    }
}

pub(super) trait Arithmetic: Copy + Send + Sync {
    /// A stored coefficient.
    type Word: Copy + Default + PartialEq + Into<u64> + Send + Sync;

    fn field(&self) -> PrimeField;
    fn word(value: u64) -> Self::Word;
    fn residue(&self, value: u64) -> u64;
    fn product(&self, a: u64, b: u64) -> u64;
    /// The reduced negative of each lane.
    fn negated(&self, cell: &Cell) -> Cell;
    /// Adds, in these columns, each tail times its reduced factors. A tail may be longer than `columns`.
    fn add<const N: usize>(&self, cells: &mut [Cell], columns: &[u32], tails: [&[Self::Word]; N], factors: &[Cell]);

    /// The coefficients after the first, divided by it.
    fn monic_tail(&self, mut values: impl Iterator<Item = u64>) -> Vec<Self::Word> {
        let inverse = values.next().map_or(1, |lead| self.field().inverse(lead));
        values.map(|value| Self::word(self.product(value, inverse))).collect()
    }
}

/// For primes below 2^31. A lane stays below 2^63, and is reduced only when it is read.
#[derive(Clone, Copy)]
pub(super) struct Narrow {
    field: PrimeField,
    /// The greatest multiple of the prime up to 2^63.
    pub excess: u64,
    /// 2^64 over the prime, rounded down.
    reciprocal: u64,
    /// The prime p, 2^32 / p, w = 2^32 mod p, and 2^32 w / p.
    #[cfg(target_arch = "x86_64")]
    pub constants: [u64; 4],
    #[cfg(target_arch = "x86_64")]
    vectors: Option<super::simd::Vectors>,
}

/// For any prime. Lanes are always reduced.
#[derive(Clone, Copy)]
pub(super) struct Wide(pub PrimeField);

impl Narrow {
    /// The prime is below 2^31.
    pub fn new(field: PrimeField) -> Self {
        let prime = field.prime();
        Self {
            field,
            excess: (1 << 63) / prime * prime,
            reciprocal: u64::MAX / prime,
            #[cfg(target_arch = "x86_64")]
            constants: [prime, (1 << 32) / prime, (1 << 32) % prime, (((1 << 32) % prime) << 32) / prime],
            #[cfg(target_arch = "x86_64")]
            vectors: super::simd::Vectors::available().next(),
        }
    }

    pub fn scalar_negated(&self, cell: &Cell) -> Cell {
        Cell(cell.0.map(|lane| self.field.difference(0, self.residue(lane))))
    }

    /// Two products sum to less than 2^63, so the excess is taken off after every second one.
    pub fn scalar_add<const N: usize>(
        &self,
        cells: &mut [Cell],
        columns: &[u32],
        tails: [&[u32]; N],
        factors: &[Cell],
    ) {
        for (position, &column) in columns.iter().enumerate() {
            for (lane, sum) in cells[column as usize].0.iter_mut().enumerate() {
                for (row, tail) in tails.iter().enumerate() {
                    *sum += u64::from(tail[position]) * u64::from(factors[row].0[lane] as u32);
                    if row % 2 == 1 || row + 1 == N {
                        *sum = (*sum).min(sum.wrapping_sub(self.excess));
                    }
                }
            }
        }
    }
}

impl Arithmetic for Narrow {
    type Word = u32;

    fn field(&self) -> PrimeField {
        self.field
    }

    fn word(value: u64) -> u32 {
        value as u32
    }

    /// Barrett's reduction.
    #[inline]
    fn residue(&self, value: u64) -> u64 {
        let quotient = ((u128::from(value) * u128::from(self.reciprocal)) >> 64) as u64;
        self.field.sum(value - quotient * self.field.prime(), 0)
    }

    #[inline]
    fn product(&self, a: u64, b: u64) -> u64 {
        self.residue(a * b)
    }

    #[inline]
    fn negated(&self, cell: &Cell) -> Cell {
        #[cfg(target_arch = "x86_64")]
        if let Some(vectors) = self.vectors {
            return vectors.negated(self, cell);
        }
        self.scalar_negated(cell)
    }

    #[inline]
    fn add<const N: usize>(&self, cells: &mut [Cell], columns: &[u32], tails: [&[u32]; N], factors: &[Cell]) {
        #[cfg(target_arch = "x86_64")]
        if let Some(vectors) = self.vectors {
            return vectors.add(self, cells, columns, tails, factors);
        }
        self.scalar_add(cells, columns, tails, factors);
    }
}

impl Arithmetic for Wide {
    type Word = u64;

    fn field(&self) -> PrimeField {
        self.0
    }

    fn word(value: u64) -> u64 {
        value
    }

    fn residue(&self, value: u64) -> u64 {
        value
    }

    fn product(&self, a: u64, b: u64) -> u64 {
        self.0.product(a, b)
    }

    fn negated(&self, cell: &Cell) -> Cell {
        Cell(cell.0.map(|lane| self.0.difference(0, lane)))
    }

    fn add<const N: usize>(&self, cells: &mut [Cell], columns: &[u32], tails: [&[u64]; N], factors: &[Cell]) {
        for (tail, factors) in tails.iter().zip(factors) {
            let factors = factors.0.map(|factor| self.0.multiplier(factor));
            for (&column, &value) in columns.iter().zip(*tail) {
                for (sum, factor) in cells[column as usize].0.iter_mut().zip(factors) {
                    *sum = self.0.sum(*sum, factor.times(value));
                }
            }
        }
    }
}
