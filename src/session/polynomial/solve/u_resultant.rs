//! `solve by u-resultant`: each factor of the u-resultant holds some solutions, and its exponent is their multiplicity.

use super::{Found, lifted};
use crate::algebra::number::{Integer, PrimeField};
use crate::algebra::poly::{Monomial, Poly};
use crate::algebra::solve::rur::{Zeros, from_u_resultant};
use crate::report::{Block, Step, count, text};
use crate::run::Trace;
use crate::session::polynomial::flat::{Flat, Plain};
use crate::session::polynomial::problem::Problem;
use crate::syntax::polynomial::Solve;

impl<B: Plain> Flat<'_, B> {
    pub(super) fn by_u_resultant(
        &self,
        wish: &Solve,
        problem: &Problem<B::Element>,
        whole: &Zeros,
        trace: &mut Trace<'_>,
    ) -> Found {
        let (equations, is_probabilistic) = self.saturated(problem, trace)?;
        let (wide, value, rests_on_chance) = self.product_of_forms(&equations, trace)?;
        let (u0, field, seed) = (self.symbols.len(), self.ring.domain.modulus(), self.options.seed);
        let meaning = "The u-resultant has a factor u0 + a1*u1 + ... for each solution (a1, ...).";
        trace.note("factors", meaning);
        let (mut parts, mut points, mut distinct, mut degree) = (Vec::new(), Vec::new(), 0, 0);
        for (factor, multiplicity) in B::factor(&wide.ring, &value, seed, self.budget)?.factors {
            let (size, multiplicity) = (factor.degree_in(u0) as usize, multiplicity as usize);
            if trace.room() > 0 {
                let held = if size == 0 { "only points at infinity".to_owned() } else { count(size, "solution") };
                let repeated =
                    if multiplicity > 1 { format!(", of multiplicity {multiplicity}") } else { String::new() };
                let said = text!["The factor ", wide.shown(&factor)?, format!(" holds {held}{repeated}.")];
                trace.step(|| Step::new("factor", [Block::indented(2, said)]));
            }
            (distinct, degree) = (distinct + size, degree + size * multiplicity);
            let weights = |(own, value): (Monomial, _)| (Monomial(own.0[u0..].iter().copied().collect()), value);
            let factor = Poly { terms: lifted::<B>(&[factor]).remove(0).terms.into_iter().map(weights).collect() };
            match field {
                Some(field) if size == 1 => points.push((point(&factor, field), multiplicity)),
                None if size > 0 => {
                    let (form, part) = from_u_resultant(&factor, multiplicity, seed, self.budget)?;
                    if size > 1 {
                        self.tell_representation(&form, std::slice::from_ref(&part), trace)?;
                    }
                    parts.push(part);
                }
                _ => {}
            }
        }
        let zeros = match field {
            Some(_) => Zeros::Listed { points, distinct, degree },
            None => Zeros::Represented { form: Vec::new(), parts },
        };
        Ok((self.compared(&zeros, whole, wish)?, is_probabilistic || rests_on_chance))
    }
}

/// The solution that a linear factor in `u0`, `u1`, ... stands for.
fn point(factor: &Poly<Integer>, field: PrimeField) -> Vec<u64> {
    let coefficient = |weight: usize| {
        let term = factor.terms.iter().find(|(monomial, _)| monomial.0[weight] == 1);
        term.map_or(0, |(_, value)| value.iter_u64_digits().sum())
    };
    let scale = field.inverse(coefficient(0));
    (1..factor.terms[0].0.0.len()).map(|weight| field.product(coefficient(weight), scale)).collect()
}
