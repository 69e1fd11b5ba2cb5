//! Theorems about the values of datatypes. They need not hold in every model, so only induction uses them.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::super::Theory;
use super::goal::InductiveGoal;
use super::show::show_clause;
use crate::report::{Block, Expr, Outcome, label, listing, text};
use crate::rewriting::induct::library::{Type, TypedClause};
use crate::rewriting::term::{Equation, Renumbering, Signature, Sym, TermExt};

#[derive(Clone)]
pub(in super::super) struct InductiveTheorem {
    pub name: Arc<str>,
    pub(super) clause: TypedClause,
    pub(super) variables: Vec<Arc<str>>,
    /// The axioms, rules and earlier theorems that its proof could use.
    pub(super) basis: Vec<Arc<str>>,
    /// Its proof in words. None if it comes from a saved session, which does not hold that.
    pub told: Option<Arc<[Block]>>,
}

impl InductiveTheorem {
    pub fn show(&self, signature: &Signature) -> Expr {
        show_clause(&self.clause.equation, &self.variables, signature)
    }

    pub fn row(&self, signature: &Signature) -> Block {
        let note = if self.told.is_none() { "by induction, says the saved session" } else { "by induction" };
        Block::row(label(&self.name), self.show(signature), note)
    }
}

impl Theory {
    /// Keeps a goal that has been proved, under a name from [`claim_name`](Self::claim_name).
    pub(in super::super) fn add_inductive_theorem(&mut self, name: Arc<str>, goal: &InductiveGoal, told: Arc<[Block]>) {
        let Ok((program, _)) = goal.program() else { return };
        let present: FxHashSet<&str> =
            program.signature.symbols().map(|symbol| program.signature.name(symbol)).collect();
        let definitions = self.axioms.iter().filter(|axiom| {
            let left = &axiom.written().unwrap_or(&axiom.equation).left;
            left.root().is_some_and(|root| present.contains(self.signature.name(root)))
        });
        let givens = program.givens.iter().map(|given| given.name.as_str().into());
        let basis: IndexSet<Arc<str>> = definitions.map(|axiom| axiom.name.clone()).chain(givens).collect();
        let mut renumbering = Renumbering::default();
        let equation = goal.clause.equation.map(|term| renumbering.apply(term));
        // A sort that was made up for this goal is worked out afresh wherever the theorem is used.
        let mut open = IndexSet::new();
        let mut general = |part: &Type| {
            let is_lasting = |name: &str| name == Type::FUNCTION || self.library.parameters(name).is_some();
            (!part.name().is_some_and(is_lasting)).then(|| Type::Variable(open.insert_full(part.clone()).0 as u32))
        };
        let originals = || renumbering.originals().iter().map(|&old| old as usize);
        let types =
            originals().map_while(|old| goal.clause.types.get(old)).map(|sort| sort.replacing(&mut general)).collect();
        let variables = originals().map_while(|old| goal.variables.get(old).cloned()).collect();
        let (clause, basis) = (TypedClause { equation, types }, basis.into_iter().collect());
        self.inductive.push_back_mut(InductiveTheorem { name, clause, variables, basis, told: Some(told) });
        self.drop_search();
    }

    pub(in super::super) fn inductive_theorem(&self, name: &str) -> Option<&InductiveTheorem> {
        self.inductive.iter().find(|theorem| &*theorem.name == name)
    }

    /// Drops the `unwanted` theorems, and those whose basis has lost something. Gives their names.
    pub(super) fn withdraw_theorems(&mut self, unwanted: impl Fn(&InductiveTheorem, &Theory) -> bool) -> Vec<Arc<str>> {
        let mut gone = Vec::new();
        for theorem in &std::mem::take(&mut self.inductive) {
            let stands = |name: &Arc<str>| self.named(name).is_some() || self.inductive_theorem(name).is_some();
            match !unwanted(theorem, self) && theorem.basis.iter().all(stands) {
                true => self.inductive.push_back_mut(theorem.clone()),
                false => gone.push(theorem.name.clone()),
            }
        }
        gone
    }

    /// Drops what was proved while the sorts of these symbols could only be inferred, and says so.
    pub(super) fn withdraw_theorems_on(&mut self, symbols: &[Sym], outcome: Outcome) -> Outcome {
        let mentions = |equation: &Equation| equation.symbols().any(|symbol| symbols.contains(&symbol));
        let gone = self.withdraw_theorems(|theorem, theory| {
            let mut basis = theorem.basis.iter().filter_map(|name| theory.named(name));
            mentions(&theorem.clause.equation) || basis.any(|fact| mentions(&fact.equation))
        });
        match gone.is_empty() {
            true => outcome,
            false => outcome.say(text![
                "This changes the meaning of ",
                listing(gone.iter().map(|name| label(name))),
                ", so it must be proved again."
            ]),
        }
    }
}
