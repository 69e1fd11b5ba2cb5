//! Readers for the file formats of other tools.

use super::{Tree, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Theory {
    Ac,
    Commutative,
    Associative,
}

/// A rewrite system as a file gives it. Spans are offsets into the file's text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Problem {
    /// The declared symbols, with their arities.
    pub symbols: Vec<(Word, usize)>,
    /// `l -> r` or `l = r`, perhaps under `if`. Every name is marked as a variable or a symbol.
    pub rules: Vec<Tree>,
    pub theories: Vec<(Theory, Word)>,
}
