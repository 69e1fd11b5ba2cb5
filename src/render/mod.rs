//! Outcomes and steps as text or JSON, sessions as documents, drawings as SVG, and proofs as DOT.

mod canvas;
mod dot;
mod figure;
mod html;
mod json;
mod latex;
mod lines;
mod markdown;
mod msolve;
mod plot;
mod staircase;
mod svg;
mod terminal;
mod typeset;

pub(crate) use dot::dot;
pub(crate) use html::html;
pub(crate) use latex::latex;
pub(crate) use lines::{Ink, paint};
pub(crate) use markdown::markdown;
pub(crate) use svg::svg;
pub(crate) use terminal::Page;
