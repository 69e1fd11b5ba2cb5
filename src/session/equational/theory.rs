//! The axioms, and what has been made of them.
//!
//! The current rules and equations always say the same as the axioms. Every change goes through a method
//! here, which withdraws the claim of completeness and drops unfinished work.

mod meaning;
mod revise;
mod unfinished;

use std::sync::Arc;

use rpds::{HashTrieMapSync, HashTrieSetSync, RedBlackTreeMapSync, VectorSync};
use serde_json::Value;

pub(super) use unfinished::Unfinished;

use super::checks::Provisos;
use super::choice::OrderChoice;
use super::datatypes::InductiveTheorem;
use super::logic::Stated;
use super::tip::PosedGoal;
use super::tptp::Posed;
use crate::proof::Certificate;
use crate::report::{Block, Error, Outcome};
use crate::rewriting::complete::{Run, Start};
use crate::rewriting::derivation::{Fact, FactRef, Names};
use crate::rewriting::induct::library::Library;
use crate::rewriting::order::Order;
use crate::rewriting::term::{Signature, Sym, TermBuf};
use crate::session::polynomial::Polynomials;
use crate::syntax::Word;

/// Facts in the order in which they arose.
#[derive(Clone, Default)]
pub(super) struct Facts(RedBlackTreeMapSync<u64, FactRef>);

impl Facts {
    pub fn iter(&self) -> impl Iterator<Item = &FactRef> {
        self.0.values()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, fact: &Fact) -> bool {
        self.0.contains_key(&fact.serial)
    }

    pub fn insert(&mut self, fact: &FactRef) {
        self.0.insert_mut(fact.serial, fact.clone());
    }

    fn remove(&mut self, fact: &Fact) {
        self.0.remove_mut(&fact.serial);
    }
}

/// What a bare `explain` explains.
#[derive(Clone, Default)]
pub(super) enum Latest {
    #[default]
    Nothing,
    Facts(Arc<[FactRef]>),
    /// The reason in words, and the facts that it cites.
    Account(Arc<[Block]>, Arc<[FactRef]>),
}

/// Everything that `undo` restores. Cloning it is cheap.
#[derive(Clone, Default)]
pub(crate) struct Theory {
    pub signature: Signature,
    pub(super) library: Library,
    pub(super) axioms: Facts,
    current: Facts,
    pub(super) theorems: Facts,
    pub(super) inductive: VectorSync<InductiveTheorem>,
    /// The axioms and theorems that are no equations.
    pub(super) formulas: VectorSync<Stated>,
    /// Every fact that the user may have seen, so that it can be explained.
    known: HashTrieMapSync<Arc<str>, FactRef>,
    /// The left sides of the rules whose direction the user chose.
    pinned: HashTrieSetSync<TermBuf>,
    pub(super) counters: Names,
    choice: Arc<OrderChoice>,
    /// The ordering under which the rules were last oriented, and whether the user has since asked for another.
    found: Option<(Arc<Order>, bool)>,
    complete: bool,
    pub(super) unfinished: Unfinished,
    pub(super) latest: Latest,
    /// The problem of the TPTP files that were loaded.
    pub(super) posed: Option<Arc<Posed>>,
    /// The goal of the TIP file that was loaded, unless a TPTP file came after it.
    pub(super) tip_goal: Option<Arc<PosedGoal>>,
    pub(super) provisos: Arc<Provisos>,
    /// The proof of the last verdict, if it has one.
    pub certificate: Option<Arc<Certificate>>,
    pub polynomials: Polynomials,
}

impl Theory {
    /// The names of its facts and symbols.
    pub fn names(&self) -> Vec<String> {
        let facts = self.current.iter().chain(self.axioms.iter()).chain(self.theorems.iter());
        let symbols = self.signature.symbols().map(|symbol| self.signature.name(symbol).to_owned());
        let inductive = self.inductive.iter().map(|theorem| theorem.name.to_string());
        facts
            .map(|fact| fact.name.to_string())
            .chain(inductive)
            .chain(self.formulas.iter().map(|stated| stated.name.to_string()))
            .chain(symbols)
            .chain(self.polynomials.names())
            .collect()
    }

    /// Makes what `outcome` says the thing that a bare `explain` shows.
    pub fn account_for(&mut self, outcome: &Outcome) {
        self.latest = Latest::Account(outcome.body.clone().into(), [].into());
    }

    pub fn certificate(&self) -> Option<&Certificate> {
        self.certificate.as_deref()
    }

    pub(super) fn current(&self) -> &Facts {
        &self.current
    }

