//! Plane geometry: figures to coordinates, the provers, and their findings in geometric words.
//!
//! The free coordinates are parameters. A statement is true if it holds on every component of the hypotheses on which
//! they stay free and no construction is undefined.

pub(crate) mod cases;
pub(crate) mod certificate;
pub(crate) mod component;
mod conditions;
pub(crate) mod coordinates;
pub(crate) mod discover;
pub(crate) mod examples;
mod field;
pub(crate) mod figure;
pub(crate) mod instance;
mod plane;
pub(crate) mod problem;
pub(crate) mod provers;
mod roots;
pub(crate) mod settle;
mod sketch;
pub(crate) mod solve;
pub(crate) mod translate;
mod words;
