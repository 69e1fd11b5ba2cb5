//! Matching modulo commutativity and AC, on canonical terms.
//!
//! The free part of a pattern is matched first, since it leaves no choice. In a sum, variables that have a
//! value are cancelled first, then the other non-variable arguments are placed, and only then is the rest
//! shared out. After Eker, "Associative-commutative rewriting on large terms" (2003).

use std::cell::Cell as Shared;

use smallvec::SmallVec;

use super::{Cell, Term, TermBuf, TermExt, Var, close, substitute, summands};
use crate::run::{Budget, Stop, deep};

/// Whether the caller has had enough matches.
type Done = Result<bool, Stop>;
/// What to do once a part of the pattern has matched.
type Then<'a, 'b> = &'a mut dyn FnMut(&mut Matcher<'b>) -> Done;

/// Equal arguments of a sum, and how many of them are not yet placed.
struct Group<'a> {
    term: &'a Term,
    left: Shared<usize>,
}

/// A sum that is being matched against a sum.
struct Sums<'a> {
    head: Cell,
    patterns: SmallVec<[Group<'a>; 6]>,
    subjects: SmallVec<[Group<'a>; 10]>,
    /// Takes the arguments that are left over, if there may be any.
    extension: Option<Var>,
}

pub(crate) struct Matcher<'b> {
    store: TermBuf,
    /// Each variable that has a value, and where that starts in `store`.
    bound: SmallVec<[(Var, u32); 8]>,
    /// A bit for each variable whose value matters nowhere else, so that one value is as good as another.
    lonely: u64,
    budget: &'b Budget,
}

/// The variables below 64 that occur once in `pattern`, as bits.
pub(crate) fn lonely_vars(pattern: &Term) -> u64 {
    let bits = pattern.vars().map(|variable| 1_u64.checked_shl(variable).unwrap_or(0));
    let (seen, repeated) = bits.fold((0, 0), |(seen, repeated), bit| (seen | bit, repeated | (seen & bit)));
    seen & !repeated
}

impl<'b> Matcher<'b> {
    /// A matcher that finds every match.
    pub fn new(budget: &'b Budget) -> Self {
        Self::skipping(0, budget)
    }

    /// A matcher that tries only one value for the [`lonely_vars`]: enough to say whether there is a match.
    pub fn skipping(lonely: u64, budget: &'b Budget) -> Self {
        Self { store: TermBuf::new(), bound: SmallVec::new(), lonely, budget }
    }

    pub fn value(&self, variable: Var) -> Option<&Term> {
        self.bound.iter().find(|(known, _)| *known == variable).map(|&(_, start)| self.store.at(start as usize))
    }

    /// `term` under the match, canonical. A variable without a value stays.
    pub fn instance(&self, term: &Term) -> TermBuf {
        let mut out = TermBuf::with_capacity(2 * term.len());
        substitute(term, &mut out, |variable, out| {
            out.extend_from_slice(self.value(variable).unwrap_or(&[Cell::var(variable)]))
        });
        out
    }

    /// Calls `then` with each match until it says true, and says whether it did. The pattern and the
    /// subject may each be several terms in a row. The subject's variables count as constants.
    pub fn each(&mut self, pattern: &[Cell], subject: &[Cell], then: Then<'_, 'b>) -> Done {
        self.budget.spend(2 + pattern.len() / 4)?;
        let mark = self.mark();
        let mut deferred: SmallVec<[(&Term, &Term); 4]> = SmallVec::new();
        let (mut place, mut offset) = (0, 0);
        while let Some(&cell) = pattern.get(place) {
            let part = subject.at(offset);
            let fits = match cell.as_var() {
                Some(variable) => self.bind(variable, part),
                None => cell.head() == part[0].head() && cell.size() <= part.len(),
            };
            if !fits {
                self.undo(mark);
                return Ok(false);
            }
            if cell.is_commutative() {
                deferred.push((pattern.at(place), part));
            }
            let whole = cell.is_var() || cell.is_commutative();
            (place, offset) = if whole { (place + cell.size(), offset + part.len()) } else { (place + 1, offset + 1) };
        }
        // A pattern with more structure has fewer matches, and its values narrow down the others.
        deferred.sort_by_key(|(pattern, subject)| (std::cmp::Reverse(pattern.symbols().count()), subject.len()));
        let done = self.each_commutative(&deferred, then);
        self.undo(mark);
        done
    }

