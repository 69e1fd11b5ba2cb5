//! Text to syntax trees with spans.

mod command;
mod decode;
pub(crate) mod formats;
mod tree;

pub(crate) use command::{ArgumentOrder, Chain, Command, Expectation, Number, OrderSpec, SymbolName, Word};
pub(crate) use decode::decode;
pub(crate) use tree::{Form, NodeId, Tree};
