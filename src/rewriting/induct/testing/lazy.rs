//! Lazy evaluation on values with holes in them, by graph reduction with a trail.
//!
//! Invariant: a node is equal to what it was made as, whatever fills the holes, provided that the decisions in its
//! `reasons` stand. Work that got as far as a hole is kept, so filling the hole resumes it.

use super::code::{Arithmetic, Code, Comparison, List, Op, OpId};
use crate::rewriting::induct::program::SortId;
use crate::rewriting::term::Sym;
use crate::run::deep;

pub(super) type NodeId = u32;
/// A set of decisions, by their levels. The last bit stands for all the later ones.
pub(super) type Reasons = u128;

const DEEPEST: u32 = 4000;
/// How many undecided conditions may lie above a term that is evaluated all the same.
const MOST_GUESSES: u32 = 400;
const MOST_NODES: usize = 1 << 20;

#[derive(Clone, Copy)]
pub(super) struct Hole {
    pub sort: u32,
    /// How many constructors lie above it.
    pub depth: u32,
}

/// A [`List`] here is a range of [`Graph::links`].
#[derive(Clone, Copy)]
pub(super) enum Shape {
    Data(Sym, List),
    Integer(i64),
    Hole(Hole),
    /// Code, with its frame.
    Thunk(OpId, List),
    Same(NodeId),
    If(NodeId, OpId, OpId, List),
    /// It is `result` if `first` is `decisive`, and otherwise `second`. So it is `result` if `second` is.
    Junction {
        first: NodeId,
        decisive: bool,
        result: bool,
        second: NodeId,
    },
    Equal(NodeId, NodeId),
    Arithmetic(Arithmetic, NodeId, NodeId),
}

#[derive(Clone, Copy)]
struct Node {
    shape: Shape,
    reasons: Reasons,
    /// The round in which it last got no value, and why.
    halted: (u32, Halt),
}

#[derive(Clone, Copy)]
pub(super) enum Halt {
    Needs(NodeId),
    Undefined,
}

/// A state of the graph to go back to.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    nodes: usize,
    links: usize,
    trail: usize,
}

#[derive(Default)]
pub(super) struct Graph {
    nodes: Vec<Node>,
    links: Vec<NodeId>,
    trail: Vec<(NodeId, Shape, Reasons)>,
    /// Changes to the nodes before this one go on the trail.
    kept: usize,
    round: u32,
    guesses: u32,
    pub fuel: usize,
}

const NO_FIELDS: List = List { start: 0, end: 0 };

fn boolean(code: &Code, truth: bool) -> Shape {
    Shape::Data(if truth { code.program.truth } else { code.program.falsity }, NO_FIELDS)
}

impl Graph {
    pub fn shape(&self, node: NodeId) -> Shape {
        self.nodes[node as usize].shape
    }

    pub fn list(&self, list: List) -> &[NodeId] {
        &self.links[list.start as usize..list.end as usize]
    }

    pub fn holes(&mut self, sorts: &[SortId], depth: u32) -> List {
        let start = self.links.len() as u32;
        for &sort in sorts {
            let hole = self.add(Shape::Hole(Hole { sort: sort as u32, depth }));
            self.links.push(hole);
        }
        List { start, end: self.links.len() as u32 }
    }

    /// A node that is true unless the conditions hold and the conclusion, which comes last, does not.
    pub fn claim(&mut self, code: &Code, clause: &[Comparison], variables: List) -> NodeId {
        let mut claim = None;
        for comparison in clause.iter().rev() {
            let [left, right] = [comparison.left, comparison.right].map(|side| self.delay(code, side, variables));
            let first = self.add(Shape::Equal(left, right));
            let implication = |second| self.add(Shape::Junction { first, decisive: false, result: true, second });
            claim = Some(claim.map_or(first, implication));
        }
        claim.unwrap_or_default()
    }

    pub fn mark(&mut self) -> Mark {
        self.kept = self.nodes.len();
        Mark { nodes: self.nodes.len(), links: self.links.len(), trail: self.trail.len() }
    }

    pub fn undo(&mut self, mark: Mark) {
        for (node, shape, reasons) in self.trail.drain(mark.trail..).rev() {
            let node = &mut self.nodes[node as usize];
            (node.shape, node.reasons) = (shape, reasons);
        }
        self.nodes.truncate(mark.nodes);
        self.links.truncate(mark.links);
        self.kept = mark.nodes;
    }

    #[inline]
    pub fn set(&mut self, id: NodeId, shape: Shape, reasons: Reasons) {
        let node = &mut self.nodes[id as usize];
        if (id as usize) < self.kept {
            self.trail.push((id, node.shape, node.reasons));
        }
        (node.shape, node.reasons) = (shape, reasons);
    }

