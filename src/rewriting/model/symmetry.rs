//! Rules out most of the models that differ only in how their elements are numbered.
//!
//! Some entries of the tables are put in a row. Elements that no entry so far has as an argument or value can be
//! exchanged, so the next value may be taken to be the least of them (Zhang's least number heuristic). Places that
//! no variable connects are of different sorts, and each sort is numbered on its own.

use super::flatten::Flat;
use super::ground::{Ground, next_tuple};
use crate::run::{Budget, Stop};

/// The row of a sort has at most this many entries for each element. Later ones would rule out little.
const ENTRIES_PER_ELEMENT: usize = 6;

/// For each relation, the sort of each place. Sorts are numbers below the number of all places.
pub(super) struct Sorts(Vec<Vec<usize>>);

/// Disjoint sets, as a forest.
struct Classes(Vec<usize>);

impl Classes {
    fn root(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    fn join(&mut self, first: usize, second: usize) {
        let roots = [self.root(first), self.root(second)];
        self.0[roots[0].max(roots[1])] = roots[0].min(roots[1]);
    }

    /// Adds `count` sets with one member, and gives the first.
    fn extend(&mut self, count: usize) -> usize {
        let first = self.0.len();
        self.0.extend(first..first + count);
        first
    }
}

impl Sorts {
    pub fn infer(flat: &Flat) -> Self {
        let mut classes = Classes(Vec::new());
        let places: Vec<usize> = flat.relations.iter().map(|relation| classes.extend(relation.places)).collect();
        for clause in &flat.clauses {
            let first = classes.extend(clause.variables);
            for literal in &clause.literals {
                for (place, variable) in literal.variables.iter().enumerate() {
                    let partner = literal.relation.map_or(first + literal.variables[0], |it| places[it] + place);
                    classes.join(first + variable, partner);
                }
            }
        }
        let sorts = flat.relations.iter().zip(places);
        Self(sorts.map(|(it, first)| (first..first + it.places).map(|place| classes.root(place)).collect()).collect())
    }
}

#[derive(Clone, Default)]
struct Row {
    /// Each is a function with its arguments.
    entries: Vec<(usize, Vec<usize>)>,
    /// The elements below this have been arguments.
    fixed: usize,
}

/// The constants come first, and then the entries whose greatest argument is 0, 1, and so on.
pub(super) fn break_symmetry(flat: &Flat, sorts: &Sorts, ground: &mut Ground, budget: &Budget) -> Result<(), Stop> {
    let (size, mut rows) = (ground.size, vec![Row::default(); sorts.0.iter().map(Vec::len).sum()]);
    let functions = || (0..).zip(&flat.relations).filter(|(_, it)| it.is_function && !it.is_auxiliary);
    for elements in 0..size {
        for (function, relation) in functions().filter(|(_, it)| (it.places == 1) == (elements == 0)) {
            let (sorts, mut arguments) = (&sorts.0[function], vec![0; relation.places - 1]);
            let sort = sorts[arguments.len()];
            while rows[sort].entries.len() < ENTRIES_PER_ELEMENT * size {
                budget.spend(relation.places)?;
                if elements == 0 || arguments.contains(&(elements - 1)) {
                    for (&argument, &sort) in arguments.iter().zip(sorts) {
                        rows[sort].fixed = rows[sort].fixed.max(argument + 1);
                    }
                    let row = &mut rows[sort];
                    for value in row.fixed + 1..size {
                        let earlier = row.entries.iter().map(|(other, at)| ground.entry(*other, at, value - 1));
                        let mut clause = earlier.chain([!ground.entry(function, &arguments, value)]).collect();
                        ground.add(&mut clause, budget)?;
                    }
                    row.entries.push((function, arguments.clone()));
                }
                if !next_tuple(&mut arguments, elements) {
                    break;
                }
            }
        }
    }
    Ok(())
}
