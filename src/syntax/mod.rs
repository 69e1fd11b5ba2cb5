//! Text to syntax trees with spans.

mod tree;

pub(crate) use tree::{Form, NodeId, Tree};
