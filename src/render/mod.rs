//! Outcomes and steps as text or JSON, and pictures as SVG.

mod json;
mod lines;
mod msolve;
mod svg;
mod terminal;

pub(crate) use lines::{Ink, paint};
pub(crate) use svg::svg;
pub(crate) use terminal::Page;
