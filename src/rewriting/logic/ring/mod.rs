//! Proofs in a Boolean ring: `+` is `xor`, `*` is `and`, and a formula is a polynomial in its atoms.
//!
//! Each assumption says that some polynomial is 0, and they are contradictory if completion derives `1 = 0`. Without
//! variables that is Buchberger's algorithm, and it decides. See Hsiang, "Refutational theorem proving using
//! term-rewriting systems" (1985), and Kapur and Narendran, "An equational approach to theorem proving in first-order
//! predicate calculus" (1985).

mod atoms;
mod complete;
mod derivation;
mod equality;
mod polynomial;
mod reduce;
mod superpose;

pub(crate) use atoms::Ring;
pub(crate) use complete::{Ending, complete};
pub(crate) use derivation::{Derivation, Line, Origin};
pub(crate) use polynomial::{Monomial, Polynomial};
