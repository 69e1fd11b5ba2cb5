//! Factors in one variable over ZZ: factor modulo a prime, lift, and recombine (Zassenhaus, 1969).

use num_traits::Zero;

use super::knapsack::recombine;
use super::padic::Big;
use crate::algebra::modular::{Dense, Univariate};
use crate::algebra::number::{Domain, Integer, PrimeField, word_gcd};
use crate::algebra::poly::line::primitive;
use crate::algebra::random::Random;
use crate::run::{Budget, Stop};

/// Recombining so few modular factors costs less than trying another prime.
const FEW: usize = 12;
const PRIMES_TRIED: usize = 5;

/// The irreducible factors of a square-free polynomial whose constant term is not zero.
///
/// A polynomial in x^k is factored in x^k first, and each prime of k is then put back in turn: the pieces have
/// fewer modular factors than the whole.
pub(super) fn integer_factors(f: &[Integer], random: &mut Random, budget: &Budget) -> Result<Vec<Big>, Stop> {
    let exponents = f.iter().zip(0..).filter(|(value, _)| !value.is_zero()).map(|(_, exponent)| exponent);
    let mut stride = exponents.fold(0, word_gcd) as usize;
    let deflated: Big = f.iter().step_by(stride).cloned().collect();
    let mut factors = split(primitive(&deflated, budget)?, random, budget)?;
    while let Some(prime) = (2..=stride).find(|&divisor| stride.is_multiple_of(divisor)) {
        stride /= prime;
        for factor in std::mem::take(&mut factors) {
            let mut inflated = vec![Integer::ZERO; (factor.len() - 1) * prime + 1];
            inflated.iter_mut().step_by(prime).zip(factor).for_each(|(place, value)| *place = value);
            factors.extend(split(inflated, random, budget)?);
        }
    }
    Ok(factors)
}

fn split(f: Big, random: &mut Random, budget: &Budget) -> Result<Vec<Big>, Stop> {
    let degree = f.len() - 1;
    // The degrees that a factor can have, as bits.
    let mut possible = (Integer::from(1) << f.len()) - 1_u32;
    let mut images: Vec<(usize, Univariate, Dense)> = Vec::new();
    for field in (3..).filter_map(PrimeField::new) {
        budget.spend(8 * f.len())?;
        let line = Univariate { field: field.into(), budget };
        let image: Dense = f.iter().map(|value| field.integer(value)).collect();
        if image[degree] == 0 || !line.is_separable(&image)? {
            continue;
        }
        let image = line.monic(&image);
        let degrees = line.factor_degrees(&image)?;
        possible &= degrees.iter().fold(Integer::from(1), |sums, &degree| (&sums << degree) | sums);
        if possible.magnitude().count_ones() == 2 {
            return Ok(vec![f]);
        }
        images.push((degrees.len(), line, image));
        if degrees.len() <= FEW * images.len() || images.len() == PRIMES_TRIED {
            break;
        }
    }
    let (_, line, image) = images.into_iter().min_by_key(|(count, ..)| *count).ok_or(Stop::Size)?;
    recombine(line, &f, &line.factors(&image, random)?)
}
