//! The steps that leave no choice: decomposing, cancelling and binding variables.

use smallvec::{SmallVec, smallvec};

use super::collapse::Monoid;
use super::search::Search;
use super::{Event, Pair};
use crate::rewriting::term::{Cell, MAX_SIZE, Term, TermBuf, TermExt, Var, argument_order, substitute};
use crate::run::{Stop, deep};

impl Search<'_> {
    fn value(&self, variable: Var) -> Option<&Term> {
        self.values.get(variable as usize)?.as_deref()
    }

    fn is_bound(&self, term: &Term) -> bool {
        term.as_var().is_some_and(|variable| self.value(variable).is_some())
    }

    /// The normal form of a canonical term under the bindings so far.
    pub(super) fn resolve(&self, term: &Term) -> Result<TermBuf, Stop> {
        let mut out = TermBuf::with_capacity(term.len());
        self.write(term, &mut out)?;
        Ok(self.collapses.normal(out))
    }

    fn write(&self, term: &Term, out: &mut TermBuf) -> Result<(), Stop> {
        self.budget.spend(2 + term.len())?;
        if out.len() > MAX_SIZE {
            return Err(Stop::Size);
        }
        if term.vars().all(|variable| self.value(variable).is_none()) {
            out.extend_from_slice(term);
            return Ok(());
        }
        let mut result = Ok(());
        substitute(term, out, |variable, out| {
            let start = out.len();
            if let Some(value) = self.value(variable).filter(|_| result.is_ok()) {
                result = deep(|| self.write(value, out));
            }
            if out.len() == start {
                out.push(Cell::var(variable));
            }
        });
        result
    }

    fn refresh(&self, term: TermBuf) -> Result<TermBuf, Stop> {
        self.budget.spend(2 + term.len() / 2)?;
        let is_current = term.vars().all(|variable| self.value(variable).is_none());
        if is_current { Ok(self.collapses.normal(term)) } else { self.resolve(&term) }
    }

    /// The equations that are left, in normal form and each with a choice to make. None if there is no unifier.
    pub(super) fn simplify(&mut self, mut pending: Vec<Pair>) -> Result<Option<Vec<Pair>>, Stop> {
        let mut stuck = Vec::new();
        loop {
            let bound = self.trail.len();
            pending.reverse();
            while let Some([left, right]) = pending.pop() {
                let (left, right) = (self.refresh(left)?, self.refresh(right)?);
                if !self.decompose(&left, &right, &mut pending, &mut stuck)? {
                    return Ok(None);
                }
            }
            if stuck.is_empty() || self.trail.len() == bound {
                return Ok(Some(stuck));
            }
            std::mem::swap(&mut pending, &mut stuck);
        }
    }

    fn decompose(
        &mut self,
        left: &Term,
        right: &Term,
        pending: &mut Vec<Pair>,
        stuck: &mut Vec<Pair>,
    ) -> Result<bool, Stop> {
        let mut pairs: SmallVec<[(&Term, &Term); 8]> = smallvec![(left, right)];
        while let Some((left, right)) = pairs.pop() {
            self.budget.spend(2)?;
            let (first, second) = (left[0], right[0]);
            let collapsing = [first, second].into_iter().find(|&cell| self.collapses.may_collapse(cell));
            let fits = if self.is_bound(left) || self.is_bound(right) {
                pending.push([left.to_vec(), right.to_vec()]);
                true
            } else if let Some(variable) = left.as_var().max(right.as_var()) {
                let other = if left.as_var() == Some(variable) { right } else { left };
                let value = self.resolve(other)?;
                if !value.has_var(variable) {
                    self.bind(variable, value);
                    continue;
                }
                value.len() == 1
                    || !self.collapses.encloses(&value, variable)
                        && collapsing
                            .is_some_and(|head| self.cancel(self.collapses.monoid(head), left, right, pending, stuck))
            } else if let Some(head) = collapsing.or((first.is_ac() && first.head() == second.head()).then_some(first))
            {
                self.budget.spend(left.len() + right.len())?;
                self.cancel(self.collapses.monoid(head), left, right, pending, stuck)
            } else if first.head() == second.head() && first.is_commutative() {
                let ((a, b), (c, d)) = (halves(left), halves(right));
                match [(a, c, b, d), (a, d, b, c), (b, c, a, d), (b, d, a, c)].iter().find(|way| way.0 == way.1) {
                    Some(way) => pairs.push((way.2, way.3)),
                    None if a == b || c == d => pairs.extend([(a, c), (b, d)]),
                    None => stuck.push([left.to_vec(), right.to_vec()]),
                }
                true
            } else {
                let mark = pairs.len();
                pairs.extend(left.args().zip(right.args()));
                pairs[mark..].reverse();
                first.head() == second.head()
            };
            if !fits {
                self.tell(Event::Fail(left, right));
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn bind(&mut self, variable: Var, value: TermBuf) {
        if self.values.len() <= variable as usize {
            self.values.resize(variable as usize + 1, None);
        }
        self.values[variable as usize] = Some(value);
        self.trail.push(variable);
    }

    /// Takes the arguments that two sums share from both. False if they plainly have no unifier.
    fn cancel(
        &mut self,
        monoid: Monoid,
        left: &Term,
        right: &Term,
        pending: &mut Vec<Pair>,
        stuck: &mut Vec<Pair>,
    ) -> bool {
        if left == right || left.is_ground() && right.is_ground() {
            return left == right;
        }
        let mut rests: [SmallVec<[&Term; 8]>; 2] = Default::default();
        let (mut others, mut cancelled) = (monoid.parts(right).peekable(), false);
        for part in monoid.parts(left) {
            rests[1].extend(std::iter::from_fn(|| others.next_if(|other| argument_order(other, part).is_lt())));
            match others.next_if(|&other| other == part && !monoid.idempotent) {
                Some(_) => cancelled = true,
                None => rests[0].push(part),
            }
        }
        rests[1].extend(others);
        if cancelled {
            let [Some(first), Some(second)] = rests.map(|rest| monoid.join(rest)) else { return false };
            self.tell(Event::Cancel { before: [left, right], after: [&first, &second] });
            pending.push([first, second]);
            return true;
        }
        stuck.push([left.to_vec(), right.to_vec()]);
        let is_fixed = |side: usize| rests[side].iter().all(|part| !part[0].is_var());
        let is_too_short = |side: usize| rests[side].len() < rests[1 - side].len() && is_fixed(side);
        !self.collapses.is_empty() || !(is_too_short(0) || is_too_short(1))
    }
}

/// The two arguments of a commutative symbol.
pub(super) fn halves(term: &Term) -> (&Term, &Term) {
    term[1..].split_at(term[1].size())
}
