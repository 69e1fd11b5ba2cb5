//! FGLM over the rationals, from its images modulo many primes.
//!
//! Modulo a prime that divides no denominator, the quotient ring is the image of the rational one. So images with the
//! right leading monomials are right, and the few primes that give others never fill a group of their own.

use num_integer::Integer as _;
use num_traits::One;
use rustc_hash::FxHashMap;

use super::modulo_prime;
use super::remainders::{Moduli, denominator};
use crate::algebra::groebner::f4::{Basis, Options};
use crate::algebra::groebner::normal_form;
use crate::algebra::number::{Domain, Integer, Integers, PrimeField, Rational, Rationals, gcd};
use crate::algebra::poly::{Monomial, Poly, Ring};
use crate::algebra::random::Random;
use crate::run::{Budget, Stop};

/// The work spent on an exact check that nobody asked for.
const FREE_CHECK: u64 = 5_000_000;

/// The images that share their leading monomials.
#[derive(Default)]
struct Group {
    fields: Vec<PrimeField>,
    /// For each element and monomial, the coefficient in each image; zeros at the end are left out.
    residues: Vec<FxHashMap<Monomial, Vec<u64>>>,
    /// The first elements, recovered.
    lifted: Vec<Poly<Rational>>,
    next_attempt: usize,
}

/// `basis` is reduced and has finitely many zeros.
pub(in super::super) fn over_rationals(
    from: &Ring<Rationals>,
    basis: &[Poly<Rational>],
    to: &Ring<Rationals>,
    options: &Options,
    budget: &Budget,
) -> Result<Basis<Rational>, Stop> {
    let cleared = basis.iter().map(|f| Ok(f.cleared(budget)?.1)).collect::<Result<Vec<_>, Stop>>()?;
    let mut random = Random::new(options.seed);
    let mut groups: FxHashMap<Vec<Monomial>, Group> = FxHashMap::default();
    loop {
        budget.spend(20)?;
        let Some(field) = PrimeField::new(random.below(1 << 62) | 1 << 62 | 1) else { continue };
        let (source, target) = (from.over(field), to.over(field));
        let images = cleared.iter().map(|f| image(&source, f, budget)).collect::<Result<Option<Vec<_>>, _>>()?;
        let Some(images) = images else { continue };
        let converted = modulo_prime(&source, &images, &target, options, budget)?.polynomials;
        let group = groups.entry(converted.iter().map(|f| f.terms[0].0.clone()).collect()).or_default();
        if group.fields.contains(&field) {
            continue;
        }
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
        group.add(field, converted);
    }
}

/// Monic; none if the prime divides the leading coefficient.
fn image(ring: &Ring<PrimeField>, f: &Poly<Integer>, budget: &Budget) -> Result<Option<Poly<u64>>, Stop> {
    let image =
        ring.map(f, |value| budget.spend(5 + value.bits() as usize / 64).map(|()| ring.domain.integer(value)))?;
    let keeps_lead = image.leading().is_some_and(|(monomial, _)| *monomial == f.terms[0].0);
    keeps_lead.then(|| ring.monic(&image, budget)).transpose()
}

impl Group {
    fn add(&mut self, field: PrimeField, images: Vec<Poly<u64>>) {
        self.residues.resize_with(images.len(), FxHashMap::default);
        for (residues, image) in self.residues.iter_mut().zip(images) {
            for (monomial, value) in image.terms {
                let column = residues.entry(monomial).or_default();
                column.resize(self.fields.len(), 0);
                column.push(value);
            }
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
        self.next_attempt = self.fields.len() + self.fields.len() / 4;
        let moduli = Moduli::new(&self.fields, budget)?;
        for (residues, expected) in self.residues.iter().zip(expected).skip(self.lifted.len()) {
            let mut columns: Vec<_> = residues.iter().collect();
            columns.sort_by(|a, b| ring.order.compare(b.0, a.0));
            let Some(whole) = recover(&moduli, &columns, budget)? else { return Ok(false) };
            if image(fresh, &whole, budget)?.as_ref() != Some(expected) {
                return Ok(false);
            }
            self.lifted.push(monic(ring, &whole, budget)?);
        }
        Ok(true)
    }
}

/// The element times its common denominator, which few coefficients add to.
fn recover(
    moduli: &Moduli,
    columns: &[(&Monomial, &Vec<u64>)],
    budget: &Budget,
) -> Result<Option<Poly<Integer>>, Stop> {
    let mut terms: Vec<(Monomial, Integer)> = Vec::new();
    let mut common = Integer::one();
    let mut scale = moduli.scale(&common, budget)?;
    for &(monomial, residues) in columns {
        let mut value = moduli.combine(residues, &scale, budget)?;
        if !moduli.is_small(&value) {
            let Some(factor) = denominator(&value, moduli.product(), budget)? else { return Ok(None) };
            for (_, earlier) in &mut terms {
                *earlier = Integers.mul(earlier, &factor, budget)?;
            }
            common *= factor;
            scale = moduli.scale(&common, budget)?;
            value = moduli.combine(residues, &scale, budget)?;
        }
        terms.push((monomial.clone(), value));
    }
    Ok(Some(Poly { terms }))
}

/// One gcd with the product of all the coefficients leaves only a small one for each of them.
fn monic(ring: &Ring<Rationals>, f: &Poly<Integer>, budget: &Budget) -> Result<Poly<Rational>, Stop> {
    let common = &f.terms[0].1;
    let times = |product, (_, value): &(Monomial, Integer)| Ok(Integers.mul(&product, value, budget)? % common);
    let shared = gcd(&f.terms[1..].iter().try_fold(Integer::one(), times)?, common, budget)?;
    ring.map(f, |value| {
        let divisor = if value == common { common.clone() } else { gcd(&value.mod_floor(&shared), &shared, budget)? };
        Ok(Rational::new_raw(value / &divisor, common / &divisor))
    })
}
