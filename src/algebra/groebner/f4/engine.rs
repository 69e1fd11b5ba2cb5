//! The main loop: the pairs of least degree make a matrix, and its new rows join the basis.

use std::cmp::Reverse;

use super::dense::Sparse;
use super::echelon::Solver;
use super::lanes::Arithmetic;
use super::layout::Layout;
use super::matrix::{Builder, Headings, Matrix};
use super::packing::{Packing, widening};
use super::pairs::Pairs;
use super::shapes::{Shape, Shapes};
use super::witness::Witness;
use super::{Options, Round};
use crate::algebra::poly::{Monomial, MonomialOrder, Style};
use crate::algebra::random::Random;
use crate::run::{Budget, Stop};

/// A matrix cut down to the rows that mattered, and the layout of what they gave.
pub(super) type Step = (Matrix, Layout);

/// What a run keeps for other primes.
pub(super) struct Record<'a, A: Arithmetic> {
    pub steps: Vec<Step>,
    /// A second field and the input's coefficients there, for a [`Witness`].
    pub second: Option<(A, &'a [Vec<u64>])>,
    /// Whether the witness found a basis with the same leading monomials.
    pub is_confirmed: bool,
}

/// The monomials of a reduced basis, sorted by increasing leading monomial.
pub(crate) struct Outline {
    monomials: Vec<Monomial>,
    shapes: Vec<Shape>,
    supports: Vec<Vec<u32>>,
}

/// A reduced basis modulo a prime.
pub(crate) struct Image<W> {
    pub outline: Outline,
    /// The coefficients after each leading 1. Some may be zero.
    pub tails: Vec<Vec<W>>,
    pub is_probabilistic: bool,
}

struct Engine<'a, A: Arithmetic> {
    solver: Solver<A>,
    shapes: Shapes,
    tails: Vec<Vec<A::Word>>,
    pairs: Pairs,
    /// The input that has not been in a matrix yet, with its degrees, the least last.
    waiting: Vec<(u64, u32)>,
    /// In a graded order the least common multiples alone choose pairs better than sugar does.
    uses_sugar: bool,
    random: Option<Random>,
    is_probabilistic: bool,
    steps: Option<&'a mut Vec<Step>>,
    witness: Option<Witness<A>>,
    budget: &'a Budget,
}

impl Outline {
    pub fn lead(&self, index: usize) -> &Monomial {
        &self.monomials[self.shapes[index].lead as usize]
    }

    pub fn tail(&self, index: usize) -> impl ExactSizeIterator<Item = &Monomial> {
        self.shapes[index].tail(&self.supports).iter().map(|&id| &self.monomials[id as usize])
    }
}

/// The reduced basis of polynomials that are not zero. Its matrices are kept if there is a `record`.
pub(super) fn run<A: Arithmetic>(
    (arithmetic, order): (A, &MonomialOrder),
    input: &[&[(Monomial, u64)]],
    options: &Options,
    mut record: Option<&mut Record<A>>,
    observe: &mut dyn FnMut(Round),
    budget: &Budget,
) -> Result<Image<A::Word>, Stop> {
    let mut told = 0;
    let degree = |terms: &&[(Monomial, u64)]| terms.iter().map(|term| term.0.degree()).max().unwrap_or(0);
    widening(order, |packing: Packing| {
        record.iter_mut().for_each(|record| record.steps.clear());
        let witness =
            record.as_ref().and_then(|record| record.second).map(|(own, input)| Witness::new(own, input, options));
        let mut waiting: Vec<_> = input.iter().map(degree).zip(0..).collect();
        waiting.sort_unstable_by_key(|&entry| Reverse(entry));
        let mut engine = Engine {
            solver: Solver::new(arithmetic, options.threads),
            shapes: Shapes::new(packing, input, budget)?,
            tails: input.iter().map(|terms| arithmetic.monic_tail(terms.iter().map(|term| term.1))).collect(),
            pairs: Pairs::default(),
            waiting,
            uses_sugar: !matches!(order.0[..], [(Style::Grevlex | Style::Grlex, _)]),
            random: (!options.certify && record.is_none()).then_some(Random::new(options.seed)),
            is_probabilistic: false,
            steps: record.as_deref_mut().map(|record| &mut record.steps),
            witness,
            budget,
        };
        let mut rounds = 0;
        while let Some(degree) = engine.next_degree() {
            let round = engine.round(degree)?;
            rounds += 1;
            // A retry with wider exponents repeats the rounds that were told already.
            if rounds > told {
                told = rounds;
                observe(round);
            }
        }
        let is_confirmed = engine.witness.take().is_some();
        let image = engine.finish()?;
        record.iter_mut().for_each(|record| record.is_confirmed = is_confirmed);
        Ok(image)
    })
}

