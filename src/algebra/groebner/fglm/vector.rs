//! Sums of multiples of dense vectors modulo a prime, with the division by the prime put off until an entry is read.

use crate::algebra::number::PrimeField;
use crate::run::{Budget, Stop};

pub(super) struct Sum {
    field: PrimeField,
    /// Below the square of the prime if that is below 2^62, and otherwise below the prime.
    entries: Vec<u64>,
}

impl Sum {
    pub fn new(field: PrimeField, entries: Vec<u64>) -> Self {
        Self { field, entries }
    }

    pub fn get(&self, place: usize) -> u64 {
        self.entries[place] % self.field.prime()
    }

    pub fn swap(&mut self, first: usize, second: usize) {
        self.entries.swap(first, second);
    }

    pub fn add_at(&mut self, place: usize, value: u64) {
        self.entries[place] = self.field.sum(self.get(place), value);
    }

    /// Subtracts `factor` times `row` from the entries from `start` on.
    pub fn subtract(&mut self, start: usize, factor: u64, row: &[u64], budget: &Budget) -> Result<(), Stop> {
        if factor == 0 {
            return budget.spend(1);
        }
        let (field, pairs) = (self.field, self.entries[start..].iter_mut().zip(row));
        if field.prime() < 1 << 31 {
            // The casts and the mask in place of a branch let the compiler vectorise this.
            let (square, factor) = (field.prime().pow(2), u64::from(factor as u32));
            for (entry, &value) in pairs {
                let difference = entry.wrapping_sub(factor * u64::from(value as u32));
                *entry = difference.wrapping_add((difference >> 63).wrapping_neg() & square);
            }
        } else {
            // Shoup's product: with this quotient at hand, the estimate is at most one prime short.
            let quotient = (u128::from(factor) << 64) / u128::from(field.prime());
            for (entry, &value) in pairs {
                let estimate = ((u128::from(quotient as u64) * u128::from(value)) >> 64) as u64;
                let product = factor.wrapping_mul(value).wrapping_sub(estimate.wrapping_mul(field.prime()));
                *entry = field.difference(*entry, field.sum(product, 0));
            }
        }
        budget.spend(1 + row.len() / 8)
    }

    pub fn finish(mut self) -> Vec<u64> {
        self.entries.iter_mut().for_each(|entry| *entry %= self.field.prime());
        self.entries
    }
}
