//! A partial quasi-order on symbols that answers in constant time.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::rewriting::term::Sym;

/// Classes of equivalent symbols, each greater than the next.
pub(super) type Chain = Vec<Vec<Sym>>;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Precedence {
    /// For each symbol, the place of its class in a linear extension, from 1 up; 0 if it is related to nothing.
    ranks: Vec<u32>,
    /// For each rank, the set of ranks below it. `None` if that is all the lower ones.
    below: Option<Arc<[RankSet]>>,
}

#[derive(Clone, Debug, Default, PartialEq)]
struct RankSet(Vec<u64>);

impl RankSet {
    /// An empty set with room for the ranks up to `rank`.
    fn under(rank: usize) -> Self {
        Self(vec![0; rank / 64 + 1])
    }

    #[inline]
    fn contains(&self, rank: usize) -> bool {
        self.0[rank / 64] >> (rank % 64) & 1 == 1
    }

    /// Adds `rank` and all that is `below` it.
    fn absorb(&mut self, rank: usize, below: &RankSet) {
        self.0[rank / 64] |= 1 << (rank % 64);
        self.0.iter_mut().zip(&below.0).for_each(|(word, other)| *word |= other);
    }
}

impl Precedence {
    pub fn total(ranks: Vec<u32>) -> Self {
        Self { ranks, below: None }
    }

    /// The transitive closure of `steps`, which lists for each rank from 0 some lower ranks that are below it.
    pub fn partial(ranks: Vec<u32>, steps: &[Vec<usize>]) -> Self {
        if (2..steps.len()).all(|rank| steps[rank].contains(&(rank - 1))) {
            return Self::total(ranks);
        }
        let mut below: Vec<RankSet> = Vec::with_capacity(steps.len());
        for (rank, lower) in steps.iter().enumerate() {
            let mut set = RankSet::under(rank);
            lower.iter().for_each(|&step| set.absorb(step, &below[step]));
            below.push(set);
        }
        Self { ranks, below: Some(below.into()) }
    }

    #[inline]
    pub fn rank(&self, symbol: Sym) -> usize {
        self.ranks.get(symbol.index()).map_or(0, |&rank| rank as usize)
    }

    #[inline]
    pub fn compare(&self, f: Sym, g: Sym) -> Option<Ordering> {
        if f == g {
            return Some(Ordering::Equal);
        }
        let (first, second) = (self.rank(f), self.rank(g));
        let (low, high) = (first.min(second), first.max(second));
        let related = low > 0 && self.below.as_ref().is_none_or(|below| low == high || below[high].contains(low));
        related.then(|| first.cmp(&second))
    }

    #[inline]
    pub fn equivalent(&self, f: Sym, g: Sym) -> bool {
        f == g || (self.rank(f) == self.rank(g) && self.rank(f) > 0)
    }

    /// Chains from which the precedence on the `relevant` symbols follows. Each class is given in full once.
    pub fn chains(&self, relevant: &dyn Fn(Sym) -> bool) -> Vec<Chain> {
        let mut symbols: Vec<Sym> =
            (0..self.ranks.len()).map(Sym::new).filter(|&symbol| self.rank(symbol) > 0 && relevant(symbol)).collect();
        symbols.sort_by_key(|&symbol| std::cmp::Reverse(self.rank(symbol)));
        let classes: Vec<&[Sym]> = symbols.chunk_by(|&f, &g| self.rank(f) == self.rank(g)).collect();
        let mut unused: Vec<_> = (0..classes.len()).map(|class| self.covered(&classes, class).into_iter()).collect();
        let mut shown = vec![false; classes.len()];
        let mut chains = Vec::new();
        for start in 0..classes.len() {
            while unused[start].len() > 0 || (!shown[start] && classes[start].len() > 1) {
                let path = std::iter::successors(Some(start), |&class| unused[class].next());
                let members = |class: usize| match std::mem::replace(&mut shown[class], true) {
                    true => classes[class][..1].to_vec(),
                    false => classes[class].to_vec(),
                };
                chains.push(path.map(members).collect());
            }
        }
        chains
    }

    /// Those of the descending `classes` that lie directly below the one at `upper`.
    fn covered(&self, classes: &[&[Sym]], upper: usize) -> Vec<usize> {
        let lower = upper + 1..classes.len();
        let Some(below) = &self.below else { return lower.take(1).collect() };
        let top = self.rank(classes[upper][0]);
        let mut implied = RankSet::under(top);
        let is_direct = |&class: &usize| {
            let rank = self.rank(classes[class][0]);
            let direct = below[top].contains(rank) && !implied.contains(rank);
            if direct {
                implied.absorb(rank, &below[rank]);
            }
            direct
        };
        lower.filter(is_direct).collect()
    }
}
