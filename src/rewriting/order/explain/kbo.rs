//! Variable counts, weights and tie-breaks of the Knuth-Bendix ordering.

use std::cmp::Ordering::{Equal, Greater};
use std::collections::BTreeMap;

use super::Writer;
use crate::report::{count, listing, text};
use crate::rewriting::order::Kbo;
use crate::rewriting::term::{Term, TermExt, Var};
use crate::run::Stop;

/// With more variables than this, their counts are not listed.
const MAX_VARIABLES: usize = 6;

impl Writer<'_, '_> {
    pub(super) fn kbo<'t>(
        &mut self,
        order: &Kbo,
        mut s: &'t Term,
        mut t: &'t Term,
        mut depth: usize,
    ) -> Result<(), Stop> {
        while !self.folds(depth) {
            let claim = self.claim(s, t, order.compare(s, t, self.budget)? == Some(Greater));
            self.line(depth, claim);
            depth += 1;
            if !self.variables(s, t, depth) {
                break;
            }
            let [left, right] = [s, t].map(|term| order.term_weight(term));
            if left != right {
                self.line(depth, format!("the left side weighs {left} and the right {right}").into());
                break;
            }
            let tie = format!("both sides weigh {left}, and ");
            let (Some(f), Some(g)) = (s.root(), t.root()) else {
                let side = if s.root().is_some() { "left" } else { "right" };
                self.line(depth, text![tie, "the ", side, " applies a symbol of weight 0 to the other"]);
                break;
            };
            if f == g && s[0].is_commutative() {
                let (reason, premises) = self.tie(order, f, s, t)?;
                self.line(depth, text![tie, reason]);
                return premises.iter().try_for_each(|(s, t)| self.kbo(order, s, t, depth));
            }
            let ordering = order.compare_symbols(f, g);
            let roots =
                if f == g { text!["both have the root ", self.symbol(f)] } else { self.precedence(f, g, ordering) };
            if ordering != Some(Equal) {
                self.line(depth, text![tie, roots]);
                break;
            }
            self.line(depth, text![tie, roots, ", so the first arguments to differ decide"]);
            for pair in s.args().zip(t.args()) {
                (s, t) = pair;
                if order.compare(s, t, self.budget)? != Some(Equal) {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Says and returns whether no variable is more frequent in `t`.
    fn variables(&mut self, s: &Term, t: &Term, depth: usize) -> bool {
        let mut counts = BTreeMap::<Var, [usize; 2]>::new();
        for (side, term) in [s, t].into_iter().enumerate() {
            term.vars().for_each(|variable| counts.entry(variable).or_default()[side] += 1);
        }
        if let Some((&variable, &[left, right])) = counts.iter().find(|(_, [left, right])| left < right) {
            let (name, right) = (self.scope.variable(variable), count(right, "time"));
            let reason = match left {
                0 => format!("{name} occurs only on the right"),
                _ => format!("{name} occurs {right} on the right but only {} on the left", count(left, "time")),
            };
            self.line(depth, reason.into());
            return false;
        }
        let mut reason = text!["no variable occurs more often on the right"];
        if (1..=MAX_VARIABLES).contains(&counts.len()) {
            let each = counts.iter().map(|(&x, [left, right])| format!("{} {left}:{right}", self.scope.variable(x)));
            reason = text![reason, " (", listing(each), ")"];
        }
        if !counts.is_empty() {
            self.line(depth, reason);
        }
        true
    }
}
