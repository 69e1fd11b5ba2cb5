//! What Gröbner bases need to know of each domain of coefficients.

use super::f4::{self, Basis, Options};
use super::fglm;
use super::lift::{self, Event};
use crate::algebra::number::{Domain, Fraction, Fractions, Integer, Integers, PrimeField, Rationals};
use crate::algebra::poly::{Over, Ring};
use crate::run::{Budget, Stop};

type Found<D> = Result<Basis<<D as Domain>::Element>, Stop>;
type F4<D> = fn(&Ring<D>, &[Over<D>], &Options, &mut dyn FnMut(Event), &Budget) -> Found<D>;
type Fglm<D> = fn(&Ring<D>, &[Over<D>], &Ring<D>, &Options, &Budget) -> Found<D>;

/// A field, or the integers.
pub(crate) trait Groebner: Domain {
    const F4: Option<F4<Self>> = None;
    const FGLM: Option<Fglm<Self>> = None;

    /// None in a field.
    fn as_integer(_: &Self::Element) -> Option<&Integer> {
        None
    }

    /// Whether the element is zero for some values of the parameters.
    fn may_vanish(&self, _: &Self::Element) -> bool {
        false
    }
}

impl Groebner for PrimeField {
    const F4: Option<F4<Self>> = Some(|ring, input, options, observe, budget| {
        f4::basis(ring, input, options, &mut |round| observe(Event::Round(round)), budget)
    });
    const FGLM: Option<Fglm<Self>> = Some(fglm::modulo_prime);
}

impl Groebner for Rationals {
    const F4: Option<F4<Self>> = Some(lift::basis);
    const FGLM: Option<Fglm<Self>> = Some(fglm::over_rationals);
}

impl Groebner for Integers {
    fn as_integer(value: &Integer) -> Option<&Integer> {
        Some(value)
    }
}

impl Groebner for Fractions {
    fn may_vanish(&self, value: &Fraction) -> bool {
        !value.numerator().is_constant()
    }
}