    /// The truth of a node, and the decisions that it rests on.
    pub fn decide(&mut self, code: &Code, node: NodeId) -> Result<(bool, Reasons), Halt> {
        self.round = self.round.wrapping_add(1);
        self.truth(code, node, 1)
    }

    #[inline]
    fn add(&mut self, shape: Shape) -> NodeId {
        self.nodes.push(Node { shape, reasons: 0, halted: (0, Halt::Undefined) });
        self.nodes.len() as NodeId - 1
    }

    #[inline]
    fn delay(&mut self, code: &Code, op: OpId, frame: List) -> NodeId {
        match code.ops[op as usize] {
            Op::Slot(slot) => self.links[(frame.start + slot) as usize],
            Op::Integer(number) => self.add(Shape::Integer(number)),
            _ => self.add(Shape::Thunk(op, frame)),
        }
    }

    #[inline]
    fn delay_all(&mut self, code: &Code, ops: List, frame: List) -> List {
        let start = self.links.len() as u32;
        for &op in code.list(ops) {
            let node = self.delay(code, op, frame);
            self.links.push(node);
        }
        List { start, end: self.links.len() as u32 }
    }

    #[inline]
    fn extended(&mut self, frame: List, fields: List) -> List {
        if fields.start == fields.end {
            return frame;
        }
        let mut start = frame.start;
        if frame.end as usize != self.links.len() {
            start = self.links.len() as u32;
            self.links.extend_from_within(frame.start as usize..frame.end as usize);
        }
        self.links.extend_from_within(fields.start as usize..fields.end as usize);
        List { start, end: self.links.len() as u32 }
    }

    #[inline]
    fn truth(&mut self, code: &Code, node: NodeId, depth: u32) -> Result<(bool, Reasons), Halt> {
        let (shape, reasons) = self.force(code, node, depth)?;
        Ok((matches!(shape, Shape::Data(symbol, _) if symbol == code.program.truth), reasons))
    }

    /// Evaluates a node until it is a constructor or an integer.
    #[inline(always)]
    fn force(&mut self, code: &Code, id: NodeId, depth: u32) -> Result<(Shape, Reasons), Halt> {
        let node = &self.nodes[id as usize];
        match node.shape {
            Shape::Data(..) | Shape::Integer(_) => Ok((node.shape, node.reasons)),
            Shape::Hole(_) => Err(Halt::Needs(id)),
            _ if node.halted.0 == self.round => Err(node.halted.1),
            _ if depth.is_multiple_of(32) => self.reduce_deeper(code, id, depth),
            _ => self.reduce(code, id, depth + 1),
        }
    }

    #[cold]
    fn reduce_deeper(&mut self, code: &Code, id: NodeId, depth: u32) -> Result<(Shape, Reasons), Halt> {
        if depth < DEEPEST { deep(|| self.reduce(code, id, depth + 1)) } else { Err(Halt::Undefined) }
    }

    fn reduce(&mut self, code: &Code, id: NodeId, depth: u32) -> Result<(Shape, Reasons), Halt> {
        let Node { mut shape, mut reasons, .. } = self.nodes[id as usize];
        let mut has_changed = false;
        let result = loop {
            match self.step(code, shape, depth) {
                Ok((next, more)) => (shape, reasons, has_changed) = (next, reasons | more, true),
                Err(halt) => {
                    self.nodes[id as usize].halted = (self.round, halt);
                    break Err(halt);
                }
            }
            if matches!(shape, Shape::Data(..) | Shape::Integer(_)) {
                break Ok((shape, reasons));
            }
        };
        if has_changed {
            self.set(id, shape, reasons);
        }
        result
    }

