//! Reduction orderings on terms, and the search for one that orients given equations.
//!
//! Every [`Order`] is well-founded and closed under contexts and substitution, also on symbols that were
//! added after it was made. A [`Template`] is what the user fixed of one, and a [`Finder`] fills in the rest.
//! It is compatible with the laws of the commutative and AC symbols that its template was validated for.
//! The definitions follow Baader and Nipkow, "Term Rewriting and All That", chapter 5.

mod describe;
mod explain;
mod extension;
mod find;
mod interpretation;
mod kbo;
mod natural;
mod pairs;
mod path;
mod polynomial;
mod precedence;
mod shape;
mod summands;
mod sums;
mod template;
#[cfg(test)]
mod tests;
mod translate;

use std::cmp::Ordering;

pub(crate) use extension::Extension;
pub(crate) use find::{Finder, solve_metered};
pub(crate) use interpretation::Interpretation;
pub(crate) use kbo::Kbo;
pub(crate) use path::{PathOrder, Status};
pub(crate) use polynomial::Polynomial;
use precedence::Precedence;
pub(crate) use template::{Family, Template};

use super::term::Term;
use crate::run::{Budget, Stop};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Order {
    Path(PathOrder),
    Kbo(Kbo),
    Polynomial(Interpretation),
}

impl Order {
    #[inline]
    pub fn greater(&self, s: &Term, t: &Term, budget: &Budget) -> Result<bool, Stop> {
        let ordering = match self {
            Self::Path(path) => path.at_least(s, t, budget)?,
            _ => self.compare(s, t, budget)?,
        };
        Ok(ordering == Some(Ordering::Greater))
    }

    /// `Equal` means equivalent, and `None` incomparable.
    #[inline]
    pub fn compare(&self, s: &Term, t: &Term, budget: &Budget) -> Result<Option<Ordering>, Stop> {
        match self {
            Self::Path(path) => path.compare(s, t, budget),
            Self::Kbo(kbo) => kbo.compare(s, t, budget),
            Self::Polynomial(interpretation) => interpretation.compare(s, t, budget),
        }
    }

    pub fn family(&self) -> Family {
        match self {
            Self::Path(path) if path.default_status == Status::Multiset => Family::Rpo,
            Self::Path(_) => Family::Lpo,
            Self::Kbo(_) => Family::Kbo,
            Self::Polynomial(_) => Family::Polynomial,
        }
    }

    fn precedence(&self) -> Option<&Precedence> {
        match self {
            Self::Path(path) => Some(&path.precedence),
            Self::Kbo(kbo) => Some(&kbo.precedence),
            Self::Polynomial(_) => None,
        }
    }
}
