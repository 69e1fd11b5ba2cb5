//! First-order terms, stored flat.
//!
//! A term is a slice of [`Cell`]s in prefix order, each holding a head and the size of its subterm.
//! A subterm is a subslice and a position is an offset, so copying, comparing and dropping never recurse.
//! The layout follows Smallbone, "Twee: an equational theorem prover" (CADE 2021).
//!
//! A cell also says whether its symbol is commutative or AC. Such terms are kept [`canonical`].

mod arrange;
mod connective;
mod matcher;
mod signature;
mod substitution;

use std::collections::BTreeSet;
use std::fmt;

pub(crate) use arrange::{argument_order, arrange, canonical, close_arranged, plain, sum, summands};
pub(crate) use connective::Connective;
pub(crate) use matcher::{Matcher, lonely_vars};
pub(crate) use signature::{LARGEST_NUMERAL, Laws, Scope, Signature, variable_name, write_variable_name};
pub(crate) use substitution::{
    Bindings, Renumbering, instance, matches, renamed, substitute, substitute_in_place, with_values,
};

/// A borrowed term.
pub(crate) type Term = [Cell];
/// An owned term.
pub(crate) type TermBuf = Vec<Cell>;
pub(crate) type Var = u32;

/// The most cells that a term may have.
pub(crate) const MAX_SIZE: usize = 1 << 26;

const VARIABLE: u32 = 1 << 31;
const COMMUTATIVE: u32 = 1 << 30;
const ASSOCIATIVE: u32 = 1 << 29;

/// A function symbol or constant of a [`Signature`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Sym(u32);

impl Sym {
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// Its place in the signature, for tables by symbol.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Cell(u64);

impl Cell {
    #[inline]
    pub const fn var(variable: Var) -> Self {
        Self(((VARIABLE | variable) as u64) << 32 | 1)
    }

    #[inline]
    pub fn new(symbol: Sym, size: usize) -> Self {
        Self(u64::from(symbol.0) << 32 | size as u64)
    }

    /// The symbol or variable as one number, for telling heads apart.
    #[inline]
    pub const fn head(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// The number of cells in the subterm that starts here.
    #[inline]
    pub fn size(self) -> usize {
        self.0 as u32 as usize
    }

    #[inline]
    pub fn is_var(self) -> bool {
        self.head() & VARIABLE != 0
    }

    #[inline]
    pub fn as_var(self) -> Option<Var> {
        self.is_var().then(|| self.head() & !VARIABLE)
    }

    #[inline]
    pub fn as_sym(self) -> Option<Sym> {
        (!self.is_var()).then(|| Sym(self.head() & !(COMMUTATIVE | ASSOCIATIVE)))
    }

    /// Whether the order of its arguments does not matter. True of an AC symbol too.
    #[inline]
    pub fn is_commutative(self) -> bool {
        self.head() & COMMUTATIVE != 0
    }

    /// Whether it is associative and commutative, and so has two or more arguments.
    #[inline]
    pub fn is_ac(self) -> bool {
        self.head() & ASSOCIATIVE != 0
    }

    fn obeying(self, laws: Laws) -> Self {
        let bits = if laws.associative { COMMUTATIVE | ASSOCIATIVE } else { COMMUTATIVE };
        Self(self.0 | u64::from(bits) << 32)
    }

    #[inline]
    pub fn resized(self, size: usize) -> Self {
        Self(self.0 >> 32 << 32 | size as u64)
    }
}

impl fmt::Debug for Cell {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_var() {
            Some(variable) => write!(formatter, "x{variable}"),
            None => write!(formatter, "f{}/{}", self.as_sym().map_or(0, Sym::index), self.size()),
        }
    }
}

/// Terms that lie one after another, such as the arguments of a term.
#[derive(Clone)]
pub(crate) struct Terms<'a>(pub &'a [Cell]);

impl<'a> Iterator for Terms<'a> {
    type Item = &'a Term;

