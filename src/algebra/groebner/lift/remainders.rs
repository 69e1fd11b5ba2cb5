//! Between big integers and their residues modulo primes below 2^31.

use num_traits::{One, Signed};

use crate::algebra::number::words::{add_multiple, from_words};
use crate::algebra::number::{Integer, PrimeField};
use crate::run::{Budget, Stop};

/// Reduces big integers with one multiplication for each of their words.
pub(crate) struct Reducer {
    pub field: PrimeField,
    /// The powers of 2^64.
    powers: Vec<u64>,
}

/// The Chinese remainder theorem in Lagrange's form, with two primes to a word.
pub(crate) struct Remainders<'a> {
    fields: &'a [PrimeField],
    pub modulus: Integer,
    /// The words of the modulus, and a spare one.
    words: Vec<u64>,
    /// For each two primes, the modulus without them.
    cofactors: Vec<Vec<u64>>,
    /// For each prime, the inverse of the modulus without it.
    pub weights: Vec<u64>,
}

impl Reducer {
    pub fn new(field: PrimeField) -> Self {
        Self { field, powers: vec![1, field.power(2, 64)] }
    }

    pub fn residue(&mut self, value: &Integer) -> u64 {
        let words = value.iter_u64_digits();
        while self.powers.len() < words.len() {
            self.powers.push(self.field.product(self.powers[self.powers.len() - 1], self.powers[1]));
        }
        let sum: u128 = words.zip(&self.powers).map(|(word, &power)| u128::from(word) * u128::from(power)).sum();
        let residue = self.field.residue(sum);
        if value.is_negative() { self.field.difference(0, residue) } else { residue }
    }
}

fn product(fields: &[PrimeField]) -> u64 {
    fields.iter().map(|field| field.prime()).product()
}

impl<'a> Remainders<'a> {
    pub fn new(fields: &'a [PrimeField], budget: &Budget) -> Result<Self, Stop> {
        budget.reserve(2 * fields.len() * fields.len())?;
        let modulus = fields.chunks(2).fold(Integer::one(), |modulus, pair| modulus * product(pair));
        let (mut cofactors, mut weights) = (Vec::new(), Vec::new());
        for pair in fields.chunks(2) {
            budget.spend(50 + fields.len())?;
            let cofactor = &modulus / product(pair);
            let residue = (&cofactor % product(pair)).iter_u64_digits().sum::<u64>();
            weights.extend(
                pair.iter()
                    .map(|field| field.inverse(field.product(residue % field.prime(), product(pair) / field.prime()))),
            );
            cofactors.push(cofactor.iter_u64_digits().collect());
        }
        let words = modulus.iter_u64_digits().chain([0]).collect();
        Ok(Self { fields, modulus, words, cofactors, weights })
    }

    /// Changes weights so that they give `factor` times what they gave.
    pub fn scale(&self, weights: &mut [u64], factor: &Integer, budget: &Budget) -> Result<(), Stop> {
        for (weights, pair) in weights.chunks_mut(2).zip(self.fields.chunks(2)) {
            budget.spend(10 + factor.bits() as usize / 64)?;
            let residue = (factor % product(pair)).iter_u64_digits().sum::<u64>();
            for (weight, field) in weights.iter_mut().zip(pair) {
                *weight = field.product(*weight, residue % field.prime());
            }
        }
        Ok(())
    }

    /// The integer near zero that has these residues, one for each prime.
    pub fn combine(&self, residue: impl Fn(usize) -> u32, weights: &[u64], budget: &Budget) -> Result<Integer, Stop> {
        budget.spend(10 + self.words.len() * (8 + self.words.len()) / 8)?;
        let (mut sum, mut quotient) = (vec![0; self.words.len()], 0.5);
        for (index, (pair, cofactor)) in self.fields.chunks(2).zip(&self.cofactors).enumerate() {
            let part = |own: usize| pair[own].product(residue(2 * index + own).into(), weights[2 * index + own]);
            let factor = if let [p, q] = pair { part(0) * q.prime() + part(1) * p.prime() } else { part(0) };
            quotient += factor as f64 / product(pair) as f64;
            add_multiple(&mut sum, cofactor.iter().copied(), factor);
        }
        let (mut carry, mut borrow) = (0, false);
        for (total, &word) in sum.iter_mut().zip(&self.words) {
            let low;
            (low, carry) = word.carrying_mul(quotient as u64, carry);
            (*total, borrow) = total.borrowing_sub(low, borrow);
        }
        Ok(from_words(&sum, borrow))
    }
}
