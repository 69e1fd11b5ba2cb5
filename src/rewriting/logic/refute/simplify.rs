//! Makes a clause simpler by the active ones, or finds it redundant.

use super::Id;
use super::active::{Active, Rewriter};
use super::inference::LARGEST_CLAUSE;
use super::order::{ClauseOrder, placed};
use super::subsume::{Effect, Sketch, Test};
use crate::rewriting::logic::{Clause, Literal, Logical};
use crate::rewriting::term::{Bindings, Term, TermBuf, TermExt, instance, matches, substitute_in_place};
use crate::run::{Budget, Stop};

/// What was done to a clause, in enough detail to do it again.
#[derive(Clone, Copy)]
pub(super) enum Simplification {
    /// The clause is tidied after the last of several.
    Rewrite {
        by: Id,
        is_reversed: bool,
        at: u32,
        is_last: bool,
    },
    Cut {
        by: Id,
        at: u32,
    },
    /// `x != t`, whose left side is at this offset, is resolved away.
    Solve {
        at: u32,
    },
}

pub(super) struct Simplifier<'a> {
    pub active: &'a Active,
    pub order: &'a ClauseOrder,
    pub budget: &'a Budget,
    pub log: &'a mut Vec<Simplification>,
    pub offsets: &'a mut Vec<u32>,
}

impl Simplifier<'_> {
    /// False if the clause is redundant. Unless it is to be `thorough`, only lone literals are used.
    pub fn simplify(&mut self, clause: &mut Clause, thorough: bool) -> Result<bool, Stop> {
        self.rewrite(clause)?;
        if clause.is_tautology() {
            return Ok(false);
        }
        loop {
            let found = match self.by_units(clause)? {
                None if thorough => self.by_others(clause)?,
                found => found,
            };
            match found {
                None => return Ok(true),
                Some((_, Effect::Subsumes)) => return Ok(false),
                Some((member, Effect::Cuts(at))) => {
                    self.log.push(Simplification::Cut { by: self.active.members[member as usize].id, at: at as u32 });
                    clause.0.drain(at..at + clause.0[at].size());
                }
            }
        }
    }

    /// Takes each term to normal form, from the last subterm to the first.
    pub fn rewrite(&mut self, clause: &mut Clause) -> Result<(), Stop> {
        let (mut next, before, mut reduct) = (clause.0.len(), self.log.len(), TermBuf::new());
        let Active { rewriters, left_sides, members, .. } = self.active;
        while !rewriters.is_empty() && next > 0 {
            next -= 1;
            if clause.0[next].is_var() || Logical::of(clause.0[next]).is_some() {
                continue;
            }
            let (redex, mut work) = (clause.0.at(next), 4);
            let found = left_sides.find(redex, self.offsets, |number, values| {
                let rewriter = &rewriters[number as usize];
                reduct.clear();
                substitute_in_place(&rewriter.equation.right, &mut reduct, |variable, out| {
                    out.extend_from_slice(redex.at(values[variable as usize] as usize));
                });
                work += 10 + reduct.len() + redex.len();
                rewriter.may_replace(clause, next, &reduct, self.order)
            });
            self.budget.spend(work)?;
            if let Some(Rewriter { member, is_reversed, .. }) = found.map(|number| &rewriters[number as usize]) {
                let by = members[*member as usize].id;
                self.log.push(Simplification::Rewrite {
                    by,
                    is_reversed: *is_reversed,
                    at: next as u32,
                    is_last: false,
                });
                clause.0 = clause.0.replaced(next, &reduct);
                self.budget.spend(10 + clause.0.len() / 2)?;
                if clause.0.len() > LARGEST_CLAUSE {
                    return Err(Stop::Size);
                }
                next += reduct.len();
            }
        }
        if let Some(Simplification::Rewrite { is_last, .. }) = self.log[before..].last_mut() {
            *is_last = true;
            clause.tidy();
        }
        Ok(())
    }

    fn by_units(&mut self, clause: &Clause) -> Result<Option<(u32, Effect)>, Stop> {
        let Active { units, members, .. } = self.active;
        let is_positive = |member: u32| Literal(&members[member as usize].clause.0).is_positive();
        self.budget.spend(2 * clause.0.len())?;
        for (at, literal) in placed(clause) {
            if let Some(member) = units.find(literal.atom(), self.offsets, &mut |_| true) {
                let subsumes = is_positive(member) == literal.is_positive();
                return Ok(Some((member, if subsumes { Effect::Subsumes } else { Effect::Cuts(at) })));
            }
            // `f(s) = f(t)` follows from `s = t`.
            let mut sides = literal.sides().filter(|_| literal.is_positive());
            while let Some([s, t]) = sides.and_then(only_difference) {
                self.budget.spend(10 + s.len() + t.len())?;
                if let Some(member) =
                    units.find(&Logical::Equal.apply(&[s, t]), self.offsets, &mut |it| is_positive(it))
                {
                    return Ok(Some((member, Effect::Subsumes)));
                }
                sides = Some([s, t]);
            }
        }
        Ok(None)
    }

    fn by_others(&mut self, clause: &Clause) -> Result<Option<(u32, Effect)>, Stop> {
        let (sketch, mut test, mut found) = (Sketch::of(clause), Test::new(), None);
        let mut tried = rustc_hash::FxHashSet::default();
        for literal in clause.literals() {
            let mut work = 6 * literal.0.len();
            let subsumer = self.active.others.find(literal.atom(), self.offsets, &mut |member| {
                let general = &self.active.members[member as usize];
                work += 1;
                if !general.sketch.may_simplify(&sketch) || !tried.insert(member) {
                    return false;
                }
                work += 12;
                let effect = test.effect(&general.clause, clause);
                if found.is_none() || effect == Some(Effect::Subsumes) {
                    found = effect.map(|effect| (member, effect));
                }
                effect == Some(Effect::Subsumes)
            });
            self.budget.spend(work + 3 * std::mem::take(&mut test.attempts))?;
            if subsumer.is_some() {
                break;
            }
        }
        Ok(found)
    }
}

