//! Splits a clause into clauses with fewer variables, since it has an instance for each choice of their values.
//!
//! `C(x, y) or D(y, z)` becomes `C(x, y) or s(y)` and `not s(y) or D(y, z)`. The part that is split off is that of the
//! variable with the fewest neighbours.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;

use super::flatten::{Flat, FlatClause, Literal, Relation};
use crate::run::{Budget, Stop};

/// What is left of the clause.
#[derive(Default)]
struct Rest {
    /// None for one that has been split off.
    literals: Vec<Option<Literal>>,
    /// For each variable that is left, the literals that have it.
    occurrences: BTreeMap<usize, BTreeSet<usize>>,
}

impl Rest {
    fn push(&mut self, literal: Literal) {
        for &variable in &literal.variables {
            self.occurrences.entry(variable).or_default().insert(self.literals.len());
        }
        self.literals.push(Some(literal));
    }

    /// The variables that share a literal with `variable`, itself among them.
    fn neighbours(&self, variable: usize, budget: &Budget) -> Result<BTreeSet<usize>, Stop> {
        let literals = self.occurrences.get(&variable).into_iter().flatten().flat_map(|&at| &self.literals[at]);
        let variables: Vec<usize> = literals.flat_map(|literal| literal.variables.iter().copied()).collect();
        budget.spend(20 + 3 * variables.len()).map(|()| variables.into_iter().collect())
    }

    fn take_literals_of(&mut self, variable: usize) -> Vec<Literal> {
        let mut taken = Vec::new();
        for at in self.occurrences.remove(&variable).unwrap_or_default() {
            let Some(literal) = self.literals[at].take() else { continue };
            for other in &literal.variables {
                if self.occurrences.get_mut(other).is_some_and(|left| left.remove(&at) && left.is_empty()) {
                    self.occurrences.remove(other);
                }
            }
            taken.push(literal);
        }
        taken
    }
}

/// Adds the parts of the clause to `flat`.
pub(super) fn split(literals: Vec<Literal>, flat: &mut Flat, budget: &Budget) -> Result<(), Stop> {
    let (mut rest, mut queue) = (Rest::default(), BTreeSet::new());
    literals.into_iter().for_each(|literal| rest.push(literal));
    for &variable in rest.occurrences.keys() {
        queue.insert((rest.neighbours(variable, budget)?.len(), variable));
    }
    while let Some((count, variable)) = queue.pop_first() {
        let neighbours = rest.neighbours(variable, budget)?;
        if neighbours.len() != count {
            continue;
        }
        if count == rest.occurrences.len() {
            break;
        }
        let mut part = rest.take_literals_of(variable);
        let shared: Vec<usize> = neighbours.into_iter().filter(|other| rest.occurrences.contains_key(other)).collect();
        let link = Some(flat.add_relation(Relation { places: shared.len(), is_function: false, is_auxiliary: true }));
        part.push(Literal { relation: link, variables: shared.clone(), is_positive: true });
        flat.clauses.push(renumbered(part));
        rest.push(Literal { relation: link, variables: shared.clone(), is_positive: false });
        for other in shared {
            queue.insert((rest.neighbours(other, budget)?.len(), other));
        }
    }
    flat.clauses.push(renumbered(rest.literals.into_iter().flatten().collect()));
    Ok(())
}

fn renumbered(mut literals: Vec<Literal>) -> FlatClause {
    let mut seen = IndexSet::<usize, rustc_hash::FxBuildHasher>::default();
    for variable in literals.iter_mut().flat_map(|literal| &mut literal.variables) {
        *variable = seen.insert_full(*variable).0;
    }
    FlatClause { literals, variables: seen.len() }
}
