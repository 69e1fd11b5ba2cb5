//! The problem that the loaded TPTP files pose together.
//!
//! Invariant: the problem is unsatisfiable, or its conjecture a theorem, if the axioms prove one of the goals.
//! If nothing is set aside, the converse holds too.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::goal::Goal;
use super::includes::Statement;
use super::units::{Part, parts};
use super::vocabulary::{Kind, Vocabulary};
use crate::report::Error;
use crate::rewriting::logic::Formula;
use crate::rewriting::term::{Cell, Equation, Signature, TermBuf};
use crate::run::Budget;
use crate::session::Failure;
use crate::session::terms::Reader;
use crate::syntax::formats::tptp::Force;
use crate::syntax::{Form, NodeId, Tree};

pub(in crate::session::equational) struct Posed {
    /// Proving any one settles the problem. Disproving takes all of them, and nothing set aside.
    pub goals: Vec<Goal>,
    /// What the SZS lines call it.
    pub(super) name: String,
    pub(super) statements: Vec<Arc<Statement>>,
    pub(super) vocabulary: Vocabulary,
    /// For each goal, the place of its statement.
    pub(super) goal_sources: Vec<usize>,
    /// The place of the statement that gives an axiom with these sides.
    pub(super) axiom_sources: FxHashMap<(TermBuf, TermBuf), usize>,
    /// The places of the statements that say more than their axioms and goals do.
    pub(super) set_aside: Vec<usize>,
    /// By its place, each statement that is not all axioms. None if it is beyond first-order logic.
    pub(super) formulas: Vec<(usize, Option<Formula>)>,
}

/// An equation that the statement at `source` asserts.
pub(super) struct Unit {
    pub source: usize,
    pub equation: Equation,
    pub variables: Vec<Arc<str>>,
}

impl Posed {
    /// The problem and its axioms. `truth` is the constant that earlier axioms use for their predicates.
    pub(super) fn new(
        name: String,
        statements: Vec<Arc<Statement>>,
        truth: Option<String>,
        signature: &mut Signature,
        budget: &Budget,
    ) -> Result<(Self, Vec<Unit>), Failure> {
        let vocabulary = Vocabulary::new(&statements, truth)?;
        let all_parts = usable_parts(&statements);
        let (goals, goal_sources, axiom_sources, set_aside, formulas) = Default::default();
        let mut posed = Self {
            goals,
            name,
            statements: statements.clone(),
            vocabulary,
            goal_sources,
            axiom_sources,
            set_aside,
            formulas,
        };
        let mut axioms = Vec::new();
        for (source, (statement, parts)) in statements.iter().zip(all_parts).enumerate() {
            let tree = &statement.formula.tree;
            budget.spend(10 * tree.nodes().len())?;
            if statement.formula.force != Force::Asserted || !parts.iter().all(|part| matches!(part, Part::Axiom(_))) {
                posed.formulas.push((source, statement.read(signature)?));
            }
            for part in parts {
                let axiom = posed.add(part, source, tree, signature).map_err(|error| statement.file.locate(error))?;
                axioms.extend(axiom);
            }
        }
        posed.set_aside.dedup();
        Ok((posed, axioms))
    }

    pub fn has_set_aside(&self) -> bool {
        !self.set_aside.is_empty() || self.has_distinct_values()
    }

    /// Whether it denies nothing, so that it holds in a model with one element.
    pub fn is_trivially_satisfiable(&self) -> bool {
        self.goals.is_empty() && !self.has_set_aside()
    }

    pub(super) fn has_distinct_values(&self) -> bool {
        self.vocabulary.count(Kind::Value) > 1
    }

    /// Whether the theory assumes what the problem does, and nothing else.
    pub(super) fn has_axioms(&self, theory: &super::super::Theory) -> bool {
        let written = theory.axioms.iter().filter_map(|axiom| axiom.written());
        let stated: rustc_hash::FxHashSet<(TermBuf, TermBuf)> =
            written.map(|axiom| (axiom.left.clone(), axiom.right.clone())).collect();
        theory.formula_axioms().next().is_none()
            && theory.axioms.iter().all(|axiom| !axiom.is_conditional())
            && stated.len() == self.axiom_sources.len()
            && stated.iter().all(|sides| self.axiom_sources.contains_key(sides))
    }

