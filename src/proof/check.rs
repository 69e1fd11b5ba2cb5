//! The rules of proof.
//!
//! Every model of the axioms, with the defined symbols given their meaning, satisfies each fact that has been
//! accepted. Chains are Birkhoff's equational logic: replacement of an instance of one side by the other.

use rustc_hash::{FxHashMap, FxHashSet};

use super::evaluate::evaluate;
use super::store::{Laws, Store};
use super::term::{Equation, Substitution, Term, Vocabulary, Word};
use super::{Certificate, Fault, Goal, Lemma, Path, Poll, Proof, Statement, Step, require};

/// A certificate that has been accepted.
pub(crate) struct Checked<'c> {
    pub(super) certificate: &'c Certificate,
    pub(super) vocabulary: Vocabulary<'c>,
    pub(super) facts: FxHashMap<&'c str, Equation>,
    /// The rules of each evaluation that took different ground normal forms to be unequal.
    pub(super) assumptions: Vec<&'c [String]>,
    pub(super) goal: Equation,
    pub(super) witnesses: Vec<(Word, Term)>,
    /// The words of the axioms and lemmas so far, and those that the sorts give a meaning.
    pub(super) used: FxHashSet<Word>,
    laws: Laws,
    associative: FxHashSet<Word>,
}

pub(crate) fn check<'c>(certificate: &'c Certificate, poll: Poll) -> Result<Checked<'c>, Fault> {
    require(certificate.preparations.is_empty(), "only a refutation has preparations")?;
    let mut vocabulary = Vocabulary::new(&certificate.symbols)?;
    vocabulary.declare(&certificate.sorts, poll).map_err(|fault| fault.within("the sorts"))?;
    let goal = vocabulary.equation(&certificate.goal.states).map_err(|fault| fault.within("the goal"))?;
    let used = vocabulary.sorts.all_constructors.iter().chain(vocabulary.sorts.equalities.keys()).copied().collect();
    let (facts, assumptions, witnesses, laws, associative) = Default::default();
    let mut kernel = Checked { certificate, vocabulary, facts, assumptions, goal, witnesses, used, laws, associative };
    for axiom in &certificate.axioms {
        let accepted = kernel.read(&axiom.states, poll).and_then(|equation| {
            kernel.note_law(&equation);
            kernel.accept(&axiom.id, equation)
        });
        accepted.map_err(|fault| fault.within(format_args!("axiom {}", axiom.id.escape_debug())))?;
    }
    for lemma in &certificate.lemmas {
        kernel.lemma(lemma, poll).map_err(|fault| fault.within(format_args!("lemma {}", lemma.id.escape_debug())))?;
    }
    kernel.conclude(&certificate.goal, poll).map_err(|fault| fault.within("the goal"))?;
    Ok(kernel)
}

impl<'c> Checked<'c> {
    pub(super) fn read(&mut self, statement: &'c Statement, poll: Poll) -> Result<Equation, Fault> {
        let equation = self.vocabulary.equation(statement)?;
        poll(2 * equation.words().count()).map(|()| equation)
    }

    fn accept(&mut self, id: &'c str, equation: Equation) -> Result<(), Fault> {
        self.used.extend(equation.words());
        self.record(id, equation)
    }

