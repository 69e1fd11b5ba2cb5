//! Interpretations of terms in tuples of natural numbers, evaluated exactly.
//!
//! Each component of a function is a maximum of polynomials. That covers polynomial interpretations, those with
//! negative constants (Hirokawa and Middeldorp, 2007) or maxima (Fuhs et al., 2008), and matrix interpretations
//! (Endrullis, Waldmann and Zantema, 2008). A tuple decreases if its first component does and no other increases.

use std::collections::BTreeMap;

use smallvec::{SmallVec, smallvec};

use super::measure::Relation;
use crate::rewriting::term::{Sym, Term, TermExt};
use crate::run::{Budget, Stop, deep_over};

/// A sorted product of unknowns. Component `k` of argument or variable `i` is the unknown `i * dimension + k`.
pub(super) type Monomial = SmallVec<[u32; 4]>;
/// It has no zero coefficients.
pub(crate) type Polynomial = BTreeMap<Monomial, i64>;
/// For each component, the polynomials of which it is the maximum.
type Value = Vec<Vec<Polynomial>>;

#[derive(Clone)]
pub(crate) struct Algebra {
    pub dimension: usize,
    pub functions: BTreeMap<Sym, Value>,
}

pub(super) fn product(first: &[u32], second: &[u32]) -> Monomial {
    let mut monomial: Monomial = first.iter().chain(second).copied().collect();
    monomial.sort_unstable();
    monomial
}

fn coefficient(polynomial: &Polynomial, monomial: &[u32]) -> i64 {
    polynomial.get(monomial).copied().unwrap_or(0)
}

/// Whether `p >= q` is plain from the coefficients.
fn dominates(p: &Polynomial, q: &Polynomial) -> bool {
    p.keys().chain(q.keys()).all(|monomial| coefficient(p, monomial) >= coefficient(q, monomial))
}

/// The polynomials that matter to their maximum.
pub(super) fn maximal(polynomials: Vec<Polynomial>) -> Vec<Polynomial> {
    let mut kept: Vec<Polynomial> = Vec::new();
    for polynomial in polynomials {
        if !kept.iter().any(|other| dominates(other, &polynomial)) {
            kept.retain(|other| !dominates(&polynomial, other));
            kept.push(polynomial);
        }
    }
    kept
}

/// `sum + p * q`.
fn add_product(mut sum: Polynomial, p: &Polynomial, q: &Polynomial) -> Result<Polynomial, Stop> {
    for ((first, a), (second, b)) in p.iter().flat_map(|term| q.iter().map(move |other| (term, other))) {
        let entry = sum.entry(product(first, second)).or_insert(0);
        *entry = a.checked_mul(*b).and_then(|term| term.checked_add(*entry)).ok_or(Stop::Size)?;
    }
    sum.retain(|_, coefficient| *coefficient != 0);
    Ok(sum)
}

impl Algebra {
    fn terms(&self) -> impl Iterator<Item = (&Monomial, &i64)> {
        self.functions.values().flatten().flatten().flatten()
    }

    /// Whether every function maps natural numbers to natural numbers, and never decreases when an argument grows.
    /// A product must not meet a negative constant, or it could not be multiplied into a maximum.
    pub(super) fn is_admissible(&self) -> bool {
        let is_natural = |maximum: &Vec<Polynomial>| maximum.iter().any(|each| coefficient(each, &[]) >= 0);
        let is_linear = self.terms().all(|(monomial, _)| monomial.len() < 2);
        self.functions.values().all(|value| value.len() == self.dimension && value.iter().all(is_natural))
            && self.terms().all(|(monomial, &coefficient)| coefficient > 0 || (monomial.is_empty() && is_linear))
    }

    /// Whether the value of `symbol` depends on this argument.
    pub(super) fn regards(&self, symbol: Sym, argument: usize) -> bool {
        let polynomials = self.functions.get(&symbol).into_iter().flatten().flatten();
        polynomials.flat_map(Polynomial::keys).flatten().any(|&unknown| unknown as usize / self.dimension == argument)
    }

