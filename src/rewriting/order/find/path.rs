//! `s > t` in a path ordering as a circuit, after Schneider-Kamp, Thiemann, Annov, Codish and Giesl,
//! "Proving termination using recursive path orders and SAT solving" (2007).
//!
//! Where several arguments of a multiset symbol are permutations of one term, not every way to pair them is tried.
//! An order may then be missed, but none is wrongly accepted.

use std::hash::BuildHasher;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::circuit::{Circuit, Wire};
use super::space::Space;
use crate::rewriting::order::Status;
use crate::rewriting::order::sums::{Id, Ids, Judge, PathJudge};
use crate::rewriting::term::{Cell, Sym, Term, TermExt};
use crate::run::{Budget, Stop, deep};

/// Once the sums reached from one pair have this many summands in all, only a sufficient test is encoded.
const MAX_SUMMANDS: usize = 1500;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Node {
    head: Cell,
    arguments: Ids,
    /// A bit for each variable, modulo 64.
    variables: u64,
    /// A hash that ignores the order of arguments.
    shape: u64,
}

/// The subterms and the pairs of them that have been encoded. Those that differ only by equivalent symbols are one.
#[derive(Default)]
pub(super) struct Subterms {
    nodes: IndexSet<Node, FxBuildHasher>,
    pairs: FxHashMap<(Id, Id), Wire>,
}

pub(super) struct PathEncoder<'a> {
    pub subterms: &'a mut Subterms,
    pub space: &'a Space,
    pub circuit: &'a mut Circuit,
    pub budget: &'a Budget,
}

