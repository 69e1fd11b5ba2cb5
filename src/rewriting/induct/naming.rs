//! The terms of one case as a reader sees them: with the case's patterns in the place of the constants that
//! were split, and with variables' names for the constants that are left.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::program::{Program, Role, SortId};
use crate::report::{Expr, Notation, Text, text};
use crate::rewriting::term::{Cell, Equation, Sym, Term, TermBuf, TermExt, Var, canonical, variable_name};

#[derive(Clone)]
pub(super) struct Naming<'p> {
    program: &'p Program,
    /// Each name is for a fixed constant or a variable.
    names: Vec<(Cell, Arc<str>)>,
    /// Constants with their patterns, outermost first.
    patterns: Vec<(Cell, TermBuf)>,
}

impl<'p> Naming<'p> {
    /// Names `cells`, which have these sorts. The first ones have the `preferred` names.
    pub fn new(
        program: &'p Program,
        cells: impl Iterator<Item = Cell>,
        sorts: &[SortId],
        preferred: &[Arc<str>],
    ) -> Self {
        let mut naming = Self { program, names: Vec::new(), patterns: Vec::new() };
        for (place, (cell, &sort)) in cells.zip(sorts).enumerate() {
            let name = preferred.get(place).cloned().unwrap_or_else(|| naming.unused(sort));
            naming.names.push((cell, name));
        }
        naming
    }

    fn unused(&self, sort: SortId) -> Arc<str> {
        let plural = if self.program.is_list(sort) { "s" } else { "" };
        let mut candidates = (0..).map(variable_name).map(|name| format!("{}{plural}{}", &name[..1], &name[1..]));
        let is_taken =
            |name: &str| self.names.iter().any(|it| *it.1 == *name) || !self.program.signature.named(name).is_empty();
        candidates.find(|name| !is_taken(name)).unwrap_or_default().into()
    }

    pub fn name(&self, cell: Cell) -> Option<&Arc<str>> {
        self.names.iter().find(|named| named.0 == cell).map(|named| &named.1)
    }

    /// Whether `term` is a fixed constant, which the reader takes for a variable.
    pub fn is_fixed(&self, term: &Term) -> bool {
        term.len() == 1 && (self.name(term[0]).is_some() || self.is_in_pattern(term[0]))
    }

    fn is_in_pattern(&self, constant: Cell) -> bool {
        self.patterns.iter().any(|(_, pattern)| pattern[1..].contains(&constant))
    }

    pub fn split(&mut self, constant: Cell, pattern: &Term) {
        self.patterns.push((constant, pattern.to_vec()));
    }

    /// Names what is new in a resolved pattern.
    pub fn introduce(&mut self, pattern: &Term) {
        for (&cell, symbol) in pattern.iter().zip(pattern.symbols()) {
            let described = self.program.symbol(symbol);
            if described.role != Role::Constructor && self.name(cell).is_none() {
                self.names.push((cell, self.unused(described.result)));
            }
        }
    }

    /// `term` with the patterns put in.
    pub fn resolved(&self, term: &Term) -> TermBuf {
        let mut term = term.to_vec();
        for (constant, pattern) in &self.patterns {
            while let Some(offset) = term.iter().position(|cell| cell == constant) {
                term = term.replaced(offset, pattern);
            }
        }
        canonical(&term)
    }

    pub fn term(&self, term: &Term) -> Expr {
        let place = |cell: &Cell| self.names.iter().position(|named| named.0 == *cell);
        let numbered: TermBuf = term.iter().map(|cell| place(cell).map_or(*cell, |it| Cell::var(it as Var))).collect();
        let mut scope = self.program.signature.scope(&[]);
        let mut shown = scope.term(&numbered);
        let names: FxHashMap<_, _> = (0..).zip(&self.names).map(|(it, named)| (scope.variable(it), &named.1)).collect();
        for node in shown.nodes.iter_mut().filter(|node| node.notation == Notation::Variable) {
            node.name = names.get(&node.name).map_or(&node.name, |name| name).clone();
        }
        shown
    }

    /// `left = right`, as one would say it of truth values.
    pub fn literal(&self, left: &Term, right: &Term) -> Expr {
        let is = |term: &Term, value: Sym| term.root() == Some(value);
        let compares = left.root().is_some_and(|symbol| self.program.symbol(symbol).role == Role::Equal);
        match (is(right, self.program.truth), is(right, self.program.falsity)) {
            (true, _) if compares => Expr::connect("=", left.args().map(|side| self.term(side))),
            (_, true) if compares => Expr::connect("!=", left.args().map(|side| self.term(side))),
            (true, _) if left.len() > 1 => self.term(left),
            _ => Expr::connect("=", [self.term(left), self.term(right)]),
        }
    }

    pub fn equation(&self, Equation { left, right, conditions }: &Equation) -> Expr {
        let conditions = conditions.iter().map(|condition| self.literal(&condition.left, &condition.right));
        let conditions = (conditions.len() > 0).then(|| Expr::connect("and", conditions));
        Expr::connect("if", [self.literal(left, right)].into_iter().chain(conditions))
    }

    /// The same naming, with names for the variables in `terms`.
    pub fn over<'t>(&self, terms: impl IntoIterator<Item = &'t Term>) -> Self {
        let mut naming = self.clone();
        for term in terms {
            let mut expected = vec![self.program.boolean];
            for (offset, &cell) in term.iter().enumerate() {
                let sort = expected.pop().unwrap_or(self.program.boolean);
                if let Some(symbol) = cell.as_sym() {
                    let sorts = self.program.symbol(symbol).arguments.iter().rev().cycle();
                    expected.extend(sorts.take(term.at(offset).args().count()));
                } else if naming.name(cell).is_none() {
                    naming.names.push((cell, naming.unused(sort)));
                }
            }
        }
        naming
    }

    /// A fact of this case, and the variables that it holds for.
    pub fn fact(&self, equation: &Equation) -> Text {
        let equation = equation.map(|term| self.resolved(term));
        let naming = self.over(equation.terms());
        let general: Vec<&str> = naming.names[self.names.len()..].iter().map(|named| &*named.1).collect();
        let range = if general.is_empty() { String::new() } else { format!(", for all {}", general.join(", ")) };
        text![naming.equation(&equation), range]
    }
}
