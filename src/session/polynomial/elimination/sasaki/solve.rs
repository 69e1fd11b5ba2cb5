//! `solve by sasaki`.

use serde_json::{Map, Value};

use super::field::{effort, with_pairs};
use crate::algebra::groebner::Observer;
use crate::algebra::poly::{MonomialOrder, Over, Poly, Style};
use crate::algebra::sasaki::{Infinite, Reduction, Stage};
use crate::report::{Block, Error, Outcome, Step, code, count, label, text};
use crate::run::{Stop, Trace, TraceLevel};
use crate::session::Failure;
use crate::session::polynomial::coefficients::Coefficients;
use crate::session::polynomial::evaluate::Work;
use crate::session::polynomial::flat::{Cleared, Flat, Plain};
use crate::syntax::polynomial::Devices;

/// How many reduced systems, and how many rational solutions, are shown.
const MOST_SHOWN: usize = 40;

/// What Algorithm A gives.
pub(in crate::session::polynomial) struct Reduced<E> {
    pub outcome: Outcome,
    /// They are left out if there are parameters.
    pub systems: Vec<Vec<Poly<E>>>,
    pub is_probabilistic: bool,
}

impl<B: Plain> Flat<'_, B> {
    /// There is an unknown.
    pub(in crate::session::polynomial) fn solve_by_sasaki(
        &self,
        given: &Cleared<B::Element>,
        devices: Devices,
        trace: &mut Trace<'_>,
    ) -> Result<Reduced<B::Element>, Failure> {
        let unknowns = Vec::from_iter(0..self.names.variables.len());
        let order = MonomialOrder::single(Style::Lex, unknowns.len());
        let scope = self.scope(given, unknowns, [], order);
        if let (Some(&other), Some(_)) = (scope.parameters.first(), self.ring.domain.modulus()) {
            let error = Error::new(format!("`{}` would be a parameter, and GF(p) has none", self.symbols[other]));
            return Err(error.with_hint("solve for it too, or work over QQ").into());
        }
        if !scope.parameters.is_empty() {
            let (work, system) = scope.over_parameters(self, given)?;
            let Reduced { outcome, is_probabilistic, .. } = work.reduce_system(&system, devices, true, trace)?;
            return Ok(Reduced { outcome: scope.annotated(outcome), systems: Vec::new(), is_probabilistic });
        }
        let (work, system) = scope.over_numbers(self, given)?;
        let found = work.reduce_system(&system, devices, !self.names.parameters.is_empty(), trace)?;
        let cleared = |f| Ok(B::cleared(f, self.budget)?.1);
        let systems = found.systems.iter().map(|basis| basis.iter().map(cleared).collect());
        let systems = systems.collect::<Result<_, Stop>>()?;
        Ok(Reduced { outcome: scope.annotated(found.outcome), systems, is_probabilistic: found.is_probabilistic })
    }
}

/// The refusal of a method that needs finitely many solutions.
pub(in super::super) fn too_many(Infinite(dimension): Infinite) -> Error {
    Error::new(format!("this method needs finitely many solutions, and these form a set of dimension {dimension}"))
        .with_hint("`dimension` names the free variables, and `eliminate` takes any system")
}

