//! When a fast engine looks for loops, and what it has seen.
//!
//! An engine remembers one unfinished call and compares later calls with it. If it meets the same call again,
//! it will do so for ever. As in Brent's cycle test (BIT 1980) it starts afresh at doubling intervals; it looks
//! only during a short window of each, so that a terminating evaluation hardly pays.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::divergence::{Site, recurrence};
use super::heap::{Heap, Node};
use super::system::System;
use super::{Halt, SMALL};
use crate::run::Budget;

/// Calls between two looks outside a window. A prime, so that the samples do not follow a loop's rhythm.
const SAMPLE_INTERVAL: u64 = 1021;
const LEAST_WINDOW: u64 = 256;
const CALLS_PER_WATCHED_CALL: u64 = 512;
const PROBES_PER_WINDOW: usize = 32;

pub(super) struct Watch<'a> {
    system: &'a System<'a>,
    budget: &'a Budget,
    next_window: u64,
    /// The work left in the open window; 0 if none is open.
    allowance: u64,
    /// Where the engine has been since the call that it remembers.
    trail: IndexSet<Site, FxBuildHasher>,
    probed: FxHashSet<Site>,
    samples: Vec<u64>,
}

impl<'a> Watch<'a> {
    pub fn new(system: &'a System<'a>, budget: &'a Budget) -> Self {
        let (trail, probed, samples) = (IndexSet::default(), FxHashSet::default(), vec![0; system.rules.len()]);
        Self { system, budget, next_window: 0, allowance: 0, trail, probed, samples }
    }

    /// The work left in the open window, or 0.
    pub fn allowance(&self) -> u64 {
        self.allowance
    }

    /// How many calls may pass until the next [`visit`](Self::visit).
    pub fn interval(&self) -> u64 {
        if self.allowance > 0 { 1 } else { SAMPLE_INTERVAL }
    }

    /// Notes where the engine is after so many calls, and opens a window if one is due.
    pub fn visit(&mut self, site: Site, calls: u64) {
        self.samples[site.rule] += self.interval();
        self.budget.report(|| format!("{calls} steps"));
        if self.allowance == 0 && calls >= self.next_window {
            self.allowance = LEAST_WINDOW + calls / CALLS_PER_WATCHED_CALL;
            self.next_window = 2 * calls + LEAST_WINDOW;
        }
        if self.allowance > 0 {
            self.trail.insert(site);
        }
    }

    /// The engine remembers another call.
    pub fn restart(&mut self) {
        self.trail.clear();
    }

    /// Counts work against the open window. As it closes, the rules seen in it are probed.
    pub fn charge(&mut self, work: u64) -> Result<(), Halt> {
        self.allowance = self.allowance.saturating_sub(work);
        if self.allowance > 0 {
            return Ok(());
        }
        let mut fresh = self.trail.drain(..).filter(|&site| self.probed.insert(site)).take(PROBES_PER_WINDOW);
        fresh.try_for_each(|site| match recurrence(self.system, site) {
            Some(rules) => Err(Halt::Loops { term: None, rules }),
            None => Ok(()),
        })
    }

    /// The verdict when the remembered call, which `node` spells out, has come back.
    pub fn cycle(&self, heap: &mut Heap, node: Node) -> Halt {
        let rules: IndexSet<_> = self.trail.iter().map(|site| site.rule).collect();
        Halt::Loops { term: heap.flatten(node, SMALL, self.budget).ok(), rules: rules.into_iter().collect() }
    }

    pub fn busiest(&self) -> Option<usize> {
        (0..self.samples.len()).rev().filter(|&rule| self.samples[rule] > 0).max_by_key(|&rule| self.samples[rule])
    }
}
