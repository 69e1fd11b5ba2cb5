//! Finds a polynomial interpretation by simulated annealing over small [`Shape`]s.
//!
//! Candidates are judged by their values at a few points, which is quick and may err. Only one that passes the exact
//! comparison is returned. The random numbers have a fixed seed and only exactly rounded arithmetic is used, so the
//! result is the same on every machine.

use std::cmp::Ordering::Greater;
use std::collections::BTreeSet;

use crate::rewriting::order::shape::Shape;
use crate::rewriting::order::{Interpretation, Order};
use crate::rewriting::term::{Signature, Sym, Term, TermExt};
use crate::run::{Budget, Stop};

/// How many changes are tried for each symbol in the pairs, and how much work may go into all of them.
const TRIALS_PER_SYMBOL: usize = 150;
const MAX_WORK: u64 = 400_000;
/// How much worse a change may make the total fault, at most, and be kept.
const TOLERANCE: f64 = 1.5;

/// At the first point all variables are least, at the second all are large, and at each other one a few are large.
const POINTS: usize = 6;
const LARGE: f64 = 4096.0;
type Values = [f64; POINTS];

pub(super) struct Annealer {
    signature: Signature,
    /// The symbols that get a polynomial.
    symbols: BTreeSet<Sym>,
    /// The last solution, from which the next search starts.
    last: Option<Vec<Shape>>,
    seed: u64,
    stack: Vec<Values>,
}

impl Annealer {
    pub fn new(signature: &Signature, symbols: &[Sym]) -> Self {
        let symbols = symbols.iter().copied().collect();
        Self { signature: signature.clone(), symbols, last: None, seed: 1, stack: Vec::new() }
    }

    /// Whether `s > t` is worth a search.
    pub fn admits(&self, s: &Term, t: &Term) -> bool {
        let is_known = s.symbols().chain(t.symbols()).all(|symbol| symbol.index() < self.signature.len());
        is_known && t.var_outside(s).is_none() && (0..t.len()).all(|offset| t.at(offset) != s)
    }

    pub fn solve(
        &mut self,
        pairs: &[(&Term, &Term)],
        near: Option<&Order>,
        budget: &Budget,
    ) -> Result<Option<Order>, Stop> {
        budget.spend(100 + 40 * self.signature.len())?;
        let used: Vec<BTreeSet<Sym>> = pairs.iter().map(|(s, t)| s.symbols().chain(t.symbols()).collect()).collect();
        let in_play: BTreeSet<Sym> = used.iter().flatten().copied().collect();
        self.symbols.extend(&in_play);
        let wanted = self.shapes(near);
        let mut shapes = self.last.clone().unwrap_or_else(|| wanted.clone());
        let mut faults = self.faults(&shapes, pairs, budget)?;
        let until = budget.work() + MAX_WORK;
        for _ in 0..=TRIALS_PER_SYMBOL * in_play.len() {
            if faults.iter().all(|&fault| fault == 0.0) {
                self.approach(&mut shapes, &wanted, pairs, budget)?;
                let interpretation = self.interpretation(&shapes);
                let Some(failure) = first_failure(&interpretation, pairs, budget)? else {
                    self.last = Some(shapes);
                    return Ok(Some(Order::Polynomial(interpretation)));
                };
                faults[failure] = 1.0;
            }
            if budget.work() > until {
                break;
            }
            let failing: Vec<usize> = (0..pairs.len()).filter(|&index| faults[index] > 0.0).collect();
            let culprits = &used[failing[self.pick(failing.len())]];
            let Some(&symbol) = culprits.iter().nth(self.pick(culprits.len().max(1))) else { break };
            let varied = shapes[symbol.index()].varied(self.signature.laws(symbol), |limit| self.pick(limit));
            let old = std::mem::replace(&mut shapes[symbol.index()], varied);
            let changed = self.faults(&shapes, pairs, budget)?;
            let chance = self.pick(1024) as f64 / 1024.0;
            if changed.iter().sum::<f64>() <= faults.iter().sum::<f64>() + TOLERANCE * chance * chance * chance {
                faults = changed;
            } else {
                shapes[symbol.index()] = old;
            }
        }
        Ok(None)
    }