    #[inline(always)]
    fn step(&mut self, code: &Code, shape: Shape, depth: u32) -> Result<(Shape, Reasons), Halt> {
        self.fuel = self.fuel.checked_sub(1).filter(|_| self.nodes.len() < MOST_NODES).ok_or(Halt::Undefined)?;
        match shape {
            Shape::Thunk(op, frame) => self.enter(code, op, frame, depth),
            Shape::Same(other) => self.force(code, other, depth),
            Shape::If(condition, then, otherwise, frame) => {
                let (holds, reasons) = self.truth(code, condition, depth)?;
                Ok((Shape::Thunk(if holds { then } else { otherwise }, frame), reasons))
            }
            Shape::Junction { first, decisive, result, second } => match self.truth(code, first, depth) {
                Ok((truth, reasons)) if truth == decisive => Ok((boolean(code, result), reasons)),
                Ok((_, earlier)) => {
                    let (truth, reasons) = self.truth(code, second, depth)?;
                    Ok((boolean(code, truth), if truth == result { reasons } else { reasons | earlier }))
                }
                Err(halt @ Halt::Needs(_)) if self.guesses < MOST_GUESSES => {
                    self.guesses += 1;
                    let guess = self.truth(code, second, depth);
                    self.guesses -= 1;
                    guess
                        .ok()
                        .filter(|guess| guess.0 == result)
                        .map(|guess| (boolean(code, result), guess.1))
                        .ok_or(halt)
                }
                Err(halt) => Err(halt),
            },
            Shape::Equal(left, right) if left == right => Ok((boolean(code, true), 0)),
            Shape::Equal(left, right) => {
                let (left, right) = (self.force(code, left, depth)?, self.force(code, right, depth)?);
                Ok((self.compare(code, left.0, right.0), left.1 | right.1))
            }
            Shape::Arithmetic(operation, left, right) => {
                let (left, right) = (self.force(code, left, depth)?, self.force(code, right, depth)?);
                let (Shape::Integer(first), Shape::Integer(second)) = (left.0, right.0) else {
                    return Err(Halt::Undefined);
                };
                let result = operation.apply(first, second).ok_or(Halt::Undefined)?;
                let shape = if operation.is_comparison() { boolean(code, result == 1) } else { Shape::Integer(result) };
                Ok((shape, left.1 | right.1))
            }
            Shape::Data(..) | Shape::Integer(_) | Shape::Hole(_) => Err(Halt::Undefined),
        }
    }

    #[inline(always)]
    fn enter(&mut self, code: &Code, op: OpId, frame: List, depth: u32) -> Result<(Shape, Reasons), Halt> {
        let shape = match code.ops[op as usize] {
            Op::Slot(slot) => Shape::Same(self.links[(frame.start + slot) as usize]),
            Op::Integer(number) => Shape::Integer(number),
            Op::Boolean(truth) => boolean(code, truth),
            Op::Construct(symbol, fields) => Shape::Data(symbol, self.delay_all(code, fields, frame)),
            Op::Call(symbol, arguments) => {
                Shape::Thunk(code.bodies[symbol.index()], self.delay_all(code, arguments, frame))
            }
            Op::Switch(slot, cases) => {
                let (matched, reasons) = self.force(code, self.links[(frame.start + slot) as usize], depth)?;
                let Shape::Data(symbol, fields) = matched else { return Err(Halt::Undefined) };
                let case = code.lists[(cases.start + code.ranks[symbol.index()]) as usize];
                return Ok((Shape::Thunk(case, self.extended(frame, fields)), reasons));
            }
            Op::If(condition, then, otherwise) => {
                let first = self.delay(code, condition, frame);
                let (decisive, result, other) = match (code.ops[then as usize], code.ops[otherwise as usize]) {
                    (Op::Boolean(_), Op::Boolean(_)) => return Ok((Shape::If(first, then, otherwise, frame), 0)),
                    (Op::Boolean(result), _) => (true, result, otherwise),
                    (_, Op::Boolean(result)) => (false, result, then),
                    _ => return Ok((Shape::If(first, then, otherwise, frame), 0)),
                };
                Shape::Junction { first, decisive, result, second: self.delay(code, other, frame) }
            }
            Op::Equal(sort, left, right) if !code.holds_functions[sort] => {
                Shape::Equal(self.delay(code, left, frame), self.delay(code, right, frame))
            }
            Op::Arithmetic(operation, left, right) => {
                Shape::Arithmetic(operation, self.delay(code, left, frame), self.delay(code, right, frame))
            }
            Op::Equal(..) | Op::Table(_) | Op::Undefined => return Err(Halt::Undefined),
        };
        Ok((shape, 0))
    }

    fn compare(&mut self, code: &Code, left: Shape, right: Shape) -> Shape {
        match (left, right) {
            (Shape::Integer(left), Shape::Integer(right)) => boolean(code, left == right),
            (Shape::Data(symbol, left), Shape::Data(other, right)) if symbol == other => {
                let mut all = None;
                for place in (0..self.list(left).len()).rev() {
                    let equal = Shape::Equal(self.list(left)[place], self.list(right)[place]);
                    all = Some(all.map_or(equal, |rest| {
                        let (first, second) = (self.add(equal), self.add(rest));
                        Shape::Junction { first, decisive: false, result: false, second }
                    }));
                }
                all.unwrap_or(boolean(code, true))
            }
            _ => boolean(code, false),
        }
    }
}
