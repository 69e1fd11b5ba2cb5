//! The arguments of two terms, numbered and judged by one given order.

use std::cmp::Ordering::{self, Equal, Greater};

use rustc_hash::FxHashMap;

use super::sums::{Id, Ids, Judge, PathJudge, cancel};
use crate::rewriting::term::{Sym, Term, TermExt};
use crate::run::{Budget, Stop};

/// A comparison stops after looking at sums with this many summands in all.
const MAX_SUMMANDS: usize = 1 << 21;
/// No more comparisons of summands than this are remembered.
const MAX_KNOWN: usize = 1 << 20;

/// An order that rests on a precedence.
pub(super) trait Syntactic {
    fn symbols(&self, f: Sym, g: Sym) -> Option<Ordering>;
    /// `Greater`, `Equal`, or `None` for neither.
    fn at_least(&self, s: &Term, t: &Term, budget: &Budget) -> Result<Option<Ordering>, Stop>;
}

pub(super) struct Summands<'a, O> {
    order: &'a O,
    budget: &'a Budget,
    /// One term of each class of equivalent ones, with a bit for each of its variables.
    terms: Vec<(&'a Term, u64)>,
    known: FxHashMap<(Id, Id), bool>,
}

impl<'a, O: Syntactic> Summands<'a, O> {
    pub fn new(order: &'a O, budget: &'a Budget) -> Self {
        Self { order, budget, terms: Vec::new(), known: FxHashMap::default() }
    }

    pub fn term(&self, id: Id) -> &'a Term {
        self.terms[id as usize].0
    }

    /// The arguments of each term, without those that cancel.
    pub fn uncancelled(&mut self, s: &'a Term, t: &'a Term) -> Result<(Ids, Ids), Stop> {
        let (mut left, mut right) = (self.numbered(s)?, self.numbered(t)?);
        cancel(&mut left, &mut right);
        Ok((left, right))
    }

    fn numbered(&mut self, term: &'a Term) -> Result<Ids, Stop> {
        let mut ids = term.args().map(|argument| self.number(argument)).collect::<Result<Ids, Stop>>()?;
        ids.sort_unstable();
        Ok(ids)
    }

    fn number(&mut self, term: &'a Term) -> Result<Id, Stop> {
        self.budget.spend(2 + (term.len() + self.terms.len()) / 4)?;
        let variables = term.vars().fold(0, |bits, variable| bits | 1 << (variable % 64));
        for (id, &(other, bits)) in self.terms.iter().enumerate() {
            let alike = (other.len(), bits) == (term.len(), variables)
                && other.root().zip(term.root()).is_none_or(|(f, g)| self.same_rank(f, g));
            if alike && (other == term || self.order.at_least(other, term, self.budget)? == Some(Equal)) {
                return Ok(id as Id);
            }
        }
        self.terms.push((term, variables));
        Ok(self.terms.len() as Id - 1)
    }
}

impl<O: Syntactic> Judge for Summands<'_, O> {
    type Truth = bool;
    const YES: bool = true;
    const NO: bool = false;

    fn and(&mut self, a: bool, b: bool) -> bool {
        a && b
    }

    fn or(&mut self, a: bool, b: bool) -> bool {
        a || b
    }

    fn root(&self, term: Id) -> Option<Sym> {
        self.term(term).root()
    }

    fn same_rank(&self, f: Sym, g: Sym) -> bool {
        self.order.symbols(f, g) == Some(Equal)
    }

    fn above(&mut self, f: Sym, g: Sym) -> bool {
        self.order.symbols(f, g) == Some(Greater)
    }

    fn greater(&mut self, s: Id, t: Id) -> Result<bool, Stop> {
        if self.variables(t) & !self.variables(s) != 0 {
            return Ok(false);
        }
        if let Some(&known) = self.known.get(&(s, t)) {
            return Ok(known);
        }
        let greater = self.order.at_least(self.term(s), self.term(t), self.budget)? == Some(Greater);
        if self.known.len() < MAX_KNOWN {
            self.known.insert((s, t), greater);
        }
        Ok(greater)
    }

    fn spend(&self, work: usize) -> Result<(), Stop> {
        self.budget.spend(work)
    }
}

impl<O: Syntactic> PathJudge for Summands<'_, O> {
    fn arguments(&mut self, term: Id) -> Result<Ids, Stop> {
        self.numbered(self.term(term))
    }

    fn variables(&self, term: Id) -> u64 {
        self.terms[term as usize].1
    }

    fn has_room(&self, summands: usize) -> Result<bool, Stop> {
        if summands < MAX_SUMMANDS { Ok(true) } else { Err(Stop::Size) }
    }
}
