//! FGLM over the rationals, from its images modulo many primes.
//!
//! Modulo a prime that divides no denominator, the quotient ring is the image of the rational one. So images with the
//! right leading monomials are right, and the few primes that give others never fill a group of their own.

use indexmap::IndexSet;
use num_traits::One;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::modulo_prime;
use crate::algebra::groebner::f4::{Basis, Options};
use crate::algebra::groebner::lift::{Prime, Reducer, Remainders, random_primes, recover};
use crate::algebra::groebner::normal_form;
use crate::algebra::number::{Domain, Integer, PrimeField, Rational, Rationals};
use crate::algebra::poly::{Monomial, Poly, Ring};
use crate::run::{Budget, Stop};

/// The work spent on an exact check that nobody asked for.
const FREE_CHECK: u64 = 5_000_000;
/// The bits of the modulus that a fraction must leave unused.
const MARGIN: u64 = 40;

/// The images that share their leading monomials.
#[derive(Default)]
struct Group {
    fields: Vec<PrimeField>,
    elements: Vec<Element>,
    /// The first elements, recovered.
    lifted: Vec<Poly<Rational>>,
    next_attempt: usize,
}

#[derive(Default)]
struct Element {
    monomials: IndexSet<Monomial, FxBuildHasher>,
    /// For each prime, the coefficient of each monomial.
    images: Vec<Vec<u32>>,
}

/// `basis` is reduced and has finitely many zeros.
pub(crate) fn over_rationals(
    from: &Ring<Rationals>,
    basis: &[Poly<Rational>],
    to: &Ring<Rationals>,
    options: &Options,
    budget: &Budget,
) -> Result<Basis<Rational>, Stop> {
    let cleared = basis.iter().map(|f| Ok(f.cleared(budget)?.1)).collect::<Result<Vec<_>, Stop>>()?;
    let mut primes = random_primes(options.seed, &cleared);
    let mut groups: FxHashMap<Vec<Monomial>, Group> = FxHashMap::default();
    loop {
        let (source, images) = Prime::next(&mut primes, &cleared, budget)?.system(&from.order, &cleared);
        let images = images.iter().map(|f| source.monic(f, budget)).collect::<Result<Vec<_>, _>>()?;
        let target = to.over(source.domain);
        let converted = modulo_prime(&source, &images, &target, options, budget)?.polynomials;
        let group = groups.entry(converted.iter().map(|f| f.terms[0].0.clone()).collect()).or_default();
        if group.fields.len() > group.next_attempt && group.lift(to, &target, &converted, budget)? {
            // The candidate leaves as many standard monomials as the basis does, so lying in the ideal is enough.
            let check = || {
                group.lifted.iter().try_fold(true, |all, f| {
                    Ok(all && normal_form(from, &from.collect(f.terms.clone(), budget)?, basis, budget)?.is_zero())
                })
            };
            let verdict = if options.certify { Some(check()?) } else { budget.within(FREE_CHECK, check)? };
            let polynomials = std::mem::take(&mut group.lifted);
            if verdict != Some(false) {
                return Ok(Basis { polynomials, is_probabilistic: verdict.is_none() });
            }
        }
        group.add(source.domain, converted);
    }
}

impl Group {
    fn add(&mut self, field: PrimeField, images: Vec<Poly<u64>>) {
        self.elements.resize_with(images.len(), Element::default);
        for (element, image) in self.elements.iter_mut().zip(images) {
            let known = element.monomials.len();
            let terms = image.terms.into_iter();
            let placed: Vec<_> =
                terms.map(|(monomial, value)| (element.monomials.insert_full(monomial).0, value)).collect();
            let mut values = vec![0; element.monomials.len()];
            placed.into_iter().for_each(|(place, value)| values[place] = value as u32);
            if values.len() > known {
                element.images.iter_mut().for_each(|earlier| earlier.resize(values.len(), 0));
            }
            element.images.push(values);
        }
        self.fields.push(field);
    }

    /// Recovers as many elements as the images allow, each checked against one that took no part. True if all are.
    fn lift(
        &mut self,
        ring: &Ring<Rationals>,
        fresh: &Ring<PrimeField>,
        expected: &[Poly<u64>],
        budget: &Budget,
    ) -> Result<bool, Stop> {
        self.next_attempt = self.fields.len() + self.fields.len() / 6;
        let (remainders, mut reducer) = (Remainders::new(&self.fields, budget)?, Reducer::new(fresh.domain));
        for (element, expected) in self.elements.iter().zip(expected).skip(self.lifted.len()) {
            let Some(runs) = recover(&remainders, &element.images, &Integer::one(), MARGIN, budget)? else {
                return Ok(false);
            };
            let values = runs.into_iter().map(|run| run.lowest_terms(budget)).collect::<Result<Vec<_>, _>>()?;
            let lifted =
                ring.collect(element.monomials.iter().cloned().zip(values.into_iter().flatten()).collect(), budget)?;
            let image = fresh.map(&lifted, |value| {
                let [above, below] = [value.numer(), value.denom()].map(|part| reducer.residue(part));
                Ok(fresh.domain.div(&above, &below, budget)?.unwrap_or(0))
            })?;
            if image != *expected {
                return Ok(false);
            }
            self.lifted.push(lifted);
        }
        Ok(true)
    }
}
