//! Defining functions.

use super::{Flaw, Library, Scheme};
use crate::report::Error;
use crate::rewriting::induct::program::Role;
use crate::rewriting::term::{Equation, Signature, Sym};
use crate::run::Budget;

/// One function of a group that is defined together.
#[derive(Clone, Debug)]
pub(crate) struct Function {
    pub symbol: Sym,
    /// Without one it keeps the sort that it was declared with, or its sort is inferred.
    pub scheme: Option<Scheme>,
    /// `Defined`, `Match` or `Closure`. Whether it terminates is found out, whatever is said here.
    pub role: Role,
    /// With linear constructor patterns that do not overlap; cases may be missing. Conditional equations with
    /// one left side become an `if`. A closure has the one equation `apply(closure(captured), parameters) = body`.
    pub equations: Vec<Equation>,
}

impl Library {
    /// Defines functions that may call each other. Every other symbol in them must have been declared.
    pub fn define(&mut self, _signature: &mut Signature, _group: &[Function], _budget: &Budget) -> Result<(), Flaw> {
        Err(Error::new("definitions are not available yet").into())
    }
}
