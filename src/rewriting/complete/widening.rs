//! Sharing the time between the search for an ordering and a second search, which may go beyond orderings.

use super::search::{Ending, Search};
use crate::run::{Budget, Stop};

/// The work of one turn.
const TURN: u64 = 2_000_000;
/// How much the second search may do after the first has given up.
const LAST_TRY: u64 = 150_000_000;

impl Search {
    /// As [`resume`](Self::resume) without a goal or a limit, but with the termination prover to fall back on.
    pub fn resume_with_prover(&mut self, budget: &Budget) -> Result<Ending, Stop> {
        self.widen_limits();
        let mut second = self.second.take().unwrap_or_else(|| Box::new(self.beyond_orderings()));
        second.widen_limits();
        let ending = self.alternate(&mut second, budget);
        if matches!(ending, Ok(Ending::Complete(_))) {
            self.tried += second.tried;
        }
        self.second = Some(second);
        ending
    }

    fn alternate(&mut self, second: &mut Search, budget: &Budget) -> Result<Ending, Stop> {
        let mut is_exhausted = false;
        loop {
            match self.proceed(None, budget.work() + TURN, budget)? {
                Ending::OutOfWork => {}
                Ending::Exhausted if !is_exhausted => {
                    return Ok(match second.proceed(None, budget.work() + LAST_TRY, budget)? {
                        Ending::OutOfWork => Ending::Exhausted,
                        ending => ending,
                    });
                }
                ending => return Ok(ending),
            }
            let share = self.share_for_prover().saturating_sub(second.spent());
            if share > 0 && !is_exhausted {
                match second.proceed(None, budget.work() + share, budget)? {
                    Ending::OutOfWork => {}
                    Ending::Exhausted => is_exhausted = true,
                    ending => return Ok(ending),
                }
            }
        }
    }
}
