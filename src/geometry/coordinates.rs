//! A figure in coordinates, with its variables divided into parameters and unknowns.

use super::figure::{Figure, Id, Kind, Place, Relation};
use super::plane::{Plane, Scalar};
use super::problem::{Polynomial, Problem};
use super::translate::{Condition, Draft, Need, Role};
use crate::run::Stop;

pub(crate) struct Coordinates<'a> {
    pub figure: &'a Figure,
    pub plane: Plane<'a>,
    pub problem: Problem,
    pub conclusions: Vec<Polynomial>,
    /// For each variable of the problem, its item and role. A place for a root has none.
    pub roles: Vec<Option<(Id, Role)>>,
    /// For each equation, its item and what it says.
    pub meanings: Vec<(Id, String)>,
    pub conditions: Vec<Condition<Polynomial>>,
    /// For each inequation, the number of its condition.
    pub sources: Vec<usize>,
    /// That the free points form triangles, which is the plainest way to say many conditions.
    pub triangles: Vec<Condition<Polynomial>>,
    /// The number in the problem of each variable of the plane.
    pub(super) places: Vec<usize>,
}

/// More free points than this have too many triangles to try.
pub(super) const MOST_CORNERS: usize = 6;

impl<'a> Coordinates<'a> {
    /// `fixed` has the parameters of the draft that assumptions turn into unknowns. They are solved for first.
    pub(super) fn new(mut draft: Draft<'a>, goal: Option<&Relation>, fixed: &[usize]) -> Result<Self, Stop> {
        let conclusions = goal.map_or(Ok(Vec::new()), |goal| draft.relation(goal))?;
        let (own_conditions, mut corners) = (draft.conditions.len(), draft.figure.free_points());
        corners.retain(|&id| id < draft.plane.positions.len());
        corners.truncate(MOST_CORNERS);
        for triple in choices(&corners, 3) {
            draft.triangle([triple[0], triple[1], triple[2]], Need::Defining)?;
        }
        let is_unknown = |&own: &usize| matches!(draft.variables[own].1, Role::Unknown | Role::Bisector);
        let (unknowns, parameters): (Vec<usize>, Vec<usize>) =
            (0..draft.variables.len()).filter(|own| !fixed.contains(own)).partition(is_unknown);
        let problem = Problem::new(fixed.len() + unknowns.len(), parameters.len());
        let (mut places, mut roles) = (vec![0; draft.variables.len()], vec![None; problem.ring.variables()]);
        let numbers = (0..problem.unknowns).rev().chain(problem.parameters().rev());
        for (&own, place) in fixed.iter().chain(&unknowns).chain(&parameters).zip(numbers) {
            (places[own], roles[place]) = (place, Some(draft.variables[own]));
        }
        let Draft { figure, plane, equations, mut conditions, pairs, likely, .. } = draft;
        let (meanings, sources, triangles) = Default::default();
        let mut done = Self {
            figure,
            plane,
            problem,
            conclusions: Vec::new(),
            roles,
            meanings,
            conditions: Vec::new(),
            sources,
            triangles,
            places,
        };
        done.conclusions = done.export_all(&conclusions)?;
        for (f, item, meaning) in equations.into_iter().filter(|own| !own.0.is_zero()) {
            done.problem.equations.push(done.export(&f)?);
            done.meanings.push((item, meaning));
        }
        done.triangles = conditions.drain(own_conditions..).map(|own| done.exported(own)).collect::<Result<_, _>>()?;
        for condition in conditions {
            let condition = done.exported(condition)?;
            if let Some(f) = condition.polynomial.as_ref().filter(|f| !done.problem.nonzero.contains(f)) {
                done.problem.nonzero.push(f.clone());
                done.sources.push(done.conditions.len());
            }
            done.conditions.push(condition);
        }
        done.problem.pairs = pairs.into_iter().map(|pair| pair.map(|own| done.places[own])).collect();
        for (variable, f) in likely {
            let (denominator, f) = f.cleared(done.plane.budget)?;
            let f = done.problem.imported(&f, &done.places, done.plane.budget)?;
            done.problem.likely.extend((denominator == 1.into()).then_some((done.places[variable], f)));
        }
        Ok(done)
    }

    /// `f` in the ring of the problem, up to a number.
    pub(super) fn export(&self, f: &Scalar) -> Result<Polynomial, Stop> {
        let budget = self.plane.budget;
        self.problem.ring.normal(&self.problem.imported(&f.cleared(budget)?.1, &self.places, budget)?, budget)
    }

    fn export_all(&self, all: &[Scalar]) -> Result<Vec<Polynomial>, Stop> {
        all.iter().map(|f| self.export(f)).collect()
    }

    fn exported(&self, condition: Condition<Scalar>) -> Result<Condition<Polynomial>, Stop> {
        let Condition { item, need, words, polynomial, implied, parts } = condition;
        let polynomial = polynomial.map(|f| self.export(&f)).transpose()?;
        Ok(Condition {
            item,
            need,
            words,
            polynomial,
            implied: self.export_all(&implied)?,
            parts: self.export_all(&parts)?,
        })
    }

    pub fn equations_of(&self, relation: &Relation) -> Result<Vec<Polynomial>, Stop> {
        self.export_all(&self.plane.equations(relation)?.zero)
    }

    /// A point without a name that is a plain sum of others has none.
    pub fn has_variables(&self, point: Id) -> bool {
        let item = &self.figure.items[point];
        item.is_named || !matches!(item.kind, Kind::Point(Place::Combination(_)))
    }

    /// For each coordinate of a named point, its variable. None means that it is 0.
    pub fn variables_of(&self, point: Id) -> [Option<usize>; 2] {
        let variable = |f: &Scalar| f.main_variable().map(|own| self.places[own]);
        self.plane.positions[point].each_ref().map(variable)
    }

    /// `u1`, `u2`, ... for the parameters, and `x1`, `x2`, ... for the unknowns.
    pub fn variable_names(&self) -> Vec<String> {
        let Problem { unknowns, first_parameter, ref ring, .. } = self.problem;
        let name = |own: usize| match own {
            _ if own < unknowns => format!("x{}", unknowns - own),
            _ if own < first_parameter => format!("r{}", first_parameter - own),
            _ => format!("u{}", ring.variables() - own),
        };
        (0..ring.variables()).map(name).collect()
    }
}

/// The ways to choose `count` of the items, with those of early items first.
pub(super) fn choices<T: Copy>(items: &[T], count: usize) -> Vec<Vec<T>> {
    let Some(fewer) = count.checked_sub(1) else { return vec![Vec::new()] };
    let ending_in =
        |last: usize| choices(&items[..last], fewer).into_iter().map(move |own| [own, vec![items[last]]].concat());
    (0..items.len()).flat_map(ending_in).collect()
}
