//! Equations in one unknown need no basis: the square-free parts of their gcd are the representation.
//!
//! See Yun, "On square-free decomposition algorithms".

use num_traits::ToPrimitive;

use super::{Solved, System, Zeros, coefficients};
use crate::algebra::factor::Factorial;
use crate::algebra::number::Integers;
use crate::algebra::poly::Poly;
use crate::algebra::poly::line::line;
use crate::algebra::solve::Representation;
use crate::run::{Budget, Stop};

pub(super) fn solve(system: &System, seed: u64, budget: &Budget) -> Result<Solved, Stop> {
    let (line, mut whole) = (line(), Poly::zero());
    for f in &system.equations {
        whole = line.normal(&Integers::gcd(&line, &whole, f, seed, budget)?, budget)?;
    }
    if whole.is_constant() {
        let zeros = if whole.is_zero() { Zeros::Infinite(1) } else { Zeros::None };
        return Ok(Solved { zeros, basis: None, is_probabilistic: false });
    }
    // After the first round `rest` has each root of this multiplicity or more, and `weights` just those of this one.
    let (mut rest, mut weights) = (whole.clone(), line.derivative(&whole, 0, budget)?);
    let (mut parts, mut multiplicity) = (Vec::new(), 0);
    while !rest.is_constant() {
        budget.spend(100)?;
        let common = line.normal(&Integers::gcd(&line, &rest, &weights, seed, budget)?, budget)?;
        rest = line.quotient(&rest, &common, budget)?;
        weights = line.sub(&line.quotient(&weights, &common, budget)?, &line.derivative(&rest, 0, budget)?, budget)?;
        if multiplicity > 0 && !common.is_constant() {
            let minimal = coefficients(common, budget)?;
            parts.push(Representation { minimal, numerators: vec![], scales: vec![], multiplicity }.with_root());
        }
        multiplicity += 1;
        // If all the roots that are left have one multiplicity, it may be far away.
        let slope = line.derivative(&rest, 0, budget)?;
        if !weights.is_zero()
            && let Some(gap) = line.divide_exactly(&weights, &slope, budget)?.filter(Poly::is_constant)
        {
            multiplicity += gap.terms[0].1.to_usize().ok_or(Stop::Exponent)?;
            weights = Poly::zero();
        }
    }
    Ok(Solved { zeros: Zeros::Represented { form: vec![1], parts }, basis: Some(vec![whole]), is_probabilistic: false })
}
