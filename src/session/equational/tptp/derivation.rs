//! A proof as a TSTP refutation (Sutcliffe et al., "Using the TPTP language for writing derivations and finite
//! interpretations", IJCAR 2006).
//!
//! Invariant: each step of status `thm` follows from the steps that it cites, with no law left unsaid.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::super::Theory;
use super::super::goal::Goal;
use super::super::laws::Law;
use super::load::universals;
use super::posed::Posed;
use super::writer::{Formula, Words, Writer};
use crate::rewriting::derivation::{Fact, FactRef, Origin, ancestry};
use crate::rewriting::term::{Sym, Term, TermExt};
use crate::syntax::formats::tptp::{Force, quoted, word};

/// Steps, by their places.
type Steps = BTreeSet<usize>;

struct Derivation<'a> {
    theory: &'a Theory,
    posed: &'a Posed,
    writer: Writer<'a>,
    words: Words,
    out: String,
    /// Of the steps so far.
    names: Vec<String>,
    /// The step that quotes each statement.
    leaves: FxHashMap<usize, usize>,
    /// By serial: the step that states a fact, or the steps that it rests on if TPTP cannot state it.
    facts: FxHashMap<u64, Steps>,
    laws: FxHashMap<Sym, Steps>,
}

/// Derives `$false` from `theorem`, which proves `goal`, and the statement at `source`, which poses it.
pub(super) fn refutation(posed: &Posed, source: usize, goal: &Goal, theorem: &FactRef, theory: &Theory) -> String {
    let (words, out, names, leaves, facts, laws) = Default::default();
    let mut derivation =
        Derivation { theory, posed, writer: Writer::new(theory), words, out, names, leaves, facts, laws };
    ancestry([theorem]).into_iter().for_each(|fact| derivation.state(fact));
    let mut parents = derivation.laws_of(goal.equation.terms().chain(theorem.equation.terms()));
    parents.extend(&derivation.facts[&theorem.serial]);
    parents.insert(derivation.denial(source, goal));
    let source = derivation.inference("resolution", "thm", &parents);
    derivation.step("contradiction", "plain", Formula { dialect: "cnf", text: "$false".to_owned() }, &source);
    derivation.out
}

impl Derivation<'_> {
    /// Its premises have been stated.
    fn state(&mut self, fact: &Fact) {
        if self.facts.contains_key(&fact.serial) {
            return;
        }
        let steps = if fact.written().is_some() { self.axiom(fact) } else { self.lemma(fact) };
        self.facts.insert(fact.serial, steps);
    }

    fn axiom(&mut self, axiom: &Fact) -> Steps {
        let written = axiom.written().unwrap_or(&axiom.equation);
        let source = self.posed.axiom_sources.get(&(written.left.clone(), written.right.clone()));
        let step = match (source.filter(|_| !axiom.is_conditional()), self.writer.clause(written)) {
            (Some(&source), Some(clause)) if !self.is_clause(source) => {
                let parents = [self.leaf(source)].into();
                Some(self.step(&axiom.name, "plain", clause, &self.inference("clausify", "thm", &parents)))
            }
            (Some(&source), _) => Some(self.leaf(source)),
            (None, clause) => clause.map(|clause| self.step(&axiom.name, "axiom", clause, "unknown")),
        };
        step.into_iter().collect()
    }

    fn lemma(&mut self, fact: &Fact) -> Steps {
        let between = if let Origin::Derived(chain) = &fact.origin { chain.terms() } else { &[] };
        let cited = fact.premises().flat_map(|premise| premise.equation.terms());
        let mut parents = self.laws_of(fact.equation.terms().chain(between.iter().map(Vec::as_slice)).chain(cited));
        parents.extend(fact.premises().flat_map(|premise| &self.facts[&premise.serial]));
        if fact.is_given() {
            self.writer.define(&fact.equation);
        }
        let (role, source) = match &fact.origin {
            Origin::Definition(None) => ("definition", "introduced(definition)".to_owned()),
            Origin::Definition(Some(_)) => ("plain", self.inference("define", "esa", &parents)),
            _ if parents.is_empty() => ("plain", "introduced(tautology)".to_owned()),
            _ => ("plain", self.inference("rewriting", "thm", &parents)),
        };
        self.writer
            .clause(&fact.equation)
            .map_or(parents, |clause| [self.step(&fact.name, role, clause, &source)].into())
    }

    /// The axioms of the laws that are built in for the symbols of `terms`.
    fn laws_of<'t>(&mut self, terms: impl Iterator<Item = &'t Term>) -> Steps {
        let (theory, mut steps) = (self.theory, Steps::new());
        for symbol in terms.flat_map(TermExt::symbols).collect::<BTreeSet<Sym>>() {
            let Some(laws) = theory.signature.laws(symbol) else { continue };
            if !self.laws.contains_key(&symbol) {
                let axioms: Vec<&FactRef> = Law::all(laws).filter_map(|law| law.axiom(symbol, theory)).collect();
                axioms.iter().for_each(|axiom| self.state(axiom));
                self.laws.insert(symbol, axioms.iter().flat_map(|axiom| &self.facts[&axiom.serial]).copied().collect());
            }
            steps.extend(&self.laws[&symbol]);
        }
        steps
    }

    /// The clause that denies the goal.
    fn denial(&mut self, source: usize, goal: &Goal) -> usize {
        let mut latest = self.leaf(source);
        let is_conjecture = self.posed.statements[source].formula.force == Force::Conjectured;
        let role = if is_conjecture { "negated_conjecture" } else { "plain" };
        if is_conjecture && let Some(goal) = self.writer.goal(goal) {
            let source = self.inference("negate_conjecture", "cth", &[latest].into());
            latest = self.step("negated_goal", role, Formula { dialect: "fof", text: format!("~ {goal}") }, &source);
        }
        let Some(text) = self.writer.denial(goal).filter(|_| is_conjecture || !self.is_clause(source)) else {
            return latest;
        };
        let (rule, status) = if universals(goal).is_empty() { ("clausify", "thm") } else { ("skolemize", "esa") };
        self.step("denial", role, Formula { dialect: "cnf", text }, &self.inference(rule, status, &[latest].into()))
    }

    fn is_clause(&self, source: usize) -> bool {
        self.posed.statements[source].formula.dialect == "cnf"
    }

    fn leaf(&mut self, source: usize) -> usize {
        if let Some(&step) = self.leaves.get(&source) {
            return step;
        }
        let statement = &self.posed.statements[source];
        let formula = &statement.formula;
        let origin = format!("file({}, {})", quoted(&statement.file.path), word(&formula.name.text));
        let quotation = Formula { dialect: formula.dialect, text: statement.text() };
        let step = self.step(&formula.name.text, formula.role, quotation, &origin);
        self.leaves.insert(source, step);
        step
    }

    fn step(&mut self, name: &str, role: &str, Formula { dialect, text }: Formula, source: &str) -> usize {
        let name = self.words.fresh(name);
        self.out += &format!("{dialect}({name}, {role}, {text}, {source}).\n");
        self.names.push(name);
        self.names.len() - 1
    }

    fn inference(&self, rule: &str, status: &str, parents: &Steps) -> String {
        let names: Vec<&str> = parents.iter().map(|&step| self.names[step].as_str()).collect();
        format!("inference({rule}, [status({status})], [{}])", names.join(", "))
    }
}
