//! Wu's zero decomposition (Kapur and Lakshman, "Elimination methods", sections 4.1 and 4.4).
//!
//! The zeros of a system are those of its characteristic set at which no initial vanishes, with those of the system and
//! each initial. A member of a basic set that factors splits the system too. The cases are disjoint, as each assumes
//! that the earlier ones fail, and their union is the system. A component keeps none of these assumptions: every
//! equation has the remainder 0 by its chain, so it needs only the initials.

use super::charset::{Observer, Saturation, Step, Strategy, Wu, include};
use super::tower::field_degree;
use crate::algebra::ground::Ground;
use crate::algebra::number::Domain;
use crate::algebra::poly::{Over, Poly};
use crate::run::Stop;

/// The zeros of an ascending chain at which none of `nonzero` vanishes.
#[derive(Clone)]
pub(crate) struct Zeros<E> {
    pub chain: Vec<Poly<E>>,
    /// The irreducible factors of the initials and of the system's inequations.
    pub nonzero: Vec<Poly<E>>,
}

/// Over GF(p), a polynomial that could be neither factored over a tower nor proved irreducible.
pub(crate) struct Unfactored<E>(pub Poly<E>);

pub(crate) type Decomposed<B> = Result<Vec<Zeros<<B as Domain>::Element>>, Unfactored<<B as Domain>::Element>>;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    /// Some of them may have no zeros.
    Chains,
    Irreducible,
    /// One irreducible chain, which shows that there is a zero.
    Witness,
}

struct Case<E> {
    system: Saturation<E>,
    path: Vec<usize>,
    /// The factors of its split, up to the one that vanishes in it.
    factors: Vec<Poly<E>>,
}

impl<E: Clone + PartialEq> Case<E> {
    /// The case for each factor, last first, in which those before it do not vanish.
    fn split(&self, factors: &[Poly<E>]) -> Vec<Self> {
        let case = |number: usize| {
            let Saturation { mut given, pool, mut nonzero, .. } = self.system.clone();
            include(&mut given, &factors[number..=number]);
            include(&mut nonzero, &factors[..number]);
            let path = [&self.path[..], &[number + 1]].concat();
            Self { system: Saturation::new(given, pool, nonzero), path, factors: factors[..=number].to_vec() }
        };
        (0..factors.len()).rev().map(case).collect()
    }
}

impl<B: Ground> Wu<'_, B> {
    /// Components whose union is the zeros of the system. One may lie in another.
    pub fn series(
        &self,
        equations: &[Over<B>],
        nonzero: &[Over<B>],
        goal: Goal,
        observer: &mut Observer<B::Element>,
    ) -> Result<Decomposed<B>, Stop> {
        let Some(system) = self.saturation(equations, nonzero, observer)? else { return Ok(Ok(Vec::new())) };
        let (required, mut irreducible, mut found) = (system.nonzero.clone(), Vec::new(), Vec::new());
        let mut cases = vec![Case { system, path: Vec::new(), factors: Vec::new() }];
        while let Some(mut case) = cases.pop() {
            if let Some((zero, nonzero)) = case.factors.split_last() {
                observer(Step::Case { path: &case.path, zero, nonzero })?;
            }
            let Some(chain) = self.settle(&mut case, &mut cases, &mut irreducible, observer)? else { continue };
            let initials = self.factors(&self.initials(&chain)?)?;
            let mut splits = self.may_vanish(initials.clone(), &case.system);
            if !splits.is_empty() {
                observer(Step::Initials(&splits))?;
            }
            if let Some(excluded) = self.first_to_vanish(&case.system.nonzero, &chain)? {
                observer(Step::Excluded(excluded))?;
            } else {
                match if goal == Goal::Chains { Ok(None) } else { self.first_to_factor(&chain, observer)? } {
                    Err(unfactored) => return Ok(Err(unfactored)),
                    Ok(Some(factors)) => splits.extend(factors),
                    Ok(None) => {
                        observer(Step::Component)?;
                        let mut nonzero = initials;
                        include(&mut nonzero, &required);
                        found.push(Zeros { chain: chain.clone(), nonzero });
                        if goal == Goal::Witness {
                            break;
                        }
                    }
                }
            }
            case.system.pool = chain;
            cases.extend(case.split(&splits));
        }
        Ok(Ok(found))
    }

    /// The characteristic set of the case. None if it has no zeros, or has been split into more `cases`.
    fn settle(
        &self,
        case: &mut Case<B::Element>,
        cases: &mut Vec<Case<B::Element>>,
        irreducible: &mut Vec<Over<B>>,
        observer: &mut Observer<B::Element>,
    ) -> Result<Option<Vec<Over<B>>>, Stop> {
        'rounds: loop {
            let basic = case.system.take_basic_set();
            for f in &basic {
                let own = std::slice::from_ref(f);
                let factors = if irreducible.contains(f) { own.to_vec() } else { self.factors(own)? };
                include(irreducible, &factors);
                let factors = self.may_vanish(factors, &case.system);
                if factors == own {
                    continue;
                }
                let Saturation { given, pool, .. } = &mut case.system;
                include(pool, &basic);
                pool.retain(|g| g != f);
                let was_given = given.iter().position(|g| g == f).map(|place| given.remove(place)).is_some();
                match &factors[..] {
                    [] => observer(Step::Contradiction)?,
                    [factor] => {
                        observer(Step::Simplified { from: f, to: factor })?;
                        include(pool, &factors);
                        include(given, if was_given { &factors } else { &[] });
                        continue 'rounds;
                    }
                    _ => {
                        observer(Step::Factored { f, factors: &factors, tower: &[] })?;
                        cases.extend(case.split(&factors));
                    }
                }
                return Ok(None);
            }
            if self.round(&mut case.system, &basic, Strategy::DepthFirst, observer)? {
                return Ok(Some(basic));
            }
        }
    }

    /// Those in the least variables come first, so that later cases can strip them from their remainders.
    fn may_vanish(&self, mut factors: Vec<Over<B>>, system: &Saturation<B::Element>) -> Vec<Over<B>> {
        factors.retain(|f| f.main_variable().is_some_and(|own| own < self.generic) && !system.nonzero.contains(f));
        factors.sort_by_key(|f| std::cmp::Reverse(f.main_variable()));
        factors
    }

    fn first_to_vanish<'f>(&self, nonzero: &'f [Over<B>], chain: &[Over<B>]) -> Result<Option<&'f Over<B>>, Stop> {
        for f in nonzero {
            if self.remainder(f, chain)?.is_zero() {
                return Ok(Some(f));
            }
        }
        Ok(None)
    }

    /// The factors of the first member that is reducible over those before it. Each is irreducible on its own.
    fn first_to_factor(&self, chain: &[Over<B>], observer: &mut Observer<B::Element>) -> Result<Factors<B>, Stop> {
        for (level, f) in chain.iter().enumerate().filter(|(level, _)| field_degree(&chain[..*level]) > 1) {
            let tower = &chain[..level];
            let Some(factors) = self.factors_over(tower, f)? else { return Ok(Err(Unfactored(f.clone()))) };
            if factors.len() > 1 || field_degree(&factors) < field_degree(&chain[level..=level]) {
                observer(Step::Factored { f, factors: &factors, tower })?;
                return Ok(Ok(Some(factors)));
            }
        }
        Ok(Ok(None))
    }
}

type Factors<B> = Result<Option<Vec<Over<B>>>, Unfactored<<B as Domain>::Element>>;
