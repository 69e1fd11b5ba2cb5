//! `groebner`, `convert`, `eliminate`, `reduce` and `dimension`.

use std::sync::Arc;

use super::coefficients::Coefficients;
use super::evaluate::Work;
use crate::algebra::groebner::{self, Engine, NeedsField, Reduced, divide, normal_form};
use crate::algebra::poly::{Over, Ring};
use crate::report::picture::{Drawing, Staircase};
use crate::report::{Block, Error, Outcome, Step, code, count, listing, text};
use crate::run::{Stop, Trace, TraceLevel};
use crate::session::Answer;
use crate::syntax::Word;
use crate::syntax::polynomial::{Method, OrderName};

/// Says so if the result rests on random choices.
pub(super) fn qualified(outcome: Outcome, is_probabilistic: bool) -> Outcome {
    if !is_probabilistic {
        return outcome;
    }
    let advice = text!["This result is probabilistic: it rests on random choices. ", code("set certify on")];
    outcome.say(text![advice, " makes it exact."]).with("certainty", "probabilistic")
}

fn of(title: &str) -> String {
    if title.is_empty() { String::new() } else { format!(" of {title}") }
}

impl<D: Coefficients> Work<'_, D> {
    fn basis(&self, system: &[Over<D>], engine: Engine, trace: &mut Trace<'_>) -> Result<Reduced<D::Element>, Stop> {
        self.narrated(trace, |observer| {
            groebner::groebner(&self.ring, system, engine, &self.options, observer, self.budget)
        })
    }

    /// Each polynomial is dropped as soon as it is text, so that a large basis is not held twice.
    fn presented(&self, heading: String, basis: Reduced<D::Element>) -> Result<Outcome, Stop> {
        let texts = basis.polynomials.into_iter().map(|f| self.print(&f)).collect::<Result<Vec<_>, _>>()?;
        let outcome = match texts.len() {
            0 => Outcome::ok().say(format!("{heading} is empty: the ideal is zero.")),
            size => Outcome::ok().say(format!("{heading} has {}:", count(size, "polynomial"))),
        };
        let remark = (texts == ["1"]).then(|| Block::say("The ideal is the whole ring: the system has no solution."));
        let outcome = (outcome.show(self.folding.rows("g", &texts)).show(remark))
            .with("polynomials", texts.len())
            .with("order", self.names.order_name())
            .with("method", if basis.engine == Engine::F4 { "f4" } else { "buchberger" })
            .with("basis", texts);
        Ok(qualified(self.conditional(outcome, &basis.nonzero)?, basis.is_probabilistic))
    }

    /// The basis of a whole ideal, with its staircase if that lies in a plane.
    fn illustrated(&self, heading: String, basis: Reduced<D::Element>) -> Result<Outcome, Stop> {
        let names = &self.names.variables;
        let drawing =
            (D::IS_FIELD && names.len() == 2 && basis.polynomials.iter().any(|g| !g.is_constant())).then(|| {
                // As in a plot, x goes to the right and y upwards, whichever is the greater.
                let axes = if names[0] < names[1] { [0, 1] } else { [1, 0] };
                let leading = basis.polynomials.iter().filter_map(|g| g.leading());
                let corners = leading.map(|(monomial, _)| axes.map(|axis| monomial.0[axis])).collect();
                Arc::new(Drawing::Staircase(Staircase { axes: axes.map(|axis| names[axis].clone()), corners }))
            });
        Ok(Outcome { drawing, ..self.presented(heading, basis)? })
    }

    fn conditional(&self, outcome: Outcome, nonzero: &[D::Element]) -> Result<Outcome, Stop> {
        if nonzero.is_empty() {
            return Ok(outcome);
        }
        let condition = |value: &D::Element| {
            let domain = &self.ring.domain;
            let numerator = domain.mul(value, &domain.denominator(value).unwrap_or(domain.one()), self.budget)?;
            let positive = if D::is_negative(&numerator) { domain.neg(&numerator) } else { numerator };
            let text = self.print(&self.ring.constant(positive))?;
            Ok(format!("{} != 0", text.trim_matches(['(', ')'])))
        };
        let conditions = nonzero.iter().map(condition).collect::<Result<super::ring::Names, Stop>>()?;
        let listed = listing(conditions.iter().map(|condition| self.folding.math(condition)));
        let said = text!["For particular values of the parameters, this assumes ", listed, "."];
        Ok(outcome.say(said).with("conditions", conditions.into_iter().collect::<Vec<_>>()))
    }

    pub fn groebner(&self, system: &[Over<D>], title: &str, method: Option<Method>, trace: &mut Trace<'_>) -> Answer {
        let engine = match method {
            None => Engine::Auto,
            Some(Method::Buchberger) => Engine::Buchberger,
            Some(Method::F4) if D::F4.is_some() => Engine::F4,
            Some(Method::F4) => {
                let error = Error::new(format!("F4 works over QQ and GF(p), and not in {}", self.names.brief()));
                return Err(error.with_hint("leave out `by f4`").into());
            }
        };
        let kind = if D::IS_FIELD { "reduced" } else { "reduced strong" };
        let heading = format!("The {kind} Gröbner basis{} in {}", of(title), self.names.order_name());
        Ok(self.illustrated(heading, self.basis(system, engine, trace)?)?)
    }

    pub fn convert(&self, system: &[Over<D>], title: &str, order: OrderName, trace: &mut Trace<'_>) -> Answer {
        let names = &self.names.reordered(order);
        let target =
            Work { ring: Ring { domain: self.ring.domain.clone(), order: names.order.clone() }, names, ..*self };
        let basis = self.basis(system, Engine::Auto, &mut Trace::new(TraceLevel::Off, &mut drop))?;
        let converted = target.narrated(trace, |observer| {
            groebner::convert(&self.ring, &basis, &target.ring, &self.options, observer, self.budget)
        })?;
        Ok(target
            .illustrated(format!("The reduced Gröbner basis{} in {}", of(title), names.order_name()), converted)?)
    }

    pub fn eliminate(&self, system: &[Over<D>], variables: &[Word], trace: &mut Trace<'_>) -> Answer {
        let index = |word: &Word| {
            self.names.variables.get_index_of(&word.text).ok_or_else(|| self.names.lacks(&word.text, word.span))
        };
        let indices = variables.iter().map(index).collect::<Result<Vec<_>, _>>()?;
        let basis = self.narrated(trace, |observer| {
            groebner::eliminate(&self.ring, system, &indices, &self.options, observer, self.budget)
        })?;
        let gone = listing(variables.iter().map(|word| word.text.as_str()));
        Ok(self.presented(format!("The basis of the consequences without {gone}"), basis)?)
    }

    pub fn reduce(&self, f: &Over<D>, system: &[Over<D>], trace: &mut Trace<'_>) -> Answer {
        let basis = self.basis(system, Engine::Auto, &mut Trace::new(TraceLevel::Off, &mut drop))?;
        let (ring, divisors) = (&self.ring, &basis.polynomials);
        let remainder = if trace.room() > 0 && divisors.iter().map(|g| g.terms.len()).sum::<usize>() < 1000 {
            let heading = Block::say(text!["Reducing ", self.shown(f)?, " by the Gröbner basis"]);
            let rows = self.folding.rows("g", &self.print_all(divisors)?);
            trace.remark(|| Step::new("given", [heading].into_iter().chain(rows)));
            self.narrated_with('g', trace, |observer| divide(ring, f, divisors, observer, self.budget))?.remainder
        } else {
            normal_form(ring, f, divisors, self.budget)?
        };
        let outcome = self.value(&remainder)?.after([Block::say("Normal form:")]);
        Ok(qualified(self.conditional(outcome, &basis.nonzero)?, basis.is_probabilistic))
    }

    pub fn dimension(&self, system: &[Over<D>], title: &str) -> Answer {
        let found = groebner::dimension(&self.ring, system, &self.options, self.budget)?.map_err(|NeedsField| {
            Error::new("`dimension` needs a field of coefficients").with_hint("declare the ring over QQ or GF(p)")
        })?;
        let names: Option<Vec<&str>> =
            found.independent.map(|free| free.into_iter().map(|index| &*self.names.variables[index]).collect());
        let (dimension, degree) = (names.as_ref().map_or(-1, |names| names.len() as i64), found.degree.to_string());
        let said = match names.as_deref() {
            None => text![title, " has no solution."],
            Some([]) if degree == "1" => text![title, " has exactly 1 solution."],
            Some([]) => {
                text![title, " has ", &*degree, " solutions in the algebraic closure, counted with multiplicity."]
            }
            Some(free) => {
                text![title, " has infinitely many solutions, with ", listing(free.iter().copied()), " free."]
            }
        };
        let outcome = (Outcome::ok().say(text![format!("Dimension {dimension}, degree {degree}: "), said]))
            .with("value", dimension.to_string())
            .with("dimension", dimension)
            .with("degree", degree.parse::<u64>().map_or_else(|_| degree.as_str().into(), serde_json::Value::from))
            .with("independent", names.unwrap_or_default());
        Ok(qualified(outcome, found.is_probabilistic))
    }
}
