//! The rules that a check is about: those that `normalize` computes with, and what a file adds to them.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::Theory;
use super::super::datatypes::Evaluation;
use super::super::laws::Law;
use super::super::ordering::orienter_for;
use super::provisos::lists;
use crate::report::{Block, Error, Text, listing, text};
use crate::rewriting::derivation::{Fact, FactRef, Origin};
use crate::rewriting::order::Order;
use crate::rewriting::term::{Cell, Connective, Equation, Signature, Sym, Term, TermExt, apply};
use crate::rewriting::terminate::{Role, System};
use crate::run::Budget;
use crate::session::Failure;

/// Longer lists of names end in "others".
const NAMES_LISTED: usize = 12;
/// The work for finding an ordering within the user's choice.
const ORDERING_WORK: u64 = 20_000_000;

#[derive(Clone)]
pub(super) struct Subject {
    /// With a symbol for each `if`.
    pub signature: Signature,
    pub rules: Vec<(FactRef, Role)>,
    /// The equations that take no part.
    pub idle: Vec<FactRef>,
    /// The rules that stand for an `if`, and those that hold one.
    branches: Vec<FactRef>,
    suggested: Vec<Order>,
}

fn as_rule(source: &Fact, equation: Equation) -> FactRef {
    Fact::new(source.name.clone(), equation, true, source.variables.clone(), Origin::Axiom { written: None })
}

/// The names of `facts`, each once.
pub(super) fn names<'a>(facts: impl IntoIterator<Item = &'a FactRef>) -> Text {
    let mut seen = FxHashSet::default();
    let mut labels: Vec<Text> =
        facts.into_iter().filter(|fact| seen.insert(&fact.name)).map(|fact| fact.label().into()).collect();
    if labels.len() > NAMES_LISTED + 1 {
        let others = labels.split_off(NAMES_LISTED).len();
        labels.push(format!("{others} others").into());
    }
    listing(labels)
}

impl Subject {
    pub fn new(theory: &Theory, budget: &Budget) -> Result<Self, Failure> {
        let (mut subject, provisos) = (Self::evaluated(theory, budget)?, &theory.provisos);
        let built_in = theory.axioms.iter().filter(|axiom| axiom.is_built_in() && lists(&provisos.improper, axiom));
        for fact in theory.equations().chain(built_in) {
            if lists(&provisos.improper, fact) {
                subject.rules.push((as_rule(fact, fact.equation.clone()), Role::Strict));
            } else if lists(&provisos.modulo, fact) {
                let both = [fact.equation.clone(), fact.equation.flipped()];
                subject.rules.extend(both.map(|equation| (as_rule(fact, equation), Role::Relative)));
            } else {
                subject.idle.push(fact.clone());
            }
        }
        if subject.rules.is_empty()
            && let Some(first) = subject.idle.first()
        {
            let hint = format!("`orient {}` makes a rule of an equation, and `complete` of all", first.name);
            return Err(Error::new("there are equations, but no rules to check").with_hint(hint).into());
        }
        for (_, role) in subject.rules.iter_mut().filter(|(rule, _)| lists(&provisos.relative, rule)) {
            *role = Role::Relative;
        }
        for symbol in subject.symbols() {
            let Some(laws) = subject.signature.laws(symbol) else { continue };
            for law in [Law::Commutative].into_iter().chain(laws.associative.then_some(Law::Associative)) {
                let name = law.axiom(symbol, theory).map_or(law.name().into(), |axiom| axiom.name.clone());
                let rule = Fact::new(name, law.equation(symbol), true, Vec::new(), Origin::Axiom { written: None });
                subject.rules.push((rule, Role::Law));
            }
        }
        if !theory.choice().is_automatic() {
            let rules: Vec<FactRef> = theory.plain_rules().cloned().collect();
            let chosen = budget.within(ORDERING_WORK, || Ok(orienter_for(&rules, theory, budget).ok().flatten()))?;
            subject.suggested.extend(chosen.flatten().map(|orienter| Order::clone(&orienter.order)));
        }
        subject.suggested.extend(theory.found_order().map(|order| Order::clone(order)));
        Ok(subject)
    }

