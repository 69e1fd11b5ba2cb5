//! The representation over QQ, from its images modulo many primes.
//!
//! F4 is learned modulo one prime and replayed modulo the others. A linear form other than the last variable is made
//! a new last variable. A result must equal what is found afresh modulo a prime that had no part in it.

use num_traits::One;

use super::image::{self, Part};
use super::quotient::{Quotient, Staircase};
use super::{System, Zeros, degree};
use crate::algebra::groebner::Options;
use crate::algebra::groebner::f4::{self, Image, Trace, map_in_parallel};
use crate::algebra::groebner::lift::{Prime, Reducer, Remainders, random_primes, recover};
use crate::algebra::number::{Domain, Integer, Integers, PrimeField, gcd};
use crate::algebra::poly::{Monomial, Poly};
use crate::algebra::random::Random;
use crate::algebra::solve::Representation;
use crate::run::{Budget, Stop};

/// A basis modulo a prime, with its field and its ring.
type BasisImage = (PrimeField, super::Ring<PrimeField>, Vec<Poly<u64>>);

/// The bits of the modulus that a fraction must leave unused to be believed.
const MARGIN: u64 = 40;
/// With at most this many unknowns, each is tried as the linear form.
const FEW_UNKNOWNS: usize = 3;

/// Fractions over one positive denominator.
struct Lifted {
    numerators: Vec<Integer>,
    denominator: Integer,
}

pub(super) struct Search<'a> {
    system: &'a System,
    fields: Box<dyn FnMut() -> PrimeField>,
    random: Random,
    options: &'a Options,
    budget: &'a Budget,
}

impl<'a> Search<'a> {
    pub fn new(system: &'a System, options: &'a Options, budget: &'a Budget) -> Self {
        let fields = Box::new(random_primes(options.seed, &system.equations));
        Self { system, fields, random: Random::new(options.seed), options, budget }
    }

    /// The likely zeros. Each call uses other primes.
    pub fn zeros(&mut self) -> Result<Zeros, Stop> {
        let (variables, mut attempt) = (self.system.variables, 0);
        loop {
            let form = self.form(attempt);
            let extended = (attempt > 0).then(|| self.system.with_form(&form, self.budget)).transpose()?;
            let system = extended.as_ref().unwrap_or(self.system);
            let (field, ring, input) = self.next_image(system)?;
            // Fewer equations than unknowns have no isolated solution, so a second prime is sure to be needed.
            let is_short = system.equations.len() < system.variables;
            let second = is_short.then(|| Prime::next(&mut self.fields, &system.equations, self.budget)).transpose()?;
            let second = second.as_ref().map(|prime| (prime.field, &prime.coefficients[..]));
            let (trace, basis) = Trace::learn(&ring, &input, second, self.options, &mut |_| {}, self.budget)?;
            if let Err(zeros) = degree(leads(&basis), system.variables, self.budget)? {
                if attempt == 0 && (trace.is_confirmed || leads(&self.fresh_basis(system)?.1) == leads(&basis)) {
                    return Ok(zeros);
                }
                attempt = 0;
                continue;
            }
            let staircase = staircase(&basis, self.budget)?;
            if let Some(first) = parts(&staircase, field, &basis.tails, self.budget)?
                && let Some(mut parts) = self.lift(system, &trace, &staircase, (field, first))?
            {
                for part in &mut parts {
                    part.numerators.truncate(variables);
                    part.scales.truncate(variables);
                }
                return Ok(Zeros::Represented { form, parts });
            }
            attempt += 1;
        }
    }

