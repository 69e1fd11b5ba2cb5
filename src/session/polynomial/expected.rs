//! `expect { ... }`: whether a result has these polynomials, in any order and up to constant factors.

use super::coefficients::Coefficients;
use super::evaluate::Work;
use super::{Polynomials, answer};
use crate::algebra::poly::Over;
use crate::report::Outcome;
use crate::run::{Budget, Stop, Trace, TraceLevel};
use crate::session::{Failure, Settings};
use crate::syntax::polynomial::{Expression, Query, System, Verb, parse_polynomial};

/// The first polynomial that only one of two systems has.
pub(in crate::session) enum Mismatch {
    Missing(String),
    Unexpected(String),
}

/// Both are read in the ring in force, with these `variables` too.
pub(in crate::session) fn mismatch<'a>(
    state: &Polynomials,
    (expected, actual): (&[Expression], &[&str]),
    variables: impl Iterator<Item = &'a str>,
    settings: &Settings,
    budget: &Budget,
) -> Result<Option<Mismatch>, Failure> {
    let actual = actual.iter().copied().map(parse_polynomial).collect::<Result<_, _>>()?;
    let systems = vec![System::Listed(expected.to_vec()), System::Listed(actual)];
    let (query, mut unused) = (Query { verb: Verb::SameSystem, operands: Vec::new(), systems }, drop);
    let ring = state.ring_for(&query)?.with_variables(variables);
    let (outcome, _) = answer(&query, &ring, state, settings, budget, &mut Trace::new(TraceLevel::Off, &mut unused))?;
    let found = |key: &str| outcome.result[key].as_str().map(str::to_owned);
    Ok(found("missing").map(Mismatch::Missing).or(found("unexpected").map(Mismatch::Unexpected)))
}

impl<D: Coefficients> Work<'_, D> {
    pub(super) fn same_system(&self, expected: &[Over<D>], actual: &[Over<D>]) -> Result<Outcome, Stop> {
        let (missing, unexpected) = (self.first_lacking(expected, actual)?, self.first_lacking(actual, expected)?);
        Ok(Outcome::ok().with("missing", missing).with("unexpected", unexpected))
    }

    fn first_lacking(&self, wanted: &[Over<D>], among: &[Over<D>]) -> Result<Option<String>, Stop> {
        for f in wanted.iter().filter(|f| !f.is_zero()) {
            self.budget.spend(among.len())?;
            if !among.iter().try_fold(false, |found, g| Ok::<_, Stop>(found || self.are_associates(f, g)?))? {
                return self.print(f).map(Some);
            }
        }
        Ok(None)
    }

    /// Whether they differ by a factor that the coefficients can divide by.
    fn are_associates(&self, f: &Over<D>, g: &Over<D>) -> Result<bool, Stop> {
        let (ring, budget) = (&self.ring, self.budget);
        let (Some((first, a)), Some((second, b))) = (f.leading(), g.leading()) else { return Ok(false) };
        Ok(match D::IS_FIELD {
            _ if first != second => false,
            true => {
                ring.mul(f, &ring.constant(b.clone()), budget)? == ring.mul(g, &ring.constant(a.clone()), budget)?
            }
            false => f == g || *f == ring.neg(g),
        })
    }
}
