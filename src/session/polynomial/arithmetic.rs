//! `expand`, `factor`, `gcd`, `spoly` and `divide`.

use serde_json::json;

use super::coefficients::Coefficients;
use super::evaluate::Work;
use super::narrate::bracketed;
use super::print::Folding;
use crate::algebra::groebner::{PairKind, divide, multipliers, s_polynomial};
use crate::algebra::poly::{Over, Poly};
use crate::report::{Block, Outcome, Step, Text, code, text};
use crate::run::{Stop, Trace};

type Found = Result<Outcome, Stop>;

impl<D: Coefficients> Work<'_, D> {
    pub fn list(&self, items: &[(Over<D>, bool)]) -> Found {
        let print =
            |(f, is_inequation): &(Over<D>, bool)| Ok(self.print(f)? + if *is_inequation { " != 0" } else { "" });
        let polynomials = items.iter().map(print).collect::<Result<Vec<_>, Stop>>()?;
        Ok(Outcome::ok().show(self.folding.rows("f", &polynomials)).with("polynomials", polynomials))
    }

    pub fn value(&self, f: &Over<D>) -> Found {
        let value = self.print(f)?;
        Ok(Outcome::ok().show(self.folding.line("", &value)).with("value", value))
    }

    pub fn factor(&self, f: &Over<D>) -> Found {
        let found = D::factor(&self.ring, f, self.options.seed, self.budget)?;
        let content = self.print(&self.ring.constant(found.content))?;
        let factors = found.factors.iter().map(|(factor, power)| Ok((self.print(factor)?, *power)));
        Ok(factored(content, &factors.collect::<Result<Vec<_>, Stop>>()?, &self.names.brief(), self.folding))
    }

    pub fn gcd(&self, polynomials: &[Over<D>]) -> Found {
        let gcd = |f: &Over<D>, g: &Over<D>| D::gcd(&self.ring, f, g, self.options.seed, self.budget);
        let first = gcd(&polynomials[0], &polynomials[1])?;
        let common = polynomials[2..].iter().try_fold(first, |common, f| gcd(&common, f))?;
        let advice =
            text!["In a field any number but 0 divides all others. For integers, declare ", code("ring ZZ[x]"), "."];
        let is_of_numbers = D::IS_FIELD && polynomials.iter().all(Poly::is_constant);
        Ok(self.value(&common)?.show(is_of_numbers.then(|| Block::say(advice))))
    }

    pub fn spoly(&self, f: &Over<D>, g: &Over<D>, trace: &mut Trace<'_>) -> Found {
        if trace.room() > 0 && !f.is_zero() && !g.is_zero() {
            let [left, right] = multipliers(&self.ring, f, g, PairKind::S, self.budget)?;
            let product = |multiplier: &Over<D>, f: &Over<D>| -> Result<Text, Stop> {
                let factors = [self.print(multiplier)?, self.print(f)?].map(|factor| bracketed(&factor));
                Ok(Folding::STEP.math(&factors.join("*")))
            };
            let difference = text![product(&left, f)?, " - ", product(&self.ring.neg(&right), g)?];
            trace.step(|| {
                Step::new(
                    "pair",
                    [Block::say("The leading terms cancel:"), Block::indented(2, text![difference, " ="])],
                )
            });
        }
        self.value(&s_polynomial(&self.ring, f, g, self.budget)?)
    }

    pub fn divide(&self, f: &Over<D>, divisors: &[Over<D>], trace: &mut Trace<'_>) -> Found {
        self.introduce("Dividing ", f, divisors, trace)?;
        let division = self.narrated(trace, |observer| divide(&self.ring, f, divisors, observer, self.budget))?;
        let (quotients, remainder) = (self.print_all(&division.quotients)?, self.print(&division.remainder)?);
        Ok((Outcome::ok().say("Quotients:").show(self.folding.rows("q", &quotients)))
            .say("Remainder:")
            .show(self.folding.line("", &remainder))
            .with("quotients", quotients)
            .with("value", remainder))
    }

    pub(super) fn introduce(
        &self,
        deed: &str,
        f: &Over<D>,
        divisors: &[Over<D>],
        trace: &mut Trace<'_>,
    ) -> Result<(), Stop> {
        if trace.room() > 0 {
            let heading = Block::say(text![deed, self.shown(f)?, " by"]);
            let rows = Folding::STEP.rows("f", &self.print_all(divisors)?);
            trace.remark(|| Step::new("given", [heading].into_iter().chain(rows)));
        }
        Ok(())
    }
}

fn factored(content: String, factors: &[(String, u32)], ring: &str, folding: Folding) -> Outcome {
    let is_alone = content == "1" && matches!(factors, [(_, 1)]);
    let power = |(factor, power): &(String, u32)| match power {
        1 if is_alone => factor.clone(),
        1 => bracketed(factor),
        _ if factor.contains([' ', '*', '^']) => format!("({factor})^{power}"),
        _ => format!("{factor}^{power}"),
    };
    let product = factors.iter().map(power).collect::<Vec<_>>().join("*");
    let value = match content.as_str() {
        _ if factors.is_empty() => content.clone(),
        "1" => product,
        "-1" => format!("-{product}"),
        _ => format!("{content}*{product}"),
    };
    let remark = is_alone.then(|| Block::say(format!("It is irreducible in {ring}.")));
    (Outcome::ok().show(folding.line("", &value)).show(remark))
        .with("content", content)
        .with("factors", factors.iter().map(|(factor, power)| json!([factor, power])).collect::<Vec<_>>())
        .with("value", value)
}
