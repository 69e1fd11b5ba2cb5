//! The search for a loop, by narrowing dependency pairs forwards and backwards, after Payet, "Loop detection in
//! term rewriting using the eliminating unfoldings" (2008).
//!
//! Each candidate `s => t` says that `s` rewrites to a term that holds `t`. The smallest is unfolded first, until `t`
//! is an instance of `s` or unifies with it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::graph::{Pair, Sides, may_unify};
use super::loops::{Loop, Position, position};
use super::{Role, System};
use crate::rewriting::term::{Bindings, Equation, Renumbering, Term, TermBuf, TermExt, matches};
use crate::rewriting::unify::{Node, Unifier};
use crate::run::{Budget, Stop};

/// How much a step weighs against a cell of a term.
const STEP_WEIGHT: usize = 2;
/// By how many cells a candidate may exceed twice the largest pair.
const GROWTH: usize = 80;

/// Where narrowing may take place.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub forwards: bool,
    pub backwards: bool,
    pub at_variables: bool,
}

#[derive(Clone, Copy)]
enum Move {
    /// A pair applies at the root of `t`.
    Call(usize),
    /// A rule applies at an offset of `t`.
    Forward(usize, usize),
    /// A rule leads to `s`, at an offset.
    Backward(usize, usize),
}

/// The parent of a candidate, the last move and the number of moves.
type Descent = (Option<usize>, Move, usize);

pub(super) struct Unfolder<'a> {
    system: &'a System<'a>,
    rules: &'a [Equation],
    alive: &'a [usize],
    pairs: &'a [&'a Pair],
    lefts: Sides<'a>,
    /// `s` and `t` in a row, and whether a step is strict; then where that came from.
    candidates: IndexMap<(TermBuf, bool), Descent, FxBuildHasher>,
    waiting: BinaryHeap<Reverse<(usize, usize)>>,
    largest: usize,
    unifier: Unifier,
    budget: &'a Budget,
}

fn sides(both: &Term) -> (&Term, &Term) {
    both.split_at(both[0].size())
}

impl<'a> Unfolder<'a> {
    pub fn new(
        (system, rules): (&'a System<'a>, &'a [Equation]),
        alive: &'a [usize],
        pairs: &'a [&'a Pair],
        budget: &'a Budget,
    ) -> Self {
        let largest = GROWTH + 2 * pairs.iter().map(|pair| pair.sides.size()).max().unwrap_or(0);
        let (lefts, (candidates, waiting, unifier)) = (Sides::lefts(rules, alive), Default::default());
        Self { system, rules, alive, pairs, lefts, candidates, waiting, largest, unifier, budget }
    }

    /// None if there is nothing left to unfold.
    pub fn search(mut self, reach: Reach) -> Result<Option<Loop>, Stop> {
        for (number, pair) in self.pairs.iter().enumerate() {
            let Equation { left, right, .. } = &self.rules[pair.rule];
            if let Some(found) = self.add(None, Move::Call(number), left, right.at(pair.offset))? {
                return Ok(Some(found));
            }
        }
        while let Some(Reverse((_, parent))) = self.waiting.pop() {
            let Some(((both, _), _)) = self.candidates.get_index(parent) else { break };
            let both = both.clone();
            for step in self.moves(sides(&both), reach)? {
                if let Some((s, t)) = self.narrow(&both, step)?
                    && let Some(found) = self.add(Some(parent), step, &s, &t)?
                {
                    return Ok(Some(found));
                }
            }
        }
        Ok(None)
    }

    /// None if no pair can ever follow.
    fn moves(&self, (s, t): (&Term, &Term), reach: Reach) -> Result<Vec<Move>, Stop> {
        let (cap, mut moves) = (self.lefts.cap(t, self.budget)?, Vec::new());
        let start = |pair: &Pair| &self.rules[pair.rule].left[..];
        self.budget.spend(20 + 2 * self.pairs.len() + (s.len() + t.len()) * self.alive.len())?;
        if !self.pairs.iter().any(|pair| may_unify(start(pair), &cap)) {
            return Ok(moves);
        }
        moves.extend((0..self.pairs.len()).filter(|&pair| may_unify(start(self.pairs[pair]), t)).map(Move::Call));
        let places = |term: &Term, wanted: bool| {
            (1..term.len()).filter(|&at| wanted && (reach.at_variables || !term[at].is_var())).collect::<Vec<_>>()
        };
        for at in places(t, reach.forwards) {
            let fitting = self.alive.iter().filter(|&&rule| may_unify(&self.rules[rule].left, t.at(at)));
            moves.extend(fitting.map(|&rule| Move::Forward(rule, at)));
        }
        for at in places(s, reach.backwards) {
            let fitting = self.alive.iter().filter(|&&rule| may_unify(&self.rules[rule].right, s.at(at)));
            moves.extend(fitting.map(|&rule| Move::Backward(rule, at)));
        }
        Ok(moves)
    }

