//! What every engine runs under: a budget, a trace, and a stack that grows.

mod budget;
mod memory;
mod trace;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) use budget::{Budget, Limits, Progress, Stop};
pub(crate) use memory::machine_megabytes;
pub(crate) use trace::{Trace, TraceLevel};

/// Runs one level of a recursion, on a new stack segment if the current one is nearly used up.
#[inline]
pub(crate) fn deep<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(512 << 10, 16 << 20, level)
}

/// [`deep`] for a recursion at most `size` levels deep: small ones fit in the margin that it leaves.
#[inline(always)]
pub(crate) fn deep_over<R>(size: usize, level: impl FnOnce() -> R) -> R {
    if size < 128 { level() } else { deep(level) }
}

/// A panic in another thread is reported there, so it does not make the value unusable here.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
