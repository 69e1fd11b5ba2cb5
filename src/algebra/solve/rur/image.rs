//! The representation modulo one prime, with the last variable `t` as its linear form.
//!
//! For a linear functional `L`, the sequences `L(x * t^k)` share a recurrence, and the quotients of their numerators
//! are the coordinates (Bostan, Salvy and Schost, "Fast algorithms for zero-dimensional polynomial systems using
//! duality"). Chance decides only whether there is a result, and never what it is.

use super::quotient::{Product, Quotient};
use super::sequence::{numerator, recurrence};
use crate::algebra::groebner::f4::Panels;
use crate::algebra::modular::{Dense, Univariate, room};
use crate::algebra::random::Random;
use crate::run::Stop;

/// The solutions of one multiplicity.
#[derive(PartialEq)]
pub(super) struct Part {
    pub multiplicity: usize,
    /// The monic minimal polynomial without its leading 1, and the numerator of each variable but the last. All have
    /// the same length and go from the top down, where the denominators over QQ are smallest.
    pub polynomials: Vec<Vec<u32>>,
}

struct Sequences {
    recurrence: Dense,
    /// The values at `t^k`, and then at `x * t^k` for each other variable.
    values: Vec<Vec<u64>>,
    /// The functionals that multiply by `t^k` first, if they were kept.
    shifts: Vec<Vec<u64>>,
}

/// None if the last variable may fail to separate the solutions. The prime is below 2^31, and above the degree.
pub(super) fn parts(quotient: &mut Quotient<'_>) -> Result<Option<Vec<Part>>, Stop> {
    let (degree, prime) = (quotient.staircase.degree(), quotient.field.prime());
    let (line, mut random) = (Univariate { field: quotient.field.into(), budget: quotient.budget }, Random::new(prime));
    let found = sequences(quotient, line, (0..degree).map(|_| random.below(prime)).collect(), 0)?;
    let slope = line.derivative(&found.recurrence);
    let repeated = line.gcd(&found.recurrence, &slope)?;
    if found.recurrence.len() > degree {
        // The powers of `t` span the quotient, so this is its characteristic polynomial.
        let (minimal, weights) = (line.divide(&found.recurrence, &repeated)?.0, line.divide(&slope, &repeated)?.0);
        return split(line, &minimal, &weights, &found.numerators(line)?, degree);
    }
    if repeated.len() == 1 {
        // A general form has a repeated root if the system has a multiple solution, and full degree if not.
        return Ok(None);
    }
    room(degree, degree, line.budget)?;
    let trace = quotient.trace()?;
    let found = sequences(quotient, line, trace, degree)?;
    let numerators = found.numerators(line)?;
    // The trace form vanishes exactly on the radical, which must have each `x * numerators[0] - numerators[x]`.
    let denominator = found.shifted(line, &numerators[0])?;
    for (variable, own) in numerators[1..].iter().enumerate() {
        if quotient.composed(&denominator, variable)? != found.shifted(line, own)? {
            return Ok(None);
        }
    }
    split(line, &found.recurrence, &numerators[0], &numerators, degree)
}

fn sequences(
    quotient: &mut Quotient<'_>,
    line: Univariate<'_>,
    mut functional: Vec<u64>,
    kept: usize,
) -> Result<Sequences, Stop> {
    let (degree, products) = (functional.len(), &quotient.staircase.products);
    let (last, others) = products.split_last().expect("there is a variable");
    let mut dense = Vec::new();
    for product in last {
        if let Product::Border(border) = *product {
            quotient.prepare(border)?;
            dense.push(border);
        }
    }
    let panels = Panels::new(quotient.field, &Vec::from_iter(dense.iter().map(|&border| quotient.row(border))));
    let (mut values, mut shifts, cost) = (vec![Vec::new(); products.len()], Vec::new(), degree + panels.size() / 8);
    for power in 0..2 * degree {
        line.budget.spend(cost)?;
        values[0].push(functional[0]);
        if power < degree {
            for (sequence, own) in values[1..].iter_mut().zip(others) {
                sequence.push(quotient.value(&functional, own[0])?);
            }
        }
        let mut reduced = panels.negated_product(&functional).into_iter();
        let entry = |product: &Product| match *product {
            Product::Standard(place) => functional[place],
            Product::Border(_) => reduced.next().unwrap_or(0),
        };
        let next = last.iter().map(entry).collect();
        shifts.extend(Some(std::mem::replace(&mut functional, next)).filter(|_| power < kept));
    }
    Ok(Sequences { recurrence: recurrence(line, &values[0])?, values, shifts })
}

impl Sequences {
    fn numerators(&self, line: Univariate<'_>) -> Result<Vec<Dense>, Stop> {
        self.values.iter().map(|sequence| numerator(line, sequence, &self.recurrence)).collect()
    }

    /// The functional that multiplies by `f(t)` first.
    fn shifted(&self, line: Univariate<'_>, f: &[u64]) -> Result<Vec<u64>, Stop> {
        let mut sum = Vec::new();
        for (&factor, shift) in f.iter().zip(&self.shifts) {
            line.add_multiple(&mut sum, factor, shift)?;
        }
        sum.resize(self.shifts.len(), 0);
        Ok(sum)
    }
}

/// At a root of `minimal`, the multiplicity is `weights / minimal'`, and a coordinate is its numerator over the first.
fn split(
    line: Univariate<'_>,
    minimal: &[u64],
    weights: &[u64],
    numerators: &[Dense],
    degree: usize,
) -> Result<Option<Vec<Part>>, Stop> {
    let (slope, mut rest, mut parts) = (line.derivative(minimal), minimal.to_vec(), Vec::new());
    for multiplicity in 1..=degree {
        let factor = line.gcd(&rest, &line.sub(weights, &line.scale(&slope, multiplicity as u64)))?;
        if factor.len() == 1 {
            continue;
        }
        let Some(inverse) = line.inverse_modulo(&numerators[0], &factor)? else { return Ok(None) };
        let scale = line.mul_modulo(&inverse, &line.derivative(&factor), &factor)?;
        let words = |f: &[u64]| (0..factor.len() - 1).rev().map(|place| *f.get(place).unwrap_or(&0) as u32).collect();
        let mut polynomials = vec![words(&factor)];
        for own in &numerators[1..] {
            polynomials.push(words(&line.mul_modulo(own, &scale, &factor)?));
        }
        parts.push(Part { multiplicity, polynomials });
        rest = line.divide(&rest, &factor)?.0;
        if rest.len() == 1 {
            return Ok(Some(parts));
        }
    }
    Ok(None)
}
