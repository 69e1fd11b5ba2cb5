//! What plain rules and axioms say about symbols that were never declared: definitions, as in RRL, and sorts.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::define::calls;
use super::groups::groups;
use super::infer::{Inference, Open, scheme};
use super::patterns::overlap;
use super::{Flaw, Function, Library, Type};
use crate::report::Error;
use crate::rewriting::induct::program::Role;
use crate::rewriting::term::{Cell, Connective, Equation, Literal, Signature, Sym, TermExt, apply};
use crate::run::{Budget, Stop};

/// How many choices among overlapping axioms are tried for one function.
const CHOICES: usize = 8;

impl Library {
    /// Takes axioms as the definition of a function where they cover every case once and terminate.
    /// Gives those that it took.
    pub fn adopt(
        &mut self,
        signature: &mut Signature,
        axioms: &[&Equation],
        budget: &Budget,
    ) -> Result<Vec<Equation>, Stop> {
        let mut candidates: IndexMap<Sym, Vec<Equation>> = IndexMap::new();
        for axiom in axioms.iter().filter(|axiom| axiom.is_rule_shaped() && self.misfit(&axiom.left).is_none()) {
            let root = axiom.left.root().filter(|&root| self.role(root).is_none_or(|role| *role == Role::Free));
            root.into_iter().for_each(|root| candidates.entry(root).or_default().push(axiom.renumbered()));
        }
        let (mut functions, mut taken) = (Vec::new(), Vec::new());
        for (symbol, equations) in candidates {
            let cover = self.cover(signature, symbol, equations, budget)?;
            let role = Role::Defined { terminates: true };
            functions.extend(cover.map(|equations| Function { symbol, scheme: None, role, equations }));
        }
        for group in groups(&calls(&functions)) {
            let group: Vec<Function> = group.into_iter().map(|place| functions[place].clone()).collect();
            let (mut library, mut extended) = (self.clone(), signature.clone());
            let is_defined = library.define(&mut extended, &group, budget).is_ok();
            budget.check()?;
            if is_defined && library.role(group[0].symbol) == Some(&group[0].role) {
                (*self, *signature) = (library, extended);
                taken.extend(group.into_iter().flat_map(|function| function.equations));
            }
        }
        Ok(taken)
    }

    /// Some of the equations that do not overlap and leave no case out, but for their conditions.
    fn cover(
        &self,
        signature: &Signature,
        symbol: Sym,
        mut equations: Vec<Equation>,
        budget: &Budget,
    ) -> Result<Option<Vec<Equation>>, Stop> {
        // One without patterns, such as commutativity, is more likely a law.
        equations.sort_by_key(|equation| equation.left.symbols().nth(1).is_none());
        for _ in 0..equations.len().min(CHOICES) {
            let mut chosen: Vec<&Equation> = Vec::new();
            for equation in &equations {
                budget.spend(chosen.len() + equation.size())?;
                let is_apart = |other: &&Equation| {
                    other.left == equation.left && !other.conditions.is_empty() && !equation.conditions.is_empty()
                        || overlap(&other.left, &equation.left, signature).is_none()
                };
                if chosen.iter().all(is_apart) {
                    chosen.push(equation);
                }
            }
            let lefts = chosen.iter().map(|equation| &equation.left[..]);
            if self.is_well_sorted(signature, &chosen) && self.uncovered(signature, symbol, lefts, budget)?.is_none() {
                return Ok(Some(chosen.into_iter().cloned().collect()));
            }
            equations.rotate_left(1);
        }
        Ok(None)
    }

    fn is_well_sorted(&self, signature: &Signature, equations: &[&Equation]) -> bool {
        let mut inference = Inference::default();
        inference.admits_new = true;
        let head = |equation: &Equation| Equation::new(equation.left.clone(), equation.left.clone());
        equations.iter().all(|equation| inference.equation(&head(equation), &[], self, signature).is_ok())
    }

