//! Images of polynomials over finite fields, and the way back from them. Gcds and factors are found this way.

mod galois;
mod montgomery;
mod sparse;
mod splitting;
mod univariate;

use std::sync::LazyLock;

pub(crate) use galois::Galois;
pub(crate) use montgomery::Montgomery;
use rustc_hash::FxHashMap;
pub(crate) use sparse::{Anchor, Bivariate};
pub(crate) use univariate::{Dense, Univariate, trimmed};

use super::number::{Domain, Integer, Integers, PrimeField, gcd};
use super::poly::{Monomial, Over, Poly, Ring};
use super::random::Random;
use crate::run::{Budget, Stop};

const LARGEST_TABLE: usize = 1 << 26;
/// Coefficients that are this many bits shorter than the modulus are taken to be complete.
const SPARE_BITS: u64 = 12;

/// Fails unless a dense table of this shape can be kept.
pub(crate) fn room(rows: usize, columns: usize, budget: &Budget) -> Result<(), Stop> {
    let words = (rows + 4).saturating_mul(columns + 4);
    if words > LARGEST_TABLE { Err(Stop::Size) } else { budget.reserve(8 * words) }
}

/// What the search for a gcd or for factors works with.
pub(crate) struct Search<'a, D> {
    pub ring: &'a Ring<D>,
    pub random: Random,
    pub budget: &'a Budget,
}

/// Polynomials over a finite field, or none if the field or a random choice was unlucky.
pub(crate) type Images = Result<Option<Vec<Poly<u64>>>, Stop>;

/// ZZ or GF(p): a domain whose polynomials can be rebuilt from images.
pub(crate) trait Base: Domain<Element: Ord> {
    /// The content, and `f` over it: monic, or primitive with a positive leading coefficient. `f` is not zero.
    fn normalize(ring: &Ring<Self>, f: &Over<Self>, budget: &Budget) -> Result<(Self::Element, Over<Self>), Stop>;
    /// The gcd of two elements that are not zero.
    fn common(a: &Self::Element, b: &Self::Element, budget: &Budget) -> Result<Self::Element, Stop>;
    fn residue(a: &Self::Element, field: Galois) -> u64;
    /// Guesses polynomials from their images. Each is a divisor of `f` times a divisor of one of its coefficients.
    /// A later attempt uses other fields.
    fn rebuild(
        search: &mut Search<Self>,
        f: &Over<Self>,
        attempt: u32,
        images: impl FnMut(&Ring<Galois>, &mut Random) -> Images,
    ) -> Result<Option<Vec<Over<Self>>>, Stop>;
}

impl Ring<Galois> {
    pub fn reduce<D: Base>(&self, f: &Over<D>, budget: &Budget) -> Result<Poly<u64>, Stop> {
        self.map(f, |value| budget.spend(8).map(|()| D::residue(value, self.domain)))
    }

    pub fn random_anchor<'a>(&'a self, main: usize, random: &mut Random, budget: &'a Budget) -> Anchor<'a> {
        let point = (0..self.variables()).map(|_| self.domain.random_unit(random)).collect();
        Anchor { line: Univariate { field: self.domain, budget }, ring: self, main, point }
    }
}

impl Search<'_, PrimeField> {
    /// The ring over a field that grows with each attempt. One variable needs no points, and so no extension.
    pub fn extension(&mut self, f: &Poly<u64>, attempt: u32) -> Result<Ring<Galois>, Stop> {
        let bits = if attempt == 0 && self.ring.occurring(f).len() == 1 { 0 } else { 10 + 4 * attempt };
        Ok(self.ring.over(Galois::extending(self.ring.domain, bits, &mut self.random, self.budget)?))
    }
}

impl Base for PrimeField {
    fn normalize(ring: &Ring<Self>, f: &Poly<u64>, budget: &Budget) -> Result<(u64, Poly<u64>), Stop> {
        Ok((f.terms[0].1, ring.monic(f, budget)?))
    }

