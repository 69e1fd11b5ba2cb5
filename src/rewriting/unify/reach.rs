//! How far a breadth-first search that may never end is taken.

use crate::run::{Budget, Stop};

const DEFAULT_STEPS: usize = 30;
/// In the units of the [`Budget`], so that every machine stops at the same place.
const DEFAULT_WORK: u64 = 20_000_000;

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// No branch is left.
    Exhausted,
    /// Every branch was followed for this many steps, and some go on.
    CutOff(usize),
    Stopped(Stop),
}

#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub steps: usize,
    last_work: u64,
}

impl Reach {
    /// Without a `limit` on the steps, the work is bounded too, so that a bushy search still answers at once.
    pub fn new(limit: Option<usize>, budget: &Budget) -> Self {
        match limit {
            Some(steps) => Self { steps, last_work: u64::MAX },
            None => Self { steps: DEFAULT_STEPS, last_work: budget.work() + DEFAULT_WORK },
        }
    }

    pub fn is_spent(self, budget: &Budget) -> bool {
        budget.work() > self.last_work
    }
}
