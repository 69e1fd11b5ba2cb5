//! Power products, and the orders on them.

use std::cmp::Ordering;

use super::exponents::Exponents;
use crate::run::Stop;

/// An exponent for each variable of its ring.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Monomial(pub Exponents);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    Lex,
    Grlex,
    Grevlex,
}

/// Blocks of consecutive variables, each with its length. An earlier block decides first, and in each the
/// first variable is the greatest.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct MonomialOrder(pub Vec<(Style, usize)>);

impl Monomial {
    pub fn one(variables: usize) -> Self {
        Self(std::iter::repeat_n(0, variables).collect())
    }

    pub fn degree(&self) -> u64 {
        degree(&self.0)
    }

    pub fn is_one(&self) -> bool {
        self.0.iter().all(|&exponent| exponent == 0)
    }

    pub fn times(&self, other: &Self) -> Result<Self, Stop> {
        self.combined(other, u32::overflowing_add).ok_or(Stop::Exponent)
    }

    /// None if `operation` overflows on a pair of exponents.
    #[inline]
    fn combined(&self, other: &Self, operation: impl Fn(u32, u32) -> (u32, bool)) -> Option<Self> {
        let (mut result, mut has_overflowed) = (self.clone(), false);
        for (own, &exponent) in result.0.iter_mut().zip(&other.0) {
            let (value, overflows) = operation(*own, exponent);
            (*own, has_overflowed) = (value, has_overflowed | overflows);
        }
        (!has_overflowed).then_some(result)
    }

    pub fn divides(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a <= b)
    }

    /// None unless `divisor` divides it.
    pub fn over(&self, divisor: &Self) -> Option<Self> {
        divisor.divides(self).then(|| self.combined(divisor, u32::overflowing_sub))?
    }

    pub fn lcm(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| *a.max(b)).collect())
    }
}

fn degree(exponents: &[u32]) -> u64 {
    exponents.iter().copied().map(u64::from).sum()
}

impl MonomialOrder {
    pub fn single(style: Style, variables: usize) -> Self {
        Self(vec![(style, variables)])
    }

    pub fn variables(&self) -> usize {
        self.0.iter().map(|(_, length)| length).sum()
    }

    pub fn compare(&self, first: &Monomial, second: &Monomial) -> Ordering {
        let mut start = 0;
        for &(style, length) in &self.0 {
            let (a, b) = (&first.0[start..start + length], &second.0[start..start + length]);
            let ordering = match style {
                Style::Lex => a.cmp(b),
                Style::Grlex => degree(a).cmp(&degree(b)).then_with(|| a.cmp(b)),
                Style::Grevlex => degree(a).cmp(&degree(b)).then_with(|| b.iter().rev().cmp(a.iter().rev())),
            };
            if ordering.is_ne() {
                return ordering;
            }
            start += length;
        }
        Ordering::Equal
    }
}