    /// Whether the value of `symbol` decreases whenever this argument does.
    pub(super) fn is_monotone(&self, symbol: Sym, argument: usize) -> bool {
        let unknown = [(argument * self.dimension) as u32];
        self.functions.get(&symbol).is_some_and(|value| value[0].iter().all(|each| coefficient(each, &unknown) > 0))
    }

    /// Whether the value of `symbol` is never below this argument.
    pub(super) fn is_simple(&self, symbol: Sym, argument: usize) -> bool {
        let own = Polynomial::from([(smallvec![argument as u32], 1)]);
        self.dimension == 1
            && self.functions.get(&symbol).is_some_and(|value| value[0].iter().any(|each| dominates(each, &own)))
    }

    pub(super) fn compare(&self, s: &Term, t: &Term, budget: &Budget) -> Result<Relation, Stop> {
        let (left, right) = (self.value(s, budget)?, self.value(t, budget)?);
        let covers = |component: usize, margin: i64| {
            let exceeds = |p, q| dominates(p, q) && coefficient(p, &[]) >= coefficient(q, &[]).saturating_add(margin);
            right[component].iter().all(|q| left[component].iter().any(|p| exceeds(p, q)))
        };
        Ok(match (0..self.dimension).all(|component| covers(component, 0)) {
            true if covers(0, 1) => Relation::Greater,
            true => Relation::AtLeast,
            false => Relation::Unrelated,
        })
    }

    /// A symbol without a function has the value 0.
    fn value(&self, term: &Term, budget: &Budget) -> Result<Value, Stop> {
        let dimension = self.dimension as u32;
        let Some(root) = term.root() else {
            let first = term.as_var().unwrap_or(0) * dimension;
            return Ok((first..first + dimension).map(|own| vec![Polynomial::from([(smallvec![own], 1)])]).collect());
        };
        let Some(function) = self.functions.get(&root) else {
            return Ok(vec![vec![Polynomial::new()]; self.dimension]);
        };
        let mut unknowns = Value::new();
        for (place, argument) in term.args().enumerate() {
            unknowns.extend(match self.regards(root, place) {
                true => deep_over(term.len(), || self.value(argument, budget))?,
                false => vec![Vec::new(); self.dimension],
            });
        }
        let component = |maximum: &Vec<Polynomial>| {
            let instances = maximum.iter().map(|polynomial| substituted(polynomial, &unknowns, budget));
            Ok(maximal(instances.collect::<Result<Vec<_>, Stop>>()?.concat()))
        };
        function.iter().map(component).collect()
    }
}

/// `polynomial` with a maximum for each unknown, as one maximum.
fn substituted(polynomial: &Polynomial, unknowns: &Value, budget: &Budget) -> Result<Vec<Polynomial>, Stop> {
    let one = Polynomial::from([(Monomial::new(), 1)]);
    let combined = |firsts: &[Polynomial], seconds: &[Polynomial], multiplies: bool| {
        let mut all = Vec::new();
        for (p, q) in firsts.iter().flat_map(|p| seconds.iter().map(move |q| (p, q))) {
            budget.spend(15 + all.len() + 4 * (1 + p.len()) * q.len())?;
            all.push(if multiplies { add_product(Polynomial::new(), p, q)? } else { add_product(p.clone(), &one, q)? });
        }
        Ok::<_, Stop>(maximal(all))
    };
    let mut sums = vec![Polynomial::new()];
    for (monomial, &coefficient) in polynomial {
        let mut terms = vec![Polynomial::from([(Monomial::new(), coefficient)])];
        for &unknown in monomial {
            terms = combined(&terms, &unknowns[unknown as usize], true)?;
        }
        sums = combined(&sums, &terms, false)?;
    }
    Ok(sums)
}
