//! Equations together with the reasons why they hold.
//!
//! A [`Fact`] is given, or is derived by a [`Chain`] of earlier facts. Facts are immutable and shared, so
//! whatever cites one keeps its whole derivation alive, and nothing else does.

mod chain;
mod lemmas;
mod rebuild;
mod show;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::FxHashSet;

pub(crate) use chain::{Chain, Link};
pub(crate) use lemmas::{condensed, unfolded, with_names};
pub(crate) use rebuild::rebuilt;

use super::term::{Equation, Renumbering, Signature, TermExt};

pub(crate) type FactRef = Arc<Fact>;

pub(crate) struct Fact {
    /// Greater than that of every fact it cites.
    pub serial: u64,
    pub name: Arc<str>,
    /// Its variables are numbered in order of appearance, before commutative arguments are sorted.
    pub equation: Equation,
    pub is_rule: bool,
    /// What the user called the variables, if the user wrote them.
    pub variables: Vec<Arc<str>>,
    pub origin: Origin,
}

pub(crate) enum Origin {
    /// `written` is the axiom as it was stated, if built-in laws give it another form.
    Axiom { written: Option<Equation> },
    /// The right side is a new symbol applied to variables: those of the left side, or those that the left
    /// side shares with the other side of this fact.
    Definition(Option<FactRef>),
    /// The chain leads from the left side to the right side.
    Derived(Chain),
    /// Both sides have the same innermost normal form under these rules, tried in this order.
    /// It stands for a chain that has conditions or is too long to keep.
    Evaluated(Vec<FactRef>),
}

impl Fact {
    pub fn new(name: Arc<str>, equation: Equation, is_rule: bool, variables: Vec<Arc<str>>, origin: Origin) -> FactRef {
        static NEXT_SERIAL: AtomicU64 = AtomicU64::new(0);
        let serial = NEXT_SERIAL.fetch_add(1, Ordering::Relaxed);
        Arc::new(Self { serial, name, equation, is_rule, variables, origin })
    }

    /// An axiom or a rule that the user states, in plain terms.
    pub fn given(
        name: Arc<str>,
        written: Equation,
        is_rule: bool,
        variables: Vec<Arc<str>>,
        signature: &Signature,
    ) -> FactRef {
        let equation = written.map(|term| signature.canonical(term));
        let origin = Origin::Axiom { written: (written != equation).then_some(written) };
        Self::new(name, equation, is_rule, variables, origin)
    }

    /// The statement of an axiom, in the plain terms in which it was given.
    pub fn written(&self) -> Option<&Equation> {
        let Origin::Axiom { written } = &self.origin else { return None };
        Some(written.as_ref().unwrap_or(&self.equation))
    }

    /// Whether the built-in laws make its sides the same.
    pub fn is_built_in(&self) -> bool {
        self.equation.left == self.equation.right && self.equation.left.has_laws()
    }

    /// The equation between the ends of `chain`. `variables` names those of the chain.
    pub fn derived(name: Arc<str>, is_rule: bool, mut chain: Chain, variables: &[Arc<str>]) -> FactRef {
        let mut renumbering = Renumbering::default();
        let equation = Equation::new(renumbering.apply(chain.first()), renumbering.apply(chain.last()));
        let names = renumbering.originals().iter().map(|&old| variables.get(old as usize).cloned());
        let names = names.collect::<Option<Vec<_>>>().unwrap_or_default();
        chain.map_terms(|term| renumbering.apply(term));
        Self::new(name, equation, is_rule, names, Origin::Derived(chain))
    }

    pub fn is_conditional(&self) -> bool {
        !self.equation.conditions.is_empty()
    }

    /// Whether it was stated or introduced, and so follows from nothing else.
    pub fn is_given(&self) -> bool {
        matches!(self.origin, Origin::Axiom { .. } | Origin::Definition(_))
    }

    /// Whether its proof may take different normal forms to be unequal, which no axiom says.
    pub fn assumes_distinctness(&self) -> bool {
        let Origin::Evaluated(rules) = &self.origin else { return false };
        rules.iter().flat_map(|rule| &rule.equation.conditions).any(|condition| !condition.equal)
    }

    /// The facts that it cites, with repetitions.
    pub fn premises(&self) -> impl Iterator<Item = &FactRef> {
        let (links, others): (&[Link], &[FactRef]) = match &self.origin {
            Origin::Axiom { .. } => (&[], &[]),
            Origin::Definition(source) => (&[], source.as_slice()),
            Origin::Derived(chain) => (chain.links(), &[]),
            Origin::Evaluated(rules) => (&[], rules),
        };
        links.iter().map(|link| &link.fact).chain(others)
    }

    fn release_premises(&mut self, released: &mut Vec<FactRef>) {
        match std::mem::replace(&mut self.origin, Origin::Axiom { written: None }) {
            Origin::Axiom { .. } => {}
            Origin::Definition(source) => released.extend(source),
            Origin::Derived(chain) => released.extend(chain.into_facts()),
            Origin::Evaluated(rules) => released.extend(rules),
        }
    }
}

/// A derivation may be as deep as it is long, so it is dropped without recursion.
impl Drop for Fact {
    fn drop(&mut self) {
        let mut released = Vec::new();
        self.release_premises(&mut released);
        while let Some(premise) = released.pop() {
            if let Some(mut unshared) = Arc::into_inner(premise) {
                unshared.release_premises(&mut released);
            }
        }
    }
}

/// The given facts and all that they rest on, each after those that it cites.
pub(crate) fn ancestry<'a>(facts: impl IntoIterator<Item = &'a FactRef>) -> Vec<&'a FactRef> {
    let mut pending: Vec<&FactRef> = facts.into_iter().collect();
    let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
    while let Some(fact) = pending.pop() {
        if seen.insert(fact.serial) {
            found.push(fact);
            pending.extend(fact.premises());
        }
    }
    found.sort_by_key(|fact| fact.serial);
    found
}

/// Hands out the names `e1`, `r1`, `t1`, `L1` and their successors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Names {
    equations: u64,
    rules: u64,
    theorems: u64,
    lemmas: u64,
}

impl Names {
    pub fn equation(&mut self) -> Arc<str> {
        self.equations += 1;
        format!("e{}", self.equations).into()
    }

    pub fn rule(&mut self) -> Arc<str> {
        self.rules += 1;
        format!("r{}", self.rules).into()
    }

    pub fn theorem(&mut self) -> Arc<str> {
        self.theorems += 1;
        format!("t{}", self.theorems).into()
    }

    pub fn lemma(&mut self) -> Arc<str> {
        self.lemmas += 1;
        format!("L{}", self.lemmas).into()
    }

    /// The last name of each kind that was handed out.
    pub fn latest(&self) -> [String; 4] {
        [
            format!("e{}", self.equations),
            format!("r{}", self.rules),
            format!("t{}", self.theorems),
            format!("L{}", self.lemmas),
        ]
    }

    /// Makes sure that `name` is never handed out.
    pub fn reserve(&mut self, name: &str) {
        let Some((kind, number)) = name.split_at_checked(1) else { return };
        let counter = match kind {
            "e" => &mut self.equations,
            "r" => &mut self.rules,
            "t" => &mut self.theorems,
            "L" => &mut self.lemmas,
            _ => return,
        };
        *counter = (*counter).max(number.parse::<u32>().map_or(0, u64::from));
    }
}
