//! The instances of flat clauses for one size of domain, in a SAT solver.
//!
//! There is a propositional variable for each relation and each list of elements in its places.

use batsat::callbacks::AsyncInterrupt;
use batsat::{Lit, Solver, SolverInterface, SolverOpts, lbool};

use super::flatten::{Flat, FlatClause};
use super::{Model, Table};
use crate::rewriting::order::solve_metered;
use crate::run::{Budget, Stop};

const VARIABLE_WORK: usize = 12;
const CLAUSE_WORK: usize = 8;
const LITERAL_WORK: usize = 2;
/// A step of the solver takes this many times what it is charged, since a variable is in many clauses here.
const SLOWNESS: u64 = 3;
/// About how much memory the solver fills for each unit of work in loading it.
pub(super) const BYTES_PER_WORK: u64 = 8;

pub(super) struct Ground {
    pub size: usize,
    solver: Solver<AsyncInterrupt>,
    /// For each relation, its atoms in lexicographic order.
    atoms: Vec<Vec<Lit>>,
}

/// Goes to the next list of numbers below `size`, in lexicographic order. False if there is none.
pub(super) fn next_tuple(tuple: &mut [usize], size: usize) -> bool {
    tuple.iter_mut().rev().any(|number| {
        *number = if *number + 1 < size { *number + 1 } else { 0 };
        *number > 0
    })
}

/// About how much work [`Ground::new`] is.
pub(super) fn cost(flat: &Flat, size: usize) -> u64 {
    let times = |places: usize, work: usize| (size as u64).saturating_pow(places as u32).saturating_mul(work as u64);
    let relations = flat.relations.iter().map(|relation| {
        let exclusions = if relation.is_function { size.saturating_mul(CLAUSE_WORK / 2 + LITERAL_WORK) } else { 0 };
        times(relation.places, exclusions.saturating_add(VARIABLE_WORK))
    });
    let clauses = flat.clauses.iter().map(|it| times(it.variables, CLAUSE_WORK + LITERAL_WORK * it.literals.len()));
    relations.chain(clauses).fold(size as u64, u64::saturating_add)
}

impl Ground {
    /// The caller has made sure that the [`cost`] can be borne.
    pub fn new(flat: &Flat, size: usize, budget: &Budget) -> Result<Self, Stop> {
        let solver = Solver::new(SolverOpts::default(), AsyncInterrupt::default());
        let mut ground = Self { size, solver, atoms: Vec::new() };
        for relation in &flat.relations {
            let atoms = (0..size.pow(relation.places as u32))
                .map(|_| budget.spend(VARIABLE_WORK).map(|()| Lit::new(ground.solver.new_var_default(), true)));
            let atoms = atoms.collect::<Result<Vec<Lit>, Stop>>()?;
            if relation.is_function {
                atoms.chunks(size).try_for_each(|values| ground.exactly_one(values, budget))?;
            }
            ground.atoms.push(atoms);
        }
        Ok(ground)
    }

    fn exactly_one(&mut self, atoms: &[Lit], budget: &Budget) -> Result<(), Stop> {
        let mut clause = atoms.to_vec();
        self.add(&mut clause, budget)?;
        for (at, &first) in atoms.iter().enumerate() {
            for &second in &atoms[..at] {
                clause.clear();
                clause.extend([!first, !second]);
                self.add(&mut clause, budget)?;
            }
        }
        Ok(())
    }

    /// The atom that says that `function` has this value at these arguments.
    pub fn entry(&self, function: usize, arguments: &[usize], value: usize) -> Lit {
        self.atom(function, arguments.iter().copied().chain([value]))
    }

    fn atom(&self, relation: usize, elements: impl Iterator<Item = usize>) -> Lit {
        self.atoms[relation][elements.fold(0, |index, element| index * self.size + element)]
    }

    pub fn add(&mut self, clause: &mut Vec<Lit>, budget: &Budget) -> Result<(), Stop> {
        budget.spend(CLAUSE_WORK + LITERAL_WORK * clause.len())?;
        self.solver.add_clause_reuse(clause);
        Ok(())
    }

    pub fn add_instances(&mut self, clause: &FlatClause, budget: &Budget) -> Result<(), Stop> {
        let (mut values, mut instance) = (vec![0; clause.variables], Vec::new());
        while self.solver.is_ok() {
            instance.clear();
            let is_true = clause.literals.iter().any(|literal| {
                let Some(relation) = literal.relation else {
                    return values[literal.variables[0]] == values[literal.variables[1]];
                };
                let atom = self.atom(relation, literal.variables.iter().map(|&variable| values[variable]));
                instance.push(if literal.is_positive { atom } else { !atom });
                false
            });
            if is_true { budget.spend(clause.literals.len()) } else { self.add(&mut instance, budget) }?;
            if !next_tuple(&mut values, self.size) {
                break;
            }
        }
        Ok(())
    }

    /// Whether there is a model; none if `work` is too little to tell. It can be called again to go on.
    pub fn solve(&mut self, work: u64, budget: &Budget) -> Result<Option<bool>, Stop> {
        let (before, overhead) = (budget.work(), self.solver.num_vars() as usize / 8);
        let answer =
            budget.within(work / SLOWNESS, || solve_metered(&mut self.solver, &[], usize::MAX, overhead, budget))?;
        budget.spend(((budget.work() - before) * (SLOWNESS - 1)) as usize)?;
        Ok(answer.flatten())
    }

    /// The model that [`solve`](Self::solve) has found.
    pub fn model(&self, flat: &Flat) -> Model {
        let holds = |atom: &Lit| self.solver.value_lit(*atom) == lbool::TRUE;
        let tables = flat.symbols.iter().map(|(&symbol, &relation)| {
            let (atoms, is_predicate) = (&self.atoms[relation], !flat.relations[relation].is_function);
            let values = match is_predicate {
                true => atoms.iter().map(|atom| usize::from(holds(atom))).collect(),
                false => atoms.chunks(self.size).map(|values| values.iter().position(holds).unwrap_or(0)).collect(),
            };
            Table { symbol, is_predicate, values }
        });
        Model { size: self.size, tables: tables.collect() }
    }
}
