//! The terms that one term rewrites to, in every way, the nearest first.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::WORK_PER_REDUCT;
use crate::rewriting::derivation::{Chain, FactRef};
use crate::rewriting::term::{Equation, Matcher, Term, TermBuf, TermExt, canonical, sum};
use crate::run::{Budget, Stop};

pub(super) struct Reducts<'a> {
    /// Each term, with the earlier one that it comes from and the rule.
    terms: IndexMap<TermBuf, Option<(usize, &'a FactRef)>, FxBuildHasher>,
    /// The terms below this number are at most one step from the first.
    pub near: usize,
    /// Those that were found to have no reduct.
    pub irreducible: Vec<usize>,
}

/// What `rule` makes of the root of `term`, modulo the laws.
pub(super) fn contractions(rule: &Equation, term: &Term, budget: &Budget) -> Result<Vec<TermBuf>, Stop> {
    let mut results = Vec::new();
    if rule.left[0].head() == term[0].head() {
        let rest = rule.var_limit();
        Matcher::new(budget).each_extended(&rule.left, term, rest, &mut |matcher| {
            let right = matcher.instance(&rule.right);
            budget.spend(10 + 2 * right.len())?;
            results.push(matcher.value(rest).map(|rest| sum(term[0], [&right[..], rest])).unwrap_or(right));
            Ok(false)
        })?;
    }
    Ok(results)
}

impl<'a> Reducts<'a> {
    /// About `limit` of them, or fewer if they are large.
    pub fn of(start: TermBuf, rules: &'a [FactRef], limit: usize, budget: &Budget) -> Result<Self, Stop> {
        let mut all = Self { terms: [(start, None)].into_iter().collect(), near: 1, irreducible: Vec::new() };
        budget.within(WORK_PER_REDUCT * limit as u64, || {
            let mut next = 0;
            while next < all.terms.len() && all.terms.len() < limit {
                all.expand(next, rules, budget)?;
                next += 1;
            }
            Ok(())
        })?;
        Ok(all)
    }

    fn expand(&mut self, number: usize, rules: &'a [FactRef], budget: &Budget) -> Result<(), Stop> {
        let (term, mut is_reducible) = (self.term(number).to_vec(), false);
        budget.spend(term.len() * rules.len() / 4)?;
        for (offset, rule) in (0..term.len()).flat_map(|offset| rules.iter().map(move |rule| (offset, rule))) {
            for result in contractions(&rule.equation, term.at(offset), budget)? {
                budget.spend(20 + 3 * (term.len() + result.len()))?;
                self.terms.entry(canonical(&term.replaced(offset, &result))).or_insert(Some((number, rule)));
                self.near = if number == 0 { self.terms.len() } else { self.near };
                is_reducible = true;
            }
        }
        self.irreducible.extend((!is_reducible).then_some(number));
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    pub fn term(&self, number: usize) -> &Term {
        self.terms.get_index(number).map_or(&[], |(term, _)| term)
    }

    pub fn number(&self, term: &Term) -> Option<usize> {
        self.terms.get_index_of(term)
    }

    /// A shortest way from the first term to this one.
    pub fn chain(&self, mut number: usize) -> Chain {
        let mut back = Chain::at(self.term(number).to_vec());
        while let Some((earlier, rule)) = self.terms[number] {
            back.push(rule, true, self.term(earlier).to_vec());
            number = earlier;
        }
        back.reversed()
    }
}
