//! What the calls in a case are waiting for.
//!
//! A call is stuck on the arguments at which its equations have constructors. Splitting on those, one at a
//! time, gives the cases of the definitions' left sides, merged over all calls.

use super::case::Case;
use super::knowledge::Knowledge;
use crate::rewriting::induct::program::Role;
use crate::rewriting::term::{Sym, Term, TermBuf, TermExt};
use crate::run::deep_over;

const LARGEST_SEARCHED: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Need {
    /// It decides an `if`, or a `match` inside a definition.
    Branch,
    /// A call has matched a part of a pattern, and waits for the rest.
    Rest,
    /// A call has not begun to match.
    Start,
}

pub(super) struct Blocker {
    pub term: TermBuf,
    pub need: Need,
    /// How many calls wait for it; those in the goal count twice.
    pub votes: usize,
}

struct Finder<'a> {
    knowledge: &'a Knowledge,
    weight: usize,
    /// Whether it looks inside a blocker for the constant that this waits for. Doing so at every level would take exponential time.
    looks_inside: bool,
    found: Vec<Blocker>,
}

/// The most pressing first.
pub(super) fn blockers(case: &Case, knowledge: &Knowledge) -> Vec<Blocker> {
    let mut finder = Finder { knowledge, weight: 2, looks_inside: true, found: Vec::new() };
    case.goal().into_iter().for_each(|side| finder.visit(side));
    finder.weight = 1;
    case.constraints(knowledge).flat_map(|equation| equation.terms()).for_each(|side| finder.visit(side));
    finder.found.sort_by_key(|blocker| {
        (
            blocker.need,
            blocker.need != Need::Branch && blocker.term.len() > 1,
            std::cmp::Reverse(blocker.votes * usize::from(blocker.need != Need::Branch)),
        )
    });
    finder.found
}

impl Finder<'_> {
    /// Arguments come first, so that a condition is split only when no `if` is left inside it.
    fn visit(&mut self, term: &Term) {
        let Some(symbol) = term.root() else { return };
        let is_branching = self.is_branching(symbol);
        for argument in term.args().take(if is_branching { 1 } else { usize::MAX }) {
            deep_over(term.len(), || self.visit(argument));
        }
        let arguments: Vec<&Term> = term.args().collect();
        let mut stuck: Vec<(&Term, Need)> = Vec::new();
        for equation in &self.knowledge.program.symbol(symbol).equations {
            // Under laws, any argument may come first.
            let orders = if term[0].is_commutative() { arguments.len() } else { 1 };
            for first in 0..orders {
                let (mut waits, mut has_begun) = (Vec::new(), false);
                let subjects = arguments.iter().cycle().skip(first);
                if equation
                    .left
                    .args()
                    .zip(subjects)
                    .all(|(pattern, subject)| self.fits(pattern, subject, &mut waits, &mut has_begun))
                {
                    let need = if is_branching {
                        Need::Branch
                    } else if has_begun {
                        Need::Rest
                    } else {
                        Need::Start
                    };
                    stuck.extend(
                        waits.into_iter().take(if has_begun || is_branching { 1 } else { 2 }).map(|wait| (wait, need)),
                    );
                }
            }
        }
        stuck.sort();
        stuck.dedup_by_key(|(wait, _)| *wait);
        for (wait, need) in stuck {
            self.vote(wait, need);
        }
    }

    /// Whether the symbol only chooses between branches: `if`, `match`, or a connective.
    fn is_branching(&self, symbol: Sym) -> bool {
        let (program, described) = (&self.knowledge.program, self.knowledge.program.symbol(symbol));
        matches!(described.role, Role::If | Role::Match)
            || (!described.arguments.is_empty()
                && described.arguments.iter().all(|&sort| sort == program.boolean)
                && !described.equations.is_empty())
    }

    /// Whether `subject` may come to match `pattern`. It notes the subterms that it waits for.
    fn fits<'t>(&self, pattern: &Term, subject: &'t Term, waits: &mut Vec<&'t Term>, has_begun: &mut bool) -> bool {
        let program = &self.knowledge.program;
        match (program.constructor_of(pattern), program.constructor_of(subject)) {
            (None, _) => true,
            (Some(_), None) => {
                waits.push(subject);
                true
            }
            (wanted, given) => {
                *has_begun = true;
                wanted == given
                    && pattern
                        .args()
                        .zip(subject.args())
                        .all(|(pattern, subject)| self.fits(pattern, subject, waits, has_begun))
            }
        }
    }

    fn vote(&mut self, term: &Term, need: Need) {
        let is_branching = term.root().is_some_and(|symbol| self.is_branching(symbol));
        if is_branching || (need == Need::Start && self.knowledge.as_fixed(term).is_none()) {
            return;
        }
        match self.found.iter_mut().find(|known| known.term == term) {
            Some(known) => (known.need, known.votes) = (known.need.min(need), known.votes + self.weight),
            None => self.found.push(Blocker { term: term.to_vec(), need, votes: self.weight }),
        }
        // What a partly matched call waits for may itself wait for a constant.
        if need == Need::Rest && self.looks_inside && (2..LARGEST_SEARCHED).contains(&term.len()) {
            let mut inner =
                Finder { knowledge: self.knowledge, weight: self.weight, looks_inside: false, found: Vec::new() };
            inner.visit(term);
            if let Some(first) = inner.found.into_iter().find(|blocker| blocker.term.len() == 1) {
                self.vote(&first.term, Need::Rest);
            }
        }
    }
}
