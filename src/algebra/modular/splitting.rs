//! Factors of a monic separable polynomial over a finite field, after Cantor and Zassenhaus (1981).
//!
//! The factors are first grouped by degree, which involves no chance. A part is irreducible when it has its
//! group's degree, so chance decides only how soon that happens.

use super::{Dense, Univariate, room, trimmed};
use crate::algebra::random::Random;
use crate::run::Stop;

/// So many degrees share one gcd, which costs more than a product.
const BATCH: usize = 12;

/// The matrix of raising to the power of the field's order, modulo a polynomial.
struct Frobenius<'a> {
    line: Univariate<'a>,
    rows: Vec<Vec<u64>>,
}

impl<'a> Frobenius<'a> {
    fn new(line: Univariate<'a>, f: &[u64]) -> Result<Self, Stop> {
        let degree = f.len() - 1;
        room(degree, degree, line.budget)?;
        let (step, mut power) = (line.pow_modulo(&[0, 1], line.field.order(), f)?, vec![1]);
        let mut rows = vec![vec![0; degree]; degree];
        for column in 0..degree {
            rows.iter_mut().zip(&power).for_each(|(row, &value)| row[column] = value);
            power = line.mul_modulo(&power, &step, f)?;
        }
        Ok(Self { line, rows })
    }

    fn apply(&self, g: &[u64]) -> Result<Dense, Stop> {
        let entry = |row: &Vec<u64>| self.line.charge(g.len()).map(|()| self.line.field.dot(row, g));
        self.rows.iter().map(entry).collect::<Result<_, _>>().map(trimmed)
    }

    /// Each degree that a factor has, with the product of those factors.
    fn groups(&self, f: &[u64]) -> Result<Vec<(usize, Dense)>, Stop> {
        let (line, mut groups) = (self.line, Vec::new());
        let (mut rest, mut power, mut degree) = (f.to_vec(), vec![0, 1], 0);
        while 2 * (degree + 1) < rest.len() {
            let (mut batch, mut product) = (Vec::new(), vec![1]);
            while batch.len() < BATCH && 2 * (degree + 1) < rest.len() {
                (power, degree) = (self.apply(&power)?, degree + 1);
                let vanishing = line.sub(&power, &[0, 1]);
                product = line.mul_modulo(&product, &vanishing, &rest)?;
                batch.push((degree, vanishing));
            }
            let mut found = line.gcd(&rest, &product)?;
            rest = line.divide(&rest, &found)?.0;
            for (degree, vanishing) in batch {
                let group = line.gcd(&vanishing, &found)?;
                if group.len() > 1 {
                    found = line.divide(&found, &group)?.0;
                    groups.push((degree, group));
                }
            }
        }
        groups.extend((rest.len() > 1).then(|| (rest.len() - 1, rest)));
        Ok(groups)
    }

    /// A random polynomial that is a constant modulo each factor of this degree.
    fn random_trace(&self, degree: usize, random: &mut Random) -> Result<Dense, Stop> {
        let mut conjugate = trimmed(self.rows.iter().map(|_| self.line.field.random(random)).collect());
        let mut trace = conjugate.clone();
        for _ in 1..degree {
            conjugate = self.apply(&conjugate)?;
            self.line.add_multiple(&mut trace, 1, &conjugate)?;
        }
        Ok(trace)
    }
}

impl Univariate<'_> {
    /// The degree of each irreducible factor.
    pub fn factor_degrees(self, f: &[u64]) -> Result<Vec<usize>, Stop> {
        let groups = Frobenius::new(self, f)?.groups(f)?;
        Ok(groups.iter().flat_map(|(degree, group)| vec![*degree; (group.len() - 1) / degree]).collect())
    }

    pub fn factors(self, f: &[u64], random: &mut Random) -> Result<Vec<Dense>, Stop> {
        let (frobenius, mut factors) = (Frobenius::new(self, f)?, Vec::new());
        for (degree, group) in frobenius.groups(f)? {
            let mut parts = vec![group];
            loop {
                factors.extend(parts.extract_if(.., |part| part.len() == degree + 1));
                if parts.is_empty() {
                    break;
                }
                let trace = frobenius.random_trace(degree, random)?;
                for part in std::mem::take(&mut parts) {
                    let half = self.gcd(&part, &self.vanishing_on_half(&trace, &part)?)?;
                    parts.extend([self.divide(&part, &half)?.0, half].into_iter().filter(|part| part.len() > 1));
                }
            }
        }
        Ok(factors)
    }

    /// Applies to `g` a polynomial whose roots are about half of the field.
    fn vanishing_on_half(self, g: &[u64], modulus: &[u64]) -> Result<Dense, Stop> {
        let g = self.divide(g, modulus)?.1;
        if self.field.base.prime() > 2 {
            return Ok(self.sub(&self.pow_modulo(&g, self.field.order() / 2, modulus)?, &[1]));
        }
        (1..self.field.degree).try_fold(g.clone(), |sum, _| Ok(self.sub(&self.mul_modulo(&sum, &sum, modulus)?, &g)))
    }
}
