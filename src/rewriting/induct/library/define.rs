//! Defining functions.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

use super::conditions::Merger;
use super::groups::groups;
use super::infer::{Inference, scheme};
use super::patterns::overlap;
use super::{Flaw, Library, Scheme};
use crate::report::{Error, clipped};
use crate::rewriting::induct::program::Role;
use crate::rewriting::term::{Equation, Renumbering, Signature, Sym, Term, TermExt};
use crate::run::Budget;

/// One function of a group that is defined together.
#[derive(Clone, Debug)]
pub(crate) struct Function {
    pub symbol: Sym,
    /// Without one it keeps the sort that it was declared with, or its sort is inferred.
    pub scheme: Option<Scheme>,
    /// `Defined`, `Match` or `Closure`. Whether it terminates is found out, whatever is said here.
    pub role: Role,
    /// With linear constructor patterns that do not overlap; cases may be missing. Conditional equations with
    /// one left side become an `if`. A closure has the one equation `apply(closure(captured), parameters) = body`.
    pub equations: Vec<Equation>,
}

/// For each function, the places of those that its equations mention.
pub(super) fn calls(functions: &[Function]) -> Vec<Vec<usize>> {
    let places: FxHashMap<Sym, usize> = functions.iter().map(|function| function.symbol).zip(0..).collect();
    let called = |function: &Function| {
        let symbols =
            function.equations.iter().flat_map(|equation| equation.terms().skip(1)).flat_map(TermExt::symbols);
        symbols.filter_map(|symbol| places.get(&symbol).copied()).collect::<IndexSet<_>>().into_iter().collect()
    };
    functions.iter().map(called).collect()
}

impl Library {
    /// Defines functions that may call each other. Every other symbol in them must have been declared.
    pub fn define(&mut self, signature: &mut Signature, functions: &[Function], budget: &Budget) -> Result<(), Flaw> {
        self.add_connectives(signature)?;
        let declared_before: FxHashSet<Sym> =
            functions.iter().map(|function| function.symbol).filter(|&symbol| self.role(symbol).is_some()).collect();
        let (mut numbered, mut places, mut seen) = (Vec::new(), 0.., FxHashSet::default());
        for function in functions {
            let equations: Vec<(usize, &Equation)> =
                function.equations.iter().map(|each| (places.next().unwrap_or(0), each)).collect();
            if self.role(function.symbol).is_some_and(|role| *role != Role::Free) || !seen.insert(function.symbol) {
                let error = self.taken(signature, function.symbol);
                return Err(Flaw { error, equation: equations.first().map(|first| first.0), subterm: Some((0, 0)) });
            }
            if let Some(scheme) = &function.scheme {
                self.declare(signature, function.symbol, scheme.clone())?;
            }
            for &(place, equation) in &equations {
                self.check_shape(signature, function, equation).map_err(|flaw| flaw.within(place))?;
            }
            numbered.push(equations);
        }
        for group in groups(&calls(functions)) {
            let members: Vec<Member<'_>> =
                group.iter().map(|&place| (&functions[place], &numbered[place][..])).collect();
            let schemes = self.infer_group(signature, &members)?;
            for (&(function, equations), scheme) in members.iter().zip(schemes) {
                let equations = self.unconditional(signature, equations, budget)?;
                self.put(function.symbol, scheme, function.role.clone(), equations);
            }
            let mut symbols: Vec<Sym> = members.iter().map(|member| member.0.symbol).collect();
            // An earlier function may call one of these, if that was only declared then.
            if members.iter().any(|member| declared_before.contains(&member.0.symbol)) {
                let calls_back = |other: &Sym| {
                    !symbols.contains(other) && self.reached([*other]).iter().any(|called| symbols.contains(called))
                };
                let cycle: Vec<Sym> = self.reached(symbols.iter().copied()).into_iter().filter(calls_back).collect();
                cycle.iter().for_each(|&symbol| self.amend(symbol, |declaration| declaration.bound = None));
                symbols.extend(cycle);
            }
            self.judge_termination(signature, &symbols, budget)?;
        }
        Ok(())
    }

    fn check_shape(&self, signature: &Signature, function: &Function, equation: &Equation) -> Result<(), Flaw> {
        let left = &equation.left[..];
        let flaw = |place, offset, message: &str, hint: &str| {
            Err(Flaw { error: Error::new(message).with_hint(hint), equation: None, subterm: Some((place, offset)) })
        };
        let is_headed = match function.role {
            Role::Defined { .. } | Role::Match => left.root() == Some(function.symbol),
            Role::Closure => {
                left.root().is_some_and(|root| self.role(root) == Some(&Role::Apply))
                    && left.symbols().skip(1).eq([function.symbol])
                    && left[1].as_sym().is_some()
                    && Renumbering::default().apply(left).var_limit() as usize == left.len() - 2
                    && function.equations.len() == 1
            }
            _ => false,
        };
        if !is_headed {
            return flaw(0, 0, "this is no call of the function that is defined", "put the call on the left");
        }
        match self.misfit(left).filter(|_| function.role != Role::Closure).map(|offset| (offset, left[offset].as_sym()))
        {
            Some((offset, Some(symbol))) => {
                let name = signature.name(symbol);
                let hint = match signature.arity(symbol) {
                    0 => format!("declare it in a `datatype`, or with `vars {name}` if it is a variable"),
                    _ => {
                        "arguments on the left are made of constructors and variables; other laws go in `axiom`".into()
                    }
                };
                return flaw(0, offset, &format!("`{name}` is not a constructor"), &hint);
            }
            Some((offset, None)) => {
                let hint = "use another variable, and compare the two, as in `if x = y then a else b`";
                return flaw(0, offset, "this variable occurs twice on the left", hint);
            }
            None => {}
        }
        for (place, term) in equation.terms().enumerate().skip(1) {
            let unbound = term.var_outside(left);
            if let Some(offset) = term.iter().position(|cell| cell.is_var() && cell.as_var() == unbound) {
                return flaw(place, offset, "this variable does not occur on the left", "make it an argument");
            }
        }
        Ok(())
    }

