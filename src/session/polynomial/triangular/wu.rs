//! `charset`, and `decompose` by Wu's method.

use crate::report::Error;
use crate::run::Trace;
use crate::session::Answer;
use crate::session::polynomial::flat::{Flat, Plain};
use crate::session::polynomial::problem::Problem;

impl<B: Plain> Flat<'_, B> {
    pub(super) fn charset(
        &self,
        _problem: &Problem<B::Element>,
        _is_depth_first: bool,
        _trace: &mut Trace<'_>,
    ) -> Answer {
        Err(Error::new("this is not available in this version").into())
    }

    pub(super) fn decompose_by_wu(&self, _problem: &Problem<B::Element>, _trace: &mut Trace<'_>) -> Answer {
        Err(Error::new("this is not available in this version").into())
    }

    pub(super) fn decompose_irreducibly(&self, _problem: &Problem<B::Element>, _trace: &mut Trace<'_>) -> Answer {
        Err(Error::new("this is not available in this version").into())
    }
}
