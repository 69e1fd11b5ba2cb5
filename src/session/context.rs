//! What a handler is given, and what it answers.

use super::Settings;
use super::equational::Theory;
use crate::report::{Error, Outcome, code, text};
use crate::run::{Budget, Stop, Trace};

pub(crate) type Answer = Result<Outcome, Failure>;

/// Why a handler gave up. Whatever it did to the theory is dropped.
#[derive(Debug)]
pub(crate) enum Failure {
    Refused(Error),
    Stopped(Stop),
}

pub(crate) struct Context<'a> {
    /// A copy, which is kept if the handler succeeds. Writing to it directly makes no step for `undo`.
    pub theory: Theory,
    pub settings: &'a Settings,
    pub budget: &'a Budget,
    pub trace: Trace<'a>,
    changed: bool,
}

impl<'a> Context<'a> {
    pub fn new(theory: Theory, settings: &'a Settings, budget: &'a Budget, trace: Trace<'a>) -> Self {
        Self { theory, settings, budget, trace, changed: false }
    }

    /// The theory, for a change that `undo` takes back.
    pub fn change(&mut self) -> &mut Theory {
        self.changed = true;
        &mut self.theory
    }

    pub(super) fn is_changed(&self) -> bool {
        self.changed
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl Failure {
    /// Changes the error, if it is one.
    pub(super) fn map_error(self, change: impl FnOnce(Error) -> Error) -> Self {
        match self {
            Self::Refused(error) => Self::Refused(change(error)),
            stopped => stopped,
        }
    }
}

impl From<Failure> for Outcome {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Refused(error) => Outcome::refused(error),
            Failure::Stopped(stop) => match (Outcome::unknown(stop.to_string()), stop.remedy()) {
                (unknown, Some(remedy)) => unknown.say(text![code(remedy), " gives it more."]),
                (unknown, None) => unknown,
            },
        }
    }
}
