//! Zippel's interpolation (1979), one variable at a time, with the early termination of Kaltofen and Lee (2003).
//!
//! With the later variables at a random point, freeing the next is assumed to bring no new monomial in the
//! earlier ones. Each coefficient is interpolated in the new variable until it predicts its next value, and then
//! leaves the linear systems. The result is tested at a new point modulo each prime.

use rustc_hash::FxHashSet;

use super::probe::Image;
use super::{Lifted, Plan, Probe, Terms};
use crate::algebra::groebner::Options;
use crate::algebra::modular::{Montgomery, large_primes};
use crate::algebra::random::Random;
use crate::run::{Budget, Stop};

/// In a smaller field, random points would too often be special.
const SMALLEST_FIELD: u64 = 1 << 50;
const ROWS_PER_TASK: usize = 64;

struct Search<'a> {
    plan: &'a Plan<'a>,
    probe: &'a Probe<'a>,
    random: Random,
    /// The work that may still be done before dense interpolation would have been cheaper.
    allowance: u64,
    threads: usize,
    budget: &'a Budget,
}

/// A monomial in the variables that are free, and its coefficient in Newton's form in the next one.
struct Term {
    exponents: Vec<u32>,
    newton: Vec<u64>,
    is_complete: bool,
}

/// The exponents of each term, and its coefficient.
type Sum = Vec<(Vec<u32>, u64)>;

impl Plan<'_> {
    /// None if it takes more than the allowance, or if a random choice was unlucky.
    pub(super) fn sparse(
        &self,
        probe: &Probe<'_>,
        allowance: u64,
        options: &Options,
        budget: &Budget,
    ) -> Result<Option<Terms>, Stop> {
        let random = Random::new(options.seed);
        let mut search = Search { plan: self, probe, random, allowance, threads: options.threads, budget };
        let (mut support, mut lifted) = (None::<Vec<Vec<u32>>>, Lifted::new(0));
        for field in self.fields(self.own_field(SMALLEST_FIELD)).1 {
            let image = probe.image(field, budget)?;
            if support.is_none() {
                let Some(sum) = search.discover(&image)? else { return Ok(None) };
                let (exponents, values): (Vec<_>, Vec<_>) = sum.into_iter().unzip();
                (lifted, support) = (Lifted::new(values.len()), Some(exponents));
                lifted.refine(field, &values, budget)?;
                continue;
            }
            let support = support.as_deref().unwrap_or_default();
            if search.agrees(&image, support, &lifted)? {
                break;
            }
            let (ratios, unknown) = (search.point(field, self.variables.len()), support.iter().map(Vec::as_slice));
            let Some(values) = search.solve(&image, &ratios, &[], unknown.collect(), &[])? else { return Ok(None) };
            lifted.refine(field, &values, budget)?;
        }
        let support = support.unwrap_or_default();
        let fresh = self.own_field(SMALLEST_FIELD).or_else(|| large_primes(2).next());
        let image = probe.image(Montgomery::new(fresh.ok_or(Stop::Size)?), budget)?;
        let is_right = search.agrees(&image, &support, &lifted)?;
        Ok(is_right.then(|| support.iter().map(|exponents| self.monomial(exponents)).zip(lifted.values).collect()))
    }
}

fn monomial_at(field: Montgomery, exponents: &[u32], point: &[u64]) -> u64 {
    let powers = exponents.iter().zip(point).map(|(&exponent, &base)| field.power(base, exponent.into()));
    powers.fold(field.one, |all, power| field.product(all, power))
}

fn newton_value(field: Montgomery, newton: &[u64], nodes: &[u64], at: u64) -> u64 {
    let step = |sum, (&own, &node)| field.sum(own, field.product(sum, field.difference(at, node)));
    newton.iter().zip(nodes).rev().fold(0, step)
}