    pub(super) fn rules(&self) -> impl Iterator<Item = &FactRef> {
        self.current.iter().filter(|fact| fact.is_rule)
    }

    pub(super) fn equations(&self) -> impl Iterator<Item = &FactRef> {
        self.current.iter().filter(|fact| !fact.is_rule)
    }

    pub(super) fn plain_rules(&self) -> impl Iterator<Item = &FactRef> {
        self.rules().filter(|rule| !rule.is_conditional())
    }

    /// Whether the rules terminate, are confluent, and decide the axioms.
    pub(super) fn is_complete(&self) -> bool {
        self.complete
    }

    /// Whether a formula, a loaded problem or a built-in function says more than the equations do.
    /// Then completion disproves nothing.
    pub(super) fn has_set_aside(&self) -> bool {
        self.posed.as_ref().is_some_and(|posed| posed.has_set_aside())
            || self.axioms_use_connectives()
            || self.formula_axioms().next().is_some()
    }

    /// Whether an axiom has `if` or a formula within a term.
    pub(super) fn axioms_use_connectives(&self) -> bool {
        self.axioms.iter().any(|axiom| self.signature.has_connectives(&axiom.equation))
    }

    pub(super) fn pose(&mut self, posed: Posed) {
        self.complete &= !posed.has_set_aside();
        self.tip_goal = None;
        (self.posed, self.unfinished) = (Some(Arc::new(posed)), Unfinished::Nothing);
    }

    pub(super) fn is_pinned(&self, fact: &Fact) -> bool {
        fact.is_rule && self.pinned.contains(&fact.equation.left)
    }

    pub(super) fn choice(&self) -> &OrderChoice {
        &self.choice
    }

    pub(super) fn found_order(&self) -> Option<&Arc<Order>> {
        self.found.as_ref().map(|(order, _)| order)
    }

    /// The ordering that was found, if it is within what the user asks for now.
    pub(super) fn order_in_force(&self) -> Option<&Arc<Order>> {
        self.found.as_ref().filter(|(_, superseded)| !superseded).map(|(order, _)| order)
    }

    /// The symbols that the axioms use.
    pub(super) fn symbols(&self) -> Arc<[Sym]> {
        self.signature.used_in(self.axioms.iter().chain(self.current.iter()).map(|fact| &fact.equation)).into()
    }

    pub fn named(&self, name: &str) -> Option<&FactRef> {
        self.known.get(name)
    }

    /// The theorems that hold in every model.
    pub(super) fn lemmas(&self) -> impl Iterator<Item = &FactRef> {
        self.theorems.iter().filter(|theorem| !theorem.assumes_distinctness())
    }

    /// Whether `fact` has its name in this theory.
    pub(super) fn knows(&self, fact: &Fact) -> bool {
        self.named(&fact.name).is_some_and(|known| known.serial == fact.serial)
    }

    /// Whether all that is assumed is an equation without conditions.
    pub(super) fn is_equational(&self) -> bool {
        !self.has_set_aside() && !self.axioms.iter().any(|axiom| axiom.is_conditional())
    }

    pub(super) fn find(&self, name: &Word) -> Result<&FactRef, Error> {
        self.named(&name.text).ok_or_else(|| {
            if self.inductive_theorem(&name.text).is_some() {
                let error =
                    Error::at(name.span, format!("{} was proved by induction, and is no rule or equation", name.text));
                return error.with_hint("a saved session does not hold such a proof; `prove` finds it again");
            }
            if self.formula(&name.text).is_some() {
                let error = Error::at(name.span, format!("{} is a formula, and no rule or equation", name.text));
                return error.with_hint("a saved session does not hold the proof of a formula; `prove` finds it again");
            }
            let names = self.current.iter().chain(self.theorems.iter()).map(|fact| &*fact.name);
            let error = Error::at(name.span, format!("nothing is named `{}`", name.text));
            error.suggesting(&name.text, names, "`show` lists the equations and rules with their names")
        })
    }

    /// A rule or equation that is in use now.
    pub(super) fn find_current(&self, name: &Word) -> Result<&FactRef, Error> {
        let fact = self.find(name)?;
        if self.current.contains(fact) {
            return Ok(fact);
        }
        let error = Error::at(name.span, format!("{} is not among the current rules and equations", fact.name));
        Err(error.with_hint("`show` lists them"))
    }

