//! Seeded formulas, and their values in small models.

use std::fmt;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

pub const LETTERS: [&str; 5] = ["p", "q", "r", "s", "t"];
const CONNECTIVES: [&str; 5] = ["and", "or", "=>", "<=>", "xor"];

#[derive(Clone, Copy, PartialEq)]
pub enum Logic {
    Propositional,
    /// `P` and `Q` of variables.
    Monadic,
    /// `P` and `=`, of terms over `a`, `b` and `f`.
    Equational,
}

/// `f` some times, on a variable or else on `a` or `b`.
pub struct Term {
    depth: usize,
    leaf: Result<usize, usize>,
}

pub enum Formula {
    Truth(bool),
    Letter(usize),
    Predicate(usize, Term),
    Equal(Term, Term),
    Not(Box<Formula>),
    Binary(usize, Box<[Formula; 2]>),
    /// Whether it is `forall`, and its variable, which is the number of quantifiers around it.
    Quantified(bool, usize, Box<Formula>),
}

/// Sets are bits. The elements are numbers below 4.
#[derive(Default)]
pub struct Model {
    pub letters: usize,
    elements: usize,
    predicates: [usize; 2],
    constants: [usize; 2],
    function: [usize; 2],
}

pub struct Random(TestRng);

impl Random {
    pub fn new() -> Self {
        Self(TestRng::from_seed(RngAlgorithm::XorShift, b"formulas, seeded"))
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.0.random_range(0..limit)
    }

    fn term(&mut self, bound: usize) -> Term {
        let leaf = if self.below(bound + 1) > 0 { Ok(self.below(bound)) } else { Err(self.below(2)) };
        Term { depth: self.below(4) / 3, leaf }
    }

    pub fn formula(&mut self, logic: Logic, depth: usize, bound: usize) -> Formula {
        let is_quantified = logic != Logic::Propositional && depth > 0 && self.below(2 + 2 * bound) == 0;
        if is_quantified || logic == Logic::Monadic && bound == 0 && depth == 0 {
            return Formula::Quantified(self.below(2) == 0, bound, self.formula(logic, depth, bound + 1).into());
        }
        match (depth, logic) {
            (0, _) if self.below(30) == 0 => Formula::Truth(self.below(2) == 0),
            (0, Logic::Propositional) => Formula::Letter(self.below(LETTERS.len())),
            (0, Logic::Monadic) => Formula::Predicate(self.below(2), Term { depth: 0, leaf: Ok(self.below(bound)) }),
            (0, _) if self.below(3) == 0 => Formula::Predicate(0, self.term(bound)),
            (0, _) => Formula::Equal(self.term(bound), self.term(bound)),
            _ if self.below(6) == 0 => Formula::Not(self.formula(logic, depth - 1, bound).into()),
            _ => Formula::Binary(self.below(5), [0, 1].map(|_| self.formula(logic, depth - 1, bound)).into()),
        }
    }
}

impl Logic {
    /// Up to what its formulas can tell, these are all the models; with `=`, all that have only `a` and `b`.
    pub fn models(self) -> Vec<Model> {
        let model = |n: usize| match self {
            Self::Propositional => Model { letters: n, ..Model::default() },
            Self::Monadic => Model { elements: 1 + n % 15, predicates: [0b1010, 0b1100], ..Model::default() },
            Self::Equational if n < 16 => Model {
                elements: 0b11,
                predicates: [n % 4, 0],
                constants: [0, 1],
                function: [n >> 2 & 1, n >> 3],
                letters: 0,
            },
            Self::Equational => Model { elements: 1, predicates: [n % 2, 0], ..Model::default() },
        };
        (0..32).map(model).collect()
    }
}

impl Model {
    fn value(&self, term: &Term, values: &[usize]) -> usize {
        let leaf = term.leaf.map_or_else(|constant| self.constants[constant], |variable| values[variable]);
        (0..term.depth).fold(leaf, |value, _| self.function[value])
    }

    pub fn holds(&self, formula: &Formula, values: &[usize]) -> bool {
        match formula {
            Formula::Truth(truth) => *truth,
            Formula::Letter(letter) => self.letters >> letter & 1 == 1,
            Formula::Predicate(predicate, term) => self.predicates[*predicate] >> self.value(term, values) & 1 == 1,
            Formula::Equal(left, right) => self.value(left, values) == self.value(right, values),
            Formula::Not(negated) => !self.holds(negated, values),
            Formula::Binary(connective, operands) => {
                let [p, q] = [0, 1].map(|side| self.holds(&operands[side], values));
                [p && q, p || q, !p || q, p == q, p != q][*connective]
            }
            Formula::Quantified(is_universal, _, body) => {
                let mut elements = (0..4).filter(|element| self.elements >> element & 1 == 1);
                elements.any(|it| self.holds(body, &[values, &[it]].concat()) != *is_universal) != *is_universal
            }
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let leaf = self.leaf.map_or_else(|constant| ["a", "b"][constant].to_owned(), |variable| format!("x{variable}"));
        write!(out, "{}{leaf}{}", "f(".repeat(self.depth), ")".repeat(self.depth))
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Truth(truth) => write!(out, "{truth}"),
            Self::Letter(letter) => write!(out, "{}", LETTERS[*letter]),
            Self::Predicate(predicate, term) => write!(out, "{}({term})", ["P", "Q"][*predicate]),
            Self::Equal(left, right) => write!(out, "{left} = {right}"),
            Self::Not(negated) => write!(out, "(not {negated})"),
            Self::Binary(connective, both) => write!(out, "({} {} {})", both[0], CONNECTIVES[*connective], both[1]),
            Self::Quantified(is_universal, variable, body) => {
                write!(out, "({} x{variable}. {body})", if *is_universal { "forall" } else { "exists" })
            }
        }
    }
}
