//! `implicitize`.

use crate::report::Error;
use crate::run::Trace;
use crate::session::Answer;
use crate::session::polynomial::flat::{Cleared, Flat, Plain};
use crate::syntax::Word;

impl<B: Plain> Flat<'_, B> {
    pub(super) fn implicitize(
        &self,
        _names: &[Word],
        _given: &Cleared<B::Element>,
        _parameters: &[Word],
        _trace: &mut Trace<'_>,
    ) -> Answer {
        Err(Error::new("this is not available in this version").into())
    }
}
