//! An interpretation with unknown coefficients, after Fuhs et al., "SAT solving for termination analysis with
//! polynomial interpretations" (2007).
//!
//! With negative constants a term gets a lower bound on the left of a comparison, and an upper bound on the right.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use batsat::Lit;
use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::gates::{Gates, Number};
use super::{Decreases, Form, Shape};
use crate::rewriting::term::{Sym, Term, TermExt};
use crate::rewriting::terminate::algebra::{Algebra, Monomial, Polynomial, maximal, product};
use crate::run::{Stop, deep_over};

/// The unknown that stands for -1, so that every coefficient is a natural number.
const MINUS_ONE: u32 = u32::MAX;
const LARGEST_MAXIMUM: usize = 96;
const MOST_MONOMIALS: usize = 200;

type Sum = BTreeMap<Monomial, Number>;
/// For each component, the sums of which it is the maximum.
type Value = Vec<Vec<Sum>>;

pub(super) struct AlgebraEncoder<'a> {
    shape: Shape,
    functions: BTreeMap<Sym, Value>,
    /// By term, and by whether it is the upper bound.
    bounds: FxHashMap<(&'a Term, bool), Rc<Value>>,
}

fn coefficient<'s>(sum: &'s Sum, monomial: &[u32]) -> &'s [Lit] {
    sum.get(monomial).map_or(&[], |number| number)
}

fn has_variable(monomial: &[u32]) -> bool {
    !matches!(monomial, [] | [MINUS_ONE])
}

impl<'a> AlgebraEncoder<'a> {
    /// `sharing` holds the symbols that have one variable in two arguments on a right side.
    pub fn new(shape: Shape, arities: &BTreeMap<Sym, usize>, sharing: &BTreeSet<Sym>, gates: &mut Gates<'_>) -> Self {
        let mut functions = BTreeMap::new();
        for (&symbol, &arity) in arities {
            let mut sum = |monomials: Vec<Monomial>| {
                let mut sum = Sum::from([(Monomial::new(), gates.number(shape.constant_bits))]);
                if shape.negative && arity > 0 {
                    sum.insert(smallvec![MINUS_ONE], gates.number(shape.constant_bits.min(2)));
                }
                sum.extend(monomials.into_iter().map(|monomial| (monomial, gates.number(shape.coefficient_bits))));
                sum
            };
            let unknowns = (0..(arity * shape.dimension) as u32).map(|unknown| smallvec![unknown]);
            let is_maximum = shape.form == Form::Maxima || (shape.form == Form::Mixed && sharing.contains(&symbol));
            let products = (0..arity as u32).flat_map(|second| (0..second).map(move |first| smallvec![first, second]));
            let mut component = |_| match shape.form {
                _ if is_maximum && arity > 1 => unknowns.clone().map(|unknown| sum(vec![unknown])).collect(),
                Form::Products if arity == 1 => vec![sum(vec![smallvec![0], smallvec![0, 0]])],
                Form::Products if arity <= 3 => vec![sum(unknowns.clone().chain(products.clone()).collect())],
                _ => vec![sum(unknowns.clone().collect())],
            };
            functions.insert(symbol, (0..shape.dimension).map(&mut component).collect());
        }
        Self { shape, functions, bounds: FxHashMap::default() }
    }

    pub fn regards(&self, symbol: Sym, argument: usize, gates: &mut Gates<'_>) -> Lit {
        let is_own = |&unknown: &u32| unknown != MINUS_ONE && unknown as usize / self.shape.dimension == argument;
        let terms = self.functions[&symbol].iter().flatten().flatten();
        let bits = terms.filter(|(monomial, _)| monomial.iter().any(is_own)).flat_map(|(_, bits)| bits.iter().copied());
        gates.any(&bits.collect::<Vec<_>>())
    }

    /// That the first component of `symbol` is at least that of this argument.
    pub fn is_simple(&self, symbol: Sym, argument: usize, gates: &mut Gates<'_>) -> Lit {
        let mut any = !gates.yes;
        for sum in &self.functions[&symbol][0] {
            let counts = gates.any(coefficient(sum, &[(argument * self.shape.dimension) as u32]));
            let is_natural = gates.exceeds(coefficient(sum, &[]), coefficient(sum, &[MINUS_ONE]), false);
            any = gates.or_both(any, counts, is_natural);
        }
        any
    }

    pub fn compare(&mut self, s: &'a Term, t: &'a Term, gates: &mut Gates<'_>) -> Result<Decreases, Stop> {
        let (left, right) = (self.bound(s, false, gates)?, self.bound(t, self.shape.negative, gates)?);
        let mut all = Decreases { weakly: gates.yes, strictly: gates.yes };
        for (component, q) in right.iter().enumerate().flat_map(|(place, sums)| sums.iter().map(move |q| (place, q))) {
            let (mut weakly, mut strictly) = (!gates.yes, !gates.yes);
            for p in &left[component] {
                gates.budget.spend(5 + 2 * q.len())?;
                let mut dominates = gates.yes;
                for (monomial, number) in q.iter().filter(|(monomial, _)| has_variable(monomial)) {
                    let is_enough = gates.exceeds(coefficient(p, monomial), number, false);
                    dominates = gates.and(dominates, is_enough);
                }
                let high = gates.add(coefficient(p, &[]), coefficient(q, &[MINUS_ONE]));
                let low = gates.add(coefficient(q, &[]), coefficient(p, &[MINUS_ONE]));
                let (at_least, above) = (gates.exceeds(&high, &low, false), gates.exceeds(&high, &low, component == 0));
                weakly = gates.or_both(weakly, dominates, at_least);
                strictly = gates.or_both(strictly, dominates, above);
            }
            all = Decreases { weakly: gates.and(all.weakly, weakly), strictly: gates.and(all.strictly, strictly) };
        }
        Ok(all)
    }

