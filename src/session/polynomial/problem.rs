//! Equations and inequations, with the unknowns first and all other symbols as parameters.

use super::evaluate::Work;
use super::flat::{Flat, Plain};
use super::flatten::Flatten;
use super::ring::{NamedRing, Names};
use crate::algebra::groebner::rearranged;
use crate::algebra::number::Domain;
use crate::algebra::poly::{MonomialOrder, Over, Poly, Ring, Style};
use crate::report::Error;
use crate::session::{Answer, Failure};
use crate::syntax::Word;
use crate::syntax::polynomial::System;

/// Cleared of fractions, and as the user gave them otherwise: any may be zero or a constant.
#[derive(Clone)]
pub(super) struct Problem<E> {
    pub equations: Vec<Poly<E>>,
    /// The user's inequations, and the denominators with parameters that were cleared.
    pub nonzero: Vec<Poly<E>>,
}

impl<D: Flatten> Work<'_, D> {
    pub fn problem(&self, system: &System) -> Result<Problem<<D::Ground as Domain>::Element>, Failure> {
        let (mut equations, mut nonzero) = (Vec::new(), Vec::new());
        for (f, is_inequation) in self.items(system, true)? {
            let (f, denominator) = D::flattened(&self.ring, &f, self.budget)?;
            if is_inequation { &mut nonzero } else { &mut equations }.push(f);
            if !denominator.is_constant() && !nonzero.contains(&denominator) {
                nonzero.push(denominator);
            }
        }
        Ok(Problem { equations, nonzero })
    }
}

impl<B: Plain> Flat<'_, B> {
    /// Runs `task` in the ring whose variables are `words`. The other symbols that occur are its parameters.
    /// With no words, the variables stay.
    pub fn with_unknowns(
        &self,
        words: &[Word],
        problem: &Problem<B::Element>,
        task: impl FnOnce(&Flat<'_, B>, &Problem<B::Element>) -> Answer,
    ) -> Answer {
        let mut order = match words {
            [] => (0..self.names.variables.len()).collect(),
            _ => words.iter().map(|word| self.index(word)).collect::<Result<Vec<usize>, Error>>()?,
        };
        let (count, present) = (order.len(), self.present_in(&[&problem.equations[..], &problem.nonzero].concat()));
        let rest: Vec<usize> = present.into_iter().filter(|symbol| !order.contains(symbol)).collect();
        order.extend(rest);
        if order.len() == self.symbols.len() && words.is_empty() {
            return task(self, problem);
        }
        let named =
            |symbols: &[usize]| -> Names { symbols.iter().map(|&symbol| self.symbols[symbol].clone()).collect() };
        let own =
            if words.is_empty() { self.names.order.clone() } else { MonomialOrder::single(Style::Grevlex, count) };
        let mut blocks = own.0.clone();
        blocks.extend((order.len() > count).then_some((Style::Grevlex, order.len() - count)));
        let names = NamedRing {
            variables: named(&order[..count]),
            parameters: named(&order[count..]),
            order: own,
            ..*self.names
        };
        let ring = Ring { domain: self.ring.domain, order: MonomialOrder(blocks) };
        let moved = |system: &[Over<B>]| rearranged(&ring, system, &order, self.budget);
        let problem = Problem { equations: moved(&problem.equations)?, nonzero: moved(&problem.nonzero)? };
        task(&Flat { ring, names: &names, symbols: named(&order), ..*self }, &problem)
    }
}
