//! Polynomials with natural coefficients, as far as interpretations need them.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use num_traits::{One, Zero};
use smallvec::{SmallVec, smallvec};

use crate::rewriting::term::Var;
use crate::run::{Budget, Stop};

// Composition squares degrees and coefficients at each level. Past these bounds a product fails with `Stop::Size`.
const MAX_MONOMIALS: usize = 1 << 16;
const MAX_COEFFICIENT_BITS: u64 = 1 << 16;
const MAX_DEGREE: u32 = 1 << 12;

/// Variables in ascending order, with their positive exponents.
pub(super) type Monomial = SmallVec<[(Var, u32); 2]>;

/// No coefficient that is stored is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Polynomial(BTreeMap<Monomial, BigUint>);

impl Polynomial {
    pub fn constant(value: impl Into<BigUint>) -> Self {
        Self(Some((Monomial::new(), value.into())).into_iter().filter(|(_, value)| !value.is_zero()).collect())
    }

    pub fn variable(variable: Var) -> Self {
        Self([(smallvec![(variable, 1)], BigUint::one())].into())
    }

    pub(super) fn from_parts(parts: impl Iterator<Item = (Monomial, u32)>) -> Self {
        Self(
            parts
                .filter(|&(_, coefficient)| coefficient > 0)
                .map(|(monomial, value)| (monomial, value.into()))
                .collect(),
        )
    }

    pub fn add(mut self, other: &Self) -> Self {
        for (monomial, coefficient) in &other.0 {
            *self.0.entry(monomial.clone()).or_default() += coefficient;
        }
        self
    }

    pub fn mul(&self, other: &Self, budget: &Budget) -> Result<Self, Stop> {
        let mut product = Self::default();
        for (first, a) in &self.0 {
            for (second, b) in &other.0 {
                let words = (1 + a.bits() / 64) * (1 + b.bits() / 64);
                budget.spend(12 + first.len() + second.len() + words as usize / 8)?;
                let monomial = times(first, second);
                let large = a.bits() + b.bits() > MAX_COEFFICIENT_BITS || degree(&monomial) > MAX_DEGREE;
                if large || product.0.len() > MAX_MONOMIALS {
                    return Err(Stop::Size);
                }
                *product.0.entry(monomial).or_default() += a * b;
            }
        }
        Ok(product)
    }

    pub fn pow(&self, exponent: u32, budget: &Budget) -> Result<Self, Stop> {
        match exponent {
            0 => Ok(Self::constant(1_u32)),
            1 => Ok(self.clone()),
            _ => {
                let half = self.pow(exponent / 2, budget)?;
                let even = half.mul(&half, budget)?;
                if exponent.is_multiple_of(2) { Ok(even) } else { even.mul(self, budget) }
            }
        }
    }

    /// The value where every variable is 0.
    pub(super) fn constant_part(&self) -> BigUint {
        self.coefficient(&Monomial::new())
    }

    pub(super) fn coefficient(&self, monomial: &Monomial) -> BigUint {
        self.0.get(monomial).cloned().unwrap_or_default()
    }

    pub(super) fn monomials(&self) -> impl Iterator<Item = &Monomial> {
        self.0.keys()
    }

    /// This polynomial with `argument(x)` for each variable `x`.
    pub(super) fn compose<'a>(&self, argument: impl Fn(Var) -> &'a Self, budget: &Budget) -> Result<Self, Stop> {
        self.0.iter().try_fold(Self::default(), |sum, (monomial, coefficient)| {
            let mut product = Self::constant(coefficient.clone());
            for &(variable, exponent) in monomial {
                product = product.mul(&argument(variable).pow(exponent, budget)?, budget)?;
            }
            Ok(sum.add(&product))
        })
    }

    /// Whether it stays the same when the variables 0 and 1, which must be its only ones, change places.
    pub(super) fn is_symmetric(&self) -> bool {
        let swapped = |monomial: &Monomial| monomial.iter().rev().map(|&(x, power)| (1 - x, power)).collect();
        self.0.iter().all(|(monomial, coefficient)| self.0.get::<Monomial>(&swapped(monomial)) == Some(coefficient))
    }

    /// For a symmetric polynomial, the criterion of Ben Cherifa and Lescanne (1987).
    pub(super) fn is_associative(&self) -> bool {
        let of_degree = |wanted| self.0.iter().find(|(monomial, _)| degree(monomial) == wanted);
        let [c, b, a] = [0, 1, 2].map(|degree| of_degree(degree).map_or(BigUint::ZERO, |(_, value)| value.clone()));
        self.monomials().flatten().all(|&(_, power)| power == 1) && &b * &b == b + a * c
    }

    /// The positive part of `self - other`.
    pub(super) fn excess(&self, other: &Self) -> Self {
        let excess = self.0.iter().filter_map(|(monomial, a)| match other.0.get(monomial) {
            Some(b) => (a > b).then(|| (monomial.clone(), a - b)),
            None => Some((monomial.clone(), a.clone())),
        });
        Self(excess.collect())
    }

    pub(super) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Such as `2*x*y + x^2 - 1` for `self - minus`, where the two share no monomial.
    pub(super) fn show_minus(&self, minus: &Self, mut name: impl FnMut(Var) -> String) -> String {
        let mut parts: Vec<_> =
            self.0.iter().map(|part| (part, " + ")).chain(minus.0.iter().map(|part| (part, " - "))).collect();
        parts.sort_by_key(|((monomial, _), _)| (std::cmp::Reverse(degree(monomial)), *monomial));
        let mut shown = String::new();
        for ((monomial, coefficient), sign) in parts {
            let number = (monomial.is_empty() || !coefficient.is_one()).then(|| coefficient.to_string());
            let powers = monomial.iter().map(|&(variable, exponent)| match exponent {
                1 => name(variable),
                _ => format!("{}^{exponent}", name(variable)),
            });
            shown += if shown.is_empty() { sign.trim_matches([' ', '+']) } else { sign };
            shown += &number.into_iter().chain(powers).collect::<Vec<_>>().join("*");
        }
        if shown.is_empty() { "0".to_owned() } else { shown }
    }

    pub(super) fn show(&self, name: impl FnMut(Var) -> String) -> String {
        self.show_minus(&Self::default(), name)
    }
}

fn degree(monomial: &Monomial) -> u32 {
    monomial.iter().map(|(_, exponent)| exponent).sum()
}

fn times(first: &Monomial, second: &Monomial) -> Monomial {
    let mut product = first.clone();
    for &(variable, exponent) in second {
        match product.binary_search_by_key(&variable, |factor| factor.0) {
            Ok(index) => product[index].1 += exponent,
            Err(index) => product.insert(index, (variable, exponent)),
        }
    }
    product
}