impl<D: Coefficients> Work<'_, D> {
    fn reduce_system(
        &self,
        system: &[Over<D>],
        devices: Devices,
        lists_points: bool,
        trace: &mut Trace<'_>,
    ) -> Result<Reduced<D::Element>, Failure> {
        let engine = self.sasaki(devices);
        let task = |observer: &mut Observer<'_, D::Element>| engine.reduce(system, observer);
        // There is a basis for each variable, and the eliminants tell more than their pairs.
        let found =
            if trace.level() == TraceLevel::All { self.narrated(trace, task) } else { task(&mut Observer::none()) }?;
        let found = found.map_err(too_many)?;
        self.tell_reduction(&found, trace)?;
        let systems = found.systems.iter().map(|basis| self.print_all(basis)).collect::<Result<Vec<_>, _>>()?;
        let mut outcome = Outcome::ok().say(match systems.len() {
            0 => "The system has no solution.".to_owned(),
            1 => "The solutions are exactly those of this reduced system:".to_owned(),
            size => format!("The solutions are exactly those of these {size} reduced systems:"),
        });
        for (index, basis) in systems.iter().enumerate().take(MOST_SHOWN) {
            let heading = (systems.len() > 1).then(|| Block::say(format!("System {}", index + 1)));
            outcome = outcome.show(heading).show(self.folding.rows("g", basis));
        }
        let mut points = Vec::new();
        for basis in &found.systems {
            for zero in engine.rational_zeros(basis)? {
                points.push(self.print_all(&zero)?);
            }
        }
        outcome = outcome.show(rest(systems.len(), "more system"));
        if lists_points {
            outcome = self.list_points(outcome, &points, !systems.is_empty());
        }
        let named = |point: Vec<String>| -> Map<_, _> {
            self.names.variables.iter().cloned().zip(point.into_iter().map(Value::from)).collect()
        };
        let outcome = with_pairs(outcome, found.stages.iter().map(|stage| stage.run.pairs))
            .with("dimension", if systems.is_empty() { -1 } else { 0 })
            .with("systems", systems)
            .with("rational_solutions", points.into_iter().map(named).collect::<Vec<_>>());
        Ok(Reduced { outcome, systems: found.systems, is_probabilistic: found.is_probabilistic })
    }

    fn list_points(&self, outcome: Outcome, points: &[Vec<String>], has_solutions: bool) -> Outcome {
        let kind = match self.names.characteristic() {
            0 => "rational".to_owned(),
            prime => format!("in GF({prime})"),
        };
        let said = match points.len() {
            0 if !has_solutions => return outcome,
            0 => format!("No solution is {kind}."),
            1 => format!("1 solution is {kind}:"),
            size => format!("{size} solutions are {kind}:"),
        };
        let line = |point: &Vec<String>| {
            let values = self.names.variables.iter().zip(point).enumerate();
            let listed = values.fold(text![], |listed, (index, (name, value))| {
                text![listed, if index == 0 { "" } else { ", " }, self.folding.math(&format!("{name} = {value}"))]
            });
            Block::indented(2, listed)
        };
        outcome.say(said).show(points.iter().take(MOST_SHOWN).map(line)).show(rest(points.len(), "more solution"))
    }

    fn tell_reduction(&self, found: &Reduction<D::Element>, trace: &mut Trace<'_>) -> Result<(), Stop> {
        for (index, stage) in found.stages.iter().enumerate() {
            if trace.room() > 0 {
                let row = Block::row(label(&format!("Q{}", index + 1)), self.shown(&stage.eliminant)?, "");
                trace.step(|| Step::new("eliminant", [self.stage_heading(stage), row]));
            }
        }
        for factor in &found.extraneous {
            if trace.room() > 0 {
                let said = text!["The factor ", self.shown(factor)?, " belongs to no solution, and is dropped."];
                trace.say("extraneous", said);
            }
        }
        if !found.systems.is_empty() {
            let last = self.spelled([self.ring.variables() - 1]);
            trace.note("split", text!["Each irreducible factor in ", last, " alone is put back into the system."]);
        }
        Ok(())
    }

    fn stage_heading(&self, stage: &Stage<D::Element>) -> Block {
        let last = self.ring.variables() - 1;
        let kept = [stage.variable].into_iter().chain((stage.variable != last).then_some(last));
        let place = match stage.case {
            Some(variable) => text!["In the separate case ", self.spelled([variable]), " = 0, the basis over "],
            None => text!["The basis over "],
        };
        let stripped = match stage.run.stripped.is_empty() {
            true => text![],
            false => text![", with ", self.spelled(stage.run.stripped.clone()), " stripped"],
        };
        Block::say(text![place, self.coefficient_ring(kept), " ", effort(&stage.run), stripped, ":"])
    }
}

/// Says how many were not shown.
fn rest(size: usize, noun: &str) -> Option<Block> {
    let more = size.checked_sub(MOST_SHOWN).filter(|&more| more > 0)?;
    Some(Block::indented(2, text![format!("... and {}, which ", count(more, noun)), code("--json"), " gives"]))
}
