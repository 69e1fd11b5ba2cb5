//! The values that a refutation gives to the existential variables of a question.
//!
//! The body of the question gets the name `answer`, and the proof is done again with that literal carried along, so
//! that it ends in a clause of answers. See Green, "Application of theorem proving to problem solving" (1969).

use std::sync::Arc;

use super::inference::{Inference, Rule};
use super::order::placed;
use super::proof::{Premise, Reason, Refutation, Step};
use crate::rewriting::logic::clausify::InputClause;
use crate::rewriting::logic::{Clausal, Clause, Problem, free_variables};
use crate::rewriting::term::{Bindings, Cell, Sym, Term, TermBuf, TermExt, Var, apply, instance};

/// A longer list of alternatives tells a reader nothing.
const MOST_ALTERNATIVES: usize = 8;
const LARGEST_ANSWER: usize = 2000;

/// At least one of the alternatives makes the question true.
pub(crate) struct Answers {
    /// The asked variables that matter.
    pub variables: Vec<Var>,
    /// A value for each of them. The variables in those may have any value.
    pub alternatives: Vec<Vec<TermBuf>>,
    /// Each universal variable that the values may depend on, with the constant that stands for it.
    pub constants: Vec<(Var, Sym)>,
}

impl Refutation {
    /// The same proof with the answer literal. None if nothing is asked, or no short answer comes of it.
    pub fn answering(&self, problem: &Problem) -> Option<(Self, Answers)> {
        let (input, (asked, body)) = problem.inputs.iter().enumerate().find_map(|(at, it)| Some((at, it.asked()?)))?;
        let (mut clausal, mut constants) = (Clausal::clone(&self.clausal), Vec::new());
        let (done, signature) = (&mut clausal.preparations[input], &mut clausal.signature);
        let free = free_variables(done.formula.at(body));
        let symbol = signature.intern(&signature.unused_name("answer"), free.len()).ok()?;
        done.names.insert(body, apply(symbol, free.iter().map(|&variable| [Cell::var(variable)])));
        for ((at, _), witness) in done.witnesses.iter().filter(|((at, _), _)| *at < body) {
            constants.push((done.formula[at + 1].as_var()?, witness.root()?));
        }
        let value = |&variable: &Var| match constants.iter().find(|constant| constant.0 == variable) {
            Some(&(_, constant)) => vec![Cell::new(constant, 1)],
            None => vec![Cell::var(variable)],
        };
        let (values, mut denial) = (free.iter().map(value).collect::<Vec<_>>(), Clause::default());
        let atom = apply(symbol, &values);
        for clause in clausal.clauses.iter_mut().filter(|clause| clause.input == input && clause.at == 0) {
            clause.clause.push(true, &atom);
            (clause.at, clause.values) = (body, values.clone());
        }
        denial.push(false, &atom);
        clausal.clauses.push(InputClause { clause: denial.clone(), input, at: 0, values: Vec::new() });
        let mut proof = Self { clausal: Arc::new(clausal), steps: Vec::new() };
        self.steps.iter().try_for_each(|step| proof.carry(step, symbol))?;
        proof.merge_answers();
        let places: Vec<usize> = (0..free.len()).filter(|&place| asked.contains(&free[place])).collect();
        let picked = |atom: &Term| places.iter().filter_map(|&it| Some(atom.args().nth(it)?.to_vec())).collect();
        let mut last = proof.steps.len() - 1;
        let alternatives: Vec<_> = proof.steps[last].clause.literals().map(|literal| picked(literal.0)).collect();
        proof.steps.push(Step { clause: denial.renumbered(), reason: Reason::Input(self.clausal.clauses.len()) });
        let denied = proof.steps.len() - 1;
        while !proof.steps[last].clause.0.is_empty() {
            last = proof.infer(Inference { rule: Rule::Resolution, parents: [0, 0], at: [0, 1] }, [last, denied])?;
        }
        let variables = places.iter().map(|&place| free[place]).collect();
        (!alternatives.is_empty() && !places.is_empty())
            .then_some((proof, Answers { variables, alternatives, constants }))
    }

    /// Adds `step` with the answers of its premises after its own literals.
    fn carry(&mut self, step: &Step, symbol: Sym) -> Option<()> {
        let (rule, old) = match &step.reason {
            &Reason::Input(index) => {
                let clause = self.clausal.clauses[index].clause.renumbered();
                self.steps.push(Step { clause, reason: Reason::Input(index) });
                return Some(());
            }
            Reason::Inferred(rule, premises) => (*rule, premises),
        };
        let terms = old.iter().flat_map(|premise| &premise.values).chain([&step.clause.0]);
        let mut fresh = (terms.map(|term| term.var_limit()).max().unwrap_or(0)..).map(|it| vec![Cell::var(it)]);
        let (mut answers, mut premises) = (Clause::default(), Vec::new());
        for premise in old {
            let parent = &self.steps[premise.step].clause;
            let values: Vec<TermBuf> =
                premise.values.iter().cloned().chain(&mut fresh).take(parent.0.var_limit() as usize).collect();
            let mut bindings = Bindings::default();
            (0..).zip(&values).for_each(|(variable, value)| _ = bindings.bind(variable, value));
            for answer in parent.literals().filter(|literal| literal.0.root() == Some(symbol)) {
                answers.0.extend(instance(answer.0, &bindings));
            }
            drop(bindings);
            premises.push(Premise { step: premise.step, values });
        }
        answers.tidy();
        let is_short = answers.literals().count() <= MOST_ALTERNATIVES && answers.0.len() <= LARGEST_ANSWER;
        is_short.then(|| _ = self.push(Clause([&step.clause.0[..], &answers.0].concat()), rule, premises))
    }

    /// Factors the last clause as far as it goes, since a definite answer says the most.
    fn merge_answers(&mut self) {
        loop {
            let last = self.steps.len() - 1;
            let offsets: Vec<u32> = placed(&self.steps[last].clause).map(|(at, _)| at as u32).collect();
            let mut pairs = (0..offsets.len()).flat_map(|later| (0..later).map(move |earlier| [later, earlier]));
            let factor =
                |pair: [usize; 2]| Inference { rule: Rule::Factoring, parents: [0, 0], at: pair.map(|it| offsets[it]) };
            if !pairs.any(|pair| self.infer(factor(pair), [last; 2]).is_some()) {
                return;
            }
        }
    }
}
