//! The datatypes and functions that one conjecture is about, with a symbol for each instance of a polymorphic one.
//!
//! Since each symbol has one sort, matching a pattern that is no variable can never mix sorts.

use num_bigint::BigInt;

use crate::rewriting::term::{Equation, Signature, Sym, Term, TermExt};

/// A place in [`Program::sorts`].
pub(crate) type SortId = usize;

#[derive(Clone, Debug)]
pub(crate) struct Sort {
    /// As it is shown, such as `list(nat)`.
    pub name: String,
    pub kind: Kind,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    /// The finite terms of these constructors, of which there is at least one.
    Datatype(Vec<Sym>),
    /// Any set that is not empty: a type variable or an uninterpreted sort.
    Open,
    Integer,
    /// Functions. This symbol applies one to its arguments.
    Function(Sym),
}

#[derive(Clone, Debug)]
pub(crate) struct Symbol {
    pub arguments: Vec<SortId>,
    pub result: SortId,
    pub role: Role,
    /// The equations that say what it computes. Their variables are numbered in order of appearance, and
    /// they have no conditions: those have become `if`.
    pub equations: Vec<Equation>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Constructor,
    /// Each left side applies it to linear constructor patterns, and no two overlap. Where none matches,
    /// as for a selector on another constructor, its value is some unknown one.
    Defined {
        terminates: bool,
    },
    /// A function without recursion that stands for a `match` in another's definition, on its first argument.
    Match,
    /// `if(true, x, y) = x` and `if(false, x, y) = y`.
    If,
    /// Equality as a Boolean function. Its first equation is `equal(x, x) = true`. On a datatype the
    /// others compare two constructors, and then their arguments from left to right with `if`.
    Equal,
    /// A function value, over the values that it captures. It has no equations of its own.
    Closure,
    /// Applies a function. It has an equation for each [`Closure`](Self::Closure) of that sort.
    Apply,
    Numeral(BigInt),
    /// A built-in function on integers, by its name in SMT-LIB. Proofs know nothing about it.
    Arithmetic,
    /// Any function at all.
    Free,
}

/// An equation that is to hold for all values of its variables, in plain terms. Its conditions are all
/// equations: `s != t` is `equal(s, t) = false`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Clause {
    pub equation: Equation,
    /// The sort of each variable.
    pub sorts: Vec<SortId>,
}

/// A clause that the session takes to hold: an axiom, or an earlier theorem.
#[derive(Clone, Debug)]
pub(crate) struct Given {
    pub name: String,
    pub clause: Clause,
    pub is_theorem: bool,
}

#[derive(Clone)]
pub(crate) struct Program {
    /// For showing terms. The instances of one symbol share a name.
    pub signature: Signature,
    pub sorts: Vec<Sort>,
    /// In the order of the signature. A function comes after those that it calls, but for recursion.
    pub symbols: Vec<Symbol>,
    pub givens: Vec<Given>,
    /// The datatype of `truth` and `falsity`.
    pub boolean: SortId,
    pub truth: Sym,
    pub falsity: Sym,
}

impl Program {
    pub fn symbol(&self, symbol: Sym) -> &Symbol {
        &self.symbols[symbol.index()]
    }

    /// Adds a symbol, even if another has this name.
    pub fn add(&mut self, name: &str, symbol: Symbol) -> Sym {
        let added = self.signature.add_namesake(name, symbol.arguments.len());
        self.symbols.push(symbol);
        added
    }

    /// None unless the sort is a datatype.
    pub fn constructors(&self, sort: SortId) -> &[Sym] {
        if let Kind::Datatype(constructors) = &self.sorts[sort].kind { constructors } else { &[] }
    }

    /// The constructor at the root of `term`, if there is one.
    pub fn constructor_of(&self, term: &Term) -> Option<Sym> {
        term.root().filter(|&symbol| self.symbol(symbol).role == Role::Constructor)
    }

    /// `variables` gives the sorts of the term's variables.
    pub fn sort_of(&self, term: &Term, variables: &[SortId]) -> SortId {
        term.root().map_or_else(|| variables[term.as_var().unwrap_or(0) as usize], |symbol| self.symbol(symbol).result)
    }
}