    /// The shape of each symbol in `near`, or else its usual one.
    fn shapes(&self, near: Option<&Order>) -> Vec<Shape> {
        let shape = |symbol| {
            let arity = self.signature.arity(symbol);
            let given = match near {
                Some(Order::Polynomial(near)) => near.polynomials.get(&symbol),
                _ => None,
            };
            let usual = || Shape::usual(arity, self.signature.laws(symbol), false);
            given.and_then(|polynomial| Shape::of(polynomial, arity)).unwrap_or_else(usual)
        };
        self.signature.symbols().map(shape).collect()
    }

    fn interpretation(&self, shapes: &[Shape]) -> Interpretation {
        Interpretation { polynomials: self.symbols.iter().map(|&f| (f, shapes[f.index()].polynomial())).collect() }
    }

    /// Takes back the changes that are not needed.
    fn approach(
        &mut self,
        shapes: &mut [Shape],
        wanted: &[Shape],
        pairs: &[(&Term, &Term)],
        budget: &Budget,
    ) -> Result<(), Stop> {
        for index in 0..shapes.len() {
            if shapes[index] != wanted[index] {
                let found = std::mem::replace(&mut shapes[index], wanted[index].clone());
                if self.faults(shapes, pairs, budget)?.iter().any(|&fault| fault > 0.0)
                    || first_failure(&self.interpretation(shapes), pairs, budget)?.is_some()
                {
                    shapes[index] = found;
                }
            }
        }
        Ok(())
    }

    /// For each pair, 0 if it looks oriented, and otherwise more the farther it is from that.
    fn faults(&mut self, shapes: &[Shape], pairs: &[(&Term, &Term)], budget: &Budget) -> Result<Vec<f64>, Stop> {
        let constants = self.symbols.iter().map(|f| &shapes[f.index()]).filter(|shape| shape.linear.is_empty());
        let least = f64::from(constants.map(|shape| shape.constant).min().unwrap_or(2));
        budget.spend(10 + self.symbols.len() / 4 + pairs.iter().map(|(s, t)| s.len() + t.len()).sum::<usize>())?;
        let fault = |&(s, t): &(&Term, &Term)| {
            let (left, right) = (self.values(shapes, s, least), self.values(shapes, t, least));
            // Rounding may hide a small lead at the large points.
            let leads = |at: usize| if at == 0 { left[0] > right[0] } else { left[at] >= right[at] * (1.0 - 1e-12) };
            let shortfall = |at: usize| 1.0 - (left[at] / right[at]).min(1.0) / 2.0;
            let total: f64 = (0..POINTS).filter(|&at| !leads(at)).map(shortfall).sum();
            if total == 0.0 { 0.0 } else { 0.5 + total / POINTS as f64 }
        };
        Ok(pairs.iter().map(fault).collect())
    }

    fn values(&mut self, shapes: &[Shape], term: &Term, least: f64) -> Values {
        // The values of the arguments still to be used, the first on top.
        let stack = &mut self.stack;
        for (offset, cell) in term.iter().enumerate().rev() {
            let Some(symbol) = cell.as_sym() else {
                let own = 2 + cell.as_var().unwrap_or(0) as usize % (POINTS - 2);
                stack.push(std::array::from_fn(|at| if at == 1 || at == own { LARGE } else { least }));
                continue;
            };
            let Shape { quadratic, linear, constant } = &shapes[symbol.index()];
            for _ in 0..if cell.is_ac() { term.at(offset).args().count() - 1 } else { 1 } {
                let (mut sum, mut product) = ([f64::from(*constant); POINTS], [f64::from(*quadratic); POINTS]);
                for &factor in linear {
                    let argument = stack.pop().unwrap_or_default();
                    for at in 0..POINTS {
                        sum[at] += f64::from(factor) * argument[at];
                        product[at] *= if linear.len() == 1 { argument[at] * argument[at] } else { argument[at] };
                    }
                }
                stack.push(if *quadratic == 0 { sum } else { std::array::from_fn(|at| sum[at] + product[at]) });
            }
        }
        stack.pop().unwrap_or_default()
    }

    /// A number below `limit`, from Knuth's linear congruential generator.
    fn pick(&mut self, limit: usize) -> usize {
        self.seed = self.seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.seed >> 33) as usize % limit
    }
}

fn first_failure(order: &Interpretation, pairs: &[(&Term, &Term)], budget: &Budget) -> Result<Option<usize>, Stop> {
    for (index, (s, t)) in pairs.iter().enumerate() {
        match order.compare(s, t, budget) {
            Ok(Some(Greater)) => {}
            Ok(_) | Err(Stop::Size) => return Ok(Some(index)),
            Err(stop) => return Err(stop),
        }
    }
    Ok(None)
}
