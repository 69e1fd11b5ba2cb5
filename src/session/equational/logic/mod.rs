//! First-order formulas in a session: stating them, and gathering the problem that a goal poses.

mod problem;
mod read;
mod stated;

pub(super) use problem::{Asked, Gathered, gather};
pub(super) use read::{is_formula, read_formula};
pub(super) use stated::{Stated, axiom, restore, saved_lines};
