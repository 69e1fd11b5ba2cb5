//! Clauses without nested terms: `p(f(x))` becomes `f(x) != y or p(y)`.
//!
//! A function is then a relation between its arguments and its value. A ground term gets a constant of its own, which
//! all clauses share, so that it costs each of them one variable.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::split::split;
use crate::rewriting::logic::{Clause, Logical, Naming, Problem};
use crate::rewriting::term::{Signature, Sym, Term, TermExt, Var};
use crate::run::{Budget, Stop};

#[derive(Clone, Copy)]
pub(super) struct Relation {
    /// Its number of places. The last place of a function is for its value.
    pub places: usize,
    pub is_function: bool,
    /// Whether it only abbreviates a ground term or a part of a clause.
    pub is_auxiliary: bool,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Literal {
    /// None for equality.
    pub relation: Option<usize>,
    pub variables: Vec<usize>,
    pub is_positive: bool,
}

/// Its variables are the numbers below `variables`.
pub(super) struct FlatClause {
    pub literals: Vec<Literal>,
    pub variables: usize,
}

#[derive(Default)]
pub(super) struct Flat {
    pub relations: Vec<Relation>,
    /// The relation for each symbol of the problem. Skolem functions are not among them.
    pub symbols: BTreeMap<Sym, usize>,
    pub clauses: Vec<FlatClause>,
}

impl Flat {
    pub fn new(problem: &Problem, budget: &Budget) -> Result<Self, Stop> {
        let clausal = problem.clausify(Naming(4), budget)?;
        let mut flattener = Flattener {
            flat: Self::default(),
            signature: &clausal.signature,
            known: FxHashMap::default(),
            ground_terms: FxHashMap::default(),
            budget,
        };
        let mut is_function = BTreeMap::new();
        for formula in problem.inputs.iter().map(|input| &input.formula) {
            budget.spend(10 * formula.cells.len())?;
            for atom in formula.atoms().into_iter().map(|at| formula.cells.at(at)) {
                is_function.extend(atom.root().filter(|_| Logical::of(atom[0]).is_none()).map(|root| (root, false)));
                is_function.extend(atom[1..].symbols().map(|symbol| (symbol, true)));
            }
        }
        // The first constants get the first elements, so a numeral is likely to stand for itself.
        let mut symbols = Vec::from_iter(is_function);
        symbols.sort_by_key(|&(symbol, _)| problem.signature.name(symbol).parse().unwrap_or(usize::MAX));
        for (symbol, is_function) in symbols {
            let relation = flattener.relation(symbol, is_function);
            flattener.flat.symbols.insert(symbol, relation);
        }
        clausal.clauses.iter().try_for_each(|given| flattener.add(&given.clause))?;
        Ok(flattener.flat)
    }

    pub fn add_relation(&mut self, relation: Relation) -> usize {
        self.relations.push(relation);
        self.relations.len() - 1
    }

    /// If all functions are constants, their values make a model within any model. This is its greatest size.
    pub fn size_bound(&self) -> Option<usize> {
        let functions = self.relations.iter().filter(|relation| relation.is_function);
        functions.clone().all(|function| function.places == 1).then(|| functions.count().max(1))
    }
}

/// A term whose arguments have been given variables.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Shallow {
    Variable(Var),
    Call(usize, Vec<usize>),
}

/// The clause that is being made.
#[derive(Default)]
struct Draft {
    literals: Vec<Literal>,
    variables: FxHashMap<Shallow, usize>,
}

impl Draft {
    /// A variable that has the value of `term`, or else the clause holds.
    fn variable(&mut self, term: Shallow) -> usize {
        if let Some(&known) = self.variables.get(&term) {
            return known;
        }
        let variable = self.variables.len();
        self.variables.insert(term.clone(), variable);
        if let Shallow::Call(function, arguments) = term {
            self.call(function, arguments, variable, false);
        }
        variable
    }

    fn call(&mut self, function: usize, mut variables: Vec<usize>, value: usize, is_positive: bool) {
        variables.push(value);
        self.literals.push(Literal { relation: Some(function), variables, is_positive });
    }

