//! Writes out a model as a certificate, and has the kernel evaluate it. Nothing here is trusted.

use std::sync::Arc;

use super::super::certify::{declared, usable};
use super::super::logic::Writer;
use crate::proof::{self, Axiom, BY_MODEL, Certificate, Goal, LOGICAL, Satisfied, Statement};
use crate::report::Outcome;
use crate::rewriting::logic::{Formula, Logical, Problem};
use crate::rewriting::model::Model;
use crate::rewriting::term::TermExt;
use crate::run::{Budget, Stop};
use crate::session::certificates::satisfied_by;

/// A model that the kernel has accepted.
pub(super) struct Accepted {
    pub model: Model,
    pub certificate: Arc<Certificate>,
    pub satisfied: Satisfied,
}

/// The error is the outcome to report instead.
pub(super) fn accept(model: Model, problem: &Problem, budget: &Budget) -> Result<Result<Accepted, Outcome>, Stop> {
    let mut writer = Writer::new(&problem.signature);
    let mut stated = |Formula { cells, variables }: &Formula| Statement::Formula {
        formula: writer.words(cells, usable(variables, cells.var_limit())),
    };
    let (goals, axioms): (Vec<_>, Vec<_>) = problem.inputs.iter().partition(|input| input.role.is_goal());
    let axioms = axioms.iter().zip(1..).map(|(input, number)| Axiom {
        id: format!("A{number}"),
        name: input.name.to_string(),
        states: stated(&input.formula),
        theorem: false,
    });
    let axioms = axioms.collect();
    let falsity = || Statement::Formula { formula: LOGICAL[Logical::False as usize].0.to_owned() };
    let states = goals.first().map_or_else(falsity, |goal| stated(&goal.formula));
    let symbols: Vec<_> = model.tables.iter().map(|table| declared(table.symbol, &problem.signature)).collect();
    let tables = symbols.iter().zip(&model.tables);
    let tables = tables.map(|(symbol, table)| proof::Table { of: symbol.word.clone(), values: table.values.clone() });
    let written = proof::Model { size: model.size, tables: tables.collect() };
    let goal = Goal { states, exists: Vec::new(), by: BY_MODEL.to_owned() };
    let mut certificate = Certificate::new(symbols, axioms, goal, Vec::new());
    certificate.model = Some(written);
    Ok(match satisfied_by(&certificate, budget)? {
        Ok(satisfied) => Ok(Accepted { model, certificate: Arc::new(certificate), satisfied }),
        Err(why) => Err(Outcome::unknown(format!("a model was found, but the kernel did not accept it: {why}"))
            .say("Please report this to the developers of eqlab, with the commands that led here.")),
    })
}