    pub(super) fn has_conjecture(&self) -> bool {
        self.statements.iter().any(|statement| statement.formula.force == Force::Conjectured)
    }

    fn add(
        &mut self,
        part: Part<'_>,
        source: usize,
        tree: &Tree,
        signature: &mut Signature,
    ) -> Result<Option<Unit>, Error> {
        let goal = match part {
            Part::Unusable => {
                self.set_aside.push(source);
                return Ok(None);
            }
            Part::Axiom(atom) => {
                let (equation, variables) = self.equation(tree, atom, signature)?;
                self.axiom_sources.entry((equation.left.clone(), equation.right.clone())).or_insert(source);
                return Ok(Some(Unit { source, equation, variables: readable(&variables, signature) }));
            }
            Part::Goal(atom, existential) => {
                let (equation, variables) = self.equation(tree, atom, signature)?;
                let existentials = (0..).zip(&variables).filter(|(_, name)| existential.contains(&***name));
                let existentials = existentials.map(|(variable, _)| variable).collect();
                Goal { equation, existentials, variables: readable(&variables, signature) }
            }
            // `$false` denies that anything equals itself.
            Part::Absurd => Goal {
                equation: Equation::new(vec![Cell::var(0)], vec![Cell::var(0)]),
                variables: readable(&["X".into()], signature),
                existentials: Vec::new(),
            },
        };
        self.goals.push(goal);
        self.goal_sources.push(source);
        Ok(None)
    }

    fn equation(
        &self,
        tree: &Tree,
        atom: NodeId,
        signature: &mut Signature,
    ) -> Result<(Equation, Vec<Arc<str>>), Error> {
        let (mut reader, node) = (Reader::as_written(signature), &tree[atom]);
        let equation = match (node.form, &node.operands[..]) {
            (Form::Connective, &[left, right]) => Equation::new(reader.term(tree, left)?, reader.term(tree, right)?),
            _ => {
                let mut truth = Tree::default();
                truth.push(self.vocabulary.truth.as_deref().unwrap_or_default(), Form::Symbol, node.head, &[]);
                Equation::new(reader.term(tree, atom)?, reader.term(&truth, truth.root())?)
            }
        };
        Ok((equation, reader.variable_names()))
    }
}

/// The parts of each statement, with those marked unusable that the rest of the problem makes so.
fn usable_parts(statements: &[Arc<Statement>]) -> Vec<Vec<Part<'_>>> {
    let is_conjecture = |statement: &Statement| statement.formula.force == Force::Conjectured;
    let has_several = statements.iter().filter(|statement| is_conjecture(statement)).count() > 1;
    let mut all: Vec<Vec<Part<'_>>> = Vec::new();
    let mut asserted = FxHashSet::default();
    for statement in statements {
        let parts =
            if has_several && is_conjecture(statement) { vec![Part::Unusable] } else { parts(&statement.formula) };
        asserted.extend(parts.iter().filter_map(|part| match part {
            Part::Axiom(atom) => predicate(statement, *atom),
            _ => None,
        }));
        all.push(parts);
    }
    // If all things are equal, `p(a) = true` follows, though `p(a)` does so only when `p` holds of something.
    for (statement, parts) in statements.iter().zip(&mut all) {
        for part in parts {
            if matches!(part, Part::Goal(atom, _) if predicate(statement, *atom).is_some_and(|it| !asserted.contains(&it)))
            {
                *part = Part::Unusable;
            }
        }
    }
    all
}

/// With its arity, since `'-'` may have two.
fn predicate(statement: &Statement, atom: NodeId) -> Option<(&str, usize)> {
    let node = &statement.formula.tree[atom];
    (node.form == Form::Symbol).then_some((&*node.name, node.operands.len()))
}

/// The file's names if eqlab reads them all as variables, and otherwise `x`, `y`, `z`...
fn readable(names: &[Arc<str>], signature: &Signature) -> Vec<Arc<str>> {
    let mut scope = signature.scope(names);
    (0..).take(names.len()).map(|variable| scope.variable(variable)).collect()
}
