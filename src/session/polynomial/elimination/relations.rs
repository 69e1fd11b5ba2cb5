//! `relations` and `express`.

use crate::report::Error;
use crate::run::Trace;
use crate::session::Answer;
use crate::session::polynomial::flat::{Cleared, Flat, Plain};
use crate::syntax::Word;
use crate::syntax::polynomial::Devices;

impl<B: Plain> Flat<'_, B> {
    pub(super) fn relations(
        &self,
        _names: &[Word],
        _given: &Cleared<B::Element>,
        _devices: Devices,
        _trace: &mut Trace<'_>,
    ) -> Answer {
        Err(Error::new("this is not available in this version").into())
    }

    pub(super) fn express(&self, _names: &[Word], _given: &Cleared<B::Element>, _trace: &mut Trace<'_>) -> Answer {
        Err(Error::new("this is not available in this version").into())
    }
}
