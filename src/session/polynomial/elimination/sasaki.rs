//! `eliminate`, `solve` and `u-resultant` by Sasaki's algorithms.

mod eliminate;
pub(super) mod field;
pub(super) mod solve;
mod u_resultant;
