//! Newton polytopes, each given by its vertices.

use rustc_hash::FxHashSet;

use super::Point;
use super::tableau::{Exact, Tableau, widening};
use crate::algebra::number::Integer;
use crate::algebra::poly::Poly;
use crate::run::{Budget, Stop};

/// The exponents of these variables in the terms of `f`, each once, in ascending order.
pub(crate) fn support<E>(f: &Poly<E>, variables: &[usize]) -> Vec<Point> {
    let exponents = f.terms.iter().map(|(monomial, _)| variables.iter().map(|&own| monomial.0[own]).collect());
    let mut points: Vec<Point> = exponents.collect();
    points.sort_unstable();
    points.dedup();
    points
}

/// The vertices of the convex hull of distinct points, in their order.
pub(crate) fn vertices(points: &[Point], budget: &Budget) -> Result<Vec<Point>, Stop> {
    let mut corners = without_midpoints(points, budget)?;
    for index in (0..corners.len()).rev() {
        if !widening(is_vertex::<i64>(&corners, index, budget), || is_vertex::<Integer>(&corners, index, budget))? {
            corners.remove(index);
        }
    }
    Ok(corners)
}

/// Most points of a dense support lie between two neighbours along an axis, and need no linear program.
fn without_midpoints(points: &[Point], budget: &Budget) -> Result<Vec<Point>, Stop> {
    let present: FxHashSet<&Point> = points.iter().collect();
    let mut kept = Vec::new();
    for point in points {
        budget.spend(4 * point.len())?;
        let has = |axis: usize, step: i32| {
            point[axis].checked_add_signed(step).is_some_and(|moved| {
                let mut neighbour = point.clone();
                neighbour[axis] = moved;
                present.contains(&neighbour)
            })
        };
        if !(0..point.len()).any(|axis| has(axis, -1) && has(axis, 1)) {
            kept.push(point.clone());
        }
    }
    Ok(kept)
}

/// A point that alone is lifted stays on the lower hull just if it is not in the hull of the others.
fn is_vertex<N: Exact>(points: &[Point], index: usize, budget: &Budget) -> Result<bool, Stop> {
    let heights: Vec<_> = (0..points.len()).map(|own| N::from(i64::from(own == index))).collect();
    Tableau::new(&[points.to_vec()], points[index].len(), &heights, budget)?.without_slope().reach(index, budget)
}
