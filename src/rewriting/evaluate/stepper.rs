//! Leftmost-innermost and leftmost-outermost rewriting by the definition, one step at a time.
//!
//! Each cell has a label, and subterms with the same label are equal: they are the copies that a right side
//! made of one subterm. A step rewrites all copies of its redex, which is Wadsworth's sharing on a flat term.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::dag::Dag;
use super::divergence::{Demand, Site, recurrence};
use super::system::System;
use super::{Halt, Rewrite, SMALL, Strategy};
use crate::rewriting::term::{Bindings, Literal, Term, TermBuf, TermExt, instance, matches};
use crate::run::Budget;

/// A rule that leads to itself is shown this often, which is enough to see the pattern.
const REPEATS_SHOWN: usize = 3;

/// Decides an instance of a condition.
pub(super) type Judge<'a> = dyn FnMut(&Literal) -> Result<bool, Halt> + 'a;

enum Search {
    Redex { offset: usize, rule: usize },
    Normal,
    TooLarge,
}

pub(super) struct Stepper<'a> {
    system: &'a System<'a>,
    strategy: Strategy,
    budget: &'a Budget,
    term: TermBuf,
    previous: TermBuf,
    labels: Vec<usize>,
    next_label: usize,
    /// Each rule that matched a term whose conditions then failed, with that term.
    refused: FxHashSet<(usize, TermBuf)>,
    history: FxHashSet<TermBuf>,
    uses: FxHashMap<usize, usize>,
    endless: bool,
    done: bool,
}

impl<'a> Stepper<'a> {
    pub fn new(system: &'a System<'a>, term: &Term, strategy: Strategy, budget: &'a Budget) -> Self {
        Self {
            system,
            strategy,
            budget,
            term: term.to_vec(),
            previous: TermBuf::new(),
            labels: (0..term.len()).collect(),
            next_label: term.len(),
            refused: FxHashSet::default(),
            history: FxHashSet::from_iter([term.to_vec()]),
            uses: FxHashMap::default(),
            endless: false,
            done: false,
        }
    }

    pub fn term(&self) -> &Term {
        &self.term
    }

    /// Whether the term has been found to be a normal form.
    pub fn is_done(&self) -> bool {
        self.done
    }

    /// Whether more steps would only repeat a pattern. The verdict on that is the fast engine's.
    pub fn seems_endless(&self) -> bool {
        self.endless
    }

    /// Takes a step, unless the term is normal or would no longer be small.
    pub fn step(&mut self, holds: &mut Judge<'_>) -> Result<Option<Rewrite<'_>>, Halt> {
        let search = self.search(holds)?;
        self.done = matches!(search, Search::Normal);
        let Search::Redex { offset, rule } = search else { return Ok(None) };
        let (reduct, labels) = self.reduct(offset, rule)?;
        let copies: Vec<_> = (0..self.term.len()).filter(|&copy| self.labels[copy] == self.labels[offset]).collect();
        let size = self.term[offset].size();
        if self.term.len() + copies.len() * reduct.len() > SMALL + copies.len() * size {
            return Ok(None);
        }
        self.endless = self.repeats_itself(offset, rule);
        self.previous.clone_from(&self.term);
        for &copy in copies.iter().rev() {
            self.term = self.term.replaced(copy, &reduct);
            self.labels.splice(copy..copy + size, labels.iter().copied());
        }
        self.endless |= !self.history.insert(self.term.clone());
        Ok(Some(Rewrite { before: &self.previous, offset, rule, after: &self.term, copies: copies.len() }))
    }

    fn search(&mut self, holds: &mut Judge<'_>) -> Result<Search, Halt> {
        let mut offsets: Vec<_> = (0..self.term.len())
            .filter(|&offset| self.system.is_defined(self.system.head(self.term[offset])))
            .collect();
        if self.strategy == Strategy::Innermost {
            offsets.sort_by_key(|&offset| (offset + self.term[offset].size(), Reverse(offset)));
        }
        for offset in offsets {
            let subterm = self.term.at(offset);
            'rules: for &index in self.system.rules_of(subterm[0].head()) {
                self.budget.spend(4)?;
                let (rule, mut bindings) = (self.system.rules[index], Bindings::default());
                if !matches(&rule.left, subterm, &mut bindings) || self.refused.contains(&(index, subterm.to_vec())) {
                    continue;
                }
                if rule.terms().any(|term| term.len() > SMALL) {
                    return Ok(Search::TooLarge);
                }
                for Literal { left, right, equal } in &rule.conditions {
                    let (left, right) = (instance(left, &bindings), instance(right, &bindings));
                    if !holds(&Literal { left, right, equal: *equal })? {
                        self.refused.insert((index, subterm.to_vec()));
                        continue 'rules;
                    }
                }
                return Ok(Search::Redex { offset, rule: index });
            }
        }
        Ok(Search::Normal)
    }

    /// What the redex becomes, with its labels.
    fn reduct(&mut self, offset: usize, rule: usize) -> Result<(TermBuf, Vec<usize>), Halt> {
        let rule = self.system.rules[rule];
        let (mut bindings, mut places, mut place) = (Bindings::default(), FxHashMap::default(), offset);
        for cell in &rule.left {
            if let Some(variable) = cell.as_var() {
                bindings.bind(variable, self.term.at(place));
                places.entry(variable).or_insert(place..place + self.term[place].size());
            }
            place += if cell.is_var() { self.term[place].size() } else { 1 };
        }
        let mut labels = Vec::new();
        for (cell, vertex) in rule.right.iter().zip(Dag::new(&rule.right, self.budget)?.by_offset) {
            match cell.as_var() {
                Some(variable) => labels.extend(&self.labels[places[&variable].clone()]),
                None => labels.push(self.next_label + vertex as usize),
            }
        }
        self.next_label += rule.right.len();
        Ok((instance(&rule.right, &bindings), labels))
    }

    fn repeats_itself(&mut self, offset: usize, rule: usize) -> bool {
        let mut ancestors = self.term[..offset].iter().enumerate().filter(|(start, cell)| start + cell.size() > offset);
        let demand = match self.strategy {
            Strategy::Innermost => Demand::Eager,
            Strategy::Outermost if ancestors.any(|(_, cell)| self.system.is_defined(cell.head())) => return false,
            Strategy::Outermost => Demand::Whole,
        };
        let uses = self.uses.entry(rule).or_default();
        *uses += 1;
        *uses == REPEATS_SHOWN && recurrence(self.system, Site { rule, in_condition: false, demand }).is_some()
    }
}
