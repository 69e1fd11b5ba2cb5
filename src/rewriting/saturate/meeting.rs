//! A search from both sides of a goal, by the axioms alone and in either direction.
//!
//! Completion only ever makes a goal smaller, so it is slow where a proof must first unfold it. That is
//! usual in combinatory logic, and then this plain search is quick.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::problem::Encoding;
use super::prover::Ending;
use crate::rewriting::derivation::{Chain, FactRef};
use crate::rewriting::index::Discrimination;
use crate::rewriting::term::{Equation, TermBuf, TermExt, substitute_in_place};
use crate::run::{Budget, Stop};

/// It gives up when its terms have this many cells in all.
const MOST_CELLS: usize = 8_000_000;

struct Move {
    rule: Equation,
    axiom: FactRef,
    reversed: bool,
}

/// How a term was reached.
#[derive(Clone, Copy)]
struct Visit {
    side: usize,
    depth: usize,
    /// The term before it and the move from there, unless it is a side of the goal.
    from: Option<(usize, usize)>,
}

pub(super) struct Meeting {
    pub encoding: Encoding,
    moves: Vec<Move>,
    lefts: Discrimination,
    visited: IndexMap<TermBuf, Visit, FxBuildHasher>,
    /// For each side, the terms to go on from, by size and depth.
    frontiers: [BinaryHeap<Reverse<(usize, usize)>>; 2],
    turn: usize,
    cells: usize,
}

impl Meeting {
    /// A search for the encoding's first goal, whose sides differ.
    pub fn new(encoding: Encoding) -> Self {
        let directed = |axiom: &FactRef| {
            let rules = [(axiom.equation.clone(), false), (axiom.equation.flipped().renumbered(), true)];
            rules.map(|(rule, reversed)| Move { rule, axiom: axiom.clone(), reversed })
        };
        let moves: Vec<Move> =
            encoding.axioms.iter().flat_map(directed).filter(|step| step.rule.is_rule_shaped()).collect();
        let mut lefts = Discrimination::default();
        moves.iter().zip(0..).for_each(|(step, key)| lefts.insert(&step.rule.left, key));
        let visited = encoding.goals[0]
            .terms()
            .zip(0..)
            .map(|(term, side)| (term.to_vec(), Visit { side, depth: 0, from: None }))
            .collect();
        let frontiers = [0, 1].map(|side| BinaryHeap::from([Reverse((0, side))]));
        Self { encoding, moves, lefts, visited, frontiers, turn: 0, cells: 0 }
    }

    /// Takes every step from one more term.
    pub fn advance(&mut self, budget: &Budget) -> Result<Option<Ending>, Stop> {
        self.turn = 1 - self.turn;
        let next = self.frontiers[self.turn].pop().or_else(|| self.frontiers[1 - self.turn].pop());
        let Some(Reverse((_, index))) = next.filter(|_| self.cells < MOST_CELLS) else {
            return Ok(Some(Ending::GaveUp));
        };
        let Some((term, &Visit { side, depth, .. })) = self.visited.get_index(index) else { return Ok(None) };
        let (term, mut offsets) = (term.clone(), Vec::new());
        for offset in 0..term.len() {
            let mut results = Vec::new();
            self.lefts.find(term.at(offset), &mut offsets, |key, offsets| {
                let mut result = TermBuf::new();
                substitute_in_place(&self.moves[key as usize].rule.right, &mut result, |variable, out| {
                    out.extend_from_slice(term.at(offset + offsets[variable as usize] as usize));
                });
                results.push((key as usize, term.replaced(offset, &result)));
                false
            });
            budget.spend(3 + results.len() * (30 + term.len()))?;
            for (key, result) in results {
                match self.visited.get_full(&result) {
                    Some((other, _, visit)) if visit.side != side => {
                        return Ok(Some(Ending::Proved(0, self.joined(index, key, other))));
                    }
                    Some(_) => {}
                    None => {
                        self.cells += result.len() + 8;
                        self.frontiers[side].push(Reverse((result.len() + depth, self.visited.len())));
                        self.visited.insert(result, Visit { side, depth: depth + 1, from: Some((index, key)) });
                    }
                }
            }
        }
        Ok(None)
    }

    /// The proof that a move from one term to another completes.
    fn joined(&self, from: usize, key: usize, to: usize) -> Chain {
        let (mut chain, onward) = (self.way_back(from).reversed(), self.way_back(to));
        chain.push(&self.moves[key].axiom, self.moves[key].reversed, onward.first().to_vec());
        if self.visited[from].side == 0 { chain.then(onward) } else { chain.then(onward).reversed() }
    }

    /// From a term to the side of the goal that it was reached from.
    fn way_back(&self, mut index: usize) -> Chain {
        let term = |index: usize| self.visited.get_index(index).map(|(term, _)| term.clone()).unwrap_or_default();
        let mut chain = Chain::at(term(index));
        while let Some((before, key)) = self.visited[index].from {
            chain.push(&self.moves[key].axiom, !self.moves[key].reversed, term(before));
            index = before;
        }
        chain
    }
}
