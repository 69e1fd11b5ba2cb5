//! `eliminate`, `solve` and `u-resultant` by Sasaki's algorithms.

use crate::report::Error;
use crate::run::Trace;
use crate::session::Answer;
use crate::session::polynomial::flat::{Cleared, Flat, Plain};
use crate::syntax::Word;
use crate::syntax::polynomial::Devices;

impl<B: Plain> Flat<'_, B> {
    pub(super) fn u_resultant_by_sasaki(
        &self,
        _given: &Cleared<B::Element>,
        _devices: Devices,
        _trace: &mut Trace<'_>,
    ) -> Answer {
        Err(Error::new("this is not available in this version").into())
    }

    pub(super) fn eliminate_by_sasaki(
        &self,
        _given: &Cleared<B::Element>,
        _variables: &[Word],
        _devices: Devices,
        _trace: &mut Trace<'_>,
    ) -> Answer {
        Err(Error::new("this is not available in this version").into())
    }

    pub(super) fn solve_by_sasaki(
        &self,
        _given: &Cleared<B::Element>,
        _unknowns: &[Word],
        _devices: Devices,
        _trace: &mut Trace<'_>,
    ) -> Answer {
        Err(Error::new("this is not available in this version").into())
    }
}
