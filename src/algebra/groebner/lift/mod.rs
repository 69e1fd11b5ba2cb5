//! Gröbner bases over the rationals, from their images modulo many primes, after Arnold, "Modular algorithms for
//! computing Gröbner bases".
//!
//! A candidate is never trusted. It must equal the basis found afresh modulo a prime that had no part in it, or pass
//! an exact check; if it does not, everything starts again from another prime.

mod candidate;
mod primes;
mod reconstruct;
mod remainders;
#[cfg(test)]
mod tests;

use candidate::{Candidate, candidate};
pub(crate) use primes::{Prime, random_primes};
pub(crate) use reconstruct::recover;
pub(crate) use remainders::{Reducer, Remainders};

use super::f4::{self, Basis, Image, Options, Round};
use crate::algebra::number::{Integer, PrimeField, Rational, Rationals};
use crate::algebra::poly::{Monomial, MonomialOrder, Poly, Ring, Style};
use crate::run::{Budget, Stop};

/// The bits of the modulus that a fraction must leave unused to be believed, at first.
const MARGIN: u64 = 40;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Event {
    /// A matrix modulo the first prime.
    Round(Round),
    /// The coefficients were recovered from this many primes.
    Lifted { primes: usize },
}

pub(crate) fn basis(
    ring: &Ring<Rationals>,
    input: &[Poly<Rational>],
    options: &Options,
    observe: &mut dyn FnMut(Event),
    budget: &Budget,
) -> Result<Basis<Rational>, Stop> {
    let input = cleared(input, budget)?;
    let fields = &mut random_primes(options.seed, &input);
    let polynomials = match options.certify {
        true => certified(ring, &input, fields, options, observe, budget)?,
        false => lifted(&ring.order, &input, fields, options, observe, budget)?,
    };
    Ok(Basis { polynomials, is_probabilistic: !options.certify && !input.is_empty() })
}

/// Those that are not zero, without their denominators.
fn cleared(polynomials: &[Poly<Rational>], budget: &Budget) -> Result<Vec<Poly<Integer>>, Stop> {
    polynomials.iter().filter(|f| !f.is_zero()).map(|f| Ok(f.cleared(budget)?.1)).collect()
}

/// The first candidate that passes its check. With `certify`, the input must be homogeneous.
fn lifted(
    order: &MonomialOrder,
    input: &[Poly<Integer>],
    fields: &mut dyn FnMut() -> PrimeField,
    options: &Options,
    observe: &mut dyn FnMut(Event),
    budget: &Budget,
) -> Result<Vec<Poly<Rational>>, Stop> {
    let (mut next_prime, mut margin) = (|| Prime::next(fields, input, budget), MARGIN);
    loop {
        let found = candidate((order, input), &mut next_prime, margin, options, observe, budget)?;
        let Some(Candidate { polynomials, primes }) = found else { continue };
        let holds = if options.certify {
            f4::generates(order, &cleared(&polynomials, budget)?, input, options.threads, budget)?
        } else {
            let (ring, system) = next_prime()?.system(order, input);
            agrees(&polynomials, &f4::image(&ring, &system, options, budget)?, ring.domain, budget)?
        };
        if holds {
            observe(Event::Lifted { primes });
            return Ok(polynomials);
        }
        margin += MARGIN;
    }
}

fn agrees(basis: &[Poly<Rational>], image: &Image<u32>, field: PrimeField, budget: &Budget) -> Result<bool, Stop> {
    if basis.len() != image.tails.len() {
        return Ok(false);
    }
    let mut reducer = Reducer::new(field);
    for (index, (f, tail)) in basis.iter().zip(&image.tails).enumerate() {
        let tail = image.outline.tail(index).zip(tail).filter(|term| *term.1 != 0);
        let mut expected = [(image.outline.lead(index), &1)].into_iter().chain(tail).peekable();
        for (monomial, value) in &f.terms {
            budget.spend(10 + value.numer().bits() as usize / 256)?;
            let residue = expected.next_if(|term| term.0 == monomial).map_or(0, |term| u64::from(*term.1));
            if reducer.residue(value.numer()) != field.product(residue, reducer.residue(value.denom())) {
                return Ok(false);
            }
        }
        if expected.next().is_some() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The exact check shows only that the candidate is a Gröbner basis of an ideal that contains the input: 1 would
/// pass it. For a homogeneous ideal that is enough, because in each degree the ideal is at least as large as it is
/// modulo the first prime, where it has all the candidate's leading monomials (Arnold's theorem 7.1). So the input is
/// made homogeneous with a last variable, and setting that to 1 in the proved basis gives a basis of the input.
fn certified(
    ring: &Ring<Rationals>,
    input: &[Poly<Integer>],
    fields: &mut dyn FnMut() -> PrimeField,
    options: &Options,
    observe: &mut dyn FnMut(Event),
    budget: &Budget,
) -> Result<Vec<Poly<Rational>>, Stop> {
    let order = MonomialOrder([&ring.order.0[..], &[(Style::Lex, 1)]].concat());
    let homogeneous = input.iter().map(homogenised).collect::<Result<Vec<_>, Stop>>()?;
    let mut basis = cleared(&lifted(&order, &homogeneous, fields, options, observe, budget)?, budget)?;
    for (monomial, _) in basis.iter_mut().flat_map(|f| &mut f.terms) {
        *monomial = Monomial(monomial.0[..ring.variables()].iter().copied().collect());
    }
    let reduced = f4::interreduce(&ring.order, &basis, options.threads, budget)?;
    f4::map_in_parallel(reduced, options.threads, budget, |f, budget| ring.divided(&f, &f.terms[0].1, budget))
}

fn homogenised(f: &Poly<Integer>) -> Result<Poly<Integer>, Stop> {
    let degree = f.total_degree();
    let term = |(monomial, value): &(Monomial, Integer)| {
        let missing = u32::try_from(degree - monomial.degree()).map_err(|_| Stop::Exponent)?;
        Ok((Monomial(monomial.0.iter().copied().chain([missing]).collect()), value.clone()))
    };
    Ok(Poly { terms: f.terms.iter().map(term).collect::<Result<_, Stop>>()? })
}
