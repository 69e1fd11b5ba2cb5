//! The reduced echelon form of what the reducers leave of a matrix's rows.
//!
//! That form is unique, so it does not depend on the threads. Most rows of a large matrix reduce to zero; random
//! combinations of them reach the same span in about as many reductions as its dimension (Monagan and Pearce,
//! "A compact parallel implementation of F4").

use std::cmp::Reverse;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use super::dense::{Block, Dense, Sparse};
use super::lanes::{Arithmetic, Cell, LANES};
use super::matrix::{Matrix, Row};
use crate::algebra::random::Random;
use crate::run::{Budget, Stop, lock};

/// Random combinations miss part of a matrix's span with a chance of about two to the minus this.
const CERTAINTY_BITS: u32 = 60;
/// A guess at how many rows it takes to yield a new one.
const ROWS_FOR_EACH_NEW: usize = 7;
/// Less work than this, in entries, is done before a thread has started.
const THREAD_WORTHY: usize = 1 << 19;

pub(super) struct Echelon<W> {
    /// With the greatest leading monomial first.
    pub rows: Vec<Sparse<W>>,
    /// Rows of the matrix that span the same, unless random combinations were taken.
    pub origins: Option<Vec<Row>>,
}

pub(super) struct Solver<A> {
    pub arithmetic: A,
    threads: usize,
    /// Cleared dense rows, kept from one matrix to the next.
    spare: Mutex<Vec<Vec<Cell>>>,
}

/// The rows found so far. Each block is reduced by those before it.
#[derive(Default)]
struct Found<W> {
    blocks: Vec<Arc<Block<W>>>,
    origins: Vec<Row>,
    /// How many random combinations in a row have come to zero.
    zeros: usize,
}

/// Adds the loaded lanes to the span. They are these `rows`, or random combinations if there are none.
fn absorb<A: Arithmetic>(dense: &mut Dense<A>, rows: &[Row], found: &Mutex<Found<A::Word>>) -> Result<usize, Stop> {
    let entries = dense.reduce()?;
    let known = lock(found).blocks.clone();
    known.iter().try_for_each(|block| dense.reduce_by(block))?;
    let mut found = lock(found);
    found.blocks[known.len()..].iter().try_for_each(|block| dense.reduce_by(block))?;
    let (block, lanes) = dense.read_block()?;
    if rows.is_empty() {
        found.zeros = lanes.last().map_or(found.zeros + LANES, |last| LANES - 1 - last);
    }
    found.origins.extend(lanes.iter().filter_map(|&lane| rows.get(lane)));
    if !lanes.is_empty() {
        found.blocks.push(Arc::new(block));
    }
    Ok(entries)
}

impl<A: Arithmetic> Solver<A> {
    pub fn new(arithmetic: A, threads: usize) -> Self {
        Self { arithmetic, threads, spare: Mutex::default() }
    }

    pub fn swap_spare(&self, other: &Self) {
        std::mem::swap(&mut *lock(&self.spare), &mut *lock(&other.spare));
    }

    /// Runs `task` on each number below `count`, and starts no more once it has said false.
    fn each(
        &self,
        (matrix, tails): (&Matrix, &[Vec<A::Word>]),
        count: usize,
        budget: &Budget,
        task: impl Fn(&mut Dense<A>, usize) -> Result<bool, Stop> + Sync,
    ) -> Result<(), Stop> {
        let next = AtomicUsize::new(0);
        let work = |budget: &Budget| {
            let mut cells = lock(&self.spare).pop().unwrap_or_default();
            if cells.len() < matrix.width {
                budget.reserve(matrix.width * size_of::<Cell>())?;
                cells = Vec::new();
                budget.lengthen(&mut cells, matrix.width, Cell::default())?;
            }
            let touched = vec![false; if matrix.is_wide_and_sparse() { matrix.width } else { 0 }];
            let mut dense = Dense { arithmetic: self.arithmetic, matrix, tails, cells, touched, budget };
            while let Some(index) = Some(next.fetch_add(1, Ordering::Relaxed)).filter(|&index| index < count) {
                if !task(&mut dense, index).inspect_err(|_| next.store(count, Ordering::Relaxed))? {
                    next.store(count, Ordering::Relaxed);
                }
            }
            lock(&self.spare).push(dense.cells);
            Ok(())
        };
        let batches = count.min(matrix.rows.len().div_ceil(LANES));
        match self.threads.min(batches) {
            threads if threads > 1 && batches * matrix.entries() > THREAD_WORTHY => budget.in_parallel(threads, work),
            _ => work(budget),
        }
    }

