//! The state, undo, and one small handler for each command.

mod terms;
