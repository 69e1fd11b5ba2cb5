//! Certificates, and the kernel that checks them.
//!
//! The kernel shares no code with the search and is naive on purpose: a proof is trusted because these few
//! pages accept it. docs/certificates.md states the same rules in words. Nothing here recurses on a term,
//! and each recursion on formulas grows its stack.

mod certificate;
mod check;
mod evaluate;
pub(crate) mod identity;
pub(crate) mod implication;
mod induction;
mod model;
mod number;
mod polynomial;
mod refutation;
mod shown;
mod sorts;
mod store;
mod term;
mod theorem;

pub(crate) use certificate::{
    Axiom, Certificate, Condition, FORMAT, Goal, Instance, Introduced, Lemma, Line, Model, Path, Preparation, Proof,
    Sort, Statement, Step, Summand, Symbol, Table, VERSION, Witness,
};
pub(crate) use check::{Checked, check};
pub(crate) use model::{BY_MODEL, Satisfied, check_model};
pub(crate) use refutation::{GOAL, LOGICAL, check_refutation};
pub(crate) use shown::shown_variable;
pub(crate) use theorem::{Named, Theorem};

/// Is told of work, in units of about ten nanoseconds, and answers [`Fault::Stopped`] to end the check.
///
/// It can only stop the work between calls, so what may take more than linear time is done in pieces.
pub(crate) type Poll<'a> = &'a dyn Fn(usize) -> Result<(), Fault>;

/// Why a certificate was not accepted.
#[derive(Debug)]
pub(crate) enum Fault {
    Rejected(String),
    Stopped,
}

impl Fault {
    fn within(self, place: impl std::fmt::Display) -> Self {
        match self {
            Self::Rejected(reason) => Self::Rejected(format!("{place}: {reason}")),
            Self::Stopped => Self::Stopped,
        }
    }
}

impl From<&str> for Fault {
    fn from(reason: &str) -> Self {
        Self::Rejected(reason.to_owned())
    }
}

fn require(holds: bool, otherwise: &str) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(otherwise.into()) }
}
