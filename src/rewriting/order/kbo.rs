//! The Knuth-Bendix ordering, in linear time.
//!
//! Both terms are weighed once. On a tie, the way down to the first difference takes off what it leaves aside,
//! after Löchner, "Things to know when implementing KBO" (2006), but from the root down, which needs no stack.
//! A variable weighs 1, a constant at least 1, and equivalent symbols have one arity.
//!
//! Terms with commutative symbols take a slower way, by the definition. A sum of n summands counts its symbol
//! n - 1 times, and a tie between sums is left to [`super::sums`].

use std::cmp::Ordering::{self, Equal, Greater, Less};

use smallvec::SmallVec;

use super::Precedence;
use super::summands::{Summands, Syntactic};
use super::sums::Judge;
use crate::rewriting::term::{Cell, Sym, Term, TermExt};
use crate::run::{Budget, Stop, deep};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Kbo {
    pub(super) precedence: Precedence,
    pub(super) weights: Vec<u32>,
    /// A unary symbol of weight 0. Nothing is above it, and it counts as above all that is not equivalent to it.
    pub(super) top: Option<Sym>,
}

/// By how much one term exceeds another in weight and in each variable.
#[derive(Default)]
struct Balance {
    weight: i64,
    variables: SmallVec<[i32; 16]>,
    /// How many variables are more frequent in the first term.
    surplus: i32,
    /// How many variables are more frequent in the second.
    deficit: i32,
    /// Whether a commutative symbol was met, and so was given the wrong weight.
    has_laws: bool,
}

impl Balance {
    #[inline]
    fn add(&mut self, kbo: &Kbo, cells: &[Cell], sign: i32) {
        for &cell in cells {
            self.weight += i64::from(sign) * i64::from(kbo.cell_weight(cell));
            self.has_laws |= cell.is_commutative();
            let Some(variable) = cell.as_var() else { continue };
            if self.variables.len() <= variable as usize {
                self.variables.resize(variable as usize + 1, 0);
            }
            let count = &mut self.variables[variable as usize];
            let (old, new) = (*count, *count + sign);
            *count = new;
            self.surplus += i32::from(new > 0) - i32::from(old > 0);
            self.deficit += i32::from(new < 0) - i32::from(old < 0);
        }
    }
}

impl Kbo {
    #[inline]
    pub fn weight(&self, symbol: Sym) -> u32 {
        self.weights.get(symbol.index()).copied().unwrap_or(1)
    }

    /// The head of a variable lies beyond any table, so it gets the weight 1 with no test of its own.
    #[inline]
    fn cell_weight(&self, cell: Cell) -> u32 {
        self.weights.get(cell.head() as usize).copied().unwrap_or(1)
    }

    pub(super) fn term_weight(&self, term: &Term) -> u64 {
        let weight = |cell: Cell| u64::from(cell.as_sym().map_or(1, |symbol| self.weight(symbol)));
        occurrences(term).map(|(cell, count)| weight(cell) * count as u64).sum()
    }

    pub(super) fn compare_symbols(&self, f: Sym, g: Sym) -> Option<Ordering> {
        let is_top = |symbol| self.top.is_some_and(|top| self.precedence.equivalent(top, symbol));
        self.precedence.compare(f, g).or_else(|| (is_top(f) || is_top(g)).then(|| is_top(f).cmp(&is_top(g))))
    }

