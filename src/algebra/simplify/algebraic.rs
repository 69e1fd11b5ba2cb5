//! Algebraic numbers whose radicals may depend on each other, decided by their minimal polynomials.
//!
//! The powers of such a number span a space of finite dimension, so they satisfy a polynomial. Of its irreducible
//! factors just one vanishes at the number, and discs around the number rule out the others.

use num_traits::Signed;

use super::denest::degree;
use super::line::ends;
use super::numeric::PRECISIONS;
use super::sum::ONE;
use super::{Atom, Event, Exponent, Found, HALF, Obstacle, Product, Simplifier, Sum, Value};
use crate::algebra::number::Rational;

/// The work that goes into the minimal polynomial of a number that is known not to be 0.
const NAMING_WORK: u64 = 2_000_000;
const NAMING_DEGREE: u64 = 200;

const UNKNOWN: Atom = Atom::Variable(0);

fn unknown_to(exponent: i64) -> Product {
    Product::of(UNKNOWN, exponent.into())
}

impl Simplifier<'_> {
    /// A polynomial in the first variable, with coprime whole coefficients.
    fn minimal_polynomial(&self, number: &Sum) -> Found<Sum> {
        // Each row is a polynomial and its value, which is monic and has a leading term of its own.
        let mut rows = std::collections::BTreeMap::<Product, (Sum, Sum)>::new();
        let (mut polynomial, mut value) = (Sum::integer(1), Sum::integer(1));
        while let Some((leading, coefficient)) = value.leading().map(|(own, scale)| (own.clone(), scale.clone())) {
            if let Some(row) = rows.get(&leading) {
                polynomial = self.plus(polynomial, self.scaled(&row.0, &-&coefficient)?)?;
                value = self.plus(value, self.scaled(&row.1, &-coefficient)?)?;
                continue;
            }
            let row = (self.scaled(&polynomial, &coefficient.recip())?, self.scaled(&value, &coefficient.recip())?);
            (polynomial, value) = (self.times(&row.0, &unknown_to(1).into())?, self.times(&row.1, number)?);
            rows.insert(leading, row);
        }
        let mut factors: Vec<Sum> = self.factors(&polynomial)?.2.into_iter().map(|own| own.0).collect();
        for precision in PRECISIONS {
            if factors.len() > 1
                && let Some(disc) = self.disc(&number.clone().into(), &[], precision)?
            {
                let mut at = self.evaluator(vec![disc], precision);
                let values = factors.iter().map(|factor| at.sum(factor)).collect::<Result<Vec<_>, _>>()?;
                let mut may_vanish = values.iter().map(|value| value.as_ref().is_none_or(|own| own.accuracy() <= 0));
                factors.retain(|_| may_vanish.next().unwrap_or(true));
            }
        }
        let only = (factors.len() == 1).then(|| factors.remove(0));
        only.ok_or(Obstacle::Undecided("two algebraic numbers are too close to tell apart"))
    }

    /// The minimal polynomial, if that is little work.
    fn quick_minimal_polynomial(&self, number: &Sum) -> Found<Option<Sum>> {
        self.attempt(NAMING_WORK, || {
            (degree(number) <= NAMING_DEGREE).then(|| self.minimal_polynomial(number)).transpose()
        })
    }

    /// The minimal polynomial of a number if that is little work, and for a real one an interval with no other root.
    pub fn described(&self, number: &Sum) -> Found<Option<(Sum, Option<[Rational; 2]>)>> {
        let Some(minimal) = self.quick_minimal_polynomial(number)? else { return Ok(None) };
        let (value, mut interval) = (Value::from(number.clone()), None);
        if self.is_real(&value)?
            && let Some(disc) = self.disc(&value, &[], PRECISIONS[1])?
        {
            let ([low, high], mut roots) = (ends(&disc), self.isolated([&minimal])?);
            roots.retain(|root| root[0] <= high && low <= root[1]);
            interval = roots.pop().filter(|_| roots.is_empty());
        }
        Ok(Some((minimal, interval)))
    }

    /// `value` with no coefficient that is 0 in disguise, and with plainer ones where they are found.
    pub(super) fn with_numbers_identified(&self, value: &Value) -> Found<Value> {
        let is_expanded = |atom: &Atom, turn: Exponent| *atom == Atom::Phase && turn != HALF && 12 % turn.denom() == 0;
        let expanded = self
            .substituted(&value.above, &|atom, turn| is_expanded(atom, turn).then(|| self.phase(turn)).transpose())?;
        let mut above = Sum::default();
        for (product, number) in self.without_related_roots(expanded)?.above.coefficients(Atom::is_algebraic_number) {
            // The terms with independent atoms would only raise the degree, unless the others cancel them.
            let (nested, plain) = number.0.clone().into_iter().partition(|own| own.0.powers().any(Atom::is_dependent));
            let (nested, plain) = (Sum(nested), Sum(plain));
            let number =
                if nested.is_zero() || plain.is_zero() { number } else { self.plus(self.identified(nested)?, plain)? };
            let number = if number.atoms().any(Atom::is_dependent) { self.identified(number)? } else { number };
            above = self.plus(above, self.times(&number, &product.into())?)?;
        }
        self.fraction(above, value.below.clone())
    }

    fn identified(&self, number: Sum) -> Found<Sum> {
        let minimal = match self.quick_minimal_polynomial(&number)? {
            Some(minimal) => minimal,
            None if self.nonzero_disc(&number.clone().into(), &[], 3)?.is_some() => return Ok(number),
            None => self.minimal_polynomial(&number)?,
        };
        match self.attempt(NAMING_WORK, || self.unnested_root(&minimal, &number))? {
            Some(value) if !value.atoms().any(Atom::is_dependent) => {
                self.tell(|| Event::Identified { number, minimal, value: value.clone() });
                Ok(value)
            }
            _ => Ok(number),
        }
    }

    /// `number` by the formula for its minimal polynomial, if that is `(t - c)^n - r` and `number - c` lies on an axis.
    fn unnested_root(&self, minimal: &Sum, number: &Sum) -> Found<Option<Sum>> {
        let Some((leading, scale)) = minimal.leading() else { return Ok(None) };
        let degree = leading.exponent(&UNKNOWN).to_integer();
        let second = minimal.0.get(&unknown_to(degree - 1)).cloned().unwrap_or_default();
        let centre = Sum::number(-second / scale / Rational::from_integer(degree.into()));
        if degree == 1 {
            return Ok(Some(centre));
        }
        let moved = Value::from(self.plus(unknown_to(1).into(), centre.clone().negated())?);
        let rest = self.plus(self.whole_power(&moved, degree)?.above, self.scaled(minimal, &-scale.recip())?)?;
        let Some(power) = rest.as_number() else { return Ok(None) };
        let size = self.split_power(&Sum::number(power.abs()).into(), ONE / degree)?.above;
        let mut offset = self.plus(number.clone(), centre.clone().negated())?;
        let mut root = size;
        if degree == 2 && power.is_negative() {
            let unit = Sum::power(Atom::Phase, HALF);
            (root, offset) = (self.times(&root, &unit)?, self.times(&offset, &unit)?.negated());
        } else if degree > 2 && !offset.atoms().all(|(atom, _)| self.is_real_atom(atom)) {
            return Ok(None);
        }
        self.plus(centre, if self.is_negative_number(&offset)? { root.negated() } else { root }).map(Some)
    }

    /// If `t*q(t) + c` is the minimal polynomial, the inverse is `-q(t)/c`.
    pub(super) fn inverse_of_number(&self, number: &Sum) -> Found<Sum> {
        let mut minimal = self.minimal_polynomial(number)?;
        let constant = minimal.0.remove(&Product::default()).ok_or(Obstacle::Zero)?;
        let lower =
            |_: &Atom, exponent: Exponent| self.whole_power(&number.clone().into(), exponent.numer() - 1).map(Some);
        self.scaled(&self.substituted(&minimal, &lower)?.above, &-constant.recip())
    }
}
