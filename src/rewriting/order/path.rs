//! The recursive path ordering with status, of which the lexicographic path ordering is a case.
//!
//! Cases that the subterm property makes redundant are skipped, so that no pair of subterms is compared twice
//! and no table is needed: Löchner, "Things to know when implementing LPO" (2006).
//! Equivalent symbols have one status. Where one list of arguments begins another, the longer is greater,
//! which is well-founded because each symbol has a fixed arity.
//! A commutative symbol always has multiset status, and two sums under one AC symbol are left to [`super::sums`].

use std::cmp::Ordering::{self, Equal, Greater};

use smallvec::SmallVec;

use super::Precedence;
use super::summands::{Summands, Syntactic};
use super::sums::PathJudge;
use crate::rewriting::term::{Cell, Sym, Term, TermExt, Terms};
use crate::run::{Budget, Stop, deep, deep_over};

/// How the arguments of equivalent symbols are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Left,
    Right,
    Multiset,
}

impl Status {
    /// The word for it in the `status` command.
    pub fn name(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Multiset => "multiset",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PathOrder {
    pub(super) precedence: Precedence,
    pub(super) statuses: Vec<Status>,
    pub(super) default_status: Status,
}

/// `Greater`, `Equal`, or `None` for neither.
type Answer = Result<Option<Ordering>, Stop>;

type Arguments<'a> = SmallVec<[&'a Term; 4]>;

/// What is left to show of `s > t`.
enum Goal<'a> {
    /// One of these arguments of `s` is at least `t`.
    SomeAtLeast(Terms<'a>),
    /// `s` is greater than all these arguments of `t`.
    AboveAll(Terms<'a>),
}

impl PathOrder {
    #[inline]
    pub(super) fn status(&self, symbol: Sym) -> Status {
        self.statuses.get(symbol.index()).copied().unwrap_or(self.default_status)
    }

    pub(super) fn compare(&self, s: &Term, t: &Term, budget: &Budget) -> Answer {
        match self.at_least(s, t, budget)? {
            None => Ok(self.at_least(t, s, budget)?.map(Ordering::reverse)),
            decided => Ok(decided),
        }
    }

    #[inline]
    pub(super) fn at_least(&self, s: &Term, t: &Term, budget: &Budget) -> Answer {
        deep_over(s.len() + t.len(), || self.descend(s, t, budget))
    }

    /// Loops on last arguments rather than recursing, so that chains and lists need no stack.
    fn descend<'a>(&self, mut s: &'a Term, mut t: &'a Term, budget: &Budget) -> Answer {
        // What it means for the original pair if the current pair is equivalent.
        let mut if_equivalent = Some(Equal);
        let verdict = |found, if_equivalent| Ok(if found == Some(Equal) { if_equivalent } else { found });
        'pair: loop {
            budget.spend(1)?;
            let (Some(f), Some(g)) = (s.root(), t.root()) else {
                let occurs = t[0].is_var() && occurs(t[0], s, budget)?;
                return verdict(occurs.then(|| s.len().cmp(&1)), if_equivalent);
            };
            let (mut left, mut right) = (s.args(), t.args());
            let goal = match self.precedence.compare(f, g) {
                Some(Greater) => Goal::AboveAll(right),
                Some(Equal) if s[0].is_commutative() => {
                    return verdict(self.unordered(f, s, t, budget)?, if_equivalent);
                }
                Some(Equal) => match self.status(f) {
                    Status::Right if branches(s) || branches(t) => {
                        return verdict(self.right_to_left(s, t, budget)?, if_equivalent);
                    }
                    Status::Multiset if branches(s) || branches(t) => {
                        return verdict(self.multisets(s, t, budget)?, if_equivalent);
                    }
                    _ => loop {
                        let (a, b) = match (left.next(), right.next()) {
                            (Some(a), Some(b)) => (a, b),
                            (a, b) => return verdict(by_length(a.is_some(), b.is_some()), if_equivalent),
                        };
                        if left.0.is_empty() && right.0.is_empty() {
                            (s, t) = (a, b);
                            continue 'pair;
                        }
                        match self.at_least(a, b, budget)? {
                            Some(Equal) => {}
                            Some(_) => break Goal::AboveAll(right),
                            None => break Goal::SomeAtLeast(left),
                        }
                    },
                },
                _ => Goal::SomeAtLeast(left),
            };
            match goal {
                Goal::AboveAll(mut rest) => loop {
                    let Some(b) = rest.next() else { return Ok(Some(Greater)) };
                    if rest.0.is_empty() {
                        (t, if_equivalent) = (b, None);
                        break;
                    }
                    if self.at_least(s, b, budget)? != Some(Greater) {
                        return Ok(None);
                    }
                },
                Goal::SomeAtLeast(mut rest) => loop {
                    let Some(a) = rest.next() else { return Ok(None) };
                    if rest.0.is_empty() {
                        (s, if_equivalent) = (a, Some(Greater));
                        break;
                    }
                    if self.at_least(a, t, budget)?.is_some() {
                        return Ok(Some(Greater));
                    }
                },
            }
        }
    }

