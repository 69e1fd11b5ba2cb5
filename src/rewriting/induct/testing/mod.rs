//! Testing a conjecture on values, before any work goes into proving it.
//!
//! Each step of an evaluation is an instance of a defining equation, so a result holds in every model. Where the
//! equations give no value, or evaluation runs out of fuel, the test says nothing.

mod code;
mod counterexample;
mod evaluate;
mod generate;
mod lazy;
mod narrow;
mod refuter;
mod sizes;
mod tester;
mod values;

pub(crate) use counterexample::Counterexample;
pub(crate) use refuter::Refuter;
pub(crate) use tester::{Tested, Tester};
pub(crate) use values::Value;
