//! Exact checks of a representation whose solutions, with their multiplicities, are as many as the quotient ring's
//! dimension. Its minimal polynomials are square-free and coprime, because they are so modulo a prime.

use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

use super::System;
use super::quotient::standard;
use crate::algebra::groebner::normal_form;
use crate::algebra::number::{Domain, Integer, Rational, Rationals, gcd};
use crate::algebra::poly::line::{derivative, line};
use crate::algebra::poly::{Monomial, Poly, Ring};
use crate::algebra::solve::Representation;
use crate::run::{Budget, Stop};

/// Whether each root gives a solution at which the form is that root. Then the solutions differ, and so are all.
pub(super) fn are_solutions(
    system: &System,
    form: &[i64],
    part: &Representation,
    budget: &Budget,
) -> Result<bool, Stop> {
    // A last variable that is the form has its numerator by construction.
    let is_last = form.iter().rev().enumerate().all(|(place, &value)| value == i64::from(place == 0));
    let extended = (!is_last).then(|| system.with_form(form, budget)).transpose()?;
    let system = extended.as_ref().unwrap_or(system);
    let (line, last) = (line(), system.variables - 1);
    let mut scale = Integer::one();
    for own in &part.scales {
        scale *= own / gcd(&scale, own, budget)?;
    }
    let scaled = |f: &[Integer], factor: Integer| line.mul(&line.sparse(f, 0), &line.constant(factor), budget);
    let mut values = Vec::new();
    for (numerator, own) in part.numerators.iter().zip(&part.scales).take(last) {
        values.push(scaled(numerator, &scale / own)?);
    }
    let denominator = scaled(&derivative(&part.minimal), scale)?;
    let minimal = line.sparse(&part.minimal, 0).primitive(budget)?.1;
    for f in &system.equations {
        let degree = |monomial: &Monomial| (monomial.degree() - u64::from(monomial.0[last])) as usize;
        let mut sum = Poly::zero();
        // Horner's rule in the denominator.
        for level in 0..=f.terms.iter().map(|(monomial, _)| degree(monomial)).max().unwrap_or(0) {
            budget.spend(f.terms.len())?;
            sum = line.mul(&sum, &denominator, budget)?;
            for (monomial, value) in f.terms.iter().filter(|(monomial, _)| degree(monomial) == level) {
                let mut term =
                    Poly { terms: vec![(Monomial([monomial.0[last]].into_iter().collect()), value.clone())] };
                for (coordinate, &exponent) in values.iter().zip(&monomial.0[..]) {
                    term = line.mul(&term, &line.pow(coordinate, exponent, budget)?, budget)?;
                }
                sum = line.add(&sum, &term, budget)?;
            }
        }
        if line.divide_exactly(&sum, &minimal, budget)?.is_none() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The quotient ring over QQ.
struct Algebra<'a> {
    ring: &'a Ring<Rationals>,
    basis: &'a [Poly<Rational>],
    /// Those of the linear form, as far as the dimension.
    powers: Vec<Poly<Rational>>,
    budget: &'a Budget,
}

/// Whether the form has the claimed values and multiplicities, as the traces of its powers show, and every solution
/// at which it has a value has the claimed coordinates.
pub(super) fn is_whole(
    ring: &Ring<Rationals>,
    basis: &[Poly<Rational>],
    form: &[i64],
    parts: &[Representation],
    budget: &Budget,
) -> Result<bool, Stop> {
    let leads: Vec<Monomial> = basis.iter().map(|f| f.terms[0].0.clone()).collect();
    let monomials = Vec::from_iter(standard(&leads, ring.variables(), budget)?);
    let term = |(variable, &value): (usize, &i64)| {
        (ring.variable(variable).terms.remove(0).0, Rational::from_integer(value.into()))
    };
    let form = ring.collect(form.iter().enumerate().map(term).collect(), budget)?;
    let mut algebra = Algebra { ring, basis, powers: vec![ring.one()], budget };
    for power in 0..monomials.len() {
        algebra.powers.push(algebra.product(&algebra.powers[power], &form)?);
    }
    if algebra.traces(&monomials)? != power_sums(parts, monomials.len(), budget)? {
        return Ok(false);
    }
    // What vanishes at every solution has a power that is 0, and no higher one than the greatest multiplicity.
    let greatest = parts.iter().map(|part| part.multiplicity).max().unwrap_or(1);
    for part in parts {
        let mut others = ring.one();
        for other in parts.iter().filter(|other| other.multiplicity != part.multiplicity) {
            others = algebra.product(&others, &algebra.at_form(&other.minimal)?)?;
        }
        let slope = algebra.at_form(&derivative(&part.minimal))?;
        for (variable, (numerator, scale)) in part.numerators.iter().zip(&part.scales).enumerate() {
            let scaled = ring.mul(&ring.variable(variable), &ring.constant(Rationals.integer(scale)), budget)?;
            let error = ring.sub(&algebra.product(&scaled, &slope)?, &algebra.at_form(numerator)?, budget)?;
            let mut power = algebra.product(&error, &others)?;
            for _ in 0..greatest.next_power_of_two().ilog2() {
                power = algebra.product(&power, &power)?;
            }
            if !power.is_zero() {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

impl Algebra<'_> {
    fn product(&self, f: &Poly<Rational>, g: &Poly<Rational>) -> Result<Poly<Rational>, Stop> {
        normal_form(self.ring, &self.ring.mul(f, g, self.budget)?, self.basis, self.budget)
    }

    fn at_form(&self, f: &[Integer]) -> Result<Poly<Rational>, Stop> {
        let mut terms = Vec::new();
        for (value, power) in f.iter().zip(&self.powers) {
            terms.extend(self.ring.mul(power, &self.ring.constant(Rationals.integer(value)), self.budget)?.terms);
        }
        self.ring.collect(terms, self.budget)
    }

    /// The trace of multiplication by each positive power of the form.
    fn traces(&self, monomials: &[Monomial]) -> Result<Vec<Rational>, Stop> {
        let (budget, mut forms, mut traces) = (self.budget, FxHashMap::default(), FxHashMap::default());
        for own in monomials {
            let mut trace = Rational::zero();
            for other in monomials {
                let product = own.times(other)?;
                if !forms.contains_key(&product) {
                    let alone = Poly { terms: vec![(product.clone(), Rational::one())] };
                    forms.insert(product.clone(), normal_form(self.ring, &alone, self.basis, budget)?);
                }
                budget.spend(4 + forms[&product].terms.len())?;
                if let Some((_, value)) = forms[&product].terms.iter().find(|(monomial, _)| monomial == other) {
                    trace = Rationals.add(&trace, value, budget)?;
                }
            }
            traces.insert(own, trace);
        }
        let trace = |power: &Poly<Rational>| {
            let mut sum = Rational::zero();
            for (monomial, value) in &power.terms {
                Rationals.add_product(&mut sum, value, &traces[monomial], budget)?;
            }
            Ok(sum)
        };
        self.powers[1..].iter().map(trace).collect()
    }
}

/// The sums of the first `count` positive powers of the roots, with multiplicity, by Newton's identities.
fn power_sums(parts: &[Representation], count: usize, budget: &Budget) -> Result<Vec<Rational>, Stop> {
    let mut totals = vec![Rational::zero(); count];
    for Representation { minimal, multiplicity, .. } in parts {
        let (leading, rest) = minimal.split_last().expect("it has a positive degree");
        let ratios = rest.iter().rev().map(|value| Rationals::ratio(&-value, leading, budget));
        let (ratios, mut sums) = (ratios.collect::<Result<Vec<_>, _>>()?, Vec::new());
        for (index, total) in totals.iter_mut().enumerate() {
            let mut sum = ratios.get(index).map_or_else(Rational::zero, |ratio| ratio * Integer::from(index + 1));
            for (ratio, earlier) in ratios.iter().zip(sums.iter().rev()) {
                Rationals.add_product(&mut sum, ratio, earlier, budget)?;
            }
            Rationals.add_product(total, &sum, &Rational::from_integer((*multiplicity).into()), budget)?;
            sums.push(sum);
        }
    }
    Ok(totals)
}
