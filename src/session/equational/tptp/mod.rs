//! TPTP problems: loading them, answering in their conventions, and writing them.

mod clauses;
mod derivation;
mod export;
mod formulas;
mod includes;
mod load;
mod posed;
mod saved;
mod status;
#[cfg(test)]
mod tests;
mod units;
mod vocabulary;
mod writer;

pub(super) use export::exported;
pub(super) use load::{describe, load};
pub(super) use posed::Posed;
pub(super) use saved::{restore, saved_items};
pub(super) use status::{answer, answer_by_logic, answer_without_goal};
