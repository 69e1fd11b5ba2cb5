//! The real roots of polynomials in one variable, and points between them.

use std::collections::BTreeSet;

use num_traits::{One, Signed, Zero};

use super::{Atom, Found, Simplifier, Sum};
use crate::algebra::number::{Integer, Rational};
use crate::algebra::solve::roots::{Ball, real_roots};

/// The variable of a polynomial that has just one.
pub(super) fn only_variable(sum: &Sum) -> Option<usize> {
    let mut atoms = sum.atoms().map(|own| own.0);
    let first @ Atom::Variable(variable) = atoms.next()? else { return None };
    atoms.all(|atom| atom == first).then_some(*variable)
}

/// A short rational strictly between two others.
fn plain_between(low: &Rational, high: &Rational) -> Rational {
    let next = low.floor() + Rational::one();
    if next < *high {
        return if high.is_positive() { next.max(Rational::zero()) } else { high.ceil() - Rational::one() };
    }
    let (whole, mut scale) = (low.floor(), Rational::one());
    loop {
        scale *= Rational::from_integer(2.into());
        let candidate = &whole + (((low - &whole) * &scale).floor() + Rational::one()) / &scale;
        if candidate < *high {
            return candidate;
        }
    }
}

pub(super) fn ends(ball: &Ball) -> [Rational; 2] {
    let unit = Rational::from_integer(2.into()).pow(ball.exponent as i32);
    [&ball.re - &ball.radius, &ball.re + &ball.radius].map(|end| Rational::from_integer(end) * &unit)
}

impl Simplifier<'_> {
    /// Disjoint closed intervals in ascending order, one around each real root of some polynomials in one variable.
    pub(super) fn isolated<'s>(&self, cuts: impl IntoIterator<Item = &'s Sum>) -> Found<Vec<[Rational; 2]>> {
        let mut irreducible = BTreeSet::new();
        for cut in cuts {
            let degree = cut.leading().and_then(|own| own.0.0.first()).map_or(0, |own| own.1.to_integer() as usize);
            self.budget.spend(degree.saturating_mul(degree))?;
            match degree {
                1 => irreducible.extend([self.primitive(cut)?.1]),
                _ => irreducible.extend(self.factors(cut)?.2.into_iter().map(|own| own.0)),
            }
        }
        let (mut roots, mut exact) = (Vec::new(), Vec::new());
        for factor in irreducible {
            let mut dense = Vec::new();
            for (product, coefficient) in &factor.0 {
                dense.resize(product.0.first().map_or(0, |own| own.1.to_integer() as usize), Integer::ZERO);
                dense.push(coefficient.to_integer());
            }
            match &dense[..] {
                [constant, slope] => exact.push([(); 2].map(|()| Rational::new(-constant, slope.clone()))),
                _ => roots.extend(real_roots(&dense, self.budget)?.into_iter().map(|root| (root, dense.clone()))),
            }
        }
        let mut accuracy = 4;
        loop {
            roots.iter_mut().try_for_each(|(root, f)| root.refine(f, accuracy, self.budget))?;
            let mut intervals: Vec<_> = roots.iter().map(|own| ends(&own.0.ball())).chain(exact.clone()).collect();
            intervals.sort();
            if intervals.windows(2).all(|pair| pair[0][1] < pair[1][0]) {
                return Ok(intervals);
            }
            accuracy *= 2;
        }
    }

    /// A point in each interval that the real roots of some polynomials in one variable leave.
    pub(super) fn samples<'s>(&self, cuts: impl IntoIterator<Item = &'s Sum>) -> Found<Vec<Rational>> {
        let roots = self.isolated(cuts)?;
        let (Some([first, _]), Some([_, last])) = (roots.first(), roots.last()) else {
            return Ok(vec![Rational::zero()]);
        };
        let bits = |number: &Rational| number.denom().bits() as usize;
        self.budget.spend(roots.iter().map(|own| 200 + bits(&own[0]).saturating_pow(3) / 64).sum())?;
        let between = roots.windows(2).map(|pair| plain_between(&pair[0][1], &pair[1][0]));
        Ok([first.ceil() - Rational::one()]
            .into_iter()
            .chain(between)
            .chain([last.floor() + Rational::one()])
            .collect())
    }
}
