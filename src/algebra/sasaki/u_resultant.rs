//! Algorithm B: the u-resultant, by eliminating the unknowns from the system and u0 + u1*x1 + ... + un*xn.
//!
//! The least eliminant is the minimal polynomial of the linear form, which has a linear factor for each zero. Its
//! exponent can fall short of the multiplicity, as for x^2 = y^2 = 0, and an early eliminant can have other factors.
//! So unless its degree settles the matter, the zeros that belong to each factor are counted.

use indexmap::IndexMap;
use num_traits::ToPrimitive;

use super::{Infinite, Sasaki};
use crate::algebra::factor::Factorial;
use crate::algebra::groebner::{BlockBasis, Groebner, Observer};
use crate::algebra::poly::{Monomial, Over, Poly};
use crate::run::Stop;

pub(crate) struct UResultant<E> {
    /// Monic in u0, with each zero's factor to its multiplicity. Zeros at infinity have no part in it.
    pub value: Poly<E>,
    /// What the elimination ended in.
    pub eliminant: Poly<E>,
    pub run: BlockBasis<E>,
}

impl<D: Groebner + Factorial> Sasaki<'_, D> {
    /// The variables of the ring are the n unknowns and then u0 to un.
    pub fn u_resultant(
        &self,
        system: &[Over<D>],
        observer: &mut Observer<D::Element>,
    ) -> Result<Result<UResultant<D::Element>, Infinite>, Stop> {
        let (ring, budget) = (self.ring, self.budget);
        let (unknowns, mut is_probabilistic) = (ring.variables() / 2, false);
        let zeros = match self.count_zeros(system, unknowns, &mut is_probabilistic)? {
            Ok(zeros) => zeros,
            Err(infinite) => return Ok(Err(infinite)),
        };
        let u0 = unknowns;
        let mut form = Poly::zero();
        for unknown in 0..unknowns {
            let term = ring.mul(&ring.variable(unknown), &ring.variable(u0 + 1 + unknown), budget)?;
            form = ring.add(&form, &term, budget)?;
        }
        // Modulo the ideal only u0 can divide zero, and it does just if the origin is a zero.
        let has_origin = system.iter().all(|f| f.terms.last().is_none_or(|(monomial, _)| !monomial.is_one()));
        let elimination = self.devices.keeping(u0..ring.variables(), u0 + usize::from(has_origin)..ring.variables());
        let input = [system, &[ring.add(&form, &ring.variable(u0), budget)?]].concat();
        let mut run = self.eliminants(&elimination, &input, observer)?;
        run.is_probabilistic |= is_probabilistic;
        let eliminant = run.polynomials.first().cloned().unwrap_or_else(Poly::zero);
        if !run.is_truncated && zeros == eliminant.total_degree().into() {
            return Ok(Ok(UResultant { value: ring.monic(&eliminant, budget)?, eliminant, run }));
        }
        let mut value = ring.one();
        for (factor, exponent) in self.factors(&eliminant)? {
            let degree = factor.total_degree();
            if u64::from(factor.degree_in(u0)) == degree {
                let power = ring.pow(&self.substitute(&factor, u0, &ring.neg(&form))?, exponent, budget)?;
                let own = [system, &self.coefficients(&power, unknowns)?].concat();
                let zeros = self.count_zeros(&own, unknowns, &mut run.is_probabilistic)?.or(Err(Stop::Size))?;
                let multiplicity = (zeros / degree).to_u32().ok_or(Stop::Exponent)?;
                value = ring.mul(&value, &ring.pow(&factor, multiplicity, budget)?, budget)?;
            }
        }
        Ok(Ok(UResultant { value: ring.monic(&value, budget)?, eliminant, run }))
    }

    /// The polynomials in the unknowns that multiply each power product of the u.
    fn coefficients(&self, f: &Over<D>, unknowns: usize) -> Result<Vec<Over<D>>, Stop> {
        let mut groups: IndexMap<&[u32], Vec<(Monomial, D::Element)>> = IndexMap::new();
        for (monomial, value) in &f.terms {
            let mut own = monomial.clone();
            own.0[unknowns..].fill(0);
            groups.entry(&monomial.0[unknowns..]).or_default().push((own, value.clone()));
        }
        groups.into_values().map(|terms| self.ring.collect(terms, self.budget)).collect()
    }
}