    /// Small coefficients come first, since they keep the representation small.
    fn form(&mut self, attempt: usize) -> Vec<i64> {
        let System { variables, auxiliary, .. } = *self.system;
        let (unknowns, mut form) = (variables - auxiliary, vec![0; variables]);
        let Some(round) = attempt.checked_sub(if unknowns <= FEW_UNKNOWNS { unknowns } else { 1 }) else {
            form[variables - 1 - attempt] = 1;
            return form;
        };
        let bound = (unknowns as i64) << round.min(30);
        for variable in auxiliary..variables {
            // Equal coefficients cannot tell apart the solutions of a symmetric system.
            let mut draws = std::iter::repeat_with(|| self.random.below(2 * bound as u64 + 1) as i64 - bound);
            form[variable] = draws.find(|value| !form.contains(value)).unwrap_or(1);
        }
        form
    }

    fn next_image(&mut self, system: &System) -> Result<BasisImage, Stop> {
        let prime = Prime::next(&mut self.fields, &system.equations, self.budget)?;
        let (ring, input) = prime.system(&system.ring(()).order, &system.equations);
        Ok((prime.field, ring, input))
    }

    fn fresh_basis(&mut self, system: &System) -> Result<(PrimeField, Image<u32>), Stop> {
        let (field, ring, input) = self.next_image(system)?;
        Ok((field, f4::image(&ring, &input, self.options, self.budget)?))
    }

    /// Gives none if other primes disagree with the first.
    fn lift(
        &mut self,
        system: &System,
        trace: &Trace,
        staircase: &Staircase,
        (field, first): (PrimeField, Vec<Part>),
    ) -> Result<Option<Vec<Representation>>, Stop> {
        let (budget, expected) = (self.budget, shape(&first));
        // For each polynomial of each part, its image modulo each prime.
        let mut images: Vec<Vec<Vec<u32>>> = polynomials(first).map(|image| vec![image]).collect();
        let (mut fields, mut failures, mut lifted) = (vec![field], 0, Vec::<Lifted>::new());
        while lifted.len() < images.len() {
            budget.report(|| format!("{} primes, {} of {} polynomials", fields.len(), lifted.len(), images.len()));
            // The batches do not depend on the threads, so neither does the result.
            let batch =
                (0..2 * (1 + fields.len() / 32)).map(|_| Prime::next(&mut self.fields, &system.equations, budget));
            let replay = |prime: Prime, budget: &Budget| {
                let Some(tails) = trace.replay(prime.field, &prime.coefficients, budget)? else { return Ok(None) };
                let found = parts(staircase, prime.field, &tails, budget)?;
                Ok(found.filter(|found| shape(found) == expected).map(|found| (prime.field, found)))
            };
            for outcome in map_in_parallel(batch.collect::<Result<_, _>>()?, self.options.threads, budget, replay)? {
                failures += usize::from(outcome.is_none());
                if let Some((field, found)) = outcome {
                    fields.push(field);
                    let pairs = images.iter_mut().zip(polynomials(found)).skip(lifted.len());
                    pairs.for_each(|(known, image)| known.push(image));
                }
            }
            if failures > fields.len() {
                return Ok(None);
            }
            let (remainders, one) = (Remainders::new(&fields, budget)?, Integer::one());
            while let Some(next) = images.get_mut(lifted.len()) {
                // A numerator has much the same denominator as its minimal polynomial.
                let minimal = lifted.get(lifted.len() - lifted.len() % system.variables);
                let hint = minimal.map_or(&one, |minimal| &minimal.denominator);
                let Some(found) = Lifted::recover(&remainders, next, hint, budget)? else { break };
                *next = Vec::new();
                lifted.push(found);
            }
        }
        if !self.confirms(system, &expected, &lifted)? {
            return Ok(None);
        }
        let parts = lifted.chunks(system.variables).zip(expected);
        parts.map(|(own, (multiplicity, _))| representation(own, multiplicity, budget).map(Some)).collect()
    }

