//! Dense polynomials modulo a power of a prime, and Hensel lifting to it (von zur Gathen and Gerhard, 15.10).

use num_bigint::Sign;
use num_traits::Euclid;

use crate::algebra::modular::{Dense, Univariate};
use crate::algebra::number::words::dot;
use crate::algebra::number::{Domain, Integer, Integers};
use crate::algebra::poly::line::trim;
use crate::run::{Budget, Stop};

/// Up to this length the schoolbook methods are the faster.
const SHORT: usize = 10;
/// Up to this size the schoolbook product of integers is the faster.
const MOST_SHORT_BITS: u64 = 2048;
/// The most 32-bit digits in an operand of one product.
const LONGEST: usize = 1 << 15;

/// Coefficients from the constant up.
pub(super) type Big = Vec<Integer>;

/// Its polynomials have coefficients from zero up to the modulus, and may end in zeros.
pub(super) struct Residues<'a> {
    pub modulus: Integer,
    pub budget: &'a Budget,
}

impl<'a> Residues<'a> {
    pub fn new(line: Univariate<'a>, exponent: u32) -> Self {
        Self { modulus: Integer::from(line.field.order()).pow(exponent), budget: line.budget }
    }

    pub fn reduce(&self, f: &[Integer]) -> Result<Big, Stop> {
        let cost = 8 + (self.modulus.bits() as usize / 128).pow(2);
        f.iter().map(|value| self.budget.spend(cost).map(|()| value.rem_euclid(&self.modulus))).collect()
    }

    /// `f + sign * g`.
    fn add(&self, f: &[Integer], sign: i32, g: &[Integer]) -> Result<Big, Stop> {
        let mut sum = f.to_vec();
        sum.resize(f.len().max(g.len()), Integer::ZERO);
        sum.iter_mut().zip(g).for_each(|(own, other)| *own += other * sign);
        self.reduce(&sum)
    }

    /// The sum of the products of `f` from its start with `g` from its end.
    fn convolution(&self, f: &[Integer], g: &[Integer]) -> Result<Integer, Stop> {
        let (mut pairs, bits) = (f.iter().zip(g.iter().rev()), self.modulus.bits());
        if bits <= MOST_SHORT_BITS {
            self.budget.spend(8 + pairs.len() * (1 + (bits as usize / 64).pow(2) / 8))?;
            return Ok(dot(pairs, bits));
        }
        pairs.try_fold(Integer::ZERO, |sum, (a, b)| Ok(sum + Integers.mul(a, b, self.budget)?))
    }

    pub fn mul(&self, f: &[Integer], g: &[Integer]) -> Result<Big, Stop> {
        self.low_product(f, g, usize::MAX)
    }

    /// At most the first `length` coefficients. Long polynomials are multiplied as integers, by Kronecker's substitution.
    fn low_product(&self, f: &[Integer], g: &[Integer], length: usize) -> Result<Big, Stop> {
        let (f, g) = (&f[..length.min(f.len())], &g[..length.min(g.len())]);
        let mut product = vec![Integer::ZERO; (f.len() + g.len()).saturating_sub(1).min(length)];
        let width = (2 * self.modulus.bits() as usize).div_ceil(32) + 1;
        let piece = if f.len().min(g.len()) <= SHORT { 1 } else { (LONGEST / width).max(1) };
        if piece == 1 {
            for (place, sum) in product.iter_mut().enumerate() {
                let first = (place + 1).saturating_sub(g.len());
                *sum = self.convolution(&f[first..], &g[..place + 1 - first])?;
            }
            return self.reduce(&product);
        }
        let pack = |f: &[Integer]| {
            let mut digits = vec![0; f.len() * width];
            for (slot, value) in digits.chunks_mut(width).zip(f) {
                slot.iter_mut().zip(value.iter_u32_digits()).for_each(|(own, digit)| *own = digit);
            }
            Integer::from_slice(Sign::Plus, &digits)
        };
        for (i, a) in f.chunks(piece).map(pack).enumerate() {
            for (j, b) in g.chunks(piece).take(length.div_ceil(piece) - i).map(pack).enumerate() {
                let digits = Integers.mul(&a, &b, self.budget)?.to_u32_digits().1;
                for (sum, digits) in product[(i + j) * piece..].iter_mut().zip(digits.chunks(width)) {
                    *sum += Integer::from_slice(Sign::Plus, digits);
                }
            }
        }
        self.reduce(&product)
    }

