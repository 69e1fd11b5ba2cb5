//! Whether the equations of a problem still tell the instances of its polymorphic symbols apart.
//!
//! Equations keep no sorts, so one is lost if only an annotation, a binder or a term that was simplified away gave it.
//! That is harmless for a function that does the same at every sort, but `q(nil)` may hold for one sort of lists only.

use super::commands::Problem;
use super::formula::Statement;
use super::reader::Reader;
use super::sorts::Unifier;
use crate::rewriting::induct::library::{Scheme, Type};
use crate::rewriting::induct::program::Role;
use crate::rewriting::term::{Equation, Sym, Var};
use crate::run::Stop;

impl Reader<'_> {
    pub fn confuses_instances(&self, problem: &Problem) -> Result<bool, Stop> {
        if !self.library.declarations().any(|(symbol, _)| self.may_differ_by_sort(symbol)) {
            return Ok(false);
        }
        let (mut in_axioms, mut elsewhere) = (Vec::new(), Vec::new());
        for Statement { clause, .. } in &problem.axioms {
            in_axioms.extend(self.unsettled(&clause.equation, None, &clause.types)?);
        }
        if let Some(Ok(Statement { clause, .. })) = &problem.goal {
            elsewhere.extend(self.unsettled(&clause.equation, None, &clause.types)?);
        }
        for &function in &self.defined {
            for equation in self.library.declaration(function).into_iter().flat_map(|it| it.equations.iter()) {
                elsewhere.extend(self.unsettled(equation, Some(function), &[])?);
            }
        }
        // An axiom would be taken to hold at the sorts that the file does not use, too.
        let elsewhere = self.library.reached(elsewhere).into_iter().filter(|&symbol| !self.selects_at_one_sort(symbol));
        Ok(self.library.reached(in_axioms).into_iter().chain(elsewhere).any(|symbol| self.may_differ_by_sort(symbol)))
    }

    /// Two closures may be equal at one sort only, such as one with a single element.
    fn may_differ_by_sort(&self, symbol: Sym) -> bool {
        self.library.declaration(symbol).is_some_and(|declared| {
            let is_open = matches!(declared.role, Role::Free | Role::Closure | Role::Defined { terminates: false });
            parameters(declared.scheme.types()) > 0 && (is_open || self.partial_selectors.contains_key(&symbol))
        })
    }

    fn selects_at_one_sort(&self, symbol: Sym) -> bool {
        self.partial_selectors.get(&symbol).is_some_and(|sorts| sorts.len() == 1 && parameters(sorts.iter()) == 0)
    }

    /// The symbols of `equation` whose sorts follow neither from the function that it `defines` nor from the sorts of
    /// its `variables`.
    fn unsettled(&self, equation: &Equation, mut defines: Option<Sym>, variables: &[Type]) -> Result<Vec<Sym>, Stop> {
        let (mut unifier, mut variables) = (Unifier::default(), variables.to_vec());
        variables.extend((variables.len() as Var..equation.var_limit()).map(|_| unifier.unknown()));
        let (mut wanted, mut unknowns) = (Vec::new(), Vec::new());
        for (place, term) in equation.terms().enumerate() {
            if place % 2 == 0 {
                wanted = vec![unifier.unknown(); 2];
            }
            for cell in term {
                self.budget.spend(20)?;
                let declared = cell.as_sym().and_then(|symbol| Some((symbol, self.library.declaration(symbol)?)));
                let Scheme { arguments, result } = match (declared, cell.as_var()) {
                    (Some((symbol, declared)), _) if defines == Some(symbol) => {
                        defines = None;
                        declared.scheme.clone()
                    }
                    (Some((symbol, declared)), _) => {
                        let (scheme, own) = unifier.instantiate(&declared.scheme, parameters(declared.scheme.types()));
                        unknowns.extend(own.into_iter().map(|unknown| (symbol, unknown)));
                        scheme
                    }
                    (None, Some(variable)) => Scheme::new(Vec::new(), variables[variable as usize].clone()),
                    (None, None) => continue,
                };
                wanted.pop().into_iter().for_each(|sort| unifier.learn(&result, &sort));
                wanted.extend(arguments.into_iter().rev());
            }
        }
        Ok(unknowns.into_iter().filter(|(_, sort)| unifier.is_open(sort)).map(|(symbol, _)| symbol).collect())
    }
}

/// One more than the greatest type variable.
fn parameters<'t>(sorts: impl Iterator<Item = &'t Type>) -> usize {
    let limit = |part: &Type| if let Type::Variable(variable) = part { *variable as usize + 1 } else { 0 };
    sorts.flat_map(Type::parts).map(limit).max().unwrap_or(0)
}
