//! Greatest common divisors of polynomials.

use super::number::{Integer, Integers, gcd};
use super::poly::{Poly, Ring};
use crate::run::{Budget, Stop};

pub(crate) fn integer_gcd(
    ring: &Ring<Integers>,
    f: &Poly<Integer>,
    g: &Poly<Integer>,
    _seed: u64,
    budget: &Budget,
) -> Result<Poly<Integer>, Stop> {
    let ((a, f), (b, g)) = (f.primitive(budget)?, g.primitive(budget)?);
    let content = ring.constant(gcd(&a, &b, budget)?);
    if f.is_zero() || g.is_zero() {
        return ring.mul(&content, &ring.add(&f, &g, budget)?, budget);
    }
    let Some(variable) = (0..ring.variables()).find(|&v| f.degree_in(v) + g.degree_in(v) > 0) else {
        return Ok(content);
    };
    let split = |f: &Poly<Integer>| {
        let content = (0..=f.degree_in(variable))
            .try_fold(Poly::zero(), |all, e| integer_gcd(ring, &all, &f.coefficient_in(variable, e), 0, budget))?;
        Ok((ring.divide_exactly(f, &content, budget)?.unwrap_or(Poly::zero()), content))
    };
    let ((mut f, a), (mut g, b)) = (split(&f)?, split(&g)?);
    while !g.is_zero() {
        (g, f) = (split(&ring.pseudo_divide(&f, &g, variable, budget)?.remainder)?.0, g);
    }
    ring.mul(&ring.mul(&content, &integer_gcd(ring, &a, &b, 0, budget)?, budget)?, &f.primitive(budget)?.1, budget)
}