    pub(super) fn compare(&self, s: &Term, t: &Term, budget: &Budget) -> Result<Option<Ordering>, Stop> {
        budget.spend(2 + (s.len() + t.len()) / 4)?;
        let mut balance = Balance::default();
        balance.add(self, s, 1);
        balance.add(self, t, -1);
        if balance.has_laws {
            return self.compare_modulo(s, t, budget);
        }
        let (mut may_exceed, mut may_trail) = (true, true);
        // The terms agree before `offset`, so it is the place of the current subterm in both.
        let (mut offset, mut difference) = (0, 0);
        let found = loop {
            may_exceed &= balance.deficit == 0;
            may_trail &= balance.surplus == 0;
            if balance.weight != 0 {
                break Some(balance.weight.cmp(&0));
            }
            let (a, b) = (s.at(offset), t.at(offset));
            match (a.root(), b.root()) {
                (Some(f), Some(g)) if self.precedence.equivalent(f, g) => {}
                (Some(f), Some(g)) => break self.compare_symbols(f, g),
                _ if a == b => break Some(Equal),
                (f, _) => break Some(if f.is_some() { Greater } else { Less }),
            }
            if difference <= offset {
                let Some(distance) = self.first_difference(&a[1..], &b[1..]) else { break Some(Equal) };
                difference = offset + 1 + distance;
            }
            let mut inner = offset + 1;
            while inner + s[inner].size() <= difference {
                inner += s[inner].size();
            }
            for (term, sign) in [(s, -1), (t, 1)] {
                balance.add(self, &term[offset..inner], sign);
                balance.add(self, &term[inner + term[inner].size()..offset + term[offset].size()], sign);
            }
            offset = inner;
        };
        Ok(found.filter(|&ordering| (may_exceed || ordering != Greater) && (may_trail || ordering != Less)))
    }

    #[inline(never)]
    fn compare_modulo(&self, s: &Term, t: &Term, budget: &Budget) -> Result<Option<Ordering>, Stop> {
        match self.at_least(s, t, budget)? {
            None => Ok(self.at_least(t, s, budget)?.map(Ordering::reverse)),
            decided => Ok(decided),
        }
    }

    /// Compares the arguments of terms that have one weight and equivalent roots.
    fn break_tie(&self, root: Sym, s: &Term, t: &Term, budget: &Budget) -> Result<Option<Ordering>, Stop> {
        if !s[0].is_commutative() {
            let mut pairs = s.args().zip(t.args()).map(|(a, b)| self.at_least(a, b, budget));
            return pairs.find(|found| *found != Ok(Some(Equal))).unwrap_or(Ok(Some(Equal)));
        }
        let mut summands = Summands::new(self, budget);
        let (left, right) = summands.uncancelled(s, t)?;
        let greater = match s[0].is_ac() {
            _ if left.is_empty() && right.is_empty() => return Ok(Some(Equal)),
            true => summands.outranks(root, &left, &right)?,
            false => summands.dominates(&left, &right)?,
        };
        Ok(greater.then_some(Greater))
    }

    /// The first place where the heads are not interchangeable.
    fn first_difference(&self, s: &[Cell], t: &[Cell]) -> Option<usize> {
        let alike = |(f, g)| self.precedence.equivalent(f, g) && self.weight(f) == self.weight(g);
        s.iter().zip(t).position(|(a, b)| a.head() != b.head() && !a.as_sym().zip(b.as_sym()).is_some_and(alike))
    }
}

impl Syntactic for Kbo {
    fn symbols(&self, f: Sym, g: Sym) -> Option<Ordering> {
        self.compare_symbols(f, g)
    }

    fn at_least(&self, mut s: &Term, mut t: &Term, budget: &Budget) -> Result<Option<Ordering>, Stop> {
        budget.spend(4 + s.len() + t.len())?;
        while s.len() > 1 && s[0].head() == t[0].head() && s[1].size() + 1 == s.len() {
            (s, t) = (&s[1..], &t[1..]);
        }
        let mut balance = Balance::default();
        balance.add(self, s, 1);
        balance.add(self, t, -1);
        if balance.deficit > 0 {
            return Ok(None);
        }
        let found = match (self.term_weight(s).cmp(&self.term_weight(t)), s.root(), t.root()) {
            (Equal, Some(f), Some(g)) => match self.compare_symbols(f, g) {
                Some(Equal) => deep(|| self.break_tie(f, s, t, budget))?,
                by_precedence => by_precedence,
            },
            (Equal, f, g) => Some(f.cmp(&g)),
            (by_weight, ..) => Some(by_weight),
        };
        Ok(found.filter(|&ordering| ordering != Less))
    }
}

/// Each cell, with the number of times that it would occur if sums were not flattened.
pub(super) fn occurrences(term: &Term) -> impl Iterator<Item = (Cell, usize)> {
    let count = |offset: usize| if term[offset].is_ac() { term.at(offset).args().count() - 1 } else { 1 };
    (0..term.len()).map(move |offset| (term[offset], count(offset)))
}
