//! Dense polynomials in one variable over a finite field, by the classical algorithms.

use super::Galois;
use crate::algebra::number::power_by;
use crate::run::{Budget, Stop};

/// With so few terms in a factor or a quotient, as in Euclid's algorithm, adding multiples beats summing products.
const SHORT: usize = 4;

/// Coefficients from the constant up. The last is not zero.
pub(crate) type Dense = Vec<u64>;

#[derive(Clone, Copy)]
pub(crate) struct Univariate<'a> {
    pub field: Galois,
    pub budget: &'a Budget,
}

pub(crate) fn trimmed(mut f: Vec<u64>) -> Dense {
    f.truncate(f.iter().rposition(|&value| value != 0).map_or(0, |last| last + 1));
    f
}

impl Univariate<'_> {
    pub fn charge(self, products: usize) -> Result<(), Stop> {
        self.budget.spend(1 + products * self.field.cost() / 4)
    }

    /// Adds `factor * g` to `f`.
    pub fn add_multiple(self, f: &mut Dense, factor: u64, g: &[u64]) -> Result<(), Stop> {
        self.charge(4 * g.len())?;
        f.resize(f.len().max(g.len()), 0);
        self.field.add_multiple(f, factor, g);
        *f = trimmed(std::mem::take(f));
        Ok(())
    }

    pub fn sub(self, f: &[u64], g: &[u64]) -> Dense {
        let at = |f: &[u64], index: usize| f.get(index).copied().unwrap_or(0);
        trimmed((0..f.len().max(g.len())).map(|index| self.field.difference(at(f, index), at(g, index))).collect())
    }

    pub fn scale(self, f: &[u64], factor: u64) -> Dense {
        trimmed(f.iter().map(|&value| self.field.product(value, factor)).collect())
    }

    pub fn monic(self, f: &[u64]) -> Dense {
        f.last().map_or(Vec::new(), |&leading| self.scale(f, self.field.inverse(leading)))
    }

    pub fn value(self, f: &[u64], point: u64) -> u64 {
        f.iter().rev().fold(0, |sum, &value| self.field.sum(self.field.product(sum, point), value))
    }

    pub fn derivative(self, f: &[u64]) -> Dense {
        let term = |(&value, exponent): (&u64, u64)| self.field.product(value, exponent % self.field.base.prime());
        trimmed(f.iter().zip(0..).skip(1).map(term).collect())
    }

    pub fn mul(self, f: &[u64], g: &[u64]) -> Result<Dense, Stop> {
        if f.is_empty() || g.is_empty() {
            return Ok(Vec::new());
        }
        let (short, long) = if f.len() < g.len() { (f, g) } else { (g, f) };
        if short.len() <= SHORT {
            self.charge(f.len() * g.len())?;
            let mut product = vec![0; f.len() + g.len() - 1];
            for (place, &factor) in short.iter().enumerate() {
                self.field.add_multiple(&mut product[place..], factor, long);
            }
            return Ok(product);
        }
        let reversed: Vec<u64> = g.iter().rev().copied().collect();
        let (degree, mut product) = (g.len() - 1, Vec::with_capacity(f.len() + g.len()));
        for place in 0..f.len() + degree {
            self.charge(f.len().min(g.len()))?;
            product.push(self.field.dot(&f[place.saturating_sub(degree)..], &reversed[degree.saturating_sub(place)..]));
        }
        Ok(product)
    }

    pub fn product<'f>(self, factors: impl IntoIterator<Item = &'f Dense>) -> Result<Dense, Stop> {
        factors.into_iter().try_fold(vec![1], |product, factor| self.mul(&product, factor))
    }

    /// The quotient and the remainder. `g` is not zero.
    pub fn divide(self, f: &[u64], g: &[u64]) -> Result<(Dense, Dense), Stop> {
        let Some(gap) = f.len().checked_sub(g.len()) else { return Ok((Vec::new(), f.to_vec())) };
        let (field, degree) = (self.field, g.len() - 1);
        let (inverse, mut quotient) = (field.inverse(g[degree]), vec![0; gap + 1]);
        if gap < SHORT {
            self.charge((gap + 1) * (4 + 2 * degree))?;
            let mut rest = f.to_vec();
            for place in (0..=gap).rev() {
                quotient[place] = field.product(rest[place + degree], inverse);
                field.add_multiple(&mut rest[place..], field.difference(0, quotient[place]), g);
            }
            return Ok((quotient, trimmed(rest)));
        }
        let reversed: Vec<u64> = g.iter().rev().copied().collect();
        for place in (0..=gap).rev() {
            self.charge(4 + degree.min(gap) + degree)?;
            let rest = field.difference(f[place + degree], field.dot(&quotient[place + 1..], &reversed[1..]));
            quotient[place] = field.product(rest, inverse);
        }
        let mut remainder = Vec::with_capacity(degree);
        for place in 0..degree {
            self.charge(gap.min(place))?;
            remainder.push(field.difference(f[place], field.dot(&quotient, &reversed[degree - place..])));
        }
        Ok((quotient, trimmed(remainder)))
    }

    pub fn mul_modulo(self, f: &[u64], g: &[u64], modulus: &[u64]) -> Result<Dense, Stop> {
        Ok(self.divide(&self.mul(f, g)?, modulus)?.1)
    }

    pub fn pow_modulo(self, f: &[u64], exponent: u64, modulus: &[u64]) -> Result<Dense, Stop> {
        power_by(vec![1], &f.to_vec(), exponent, |a, b| self.mul_modulo(a, b, modulus))
    }

    /// It is monic.
    pub fn gcd(self, f: &[u64], g: &[u64]) -> Result<Dense, Stop> {
        let (mut f, mut g) = (f.to_vec(), g.to_vec());
        while !g.is_empty() {
            (g, f) = (self.divide(&f, &g)?.1, g);
        }
        Ok(self.monic(&f))
    }

    /// None unless `f` is prime to the modulus.
    pub fn inverse_modulo(self, f: &[u64], modulus: &[u64]) -> Result<Option<Dense>, Stop> {
        let (mut remainders, mut factors) = ((modulus.to_vec(), self.divide(f, modulus)?.1), (Vec::new(), vec![1]));
        while !remainders.1.is_empty() {
            let (quotient, remainder) = self.divide(&remainders.0, &remainders.1)?;
            let factor = self.sub(&factors.0, &self.mul(&quotient, &factors.1)?);
            (remainders, factors) = ((remainders.1, remainder), (factors.1, factor));
        }
        Ok((remainders.0.len() == 1).then(|| self.scale(&factors.0, self.field.inverse(remainders.0[0]))))
    }

    pub fn is_separable(self, f: &[u64]) -> Result<bool, Stop> {
        Ok(self.gcd(f, &self.derivative(f))?.len() == 1)
    }
}