impl<A: Arithmetic> Engine<'_, A> {
    fn next_degree(&self) -> Option<u64> {
        let is_unit = |&(_, member): &(u64, u32)| self.shapes.lead(member).iter().all(|&word| word == 0);
        let degrees = [self.pairs.least_degree(), self.waiting.last().map(|&(degree, _)| degree)];
        degrees.into_iter().flatten().min().filter(|_| !self.shapes.minimal.first().is_some_and(is_unit))
    }

    fn round(&mut self, degree: u64) -> Result<Round, Stop> {
        let (pairs, budget) = (self.pairs.take(degree), self.budget);
        budget.report(|| format!("degree {degree}, {} pairs, {} polynomials", pairs.len(), self.shapes.minimal.len()));
        let mut builder = Builder::new(&self.shapes, budget);
        builder.add_pairs(&pairs)?;
        while let Some((_, member)) = self.waiting.pop_if(|entry| entry.0 == degree) {
            builder.add_member(member)?;
        }
        let (matrix, headings) = builder.finish()?;
        let echelon = self.solver.echelon(
            &matrix,
            &self.tails,
            self.random.as_mut().map(|random| random.below(u64::MAX)),
            budget,
        )?;
        let (rows, columns, new) = (matrix.rows.len() + matrix.reducers.len(), matrix.width, echelon.rows.len());
        let (density, zero) = (matrix.entries() as f64 / (rows * columns) as f64, matrix.rows.len() - new);
        self.is_probabilistic |= echelon.origins.is_none();
        let layout = Layout::new(&echelon.rows, matrix.width, budget)?;
        if let Some(witness) = &mut self.witness
            && !witness.follows(&self.solver, &matrix, &layout, budget)?
        {
            self.witness = None;
        }
        self.extend(echelon.rows, &layout, &headings, degree)?;
        if let Some((steps, origins)) = self.steps.as_mut().zip(echelon.origins).filter(|_| new > 0) {
            steps.push((matrix.restricted(origins, budget)?, layout));
        }
        Ok(Round { degree, pairs: pairs.len(), rows, columns, density, new, zero })
    }

    /// The greatest row comes first, so that no leading monomial is a multiple of an earlier one.
    fn extend(
        &mut self,
        rows: Vec<Sparse<A::Word>>,
        layout: &Layout,
        headings: &Headings,
        degree: u64,
    ) -> Result<(), Stop> {
        let (shapes, budget) = (&mut self.shapes, self.budget);
        self.tails.extend(layout.fill(rows, budget)?.into_iter().flatten());
        let (first_support, first_member) = (shapes.supports.len() as u32, shapes.members.len());
        let (supports, members) = layout.renumbered(|column| shapes.table.intern(headings.get(column), budget))?;
        shapes.supports.extend(supports);
        shapes.members.extend(members.iter().map(|shape| Shape { support: first_support + shape.support, ..*shape }));
        let sugar = if self.uses_sugar { degree } else { 0 };
        (first_member..shapes.members.len())
            .try_for_each(|member| self.pairs.update(shapes, member as u32, sugar, budget))
    }

    /// Reduces the tails of the minimal basis.
    fn finish(self) -> Result<Image<A::Word>, Stop> {
        let mut builder = Builder::new(&self.shapes, self.budget);
        self.shapes.minimal.iter().try_for_each(|&(_, member)| builder.add_member(member))?;
        let (matrix, headings) = builder.finish()?;
        let rows = self.solver.reduce_tails(&matrix, &self.tails, self.budget)?;
        drop(self.tails);
        let layout = Layout::new(&rows, matrix.width, self.budget)?;
        let mut tails = layout.fill(rows, self.budget)?.unwrap_or_default();
        let mut monomials = Vec::new();
        let (supports, mut shapes) = layout.renumbered(|column| {
            monomials.push(self.shapes.packing.unpack(headings.get(column)));
            self.budget.spend(4 + self.shapes.packing.words()).map(|()| monomials.len() as u32 - 1)
        })?;
        shapes.reverse();
        tails.reverse();
        if let Some(steps) = self.steps {
            steps.push((matrix, layout));
        }
        Ok(Image { outline: Outline { monomials, shapes, supports }, tails, is_probabilistic: self.is_probabilistic })
    }
}
