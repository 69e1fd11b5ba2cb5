//! Resultants and Sasaki's algorithms.

mod dixon;
mod implicitize;
mod macaulay;
mod matrices;
mod pair;
mod present;
mod quotient;
mod relations;
mod sasaki;
mod solving;
mod sparse;
mod u_resultant;

use super::evaluate::Work;
use super::flat::{Cleared, Flat, Plain};
use super::flatten::Flatten;
use crate::report::{Error, count};
use crate::run::Trace;
use crate::session::{Answer, Failure};
use crate::syntax::Word;
use crate::syntax::polynomial::{Elimination, Query, ResultantMethod};

impl<D: Flatten> Work<'_, D> {
    pub fn elimination(&self, job: &Elimination, query: &Query, trace: &mut Trace<'_>) -> Answer {
        let given = match (job, query.systems.first()) {
            (Elimination::Implicitize { .. }, _) => self.fractions(&query.operands)?,
            (_, Some(system)) => self.cleared(&self.system(system)?)?,
            (_, None) => {
                self.cleared(&query.operands.iter().map(|f| self.polynomial(f)).collect::<Result<Vec<_>, _>>()?)?
            }
        };
        self.flat().elimination(job, &given, trace)
    }
}

impl<B: Plain> Flat<'_, B> {
    fn elimination(&self, job: &Elimination, given: &Cleared<B::Element>, trace: &mut Trace<'_>) -> Answer {
        match job {
            Elimination::Resultant { variables, method } => self.resultant(given, variables, *method, trace),
            Elimination::UResultant { by_sasaki: false, .. } => self.u_resultant(given, trace),
            Elimination::UResultant { devices, .. } => self.u_resultant_by_sasaki(given, *devices, trace),
            Elimination::MixedVolume { variables } => self.mixed_volume(given, variables, trace),
            Elimination::Implicitize { names, parameters } => self.implicitize(names, given, parameters, trace),
            Elimination::Relations { names, devices } => self.relations(names, given, *devices, trace),
            Elimination::Express { names } => self.express(names, given, trace),
            Elimination::Eliminate { variables, devices } => {
                self.eliminate_by_sasaki(given, variables, *devices, trace)
            }
        }
    }

    fn resultant(
        &self,
        given: &Cleared<B::Element>,
        words: &[Word],
        method: Option<ResultantMethod>,
        trace: &mut Trace<'_>,
    ) -> Answer {
        let variables = self.to_eliminate(given, words)?;
        if let Some(symbol) = self.present_in(&given.denominators).into_iter().find(|own| variables.contains(own)) {
            let error =
                Error::new(format!("`{}` is in a denominator, so it cannot be eliminated", self.symbols[symbol]));
            return Err(error.with_hint("multiply that polynomial by its denominator first").into());
        }
        match method {
            Some(ResultantMethod::Macaulay) => self.macaulay(given, &variables, false, trace),
            Some(ResultantMethod::Gcp) => self.macaulay(given, &variables, true, trace),
            None if given.polynomials.len() == variables.len() && self.are_forms(given, &variables) => {
                self.macaulay(given, &variables, false, trace)
            }
            _ => {
                self.check_count(given, &variables)?;
                match method {
                    Some(ResultantMethod::Sparse) => self.sparse_resultant(given, &variables, trace),
                    Some(ResultantMethod::Dixon) => self.dixon(given, &variables, trace),
                    None if variables.len() > 1 => self.dixon(given, &variables, trace),
                    _ => self.pair_resultant(given, &variables, method, trace),
                }
            }
        }
    }

    /// The variables that the user named, or all that occur if their number leaves no doubt.
    fn to_eliminate(&self, given: &Cleared<B::Element>, words: &[Word]) -> Result<Vec<usize>, Failure> {
        if !words.is_empty() {
            return self.occurring(words, &given.polynomials);
        }
        let mut present = self.present_in(&given.polynomials);
        present.retain(|&symbol| symbol < self.names.variables.len());
        if !present.is_empty() && present.len() + 1 == given.polynomials.len() {
            return Ok(present);
        }
        let example = present.first().map_or("x", |&first| &self.symbols[first]);
        let error = Error::new("`resultant` needs to know which variables to eliminate");
        Err(error.with_hint(format!("name them after the polynomials, as in `in {example}`")).into())
    }

    /// Whether each polynomial is homogeneous in these variables.
    fn are_forms(&self, given: &Cleared<B::Element>, variables: &[usize]) -> bool {
        variables.len() > 1
            && given.polynomials.iter().all(|f| {
                let mut degrees =
                    f.terms.iter().map(|term| variables.iter().map(|&v| u64::from(term.0.0[v])).sum::<u64>());
                degrees.next().is_some_and(|first| degrees.all(|degree| degree == first))
            })
    }

    /// Refuses unless there is one polynomial more than there are variables.
    fn check_count(&self, given: &Cleared<B::Element>, variables: &[usize]) -> Result<(), Error> {
        let (has, needs) = (given.polynomials.len(), variables.len() + 1);
        if has == needs {
            return Ok(());
        }
        let (what, verb) = (count(variables.len(), "variable"), if has == 1 { "is" } else { "are" });
        let error = Error::new(format!("a resultant in {what} is of {needs} polynomials, and there {verb} {has}"));
        Err(error.with_hint("name one variable fewer than there are polynomials; `eliminate` takes any number"))
    }
}
