//! Independent tasks on several threads.

use std::sync::Mutex;

use crate::run::{Budget, Stop, lock};

/// The results are in the order of the items.
pub(crate) fn map_in_parallel<T: Send, R: Send>(
    items: Vec<T>,
    threads: usize,
    budget: &Budget,
    task: impl Fn(T, &Budget) -> Result<R, Stop> + Sync,
) -> Result<Vec<R>, Stop> {
    let threads = threads.min(items.len());
    let results = Mutex::new(items.iter().map(|_| None).collect::<Vec<_>>());
    let queue = Mutex::new(items.into_iter().enumerate());
    let next = || lock(&queue).next();
    budget.in_parallel(threads, |budget| {
        while let Some((index, item)) = next() {
            let result = task(item, budget).inspect_err(|_| lock(&queue).by_ref().for_each(drop))?;
            lock(&results)[index] = Some(result);
        }
        Ok(())
    })?;
    Ok(std::mem::take(&mut *lock(&results)).into_iter().flatten().collect())
}
