//! The subresultants of two polynomials, by pseudo-remainders from which known factors are divided.
//!
//! It follows Ducos, "Optimizations of the subresultant algorithm" (2000), with Lazard's treatment of gaps.

use crate::algebra::ground::Ground;
use crate::algebra::poly::{Over, Poly, Ring};
use crate::run::{Budget, Stop};

/// The subresultant with this index. It is regular if that is its degree too.
pub(crate) struct Subresultant<E> {
    pub index: u32,
    pub value: Poly<E>,
}

/// The remainder of `f` times the initial of `-g` to one more than the difference of their degrees.
fn remainder<B: Ground>(ring: &Ring<B>, f: &[Over<B>], g: &[Over<B>], budget: &Budget) -> Result<Vec<Over<B>>, Stop> {
    let (mut rest, degree) = (f.to_vec(), g.len() - 1);
    let (initial, mut owed) = (ring.neg(&g[degree]), ring.one());
    while rest.len() > degree {
        budget.spend(g.len())?;
        let (top, start) = (rest.pop().unwrap_or(Poly::zero()), rest.len() - degree);
        // A coefficient gets the factors of the earlier steps only when it is first reached.
        if degree > 0 {
            rest[start] = ring.mul(&rest[start], &owed, budget)?;
        }
        for (own, other) in rest[start..].iter_mut().zip(g) {
            *own = ring.add(&ring.mul(own, &initial, budget)?, &ring.mul(&top, other, budget)?, budget)?;
        }
        if start > 0 {
            owed = ring.mul(&owed, &initial, budget)?;
        }
    }
    rest.truncate(rest.iter().rposition(|own| !own.is_zero()).map_or(0, |last| last + 1));
    Ok(rest)
}

/// Those that are not zero, by descending index. The degree of `f` is at least that of `g`, which is positive.
pub(crate) fn subresultants<B: Ground>(
    ring: &Ring<B>,
    f: &Over<B>,
    g: &Over<B>,
    variable: usize,
    budget: &Budget,
) -> Result<Vec<Subresultant<B::Element>>, Stop> {
    budget.reserve(64 * f.degree_in(variable) as usize)?;
    let (f, mut upper, mut found) = (f.coefficients(variable), g.coefficients(variable), Vec::new());
    let mut principal = ring.pow(&upper[upper.len() - 1], (f.len() - upper.len()) as u32, budget)?;
    let mut lower = remainder(ring, &f, &upper, budget)?;
    while let Some(initial) = lower.last() {
        let gap = upper.len() - lower.len();
        found.push(Subresultant { index: upper.len() as u32 - 2, value: ring.joined(&lower, variable, budget)? });
        let mut regular = lower.clone();
        if gap > 1 {
            let scaled = |f: &Over<B>, by: &Over<B>| ring.quotient(&ring.mul(f, by, budget)?, &principal, budget);
            let factor = (2..gap).try_fold(initial.clone(), |factor, _| scaled(&factor, initial))?;
            regular = lower.iter().map(|own| scaled(own, &factor)).collect::<Result<_, _>>()?;
            found.push(Subresultant { index: lower.len() as u32 - 1, value: ring.joined(&regular, variable, budget)? });
        }
        if lower.len() == 1 {
            break;
        }
        let known = ring.mul(&ring.pow(&principal, gap as u32, budget)?, &upper[upper.len() - 1], budget)?;
        let next = remainder(ring, &upper, &lower, budget)?;
        lower = next.iter().map(|own| ring.quotient(own, &known, budget)).collect::<Result<_, _>>()?;
        (principal, upper) = (regular[regular.len() - 1].clone(), regular);
    }
    Ok(found)
}
