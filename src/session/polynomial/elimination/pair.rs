//! The resultant of two polynomials.

use super::present::Eliminant;
use crate::algebra::poly::{Over, Poly};
use crate::algebra::resultant::pair::{Pair, Way, sylvester};
use crate::algebra::resultant::{Computed, determinant};
use crate::report::{Block, Error, Step, code, label, text};
use crate::run::{Stop, Trace};
use crate::session::polynomial::flat::{Cleared, Flat, Plain};
use crate::session::polynomial::print::Folding;
use crate::session::{Answer, Failure};
use crate::syntax::polynomial::ResultantMethod;

/// Without `by`, a matrix of at most this size is worth seeing.
const CLASSROOM_SIZE: u32 = 8;
const CLASSROOM_TERMS: usize = 24;

impl<B: Plain> Flat<'_, B> {
    pub(super) fn pair_resultant(
        &self,
        given: &Cleared<B::Element>,
        variables: &[usize],
        method: Option<ResultantMethod>,
        trace: &mut Trace<'_>,
    ) -> Answer {
        let (&[variable], [f, g]) = (variables, &given.polynomials[..]) else {
            let error = Error::new("this method takes two polynomials and one variable");
            return Err(error.with_hint("for more, write `by dixon`, `by macaulay` or `by sparse`").into());
        };
        let (ring, budget, m, n) = (&self.ring, self.budget, f.degree_in(variable), g.degree_in(variable));
        if trace.room() > 0 {
            let is_cleared = given.denominators.iter().any(|own| *own != ring.one());
            let heading = text![
                "Eliminating ",
                self.listed(variables),
                " from",
                if is_cleared { " these, cleared of fractions:" } else { "" }
            ];
            let rows = Folding::STEP.rows("f", &self.print_all(&given.polynomials)?);
            trace.remark(|| Step::new("given", [Block::say(heading)].into_iter().chain(rows)));
        }
        let is_small = m.saturating_add(n) <= CLASSROOM_SIZE && f.terms.len() + g.terms.len() <= CLASSROOM_TERMS;
        let (found, method) = match (Pair::new(ring, f, g, variable, budget), method) {
            (None, _) => (Computed::exact(Poly::zero()), "sylvester"),
            (Some(_), Some(ResultantMethod::Sylvester)) => (self.by_sylvester(f, g, variable, trace)?, "sylvester"),
            (Some(_), None) if is_small => (self.by_sylvester(f, g, variable, trace)?, "sylvester"),
            (Some(pair), Some(ResultantMethod::Bezout)) => (self.by_bezout(&pair, f, variable, trace)?, "bezout"),
            (Some(pair), Some(ResultantMethod::Subresultant)) => (self.by_subresultants(&pair, trace)?, "subresultant"),
            (Some(pair), method) => self.by_fastest(&pair, method.is_some(), trace)?,
        };
        let (first, second) =
            (ring.pow(&given.denominators[0], n, budget)?, ring.pow(&given.denominators[1], m, budget)?);
        let Computed { value, is_probabilistic } = found;
        let denominator = ring.mul(&first, &second, budget)?;
        let found = Eliminant { value, denominator, is_resultant: true, method, is_probabilistic };
        Ok(self.present_eliminant(found, &given.polynomials, variables)?)
    }

    fn by_sylvester(
        &self,
        f: &Over<B>,
        g: &Over<B>,
        variable: usize,
        trace: &mut Trace<'_>,
    ) -> Result<Computed<B::Element>, Failure> {
        let (name, m, n) = (&self.symbols[variable], f.degree_in(variable) as usize, g.degree_in(variable) as usize);
        self.check_room("Sylvester's matrix", (m + n) as u128, (m + n) as u128, "leave out `by sylvester`")?;
        let matrix = sylvester(f, g, variable);
        let row = |row: usize| {
            let (exponent, which) = if row < n { (n - 1 - row, "f1") } else { (m + n - 1 - row, "f2") };
            Ok(if exponent == 0 { which.to_owned() } else { format!("{}*{which}", power(name, exponent)) })
        };
        self.show_matrix("Sylvester's matrix", &matrix, row, |column| Ok(power(name, m + n - 1 - column)), trace)?;
        let reason = "At a common root the column monomials solve every row, so it is singular.";
        trace.say("determinant", reason);
        Ok(determinant(&self.ring, &matrix, &self.options, self.budget)?)
    }

    fn by_bezout(
        &self,
        pair: &Pair<'_, B>,
        f: &Over<B>,
        variable: usize,
        trace: &mut Trace<'_>,
    ) -> Result<Computed<B::Element>, Failure> {
        let size = pair.degrees.0.into();
        self.check_room("Bezout's matrix", size, size, "leave out `by bezout`")?;
        let (matrix, x) = (pair.bezout()?, &self.symbols[variable]);
        let (a, (high, low)) = (self.fresh(&format!("{x}'")), if pair.high == f { ("f1", "f2") } else { ("f2", "f1") });
        let quotient = Folding::STEP.math(&format!("({high}({x})*{low}({a}) - {high}({a})*{low}({x}))/({x} - {a})"));
        let reason = text![
            "Cayley's quotient ",
            quotient,
            format!(
                " is a polynomial that is 0 at a common root {x}, whatever {a} is. So is its coefficient of each power of {a}."
            )
        ];
        trace.say("cayley", reason);
        self.show_matrix("Bezout's matrix", &matrix, |row| Ok(power(&a, row)), |column| Ok(power(x, column)), trace)?;
        let (found, excess) = (determinant(&self.ring, &matrix, &self.options, self.budget)?, pair.bezout_excess()?);
        if trace.room() > 0 {
            let why = if pair.degrees.0 == pair.degrees.1 { "" } else { ", as the degrees differ" };
            let times = match excess == self.ring.one() {
                true => text![],
                false => text![" times ", self.shown(&excess)?, why],
            };
            let line = text!["Its determinant, ", self.shown(&found.value)?, ", is the resultant", times, "."];
            trace.say("determinant", line);
        }
        Ok(Computed { value: self.ring.quotient(&found.value, &excess, self.budget)?, ..found })
    }

    fn by_subresultants(&self, pair: &Pair<'_, B>, trace: &mut Trace<'_>) -> Result<Computed<B::Element>, Stop> {
        let (chain, value) = pair.by_subresultants()?;
        let heading = "The subresultants are Euclid's remainders, scaled to have no fractions and no needless factors:";
        trace.step(|| Step::new("given", (!chain.is_empty()).then(|| Block::say(heading))));
        let room = trace.room();
        for own in chain.iter().take(room) {
            let row = Block::row(label(&format!("S{}", own.index)), self.shown(&own.value)?, "");
            trace.step(|| Step::new("subresultant", [row]));
        }
        let closing = match chain.last() {
            _ if pair.degrees.1 == 0 => "One of them lacks the variable, so the resultant is a power of it.",
            None => "The first remainder is 0: one of them divides a multiple of the other.",
            Some(last) if last.index > 0 => "The next is 0, so the last is a multiple of their gcd.",
            Some(_) if pair.is_negated => {
                "S0 is the resultant of f2 and f1. Both degrees are odd, so the sign changes."
            }
            Some(_) => "S0 is the resultant.",
        };
        let folded = (chain.len() > room).then(|| {
            Block::indented(
                2,
                text![format!("... and {} more; ", chain.len() - room), code("set trace all"), " shows them."],
            )
        });
        trace.remark(|| Step::new("determinant", folded.into_iter().chain([Block::say(closing)])));
        Ok(Computed::exact(value))
    }

    fn by_fastest(
        &self,
        pair: &Pair<'_, B>,
        wants_modular: bool,
        trace: &mut Trace<'_>,
    ) -> Result<(Computed<B::Element>, &'static str), Stop> {
        let modular = if wants_modular { pair.modular(&self.options)? } else { None };
        let (found, way) = modular.map_or_else(|| pair.fastest(&self.options), |found| Ok((found, Way::Modular)))?;
        let (method, how) = match way {
            Way::Bezout => ("bezout", "from the minors of Bezout's matrix"),
            Way::Subresultants => ("subresultant", "as the last subresultant"),
            Way::Modular => ("modular", "by Euclid's algorithm at many points modulo primes, and interpolation"),
        };
        trace.step(|| Step::new("determinant", [Block::say(format!("The resultant is found {how}."))]));
        Ok((found, method))
    }
}

fn power(name: &str, exponent: usize) -> String {
    match exponent {
        0 => "1".to_owned(),
        1 => name.to_owned(),
        _ => format!("{name}^{exponent}"),
    }
}
