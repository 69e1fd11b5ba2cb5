//! A geometric statement as algebra.

use crate::algebra::number::{Integer, Integers};
use crate::algebra::poly::{Monomial, MonomialOrder, Poly, Ring, Style};
use crate::run::{Budget, Stop};

pub(crate) type Polynomial = Poly<Integer>;

/// The most algebraic numbers that one component may need. Each at least doubles the size of its field.
const MOST_ROOTS: usize = 16;

/// The variables are the unknowns, then places for the roots that solving brings in, and then the parameters.
/// Within each kind a later one has a smaller number, which makes it the greater.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub ring: Ring<Integers>,
    pub unknowns: usize,
    pub first_parameter: usize,
    pub equations: Vec<Polynomial>,
    pub nonzero: Vec<Polynomial>,
    /// The unknowns that are the coordinates of one point.
    pub pairs: Vec<[usize; 2]>,
    /// An unknown, and a polynomial in earlier ones that is likely to be one of its values.
    pub likely: Vec<(usize, Polynomial)>,
}

impl Problem {
    pub fn new(unknowns: usize, parameters: usize) -> Self {
        let first_parameter = unknowns + unknowns.clamp(1, MOST_ROOTS);
        let ring = Ring { domain: Integers, order: MonomialOrder::single(Style::Lex, first_parameter + parameters) };
        let (equations, nonzero, pairs, likely) = Default::default();
        Self { ring, unknowns, first_parameter, equations, nonzero, pairs, likely }
    }

    pub fn parameters(&self) -> std::ops::Range<usize> {
        self.first_parameter..self.ring.variables()
    }

    /// Takes `f` from a ring whose variable `i` is `places[i]` here.
    pub fn imported(&self, f: &Polynomial, places: &[usize], budget: &Budget) -> Result<Polynomial, Stop> {
        renumbered(&self.ring, f, places, budget)
    }
}

/// `f` in `ring`, where its variable `i` is `places[i]`. A variable that does not occur needs no place.
pub(crate) fn renumbered(
    ring: &Ring<Integers>,
    f: &Polynomial,
    places: &[usize],
    budget: &Budget,
) -> Result<Polynomial, Stop> {
    budget.spend(f.terms.len() * (1 + ring.variables() / 4))?;
    let term = |(own, value): &(Monomial, Integer)| {
        let mut exponents = vec![0; ring.variables()];
        for (&exponent, &place) in own.0.iter().zip(places).filter(|(exponent, _)| **exponent > 0) {
            exponents[place] = exponent;
        }
        (Monomial(exponents[..].into()), value.clone())
    };
    ring.collect(f.terms.iter().map(term).collect(), budget)
}
