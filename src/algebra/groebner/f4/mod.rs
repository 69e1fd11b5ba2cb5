//! Gröbner bases modulo a prime, after Faugère, "A new efficient algorithm for computing Gröbner bases (F4)".
//!
//! All the pairs of least degree are reduced at once, as rows of a sparse matrix. Between matrices the basis and the
//! waiting input generate the ideal, and each pair that is not waiting has a standard representation.

mod dense;
mod echelon;
mod engine;
mod exact;
mod lanes;
mod layout;
mod matrix;
mod packing;
mod pairs;
mod panels;
mod parallel;
mod shapes;
#[cfg(target_arch = "x86_64")]
mod simd;
mod table;
#[cfg(test)]
pub(super) mod tests;
mod trace;
mod witness;

pub(crate) use engine::{Image, Outline};
pub(super) use exact::{generates, interreduce};
use lanes::{Arithmetic, Narrow, Wide};
pub(crate) use panels::Panels;
pub(crate) use parallel::map_in_parallel;
pub(crate) use trace::{Trace, image};

use crate::algebra::number::PrimeField;
use crate::algebra::poly::{Monomial, MonomialOrder, Poly, Ring};
use crate::run::{Budget, Stop};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Options {
    pub threads: usize,
    pub seed: u64,
    /// Leave nothing to chance.
    pub certify: bool,
}

/// One matrix.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Round {
    pub degree: u64,
    pub pairs: usize,
    pub rows: usize,
    pub columns: usize,
    /// The share of entries that are not zero, from 0 to 1.
    pub density: f64,
    /// How many rows joined the basis.
    pub new: usize,
    /// How many rows reduced to zero.
    pub zero: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Basis<E> {
    /// Reduced, monic, and sorted by increasing leading monomial.
    pub polynomials: Vec<Poly<E>>,
    pub is_probabilistic: bool,
}

pub(crate) fn basis(
    ring: &Ring<PrimeField>,
    input: &[Poly<u64>],
    options: &Options,
    observe: &mut dyn FnMut(Round),
    budget: &Budget,
) -> Result<Basis<u64>, Stop> {
    match ring.domain.prime() < 1 << 31 {
        true => basis_with((Narrow::new(ring.domain), &ring.order), input, options, observe, budget),
        false => basis_with((Wide(ring.domain), &ring.order), input, options, observe, budget),
    }
}

/// The terms of each polynomial that has any.
fn nonzero<E>(input: &[Poly<E>]) -> Vec<&[(Monomial, E)]> {
    input.iter().filter(|f| !f.is_zero()).map(|f| &f.terms[..]).collect()
}

fn basis_with<A: Arithmetic>(
    ring: (A, &MonomialOrder),
    input: &[Poly<u64>],
    options: &Options,
    observe: &mut dyn FnMut(Round),
    budget: &Budget,
) -> Result<Basis<u64>, Stop> {
    let image = engine::run(ring, &nonzero(input), options, None, observe, budget)?;
    let polynomial = |(index, tail): (usize, Vec<A::Word>)| {
        budget.spend(tail.len() * (2 + ring.1.variables() / 8))?;
        let mut terms = Vec::with_capacity(1 + tail.iter().filter(|&&value| value != A::word(0)).count());
        terms.push((image.outline.lead(index).clone(), 1));
        let tail = image.outline.tail(index).zip(tail).filter(|term| term.1 != A::word(0));
        terms.extend(tail.map(|(monomial, value)| (monomial.clone(), value.into())));
        Ok(Poly { terms })
    };
    let polynomials = image.tails.into_iter().enumerate().map(polynomial).collect::<Result<_, Stop>>()?;
    Ok(Basis { polynomials, is_probabilistic: image.is_probabilistic })
}