    fn confirms(&mut self, system: &System, expected: &[(usize, usize)], lifted: &[Lifted]) -> Result<bool, Stop> {
        let (budget, (field, basis)) = (self.budget, self.fresh_basis(system)?);
        if degree(leads(&basis), system.variables, budget)?.is_err() {
            return Ok(false);
        }
        let found = parts(&staircase(&basis, budget)?, field, &basis.tails, budget)?;
        let Some(found) = found.filter(|found| shape(found) == expected) else { return Ok(false) };
        let mut reducer = Reducer::new(field);
        Ok(polynomials(found).zip(lifted).all(|(image, own)| {
            let scale = reducer.residue(&own.denominator);
            let agrees = |(value, residue)| reducer.residue(value) == field.product(u64::from(residue), scale);
            scale != 0 && own.numerators.iter().zip(image).all(agrees)
        }))
    }
}

impl System {
    /// With a new last variable that equals the linear form.
    pub(super) fn with_form(&self, form: &[i64], budget: &Budget) -> Result<Self, Stop> {
        let mut wide = Self { variables: self.variables + 1, auxiliary: self.auxiliary, equations: Vec::new() };
        let padded =
            |(own, value): &(Monomial, Integer)| (Monomial(own.0.iter().copied().chain([0]).collect()), value.clone());
        wide.equations.extend(self.equations.iter().map(|f| Poly { terms: f.terms.iter().map(padded).collect() }));
        wide.equations.push(wide.linear(&[form, &[-1]].concat(), budget)?);
        Ok(wide)
    }
}

impl Lifted {
    fn recover(
        remainders: &Remainders,
        images: &[Vec<u32>],
        hint: &Integer,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let Some(runs) = recover(remainders, images, hint, MARGIN, budget)? else { return Ok(None) };
        let (mut numerators, mut denominator) = (Vec::new(), Integer::one());
        for run in &runs {
            denominator *= &run.denominator / gcd(&denominator, &run.denominator, budget)?;
        }
        for run in &runs {
            let factor = &denominator / &run.denominator;
            for value in &run.numerators {
                numerators.push(Integers.mul(value, &factor, budget)?);
            }
        }
        Ok(Some(Self { numerators, denominator }))
    }
}

fn leads(basis: &Image<u32>) -> Vec<Monomial> {
    (0..basis.tails.len()).map(|index| basis.outline.lead(index).clone()).collect()
}

fn staircase(basis: &Image<u32>, budget: &Budget) -> Result<Staircase, Stop> {
    let tails: Vec<_> = (0..basis.tails.len()).map(|index| basis.outline.tail(index).collect()).collect();
    Staircase::new(&leads(basis), &tails, budget)
}

fn parts(
    staircase: &Staircase,
    field: PrimeField,
    tails: &[Vec<u32>],
    budget: &Budget,
) -> Result<Option<Vec<Part>>, Stop> {
    let tail = |index: usize| tails[index].iter().map(|&value| value.into()).collect();
    image::parts(&mut Quotient::new(staircase, field, &tail, budget))
}

/// Each multiplicity, and how many solutions have it.
fn shape(parts: &[Part]) -> Vec<(usize, usize)> {
    parts.iter().map(|part| (part.multiplicity, part.polynomials[0].len())).collect()
}

fn polynomials(parts: Vec<Part>) -> impl Iterator<Item = Vec<u32>> {
    parts.into_iter().flat_map(|part| part.polynomials)
}

/// `lifted` are the polynomials of a [`Part`].
fn representation(lifted: &[Lifted], multiplicity: usize, budget: &Budget) -> Result<Representation, Stop> {
    let leading = &lifted[0].denominator;
    let minimal: Vec<Integer> = lifted[0].numerators.iter().rev().chain([leading]).cloned().collect();
    let (mut numerators, mut scales) = (Vec::<Vec<Integer>>::new(), Vec::new());
    for own in &lifted[1..] {
        let common = gcd(leading, &own.denominator, budget)?;
        let factor = leading / &common;
        let scaled = own.numerators.iter().rev().map(|value| Integers.mul(value, &factor, budget));
        numerators.push(scaled.collect::<Result<_, _>>()?);
        scales.push(&own.denominator / common);
    }
    Ok(Representation { minimal, numerators, scales, multiplicity }.with_root())
}
