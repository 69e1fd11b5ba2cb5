//! Finds a polynomial over ZZ from its values modulo primes, where each value is a function of the values of
//! some given polynomials, as a determinant is of its entries.
//!
//! Dense interpolation works within proven bounds, and so is certain. Sparse interpolation rests on random points.

mod dense;
mod probe;
mod sparse;

use num_traits::Signed;
pub(crate) use probe::Probe;

use super::groebner::Options;
use super::ground::Ground;
use super::modular::{Montgomery, large_primes};
use super::number::{Integer, PrimeField};
use super::poly::{Monomial, Over, Poly, Ring};
use crate::run::{Budget, Stop};

/// Dense interpolation that costs less is not worth a risk.
const CHEAP: u64 = 50_000_000;
/// More points than this would not fit in memory.
const MOST_POINTS: u64 = 1 << 27;
/// The most that is spent on a direct method before interpolation is tried.
const DIRECT_TRIAL: u64 = 20_000_000;

pub(crate) struct Computed<E> {
    pub value: Poly<E>,
    pub is_probabilistic: bool,
}

/// What is proven of the unknown polynomial.
pub(crate) struct Bounds {
    /// Its degree in each variable is at most this.
    pub degrees: Vec<u64>,
    pub total: u64,
    /// Whether each of its terms has the degree `total`.
    pub is_homogeneous: bool,
    /// Its coefficients are smaller than two to this power.
    pub bits: u64,
}

type Terms = Vec<(Monomial, Integer)>;

impl<E> Computed<E> {
    pub fn exact(value: Poly<E>) -> Self {
        Self { value, is_probabilistic: false }
    }
}

/// The sum of the magnitudes of the coefficients.
pub(crate) fn norm<B: Ground>(f: &Over<B>) -> Integer {
    f.terms.iter().map(|(_, value)| B::lift(value).abs()).sum()
}

/// The polynomial by interpolation or by the `direct` method, whichever suits, and whether it was interpolation.
/// The choice depends on counted work alone, so it is the same on any machine.
pub(crate) fn fastest<B: Ground>(
    ring: &Ring<B>,
    probe: &Probe<'_>,
    bounds: &Bounds,
    direct: &dyn Fn() -> Result<Over<B>, Stop>,
    options: &Options,
    budget: &Budget,
) -> Result<(Computed<B::Element>, bool), Stop> {
    let cost = Plan::new(ring.domain.modulus(), bounds).dense_cost(probe, budget)?;
    // Sparse interpolation is quadratic in the number of terms, so the direct method gets a longer trial against it.
    let trial = if cost == u64::MAX { 10 * DIRECT_TRIAL } else { DIRECT_TRIAL.min(cost / 8) };
    if let Some(value) = budget.within(trial, direct)? {
        return Ok((Computed::exact(value), false));
    }
    match interpolate(ring, probe, bounds, options, budget)? {
        Some(found) => Ok((found, true)),
        None => Ok((Computed::exact(direct()?), false)),
    }
}

/// None if the polynomial is too large for interpolation. Over a small prime field it is found over ZZ first.
pub(crate) fn interpolate<B: Ground>(
    ring: &Ring<B>,
    probe: &Probe<'_>,
    bounds: &Bounds,
    options: &Options,
    budget: &Budget,
) -> Result<Option<Computed<B::Element>>, Stop> {
    let Some((terms, is_probabilistic)) = Plan::new(ring.domain.modulus(), bounds).run(probe, options, budget)? else {
        return Ok(None);
    };
    let terms = terms.into_iter().map(|(monomial, value)| (monomial, ring.domain.integer(&value))).collect();
    Ok(Some(Computed { value: ring.collect(terms, budget)?, is_probabilistic }))
}

struct Plan<'a> {
    bounds: &'a Bounds,
    /// The field of the coefficients, if they lie in one.
    modulus: Option<PrimeField>,
    /// The variables to interpolate. The others are set to 1.
    variables: Vec<usize>,
    /// The variable whose exponents follow from the others, in a homogeneous polynomial.
    implied: Option<usize>,
}

impl<'a> Plan<'a> {
    fn new(modulus: Option<PrimeField>, bounds: &'a Bounds) -> Self {
        let mut variables: Vec<usize> = (0..bounds.degrees.len()).filter(|&own| bounds.degrees[own] > 0).collect();
        variables.sort_by_key(|&own| bounds.degrees[own]);
        let implied = variables.pop_if(|_| bounds.is_homogeneous);
        Self { bounds, modulus, variables, implied }
    }

    fn degree(&self, variable: usize) -> u64 {
        self.bounds.degrees[variable].min(self.bounds.total)
    }

    /// The field of the coefficients, if it has more elements than this.
    fn own_field(&self, elements: u64) -> Option<PrimeField> {
        self.modulus.filter(|field| field.prime() > elements.max(2))
    }

    /// Enough primes for any coefficients within the bounds.
    fn fields(&self, own: Option<PrimeField>) -> (usize, impl Iterator<Item = Montgomery> + use<>) {
        let count = if own.is_some() { 1 } else { (self.bounds.bits as usize + 1) / 61 + 1 };
        (count, own.into_iter().chain(large_primes(0)).take(count).map(Montgomery::new))
    }

    fn run(&self, probe: &Probe<'_>, options: &Options, budget: &Budget) -> Result<Option<(Terms, bool)>, Stop> {
        if self.bounds.degrees.iter().any(|&degree| degree > u64::from(u32::MAX)) {
            return Ok(None);
        }
        let cost = self.dense_cost(probe, budget)?;
        if cost > CHEAP
            && !options.certify
            && self.variables.len() > 2
            && let Some(terms) = self.sparse(probe, cost, options, budget)?
        {
            return Ok(Some((terms, true)));
        }
        (cost < u64::MAX).then(|| Ok((self.dense(probe, options.threads, budget)?, false))).transpose()
    }

    /// The monomial with these exponents of the interpolated variables.
    fn monomial(&self, exponents: &[u32]) -> Monomial {
        let mut monomial = Monomial::one(self.bounds.degrees.len());
        self.variables.iter().zip(exponents).for_each(|(&variable, &exponent)| monomial.0[variable] = exponent);
        if let Some(implied) = self.implied {
            monomial.0[implied] = self.bounds.total.saturating_sub(monomial.degree()) as u32;
        }
        monomial
    }
}

/// Integers that are known modulo more and more primes, each as the one of least magnitude.
struct Lifted {
    values: Vec<Integer>,
    modulus: Integer,
}

impl Lifted {
    fn new(count: usize) -> Self {
        Self { values: vec![Integer::ZERO; count], modulus: 1.into() }
    }

    /// Garner's step.
    fn refine(&mut self, field: Montgomery, residues: &[u64], budget: &Budget) -> Result<(), Stop> {
        let (inverse, prime) = (field.inverse(field.integer(&self.modulus)), field.base.prime());
        for (value, &residue) in self.values.iter_mut().zip(residues) {
            budget.spend(3 + self.modulus.bits() as usize / 64)?;
            let digit = field.leave(field.product(field.difference(residue, field.integer(value)), inverse));
            if digit != 0 {
                *value += &self.modulus * (digit as i64 - if digit > prime / 2 { prime as i64 } else { 0 });
            }
        }
        self.modulus *= prime;
        Ok(())
    }
}
