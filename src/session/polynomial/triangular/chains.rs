//! Regular chains.

use crate::algebra::poly::Over;
use crate::report::Error;
use crate::run::Trace;
use crate::session::Answer;
use crate::session::polynomial::flat::{Flat, Plain};
use crate::session::polynomial::problem::Problem;

impl<B: Plain> Flat<'_, B> {
    pub(super) fn decompose_by_chains(&self, _problem: &Problem<B::Element>, _trace: &mut Trace<'_>) -> Answer {
        Err(Error::new("this is not available in this version").into())
    }

    pub(super) fn split_chain(&self, _problem: &Problem<B::Element>, _f: &Over<B>, _trace: &mut Trace<'_>) -> Answer {
        Err(Error::new("this is not available in this version").into())
    }

    pub(super) fn gcd_modulo(&self, _problem: &Problem<B::Element>, _f: &[Over<B>], _trace: &mut Trace<'_>) -> Answer {
        Err(Error::new("this is not available in this version").into())
    }

    pub(super) fn dimension_by_chains(&self, _problem: &Problem<B::Element>, _trace: &mut Trace<'_>) -> Answer {
        Err(Error::new("this is not available in this version").into())
    }

    pub(super) fn vanishes_by_chains(
        &self,
        _problem: &Problem<B::Element>,
        _f: &Over<B>,
        _trace: &mut Trace<'_>,
    ) -> Answer {
        Err(Error::new("this is not available in this version").into())
    }
}
