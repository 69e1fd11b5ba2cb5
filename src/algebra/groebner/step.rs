//! What the engines tell an observer as they work.

use super::lift;
use crate::algebra::poly::{Monomial, Poly};
use crate::run::Stop;

/// Elements are numbered from 0 in the order of their `Given` and `Added` steps; divisors as they were passed.
/// Polynomials are in the caller's variables, with their terms in the order that the engine works in.
#[derive(Debug)]
pub(crate) enum Step<'a, E> {
    /// A generator that is not zero, made monic (over the integers, positive).
    Given {
        number: usize,
        polynomial: &'a Poly<E>,
    },
    /// A pair is taken up. The reduction of its polynomial follows, and then `Vanished` or `Added`.
    Pair {
        first: usize,
        second: usize,
        kind: PairKind,
        lcm: &'a Monomial,
        polynomial: &'a Poly<E>,
    },
    /// One term times a divisor is subtracted, which leaves `rest`.
    Subtracted {
        divisor: usize,
        multiplier: &'a Poly<E>,
        rest: &'a Poly<E>,
    },
    Vanished,
    /// A generator or a remainder is divided by its monomial factor, which leaves `rest`.
    Stripped {
        factor: &'a Monomial,
        rest: &'a Poly<E>,
    },
    /// The remainder, made monic, joins the basis.
    Added {
        number: usize,
        polynomial: &'a Poly<E>,
    },
    Discarded {
        first: usize,
        second: usize,
        criterion: Criterion,
    },
    /// At the end an element is dropped, since the leading term of `by` divides its own.
    Redundant {
        number: usize,
        by: usize,
    },
    /// At the end the other elements reduce this one's tail.
    Interreduced {
        number: usize,
        polynomial: &'a Poly<E>,
    },
    F4(lift::Event),
    /// A basis of this many elements is converted to another order.
    Converting {
        elements: usize,
        method: Conversion,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum PairKind {
    /// Over the integers: the leading coefficients are combined into their gcd.
    Gcd,
    /// The leading terms cancel.
    S,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Criterion {
    /// The leading terms have no common factor.
    Coprime,
    /// The leading term of this third element divides the pair's lcm, and its pairs with the two are accounted for.
    Chain(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Conversion {
    /// Linear algebra in a quotient ring of this dimension.
    Fglm(usize),
    Homogenising,
}

type Watcher<'a, E> = &'a mut dyn FnMut(Step<'_, E>) -> Result<(), Stop>;

/// Steps cost time to prepare, so pass `none` unless they will be shown.
pub(crate) struct Observer<'a, E>(Option<Watcher<'a, E>>);

impl<'a, E> Observer<'a, E> {
    pub fn none() -> Self {
        Self(None)
    }

    pub fn new(watcher: Watcher<'a, E>) -> Self {
        Self(Some(watcher))
    }

    pub(super) fn is_watching(&self) -> bool {
        self.0.is_some()
    }

    pub(super) fn tell(&mut self, step: Step<'_, E>) -> Result<(), Stop> {
        self.0.as_mut().map_or(Ok(()), |watcher| watcher(step))
    }

    /// Passes on a step made in another ring, whose variable `places[i]` is variable `i` here.
    pub(super) fn tell_from(&mut self, step: Step<'_, E>, places: &[usize]) -> Result<(), Stop>
    where
        E: Clone,
    {
        let moved = |monomial: &Monomial| Monomial(places.iter().map(|&place| monomial.0[place]).collect());
        let own =
            |f: &Poly<E>| Poly { terms: f.terms.iter().map(|(from, value)| (moved(from), value.clone())).collect() };
        match step {
            Step::Given { number, polynomial } => self.tell(Step::Given { number, polynomial: &own(polynomial) }),
            Step::Added { number, polynomial } => self.tell(Step::Added { number, polynomial: &own(polynomial) }),
            Step::Interreduced { number, polynomial } => {
                self.tell(Step::Interreduced { number, polynomial: &own(polynomial) })
            }
            Step::Pair { first, second, kind, lcm, polynomial } => {
                self.tell(Step::Pair { first, second, kind, lcm: &moved(lcm), polynomial: &own(polynomial) })
            }
            Step::Subtracted { divisor, multiplier, rest } => {
                self.tell(Step::Subtracted { divisor, multiplier: &own(multiplier), rest: &own(rest) })
            }
            Step::Stripped { factor, rest } => self.tell(Step::Stripped { factor: &moved(factor), rest: &own(rest) }),
            other => self.tell(other),
        }
    }
}
