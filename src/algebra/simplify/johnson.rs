//! Tests for zero where logarithms may depend on each other (Johnson, "On the problem of recognizing zero", 1971).
//!
//! A sum is divided by one of its terms and differentiated, which removes that term. If the derivative is 0, the
//! quotient is constant on each interval where it is smooth, and one exact value in each settles the matter.

use std::collections::BTreeSet;

use super::line::only_variable;
use super::sum::{ONE, as_exponent};
use super::{Atom, Event, Exponent, Found, Obstacle, Product, Simplifier, Sum, Value};
use crate::algebra::number::Rational;

const MOST_DERIVATIVES: usize = 12;
const TEST_WORK: u64 = 50_000_000;

fn has_open_logarithm(sum: &Sum) -> bool {
    sum.atoms().any(|own| matches!(own.0, Atom::Log(base) if base.depth > 0))
}

fn collect_variables(sum: &Sum, found: &mut BTreeSet<usize>) {
    for (atom, _) in sum.atoms() {
        found.extend(if let Atom::Variable(index) = atom { Some(*index) } else { None });
        atom.parts().for_each(|part| collect_variables(part, found));
    }
}

impl Simplifier<'_> {
    /// True only if the settled sum is 0.
    pub(super) fn logarithms_cancel(&self, sum: &Sum) -> Found<bool> {
        if sum.0.len() < 2 || !has_open_logarithm(sum) {
            return Ok(false);
        }
        let test = || {
            let mut events = Vec::new();
            Ok(self.vanishes(sum, &mut events, MOST_DERIVATIVES)?.then_some(events))
        };
        let Some(events) = self.attempt(TEST_WORK, test)? else { return Ok(false) };
        events.into_iter().for_each(|event| self.tell(|| event));
        Ok(true)
    }

    fn vanishes(&self, sum: &Sum, events: &mut Vec<Event>, rounds: usize) -> Found<bool> {
        let mut variables = BTreeSet::new();
        collect_variables(sum, &mut variables);
        match variables.first() {
            _ if !has_open_logarithm(sum) => Ok(sum.is_zero()),
            None => self.constant_vanishes(sum, events),
            Some(&variable) if variables.len() == 1 && rounds > 0 => {
                self.function_vanishes(sum, variable, events, rounds)
            }
            Some(_) => Ok(false),
        }
    }

    /// Each rational combination of real logarithms in it is 0 if its exponential is 1.
    fn constant_vanishes(&self, sum: &Sum, events: &mut Vec<Event>) -> Found<bool> {
        for combination in sum.coefficients(|atom| matches!(atom, Atom::Log(_))).into_values() {
            let (mut sides, whole) = ([Value::one(), Value::one()], self.primitive(&combination)?.1);
            for (product, multiple) in &whole.0 {
                let base = match &product.0[..] {
                    [(Atom::Log(base), power)] if *power == ONE => base,
                    _ => return Ok(false),
                };
                let multiple = as_exponent(multiple)?.to_integer();
                let side = &mut sides[usize::from(multiple < 0)];
                *side = self.mul(side, &self.whole_power(&base.value.clone().into(), multiple.abs())?)?;
            }
            let [left, right] = sides;
            let is_real = whole.atoms().all(|own| self.is_real_atom(own.0));
            if !is_real || !self.settled(&self.add(left, right.negated())?)?.is_zero() {
                return Ok(false);
            }
            events.push(Event::Exponentiated(whole));
        }
        Ok(true)
    }

    fn function_vanishes(&self, sum: &Sum, variable: usize, events: &mut Vec<Event>, rounds: usize) -> Found<bool> {
        let is_logarithm = |atom: &Atom| matches!(atom, Atom::Log(_)) && atom.has_variables();
        let degree = |product: &Product| product.powers().map(|own| own.1.to_integer()).sum::<i64>();
        let terms = sum.coefficients(|atom| !is_logarithm(atom));
        let Some((_, divisor)) = terms.into_iter().max_by_key(|(logarithms, _)| degree(logarithms)) else {
            return Ok(true);
        };
        // A constant divisor would gain nothing.
        let divisor = if divisor.has_variables() { divisor } else { Sum::integer(1) };
        let quotient = self.over(&sum.clone().into(), &divisor.clone().into())?;
        let mut cuts = BTreeSet::new();
        for part in self.boundaries().iter().chain([&divisor, &quotient.below]) {
            self.collect_zeros(part, &mut cuts)?;
        }
        self.collect_breaks(sum, &mut cuts)?;
        if cuts.iter().any(|cut| only_variable(cut) != Some(variable)) {
            return Ok(false);
        }
        let derivative = self.settled(&self.derivative(&quotient)?)?;
        events.push(Event::Differentiated { of: quotient, derivative: derivative.clone() });
        if !self.vanishes(&derivative.above, events, rounds - 1)? {
            return Ok(false);
        }
        let mut points = Vec::new();
        for point in self.samples(&cuts)? {
            match self.admits(&vec![point.clone(); self.variables])? {
                Some(false) => {}
                Some(true) if self.vanishes(&self.settled(&self.at(sum, &point)?)?.above, &mut Vec::new(), 0)? => {
                    points.push(point)
                }
                _ => return Ok(false),
            }
        }
        let is_tested = !points.is_empty();
        events.push(Event::Sampled { sum: sum.clone(), variable, points });
        Ok(is_tested)
    }

    /// Adds sums that vanish wherever `sum` does or is not smooth. They are of use only if they are polynomials.
    fn collect_zeros(&self, sum: &Sum, cuts: &mut BTreeSet<Sum>) -> Found<()> {
        cuts.extend(Some(self.inverse(&sum.clone().into())?.below).filter(Sum::has_variables));
        self.collect_breaks(sum, cuts)
    }

    fn collect_breaks(&self, sum: &Sum, cuts: &mut BTreeSet<Sum>) -> Found<()> {
        for atom in sum.atoms().map(|own| own.0).filter(|atom| atom.has_variables()).collect::<BTreeSet<_>>() {
            match atom {
                Atom::Root(base) | Atom::Log(base) if !base.is_real => {
                    return Err(Obstacle::Undecided("it may cross a cut"));
                }
                Atom::Exp(argument) => {
                    self.collect_breaks(&argument.above, cuts)?;
                    self.collect_zeros(&argument.below, cuts)?;
                }
                _ => atom.parts().try_for_each(|part| self.collect_zeros(part, cuts))?,
            }
        }
        Ok(())
    }

    /// There is only one variable.
    fn derivative(&self, value: &Value) -> Found<Value> {
        let of = |sum: &Sum| {
            let mut total = Value::zero();
            for (product, coefficient) in &sum.0 {
                for (atom, exponent) in product.powers().filter(|own| own.0.has_variables()) {
                    let rate = self.scale(&self.logarithmic_derivative(atom)?, *exponent)?;
                    total =
                        self.add(total, self.mul(&rate, &Sum::term(product.clone(), coefficient.clone()).into())?)?;
                }
            }
            Found::Ok(total)
        };
        let rest = self.add(of(&value.above)?, self.mul(value, &of(&value.below)?)?.negated())?;
        self.over(&rest, &value.below.clone().into())
    }

    /// Johnson's eigenvalue.
    fn logarithmic_derivative(&self, atom: &Atom) -> Found<Value> {
        let own = Value::atom(atom.clone());
        match atom {
            Atom::Variable(_) => self.inverse(&own),
            Atom::Root(base) => {
                let factor = base.factor.clone().into();
                self.over(&self.derivative(&factor)?, &factor)
            }
            Atom::Log(base) => self.mul(
                &self.logarithmic_derivative(&Atom::Root(base.clone()))?,
                &self.fraction(Sum::integer(1), own.above)?,
            ),
            Atom::Exp(_) => self.derivative(&self.exponent_of(&Product::of(atom.clone(), ONE))?),
            Atom::Phase | Atom::Pi | Atom::Sign(_) => Ok(Value::zero()),
        }
    }

    /// The exact value where the one variable is `point`.
    fn at(&self, sum: &Sum, point: &Rational) -> Found<Value> {
        self.substituted(sum, &|atom: &Atom, exponent: Exponent| {
            let base = match atom {
                _ if !atom.has_variables() => return Ok(None),
                Atom::Sign(factor) => return self.sign(&self.at(factor, point)?).map(Some),
                Atom::Exp(own) => {
                    let argument = self.over(&self.at(&own.above, point)?, &self.at(&own.below, point)?)?;
                    return self.exp(&self.scale(&argument, exponent)?).map(Some);
                }
                Atom::Root(base) => self.at(&base.value, point)?,
                Atom::Log(base) => self.log(&self.at(&base.value, point)?)?,
                _ => Sum::number(point.clone()).into(),
            };
            self.rational_power(&base, exponent).map(Some)
        })
    }
}