    /// Drops each `x != y`, and puts x for y.
    fn finish(mut self, budget: &Budget) -> Result<Vec<Literal>, Stop> {
        while let Some(at) = self.literals.iter().position(|it| it.relation.is_none() && !it.is_positive) {
            budget.spend(2 * self.literals.len())?;
            let sides = self.literals.swap_remove(at).variables;
            let all = self.literals.iter_mut().flat_map(|literal| &mut literal.variables);
            all.filter(|variable| **variable == sides[1]).for_each(|variable| *variable = sides[0]);
        }
        self.literals.sort();
        self.literals.dedup();
        Ok(self.literals)
    }
}

struct Flattener<'a> {
    flat: Flat,
    signature: &'a Signature,
    known: FxHashMap<Sym, usize>,
    /// The constant for a function applied to these constants.
    ground_terms: FxHashMap<(usize, Vec<usize>), usize>,
    budget: &'a Budget,
}

impl Flattener<'_> {
    fn relation(&mut self, symbol: Sym, is_function: bool) -> usize {
        let places = self.signature.arity(symbol) + usize::from(is_function);
        let new = || self.flat.add_relation(Relation { places, is_function, is_auxiliary: false });
        *self.known.entry(symbol).or_insert_with(new)
    }

    fn add(&mut self, clause: &Clause) -> Result<(), Stop> {
        self.budget.spend(50 * clause.0.len())?;
        let mut draft = Draft::default();
        for literal in clause.literals() {
            let (atom, is_positive) = (literal.atom(), literal.is_positive());
            let mut terms = self.shallow(&atom[1..], &mut draft)?;
            let predicate = atom.root().filter(|_| literal.sides().is_none()).map(|root| self.relation(root, false));
            if predicate.is_none() && is_positive {
                // One side needs no variable. It is best that this is the one with more arguments.
                terms.sort_by_key(|term| match term {
                    Shallow::Call(_, arguments) => 1 + arguments.len(),
                    Shallow::Variable(_) => 0,
                });
                if let [other, Shallow::Call(function, arguments)] = &terms[..] {
                    let value = draft.variable(other.clone());
                    draft.call(*function, arguments.clone(), value, true);
                    continue;
                }
            }
            let variables = terms.into_iter().map(|term| draft.variable(term)).collect();
            draft.literals.push(Literal { relation: predicate, variables, is_positive });
        }
        split(draft.finish(self.budget)?, &mut self.flat, self.budget)
    }

    /// Each of the terms that lie one after another in `cells`.
    fn shallow(&mut self, cells: &Term, draft: &mut Draft) -> Result<Vec<Shallow>, Stop> {
        let mut done = Vec::new();
        for cell in cells.iter().rev() {
            let Some(symbol) = cell.as_sym() else {
                done.extend(cell.as_var().map(Shallow::Variable));
                continue;
            };
            let function = self.relation(symbol, true);
            let arguments: Vec<Shallow> = done.drain(done.len() - self.signature.arity(symbol)..).rev().collect();
            let as_constant = |term: &Shallow| match term {
                Shallow::Call(constant, arguments) if arguments.is_empty() => Some(*constant),
                _ => None,
            };
            done.push(match arguments.iter().map(as_constant).collect::<Option<Vec<usize>>>() {
                Some(constants) if !constants.is_empty() => Shallow::Call(self.name(function, constants)?, Vec::new()),
                _ => Shallow::Call(function, arguments.into_iter().map(|term| draft.variable(term)).collect()),
            });
        }
        done.reverse();
        Ok(done)
    }

    fn name(&mut self, function: usize, constants: Vec<usize>) -> Result<usize, Stop> {
        let term = (function, constants);
        if let Some(&known) = self.ground_terms.get(&term) {
            return Ok(known);
        }
        let name = self.flat.add_relation(Relation { places: 1, is_function: true, is_auxiliary: true });
        let mut draft = Draft::default();
        let arguments = term.1.iter().map(|&constant| draft.variable(Shallow::Call(constant, Vec::new()))).collect();
        let value = draft.variable(Shallow::Call(function, arguments));
        draft.call(name, Vec::new(), value, true);
        self.ground_terms.insert(term, name);
        split(draft.literals, &mut self.flat, self.budget).map(|()| name)
    }
}
