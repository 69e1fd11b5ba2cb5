//! `resultant by macaulay` and `by gcp`.

use crate::report::Error;
use crate::run::Trace;
use crate::session::Answer;
use crate::session::polynomial::flat::{Cleared, Flat, Plain};

impl<B: Plain> Flat<'_, B> {
    pub(super) fn macaulay(
        &self,
        _given: &Cleared<B::Element>,
        _variables: &[usize],
        _is_perturbed: bool,
        _trace: &mut Trace<'_>,
    ) -> Answer {
        Err(Error::new("this is not available in this version").into())
    }
}
