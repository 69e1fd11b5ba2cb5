//! Sasaki's algorithms divide, so they work over a field: QQ, GF(p), or rational functions of the parameters.

use crate::algebra::groebner::BlockBasis;
use crate::algebra::number::{Domain, Fraction, Fractions, Integer};
use crate::algebra::poly::{Monomial, MonomialOrder, Over, Poly, Ring, Style};
use crate::algebra::sasaki::{self, Sasaki};
use crate::report::{Outcome, Status, Text, count, listing};
use crate::run::Stop;
use crate::session::polynomial::Polynomials;
use crate::session::polynomial::coefficients::Coefficients;
use crate::session::polynomial::evaluate::Work;
use crate::session::polynomial::flat::{Cleared, Flat, Plain};
use crate::session::polynomial::ring::{NamedRing, Names, Numbers};
use crate::syntax::polynomial::Devices;

/// A ring whose variables are some symbols of a flat ring and then new ones.
pub(in super::super) struct Scope {
    names: NamedRing,
    unknowns: Vec<usize>,
    /// The other symbols that occur.
    pub parameters: Vec<usize>,
    state: Polynomials,
}

/// The ring of a scope, and the given polynomials in it.
type Entered<'a, D> = Result<(Work<'a, D>, Vec<Over<D>>), Stop>;

/// Evaluates the body, an `Answer`, with the given polynomials in the ring of the scope.
macro_rules! in_field {
    ($flat:expr, $scope:expr, $given:expr, |$work:ident, $system:ident| $body:expr) => {{
        let outcome = if $scope.parameters.is_empty() {
            let ($work, $system) = $scope.over_numbers($flat, $given)?;
            $body
        } else {
            let ($work, $system) = $scope.over_parameters($flat, $given)?;
            $body
        };
        outcome.map(|outcome| $scope.annotated(outcome))
    }};
}
pub(in super::super) use in_field;

impl<B: Plain> Flat<'_, B> {
    pub(in super::super) fn scope(
        &self,
        given: &Cleared<B::Element>,
        unknowns: Vec<usize>,
        added: impl IntoIterator<Item = String>,
        order: MonomialOrder,
    ) -> Scope {
        let mut parameters = self.present_in(&[&given.polynomials[..], &given.denominators].concat());
        parameters.retain(|symbol| !unknowns.contains(symbol));
        let name = |&symbol: &usize| self.symbols[symbol].clone();
        let variables = unknowns.iter().map(name).chain(added).collect();
        let names = NamedRing { variables, parameters: parameters.iter().map(name).collect(), order, ..*self.names };
        Scope { names, unknowns, parameters, state: Polynomials::default() }
    }
}

impl Scope {
    pub fn over_numbers<'a, B: Plain>(
        &'a self,
        flat: &Flat<'a, B>,
        given: &Cleared<B::Element>,
    ) -> Entered<'a, B::Field> {
        self.enter(flat, given, flat.ring.domain.field(), |_, value| B::as_fraction(value))
    }

    /// The characteristic is zero.
    pub fn over_parameters<'a, B: Plain>(
        &'a self,
        flat: &Flat<'a, B>,
        given: &Cleared<B::Element>,
    ) -> Entered<'a, Fractions> {
        let field = Fractions::new(self.parameters.len());
        let coefficient = |monomial: &Monomial, value: &B::Element| -> Fraction {
            let term: (_, Integer) =
                (Monomial(self.parameters.iter().map(|&symbol| monomial.0[symbol]).collect()), B::lift(value));
            field.polynomial(Poly { terms: vec![term] })
        };
        self.enter(flat, given, field.clone(), coefficient)
    }

    fn enter<'a, B: Plain, D: Domain>(
        &'a self,
        flat: &Flat<'a, B>,
        given: &Cleared<B::Element>,
        domain: D,
        coefficient: impl Fn(&Monomial, &B::Element) -> D::Element,
    ) -> Entered<'a, D> {
        let (ring, budget) = (Ring { domain, order: self.names.order.clone() }, flat.budget);
        let term = |(monomial, value): &(Monomial, B::Element)| {
            let own = self.unknowns.iter().map(|&symbol| monomial.0[symbol]).chain(std::iter::repeat(0));
            (Monomial(own.take(ring.variables()).collect()), coefficient(monomial, value))
        };
        let moved = |f: &Over<B>| ring.collect(f.terms.iter().map(term).collect(), budget);
        let fractions = given.polynomials.iter().zip(&given.denominators);
        let system = fractions.map(|(f, denominator)| ring.quotient(&moved(f)?, &moved(denominator)?, budget));
        let system = system.collect::<Result<_, _>>()?;
        let (names, state, options, folding) = (&self.names, &self.state, flat.options, flat.folding);
        Ok((Work { ring, names, state, options, folding, budget }, system))
    }

    /// Says what the field was, where that matters.
    pub fn annotated(&self, outcome: Outcome) -> Outcome {
        match (outcome.status, self.parameters.is_empty(), self.names.numbers) {
            (Status::Unknown, ..) => outcome,
            (_, false, _) => {
                outcome.say("This holds for the parameters as unknowns. For special values of them it may differ.")
            }
            (_, _, Numbers::Integers) => outcome.say("This is over QQ, since the method divides by numbers."),
            _ => outcome,
        }
    }
}

pub(in super::super) fn chosen(devices: Devices) -> sasaki::Devices {
    sasaki::Devices { early: devices.early, strip: devices.strip }
}

/// Records how many S-polynomials some runs formed, unless F4 took one over.
pub(in super::super) fn with_pairs(outcome: Outcome, runs: impl IntoIterator<Item = Option<usize>>) -> Outcome {
    let pairs: Option<usize> = runs.into_iter().sum();
    pairs.into_iter().fold(outcome.with("method", "sasaki"), |outcome, pairs| outcome.with("pairs", pairs))
}

/// How a run ended, as in `stopped early, after 3 S-polynomials`.
pub(in super::super) fn effort<E>(run: &BlockBasis<E>) -> String {
    match (run.pairs, run.is_truncated) {
        (None, _) => "was completed by F4".to_owned(),
        (Some(pairs), true) => format!("stopped early, after {}", count(pairs, "S-polynomial")),
        (Some(pairs), false) => format!("was complete after {}", count(pairs, "S-polynomial")),
    }
}

impl<D: Coefficients> Work<'_, D> {
    pub(in super::super) fn sasaki(&self, devices: Devices) -> Sasaki<'_, D> {
        Sasaki { ring: &self.ring, devices: chosen(devices), options: &self.options, budget: self.budget }
    }

    /// The names of these variables, as in `x, y and z`.
    pub(in super::super) fn spelled(&self, variables: impl IntoIterator<Item = usize>) -> Text {
        listing(variables.into_iter().map(|variable| &*self.names.variables[variable]))
    }

    /// The ring of coefficients that has these variables, as in `QQ[u, v]`.
    pub(in super::super) fn coefficient_ring(&self, kept: impl IntoIterator<Item = usize>) -> String {
        let variables: Names = kept.into_iter().map(|variable| self.names.variables[variable].clone()).collect();
        let order = MonomialOrder::single(Style::Grevlex, variables.len());
        let numbers = self.names.numbers;
        let is_rational = numbers == Numbers::Integers || !self.names.parameters.is_empty();
        let numbers = if is_rational { Numbers::Rationals } else { numbers };
        NamedRing { variables, order, numbers, ..self.names.clone() }.brief()
    }
}
