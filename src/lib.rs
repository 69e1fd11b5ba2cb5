//! An interactive theorem prover for equations that shows each derivation step by step.

mod render;
mod report;
mod rewriting;
mod run;
mod session;
mod syntax;

pub use report::{Error, Outcome, Status, Step};
