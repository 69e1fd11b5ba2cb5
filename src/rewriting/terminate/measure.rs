//! The ways to compare the sides of a pair, each computed from its definition and with no search.
//!
//! The subterm criterion is that of Hirokawa and Middeldorp, "Dependency pairs revisited" (2004). The weighted path
//! ordering is that of Yamada, Kusakari and Sakabe, "A unified ordering for termination proving" (2015). Without
//! weights it is a lexicographic path ordering on filtered terms.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::algebra::Algebra;
use crate::rewriting::term::{Sym, Term, TermExt, occurs};
use crate::run::{Budget, Stop, deep};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Relation {
    Unrelated,
    AtLeast,
    Greater,
}

#[derive(Clone)]
pub(crate) enum Measure {
    /// One argument of each marked symbol, compared by the subterm relation.
    Projection(BTreeMap<Sym, usize>),
    Algebra(Algebra),
    Path(Path),
}

#[derive(Clone)]
pub(crate) struct Path {
    /// Compared first, if there are any.
    pub weights: Option<Algebra>,
    /// The rank of each symbol in the precedence, and its filter. Any other has rank 0 and keeps no argument.
    pub symbols: BTreeMap<Sym, (u32, Filter)>,
}

#[derive(Clone)]
pub(crate) enum Filter {
    /// The term counts as this argument.
    Collapse(usize),
    /// These arguments are compared, in this order.
    Keep(Vec<usize>),
}

impl Measure {
    /// Whether it is well-founded, closed under substitution, and weakly closed under contexts.
    pub(super) fn is_admissible(&self) -> bool {
        match self {
            Self::Projection(_) | Self::Path(Path { weights: None, .. }) => true,
            Self::Algebra(algebra) => algebra.is_admissible(),
            Self::Path(Path { weights: Some(algebra), symbols }) => {
                let is_simple = |(&symbol, (_, filter)): (&Sym, &(u32, Filter))| match filter {
                    Filter::Collapse(_) => false,
                    Filter::Keep(kept) => kept.iter().all(|&argument| algebra.is_simple(symbol, argument)),
                };
                algebra.is_admissible() && symbols.iter().all(is_simple)
            }
        }
    }

    /// Whether rewriting in this argument of `symbol` must be kept from increasing a term.
    pub(super) fn regards(&self, symbol: Sym, argument: usize) -> bool {
        match self {
            Self::Projection(_) => false,
            Self::Algebra(algebra) | Self::Path(Path { weights: Some(algebra), .. }) => {
                algebra.regards(symbol, argument)
            }
            Self::Path(path) => path.symbols.get(&symbol).is_some_and(|(_, filter)| match filter {
                Filter::Collapse(only) => *only == argument,
                Filter::Keep(kept) => kept.contains(&argument),
            }),
        }
    }

    pub(super) fn compare(&self, s: &Term, t: &Term, budget: &Budget) -> Result<Relation, Stop> {
        match self {
            Self::Projection(chosen) => {
                budget.spend(s.len() + t.len())?;
                let [s, t] = [s, t].map(|term| term.args().nth(*chosen.get(&term.root()?)?));
                Ok(match s.zip(t) {
                    Some((s, t)) if s == t => Relation::AtLeast,
                    Some((s, t)) if occurs(t, s) => Relation::Greater,
                    _ => Relation::Unrelated,
                })
            }
            Self::Algebra(algebra) => algebra.compare(s, t, budget),
            Self::Path(path) => Comparison { path, known: FxHashMap::default(), budget }.compare(s, t),
        }
    }

    /// Drops what it says of the symbols that play no part in comparing `terms`.
    pub(super) fn restrict(&mut self, mut terms: Vec<&Term>) {
        let mut used = BTreeSet::new();
        while let Some(term) = terms.pop() {
            let Some(root) = term.root() else { continue };
            used.insert(root);
            terms.extend(term.args().enumerate().filter(|&(place, _)| self.regards(root, place)).map(|(_, part)| part));
        }
        if let Self::Algebra(algebra) | Self::Path(Path { weights: Some(algebra), .. }) = self {
            algebra.functions.retain(|symbol, _| used.contains(symbol));
        }
        if let Self::Path(path) = self {
            path.symbols.retain(|symbol, _| used.contains(symbol));
        }
    }
}

struct Comparison<'a> {
    path: &'a Path,
    known: FxHashMap<(&'a Term, &'a Term), Relation>,
    budget: &'a Budget,
}

impl<'a> Comparison<'a> {
    /// What `term` collapses to, the rank of its root, and the arguments that are kept.
    fn filtered(&self, mut term: &'a Term) -> (&'a Term, u32, Vec<&'a Term>) {
        loop {
            let arguments: Vec<&Term> = term.args().collect();
            match term.root().and_then(|root| self.path.symbols.get(&root)) {
                Some((_, Filter::Collapse(only))) => term = arguments[*only],
                Some((rank, Filter::Keep(kept))) => return (term, *rank, kept.iter().map(|&i| arguments[i]).collect()),
                None => return (term, 0, Vec::new()),
            }
        }
    }

    fn compare(&mut self, s: &'a Term, t: &'a Term) -> Result<Relation, Stop> {
        self.budget.spend(20 + (s.len() + t.len()) / 4)?;
        if let Some(&known) = self.known.get(&(s, t)) {
            return Ok(known);
        }
        let weighed = self.path.weights.as_ref().map(|algebra| algebra.compare(s, t, self.budget)).transpose()?;
        let relation = match weighed {
            None | Some(Relation::AtLeast) => deep(|| self.by_structure(s, t))?,
            Some(decided) => decided,
        };
        self.known.insert((s, t), relation);
        Ok(relation)
    }

    fn by_structure(&mut self, s: &'a Term, t: &'a Term) -> Result<Relation, Stop> {
        let ((s, high, left), (t, low, right)) = (self.filtered(s), self.filtered(t));
        if s[0].is_var() {
            let is_least = !t[0].is_var() && low == 0 && right.is_empty();
            return Ok(if s == t || is_least { Relation::AtLeast } else { Relation::Unrelated });
        }
        for &argument in &left {
            if self.compare(argument, t)? >= Relation::AtLeast {
                return Ok(Relation::Greater);
            }
        }
        if t[0].is_var() || high < low {
            return Ok(Relation::Unrelated);
        }
        for &argument in &right {
            if self.compare(s, argument)? != Relation::Greater {
                return Ok(Relation::Unrelated);
            }
        }
        if high > low {
            return Ok(Relation::Greater);
        }
        for (&first, &second) in left.iter().zip(&right) {
            match self.compare(first, second)? {
                Relation::AtLeast => {}
                decided => return Ok(decided),
            }
        }
        Ok(match left.len().cmp(&right.len()) {
            std::cmp::Ordering::Greater => Relation::Greater,
            std::cmp::Ordering::Equal => Relation::AtLeast,
            std::cmp::Ordering::Less => Relation::Unrelated,
        })
    }
}
