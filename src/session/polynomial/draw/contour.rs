//! Where a function changes its sign in the unit square, by marching squares.

use std::collections::BTreeMap;

type Spot = [f64; 2];
/// A side of a cell, by its lower left node and the axis along which it runs.
type Side = ([usize; 2], usize);

/// Along each axis. It is even, so that the grid holds the middle of the square.
pub(super) const CELLS: usize = 400;
/// How far a path may stray when points are dropped from it.
const TOLERANCE: f64 = 0.0003;

pub(super) fn paths(value: impl Fn(Spot) -> f64) -> Vec<Vec<Spot>> {
    let spot = |node: [usize; 2]| node.map(|index| index as f64 / CELLS as f64);
    let grid = Vec::from_iter((0..=CELLS).map(|x| Vec::from_iter((0..=CELLS).map(|y| value(spot([x, y]))))));
    let ends = |([x, y], axis): Side| [grid[x][y], grid[x + 1 - axis][y + axis]];
    let mut neighbours: BTreeMap<Side, Vec<Side>> = BTreeMap::new();
    for (x, y) in (0..CELLS).flat_map(|x| (0..CELLS).map(move |y| (x, y))) {
        let is_positive = grid[x][y] > 0.0;
        if [grid[x + 1][y], grid[x][y + 1], grid[x + 1][y + 1]].iter().all(|&own| (own > 0.0) == is_positive) {
            continue;
        }
        let mut crossed = vec![([x, y], 0), ([x + 1, y], 1), ([x, y + 1], 0), ([x, y], 1)];
        crossed.retain(|&side| (ends(side)[0] > 0.0) != (ends(side)[1] > 0.0));
        // At a saddle, the middle of the cell tells which corners are cut off.
        if crossed.len() == 4 && (value(spot([x, y]).map(|own| own + 0.5 / CELLS as f64)) > 0.0) != is_positive {
            crossed.rotate_left(1);
        }
        for pair in crossed.chunks(2) {
            neighbours.entry(pair[0]).or_default().push(pair[1]);
            neighbours.entry(pair[1]).or_default().push(pair[0]);
        }
    }
    let crossing = |side: Side| {
        let ([first, second], mut at) = (ends(side), spot(side.0));
        at[side.1] += first / (first - second) / CELLS as f64;
        at
    };
    // Paths that end at the border are followed first, from an end; the rest are closed.
    let mut starts: Vec<Side> = neighbours.keys().copied().collect();
    starts.sort_by_key(|side| neighbours[side].len());
    let mut paths = Vec::new();
    for mut side in starts {
        let mut path = vec![crossing(side)];
        while let Some(next) = neighbours.get_mut(&side).and_then(Vec::pop) {
            neighbours.entry(next).or_default().retain(|&other| other != side);
            path.push(crossing(next));
            side = next;
        }
        paths.extend((path.len() > 1).then(|| thinned(&path)));
    }
    paths
}

/// By the method of Ramer, Douglas and Peucker.
fn thinned(path: &[Spot]) -> Vec<Spot> {
    let (mut kept, mut pending) = (vec![path[0]], vec![(0, path.len() - 1)]);
    while let Some((start, end)) = pending.pop() {
        let ([ax, ay], [bx, by]) = (path[start], path[end]);
        let distance = |[x, y]: Spot| {
            let (dx, dy) = (bx - ax, by - ay);
            let share = (((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy).max(1e-18)).clamp(0.0, 1.0);
            (x - ax - share * dx).hypot(y - ay - share * dy)
        };
        match (start + 1..end).map(|at| (distance(path[at]), at)).max_by(|one, other| one.0.total_cmp(&other.0)) {
            Some((farthest, at)) if farthest > TOLERANCE => pending.extend([(at, end), (start, at)]),
            _ => kept.push(path[end]),
        }
    }
    kept
}
