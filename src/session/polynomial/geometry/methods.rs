//! The provers that `by` names, each with its own steps.

use super::spell::{self, Speller};
use crate::algebra::groebner::Options;
use crate::algebra::number::Integers;
use crate::geometry::problem::Polynomial;
use crate::geometry::provers::Statement;
use crate::report::{Block, Outcome, Step, Text, code, count, label, text};
use crate::run::{Stop, Trace};
use crate::session::polynomial::flat::Flat;
use crate::session::polynomial::print::Folding;
use crate::session::polynomial::problem::Problem;
use crate::session::polynomial::ring::{NamedRing, Names, Numbers};
use crate::syntax::geometry::{Approach, Prover};

/// A statement with names for its variables.
struct Attempt<'a> {
    statement: &'a Statement<'a>,
    flat: Flat<'a, Integers>,
    names: &'a [String],
    speller: &'a Speller<'a>,
}

/// None means that the hypotheses are solved point by point.
pub(super) fn prover(approach: Approach) -> Option<Prover> {
    approach.prover.or(approach.is_refutation.then_some(Prover::Groebner))
}

/// For the JSON result.
pub(super) fn method_name(approach: Approach) -> String {
    let name = match prover(approach) {
        None => "solving",
        Some(Prover::Wu) => "wu",
        Some(Prover::Groebner) => "groebner",
        Some(Prover::Chains) => "chains",
    };
    format!("{name}{}", if approach.is_refutation { " refutation" } else { "" })
}

/// The answer if the chosen method does not find what solving finds: that the statement `is_true` in general, or not.
pub(super) fn dissent(
    approach: Approach,
    speller: &Speller<'_>,
    [nonzero, conclusions]: [&[Polynomial]; 2],
    is_true: bool,
    options: Options,
    trace: &mut Trace<'_>,
) -> Result<Option<Outcome>, Stop> {
    let Some(prover) = prover(approach) else { return Ok(None) };
    let mut is_proved = true;
    for conclusion in conclusions {
        let statement = Statement::new(speller.problem, nonzero, conclusion, options, speller.budget)?;
        let names = names_in(&statement, speller);
        let (symbols, order) = (Names::from_iter(names.iter().cloned()), statement.ring.order.clone());
        let named = NamedRing {
            numbers: Numbers::Rationals,
            parameters: Names::default(),
            variables: symbols.clone(),
            order,
            is_declared: true,
        };
        let flat = Flat {
            ring: statement.ring.clone(),
            names: &named,
            symbols,
            options,
            folding: Folding::STEP,
            budget: speller.budget,
        };
        let attempt = Attempt { statement: &statement, flat, names: &names, speller };
        is_proved = is_proved && attempt.run(prover, approach.is_refutation, trace)?;
    }
    Ok((is_proved != is_true).then(|| match (prover, approach.is_refutation, is_true) {
        (Prover::Groebner, false, true) => {
            Outcome::unknown("the conclusion is not in the ideal, though a power of it is")
                .say(text![code("by groebner refutation"), " decides that."])
        }
        _ => Outcome::unknown("this method and the solution of the hypotheses disagree, which is a bug in eqlab"),
    }))
}

/// The inverses are `z`, `z1`, `z2`, ..., as far as those names are free.
pub(super) fn names_in(statement: &Statement<'_>, speller: &Speller<'_>) -> Vec<String> {
    let all = (0..).map(|number: usize| if number == 0 { "z".to_owned() } else { format!("z{number}") });
    let mut names: Vec<String> = all.filter(|name| !speller.names.contains(name)).take(statement.inverses).collect();
    names.extend(
        (0..speller.problem.unknowns).chain(speller.problem.parameters()).map(|own| speller.names[own].clone()),
    );
    names
}