impl PathEncoder<'_> {
    pub fn encode(&mut self, s: &Term, t: &Term) -> Result<Wire, Stop> {
        self.budget.spend(4 * (s.len() + t.len()))?;
        let (s, t) = (self.intern(s), self.intern(t));
        self.greater(s, t)
    }

    fn intern(&mut self, term: &Term) -> Id {
        let mut ids: SmallVec<[Id; 16]> = SmallVec::new();
        for (offset, &cell) in term.iter().enumerate().rev() {
            let mut arguments: Ids = ids.drain(ids.len() - term.at(offset).args().count()..).rev().collect();
            if cell.is_commutative() {
                arguments.sort_unstable();
            }
            let own = cell.as_var().map_or(0, |variable| 1 << (variable % 64));
            let variables = arguments.iter().fold(own, |bits, &argument| bits | self.node(argument).variables);
            let head = match cell.as_sym() {
                Some(symbol) if !cell.is_commutative() => Cell::new(self.space.leader(symbol), 1),
                _ => cell.resized(1),
            };
            let below = arguments.iter().fold(0, |sum: u64, &argument| sum.wrapping_add(self.node(argument).shape));
            let shape = FxBuildHasher.hash_one((head.head(), below as u32, (below >> 32) as u32));
            ids.push(self.subterms.nodes.insert_full(Node { head, arguments, variables, shape }).0 as Id);
        }
        ids[0]
    }

    fn node(&self, id: Id) -> &Node {
        &self.subterms.nodes[id as usize]
    }

    fn equivalent(&mut self, s: Id, t: Id) -> Result<Wire, Stop> {
        let (a, b) = (self.node(s), self.node(t));
        let alike = s != t && (a.shape, a.head, a.arguments.len()) == (b.shape, b.head, b.arguments.len());
        let Some(f) = a.head.as_sym().filter(|_| alike) else { return Ok(Wire::constant(s == t)) };
        let (mut left, mut right) = (a.arguments.clone(), b.arguments.clone());
        self.budget.spend(10 + left.len())?;
        let in_place =
            a.head.is_commutative() || left.iter().zip(&right).all(|(&a, &b)| self.node(a).shape == self.node(b).shape);
        let mut all = if in_place { Wire::TRUE } else { self.space.has_status(f, Status::Multiset, self.circuit) };
        left.sort_by_key(|&id| self.node(id).shape);
        right.sort_by_key(|&id| self.node(id).shape);
        for (a, b) in left.into_iter().zip(right) {
            let pair = deep(|| self.equivalent(a, b))?;
            all = self.circuit.and(all, pair);
        }
        Ok(all)
    }

    fn greater(&mut self, s: Id, t: Id) -> Result<Wire, Stop> {
        self.budget.spend(1)?;
        if s == t || self.node(s).head.is_var() || self.node(t).variables & !self.node(s).variables != 0 {
            return Ok(Wire::FALSE);
        }
        if let Some(&known) = self.subterms.pairs.get(&(s, t)) {
            return Ok(known);
        }
        self.budget.spend(15)?;
        let wire = deep(|| self.by_cases(s, t))?;
        self.subterms.pairs.insert((s, t), wire);
        Ok(wire)
    }

    fn by_cases(&mut self, s: Id, t: Id) -> Result<Wire, Stop> {
        let (left, right) = (self.node(s).arguments.clone(), self.node(t).arguments.clone());
        let (Some(f), Some(g)) = (self.node(s).head.as_sym(), self.node(t).head.as_sym()) else {
            return self.some_at_least(&left, t);
        };
        if f != g {
            let by_precedence = self.space.above(f, g, self.circuit);
            return self.either(by_precedence, (s, &right), (&left, t));
        }
        match self.node(s).head {
            head if head.is_ac() => return self.sum_greater(f, left, right),
            head if head.is_commutative() => return self.multisets(left, &right),
            _ => {}
        }
        if left.len() < 2 && right.len() < 2 {
            return self.lexicographic((s, &left), (t, &right));
        }
        let (mut cases, mut any) = (SmallVec::<[Wire; 3]>::new(), Wire::FALSE);
        for status in [Status::Left, Status::Right, Status::Multiset] {
            let chosen = self.space.has_status(f, status, self.circuit);
            let reversed = |ids: &Ids| ids.iter().rev().copied().collect::<Ids>();
            let holds = match status {
                _ if chosen == Wire::FALSE => continue,
                Status::Left => self.lexicographic((s, &left), (t, &right))?,
                Status::Right => self.lexicographic((s, &reversed(&left)), (t, &reversed(&right)))?,
                Status::Multiset => self.multisets(left.clone(), &right)?,
            };
            cases.push(holds);
            let case = self.circuit.and(chosen, holds);
            any = self.circuit.or(any, case);
        }
        Ok(if cases.iter().all(|&case| case == cases[0]) { cases[0] } else { any })
    }

    /// Either `s` is `ahead` and above all of `right`, or one of `left` is at least `t`.
    fn either(&mut self, ahead: Wire, (s, right): (Id, &[Id]), (left, t): (&[Id], Id)) -> Result<Wire, Stop> {
        // If `s` is certain to be ahead, the second case implies the first.
        let by_subterm = if ahead == Wire::TRUE { Wire::FALSE } else { self.some_at_least(left, t)? };
        let mut above_all = ahead;
        for &b in right {
            if above_all == Wire::FALSE || by_subterm == Wire::TRUE {
                break;
            }
            let above = self.greater(s, b)?;
            above_all = self.circuit.and(above_all, above);
        }
        Ok(self.circuit.or(by_subterm, above_all))
    }

    fn some_at_least(&mut self, candidates: &[Id], t: Id) -> Result<Wire, Stop> {
        let mut any = Wire::constant(candidates.contains(&t));
        for &candidate in candidates {
            if any == Wire::TRUE {
                break;
            }
            let (above, level) = (self.greater(candidate, t)?, self.equivalent(candidate, t)?);
            let at_least = self.circuit.or(above, level);
            any = self.circuit.or(any, at_least);
        }
        Ok(any)
    }

    fn lexicographic(&mut self, (s, left): (Id, &[Id]), (t, right): (Id, &[Id])) -> Result<Wire, Stop> {
        let Some(first) = left.iter().zip(right).position(|(a, b)| a != b) else {
            return Ok(Wire::constant(left.len() > right.len()));
        };
        let ahead = self.greater(left[first], right[first])?;
        let level = self.equivalent(left[first], right[first])?;
        let (left, right) = (&left[first + 1..], &right[first + 1..]);
        let here = self.either(ahead, (s, right), (left, t))?;
        if level == Wire::FALSE {
            return Ok(here);
        }
        let later = deep(|| self.lexicographic((s, left), (t, right)))?;
        let later = self.circuit.and(level, later);
        Ok(self.circuit.or(here, later))
    }

    fn multisets(&mut self, mut left: Ids, right: &[Id]) -> Result<Wire, Stop> {
        let mut cancel = |b: &Id| left.iter().position(|a| a == b).map(|index| left.remove(index)).is_some();
        let right: Ids = right.iter().copied().filter(|b| !cancel(b)).collect();
        let (mut all, mut permuted) = (Wire::constant(!left.is_empty()), None);
        for (j, &b) in right.iter().enumerate() {
            let mut dominated = Wire::FALSE;
            for (i, &a) in left.iter().enumerate() {
                let (above, level) = (self.greater(a, b)?, self.equivalent(a, b)?);
                dominated = self.circuit.or(dominated, above);
                permuted = permuted.or((level != Wire::FALSE).then_some((i, j, level)));
            }
            all = self.circuit.and(all, dominated);
        }
        let Some((i, j, level)) = permuted else { return Ok(all) };
        left.remove(i);
        let rest = deep(|| self.multisets(left, &[&right[..j], &right[j + 1..]].concat()))?;
        let cancelled = self.circuit.and(level, rest);
        Ok(self.circuit.or(all, cancelled))
    }
}

impl Judge for PathEncoder<'_> {
    type Truth = Wire;
    const YES: Wire = Wire::TRUE;
    const NO: Wire = Wire::FALSE;

    fn and(&mut self, a: Wire, b: Wire) -> Wire {
        self.circuit.and(a, b)
    }

    fn or(&mut self, a: Wire, b: Wire) -> Wire {
        self.circuit.or(a, b)
    }

    fn spend(&self, work: usize) -> Result<(), Stop> {
        self.budget.spend(2 * work)
    }

    fn root(&self, term: Id) -> Option<Sym> {
        self.node(term).head.as_sym()
    }

    fn same_rank(&self, f: Sym, g: Sym) -> bool {
        f == g
    }

    fn above(&mut self, f: Sym, g: Sym) -> Wire {
        self.space.above(f, g, self.circuit)
    }

    fn greater(&mut self, s: Id, t: Id) -> Result<Wire, Stop> {
        PathEncoder::greater(self, s, t)
    }
}

impl PathJudge for PathEncoder<'_> {
    fn arguments(&mut self, term: Id) -> Result<Ids, Stop> {
        Ok(self.node(term).arguments.clone())
    }

    fn variables(&self, term: Id) -> u64 {
        self.node(term).variables
    }

    fn has_room(&self, summands: usize) -> Result<bool, Stop> {
        Ok(summands < MAX_SUMMANDS)
    }
}