    #[inline]
    fn next(&mut self) -> Option<&'a Term> {
        let (first, rest) = self.0.split_at(self.0.first()?.size());
        self.0 = rest;
        Some(first)
    }
}

pub(crate) trait TermExt {
    fn as_var(&self) -> Option<Var>;
    fn root(&self) -> Option<Sym>;
    fn args(&self) -> Terms<'_>;
    /// The subterm at `offset`.
    fn at(&self, offset: usize) -> &Term;
    /// Every occurrence of a variable, from left to right.
    fn vars(&self) -> impl Iterator<Item = Var>;
    /// Every occurrence of a symbol, from left to right.
    fn symbols(&self) -> impl Iterator<Item = Sym>;
    /// One more than the greatest variable, or 0.
    fn var_limit(&self) -> Var;
    fn is_ground(&self) -> bool;
    fn has_var(&self, variable: Var) -> bool;
    /// Whether a symbol in it is commutative or AC, so that syntactic methods do not apply.
    fn has_laws(&self) -> bool;
    /// A variable of this term that `other` lacks.
    fn var_outside(&self, other: &Term) -> Option<Var>;
    /// This term with `replacement` in place of the subterm at `offset`. It may need to be made [`canonical`].
    fn replaced(&self, offset: usize, replacement: &Term) -> TermBuf;
}

impl TermExt for Term {
    #[inline]
    fn as_var(&self) -> Option<Var> {
        self[0].as_var()
    }

    #[inline]
    fn root(&self) -> Option<Sym> {
        self[0].as_sym()
    }

    #[inline]
    fn args(&self) -> Terms<'_> {
        Terms(&self[1..])
    }

    #[inline]
    fn at(&self, offset: usize) -> &Term {
        &self[offset..offset + self[offset].size()]
    }

    fn vars(&self) -> impl Iterator<Item = Var> {
        self.iter().filter_map(|cell| cell.as_var())
    }

    fn symbols(&self) -> impl Iterator<Item = Sym> {
        self.iter().filter_map(|cell| cell.as_sym())
    }

    fn var_limit(&self) -> Var {
        self.vars().max().map_or(0, |greatest| greatest + 1)
    }

    fn is_ground(&self) -> bool {
        self.vars().next().is_none()
    }

    fn has_var(&self, variable: Var) -> bool {
        self.contains(&Cell::var(variable))
    }

    fn has_laws(&self) -> bool {
        self.iter().any(|cell| cell.is_commutative())
    }

    fn var_outside(&self, other: &Term) -> Option<Var> {
        let mut present = vec![false; other.var_limit() as usize];
        other.vars().for_each(|variable| present[variable as usize] = true);
        self.vars().find(|&variable| present.get(variable as usize) != Some(&true))
    }

    fn replaced(&self, offset: usize, replacement: &Term) -> TermBuf {
        let old_size = self[offset].size();
        let mut result = [&self[..offset], replacement, &self[offset + old_size..]].concat();
        for (index, cell) in result[..offset].iter_mut().enumerate() {
            if index + cell.size() > offset {
                *cell = cell.resized(cell.size() - old_size + replacement.len());
            }
        }
        result
    }
}

/// Starts an application at the end of `out`. Append its arguments, then [`close`] the returned offset.
#[inline]
pub(crate) fn open(out: &mut TermBuf, symbol: Sym) -> usize {
    out.push(Cell::new(symbol, 1));
    out.len() - 1
}

#[inline]
pub(crate) fn close(out: &mut TermBuf, start: usize) {
    out[start] = out[start].resized(out.len() - start);
}

pub(crate) fn apply<T: AsRef<Term>>(symbol: Sym, arguments: impl IntoIterator<Item = T>) -> TermBuf {
    let mut out = TermBuf::new();
    open(&mut out, symbol);
    arguments.into_iter().for_each(|argument| out.extend_from_slice(argument.as_ref()));
    close(&mut out, 0);
    out
}

/// Whether `part` occurs in one of `terms`, which lie in a row.
/// Subterms of one size do not overlap, so this takes linear time.
pub(crate) fn occurs(part: &Term, terms: &[Cell]) -> bool {
    (0..terms.len()).any(|offset| terms[offset] == part[0] && terms.at(offset) == part)
}

