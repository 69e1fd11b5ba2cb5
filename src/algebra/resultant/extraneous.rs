//! Which factors of a resultant stand for no solutions.
//!
//! A factor is extraneous if the system has no common root at almost all of its zeros. That is so exactly when the
//! system and the factor have a consequence without the eliminated variables that the factor does not divide.

use super::matrix::sample_field;
use crate::algebra::groebner::{self, Engine, Observer, Options};
use crate::algebra::ground::Ground;
use crate::algebra::poly::{Monomial, MonomialOrder, Over, Ring, Style};
use crate::algebra::random::Random;
use crate::run::{Budget, Stop};

const TEST_WORK: u64 = 10_000_000;
const PROOF_WORK: u64 = 3_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    /// It was not shown to be extraneous.
    Kept,
    Extraneous,
    /// There is no common root at a random zero of it.
    FailsAtRandom,
}

/// `factor` is irreducible.
pub(crate) fn standing<B: Ground>(
    ring: &Ring<B>,
    system: &[Over<B>],
    eliminated: &[usize],
    factor: &Over<B>,
    options: &Options,
    budget: &Budget,
) -> Result<Standing, Stop> {
    let system = [system, std::slice::from_ref(factor)].concat();
    let options = &Options { threads: 1, ..*options };
    let fails = budget.within(TEST_WORK, || fails_at_random(ring, &system, eliminated, options, budget))?.flatten();
    if fails == Some(false) {
        return Ok(Standing::Kept);
    }
    let is_extraneous = || {
        let (field, exact) = (ring.fractional(), Options { certify: true, ..*options });
        let system: Vec<_> = system.iter().map(|f| ring.with_fractions(f)).collect();
        let basis = groebner::eliminate(&field, &system, eliminated, &exact, &mut Observer::none(), budget)?;
        let divided = basis.polynomials.iter().map(|f| field.divide_exactly(f, &system[system.len() - 1], budget));
        Ok(divided.collect::<Result<Vec<_>, _>>()?.contains(&None))
    };
    let work = if options.certify { 100 * PROOF_WORK } else { PROOF_WORK };
    Ok(match budget.within(work, is_extraneous)? {
        Some(true) => Standing::Extraneous,
        None if fails.is_some() && !options.certify => Standing::FailsAtRandom,
        _ => Standing::Kept,
    })
}

/// Gives random values to all but one variable of the last polynomial. None if the field has too few.
fn fails_at_random<B: Ground>(
    ring: &Ring<B>,
    system: &[Over<B>],
    eliminated: &[usize],
    options: &Options,
    budget: &Budget,
) -> Result<Option<bool>, Stop> {
    let (mut random, factor) = (Random::new(options.seed), &system[system.len() - 1]);
    let field =
        ring.domain.modulus().map_or_else(|| sample_field(ring.domain, &mut random, budget).map(|own| own.base), Ok)?;
    if field.prime() < 1 << 14 {
        return Ok(None);
    }
    let last = ring.occurring(factor).into_iter().min_by_key(|&variable| factor.degree_in(variable));
    let kept: Vec<usize> = eliminated.iter().copied().chain(last).collect();
    let mut value = |variable: usize| if kept.contains(&variable) { 1 } else { 1 + random.below(field.prime() - 1) };
    let point: Vec<u64> = (0..ring.variables()).map(&mut value).collect();
    let small = Ring { domain: field, order: MonomialOrder::single(Style::Grevlex, kept.len()) };
    let term = |(monomial, value): &(Monomial, B::Element)| {
        let powers = monomial.0.iter().zip(&point).map(|(&exponent, &base)| field.power(base, exponent.into()));
        let value = powers.fold(B::residue(value, field.into()), |all, power| field.product(all, power));
        (Monomial(kept.iter().map(|&variable| monomial.0[variable]).collect()), value)
    };
    let images = system.iter().map(|f| small.collect(f.terms.iter().map(term).collect(), budget));
    let images = images.collect::<Result<Vec<_>, _>>()?;
    let basis = groebner::groebner(&small, &images, Engine::F4, options, &mut Observer::none(), budget)?;
    Ok(Some(basis.polynomials == [small.one()]))
}
