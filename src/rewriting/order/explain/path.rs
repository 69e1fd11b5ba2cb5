//! The tree of cases by which a path ordering decides.

use std::cmp::Ordering::{Equal, Greater};

use super::Writer;
use crate::report::{Text, text};
use crate::rewriting::order::{PathOrder, Status};
use crate::rewriting::term::{Term, TermExt, occurs};
use crate::run::Stop;

/// A reason in words, and the comparisons that it rests on.
type Case<'t> = (Text, Vec<(&'t Term, &'t Term)>);

impl Writer<'_, '_> {
    pub(super) fn path(&mut self, order: &PathOrder, s: &Term, t: &Term, depth: usize) -> Result<(), Stop> {
        if self.folds(depth) {
            return Ok(());
        }
        let found = order.at_least(s, t, self.budget)?;
        let holds = found == Some(Greater);
        let (reason, premises) = match found {
            Some(Equal) => (text!["they are ", if s == t { "the same" } else { "equivalent" }], Vec::new()),
            _ => match s.root().filter(|_| s[0].is_ac() && s.root() == t.root() && t.var_outside(s).is_none()) {
                Some(root) => self.sums(order, root, s, t)?,
                None => {
                    let (reason, premises) = self.case(order, s, t, holds)?;
                    let shown = premises.into_iter().take(super::MAX_LINES + 1);
                    (reason, shown.map(|(s, t)| (s.to_vec(), t.to_vec())).collect())
                }
            },
        };
        let claim = self.claim(s, t, holds);
        self.line(depth, text![claim, ": ", reason]);
        premises.into_iter().try_for_each(|(s, t)| self.path(order, &s, &t, depth + 1))
    }

    fn case<'t>(&mut self, order: &PathOrder, s: &'t Term, t: &'t Term, holds: bool) -> Result<Case<'t>, Stop> {
        let plain = |reason: Text| Ok((reason, Vec::new()));
        if let Some(variable) = t.var_outside(s) {
            return plain(text![&*self.scope.variable(variable), " occurs only on the right"]);
        }
        if occurs(t, s) {
            return plain("the right side is a subterm of the left".into());
        }
        let (Some(f), Some(g), false) = (s.root(), t.root(), occurs(s, t)) else {
            return plain("the left side is a subterm of the right".into());
        };
        let ordering = order.precedence.compare(f, g);
        let roots = match f == g {
            true => text!["both have the root ", self.symbol(f)],
            false => self.precedence(f, g, ordering),
        };
        let (mut left, mut right): (Vec<_>, Vec<_>) = (s.args().collect(), t.args().collect());
        let branching = left.len().max(right.len()) > 1;
        let (mut reason, mut premises) = (roots, Vec::new());
        let mut leads = ordering == Some(Greater);
        if ordering == Some(Equal) {
            let status = if s[0].is_commutative() { Status::Multiset } else { order.status(f) };
            if status == Status::Multiset && branching {
                let (rest, premises) = self.multisets(order, left, right)?;
                return Ok((text![reason, ", with multiset status", rest], premises));
            }
            if status == Status::Right {
                left.reverse();
                right.reverse();
            }
            let pairs = left.iter().copied().zip(right.iter().copied());
            let Some((at, pair)) = find(pairs.enumerate(), |&(_, (a, b))| Ok(!self.is(order, a, Equal, b)?))? else {
                return plain(text![reason, ", and the ", if holds { "left" } else { "right" }, " has more arguments"]);
            };
            leads = self.is(order, pair.0, Greater, pair.1)?;
            let verb = if leads { "is greater" } else { "is not greater" };
            reason = match branching {
                true => text![reason, ", the ", status.name(), "most argument that differs ", verb],
                false => text![reason, ", and its argument ", verb],
            };
            premises.push(pair);
            left.drain(..=at);
            right.drain(..=at);
        }
        if leads {
            if let Some(b) = find(right.iter().copied(), |b| Ok(!self.is(order, s, Greater, b)?))? {
                return Ok((text![reason, ", but the left side must exceed each argument on the right"], vec![(s, b)]));
            }
            if !right.is_empty() {
                let which = if premises.is_empty() { "each argument" } else { "each further argument" };
                reason = text![reason, ", and the left side exceeds ", which, " on the right"];
            }
            premises.extend(right.into_iter().map(|b| (s, b)));
            return Ok((reason, premises));
        }
        if let Some(a) = find(left.iter().copied(), |a| Ok(order.at_least(a, t, self.budget)?.is_some()))? {
            return match self.is(order, a, Equal, t)? {
                true => plain(text!["the argument ", self.term(a), " is equivalent to the right side"]),
                false => Ok(("an argument on the left already exceeds the right side".into(), vec![(a, t)])),
            };
        }
        if !left.is_empty() {
            reason = text![reason, ", and no argument on the left is at least the right side"];
        }
        premises.extend(left.into_iter().map(|a| (a, t)));
        Ok((reason, premises))
    }

    fn multisets<'t>(
        &mut self,
        order: &PathOrder,
        mut left: Vec<&'t Term>,
        right: Vec<&'t Term>,
    ) -> Result<Case<'t>, Stop> {
        let (mut remaining, before) = (Vec::new(), left.len());
        for b in right {
            match find(0..left.len(), |&index| self.is(order, left[index], Equal, b))? {
                Some(index) => _ = left.remove(index),
                None => remaining.push(b),
            }
        }
        let opening = if left.len() < before { ", and once equal arguments cancel, " } else { ", and " };
        let mut premises = Vec::new();
        for b in remaining {
            let Some(&a) = find(&left, |a| self.is(order, a, Greater, b))? else {
                let reason = text![opening, "no argument on the left exceeds ", self.term(b)];
                return Ok((reason, left.into_iter().map(|a| (a, b)).collect()));
            };
            premises.push((a, b));
        }
        let reason = match premises.is_empty() {
            true => "only the left has arguments",
            false => "each argument on the right is below one on the left",
        };
        Ok((text![opening, reason], premises))
    }

    fn is(&self, order: &PathOrder, s: &Term, ordering: std::cmp::Ordering, t: &Term) -> Result<bool, Stop> {
        Ok(order.at_least(s, t, self.budget)? == Some(ordering))
    }
}

pub(super) fn find<T>(
    items: impl IntoIterator<Item = T>,
    mut test: impl FnMut(&T) -> Result<bool, Stop>,
) -> Result<Option<T>, Stop> {
    for item in items {
        if test(&item)? {
            return Ok(Some(item));
        }
    }
    Ok(None)
}
