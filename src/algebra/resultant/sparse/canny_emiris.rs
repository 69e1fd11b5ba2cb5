//! The rows and columns of Canny and Emiris's matrix ("A subdivision-based algorithm for the sparse resultant").
//!
//! The columns are lattice points in the slightly shifted sum of n + 1 polytopes. A lifting cuts the sum into cells,
//! each a sum of faces of which at least one is a vertex. The row of a point is the last polynomial with such a vertex,
//! times the monomial that moves the vertex to the point. A cell with just one vertex is mixed.
//!
//! Each height here dwarfs all the later ones, so the subdivision is reached by lifting one polytope after another,
//! generically. For such a lifting the determinant is the sparse resultant times the minor on the points outside the
//! mixed cells (D'Andrea, Jeronimo and Sombra, "The Canny-Emiris conjecture for the sparse resultant").

use std::collections::BTreeMap;

use super::Point;
use super::tableau::Tableau;
use crate::algebra::number::Integer;
use crate::algebra::resultant::dialytic::{Layout, Row};
use crate::run::{Budget, Stop};

/// About what one lattice point takes, with its row.
const POINT_BYTES: usize = 256;

/// `polytopes` are the vertices of `supports`, and their sum has full dimension.
pub(crate) fn layout(supports: &[Vec<Point>], polytopes: &[Vec<Point>], budget: &Budget) -> Result<Layout, Stop> {
    let dimension = polytopes.len() - 1;
    let ranges = (0..dimension).map(|axis| range(polytopes, axis)).collect::<Result<Vec<_>, _>>()?;
    let heights = heights(polytopes, &ranges, budget)?;
    let shadows = (1..=dimension).map(|axes| Tableau::new(polytopes, axes, &heights, budget));
    let shadows = shadows.collect::<Result<_, _>>()?;
    let mut scan = Scan { polytopes, owners: super::owners(polytopes), ranges, shadows, rows: BTreeMap::new(), budget };
    scan.extend(&mut Vec::new())?;
    closure(scan.rows, supports, budget)
}

/// The least and the greatest coordinate in the sum of the polytopes.
fn range(polytopes: &[Vec<Point>], axis: usize) -> Result<[u32; 2], Stop> {
    polytopes.iter().try_fold([0_u32; 2], |[least, greatest], polytope| {
        let coordinates = || polytope.iter().map(|point| point[axis]);
        let greatest = greatest.checked_add(coordinates().max().unwrap_or(0)).ok_or(Stop::Exponent)?;
        Ok([least + coordinates().min().unwrap_or(0), greatest])
    })
}

/// Falling powers of a number above twice any determinant of edges: the first point in a dependence decides its sign.
fn heights(polytopes: &[Vec<Point>], ranges: &[[u32; 2]], budget: &Budget) -> Result<Vec<Integer>, Stop> {
    let widths = ranges.iter().zip(1_u32..).map(|([least, greatest], axis)| Integer::from(greatest - least) * axis);
    let bits = widths.product::<Integer>().bits() as usize + 2;
    let points = polytopes.iter().map(Vec::len).sum::<usize>();
    budget.reserve(points.saturating_pow(2).saturating_mul(bits * polytopes.len() / 8))?;
    Ok((0..points).rev().map(|power| Integer::from(1) << (bits * power)).collect())
}

struct Scan<'a> {
    polytopes: &'a [Vec<Point>],
    owners: Vec<(usize, usize)>,
    ranges: Vec<[u32; 2]>,
    /// The sum as seen in its first coordinate, in its first two, and so on.
    shadows: Vec<Tableau<Integer>>,
    /// The row of each point, and whether its cell is mixed.
    rows: BTreeMap<Point, (Row, bool)>,
    budget: &'a Budget,
}

impl Scan<'_> {
    /// Finds the lattice points that begin with these coordinates.
    fn extend(&mut self, point: &mut Point) -> Result<(), Stop> {
        let axis = point.len();
        let Some(&[least, greatest]) = self.ranges.get(axis) else { return self.record(point) };
        let mut has_entered = false;
        for below in least..greatest {
            point.push(below + 1);
            let is_inside = self.shadows[axis].face_over(point, self.budget)?;
            if is_inside {
                crate::run::deep(|| self.extend(point))?;
            }
            point.pop();
            if has_entered && !is_inside {
                break;
            }
            has_entered = is_inside;
        }
        Ok(())
    }

    fn record(&mut self, point: &Point) -> Result<(), Stop> {
        let mut faces = vec![Vec::new(); self.polytopes.len()];
        for &held in &self.shadows[point.len() - 1].columns {
            faces[self.owners[held].0].push(self.owners[held].1);
        }
        let mut corners = faces.iter().enumerate().filter(|(_, face)| face.len() == 1);
        let (polynomial, face) = corners.next_back().ok_or(Stop::Size)?;
        let multiplier = point.iter().zip(&self.polytopes[polynomial][face[0]]).map(|(a, b)| a - b).collect();
        self.rows.insert(point.clone(), (Row { polynomial, multiplier }, corners.next().is_none()));
        if self.rows.len().is_power_of_two() {
            self.budget.reserve(self.rows.len() * POINT_BYTES)?;
        }
        Ok(())
    }
}

/// Keeps the mixed rows and the columns that they lead to (Canny and Pedersen). The rest is a diagonal block of both
/// the matrix and its minor, which cancels.
fn closure(mut rest: BTreeMap<Point, (Row, bool)>, supports: &[Vec<Point>], budget: &Budget) -> Result<Layout, Stop> {
    let mut wanted: Vec<_> = rest.iter().filter(|(_, (_, is_mixed))| *is_mixed).map(|(at, _)| at.clone()).collect();
    let mut kept = Vec::new();
    while let Some(point) = wanted.pop() {
        let Some((row, is_mixed)) = rest.remove(&point) else { continue };
        budget.spend(10 * supports[row.polynomial].len())?;
        wanted.extend(supports[row.polynomial].iter().map(|term| row.column_of(term)));
        kept.push((point, row, is_mixed));
    }
    // The shift leaves a monomial that divides every row, and would only clutter the labels.
    for axis in 0..supports.len() - 1 {
        let common = kept.iter().map(|(_, row, _)| row.multiplier[axis]).min().unwrap_or(0);
        for (point, row, _) in &mut kept {
            point[axis] -= common;
            row.multiplier[axis] -= common;
        }
    }
    Ok(Layout::new(kept))
}
