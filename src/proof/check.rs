//! The rules of proof.
//!
//! Every model of the axioms, with the defined symbols given their meaning, satisfies each fact that has been
//! accepted. Chains are Birkhoff's equational logic: replacement of an instance of one side by the other.

use rustc_hash::{FxHashMap, FxHashSet};

use super::evaluate::evaluate;
use super::store::{Laws, Store};
use super::term::{Equation, Substitution, Term, Vocabulary, Word};
use super::{Certificate, Fault, Goal, Lemma, Poll, Proof, Statement, Step, require};

/// A certificate that has been accepted.
pub(crate) struct Checked<'c> {
    pub(super) certificate: &'c Certificate,
    pub(super) vocabulary: Vocabulary<'c>,
    pub(super) facts: FxHashMap<&'c str, Equation>,
    /// The rules of each evaluation that took different ground normal forms to be unequal.
    pub(super) assumptions: Vec<&'c [String]>,
    pub(super) goal: Equation,
    pub(super) witnesses: Vec<(Word, Term)>,
    /// The words of the facts so far.
    used: FxHashSet<Word>,
    laws: Laws,
}

pub(crate) fn check<'c>(certificate: &'c Certificate, poll: Poll) -> Result<Checked<'c>, Fault> {
    let mut vocabulary = Vocabulary::new(&certificate.symbols)?;
    let goal = vocabulary.equation(&certificate.goal.states).map_err(|fault| fault.within("the goal"))?;
    let (facts, assumptions, witnesses, used, laws) = Default::default();
    let mut kernel = Checked { certificate, vocabulary, facts, assumptions, goal, witnesses, used, laws };
    for axiom in &certificate.axioms {
        let accepted = kernel.read(&axiom.states, poll).and_then(|equation| kernel.accept(&axiom.id, equation));
        accepted.map_err(|fault| fault.within(format_args!("axiom {}", axiom.id.escape_debug())))?;
    }
    kernel.find_laws();
    for lemma in &certificate.lemmas {
        kernel.lemma(lemma, poll).map_err(|fault| fault.within(format_args!("lemma {}", lemma.id.escape_debug())))?;
    }
    kernel.conclude(&certificate.goal, poll).map_err(|fault| fault.within("the goal"))?;
    Ok(kernel)
}

impl<'c> Checked<'c> {
    fn read(&mut self, statement: &'c Statement, poll: Poll) -> Result<Equation, Fault> {
        let equation = self.vocabulary.equation(statement)?;
        poll(2 * equation.words().count()).map(|()| equation)
    }

    fn accept(&mut self, id: &'c str, equation: Equation) -> Result<(), Fault> {
        self.used.extend(equation.words());
        require(self.facts.insert(id, equation).is_none(), "its id is taken")
    }

    fn fact(&self, id: &str) -> Result<&Equation, Fault> {
        self.facts.get(id).ok_or_else(|| Fault::Rejected(format!("{id:?} is no axiom and no earlier lemma")))
    }

    fn sides(&self, id: &str) -> Result<[&[Word]; 2], Fault> {
        let fact = self.fact(id)?;
        require(fact.conditions.is_empty(), "the fact that it cites has conditions")?;
        Ok([&fact.left, &fact.right])
    }

    fn find_laws(&mut self) {
        let mut associative = Vec::new();
        let distinct = |words: &[Word]| self.vocabulary.variables(words).len() == words.len();
        for axiom in self.facts.values().filter(|axiom| axiom.conditions.is_empty()) {
            for (one, other) in [(&axiom.left, &axiom.right), (&axiom.right, &axiom.left)] {
                match one[..] {
                    [f, x, y] if *other == [f, y, x] && distinct(&[x, y]) => drop(self.laws.insert(f, false)),
                    [f, g, x, y, z] if f == g && *other == [f, x, f, y, z] && distinct(&[x, y, z]) => {
                        associative.push(f)
                    }
                    _ => {}
                }
            }
        }
        self.laws.iter_mut().for_each(|(symbol, is_associative)| *is_associative = associative.contains(symbol));
    }

