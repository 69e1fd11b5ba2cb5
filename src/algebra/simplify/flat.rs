//! Sums as polynomials over ZZ, with one variable for a suitable power of each atom: their gcds and factors.

use std::collections::BTreeMap;

use num_integer::Integer as _;
use num_traits::{CheckedDiv, Zero};

use super::sum::{limited, times};
use super::{Atom, Exponent, Found, Obstacle, Product, Simplifier, Sum};
use crate::algebra::factor::Factorial;
use crate::algebra::number::{Integer, Integers, Rational, Rationals};
use crate::algebra::poly::{Monomial, MonomialOrder, Poly, Ring, Style};

/// A number, a product of exponentials, and the other factors with their exponents.
pub(super) type Factored = (Rational, Product, Vec<(Sum, Exponent)>);

struct Flat {
    ring: Ring<Integers>,
    /// The power that each variable stands for, in ascending order.
    powers: Vec<(Atom, Exponent)>,
    /// It multiplies each polynomial, so that none has negative exponents.
    shift: Product,
}

impl Simplifier<'_> {
    fn flat(&self, sums: &[&Sum]) -> Found<Flat> {
        let mut ranges = BTreeMap::<&Atom, (Exponent, Exponent)>::new();
        for (atom, exponent) in sums.iter().flat_map(|sum| sum.atoms()) {
            self.budget.spend(10)?;
            // Only an exponential may take a larger step: x^2 - 1 has factors that no polynomial in x^2 has.
            let first = if matches!(atom, Atom::Exp(_)) { Exponent::ZERO } else { Exponent::ONE };
            let (step, least) = ranges.entry(atom).or_insert((first, Exponent::ZERO));
            *step =
                limited(Some(Exponent::new(step.numer().gcd(exponent.numer()), step.denom().lcm(exponent.denom()))))?;
            *least = *exponent.min(least);
        }
        let lowest = ranges.iter().filter(|(_, range)| !range.1.is_zero());
        Ok(Flat {
            ring: Ring { domain: Integers, order: MonomialOrder::single(Style::Grevlex, ranges.len()) },
            shift: Product(lowest.map(|(atom, range)| ((*atom).clone(), -range.1)).collect()),
            powers: ranges.into_iter().map(|(atom, range)| (atom.clone(), range.0)).collect(),
        })
    }

    /// The common denominator of the coefficients, and the sum times it and the shift.
    fn flattened(&self, flat: &Flat, sum: &Sum) -> Found<(Integer, Poly<Integer>)> {
        let term = |(product, coefficient): (&Product, &Rational)| {
            let mut monomial = Monomial::one(flat.powers.len());
            self.budget.spend(20 + flat.powers.len())?;
            for (atom, exponent) in product.joined(&flat.shift)?.0 {
                let place = flat.powers.partition_point(|own| own.0 < atom);
                monomial.0[place] = limited(exponent.checked_div(&flat.powers[place].1))?.to_integer() as u32;
            }
            Ok((monomial, coefficient.clone()))
        };
        let terms = sum.0.iter().map(term).collect::<Found<_>>()?;
        Ok(flat.ring.over(Rationals).collect(terms, self.budget)?.cleared(self.budget)?)
    }

    fn unflattened(&self, flat: &Flat, f: &Poly<Integer>) -> Found<Sum> {
        let mut sum = Sum::default();
        for (monomial, coefficient) in &f.terms {
            let present = flat.powers.iter().zip(&monomial.0).filter(|(_, exponent)| **exponent > 0);
            let powers = present.map(|((atom, step), &own)| Ok((atom.clone(), times(*step, i64::from(own).into())?)));
            self.add_term(&mut sum, Product(powers.collect::<Found<_>>()?), coefficient.clone().into())?;
        }
        Ok(sum)
    }

    /// The gcd, and a quotient equal to `above / below` without it.
    pub(super) fn cancelled(&self, above: &Sum, below: &Sum) -> Found<[Sum; 3]> {
        let flat = self.flat(&[above, below])?;
        let ((a, f), (b, g)) = (self.flattened(&flat, above)?, self.flattened(&flat, below)?);
        let common = Integers::gcd(&flat.ring, &f, &g, self.seed, self.budget)?;
        let rest = |f: &Poly<Integer>, scale: Integer| {
            self.scaled(&self.unflattened(&flat, &flat.ring.quotient(f, &common, self.budget)?)?, &scale.into())
        };
        Ok([self.unflattened(&flat, &common)?, rest(&f, b)?, rest(&g, a)?])
    }

    /// None unless `divisor` divides `sum` as a polynomial in the atoms.
    pub fn exact_quotient(&self, sum: &Sum, divisor: &Sum) -> Found<Option<Sum>> {
        let [_, above, below] = self.cancelled(sum, divisor)?;
        let is_rational = !below.atoms().any(|own| own.0.is_algebraic());
        let quotient = self.quietly(|| is_rational.then(|| self.fraction(above, below)));
        Ok(quotient.transpose()?.filter(|own| own.below.is_one()).map(|own| own.above))
    }

    /// A number, a product of exponentials, and primitive factors that are irreducible as polynomials in the atoms.
    pub(super) fn factors(&self, sum: &Sum) -> Found<Factored> {
        let flat = self.flat(&[sum])?;
        let found = Integers::factor(&flat.ring, &self.flattened(&flat, sum)?.1, self.seed, self.budget)?;
        let (mut unit, mut factors) = (flat.shift.inverse(), Vec::new());
        let mut content = sum.leading().ok_or(Obstacle::Zero)?.1.clone();
        for (factor, multiplicity) in found.factors {
            let factor = self.primitive(&self.unflattened(&flat, &factor)?)?.1;
            let (leading, coefficient) = factor.leading().ok_or(Obstacle::Zero)?;
            content /= coefficient.pow(multiplicity as i32);
            let multiplicity = Exponent::from(i64::from(multiplicity));
            match &leading.0[..] {
                [(atom @ Atom::Exp(_), step)] if factor.0.len() == 1 => {
                    unit = unit.joined(&Product::of(atom.clone(), times(*step, multiplicity)?))?;
                }
                _ => factors.push((factor, multiplicity)),
            }
        }
        factors.sort();
        Ok((content, unit, factors))
    }
}
