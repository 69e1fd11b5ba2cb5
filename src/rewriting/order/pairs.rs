//! A precedence as the pairs that were asked for. They never form a cycle.

use std::collections::BinaryHeap;

use super::Precedence;
use crate::rewriting::term::Sym;

#[derive(Clone, Debug, Default)]
pub(super) struct Pairs {
    /// For each symbol that a pair mentions, the first symbol of its class.
    leaders: Vec<Option<Sym>>,
    /// For each leader, symbols that were put below its class.
    below: Vec<Vec<Sym>>,
}

impl Pairs {
    /// The first of the symbols that are equivalent to `symbol`.
    pub fn leader(&self, symbol: Sym) -> Sym {
        self.leaders.get(symbol.index()).copied().flatten().unwrap_or(symbol)
    }

    /// The symbols that a pair mentions.
    pub fn symbols(&self) -> impl Iterator<Item = Sym> {
        (0..self.leaders.len()).filter(|&index| self.leaders[index].is_some()).map(Sym::new)
    }

    /// Whether `f > g` could be added.
    pub fn add_greater(&mut self, f: Sym, g: Sym) -> bool {
        let consistent = !self.at_least(g, f);
        if consistent {
            let (f, g) = (self.mention(f), self.mention(g));
            self.below[f.index()].push(g);
        }
        consistent
    }

    /// Whether `f ~ g` could be added.
    pub fn add_equal(&mut self, f: Sym, g: Sym) -> bool {
        if self.leader(f) == self.leader(g) {
            return true;
        }
        if self.at_least(f, g) || self.at_least(g, f) {
            return false;
        }
        let (f, g) = (self.mention(f), self.mention(g));
        let (kept, merged) = (f.min(g), f.max(g));
        self.leaders.iter_mut().filter(|leader| **leader == Some(merged)).for_each(|leader| *leader = Some(kept));
        let moved = std::mem::take(&mut self.below[merged.index()]);
        self.below[kept.index()].extend(moved);
        true
    }

    /// Each pair `f > g` that was added, between leaders.
    pub fn steps(&self) -> impl Iterator<Item = (Sym, Sym)> {
        let lists = self.below.iter().enumerate();
        lists.flat_map(move |(f, lower)| lower.iter().map(move |&g| (Sym::new(f), self.leader(g))))
    }

    /// What follows from the pairs, and no more.
    pub fn closure(&self) -> Precedence {
        let ranks = self.ranks(self.leaders.len(), &[], |symbol| self.leaders[symbol.index()].map(|_| ()));
        let mut steps = vec![Vec::new(); ranks.iter().max().map_or(0, |&top| top as usize + 1)];
        self.steps().for_each(|(f, g)| steps[ranks[f.index()] as usize].push(ranks[g.index()] as usize));
        Precedence::partial(ranks, &steps)
    }

    /// A total precedence on `count` symbols that also has the `extra` pairs of leaders, which must form no cycle.
    /// Where there is a choice, the leader with the greater `priority` comes higher, and then the later one.
    pub fn linear<P: Ord>(&self, count: usize, extra: &[(Sym, Sym)], priority: impl Fn(Sym) -> P) -> Precedence {
        Precedence::total(self.ranks(count.max(self.leaders.len()), extra, |symbol| Some(priority(symbol))))
    }

    /// Sorts topologically the classes that have a priority.
    fn ranks<P: Ord>(&self, count: usize, extra: &[(Sym, Sym)], priority: impl Fn(Sym) -> Option<P>) -> Vec<u32> {
        let mut steps: Vec<(Sym, Sym)> = self.steps().chain(extra.iter().copied()).collect();
        steps.sort_unstable();
        let mut waiting = vec![0_u32; count];
        steps.iter().for_each(|(_, g)| waiting[g.index()] += 1);
        let entry = |symbol| Some((priority(symbol)?, symbol));
        let symbols = (0..count).map(Sym::new);
        let maximal = symbols.clone().filter(|&symbol| self.leader(symbol) == symbol && waiting[symbol.index()] == 0);
        let mut ready: BinaryHeap<_> = maximal.filter_map(entry).collect();
        let mut descending = Vec::new();
        while let Some((_, f)) = ready.pop() {
            descending.push(f);
            for &(_, g) in steps[steps.partition_point(|step| step.0 < f)..].iter().take_while(|step| step.0 == f) {
                waiting[g.index()] -= 1;
                if waiting[g.index()] == 0 {
                    ready.extend(entry(g));
                }
            }
        }
        let mut ranks = vec![0; count];
        descending.iter().rev().zip(1..).for_each(|(leader, rank)| ranks[leader.index()] = rank);
        symbols.map(|symbol| ranks[self.leader(symbol).index()]).collect()
    }

    /// Makes room for `symbol`, and returns its leader.
    fn mention(&mut self, symbol: Sym) -> Sym {
        if self.leaders.len() <= symbol.index() {
            self.leaders.resize(symbol.index() + 1, None);
            self.below.resize(symbol.index() + 1, Vec::new());
        }
        *self.leaders[symbol.index()].get_or_insert(symbol)
    }

    fn at_least(&self, f: Sym, g: Sym) -> bool {
        let goal = self.leader(g);
        let mut seen = vec![false; self.below.len()];
        let mut pending = vec![self.leader(f)];
        while let Some(leader) = pending.pop() {
            if leader == goal {
                return true;
            }
            let lower = self.below.get(leader.index()).into_iter().flatten().map(|&symbol| self.leader(symbol));
            pending.extend(lower.filter(|symbol| !std::mem::replace(&mut seen[symbol.index()], true)));
        }
        false
    }
}

/// Pairs are equal when the same follows from them.
impl PartialEq for Pairs {
    fn eq(&self, other: &Self) -> bool {
        self.closure() == other.closure()
    }
}
