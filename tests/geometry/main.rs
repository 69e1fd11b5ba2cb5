//! Figures, the provers, and what they say.

#[allow(dead_code)]
#[path = "../common/algebra.rs"]
mod algebra;
mod drawing;
mod language;
mod provers;
mod random;
