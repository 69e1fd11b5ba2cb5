//! The weight of one critical pair.

use super::super::active::{Active, Direction, Rule};
use super::super::passive::Pair;
use super::super::problem::Encoding;
use super::super::strategy::{SYMBOL, Weights};
use super::super::unifier::{Bindings, Side, Unifier};
use super::{Builder, Graph, LARGEST, NODES_BETWEEN_PAIRS, NONE};
use crate::rewriting::term::{Cell, Term, TermBuf};

#[derive(Default)]
pub(in super::super) struct Weigher {
    graph: Graph,
    bindings: Bindings,
    instances: TermBuf,
    /// The heads of the terms `same(s, t)` that stand for existential goals.
    goal_heads: Vec<u32>,
}

impl Weigher {
    pub fn new(encoding: &Encoding) -> Self {
        Self { goal_heads: encoding.goal_heads(), ..Self::default() }
    }

    /// Forgets the normal forms, as it must when the rules change.
    pub fn reset(&mut self) {
        self.graph.reset();
    }

    /// From now on, pairs whose sides differ only in the order and brackets of this symbol's arguments are dropped.
    pub fn know_ac(&mut self, symbol: usize) {
        self.graph.ac.resize(self.graph.ac.len().max(symbol + 1), false);
        self.graph.ac[symbol] = true;
    }

    /// The work done since the last call.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.graph.work) / 2
    }

    /// None if there is no such pair, or it is not needed.
    pub fn weigh(&mut self, pair: Pair, active: &Active, weights: &Weights) -> Option<usize> {
        let (outer, inner, graph) = (active.get(pair.outer)?, active.get(pair.inner)?, &mut self.graph);
        let (lefts, variables) =
            ([&outer.equation.left[..], &inner.equation.left], outer.variables.max(inner.variables));
        graph.work += 16;
        let unifier = Unifier::find(lefts, pair.offset as usize, variables, &mut self.bindings)?;
        if graph.nodes.is_empty() || graph.nodes.len() > NODES_BETWEEN_PAIRS {
            graph.reset();
        }
        graph.instances.clear();
        graph.instances.resize(2 * variables as usize, NONE);
        graph.too_large = false;
        let mut builder = Builder { graph, active, unifier: &unifier };
        let left = builder.instance(&outer.equation.right, 0, 0);
        let replacement = builder.instance(&inner.equation.right, 1, 0);
        let right = builder.around(lefts[0], pair.offset as usize, replacement, 0);
        let depth = weights.depth * (outer.depth.max(inner.depth) as usize + 1);
        if graph.too_large {
            graph.reset();
            return Some(depth + 10 * LARGEST as usize * SYMBOL);
        }
        let (first, second) = (graph.nodes[left as usize], graph.nodes[right as usize]);
        if left == right || (first.hash == second.hash && first.size > 5) {
            return None;
        }
        let mut grows = |rule: &Rule, side: Side| {
            if rule.direction != Direction::Sometimes {
                return false;
            }
            self.instances.clear();
            let deciding = rule.deciding.map(|(x, y)| [[Cell::var(x)], [Cell::var(y)]]);
            let sides: [&Term; 2] =
                deciding.as_ref().map_or([&rule.equation.left, &rule.equation.right], |[x, y]| [x, y]);
            sides.iter().all(|term| unifier.write(term, side, LARGEST as usize, &mut self.instances)) && {
                let (from, to) = self.instances.split_at(self.instances[0].size());
                graph.work += 4 * self.instances.len();
                active.order.always_greater(to, from)
            }
        };
        if grows(inner, 1) || grows(outer, 0) {
            return None;
        }
        let goal = self.goal_heads.contains(&second.head).then_some([second.first, second.second]);
        if goal.is_some_and(|[left, right]| graph.unifies(left, right, &mut Vec::new(), &mut 200)) {
            return Some(0);
        }
        let [left, right] = goal.unwrap_or([left, right]).map(|side| {
            graph.visit += 1;
            graph.measure(side, weights)
        });
        let weight = depth + weights.larger * left.max(right) + left.min(right);
        Some(if goal.is_some() { weight * weights.goal_percent / 100 } else { weight })
    }
}
