//! The gcd of two long polynomials when it is short, as the factor of a few special solutions is.
//!
//! The general method scales its images by the gcd of the leading coefficients, and so needs as many primes as
//! those are long. Fractions from monic images need only as many as the result is long. No image has a lower degree
//! than the gcd, so a common divisor of an image's degree is the gcd.

use num_integer::Integer as _;
use num_traits::{One, Signed};

use super::divisors::quotient;
use crate::algebra::factor::Factorial;
use crate::algebra::modular::{Montgomery, Univariate, large_primes, trimmed};
use crate::algebra::number::{Integer, Integers};
use crate::algebra::poly::line::{dense, line, primitive, sparse};
use crate::run::{Budget, Stop};

/// After so many primes the general method takes over.
const MOST_PRIMES: usize = 12;

/// The gcd up to a constant, and what it leaves of `f`, which is not zero.
pub(super) fn common_factor(
    f: &[Integer],
    g: &[Integer],
    seed: u64,
    budget: &Budget,
) -> Result<[Vec<Integer>; 2], Stop> {
    let (mut residues, mut modulus) = (Vec::<Integer>::new(), Integer::one());
    for field in large_primes(0).take(MOST_PRIMES) {
        let words = Montgomery::new(field);
        let residue = |value: &Integer| words.leave(words.integer(value));
        let [own, other] = [f, g].map(|values| trimmed(values.iter().map(residue).collect()));
        let image = Univariate { field: field.into(), budget }.gcd(&own, &other)?;
        if own.len() < f.len() || image.len() == f.len() || !residues.is_empty() && image.len() != residues.len() {
            break;
        }
        residues.resize(image.len(), Integer::ZERO);
        let inverse = field.inverse(residue(&modulus));
        for (sum, value) in residues.iter_mut().zip(image) {
            *sum += &modulus * field.product(field.difference(value, residue(sum)), inverse);
        }
        modulus *= field.prime();
        if let Some(guess) = cleared(&residues, &modulus).map(|guess| primitive(&guess, budget)).transpose()?
            && let Some(rest) = quotient(f, &guess, budget)?
            && quotient(g, &guess, budget)?.is_some()
        {
            return Ok([guess, rest]);
        }
    }
    let (ring, f) = (line(), sparse(f));
    let common = Integers::gcd(&ring, &f, &sparse(g), seed, budget)?;
    let rest = ring.quotient(&f, &common, budget)?;
    Ok([dense(common), dense(rest)])
}

/// The numerators, over one denominator, of short fractions that have these residues.
fn cleared(residues: &[Integer], modulus: &Integer) -> Option<Vec<Integer>> {
    let (room, mut denominator) = (modulus.bits() / 2 - 4, Integer::one());
    for residue in residues {
        let (mut before, mut last) =
            ((modulus.clone(), Integer::ZERO), (residue * &denominator % modulus, Integer::one()));
        while last.0.bits() > room {
            let (quotient, rest) = before.0.div_rem(&last.0);
            let next = (rest, before.1 - quotient * &last.1);
            before = std::mem::replace(&mut last, next);
        }
        denominator *= last.1.abs();
        if denominator.bits() > room {
            return None;
        }
    }
    let half: Integer = modulus >> 1;
    Some(residues.iter().map(|residue| (residue * &denominator + &half) % modulus - &half).collect())
}
