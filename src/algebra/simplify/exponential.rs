//! Exponentials and logarithms, and through them sines and cosines.
//!
//! `exp` of a sum is a product with one atom for each term, so exponential polynomials are polynomials in those atoms
//! (Caviness, 1967). Rational multiples of `I*pi` and of logarithms leave the exponent, since their images are algebraic.

use std::collections::BTreeSet;
use std::rc::Rc;

use num_traits::One;

use super::sum::{ONE, as_exponent, as_rational};
use super::{Atom, Exponent, Found, HALF, Obstacle, Product, Simplifier, Sum, Value};
use crate::algebra::number::Rational;

pub(super) const NO_CONJUGATE: &str = "the conjugate of a root or logarithm of a complex value is not known";

fn half_turn() -> Product {
    Product(vec![(Atom::Phase, HALF), (Atom::Pi, ONE)])
}

fn exponential(product: Product, below: &Sum, coefficient: &Rational) -> Found<Product> {
    let argument = Value { above: product.into(), below: below.clone() };
    Ok(Product::of(Atom::Exp(Rc::new(argument)), as_exponent(coefficient)?))
}

impl Value {
    pub fn imaginary_unit() -> Self {
        Sum::power(Atom::Phase, HALF).into()
    }
}

impl Simplifier<'_> {
    pub fn exp(&self, argument: &Value) -> Found<Value> {
        let argument = self.finished_inside(argument)?;
        let (mut result, mut rest) = (Value::one(), argument.clone());
        let leading = argument.below.leading().map(|own| own.0.inverse()).unwrap_or_default();
        for (product, coefficient) in &argument.above.0 {
            let product = product.joined(&leading)?;
            let factor = match &product.0[..] {
                [(Atom::Log(base), own)] if own.is_one() => self.root(base, as_exponent(coefficient)?)?,
                _ if product == half_turn() => self.phase(as_exponent(&(coefficient % as_rational(2.into())))?)?,
                _ => continue,
            };
            result = self.mul(&result, &factor)?;
            rest = self.add(rest, Sum::term(product, -coefficient).into())?;
        }
        self.mul(&result, &self.exponentials(rest.above, &rest.below)?)
    }

    pub(super) fn exponentials(&self, above: Sum, below: &Sum) -> Found<Value> {
        let mut powers = Vec::new();
        for (product, coefficient) in above.0 {
            self.budget.spend(50 + 20 * below.0.len())?;
            powers.extend(exponential(product, below, &coefficient)?.0);
        }
        Ok(Sum::from(Product(powers)).into())
    }

    /// The argument of the one exponential that those in `product` come to.
    pub fn exponent_of(&self, product: &Product) -> Found<Value> {
        product.powers().try_fold(Value::zero(), |sum, (atom, exponent)| match atom {
            Atom::Exp(own) => self.quietly(|| {
                self.add(sum, self.fraction(self.scaled(&own.above, &as_rational(*exponent))?, own.below.clone())?)
            }),
            _ => Ok(sum),
        })
    }

    /// `value` with all exponents over one denominator, which makes its exponentials independent.
    pub(super) fn with_common_exponents(&self, value: &Value) -> Found<Value> {
        let denominators =
            value.atoms().filter_map(|own| if let Atom::Exp(own) = own.0 { Some(&own.below) } else { None });
        let denominators: BTreeSet<&Sum> = denominators.collect();
        if denominators.len() < 2 {
            return Ok(value.clone());
        }
        let lacking = |all: &Sum, own: &Sum| self.quietly(|| self.fraction(all.clone(), own.clone()));
        let common =
            denominators.iter().try_fold(Sum::integer(1), |all, own| self.times(&all, &lacking(&all, own)?.below))?;
        self.substituted_in(value, &|atom, exponent| {
            let Atom::Exp(own) = atom else { return Ok(None) };
            let above = self.times(&own.above, &lacking(&common, &own.below)?.above)?;
            self.exponentials(self.scaled(&above, &as_rational(exponent))?, &common).map(Some)
        })
    }

    pub fn log(&self, argument: &Value) -> Found<Value> {
        let argument = self.finished_inside(argument)?;
        if argument.is_zero() {
            return Err(Obstacle::Zero);
        }
        self.check_nonzero(&argument.above)?;
        let split = self.split(&argument, true)?;
        let mut sum = Sum::term(half_turn(), as_rational(split.phase));
        for (base, exponent) in split.bases {
            self.exclude(&base.factor);
            self.add_term(&mut sum, Product::of(Atom::Log(base), ONE), as_rational(exponent))?;
        }
        self.add(sum.into(), split.growth)
    }

    /// `cosh` and `sinh`.
    pub fn hyperbolic(&self, argument: &Value) -> Found<[Value; 2]> {
        let (up, down) = (self.exp(argument)?, self.quietly(|| self.exp(&argument.clone().negated()))?);
        let half = |other: Value| self.scale(&self.add(up.clone(), other)?, HALF);
        Ok([half(down.clone())?, half(down.negated())?])
    }

    /// `cos` and `sin`.
    pub fn circular(&self, argument: &Value) -> Found<[Value; 2]> {
        let [cosine, odd] = self.hyperbolic(&self.mul(argument, &Value::imaginary_unit())?)?;
        Ok([self.settled(&cosine)?, self.settled(&self.mul(&odd, &Value::imaginary_unit().negated())?)?])
    }

    pub(super) fn is_real_atom(&self, atom: &Atom) -> bool {
        match atom {
            Atom::Phase => false,
            Atom::Root(base) | Atom::Log(base) => base.is_real,
            Atom::Exp(argument) => argument.atoms().all(|own| self.is_real_atom(own.0)),
            Atom::Pi | Atom::Variable(_) | Atom::Sign(_) => true,
        }
    }

    /// None if there is a root or logarithm of a complex value, which may lie on the cut.
    pub(super) fn conjugate(&self, value: &Value) -> Found<Option<Value>> {
        if value.atoms().all(|own| self.is_real_atom(own.0)) {
            return Ok(Some(value.clone()));
        }
        let is_known = std::cell::Cell::new(true);
        let image = |atom: &Atom, exponent: Exponent| match atom {
            _ if self.is_real_atom(atom) => Ok(None),
            Atom::Phase => self.phase(-exponent).map(Some),
            _ => {
                let argument =
                    matches!(atom, Atom::Exp(_)).then(|| self.exponent_of(&Product::of(atom.clone(), exponent)));
                let conjugate = argument.map(|own| self.conjugate(&own?)).transpose()?.flatten();
                is_known.set(is_known.get() && conjugate.is_some());
                conjugate.map(|own| self.exp(&own)).transpose()
            }
        };
        let conjugate = self.quietly(|| self.substituted_in(value, &image))?;
        Ok(is_known.get().then_some(conjugate))
    }

    /// The real part and the imaginary part, if they are known.
    pub fn parts(&self, value: &Value) -> Found<Option<[Value; 2]>> {
        let Some(conjugate) = self.conjugate(value)? else { return Ok(None) };
        self.quietly(|| {
            let real = self.scale(&self.add(value.clone(), conjugate)?, HALF)?;
            let imaginary = self.mul(&self.add(real.clone(), value.clone().negated())?, &Value::imaginary_unit())?;
            Ok(Some([self.settled(&real)?, self.settled(&imaginary)?]))
        })
    }

    /// False may also mean that it is not known.
    pub fn is_real(&self, value: &Value) -> Found<bool> {
        let is_plainly_real = value.atoms().all(|own| self.is_real_atom(own.0));
        Ok(is_plainly_real || self.parts(value)?.is_some_and(|[_, imaginary]| imaginary.is_zero()))
    }
}