    fn narrow(&mut self, both: &Term, step: Move) -> Result<Option<(TermBuf, TermBuf)>, Stop> {
        let ((s, t), shift) = (sides(both), both.var_limit());
        let (from, to, changed, at): (&Term, &Term, usize, usize) = match step {
            Move::Call(pair) => {
                let Equation { left, right, .. } = &self.rules[self.pairs[pair].rule];
                (left, right.at(self.pairs[pair].offset), 1, 0)
            }
            Move::Forward(rule, at) => (&self.rules[rule].left, &self.rules[rule].right, 1, at),
            Move::Backward(rule, at) => (&self.rules[rule].right, &self.rules[rule].left, 0, at),
        };
        self.budget.spend(20 + 3 * (both.len() + from.len() + to.len()))?;
        let unifier = &mut self.unifier;
        unifier.clear();
        let nodes = [unifier.add(s, 0), unifier.add(t, 0)];
        let (from, to) = (unifier.add(from, shift), unifier.add(to, shift));
        if !unifier.unify(nodes[changed] + at as Node, from)
            || [nodes[0], nodes[1], to].iter().any(|&node| unifier.instance_size(node) > self.largest)
        {
            return Ok(None);
        }
        let old = [s, t][changed];
        let width =
            |cell: usize| if old[cell].is_var() { unifier.instance_size(nodes[changed] + cell as Node) } else { 1 };
        let at = (0..at).map(width).sum();
        let mut new = [unifier.instance(nodes[0])?, unifier.instance(nodes[1])?];
        new[changed] = new[changed].replaced(at, &unifier.instance(to)?);
        Ok(Some(new.into()))
    }

    fn add(&mut self, parent: Option<usize>, step: Move, s: &Term, t: &Term) -> Result<Option<Loop>, Stop> {
        self.budget.spend(40 + 2 * (s.len() + t.len()))?;
        let rule = match step {
            Move::Call(pair) => self.pairs[pair].rule,
            Move::Forward(rule, _) | Move::Backward(rule, _) => rule,
        };
        let before = parent.and_then(|parent| self.candidates.get_index(parent));
        let (was_strict, length) = before.map_or((false, 0), |((_, strict), (_, _, length))| (*strict, *length));
        let is_strict = was_strict || self.system.rules[rule].1 == Role::Strict;
        let (number, key) = (self.candidates.len(), (Renumbering::default().apply(&[s, t].concat()), is_strict));
        if s.len() + t.len() > self.largest || self.candidates.contains_key(&key) {
            return Ok(None);
        }
        self.candidates.insert(key, (parent, step, length + 1));
        self.waiting.push(Reverse((s.len() + t.len() + STEP_WEIGHT * length, number)));
        if !is_strict || !may_unify(s, t) {
            return Ok(None);
        }
        let mut start = s.to_vec();
        if !matches(s, t, &mut Bindings::default()) {
            self.unifier.clear();
            let (first, second) = (self.unifier.add(s, 0), self.unifier.add(t, 0));
            if !self.unifier.unify(first, second) || self.unifier.instance_size(first) > 8 * self.largest {
                return Ok(None);
            }
            start = self.unifier.instance(first)?;
        }
        let start = Renumbering::default().apply(&start);
        Loop::replay(start, &self.steps(number), (self.system, self.rules), self.budget)
    }

    /// The rewrite steps that a candidate stands for.
    fn steps(&self, candidate: usize) -> Vec<(usize, Position)> {
        let line = std::iter::successors(Some(candidate), |&number| self.candidates[number].0);
        let (mut steps, mut focus) = (Vec::new(), Position::new());
        for number in line.collect::<Vec<_>>().into_iter().rev() {
            let (parent, step, _) = self.candidates[number];
            let before = parent.and_then(|parent| self.candidates.get_index(parent)).map(|((both, _), _)| sides(both));
            match (step, before.unwrap_or_default()) {
                (Move::Call(pair), _) => {
                    let Pair { rule, offset, .. } = self.pairs[pair];
                    steps.push((*rule, focus.clone()));
                    focus.extend(position(&self.rules[*rule].right, *offset));
                }
                (Move::Forward(rule, at), (_, t)) => steps.push((rule, [focus.clone(), position(t, at)].concat())),
                (Move::Backward(rule, at), (s, _)) => steps.insert(0, (rule, position(s, at))),
            }
        }
        steps
    }
}
