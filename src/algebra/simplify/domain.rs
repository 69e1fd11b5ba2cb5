//! Where an expression has a value: which factors are not 0, and what is known of their signs.
//!
//! A radicand is positive, which is one linear equation over GF(2) between the signs of its factors. Elimination writes
//! every sign in terms of those that stay free.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use num_integer::Integer as _;
use num_traits::{One, Signed};

use super::line::only_variable;
use super::{Atom, Class, Found, HALF, Obstacle, Product, Simplifier, Sum, Value};
use crate::algebra::number::{Integer, Rational};
use crate::algebra::random::Random;

const POINTS: u64 = 120;
const SAMPLING_WORK: u64 = 5_000_000;
const EMPTY: Obstacle = Obstacle::Undecided("no real values make everything under a root or logarithm positive");

/// A product of distinct factors, perhaps negated.
#[derive(Clone, Default, PartialEq)]
struct Signs {
    factors: BTreeSet<Sum>,
    is_negated: bool,
}

#[derive(Default)]
pub(super) struct Domain {
    positive: Vec<Signs>,
    nonzero: BTreeSet<Sum>,
    /// Every factor whose sign was asked for.
    seen: BTreeSet<Sum>,
    has_open_signs: bool,
    has_real_branches: bool,
    /// Whether a restriction came after a sign was left open.
    is_stale: bool,
}

/// Positive products, each under its greatest factor.
#[derive(Default)]
struct Echelon(BTreeMap<Sum, Signs>);

impl Signs {
    fn toggle(&mut self, factor: &Sum) {
        if !self.factors.remove(factor) {
            self.factors.insert(factor.clone());
        }
    }
}

impl Echelon {
    fn reduce(&self, mut signs: Signs) -> Signs {
        for (pivot, row) in self.0.iter().rev() {
            if signs.factors.contains(pivot) {
                row.factors.iter().for_each(|factor| signs.toggle(factor));
                signs.is_negated ^= row.is_negated;
            }
        }
        signs
    }

    /// Whether it is news.
    fn insert(&mut self, signs: Signs) -> Found<bool> {
        let signs = self.reduce(signs);
        match signs.factors.last() {
            Some(pivot) => Ok(self.0.insert(pivot.clone(), signs).is_none()),
            None if signs.is_negated => Err(EMPTY),
            None => Ok(false),
        }
    }
}

