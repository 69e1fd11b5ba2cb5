//! What a command says, before any name in it is looked up.

use super::Tree;
use super::geometry::GeometryCommand;
use super::polynomial::{Expression, PolynomialCommand, System};
use crate::report::{Fixity, Span};

/// A name, without its quotes, and where it stands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Word {
    pub text: String,
    pub span: Span,
}

impl Word {
    pub(super) fn into_lowercase(self) -> Self {
        Self { text: self.text.to_lowercase(), ..self }
    }
}

/// A whole number and where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Number {
    pub value: usize,
    pub span: Span,
}

/// A symbol on its own. The arity tells negation, `-/1`, from subtraction, `-/2`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SymbolName {
    pub word: Word,
    pub arity: Option<usize>,
}

/// Levels of equal precedence, the greatest first: `i > * ~ / > e` is `[[i], [*, /], [e]]`.
pub(crate) type Chain = Vec<Vec<SymbolName>>;

/// One symbol of an `ac` or `commutative` command.
#[derive(Clone, Debug)]
pub(crate) struct LawSpec {
    pub symbol: Word,
    pub identity: Option<Word>,
    pub idempotent: bool,
}

/// `list(a) = nil | cons(a, list(a))`.
#[derive(Clone, Debug)]
pub(crate) struct DatatypeSpec {
    pub head: Tree,
    pub constructors: Vec<Tree>,
}

#[derive(Clone, Debug)]
pub(crate) enum OrderSpec {
    Auto,
    Ask,
    Lpo(Vec<Chain>),
    Rpo(Vec<Chain>),
    Kbo {
        chains: Vec<Chain>,
        weights: Vec<(SymbolName, Number)>,
    },
    /// Each tree has `=` at its root.
    Poly(Vec<Tree>),
}

/// How a path ordering compares the arguments of one symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ArgumentOrder {
    Left,
    Right,
    Multiset,
}

#[derive(Clone, Debug)]
pub(crate) enum Expectation {
    /// One of `ok proved disproved partly unknown error`, in lower case.
    Status(Word),
    /// `10 rules`, with the noun in lower case.
    Count { count: Number, noun: Word },
    /// A term or formula, and the text it was read from.
    Value { tree: Tree, text: Word },
    /// A polynomial that is no term, such as `2x`.
    Polynomial(Word),
    /// Polynomials in braces, and where they stand.
    System(Vec<Expression>, Span),
}

/// Words of the language itself, such as a setting or a method, are in lower case. Other words are as typed.
#[derive(Clone, Debug)]
pub(crate) enum Command {
    Help(Option<Word>),
    Tutorial(Option<Word>),
    Hint,
    Show(Option<Word>),
    Undo(Option<Number>),
    Redo(Option<Number>),
    Reset,
    Delete(Vec<Word>),
    Quit,
    Load(Word),
    Save(Word),
    Export(Word),
    Certificate(Word),
    Verify(Word),
    Explain(Option<Word>),
    Set {
        key: Word,
        value: Word,
    },
    Expect(Expectation),
    Infix {
        operator: Word,
        fixity: Fixity,
    },
    Vars(Vec<Word>),
    Constants(Vec<Word>),
    Axiom {
        name: Option<Word>,
        formula: Tree,
    },
    Rule {
        name: Option<Word>,
        formula: Tree,
    },
    /// `ac`, or `commutative`.
    Laws {
        symbols: Vec<LawSpec>,
        associative: bool,
    },
    /// Datatypes that may refer to each other.
    Datatype(Vec<DatatypeSpec>),
    Symbol {
        names: Vec<Word>,
        /// The operands of its root are the sorts of the arguments, and then that of the result.
        sort: Tree,
    },
    Define(Vec<Tree>),
    Check(Word),
    Order(OrderSpec),
    Status {
        symbol: SymbolName,
        status: ArgumentOrder,
    },
    Compare(Tree, Tree),
    Normalize {
        term: Tree,
        outermost: bool,
    },
    /// At most two rules.
    CriticalPairs(Vec<Word>),
    Complete {
        ordered: bool,
    },
    Step(Option<Number>),
    Orient {
        name: Word,
        reverse: bool,
    },
    Deduce(Word, Word),
    Interreduce,
    Introduce {
        symbol: Word,
        /// The name of an equation, or a term.
        meaning: Option<Tree>,
    },
    Choose(Number),
    Prove {
        name: Option<Word>,
        goal: Option<Tree>,
        method: Option<Word>,
        /// The variable of `by induction on x`.
        on: Option<Word>,
    },
    /// The number of elements.
    Model(Option<Number>),
    /// In these three each tree has `=` at its root, and the number is the limit.
    Unify(Vec<Tree>, Option<Number>),
    Match(Vec<Tree>, Option<Number>),
    Narrow(Vec<Tree>, Option<Number>),
    Polynomial(PolynomialCommand),
    Geometry(GeometryCommand),
    Draw(Word, Option<System>),
    /// The version of a saved session.
    Format(Number),
    /// A part of a saved session, with any number of items.
    Restore {
        keyword: Word,
        items: Vec<Tree>,
    },
}
