//! The solutions in GF(p), for any p: a small field may have no separating form.
//!
//! Adding `(x - a)^e`, a factor of the minimal polynomial of `x`, keeps the solutions with `x = a` and their
//! multiplicities. Adding the square-free part of each minimal polynomial gives the radical (Seidenberg's lemma),
//! whose degree counts the solutions in the closure.

use super::quotient::{Quotient, Staircase};
use super::sequence::recurrence;
use super::{Solved, System, Zeros, degree};
use crate::algebra::groebner::{Engine, Observer, Options, Reduced, groebner};
use crate::algebra::modular::{Dense, Univariate};
use crate::algebra::number::{Domain, Integer, PrimeField};
use crate::algebra::poly::{Poly, Ring};
use crate::algebra::random::Random;
use crate::run::{Budget, Stop, deep};

struct Search<'a> {
    ring: Ring<PrimeField>,
    line: Univariate<'a>,
    options: &'a Options,
    random: Random,
    points: Vec<(Vec<u64>, usize)>,
    is_probabilistic: bool,
}

pub(super) fn solve(system: &System, field: PrimeField, options: &Options, budget: &Budget) -> Result<Solved, Stop> {
    let (ring, line) = (system.ring(field), Univariate { field: field.into(), budget });
    let input = system.equations.iter().map(|f| ring.map(f, |value| Ok(field.integer(value))));
    let input = input.collect::<Result<Vec<_>, _>>()?;
    let random = Random::new(options.seed);
    let mut search = Search { ring, line, options, random, points: Vec::new(), is_probabilistic: false };
    let basis = search.basis(&input)?;
    let zeros = match degree(basis.leading_monomials(), system.variables, budget)? {
        Ok(degree) => {
            let last = search.minimal(&basis, system.variables - 1)?;
            search.descend(&input, &last, &[])?;
            let distinct = search.distinct(&basis, last, degree)?;
            Zeros::Listed { points: search.points, distinct, degree }
        }
        Err(zeros) => zeros,
    };
    let lifted =
        |f: Poly<u64>| Poly { terms: f.terms.into_iter().map(|(own, value)| (own, Integer::from(value))).collect() };
    let basis = Some(basis.polynomials.into_iter().map(lifted).collect());
    Ok(Solved { zeros, basis, is_probabilistic: search.is_probabilistic })
}

impl Search<'_> {
    fn basis(&mut self, input: &[Poly<u64>]) -> Result<Reduced<u64>, Stop> {
        let basis = groebner(&self.ring, input, Engine::Auto, self.options, &mut Observer::none(), self.line.budget)?;
        self.is_probabilistic |= basis.is_probabilistic;
        Ok(basis)
    }

    fn degree(&self, basis: &Reduced<u64>) -> Result<usize, Stop> {
        Ok(degree(basis.leading_monomials(), self.ring.variables(), self.line.budget)?.unwrap_or(0))
    }

    /// By Wiedemann's method: each random functional gives a factor, until their product is 0 in the quotient.
    fn minimal(&mut self, basis: &Reduced<u64>, variable: usize) -> Result<Dense, Stop> {
        let (line, field, elements) = (self.line, self.ring.domain, &basis.polynomials);
        let tails: Vec<_> = elements.iter().map(|f| f.terms[1..].iter().map(|term| &term.0).collect()).collect();
        let staircase = Staircase::new(&basis.leading_monomials(), &tails, line.budget)?;
        let tail = |index: usize| elements[index].terms[1..].iter().map(|term| term.1).collect();
        let mut quotient = Quotient::new(&staircase, field, &tail, line.budget);
        let (degree, mut minimal, mut rest) = (staircase.degree(), vec![1], vec![1]);
        while !rest.is_empty() {
            let functional: Vec<u64> = (0..degree).map(|_| self.random.below(field.prime())).collect();
            let (mut sequence, mut power) = (Vec::new(), rest.clone());
            for _ in 0..2 * (degree + 1 - minimal.len()) {
                sequence.push(line.field.dot(&functional, &power));
                power = quotient.times(variable, &power)?;
            }
            let (factor, mut sum) = (recurrence(line, &sequence)?, Vec::new());
            minimal = line.mul(&minimal, &factor)?;
            if minimal.len() > degree {
                break;
            }
            for &value in factor.iter().rev() {
                sum = quotient.times(variable, &sum)?;
                line.add_multiple(&mut sum, value, &rest)?;
            }
            rest = sum;
        }
        Ok(minimal)
    }

    /// Lists the points of `input`, whose last coordinates are `known`; `minimal` belongs to the one before those.
    fn descend(&mut self, input: &[Poly<u64>], minimal: &[u64], known: &[u64]) -> Result<(), Stop> {
        let (line, field) = (self.line, self.ring.domain);
        let variable = self.ring.variables() - 1 - known.len();
        let linear = line.gcd(minimal, &line.sub(&line.pow_modulo(&[0, 1], field.prime(), minimal)?, &[0, 1]))?;
        if linear.len() == 1 {
            return Ok(());
        }
        for factor in line.factors(&linear, &mut self.random)? {
            let power = line.gcd(minimal, &line.pow_modulo(&factor, minimal.len() as u64, minimal)?)?;
            let basis = self.basis(&[input, &[self.ring.sparse(&power, variable)]].concat())?;
            let point = [&[field.difference(0, factor[0])], known].concat();
            match self.degree(&basis)? {
                0 => {}
                multiplicity if variable == 0 => self.points.push((point, multiplicity)),
                _ => {
                    let next = self.minimal(&basis, variable - 1)?;
                    deep(|| self.descend(&basis.polynomials, &next, &point))?;
                }
            }
        }
        Ok(())
    }

    /// The number of solutions in the closure. `last` is the minimal polynomial of the last variable.
    fn distinct(&mut self, basis: &Reduced<u64>, last: Dense, degree: usize) -> Result<usize, Stop> {
        let (mut added, mut known) = (Vec::new(), Some(last));
        for variable in (0..self.ring.variables()).rev() {
            let minimal = known.take().map_or_else(|| self.minimal(basis, variable), Ok)?;
            let radical = square_free_part(self.line, &minimal)?;
            if minimal.len() > degree {
                return Ok(radical.len() - 1);
            }
            added.extend((radical.len() < minimal.len()).then(|| self.ring.sparse(&radical, variable)));
        }
        if added.is_empty() {
            return Ok(degree);
        }
        let radical = self.basis(&[&basis.polynomials[..], &added].concat())?;
        self.degree(&radical)
    }
}

fn square_free_part(line: Univariate<'_>, f: &[u64]) -> Result<Dense, Stop> {
    let (mut part, mut rest) = (vec![1], f.to_vec());
    while rest.len() > 1 {
        let slope = line.derivative(&rest);
        if slope.is_empty() {
            // It is a p-th power, and each coefficient is its own p-th root.
            rest = rest.into_iter().step_by(line.field.base.prime() as usize).collect();
            continue;
        }
        let repeated = line.gcd(&rest, &slope)?;
        let simple = line.divide(&rest, &repeated)?.0;
        part = line.mul(&part, &line.divide(&simple, &line.gcd(&simple, &part)?)?.0)?;
        rest = repeated;
    }
    Ok(part)
}
