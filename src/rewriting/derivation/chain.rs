//! Chains of equalities.

use super::FactRef;
use crate::rewriting::term::{Term, TermBuf};

/// One use of a fact, at one position and modulo the built-in laws.
#[derive(Clone)]
pub(crate) struct Link {
    pub fact: FactRef,
    /// Whether the fact is used from right to left.
    pub reversed: bool,
}

/// Terms, each equal to the next by a link.
#[derive(Clone)]
pub(crate) struct Chain {
    terms: Vec<TermBuf>,
    links: Vec<Link>,
}

impl Link {
    /// The side that is replaced, and the side that replaces it.
    pub fn sides(&self) -> (&Term, &Term) {
        let equation = &self.fact.equation;
        if self.reversed { (&equation.right, &equation.left) } else { (&equation.left, &equation.right) }
    }
}

impl Chain {
    pub fn at(start: TermBuf) -> Self {
        Self { terms: vec![start], links: Vec::new() }
    }

    /// From the left side of `fact` to its right side.
    pub fn across(fact: &FactRef) -> Self {
        let mut chain = Self::at(fact.equation.left.clone());
        chain.push(fact, false, fact.equation.right.clone());
        chain
    }

    pub fn first(&self) -> &Term {
        &self.terms[0]
    }

    pub fn last(&self) -> &Term {
        &self.terms[self.links.len()]
    }

    pub fn terms(&self) -> &[TermBuf] {
        &self.terms
    }

    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// Each link with the terms before and after it.
    pub fn steps(&self) -> impl Iterator<Item = (&Term, &Link, &Term)> {
        self.terms.windows(2).zip(&self.links).map(|(pair, link)| (pair[0].as_slice(), link, pair[1].as_slice()))
    }

    pub fn push(&mut self, fact: &FactRef, reversed: bool, result: TermBuf) {
        self.links.push(Link { fact: fact.clone(), reversed });
        self.terms.push(result);
    }

    pub fn reversed(mut self) -> Self {
        self.terms.reverse();
        self.links.reverse();
        self.links.iter_mut().for_each(|link| link.reversed = !link.reversed);
        self
    }

    /// This chain, then `next`, which starts where this one ends.
    pub fn then(mut self, next: Chain) -> Self {
        debug_assert_eq!(self.last(), next.first());
        self.terms.extend(next.terms.into_iter().skip(1));
        self.links.extend(next.links);
        self
    }

    /// The same chain without the detours that come back to a term.
    pub fn shortened(self) -> Self {
        let last_visit: rustc_hash::FxHashMap<&Term, usize> = self.terms.iter().map(Vec::as_slice).zip(0..).collect();
        let mut shorter = Self::at(self.first().to_vec());
        let mut index = last_visit[self.first()];
        while let Some(link) = self.links.get(index) {
            shorter.push(&link.fact, link.reversed, self.terms[index + 1].clone());
            index = last_visit[shorter.last()];
        }
        shorter
    }

    pub fn map_terms(&mut self, mut change: impl FnMut(&Term) -> TermBuf) {
        self.terms.iter_mut().for_each(|term| *term = change(term));
    }

    pub(super) fn into_facts(self) -> impl Iterator<Item = FactRef> {
        self.links.into_iter().map(|link| link.fact)
    }
}
