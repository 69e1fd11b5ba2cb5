//! Rational powers, over a basis of irreducible radicands (Caviness and Fateman, 1976).
//!
//! Their rule `(s*t)^r = s^r * t^r` is a convention. Here it is a theorem, since each real factor enters the basis
//! with its sign taken off: the root is of `|s|`, and what the signs contribute is worked out by the domain.

use std::rc::Rc;

use num_integer::Integer as _;
use num_traits::{One, Signed};

use super::flat::Factored;
use super::sum::{Base, ONE, as_exponent, times};
use super::{Atom, Event, Exponent, Found, HALF, Obstacle, Product, Simplifier, Sum, Value, integers};
use crate::algebra::number::Rational;

/// A value as `(-1)^phase * exp(growth)` times powers of bases. Its principal logarithm is the sum of theirs.
pub(super) struct Split {
    pub phase: Exponent,
    pub growth: Value,
    pub bases: Vec<(Rc<Base>, Exponent)>,
}

/// A real value on its way to a [`Split`].
struct Factors {
    number: Rational,
    /// Roots, signs and exponentials, with any exponents.
    unit: Product,
    /// Each with its multiplicity, and whether it is known to be irreducible.
    sums: Vec<(Sum, Exponent, bool)>,
}

fn depth_over(sum: &Sum) -> usize {
    1 + sum.atoms().map(|(atom, _)| if let Atom::Root(base) = atom { base.depth } else { 0 }).max().unwrap_or(0)
}

