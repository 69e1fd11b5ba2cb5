//! The commands about equations and rules.

use super::{Answer, Context};
use crate::report::Error;
use crate::rewriting::term::Signature;
use crate::syntax::{Command, Tree};

/// Everything that `undo` restores. Cloning it is cheap.
#[derive(Clone, Default)]
pub(crate) struct Theory {
    pub signature: Signature,
}

impl Theory {
    /// The names of its facts and symbols.
    pub fn names(&self) -> Vec<String> {
        self.signature.symbols().map(|symbol| self.signature.name(symbol).to_owned()).collect()
    }
}

pub(crate) fn run(_command: &Command, _context: &mut Context<'_>) -> Answer {
    Err(Error::new("this command is not available yet").into())
}

/// Reads a problem file. `None` means that `extension`, in lower case, is not that of a problem format.
pub(crate) fn load_problem(_extension: &str, _text: &str, _context: &mut Context<'_>) -> Option<Answer> {
    None
}

/// The script that restores `theory`.
pub(crate) fn saved_lines(_theory: &Theory) -> Vec<String> {
    Vec::new()
}

/// `theory` in the format that `extension`, in lower case, stands for.
pub(crate) fn exported(extension: &str, _theory: &Theory) -> Result<String, Error> {
    Err(Error::new(format!("cannot export to `.{extension}`")))
}

/// Whether `actual`, the value of a result, is the term `expected`.
pub(crate) fn same_value(_theory: &Theory, _expected: &Tree, _actual: &str) -> bool {
    false
}
