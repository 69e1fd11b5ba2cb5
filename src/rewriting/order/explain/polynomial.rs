//! The polynomials of two terms, and the signs in their difference.

use std::cmp::Ordering;

use num_bigint::BigUint;
use num_traits::Zero;

use super::Writer;
use crate::report::{clipped, text};
use crate::rewriting::order::{Interpretation, Polynomial};
use crate::rewriting::term::{Term, TermExt};
use crate::run::Stop;

/// A longer polynomial is cut off after this many characters.
const MAX_LENGTH: usize = 400;

impl Writer<'_, '_> {
    pub(super) fn polynomials(
        &mut self,
        order: &Interpretation,
        s: &Term,
        t: &Term,
        found: Option<Ordering>,
    ) -> Result<(), Stop> {
        let (s, t) = if found == Some(Ordering::Less) { (t, s) } else { (s, t) };
        let (zero, least) = (BigUint::ZERO, order.least());
        let (left, right) = (order.value(s, &zero, self.budget)?, order.value(t, &zero, self.budget)?);
        for (term, value) in [(s, &left), (t, &right)] {
            let line = text![self.term(term), " stands for ", self.difference(value, &Polynomial::default())];
            self.line(0, line);
        }
        let difference = self.difference(&left, &right);
        self.line(0, text!["the difference is ", difference.as_str()]);
        if found == Some(Ordering::Equal) {
            return Ok(());
        }
        let (left, right) = (order.value(s, &least, self.budget)?, order.value(t, &least, self.budget)?);
        let shifted = self.difference(&left, &right);
        if let Some(variable) = s.vars().chain(t.vars()).next().filter(|_| !least.is_zero() && shifted != difference) {
            let x = self.scope.variable(variable);
            let shift = format!("values start at {least}; with {x} + {least} for each variable {x}, it is ");
            self.line(0, text![shift, shifted]);
        }
        if found.is_some() {
            let line = text![self.claim(s, t, true), ": no coefficient is negative and the constant is positive"];
            self.line(0, line);
            return Ok(());
        }
        for (s, t, wrong, sign) in [(s, t, right.excess(&left), "negative"), (t, s, left.excess(&right), "positive")] {
            let reason = match wrong.is_zero() {
                true => format!("the difference is 0 where every variable is {least}"),
                false => format!("the difference has a {sign} coefficient"),
            };
            let line = text![self.claim(s, t, false), ": ", reason];
            self.line(0, line);
        }
        Ok(())
    }

    fn difference(&mut self, left: &Polynomial, right: &Polynomial) -> String {
        let shown = left.excess(right).show_minus(&right.excess(left), |x| self.scope.variable(x).to_string());
        clipped(&shown, MAX_LENGTH, "...")
    }
}
