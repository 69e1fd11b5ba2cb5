//! Chinese remaindering by a product tree, which suits thousands of primes, and rational reconstruction.

use num_integer::Integer as _;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::algebra::number::{Domain, Integer, Integers, PrimeField, cofactors};
use crate::run::{Budget, Stop};

/// A number this many bits shorter than the modulus is not taken for chance.
const MARGIN: u64 = 32;

pub(super) struct Moduli<'a> {
    fields: &'a [PrimeField],
    /// The primes, the products of neighbours, and so on up to the product of all.
    levels: Vec<Vec<Integer>>,
    /// Modulo each prime, the inverse of the product of the others.
    inverses: Vec<u64>,
}

impl<'a> Moduli<'a> {
    /// There is at least one field, and no two are the same.
    pub fn new(fields: &'a [PrimeField], budget: &Budget) -> Result<Self, Stop> {
        let mut levels = vec![fields.iter().map(|field| Integer::from(field.prime())).collect::<Vec<_>>()];
        while let Some(level) = levels.last().filter(|level| level.len() > 1) {
            let product = |pair: &[Integer]| Integers.mul(&pair[0], pair.get(1).unwrap_or(&Integer::one()), budget);
            levels.push(level.chunks(2).map(product).collect::<Result<_, _>>()?);
        }
        let mut moduli = Self { fields, levels, inverses: Vec::new() };
        let others = moduli.split(moduli.sum(vec![Integer::one(); fields.len()], budget)?, budget)?;
        moduli.inverses = fields.iter().zip(others).map(|(field, value)| field.inverse(value)).collect();
        Ok(moduli)
    }

    pub fn product(&self) -> &Integer {
        &self.levels[self.levels.len() - 1][0]
    }

    pub fn is_small(&self, value: &Integer) -> bool {
        value.bits() + MARGIN < self.product().bits()
    }

    /// What makes `combine` give its number times `factor`.
    pub fn scale(&self, factor: &Integer, budget: &Budget) -> Result<Vec<u64>, Stop> {
        let pairs = self.split(factor.clone(), budget)?.into_iter().zip(&self.inverses);
        Ok(self.fields.iter().zip(pairs).map(|(field, (value, inverse))| field.product(value, *inverse)).collect())
    }

    /// The number nearest zero with these residues, times the factor of `scale`. Missing residues are zero.
    pub fn combine(&self, residues: &[u64], scale: &[u64], budget: &Budget) -> Result<Integer, Stop> {
        let weight = |place: usize| self.fields[place].product(*residues.get(place).unwrap_or(&0), scale[place]).into();
        let value = self.sum((0..scale.len()).map(weight).collect(), budget)? % self.product();
        Ok(if &value * 2 > *self.product() { value - self.product() } else { value })
    }

    /// The sum of each weight times the product of the other primes.
    fn sum(&self, mut weights: Vec<Integer>, budget: &Budget) -> Result<Integer, Stop> {
        for level in &self.levels {
            let merge = |(values, products): (&[Integer], &[Integer])| match (values, products) {
                ([a, b], [p, q]) => Ok(Integers.mul(a, q, budget)? + Integers.mul(b, p, budget)?),
                _ => Ok(values[0].clone()),
            };
            weights = weights.chunks(2).zip(level.chunks(2)).map(merge).collect::<Result<_, Stop>>()?;
        }
        Ok(weights.swap_remove(0))
    }

    /// The residue modulo each prime.
    fn split(&self, value: Integer, budget: &Budget) -> Result<Vec<u64>, Stop> {
        let mut values = vec![value];
        for level in self.levels.iter().rev() {
            budget.spend(level.len() * (5 + (level[0].bits() as usize / 128).pow(2)))?;
            values = level.iter().enumerate().map(|(place, product)| &values[place / 2] % product).collect();
        }
        Ok(self.fields.iter().zip(&values).map(|(field, value)| field.integer(value)).collect())
    }
}

/// The positive denominator of a fraction that is `value` modulo `modulus` and much shorter than it. It shows as a
/// large quotient in Euclid's algorithm; see Monagan, "Maximal quotient rational reconstruction".
pub(super) fn denominator(value: &Integer, modulus: &Integer, budget: &Budget) -> Result<Option<Integer>, Stop> {
    let (mut remainders, mut factors) = ((modulus.clone(), value.abs()), (Integer::zero(), Integer::one()));
    while !remainders.1.is_zero() {
        budget.spend(20 + modulus.bits() as usize / 128)?;
        if remainders.1.bits() + MARGIN + u64::from(modulus.bits().ilog2()) < remainders.0.bits() {
            return Ok(Some(factors.1.abs()));
        }
        let step = |(a, b): (Integer, Integer), [p, q, r, s]: [i64; 4]| (&a * p + &b * q, &a * r + &b * s);
        // Lehmer's steps are decided by 62 bits, so they never pass over a quotient that is large enough.
        let shift = remainders.0.bits().saturating_sub(62);
        let [high, low] = [&remainders.0, &remainders.1].map(|value| (value >> shift).to_i64().unwrap_or(0));
        let matrix = cofactors(high, low);
        if matrix[1] == 0 {
            let (quotient, rest) = remainders.0.div_rem(&remainders.1);
            let next = factors.0 - quotient * &factors.1;
            (remainders, factors) = ((remainders.1, rest), (factors.1, next));
        } else {
            (remainders, factors) = (step(remainders, matrix), step(factors, matrix));
        }
    }
    Ok(None)
}
