//! A hash table that numbers packed monomials in the order of their arrival.

use super::packing::Packing;
use crate::run::{Budget, Stop};

const VACANT: u32 = u32::MAX;

pub(super) struct Table {
    guards: Vec<u64>,
    one: Vec<u64>,
    words: Vec<u64>,
    count: usize,
    /// Open addressing, at most half full.
    slots: Vec<u32>,
}

#[inline(always)]
fn first_slot(words: impl Iterator<Item = u64>, slots: usize) -> usize {
    let hash = words.fold(0_u64, |hash, word| {
        let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    });
    (hash.wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as usize & (slots - 1)
}

impl Table {
    pub fn new(packing: &Packing) -> Self {
        let (guards, one) = (packing.guards.clone(), vec![0; packing.words()]);
        Self { guards, one, words: Vec::new(), count: 0, slots: vec![VACANT; 64] }
    }

    pub fn len(&self) -> usize {
        self.count
    }

    #[inline]
    pub fn get(&self, id: u32) -> &[u64] {
        &self.words[id as usize * self.one.len()..][..self.one.len()]
    }

    pub fn intern(&mut self, packed: &[u64], budget: &Budget) -> Result<u32, Stop> {
        self.make_room(1, budget)?;
        let one = std::mem::take(&mut self.one);
        let id = self.product(packed, &one);
        self.one = one;
        id
    }

    /// Numbers the products of `multiplier` with these monomials of `source`.
    pub fn products(
        &mut self,
        multiplier: &[u64],
        (source, monomials): (&Self, &[u32]),
        ids: &mut [u32],
        budget: &Budget,
    ) -> Result<(), Stop> {
        self.make_room(monomials.len(), budget)?;
        // With the length known, the loops over words unroll.
        match *multiplier {
            [a] => self.multiply(&[a], source, monomials, ids),
            [a, b] => self.multiply(&[a, b], source, monomials, ids),
            [a, b, c] => self.multiply(&[a, b, c], source, monomials, ids),
            _ => self.multiply(multiplier, source, monomials, ids),
        }
    }

    #[inline(always)]
    fn multiply(&mut self, multiplier: &[u64], source: &Self, monomials: &[u32], ids: &mut [u32]) -> Result<(), Stop> {
        let width = multiplier.len();
        for (id, &monomial) in ids.iter_mut().zip(monomials) {
            *id = self.product(multiplier, &source.words[monomial as usize * width..][..width])?;
        }
        Ok(())
    }

    /// A product that overflows equals nothing in the table, so only new ones are checked.
    #[inline(always)]
    fn product(&mut self, first: &[u64], second: &[u64]) -> Result<u32, Stop> {
        let (width, sums) = (first.len(), first.iter().zip(second).map(|(a, b)| a + b));
        let mut slot = first_slot(sums.clone(), self.slots.len());
        while self.slots[slot] != VACANT {
            let known = &self.words[self.slots[slot] as usize * width..][..width];
            if sums.clone().zip(known).fold(0, |difference, (a, b)| difference | (a ^ b)) == 0 {
                return Ok(self.slots[slot]);
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        if sums.clone().zip(&self.guards).any(|(word, guard)| word & guard != 0) {
            return Err(Stop::Exponent);
        }
        self.words.extend(sums);
        self.slots[slot] = self.count as u32;
        self.count += 1;
        Ok(self.slots[slot])
    }

    #[inline]
    fn make_room(&mut self, more: usize, budget: &Budget) -> Result<(), Stop> {
        budget.spend(1 + more * (2 + self.one.len()) / 8)?;
        let needed = 2 * (self.count + more);
        if needed <= self.slots.len() { Ok(()) } else { self.grow(needed.next_power_of_two(), budget) }
    }

    #[cold]
    fn grow(&mut self, size: usize, budget: &Budget) -> Result<(), Stop> {
        u32::try_from(size).map_err(|_| Stop::Size)?;
        budget.reserve(4 * size * (1 + self.one.len()))?;
        self.slots = Vec::new();
        budget.lengthen(&mut self.slots, size, VACANT)?;
        for id in 0..self.count as u32 {
            budget.spend(1)?;
            let mut slot = first_slot(self.get(id).iter().copied(), size);
            while self.slots[slot] != VACANT {
                slot = (slot + 1) & (size - 1);
            }
            self.slots[slot] = id;
        }
        Ok(())
    }
}
