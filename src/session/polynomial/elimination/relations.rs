//! `relations` and `express`.

use super::sasaki::field::{Scope, effort, in_field, with_pairs};
use crate::algebra::poly::{MonomialOrder, Over, Style};
use crate::algebra::sasaki::Composition;
use crate::report::{Error, Outcome, Status, Text, code, count, text};
use crate::run::Trace;
use crate::session::Answer;
use crate::session::polynomial::bases::qualified;
use crate::session::polynomial::coefficients::Coefficients;
use crate::session::polynomial::evaluate::Work;
use crate::session::polynomial::flat::{Cleared, Flat, Plain};
use crate::syntax::Word;
use crate::syntax::polynomial::Devices;

impl<B: Plain> Flat<'_, B> {
    pub(super) fn relations(
        &self,
        names: &[Word],
        given: &Cleared<B::Element>,
        devices: Devices,
        trace: &mut Trace<'_>,
    ) -> Answer {
        let scope = self.scope_of_graph(names, given)?;
        let outcome = in_field!(self, scope, given, |work, parts| work.relations(&parts, devices, trace))?;
        Ok(outcome.with("symbols", spellings(names)))
    }

    pub(super) fn express(&self, names: &[Word], given: &Cleared<B::Element>, trace: &mut Trace<'_>) -> Answer {
        let scope = self.scope_of_graph(names, given)?;
        let outcome = in_field!(self, scope, given, |work, all| work.express(&all[0], &all[1..], trace))?;
        Ok(outcome.with("symbols", spellings(names)))
    }

    /// The variables that occur, over the ring of the names.
    fn scope_of_graph(&self, names: &[Word], given: &Cleared<B::Element>) -> Result<Scope, Error> {
        let mut unknowns = self.present_in(&given.polynomials);
        unknowns.retain(|&symbol| symbol < self.names.variables.len());
        let is_taken = |name: &&Word| {
            self.names.parameters.contains(&name.text) || unknowns.iter().any(|&own| self.symbols[own] == name.text)
        };
        if let Some(name) = names.iter().find(is_taken) {
            let error = Error::at(name.span, format!("`{}` is in use as a variable or a parameter", name.text));
            return Err(error.with_hint("give the left sides new names"));
        }
        let order = MonomialOrder(vec![(Style::Grevlex, unknowns.len()), (Style::Grevlex, names.len())]);
        Ok(self.scope(given, unknowns, spellings(names), order))
    }
}

fn spellings(names: &[Word]) -> Vec<String> {
    names.iter().map(|name| name.text.clone()).collect()
}

impl<D: Coefficients> Work<'_, D> {
    /// Says what will be eliminated, and gives the names of the parts.
    fn announce_graph(&self, parts: usize, trace: &mut Trace<'_>) -> Text {
        let (first, end) = (self.ring.variables() - parts, self.ring.variables());
        if first > 0 {
            let over = self.coefficient_ring(first..end);
            let plan = text!["Eliminating ", self.spelled(0..first), " over ", over];
            trace.note("plan", text![plan, ", from each polynomial minus its name."]);
        }
        self.spelled(first..end)
    }

    fn relations(&self, parts: &[Over<D>], devices: Devices, trace: &mut Trace<'_>) -> Answer {
        let names = self.announce_graph(parts.len(), trace);
        let run = self.narrated(trace, |observer| self.sasaki(devices).relations(parts, observer))?;
        trace.note("effort", format!("The basis {}.", effort(&run)));
        let texts = self.print_all(&run.polynomials)?;
        let size = count(texts.len(), "polynomial");
        let mut outcome = Outcome::ok().say(match (texts.len(), run.is_truncated) {
            (0, _) if parts.len() == 1 => text![names, " satisfies no relation."],
            (0, _) => text!["There is no relation: ", names, " are algebraically independent."],
            (_, false) => text!["The basis of the relations among ", names, format!(" has {size}:")],
            (_, true) => text!["The partial basis of the relations among ", names, format!(" has {size}:")],
        });
        outcome = outcome.show(self.folding.rows("g", &texts));
        if run.is_truncated {
            let caveat =
                " stopped at the first relation, which may be a multiple of a simpler one. There may be others.";
            outcome = outcome.say(text![code("early"), caveat]);
        }
        if let [only] = &texts[..] {
            outcome = outcome.with("value", &**only);
        }
        let outcome = (with_pairs(outcome, [run.pairs]).with("complete", !run.is_truncated))
            .with("relations", texts.len())
            .with("polynomials", texts.len())
            .with("basis", texts);
        Ok(qualified(outcome, run.is_probabilistic))
    }

    fn express(&self, f: &Over<D>, parts: &[Over<D>], trace: &mut Trace<'_>) -> Answer {
        let names = self.announce_graph(parts.len(), trace);
        let found = self.narrated(trace, |observer| self.sasaki(Devices::default()).express(f, parts, observer))?;
        let subject = self.shown(f)?;
        trace.note("plan", "The polynomial is divided by this basis.");
        Ok(match found {
            Composition::Found(composed) => {
                let value = self.print(&composed)?;
                let outcome = Outcome::ok().say(text!["In terms of ", names, ", it is"]);
                outcome.show(self.folding.line("", &value)).with("value", value)
            }
            Composition::Remainder { remainder, is_probabilistic } => {
                let first = self.ring.variables() - parts.len();
                let left = self.spelled(self.ring.occurring(&remainder).into_iter().filter(|&own| own < first));
                let remainder = self.print(&remainder)?;
                let opening = text![": ", subject, " is no polynomial in ", names, "."];
                let outcome = Outcome::verdict(Status::Disproved, "Disproved", opening)
                    .say(text!["Its remainder by the Gröbner basis still has ", left, ":"])
                    .show(self.folding.line("", &remainder));
                qualified(outcome.with("remainder", remainder), is_probabilistic)
            }
        })
    }
}
