//! Writes the record of a solution as a certificate.

use super::problem::{Polynomial, Problem};
use super::solve::Solved;
use crate::proof::implication::{Implication, Inference, Terms};

/// The claim that the conclusions vanish on every component. It assumes only the inequations that it needs.
pub(crate) fn implication(
    problem: &Problem,
    solved: &Solved,
    conclusions: &[Polynomial],
    names: &[String],
) -> Implication {
    let (roots, parameters) = (problem.unknowns..problem.first_parameter, problem.parameters());
    let order: Vec<usize> = parameters.clone().rev().chain((0..problem.unknowns).rev()).chain(roots.rev()).collect();
    let mut numbers = vec![0; order.len()];
    order.iter().enumerate().for_each(|(number, &variable)| numbers[variable] = number);
    let terms = |f: &Polynomial| -> Terms {
        let powers =
            |exponents: &[u32]| order.iter().map(|&own| exponents[own]).enumerate().filter(|own| own.1 > 0).collect();
        f.terms.iter().map(|(monomial, value)| (value.to_string(), powers(&monomial.0))).collect()
    };
    let inference = |own: &Inference<Polynomial>| match own {
        &Inference::Remainder { of, by, variable } => Inference::Remainder { of, by, variable: numbers[variable] },
        Inference::Split { fact, factors } => {
            Inference::Split { fact: *fact, factors: factors.iter().map(terms).collect() }
        }
        &Inference::Solve { fact, variable } => Inference::Solve { fact, variable: numbers[variable] },
        Inference::Change { variable, root, offset, step, denominator } => Inference::Change {
            variable: numbers[*variable],
            root: numbers[*root],
            offset: terms(offset),
            step: terms(step),
            denominator: terms(denominator),
        },
        Inference::Expand { variable, by } => Inference::Expand { variable: numbers[*variable], by: terms(by) },
        Inference::Exclude { inequation } => {
            Inference::Exclude { inequation: solved.needed.iter().take_while(|own| *own != inequation).count() }
        }
        Inference::Conclude {} => Inference::Conclude {},
    };
    let named = |variables: &[usize]| variables.iter().map(|&own| names[own].clone()).collect();
    Implication {
        parameters: named(&order[..parameters.len()]),
        unknowns: named(&order[parameters.len()..][..problem.unknowns]),
        equations: problem.equations.iter().map(terms).collect(),
        inequations: solved.needed.iter().map(|&own| terms(&problem.nonzero[own])).collect(),
        conclusions: conclusions.iter().map(terms).collect(),
        proof: solved.proof.iter().map(inference).collect(),
    }
}
