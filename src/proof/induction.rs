//! Proofs by induction and cases.
//!
//! Suppose that the lemma fails in a model. Give the fixed constants the values of a counterexample whose measure
//! is least, comparing the heights of values lexicographically. Nothing known mentions those constants, so all of
//! it stays true. Some case of each split then holds, for some values of its new constants, and so does every
//! fact in that case. But each case ends by showing that the sides are equal, or that it cannot arise.

use rustc_hash::FxHashSet;

use super::check::Checked;
use super::term::{Equation, Substitution, Term, Word};
use super::{Fault, Line, Poll, Proof, Witness, require};

struct Split<'c> {
    term: Term,
    /// The constructors that have had no case yet, from last to first.
    remaining: Vec<Word>,
    /// What the current case makes of the term, and the ids of that case's facts.
    pattern: Term,
    ids: Vec<&'c str>,
}

struct Induction<'a, 'c> {
    lemma: &'a Equation,
    /// The lemma with its variables fixed.
    target: Equation,
    fixed: Vec<Word>,
    /// Variables with their constants.
    measure: Vec<(Word, Word)>,
    /// The splits around the current line. The first stands for the whole proof, and has no term.
    splits: Vec<Split<'c>>,
    /// Whether a case has begun, and has been neither ended nor split.
    is_open: bool,
}

