//! Resultants: conditions on the coefficients of polynomials under which they have a common root.
//!
//! Each method builds a matrix that is singular at a common root, and takes a determinant. They follow Kapur and
//! Lakshman, "Elimination methods: an introduction" (1992).

mod assignment;
mod condensed;
mod determinant;
pub(crate) mod dialytic;
pub(crate) mod dixon;
pub(crate) mod extraneous;
pub(crate) mod implicit;
pub(crate) mod macaulay;
mod matrix;
pub(crate) mod pair;
pub(crate) mod sparse;
pub(crate) mod subresultant;

pub(crate) use determinant::determinant;
pub(crate) use matrix::{Matrix, rank_profile};

pub(crate) use super::interpolate::Computed;
