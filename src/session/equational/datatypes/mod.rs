//! Datatypes, sorts and definitions, and the goals and theorems that are about them.

mod completeness;
mod declare;
mod define;
mod delete;
mod goal;
mod lazy;
mod read;
mod saved;
mod show;
#[cfg(test)]
mod tests;
mod theorems;

pub(super) use completeness::completeness;
pub(super) use declare::{datatypes, symbols};
pub(super) use define::define;
pub(super) use delete::{Deletion, is_deletable};
pub(super) use goal::{InductiveGoal, inductive_goal};
pub(super) use lazy::Evaluation;
pub(super) use saved::{library_lines, read_clause, restore, theorem_lines, written_clause};
pub(super) use show::{show_clause, show_datatypes, show_name, sort_of};
pub(super) use theorems::InductiveTheorem;
