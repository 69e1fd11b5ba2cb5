//! Resultants and Sasaki's algorithms as a user meets them.

#[path = "../common/algebra.rs"]
mod algebra;
mod dixon;
mod macaulay;
mod pair;
mod sasaki;

use algebra::{Dice, last, refusal, result, value};
