//! Monomials packed into machine words, so that one operation handles several exponents.
//!
//! The fields lie in the order in which the monomial order reads them, each graded block led by its degree. The top
//! bit of each field is clear: it shows an overflow in a product and a borrow in a quotient (Monagan and Pearce).

use std::cmp::Ordering;
use std::ops::Range;

use crate::algebra::poly::{Monomial, MonomialOrder, Style};
use crate::run::Stop;

#[derive(Clone, Copy, Default)]
struct Place {
    word: usize,
    shift: u32,
}

#[derive(Clone)]
pub(super) struct Packing {
    bits: u32,
    /// The top bit of every field of a word.
    tops: u64,
    variables: Vec<Place>,
    degrees: Vec<(Place, Range<usize>)>,
    /// For each word, the fields in which the smaller exponent wins.
    reversed: Vec<u64>,
    /// For each word, the fields that hold exponents and not degrees.
    pub exponents: Vec<u64>,
    /// For each word, the bits that only an overflow sets.
    pub guards: Vec<u64>,
}

/// Runs `task` with ever wider fields, until its exponents fit.
pub(super) fn widening<T>(order: &MonomialOrder, mut task: impl FnMut(Packing) -> Result<T, Stop>) -> Result<T, Stop> {
    let mut attempts = [8, 16, 64].into_iter().map(|bits| task(Packing::new(order, bits)));
    attempts.find(|result| !matches!(result, Err(Stop::Exponent))).unwrap_or(Err(Stop::Exponent))
}

impl Packing {
    fn new(order: &MonomialOrder, bits: u32) -> Self {
        let (per_word, field) = (64 / bits as usize, u64::MAX >> (64 - bits));
        let graded = order.0.iter().filter(|(style, _)| *style != Style::Lex).count();
        let words = (order.variables() + graded).div_ceil(per_word).max(1);
        let tops = (u64::MAX / field) << (bits - 1);
        let mut packing = Self {
            bits,
            tops,
            variables: vec![Place::default(); order.variables()],
            degrees: Vec::new(),
            reversed: vec![0; words],
            exponents: vec![0; words],
            guards: vec![tops; words],
        };
        let place = |index: usize| Place { word: index / per_word, shift: 64 - bits * (1 + index % per_word) as u32 };
        let (mut start, mut used) = (0, 0);
        for &(style, length) in &order.0 {
            if style != Style::Lex {
                packing.degrees.push((place(used), start..start + length));
                used += 1;
            }
            for offset in 0..length {
                let is_reversed = style == Style::Grevlex;
                let own = place(used + if is_reversed { length - 1 - offset } else { offset });
                packing.variables[start + offset] = own;
                packing.exponents[own.word] |= field << own.shift;
                packing.reversed[own.word] |= if is_reversed { field << own.shift } else { 0 };
                packing.guards[own.word] |= (field & !u64::from(u32::MAX)) << own.shift;
            }
            (start, used) = (start + length, used + length);
        }
        packing
    }

    pub fn words(&self) -> usize {
        self.guards.len()
    }

    fn fields<'a>(&self, places: &'a [Place], packed: &'a [u64]) -> impl Iterator<Item = u64> + 'a {
        let field = u64::MAX >> (64 - self.bits);
        places.iter().map(move |place| packed[place.word] >> place.shift & field)
    }

    fn put(&self, place: Place, value: u64, packed: &mut [u64]) -> Result<(), Stop> {
        packed[place.word] |= value << place.shift;
        if value >> (self.bits - 1) == 0 { Ok(()) } else { Err(Stop::Exponent) }
    }

    pub fn pack(&self, monomial: &Monomial, packed: &mut [u64]) -> Result<(), Stop> {
        packed.fill(0);
        for (&place, &exponent) in self.variables.iter().zip(monomial.0.iter()) {
            self.put(place, exponent.into(), packed)?;
        }
        self.fill_degrees(packed)
    }

    /// Completes a monomial whose degree fields are clear.
    pub fn fill_degrees(&self, packed: &mut [u64]) -> Result<(), Stop> {
        for (place, block) in &self.degrees {
            let degree = self.fields(&self.variables[block.clone()], packed).sum();
            self.put(*place, degree, packed)?;
        }
        Ok(())
    }

    pub fn unpack(&self, packed: &[u64]) -> Monomial {
        Monomial(self.fields(&self.variables, packed).map(|exponent| exponent as u32).collect())
    }

    pub fn degree(&self, packed: &[u64]) -> u64 {
        self.fields(&self.variables, packed).sum()
    }

    /// A word that orders monomials as their word of this index does.
    #[inline]
    pub fn key(&self, packed: &[u64], index: usize) -> u64 {
        packed.get(index).map_or(0, |word| word ^ self.reversed[index])
    }

    pub fn compare(&self, first: &[u64], second: &[u64]) -> Ordering {
        let difference = first.iter().zip(second).position(|(a, b)| a != b);
        difference.map_or(Ordering::Equal, |index| self.key(first, index).cmp(&self.key(second, index)))
    }

    #[inline]
    pub fn divides(&self, divisor: &[u64], multiple: &[u64]) -> bool {
        divisor.iter().zip(multiple).all(|(a, b)| b.wrapping_sub(*a) & self.tops == 0)
    }

    /// By how much each field of `a` exceeds that of `b`, or zero.
    #[inline]
    pub fn excess(&self, a: u64, b: u64) -> u64 {
        let difference = (a | self.tops) - b;
        let kept = difference & self.tops;
        difference & (kept - (kept >> (self.bits - 1)))
    }

    /// A quick summary of which fields are not zero: a divisor has no bit that its multiple lacks.
    #[inline]
    pub fn signature(&self, packed: &[u64]) -> u64 {
        let occupied = |word: u64| (word + !self.tops) & self.tops;
        packed.iter().fold(0, |bits, &word| bits.rotate_right(1) | occupied(word))
    }

    /// A finer summary of the same kind, with several bits for each variable when they are few.
    pub fn mask(&self, packed: &[u64]) -> u64 {
        let share = (64 / self.variables.len().max(1)).clamp(1, 32) as u32;
        let exponents = self.fields(&self.variables, packed);
        exponents.fold(0, |bits, exponent| bits.rotate_left(share) | ((1 << exponent.min(share.into())) - 1))
    }
}
