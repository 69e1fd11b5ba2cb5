//! A figure in coordinates, as it is told to a reader.

use std::sync::Arc;

use serde_json::{Map, Value, json};

use super::spell::{Speller, math};
use crate::geometry::coordinates::Coordinates;
use crate::geometry::figure::Id;
use crate::geometry::instance::Instance;
use crate::geometry::problem::Polynomial;
use crate::geometry::translate::Role;
use crate::report::{Block, Outcome, Step, Text, label, listing, text};
use crate::run::{Budget, Stop, TraceLevel};
use crate::session::Context;

pub(super) struct Scene<'a> {
    pub coordinates: &'a Coordinates<'a>,
    pub speller: Speller<'a>,
}

impl<'a> Scene<'a> {
    pub fn new(coordinates: &'a Coordinates<'a>, level: TraceLevel, budget: &'a Budget) -> Self {
        Self {
            coordinates,
            speller: Speller { problem: &coordinates.problem, names: coordinates.variable_names(), level, budget },
        }
    }

    fn pair(&self, point: Id) -> [&str; 2] {
        self.coordinates.variables_of(point).map(|own| own.map_or("0", |own| &self.speller.names[own]))
    }

    fn flow(&self, places: impl Iterator<Item = (Id, String)>) -> Block {
        let item =
            |(point, place): (Id, String)| text![label(self.coordinates.figure.name(point)), " = ", math(&place)];
        Block::Flow { indent: 2, items: places.map(item).collect() }
    }

    /// The points that have variables of their own.
    fn points(&self) -> Vec<Id> {
        let Coordinates { figure, .. } = self.coordinates;
        (0..figure.items.len()).filter(|&id| figure.is_point(id) && self.coordinates.has_variables(id)).collect()
    }

    /// The figure and the goal.
    pub fn translation(&self) -> Vec<Block> {
        [self.hypotheses(), self.conclusions()].concat()
    }

    fn equation(&self, name: &str, f: &Polynomial, note: &str) -> Block {
        Block::row(label(name), text![self.speller.shown(f), " = 0"], note)
    }

    /// The places, the other variables, and the equations of the figure.
    fn hypotheses(&self) -> Vec<Block> {
        let (Coordinates { figure, problem, roles, meanings, .. }, speller) = (self.coordinates, &self.speller);
        let places = self.points().into_iter().map(|point| (point, format!("({})", self.pair(point).join(", "))));
        let mut blocks =
            vec![Block::say("Coordinates, in which each u is free and each x is determined:"), self.flow(places)];
        for (variable, (item, role)) in roles.iter().enumerate().rev().filter_map(|(own, role)| Some((own, (*role)?))) {
            let meaning = match (role, figure.name(item)) {
                (Role::Unknown | Role::Coordinate, _) => continue,
                (Role::Bisector, name) => format!("gives the direction of {name}"),
                (Role::Fraction, name) => format!("says how far along its line {name} is"),
                (Role::Turn, name) => {
                    format!("is the tangent of half the angle by which {name} is turned on its circle")
                }
                (Role::Spare, name) => format!("helps to place {name}"),
            };
            blocks.push(Block::indented(2, format!("{} {meaning}", speller.names[variable])));
        }
        let hypotheses = problem.equations.iter().zip(meanings).enumerate();
        blocks.extend((!meanings.is_empty()).then(|| Block::say("Hypotheses:")));
        blocks
            .extend(hypotheses.map(|(number, (f, meaning))| self.equation(&format!("h{}", number + 1), f, &meaning.1)));
        blocks
    }

    fn conclusions(&self) -> Vec<Block> {
        let all = &self.coordinates.conclusions;
        let name = |number: usize| if all.len() == 1 { "f".to_owned() } else { format!("f{}", number + 1) };
        let rows = all.iter().enumerate().map(|(number, f)| self.equation(&name(number), f, ""));
        (!all.is_empty()).then(|| Block::say("Conclusion:")).into_iter().chain(rows).collect()
    }

    /// Shows the translation. The hypotheses are left out if they are the ones last shown.
    pub fn tell(&self, context: &mut Context<'_>) {
        let Some(stated) = context.theory.polynomials.figure.as_mut().filter(|_| context.trace.room() > 0) else {
            return;
        };
        let equations = &self.coordinates.problem.equations;
        let is_new = Arc::make_mut(stated).told.replace(equations.clone()).is_none_or(|told| told != *equations);
        context.trace.step(|| Step::new("coordinates", if is_new { self.translation() } else { self.conclusions() }));
    }

    /// `show coordinates`.
    pub fn shown(&self) -> Outcome {
        let (Coordinates { figure, problem, .. }, speller) = (self.coordinates, &self.speller);
        let placed: Vec<Id> = self.points().into_iter().filter(|&point| self.pair(point)[1] == "0").collect();
        let choice = match placed[..] {
            [origin] => Some(format!("{} is taken as the origin", figure.name(origin))),
            [origin, other, ..] => {
                Some(format!("{} is taken as the origin and {} on the x axis", figure.name(origin), figure.name(other)))
            }
            [] => None,
        };
        let names =
            |variables: std::ops::Range<usize>| Vec::from_iter(variables.rev().map(|own| speller.names[own].clone()));
        let points = self.points().into_iter().map(|point| (figure.name(point).to_owned(), json!(self.pair(point))));
        (Outcome::ok().show(
            choice.map(|choice| Block::say(format!("{choice}. Moving a figure changes nothing that is said of it."))),
        ))
        .show(self.translation())
        .with("points", points.collect::<Map<_, _>>())
        .with("parameters", names(problem.parameters()))
        .with("variables", names(0..problem.unknowns))
        .with("hypotheses", Vec::from_iter(problem.equations.iter().map(|f| speller.print(f))))
    }

    /// Where the points are in one figure, for a reader and for JSON.
    pub fn places(&self, instance: &Instance, points: &[Id]) -> Result<(Vec<Block>, Map<String, Value>), Stop> {
        let (mut written, mut unwritten, mut listed) = (Vec::new(), Vec::<Text>::new(), Map::new());
        for &point in points {
            let number =
                |own: Option<usize>| own.map_or(Ok(Some("0".to_owned())), |own| self.speller.number(instance, own));
            let ([x, y], name) =
                (self.coordinates.variables_of(point).map(number), self.coordinates.figure.name(point));
            match (x?, y?) {
                (Some(x), Some(y)) => {
                    written.push((point, format!("({x}, {y})")));
                    listed.insert(name.to_owned(), json!([x, y]));
                }
                _ => unwritten.push(label(name).into()),
            }
        }
        let rest =
            (!unwritten.is_empty()).then(|| Block::indented(2, text!["with ", listing(unwritten), " as constructed"]));
        Ok(([self.flow(written.into_iter())].into_iter().chain(rest).collect(), listed))
    }
}
