//! Gröbner bases: the choice of engine, and what a basis tells about its ideal.
//!
//! Every route ends in the reduced basis, which depends only on the ideal and the order. Small systems go to
//! Buchberger's algorithm, whose steps can be followed; the rest go to F4 in a graded order and are then converted.

mod blocks;
mod buchberger;
mod convert;
mod divide;
mod domains;
pub(crate) mod f4;
mod fglm;
pub(crate) mod hilbert;
mod ideal;
pub(crate) mod lift;
mod pairs;
mod step;
#[cfg(test)]
mod tests;

pub(crate) use blocks::{BlockBasis, Early, Elimination};
pub(crate) use convert::{convert, rearranged};
pub(crate) use divide::{divide, multipliers, normal_form, s_polynomial};
pub(crate) use domains::Groebner;
pub(crate) use f4::Options;
pub(crate) use ideal::{
    Containment, Membership, NeedsField, containment, dimension, eliminate, member, radical_member,
};
pub(crate) use step::{Conversion, Criterion, Observer, PairKind, Step};

use super::poly::{Monomial, Over, Poly, Ring, Style};
use crate::run::{Budget, Stop};

/// A run of Buchberger's algorithm is fit for the classroom if it stays within all of these.
const CLASSROOM_TERMS: usize = 200;
const CLASSROOM_STEPS: usize = 500;
const CLASSROOM_WORK: u64 = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Engine {
    Auto,
    /// Works in the order of the ring, whatever it is.
    Buchberger,
    /// Buchberger's algorithm stands in for it where [`Groebner::F4`] is none.
    F4,
}

/// A reduced Gröbner basis.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Reduced<E> {
    /// By increasing leading monomial. They are monic; over the integers the basis is strong and they are positive.
    pub polynomials: Vec<Poly<E>>,
    pub is_probabilistic: bool,
    /// The coefficients with parameters that were divided by. The basis holds where none of them vanishes.
    pub nonzero: Vec<E>,
    /// The one that did the work; never `Auto`.
    pub engine: Engine,
}

impl<E: Clone + PartialEq> Reduced<E> {
    fn new(basis: f4::Basis<E>, engine: Engine) -> Self {
        Self { polynomials: basis.polynomials, is_probabilistic: basis.is_probabilistic, nonzero: Vec::new(), engine }
    }

    /// Takes on the caveats of the basis that it was computed from.
    fn resting_on(self, earlier: &Self) -> Self {
        let mut nonzero = earlier.nonzero.clone();
        nonzero.extend(self.nonzero.into_iter().filter(|value| !earlier.nonzero.contains(value)));
        let is_probabilistic = self.is_probabilistic || earlier.is_probabilistic;
        Self { polynomials: self.polynomials, is_probabilistic, nonzero, engine: earlier.engine }
    }

    pub fn leading_monomials(&self) -> Vec<Monomial> {
        self.polynomials.iter().map(|element| element.terms[0].0.clone()).collect()
    }
}

pub(crate) fn groebner<D: Groebner>(
    ring: &Ring<D>,
    input: &[Over<D>],
    engine: Engine,
    options: &Options,
    observer: &mut Observer<D::Element>,
    budget: &Budget,
) -> Result<Reduced<D::Element>, Stop> {
    if engine == Engine::Buchberger {
        return buchberger::basis(ring, input, observer, budget);
    }
    if engine == Engine::Auto
        && let Some(basis) = classroom(ring, input, observer, budget)?
    {
        return Ok(basis);
    }
    if matches!(ring.order.0[..], [] | [(Style::Grevlex | Style::Grlex, _)]) {
        return unconverted(ring, input, options, observer, budget);
    }
    let graded = convert::graded(ring);
    let basis = unconverted(&graded, &convert::reordered(&graded, input, budget)?, options, observer, budget)?;
    convert(&graded, &basis, ring, options, observer, budget)
}

/// The basis by Buchberger's algorithm if that is short. Otherwise the observer is told nothing.
pub(crate) fn classroom<D: Groebner>(
    ring: &Ring<D>,
    input: &[Over<D>],
    observer: &mut Observer<D::Element>,
    budget: &Budget,
) -> Result<Option<Reduced<D::Element>>, Stop> {
    if input.iter().map(|f| f.terms.len()).sum::<usize>() > CLASSROOM_TERMS {
        return Ok(None);
    }
    let mut steps = 0..CLASSROOM_STEPS;
    let mut count = |_: Step<'_, D::Element>| steps.next().map(drop).ok_or(Stop::Allowance);
    match budget.within(CLASSROOM_WORK, || buchberger::basis(ring, input, &mut Observer::new(&mut count), budget))? {
        Some(_) if observer.is_watching() => buchberger::basis(ring, input, observer, budget).map(Some),
        basis => Ok(basis),
    }
}

/// The basis by the fastest engine that the domain has, straight in the order of the ring.
fn unconverted<D: Groebner>(
    ring: &Ring<D>,
    input: &[Over<D>],
    options: &Options,
    observer: &mut Observer<D::Element>,
    budget: &Budget,
) -> Result<Reduced<D::Element>, Stop> {
    let Some(f4) = D::F4 else { return buchberger::basis(ring, input, observer, budget) };
    let mut told = Ok(());
    let mut observe = |event| told = told.and_then(|()| observer.tell(Step::F4(event)));
    let basis = f4(ring, input, options, &mut observe, budget)?;
    told.map(|()| Reduced::new(basis, Engine::F4))
}
