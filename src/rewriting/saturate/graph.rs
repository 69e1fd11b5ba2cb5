//! The terms of critical pairs while they are weighed, which is where the prover spends most of its time.
//!
//! The pairs of one new rule share most of their subterms. So they are built as one graph in which each
//! subterm exists once and remembers its normal form under the oriented rules. Only weights come out of it:
//! a pair that is selected is built again as flat terms, with its proof.

mod weigher;

pub(super) use weigher::Weigher;

use super::active::{Active, Key};
use super::strategy::{SYMBOL, Weights};
use super::unifier::{Side, Unifier};
use crate::rewriting::index::Discrimination;
use crate::rewriting::term::{Cell, Term, TermExt, Var};

type Id = u32;

/// Stands for a missing argument. It is also the result once a pair has proved too large.
const NONE: Id = 0;
/// The head of a node that holds an argument and those after it, so that every node has at most two.
const MORE: u32 = Cell::var(0).head() - 1;
const TABLE_BITS: u32 = 17;
const NODES_BETWEEN_PAIRS: usize = 1 << 15;
const MOST_NODES: usize = 1 << 16;
const DEEPEST: u32 = 200;
const LARGEST: u32 = 400;

#[derive(Clone, Copy, Default)]
struct Node {
    head: u32,
    first: Id,
    second: Id,
    normal: Id,
    size: u32,
    visited: u32,
    /// The same for terms that differ only by the AC laws that are known.
    hash: u64,
}

#[derive(Default)]
struct Graph {
    nodes: Vec<Node>,
    table: Vec<Id>,
    filled: Vec<u32>,
    /// The subterms that a match has still to look at, the next one last.
    pending: Vec<Id>,
    /// The values of the variables of the rules being applied.
    values: Vec<Id>,
    /// The normal form of each variable's value under the unifier.
    instances: Vec<Id>,
    ac: Vec<bool>,
    visit: u32,
    too_large: bool,
    work: usize,
}

impl Graph {
    fn reset(&mut self) {
        self.table.resize(1 << TABLE_BITS, NONE);
        self.filled.drain(..).for_each(|slot| self.table[slot as usize] = NONE);
        self.nodes.clear();
        self.nodes.push(Node::default());
        self.pending.resize(LARGEST as usize + 2, NONE);
        self.values.clear();
        self.visit = 0;
    }

