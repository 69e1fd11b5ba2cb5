//! Canonical forms of expressions with radicals, exponentials and logarithms (Buchberger and Loos, "Algebraic
//! simplification", 1982, sections 3 to 7).
//!
//! A [`Value`] is a quotient of sums of products of [`Atom`]s. Variables are real, and every function takes its
//! principal value. Each step is an identity wherever the conditions that the [`Simplifier`] has collected hold, so a
//! value that comes out as 0 is 0. That other values are not 0 needs the atoms to be independent, and [`Class`] says
//! how far that is known.

mod algebraic;
mod class;
mod denest;
mod domain;
mod exponential;
mod flat;
mod integers;
mod johnson;
mod line;
mod numeric;
mod quotient;
mod radical;
mod relations;
mod sum;
mod waves;

use std::cell::RefCell;

pub(crate) use class::Class;
pub(crate) use quotient::{MOST_BITS, MOST_EXPONENT, Value};
pub(crate) use relations::Relations;
pub(crate) use sum::{Atom, Base, Exponent, HALF, Product, Sum};

use super::number::Rational;
use crate::run::{Budget, Stop};

/// Why an operation has no value.
#[derive(Debug)]
pub(crate) enum Obstacle {
    Stopped(Stop),
    /// A divisor, or the argument of a logarithm, is zero.
    Zero,
    /// A power is beyond [`MOST_BITS`] or [`MOST_EXPONENT`].
    TooLarge,
    Undecided(&'static str),
}

pub(crate) type Found<T> = Result<T, Obstacle>;

impl From<Stop> for Obstacle {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// What was done on the way to a value.
pub(crate) enum Event {
    Cancelled(Sum),
    /// Numerator and denominator were multiplied by it.
    Rationalized(Sum),
    /// The factors of a radicand or of the argument of a logarithm, with their multiplicities.
    Factored(Vec<(Sum, Exponent)>),
    Denested,
    /// The minimal polynomial is in the first variable.
    Identified {
        number: Sum,
        minimal: Sum,
        value: Sum,
    },
    Reduced {
        from: Sum,
        to: Sum,
    },
    Differentiated {
        of: Value,
        derivative: Value,
    },
    /// The sum is 0 at these points, one from each interval on which it is smooth.
    Sampled {
        sum: Sum,
        variable: usize,
        points: Vec<Rational>,
    },
    /// The sum of logarithms is real, and its exponential is 1.
    Exponentiated(Sum),
}

pub(crate) struct Simplifier<'a> {
    variables: usize,
    relations: Option<Relations>,
    domain: RefCell<domain::Domain>,
    /// None while nobody is listening.
    events: RefCell<Option<Vec<Event>>>,
    seed: u64,
    budget: &'a Budget,
}

impl<'a> Simplifier<'a> {
    pub fn new(variables: usize, relations: Option<Relations>, seed: u64, budget: &'a Budget) -> Self {
        Self { variables, relations, domain: RefCell::default(), events: RefCell::default(), seed, budget }
    }

    /// The result of `task`, and what was done for it if that is wanted.
    pub fn watching<T>(&self, is_wanted: bool, task: impl FnOnce() -> T) -> (T, Vec<Event>) {
        let outer = self.events.replace(is_wanted.then(Vec::new));
        (task(), self.events.replace(outer).unwrap_or_default())
    }

    fn quietly<T>(&self, task: impl FnOnce() -> T) -> T {
        self.watching(false, task).0
    }

    fn tell(&self, event: impl FnOnce() -> Event) {
        if let Some(events) = &mut *self.events.borrow_mut() {
            events.push(event());
        }
    }

    /// An improvement that is given up if it takes more than `units` of work.
    fn attempt<T>(&self, units: u64, task: impl FnOnce() -> Found<Option<T>>) -> Found<Option<T>> {
        let found = self.budget.within(units, || match self.quietly(task) {
            Err(Obstacle::Stopped(stop)) => Err(stop),
            other => Ok(other.ok().flatten()),
        });
        Ok(found?.flatten())
    }

    /// `value` with the relations among its atoms applied that sums and products do not see.
    pub fn settled(&self, value: &Value) -> Found<Value> {
        let mut value = self.with_common_exponents(value)?;
        if value.above.atoms().any(Atom::is_dependent) {
            value = self.with_numbers_identified(&value)?;
        }
        self.reduced(value)
    }

    /// `value` settled and tested for zero, as an argument or a divisor must be.
    fn finished_inside(&self, value: &Value) -> Found<Value> {
        let value = self.settled(value)?;
        Ok(if self.logarithms_cancel(&value.above)? { Value::zero() } else { value })
    }

    /// The last form of `value`.
    pub fn finished(&self, value: &Value) -> Found<Value> {
        self.without_denominator(self.finished_inside(value)?)
    }
}
