//! What the pattern of a square matrix says of its determinant: the heaviest term, and independent blocks.

use crate::run::{Budget, Stop};

/// The row for each column in the permutation of greatest weight, by the Hungarian method (Kuhn, 1955).
/// None if every permutation meets an entry without a weight.
pub(super) fn heaviest(
    size: usize,
    weight: impl Fn(usize, usize) -> Option<i64>,
    budget: &Budget,
) -> Result<Option<Vec<usize>>, Stop> {
    const NONE: usize = usize::MAX;
    // The last column is a dummy from which each search starts.
    let (mut row_of, mut row_price, mut column_price) = (vec![NONE; size + 1], vec![0; size], vec![0; size + 1]);
    for start in 0..size {
        let (mut slack, mut via, mut is_seen) = (vec![i64::MAX; size], vec![size; size], vec![false; size + 1]);
        let mut column = size;
        row_of[size] = start;
        while row_of[column] != NONE {
            budget.spend(size)?;
            is_seen[column] = true;
            let row = row_of[column];
            for other in (0..size).filter(|&other| !is_seen[other]) {
                let cost = weight(row, other).map_or(i64::MAX, |own| -own - row_price[row] - column_price[other]);
                if cost < slack[other] {
                    (slack[other], via[other]) = (cost, column);
                }
            }
            let reached = (0..size).filter(|&other| !is_seen[other] && slack[other] < i64::MAX);
            let Some(next) = reached.min_by_key(|&other| (slack[other], row_of[other] != NONE)) else {
                return Ok(None);
            };
            let step = slack[next];
            for other in 0..=size {
                if is_seen[other] {
                    row_price[row_of[other]] += step;
                    column_price[other] -= step;
                } else if slack[other] < i64::MAX {
                    slack[other] -= step;
                }
            }
            column = next;
        }
        while column != size {
            (row_of[column], column) = (row_of[via[column]], via[column]);
        }
    }
    row_of.pop();
    Ok(Some(row_of))
}

/// The strongly connected parts of a graph, by Kosaraju's two searches. With no zero on the diagonal, they are the
/// diagonal blocks of the finest block triangular form.
pub(super) fn blocks(
    size: usize,
    has_edge: impl Fn(usize, usize) -> bool,
    budget: &Budget,
) -> Result<Vec<Vec<usize>>, Stop> {
    let search = |start: usize, is_seen: &mut [bool], is_reversed: bool| -> Result<Vec<usize>, Stop> {
        let (mut finished, mut path) = (Vec::new(), Vec::new());
        path.extend((!std::mem::replace(&mut is_seen[start], true)).then_some((start, 0..size)));
        while let Some((node, rest)) = path.last_mut() {
            budget.spend(1 + size / 4)?;
            let node = *node;
            match rest
                .find(|&next| !is_seen[next] && if is_reversed { has_edge(next, node) } else { has_edge(node, next) })
            {
                Some(next) => {
                    is_seen[next] = true;
                    path.push((next, 0..size));
                }
                None => finished.extend(path.pop().map(|_| node)),
            }
        }
        Ok(finished)
    };
    let mut is_seen = vec![false; size];
    let order = (0..size).map(|start| search(start, &mut is_seen, false)).collect::<Result<Vec<_>, _>>()?.concat();
    is_seen.fill(false);
    let mut parts =
        order.into_iter().rev().map(|start| search(start, &mut is_seen, true)).collect::<Result<Vec<_>, _>>()?;
    parts.retain(|part| !part.is_empty());
    parts.iter_mut().for_each(|part| part.sort_unstable());
    Ok(parts)
}

pub(super) fn is_odd(mut permutation: Vec<usize>) -> bool {
    let mut is_odd = false;
    for place in 0..permutation.len() {
        while permutation[place] != place {
            let target = permutation[place];
            permutation.swap(place, target);
            is_odd = !is_odd;
        }
    }
    is_odd
}