impl Simplifier<'_> {
    /// Whether signs were left open that the restrictions now decide, so that it pays to start again.
    pub fn should_restart(&self) -> bool {
        let domain = &mut *self.domain.borrow_mut();
        domain.has_open_signs = false;
        if domain.is_stale {
            domain.nonzero.clear();
        }
        std::mem::take(&mut domain.is_stale)
    }

    /// Whether a root, logarithm or absolute value was taken in a way that depends on the branch, or on real variables.
    pub fn has_real_branches(&self) -> bool {
        self.domain.borrow().has_real_branches
    }

    /// The sums that must be positive, and those that must not be 0, for the input and these results to have values.
    pub fn conditions(&self, results: &[&Value]) -> Found<[Vec<Sum>; 2]> {
        let (mut restrictions, mut divisors) = {
            let domain = self.domain.borrow();
            (domain.positive.clone(), domain.nonzero.clone())
        };
        restrictions.sort_by_key(|own| own.factors.len());
        let (mut echelon, mut positive, mut nonzero) = (Echelon::default(), Vec::new(), BTreeSet::new());
        for signs in &restrictions {
            if echelon.insert(signs.clone())? {
                let sign = Sum::integer(if signs.is_negated { -1 } else { 1 });
                positive.push(signs.factors.iter().try_fold(sign, |all, factor| self.times(&all, factor))?);
            }
        }
        for result in results {
            let [_, below] = self.presented(result)?;
            divisors.insert(below);
        }
        let restricted = self.boundaries();
        for divisor in divisors.iter().filter(|own| own.has_variables()) {
            for factor in self.vanishing_factors(divisor)? {
                nonzero.extend((!self.never_vanishes(&factor, &restricted)?).then_some(factor));
            }
        }
        positive.sort_by(|a, b| b.cmp(a));
        Ok([positive, nonzero.into_iter().rev().collect()])
    }

    /// Sums of which one is 0 wherever `sum` is.
    fn vanishing_factors(&self, sum: &Sum) -> Found<Vec<Sum>> {
        let common = sum.common();
        let rest = sum.over(&common)?;
        let mut found = Vec::new();
        for (atom, _) in common.0 {
            match atom {
                Atom::Root(base) => found.push(base.factor.clone()),
                Atom::Variable(_) | Atom::Log(_) => found.push(Value::atom(atom).above),
                _ => {}
            }
        }
        let factored = || rest.is_polynomial().then(|| self.factors(&rest)).transpose();
        match self.attempt(SAMPLING_WORK, factored)? {
            Some((_, _, factors)) => found.extend(factors.into_iter().map(|own| own.0)),
            None => found.push(self.primitive_wave(&self.straightened(rest)?)?.1),
        }
        Ok(found)
    }

    /// Whether a sum is plainly not 0 where the `restricted` factors are not.
    fn never_vanishes(&self, sum: &Sum, restricted: &[Sum]) -> Found<bool> {
        if !sum.has_variables() || restricted.contains(sum) {
            return Ok(true);
        }
        // An identity between rational functions holds for complex values too.
        if sum.is_polynomial() && !self.has_real_branches() {
            return Ok(false);
        }
        let is_unit = |(atom, _): (&Atom, _)| match atom {
            Atom::Root(base) if restricted.contains(&base.factor) => true,
            _ => matches!(atom, Atom::Exp(_)) || !atom.has_variables(),
        };
        let has_unit = sum.0.keys().any(|product| product.powers().all(is_unit));
        let is_rootless = || self.attempt(SAMPLING_WORK, || Ok(self.isolated([sum])?.is_empty().then_some(())));
        Ok(has_unit && self.is_plainly_nonnegative(sum) || only_variable(sum).is_some() && is_rootless()?.is_some())
    }

    pub(super) fn note_branch(&self) {
        self.domain.borrow_mut().has_real_branches = true;
    }

    pub(super) fn exclude(&self, sum: &Sum) {
        if sum.has_variables() {
            self.domain.borrow_mut().nonzero.insert(sum.clone());
        }
    }

    /// A divisor, settled. From now on it is not 0.
    pub(super) fn nonzero(&self, value: &Value) -> Found<Value> {
        let value = self.finished_inside(value)?;
        if value.is_zero() || self.is_nilpotent(&value.above)? {
            return Err(Obstacle::Zero);
        }
        self.check_nonzero(&value.above)?;
        self.exclude(&value.above);
        Ok(value)
    }

    /// Where the form of a sum does not prove that it is not 0, a point must.
    pub(super) fn check_nonzero(&self, sum: &Sum) -> Found<()> {
        let value = sum.clone().into();
        if matches!(self.class(&value)?, Class::Canonical | Class::Algebraic) || self.witness(&value)?.is_some() {
            return Ok(());
        }
        Err(Obstacle::Undecided(
            "a divisor, or the argument of a logarithm, may be 0: no point was found where it is not",
        ))
    }

    /// Takes a product to be positive, unless its sign is the same everywhere. Says whether it is negative.
    pub(super) fn restrict(&self, factors: Vec<Sum>, is_negated: bool) -> Found<bool> {
        let signs = self.varying(factors, is_negated)?;
        if signs.factors.is_empty() {
            return Ok(signs.is_negated);
        }
        if !self.domain.borrow().positive.contains(&signs) {
            let domain = &mut *self.domain.borrow_mut();
            domain.is_stale |= domain.has_open_signs;
            domain.positive.push(signs);
        }
        self.echelon().map(|_| false)
    }

    fn echelon(&self) -> Found<Echelon> {
        let mut echelon = Echelon::default();
        for signs in &self.domain.borrow().positive {
            self.budget.spend(20 * (1 + echelon.0.len()))?;
            echelon.insert(signs.clone())?;
        }
        Ok(echelon)
    }

    /// The sign of a product of real factors on the domain, as a sum with one term.
    pub(super) fn sign_of_product(&self, factors: Vec<Sum>, is_negated: bool) -> Found<Sum> {
        let restrictions = self.domain.borrow().positive.clone();
        let decided = |mut signs: Signs| -> Found<Signs> {
            for factor in signs.factors.clone() {
                if let Some(is_negative) = self.sign_on_line(&factor, &restrictions)? {
                    signs.toggle(&factor);
                    signs.is_negated ^= is_negative;
                }
            }
            Ok(signs)
        };
        let signs = decided(self.echelon()?.reduce(decided(self.varying(factors, is_negated)?)?))?;
        self.domain.borrow_mut().has_open_signs |= !signs.factors.is_empty();
        let sign = Sum::from(Product(signs.factors.into_iter().map(|own| (Atom::Sign(Rc::new(own)), HALF)).collect()));
        Ok(if signs.is_negated { sign.negated() } else { sign })
    }

    /// The product without those factors that never change sign.
    fn varying(&self, factors: Vec<Sum>, is_negated: bool) -> Found<Signs> {
        self.domain.borrow_mut().has_real_branches |= factors.iter().any(Sum::has_variables);
        let mut signs = Signs { is_negated, ..Signs::default() };
        for factor in factors.into_iter().filter(|factor| !self.is_plainly_nonnegative(factor)) {
            let fixed = match factor.has_variables() {
                true => self.sign_on_line(&factor, &[])?,
                false => Some(self.is_negative_number(&factor)?),
            };
            match fixed {
                Some(is_negative) => signs.is_negated ^= is_negative,
                None => signs.toggle(&factor),
            }
            self.domain.borrow_mut().seen.insert(factor);
        }
        Ok(signs)
    }

    fn is_plainly_nonnegative(&self, sum: &Sum) -> bool {
        sum.0.values().all(Signed::is_positive)
            && sum.atoms().all(|(atom, exponent)| match atom {
                Atom::Pi | Atom::Root(_) | Atom::Exp(_) => self.is_real_atom(atom),
                _ => self.is_real_atom(atom) && exponent.numer().is_even(),
            })
    }

    /// Whether a polynomial in one variable is negative, if the restrictions on that variable alone decide it.
    fn sign_on_line(&self, factor: &Sum, restrictions: &[Signs]) -> Found<Option<bool>> {
        let Some(variable) = only_variable(factor) else { return Ok(None) };
        let is_on_line = |signs: &&Signs| signs.factors.iter().all(|own| only_variable(own) == Some(variable));
        let own: Vec<&Signs> = restrictions.iter().filter(is_on_line).collect();
        if own.is_empty() && factor.leading().is_some_and(|(product, _)| product.0[0].1.numer().is_odd()) {
            return Ok(None);
        }
        let cuts = own.iter().flat_map(|signs| &signs.factors).chain([factor]);
        let Some(points) = self.attempt(SAMPLING_WORK, || self.samples(cuts).map(Some))? else { return Ok(None) };
        let mut signs = BTreeSet::new();
        for point in points {
            let is_negative = |sum: &Sum| {
                let power = |product: &Product| point.pow(product.0.first().map_or(0, |own| own.1.to_integer() as i32));
                sum.0.iter().map(|(product, own)| own * power(product)).sum::<Rational>().is_negative()
            };
            if own.iter().all(|own| own.factors.iter().fold(!own.is_negated, |all, factor| all ^ is_negative(factor))) {
                signs.insert(is_negative(factor));
            }
        }
        if signs.is_empty() { Err(EMPTY) } else { Ok(signs.first().copied().filter(|_| signs.len() == 1)) }
    }

    /// The factors whose zeros bound the domain.
    pub(super) fn boundaries(&self) -> Vec<Sum> {
        self.domain.borrow().positive.iter().flat_map(|signs| signs.factors.clone()).collect()
    }

    /// Whether everything that must be positive is so at a point. None if discs cannot tell.
    pub(super) fn admits(&self, point: &[Rational]) -> Found<Option<bool>> {
        let restrictions = self.domain.borrow().positive.clone();
        for signs in restrictions {
            let mut is_negative = signs.is_negated;
            for factor in signs.factors {
                let Some(disc) = self.nonzero_disc(&factor.into(), point, 2)? else { return Ok(None) };
                is_negative ^= disc.re.is_negative();
            }
            if is_negative {
                return Ok(Some(false));
            }
        }
        Ok(Some(true))
    }

    /// A point of the domain at which `value` is certainly not 0. Plain points are tried first.
    pub fn witness(&self, value: &Value) -> Found<Option<Vec<Rational>>> {
        let (seen, divisors) = {
            let domain = self.domain.borrow();
            (domain.seen.clone(), domain.nonzero.clone())
        };
        if !value.has_variables() && seen.iter().chain(&divisors).all(|own| !own.has_variables()) {
            let point = vec![Rational::one(); self.variables];
            return Ok(self.nonzero_disc(value, &point, usize::MAX)?.map(|_| point));
        }
        let mut lines = Vec::new();
        for variable in 0..self.variables {
            let cuts = seen.iter().filter(|own| only_variable(own) == Some(variable));
            lines.push(self.attempt(SAMPLING_WORK, || self.samples(cuts).map(Some))?.unwrap_or_default());
        }
        let mut random = Random::new(self.seed);
        'points: for round in 0..POINTS {
            let mut coordinate = |(variable, line): (usize, &Vec<Rational>)| match round {
                0..=3 => Rational::from_integer(([1, -1, 2, -2][round as usize] * (variable as i64 + 1)).into()),
                _ if line.len() > 1 && random.below(2) == 0 => line[random.below(line.len() as u64) as usize].clone(),
                _ => {
                    let reach = 2 + round / 4 + (1 << random.below(1 + round / 8));
                    Rational::new(
                        Integer::from(random.below(2 * reach + 1)) - reach,
                        (1 + random.below(round / 2)).into(),
                    )
                }
            };
            let point: Vec<Rational> = lines.iter().enumerate().map(&mut coordinate).collect();
            for divisor in &divisors {
                if self.nonzero_disc(&divisor.clone().into(), &point, 2)?.is_none() {
                    continue 'points;
                }
            }
            let efforts = if round % 30 == 29 { 3 } else { 1 };
            if self.admits(&point)? == Some(true) && self.nonzero_disc(value, &point, efforts)?.is_some() {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }
}