impl Search<'_> {
    fn point(&mut self, field: Montgomery, length: usize) -> Vec<u64> {
        (0..length).map(|_| 1 + self.random.below(field.base.prime() - 1)).collect()
    }

    /// The values where the first variables are the powers of `ratios`, from the zeroth on, and the rest are `fixed`.
    fn values(&self, image: &Image, ratios: &[u64], fixed: &[u64], count: usize) -> Result<Vec<u64>, Stop> {
        let place = |index: usize, point: &mut [u64]| {
            let coordinates =
                ratios.iter().map(|&ratio| image.field.power(ratio, index as u64)).chain(fixed.iter().copied());
            self.plan.variables.iter().zip(coordinates).for_each(|(&variable, value)| point[variable] = value);
        };
        self.probe.values(image, (count, self.plan.bounds.degrees.len()), place, self.threads, self.budget)
    }

    fn agrees(&mut self, image: &Image, support: &[Vec<u32>], lifted: &Lifted) -> Result<bool, Stop> {
        let (field, point) = (image.field, self.point(image.field, self.plan.variables.len()));
        self.budget.spend(support.len() * point.len())?;
        let terms = support
            .iter()
            .zip(&lifted.values)
            .map(|(own, value)| (monomial_at(field, own, &point), field.integer(value)));
        Ok(self.values(image, &[], &point, 1)? == [field.dot(terms)])
    }

    /// The terms modulo one prime.
    fn discover(&mut self, image: &Image) -> Result<Option<Sum>, Stop> {
        let anchor = self.point(image.field, self.plan.variables.len());
        let mut sum = vec![(Vec::new(), self.values(image, &[], &anchor, 1)?[0])];
        for stage in 0..anchor.len() {
            sum.retain(|term| term.1 != 0);
            let Some(freed) = self.free(image, sum, stage, anchor[stage..].to_vec())? else { return Ok(None) };
            sum = freed;
        }
        sum.retain(|term| term.1 != 0);
        Ok(Some(sum))
    }

    /// Frees the variable at `stage`, whose value so far is the first of `fixed`.
    fn free(&mut self, image: &Image, sum: Sum, stage: usize, mut fixed: Vec<u64>) -> Result<Option<Sum>, Stop> {
        let (field, plan) = (image.field, self.plan);
        let start = |(exponents, value)| Term { exponents, newton: vec![value], is_complete: false };
        let (mut terms, mut nodes): (Vec<Term>, _) = (sum.into_iter().map(start).collect(), vec![fixed[0]]);
        let ratios = self.point(field, stage);
        loop {
            for term in &mut terms {
                let room = plan.bounds.total.saturating_sub(term.exponents.iter().copied().map(u64::from).sum());
                term.is_complete |= nodes.len() as u64 > room.min(plan.degree(plan.variables[stage]));
            }
            let node = self.point(field, 1)[0];
            let (complete, open): (Vec<&mut Term>, Vec<&mut Term>) =
                terms.iter_mut().partition(|term| term.is_complete);
            if open.is_empty() {
                break;
            }
            self.budget.spend(nodes.len() * (open.len() + complete.len()))?;
            let predicted = |term: &Term| newton_value(field, &term.newton, &nodes, node);
            let known: Vec<(&[u32], u64)> =
                complete.iter().map(|term| (&term.exponents[..], predicted(term))).collect();
            let weight = nodes.iter().fold(field.one, |all, &own| field.product(all, field.difference(node, own)));
            fixed[0] = node;
            let solved =
                self.solve(image, &ratios, &fixed, open.iter().map(|term| &term.exponents[..]).collect(), &known)?;
            let Some(values) = solved.filter(|_| weight != 0) else { return Ok(None) };
            let inverse = field.inverse(weight);
            for (term, value) in open.into_iter().zip(values) {
                match field.difference(value, predicted(term)) {
                    0 => term.is_complete = true,
                    error => term.newton.push(field.product(error, inverse)),
                }
            }
            nodes.push(node);
        }
        let mut sum = Vec::new();
        for Term { exponents, newton: mut values, .. } in terms {
            for order in (0..values.len() - 1).rev() {
                self.budget.spend(values.len())?;
                for own in order..values.len() - 1 {
                    values[own] = field.difference(values[own], field.product(nodes[order], values[own + 1]));
                }
            }
            sum.extend(
                values.into_iter().zip(0..).map(|(value, exponent)| ([&exponents[..], &[exponent]].concat(), value)),
            );
        }
        Ok(Some(sum))
    }

    /// The coefficients of the `unknown` monomials, by a transposed Vandermonde system.
    fn solve(
        &mut self,
        image: &Image,
        ratios: &[u64],
        fixed: &[u64],
        unknown: Vec<&[u32]>,
        known: &[(&[u32], u64)],
    ) -> Result<Option<Vec<u64>>, Stop> {
        let (field, count, budget) = (image.field, unknown.len(), self.budget);
        let cost = count.saturating_mul(self.probe.cost + count + known.len() / 4 + 4 * ratios.len());
        let nodes: Vec<u64> = unknown.iter().map(|own| monomial_at(field, own, ratios)).collect();
        match self.allowance.checked_sub(cost as u64) {
            Some(rest) if nodes.iter().collect::<FxHashSet<_>>().len() == count => self.allowance = rest,
            _ => return Ok(None),
        }
        let mut values = self.values(image, ratios, fixed, count)?;
        let mut known: Vec<(u64, u64)> =
            known.iter().map(|&(own, value)| (monomial_at(field, own, ratios), value)).collect();
        for value in &mut values {
            budget.spend(known.len() / 4)?;
            for (ratio, term) in &mut known {
                (*value, *term) = (field.difference(*value, *term), field.product(*term, *ratio));
            }
        }
        // The polynomial whose roots are the nodes, from its leading coefficient down.
        let mut master = vec![field.one];
        for &node in &nodes {
            budget.spend(master.len() / 4)?;
            master.push(0);
            (1..master.len())
                .rev()
                .for_each(|own| master[own] = field.difference(master[own], field.product(node, master[own - 1])));
        }
        // Each coefficient is a residue of the values' generating function: its numerator over the master's slope.
        let threads = if count < 1000 { 1 } else { self.threads };
        let in_rows = |row: &(dyn Fn(usize, &mut Vec<u64>) + Sync)| {
            let task = |number: usize, budget: &Budget| {
                let mut found = Vec::new();
                budget
                    .spend(count * ROWS_PER_TASK / 4)
                    .map(|()| row(number * ROWS_PER_TASK, &mut found))
                    .map(|()| found)
            };
            budget.map_in_parallel(threads, count.div_ceil(ROWS_PER_TASK), task).map(|parts| parts.concat())
        };
        let numerator = in_rows(&|start, found| {
            let convolved = |own: usize| field.dot(master[..=own].iter().rev().copied().zip(values.iter().copied()));
            found.extend((start..count.min(start + ROWS_PER_TASK)).map(convolved));
        })?;
        let slope: Vec<u64> =
            (0..count).map(|own| field.product(master[own], field.enter((count - own) as u64))).collect();
        let at_nodes = |f: &[u64]| {
            in_rows(&|start, found| {
                let nodes = &nodes[start..count.min(start + ROWS_PER_TASK)];
                found.resize(nodes.len(), 0);
                for &coefficient in f {
                    found
                        .iter_mut()
                        .zip(nodes)
                        .for_each(|(sum, &node)| *sum = field.sum(field.product(*sum, node), coefficient));
                }
            })
        };
        Ok(Some(field.quotients(&at_nodes(&numerator)?.into_iter().zip(at_nodes(&slope)?).collect::<Vec<_>>())))
    }
}
