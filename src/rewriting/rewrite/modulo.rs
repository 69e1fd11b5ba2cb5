//! A rule whose left side has commutative or AC symbols.

use super::Match;
use crate::rewriting::term::{Cell, Equation, Matcher, Term, TermBuf, TermExt, Var, lonely_vars, sum};
use crate::run::{Budget, Stop};

/// A left side that is a sum also rewrites a part of a larger sum, as the extension rule
/// `left + rest -> right + rest` of Peterson and Stickel (1981) would.
#[derive(Clone)]
pub(crate) struct RuleModulo {
    left: TermBuf,
    right: TermBuf,
    extended_right: TermBuf,
    rest: Var,
    lonely: u64,
    symbols: SymbolSet,
}

/// The symbols of a term, as bits that several may share.
#[derive(Clone, Copy)]
pub(crate) struct SymbolSet(u64);

impl SymbolSet {
    pub fn of(term: &Term) -> Self {
        Self(term[1..].symbols().fold(0, |bits, symbol| bits | 1 << (symbol.index() % 64)))
    }
}

impl RuleModulo {
    pub fn new(rule: &Equation) -> Self {
        let rest = rule.var_limit();
        let extended_right =
            if rule.left[0].is_ac() { sum(rule.left[0], [&rule.right[..], &[Cell::var(rest)]]) } else { Vec::new() };
        // A condition may hold for one value of a variable and not for another.
        let lonely = if rule.conditions.is_empty() { lonely_vars(&rule.left) } else { 0 };
        let symbols = SymbolSet::of(&rule.left);
        Self { left: rule.left.clone(), right: rule.right.clone(), extended_right, rest, lonely, symbols }
    }

    /// A quick test that fails for most terms that the rule does not rewrite at their root.
    #[inline]
    pub fn may_apply(&self, term: &Term, symbols: SymbolSet) -> bool {
        self.left[0].head() == term[0].head() && self.left.len() <= term.len() && self.symbols.0 & !symbols.0 == 0
    }

    /// The right side to build for the first match at the root of `term` that `accept` takes.
    pub fn apply(
        &self,
        term: &Term,
        found: &mut Match,
        budget: &Budget,
        mut accept: impl FnMut(&Matcher<'_>) -> Result<bool, Stop>,
    ) -> Result<Option<&Term>, Stop> {
        let mut is_extended = false;
        let matched =
            Matcher::skipping(self.lonely, budget).each_extended(&self.left, term, self.rest, &mut |matcher| {
                if !accept(matcher)? {
                    return Ok(false);
                }
                is_extended = matcher.value(self.rest).is_some();
                found.hold((0..=self.rest).map_while(|variable| matcher.value(variable)));
                Ok(true)
            })?;
        Ok(matched.then_some(if is_extended { &self.extended_right } else { &self.right }))
    }
}