    /// The node with these parts, and whether it is new.
    #[inline]
    fn intern(&mut self, head: u32, first: Id, second: Id) -> (Id, bool) {
        let key =
            (u64::from(first) << 17 ^ u64::from(second) ^ u64::from(head) << 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mut slot = (key >> (64 - TABLE_BITS)) as usize;
        self.work += 3;
        while let id @ 1.. = self.table[slot] {
            let node = &self.nodes[id as usize];
            if node.head == head && node.first == first && node.second == second {
                return (id, false);
            }
            slot = (slot + 1) & ((1 << TABLE_BITS) - 1);
        }
        let (id, left, right) = (self.nodes.len() as Id, &self.nodes[first as usize], &self.nodes[second as usize]);
        let size = u32::from(head != MORE) + left.size + right.size;
        if size > LARGEST || self.nodes.len() == MOST_NODES {
            self.too_large = true;
            return (NONE, false);
        }
        let mix = |hash: u64| (hash ^ hash >> 29 ^ u64::from(head)).wrapping_mul(0xbf58_476d_1ce4_e5b9).rotate_left(31);
        let summand =
            |node: &Node| if node.head == head && node.second != NONE { node.hash } else { mix(mix(node.hash)) };
        let hash = match self.ac.get(head as usize) {
            Some(true) => summand(left).wrapping_add(summand(right)),
            _ => mix(mix(left.hash).wrapping_add(right.hash).wrapping_add(1)),
        };
        self.nodes.push(Node { head, first, second, normal: id, size, visited: 0, hash });
        self.table[slot] = id;
        self.filled.push(slot as u32);
        (id, true)
    }

    /// A rule under `place` in the tree that matches the `top` pending subterms, which have `cells` cells.
    /// The values of its variables are pushed, from `frame` on.
    fn search(&mut self, tree: &Discrimination, place: u32, top: usize, cells: u32, frame: usize) -> Option<Key> {
        let edges = tree.edges(place);
        let Some(last) = top.checked_sub(1) else { return edges.first().map(|edge| edge.target) };
        let id = self.pending[last];
        let node = self.nodes[id as usize];
        let (symbol, variables) = Discrimination::choices(edges, node.head);
        self.work += 3;
        if let Some(edge) = symbol.filter(|edge| edge.shortest < cells) {
            let (mut top, mut rest) = (last, node);
            while rest.first != NONE {
                self.pending[top] = rest.first;
                top += 1;
                if self.nodes[rest.second as usize].head != MORE {
                    self.pending[top] = rest.second;
                    top += usize::from(rest.second != NONE);
                    break;
                }
                rest = self.nodes[rest.second as usize];
            }
            self.pending[last..top].reverse();
            if let Some(key) = self.search(tree, edge.target, top, cells - 1, frame) {
                return Some(key);
            }
        }
        let bound = self.values.len();
        for edge in variables.iter().filter(|edge| edge.shortest <= cells - node.size) {
            match self.values.get(frame + edge.variable() as usize) {
                Some(&earlier) if earlier != id => continue,
                Some(_) => {}
                None => self.values.push(id),
            }
            if let Some(key) = self.search(tree, edge.target, last, cells - node.size, frame) {
                return Some(key);
            }
            self.values.truncate(bound);
        }
        self.pending[last] = id;
        None
    }

    /// Whether `bound` extends to a unifier of two terms within this many steps.
    fn unifies(&self, left: Id, right: Id, bound: &mut Vec<(Id, Id)>, steps: &mut u32) -> bool {
        let [left, right] = [left, right].map(|id| resolved(id, bound));
        let (first, second) = (&self.nodes[left as usize], &self.nodes[right as usize]);
        *steps = steps.saturating_sub(1);
        let (variable, value) = match (first.head > MORE, second.head > MORE) {
            _ if left == right || *steps == 0 => return left == right,
            (true, _) => (left, right),
            (_, true) => (right, left),
            _ => {
                return first.head == second.head
                    && self.unifies(first.first, second.first, bound, steps)
                    && self.unifies(first.second, second.second, bound, steps);
            }
        };
        self.lacks(value, variable, bound, steps) && {
            bound.push((variable, value));
            true
        }
    }

    fn lacks(&self, term: Id, variable: Id, bound: &[(Id, Id)], steps: &mut u32) -> bool {
        let term = resolved(term, bound);
        let node = &self.nodes[term as usize];
        *steps = steps.saturating_sub(1);
        term != variable
            && *steps > 0
            && [node.first, node.second].iter().all(|&part| part == NONE || self.lacks(part, variable, bound, steps))
    }

    /// The weight of a term. A subterm that has been met before counts as one symbol.
    fn measure(&mut self, id: Id, weights: &Weights) -> usize {
        let node = &mut self.nodes[id as usize];
        let (head, first, second) = (node.head, node.first, node.second);
        match first {
            NONE if id == NONE => 0,
            NONE if head > MORE => weights.variable,
            NONE => SYMBOL,
            _ if std::mem::replace(&mut node.visited, self.visit) == self.visit => SYMBOL,
            _ => {
                let own = if self.ac.get(head as usize) == Some(&true) {
                    weights.sum
                } else {
                    usize::from(head != MORE) * SYMBOL
                };
                own + self.measure(first, weights) + self.measure(second, weights)
            }
        }
    }
}

fn resolved(mut id: Id, bound: &[(Id, Id)]) -> Id {
    while let Some(&(_, value)) = bound.iter().find(|(variable, _)| *variable == id) {
        id = value;
    }
    id
}

/// Builds normal forms in the graph.
struct Builder<'a> {
    graph: &'a mut Graph,
    active: &'a Active,
    unifier: &'a Unifier<'a>,
}