    fn infer_group(&self, signature: &Signature, members: &[Member<'_>]) -> Result<Vec<Scheme>, Flaw> {
        let mut inference = Inference::default();
        for (function, _) in members.iter().filter(|member| self.declaration(member.0.symbol).is_none()) {
            inference.add_local(function.symbol, signature.arity(function.symbol));
        }
        for &(function, equations) in members {
            let declared = self.declaration(function.symbol).map(|declaration| &declaration.scheme);
            for &(place, equation) in equations {
                // The left side comes first, so that an error points at the part of the body that disagrees with it.
                let head = Equation::new(equation.left.clone(), equation.left.clone());
                let typing = inference.equation(&head, &[], self, signature).map_err(|flaw| flaw.within(place))?;
                let own = typing.occurrence(0, &equation.left, usize::from(function.role == Role::Closure));
                if let Some(declared) = declared.filter(|declared| !inference.fix(&own, declared.types())) {
                    let message = format!("this covers only a part of the sort that was declared, {declared}");
                    let error = Error::new(message).with_hint("declare a narrower sort, or none");
                    return Err(Flaw { error, equation: Some(place), subterm: Some((0, 0)) });
                }
                let whole = inference
                    .equation(equation, &typing.variables, self, signature)
                    .map_err(|flaw| flaw.within(place))?;
                if !inference.unify(whole.subterms[0][0], typing.subterms[0][0]) {
                    let error = Error::new("this does not have the sort that was declared for the result");
                    return Err(Flaw { error, equation: Some(place), subterm: Some((1, 0)) });
                }
            }
        }
        let found = |symbol: Sym| match self.declaration(symbol) {
            Some(declaration) => Ok(declaration.scheme.clone()),
            None => inference.generalised(&inference.local[&symbol]).map(scheme),
        };
        Ok(members.iter().map(|member| found(member.0.symbol)).collect::<Result<_, _>>()?)
    }

    /// One equation for each left side, if no two of those overlap.
    fn unconditional(
        &mut self,
        signature: &mut Signature,
        equations: &[(usize, &Equation)],
        budget: &Budget,
    ) -> Result<Vec<Equation>, Flaw> {
        let mut by_left: IndexMap<_, Vec<(usize, Equation)>> = IndexMap::new();
        for &(place, equation) in equations {
            let equation = equation.renumbered();
            budget.spend(by_left.len() + equation.size()).map_err(Flaw::stopped)?;
            let others = by_left.keys().filter(|other| **other != equation.left);
            if let Some(both) = others.filter_map(|other: &Vec<_>| overlap(other, &equation.left, signature)).next() {
                let error = Error::new(format!("two equations apply to {}", brief(signature, &both)))
                    .with_hint("make their cases distinct: the order of the equations does not count");
                return Err(Flaw { error, equation: Some(place), subterm: Some((0, 0)) });
            }
            by_left.entry(equation.left.clone()).or_default().push((place, equation));
        }
        by_left.values().map(|equations| Merger { library: self, signature, equations, budget }.merged()).collect()
    }

    /// Makes these functions free again, with all those whose definitions mention them.
    pub fn undefine(&mut self, symbols: impl IntoIterator<Item = Sym>) {
        let mut waiting: Vec<Sym> = symbols.into_iter().collect();
        while let Some(symbol) = waiting.pop() {
            let Some(old) = self.declaration(symbol).filter(|old| !old.equations.is_empty()) else { continue };
            self.put(symbol, old.scheme.clone(), Role::Free, Vec::new());
            let callers = self.declarations().filter(|(_, other)| other.mentioned().any(|seen| seen == symbol));
            waiting.extend(callers.map(|(caller, _)| caller));
        }
    }

    /// Whether the definition of a function has this equation.
    pub fn has_equation(&self, equation: &Equation) -> bool {
        let declaration = equation.left.root().and_then(|root| self.declaration(root));
        declaration.is_some_and(|declaration| declaration.equations.contains(&equation.renumbered()))
    }

    /// These symbols, and all that their definitions lead to.
    pub fn reached(&self, symbols: impl IntoIterator<Item = Sym>) -> IndexSet<Sym> {
        let (mut reached, mut next): (IndexSet<Sym>, _) = (symbols.into_iter().collect(), 0);
        while let Some(&symbol) = reached.get_index(next) {
            reached.extend(self.declaration(symbol).into_iter().flat_map(super::Declaration::mentioned));
            next += 1;
        }
        reached
    }
}

/// A function, and its equations with their places among all that were given.
type Member<'a> = (&'a Function, &'a [(usize, &'a Equation)]);

/// A term, cut short for a message.
pub(crate) fn brief(signature: &Signature, term: &Term) -> String {
    clipped(&signature.show(term).to_string(), 200, "...")
}
