//! The equations of the image of a rational map (Sederberg, 1983; Manocha and Canny, 1990).
//!
//! The image is irreducible. So if it is a hypersurface, an irreducible polynomial that vanishes on it is its
//! equation, however it was found: base points and extraneous factors of a resultant can do no harm. Any other
//! image is found by elimination, as in Cox, Little and O'Shea, "Ideals, varieties, and algorithms", section 3.3.

use super::matrix::{sample_field, value_at};
use super::{Computed, Matrix, rank_profile};
use crate::algebra::groebner::{Observer, Options, eliminate};
use crate::algebra::ground::Ground;
use crate::algebra::poly::{Monomial, MonomialOrder, Over, Poly, Ring, Style};
use crate::algebra::random::Random;
use crate::run::{Budget, Stop, deep};

/// At so many random points of the image is each factor tried.
const SAMPLES: usize = 4;
/// The work that may go into a substitution when no proof is asked for.
const PROOF_WORK: u64 = 10_000_000;

/// Each coordinate is its numerator over its denominator, in lowest terms and free of the coordinates.
pub(crate) struct Map<'a, B: Ground> {
    pub ring: &'a Ring<B>,
    pub coordinates: &'a [usize],
    pub parameters: &'a [usize],
    pub numerators: &'a [Over<B>],
    pub denominators: &'a [Over<B>],
}

/// The factors of a resultant, with their multiplicities.
pub(crate) struct Sifted<E> {
    pub equation: (Poly<E>, u32),
    /// Each is not zero at some point of the image.
    pub extraneous: Vec<(Poly<E>, u32)>,
    pub is_probabilistic: bool,
}

/// Generators of the ideal of an image.
pub(crate) struct Image<E> {
    pub basis: Vec<Poly<E>>,
    pub is_probabilistic: bool,
}

