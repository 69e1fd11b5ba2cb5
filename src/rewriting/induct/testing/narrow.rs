//! The search for a counterexample that fills a hole only when evaluation needs it.
//!
//! It follows Runciman, Naylor and Lindblad, "SmallCheck and Lazy SmallCheck" (Haskell 2008), with parallel
//! conjunction. When a choice fails, it jumps back to the latest decision that the failure rests on, as in Prosser,
//! "Hybrid algorithms for the constraint satisfaction problem" (1993). What it finds is only a candidate.

use super::code::{Comparison, List};
use super::evaluate::Evaluator;
use super::generate::nth_integer;
use super::lazy::{Graph, Halt, Hole, Mark, NodeId, Reasons, Shape};
use super::sizes::Sizes;
use super::values::Value;
use crate::rewriting::induct::program::{Kind, SortId};
use crate::run::deep;

const FUEL: usize = 60_000;
const ALL: Reasons = Reasons::MAX;
const LAST_LEVEL: usize = Reasons::BITS as usize - 1;
const WIDEST: u32 = 512;
const FIRST_PATIENCE: usize = 1 << 17;

/// What is bounded, and how the bound grows when the search has been through all within it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Deepening {
    /// The size of all values together, so that the first counterexample is a smallest one.
    Size,
    /// The depth of each value, with few integers.
    Depth,
    /// The depth and the integers. The bound doubles, even when its search is not through, and then starts over.
    Doubling,
}

struct Decision {
    node: NodeId,
    hole: Hole,
    mark: Mark,
    next_choice: usize,
    /// By how much the values exceeded their least size before it.
    excess: u32,
    /// The earlier decisions for which its choices so far have failed.
    conflict: Reasons,
}

pub(super) struct Narrower {
    deepening: Deepening,
    bound: u32,
    graph: Graph,
    variables: List,
    claim: NodeId,
    start: Mark,
    decisions: Vec<Decision>,
    excess: u32,
    /// Whether the bound has ruled out a choice.
    was_cut: bool,
    spent_on_bound: usize,
    patience: usize,
    pub is_finished: bool,
}

fn bit(level: usize) -> Reasons {
    1 << level.min(LAST_LEVEL)
}

impl Narrower {
    pub fn new(deepening: Deepening, evaluator: &Evaluator, clause: &[Comparison], sorts: &[SortId]) -> Self {
        let mut graph = Graph::default();
        let variables = graph.holes(sorts, 0);
        let claim = graph.claim(&evaluator.code, clause, variables);
        Self {
            deepening,
            bound: 2,
            start: graph.mark(),
            graph,
            variables,
            claim,
            decisions: Vec::new(),
            excess: 0,
            was_cut: false,
            spent_on_bound: 0,
            patience: FIRST_PATIENCE,
            is_finished: false,
        }
    }

    /// Makes one choice. Gives the fuel that it used, and perhaps values at which the clause seems to fail.
    pub fn step(&mut self, evaluator: &mut Evaluator, sizes: &Sizes) -> (usize, Option<Vec<Value>>) {
        self.graph.fuel = FUEL;
        let decided = self.graph.decide(&evaluator.code, self.claim);
        let (spent, mut candidate) = (FUEL - self.graph.fuel + 4, None);
        let conflict = match decided {
            Ok((true, reasons)) => reasons,
            Ok((false, _)) => {
                candidate = self.values(self.variables, evaluator);
                ALL
            }
            Err(Halt::Undefined) => ALL,
            Err(Halt::Needs(node)) => {
                if let Shape::Hole(hole) = self.graph.shape(node) {
                    let (mark, excess) = (self.graph.mark(), self.excess);
                    self.decisions.push(Decision { node, hole, mark, next_choice: 0, excess, conflict: 0 });
                }
                bit(self.decisions.len().saturating_sub(1))
            }
        };
        self.spent_on_bound += spent;
        if !self.advance(conflict, evaluator, sizes) {
            self.is_finished = !self.was_cut;
            self.deepen();
        } else if self.deepening == Deepening::Doubling && self.spent_on_bound > self.patience {
            self.deepen();
        }
        (spent, candidate)
    }

    fn deepen(&mut self) {
        self.graph.undo(self.start);
        self.decisions.clear();
        (self.excess, self.was_cut, self.spent_on_bound) = (0, false, 0);
        match self.deepening {
            Deepening::Doubling if self.bound >= WIDEST => (self.bound, self.patience) = (8, self.patience * 4),
            Deepening::Doubling => self.bound *= 2,
            _ => self.bound += 1,
        }
    }

    /// Takes the next choice of the latest decision in `conflict` that has one.
    fn advance(&mut self, mut conflict: Reasons, evaluator: &Evaluator, sizes: &Sizes) -> bool {
        while let Some(mut decision) = self.decisions.pop() {
            let level = self.decisions.len();
            if conflict & bit(level) == 0 {
                continue;
            }
            decision.conflict |= conflict;
            self.graph.undo(decision.mark);
            if let Some(shape) = self.choose(&mut decision, evaluator, sizes) {
                self.graph.set(decision.node, shape, bit(level));
                self.decisions.push(decision);
                return true;
            }
            conflict = decision.conflict;
        }
        false
    }

    fn choose(&mut self, decision: &mut Decision, evaluator: &Evaluator, sizes: &Sizes) -> Option<Shape> {
        let (program, sort, choice) = (&evaluator.code.program, decision.hole.sort as usize, decision.next_choice);
        decision.next_choice += 1;
        let (extra, shape) = match program.sorts[sort].kind {
            Kind::Datatype(_) => {
                let &(constructor, extra) = sizes.constructors[sort].get(choice)?;
                let fields = self.graph.holes(&program.symbol(constructor).arguments, decision.hole.depth + 1);
                (extra, Shape::Data(constructor, fields))
            }
            Kind::Integer => (nth_integer(choice).unsigned_abs(), Shape::Integer(nth_integer(choice).into())),
            Kind::Open => (choice as u32, Shape::Integer(choice as i64)),
            Kind::Function(_) => {
                decision.conflict = ALL;
                return None;
            }
        };
        self.excess = decision.excess.saturating_add(extra);
        let fits = match (self.deepening, shape) {
            (Deepening::Size, _) => self.excess <= self.bound,
            (Deepening::Depth, Shape::Integer(_)) => extra <= self.bound.div_ceil(2),
            (_, Shape::Integer(_)) => extra <= self.bound,
            _ => extra == 0 || decision.hole.depth < self.bound,
        };
        self.was_cut |= !fits;
        if !fits && self.deepening == Deepening::Size {
            decision.conflict = ALL;
        }
        fits.then_some(shape)
    }

    /// With the simplest value in each hole.
    fn values(&self, nodes: List, evaluator: &mut Evaluator) -> Option<Vec<Value>> {
        let value = |&node: &NodeId| match self.graph.shape(node) {
            Shape::Data(constructor, fields) => {
                let fields = deep(|| self.values(fields, evaluator))?;
                Some(evaluator.store.construct(constructor, &fields))
            }
            Shape::Integer(number) => Value::integer(number),
            Shape::Hole(hole) => Some(evaluator.samples.smallest[hole.sort as usize][0]),
            _ => None,
        };
        self.graph.list(nodes).iter().map(value).collect()
    }
}