    fn bound(&mut self, term: &'a Term, is_upper: bool, gates: &mut Gates<'_>) -> Result<Rc<Value>, Stop> {
        gates.budget.spend(5 + term.len() / 4)?;
        if let Some(known) = self.bounds.get(&(term, is_upper)) {
            return Ok(known.clone());
        }
        let mut value = Value::new();
        if let Some(root) = term.root() {
            let mut arguments = Vec::new();
            for argument in term.args() {
                arguments.push(deep_over(term.len(), || self.bound(argument, is_upper, gates))?);
            }
            let unknowns: Vec<&Vec<Sum>> = arguments.iter().flat_map(|value| value.iter()).collect();
            for maximum in &self.functions[&root] {
                let mut sums = Vec::new();
                for sum in maximum {
                    sums.extend(substituted(sum, &unknowns, gates)?);
                }
                sums.iter_mut().for_each(|sum| clamp(sum, is_upper, gates));
                value.push(sums);
            }
        } else {
            let (dimension, variable) = (self.shape.dimension as u32, term.as_var().unwrap_or(0));
            let own =
                |component| vec![Sum::from([(smallvec![variable * dimension + component], smallvec![gates.yes])])];
            value.extend((0..dimension).map(own));
        }
        Ok(self.bounds.entry((term, is_upper)).or_insert(Rc::new(value)).clone())
    }

    /// Each bit of each coefficient, the highest first.
    pub fn bits(&self) -> Vec<Lit> {
        let numbers = || self.functions.values().flatten().flatten().flat_map(Sum::values);
        let width = self.shape.constant_bits.max(self.shape.coefficient_bits);
        (0..width).rev().flat_map(|place| numbers().filter_map(move |number| number.get(place).copied())).collect()
    }

    pub fn read(&self, gates: &Gates<'_>) -> Algebra {
        let polynomial = |sum: &Sum| {
            let mut terms: Polynomial =
                sum.iter().map(|(monomial, bits)| (monomial.clone(), gates.value(bits))).collect();
            let negative = terms.remove(&[MINUS_ONE][..]).unwrap_or(0);
            *terms.entry(Monomial::new()).or_insert(0) -= negative;
            terms.retain(|_, coefficient| *coefficient != 0);
            terms
        };
        let maximum = |sums: &Vec<Sum>| maximal(sums.iter().map(polynomial).chain([Polynomial::new()]).collect());
        let functions = self.functions.iter().map(|(&symbol, value)| (symbol, value.iter().map(maximum).collect()));
        Algebra { dimension: self.shape.dimension, functions: functions.collect() }
    }
}

/// Bounds `max(0, sum)` by a sum: a negative constant becomes 0 in an upper bound, and wherever it stands alone.
fn clamp(sum: &mut Sum, is_upper: bool, gates: &mut Gates<'_>) {
    let Some(negative) = sum.get(&[MINUS_ONE][..]) else { return };
    let mut stays = gates.exceeds(coefficient(sum, &[]), negative, false);
    for (_, bits) in sum.iter().filter(|(monomial, _)| !is_upper && has_variable(monomial)) {
        let counts = gates.any(bits);
        stays = gates.or(stays, counts);
    }
    for (_, bits) in sum.iter_mut().filter(|(monomial, _)| !has_variable(monomial)) {
        *bits = gates.multiply(&[stays], bits);
    }
}

/// `sum` with a maximum for each unknown, as one maximum. The factors of a product are single sums.
fn substituted(sum: &Sum, unknowns: &[&Vec<Sum>], gates: &mut Gates<'_>) -> Result<Vec<Sum>, Stop> {
    let mut totals: Vec<Sum> = vec![sum.clone().into_iter().filter(|(monomial, _)| !has_variable(monomial)).collect()];
    for (monomial, number) in sum.iter().filter(|(monomial, _)| has_variable(monomial)) {
        let mut factor = Sum::from([(Monomial::new(), number.clone())]);
        for &unknown in &monomial[1..] {
            factor = add_product(Sum::new(), &factor, &unknowns[unknown as usize][0], gates)?;
        }
        let choices = unknowns[monomial[0] as usize];
        if totals.len() * choices.len() > LARGEST_MAXIMUM {
            return Err(Stop::Size);
        }
        let pairs = totals.iter().flat_map(|total| choices.iter().map(move |choice| (total, choice)));
        totals = pairs
            .map(|(total, choice)| add_product(total.clone(), &factor, choice, gates))
            .collect::<Result<_, _>>()?;
    }
    Ok(totals)
}

/// `total + p * q`.
fn add_product(mut total: Sum, p: &Sum, q: &Sum, gates: &mut Gates<'_>) -> Result<Sum, Stop> {
    for ((first, a), (second, b)) in p.iter().flat_map(|term| q.iter().map(move |other| (term, other))) {
        gates.budget.spend(15)?;
        let (term, entry) = (gates.multiply(a, b), total.entry(product(first, second)).or_default());
        *entry = gates.add(entry, &term);
        if total.len() > MOST_MONOMIALS {
            return Err(Stop::Size);
        }
    }
    Ok(total)
}
