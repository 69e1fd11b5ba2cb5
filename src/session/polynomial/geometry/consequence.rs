//! `prove f = 0 from S`: a statement that is given in coordinates.

use serde_json::{Map, json};

use super::certify::{Proof, kernel_verdict};
use super::methods::{dissent, method_name, prover};
use super::prove::proved_if;
use super::spell::{Speller, math, print};
use crate::algebra::number::Integers;
use crate::algebra::triangular::chains::Chains;
use crate::geometry::certificate::implication;
use crate::geometry::examples::{Effort, best_choice};
use crate::geometry::instance::Instance;
use crate::geometry::problem::{Polynomial, Problem};
use crate::geometry::provers::Statement;
use crate::geometry::solve::{Solved, Solver};
use crate::report::{Block, Error, Outcome, Status, count, text};
use crate::run::{Stop, Trace};
use crate::session::Failure;
use crate::session::polynomial::evaluate::Work;
use crate::session::polynomial::flatten::Flatten;
use crate::syntax::geometry::Approach;
use crate::syntax::polynomial::Query;

/// The work that may go into the simplest condition, when nobody has asked for it.
const PRUNING_WORK: u64 = 20_000_000;

type Proved = Result<(Outcome, Option<Proof>), Failure>;

struct Consequence<'a, D: Flatten> {
    work: &'a Work<'a, D>,
    speller: Speller<'a>,
    conclusion: Polynomial,
    statement: Statement<'a>,
    approach: Approach,
}

impl<D: Flatten<Ground = Integers>> Work<'_, D> {
    pub(super) fn consequence(&self, query: &Query, approach: Approach, trace: &mut Trace<'_>) -> Proved {
        let (given, budget) = (self.problem(&query.systems[0])?, self.budget);
        let (variables, parameters) = (&self.names.variables, &self.names.parameters);
        let mut problem = Problem::new(variables.len(), parameters.len());
        // The first parameter is the least, as the first point of a figure is.
        let places: Vec<usize> = (0..variables.len()).chain(problem.parameters().rev()).collect();
        let imported = |all: &[Polynomial]| {
            all.iter().map(|f| problem.imported(f, &places, budget)).collect::<Result<Vec<_>, _>>()
        };
        let conclusion = imported(&self.cleared(&[self.polynomial(&query.operands[0])?])?.polynomials)?.remove(0);
        (problem.equations, problem.nonzero) = (imported(&given.equations)?, imported(&given.nonzero)?);
        let roots = (1..).map(|number| format!("r{number}")).filter(|name| !self.names.has(name));
        let roots: Vec<String> = roots.take(problem.first_parameter - problem.unknowns).collect();
        let names = variables.iter().chain(roots.iter().rev()).chain(parameters.iter().rev()).cloned().collect();
        let speller = Speller { problem: &problem, names, level: trace.level(), budget };
        let statement = Statement::new(&problem, &problem.nonzero, &conclusion, self.options, budget)?;
        let task = Consequence { work: self, speller, conclusion, statement, approach };
        let solved = Solver::new(&problem, budget).keeping_divisors().solve()?;
        let (outcome, proof) = if solved.undetermined.is_some() {
            task.by_chains(query, trace)?
        } else {
            task.by_solving(&solved, trace)?
        };
        Ok((outcome, proof))
    }
}

