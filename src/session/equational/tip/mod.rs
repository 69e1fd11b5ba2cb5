//! Problems in the format of TIP (Claessen, Johansson, Rosén and Smallbone, "TIP: tons of inductive problems",
//! CICM 2015), which is SMT-LIB with polymorphism and functions as values.

mod body;
mod calls;
mod check;
mod commands;
mod formula;
mod instances;
mod load;
mod lower;
mod posed;
mod reader;
mod sorts;
#[cfg(test)]
mod tests;

pub(super) use load::load;
pub(super) use posed::{PosedGoal, describe, restore, saved_line};
