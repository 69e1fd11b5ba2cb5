//! What is said to a person, as plain data. This layer depends on no other.

pub(crate) mod document;
mod error;
mod expr;
pub(crate) mod graph;
mod lexicon;
mod outcome;
mod peak;
pub(crate) mod picture;
mod text;

pub use error::Error;
pub(crate) use error::{Span, closest};
pub(crate) use expr::{Expr, Glyph, Node, Notation};
pub(crate) use lexicon::{Fixity, Grouping, Lexicon, binding, is_plain_name, quote};
pub use outcome::{Outcome, Status, Step};
pub(crate) use peak::{Arrow, Peak};
pub(crate) use text::{Block, Piece, Text, clipped, code, count, label, listing, text};
