//! A session as something to read afterwards.

use std::sync::Arc;

use super::picture::Drawing;
use super::{Block, Error};

#[derive(Clone)]
pub(crate) enum Part {
    /// A paragraph of comments, without their `#`.
    Prose(String),
    /// As it was typed.
    Command(Arc<str>),
    Reply(Arc<Reply>),
    Drawing(Arc<Drawing>),
}

/// What one command said.
pub(crate) struct Reply {
    pub command: &'static str,
    /// How many steps `derivation` has.
    pub steps: usize,
    pub derivation: Vec<Block>,
    pub body: Vec<Block>,
    pub error: Option<Error>,
}

pub(crate) struct Document {
    pub title: String,
    pub parts: Vec<Part>,
}
