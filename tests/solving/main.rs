//! Triangular sets and `solve` as a user meets them.

#[path = "../common/algebra.rs"]
mod algebra;
mod chains;
mod roots;
mod solve;
mod wu;

use algebra::{Dice, last, refusal, result, value};