/// `left = right`, or `left != right`, as a condition of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Literal {
    pub left: TermBuf,
    pub right: TermBuf,
    pub equal: bool,
}

/// `left = right if conditions`. As a rule it is read from left to right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Equation {
    pub left: TermBuf,
    pub right: TermBuf,
    pub conditions: Vec<Literal>,
}

impl Equation {
    pub fn new(left: TermBuf, right: TermBuf) -> Self {
        Self { left, right, conditions: Vec::new() }
    }

    pub fn size(&self) -> usize {
        self.left.len() + self.right.len()
    }

    /// Both sides, then the sides of each condition.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        let conditions = self.conditions.iter().flat_map(|condition| [&condition.left, &condition.right]);
        [&self.left, &self.right].into_iter().chain(conditions).map(Vec::as_slice)
    }

    /// Every occurrence of a symbol in its [`terms`](Self::terms).
    pub fn symbols(&self) -> impl Iterator<Item = Sym> {
        self.terms().flat_map(TermExt::symbols)
    }

    /// The equation with `change` made to each of its [`terms`](Self::terms), in that order.
    pub fn map(&self, mut change: impl FnMut(&Term) -> TermBuf) -> Self {
        let (left, right) = (change(&self.left), change(&self.right));
        let conditions = self.conditions.iter().map(|condition| Literal {
            left: change(&condition.left),
            right: change(&condition.right),
            equal: condition.equal,
        });
        Self { left, right, conditions: conditions.collect() }
    }

    pub fn flipped(&self) -> Self {
        Self { left: self.right.clone(), right: self.left.clone(), conditions: self.conditions.clone() }
    }

    /// The same equation with its variables numbered from 0 in order of appearance.
    pub fn renumbered(&self) -> Self {
        let mut renumbering = Renumbering::default();
        self.map(|term| renumbering.apply(term))
    }

    pub fn var_limit(&self) -> Var {
        self.terms().map(TermExt::var_limit).max().unwrap_or(0)
    }

    /// A variable that matching the left side would leave without a value.
    pub fn unbound_var(&self) -> Option<Var> {
        self.terms().skip(1).find_map(|term| term.var_outside(&self.left))
    }

    /// The variables that occur on both sides.
    pub fn shared_vars(&self) -> Vec<Var> {
        let [left, right] = [&self.left, &self.right].map(|side| side.vars().collect::<BTreeSet<Var>>());
        left.intersection(&right).copied().collect()
    }

    /// The equation that makes `symbol`, applied to the shared variables, a name for the left side.
    pub fn naming(&self, symbol: Sym) -> Self {
        Self::new(
            self.left.clone(),
            apply(symbol, self.shared_vars().into_iter().map(|variable| [Cell::var(variable)])),
        )
    }

    /// Whether it is `f(x, y) = f(y, x)`, in plain terms.
    pub fn is_commutativity(&self) -> bool {
        let [x, y] = [0, 1].map(Cell::var);
        self.size() == 6
            && self
                .left
                .root()
                .is_some_and(|f| self.renumbered() == Self::new(apply(f, [[x], [y]]), apply(f, [[y], [x]])))
    }

    /// Whether it is `f(f(x, y), z) = f(x, f(y, z))` or its converse, in plain terms.
    pub fn is_associativity(&self) -> bool {
        let ([x, y, z], Some(f), 10) =
            ([0, 1, 2].map(|variable| vec![Cell::var(variable)]), self.left.root(), self.size())
        else {
            return false;
        };
        let law = Self::new(apply(f, [&apply(f, [&x, &y]), &z]), apply(f, [&x, &apply(f, [&y, &z])]));
        self.renumbered() == law || self.flipped().renumbered() == law
    }

    /// Whether it can rewrite from left to right.
    pub fn is_rule_shaped(&self) -> bool {
        self.left.root().is_some() && self.unbound_var().is_none()
    }
}