impl Rewriter {
    /// Whether it makes `clause` redundant to put `reduct` for the instance of the left side at `at`.
    fn may_replace(&self, clause: &Clause, at: usize, reduct: &Term, order: &ClauseOrder) -> bool {
        let (redex, left) = (clause.0.at(at), &self.equation.left);
        // By a mere renaming, a side of an equation may be rewritten only by a smaller equation.
        let is_renaming = redex.len() == left.len() && redex.vars().count() == left.vars().count();
        (self.is_oriented || order.greater(redex, reduct))
            && (!is_renaming
                || opposite(clause, at).is_none_or(|other| other == reduct || order.greater(other, reduct)))
    }

    pub fn rewrites(&self, clause: &Clause, at: usize, order: &ClauseOrder) -> bool {
        let mut values = Bindings::default();
        matches(&self.equation.left, clause.0.at(at), &mut values)
            && self.may_replace(clause, at, &instance(&self.equation.right, &values), order)
    }
}

/// If the term at `offset` is a side of a positive equation, the other side.
fn opposite(clause: &Clause, offset: usize) -> Option<&Term> {
    let (at, literal) = placed(clause).find(|(at, literal)| offset < at + literal.0.len())?;
    let [left, right] = literal.sides().filter(|_| literal.is_positive())?;
    (offset == at + 1).then_some(right).or((offset == at + 1 + left.len()).then_some(left))
}

/// The arguments in which two applications of one symbol differ, if that is at one place only.
fn only_difference([s, t]: [&Term; 2]) -> Option<[&Term; 2]> {
    let mut differences = s.args().zip(t.args()).filter(|(left, right)| left != right);
    let first = differences.next().filter(|_| s[0].head() == t[0].head())?;
    differences.next().is_none().then_some(first.into())
}