    fn lemma(&mut self, lemma: &'c Lemma, poll: Poll) -> Result<(), Fault> {
        let claim = self.read(&lemma.states, poll)?;
        require(claim.conditions.is_empty(), "it has conditions")?;
        match &lemma.proof {
            Proof::Chain { steps } => {
                let mut term = claim.left.clone();
                for (number, step) in (1..).zip(steps) {
                    self.step(step, &mut term, poll).map_err(|fault| fault.within(format_args!("step {number}")))?;
                }
                require(term == claim.right, "the chain does not end at the right side")?;
            }
            Proof::Definition { by } => self.definition(&claim, by.as_deref())?,
            Proof::Evaluation { rules, modulo } => {
                let (cited, none) = (rules.iter().map(|id| self.fact(id)), Laws::default());
                let store = Store::new(&self.vocabulary, if *modulo { &self.laws } else { &none });
                if evaluate(&claim, &cited.collect::<Result<Vec<_>, _>>()?, store, poll)? {
                    self.assumptions.push(rules);
                }
            }
        }
        self.accept(&lemma.id, claim)
    }

    fn step(&mut self, step: &'c Step, term: &mut Term, poll: Poll) -> Result<(), Fault> {
        let (Step::Rewrite { at, to, .. } | Step::Rearrange { at, to }) = step;
        require(*at < term.len(), "the position lies outside the term")?;
        let (old, new) = (self.vocabulary.first(&term[*at..])?, self.vocabulary.term(to)?);
        poll(term.len() + 4 * new.len())?;
        match step {
            Step::Rewrite { by, reversed, .. } => {
                let sides = if *reversed { [&new[..], old] } else { [old, &new[..]] };
                require(
                    self.vocabulary.is_instance(self.sides(by)?, sides),
                    "it is no instance of the fact that it cites",
                )?;
            }
            Step::Rearrange { .. } => {
                let mut store = Store::new(&self.vocabulary, &self.laws);
                let same = store.instance(old, &[]) == store.instance(&new, &[]);
                require(same, "the terms differ by more than the commutativity and associativity among the axioms")?;
            }
        }
        term.splice(*at..*at + old.len(), new);
        Ok(())
    }

    /// The left side must be a function of the new symbol's arguments. If `s = t`, then the value of `s`
    /// depends only on the variables that it shares with `t`.
    fn definition(&self, Equation { left, right, .. }: &Equation, source: Option<&str>) -> Result<(), Fault> {
        let (symbol, parameters) = (right[0], self.vocabulary.variables(right));
        let is_call = !self.vocabulary.is_variable(symbol) && parameters.len() == right.len() - 1;
        require(is_call, "the right side is not a symbol applied to distinct variables")?;
        require(!self.used.contains(&symbol) && !left.contains(&symbol), "the symbol that it defines is in use")?;
        let [side, other] = source.map_or(Ok([&left[..]; 2]), |id| self.sides(id))?;
        let mut values = Substitution::default();
        require(
            self.vocabulary.matches(side, left, &mut values),
            "the left side is not that of the fact that it cites",
        )?;
        let shared = self.vocabulary.variables(other).into_iter().filter_map(|variable| values.get(&variable));
        let is_function = shared.into_iter().all(|value| self.vocabulary.variables(value).is_subset(&parameters));
        require(is_function, "the left side depends on a variable that the new symbol lacks")
    }

    fn conclude(&mut self, goal: &'c Goal, poll: Poll) -> Result<(), Fault> {
        require(self.goal.conditions.is_empty(), "it has conditions")?;
        for witness in &goal.exists {
            self.witnesses.push((self.vocabulary.word(&witness.variable)?, self.vocabulary.term(&witness.value)?));
        }
        let values: Substitution = self.witnesses.iter().map(|(variable, value)| (*variable, &value[..])).collect();
        let distinct = values.len() == goal.exists.len() && values.keys().all(|&it| self.vocabulary.is_variable(it));
        require(distinct, "the witnesses are not for distinct variables")?;
        let is_circular = values.values().copied().flatten().any(|word| values.contains_key(word));
        require(!is_circular, "a witness mentions an existential variable")?;
        let mut sides = [Term::new(), Term::new()];
        for (side, written) in sides.iter_mut().zip([&self.goal.left, &self.goal.right]) {
            for word in written {
                let value = values.get(word).copied().unwrap_or(std::slice::from_ref(word));
                poll(value.len())?;
                side.extend(value);
            }
        }
        let follows = self.vocabulary.is_instance(self.sides(&goal.by)?, [&sides[0], &sides[1]]);
        require(follows, "it is no instance of the fact that it cites")
    }
}
