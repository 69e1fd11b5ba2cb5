//! The solutions that representations stand for, as a list that does not depend on the representations.

use std::cmp::Ordering;

use super::ball::charge;
use super::divisors::irreducible_factors;
use super::points::{Part, Point, Value};
use super::{Decimal, Surd, real_roots, upper_roots};
use crate::algebra::solve::Representation;
use crate::run::{Budget, Stop};

/// Up to this degree factoring costs little, and it finds rational and quadratic solutions of any length.
const LARGEST_FACTORED: usize = 48;

#[derive(Clone, Copy)]
pub(crate) struct Request {
    /// Whether only the real solutions are wanted.
    pub is_real: bool,
    pub digits: usize,
    pub seed: u64,
    pub threads: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Coordinate {
    pub exact: Option<Surd>,
    pub decimal: Decimal,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Solution {
    pub coordinates: Vec<Coordinate>,
    pub multiplicity: usize,
    pub is_real: bool,
    /// More than were asked for, if it takes more to tell it from another solution.
    pub digits: usize,
}

/// The real ones come first, and each kind ascends by its rounded coordinates. No two representations share one.
pub(crate) fn solutions(all: &[Representation], request: Request, budget: &Budget) -> Result<Vec<Solution>, Stop> {
    let mut parts = Vec::new();
    for whole in all {
        let is_factored = (2..=LARGEST_FACTORED).contains(&(whole.minimal.len() - 1));
        let factors = match is_factored {
            true => irreducible_factors(&whole.minimal, request.seed, budget)?,
            false => vec![whole.minimal.clone()],
        };
        for factor in factors {
            parts.push(Part::new(whole, factor, is_factored, request.seed, budget)?);
        }
    }
    let mut points = Vec::new();
    for part in &parts {
        points.extend(points_of(part, request, budget)?.into_iter().filter(|point| point.is_real || !request.is_real));
    }
    in_order(points, request.digits, budget)
}

fn points_of<'a>(part: &'a Part<'a>, request: Request, budget: &Budget) -> Result<Vec<Point<'a>>, Stop> {
    if part.factor.len() <= 3 {
        return part.exact_points(budget);
    }
    // Starting threads costs more than a small polynomial does.
    let threads = if part.factor.len() > LARGEST_FACTORED { request.threads } else { 1 };
    let mut roots = real_roots(&part.factor, budget)?;
    let real = roots.len();
    if !request.is_real {
        roots.extend(upper_roots(&part.factor, &roots, threads, budget)?);
    }
    let mut points = budget.map_in_parallel(threads, roots.len(), |index, budget| {
        budget.report(|| format!("the coordinates at {index} of {} roots", roots.len()));
        part.point(roots[index].clone(), index < real, Decimal::accuracy_for(request.digits), budget)
    })?;
    points.extend(points[real..].iter().map(Point::conjugate).collect::<Vec<_>>());
    Ok(points)
}

/// Points that round alike get twice the digits.
fn in_order(points: Vec<Point>, digits: usize, budget: &Budget) -> Result<Vec<Solution>, Stop> {
    charge(Decimal::accuracy_for(digits), 0, budget)?;
    let mut rounded = Vec::with_capacity(points.len());
    for mut point in points {
        rounded.push((round(&mut point, digits, budget)?, point));
    }
    rounded.sort_by(|a, b| b.0.is_real.cmp(&a.0.is_real).then_with(|| compare(&a.0, &b.0)));
    let mut solutions = Vec::with_capacity(rounded.len());
    for alike in rounded.chunk_by(|a, b| a.0.is_real == b.0.is_real && compare(&a.0, &b.0).is_eq()) {
        match alike {
            [(solution, _)] => solutions.push(solution.clone()),
            _ => solutions.extend(in_order(alike.iter().map(|own| own.1.clone()).collect(), 2 * digits, budget)?),
        }
    }
    Ok(solutions)
}

fn compare(a: &Solution, b: &Solution) -> Ordering {
    let mut orders = a.coordinates.iter().zip(&b.coordinates).map(|(a, b)| a.decimal.compare(&b.decimal));
    orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}

fn round(point: &mut Point, digits: usize, budget: &Budget) -> Result<Solution, Stop> {
    let (accuracy, mut coordinates) = (Decimal::accuracy_for(digits), Vec::new());
    for value in point.values(accuracy, budget)? {
        let (ball, exact) = match value {
            Value::Exact(surd) => (surd.ball(accuracy, budget)?, Some(surd)),
            Value::Near(ball) => (ball, None),
        };
        coordinates.push(Coordinate { exact, decimal: Decimal::of(&ball, digits, budget)? });
    }
    Ok(Solution { coordinates, multiplicity: point.part.whole.multiplicity, is_real: point.is_real, digits })
}
