//! `u-resultant by sasaki`.

use super::field::{effort, in_field, remark, with_pairs};
use super::solve::too_many;
use crate::algebra::poly::{MonomialOrder, Over, Style};
use crate::report::{Error, Outcome, text};
use crate::run::Trace;
use crate::session::Answer;
use crate::session::polynomial::bases::qualified;
use crate::session::polynomial::coefficients::Coefficients;
use crate::session::polynomial::evaluate::Work;
use crate::session::polynomial::flat::{Cleared, Flat, Plain};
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
        let symbols: Vec<_> = (0..=unknowns.len()).map(|index| self.fresh(&format!("u{index}"))).collect();
        let order = MonomialOrder(vec![(Style::Grevlex, unknowns.len()), (Style::Grevlex, symbols.len())]);
        let scope = self.scope(given, unknowns, symbols.clone(), order);
        let outcome = in_field!(self, scope, given, |work, system| work.u_resultant(&system, devices, trace))?;
        Ok(outcome.with("symbols", symbols))
    }
}

impl<D: Coefficients> Work<'_, D> {
    fn u_resultant(&self, system: &[Over<D>], devices: Devices, trace: &mut Trace<'_>) -> Answer {
        let (names, unknowns) = (&self.names.variables, self.ring.variables() / 2);
        let terms: String =
            (0..unknowns).map(|own| format!(" + {}*{}", names[unknowns + 1 + own], names[own])).collect();
        let form = self.folding.math(&format!("{}{terms}", names[unknowns]));
        let over = self.coefficient_ring(unknowns..names.len());
        let plan = text!["Eliminating ", self.spelled(0..unknowns), " over ", over];
        remark(trace, "plan", text![plan, ", from the system and ", form, "."]);
        let found = self.narrated(trace, |observer| self.sasaki(devices).u_resultant(system, observer))?;
        let found = found.map_err(too_many)?;
        remark(trace, "effort", format!("The basis {}.", effort(&found.run)));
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
            remark(trace, "multiplicity", said);
        }
        let value = self.print(&found.value)?;
        let outcome = Outcome::ok().say("The u-resultant:").show(self.folding.line("", &value)).with("value", value);
        Ok(qualified(with_pairs(outcome, [&found.run]), found.run.is_probabilistic))
    }
}
