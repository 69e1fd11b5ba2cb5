//! A perfect discrimination tree: finds the stored patterns that match a term, and their bindings.
//!
//! A pattern is a path of its cells in prefix order, so patterns share the work on a common prefix.
//! See McCune, "Experiments with discrimination-tree indexing and path indexing for term retrieval" (1992).

use smallvec::SmallVec;

use crate::rewriting::term::{Cell, Term, TermExt, Var};
use crate::run::deep_over;

/// Labels an edge that holds a value. It sorts after the variables, which sort after the symbols.
const VALUE: u32 = u32::MAX;
const FIRST_VARIABLE: u32 = Cell::var(0).head();

#[derive(Clone, Copy)]
pub(crate) struct Edge {
    label: u32,
    /// A node, or a value.
    pub target: u32,
    /// No pattern along this edge has fewer cells after it.
    pub shortest: u32,
}

impl Edge {
    pub fn variable(&self) -> Var {
        self.label - FIRST_VARIABLE
    }
}

/// Its edges, sorted by label. It fills one cache line.
#[derive(Clone, Default)]
#[repr(align(64))]
struct Node(SmallVec<[Edge; 4]>);

/// Patterns must number their variables in order of appearance. A pattern may be several terms in a row.
#[derive(Clone)]
pub(crate) struct Discrimination {
    nodes: Vec<Node>,
    free: Vec<u32>,
    longest: usize,
}

impl Default for Discrimination {
    fn default() -> Self {
        Self { nodes: vec![Node::default()], free: Vec::new(), longest: 0 }
    }
}

impl Discrimination {
    pub fn insert(&mut self, pattern: &[Cell], value: u32) {
        self.longest = self.longest.max(pattern.len());
        let mut node = 0;
        for (offset, cell) in pattern.iter().enumerate() {
            let left = (pattern.len() - offset - 1) as u32;
            node = self.child_or_new(node, cell.head(), left);
        }
        self.nodes[node as usize].0.push(Edge { label: VALUE, target: value, shortest: 0 });
    }

    pub fn remove(&mut self, pattern: &[Cell], value: u32) {
        let mut path = vec![0];
        for cell in pattern {
            let edges = self.edges(path[path.len() - 1]);
            let Ok(index) = edges.binary_search_by_key(&cell.head(), |edge| edge.label) else { return };
            path.push(edges[index].target);
        }
        let mut unwanted = (VALUE, value);
        for (depth, &node) in path.iter().enumerate().rev() {
            let edges = &mut self.nodes[node as usize].0;
            edges.retain(|edge| (edge.label, edge.target) != unwanted);
            if depth == 0 || !edges.is_empty() {
                break;
            }
            self.free.push(node);
            unwanted = (pattern[depth - 1].head(), node);
        }
    }

    /// The edges of a node; the root is 0. At the end of a pattern they hold its values.
    #[inline]
    pub fn edges(&self, node: u32) -> &[Edge] {
        &self.nodes[node as usize].0
    }

    /// Among the edges of an inner node: that for the symbol `head`, and those for variables.
    #[inline]
    pub fn choices(edges: &[Edge], head: u32) -> (Option<&Edge>, &[Edge]) {
        if edges.len() > 8 {
            let (symbols, variables) = edges.split_at(edges.partition_point(|edge| edge.label < FIRST_VARIABLE));
            return (
                symbols.binary_search_by_key(&head, |edge| edge.label).ok().map(|index| &symbols[index]),
                variables,
            );
        }
        let (mut symbol, mut rest) = (None, edges);
        while let [edge, later @ ..] = rest
            && edge.label < FIRST_VARIABLE
        {
            symbol = if edge.label == head { Some(edge) } else { symbol };
            rest = later;
        }
        (symbol, rest)
    }

    /// The first value whose pattern matches `subject` and that `accept` takes. `offsets` then holds,
    /// for each variable of the pattern, where its value starts in `subject`.
    #[inline]
    pub fn find(
        &self,
        subject: &[Cell],
        offsets: &mut Vec<u32>,
        mut accept: impl FnMut(u32, &[u32]) -> bool,
    ) -> Option<u32> {
        offsets.clear();
        self.descend(0, subject, 0, offsets, &mut accept)
    }

    fn descend(
        &self,
        mut node: u32,
        subject: &Term,
        mut offset: usize,
        offsets: &mut Vec<u32>,
        accept: &mut impl FnMut(u32, &[u32]) -> bool,
    ) -> Option<u32> {
        loop {
            let Some(&cell) = subject.get(offset) else {
                return self.edges(node).iter().map(|edge| edge.target).find(|&value| accept(value, offsets));
            };
            let (symbol, variables) = Self::choices(self.edges(node), cell.head());
            let (bound, left) = (offsets.len(), subject.len() - offset);
            let mut next = symbol.filter(|edge| (edge.shortest as usize) < left).map(|edge| (edge.target, offset + 1));
            for edge in variables.iter().filter(|edge| edge.shortest as usize <= left - cell.size()) {
                let earlier = offsets.get(edge.variable() as usize).copied();
                if earlier.is_some_and(|earlier| !same_subterms(subject, earlier as usize, offset)) {
                    continue;
                }
                // Only a choice that is not the last needs a call to come back from.
                if let Some((node, offset)) = next.replace((edge.target, offset + cell.size())) {
                    let found = deep_over(self.longest, || self.descend(node, subject, offset, offsets, accept));
                    if found.is_some() {
                        return found;
                    }
                    offsets.truncate(bound);
                }
                offsets.extend(earlier.is_none().then_some(offset as u32));
            }
            (node, offset) = next?;
        }
    }

    fn child_or_new(&mut self, parent: u32, label: u32, shortest: u32) -> u32 {
        let index = self.edges(parent).binary_search_by_key(&label, |edge| edge.label).unwrap_or_else(|index| {
            let target = self.free.pop().unwrap_or_else(|| {
                self.nodes.push(Node::default());
                self.nodes.len() as u32 - 1
            });
            self.nodes[parent as usize].0.insert(index, Edge { label, target, shortest });
            index
        });
        let edge = &mut self.nodes[parent as usize].0[index];
        edge.shortest = shortest.min(edge.shortest);
        edge.target
    }
}

#[inline]
fn same_subterms(subject: &Term, first: usize, second: usize) -> bool {
    subject[first] == subject[second] && subject.at(first).iter().zip(subject.at(second)).all(|(a, b)| a == b)
}
