//! The resultant of two polynomials.

use crate::report::Error;
use crate::run::Trace;
use crate::session::Answer;
use crate::session::polynomial::flat::{Cleared, Flat, Plain};
use crate::syntax::polynomial::ResultantMethod;

impl<B: Plain> Flat<'_, B> {
    pub(super) fn pair_resultant(
        &self,
        _given: &Cleared<B::Element>,
        _variables: &[usize],
        _method: Option<ResultantMethod>,
        _trace: &mut Trace<'_>,
    ) -> Answer {
        Err(Error::new("this is not available in this version").into())
    }
}