impl<B: Ground> Map<'_, B> {
    /// Each coordinate times its denominator, less its numerator.
    pub fn system(&self, budget: &Budget) -> Result<Vec<Over<B>>, Stop> {
        let ring = self.ring;
        let equation = |(index, &coordinate): (usize, &usize)| {
            let left = ring.mul(&ring.variable(coordinate), &self.denominators[index], budget)?;
            ring.sub(&left, &self.numerators[index], budget)
        };
        self.coordinates.iter().enumerate().map(equation).collect()
    }

    /// The rank of the Jacobian matrix at a random point. The image has at least this dimension.
    pub fn least_dimension(&self, seed: u64, budget: &Budget) -> Result<usize, Stop> {
        let ring = self.ring;
        let row = |(above, below): (&Over<B>, &Over<B>)| {
            let entry = |&parameter: &usize| {
                let first = ring.mul(&ring.derivative(above, parameter, budget)?, below, budget)?;
                ring.sub(&first, &ring.mul(above, &ring.derivative(below, parameter, budget)?, budget)?, budget)
            };
            self.parameters.iter().map(entry).collect()
        };
        let rows = self.numerators.iter().zip(self.denominators).map(row).collect::<Result<_, Stop>>()?;
        Ok(rank_profile(ring, &Matrix { rows }, seed, budget)?.0.len())
    }

    /// Finds the equation of the image, which is a hypersurface, among the factors of `resultant`.
    /// `is_multiple` says that it is known to be among them, unless the resultant was computed wrongly.
    pub fn sift(
        &self,
        resultant: &Computed<B::Element>,
        is_multiple: bool,
        options: &Options,
        budget: &Budget,
    ) -> Result<Option<Sifted<B::Element>>, Stop> {
        let mut left = B::factor(self.ring, &resultant.value, options.seed, budget)?.factors;
        let (mut extraneous, mut random) = (Vec::new(), Random::new(options.seed));
        for _ in 0..SAMPLES {
            let field = sample_field(self.ring.domain, &mut random, budget)?;
            let mut point: Vec<u64> = (0..self.ring.variables()).map(|_| field.random_unit(&mut random)).collect();
            for (index, &coordinate) in self.coordinates.iter().enumerate() {
                let [above, below] =
                    [self.numerators, self.denominators].map(|f| value_at::<B>(&f[index], field, &point));
                if below == 0 {
                    return Ok(None);
                }
                point[coordinate] = field.product(above, field.inverse(below));
            }
            budget.spend(left.iter().map(|(f, _)| 20 * f.terms.len()).sum())?;
            extraneous.extend(left.extract_if(.., |(f, _)| value_at::<B>(f, field, &point) != 0));
        }
        let Ok([equation]) = <[_; 1]>::try_from(left) else { return Ok(None) };
        let prove = || Ok(self.substituted(&equation.0, &self.ring.degrees(&equation.0), 0, budget)?.is_zero());
        let vanishes = if is_multiple && !resultant.is_probabilistic {
            Some(true)
        } else if options.certify {
            Some(prove()?)
        } else {
            budget.within(PROOF_WORK, prove)?
        };
        Ok((vanishes != Some(false)).then_some(Sifted { equation, extraneous, is_probabilistic: vanishes.is_none() }))
    }

    /// Puts the map for the coordinates from `index` on, by Horner's rule, times each denominator to its degree.
    fn substituted(&self, f: &Over<B>, degrees: &Monomial, index: usize, budget: &Budget) -> Result<Over<B>, Stop> {
        let Some(&coordinate) = self.coordinates.get(index).filter(|_| !f.is_zero()) else { return Ok(f.clone()) };
        let (ring, mut sum, mut power) = (self.ring, Poly::zero(), self.ring.one());
        for exponent in (0..=degrees.0[coordinate]).rev() {
            budget.spend(1 + f.terms.len())?;
            let inner = deep(|| self.substituted(&f.coefficient_in(coordinate, exponent), degrees, index + 1, budget))?;
            sum = ring.add(
                &ring.mul(&sum, &self.numerators[index], budget)?,
                &ring.mul(&inner, &power, budget)?,
                budget,
            )?;
            power = ring.mul(&power, &self.denominators[index], budget)?;
        }
        Ok(sum)
    }

    /// Eliminates the parameters, and one more variable that stands for the inverse of the denominators.
    pub fn image(&self, options: &Options, budget: &Budget) -> Result<Image<B::Element>, Stop> {
        let (ring, inverse) = (self.ring, self.ring.variables());
        let order = MonomialOrder(ring.order.0.iter().copied().chain([(Style::Grevlex, 1)]).collect());
        let wide = Ring { domain: ring.domain, order };
        let resized = |f: &Over<B>, length: usize| {
            let monomial = |own: &Monomial| Monomial(own.0.iter().copied().chain([0]).take(length).collect());
            Poly { terms: f.terms.iter().map(|(own, value)| (monomial(own), value.clone())).collect() }
        };
        let mut poles = ring.one();
        for denominator in self.denominators {
            let common = B::gcd(ring, &poles, denominator, options.seed, budget)?;
            poles = ring.mul(&poles, &ring.quotient(denominator, &common, budget)?, budget)?;
        }
        let mut system: Vec<_> = self.system(budget)?.iter().map(|f| resized(f, inverse + 1)).collect();
        if !poles.is_constant() {
            let product = wide.mul(&resized(&poles, inverse + 1), &wide.variable(inverse), budget)?;
            system.push(wide.sub(&product, &wide.one(), budget)?);
        }
        let system: Vec<_> = system.iter().map(|f| wide.with_fractions(f)).collect();
        let gone = [self.parameters, &[inverse]].concat();
        let found = eliminate(&wide.fractional(), &system, &gone, options, &mut Observer::none(), budget)?;
        let basis = found.polynomials.iter().map(|f| ring.normal(&resized(&B::cleared(f, budget)?.1, inverse), budget));
        Ok(Image { basis: basis.collect::<Result<_, _>>()?, is_probabilistic: found.is_probabilistic })
    }
}