    /// Takes random combinations only if it has a `seed`, and only where they pay.
    pub fn echelon(
        &self,
        matrix: &Matrix,
        tails: &[Vec<A::Word>],
        seed: Option<u64>,
        budget: &Budget,
    ) -> Result<Echelon<A::Word>, Stop> {
        let (source, found) = ((matrix, tails), Mutex::new(Found::default()));
        let mut batches: Vec<&[Row]> = matrix.rows.chunks(LANES).collect();
        let zeros = CERTAINTY_BITS.div_ceil(self.arithmetic.field().prime().ilog2()) as usize;
        let passes = batches.len() / ROWS_FOR_EACH_NEW + 1 + zeros / LANES;
        let mut seed = seed.filter(|_| batches.len() > passes + 1);
        if seed.is_some() {
            // Combinations use every reducer, whereas rows of a sparse matrix use few. A sample tells which this is.
            let (sample, entries) = (batches.remove(batches.len() / 2), AtomicUsize::new(0));
            self.each(source, 1, budget, |dense, _| {
                dense.load_rows(sample);
                entries.store(absorb(dense, sample, &found)?, Ordering::Relaxed);
                Ok(true)
            })?;
            seed = seed.filter(|_| entries.into_inner() * batches.len() > matrix.entries() * passes);
        }
        if let Some(seed) = seed {
            let mut rows = matrix.rows.clone();
            rows.sort_unstable_by_key(|row| (row.end, Reverse(row.length)));
            self.each(source, usize::MAX / 2, budget, |dense, index| {
                dense.load_random(
                    &rows,
                    &mut Random::new(Random::new(seed.wrapping_add(index as u64)).below(u64::MAX)),
                )?;
                absorb(dense, &[], &found).map(|_| lock(&found).zeros < zeros)
            })?;
        } else {
            self.each(source, batches.len(), budget, |dense, index| {
                dense.load_rows(batches[index]);
                absorb(dense, batches[index], &found).map(|_| true)
            })?;
        }
        let Found { blocks, origins, .. } = std::mem::take(&mut *lock(&found));
        let rows = self.collect(source, blocks.len(), budget, |dense, index| {
            dense.load_block(&blocks[index]);
            blocks[index + 1..].iter().try_for_each(|later| dense.reduce_by(later))?;
            dense.read_rows(&blocks[index].leads)
        })?;
        Ok(Echelon { rows, origins: seed.is_none().then_some(origins) })
    }

    /// Each row of the matrix with its tail reduced, the greatest leading monomial first.
    pub fn reduce_tails(
        &self,
        matrix: &Matrix,
        tails: &[Vec<A::Word>],
        budget: &Budget,
    ) -> Result<Vec<Sparse<A::Word>>, Stop> {
        let batches: Vec<&[Row]> = matrix.rows.chunks(LANES).collect();
        self.collect((matrix, tails), batches.len(), budget, |dense, index| {
            dense.load_tails(batches[index]);
            dense.reduce()?;
            dense.read_rows(&batches[index].iter().map(|row| row.lead).collect::<Vec<_>>())
        })
    }

    fn collect(
        &self,
        source: (&Matrix, &[Vec<A::Word>]),
        count: usize,
        budget: &Budget,
        task: impl Fn(&mut Dense<A>, usize) -> Result<Vec<Sparse<A::Word>>, Stop> + Sync,
    ) -> Result<Vec<Sparse<A::Word>>, Stop> {
        let rows = Mutex::new(Vec::new());
        self.each(source, count, budget, |dense, index| {
            task(dense, index).map(|own| lock(&rows).extend(own)).map(|()| true)
        })?;
        let mut rows = std::mem::take(&mut *lock(&rows));
        rows.sort_unstable_by_key(|row| row.lead);
        Ok(rows)
    }
}
