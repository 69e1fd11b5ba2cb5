//! The critical pairs that wait for their turn, lightest first and oldest first among equals.

use std::collections::VecDeque;

use super::active::Key;

/// Heavier pairs all count as this heavy.
const HEAVIEST: usize = 1 << 14;

/// A critical pair, by where it comes from. Its weight is the bucket that it lies in.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub outer: Key,
    pub inner: Key,
    pub offset: u32,
}

/// A bucket is never more than twice as large as it has had to be.
pub(super) const BYTES_PER_PAIR: usize = 2 * size_of::<Pair>();

pub(super) struct Passive {
    buckets: Vec<VecDeque<Pair>>,
    /// No lighter bucket holds a pair.
    lightest: usize,
    /// Pairs of this weight or more are dropped.
    cutoff: usize,
    count: usize,
}

impl Default for Passive {
    fn default() -> Self {
        Self { buckets: Vec::new(), lightest: 0, cutoff: usize::MAX, count: 0 }
    }
}

impl Passive {
    pub fn len(&self) -> usize {
        self.count
    }

    /// Whether pairs have been dropped for lack of room.
    pub fn has_shed(&self) -> bool {
        self.cutoff != usize::MAX
    }

    pub fn push(&mut self, weight: usize, pair: Pair) {
        let weight = weight.min(HEAVIEST);
        if weight < self.cutoff {
            if self.buckets.len() <= weight {
                self.buckets.resize_with(weight + 1, VecDeque::new);
            }
            self.buckets[weight].push_back(pair);
            (self.lightest, self.count) = (self.lightest.min(weight), self.count + 1);
        }
    }

    pub fn lightest(&mut self) -> Option<usize> {
        while self.buckets.get(self.lightest)?.is_empty() {
            self.buckets[self.lightest] = VecDeque::new();
            self.lightest += 1;
        }
        Some(self.lightest)
    }

    pub fn pop(&mut self) -> Option<Pair> {
        let weight = self.lightest()?;
        self.count -= 1;
        self.buckets[weight].pop_front()
    }

    /// Drops the pairs that are not wanted, and then the heaviest, until at most `room` are left.
    pub fn shrink(&mut self, room: usize, wanted: impl Fn(&Pair) -> bool) {
        self.count = 0;
        for (weight, bucket) in self.buckets.iter_mut().enumerate() {
            bucket.retain(&wanted);
            if self.count + bucket.len() > room {
                bucket.truncate(room - self.count);
                self.cutoff = self.cutoff.min(weight + 1);
            }
            bucket.shrink_to_fit();
            self.count += bucket.len();
        }
    }
}