    /// The name that the user gave, if it is free, or else the next one.
    pub(super) fn claim_name(
        &mut self,
        name: Option<&Word>,
        next: fn(&mut Names) -> Arc<str>,
    ) -> Result<Arc<str>, Error> {
        let Some(name) = name else { return Ok(next(&mut self.counters)) };
        if name.text.is_empty() {
            return Err(Error::at(name.span, "this name is empty").with_hint("choose a name, or leave it out"));
        }
        if self.known.contains_key(name.text.as_str())
            || self.inductive_theorem(&name.text).is_some()
            || self.formula(&name.text).is_some()
        {
            let error = Error::at(name.span, format!("the name `{}` is taken", name.text));
            return Err(error.with_hint("choose another name, or leave it out"));
        }
        self.counters.reserve(&name.text);
        Ok(name.text.as_str().into())
    }

    pub(super) fn remember<'a>(&mut self, facts: impl IntoIterator<Item = &'a FactRef>) {
        let mut pending: Vec<&FactRef> = facts.into_iter().collect();
        while let Some(fact) = pending.pop() {
            if !fact.name.is_empty() && !self.known.contains_key(&fact.name) {
                self.known.insert_mut(fact.name.clone(), fact.clone());
                pending.extend(fact.premises());
            }
        }
    }

    pub(super) fn add_axiom(&mut self, axiom: &FactRef) {
        self.axioms.insert(axiom);
        self.exchange(None, Some(axiom));
    }

    pub(super) fn add_theorem(&mut self, theorem: &FactRef) {
        self.theorems.insert(theorem);
        self.remember([theorem]);
        self.latest = Latest::Facts([theorem.clone()].into());
        self.drop_search();
    }

    pub(super) fn pin(&mut self, rule: &Fact) {
        self.pinned.insert_mut(rule.equation.left.clone());
    }

    /// Takes a fact out of use, or puts one into use, or both.
    pub(super) fn exchange(&mut self, old: Option<&FactRef>, new: Option<&FactRef>) {
        old.inspect(|fact| self.current.remove(fact));
        new.filter(|fact| !fact.is_built_in()).inspect(|fact| self.current.insert(fact));
        self.remember(new);
        (self.complete, self.unfinished) = (false, Unfinished::Nothing);
        self.latest = new.map_or(Latest::Nothing, |fact| Latest::Facts([fact.clone()].into()));
    }

    /// Puts `facts` in the place of all the rules and equations.
    pub(super) fn set_current(&mut self, facts: &[FactRef]) {
        self.current = Facts::default();
        facts.iter().for_each(|fact| self.exchange(None, Some(fact)));
        (self.complete, self.unfinished, self.latest) = (false, Unfinished::Nothing, Latest::Facts(facts.into()));
    }

    pub(super) fn set_choice(&mut self, choice: OrderChoice) {
        self.choice = Arc::new(choice);
        self.found.iter_mut().for_each(|(_, superseded)| *superseded = true);
        self.unfinished = Unfinished::Nothing;
    }

    pub(super) fn set_found_order(&mut self, order: Arc<Order>) {
        self.found = Some((order, false));
    }

    /// Records that the caller has checked the rules against the axioms.
    pub(super) fn mark_complete(&mut self) {
        self.complete = true;
    }

    /// What completion starts from: all that has no conditions, the rules first.
    pub(super) fn start(&self, events: usize) -> Start {
        let plain = |fact: &&FactRef| !fact.is_conditional();
        let (pinned, facts) =
            self.rules().chain(self.equations()).filter(plain).cloned().partition(|fact| self.is_pinned(fact));
        Start {
            pinned,
            facts,
            axioms: self.axioms.iter().filter(plain).cloned().collect(),
            names: self.counters,
            events,
        }
    }

    /// Makes what a run has reached the current rules and equations.
    pub(super) fn adopt(&mut self, run: &Run) {
        let conditional = self.current.iter().filter(|fact| fact.is_conditional());
        let facts: Vec<FactRef> = run.rules().facts().chain(run.equations()).chain(conditional).cloned().collect();
        self.set_current(&facts);
        self.remember(run.events.iter().filter_map(|event| event.new_fact()));
        self.counters = run.names;
        self.found = run.orienter.beyond.is_none().then(|| (run.orienter.order.clone(), false));
        self.provisos = Arc::new(self.provisos.without_facts());
    }

    pub(super) fn rows<'a>(&self, facts: impl IntoIterator<Item = &'a FactRef>) -> Vec<Block> {
        facts.into_iter().map(|fact| fact.row(&self.signature, "")).collect()
    }

    /// The statements of `facts`, for JSON.
    pub(super) fn statements<'a>(&self, facts: impl IntoIterator<Item = &'a FactRef>) -> Value {
        facts.into_iter().map(|fact| fact.show(&self.signature).to_string()).collect()
    }
}
