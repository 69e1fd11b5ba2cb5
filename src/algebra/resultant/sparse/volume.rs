//! Mixed volumes, as the sum of the volumes of the mixed cells of a random lifting (Huber and Sturmfels, "A polyhedral
//! method for solving sparse polynomial systems"; Emiris and Canny's lift and prune).
//!
//! The search finds every choice of independent edges, one from each polytope, that lies in a lower face. If no such
//! face holds a further point, these are all the mixed cells and the sum is exact; otherwise the lifting is drawn
//! again. So the seed changes the cells, and never the volume.

use super::Point;
use super::tableau::{Exact, Tableau, widening};
use crate::algebra::number::Integer;
use crate::algebra::random::Random;
use crate::run::{Budget, Stop};

/// Ties are rare with heights of this many bits, and the minors of small exponents still fit in a word.
const HEIGHT_BITS: u32 = 24;
/// Only this many cells are kept to be shown.
const KEPT_CELLS: usize = 5000;

/// The sum of one edge from each polytope.
pub(crate) struct Cell {
    /// The numbers of the two vertices in each polytope.
    pub edges: Vec<[usize; 2]>,
    pub volume: Integer,
}

#[derive(Default)]
pub(crate) struct MixedVolume {
    pub volume: Integer,
    pub cell_count: usize,
    pub first_cells: Vec<Cell>,
}

/// For n polytopes in n dimensions, none of them empty. That of n unit simplices is 1.
pub(crate) fn mixed_volume(polytopes: &[Vec<Point>], seed: u64, budget: &Budget) -> Result<MixedVolume, Stop> {
    let (mut random, mut bits) = (Random::new(seed), HEIGHT_BITS);
    loop {
        let heights: Vec<_> = polytopes.iter().flatten().map(|_| random.below(1 << bits) as i64).collect();
        let quick = lifted::<i64>(polytopes, &heights, budget);
        if let Some(found) = widening(quick, || lifted::<Integer>(polytopes, &heights, budget))? {
            return Ok(found);
        }
        bits = (bits + 4).min(60);
    }
}

/// None if the heights are not generic.
pub(super) fn lifted<N: Exact>(
    polytopes: &[Vec<Point>],
    heights: &[i64],
    budget: &Budget,
) -> Result<Option<MixedVolume>, Stop> {
    let heights: Vec<_> = heights.iter().map(|&height| N::from(height)).collect();
    let tableau = Tableau::new(polytopes, polytopes.len(), &heights, budget)?.without_slope();
    if tableau.columns.len() < 2 * polytopes.len() {
        return Ok(Some(MixedVolume::default()));
    }
    let owners = super::owners(polytopes);
    let mut search = Search { owners, edges: vec![None; polytopes.len()], found: MixedVolume::default(), budget };
    Ok(search.extend(tableau)?.then_some(search.found))
}

struct Search<'a> {
    /// For each point, its polytope and its number there.
    owners: Vec<(usize, usize)>,
    edges: Vec<Option<[usize; 2]>>,
    found: MixedVolume,
    budget: &'a Budget,
}

impl Search<'_> {
    /// Finds the cells with the edges chosen so far. False at a tie.
    fn extend<N: Exact>(&mut self, mut tableau: Tableau<N>) -> Result<bool, Stop> {
        if tableau.columns.is_empty() {
            let is_generic = !tableau.has_tie();
            self.record(tableau.denominator.into());
            return Ok(is_generic);
        }
        let Some((polytope, points)) = self.narrowest(&mut tableau)? else { return Ok(true) };
        for (index, &first) in points[..points.len() - 1].iter().enumerate() {
            let Some(mut vertex) = self.through(&mut tableau, first)? else { continue };
            for &second in &points[index + 1..] {
                let Some(edge) = self.through(&mut vertex, second)? else { continue };
                self.edges[polytope] = Some([first, second].map(|point| self.owners[point].1));
                if !crate::run::deep(|| self.extend(edge))? {
                    return Ok(false);
                }
            }
        }
        self.edges[polytope] = None;
        Ok(true)
    }

    fn through<N: Exact>(&self, tableau: &mut Tableau<N>, point: usize) -> Result<Option<Tableau<N>>, Stop> {
        if tableau.reach(point, self.budget)? { tableau.holding(point, self.budget) } else { Ok(None) }
    }

    /// The open polytope with the fewest points in reach, and those points: branching there keeps the tree small
    /// (Mizutani, Takeda and Kojima's dynamic enumeration). None if some polytope has no edge left.
    fn narrowest<N: Exact>(&self, tableau: &mut Tableau<N>) -> Result<Option<(usize, Vec<usize>)>, Stop> {
        let mut is_reached = vec![false; self.owners.len()];
        let mut narrowest: Option<(usize, Vec<usize>)> = None;
        for polytope in (0..self.edges.len()).filter(|&polytope| self.edges[polytope].is_none()) {
            let present = tableau.columns.iter().chain(&tableau.rows).copied();
            let mut points = Vec::new();
            for point in present.filter(|&point| self.owners[point].0 == polytope).collect::<Vec<_>>() {
                tableau.columns.iter().for_each(|&own| is_reached[own] = true);
                if is_reached[point] || tableau.reach(point, self.budget)? {
                    points.push(point);
                }
            }
            if points.len() < 2 {
                return Ok(None);
            }
            if narrowest.as_ref().is_none_or(|(_, fewest)| points.len() < fewest.len()) {
                points.sort_unstable();
                narrowest = Some((polytope, points));
            }
        }
        Ok(narrowest)
    }

    /// With every point of the cell held, the denominator is the determinant of its edges.
    fn record(&mut self, volume: Integer) {
        self.found.volume += &volume;
        self.found.cell_count += 1;
        self.budget.report(|| format!("{} mixed cells", self.found.cell_count));
        if self.found.first_cells.len() < KEPT_CELLS {
            self.found.first_cells.push(Cell { edges: self.edges.iter().flatten().copied().collect(), volume });
        }
    }
}
