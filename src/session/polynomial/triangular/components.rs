//! Components.

use crate::report::Error;
use crate::run::Trace;
use crate::session::Answer;
use crate::session::polynomial::flat::{Flat, Plain};
use crate::session::polynomial::problem::Problem;

impl<B: Plain> Flat<'_, B> {
    pub(in crate::session::polynomial) fn solve_in_general(
        &self,
        _problem: &Problem<B::Element>,
        _trace: &mut Trace<'_>,
    ) -> Answer {
        Err(Error::new("this is not available in this version").into())
    }
}
