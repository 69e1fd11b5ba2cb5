//! Outcomes and steps as text or JSON.

mod json;
mod lines;
mod msolve;
mod terminal;

pub(crate) use lines::{Ink, paint};
pub(crate) use terminal::Page;
