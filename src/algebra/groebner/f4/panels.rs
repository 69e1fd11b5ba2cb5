//! A dense matrix times one vector, by the kernel of F4: the lanes hold eight rows of the matrix.

use super::lanes::{Arithmetic, Cell, LANES, Narrow};
use crate::algebra::number::PrimeField;

/// How many columns one call of the kernel takes.
const STRIDE: usize = 16;

pub(crate) struct Panels {
    arithmetic: Narrow,
    /// For each eight rows, their columns as far as the longest reaches.
    panels: Vec<Vec<Cell>>,
}

impl Panels {
    /// The prime is below 2^31. A row may lack the zeros at its end.
    pub fn new(field: PrimeField, rows: &[&[u64]]) -> Self {
        let panel = |rows: &[&[u64]]| {
            let width = rows.iter().map(|row| row.len()).max().unwrap_or(0);
            let mut cells = vec![Cell::default(); width.next_multiple_of(STRIDE)];
            for (lane, row) in rows.iter().enumerate() {
                cells.iter_mut().zip(*row).for_each(|(cell, &value)| cell.0[lane] = value);
            }
            cells
        };
        Self { arithmetic: Narrow::new(field), panels: rows.chunks(LANES).map(panel).collect() }
    }

    /// The number of products in one call of [`Self::negated_product`].
    pub fn size(&self) -> usize {
        self.panels.iter().map(|panel| LANES * panel.len()).sum()
    }

    /// Minus the product of each row and the vector, and then perhaps some zeros.
    pub fn negated_product(&self, vector: &[u64]) -> Vec<u64> {
        let mut words: Vec<u32> = vector.iter().map(|&value| value as u32).collect();
        words.resize(words.len().next_multiple_of(STRIDE), 0);
        let strides: Vec<[&[u32]; STRIDE]> =
            words.chunks(STRIDE).map(|words| std::array::from_fn(|place| &words[place..=place])).collect();
        let mut product = Vec::with_capacity(LANES * self.panels.len());
        for panel in &self.panels {
            let mut sum = [Cell::default()];
            for (columns, stride) in panel.chunks(STRIDE).zip(&strides) {
                self.arithmetic.add(&mut sum, &[0], *stride, columns);
            }
            product.extend(self.arithmetic.negated(&sum[0]).0);
        }
        product
    }
}
