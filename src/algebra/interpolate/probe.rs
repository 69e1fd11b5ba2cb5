//! The unknown polynomial's values at points.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::algebra::ground::Ground;
use crate::algebra::modular::Montgomery;
use crate::algebra::number::Integer;
use crate::algebra::poly::Poly;
use crate::run::{Budget, Stop};

/// Points are shared among threads in batches of about this much work.
const BATCH_WORK: usize = 50_000;

/// Gives the unknown's value as a fraction, from the values of the inputs, which it may overwrite.
pub(crate) type Formula<'a> = &'a (dyn Fn(Montgomery, &mut [u64], &Budget) -> Result<(u64, u64), Stop> + Sync);

/// How the value of a monomial follows from the point and from those before it. The first is 1.
enum Node {
    /// An earlier one, times a power of a variable.
    Raise(usize, usize, u32),
    Product(usize, usize),
}

pub(crate) struct Probe<'a> {
    nodes: Vec<Node>,
    /// The distinct inputs, each as its nodes and their coefficients.
    distinct: IndexSet<Vec<(usize, Integer)>, FxBuildHasher>,
    /// For each input, its place among the distinct ones.
    inputs: Vec<usize>,
    formula: Formula<'a>,
    /// The work for one point.
    pub(super) cost: usize,
}

/// The coefficients of the distinct inputs modulo one prime.
pub(super) struct Image {
    pub field: Montgomery,
    coefficients: Vec<Vec<(usize, u64)>>,
}

impl<'a> Probe<'a> {
    /// `products` is about how many multiplications the formula takes.
    pub fn new<B: Ground>(
        inputs: &[&Poly<B::Element>],
        formula: Formula<'a>,
        products: usize,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let factors = |exponents: &[u32]| -> Vec<(usize, u32)> {
            exponents.iter().copied().enumerate().filter(|factor| factor.1 > 0).collect()
        };
        let terms = inputs.iter().flat_map(|f| &f.terms);
        let mut powers: BTreeMap<_, usize> = terms.flat_map(|term| factors(&term.0.0)).map(|key| (key, 0)).collect();
        let (mut nodes, mut last) = (Vec::new(), (usize::MAX, 0));
        for (&(variable, exponent), place) in &mut powers {
            let (below, known) = if last.0 == variable { (nodes.len(), last.1) } else { (0, 0) };
            nodes.push(Node::Raise(below, variable, exponent - known));
            (*place, last) = (nodes.len(), (variable, exponent));
        }
        let mut known = FxHashMap::default();
        let mut times = |left: usize, factor: (usize, u32)| match (left, powers[&factor]) {
            (0, right) => right,
            (left, right) => *known.entry((left, right)).or_insert_with(|| {
                nodes.push(Node::Product(left, right));
                nodes.len()
            }),
        };
        let (mut distinct, mut places) = (IndexSet::<Vec<_>, _>::default(), Vec::with_capacity(inputs.len()));
        for f in inputs {
            budget.spend(1 + 20 * f.terms.len())?;
            let terms =
                f.terms.iter().map(|(own, value)| (factors(&own.0).into_iter().fold(0, &mut times), B::lift(value)));
            places.push(distinct.insert_full(terms.collect()).0);
        }
        let sums: usize = distinct.iter().map(|terms| 2 + terms.len()).sum();
        let cost = 5 + (2 * nodes.len() + sums + places.len() / 2).saturating_add(products) / 5;
        Ok(Self { nodes, distinct, inputs: places, formula, cost })
    }

    pub(super) fn image(&self, field: Montgomery, budget: &Budget) -> Result<Image, Stop> {
        let residue = |(node, value): &(usize, Integer)| {
            budget.spend(1 + value.bits() as usize / 128).map(|()| (*node, field.integer(value)))
        };
        let coefficients = self.distinct.iter().map(|terms| terms.iter().map(residue).collect());
        Ok(Image { field, coefficients: coefficients.collect::<Result<_, _>>()? })
    }

    /// The values at `count` points. `place` writes the point with a given number over one whose coordinates are 1.
    pub(super) fn values(
        &self,
        image: &Image,
        (count, dimension): (usize, usize),
        place: impl Fn(usize, &mut [u64]) + Sync,
        threads: usize,
        budget: &Budget,
    ) -> Result<Vec<u64>, Stop> {
        let (field, size) = (image.field, 1 + BATCH_WORK / self.cost);
        let batch = |number: usize, budget: &Budget| {
            let (mut point, mut fractions) = (vec![field.one; dimension], Vec::with_capacity(size));
            let (mut monomials, mut sums, mut inputs) = (vec![field.one; self.nodes.len() + 1], Vec::new(), Vec::new());
            for index in number * size..count.min((number + 1) * size) {
                budget.spend(1 + (self.nodes.len() + self.inputs.len()) / 4)?;
                place(index, &mut point);
                for (own, node) in self.nodes.iter().enumerate() {
                    monomials[own + 1] = match *node {
                        Node::Raise(below, variable, gap) => {
                            field.product(monomials[below], field.power(point[variable], gap.into()))
                        }
                        Node::Product(left, right) => field.product(monomials[left], monomials[right]),
                    };
                }
                let sum =
                    |terms: &Vec<(usize, u64)>| field.dot(terms.iter().map(|&(node, value)| (monomials[node], value)));
                sums.clear();
                sums.extend(image.coefficients.iter().map(sum));
                inputs.clear();
                inputs.extend(self.inputs.iter().map(|&own| sums[own]));
                fractions.push((self.formula)(field, &mut inputs, budget)?);
            }
            Ok(field.quotients(&fractions))
        };
        Ok(budget.map_in_parallel(threads, count.div_ceil(size), batch)?.concat())
    }
}
