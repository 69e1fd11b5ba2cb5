//! Products and exact quotients that fill much of a box of exponents, with coefficients of one word.
//!
//! Each monomial of the box has a place in an array, which is linear in its exponents and grows with the order. So
//! products are summed where they belong, with no heap and no long numbers.

use super::divisor::Divisor;
use super::keys::{Extent, wide_key};
use super::{Monomial, Over, Poly, Ring};
use crate::algebra::number::{Domain, Integer};
use crate::run::{Budget, Stop};

/// With fewer terms in an operand, the heap is small and quick.
const FEWEST_TERMS: usize = 8;
const LARGEST_BOX: usize = 1 << 20;

/// The sum `low + 2^128 * high`, and the terms of one of its products.
#[derive(Clone, Copy, Default)]
struct Cell {
    low: i128,
    high: i64,
    source: (u32, u32),
}

impl Cell {
    fn is_zero(&self) -> bool {
        self.low == 0 && self.high == 0
    }

    fn value(&self) -> Integer {
        if self.high == 0 { self.low.into() } else { (Integer::from(self.high) << 128) + self.low }
    }
}

/// Adds the products of one term with all `columns`.
fn add_row(cells: &mut [Cell], row: usize, (place, value): (usize, i64), columns: &[(usize, i64)]) {
    for (&(offset, other), column) in columns.iter().zip(0..) {
        let (cell, product) = (&mut cells[place + offset], i128::from(value) * i128::from(other));
        let (low, has_wrapped) = cell.low.overflowing_add(product);
        cell.high += if has_wrapped { product.signum() as i64 } else { 0 };
        (cell.low, cell.source) = (low, (row as u32, column));
    }
}

/// The places of the monomials of an extent.
struct Grid<'r, D> {
    ring: &'r Ring<D>,
    sides: Vec<usize>,
    size: usize,
}

impl<'r, D: Domain> Grid<'r, D> {
    /// None if it would have more than `most` places.
    fn new(ring: &'r Ring<D>, extent: &Extent, most: usize) -> Option<Self> {
        let sides: Vec<usize> = extent.bounds(&ring.order).map(|bound| bound as usize + 1).collect();
        let size = sides.iter().try_fold(1_usize, |size, &side| size.checked_mul(side))?;
        (size <= most.min(LARGEST_BOX)).then_some(Self { ring, sides, size })
    }

    fn place(&self, monomial: &Monomial) -> usize {
        let key = wide_key(&self.ring.order, monomial);
        key.iter().zip(&self.sides).fold(0, |place, (&field, side)| place * side + field as usize)
    }

    /// None if a coefficient is not a word.
    fn placed(&self, terms: &[(Monomial, D::Element)]) -> Option<Vec<(usize, i64)>> {
        terms.iter().map(|(monomial, value)| D::as_word(value).map(|word| (self.place(monomial), word))).collect()
    }

    fn cells(&self, budget: &Budget) -> Result<Vec<Cell>, Stop> {
        budget.reserve(self.size * size_of::<Cell>())?;
        budget.spend(self.size / 2).map(|()| vec![Cell::default(); self.size])
    }
}

impl<D: Domain> Ring<D> {
    /// None if this method does not suit.
    pub(super) fn dense_product(
        &self,
        f: &Over<D>,
        g: &Over<D>,
        product: &Extent,
        budget: &Budget,
    ) -> Result<Option<Over<D>>, Stop> {
        let prepared = || {
            let most = f.terms.len().saturating_mul(g.terms.len()).saturating_mul(2);
            let grid = Grid::new(self, product, most)?;
            Some((grid.placed(&f.terms)?, grid.placed(&g.terms)?, grid))
        };
        let is_long = f.terms.len().min(g.terms.len()) >= FEWEST_TERMS;
        let Some((rows, columns, grid)) = is_long.then(prepared).flatten() else { return Ok(None) };
        let (mut cells, mut terms) = (grid.cells(budget)?, Vec::new());
        for (row, &term) in rows.iter().enumerate() {
            budget.spend(columns.len() / 4)?;
            add_row(&mut cells, row, term, &columns);
        }
        for cell in cells.iter().rev().filter(|cell| !cell.is_zero()) {
            budget.spend(8 + self.variables())?;
            let (sum, (row, column)) = (self.domain.integer(&cell.value()), cell.source);
            if !self.domain.is_zero(&sum) {
                terms.push((f.terms[row as usize].0.times(&g.terms[column as usize].0)?, sum));
            }
        }
        Ok(Some(Poly { terms }))
    }

    /// None if this method does not suit, and else what [`Self::divide_exactly`] gives. `extent` is that of `f`.
    pub(super) fn dense_quotient(
        &self,
        f: &Over<D>,
        extent: &Extent,
        divisor: &Divisor<D>,
        budget: &Budget,
    ) -> Result<Option<Option<Over<D>>>, Stop> {
        let tail = divisor.tail;
        let prepared = || {
            let grid = Grid::new(self, extent, 32 * f.terms.len())?;
            Some((grid.placed(tail)?, grid))
        };
        let Some((columns, grid)) = (tail.len() >= FEWEST_TERMS).then(prepared).flatten() else { return Ok(None) };
        let (mut cells, mut terms) = (grid.cells(budget)?, Vec::<(Monomial, D::Element)>::new());
        let mut dividend = f.terms.iter().map(|term| (grid.place(&term.0), term)).peekable();
        for place in (0..grid.size).rev() {
            let (cell, (row, column)) = (cells[place], cells[place].source);
            let (monomial, own) = match dividend.next_if(|own| own.0 == place) {
                Some((_, term)) => term.clone(),
                None if cell.is_zero() => continue,
                None => (terms[row as usize].0.times(&tail[column as usize].0)?, self.domain.zero()),
            };
            budget.spend(12 + self.variables())?;
            let rest = self.domain.sub(&own, &self.domain.integer(&cell.value()), budget)?;
            if self.domain.is_zero(&rest) {
                continue;
            }
            let Some(term) = divisor.cancelling(&monomial, &rest, budget)? else { return Ok(Some(None)) };
            let Some(word) = D::as_word(&term.1) else { return Ok(None) };
            budget.spend(columns.len() / 4)?;
            add_row(&mut cells, terms.len(), (grid.place(&term.0), word), &columns);
            terms.push(term);
        }
        Ok(Some(Some(Poly { terms })))
    }
}
