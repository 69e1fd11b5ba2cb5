//! The clauses that wait, and the choice of the next.
//!
//! Several queues take turns. One goes by age, so every clause is chosen in the end.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Id;
use crate::rewriting::logic::{Clause, Logical};

/// By age; by size; by size with the goal's symbols cheap; and by size with the goal's descendants first.
pub(super) const QUEUES: usize = 4;

pub(super) struct Passive {
    queues: [BinaryHeap<Reverse<(u32, Id)>>; QUEUES],
    /// How many turns each queue has in a cycle.
    turns: [u32; QUEUES],
    turn: u32,
    /// By symbol. The last entry stands for all other cells, which spares a branch.
    is_in_goal: Vec<bool>,
}

impl Passive {
    pub fn new(turns: [u32; QUEUES], mut is_in_goal: Vec<bool>) -> Self {
        is_in_goal.push(false);
        Self { queues: Default::default(), turns, turn: 0, is_in_goal }
    }

    /// An `urgent` clause comes before all others.
    pub fn push(&mut self, id: Id, clause: &Clause, is_supposed: bool, is_urgent: bool) {
        let (mut size, mut distance) = (0, 0);
        for &cell in &clause.0 {
            let counts = u32::from(Logical::of(cell).is_none());
            let is_near = self.is_in_goal[(cell.head() as usize).min(self.is_in_goal.len() - 1)];
            size += counts * (3 - u32::from(cell.is_var()));
            distance += counts * (6 - 4 * u32::from(is_near));
        }
        let positive = clause.literals().filter(|literal| literal.is_positive()).count() as u32;
        let (size, distance) = (size + 2 * positive, distance + 2 * positive);
        let keys = [1, size, distance, if is_supposed { size } else { size + (1 << 20) }];
        for ((queue, key), _) in self.queues.iter_mut().zip(keys).zip(self.turns).filter(|(_, turns)| *turns > 0) {
            queue.push(Reverse((if is_urgent { 0 } else { key }, id)));
        }
    }

    /// Each queue holds every clause, so `is_waiting` must tell those that another has given.
    pub fn pop(&mut self, is_waiting: &mut dyn FnMut(Id) -> bool) -> Option<Id> {
        self.turn = (self.turn + 1) % self.turns.iter().sum::<u32>();
        let ends = self.turns.iter().scan(0, |end, turns| {
            *end += turns;
            Some(*end)
        });
        let queue = &mut self.queues[ends.take_while(|&end| end <= self.turn).count()];
        std::iter::from_fn(|| queue.pop()).map(|Reverse((_, id))| id).find(|&id| is_waiting(id))
    }

    /// Keeps only the first `count` waiting clauses of each queue. Gives those, in ascending order.
    pub fn shorten(&mut self, count: usize, is_waiting: &dyn Fn(Id) -> bool) -> Vec<Id> {
        let mut kept = Vec::new();
        for queue in &self.queues {
            let mut entries: Vec<(u32, Id)> = queue.iter().map(|entry| entry.0).filter(|it| is_waiting(it.1)).collect();
            entries.sort_unstable();
            kept.extend(entries.iter().take(count).map(|entry| entry.1));
        }
        kept.sort_unstable();
        self.queues.iter_mut().for_each(|queue| queue.retain(|entry| kept.binary_search(&entry.0.1).is_ok()));
        kept
    }
}