impl Builder<'_> {
    /// The normal form of `term` under the unifier.
    fn instance(&mut self, term: &Term, side: Side, depth: u32) -> Id {
        let Some(variable) = term.as_var() else {
            return self.application(term, depth, |builder, argument, _| builder.instance(argument, side, depth + 1));
        };
        let slot = 2 * variable as usize + side;
        if self.graph.instances[slot] == NONE {
            self.graph.instances[slot] = match self.unifier.value(variable, side) {
                Some((value, side)) => {
                    let unifier = self.unifier;
                    unifier.deep(|| self.instance(value, side, depth))
                }
                None => self.graph.intern(Cell::var(slot as Var).head(), NONE, NONE).0,
            };
        }
        self.graph.instances[slot]
    }

    /// As `instance` on the outer side, with `replacement` for the subterm at `hole`.
    fn around(&mut self, term: &Term, hole: usize, replacement: Id, depth: u32) -> Id {
        if hole == 0 {
            return replacement;
        }
        self.application(term, depth, |builder, argument, offset| match hole.checked_sub(offset) {
            Some(inside) if inside < argument.len() => builder.around(argument, inside, replacement, depth + 1),
            _ => builder.instance(argument, 0, depth + 1),
        })
    }

    /// The normal form of a right side, whose variables have their values from `frame` on.
    fn result(&mut self, term: &Term, frame: usize, depth: u32) -> Id {
        match term.as_var() {
            Some(variable) => self.graph.values[frame + variable as usize],
            None => self.application(term, depth, |builder, argument, _| builder.result(argument, frame, depth + 1)),
        }
    }

    /// The normal form of `term`'s symbol applied to what `build` makes of each argument and its offset.
    #[inline]
    fn application(&mut self, term: &Term, depth: u32, mut build: impl FnMut(&mut Self, &Term, usize) -> Id) -> Id {
        self.graph.too_large |= depth > DEEPEST;
        if self.graph.too_large {
            return NONE;
        }
        let (mut first, mut second) = (NONE, NONE);
        if term.len() > 1 {
            let after = 1 + term[1].size();
            first = build(self, &term[1..after], 1);
            if after < term.len() {
                second = match after + term[after].size() == term.len() {
                    true => build(self, &term[after..], after),
                    false => self.further_arguments(term, after, &mut build),
                };
            }
        }
        match self.graph.intern(term[0].head(), first, second) {
            _ if self.graph.too_large => NONE,
            (id, true) => self.reduce(id, depth),
            (id, false) => self.graph.nodes[id as usize].normal,
        }
    }

    #[cold]
    fn further_arguments(
        &mut self,
        term: &Term,
        mut offset: usize,
        build: &mut dyn FnMut(&mut Self, &Term, usize) -> Id,
    ) -> Id {
        let mut arguments = smallvec::SmallVec::<[Id; 8]>::new();
        while offset < term.len() {
            arguments.push(build(self, term.at(offset), offset));
            offset += term[offset].size();
        }
        arguments.into_iter().rev().reduce(|rest, first| self.graph.intern(MORE, first, rest).0).unwrap_or(NONE)
    }

    /// Finds the normal form of a new node, whose arguments are normal.
    fn reduce(&mut self, id: Id, depth: u32) -> Id {
        let (active, frame, cells) = (self.active, self.graph.values.len(), self.graph.nodes[id as usize].size);
        self.graph.pending[0] = id;
        let Some(rule) = self.graph.search(&active.oriented, 0, 1, cells, frame).and_then(|key| active.get(key)) else {
            return id;
        };
        let normal = self.result(&rule.result, frame, depth + 1);
        self.graph.values.truncate(frame);
        self.graph.nodes[id as usize].normal = normal;
        normal
    }
}
