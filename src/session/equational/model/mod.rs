//! Finite models in a session: the command `model`, and the search for a counterexample beside a proof.

mod certify;
mod command;
mod counterexample;
mod tables;

use std::ops::RangeInclusive;

pub(super) use command::model;
pub(super) use counterexample::Countermodels;

use super::Theory;
use super::logic::Gathered;
use crate::report::Text;
use crate::rewriting::logic::{Formula, Input, Logical, Problem, Role};
use crate::rewriting::model::Finder;
use crate::rewriting::term::Cell;

/// That more values than this all differ takes too many axioms to say.
const MOST_DISTINCT: usize = 100;

/// The search for a model of all that is assumed, in which any goal fails. The error is what it could not respect.
fn finder(gathered: &Gathered, sizes: RangeInclusive<usize>, theory: &Theory) -> Result<Finder, Vec<Text>> {
    let Problem { signature, inputs } = &gathered.problem;
    let distinct = theory.posed.as_ref().and_then(|posed| posed.distinct_values(signature));
    let distinct = distinct.filter(|values| (2..=MOST_DISTINCT).contains(&values.len())).unwrap_or_default();
    // That these differ is one of the things set aside.
    if gathered.set_aside.len() > usize::from(!distinct.is_empty()) {
        return Err(gathered.set_aside.clone());
    }
    let mut inputs: Vec<Input> = inputs.iter().filter(|input| input.role != Role::Lemma).cloned().collect();
    for (at, &second) in distinct.iter().enumerate() {
        inputs.extend(distinct[..at].iter().map(|&first| {
            let cells =
                Logical::Not.apply(&[&Logical::Equal.apply(&[&[Cell::new(first, 1)], &[Cell::new(second, 1)]])]);
            Input { name: "distinct".into(), formula: Formula { cells, variables: Vec::new() }, role: Role::Axiom }
        }));
    }
    Ok(Finder::new(Problem { signature: signature.clone(), inputs }, sizes))
}