    /// The stated rules, and those of the built-in functions that they reach. Each `if` has a numbered symbol.
    fn evaluated(theory: &Theory, budget: &Budget) -> Result<Self, Failure> {
        let mut signature = theory.signature.clone();
        let evaluation = Evaluation::new(theory, &mut signature, vec![Cell::var(0)], budget)?;
        let (all, stated) = (evaluation.rules(), theory.rules().count());
        let mut by_root: FxHashMap<Option<Sym>, Vec<usize>> = FxHashMap::default();
        (stated..all.len()).for_each(|place| by_root.entry(all[place].left.root()).or_default().push(place));
        let mut reached: Vec<usize> = (0..stated).collect();
        let mut next = 0;
        while let Some(&place) = reached.get(next) {
            let symbols = all[place].symbols();
            reached.extend(symbols.flat_map(|symbol| by_root.remove(&Some(symbol)).unwrap_or_default()));
            next += 1;
        }
        let mut numbered: FxHashMap<Sym, Sym> = FxHashMap::default();
        let (mut rules, mut branches) = (Vec::new(), Vec::new());
        for place in reached {
            let (fact, mut has_branch) = (&evaluation.facts[place], false);
            let mut rename = |cell: &Cell| match cell.as_sym().filter(|&symbol| evaluation.is_branch(symbol)) {
                None => *cell,
                Some(symbol) => {
                    let stem = format!("{}{}", Connective::If.sign(), numbered.len() + 1);
                    let new = || signature.add_namesake(&signature.unused_name(&stem), signature.arity(symbol));
                    has_branch = true;
                    Cell::new(*numbered.entry(symbol).or_insert_with(new), cell.size())
                }
            };
            let equation = all[place].map(|term| term.iter().map(&mut rename).collect());
            let equation = equation.map(|term| signature.canonical(term));
            let name: Arc<str> = match all[place].left.root().and_then(|root| numbered.get(&root)) {
                Some(&root) => signature.name(root).into(),
                None => fact.name.clone(),
            };
            let rule = Fact::new(name, equation, true, fact.variables.clone(), Origin::Axiom { written: None });
            branches.extend(has_branch.then(|| rule.clone()));
            rules.push((rule, Role::Strict));
        }
        Ok(Self { signature, rules, idle: Vec::new(), branches, suggested: Vec::new() })
    }

    fn symbols(&self) -> Vec<Sym> {
        self.signature.used_in(self.rules.iter().map(|(rule, _)| &rule.equation))
    }

    pub fn with_role(&self, role: Role) -> Vec<&FactRef> {
        self.rules.iter().filter(|(_, own)| *own == role).map(|(rule, _)| rule).collect()
    }

    pub fn conditional(&self) -> Vec<&FactRef> {
        self.rules.iter().map(|(rule, _)| rule).filter(|rule| rule.is_conditional()).collect()
    }

    pub fn without_conditional_rules(&self) -> Self {
        Self { rules: self.rules.iter().filter(|(rule, _)| !rule.is_conditional()).cloned().collect(), ..self.clone() }
    }

    /// Each conditional rule without its conditions, and with a second rule that evaluates them. If these rules
    /// terminate, then so do the given ones and the evaluation of their conditions.
    pub fn with_conditions_as_rules(&self) -> Self {
        let mut subject = Self { rules: Vec::new(), ..self.clone() };
        let (name, mut wrappers) = (self.signature.unused_name("conditions"), FxHashMap::default());
        for (rule, role) in &self.rules {
            let (Equation { left, right, .. }, tested) = (&rule.equation, rule.equation.terms().skip(2));
            let tested: Vec<&Term> = tested.collect();
            subject.rules.push((as_rule(rule, Equation::new(left.clone(), right.clone())), *role));
            if !tested.is_empty() {
                let new = || subject.signature.add_namesake(&name, tested.len());
                let wrapper = *wrappers.entry(tested.len()).or_insert_with(new);
                subject.rules.push((as_rule(rule, Equation::new(left.clone(), apply(wrapper, tested))), Role::Strict));
            }
        }
        subject
    }

    /// For the termination prover, which ignores conditions.
    pub fn system(&self) -> System<'_> {
        let bare = |rule: &FactRef| Equation::new(rule.equation.left.clone(), rule.equation.right.clone());
        let rules = self.rules.iter().map(|(rule, role)| (bare(rule), *role)).collect();
        System { signature: &self.signature, rules, suggested: self.suggested.clone() }
    }

    pub fn rows<'a>(&self, rules: impl IntoIterator<Item = &'a FactRef>) -> Vec<Block> {
        rules.into_iter().map(|rule| rule.row(&self.signature, "")).collect()
    }

    /// What a reader must know before the argument.
    pub fn preface(&self) -> Vec<Block> {
        if self.branches.is_empty() {
            return Vec::new();
        }
        let why = "An `if` evaluates only the branch that it takes, so each is read as a function of its own:";
        [vec![Block::say(why)], self.rows(&self.branches), vec![Block::Blank]].concat()
    }

    /// Such as ` modulo commutative(+)`, or nothing.
    pub fn modulo(&self) -> Text {
        let laws = self.with_role(Role::Law);
        if laws.is_empty() { text![] } else { text![" modulo ", names(laws)] }
    }

    /// What the verdict does not cover.
    pub fn idle_note(&self) -> Option<Block> {
        let verb = if self.idle.len() == 1 { " is an equation" } else { " are equations" };
        let note = text!["Only the rules were checked: ", names(&self.idle), verb, "."];
        (!self.idle.is_empty()).then(|| Block::say(note))
    }
}
