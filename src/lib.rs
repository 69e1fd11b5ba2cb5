//! An interactive theorem prover for equations that shows each derivation step by step.

mod algebra;
mod geometry;
mod proof;
mod render;
mod report;
mod rewriting;
mod run;
mod session;
mod shell;
mod syntax;

pub use report::{Error, Outcome, Status, Step};
pub use session::Session;
#[doc(hidden)]
pub use shell::main;
