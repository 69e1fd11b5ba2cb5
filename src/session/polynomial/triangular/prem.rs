//! `prem`, with the identity that its remainder satisfies.

use crate::algebra::poly::{Over, Poly};
use crate::report::{Block, Outcome, Step, Text, label, text};
use crate::run::{Stop, Trace};
use crate::session::polynomial::coefficients::Coefficients;
use crate::session::polynomial::evaluate::Work;
use crate::session::polynomial::narrate::{bracketed, element, times};
use crate::session::polynomial::print::Folding;

impl<D: Coefficients> Work<'_, D> {
    /// Each divisor is a polynomial in its greatest variable, and those with the greater variables come first.
    pub(in crate::session::polynomial) fn prem(
        &self,
        f: &Over<D>,
        divisors: &[Over<D>],
        trace: &mut Trace<'_>,
    ) -> Result<Outcome, Stop> {
        self.introduce("Pseudo-dividing f = ", f, divisors, trace)?;
        let (ring, budget) = (&self.ring, self.budget);
        let mut chain: Vec<_> = divisors.iter().enumerate().filter(|(_, g)| !g.is_zero()).collect();
        chain.sort_by_cached_key(|(_, g)| g.main_variable());
        let (mut remainder, mut multiplier, mut powers) = (f.clone(), ring.one(), Vec::new());
        let mut quotients = vec![Poly::zero(); divisors.len()];
        for (number, g) in chain {
            let Some(variable) = g.main_variable() else {
                powers.extend(self.as_power(g, g)?);
                (quotients[number], remainder, multiplier) = (remainder, Poly::zero(), g.clone());
                break;
            };
            let division = ring.pseudo_divide(&remainder, g, variable, budget)?;
            let power = self.as_power(&division.multiplier, &g.initial(variable))?;
            if trace.room() > 0 {
                let scaled = power.as_ref().map_or(text![], |power| text!["times ", Folding::STEP.math(power), ", "]);
                let (name, multiple) =
                    (&*self.names.variables[variable], times(&self.print(&division.quotient)?, element(number)));
                let line = text!["in ", name, " by ", element(number), ": ", scaled, "minus ", multiple, " leaves "];
                let line = line.and(self.shown(&division.remainder)?);
                trace.step(|| Step::new("subtract", [Block::indented(4, line)]));
            }
            for part in quotients.iter_mut().chain([&mut multiplier]) {
                *part = ring.mul(part, &division.multiplier, budget)?;
            }
            powers.extend(power);
            (quotients[number], remainder) = (division.quotient, division.remainder);
        }
        let quotients = self.print_all(&quotients)?;
        if trace.room() > 0 {
            let left = powers.iter().fold(Text::default(), |left, power| text![left, Folding::STEP.math(power), "*"]);
            let used = quotients.iter().enumerate().filter(|(_, quotient)| *quotient != "0");
            let sum = used
                .fold(Text::default(), |sum, (number, quotient)| text![sum, times(quotient, element(number)), " + "]);
            let rest = Folding::STEP.math(&bracketed(&self.print(&remainder)?));
            let identity = Block::indented(2, text![left, label("f"), " = ", sum, rest]);
            trace.remark(|| Step::new("identity", [Block::say("So"), identity]));
        }
        Ok((self.value(&remainder)?.after([Block::say("Pseudo-remainder:")]))
            .with("multiplier", self.print(&multiplier)?)
            .with("quotients", quotients))
    }

    /// A power of the initial, written as one. None for 1.
    fn as_power(&self, power: &Over<D>, initial: &Over<D>) -> Result<Option<String>, Stop> {
        if *power == self.ring.one() {
            return Ok(None);
        }
        let exponent = power.total_degree().checked_div(initial.total_degree()).unwrap_or(1);
        Ok(Some(match exponent > 1 && initial.terms.len() > 1 {
            true => format!("({})^{exponent}", self.print(initial)?),
            false => bracketed(&self.print(power)?),
        }))
    }
}
