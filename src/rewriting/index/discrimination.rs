//! A perfect discrimination tree: finds the stored patterns that match a term, and their bindings.
//!
//! A pattern is a path of its cells in prefix order, so patterns share the work on a common prefix.
//! See McCune, "Experiments with discrimination-tree indexing and path indexing for term retrieval" (1992).

use smallvec::SmallVec;

use crate::rewriting::term::{Cell, Term, TermExt};
use crate::run::deep_over;

/// Labels an edge that holds a value. It sorts after the variables, which sort after the symbols.
const VALUE: u32 = u32::MAX;
const FIRST_VARIABLE: u32 = Cell::var(0).head();

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    label: u32,
    target: u32,
}

#[derive(Clone, Default)]
struct Node {
    /// Sorted by label.
    edges: SmallVec<[Edge; 2]>,
    /// No pattern through this node has fewer cells left.
    shortest: u32,
}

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
            node = self.child(node, cell.head()).unwrap_or_else(|| self.add_child(node, cell.head(), left));
            let shortest = &mut self.nodes[node as usize].shortest;
            *shortest = left.min(*shortest);
        }
        self.nodes[node as usize].edges.push(Edge { label: VALUE, target: value });
    }

    pub fn remove(&mut self, pattern: &[Cell], value: u32) {
        let mut path = vec![0];
        for cell in pattern {
            let Some(child) = self.child(path[path.len() - 1], cell.head()) else { return };
            path.push(child);
        }
        let mut unwanted = Edge { label: VALUE, target: value };
        for (depth, &node) in path.iter().enumerate().rev() {
            let edges = &mut self.nodes[node as usize].edges;
            edges.retain(|edge| *edge != unwanted);
            if depth == 0 || !edges.is_empty() {
                break;
            }
            self.free.push(node);
            unwanted = Edge { label: pattern[depth - 1].head(), target: node };
        }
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
        self.descend(&self.nodes[0], subject, 0, offsets, &mut accept)
    }

    fn descend(
        &self,
        node: &Node,
        subject: &Term,
        offset: usize,
        offsets: &mut Vec<u32>,
        accept: &mut impl FnMut(u32, &[u32]) -> bool,
    ) -> Option<u32> {
        let edges = node.edges.as_slice();
        let Some(&cell) = subject.get(offset) else {
            return edges.iter().find(|edge| edge.label == VALUE && accept(edge.target, offsets)).map(|e| e.target);
        };
        let first = if edges.len() > 8 {
            edges.partition_point(|edge| edge.label < cell.head().min(FIRST_VARIABLE))
        } else {
            0
        };
        let mut index = first;
        while let Some(edge) = edges.get(index) {
            index += 1;
            let bound = offsets.len();
            let next = if edge.label < FIRST_VARIABLE {
                if edge.label != cell.head() {
                    if edges.len() > 8 {
                        index = edges.partition_point(|edge| edge.label < FIRST_VARIABLE);
                    }
                    continue;
                }
                offset + 1
            } else {
                match offsets.get((edge.label - FIRST_VARIABLE) as usize) {
                    Some(&earlier) if !same_subterms(subject, earlier as usize, offset) => continue,
                    Some(_) => {}
                    None => offsets.push(offset as u32),
                }
                offset + cell.size()
            };
            let child = &self.nodes[edge.target as usize];
            if child.shortest as usize <= subject.len() - next {
                let found = deep_over(self.longest, || self.descend(child, subject, next, offsets, accept));
                if found.is_some() {
                    return found;
                }
            }
            offsets.truncate(bound);
        }
        None
    }

    fn child(&self, node: u32, label: u32) -> Option<u32> {
        let edges = &self.nodes[node as usize].edges;
        edges.binary_search_by_key(&label, |edge| edge.label).ok().map(|index| edges[index].target)
    }

    fn add_child(&mut self, parent: u32, label: u32, shortest: u32) -> u32 {
        let target = self.free.pop().unwrap_or_else(|| {
            self.nodes.push(Node::default());
            self.nodes.len() as u32 - 1
        });
        self.nodes[target as usize].shortest = shortest;
        let edges = &mut self.nodes[parent as usize].edges;
        edges.insert(edges.partition_point(|edge| edge.label < label), Edge { label, target });
        target
    }
}

#[inline]
fn same_subterms(subject: &Term, first: usize, second: usize) -> bool {
    subject[first] == subject[second] && subject.at(first).iter().zip(subject.at(second)).all(|(a, b)| a == b)
}
