//! The axioms and theorems that are no equations.

use std::sync::Arc;

use super::super::Theory;
use super::super::theory::Latest;
use super::read::read_formula;
use crate::report::{Block, Error, Expr, Outcome, label, quote};
use crate::rewriting::derivation::Names;
use crate::rewriting::logic::Formula;
use crate::rewriting::term::Signature;
use crate::session::{Answer, Context};
use crate::syntax::{Tree, Word};

#[derive(Clone)]
pub(in super::super) struct Stated {
    pub name: Arc<str>,
    pub formula: Formula,
    /// For a theorem, the names of the axioms and theorems that it rests on.
    pub basis: Option<Vec<Arc<str>>>,
    /// How it is explained. A saved session does not hold the proof of a theorem.
    pub told: Option<Arc<[Block]>>,
}

impl Stated {
    pub fn row(&self, signature: &Signature) -> Block {
        let is_hearsay = self.basis.is_some() && self.told.is_none();
        Block::row(
            label(&self.name),
            self.formula.show(signature),
            if is_hearsay { "says the saved session" } else { "" },
        )
    }

    pub fn shown(&self, signature: &Signature) -> Outcome {
        let statement = self.formula.show(signature).to_string();
        Outcome::ok().show([self.row(signature)]).with("name", &*self.name).with("statement", statement)
    }
}

impl Theory {
    pub(in super::super) fn formula(&self, name: &str) -> Option<&Stated> {
        self.formulas.iter().find(|stated| &*stated.name == name)
    }

    pub(super) fn has_statement(&self, name: &str) -> bool {
        self.named(name).is_some() || self.formula(name).is_some()
    }

    pub(in super::super) fn formula_axioms(&self) -> impl Iterator<Item = &Stated> {
        self.formulas.iter().filter(|stated| stated.basis.is_none())
    }

    pub(in super::super) fn formula_theorems(&self) -> impl Iterator<Item = &Stated> {
        self.formulas.iter().filter(|stated| stated.basis.is_some())
    }

    /// Keeps it, under a name from [`claim_name`](Self::claim_name).
    pub(in super::super) fn add_formula(&mut self, stated: Stated) {
        match stated.basis {
            None => self.exchange(None, None),
            Some(_) => self.drop_search(),
        }
        self.latest = stated.told.clone().map_or(Latest::Nothing, |told| Latest::Account(told, [].into()));
        self.formulas.push_back_mut(stated);
    }

    /// Drops the `unwanted` formulas, and the theorems whose basis has lost something. Gives the names of the latter.
    pub(in super::super) fn withdraw_formulas(&mut self, unwanted: &[&Word]) -> Vec<Arc<str>> {
        let mut gone = Vec::new();
        for stated in &std::mem::take(&mut self.formulas) {
            let stands = |name: &Arc<str>| self.has_statement(name);
            match unwanted.iter().any(|word| *word.text == *stated.name) {
                true => {}
                false if stated.basis.iter().flatten().all(stands) => self.formulas.push_back_mut(stated.clone()),
                false => gone.push(stated.name.clone()),
            }
        }
        gone
    }
}

pub(in super::super) fn axiom(name: Option<&Word>, tree: &Tree, context: &mut Context<'_>) -> Answer {
    let theory = context.change();
    let formula = read_formula(tree, &mut theory.signature)?;
    let name = theory.claim_name(name, Names::equation)?;
    let told = [Block::row(label(&name), formula.show(&theory.signature), "given")];
    let stated = Stated { name, formula, basis: None, told: Some(told.into()) };
    let outcome = stated.shown(&theory.signature);
    theory.add_formula(stated);
    Ok(outcome)
}

/// `tree` with its connectives and predicates as they were typed.
pub(in super::super) fn as_typed(tree: &Tree, signature: &Signature) -> Option<Expr> {
    let mut signature = signature.clone();
    read_formula(tree, &mut signature).ok().map(|formula| formula.show(&signature))
}

/// The keyword and the items of a `restore` line for each formula.
pub(in super::super) fn saved_lines(theory: &Theory) -> impl Iterator<Item = (&'static str, Vec<String>)> {
    theory.formulas.iter().map(|stated| {
        let mut items = vec![quote(&stated.name), stated.formula.show(&theory.signature).to_string()];
        items.extend(stated.basis.iter().flatten().filter(|name| theory.has_statement(name)).map(|name| quote(name)));
        (if stated.basis.is_some() { "consequence" } else { "formula" }, items)
    })
}

/// `basis` is none for an axiom.
pub(in super::super) fn restore(
    name: &Word,
    tree: &Tree,
    basis: Option<Vec<Word>>,
    theory: &mut Theory,
) -> Result<(), Error> {
    for premise in basis.iter().flatten().filter(|premise| theory.formula(&premise.text).is_none()) {
        theory.find(premise)?;
    }
    let formula = read_formula(tree, &mut theory.signature)?;
    let name = theory.claim_name(Some(name), Names::equation)?;
    let basis = basis.map(|basis| basis.iter().map(|premise| premise.text.as_str().into()).collect());
    let told = basis.is_none().then(|| [Block::row(label(&name), formula.show(&theory.signature), "given")].into());
    theory.add_formula(Stated { name, formula, basis, told });
    Ok(())
}
