//! Four problems that are eliminations over a ring of polynomials: reducing a system, its u-resultant, the relations
//! among polynomials, and writing one polynomial in others.
//!
//! The coefficients lie in a field. A variable is stripped only where that loses nothing, or where the zeros on which
//! it vanishes are treated apart. It follows Sasaki, "Some algebraic algorithms based on head term elimination over
//! polynomial rings".

mod points;
mod reduction;
mod relations;
mod u_resultant;

pub(crate) use reduction::{Reduction, Stage};
pub(crate) use relations::Composition;
pub(crate) use u_resultant::UResultant;

use super::factor::Factorial;
use super::groebner::{self, Early, Elimination, Groebner, Observer, Options};
use super::number::Integer;
use super::poly::{Over, Ring, Style};
use crate::run::{Budget, Stop};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Devices {
    /// Stop at the first eliminant.
    pub early: bool,
    /// Remove monomial factors as they appear.
    pub strip: bool,
}

impl Devices {
    /// The elimination of all but `kept`, in graded orders.
    pub fn keeping(
        self,
        kept: impl IntoIterator<Item = usize>,
        strippable: impl Iterator<Item = usize>,
    ) -> Elimination {
        Elimination {
            kept: kept.into_iter().collect(),
            style: Style::Grevlex,
            early: if self.early { Early::AtEliminant } else { Early::Never },
            strippable: strippable.filter(|_| self.strip).collect(),
        }
    }
}

/// The system has infinitely many zeros, and their set has this dimension.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Infinite(pub usize);

pub(crate) struct Sasaki<'a, D> {
    pub ring: &'a Ring<D>,
    pub devices: Devices,
    pub options: &'a Options,
    pub budget: &'a Budget,
}

impl<D: Groebner + Factorial> Sasaki<'_, D> {
    /// The number of zeros in the first `unknowns` variables, with multiplicity. The others must not occur.
    fn count_zeros(
        &self,
        system: &[Over<D>],
        unknowns: usize,
        is_probabilistic: &mut bool,
    ) -> Result<Result<Integer, Infinite>, Stop> {
        let found = groebner::dimension(self.ring, system, self.options, self.budget)?.or(Err(Stop::Size))?;
        *is_probabilistic |= found.is_probabilistic;
        let free = found.independent.map_or(0, |free| free.len() - (self.ring.variables() - unknowns));
        Ok(if free == 0 { Ok(found.degree) } else { Err(Infinite(free)) })
    }

    fn eliminants(
        &self,
        elimination: &Elimination,
        system: &[Over<D>],
        observer: &mut Observer<D::Element>,
    ) -> Result<groebner::BlockBasis<D::Element>, Stop> {
        elimination.eliminants(self.ring, system, self.options, observer, self.budget)
    }

    fn factors(&self, f: &Over<D>) -> Result<Vec<(Over<D>, u32)>, Stop> {
        Ok(D::factor(self.ring, f, self.options.seed, self.budget)?.factors)
    }
}
