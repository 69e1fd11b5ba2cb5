//! The hypothesis under which a relation holds, and names for polynomials in the parameters.

use num_traits::Zero;

use super::component::Component;
use super::conditions::{Factor, degenerate_factors};
use super::coordinates::{Coordinates, choices};
use super::figure::{Id, Predicate, Relation};
use super::problem::Polynomial;
use super::settle::Settled;
use crate::run::Stop;

/// Relations are tried among this many of the first points.
const MOST_POINTS: usize = 9;

/// One way in which an equation can hold.
#[derive(Clone, PartialEq)]
pub(crate) enum Hypothesis {
    Zero(Polynomial),
    /// This point is half a turn from where its circle starts.
    Opposite(Id),
}

/// The simplest first.
fn candidates(points: &[Id]) -> Vec<Relation> {
    let among = |predicate| move |points: Vec<Id>| Relation::Among(predicate, points);
    let mut all: Vec<Relation> = choices(points, 2).into_iter().map(among(Predicate::Same)).collect();
    all.extend(choices(points, 3).into_iter().map(among(Predicate::Collinear)));
    all.extend(choices(points, 4).into_iter().map(among(Predicate::Concyclic)));
    let segments: Vec<[Id; 2]> = choices(points, 2).into_iter().map(|ends| [ends[0], ends[1]]).collect();
    for pair in choices(&segments, 2) {
        let predicates = [Predicate::Parallel, Predicate::Perpendicular, Predicate::EqualLength];
        all.extend(predicates.map(|predicate| Relation::Among(predicate, pair.concat())));
    }
    all.sort_by_cached_key(|relation| {
        let mut own = relation.points();
        own.sort_unstable();
        own.dedup();
        (own.last().copied(), own.len())
    });
    all
}

impl Settled<'_> {
    /// For each equation of the goal that does not always hold, the ways in which it can in a proper figure.
    pub fn missing_hypotheses(&self) -> Result<Vec<Vec<Hypothesis>>, Stop> {
        let (coordinates, mut all) = (&self.coordinates, Vec::new());
        for f in &coordinates.conclusions {
            let mut ways: Option<Vec<Hypothesis>> = None;
            for component in &self.solved.components {
                let Some(zeros) = coordinates.zeros(f, component)? else { continue };
                let (degenerate, ways) = (degenerate_factors(coordinates, component)?, ways.get_or_insert_default());
                for factor in zeros.factors {
                    let way = match factor {
                        Factor::Polynomial(f) => (!degenerate.contains(&f)).then_some(Hypothesis::Zero(f)),
                        Factor::HalfTurn(_) if !component.chain.is_empty() => None,
                        Factor::HalfTurn(turn) => coordinates.roles[turn].map(|own| Hypothesis::Opposite(own.0)),
                    };
                    ways.extend(way.filter(|way| !ways.contains(way)));
                }
            }
            all.extend(ways.filter(|ways| !all.contains(ways)));
        }
        Ok(all)
    }

    /// A relation between named points that holds, in a proper figure, exactly where the irreducible `f` vanishes.
    pub fn relation_for(&self, f: &Polynomial) -> Result<Option<Relation>, Stop> {
        let (coordinates, component) = (&self.coordinates, &self.solved.components[0]);
        let (problem, budget) = (&coordinates.problem, coordinates.plane.budget);
        let mut points = coordinates.figure.named_points();
        points.retain(|&point| point < coordinates.plane.positions.len() && self.is_rational(point));
        points.truncate(MOST_POINTS);
        let number = |f: &Polynomial| f.leading().map(|term| term.1.clone()).unwrap_or_default();
        let (divisor, mut allowed) =
            (number(&component.sampled(f, problem, budget)?), degenerate_factors(coordinates, component)?);
        if allowed.contains(f) {
            // The condition itself is to be named, so only what has no real zeros in a triangle may go with it.
            allowed = self.sides(component)?;
        }
        allowed.push(f.clone());
        for relation in candidates(&points) {
            let g = coordinates.export(&coordinates.plane.jointly(&coordinates.plane.equations(&relation)?.zero)?)?;
            // If f divides the value, then the one divides the other at the sample.
            let sample = number(&component.sample(&g, problem, budget)?);
            if sample.is_zero() || divisor.is_zero() || !(sample % &divisor).is_zero() {
                continue;
            }
            let factors = coordinates.zeros(&g, component)?.map(|zeros| zeros.factors).unwrap_or_default();
            let is_allowed = |factor: &Factor| matches!(factor, Factor::Polynomial(own) if allowed.contains(own));
            if factors.contains(&Factor::Polynomial(f.clone())) && factors.iter().all(is_allowed) {
                return Ok(Some(relation));
            }
        }
        Ok(None)
    }

    /// The factors of the squared distances that the conditions keep from 0.
    fn sides(&self, component: &Component) -> Result<Vec<Polynomial>, Stop> {
        let Coordinates { conditions, problem, plane, .. } = &self.coordinates;
        let mut all = Vec::new();
        for f in conditions.iter().flat_map(|own| &own.implied) {
            let value = component.evaluate(f, problem, plane.budget)?;
            all.extend(component.field(problem, plane.budget).vanishing_factors(&value)?);
        }
        Ok(all)
    }

    /// Whether the point is the same rational function of the parameters on every component.
    fn is_rational(&self, point: Id) -> bool {
        let (components, first) = (&self.solved.components, self.coordinates.problem.first_parameter);
        let has_no_root = |f: &Polynomial| f.main_variable().is_none_or(|own| own >= first);
        self.coordinates.variables_of(point).into_iter().flatten().all(|variable| {
            let value = &components[0].values[variable];
            value.as_ref().is_none_or(|own| has_no_root(&own.numerator) && has_no_root(&own.denominator))
                && components.iter().all(|other| other.values[variable] == *value)
        })
    }
}