    /// As [`each`](Self::each), but a sum may match just a part of a sum. The variable `extension`, which
    /// the pattern lacks, then has the rest as its value.
    pub fn each_extended(&mut self, pattern: &Term, subject: &Term, extension: Var, then: Then<'_, 'b>) -> Done {
        match pattern[0].is_ac() && pattern[0].head() == subject[0].head() && pattern.len() <= subject.len() {
            true => self.each_sum(pattern, subject, Some(extension), then),
            false => self.each(pattern, subject, then),
        }
    }

    fn each_commutative(&mut self, pairs: &[(&Term, &Term)], then: Then<'_, 'b>) -> Done {
        let Some((&(pattern, subject), rest)) = pairs.split_first() else { return then(self) };
        let mut onward = |matcher: &mut Self| deep(|| matcher.each_commutative(rest, then));
        if pattern[0].is_ac() {
            return deep(|| self.each_sum(pattern, subject, None, &mut onward));
        }
        let (first, second) = subject[1..].split_at(subject[1].size());
        Ok(deep(|| self.each(&pattern[1..], &subject[1..], &mut onward))?
            || (first != second && deep(|| self.each(&pattern[1..], &[second, first].concat(), &mut onward))?))
    }

    fn each_sum(&mut self, pattern: &Term, subject: &Term, extension: Option<Var>, then: Then<'_, 'b>) -> Done {
        self.budget.spend(4 + subject.len() / 4)?;
        self.place(&Sums { head: pattern[0], patterns: grouped(pattern), subjects: grouped(subject), extension }, then)
    }

