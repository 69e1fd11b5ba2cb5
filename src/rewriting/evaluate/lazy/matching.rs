//! Matches a left side against a graph that is only partly evaluated.

use crate::rewriting::evaluate::heap::{Heap, NORMAL, Node, STABLE};
use crate::rewriting::term::Term;
use crate::run::{Budget, Stop};

const UNBOUND: Node = Node::MAX;

pub(super) enum Fit {
    Matches,
    /// It may match once the root of `node`, which lies in this argument, is settled.
    NeedsRoot {
        node: Node,
        argument: usize,
    },
    /// It may match once this value of a repeated variable is in normal form.
    NeedsWhole(Node),
    Never,
}

#[derive(Default)]
pub(super) struct Matcher {
    /// The value of each variable after a match.
    pub bindings: Vec<Node>,
    pending: Vec<Node>,
    repeats: Vec<(Node, Node)>,
}

impl Matcher {
    /// How `node` fits `pattern`, which has the same root.
    pub fn fit(&mut self, heap: &mut Heap, pattern: &Term, node: Node, budget: &Budget) -> Result<Fit, Stop> {
        self.bindings.clear();
        self.repeats.clear();
        self.pending.clear();
        self.pending.extend(heap.arguments(node).iter().rev());
        let (mut offset, mut unsettled, mut differs, mut on_trust) = (1, None, false, false);
        let (arity, mut unvisited) = (self.pending.len(), self.pending.len());
        while let Some(node) = self.pending.pop() {
            unvisited = unvisited.min(self.pending.len());
            budget.spend(1)?;
            let (node, cell) = (heap.current(node), pattern[offset]);
            if let Some(variable) = cell.as_var() {
                self.bind(variable as usize, node);
                offset += 1;
                continue;
            }
            let stable = heap.is(node, STABLE);
            unsettled = unsettled.or((!stable).then_some(Fit::NeedsRoot { node, argument: arity - unvisited - 1 }));
            if heap.head(node) == cell.head() {
                on_trust |= !stable;
                self.pending.extend(heap.arguments(node).iter().rev());
                offset += 1;
            } else if stable && !on_trust {
                return Ok(Fit::Never);
            } else {
                differs = true;
                offset += cell.size();
            }
        }
        if differs {
            return Ok(unsettled.unwrap_or(Fit::Never));
        }
        for &(first, again) in &self.repeats {
            if !heap.holds(first, again, true, budget)? {
                let unfinished = [first, again].into_iter().find(|&node| !heap.is(node, NORMAL));
                return Ok(unsettled.or(unfinished.map(Fit::NeedsWhole)).unwrap_or(Fit::Never));
            }
        }
        Ok(Fit::Matches)
    }

    fn bind(&mut self, variable: usize, node: Node) {
        while self.bindings.len() <= variable {
            self.bindings.push(UNBOUND);
        }
        match self.bindings[variable] {
            UNBOUND => self.bindings[variable] = node,
            first => self.repeats.push((first, node)),
        }
    }
}
