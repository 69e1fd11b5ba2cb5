//! Seeded terms over f, g, a and b, and their values in models with two elements.

use std::fmt;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

#[derive(Clone, PartialEq)]
pub enum Term {
    Var(usize),
    App(char, Vec<Term>),
}

pub struct Random(TestRng);

impl Random {
    pub fn new() -> Self {
        Self(TestRng::from_seed(RngAlgorithm::XorShift, b"theories, seeded"))
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.0.random_range(0..limit)
    }

    pub fn term(&mut self, depth: usize) -> Term {
        match self.below(if depth == 0 { 5 } else { 14 }) {
            variable @ 0..3 => Term::Var(variable),
            3 => Term::App('a', vec![]),
            4 => Term::App('b', vec![]),
            5..8 => Term::App('g', vec![self.term(depth - 1)]),
            _ => Term::App('f', vec![self.term(depth - 1), self.term(depth - 1)]),
        }
    }

    pub fn equation(&mut self) -> (Term, Term) {
        let depth = 1 + self.below(2);
        (Term::App('f', vec![self.term(1), self.term(1)]), self.term(depth))
    }

    /// Two terms that are equal by two uses of `axioms`, one inside the other.
    pub fn consequence(&mut self, axioms: &[(Term, Term)]) -> (Term, Term) {
        let (inner, outer) = (&axioms[self.below(axioms.len())], &axioms[self.below(axioms.len())]);
        let values = [self.term(1), self.term(0), self.term(0)];
        let others = [self.term(1), self.term(0)];
        let around = |side: &Term, inside: &Term| {
            side.instance(&[inside.instance(&values), others[0].clone(), others[1].clone()])
        };
        (around(&outer.0, &inner.1), around(&outer.1, &inner.0))
    }
}

impl Term {
    fn instance(&self, values: &[Term]) -> Term {
        match self {
            Self::Var(variable) => values[*variable].clone(),
            Self::App(symbol, arguments) => {
                Self::App(*symbol, arguments.iter().map(|part| part.instance(values)).collect())
            }
        }
    }

    /// The bits of `model` are the tables of f, g, a and b; those of `values` are the variables.
    fn value(&self, model: u8, values: u8) -> u8 {
        let bit = match self {
            Self::Var(variable) => return values >> variable & 1,
            Self::App('f', parts) => 2 * parts[0].value(model, values) + parts[1].value(model, values),
            Self::App('g', parts) => 4 + parts[0].value(model, values),
            Self::App(constant, _) => 6 + u8::from(*constant == 'b'),
        };
        model >> bit & 1
    }

    /// The same term with the arguments of f swapped at random.
    pub fn shuffled(&self, random: &mut Random) -> Term {
        let Self::App(symbol, arguments) = self else { return self.clone() };
        let mut arguments: Vec<Term> = arguments.iter().map(|part| part.shuffled(random)).collect();
        if random.below(2) == 0 {
            arguments.reverse();
        }
        Self::App(*symbol, arguments)
    }
}

pub fn holds((left, right): &(Term, Term), model: u8) -> bool {
    (0..8).all(|values| left.value(model, values) == right.value(model, values))
}

/// Whether some value of x makes the sides equal, whatever the other variables are.
pub fn is_solvable((left, right): &(Term, Term), model: u8) -> bool {
    (0..4).all(|others| (0..2).any(|x| left.value(model, 2 * others + x) == right.value(model, 2 * others + x)))
}

impl fmt::Display for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Var(variable) => write!(formatter, "{}", ['x', 'y', 'z'][*variable]),
            Self::App(symbol, arguments) if arguments.is_empty() => write!(formatter, "{symbol}"),
            Self::App(symbol, arguments) => {
                write!(formatter, "{symbol}({})", arguments.iter().map(Term::to_string).collect::<Vec<_>>().join(", "))
            }
        }
    }
}
