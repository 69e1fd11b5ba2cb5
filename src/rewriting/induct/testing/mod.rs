//! Testing a conjecture on values, before any work goes into proving it.
//!
//! Each step of an evaluation is an instance of a defining equation, so a result holds in every model. Where the
//! equations give no value, or evaluation runs out of fuel, the test says nothing.

mod code;
mod evaluate;
mod generate;
mod tester;
mod values;

pub(crate) use tester::{Tested, Tester};
pub(crate) use values::Value;
