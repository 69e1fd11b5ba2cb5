//! The u-resultant as `solve` needs it.

use super::quotient::Lowest;
use super::sasaki::solve::too_many;
use crate::algebra::groebner::Observer;
use crate::algebra::poly::{MonomialOrder, Over, Style};
use crate::report::text;
use crate::run::Trace;
use crate::session::Failure;
use crate::session::polynomial::flat::{Cleared, Flat, Plain};
use crate::syntax::polynomial::Devices;

impl<B: Plain> Flat<'_, B> {
    /// The ring with `u0`, `u1`, ... after the unknowns, the u-resultant there, and whether that rests on chance.
    /// There is no parameter, no equation is constant, and the solutions are finitely many.
    pub(in crate::session::polynomial) fn product_of_forms(
        &self,
        equations: &[Over<B>],
        trace: &mut Trace<'_>,
    ) -> Result<(Self, Over<B>, bool), Failure> {
        let unknowns = Vec::from_iter(0..self.symbols.len());
        let (wide, weights, form) = self.with_linear_form(&unknowns)?;
        if equations.len() != unknowns.len() {
            let said = "There are more equations than unknowns, so the unknowns are eliminated by Sasaki's method";
            trace.note("plan", text![said, " from them and ", wide.shown(&form)?, "."]);
            let order = MonomialOrder(vec![(Style::Grevlex, unknowns.len()), (Style::Grevlex, weights.len())]);
            let given = self.without_denominators(equations.to_vec());
            let scope = self.scope(&given, unknowns, weights.iter().map(|&own| wide.symbols[own].clone()), order);
            let (work, system) = scope.over_numbers(self, &given)?;
            let found =
                work.sasaki(Devices::default()).u_resultant(&system, &mut Observer::none())?.map_err(too_many)?;
            let value = wide.ring.collect(B::cleared(&found.value, self.budget)?.1.terms, self.budget)?;
            return Ok((wide, value, found.run.is_probabilistic));
        }
        let given = wide.without_denominators(equations.iter().map(|f| wide.embedded(f)).chain([form]).collect());
        let construction = wide.macaulay_construction(&given, &unknowns, trace)?;
        let plain = wide.macaulay_quotient(&construction, &given.polynomials, trace)?;
        let found: Lowest<_> = match plain.filter(|found| !found.value.is_zero()) {
            Some(found) => found.into(),
            None => wide.characteristic(&construction, &given, trace)?,
        };
        Ok((wide, found.coefficient, found.is_probabilistic))
    }

    pub(in crate::session::polynomial) fn without_denominators(
        &self,
        polynomials: Vec<Over<B>>,
    ) -> Cleared<B::Element> {
        Cleared { denominators: vec![self.ring.one(); polynomials.len()], polynomials }
    }
}
