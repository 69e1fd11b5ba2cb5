//! A dense matrix times one vector, modulo a prime below 2^31. The lanes hold eight rows of the matrix.

use super::lanes::LANES;
use crate::algebra::number::PrimeField;

/// So many products fit a word.
pub(super) const STRIDE: usize = 4;

/// Some columns of eight rows.
pub(super) type Tile = [[u32; LANES]; STRIDE];
/// For each of eight rows, the sum of some words modulo 2^64, and the sum of their upper halves.
pub(super) type Sums = [(u64, u64); LANES];

pub(crate) struct Panels {
    field: PrimeField,
    /// For each eight rows, their columns as far as the longest reaches.
    panels: Vec<Vec<Tile>>,
}

pub(super) fn scalar_sums(panel: &[Tile], vector: &[[u32; STRIDE]]) -> Sums {
    let mut sums = [(0_u64, 0); LANES];
    for (tile, values) in panel.iter().zip(vector) {
        for (lane, (whole, upper)) in sums.iter_mut().enumerate() {
            let word: u64 = tile.iter().zip(values).map(|(own, &value)| u64::from(own[lane]) * u64::from(value)).sum();
            (*whole, *upper) = (whole.wrapping_add(word), *upper + (word >> 32));
        }
    }
    sums
}

pub(super) fn sums(panel: &[Tile], vector: &[[u32; STRIDE]]) -> Sums {
    #[cfg(target_arch = "x86_64")]
    if let Some(vectors) = super::simd::Vectors::available().next() {
        return vectors.sums(panel, vector);
    }
    scalar_sums(panel, vector)
}

impl Panels {
    /// A row may lack the zeros at its end.
    pub fn new(field: PrimeField, rows: &[&[u64]]) -> Self {
        let panel = |rows: &[&[u64]]| {
            let width = rows.iter().map(|row| row.len()).max().unwrap_or(0);
            let mut tiles = vec![Tile::default(); width.div_ceil(STRIDE)];
            for (lane, row) in rows.iter().enumerate() {
                tiles.as_flattened_mut().iter_mut().zip(*row).for_each(|(column, &value)| column[lane] = value as u32);
            }
            tiles
        };
        Self { field, panels: rows.chunks(LANES).map(panel).collect() }
    }

    /// The number of products in one call of [`Self::negated_product`].
    pub fn size(&self) -> usize {
        self.panels.iter().map(|panel| LANES * STRIDE * panel.len()).sum()
    }

    /// Minus the product of each row and the vector, and then perhaps some zeros.
    pub fn negated_product(&self, vector: &[u64]) -> Vec<u64> {
        let mut words: Vec<u32> = vector.iter().map(|&value| value as u32).collect();
        words.resize(words.len().next_multiple_of(STRIDE), 0);
        let negated = |(whole, upper)| self.field.difference(0, self.field.split_residue(whole, upper));
        let products: Vec<_> = self.panels.iter().map(|panel| sums(panel, words.as_chunks().0).map(negated)).collect();
        products.into_flattened()
    }
}
