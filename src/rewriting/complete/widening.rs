//! Sharing the time between the search for an ordering and a second search, which may go beyond orderings.

use super::search::{Ending, Search};
use crate::run::{Budget, Stop};

/// The work of one turn.
const TURN: u64 = 2_000_000;
/// How much the second search may do if the first has no ordering to start from. Otherwise it may be less.
const LAST_TRY: u64 = 150_000_000;

impl Search {
    /// As [`resume`](Self::resume) without a goal or a limit, but with the termination prover to fall back on.
    pub fn resume_with_prover(&mut self, budget: &Budget) -> Result<Ending, Stop> {
        self.widen_limits();
        let mut second = self.second.take().unwrap_or_else(|| Box::new(self.beyond_orderings()));
        second.widen_limits();
        let ending = self.alternate(&mut second, budget);
        self.second = Some(second);
        ending
    }

    fn alternate(&mut self, second: &mut Search, budget: &Budget) -> Result<Ending, Stop> {
        loop {
            let (share, is_last) = match self.proceed(None, budget.work() + TURN, budget)? {
                Ending::OutOfWork => (self.share_for_prover().saturating_sub(second.spent()), false),
                Ending::Exhausted if self.tried == 0 => (LAST_TRY, true),
                Ending::Exhausted => (self.share_for_prover().max(LAST_TRY / 8), true),
                ending => return Ok(ending),
            };
            if let ending @ Ending::Complete(_) = second.proceed(None, budget.work() + share, budget)? {
                self.tried += second.tried;
                return Ok(ending);
            } else if is_last {
                return Ok(Ending::Exhausted);
            }
        }
    }
}