impl<D: Flatten<Ground = Integers>> Consequence<'_, D> {
    fn contradiction(&self) -> Failure {
        let (message, hint) = match self.speller.problem.parameters().is_empty() {
            true => ("the hypotheses contradict each other", "anything would follow from them; leave one out"),
            false => (
                "the hypotheses have no solution for general parameters",
                "if they tie the parameters together, make one of those a variable",
            ),
        };
        Error::new(message).with_hint(hint).into()
    }

    fn dissent(&self, approach: Approach, is_true: bool, trace: &mut Trace<'_>) -> Result<Option<Outcome>, Stop> {
        let statement = [&self.speller.problem.nonzero[..], std::slice::from_ref(&self.conclusion)];
        dissent(approach, &self.speller, statement, is_true, self.work.options, trace)
    }

    fn simplest(&self) -> Result<Vec<Polynomial>, Stop> {
        let factors = self.statement.simplest_condition(self.statement.exceptions()?)?;
        factors.iter().map(|f| self.statement.exported(f, self.speller.problem)).collect()
    }

    fn proved(&self, factors: &[Polynomial], is_simplest: bool) -> Outcome {
        let conditions = factors.iter().map(|f| format!("{} != 0", self.speller.print(f))).collect();
        proved_if("the conclusion follows from the hypotheses".into(), conditions, is_simplest)
    }

    fn failed(holds: &[bool]) -> Outcome {
        match holds.iter().filter(|&&own| own).count() {
            0 => Outcome::verdict(
                Status::Disproved,
                "Disproved",
                ": the conclusion holds on no component of the hypotheses.",
            ),
            some => {
                let share = format!(": the conclusion holds on {some} of {}.", count(holds.len(), "component"));
                Outcome::verdict(Status::Partly, "Partly true", share)
            }
        }
    }

    fn by_solving(&self, solved: &Solved, trace: &mut Trace<'_>) -> Proved {
        let Speller { problem, budget, .. } = self.speller;
        let holds = solved.components.iter().map(|own| own.vanishes(&self.conclusion, problem, budget));
        let holds = holds.collect::<Result<Vec<bool>, _>>()?;
        if holds.is_empty() {
            return Err(self.contradiction());
        }
        if prover(self.approach).is_none() {
            self.speller.solution(&solved.components, &holds).into_iter().for_each(|step| trace.step(|| step));
        }
        if let Some(outcome) = self.dissent(self.approach, !holds.contains(&false), trace)? {
            return Ok((outcome, None));
        }
        let described =
            |outcome: Outcome| outcome.with("method", method_name(self.approach)).with("components", holds.len());
        if holds.contains(&false) {
            let mut outcome = Self::failed(&holds);
            for (component, _) in solved.components.iter().zip(&holds).filter(|own| *own.1).take(8) {
                outcome = outcome.say("It holds where").show(self.speller.component(component));
            }
            return Ok((described(self.with_counterexample(outcome)?), None));
        }
        let simplest = match self.approach.is_simplest {
            true => Some(self.simplest()?),
            false => budget.within(PRUNING_WORK, || self.simplest())?,
        };
        let outcome = self.proved(simplest.as_ref().unwrap_or(&solved.divisors), self.approach.is_simplest);
        let proof = implication(problem, solved, std::slice::from_ref(&self.conclusion), &self.speller.names);
        Ok(kernel_verdict(described(outcome), proof, budget)?)
    }

    fn with_counterexample(&self, outcome: Outcome) -> Result<Outcome, Stop> {
        let Speller { problem, budget, ref names, .. } = self.speller;
        let pick =
            |all: &[Instance]| all.iter().filter(|own| !own.holds).max_by_key(|own| own.decimals.is_some()).cloned();
        let merit = |all: &[Instance]| pick(all).map(|own| f64::from(own.decimals.is_some()));
        let effort = Effort { least: 1, most: if problem.parameters().is_empty() { 1 } else { 150 } };
        let found = best_choice(problem, std::slice::from_ref(&self.conclusion), &[], effort, budget, &merit)?;
        let Some(example) = pick(&found) else { return Ok(outcome) };
        let (mut listed, mut items) = (Map::new(), Vec::new());
        for variable in problem.parameters().rev().chain((0..problem.unknowns).rev()) {
            if let Some(value) = self.speller.number(&example, variable)? {
                items.push(math(&format!("{} = {value}", names[variable])));
                listed.insert(names[variable].clone(), json!(value));
            }
        }
        let heading = if example.decimals.is_some() {
            "A counterexample:"
        } else {
            "No real counterexample turned up. A complex one has"
        };
        let blocks = [Block::say(heading), Block::Flow { indent: 2, items }].into_iter().filter(|_| !listed.is_empty());
        Ok(outcome
            .show(blocks.collect::<Vec<_>>())
            .with("counterexample", listed)
            .with("real", example.decimals.is_some()))
    }

    /// For hypotheses that leave some variable free, as in Kalkbrener's second formulation.
    fn by_chains(&self, query: &Query, trace: &mut Trace<'_>) -> Proved {
        let (statement, problem) = (&self.statement, self.speller.problem);
        let (engine, mut parts) =
            (Chains::new(&statement.ring, self.work.options.seed, 0, self.speller.budget), Vec::new());
        for chain in statement.general_chains(&engine, &statement.equations)? {
            parts.extend(engine.split(&chain, &statement.conclusion)?.into_iter().map(|part| part.0));
        }
        let parts = engine.irredundant(parts)?;
        let holds = parts.iter().map(|part| Ok(engine.separate(part, &statement.conclusion)?.is_empty()));
        let holds = holds.collect::<Result<Vec<bool>, Stop>>()?;
        if holds.is_empty() {
            return Err(self.contradiction());
        }
        let approach = Approach {
            prover: prover(self.approach).or(Some(crate::syntax::geometry::Prover::Chains)),
            ..self.approach
        };
        if let Some(outcome) = self.dissent(approach, !holds.contains(&false), trace)? {
            return Ok((outcome, None));
        }
        if !holds.contains(&false) {
            let factors = if problem.parameters().is_empty() { Vec::new() } else { self.simplest()? };
            let proved = self.proved(&factors, approach.is_simplest).with("method", method_name(approach));
            let (outcome, identities) = self.work.confirmed(proved, query)?;
            return Ok((outcome, identities.map(Proof::Identities)));
        }
        let (mut outcome, names) = (Self::failed(&holds), super::methods::names_in(statement, &self.speller));
        for (part, holds) in parts.iter().zip(&holds).take(12) {
            let chain = Vec::from_iter(part.iter().map(|f| print(f, &names)));
            let line = text![
                if *holds { "It holds on " } else { "It fails on " },
                self.work.folding.math(&format!("{{{}}}", chain.join(", ")))
            ];
            outcome = outcome.show([Block::indented(2, line)]);
            outcome = if *holds { outcome } else { outcome.with("counterexample", chain) };
        }
        let note = "These are regular chains. The algebra is over the complex numbers.";
        Ok((outcome.say(note).with("method", method_name(approach)).with("components", holds.len()), None))
    }
}