    /// The quotient by a monic `g`. A long one comes from Newton's iteration on the reversed polynomials.
    pub fn quotient(&self, f: &[Integer], g: &[Integer]) -> Result<Big, Stop> {
        let length = (f.len() + 1).saturating_sub(g.len());
        let [f, g] = [f, g].map(|f| f.iter().rev().take(length).cloned().collect::<Big>());
        let mut quotient = Big::new();
        if g.len() <= 4 * SHORT {
            for value in &f {
                let sum = self.convolution(&g[1..], &quotient)?;
                quotient.push((value - sum).rem_euclid(&self.modulus));
            }
        } else {
            let mut inverse = vec![Integer::from(1)];
            while inverse.len() < length {
                let (known, next) = (inverse.len(), length.min(2 * inverse.len()));
                let mut error = self.low_product(&g, &inverse, next)?;
                error.resize(next, Integer::ZERO);
                let correction = self.low_product(&error[known..], &inverse, next - known)?;
                inverse.extend(self.add(&[], -1, &correction)?);
            }
            quotient = self.low_product(&f, &inverse, length)?;
        }
        quotient.reverse();
        Ok(quotient)
    }

    fn remainder(&self, f: &[Integer], g: &[Integer]) -> Result<Big, Stop> {
        let length = g.len() - 1;
        self.add(&f[..length.min(f.len())], -1, &self.low_product(&self.quotient(f, g)?, g, length)?)
    }
}

/// Lifts the monic, coprime factors of `f` from the prime to its power `exponent`. `f` is monic modulo that.
pub(super) fn lift(line: Univariate, f: Big, factors: &[Dense], exponent: u32) -> Result<Vec<Big>, Stop> {
    if factors.len() == 1 {
        return Ok(vec![f]);
    }
    let (left, right) = factors.split_at(factors.len() / 2);
    let (first, second) = (line.product(left)?, line.product(right)?);
    let inverse = line.inverse_modulo(&second, &first)?.ok_or(Stop::Size)?;
    // `inverse` inverts `f / g` modulo `g`, to the precision of `g`.
    let [mut g, mut inverse] = [first, inverse].map(|f| f.into_iter().map(Integer::from).collect::<Big>());
    let mut known = 1;
    for shift in (0..exponent.next_power_of_two().ilog2()).rev() {
        let next = exponent.div_ceil(1 << shift);
        let (low, high) = (Residues::new(line, known), Residues::new(line, next));
        let f = high.reduce(&f)?;
        let cofactor = high.quotient(&f, &g)?;
        if known > 1 {
            let unit = low.remainder(&low.mul(&low.reduce(&cofactor)?, &inverse)?, &g)?;
            inverse = low.remainder(&low.mul(&inverse, &low.add(&[2.into()], -1, &unit)?)?, &g)?;
        }
        let mut error = high.add(&f, -1, &high.mul(&cofactor, &g)?)?;
        trim(&mut error);
        error.iter_mut().for_each(|value| *value /= &low.modulus);
        let correction = low.remainder(&low.mul(&error, &inverse)?, &g)?;
        g = high.add(&g, 1, &correction.iter().map(|value| value * &low.modulus).collect::<Big>())?;
        known = next;
    }
    let cofactor = Residues::new(line, exponent).quotient(&f, &g)?;
    Ok([lift(line, g, left, exponent)?, lift(line, cofactor, right, exponent)?].concat())
}
