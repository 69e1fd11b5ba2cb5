//! The step that every method of exact division shares.

use super::keys::Extent;
use super::{Monomial, Over, Ring};
use crate::algebra::number::Domain;
use crate::run::{Budget, Stop};

/// A polynomial that is not zero, and where the terms of an exact quotient by it would lie.
pub(super) struct Divisor<'a, D: Domain> {
    domain: &'a D,
    leading: &'a (Monomial, D::Element),
    pub tail: &'a [(Monomial, D::Element)],
    room: Extent,
}

impl<'a, D: Domain> Divisor<'a, D> {
    /// None if `g` is zero, or its degrees show that it does not divide.
    pub fn new(ring: &'a Ring<D>, g: &'a Over<D>, dividend: &Extent) -> Option<Self> {
        let (leading, tail) = g.terms.split_first()?;
        let (degrees, total) =
            (dividend.degrees.over(&ring.degrees(g))?, dividend.total.checked_sub(g.total_degree())?);
        Some(Self { domain: &ring.domain, leading, tail, room: Extent { degrees, total } })
    }

    /// The term of the quotient that cancels this one. None if the division cannot be exact.
    pub fn cancelling(
        &self,
        monomial: &Monomial,
        value: &D::Element,
        budget: &Budget,
    ) -> Result<Option<(Monomial, D::Element)>, Stop> {
        let monomial = monomial.over(&self.leading.0).filter(|own| self.room.holds(own));
        Ok(monomial.zip(self.domain.div(value, &self.leading.1, budget)?))
    }
}
