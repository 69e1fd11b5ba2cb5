//! Syntactic unification in almost linear time.
//!
//! Subterms are merged in a union-find structure and cycles are looked for once at the end (Huet's
//! method), so a unifier that is exponentially large as a tree is found without being written out.

use crate::rewriting::term::{Cell, MAX_SIZE, Term, TermBuf, Var, close};
use crate::run::{Stop, deep_over};

/// A subterm of the terms that were added.
pub(crate) type Node = u32;

const ABSENT: Node = Node::MAX;
const UNSEEN: u32 = 0;
const ON_PATH: u32 = u32::MAX;

/// Why there is no unifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// These subterms would have to be equal, but start with different symbols.
    Clash(Node, Node),
    /// This subterm would have to be equal to a part of itself.
    Cycle(Node),
}

/// One unification problem. Clear and reuse it to avoid allocating.
#[derive(Clone, Default)]
pub(crate) struct Unifier {
    cells: TermBuf,
    parents: Vec<Node>,
    first_occurrence: Vec<Node>,
    /// For each class, the size of its instance, saturating above `MAX_SIZE`.
    sizes: Vec<u32>,
    pending: Vec<(Node, Node)>,
}

impl Unifier {
    pub fn clear(&mut self) {
        self.cells.clear();
        self.parents.clear();
        self.first_occurrence.clear();
    }

    /// Adds a term with `shift` added to its variables. Its subterm at an offset is the node plus that offset.
    pub fn add(&mut self, term: &Term, shift: Var) -> Node {
        let start = self.cells.len() as Node;
        for (node, &cell) in (start..).zip(term) {
            let Some(variable) = cell.as_var().map(|variable| variable + shift) else {
                self.cells.push(cell);
                self.parents.push(node);
                continue;
            };
            if self.first_occurrence.len() <= variable as usize {
                self.first_occurrence.resize(variable as usize + 1, ABSENT);
            }
            let first = &mut self.first_occurrence[variable as usize];
            *first = node.min(*first);
            self.cells.push(Cell::var(variable));
            self.parents.push(*first);
        }
        start
    }

    /// Makes two nodes equal, telling `observe` of each pair of classes that it merges.
    pub fn merge(&mut self, left: Node, right: Node, mut observe: impl FnMut(&Term, &Term)) -> Result<(), Obstacle> {
        self.pending.clear();
        self.pending.push((left, right));
        while let Some((left, right)) = self.pending.pop() {
            let (left, right) = (self.find(left), self.find(right));
            if left == right {
                continue;
            }
            let (first, second) = (self.cells[left as usize], self.cells[right as usize]);
            if !first.is_var() && !second.is_var() && first.head() != second.head() {
                return Err(Obstacle::Clash(left, right));
            }
            observe(self.subterm(left), self.subterm(right));
            let (child, parent) = if second.is_var() && !first.is_var() { (right, left) } else { (left, right) };
            self.parents[child as usize] = parent;
            if !first.is_var() && !second.is_var() {
                let (mark, mut pair) = (self.pending.len(), (left + 1, right + 1));
                while pair.0 < self.end(left) {
                    self.pending.push(pair);
                    pair = (self.end(pair.0), self.end(pair.1));
                }
                self.pending[mark..].reverse();
            }
        }
        Ok(())
    }

    /// The occurs check, for all merges at once. Instances can be written only after it has passed.
    pub fn finish(&mut self) -> Result<(), Obstacle> {
        self.sizes.clear();
        self.sizes.resize(self.cells.len(), UNSEEN);
        let mut node = 0;
        while (node as usize) < self.cells.len() {
            self.measure(node)?;
            node = self.end(node);
        }
        Ok(())
    }

    pub fn unify(&mut self, left: Node, right: Node) -> bool {
        self.merge(left, right, |_, _| {}).is_ok() && self.finish().is_ok()
    }

    /// The subterm as it was added.
    pub fn subterm(&self, node: Node) -> &Term {
        &self.cells[node as usize..self.end(node) as usize]
    }

    /// The node that stands for all that was merged with `node`: a variable only if all of them are.
    pub fn find(&mut self, mut node: Node) -> Node {
        while self.parents[node as usize] != node {
            let grandparent = self.parents[self.parents[node as usize] as usize];
            self.parents[node as usize] = grandparent;
            node = grandparent;
        }
        node
    }

    pub fn node_of(&self, variable: Var) -> Option<Node> {
        self.first_occurrence.get(variable as usize).copied().filter(|&node| node != ABSENT)
    }

    pub fn instance_size(&mut self, node: Node) -> usize {
        let class = self.find(node);
        self.sizes[class as usize] as usize
    }

    /// Appends the instance of `node` under the unifier.
    pub fn write(&mut self, node: Node, out: &mut TermBuf) -> Result<(), Stop> {
        let class = self.find(node);
        let size = self.sizes[class as usize] as usize;
        if out.len() + size > MAX_SIZE {
            return Err(Stop::Size);
        }
        let (start, mut child) = (out.len(), class + 1);
        out.push(self.cells[class as usize]);
        while child < self.end(class) {
            deep_over(size, || self.write(child, out))?;
            child = self.end(child);
        }
        close(out, start);
        Ok(())
    }

    pub fn instance(&mut self, node: Node) -> Result<TermBuf, Stop> {
        let mut out = TermBuf::new();
        self.write(node, &mut out).map(|()| out)
    }

    fn end(&self, node: Node) -> Node {
        node + self.cells[node as usize].size() as Node
    }

    fn measure(&mut self, node: Node) -> Result<u32, Obstacle> {
        let class = self.find(node);
        match self.sizes[class as usize] {
            UNSEEN => self.sizes[class as usize] = ON_PATH,
            ON_PATH => return Err(Obstacle::Cycle(node)),
            known => return Ok(known),
        }
        let (mut size, mut child) = (1, class + 1);
        while child < self.end(class) {
            size = (size + deep_over(self.cells.len(), || self.measure(child))?).min(MAX_SIZE as u32 + 1);
            child = self.end(child);
        }
        self.sizes[class as usize] = size;
        Ok(size)
    }
}