    /// Declares each new symbol of the axioms and the goal with the one sort that they leave it, and gives the
    /// sorts of the goal's variables. An axiom that disagrees with those before it is passed over.
    pub fn infer_symbols(
        &mut self,
        signature: &Signature,
        axioms: &[&Equation],
        goal: Option<&Equation>,
    ) -> Result<Vec<Type>, Flaw> {
        let mut inference = Inference::default();
        inference.admits_new = true;
        for axiom in axioms {
            let mark = inference.mark();
            if inference.equation(axiom, &[], self, signature).is_err() {
                inference.undo(mark);
            }
        }
        let typing = goal.map(|goal| inference.equation(goal, &[], self, signature)).transpose()?;
        let (mut open, mut numbers): (FxHashMap<Open, Type>, _) = (FxHashMap::default(), 1..);
        for (&symbol, ids) in &inference.local {
            let mut new_sort = || {
                let names = numbers.by_ref().map(|number| format!("sort{number}"));
                Type::named(
                    &names.into_iter().find(|name| self.declare_sort(name, 0).is_ok()).unwrap_or_default(),
                    Vec::new(),
                )
            };
            let mut name = |unknown: Open| open.entry(unknown).or_insert_with(&mut new_sort).clone();
            let types = ids.iter().map(|&id| inference.resolve(id, &mut name)).collect::<Result<_, _>>()?;
            self.put(symbol, scheme(types), Role::Free, Vec::new());
        }
        let mut numbers = 0..;
        let mut name =
            |unknown: Open| open.entry(unknown).or_insert_with(|| Type::Variable(numbers.next().unwrap_or(0))).clone();
        let variables = typing.iter().flat_map(|typing| &typing.variables);
        Ok(variables.map(|&id| inference.resolve(id, &mut name)).collect::<Result<_, _>>()?)
    }

    /// The equation with `(s = t) = false` for each condition `s != t`.
    pub fn without_inequations(&mut self, signature: &mut Signature, equation: &Equation) -> Result<Equation, Error> {
        let mut equation = equation.clone();
        for condition in equation.conditions.iter_mut().filter(|condition| !condition.equal) {
            let left = apply(self.connective(signature, Connective::Equal)?, [&condition.left, &condition.right]);
            *condition = Literal { left, right: vec![Cell::new(self.boolean(signature, false)?, 1)], equal: true };
        }
        Ok(equation)
    }

    /// A test of whether an axiom may rule out a counterexample to `goal`: it mentions a function or an
    /// uninterpreted sort that the goal reaches, or it is about constructors alone.
    pub fn constrains<'a>(
        &'a self,
        signature: &'a Signature,
        goal: &'a super::TypedClause,
    ) -> impl Fn(&Equation) -> bool {
        let reached = self.reached(goal.equation.symbols());
        let sorts_of = |symbol: Sym| self.declaration(symbol).into_iter().flat_map(|known| known.scheme.types());
        let used = goal.types.iter().chain(reached.iter().flat_map(|&symbol| sorts_of(symbol)));
        let open = self.uninterpreted(used);
        move |axiom| {
            let is_own = |&symbol: &Sym| !self.is_constructor(symbol) && signature.as_connective(symbol).is_none();
            let mentioned: FxHashSet<Sym> = axiom.symbols().filter(is_own).collect();
            let functions = self.reached(mentioned.iter().copied());
            let is_affected = |symbol: &Sym| mentioned.contains(symbol) || self.role(*symbol) == Some(&Role::Free);
            functions.is_empty()
                || functions.iter().any(|symbol| reached.contains(symbol) && is_affected(symbol))
                || !self.uninterpreted(functions.iter().flat_map(|&symbol| sorts_of(symbol))).is_disjoint(&open)
        }
    }

    /// The uninterpreted sorts within these, and within their constructors.
    fn uninterpreted<'a>(&'a self, sorts: impl Iterator<Item = &'a Type>) -> FxHashSet<&'a str> {
        let mut names = self.within(sorts.flat_map(Type::parts).filter_map(Type::name).collect());
        names.retain(|name| self.sort(name).is_some_and(|sort| sort.constructors.is_empty()));
        names
    }
}
