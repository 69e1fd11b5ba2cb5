//! Writes out a refutation as a certificate. Nothing here is trusted.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::super::certify::{declared, usable, write_variable};
use crate::proof::{
    Axiom, Certificate, GOAL, Goal, Instance, Introduced, LOGICAL, Lemma, Preparation, Proof, Statement, Symbol,
};
use crate::rewriting::logic::refute::{Reason, Refutation};
use crate::rewriting::logic::{Clause, Logical, Problem, Role};
use crate::rewriting::term::{Signature, Sym, Term, TermBuf, TermExt};

pub(in super::super) struct Writer<'a> {
    signature: &'a Signature,
    symbols: BTreeMap<Sym, Symbol>,
}

pub(super) fn certificate(problem: &Problem, refutation: &Refutation) -> Certificate {
    let (clausal, used) = (&refutation.clausal, refutation.inputs());
    let mut writer = Writer::new(&clausal.signature);
    let names = |input: usize| {
        let formula = &problem.inputs[input].formula;
        usable(&formula.variables, formula.cells.var_limit())
    };
    let ids: BTreeMap<usize, String> = (used.iter().filter(|&&input| !problem.inputs[input].role.is_goal()).zip(1..))
        .map(|(&input, number)| (input, format!("A{number}")))
        .collect();
    let id = |input: usize| ids.get(&input).map_or(GOAL, String::as_str).to_owned();
    let mut stated =
        |input: usize| Statement::Formula { formula: writer.words(&problem.inputs[input].formula.cells, names(input)) };
    let states = match problem.inputs.iter().position(|input| input.role.is_goal()) {
        Some(goal) => stated(goal),
        None => Statement::Formula { formula: LOGICAL[Logical::False as usize].0.to_owned() },
    };
    let axioms = ids.iter().map(|(&input, id)| {
        let (name, theorem) = (problem.inputs[input].name.to_string(), problem.inputs[input].role == Role::Lemma);
        Axiom { id: id.clone(), name, states: stated(input), theorem }
    });
    let axioms = axioms.collect();
    let preparations = used.iter().filter_map(|&input| {
        let done = &clausal.preparations[input];
        let mut introduced = |at: usize, values: &[TermBuf], term: &Term| Introduced {
            at,
            values: writer.all(values, names(input)),
            term: writer.words(term, names(input)),
        };
        let names: Vec<_> = done.names.iter().map(|(&at, atom)| introduced(at, &[], atom)).collect();
        let witnesses: Vec<_> =
            done.witnesses.iter().map(|((at, values), term)| introduced(*at, values, term)).collect();
        (done.moves.len() + names.len() + witnesses.len() > 0).then(|| Preparation {
            of: id(input),
            moves: done.moves.clone(),
            names,
            witnesses,
        })
    });
    let preparations = preparations.collect();
    let numbers = refutation.numbers();
    let lemmas = refutation.steps.iter().zip(&numbers).map(|(step, number)| {
        let (states, proof) = match &step.reason {
            &Reason::Input(index) => {
                let given = &clausal.clauses[index];
                let values = writer.all(&given.values, names(given.input));
                (
                    writer.clause(&given.clause, names(given.input)),
                    Proof::Clausify { of: id(given.input), at: given.at, values },
                )
            }
            Reason::Inferred(_, premises) => {
                let premises = premises.iter().map(|premise| Instance {
                    by: format!("C{}", numbers[premise.step]),
                    values: writer.all(&premise.values, &[]),
                });
                let proof = Proof::Inference { premises: premises.collect() };
                (writer.clause(&step.clause, &[]), proof)
            }
        };
        Lemma { id: format!("C{number}"), name: String::new(), states, proof }
    });
    let lemmas = lemmas.collect();
    let goal = Goal { states, exists: Vec::new(), by: format!("C{}", numbers[numbers.len() - 1]) };
    let mut certificate = Certificate::new(writer.symbols.into_values().collect(), axioms, goal, lemmas);
    certificate.preparations = preparations;
    certificate
}

impl<'a> Writer<'a> {
    pub fn new(signature: &'a Signature) -> Self {
        Self { signature, symbols: BTreeMap::new() }
    }

    fn clause(&mut self, clause: &Clause, names: &[Arc<str>]) -> Statement {
        Statement::Clause { literals: clause.literals().map(|literal| self.words(literal.0, names)).collect() }
    }

    fn all(&mut self, terms: &[TermBuf], names: &[Arc<str>]) -> Vec<String> {
        terms.iter().map(|term| self.words(term, names)).collect()
    }

    pub fn words(&mut self, cells: &Term, names: &[Arc<str>]) -> String {
        let mut text = String::new();
        for &cell in cells {
            let variable = cell.as_var().unwrap_or(0);
            match (Logical::of(cell), cell.as_sym(), names.get(variable as usize)) {
                (Some(logical), ..) => text += LOGICAL[logical as usize].0,
                (_, Some(symbol), _) => {
                    text += &self.symbols.entry(symbol).or_insert_with(|| declared(symbol, self.signature)).word;
                }
                (.., Some(name)) => text += name,
                _ => write_variable(variable, &mut text),
            }
            text.push(' ');
        }
        text.pop();
        text
    }
}
