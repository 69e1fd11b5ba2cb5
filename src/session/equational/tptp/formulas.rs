//! The statements of a problem that are more than equations, as first-order formulas.

use super::super::logic::read_formula;
use super::includes::Statement;
use super::posed::Posed;
use crate::report::{Error, Text, label, text};
use crate::rewriting::derivation::Fact;
use crate::rewriting::logic::{Formula, Input, Logical, Role, free_variables};
use crate::rewriting::term::{Cell, Signature, Sym, TermExt};
use crate::syntax::Form;
use crate::syntax::formats::tptp::Force;

impl Statement {
    /// None if it has a defined word such as `$sum`, or a role that neither asserts nor conjectures.
    pub(super) fn read(&self, signature: &mut Signature) -> Result<Option<Formula>, Error> {
        let tree = &self.formula.tree;
        let is_defined = |node: &crate::syntax::Node| node.form == Form::Name && node.name.starts_with('$');
        let is_beyond = tree.nodes().iter().any(|node| {
            let has_terms = matches!(node.form, Form::Symbol | Form::Name) || matches!(&*node.name, "=" | "!=");
            is_defined(node) && (!matches!(&*node.name, "$true" | "$false") || !node.operands.is_empty())
                || has_terms && node.operands.iter().any(|&operand| is_defined(&tree[operand]))
        });
        if is_beyond || self.formula.force == Force::Other {
            return Ok(None);
        }
        read_formula(tree, signature).map(Some).map_err(|error| self.file.locate(error))
    }

    fn role(&self) -> Role {
        match self.formula.role {
            "negated_conjecture" => Role::Denial,
            "conjecture" => Role::Goal,
            "question" => Role::Question,
            _ => Role::Axiom,
        }
    }
}

impl Posed {
    /// The constant that a predicate equals in the problem's equations.
    pub fn truth(&self) -> Option<&str> {
        self.vocabulary.truth.as_deref()
    }

    /// The place of the statement that gave `axiom`.
    pub fn source(&self, axiom: &Fact) -> Option<usize> {
        let written = axiom.written().filter(|_| !axiom.is_conditional())?;
        self.axiom_sources.get(&(written.left.clone(), written.right.clone())).copied()
    }

    /// Whether `axiom` is a part of a negated conjecture.
    pub fn supposes(&self, axiom: &Fact) -> bool {
        self.source(axiom).is_some_and(|source| self.statements[source].role() == Role::Denial)
    }

    /// The formulas that the problem asserts beside its equations, and perhaps its goal, each after the place of its statement.
    /// Several conjectures are one goal: their conjunction.
    pub fn inputs(&self, with_goal: bool) -> Vec<(usize, Input)> {
        let (mut inputs, mut goal) = (Vec::new(), None::<(usize, Input)>);
        for (source, formula) in &self.formulas {
            let (statement, role) = (&self.statements[*source], self.statements[*source].role());
            let name = statement.formula.name.text.as_str().into();
            match (formula, &mut goal) {
                _ if role.is_supposed() && !with_goal => {}
                (None, _) => {}
                (Some(formula), _) if !role.is_goal() => {
                    inputs.push((*source, Input { name, formula: formula.clone(), role }))
                }
                (Some(formula), None) => goal = Some((*source, Input { name, formula: formula.closed(), role })),
                (Some(formula), Some((_, Input { formula: all, .. }))) => {
                    let shift = all.cells.var_limit();
                    let apart = |&cell: &Cell| cell.as_var().map_or(cell, |variable| Cell::var(shift + variable));
                    let next: Vec<Cell> = formula.closed().cells.iter().map(apart).collect();
                    *all = Formula { cells: Logical::And.apply(&[&all.cells, &next]), variables: Vec::new() };
                }
            }
        }
        let is_whole =
            self.formulas.iter().all(|(source, it)| it.is_some() || !self.statements[*source].role().is_goal());
        inputs.extend(goal.filter(|_| is_whole));
        inputs
    }

    /// The quantifier that closes the formula at `source`, in TPTP's syntax.
    pub(super) fn closure(&self, source: usize) -> String {
        let formula =
            self.formulas.iter().find(|(place, _)| *place == source).and_then(|(_, formula)| formula.as_ref());
        let free = formula
            .into_iter()
            .flat_map(|it| free_variables(&it.cells).into_iter().map(|free| &*it.variables[free as usize]));
        Some(free.collect::<Vec<_>>().join(", "))
            .filter(|names| !names.is_empty())
            .map(|names| format!("! [{names}] : "))
            .unwrap_or_default()
    }

    /// Whether it has more than unit equations.
    pub fn is_first_order(&self) -> bool {
        !self.set_aside.is_empty()
    }

    /// Its numbers and distinct objects, which all differ. None if two might be spellings of one number.
    pub fn distinct_values(&self, signature: &Signature) -> Option<Vec<Sym>> {
        let is_plain = |name: &str| name.starts_with('"') || name.parse().is_ok_and(|it: i128| it.to_string() == name);
        let symbol = |name| signature.named(name).first().copied().filter(|_| is_plain(name));
        let mut symbols = self.vocabulary.values().map(symbol).collect::<Option<Vec<Sym>>>()?;
        symbols.sort();
        Some(symbols)
    }

    /// What first-order logic leaves out of the problem.
    pub fn beyond_logic(&self) -> Vec<Text> {
        let unread = self.formulas.iter().filter(|(_, formula)| formula.is_none());
        let unread = unread.map(|(source, _)| text![label(&self.statements[*source].formula.name.text)]);
        let distinct = self.has_distinct_values().then(|| text!["the fact that numbers and distinct objects differ"]);
        unread.chain(distinct).collect()
    }
}