impl<'c> Checked<'c> {
    pub(super) fn induction(
        &mut self,
        lemma: &Equation,
        (fixed, measure, lines): (&'c [Witness], &'c [String], &'c [Line]),
        poll: Poll,
    ) -> Result<(), Fault> {
        require(lemma.conditions.iter().all(|condition| condition.2), "a condition is no equation")?;
        let whole = Split { term: Term::new(), remaining: Vec::new(), pattern: Term::new(), ids: Vec::new() };
        let (target, splits) = (lemma.clone(), vec![whole]);
        let mut state = Induction { lemma, target, fixed: Vec::new(), measure: Vec::new(), splits, is_open: true };
        let mut pairs = Vec::new();
        for Witness { variable, value } in fixed {
            let (variable, constant) = (self.vocabulary.word(variable)?, self.vocabulary.word(value)?);
            let is_new = self.vocabulary.is_variable(variable) && pairs.iter().all(|&(other, _)| other != variable);
            require(is_new, "it does not fix distinct variables")?;
            require(self.vocabulary.sort(variable) == self.vocabulary.sort(constant), "a constant has the wrong sort")?;
            self.require_fresh(constant, &state, poll)?;
            state.fixed.push(constant);
            pairs.push((variable, constant));
            state.target.terms_mut().flatten().filter(|word| **word == variable).for_each(|word| *word = constant);
        }
        require(!state.target.words().any(|word| self.vocabulary.is_variable(word)), "a variable is not fixed")?;
        for variable in measure {
            poll(pairs.len())?;
            let variable = self.vocabulary.word(variable)?;
            state.measure.push(*pairs.iter().find(|pair| pair.0 == variable).ok_or("the measure is not fixed")?);
        }
        for (number, line) in (1..).zip(lines) {
            self.line(line, &mut state, poll).map_err(|fault| fault.within(format_args!("line {number}")))?;
        }
        require(state.splits.is_empty(), "a case is missing or unfinished")
    }

    fn require_fresh(&self, constant: Word, state: &Induction, poll: Poll) -> Result<(), Fault> {
        let in_cases = state.splits.iter().flat_map(|split| split.term.iter().chain(&split.pattern));
        let mentioned: Term = state.fixed.iter().chain(in_cases).copied().chain(state.lemma.words()).collect();
        poll(mentioned.len())?;
        let is_constant = !self.vocabulary.is_variable(constant) && self.vocabulary.arity(constant) == 0;
        require(
            is_constant && !self.used.contains(&constant) && !mentioned.contains(&constant),
            "a constant is not fresh",
        )
    }

    fn line(&mut self, line: &'c Line, state: &mut Induction<'_, 'c>, poll: Poll) -> Result<(), Fault> {
        let innermost = state.splits.len().checked_sub(1).ok_or("the proof has ended")?;
        match (line, state.is_open) {
            (Line::Case { .. }, true) => return Err("the case before it is unfinished".into()),
            (Line::Case { id, pattern }, false) => {
                let pattern = self.vocabulary.term(pattern)?;
                require(state.splits[innermost].remaining.pop() == Some(pattern[0]), "it is not the next constructor")?;
                state.splits[innermost].pattern = vec![pattern[0]];
                for &constant in &pattern[1..] {
                    self.require_fresh(constant, state, poll)?;
                    state.splits[innermost].pattern.push(constant);
                }
                let left = state.splits[innermost].term.clone();
                poll(left.len())?;
                self.record(id, Equation { left, right: pattern, conditions: Vec::new() })?;
                state.splits[innermost].ids.push(id);
                state.is_open = true;
            }
            (_, false) => return Err("a case is missing".into()),
            (Line::Fact { id, states, proof }, _) => {
                let claim = self.read(states, poll)?;
                match proof {
                    Proof::Hypothesis {} => self.hypothesis(&claim, state, poll)?,
                    Proof::Condition {} => {
                        poll(state.target.words().count())?;
                        let is_it =
                            |(left, right, _): &(Term, Term, bool)| (left, right) == (&claim.left, &claim.right);
                        require(state.target.conditions.iter().any(is_it), "it is no condition of the lemma")?;
                    }
                    _ => self.inference(&claim, proof, poll)?,
                }
                self.record(id, claim)?;
                state.splits[innermost].ids.push(id);
            }
            (Line::Split { term }, _) => {
                let term = self.vocabulary.term(term)?;
                let constructors = self.vocabulary.sorts.constructors.get(self.vocabulary.sort(term[0]));
                let remaining: Term = constructors.into_iter().flatten().rev().copied().collect();
                poll(term.len() + remaining.len())?;
                let is_ground = self.vocabulary.variables(&term).is_empty();
                require(is_ground && !remaining.is_empty(), "only a ground term of a datatype can be split")?;
                state.splits.push(Split { term, remaining, pattern: Term::new(), ids: Vec::new() });
                state.is_open = false;
            }
            (Line::Close { steps }, _) => {
                let end = self.follow(state.target.left.clone(), steps, poll)?;
                require(end == state.target.right, "the chain does not end at the right side")?;
                self.end_case(state);
            }
            (Line::Absurd { path }, _) => {
                let heads = self.ends(path, poll)?.map(|end| end[0]);
                let clash = heads[0] != heads[1] && heads.iter().all(|&head| self.vocabulary.is_constructor(head));
                require(clash, "the chain does not link different constructors")?;
                self.end_case(state);
            }
        }
        Ok(())
    }

    /// Forgets the facts of the current case, and of each case around it that ends with it.
    fn end_case(&mut self, state: &mut Induction) {
        state.is_open = false;
        while let Some(split) = state.splits.last_mut() {
            split.ids.drain(..).for_each(|id| drop(self.facts.remove(id)));
            if !split.remaining.is_empty() {
                return;
            }
            state.splits.pop();
        }
    }

    fn hypothesis(&self, claim: &Equation, state: &Induction, poll: Poll) -> Result<(), Fault> {
        let mut values = Substitution::default();
        require(self.vocabulary.specializes(state.lemma, claim, &mut values), "it is no instance of the lemma")?;
        poll(state.measure.len() + state.splits.iter().map(|split| split.pattern.len()).sum::<usize>())?;
        let value = |variable: &Word| values.get(variable).copied().unwrap_or_default();
        let changed = state.measure.iter().find(|(variable, constant)| value(variable) != [*constant]);
        let is_smaller = changed.is_some_and(|(variable, constant)| {
            let mut parts = FxHashSet::default();
            for Split { term, pattern, .. } in &state.splits {
                if matches!(term[..], [whole] if whole == *constant || parts.contains(&whole)) {
                    parts.extend(pattern[1..].iter().copied());
                }
            }
            matches!(value(variable), [part] if parts.contains(part))
        });
        require(is_smaller, "the cases do not make the hypothesis smaller")
    }
}