impl Simplifier<'_> {
    pub fn power(&self, base: &Value, exponent: &Value) -> Found<Value> {
        let exponent = self.settled(exponent)?;
        match exponent.as_sum().and_then(Sum::as_number) {
            Some(number) => self.rational_power(base, as_exponent(number)?),
            None if exponent.is_zero() => Ok(Value::one()),
            None if self.settled(base)?.is_zero() => Err(Obstacle::Undecided("a power of 0 needs a rational exponent")),
            None => self.exp(&self.mul(&exponent, &self.log(base)?)?),
        }
    }

    pub fn rational_power(&self, base: &Value, exponent: Exponent) -> Found<Value> {
        if exponent.is_integer() && exponent.is_positive() {
            return self.whole_power(base, exponent.to_integer());
        }
        let base = if exponent.is_negative() { self.nonzero(base)? } else { self.finished_inside(base)? };
        if exponent.is_integer() {
            return self.whole_power(&base, exponent.to_integer());
        }
        if exponent.denom().is_even()
            && let Some(root) = base.as_sum().map(|sum| self.denested(sum)).transpose()?.flatten()
        {
            self.tell(|| Event::Denested);
            return self.rational_power(&root.into(), exponent * 2);
        }
        self.settled(&self.split_power(&base, exponent)?)
    }

    /// The power of a settled value, factor by factor.
    pub(super) fn split_power(&self, base: &Value, exponent: Exponent) -> Found<Value> {
        if base.is_zero() {
            return Ok(Value::zero());
        }
        self.joined_power(&self.split(base, true)?, exponent)
    }

    fn joined_power(&self, split: &Split, exponent: Exponent) -> Found<Value> {
        self.quietly(|| {
            let phase = self.phase(times(split.phase, exponent)?)?;
            let first = self.mul(&phase, &self.exp(&self.scale(&split.growth, exponent)?)?)?;
            let next = |all: Value, (base, own): &(Rc<Base>, Exponent)| {
                self.mul(&all, &self.root(base, times(*own, exponent)?)?)
            };
            split.bases.iter().try_fold(first, next)
        })
    }

    pub(super) fn root(&self, base: &Rc<Base>, exponent: Exponent) -> Found<Value> {
        let whole = exponent.floor();
        let power = self.whole_power(&base.value.clone().into(), whole.to_integer())?;
        self.mul(&power, &Sum::power(Atom::Root(base.clone()), exponent - whole).into())
    }

    /// `(-1)^turn`. The 24th roots of unity are written in square roots, on which they depend.
    pub(super) fn phase(&self, turn: Exponent) -> Found<Value> {
        let (whole, part) = (turn.floor().to_integer(), turn - turn.floor());
        let root = |number: i64| self.quietly(|| self.split_power(&Sum::integer(number).into(), HALF));
        let halved = |real: Value, imaginary: Value| {
            self.scale(&self.add(real, self.mul(&imaginary, &Sum::power(Atom::Phase, HALF).into())?)?, HALF)
        };
        let value = match (*part.numer(), *part.denom()) {
            (1, 4) => halved(root(2)?, root(2)?)?,
            (1, 3) => halved(Value::one(), root(3)?)?,
            (2, 3) => halved(Value::one().negated(), root(3)?)?,
            (_, 4 | 6 | 12) => {
                let quarter = Exponent::new(1, 4);
                self.mul(&self.phase(quarter)?, &self.phase(part - quarter)?)?
            }
            _ => Sum::power(Atom::Phase, part).into(),
        };
        Ok(if whole.is_odd() { value.negated() } else { value })
    }

    pub fn abs(&self, value: &Value) -> Found<Value> {
        let value = self.finished_inside(value)?;
        if value.is_zero() {
            return Ok(value);
        }
        if self.is_real(&value)? {
            return self.mul(&value, &self.real_sign(&value)?.into());
        }
        let conjugate = self.conjugate(&value)?.ok_or(Obstacle::Undecided(super::exponential::NO_CONJUGATE))?;
        self.rational_power(&self.mul(&value, &conjugate)?, HALF)
    }

    pub fn sign(&self, value: &Value) -> Found<Value> {
        match self.finished_inside(value)? {
            value if value.is_zero() => Ok(value),
            value => self.divide(&value, &self.abs(&value)?),
        }
    }

    /// The real cube root of a real value, and otherwise the principal one.
    pub fn cube_root(&self, value: &Value) -> Found<Value> {
        let (value, third) = (self.finished_inside(value)?, Exponent::new(1, 3));
        if value.is_zero() || !self.is_real(&value)? {
            return self.rational_power(&value, third);
        }
        let size = self.joined_power(&Split { phase: Exponent::ZERO, ..self.split(&value, false)? }, third)?;
        self.settled(&self.mul(&size, &self.real_sign(&value)?.into())?)
    }

    /// The sign of a real value that is not 0, as a sum with one term.
    fn real_sign(&self, value: &Value) -> Found<Sum> {
        let factors = self.real_factors(value)?;
        self.sign_of_product(factors.odd(), factors.number.is_negative())
    }

    /// Splits a settled value that is not 0. With `restricts`, a real one whose sign varies is from now on positive.
    pub(super) fn split(&self, value: &Value, restricts: bool) -> Found<Split> {
        if !self.is_real(value)? {
            return self.split_complex(value);
        }
        let factors = self.real_factors(value)?;
        let is_negative = restricts && self.restrict(factors.odd(), factors.number.is_negative())?;
        if is_negative {
            self.note_branch();
        }
        let (exponentials, roots) = factors.unit.split(|atom| matches!(atom, Atom::Exp(_)));
        let mut bases = Vec::new();
        for (part, sign) in [(factors.number.numer(), 1), (factors.number.denom(), -1)] {
            for (prime, multiplicity) in integers::factors(&part.abs(), self.budget)? {
                let (depth, factor) = (usize::from(!integers::is_prime(&prime)), Sum::integer(prime));
                let base = Base { depth, value: factor.clone(), factor, is_real: true };
                bases.push((Rc::new(base), (sign * multiplicity).into()));
            }
        }
        for (atom, exponent) in roots.0 {
            if let Atom::Root(base) = atom {
                bases.push((base, exponent));
            }
        }
        for (factor, multiplicity, is_irreducible) in factors.sums {
            let value = self.times(&factor, &self.sign_of_product(vec![factor.clone()], false)?)?;
            let depth = if is_irreducible { 0 } else { depth_over(&factor) };
            bases.push((Rc::new(Base { depth, factor, value, is_real: true }), multiplicity));
        }
        if bases.len() > 1 || bases.iter().any(|(_, exponent)| !exponent.is_one()) {
            self.tell(|| Event::Factored(bases.iter().map(|(base, own)| (base.value.clone(), *own)).collect()));
        }
        Ok(Split { phase: i64::from(is_negative).into(), growth: self.exponent_of(&exponentials)?, bases })
    }

    fn split_complex(&self, value: &Value) -> Found<Split> {
        self.note_branch();
        if !value.has_variables() {
            let own = value.above.leading().map(|(product, _)| product.exponent(&Atom::Phase));
            for turn in own.into_iter().chain((1..12).map(|twelfths| Exponent::new(twelfths, 12))) {
                let turned = self.quietly(|| self.settled(&self.mul(value, &self.phase(-turn)?)?))?;
                if self.is_real(&turned)? {
                    let split = self.split(&turned, true)?;
                    return Ok(Split { phase: turn - split.phase, ..split });
                }
            }
        }
        // Only a positive factor leaves the argument as it is.
        let [above, below] = self.over_positive(value)?;
        let content = self.content(above.0.values())?;
        let factor = self.scaled(&above, &content.recip())?;
        let mut split = self.split(&self.fraction(Sum::number(content), below)?, false)?;
        split
            .bases
            .push((Rc::new(Base { depth: depth_over(&factor), value: factor.clone(), factor, is_real: false }), ONE));
        Ok(Split { phase: Exponent::ZERO, ..split })
    }

    /// The value over a denominator that is real and not negative.
    fn over_positive(&self, value: &Value) -> Found<[Sum; 2]> {
        let conjugate = self.conjugate(&value.below.clone().into())?;
        match conjugate.as_ref().and_then(Value::as_sum) {
            Some(conjugate) => Ok([self.times(&value.above, conjugate)?, self.times(&value.below, conjugate)?]),
            None => Err(Obstacle::Undecided(super::exponential::NO_CONJUGATE)),
        }
    }

    fn real_factors(&self, value: &Value) -> Found<Factors> {
        let parts = match self.is_real(&value.below.clone().into())? {
            true => [value.above.clone(), value.below.clone()],
            false => self.over_positive(value)?,
        };
        let mut all = Factors { number: Rational::one(), unit: Product::default(), sums: Vec::new() };
        for (part, sign) in parts.iter().zip([ONE, -ONE]) {
            let common = part.common().split(|atom| atom.is_algebraic() && self.is_real_atom(atom)).0;
            let rest = part.over(&common)?;
            let is_plain = rest.atoms().all(|(atom, _)| !atom.is_algebraic() && self.is_real_atom(atom));
            let (number, unit, sums) = match rest.as_number() {
                Some(number) => (number.clone(), Product::default(), Vec::new()),
                None if is_plain => self.factors(&rest)?,
                None => self.wave_factors(&rest)?,
            };
            let unit = unit.joined(&common)?;
            all.number *= if sign.is_one() { number } else { number.recip() };
            all.unit = all.unit.joined(&if sign.is_one() { unit } else { unit.inverse() })?;
            all.sums.extend(sums.into_iter().map(|(sum, own)| (sum, own * sign, is_plain)));
        }
        Ok(all)
    }

    /// A real sum with radicals or complex atoms is one factor, unless it is the square of a sum of sines and cosines.
    fn wave_factors(&self, sum: &Sum) -> Found<Factored> {
        let (number, whole) = self.primitive_wave(sum)?;
        if !sum.atoms().any(|(atom, _)| atom.is_algebraic())
            && let (_, _, factors) = self.factors(sum)?
            && factors.iter().all(|(_, multiplicity)| multiplicity.numer().is_even())
        {
            let next = |all: Value, (factor, own): &(Sum, Exponent)| {
                self.mul(&all, &self.whole_power(&factor.clone().into(), own.numer() / 2)?)
            };
            let root = factors.iter().try_fold(Value::one(), next)?.above;
            let root = self.primitive_wave(&self.straightened(root)?)?.1;
            let (scale, square) = self.primitive_wave(&self.times(&root, &root)?)?;
            if square == whole && self.is_real(&root.clone().into())? {
                return Ok((number / scale, Product::default(), vec![(root, 2.into())]));
            }
        }
        Ok((number, Product::default(), vec![(whole, ONE)]))
    }
}

impl Factors {
    /// Those whose signs count.
    fn odd(&self) -> Vec<Sum> {
        let signs =
            self.unit.powers().filter_map(|(atom, _)| if let Atom::Sign(own) = atom { Some(&**own) } else { None });
        self.sums.iter().filter(|own| own.1.numer().is_odd()).map(|own| &own.0).chain(signs).cloned().collect()
    }
}
