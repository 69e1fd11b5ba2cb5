//! The Boolean functions that connectives stand for inside a term.

use crate::report::{Lexicon, Notation};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Connective {
    If,
    Equal,
    Not,
    And,
    Or,
    Xor,
    Implies,
}

impl Connective {
    pub const ALL: [Self; 7] = [Self::If, Self::Equal, Self::Not, Self::And, Self::Or, Self::Xor, Self::Implies];

    /// The name of its symbol, which leaves `if`, `and` and the others free for a user's own functions.
    pub fn name(self) -> &'static str {
        [Lexicon::CONDITIONAL, "_=_", "not_", "_and_", "_or_", "_xor_", "_=>_"][self as usize]
    }

    /// As it is typed.
    pub fn sign(self) -> &'static str {
        ["if", "=", "not", "and", "or", "xor", "=>"][self as usize]
    }

    pub fn arity(self) -> usize {
        match self {
            Self::If => 3,
            Self::Not => 1,
            _ => 2,
        }
    }

    pub(super) fn notation(self) -> Notation {
        match (self, Lexicon::connective(self.sign())) {
            (Self::If, _) => Notation::Conditional,
            (_, Some(fixity)) => Notation::Infix(fixity.binding),
            (_, None) => Notation::Call,
        }
    }
}
