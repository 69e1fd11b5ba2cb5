//! The work that a run still has to do, lightest first.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::system::{Found, Pair, Stored};
use crate::rewriting::derivation::FactRef;
use crate::rewriting::rewrite::Slot;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Task {
    /// Deal with the waiting equation that has this ticket.
    Equation(u32),
    /// Find the critical pairs of a rule. Many rules are gone before their turn comes.
    Overlaps(Slot),
    /// Deal with a critical pair, which is built again from its rules.
    Pair(Pair),
    /// Unify two left sides modulo laws, which may give many critical pairs.
    Superpose(Pair),
    /// Deal with the critical pair from such a unifier that has this ticket.
    Stored(u32),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    weight: u32,
    ticket: u32,
    task: Task,
}

#[derive(Clone, Default)]
pub(super) struct Queue {
    heap: BinaryHeap<Reverse<Entry>>,
    equations: BTreeMap<u32, FactRef>,
    stored: FxHashMap<u32, Arc<Stored>>,
    tickets: u32,
}

impl Queue {
    pub fn len(&self) -> usize {
        self.heap.len()
    }

    pub fn push(&mut self, weight: usize, task: Task) {
        self.heap.push(Reverse(Entry { weight: weight as u32, ticket: self.tickets, task }));
        self.tickets = self.tickets.wrapping_add(1);
    }

    pub fn push_equation(&mut self, weight: usize, equation: FactRef) {
        self.equations.insert(self.tickets, equation);
        self.push(weight, Task::Equation(self.tickets));
    }

    pub fn push_found(&mut self, weight: usize, found: Found) {
        let task = match found {
            Found::Pair(pair) => Task::Pair(pair),
            Found::Superposition(pair) => Task::Superpose(pair),
            Found::Stored(stored) => {
                self.stored.insert(self.tickets, Arc::new(stored));
                Task::Stored(self.tickets)
            }
        };
        self.push(weight, task);
    }

    pub fn stored(&self, ticket: u32) -> &Arc<Stored> {
        &self.stored[&ticket]
    }

    pub fn pop(&mut self) -> Option<(usize, Task)> {
        self.heap.pop().map(|Reverse(entry)| (entry.weight as usize, entry.task))
    }

    /// Puts back a task that was popped, as the first of its weight.
    pub fn restore(&mut self, weight: usize, task: Task) {
        self.heap.push(Reverse(Entry { weight: weight as u32, ticket: 0, task }));
    }

    /// Takes a waiting equation out; false if it is not there.
    pub fn withdraw(&mut self, equation: &FactRef) -> bool {
        let Some((&ticket, _)) = self.equations.iter().find(|(_, fact)| fact.serial == equation.serial) else {
            return false;
        };
        self.dismiss(ticket);
        self.heap.retain(|Reverse(entry)| entry.task != Task::Equation(ticket));
        true
    }

    pub fn lightest(&self) -> Option<usize> {
        self.heap.peek().map(|Reverse(entry)| entry.weight as usize)
    }

    /// A popped equation still counts as waiting until it is dismissed, so an interruption cannot lose it.
    pub fn equation(&self, ticket: u32) -> &FactRef {
        &self.equations[&ticket]
    }

    pub fn dismiss(&mut self, ticket: u32) {
        self.equations.remove(&ticket);
        self.stored.remove(&ticket);
    }

    pub fn equations(&self) -> impl Iterator<Item = &FactRef> {
        self.equations.values()
    }

    pub fn tasks(&self) -> impl Iterator<Item = (usize, Task)> {
        self.heap.iter().map(|Reverse(entry)| (entry.weight as usize, entry.task))
    }
}
