//! Dixon's resultant of n + 1 polynomials in n variables, after Kapur, Saxena and Yang, "Algebraic and geometric
//! reasoning using Dixon resultants" (1994).
//!
//! At a common root, the values of the column monomials are in the kernel of the Dixon matrix, and those of the row
//! monomials in the kernel of its transpose. So if a column or a row is independent of the others, the rank falls
//! at every root where its monomial is not zero, and every largest minor vanishes there.

mod build;
mod rank;
mod repair;

pub(crate) use build::{Cayley, DixonMatrix};
pub(crate) use rank::{RankSubmatrix, Side};
pub(crate) use repair::{Uncovered, radical};
