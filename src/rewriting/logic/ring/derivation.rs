//! Polynomials that are 0, each with the sum that shows it.

use super::atoms::Ring;
use super::polynomial::Polynomial;
use crate::rewriting::logic::Clause;
use crate::rewriting::term::{Cell, Renumbering, TermBuf, Var};
use crate::run::{Budget, Stop};

/// Each line cites earlier ones.
#[derive(Default)]
pub(crate) struct Derivation(pub Vec<Line>);

pub(crate) struct Line {
    pub polynomial: Polynomial,
    /// Its variables are those below this.
    pub variables: Var,
    pub origin: Origin,
    /// They add up to the polynomial, unless that comes from a clause.
    pub summands: Vec<Summand>,
}

pub(crate) enum Origin {
    /// By its place among the problem's clauses. The variables are numbered as they appear there.
    Input(usize),
    Equality(Clause),
    /// Of two lines, on this monomial.
    Superposition(Polynomial),
    /// Of a line with `a * a -> a`, for this atom.
    Idempotence(Polynomial),
    /// An instance in which two atoms have become this one.
    Merging(Polynomial),
    /// The first summand is reduced by the others.
    Reduction,
}

/// A multiple of an instance of a line.
pub(crate) struct Summand {
    pub line: usize,
    pub values: Vec<TermBuf>,
    pub times: Polynomial,
}

/// Each variable below `limit`, as its own value.
pub(super) fn identity(limit: Var) -> Vec<TermBuf> {
    (0..limit).map(|variable| vec![Cell::var(variable)]).collect()
}

impl Line {
    /// The line for a sum, with its variables numbered from 0.
    pub(super) fn new(
        polynomial: &Polynomial,
        mut origin: Origin,
        mut summands: Vec<Summand>,
        ring: &mut Ring,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        if ring.is_propositional() {
            return Ok(Self { polynomial: polynomial.clone(), variables: 0, origin, summands });
        }
        let mut renumbering = Renumbering::default();
        let polynomial = ring.change(polynomial, budget, &mut |atom| renumbering.apply(atom))?;
        let variables = renumbering.originals().len() as Var;
        if let Origin::Superposition(site) | Origin::Idempotence(site) | Origin::Merging(site) = &mut origin {
            *site = ring.change(site, budget, &mut |atom| renumbering.apply(atom))?;
        }
        for Summand { values, times, .. } in &mut summands {
            *times = ring.change(times, budget, &mut |atom| renumbering.apply(atom))?;
            values.iter_mut().for_each(|value| *value = renumbering.apply(value));
        }
        Ok(Self { polynomial, variables, origin, summands })
    }
}

impl Derivation {
    /// The inputs whose clauses it uses, by the places of those clauses.
    pub fn clauses(&self) -> impl Iterator<Item = usize> {
        self.0.iter().filter_map(|line| if let Origin::Input(index) = line.origin { Some(index) } else { None })
    }

    /// Only the lines that those `wanted` rest on.
    pub(super) fn pruned(self, wanted: &[usize]) -> Self {
        let mut is_needed = vec![false; self.0.len()];
        wanted.iter().for_each(|&line| is_needed[line] = true);
        for (number, line) in self.0.iter().enumerate().rev() {
            if is_needed[number] {
                line.summands.iter().for_each(|summand| is_needed[summand.line] = true);
            }
        }
        let (mut places, mut kept) = (vec![0; self.0.len()], Vec::new());
        for (number, mut line) in self.0.into_iter().enumerate().filter(|(number, _)| is_needed[*number]) {
            line.summands.iter_mut().for_each(|summand| summand.line = places[summand.line]);
            places[number] = kept.len();
            kept.push(line);
        }
        Self(kept)
    }
}
