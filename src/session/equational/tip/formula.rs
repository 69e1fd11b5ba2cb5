//! An assertion or a goal as an equation with conditions.

use std::sync::Arc;

use indexmap::IndexSet;

use super::body::{Form, NodeId};
use super::check::Checker;
use super::lower::Lowering;
use super::reader::Reader;
use super::sorts::{parametric, renumbered};
use crate::report::Error;
use crate::rewriting::induct::library::{Function, Scheme, Type, TypedClause};
use crate::rewriting::induct::program::Role;
use crate::rewriting::term::{Cell, Connective, Equation, Literal, TermBuf, Var, apply};
use crate::session::Failure;
use crate::syntax::formats::tip::Item;

pub(in super::super) struct Statement {
    pub clause: TypedClause,
    /// As the file names them.
    pub variables: Vec<Arc<str>>,
}

impl<'a> Reader<'a> {
    /// The inner error says why a well-formed formula is no clause. Its helpers are named after `stem`.
    pub fn statement(&mut self, item: Item<'a>, stem: &str) -> Result<Result<Statement, Error>, Failure> {
        let (parameters, formula) = parametric(item)?;
        let mut checker = Checker::new(self, parameters, &[]);
        let root = checker.term_of(formula, &Type::boolean(), Some(true))?;
        if let Some(refusal) = checker.inner_quantifier.take() {
            return Ok(Err(refusal));
        }
        let body = checker.finish(item)?;
        let mut lowering = Lowering::new(self, body, stem);
        let equation = lowering.clause(root)?;
        let Lowering { body, helpers, .. } = lowering;
        self.define(item, &helpers)?;
        let (mut used, mut seen) = (IndexSet::new(), IndexSet::new());
        let mut renumber = |cell: &Cell| cell.as_var().map_or(*cell, |old| Cell::var(used.insert_full(old).0 as Var));
        let equation = equation.map(|term| term.iter().map(&mut renumber).collect());
        let types = used.iter().map(|&old| renumbered(&body.variable(old).sort, &mut seen)).collect();
        let variables = used.iter().map(|&old| body.variable(old).name.as_str().into()).collect();
        Ok(Ok(Statement { clause: TypedClause { equation, types }, variables }))
    }

    /// An axiom holds at every sort that its symbols allow. If that is more than the file says, it gets a condition
    /// that is always true and that only its own sorts can meet.
    pub fn with_its_sorts(&mut self, mut axiom: Statement, place: Item<'_>) -> Result<Statement, Failure> {
        let TypedClause { equation, types } = &mut axiom.clause;
        let inferred = self.library.clone().infer_symbols(self.signature, &[], Some(equation)).map_err(Error::from)?;
        let mut seen = IndexSet::new();
        if !inferred.iter().map(|sort| renumbered(sort, &mut seen)).eq(types.iter().cloned()) {
            let symbol = self.fresh("in_sorts", types.len())?;
            let left = apply(symbol, (0..types.len() as Var).map(|variable| [Cell::var(variable)]));
            let right = vec![Cell::new(self.booleans[1], 1)];
            let (scheme, role) =
                (Some(Scheme::new(types.clone(), Type::boolean())), Role::Defined { terminates: true });
            let equations = vec![Equation::new(left.clone(), right.clone())];
            self.define(place, &[Function { symbol, scheme, role, equations }])?;
            equation.conditions.push(Literal { left, right, equal: true });
        }
        Ok(axiom)
    }
}

impl Lowering<'_, '_> {
    fn clause(&mut self, mut node: NodeId) -> Result<Equation, Failure> {
        let (mut premises, mut holds) = (Vec::new(), true);
        loop {
            match (self.connective(node), holds) {
                (Some((Connective::Not, &[inner])), _) => (node, holds) = (inner, !holds),
                (Some((Connective::Implies, &[premise, rest])), true)
                | (Some((Connective::And, &[premise, rest])), false) => {
                    premises.push((premise, true));
                    node = rest;
                }
                (Some((Connective::Or, &[first, rest])), true)
                    if matches!(self.connective(first), Some((Connective::Not, _))) =>
                {
                    premises.push((first, false));
                    node = rest;
                }
                _ => break,
            }
        }
        let (left, right) = self.sides(node, holds)?;
        let mut conditions = Vec::new();
        premises.reverse();
        while let Some((node, holds)) = premises.pop() {
            match (self.connective(node), holds) {
                (Some((Connective::Not, &[inner])), _) => premises.push((inner, !holds)),
                (Some((Connective::And, &[first, second])), true)
                | (Some((Connective::Or, &[first, second])), false) => {
                    premises.extend([(second, holds), (first, holds)]);
                }
                _ => conditions.push(self.sides(node, holds).map(|(left, right)| Literal {
                    left,
                    right,
                    equal: true,
                })?),
            }
        }
        Ok(Equation { left, right, conditions })
    }

    fn connective(&self, node: NodeId) -> Option<(Connective, &[NodeId])> {
        let Form::Call(symbol, parts) = &self.body.nodes[self.body.inlined(node)].form else { return None };
        Some((self.reader.signature.as_connective(*symbol)?, parts))
    }

    /// The equation that says that the formula `holds`, or that it does not.
    fn sides(&mut self, node: NodeId, holds: bool) -> Result<(TermBuf, TermBuf), Failure> {
        match self.connective(node) {
            Some((Connective::Equal, &[left, right])) if holds => Ok((self.term(left)?, self.term(right)?)),
            _ => Ok((self.term(node)?, vec![Cell::new(self.reader.booleans[usize::from(holds)], 1)])),
        }
    }
}