    pub(super) fn record(&mut self, id: &'c str, equation: Equation) -> Result<(), Fault> {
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

    fn note_law(&mut self, Equation { left, right, conditions }: &Equation) {
        let distinct = |words: &[Word]| conditions.is_empty() && self.vocabulary.variables(words).len() == words.len();
        for (one, other) in [(left, right), (right, left)] {
            match one[..] {
                [f, x, y] if *other == [f, y, x] && distinct(&[x, y]) => {
                    self.laws.insert(f, self.associative.contains(&f));
                }
                [f, g, x, y, z] if f == g && *other == [f, x, f, y, z] && distinct(&[x, y, z]) => {
                    self.associative.insert(f);
                    self.laws.entry(f).and_modify(|is_associative| *is_associative = true);
                }
                _ => {}
            }
        }
    }

    fn lemma(&mut self, lemma: &'c Lemma, poll: Poll) -> Result<(), Fault> {
        let (claim, is_sorted) = (self.read(&lemma.states, poll)?, self.vocabulary.is_sorted());
        require(claim.conditions.is_empty() || matches!(lemma.proof, Proof::Induction { .. }), "it has conditions")?;
        match &lemma.proof {
            Proof::Induction { fixed, measure, lines } => self.induction(&claim, (fixed, measure, lines), poll)?,
            Proof::Definition { by } if !is_sorted => self.definition(&claim, by.as_deref(), poll)?,
            Proof::Evaluation { rules, modulo } if !is_sorted => {
                let (cited, none) = (rules.iter().map(|id| self.fact(id)), Laws::default());
                let store = Store::new(&self.vocabulary, if *modulo { &self.laws } else { &none }, poll);
                if evaluate(&claim, &cited.collect::<Result<Vec<_>, _>>()?, store, poll)? {
                    self.assumptions.push(rules);
                }
            }
            proof => self.inference(&claim, proof, poll)?,
        }
        if is_sorted {
            self.note_law(&claim);
        }
        self.accept(&lemma.id, claim)
    }

    /// The rules that serve for lemmas and within cases alike. Each shows that the sides of `claim` are equal.
    pub(super) fn inference(&mut self, claim: &Equation, proof: &'c Proof, poll: Poll) -> Result<(), Fault> {
        let sides = [&claim.left[..], &claim.right[..]];
        match proof {
            Proof::Chain { steps } => {
                let end = self.follow(claim.left.clone(), steps, poll)?;
                require(end == claim.right, "the chain does not end at the right side")
            }
            Proof::Instance { by, conditions } => {
                let shown =
                    conditions.iter().map(|path| self.ends(path, poll).map(|[left, right]| (left, right, true)));
                let instance = Equation { conditions: shown.collect::<Result<_, _>>()?, ..claim.clone() };
                let follows = self.vocabulary.specializes(self.fact(by)?, &instance, &mut Substitution::default());
                require(follows, "it is no instance of the fact that it cites")
            }
            Proof::Injectivity { path } => {
                let [one, other] = self.ends(path, poll)?;
                let mut pairs = self.vocabulary.arguments(&one).into_iter().zip(self.vocabulary.arguments(&other));
                let is_shared = one[0] == other[0] && self.vocabulary.is_constructor(one[0]);
                require(is_shared && pairs.any(|pair| pair == sides.into()), "its sides are not under one constructor")
            }
            Proof::Reflection { path } => {
                let [test, value] = self.ends(path, poll)?;
                let holds = self.vocabulary.sorts.equalities.get(&test[0]).is_some_and(|&[yes, _]| value == [yes]);
                require(holds && test[1..] == sides.concat(), "the chain does not show the equality of its sides")
            }
            Proof::Equality { by } => {
                let choices = by.iter().map(|id| self.fact(id)).collect::<Result<Vec<_>, _>>()?;
                require(
                    self.vocabulary.is_about_equality(sides[0], sides[1], &choices, poll)?,
                    "it is no law of equality",
                )
            }
            _ => Err("this kind of proof is not allowed here".into()),
        }
    }

    /// The term that `steps` lead to.
    pub(super) fn follow(&mut self, mut term: Term, steps: &'c [Step], poll: Poll) -> Result<Term, Fault> {
        poll(term.len())?;
        for (number, step) in (1..).zip(steps) {
            self.step(step, &mut term, poll).map_err(|fault| fault.within(format_args!("step {number}")))?;
        }
        Ok(term)
    }

    pub(super) fn ends(&mut self, Path { from, steps }: &'c Path, poll: Poll) -> Result<[Term; 2], Fault> {
        let start = self.vocabulary.term(from)?;
        Ok([start.clone(), self.follow(start, steps, poll)?])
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
                let mut store = Store::new(&self.vocabulary, &self.laws, poll);
                let same = store.instance(old, &[])? == store.instance(&new, &[])?;
                require(same, "the terms differ by more than the commutativity and associativity among the axioms")?;
            }
        }
        term.splice(*at..*at + old.len(), new);
        Ok(())
    }

    /// The left side must be a function of the new symbol's arguments. If `s = t`, then the value of `s`
    /// depends only on the variables that it shares with `t`.
    fn definition(
        &self,
        Equation { left, right, .. }: &Equation,
        source: Option<&str>,
        poll: Poll,
    ) -> Result<(), Fault> {
        let (symbol, parameters) = (right[0], self.vocabulary.variables(right));
        let is_call = !self.vocabulary.is_variable(symbol) && parameters.len() == right.len() - 1;
        require(is_call, "the right side is not a symbol applied to distinct variables")?;
        require(!self.used.contains(&symbol) && !left.contains(&symbol), "the symbol that it defines is in use")?;
        let [side, other] = source.map_or(Ok([&left[..]; 2]), |id| self.sides(id))?;
        poll(other.len())?;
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
        require(self.goal.conditions.is_empty() || goal.exists.is_empty(), "it has conditions and witnesses")?;
        for witness in &goal.exists {
            self.witnesses.push((self.vocabulary.word(&witness.variable)?, self.vocabulary.term(&witness.value)?));
        }
        let values: Substitution = self.witnesses.iter().map(|(variable, value)| (*variable, &value[..])).collect();
        let distinct = values.len() == goal.exists.len() && values.keys().all(|&it| self.vocabulary.is_variable(it));
        require(distinct, "the witnesses are not for distinct variables")?;
        let fits =
            values.iter().all(|(&variable, value)| self.vocabulary.sort(variable) == self.vocabulary.sort(value[0]));
        require(fits, "a witness has the wrong sort")?;
        let is_circular = values.values().copied().flatten().any(|word| values.contains_key(word));
        require(!is_circular, "a witness mentions an existential variable")?;
        let mut witnessed = self.goal.clone();
        for (side, written) in witnessed.terms_mut().zip(self.goal.terms()) {
            side.clear();
            for word in written {
                let value = values.get(word).copied().unwrap_or(std::slice::from_ref(word));
                poll(value.len())?;
                side.extend(value);
            }
        }
        let follows = self.vocabulary.specializes(self.fact(&goal.by)?, &witnessed, &mut Substitution::default());
        require(follows, "it is no instance of the fact that it cites")
    }
}
