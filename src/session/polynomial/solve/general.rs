//! Infinitely many solutions, and solutions that depend on parameters.

use super::{Found, allowed, lifted, no_solution};
use crate::algebra::number::{Domain, Integer, Integers};
use crate::algebra::poly::{Monomial, MonomialOrder, Poly, Ring, Style};
use crate::algebra::random::Random;
use crate::algebra::solve::rur::{System, Zeros};
use crate::report::{Block, Error, Outcome, Step, Text, code, text};
use crate::run::{Stop, Trace};
use crate::session::Failure;
use crate::session::polynomial::flat::{Flat, Plain};
use crate::session::polynomial::print::Folding;
use crate::session::polynomial::problem::Problem;
use crate::syntax::polynomial::{Solve, SolveMethod};

/// The work that the components may take when no method is named and the dimension is known.
const COMPONENT_WORK: u64 = 5_000_000;
/// The same with parameters, where the dimension alone tells little.
const PARAMETRIC_WORK: u64 = 200_000_000;

impl<B: Plain> Flat<'_, B> {
    pub(super) fn infinitely_many(
        &self,
        wish: &Solve,
        problem: &Problem<B::Element>,
        (dimension, is_probabilistic): (usize, bool),
        trace: &mut Trace<'_>,
    ) -> Found {
        if matches!(wish.method, Some(SolveMethod::Sasaki | SolveMethod::UResultant)) {
            let error =
                format!("this method needs finitely many solutions, and these form a set of dimension {dimension}");
            return Err(Error::new(error).with_hint("`solve` without `by` gives its components").into());
        }
        let work = if wish.method == Some(SolveMethod::Triangular) { u64::MAX } else { COMPONENT_WORK };
        let (outcome, is_probabilistic) = self.components(wish, problem, work, trace)?.unwrap_or_else(|| {
            let said = format!("There are infinitely many solutions, of dimension {dimension}. ");
            (Outcome::ok().say(text![said, left_out()]).with("dimension", dimension), is_probabilistic)
        });
        let outcome = match self.names.characteristic() {
            0 if wish.is_real => {
                outcome.say("This is over the complex numbers. The real solutions may be fewer, or none.")
            }
            0 => outcome,
            prime => {
                let example = format!("{0}^{prime} = {0}", self.symbols[0]);
                let said = format!("This is over the algebraic closure. For the solutions in GF({prime}), add ");
                outcome.say(text![said, code(&example), " and its like for each unknown."])
            }
        };
        Ok((outcome, is_probabilistic))
    }

    pub(super) fn with_parameters(&self, wish: &Solve, problem: &Problem<B::Element>, trace: &mut Trace<'_>) -> Found {
        match wish.method {
            Some(SolveMethod::Sasaki) => {
                let (equations, is_probabilistic) = self.saturated(problem, trace)?;
                let reduced = self.solve_by_sasaki(&self.without_denominators(equations), wish.devices, trace)?;
                return Ok((reduced.outcome, is_probabilistic || reduced.is_probabilistic));
            }
            Some(SolveMethod::UResultant) => {
                let error = format!("`{}` is a parameter, and this method takes none", self.names.parameters[0]);
                let hint = "leave out `by`, or see the factors that the command `u-resultant` gives";
                return Err(Error::new(error).with_hint(hint).into());
            }
            _ => {}
        }
        // Random values stand for general ones only where there are many to draw from.
        let may_guess = wish.method.is_none() && !self.options.certify && self.names.characteristic() == 0;
        match self.components(wish, problem, if may_guess { PARAMETRIC_WORK } else { u64::MAX }, trace)? {
            Some(found) => Ok(found),
            None => Ok((self.at_random_values(problem)?, true)),
        }
    }

    /// None if they take more work than this.
    fn components(
        &self,
        wish: &Solve,
        problem: &Problem<B::Element>,
        work: u64,
        trace: &mut Trace<'_>,
    ) -> Result<Option<(Outcome, bool)>, Failure> {
        let mut task = || {
            let (mut problem, mut is_probabilistic) = (problem.clone(), false);
            if wish.method == Some(SolveMethod::Groebner) {
                (problem.equations, is_probabilistic) = self.lex_basis(&problem.equations)?;
                let rows = Folding::STEP.rows("g", &self.print_all(&problem.equations)?);
                let heading = Block::say("The components are found from the Gröbner basis in lex order:");
                trace.step(|| Step::new("given", [heading].into_iter().chain(rows)));
            }
            let (outcome, rests_on_chance) = self.solve_in_general(&problem, trace)?;
            Ok((outcome.unwrap_or_else(no_solution), is_probabilistic || rests_on_chance))
        };
        if work == u64::MAX { task().map(Some) } else { allowed(self.budget, work, &mut task) }
    }

    /// How many solutions there are for general values of the parameters, most likely.
    fn at_random_values(&self, problem: &Problem<B::Element>) -> Result<Outcome, Stop> {
        let (unknowns, budget, mut random) = (self.names.variables.len(), self.budget, Random::new(self.options.seed));
        let values: Vec<Integer> = self.names.parameters.iter().map(|_| random.below(1 << 31).into()).collect();
        let ring = Ring { domain: Integers, order: MonomialOrder::single(Style::Grevlex, unknowns) };
        let term = |(monomial, value): (Monomial, Integer)| {
            let mut product = ring.constant(value);
            for (value, &exponent) in values.iter().zip(&monomial.0[unknowns..]) {
                product = ring.mul(&product, &ring.pow(&ring.constant(value.clone()), exponent, budget)?, budget)?;
            }
            let value = product.terms.pop().map_or(Integers.zero(), |term| term.1);
            Ok((Monomial(monomial.0[..unknowns].iter().copied().collect()), value))
        };
        let special =
            |f: Poly<Integer>| ring.collect(f.terms.into_iter().map(term).collect::<Result<_, Stop>>()?, budget);
        let all = |system| lifted::<B>(system).into_iter().map(special).collect::<Result<Vec<_>, Stop>>();
        let system = System::new(unknowns, &all(&problem.equations)?, &all(&problem.nonzero)?, budget)?;
        let zeros = system.solve(None, &self.options, budget)?.zeros;
        let (dimension, said) = match (&zeros, zeros.counts()) {
            (Zeros::Infinite(dimension), _) => (*dimension as i64, format!("the solutions have dimension {dimension}")),
            (_, Some((1, _))) => (0, "there is 1 solution".to_owned()),
            (_, Some((distinct @ 2.., _))) => (0, format!("there are {distinct} solutions")),
            _ => (-1, "there is no solution".to_owned()),
        };
        let outcome = Outcome::ok().say(text![format!("For general values of the parameters {said}. "), left_out()]);
        Ok(outcome.with("dimension", dimension))
    }
}

fn left_out() -> Text {
    text!["The components are left out, as they take long to find; ", code("by triangular"), " takes that time."]
}
