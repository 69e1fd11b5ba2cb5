//! Triangular sets: polynomials that each have a main variable of their own.
//!
//! The main variable of a polynomial is its greatest, which has the least number. A chain lists its polynomials
//! from the least main variable up, so each mentions only main variables of those before it, and its own.

pub(crate) mod chains;
pub(crate) mod charset;
mod irreducible;
pub(crate) mod lazard;
mod tower;
pub(crate) mod wu;

use super::ground::Ground;
use super::poly::{Over, Poly, Ring};
use crate::run::{Budget, Stop};

impl<E> Poly<E> {
    /// None for a constant.
    pub fn main_variable(&self) -> Option<usize> {
        self.terms.iter().filter_map(|(monomial, _)| monomial.0.iter().position(|&exponent| exponent > 0)).min()
    }
}

/// The pseudo-remainder of `f` by a chain, up to a number and with no needless powers of initials.
pub(crate) fn remainder<B: Ground>(
    ring: &Ring<B>,
    f: &Over<B>,
    chain: &[Over<B>],
    budget: &Budget,
) -> Result<Over<B>, Stop> {
    let mut rest = ring.normal(f, budget)?;
    for g in chain.iter().rev() {
        if let Some(variable) = g.main_variable().filter(|&own| rest.degree_in(own) >= g.degree_in(own)) {
            rest = ring.normal(&ring.pseudo_divide(&rest, g, variable, budget)?.remainder, budget)?;
        }
    }
    Ok(rest)
}
