//! Characteristic sets, by Ritt's algorithm as Wu uses it (Kapur and Lakshman, "Elimination methods", section 4.2).
//!
//! A characteristic set is an ascending chain that vanishes at every zero of a system, and by which every equation has
//! the pseudo-remainder 0. Each remainder that is not 0 lowers the basic set, which cannot fall for ever.

use std::cmp::Reverse;

use super::remainder;
use crate::algebra::groebner::Options;
use crate::algebra::ground::Ground;
use crate::algebra::poly::{Over, Poly, Ring};
use crate::run::{Budget, Stop};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Strategy {
    /// All remainders by one basic set come before the next basic set.
    BreadthFirst,
    /// Each remainder enters the basic set at once.
    DepthFirst,
}

pub(crate) enum Step<'a, E> {
    Basic(&'a [Poly<E>]),
    /// By the latest basic set.
    Remainder {
        of: &'a Poly<E>,
        rest: &'a Poly<E>,
    },
    /// Without its repeated factors and those that are not zero.
    Simplified {
        from: &'a Poly<E>,
        to: &'a Poly<E>,
    },
    /// Every equation has the remainder 0 by the latest basic set.
    Characteristic,
    Contradiction,
    /// Each factor is a case. The tower is the chain over whose field they were found, and may be empty.
    Factored {
        f: &'a Poly<E>,
        factors: &'a [Poly<E>],
        tower: &'a [Poly<E>],
    },
    /// The factors of the initials that may vanish. Each is a case.
    Initials(&'a [Poly<E>]),
    /// The path numbers the case among those of each split that led to it.
    Case {
        path: &'a [usize],
        zero: &'a Poly<E>,
        nonzero: &'a [Poly<E>],
    },
    /// It must not vanish, but has the remainder 0.
    Excluded(&'a Poly<E>),
    Component,
    /// Its zeros are among those of the other chain, or with no other it has none.
    Redundant {
        chain: &'a [Poly<E>],
        within: Option<&'a [Poly<E>]>,
    },
}

pub(crate) type Observer<'a, E> = dyn FnMut(Step<'_, E>) -> Result<(), Stop> + 'a;

pub(crate) struct Wu<'a, B> {
    pub ring: &'a Ring<B>,
    pub options: Options,
    pub budget: &'a Budget,
    /// The symbols from this number on are generic: no polynomial in them alone is zero. At first there are none.
    pub generic: usize,
}

/// A system on its way to a characteristic set.
#[derive(Clone)]
pub(super) struct Saturation<E> {
    pub given: Vec<Poly<E>>,
    /// They vanish at its zeros. The next basic set is among them.
    pub pool: Vec<Poly<E>>,
    pub nonzero: Vec<Poly<E>>,
    /// Whether the pool has all that is given.
    is_whole: bool,
}

impl<E: Clone + PartialEq> Saturation<E> {
    pub fn new(given: Vec<Poly<E>>, mut pool: Vec<Poly<E>>, nonzero: Vec<Poly<E>>) -> Self {
        include(&mut pool, &given);
        Self { given, pool, nonzero, is_whole: true }
    }

    /// Removes the lowest ascending chain from the pool, and leaves the least of the others last.
    pub fn take_basic_set(&mut self) -> Vec<Poly<E>> {
        self.pool.sort_by_cached_key(|f| {
            let main = f.main_variable().map(|own| (Reverse(own), f.degree_in(own), f.initial(own).total_degree()));
            (main, f.terms.len())
        });
        let mut basic: Vec<Poly<E>> = Vec::new();
        for f in std::mem::take(&mut self.pool) {
            let is_reduced = |g: &Poly<E>| g.main_variable().is_some_and(|own| f.degree_in(own) < g.degree_in(own));
            if basic.iter().all(is_reduced) { &mut basic } else { &mut self.pool }.push(f);
        }
        self.pool.reverse();
        basic
    }
}

/// Adds those that are new and not zero.
pub(super) fn include<E: Clone + PartialEq>(set: &mut Vec<Poly<E>>, more: &[Poly<E>]) {
    for f in more {
        if !f.is_zero() && !set.contains(f) {
            set.push(f.clone());
        }
    }
}

impl<'a, B: Ground> Wu<'a, B> {
    pub fn new(ring: &'a Ring<B>, options: Options, budget: &'a Budget) -> Self {
        Self { ring, options: Options { certify: true, ..options }, budget, generic: ring.variables() }
    }

    /// It is the chain of 1 alone if a contradiction turns up. Factors of `nonzero` are dropped from remainders.
    pub fn characteristic_set(
        &self,
        equations: &[Over<B>],
        nonzero: &[Over<B>],
        strategy: Strategy,
        observer: &mut Observer<B::Element>,
    ) -> Result<Vec<Over<B>>, Stop> {
        if let Some(mut system) = self.saturation(equations, nonzero, observer)? {
            loop {
                let basic = system.take_basic_set();
                if basic.first().is_some_and(Poly::is_constant) {
                    break;
                }
                if self.round(&mut system, &basic, strategy, observer)? {
                    return Ok(basic);
                }
            }
        }
        observer(Step::Contradiction)?;
        Ok(vec![self.ring.one()])
    }

