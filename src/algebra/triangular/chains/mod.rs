//! Regular chains, after Kalkbrener, "A generalized Euclidean algorithm for geometry theorem proving" (1993).
//!
//! A chain is regular if no initial vanishes at a generic zero of the polynomials before it. It stands for the
//! closure of its generic zeros. Where a polynomial vanishes at some of them only, a gcd splits the chain, so
//! nothing has to be factored.

mod gcd;
mod redundant;
mod solve;
mod tidy;

use std::cell::RefCell;

use crate::algebra::ground::Ground;
use crate::algebra::poly::{Over, Poly, Ring};
use crate::run::{Budget, Stop};

pub(crate) use solve::Goal;

pub(crate) type Chain<E> = Vec<Poly<E>>;
type ChainOver<B> = Vec<Over<B>>;

pub(crate) enum Step<E> {
    /// The gcd of several polynomials in a variable, at the generic zeros of a chain.
    Gcd {
        chain: Chain<E>,
        variable: usize,
        gcd: Poly<E>,
    },
    /// A polynomial vanishes at the roots of one part of a chain's member, and not at those of the other.
    Split {
        by: Poly<E>,
        member: Poly<E>,
        parts: [Poly<E>; 2],
    },
    /// The zeros of a chain at which a polynomial vanishes are not generic, and are looked at apart.
    Exception {
        chain: Chain<E>,
        polynomial: Poly<E>,
    },
    Redundant(Chain<E>),
}

pub(crate) struct Chains<'a, B: Ground> {
    pub ring: &'a Ring<B>,
    pub seed: u64,
    pub budget: &'a Budget,
    /// The first steps, as many as there is room for.
    steps: RefCell<Vec<Step<B::Element>>>,
    room: usize,
}

impl<'a, B: Ground> Chains<'a, B> {
    pub fn new(ring: &'a Ring<B>, seed: u64, room: usize, budget: &'a Budget) -> Self {
        Self { ring, seed, budget, steps: RefCell::default(), room }
    }

    pub fn take_steps(&self) -> Vec<Step<B::Element>> {
        self.steps.take()
    }

    fn record(&self, step: impl FnOnce() -> Step<B::Element>) {
        if self.steps.borrow().len() < self.room {
            self.steps.borrow_mut().push(step());
        }
    }

    /// The same engine, keeping no steps.
    fn quiet(&self) -> Self {
        Self::new(self.ring, self.seed, 0, self.budget)
    }

    fn reduce(&self, f: &Over<B>, chain: &[Over<B>]) -> Result<Over<B>, Stop> {
        super::remainder(self.ring, f, chain, self.budget)
    }

    /// Kalkbrener's `common`: chains for the generic zeros at which `f` vanishes.
    pub fn common(&self, chain: &[Over<B>], f: &Over<B>) -> Result<Vec<ChainOver<B>>, Stop> {
        Ok(self.split(chain, f)?.into_iter().filter(|part| part.1).map(|part| part.0).collect())
    }

    /// Kalkbrener's `separate`: chains for the generic zeros at which `f` does not vanish.
    pub fn separate(&self, chain: &[Over<B>], f: &Over<B>) -> Result<Vec<ChainOver<B>>, Stop> {
        Ok(self.split(chain, f)?.into_iter().filter(|part| !part.1).map(|part| part.0).collect())
    }

    /// Chains for the generic zeros at which none of `nonzero` vanishes.
    pub fn separate_all(&self, chain: &[Over<B>], nonzero: &[Over<B>]) -> Result<Vec<ChainOver<B>>, Stop> {
        nonzero.iter().try_fold(vec![chain.to_vec()], |parts, f| for_each(&parts, &mut |part| self.separate(part, f)))
    }

    /// Whether the chain has finitely many zeros, as far as its own variables and those of `f` go.
    pub fn is_finite(&self, chain: &[Over<B>], f: &Over<B>) -> bool {
        let mains: Vec<usize> = chain.iter().filter_map(Poly::main_variable).collect();
        chain.iter().chain([f]).flat_map(|own| self.ring.occurring(own)).all(|variable| mains.contains(&variable))
    }
}

/// The initial of a polynomial in its main variable.
pub(crate) fn initial<E: Clone>(f: &Poly<E>) -> Poly<E> {
    f.main_variable().map_or_else(|| f.clone(), |variable| f.initial(variable))
}

/// How many members of the chain come before this variable.
fn below<E>(chain: &[Poly<E>], variable: usize) -> usize {
    chain.iter().take_while(|member| member.main_variable() > Some(variable)).count()
}

/// All the results of `task` on the items.
fn for_each<T, R>(items: &[T], task: &mut dyn FnMut(&T) -> Result<Vec<R>, Stop>) -> Result<Vec<R>, Stop> {
    items.iter().try_fold(Vec::new(), |mut all, item| {
        all.extend(task(item)?);
        Ok(all)
    })
}
