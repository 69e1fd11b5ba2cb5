//! Writes out a refutation as a certificate. Nothing here is trusted.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use indexmap::IndexSet;

use super::super::certify::{usable, words};
use crate::proof::{
    Axiom, Certificate, GOAL, Goal, Instance, Introduced, LOGICAL, Lemma, Preparation, Proof, Statement, Summand,
    Symbol,
};
use crate::rewriting::logic::refute::{Reason, Refutation};
use crate::rewriting::logic::ring::{Derivation, Origin, Ring};
use crate::rewriting::logic::{Clausal, Clause, Logical, Problem, Role};
use crate::rewriting::term::{Cell, Signature, Sym, Term, TermBuf, TermExt, Var};

pub(in super::super) struct Writer<'a> {
    signature: &'a Signature,
    symbols: BTreeMap<Sym, Symbol>,
}

/// States the clause of the problem at this place, and proves it.
type Given<'a> = &'a dyn Fn(&mut Writer<'_>, usize) -> (Statement, Proof);

fn lemma(id: String, (states, proof): (Statement, Proof)) -> Lemma {
    Lemma { id, name: String::new(), states, proof }
}

pub(super) fn certificate(problem: &Problem, refutation: &Refutation) -> Certificate {
    let numbers = refutation.numbers();
    assemble(problem, &refutation.clausal, &refutation.inputs(), &|writer, given| {
        let lemmas = refutation.steps.iter().zip(&numbers).map(|(step, number)| {
            let proved = match &step.reason {
                &Reason::Input(index) => given(writer, index),
                Reason::Inferred(_, premises) => {
                    let premises = premises.iter().map(|premise| Instance {
                        by: format!("C{}", numbers[premise.step]),
                        values: writer.all(&premise.values, &[]),
                    });
                    let proof = Proof::Inference { premises: premises.collect() };
                    (writer.clause(&step.clause, &[]), proof)
                }
            };
            lemma(format!("C{number}"), proved)
        });
        lemmas.collect()
    })
}

/// That a polynomial is 0 is the clause which denies it.
pub(super) fn ring_certificate(
    problem: &Problem,
    clausal: &Clausal,
    ring: &Ring,
    derivation: &Derivation,
) -> Certificate {
    let used = derivation.clauses().map(|index| clausal.clauses[index].input).collect();
    assemble(problem, clausal, &used, &|writer, given| {
        let (mut lemmas, mut appearances) = (Vec::new(), Vec::<IndexSet<Var>>::new());
        for (line, number) in derivation.0.iter().zip(1..) {
            let summands = line.summands.iter().map(|summand| {
                let values =
                    appearances[summand.line].iter().map(|&it| writer.words(&summand.values[it as usize], &[]));
                let values = values.collect();
                Summand {
                    by: format!("P{}", summand.line + 1),
                    values,
                    times: writer.words(&ring.formula(&summand.times), &[]),
                }
            });
            let mut summands: Vec<Summand> = summands.collect();
            let clause = match &line.origin {
                &Origin::Input(index) => Some(given(writer, index)),
                Origin::Equality(law) => Some((writer.clause(law, &[]), Proof::Inference { premises: Vec::new() })),
                _ => None,
            };
            if let Some(clause) = clause {
                let values = (0..line.variables).map(|it| writer.words(&[Cell::var(it)], &[])).collect();
                lemmas.push(lemma(format!("C{number}"), clause));
                summands.push(Summand {
                    by: format!("C{number}"),
                    values,
                    times: LOGICAL[Logical::True as usize].0.to_owned(),
                });
            }
            let mut denial = Clause::default();
            if !line.polynomial.is_one() {
                denial.push(false, &ring.formula(&line.polynomial));
            }
            appearances.push(denial.0.vars().collect());
            lemmas.push(lemma(format!("P{number}"), (writer.clause(&denial, &[]), Proof::Sum { summands })));
        }
        lemmas
    })
}

/// The `used` inputs and what was done to them, around `lemmas` that end in the empty clause.
fn assemble(
    problem: &Problem,
    clausal: &Clausal,
    used: &BTreeSet<usize>,
    lemmas: &dyn Fn(&mut Writer<'_>, Given<'_>) -> Vec<Lemma>,
) -> Certificate {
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
    let lemmas = lemmas(&mut writer, &|writer, index| {
        let (given, names) = (&clausal.clauses[index], names(clausal.clauses[index].input));
        let proof = Proof::Clausify { of: id(given.input), at: given.at, values: writer.all(&given.values, names) };
        (writer.clause(&given.clause, names), proof)
    });
    let goal = Goal { states, exists: Vec::new(), by: lemmas.last().map(|last| last.id.clone()).unwrap_or_default() };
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
        words(cells, names, self.signature, &mut self.symbols)
    }
}
