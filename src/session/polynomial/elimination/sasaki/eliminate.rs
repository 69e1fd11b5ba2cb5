//! `eliminate` with `early` or `strip`.

use serde_json::json;

use super::field::{chosen, effort, in_field, with_pairs};
use crate::algebra::groebner::{BlockBasis, Elimination, Engine, Observer, groebner};
use crate::algebra::poly::Over;
use crate::report::{Outcome, code, count, listing, text};
use crate::run::{Stop, Trace};
use crate::session::Answer;
use crate::session::polynomial::bases::qualified;
use crate::session::polynomial::coefficients::Coefficients;
use crate::session::polynomial::evaluate::Work;
use crate::session::polynomial::flat::{Cleared, Flat, Plain};
use crate::syntax::Word;
use crate::syntax::polynomial::Devices;

impl<B: Plain> Flat<'_, B> {
    pub(in super::super) fn eliminate_by_sasaki(
        &self,
        given: &Cleared<B::Element>,
        words: &[Word],
        devices: Devices,
        trace: &mut Trace<'_>,
    ) -> Answer {
        let variables = &self.names.variables;
        let index =
            |word: &Word| variables.get_index_of(&word.text).ok_or_else(|| self.names.lacks(&word.text, word.span));
        let mut gone = words.iter().map(index).collect::<Result<Vec<_>, _>>()?;
        gone.sort_unstable();
        gone.dedup();
        let scope = self.scope(given, (0..variables.len()).collect(), [], self.names.order.clone());
        in_field!(self, scope, given, |work, system| work.eliminate_with(&system, &gone, devices, trace))
    }
}

impl<D: Coefficients> Work<'_, D> {
    fn eliminate_with(&self, system: &[Over<D>], gone: &[usize], devices: Devices, trace: &mut Trace<'_>) -> Answer {
        let all = 0..self.ring.variables();
        let elimination = chosen(devices).keeping(all.clone().filter(|variable| !gone.contains(variable)), all);
        let (without, over) = (self.spelled(gone.to_vec()), self.coefficient_ring(elimination.kept.clone()));
        trace.note("plan", text!["Eliminating ", without.clone(), " over ", over, "."]);
        let run = self.narrated(trace, |observer| self.consequences(&elimination, system, observer))?;
        trace.note("effort", format!("The basis {}.", effort(&run)));
        let texts = self.print_all(&run.polynomials)?;
        let what =
            if run.is_truncated { "The partial basis of the consequences" } else { "The basis of the consequences" };
        let nonzero: Vec<_> = run.stripped.iter().map(|&v| format!("{} != 0", self.names.variables[v])).collect();
        let proviso = match nonzero.is_empty() {
            true => text![],
            false => text![", where ", listing(nonzero.iter().map(|condition| self.folding.math(condition))), ","],
        };
        let size =
            if texts.is_empty() { "is empty.".into() } else { format!("has {}:", count(texts.len(), "polynomial")) };
        let mut outcome = Outcome::ok().say(text![what, " without ", without, proviso, " ", size]);
        outcome = outcome.show(self.folding.rows("g", &texts));
        let (mut cases, mut is_probabilistic, mut is_truncated) = (Vec::new(), run.is_probabilistic, run.is_truncated);
        let unstripped = Elimination { strippable: Vec::new(), ..elimination };
        for &variable in &run.stripped {
            let case = [system, &[self.ring.variable(variable)]].concat();
            let apart = self.consequences(&unstripped, &case, &mut Observer::none())?;
            (is_probabilistic, is_truncated) =
                (is_probabilistic || apart.is_probabilistic, is_truncated || apart.is_truncated);
            let (name, basis) = (&self.names.variables[variable], self.print_all(&apart.polynomials)?);
            let opening = text!["Where ", self.folding.math(&format!("{name} = 0"))];
            outcome = match &basis[..] {
                [] => outcome.say(text![opening, ", there is no condition on the rest."]),
                [one] if one == "1" => outcome.say(text![opening, ", there is no solution."]),
                _ => outcome.say(text![opening, ", this holds instead:"]).show(self.folding.rows("h", &basis)),
            };
            cases.push(json!({ "zero": name, "basis": basis }));
        }
        if is_truncated {
            let caveat = " stopped at the first eliminant, which may have extraneous factors. There may be others too.";
            outcome = outcome.say(text![code("early"), caveat]);
        }
        if let [only] = &texts[..] {
            outcome = outcome.with("value", &**only);
        }
        let outcome = (with_pairs(outcome, [run.pairs]).with("complete", !is_truncated))
            .with("conditions", nonzero)
            .with("cases", cases)
            .with("polynomials", texts.len())
            .with("basis", texts);
        Ok(qualified(outcome, is_probabilistic))
    }

    /// The eliminants, monic in the order of the ring, and as its reduced basis if they are complete.
    fn consequences(
        &self,
        elimination: &Elimination,
        system: &[Over<D>],
        observer: &mut Observer<D::Element>,
    ) -> Result<BlockBasis<D::Element>, Stop> {
        let (ring, budget) = (&self.ring, self.budget);
        let mut run = elimination.eliminants(ring, system, &self.options, observer, budget)?;
        if run.is_truncated {
            run.polynomials = run.polynomials.iter().map(|f| ring.monic(f, budget)).collect::<Result<_, _>>()?;
        } else {
            let basis = groebner(ring, &run.polynomials, Engine::Auto, &self.options, &mut Observer::none(), budget)?;
            run.is_probabilistic |= basis.is_probabilistic;
            run.polynomials = basis.polynomials;
        }
        Ok(run)
    }
}
