//! From the library to the program of one goal.

use super::{Assumption, Library, TypedClause};
use crate::report::Error;
use crate::rewriting::induct::program::{Clause, Program};
use crate::rewriting::term::Signature;

impl Library {
    /// What `goal` reaches, with a symbol for each instance, and the instances of `givens` that bear on it.
    pub fn program(
        &self,
        _signature: &Signature,
        _goal: &TypedClause,
        _givens: &[Assumption],
    ) -> Result<(Program, Clause), Error> {
        Err(Error::new("programs are not available yet"))
    }
}