    /// The initials of a chain that are not numbers, each once.
    pub fn initials(&self, chain: &[Over<B>]) -> Result<Vec<Over<B>>, Stop> {
        let mut initials = Vec::new();
        for initial in chain.iter().filter_map(|f| Some(f.initial(f.main_variable()?))) {
            if !initial.is_constant() {
                include(&mut initials, &[self.ring.normal(&initial, self.budget)?]);
            }
        }
        Ok(initials)
    }

    /// The irreducible factors of them all, each once.
    pub fn factors(&self, polynomials: &[Over<B>]) -> Result<Vec<Over<B>>, Stop> {
        let mut factors = Vec::new();
        for f in polynomials {
            for (factor, _) in B::factor(self.ring, f, self.options.seed, self.budget)?.factors {
                include(&mut factors, &[self.ring.normal(&factor, self.budget)?]);
            }
        }
        Ok(factors)
    }

    pub(super) fn remainder(&self, f: &Over<B>, chain: &[Over<B>]) -> Result<Over<B>, Stop> {
        remainder(self.ring, f, chain, self.budget)
    }

    /// `f` over the gcd of its coefficients as a polynomial in these variables.
    pub(super) fn primitive(&self, f: &Over<B>, variables: std::ops::Range<usize>) -> Result<Over<B>, Stop> {
        let mut coefficients = std::collections::BTreeMap::<Vec<u32>, Over<B>>::new();
        for (mut monomial, value) in f.terms.iter().cloned() {
            let powers = monomial.0[variables.clone()].iter_mut().map(std::mem::take).collect();
            coefficients.entry(powers).or_insert_with(Poly::zero).terms.push((monomial, value));
        }
        let shortest = coefficients.values().min_by_key(|own| own.terms.len());
        let mut content = shortest.cloned().unwrap_or_else(|| self.ring.one());
        for coefficient in coefficients.values() {
            if content.is_constant() {
                return self.ring.normal(f, self.budget);
            }
            content = B::gcd(self.ring, &content, coefficient, self.options.seed, self.budget)?;
        }
        self.ring.normal(&self.ring.quotient(f, &content, self.budget)?, self.budget)
    }

    /// None if 0 is to be non-zero.
    pub(super) fn saturation(
        &self,
        equations: &[Over<B>],
        nonzero: &[Over<B>],
        observer: &mut Observer<B::Element>,
    ) -> Result<Option<Saturation<B::Element>>, Stop> {
        if nonzero.iter().any(Poly::is_zero) {
            return Ok(None);
        }
        let (nonzero, mut given) = (self.factors(nonzero)?, Vec::new());
        for f in equations.iter().filter(|f| !f.is_zero()) {
            include(&mut given, &[self.stripped(&self.ring.normal(f, self.budget)?, &nonzero, observer)?]);
        }
        Ok(Some(Saturation::new(given, Vec::new(), nonzero)))
    }

    /// Divides the pool by the basic set that was taken from it. True if that is a characteristic set.
    pub(super) fn round(
        &self,
        system: &mut Saturation<B::Element>,
        basic: &[Over<B>],
        strategy: Strategy,
        observer: &mut Observer<B::Element>,
    ) -> Result<bool, Stop> {
        self.budget.spend(system.pool.iter().chain(basic).map(|f| 8 * f.terms.len()).sum())?;
        observer(Step::Basic(basic))?;
        let mut rests = Vec::new();
        while let Some(f) = system.pool.pop() {
            let rest = self.remainder(&f, basic)?;
            observer(Step::Remainder { of: &f, rest: &rest })?;
            if !rest.is_zero() {
                rests.push(self.stripped(&rest, &system.nonzero, observer)?);
                if strategy == Strategy::DepthFirst || rests.iter().any(Poly::is_constant) {
                    break;
                }
            }
        }
        if rests.is_empty() && (system.is_whole || self.all_reduce(&system.given, basic)?) {
            observer(Step::Characteristic)?;
            return Ok(true);
        }
        // A remainder may have more zeros than its dividend, so what is given must come back in the end.
        system.is_whole = rests.is_empty() || strategy == Strategy::BreadthFirst;
        include(&mut system.pool, basic);
        include(&mut system.pool, &rests);
        if system.is_whole {
            include(&mut system.pool, &system.given);
        }
        Ok(false)
    }

    pub(super) fn all_reduce(&self, polynomials: &[Over<B>], chain: &[Over<B>]) -> Result<bool, Stop> {
        for f in polynomials {
            if !self.remainder(f, chain)?.is_zero() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn stripped(&self, f: &Over<B>, nonzero: &[Over<B>], observer: &mut Observer<B::Element>) -> Result<Over<B>, Stop> {
        let mut rest = f.clone();
        for factor in nonzero {
            while let Some(quotient) = self.ring.divide_exactly(&rest, factor, self.budget)? {
                self.budget.spend(quotient.terms.len())?;
                rest = quotient;
            }
        }
        if self.generic < self.ring.variables() {
            rest = self.primitive(&rest, 0..self.generic)?;
        }
        if rest != *f {
            observer(Step::Simplified { from: f, to: &rest })?;
        }
        Ok(rest)
    }
}
