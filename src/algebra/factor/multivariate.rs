//! Factors in several variables, lifted from the factors of an image in one (Chen and Monagan, 2020).
//!
//! Every true factor is a product of the image's factors; over a finite field these are first joined where they
//! provably belong together. So if each lifts to a divisor, the divisors are irreducible. Each is lifted with the
//! whole initial of the polynomial as its own, and the excess is then removed as a content.

use super::hensel::{Relations, lift_exactly};
use super::univariate::integer_factors;
use crate::algebra::gcd::ATTEMPTS;
use crate::algebra::modular::{Anchor, Base, Dense, Galois, Images, Search, Univariate, large_primes, room, trimmed};
use crate::algebra::number::{Domain, Integer, Integers, PrimeField};
use crate::algebra::poly::{Over, Poly, Ring};
use crate::algebra::random::Random;
use crate::run::{Budget, Stop};

type Guess<D> = Result<Option<Vec<Over<D>>>, Stop>;

pub(crate) trait Splitting: Base {
    fn characteristic(&self) -> u64;

    /// Polynomials that are probably the factors of `f` up to contents, and are irreducible if they are.
    fn guess(search: &mut Search<Self>, f: &Over<Self>, main: usize, attempt: u32) -> Guess<Self>;

    /// The irreducible factors of `f`, which is primitive and separable in `main`.
    fn split(search: &mut Search<Self>, f: &Over<Self>, main: usize) -> Result<Vec<Over<Self>>, Stop> {
        for attempt in 0..ATTEMPTS {
            let Some(guesses) = Self::guess(search, f, main, attempt)? else { continue };
            let (mut factors, mut product) = (Vec::new(), search.ring.one());
            for guess in guesses.iter().filter(|guess| guess.degree_in(main) > 0) {
                let factor = search.split_content(guess, main)?.1;
                product = search.ring.mul(&product, &factor, search.budget)?;
                factors.push(factor);
            }
            if factors.len() == guesses.len() && product == search.normal(f)? {
                return Ok(factors);
            }
        }
        Err(Stop::Size)
    }
}

/// Lifts factors of the image of `f`, whose leading coefficients are all that of the image.
fn lift(anchor: &Anchor, f: &Poly<u64>, start: &[Dense], random: &mut Random) -> Images {
    anchor
        .interpolate(&[f], start, random, |inputs, known, point, _| lift_exactly(anchor.line, &inputs[0], known, point))
}

impl Splitting for PrimeField {
    fn characteristic(&self) -> u64 {
        self.prime()
    }

    fn guess(search: &mut Search<Self>, f: &Poly<u64>, main: usize, attempt: u32) -> Images {
        let (ring, budget) = (search.extension(f, attempt)?, search.budget);
        let anchor = ring.random_anchor(main, &mut search.random, budget);
        let (line, image) = (anchor.line, anchor.univariate(f)?);
        if image.len() <= f.degree_in(main) as usize || !line.is_separable(&image)? {
            return Ok(None);
        }
        let mut factors = line.factors(&line.monic(&image), &mut search.random)?;
        for second in anchor.others(f) {
            if factors.len() > 1 {
                let f = anchor.bivariate(f, second)?;
                let extra = (2 + f.len() / 4).saturating_mul(1 << attempt.min(24));
                let Some(relations) = Relations::find(line, &f, &factors, anchor.point[second], extra)? else {
                    return Ok(None);
                };
                let join = |class: &Vec<usize>| line.product(class.iter().map(|&index| &factors[index]));
                factors = relations.classes().iter().map(join).collect::<Result<_, _>>()?;
            }
        }
        if factors.len() == 1 {
            return Ok(Some(vec![f.clone()]));
        }
        let start: Vec<_> = factors.iter().map(|factor| line.scale(factor, image[image.len() - 1])).collect();
        let Some(lifted) = lift(&anchor, f, &start, &mut search.random)? else { return Ok(None) };
        norms(&ring, lifted, budget)
    }
}

/// Multiplies conjugates together, which gives polynomials over the prime field. None if one is missing.
fn norms(ring: &Ring<Galois>, mut factors: Vec<Poly<u64>>, budget: &Budget) -> Images {
    let (field, mut norms) = (ring.domain, Vec::new());
    let frobenius = |&value: &u64| budget.spend(16 * field.cost()).map(|()| field.power(value, field.base.prime()));
    while let Some(first) = factors.pop() {
        let (mut norm, mut conjugate) = (first.clone(), ring.map(&first, frobenius)?);
        while conjugate != first {
            let Some(index) = factors.iter().position(|other| *other == conjugate) else { return Ok(None) };
            norm = ring.mul(&norm, &factors.swap_remove(index), budget)?;
            conjugate = ring.map(&conjugate, frobenius)?;
        }
        norms.push(norm);
    }
    Ok(Some(norms))
}

impl Splitting for Integers {
    fn characteristic(&self) -> u64 {
        0
    }

    /// By Hilbert's irreducibility theorem, most images have no more factors than `f`.
    fn guess(search: &mut Search<Self>, f: &Poly<Integer>, main: usize, attempt: u32) -> Guess<Self> {
        let (ring, budget) = (search.ring, search.budget);
        let range = 1 << (7 + 3 * attempt).min(60);
        let point: Vec<u64> = (0..ring.variables()).map(|_| 2 + search.random.below(range)).collect();
        let image = integer_image(f, main, &point, budget)?;
        let reduce = |field: Galois, f: &[Integer]| trimmed(f.iter().map(|value| field.integer(value)).collect());
        let field = large_primes(attempt).next().ok_or(Stop::Size)?.into();
        let reduced = reduce(field, &image);
        if reduced.len() < image.len() || reduced[0] == 0 || !(Univariate { field, budget }).is_separable(&reduced)? {
            return Ok(None);
        }
        let factors = integer_factors(&image, &mut search.random, budget)?;
        if factors.len() == 1 {
            return Ok(Some(vec![f.clone()]));
        }
        if ring.occurring(f).len() == 1 {
            return Ok(Some(factors.iter().map(|factor| ring.sparse(factor, main)).collect()));
        }
        Self::rebuild(search, f, attempt, |ring, random| {
            let line = Univariate { field: ring.domain, budget };
            let leading = line.field.integer(&image[image.len() - 1]);
            if leading == 0 {
                return Ok(None);
            }
            let start: Vec<_> =
                factors.iter().map(|g| line.scale(&line.monic(&reduce(line.field, g)), leading)).collect();
            lift(&Anchor { line, ring, main, point: point.clone() }, &ring.reduce::<Self>(f, budget)?, &start, random)
        })
    }
}

/// The coefficients in `main` at a point, from the constant up. The last may be zero.
fn integer_image(f: &Poly<Integer>, main: usize, point: &[u64], budget: &Budget) -> Result<Vec<Integer>, Stop> {
    let length = f.degree_in(main) as usize + 1;
    room(1, length, budget)?;
    let mut image = vec![Integer::ZERO; length];
    for (monomial, value) in &f.terms {
        let mut value = value.clone();
        for (variable, &exponent) in monomial.0.iter().enumerate().filter(|&(v, e)| v != main && *e > 0) {
            if exponent > 1 << 16 {
                return Err(Stop::Size);
            }
            budget.spend(8 * exponent as usize)?;
            value = Integers.mul(&value, &Integer::from(point[variable]).pow(exponent), budget)?;
        }
        image[monomial.0[main] as usize] += value;
    }
    Ok(image)
}