    #[inline(never)]
    fn unordered(&self, root: Sym, s: &Term, t: &Term, budget: &Budget) -> Answer {
        if !s[0].is_ac() {
            return self.multisets(s, t, budget);
        }
        let mut summands = Summands::new(self, budget);
        let (left, right) = summands.uncancelled(s, t)?;
        if left.is_empty() && right.is_empty() {
            return Ok(Some(Equal));
        }
        Ok(summands.sum_greater(root, left, right)?.then_some(Greater))
    }

    #[inline(never)]
    fn right_to_left(&self, s: &Term, t: &Term, budget: &Budget) -> Answer {
        let (mut left, mut right): (Arguments, Arguments) = (s.args().collect(), t.args().collect());
        budget.spend(left.len() + right.len())?;
        loop {
            let found = match (left.pop(), right.pop()) {
                (Some(a), Some(b)) => self.at_least(a, b, budget)?,
                (a, b) => return Ok(by_length(a.is_some(), b.is_some())),
            };
            if found == Some(Greater) {
                for b in right {
                    if self.at_least(s, b, budget)? != Some(Greater) {
                        return Ok(None);
                    }
                }
                return Ok(found);
            }
            if found.is_none() {
                return Ok(self.any_at_least(left, t, budget)?.then_some(Greater));
            }
        }
    }

    /// Equivalent terms have one size. So pairs of one size are compared first, to cancel, and the others after.
    #[inline(never)]
    fn multisets(&self, s: &Term, t: &Term, budget: &Budget) -> Answer {
        let mut left: SmallVec<[Option<&Term>; 4]> = s.args().map(Some).collect();
        // Each uncancelled argument of `t`, with the range of `winners` that lists those of its size above it.
        let mut right: SmallVec<[_; 2]> = SmallVec::new();
        let mut winners: SmallVec<[usize; 4]> = SmallVec::new();
        'cancel: for b in t.args() {
            budget.spend(1 + left.len() / 4)?;
            let start = winners.len();
            for (index, slot) in left.iter_mut().enumerate() {
                let Some(a) = slot.filter(|a| a.len() == b.len()) else { continue };
                match self.at_least(a, b, budget)? {
                    Some(Equal) => {
                        *slot = None;
                        winners.truncate(start);
                        continue 'cancel;
                    }
                    Some(_) => winners.push(index),
                    None => {}
                }
            }
            right.push((b, start..winners.len()));
        }
        for (b, range) in right {
            let others = left.iter().flatten().copied().filter(|a| a.len() != b.len());
            if winners[range].iter().all(|&index| left[index].is_none()) && !self.any_at_least(others, b, budget)? {
                return Ok(None);
            }
        }
        Ok(by_length(left.iter().any(Option::is_some), false))
    }

    fn any_at_least<'a>(
        &self,
        candidates: impl IntoIterator<Item = &'a Term>,
        t: &Term,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        for candidate in candidates {
            if self.at_least(candidate, t, budget)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Syntactic for PathOrder {
    fn symbols(&self, f: Sym, g: Sym) -> Option<Ordering> {
        self.precedence.compare(f, g)
    }

    fn at_least(&self, s: &Term, t: &Term, budget: &Budget) -> Answer {
        deep(|| self.descend(s, t, budget))
    }
}

/// Searches from both ends, since a long spine has its leaves at one end or the other.
#[inline]
fn occurs(variable: Cell, term: &Term, budget: &Budget) -> Result<bool, Stop> {
    let half = term.len().div_ceil(2);
    let mut ends = term[..half].iter().zip(term.iter().rev());
    let distance = ends.position(|(&front, &back)| front == variable || back == variable);
    budget.spend(distance.unwrap_or(half) / 8)?;
    Ok(distance.is_some())
}

/// Whether the root has two arguments or more; with fewer, all statuses agree.
#[inline]
fn branches(term: &Term) -> bool {
    term.len() > 1 && term[1].size() + 1 < term.len()
}

/// Compares two lists of arguments by which has some left over.
fn by_length(left_over: bool, right_over: bool) -> Option<Ordering> {
    (!right_over).then_some(if left_over { Greater } else { Equal })
}
