//! The groups of functions that call each other, by the algorithm of Tarjan (1972).

use crate::run::deep;

/// The strongly connected components of a graph, each after those that it leads to.
pub(super) fn groups(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut search = Search { edges, places: vec![None; edges.len()], path: Vec::new(), found: Vec::new() };
    for node in 0..edges.len() {
        search.visit(node);
    }
    search.found
}

struct Search<'a> {
    edges: &'a [Vec<usize>],
    /// Where each node that was visited lies on the path, or `usize::MAX` once it is in a group.
    places: Vec<Option<usize>>,
    path: Vec<usize>,
    found: Vec<Vec<usize>>,
}

impl Search<'_> {
    /// The first place on the path that `node` leads to.
    fn visit(&mut self, node: usize) -> usize {
        if let Some(place) = self.places[node] {
            return place;
        }
        let (place, edges) = (self.path.len(), self.edges);
        self.places[node] = Some(place);
        self.path.push(node);
        let first = edges[node].iter().map(|&next| deep(|| self.visit(next))).fold(place, usize::min);
        if first < place {
            return first;
        }
        let mut group = self.path.split_off(place);
        group.iter().for_each(|&member| self.places[member] = Some(usize::MAX));
        group.sort_unstable();
        self.found.push(group);
        usize::MAX
    }
}
