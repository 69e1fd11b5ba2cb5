//! Macaulay's matrix for n forms in n variables ("Some formulae in elimination", 1902), and Canny's perturbation of it
//! ("Generalised characteristic polynomials", 1990).
//!
//! With n - 1 variables the polynomials are read as forms whose last variable is 1. The coefficient of `x[i]^d[i]` in
//! the i-th form lies on the diagonal, so the resultant of these powers is 1; that fixes its sign as Sylvester's.

use super::dialytic::{Layout, Point, Row, monomial_at};
use super::rank_profile;
use crate::algebra::ground::Ground;
use crate::algebra::number::Domain;
use crate::algebra::poly::{Over, Poly, Ring};
use crate::algebra::random::Random;
use crate::run::{Budget, Stop};

const SHEARS: usize = 5;

/// The total degree of `f` in these variables.
pub(crate) fn degree<E>(f: &Poly<E>, variables: &[usize]) -> u64 {
    let degrees = f.terms.iter().map(|(monomial, _)| variables.iter().map(|&own| u64::from(monomial.0[own])).sum());
    degrees.max().unwrap_or(0)
}

/// The least degree in which each monomial is divisible by some `x[i]^d[i]`. At most one of the degrees is zero.
pub(crate) fn critical_degree(degrees: &[u64]) -> u64 {
    (1 + degrees.iter().sum::<u64>()).saturating_sub(degrees.len() as u64)
}

/// The number of rows, or None if it is beyond counting.
pub(crate) fn size(degrees: &[u64]) -> Option<u128> {
    let critical = u128::from(critical_degree(degrees));
    (1..degrees.len() as u128).try_fold(1_u128, |count, step| Some(count.checked_mul(critical + step)? / step))
}

/// The exponents are those of the first `variables` variables.
pub(crate) fn layout(degrees: &[u64], variables: usize, budget: &Budget) -> Result<Layout, Stop> {
    let mut column: Point = vec![0; degrees.len()];
    column[0] = critical_degree(degrees).try_into().map_err(|_| Stop::Exponent)?;
    let mut lines = Vec::new();
    loop {
        budget.spend(4 * degrees.len())?;
        let mut dividing = (0..degrees.len()).filter(|&index| u64::from(column[index]) >= degrees[index]);
        if let Some(polynomial) = dividing.next() {
            let mut multiplier = column.clone();
            multiplier[polynomial] -= degrees[polynomial] as u32;
            multiplier.truncate(variables);
            lines.push((column[..variables].to_vec(), Row { polynomial, multiplier }, dividing.next().is_none()));
        }
        // The next monomial of this degree, in descending lexicographic order.
        let last = std::mem::take(&mut column[degrees.len() - 1]);
        let Some(place) = column.iter().rposition(|&exponent| exponent > 0) else { return Ok(Layout::new(lines)) };
        column[place] -= 1;
        column[place + 1] = last + 1;
    }
}

/// Adds `weights[i] * lambda * x[i]^d[i]` to the i-th polynomial. That adds to the diagonal of the matrix, so neither
/// determinant vanishes.
pub(crate) fn perturbed<D: Domain>(
    ring: &Ring<D>,
    system: &[Over<D>],
    weights: &[Over<D>],
    variables: &[usize],
    lambda: usize,
    budget: &Budget,
) -> Result<Vec<Over<D>>, Stop> {
    let moved = |(index, (f, weight)): (usize, (&Over<D>, &Over<D>))| {
        let mut power = monomial_at(ring, &[lambda], &[1]);
        if let Some(&variable) = variables.get(index) {
            power.0[variable] = degree(f, variables).try_into().map_err(|_| Stop::Exponent)?;
        }
        ring.add(f, &ring.scale(weight, &power, &ring.domain.one(), budget)?, budget)
    };
    system.iter().zip(weights).enumerate().map(moved).collect()
}

/// The system after a random linear change of the homogeneous coordinates with determinant 1, which keeps the
/// resultant. None unless one of a few such changes gives a minor that does not vanish.
pub(crate) fn sheared<B: Ground>(
    ring: &Ring<B>,
    system: &[Over<B>],
    layout: &Layout,
    variables: &[usize],
    seed: u64,
    budget: &Budget,
) -> Result<Option<Vec<Over<B>>>, Stop> {
    let (mut random, count) = (Random::new(seed), system.len());
    let mut forms: Vec<_> = variables.iter().map(|&own| ring.variable(own)).chain([ring.one()]).take(count).collect();
    for _ in 0..SHEARS {
        for (to, from) in (0..count * count).map(|pair| (pair / count, pair % count)).filter(|(to, from)| to != from) {
            let factor = ring.constant(ring.domain.integer(&(random.below(3) as i64 - 1).into()));
            forms[to] = ring.add(&forms[to], &ring.mul(&factor, &forms[from], budget)?, budget)?;
        }
        let moved =
            system.iter().map(|f| composed(ring, f, variables, &forms, budget)).collect::<Result<Vec<_>, _>>()?;
        let minor = layout.matrix(ring, &moved, variables, budget)?.minor(&layout.minor, &layout.minor);
        if rank_profile(ring, &minor, seed, budget)?.0.len() == layout.minor.len() {
            return Ok(Some(moved));
        }
    }
    Ok(None)
}

/// `f` with the forms put for its variables, and a further one for the variable that makes it homogeneous.
fn composed<D: Domain>(
    ring: &Ring<D>,
    f: &Over<D>,
    variables: &[usize],
    forms: &[Over<D>],
    budget: &Budget,
) -> Result<Over<D>, Stop> {
    let (total, mut sum) = (degree(f, variables) as u32, Poly::zero());
    for (mut rest, value) in f.terms.iter().cloned() {
        let mut exponents: Point = variables.iter().map(|&own| std::mem::take(&mut rest.0[own])).collect();
        exponents.push(total - exponents.iter().sum::<u32>());
        let mut term = Poly { terms: vec![(rest, value)] };
        for (form, exponent) in forms.iter().zip(exponents) {
            term = ring.mul(&term, &ring.pow(form, exponent, budget)?, budget)?;
        }
        sum = ring.add(&sum, &term, budget)?;
    }
    Ok(sum)
}
