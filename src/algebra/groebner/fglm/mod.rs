//! Changing the order of a basis with finitely many zeros, by linear algebra in the quotient ring.
//!
//! Monomials are taken in increasing new order. The normal forms of those kept are independent, and one that depends
//! on them gives an element of the new basis. It follows Faugère, Gianni, Lazard and Mora, "Efficient computation of
//! zero-dimensional Gröbner bases by change of ordering".

mod quotient;
mod rational;
mod vector;

use std::rc::Rc;

use quotient::Quotient;
pub(super) use rational::over_rationals;
use vector::Sum;

use super::f4::{Basis, Options};
use crate::algebra::number::PrimeField;
use crate::algebra::poly::{Monomial, Poly, Ring};
use crate::run::{Budget, Stop};

/// A monomial that is standard in the new order.
struct Kept {
    monomial: Monomial,
    /// Its normal form, less the earlier rows times `factors`, is `row` over `inverse`.
    factors: Vec<u64>,
    inverse: u64,
    /// The columns from its own on, once `pivot` has been swapped there. It starts with 1.
    row: Vec<u64>,
    pivot: usize,
}

/// `basis` is reduced and has finitely many zeros.
pub(super) fn modulo_prime(
    _: &Ring<PrimeField>,
    basis: &[Poly<u64>],
    to: &Ring<PrimeField>,
    _: &Options,
    budget: &Budget,
) -> Result<Basis<u64>, Stop> {
    let field = to.domain;
    let mut quotient = Quotient::new(field, basis, to.variables(), budget)?;
    let degree = quotient.degree();
    let mut kept: Vec<Kept> = Vec::new();
    let mut polynomials: Vec<Poly<u64>> = Vec::new();
    // Each is a variable times a monomial with a known normal form.
    let mut candidates = vec![(Monomial::one(to.variables()), None::<(usize, Rc<Vec<u64>>)>)];
    while let Some((monomial, origin)) = candidates.pop() {
        budget.spend(10 + polynomials.len())?;
        if polynomials.iter().any(|element| element.terms[0].0.divides(&monomial)) {
            continue;
        }
        budget.report(|| format!("changing the order: {} of {degree} monomials", kept.len()));
        let form = match origin {
            Some((variable, form)) => quotient.times(variable, &form)?,
            None => quotient.one(),
        };
        // Columns are swapped as pivots are chosen, so the rows are triangular. Each row is in the column order of
        // its own time, and the swaps are replayed on the way down.
        let mut rest = Sum::new(field, form.clone());
        let mut factors = Vec::with_capacity(kept.len());
        for (column, earlier) in kept.iter().enumerate() {
            rest.swap(column, earlier.pivot);
            factors.push(rest.get(column));
            rest.subtract(column, factors[column], &earlier.row, budget)?;
        }
        let mut row = rest.finish().split_off(kept.len());
        let Some(offset) = row.iter().position(|&value| value != 0) else {
            polynomials.push(relation(field, monomial, factors, &kept, budget)?);
            continue;
        };
        row.swap(0, offset);
        let inverse = field.inverse(row[0]);
        row.iter_mut().for_each(|value| *value = field.product(*value, inverse));
        let form = Rc::new(form);
        for variable in 0..to.variables() {
            budget.spend(20 + candidates.len() / 4)?;
            let mut next = monomial.clone();
            next.0[variable] += 1;
            if let Err(place) = candidates.binary_search_by(|(other, _)| to.order.compare(&next, other)) {
                candidates.insert(place, (next, Some((variable, form.clone()))));
            }
        }
        kept.push(Kept { monomial, factors, inverse, row, pivot: kept.len() + offset });
    }
    Ok(Basis { polynomials, is_probabilistic: false })
}

/// The polynomial that says that the normal form of `monomial` is the rows times `factors`.
fn relation(
    field: PrimeField,
    monomial: Monomial,
    factors: Vec<u64>,
    kept: &[Kept],
    budget: &Budget,
) -> Result<Poly<u64>, Stop> {
    let mut terms = vec![(monomial, 1)];
    let mut rest = Sum::new(field, factors);
    for (column, earlier) in kept.iter().enumerate().rev() {
        let value = field.product(rest.get(column), earlier.inverse);
        if value != 0 {
            rest.subtract(0, value, &earlier.factors, budget)?;
            terms.push((earlier.monomial.clone(), field.difference(0, value)));
        }
    }
    Ok(Poly { terms })
}