    /// Places the next argument of the pattern, with all its copies.
    fn place(&mut self, sums: &Sums<'_>, then: Then<'_, 'b>) -> Done {
        self.budget.spend(2 + (sums.patterns.len() + sums.subjects.len()) / 4)?;
        let (wanted, available) = (total(&sums.patterns), total(&sums.subjects));
        let urgency = |group: &&Group<'_>| match group.term.as_var() {
            Some(variable) if self.value(variable).is_some() => (3, 0),
            None => (2, group.term.len()),
            Some(variable) if !self.is_lonely(variable) => (1, group.left.get()),
            Some(_) => (0, 0),
        };
        let next = sums.patterns.iter().filter(|group| group.left.get() > 0).max_by_key(urgency);
        let Some(group) = next.filter(|_| wanted <= available) else {
            return if wanted == 0 { self.finish(sums, then) } else { Ok(false) };
        };
        let copies = group.left.replace(0);
        let done = deep(|| match group.term.as_var() {
            None => self.place_term(sums, group.term, copies, then),
            Some(variable) if self.value(variable).is_some() => self.cancel(sums, variable, copies, then),
            Some(variable) => self.share_out(sums, variable, copies, available - (wanted - copies), then),
        });
        group.left.set(copies);
        done
    }

    fn finish(&mut self, sums: &Sums<'_>, then: Then<'_, 'b>) -> Done {
        match sums.extension {
            _ if total(&sums.subjects) == 0 => then(self),
            None => Ok(false),
            Some(extension) => {
                let taken: SmallVec<[usize; 10]> = sums.subjects.iter().map(|group| group.left.get()).collect();
                self.give(sums, extension, 1, &taken, then)
            }
        }
    }

    fn place_term(&mut self, sums: &Sums<'_>, pattern: &Term, copies: usize, then: Then<'_, 'b>) -> Done {
        for Group { term, left } in &sums.subjects {
            if term[0].head() == pattern[0].head() && term.len() >= pattern.len() && left.get() >= copies {
                left.set(left.get() - copies);
                let done = self.each(pattern, term, &mut |matcher| matcher.place(sums, then));
                left.set(left.get() + copies);
                if done? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn cancel(&mut self, sums: &Sums<'_>, variable: Var, copies: usize, then: Then<'_, 'b>) -> Done {
        let mut taken: SmallVec<[usize; 10]> = SmallVec::from_elem(0, sums.subjects.len());
        let mut index = 0;
        for part in summands(sums.head, self.value(variable).unwrap_or_default()) {
            let Some(skipped) = sums.subjects[index..].iter().position(|group| group.term == part) else {
                return Ok(false);
            };
            index += skipped;
            taken[index] += 1;
            if taken[index] * copies > sums.subjects[index].left.get() {
                return Ok(false);
            }
        }
        taking(sums, copies, &taken, || self.place(sums, then))
    }

    /// Tries each value for `variable` that takes at most `room` arguments in all, the large ones first.
    fn share_out(&mut self, sums: &Sums<'_>, variable: Var, copies: usize, room: usize, then: Then<'_, 'b>) -> Done {
        let most = |index: usize| sums.subjects[index].left.get() / copies;
        let is_forced = total(&sums.patterns) == 0 && sums.extension.is_none();
        let mut taken: SmallVec<[usize; 10]> = SmallVec::from_elem(0, sums.subjects.len());
        let mut first_open = 0;
        loop {
            self.budget.spend(2 + taken.len() / 4)?;
            let mut spare = room / copies - taken[..first_open].iter().sum::<usize>();
            for (index, share) in taken.iter_mut().enumerate().skip(first_open) {
                *share = most(index).min(spare);
                spare -= *share;
            }
            let Some(last) = taken.iter().rposition(|&share| share > 0) else { return Ok(false) };
            let done = self.give(sums, variable, copies, &taken, &mut |matcher| matcher.place(sums, then))?;
            if done || is_forced || self.is_lonely(variable) {
                return Ok(done);
            }
            taken[last] -= 1;
            first_open = last + 1;
        }
    }

    /// Goes on with the sum of the `taken` arguments as the value of `variable`.
    fn give(&mut self, sums: &Sums<'_>, variable: Var, copies: usize, taken: &[usize], then: Then<'_, 'b>) -> Done {
        let mark = self.mark();
        self.bound.push((variable, mark.1 as u32));
        let is_sum = taken.iter().sum::<usize>() > 1;
        self.store.extend(is_sum.then_some(sums.head));
        for (group, &share) in sums.subjects.iter().zip(taken) {
            (0..share).for_each(|_| self.store.extend_from_slice(group.term));
        }
        close(&mut self.store, mark.1);
        let done = taking(sums, copies, taken, || then(self));
        self.undo(mark);
        done
    }

    fn is_lonely(&self, variable: Var) -> bool {
        self.lonely.checked_shr(variable).is_some_and(|bits| bits & 1 == 1)
    }

    fn bind(&mut self, variable: Var, value: &Term) -> bool {
        self.value(variable).map(|earlier| earlier == value).unwrap_or_else(|| {
            self.bound.push((variable, self.store.len() as u32));
            self.store.extend_from_slice(value);
            true
        })
    }

    fn mark(&self) -> (usize, usize) {
        (self.bound.len(), self.store.len())
    }

    fn undo(&mut self, (bound, stored): (usize, usize)) {
        self.bound.truncate(bound);
        self.store.truncate(stored);
    }
}

fn grouped<'a, A: smallvec::Array<Item = Group<'a>>>(sum: &'a Term) -> SmallVec<A> {
    let mut groups = SmallVec::<A>::new();
    for term in sum.args() {
        match groups.last() {
            Some(group) if group.term == term => group.left.set(group.left.get() + 1),
            _ => groups.push(Group { term, left: Shared::new(1) }),
        }
    }
    groups
}

fn total(groups: &[Group<'_>]) -> usize {
    groups.iter().map(|group| group.left.get()).sum()
}

/// Runs `task` while `copies` times the `taken` arguments are out of the subject.
fn taking(sums: &Sums<'_>, copies: usize, taken: &[usize], task: impl FnOnce() -> Done) -> Done {
    let groups = || sums.subjects.iter().zip(taken);
    groups().for_each(|(group, share)| group.left.set(group.left.get() - copies * share));
    let done = task();
    groups().for_each(|(group, share)| group.left.set(group.left.get() + copies * share));
    done
}