impl Attempt<'_> {
    fn shown(&self, f: &Polynomial) -> Text {
        spell::shown(f, self.names, self.speller.level)
    }

    fn rows(&self, heading: String, letter: &str, all: &[Polynomial]) -> Vec<Block> {
        let row = |(number, f)| Block::row(label(&format!("{letter}{}", number + 1)), self.shown(f), "");
        [Block::say(heading)].into_iter().chain(all.iter().enumerate().map(row)).collect()
    }

    fn run(&self, prover: Prover, is_refutation: bool, trace: &mut Trace<'_>) -> Result<bool, Stop> {
        let equations = if is_refutation { self.statement.denial()? } else { self.statement.equations.clone() };
        if let Some(denial) = equations.last().filter(|_| is_refutation) {
            let opening = format!("Suppose that the conclusion is not 0. Then it has an inverse {}:", self.names[0]);
            trace.step(|| {
                Step::new("deny", [Block::say(opening), Block::indented(2, text![self.shown(denial), " = 0"])])
            });
        }
        match (prover, is_refutation) {
            (Prover::Wu, false) => self.divide(trace),
            (Prover::Wu, true) => {
                let (problem, mut is_refuted) = (Problem { equations, nonzero: Vec::new() }, false);
                self.flat.narrate_wu(&problem, trace, &mut |observer| {
                    self.statement.is_refuted_by_wu(observer).map(|found| is_refuted = found)
                })?;
                Ok(is_refuted)
            }
            (Prover::Groebner, _) => self.reduce(&equations, is_refutation, trace),
            (Prover::Chains, _) => self.separate(&equations, is_refutation, trace),
        }
    }

    fn divide(&self, trace: &mut Trace<'_>) -> Result<bool, Stop> {
        let divisions = self.statement.divisions()?;
        for (number, division) in divisions.iter().enumerate() {
            let heading = match divisions.len() {
                1 => "The hypotheses have the characteristic set".to_owned(),
                all => format!("Characteristic set {} of {all}:", number + 1),
            };
            trace.step(|| Step::new("characteristic", self.rows(heading, "c", &division.chain)));
            let members = division.chain.iter().enumerate().rev().zip(division.remainders.windows(2));
            let rows = members.filter(|(_, pair)| pair[0] != pair[1]).map(|((place, member), pair)| {
                let variable = member.main_variable().map_or("", |own| &self.names[own]);
                Block::row(
                    text!["by ", label(&format!("c{}", place + 1)), " in ", variable, ":"],
                    self.shown(&pair[1]),
                    "",
                )
            });
            trace.step(|| {
                Step::new(
                    "remainder",
                    [Block::say("The successive pseudo-remainders of the conclusion:")].into_iter().chain(rows),
                )
            });
        }
        Ok(divisions.iter().all(|division| division.ends_in_zero()))
    }

    fn reduce(&self, equations: &[Polynomial], is_refutation: bool, trace: &mut Trace<'_>) -> Result<bool, Stop> {
        let (basis, rest) = self.statement.basis(equations)?;
        let is_contradictory =
            basis.iter().any(|f| f.main_variable().is_none_or(|own| own >= self.statement.first_parameter));
        let heading = "With the parameters as coefficients, the Gröbner basis is".to_owned();
        trace.step(|| Step::new("basis", self.rows(heading, "g", &basis)));
        let result = match (is_refutation, is_contradictory) {
            (true, true) => text!["That is a contradiction."],
            (true, false) => text!["It does not hold 1, so the conclusion can fail."],
            (false, _) => text!["By it the conclusion reduces to ", self.shown(&rest), "."],
        };
        trace.say("reduce", result);
        Ok(if is_refutation { is_contradictory } else { rest.is_zero() })
    }

    fn separate(&self, equations: &[Polynomial], is_refutation: bool, trace: &mut Trace<'_>) -> Result<bool, Stop> {
        let engine = self.flat.chains(0);
        let (chains, mut holds) = (self.statement.general_chains(&engine, equations)?, true);
        let heading = match chains.len() {
            0 => "No regular chain leaves the parameters free, so that cannot be.".to_owned(),
            all => format!("The solutions with free parameters form {}.", count(all, "regular chain")),
        };
        trace.say("chains", heading);
        for (number, chain) in chains.iter().enumerate() {
            let fails = is_refutation || !engine.separate(chain, &self.statement.conclusion)?.is_empty();
            let heading =
                format!("The conclusion {} chain {}:", if fails { "can fail on" } else { "vanishes on" }, number + 1);
            trace.step(|| Step::new("chain", self.rows(heading, "c", chain)));
            holds &= !fails;
        }
        Ok(holds)
    }
}