    fn common(_: &u64, _: &u64, _: &Budget) -> Result<u64, Stop> {
        Ok(1)
    }

    fn residue(a: &u64, _: Galois) -> u64 {
        *a
    }

    fn rebuild(
        search: &mut Search<Self>,
        f: &Poly<u64>,
        attempt: u32,
        mut images: impl FnMut(&Ring<Galois>, &mut Random) -> Images,
    ) -> Images {
        let found = images(&search.extension(f, attempt)?, &mut search.random)?;
        Ok(found.filter(|all| all.iter().flat_map(|f| &f.terms).all(|term| term.1 < search.ring.domain.prime())))
    }
}

/// Primes of 62 bits, and other ones for each attempt. They start at random, since a power of two would look
/// small modulo a prime near it. The first are kept, since most gcds are small.
pub(crate) fn large_primes(attempt: u32) -> impl Iterator<Item = PrimeField> {
    fn series(seed: u64) -> impl Iterator<Item = PrimeField> {
        let candidates = (1 << 61) + Random::new(seed).below(1 << 61)..;
        candidates.filter(|n| [2, 3, 5, 7, 11, 13].iter().all(|small| n % small != 0)).filter_map(PrimeField::new)
    }
    static FIRST: LazyLock<Vec<PrimeField>> = LazyLock::new(|| series(0).take(4).collect());
    FIRST.iter().copied().filter(move |_| attempt == 0).chain(series(u64::from(attempt) + 1))
}

impl Base for Integers {
    fn normalize(_: &Ring<Self>, f: &Poly<Integer>, budget: &Budget) -> Result<(Integer, Poly<Integer>), Stop> {
        f.primitive(budget)
    }

    fn common(a: &Integer, b: &Integer, budget: &Budget) -> Result<Integer, Stop> {
        gcd(a, b, budget)
    }

    fn residue(a: &Integer, field: Galois) -> u64 {
        field.integer(a)
    }

    /// By Chinese remainders, which stop at Gelfond's bound on the coefficients of a divisor.
    fn rebuild(
        search: &mut Search<Self>,
        f: &Poly<Integer>,
        attempt: u32,
        mut images: impl FnMut(&Ring<Galois>, &mut Random) -> Images,
    ) -> Result<Option<Vec<Poly<Integer>>>, Stop> {
        let height = f.terms.iter().map(|(_, value)| value.bits()).max().unwrap_or(0);
        let bound = 2 * height + 4 * search.ring.degrees(f).degree() + 128;
        let (mut modulus, mut sums) = (Integer::from(1), Vec::<FxHashMap<Monomial, Integer>>::new());
        for field in large_primes(attempt) {
            let Some(images) = images(&search.ring.over(field.into()), &mut search.random)? else { break };
            let (inverse, prime) = (field.inverse(field.integer(&modulus)), field.prime());
            sums.resize_with(images.len(), FxHashMap::default);
            for (sum, image) in sums.iter_mut().zip(images) {
                let image: FxHashMap<Monomial, u64> = image.terms.into_iter().collect();
                for monomial in image.keys() {
                    sum.entry(monomial.clone()).or_default();
                }
                for (monomial, value) in sum {
                    search.budget.spend(20 + modulus.bits() as usize / 64)?;
                    let error = field.difference(image.get(monomial).copied().unwrap_or(0), field.integer(value));
                    let digit = field.product(error, inverse);
                    *value += &modulus * (digit as i64 - if digit > prime / 2 { prime as i64 } else { 0 });
                }
            }
            modulus *= prime;
            if sums.iter().flat_map(|sum| sum.values()).all(|value| value.bits() + SPARE_BITS < modulus.bits()) {
                let polynomials = sums.into_iter().map(|sum| search.ring.collect(Vec::from_iter(sum), search.budget));
                return polynomials.collect::<Result<_, _>>().map(Some);
            }
            if modulus.bits() > bound {
                break;
            }
        }
        Ok(None)
    }
}
