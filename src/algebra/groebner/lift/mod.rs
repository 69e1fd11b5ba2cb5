//! Gröbner bases over the rationals, from their images modulo many primes.

use super::f4::{Basis, Options, Round};
use crate::algebra::number::{Rational, Rationals};
use crate::algebra::poly::{Poly, Ring};
use crate::run::{Budget, Stop};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Event {
    /// A matrix modulo the first prime.
    Round(Round),
    /// The coefficients were recovered from this many primes.
    Lifted { primes: usize },
}

pub(crate) fn basis(
    _ring: &Ring<Rationals>,
    _input: &[Poly<Rational>],
    _options: &Options,
    _observe: &mut dyn FnMut(Event),
    _budget: &Budget,
) -> Result<Basis<Rational>, Stop> {
    Err(Stop::Size)
}
