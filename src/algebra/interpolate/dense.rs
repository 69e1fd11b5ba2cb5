//! Newton's interpolation on the monomials that the degree bounds allow, with one point for each.
//!
//! The set is closed under division, so divided differences can be taken along one variable after another.

use num_traits::Zero;

use super::{Lifted, MOST_POINTS, Plan, Probe, Terms};
use crate::algebra::modular::Montgomery;
use crate::run::{Budget, Stop};

/// The exponent vectors in lexicographic order, and for each variable the lines along which only it changes.
struct Grid {
    exponents: Vec<u32>,
    count: usize,
    /// For each variable, all the points line by line, and where each line ends.
    lines: Vec<(Vec<u32>, Vec<usize>)>,
}

impl Plan<'_> {
    fn highest(&self) -> u64 {
        self.variables.iter().map(|&variable| self.degree(variable)).max().unwrap_or(0)
    }

    /// None if there are too many.
    fn points(&self, budget: &Budget) -> Result<Option<u64>, Stop> {
        let degrees = self.variables.iter().map(|&variable| self.degree(variable));
        let total = self.bounds.total.min(degrees.clone().fold(0, u64::saturating_add)) as usize;
        if total > 1 << 20 {
            return Ok(None);
        }
        // How many monomials there are of each degree. A new variable turns that into sums over a window.
        let mut counts = vec![0; total + 1];
        counts[0] = 1_u64;
        for degree in degrees.map(|degree| degree as usize) {
            budget.spend(total)?;
            (1..=total).for_each(|own| counts[own] += counts[own - 1]);
            (degree + 1..=total).rev().for_each(|own| counts[own] -= counts[own - degree - 1]);
            if counts.iter().sum::<u64>() > MOST_POINTS / self.variables.len() as u64 {
                return Ok(None);
            }
        }
        Ok(Some(counts.iter().sum()))
    }

    /// The greatest `u64` if it cannot be done.
    pub(super) fn dense_cost(&self, probe: &Probe<'_>, budget: &Budget) -> Result<u64, Stop> {
        let Some(points) = self.points(budget)? else { return Ok(u64::MAX) };
        let primes = self.fields(self.own_field(self.highest())).0 as u64;
        let lines: u64 = self.variables.iter().map(|&variable| 2 + self.degree(variable) / 4).sum();
        Ok((points * (probe.cost as u64).min(1 << 36).saturating_add(lines + primes / 2))
            .saturating_add(5000)
            .saturating_mul(primes))
    }

    fn grid(&self, budget: &Budget) -> Result<Grid, Stop> {
        let width = self.variables.len();
        budget.reserve(self.points(budget)?.unwrap_or(0) as usize * (12 * width + 48))?;
        let (mut exponents, mut count, mut next, mut sum) = (Vec::new(), 0, vec![0_u32; width], 0);
        'points: loop {
            budget.spend(width)?;
            exponents.extend(&next);
            count += 1;
            for place in (0..width).rev() {
                if sum < self.bounds.total && u64::from(next[place]) < self.degree(self.variables[place]) {
                    (next[place], sum) = (next[place] + 1, sum + 1);
                    continue 'points;
                }
                sum -= u64::from(std::mem::take(&mut next[place]));
            }
            break;
        }
        let mut lines = Vec::new();
        for place in 0..width {
            budget.spend(count * 8)?;
            // Points that agree before this place are together already, and the sort is stable.
            let rest = |point: &u32| {
                let own = &exponents[*point as usize * width..][..width];
                (&own[..place], &own[place + 1..])
            };
            let mut order: Vec<u32> = (0..count as u32).collect();
            order.sort_by_key(rest);
            let ends = (1..=count).filter(|&end| end == count || exponents[order[end] as usize * width + place] == 0);
            let ends = ends.collect();
            lines.push((order, ends));
        }
        Ok(Grid { exponents, count, lines })
    }

    pub(super) fn dense(&self, probe: &Probe<'_>, threads: usize, budget: &Budget) -> Result<Terms, Stop> {
        let (grid, width) = (self.grid(budget)?, self.variables.len());
        let fields = self.fields(self.own_field(self.highest())).1.map(|field| budget.spend(5000).map(|()| field));
        let fields = fields.collect::<Result<Vec<_>, _>>()?;
        let threads = if self.dense_cost(probe, budget)? < 200_000 { 1 } else { threads };
        // With few primes, the threads share the points of each.
        let (outer, inner) = if fields.len() >= 2 * threads { (threads, 1) } else { (1, threads) };
        let image = |field: Montgomery, budget: &Budget| {
            let nodes: Vec<u64> = (0..=self.highest()).map(|node| field.enter(node)).collect();
            let place = |index: usize, point: &mut [u64]| {
                for (&variable, &exponent) in self.variables.iter().zip(&grid.exponents[index * width..]) {
                    point[variable] = nodes[exponent as usize];
                }
            };
            let shape = (grid.count, self.bounds.degrees.len());
            let mut values = probe.values(&probe.image(field, budget)?, shape, place, inner, budget)?;
            grid.solve(field, &nodes, &mut values, budget).map(|()| values)
        };
        let mut lifted = Lifted::new(grid.count);
        for group in fields.chunks(((1 << 22) / grid.count).max(outer)) {
            let images = budget.map_in_parallel(outer, group.len(), |index, budget| image(group[index], budget))?;
            group.iter().zip(images).try_for_each(|(&field, values)| lifted.refine(field, &values, budget))?;
        }
        let present = lifted.values.into_iter().enumerate().filter(|(_, value)| !value.is_zero());
        Ok(present.map(|(index, value)| (self.monomial(&grid.exponents[index * width..]), value)).collect())
    }
}

impl Grid {
    /// Turns the values at the nodes 0, 1, 2, ... into coefficients.
    fn solve(&self, field: Montgomery, nodes: &[u64], values: &mut [u64], budget: &Budget) -> Result<(), Stop> {
        let mut factorials = vec![(field.one, field.one)];
        nodes[1..]
            .iter()
            .for_each(|&node| factorials.push((field.one, field.product(factorials[factorials.len() - 1].1, node))));
        let inverses = field.quotients(&factorials);
        // With nodes one apart, a divided difference is a plain difference over a factorial.
        self.along_lines(values, budget, |line, budget| {
            for order in 1..line.len() {
                budget.spend(line.len() / 16)?;
                (order..line.len()).rev().for_each(|own| line[own] = field.difference(line[own], line[own - 1]));
            }
            line.iter_mut().zip(&inverses).for_each(|(value, &inverse)| *value = field.product(*value, inverse));
            Ok(())
        })?;
        self.along_lines(values, budget, |line, budget| {
            for order in (1..line.len() - 1).rev() {
                budget.spend(line.len() / 8)?;
                for own in order..line.len() - 1 {
                    line[own] = field.difference(line[own], field.product(nodes[order], line[own + 1]));
                }
            }
            Ok(())
        })
    }

    fn along_lines(
        &self,
        values: &mut [u64],
        budget: &Budget,
        change: impl Fn(&mut [u64], &Budget) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let mut line = Vec::new();
        for (order, ends) in &self.lines {
            for (&start, &end) in [0].iter().chain(ends).zip(ends) {
                budget.spend(end - start)?;
                line.clear();
                line.extend(order[start..end].iter().map(|&point| values[point as usize]));
                change(&mut line, budget)?;
                order[start..end].iter().zip(&line).for_each(|(&point, &value)| values[point as usize] = value);
            }
        }
        Ok(())
    }
}
