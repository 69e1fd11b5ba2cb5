//! `mixed-volume` and `resultant by sparse`.

use crate::report::Error;
use crate::run::Trace;
use crate::session::Answer;
use crate::session::polynomial::flat::{Cleared, Flat, Plain};
use crate::syntax::Word;

impl<B: Plain> Flat<'_, B> {
    pub(super) fn mixed_volume(
        &self,
        _given: &Cleared<B::Element>,
        _variables: &[Word],
        _trace: &mut Trace<'_>,
    ) -> Answer {
        Err(Error::new("this is not available in this version").into())
    }

    pub(super) fn sparse_resultant(
        &self,
        _given: &Cleared<B::Element>,
        _variables: &[usize],
        _trace: &mut Trace<'_>,
    ) -> Answer {
        Err(Error::new("this is not available in this version").into())
    }
}
