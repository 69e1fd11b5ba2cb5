//! Tests of the evaluators.

mod examples;
mod notation;
mod properties;
