//! The exact solutions of a system: over QQ a rational univariate representation for each multiplicity, and over
//! GF(p) the points in the field.
//!
//! Over QQ only the representation is lifted from its images modulo primes, never the Gröbner basis. It is exact
//! once it has been checked against an exact basis, and probabilistic otherwise. See Rouillier, "Solving
//! zero-dimensional systems through the rational univariate representation", and Berthomieu, Eder and Safey El Din,
//! "msolve: a library for solving polynomial systems".

mod check;
mod finite;
mod forms;
mod image;
mod lift;
mod quotient;
mod sequence;
mod single;

pub(crate) use forms::from_u_resultant;
use num_traits::{One, ToPrimitive};

use super::Representation;
use crate::algebra::groebner::{Engine, Observer, Options, classroom, groebner, hilbert};
use crate::algebra::modular::room;
use crate::algebra::number::{Integer, Integers, PrimeField, Rationals};
use crate::algebra::poly::line::{dense, trim};
use crate::algebra::poly::{Monomial, MonomialOrder, Poly, Ring, Style};
use crate::run::{Budget, Stop};

/// The work that an exact check may take when nobody asked for it.
const UNASKED_CHECK: u64 = 3_000_000;

pub(crate) enum Zeros {
    None,
    /// Of this dimension.
    Infinite(usize),
    /// The root that stands for a solution is the value there of the linear form with these coefficients.
    Represented {
        form: Vec<i64>,
        parts: Vec<Representation>,
    },
    /// The solutions in GF(p) with their multiplicities, and how many there are in its closure.
    Listed {
        points: Vec<(Vec<u64>, usize)>,
        distinct: usize,
        degree: usize,
    },
}

pub(crate) struct Solved {
    pub zeros: Zeros,
    /// The reduced basis in grevlex without its denominators, if it was computed and there is no inequation.
    pub basis: Option<Vec<Poly<Integer>>>,
    pub is_probabilistic: bool,
}

/// In grevlex, with at least one variable.
pub(crate) struct System {
    variables: usize,
    /// So many of the first variables are functions of the others, and no part of a linear form or a result.
    auxiliary: usize,
    /// None is zero, in the field either.
    equations: Vec<Poly<Integer>>,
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
    /// The terms may be in any order. Over GF(p) the coefficients lie between 0 and p.
    pub fn new(
        unknowns: usize,
        equations: &[Poly<Integer>],
        nonzero: &[Poly<Integer>],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let nonzero: Vec<_> = nonzero.iter().filter(|f| f.is_zero() || !f.is_constant()).collect();
        let mut system = Self::empty(unknowns, nonzero.len());
        let ring = system.ring(Integers);
        for f in equations.iter().filter(|f| !f.is_zero()) {
            system.equations.push(system.moved(f, budget)?);
        }
        // Rabinowitsch: `f` is not 0 where it has an inverse. This keeps the multiplicities.
        for (inverse, f) in nonzero.into_iter().enumerate() {
            let product = ring.mul(&system.moved(f, budget)?, &ring.variable(inverse), budget)?;
            system.equations.push(ring.add(&product, &ring.one(), budget)?);
        }
        Ok(system)
    }

    /// The zeros of `equations` at which the value of the linear form is a root of `minimal`.
    pub fn restricted(
        equations: &[Poly<Integer>],
        form: &[i64],
        minimal: &[Integer],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut system = Self::empty(form.len(), 1);
        system.equations.push(system.ring(Integers).sparse(minimal, 0));
        system.equations.push(system.linear(&[&[-1], form].concat(), budget)?);
        for f in equations.iter().filter(|f| !f.is_zero()) {
            system.equations.push(system.moved(f, budget)?);
        }
        Ok(system)
    }

    fn empty(unknowns: usize, auxiliary: usize) -> Self {
        Self { variables: unknowns + auxiliary, auxiliary, equations: Vec::new() }
    }

    fn ring<D>(&self, domain: D) -> Ring<D> {
        Ring { domain, order: MonomialOrder::single(Style::Grevlex, self.variables) }
    }

    /// Takes `f` from the ring without the auxiliary variables.
    fn moved(&self, f: &Poly<Integer>, budget: &Budget) -> Result<Poly<Integer>, Stop> {
        let term = |(own, value): &(Monomial, Integer)| {
            (Monomial(std::iter::repeat_n(0, self.auxiliary).chain(own.0.iter().copied()).collect()), value.clone())
        };
        self.ring(Integers).collect(f.terms.iter().map(term).collect(), budget)
    }

    fn linear(&self, form: &[i64], budget: &Budget) -> Result<Poly<Integer>, Stop> {
        let ring = self.ring(Integers);
        let term = |(variable, &value): (usize, &i64)| (ring.variable(variable).terms.remove(0).0, value.into());
        ring.collect(form.iter().enumerate().map(term).collect(), budget)
    }

    /// Over QQ if there is no field.
    pub fn solve(&self, field: Option<PrimeField>, options: &Options, budget: &Budget) -> Result<Solved, Stop> {
        let mut solved = match field {
            Some(field) => finite::solve(self, field, options, budget)?,
            None if self.variables == 1 => single::solve(self, options.seed, budget)?,
            None => self.solve_over_rationals(options, budget)?,
        };
        match &mut solved.zeros {
            Zeros::Represented { form, parts } => {
                form.drain(..self.auxiliary);
                for part in parts {
                    part.numerators.drain(..self.auxiliary);
                    part.scales.drain(..self.auxiliary);
                }
            }
            Zeros::Listed { points, .. } => points.iter_mut().for_each(|own| drop(own.0.drain(..self.auxiliary))),
            Zeros::None | Zeros::Infinite(_) => {}
        }
        solved.basis.take_if(|_| self.auxiliary > 0);
        Ok(solved)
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

impl Representation {
    /// Adds the root `t` itself as a last coordinate: `t * f'` is congruent to `t * f' - degree * f`.
    fn with_root(mut self) -> Self {
        let degree = self.minimal.len() - 1;
        self.numerators.push((0..degree).map(|power| -&self.minimal[power] * (degree - power)).collect());
        self.scales.push(Integer::one());
        self.numerators.iter_mut().for_each(trim);
        self
    }
}

/// The coefficients of a polynomial in its first variable alone, if there is room for them.
fn coefficients(f: Poly<Integer>, budget: &Budget) -> Result<Vec<Integer>, Stop> {
    room(f.degree_in(0) as usize + 1, 4, budget).map(|()| dense(f))
}

/// The dimension of the quotient ring if that is finite and positive, and otherwise what the zeros are.
fn degree(leads: Vec<Monomial>, variables: usize, budget: &Budget) -> Result<Result<usize, Zeros>, Stop> {
    match hilbert::measure(leads, budget)? {
        Some((codimension, degree)) if codimension == variables => {
            let degree = degree.to_u32().ok_or(Stop::Size)? as usize;
            room(degree, degree / 8 + variables, budget).map(|()| Ok(degree))
        }
        Some((codimension, _)) => Ok(Err(Zeros::Infinite(variables - codimension))),
        None => Ok(Err(Zeros::None)),
    }
}
