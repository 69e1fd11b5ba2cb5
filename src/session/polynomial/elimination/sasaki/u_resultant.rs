//! `u-resultant by sasaki`.

use super::super::u_resultant::UResultant;
use super::field::{effort, with_pairs};
use super::solve::too_many;
use crate::algebra::poly::{Monomial, MonomialOrder, Over, Poly, Style};
use crate::algebra::sasaki;
use crate::report::{Error, Text, text};
use crate::run::{Stop, Trace};
use crate::session::polynomial::coefficients::Coefficients;
use crate::session::polynomial::evaluate::Work;
use crate::session::polynomial::flat::{Cleared, Flat, Plain};
use crate::session::{Answer, Failure};
use crate::syntax::polynomial::Devices;

impl<B: Plain> Flat<'_, B> {
    pub(in super::super) fn u_resultant_by_sasaki(
        &self,
        given: &Cleared<B::Element>,
        devices: Devices,
        trace: &mut Trace<'_>,
    ) -> Answer {
        let mut unknowns = self.present_in(&given.polynomials);
        unknowns.retain(|&symbol| symbol < self.names.variables.len());
        if unknowns.is_empty() {
            return Err(Error::new("there is no unknown to solve for").with_hint("these are all constants").into());
        }
        let (wide, weights, form) = self.with_linear_form(&unknowns)?;
        let symbols: Vec<_> = weights.iter().map(|&weight| wide.symbols[weight].clone()).collect();
        let order = MonomialOrder(vec![(Style::Grevlex, unknowns.len()), (Style::Grevlex, weights.len())]);
        let scope = self.scope(given, unknowns.clone(), symbols.clone(), order);
        let (form, sources) = (wide.shown(&form)?, [&unknowns[..], &weights, &scope.parameters].concat());
        let (value, denominator, pairs, is_probabilistic) = if scope.parameters.is_empty() {
            let (work, system) = scope.over_numbers(self, given)?;
            let found = work.u_resultant(&system, form, devices, trace)?;
            let (denominator, value) = B::cleared(&found.value, self.budget)?;
            let value = wide.placed(&value, &sources, B::Element::clone)?;
            (value, wide.ring.constant(denominator), found.run.pairs, found.run.is_probabilistic)
        } else {
            let (work, system) = scope.over_parameters(self, given)?;
            let found = work.u_resultant(&system, form, devices, trace)?;
            let (value, denominator) = work.ring.flatten(&found.value, self.budget)?;
            let placed = |f| wide.placed(f, &sources, |number| self.ring.domain.integer(number));
            (placed(&value)?, placed(&denominator)?, found.run.pairs, found.run.is_probabilistic)
        };
        let (unknowns, weights) = (&unknowns, &weights);
        let found = UResultant { value, denominator, unknowns, weights, method: "sasaki", is_probabilistic };
        Ok(with_pairs(wide.present_u_resultant(found)?, [pairs]).with("complete", true).with("symbols", symbols))
    }

    /// Takes `f` from a ring whose variable `i` is the symbol `sources[i]`.
    fn placed<E>(&self, f: &Poly<E>, sources: &[usize], image: impl Fn(&E) -> B::Element) -> Result<Over<B>, Stop> {
        let term = |(monomial, value): &(Monomial, E)| {
            let mut own = Monomial::one(self.symbols.len());
            sources.iter().zip(&monomial.0).for_each(|(&symbol, &exponent)| own.0[symbol] = exponent);
            (own, image(value))
        };
        self.ring.collect(f.terms.iter().map(term).collect(), self.budget)
    }
}

impl<D: Coefficients> Work<'_, D> {
    fn u_resultant(
        &self,
        system: &[Over<D>],
        form: Text,
        devices: Devices,
        trace: &mut Trace<'_>,
    ) -> Result<sasaki::UResultant<D::Element>, Failure> {
        let (names, unknowns) = (&self.names.variables, self.ring.variables() / 2);
        let over = self.coefficient_ring(unknowns..names.len());
        let plan = text!["Eliminating ", self.spelled(0..unknowns), " over ", over];
        trace.note("plan", text![plan, ", from the system and ", form, "."]);
        let found = self.narrated(trace, |observer| self.sasaki(devices).u_resultant(system, observer))?;
        let found = found.map_err(too_many)?;
        trace.note("effort", format!("The basis {}.", effort(&found.run)));
        if self.ring.monic(&found.eliminant, self.budget)? != found.value {
            let said = match self.ring.divide_exactly(&found.eliminant, &found.value, self.budget)? {
                Some(extra) => {
                    let extra = self.shown(&self.ring.monic(&extra, self.budget)?)?;
                    text!["The eliminant is a proper multiple of the u-resultant: the factor ", extra, " is dropped."]
                }
                None => {
                    let mended = ". Each factor gets the multiplicity of its solutions.";
                    text!["The eliminant is ", self.shown(&found.eliminant)?, mended]
                }
            };
            trace.note("multiplicity", said);
        }
        Ok(found)
    }
}
