//! The prime factors of the integers under roots and logarithms.

use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::algebra::number::{Integer, PrimeField, gcd};
use crate::run::{Budget, Stop};

const TRIAL_BOUND: u32 = 1 << 10;
/// Enough for prime factors of about 10 digits.
const RHO_ROUNDS: u64 = 1 << 11;
const RHO_BATCH: usize = 64;
/// Longer numbers are not searched for factors.
const LONGEST: u64 = 1 << 11;

/// Whether a factor from [`factors`] is known to be a prime.
pub(super) fn is_prime(factor: &Integer) -> bool {
    factor.to_u64().and_then(PrimeField::new).is_some()
}

/// The factors of a positive number, with multiplicities. One may come twice, and a large one may be composite.
pub(super) fn factors(number: &Integer, budget: &Budget) -> Result<Vec<(Integer, i64)>, Stop> {
    let (mut rest, mut found) = (number.clone(), Vec::new());
    for prime in 2..TRIAL_BOUND {
        if rest.to_u32().is_some_and(|rest| rest < prime * prime) {
            break;
        }
        let mut multiplicity = 0;
        while (&rest % prime).is_zero() {
            let (mut power, mut count) = (Integer::from(prime), 1);
            while budget.spend(4 + (rest.bits() / 64 * (1 + power.bits() / 64)) as usize).map(|()| true)?
                && (&rest % &power).is_zero()
            {
                (rest, multiplicity) = (rest / &power, multiplicity + count);
                (power, count) = (&power * &power, 2 * count);
            }
        }
        found.extend((multiplicity > 0).then(|| (prime.into(), multiplicity)));
    }
    let mut pending = vec![(rest, 1)];
    while let Some((number, multiplicity)) = pending.pop() {
        if number.is_one() {
            continue;
        }
        if is_prime(&number) || number.bits() > LONGEST {
            found.push((number, multiplicity));
        } else if let Some((root, degree)) = perfect_power(&number) {
            pending.push((root, multiplicity * i64::from(degree)));
        } else if let Some(factor) = rho(&number, budget)? {
            pending.extend([(&number / &factor, multiplicity), (factor, multiplicity)]);
        } else {
            found.push((number, multiplicity));
        }
    }
    Ok(found)
}

fn perfect_power(number: &Integer) -> Option<(Integer, u32)> {
    let degrees = 2..=number.bits() as u32 / TRIAL_BOUND.ilog2();
    degrees.map(|degree| (number.nth_root(degree), degree)).find(|(root, degree)| root.pow(*degree) == *number)
}

/// A proper factor, by Pollard's method.
fn rho(number: &Integer, budget: &Budget) -> Result<Option<Integer>, Stop> {
    let words = 1 + number.bits() / 64;
    let (mut shift, mut batch) = (1u32, RHO_BATCH);
    let (mut slow, mut fast) = (Integer::from(2), Integer::from(2));
    for _ in 0..RHO_ROUNDS / words.pow(2).div_ceil(4) {
        budget.spend(batch * (60 + words.pow(2) as usize))?;
        let next = |value: &Integer| (value * value + shift) % number;
        let (before, mut product) = ((slow.clone(), fast.clone()), Integer::one());
        for _ in 0..batch {
            (slow, fast) = (next(&slow), next(&next(&fast)));
            product = product * (&slow - &fast).abs() % number;
        }
        match gcd(&product, number, budget)? {
            common if common.is_one() => {}
            common if common != *number => return Ok(Some(common)),
            // All factors came at once: go over the batch singly, or else take another sequence.
            _ if batch > 1 => ((slow, fast), batch) = (before, 1),
            _ => (shift, batch) = (shift + 1, RHO_BATCH),
        }
    }
    Ok(None)
}
