//! Sums of imaginary exponentials, arranged so that they read well as sines and cosines.

use std::collections::BTreeSet;

use num_integer::Integer as _;
use num_traits::{Signed, Zero};

use super::sum::limited;
use super::{Atom, Exponent, Found, Obstacle, Product, Simplifier, Sum, Value};
use crate::algebra::number::Rational;

const CANCELLING_WORK: u64 = 3_000_000;
const MOST_DEGREE: i64 = 64;

impl Simplifier<'_> {
    fn is_wave(&self, atom: &Atom) -> bool {
        matches!(atom, Atom::Exp(_)) && !self.is_real_atom(atom)
    }

    /// Like [`Self::primitive`], but for the coefficients that the sines and cosines of a real sum have.
    pub fn primitive_wave(&self, sum: &Sum) -> Found<(Rational, Sum)> {
        let is_rising = |product: &Product| {
            product.powers().rev().find(|own| self.is_wave(own.0)).map(|(_, exponent)| exponent.is_positive())
        };
        if sum.0.keys().all(|product| is_rising(product) != Some(true)) {
            return self.primitive(sum);
        }
        let written = sum.0.iter().filter_map(|(product, own)| match is_rising(product) {
            Some(false) => None,
            Some(true) if product.exponent(&Atom::Phase).is_zero() => Some(own + own),
            Some(true) => Some(-own - own),
            None => Some(own.clone()),
        });
        let written: Vec<Rational> = written.collect();
        let content = self.content(&written)?;
        let content = if written.last().is_some_and(Signed::is_negative) { -content } else { content };
        Ok((content.clone(), self.scaled(sum, &content.recip())?))
    }

    /// The unit that makes `sum` real, if there is one: it centres the frequencies on 0, and turns by a constant angle.
    fn straightener(&self, sum: &Sum) -> Found<Option<Sum>> {
        self.quietly(|| {
            let mut angles = BTreeSet::new();
            for product in sum.0.keys() {
                angles.extend(self.parts(&self.exponent_of(product)?)?.map(|[_, angle]| angle));
            }
            let share = Exponent::new(-1, angles.len().max(1) as i64);
            let total = angles.into_iter().try_fold(Value::zero(), |all, own| self.add(all, own))?;
            let turn = self.mul(&self.scale(&total, share)?, &Value::imaginary_unit())?;
            let unit = self.exponentials(turn.above, &turn.below)?.above;
            let centred = self.times(sum, &unit)?;
            let Some([real, imaginary]) = self.parts(&centred.clone().into())? else { return Ok(None) };
            // If the sum is (a + b*I) times a real one, each term of that gives the ratio of a to b.
            let Some((product, _)) = real.above.leading().or(imaginary.above.leading()) else { return Ok(None) };
            let part = |own: &Value| Sum::number(own.above.0.get(product).cloned().unwrap_or_default());
            let turn =
                self.plus(part(&real), self.times(&part(&imaginary), &Value::imaginary_unit().above)?.negated())?;
            let is_real = self.is_real(&self.times(&centred, &turn)?.into())?;
            is_real.then(|| self.times(&unit, &turn)).transpose()
        })
    }

    pub(super) fn straightened(&self, sum: Sum) -> Found<Sum> {
        self.straightener(&sum)?.map_or(Ok(sum.clone()), |unit| self.times(&sum, &unit))
    }

    /// The numerator and denominator to show. The canonical denominator of `1/(1 + sin(x))` is `cos(x)^2`, which has
    /// no `I` in it. This one is real instead, and so it has no zeros that the value lacks.
    pub fn presented(&self, value: &Value) -> Found<[Sum; 2]> {
        let canonical = [value.above.clone(), value.below.clone()];
        let waves: BTreeSet<&Atom> = value.below.atoms().map(|own| own.0).filter(|own| self.is_wave(own)).collect();
        let straight = |parts: &[Sum; 2]| match self.straightener(&parts[1])? {
            Some(unit) => Ok(Some([self.times(&parts[0], &unit)?, self.times(&parts[1], &unit)?])),
            None => Ok(None),
        };
        if waves.is_empty() {
            return Ok(canonical);
        }
        let shortest = self.attempt(CANCELLING_WORK, || {
            let parts = waves.iter().try_fold(canonical.clone(), |parts, wave| self.cancelled_in(parts, wave))?;
            let is_rational = parts[1].atoms().all(|own| !own.0.is_algebraic() || *own.0 == Atom::Phase);
            if is_rational { straight(&parts) } else { Ok(None) }
        })?;
        Ok(if let Some(parts) = shortest { parts } else { straight(&canonical)?.unwrap_or(canonical) })
    }

    /// Cancels by Euclid's algorithm in one exponential, over the field of all other atoms.
    fn cancelled_in(&self, parts: [Sum; 2], wave: &Atom) -> Found<[Sum; 2]> {
        let exponents = || parts.iter().flat_map(|part| part.0.keys().map(|product| product.exponent(wave)));
        let mut step = Exponent::ZERO;
        for own in exponents() {
            step = limited(Some(Exponent::new(step.numer().gcd(own.numer()), step.denom().lcm(own.denom()))))?;
        }
        let Some(least) = exponents().min().filter(|_| !step.is_zero()) else { return Ok(parts) };
        let (lowest, mut dense) = ((least / step).to_integer(), [Vec::new(), Vec::new()]);
        for (part, coefficients) in parts.iter().zip(&mut dense) {
            for (power, coefficient) in part.coefficients(|atom| atom != wave) {
                let degree = (power.exponent(wave) / step).to_integer() - lowest;
                if degree > MOST_DEGREE {
                    return Err(Obstacle::TooLarge);
                }
                coefficients.resize(degree as usize, Value::zero());
                coefficients.push(coefficient.into());
            }
        }
        let [mut common, mut rest] = dense.clone();
        while !rest.is_empty() {
            let remainder = self.long_division(common, &rest)?[1].clone();
            (common, rest) = (rest, remainder);
        }
        if common.iter().filter(|own| !own.is_zero()).count() < 2 {
            return Ok(parts);
        }
        let leading = self.inverse(&common[common.len() - 1])?;
        let common = common.iter().map(|own| self.mul(own, &leading)).collect::<Found<Vec<_>>>()?;
        let [above, below] = dense.map(|part| {
            let [quotient, _] = self.long_division(part, &common)?;
            quotient.iter().zip(0..).try_fold(Value::zero(), |all, (own, degree)| {
                self.add(all, self.mul(own, &Sum::power(wave.clone(), step * degree).into())?)
            })
        });
        let (above, below) = (above?, below?);
        Ok([self.times(&above.above, &below.below)?, self.times(&below.above, &above.below)?])
    }

    /// The quotient and the remainder. Coefficients go from the constant up, and the last is not 0.
    fn long_division(&self, mut rest: Vec<Value>, divisor: &[Value]) -> Found<[Vec<Value>; 2]> {
        let inverse = self.inverse(divisor.last().ok_or(Obstacle::Zero)?)?;
        let mut quotient = vec![Value::zero(); (rest.len() + 1).saturating_sub(divisor.len())];
        for shift in (0..quotient.len()).rev() {
            quotient[shift] = self.mul(&rest[shift + divisor.len() - 1], &inverse)?;
            for (own, factor) in rest[shift..].iter_mut().zip(divisor) {
                *own = self.add(own.clone(), self.mul(factor, &quotient[shift])?.negated())?;
            }
        }
        rest.truncate(divisor.len() - 1);
        while rest.pop_if(|last| last.is_zero()).is_some() {}
        Ok([quotient, rest])
    }
}
