//! The exact solutions of a system: over QQ a rational univariate representation for each multiplicity, and over
//! GF(p) the points in the field.
//!
//! Over QQ only the representation is lifted from its images modulo primes, never the Gröbner basis. It is exact
//! once it has been checked against an exact basis, and probabilistic otherwise. See Rouillier, "Solving
//! zero-dimensional systems through the rational univariate representation", and Berthomieu, Eder and Safey El Din,
//! "msolve: a library for solving polynomial systems".

mod check;
mod finite;
mod image;
mod lift;
mod quotient;
mod sequence;

use num_traits::ToPrimitive;

use super::Representation;
use crate::algebra::groebner::{Engine, Observer, Options, classroom, groebner, hilbert};
use crate::algebra::modular::room;
use crate::algebra::number::{Integer, Integers, PrimeField, Rationals};
use crate::algebra::poly::{Monomial, MonomialOrder, Poly, Ring, Style};
use crate::run::{Budget, Stop};

/// The work that an exact check may take when nobody asked for it.
const UNASKED_CHECK: u64 = 20_000_000;

pub(crate) enum Zeros {
    None,
    /// A largest set of variables with no relation among them.
    Infinite(Vec<usize>),
    /// The root that stands for a solution is the value there of the linear form with these coefficients.
    Represented { form: Vec<i64>, parts: Vec<Representation> },
    /// The solutions in GF(p) with their multiplicities, and how many there are in its closure.
    Listed { points: Vec<(Vec<u64>, usize)>, distinct: usize, degree: usize },
}

pub(crate) struct Solved {
    pub zeros: Zeros,
    /// The reduced basis in grevlex without its denominators, if it was computed.
    pub basis: Option<Vec<Poly<Integer>>>,
    pub is_probabilistic: bool,
}

/// In grevlex, with at least one variable.
pub(crate) struct System {
    pub variables: usize,
    /// So many of the first variables are functions of the others, and no part of a linear form.
    pub auxiliary: usize,
    /// None is zero, in the field either.
    pub equations: Vec<Poly<Integer>>,
}

impl Zeros {
    /// The numbers of solutions in the closure, without and with multiplicity, if those are finite.
    pub fn counts(&self) -> Option<(usize, usize)> {
        match self {
            Self::None => Some((0, 0)),
            Self::Infinite(_) => None,
            Self::Listed { distinct, degree, .. } => Some((*distinct, *degree)),
            Self::Represented { parts, .. } => Some(parts.iter().fold((0, 0), |(distinct, degree), part| {
                (distinct + part.minimal.len() - 1, degree + (part.minimal.len() - 1) * part.multiplicity)
            })),
        }
    }
}

impl System {
    fn ring<D>(&self, domain: D) -> Ring<D> {
        Ring { domain, order: MonomialOrder::single(Style::Grevlex, self.variables) }
    }

    /// Over QQ if there is no field.
    pub fn solve(&self, field: Option<PrimeField>, options: &Options, budget: &Budget) -> Result<Solved, Stop> {
        match field {
            Some(field) => finite::solve(self, field, options, budget),
            None => self.solve_over_rationals(options, budget),
        }
    }

    fn solve_over_rationals(&self, options: &Options, budget: &Budget) -> Result<Solved, Stop> {
        let (ring, silent) = (self.ring(Rationals), &mut Observer::none());
        let input: Vec<_> = self.equations.iter().map(|f| self.ring(Integers).with_fractions(f)).collect();
        let exact = match options.certify {
            true => Some(groebner(&ring, &input, Engine::Auto, options, silent, budget)?),
            false => classroom(&ring, &input, silent, budget)?,
        };
        let mut search = lift::Search::new(self, options, budget);
        let Some(exact) = exact else {
            return Ok(Solved { zeros: search.zeros()?, basis: None, is_probabilistic: true });
        };
        let basis = exact.polynomials.iter().map(|f| Ok(f.cleared(budget)?.1)).collect::<Result<_, Stop>>()?;
        let degree = match degree(exact.leading_monomials(), self.variables, budget)? {
            Ok(degree) => degree,
            Err(zeros) => return Ok(Solved { zeros, basis: Some(basis), is_probabilistic: false }),
        };
        loop {
            let zeros = search.zeros()?;
            let Zeros::Represented { form, parts } = &zeros else { continue };
            let holds = || match zeros.counts() {
                Some((_, total)) if total != degree => Ok(false),
                Some((distinct, _)) if distinct == degree => check::are_solutions(self, form, &parts[0], budget),
                _ => check::is_whole(&ring, &exact.polynomials, form, parts, budget),
            };
            let verdict = if options.certify { Some(holds()?) } else { budget.within(UNASKED_CHECK, holds)? };
            if verdict != Some(false) {
                return Ok(Solved { zeros, basis: Some(basis), is_probabilistic: verdict.is_none() });
            }
        }
    }
}

/// A largest set of the first `variables` that these leading monomials leave free; none if there is no zero.
pub(crate) fn free(leads: Vec<Monomial>, variables: usize, budget: &Budget) -> Result<Option<Vec<usize>>, Stop> {
    let measured = hilbert::measure(leads.clone(), budget)?;
    measured.map(|(codimension, _)| hilbert::independent(leads, variables, codimension, budget)).transpose()
}

/// The dimension of the quotient ring if that is finite and positive, and otherwise what the zeros are.
fn degree(leads: Vec<Monomial>, variables: usize, budget: &Budget) -> Result<Result<usize, Zeros>, Stop> {
    match hilbert::measure(leads.clone(), budget)? {
        Some((codimension, degree)) if codimension == variables => {
            let degree = degree.to_u32().ok_or(Stop::Size)? as usize;
            room(degree, degree / 8 + variables, budget).map(|()| Ok(degree))
        }
        _ => Ok(Err(free(leads, variables, budget)?.map_or(Zeros::None, Zeros::Infinite))),
    }
}
