//! Products and exact quotients by heaps, after Johnson, "Sparse polynomial arithmetic" (1974).
//!
//! The heap holds at most one product for each term of one operand, so terms come out in order and nothing is sorted.

use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use super::divisor::Divisor;
use super::keys::{Extent, wide_key};
use super::{Monomial, Over, Poly, Ring};
use crate::algebra::number::Domain;
use crate::run::{Budget, Stop};

trait Key: Ord + Clone {
    fn plus(&self, other: &Self) -> Self;
}

impl Key for u128 {
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
}

impl Key for Vec<u64> {
    fn plus(&self, other: &Self) -> Self {
        self.iter().zip(other).map(|(a, b)| a + b).collect()
    }
}

impl<D: Domain> Ring<D> {
    pub(super) fn heap_product(
        &self,
        f: &Over<D>,
        g: &Over<D>,
        product: &Extent,
        budget: &Budget,
    ) -> Result<Over<D>, Stop> {
        match product.packing(&self.order) {
            Some(key) => self.product_by(key, f, g, budget),
            None => self.product_by(|monomial| wide_key(&self.order, monomial).into_vec(), f, g, budget),
        }
    }

    fn product_by<K: Key>(
        &self,
        key: impl Fn(&Monomial) -> K,
        f: &Over<D>,
        g: &Over<D>,
        budget: &Budget,
    ) -> Result<Over<D>, Stop> {
        let [rows, columns] = [f, g].map(|f| f.terms.iter().map(|(monomial, _)| key(monomial)).collect::<Vec<_>>());
        let mut products = Products::new(rows, columns);
        let mut terms = Vec::new();
        while let Some((key, row, column)) = products.heap.peek().cloned() {
            let sum = products.take(&key, &self.domain, &f.terms, &g.terms, budget)?;
            if !self.domain.is_zero(&sum) {
                budget.spend(self.variables())?;
                terms.push((f.terms[row].0.times(&g.terms[column].0)?, sum));
            }
        }
        Ok(Poly { terms })
    }

    /// None unless the division is exact. `extent` is that of `f`.
    pub(super) fn heap_quotient(
        &self,
        f: &Over<D>,
        extent: &Extent,
        divisor: &Divisor<D>,
        budget: &Budget,
    ) -> Result<Option<Over<D>>, Stop> {
        match extent.packing(&self.order) {
            Some(key) => self.quotient_by(key, f, divisor, budget),
            None => self.quotient_by(|monomial| wide_key(&self.order, monomial).into_vec(), f, divisor, budget),
        }
    }

    fn quotient_by<K: Key>(
        &self,
        key: impl Fn(&Monomial) -> K,
        f: &Over<D>,
        divisor: &Divisor<D>,
        budget: &Budget,
    ) -> Result<Option<Over<D>>, Stop> {
        let tail = divisor.tail;
        let mut products = Products::new(Vec::new(), tail.iter().map(|(monomial, _)| key(monomial)).collect());
        let mut dividend = f.terms.iter().map(|term| (key(&term.0), term)).peekable();
        let mut terms: Vec<(Monomial, D::Element)> = Vec::new();
        loop {
            let top = products.heap.peek();
            let (next, monomial, own) = match (dividend.next_if(|own| top.is_none_or(|top| own.0 >= top.0)), top) {
                (Some((next, (monomial, value))), _) => (next, monomial.clone(), value.clone()),
                (None, Some((next, row, column))) => {
                    (next.clone(), terms[*row].0.times(&tail[*column].0)?, self.domain.zero())
                }
                (None, None) => return Ok(Some(Poly { terms })),
            };
            budget.spend(4 + self.variables())?;
            let rest = self.domain.sub(&own, &products.take(&next, &self.domain, &terms, tail, budget)?, budget)?;
            if self.domain.is_zero(&rest) {
                continue;
            }
            let Some(term) = divisor.cancelling(&monomial, &rest, budget)? else { return Ok(None) };
            products.add_row(key(&term.0));
            terms.push(term);
        }
    }
}

/// The products of two descending lists, greatest first. A product enters the heap only when the one above it
/// and the one to its left have gone, which keeps the heap small when many products are alike.
struct Products<K> {
    rows: Vec<K>,
    columns: Vec<K>,
    /// How many products each row has given.
    given: Vec<usize>,
    heap: BinaryHeap<(K, usize, usize)>,
}

impl<K: Key> Products<K> {
    fn new(rows: Vec<K>, columns: Vec<K>) -> Self {
        let mut products = Self { rows: Vec::new(), columns, given: Vec::new(), heap: BinaryHeap::new() };
        rows.into_iter().for_each(|row| products.add_row(row));
        products
    }

    fn add_row(&mut self, key: K) {
        if let Some(column) = self.columns.first().filter(|_| self.given.last() != Some(&0)) {
            self.heap.push((key.plus(column), self.rows.len(), 0));
        }
        self.rows.push(key);
        self.given.push(0);
    }

    /// Removes the products with this key, which is at least the greatest, and sums their coefficients.
    fn take<D: Domain>(
        &mut self,
        key: &K,
        domain: &D,
        rows: &[(Monomial, D::Element)],
        columns: &[(Monomial, D::Element)],
        budget: &Budget,
    ) -> Result<D::Element, Stop> {
        let mut sum = domain.zero();
        loop {
            let Some(mut top) = self.heap.peek_mut().filter(|top| top.0 == *key) else { return Ok(sum) };
            let (row, column) = (top.1, top.2);
            budget.spend(3)?;
            domain.add_product(&mut sum, &rows[row].1, &columns[column].1, budget)?;
            self.given[row] += 1;
            if column + 1 < self.columns.len() && (row == 0 || self.given[row - 1] > column + 1) {
                *top = (self.rows[row].plus(&self.columns[column + 1]), row, column + 1);
                drop(top);
            } else {
                PeekMut::pop(top);
            }
            if self.given.get(row + 1) == Some(&column) {
                self.heap.push((self.rows[row + 1].plus(&self.columns[column]), row + 1, column));
            }
        }
    }
}
