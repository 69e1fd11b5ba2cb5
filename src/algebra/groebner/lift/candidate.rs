//! A likely basis over the rationals: one trace, replayed until every coefficient can be recovered.

use std::sync::atomic::{AtomicUsize, Ordering};

use num_traits::{One, Zero};

use super::Event;
use super::primes::Prime;
use super::reconstruct::{Run, recover};
use super::remainders::Remainders;
use crate::algebra::groebner::f4::{Options, Outline, Trace, map_in_parallel};
use crate::algebra::number::{Integer, Rational};
use crate::algebra::poly::{MonomialOrder, Poly};
use crate::run::{Budget, Stop};

const WINDOW: usize = 16;

pub(super) struct Candidate {
    pub polynomials: Vec<Poly<Rational>>,
    pub primes: usize,
}

/// Gives none if most primes disagree with the first.
pub(super) fn candidate(
    (order, input): (&MonomialOrder, &[Poly<Integer>]),
    next_prime: &mut dyn FnMut() -> Result<Prime, Stop>,
    margin: u64,
    options: &Options,
    observe: &mut dyn FnMut(Event),
    budget: &Budget,
) -> Result<Option<Candidate>, Stop> {
    let first = next_prime()?;
    let (ring, system) = first.system(order, input);
    let (trace, image) =
        Trace::learn(&ring, &system, None, options, &mut |round| observe(Event::Round(round)), budget)?;
    // For each polynomial, its tail modulo each prime.
    let mut images: Vec<Vec<Vec<u32>>> = image.tails.into_iter().map(|tail| vec![tail]).collect();
    let (mut fields, mut failures) = (vec![first.field], 0);
    let mut recovered = Vec::new();
    while recovered.len() < images.len() {
        budget.report(|| format!("{} primes, {} of {} polynomials", fields.len(), recovered.len(), images.len()));
        // The batches do not depend on the threads, so neither does the count of primes.
        let batch = (0..2 * (1 + fields.len() / 20)).map(|_| next_prime()).collect::<Result<_, Stop>>()?;
        let replay = |prime: Prime, budget: &Budget| {
            let mut tails = trace.replay(prime.field, &prime.coefficients, budget)?;
            tails.iter_mut().for_each(|tails| drop(tails.drain(..recovered.len())));
            Ok(tails.map(|tails| (prime.field, tails)))
        };
        for outcome in map_in_parallel(batch, options.threads, budget, replay)? {
            failures += usize::from(outcome.is_none());
            if let Some((field, tails)) = outcome {
                fields.push(field);
                images[recovered.len()..].iter_mut().zip(tails).for_each(|(known, tail)| known.push(tail));
            }
        }
        if failures > fields.len() {
            return Ok(None);
        }
        let remainders = Remainders::new(&fields, budget)?;
        recover_more(&remainders, &mut images, &mut recovered, margin, options.threads, budget)?;
    }
    drop(trace);
    let assemble = |(index, runs), budget: &Budget| polynomial(&image.outline, index, runs, budget);
    let polynomials = map_in_parallel(recovered.into_iter().enumerate().collect(), options.threads, budget, assemble)?;
    Ok(Some(Candidate { polynomials, primes: fields.len() }))
}

/// Recovers polynomials in order until one needs more primes, and drops their images. Those of a window go to the
/// threads together, with the denominator before the window as their hint.
fn recover_more(
    remainders: &Remainders,
    images: &mut [Vec<Vec<u32>>],
    recovered: &mut Vec<Vec<Run>>,
    margin: u64,
    threads: usize,
    budget: &Budget,
) -> Result<(), Stop> {
    let (one, failure, mut size) = (Integer::one(), AtomicUsize::new(images.len()), 1);
    while recovered.len() < failure.load(Ordering::Relaxed) {
        let hint = recovered.last().and_then(|runs| runs.last()).map_or(&one, |run| &run.denominator);
        let attempt = |index: usize, budget: &Budget| {
            if index > failure.load(Ordering::Relaxed) {
                return Ok(None);
            }
            let runs = recover(remainders, &images[index], hint, margin, budget)?;
            failure.fetch_min(if runs.is_some() { usize::MAX } else { index }, Ordering::Relaxed);
            Ok(runs)
        };
        let window = (recovered.len()..images.len()).take(size).collect();
        for runs in map_in_parallel(window, threads, budget, attempt)?.into_iter().map_while(|runs| runs) {
            images[recovered.len()] = Vec::new();
            recovered.push(runs);
        }
        size = WINDOW.min(2 * size);
    }
    Ok(())
}

fn polynomial(outline: &Outline, index: usize, runs: Vec<Run>, budget: &Budget) -> Result<Poly<Rational>, Stop> {
    let mut monomials = outline.tail(index);
    let mut terms = Vec::with_capacity(1 + monomials.len());
    terms.push((outline.lead(index).clone(), Rational::one()));
    for run in runs {
        let values = run.lowest_terms(budget)?.into_iter().zip(&mut monomials).filter(|(value, _)| !value.is_zero());
        terms.extend(values.map(|(value, monomial)| (monomial.clone(), value)));
    }
    terms.shrink_to_fit();
    Ok(Poly { terms })
}
