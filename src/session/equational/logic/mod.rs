//! First-order formulas in a session: stating them, gathering the problem that a goal poses, and refuting it.

mod boolean_ring;
mod certify;
mod narrate;
mod polynomials;
mod problem;
mod read;
mod refutation;
mod stated;
mod verdict;

pub(super) use boolean_ring::by_boolean_ring;
pub(super) use certify::Writer;
pub(super) use problem::{Asked, Gathered, gather};
pub(super) use read::{is_formula, read_formula, unit_goal};
pub(super) use refutation::{Rival, Turn, by_refutation};
pub(super) use stated::{Stated, as_typed, axiom, restore, saved_lines};
pub(super) use verdict::{Found, contradiction, sorts_ignored};
