//! The time, memory and interrupt that bound one command.
//!
//! Engines count their work in units of about ten nanoseconds. The count decides when the clock is
//! read, and it is what schedules are measured in, so that they do the same on every machine.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::lock;
use super::memory::resident_bytes;

const WORK_BETWEEN_CHECKS: u64 = 1 << 14;
const BYTES_BETWEEN_CHECKS: usize = 1 << 22;
const MEMORY_INTERVAL: Duration = Duration::from_millis(5);
const OVERTIME: Duration = Duration::from_millis(700);
const PROGRESS_DELAY: Duration = Duration::from_secs(1);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(250);

/// Receives the progress line.
pub(crate) type Progress = Arc<dyn Fn(&str) + Send + Sync>;

/// Why work stopped before its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Time,
    Memory,
    Interrupt,
    /// A term outgrew what can be stored or shown.
    Size,
    /// An exponent outgrew 32 bits.
    Exponent,
    /// The work allowed by [`Budget::within`] is done. It does not get past that call.
    Allowance,
}

#[derive(Clone, Default)]
pub(crate) struct Limits {
    pub time: Option<Duration>,
    pub megabytes: Option<u64>,
    pub interrupt: Arc<AtomicBool>,
    pub progress: Option<Progress>,
}

pub(crate) struct Budget {
    limits: Limits,
    started: Instant,
    work: Cell<u64>,
    next_check: Cell<u64>,
    cap: Cell<u64>,
    next_memory_check: Cell<Duration>,
    next_progress: Cell<Duration>,
    first_resident: Cell<Option<u64>>,
    note_wanted: Cell<bool>,
    note: RefCell<String>,
    stopped: Cell<Option<Stop>>,
}

impl Budget {
    pub fn new(limits: Limits) -> Self {
        Self {
            limits,
            started: Instant::now(),
            work: Cell::new(0),
            next_check: Cell::new(WORK_BETWEEN_CHECKS),
            cap: Cell::new(u64::MAX),
            next_memory_check: Cell::new(MEMORY_INTERVAL),
            next_progress: Cell::new(PROGRESS_DELAY),
            first_resident: Cell::new(None),
            note_wanted: Cell::new(true),
            note: RefCell::default(),
            stopped: Cell::new(None),
        }
    }

    /// Counts work, and fails once a limit is reached. After it has failed it always fails.
    #[inline]
    pub fn spend(&self, units: usize) -> Result<(), Stop> {
        let work = self.work.get() + units as u64;
        self.work.set(work);
        if work < self.next_check.get() { Ok(()) } else { self.check() }
    }

    /// Lengthens `values` a piece at a time, since touching fresh memory is slow enough to outlast a limit.
    pub fn lengthen<T: Clone>(&self, values: &mut Vec<T>, length: usize, value: T) -> Result<(), Stop> {
        let piece = (BYTES_BETWEEN_CHECKS / size_of::<T>()).max(1);
        values.reserve_exact(length.saturating_sub(values.len()));
        while values.len() + piece < length {
            values.resize(values.len() + piece, value.clone());
            self.check()?;
        }
        values.resize(length, value);
        Ok(())
    }

    pub fn work(&self) -> u64 {
        self.work.get()
    }

    /// Runs `task` with at most `units` of work, and gives none if that is too little or a term gets too large.
    pub fn within<T>(&self, units: u64, task: impl FnOnce() -> Result<T, Stop>) -> Result<Option<T>, Stop> {
        let outer = self.cap.get();
        self.cap.set(outer.min(self.work().saturating_add(units)));
        self.next_check.set(self.next_check.get().min(self.cap.get()));
        let result = task();
        self.cap.set(outer);
        match result {
            Err(Stop::Allowance | Stop::Size) if self.work() < outer => Ok(None),
            other => other.map(Some),
        }
    }

    /// A budget for writing up a result that was found in time: it lasts at least a little longer.
    pub fn overtime(&self) -> Self {
        let time = self.limits.time.map(|limit| limit.saturating_sub(self.started.elapsed()).max(OVERTIME));
        Self::new(Limits { time, progress: None, ..self.limits.clone() })
    }

    /// Runs `task` on this many threads, this one among them, each under the same limits.
    pub fn in_parallel(&self, threads: usize, task: impl Fn(&Budget) -> Result<(), Stop> + Sync) -> Result<(), Stop> {
        let (limits, started, first_resident) = (&self.limits, self.started, self.first_resident.get());
        let helper = || {
            let budget = Self { started, ..Self::new(Limits { progress: None, ..limits.clone() }) };
            budget.first_resident.set(first_resident);
            super::deep(|| task(&budget))
        };
        std::thread::scope(|scope| {
            // If the system refuses a thread, the others do its work.
            let helpers: Vec<_> =
                (1..threads).filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, helper).ok()).collect();
            let own = task(self);
            helpers
                .into_iter()
                .map(|helper| helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
                .fold(own, Result::and)
        })
    }

    /// The results of `task` for each number below `count`, in order, on at most this many threads.
    pub fn map_in_parallel<T: Send>(
        &self,
        threads: usize,
        count: usize,
        task: impl Fn(usize, &Budget) -> Result<T, Stop> + Sync,
    ) -> Result<Vec<T>, Stop> {
        // Other threads' work is not counted here, so under an allowance it would make the outcome depend on them.
        if threads.min(count) <= 1 || self.cap.get() < u64::MAX {
            return (0..count).map(|number| task(number, self)).collect();
        }
        let (next, done) = (AtomicUsize::new(0), Mutex::new(Vec::with_capacity(count)));
        self.in_parallel(threads.min(count), |budget| {
            while let Some(number) = Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&number| number < count) {
                let result = task(number, budget).inspect_err(|_| next.store(count, Ordering::Relaxed))?;
                lock(&done).push((number, result));
            }
            Ok(())
        })?;
        let mut done = std::mem::take(&mut *lock(&done));
        done.sort_by_key(|(number, _)| *number);
        Ok(done.into_iter().map(|(_, result)| result).collect())
    }

    /// The most memory that the whole program may use, in bytes.
    pub fn memory_limit(&self) -> usize {
        self.limits.megabytes.map_or(usize::MAX, |megabytes| megabytes.saturating_mul(1 << 20) as usize)
    }

    /// Fails if `bytes` more would pass the memory limit. Call it before a large allocation.
    pub fn reserve(&self, bytes: usize) -> Result<(), Stop> {
        if bytes >= 1 << 20 && self.exceeds_memory(bytes as u64) { Err(Stop::Memory) } else { Ok(()) }
    }

    /// Says what the progress line should show; `note` runs only when the line is due.
    pub fn report(&self, note: impl FnOnce() -> String) {
        if self.note_wanted.replace(false) && self.limits.progress.is_some() {
            self.note.replace(note());
        }
    }

    /// Looks at the interrupt, the clock and the memory now.
    #[cold]
    pub fn check(&self) -> Result<(), Stop> {
        let stop = self.stopped.get().or_else(|| self.reached_limit());
        self.stopped.set(stop);
        self.next_check.set(if stop.is_some() { 0 } else { self.cap.get().min(self.work() + WORK_BETWEEN_CHECKS) });
        stop.or((self.work() >= self.cap.get()).then_some(Stop::Allowance)).map_or(Ok(()), Err)
    }

    fn reached_limit(&self) -> Option<Stop> {
        let elapsed = self.started.elapsed();
        if self.limits.interrupt.load(Ordering::Relaxed) {
            return Some(Stop::Interrupt);
        }
        if self.limits.time.is_some_and(|limit| elapsed >= limit) {
            return Some(Stop::Time);
        }
        if elapsed >= self.next_memory_check.get() {
            self.next_memory_check.set(elapsed + MEMORY_INTERVAL);
            self.note_wanted.set(true);
            if self.exceeds_memory(0) {
                return Some(Stop::Memory);
            }
        }
        if let Some(progress) = self.limits.progress.as_ref().filter(|_| elapsed >= self.next_progress.get()) {
            self.next_progress.set(elapsed + PROGRESS_INTERVAL);
            progress(&format!("{:.0} s  {}", elapsed.as_secs_f64(), self.note.borrow()));
        }
        None
    }

    /// The allocator may hold on to what an earlier command freed, so a command may always grow a little.
    fn exceeds_memory(&self, extra: u64) -> bool {
        let Some(limit) = self.limits.megabytes.map(|megabytes| megabytes.saturating_mul(1 << 20)) else {
            return false;
        };
        let resident = resident_bytes();
        let first = self.first_resident.get().unwrap_or(resident);
        self.first_resident.set(Some(first));
        resident + extra > limit.max(first + limit / 8)
    }
}

impl Stop {
    /// How to give the command more room.
    pub fn remedy(self) -> Option<&'static str> {
        match self {
            Self::Time => Some("set timeout SECONDS"),
            Self::Memory => Some("set memory MB"),
            Self::Interrupt | Self::Size | Self::Exponent | Self::Allowance => None,
        }
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Time => "the time ran out",
            Self::Memory => "the memory limit was reached",
            Self::Interrupt => "it was interrupted",
            Self::Size => "a number, term or polynomial grew too large to keep",
            Self::Exponent => "an exponent grew too large",
            Self::Allowance => "it took too many steps",
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengthening_stops_at_a_limit() {
        let (limits, mut values) = (Limits::default(), vec![1_u8]);
        let budget = Budget::new(limits.clone());
        assert_eq!(budget.lengthen(&mut values, 2 * BYTES_BETWEEN_CHECKS, 7), Ok(()));
        assert_eq!((values.len(), values[0], values.last()), (2 * BYTES_BETWEEN_CHECKS, 1, Some(&7)));
        limits.interrupt.store(true, Ordering::Relaxed);
        assert_eq!(budget.lengthen(&mut values, 9 * BYTES_BETWEEN_CHECKS, 7), Err(Stop::Interrupt));
        assert_eq!(values.len(), 3 * BYTES_BETWEEN_CHECKS);
    }
}
