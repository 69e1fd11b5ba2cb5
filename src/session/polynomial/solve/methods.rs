//! The methods that take a system apart into smaller ones, each of which is then solved by itself.

use super::{Found, lifted};
use crate::algebra::groebner::{self, Observer};
use crate::algebra::poly::{Monomial, Over, Poly};
use crate::algebra::solve::rur::{Solved, System, Zeros};
use crate::report::{Block, Outcome, Step};
use crate::run::{Stop, Trace};
use crate::session::Answer;
use crate::session::polynomial::flat::{Flat, Plain};
use crate::session::polynomial::print::Folding;
use crate::session::polynomial::problem::Problem;
use crate::syntax::polynomial::Solve;

impl<B: Plain> Flat<'_, B> {
    pub(super) fn by_triangular_sets(
        &self,
        wish: &Solve,
        problem: &Problem<B::Element>,
        whole: &Zeros,
        trace: &mut Trace<'_>,
    ) -> Found {
        let (chains, is_probabilistic) = self.triangular_systems(problem, trace)?;
        let (zeros, rests_on_chance) = self.zeros_of_pieces(&chains, whole)?;
        let texts = chains.iter().map(|chain| self.print_all(chain)).collect::<Result<Vec<_>, _>>()?;
        Ok((self.compared(&zeros, whole, wish)?.with("systems", texts), is_probabilistic || rests_on_chance))
    }

    pub(super) fn by_sasaki(
        &self,
        wish: &Solve,
        problem: &Problem<B::Element>,
        whole: &Zeros,
        trace: &mut Trace<'_>,
    ) -> Found {
        let (equations, is_probabilistic) = self.saturated(problem, trace)?;
        let reduced = self.solve_by_sasaki(&self.without_denominators(equations), wish.devices, trace)?;
        let (zeros, rests_on_chance) = self.zeros_of_pieces(&reduced.systems, whole)?;
        let (mut outcome, mut first) = (self.compared(&zeros, whole, wish)?, reduced.outcome);
        first.result.append(&mut outcome.result);
        outcome.result = first.result;
        let outcome = if reduced.systems.is_empty() { outcome } else { outcome.after(first.body) };
        Ok((outcome, is_probabilistic || reduced.is_probabilistic || rests_on_chance))
    }

    /// Equations alone, with the same isolated solutions and multiplicities, and whether they rest on chance.
    pub(super) fn saturated(
        &self,
        problem: &Problem<B::Element>,
        trace: &mut Trace<'_>,
    ) -> Result<(Vec<Over<B>>, bool), Stop> {
        let is_about_unknowns = |f: &Over<B>| f.main_variable().is_some_and(|own| own < self.names.variables.len());
        let nonzero: Vec<_> = problem.nonzero.iter().filter(|f| f.is_zero() || is_about_unknowns(f)).collect();
        if nonzero.is_empty() {
            return Ok((problem.equations.iter().filter(|f| !f.is_zero()).cloned().collect(), false));
        }
        let ((wide, added), budget) = (self.widened([self.fresh("inverse")]), self.budget);
        let (ring, inverse) = (&wide.ring, added[0]);
        let product =
            nonzero.iter().try_fold(ring.variable(inverse), |all, f| ring.mul(&all, &wide.embedded(f), budget))?;
        let system =
            problem.equations.iter().map(|f| wide.embedded(f)).chain([ring.sub(&product, &ring.one(), budget)?]);
        let (system, silent) = (Vec::from_iter(system.map(|f| ring.with_fractions(&f))), &mut Observer::none());
        let basis = groebner::eliminate(&ring.fractional(), &system, &added, &self.options, silent, budget)?;
        let mut equations = Vec::new();
        for f in &basis.polynomials {
            let narrowed = |(own, value): (Monomial, _)| (Monomial(own.0[..inverse].iter().copied().collect()), value);
            equations.push(Poly { terms: B::cleared(f, budget)?.1.terms.into_iter().map(narrowed).collect() });
        }
        if trace.room() > 0 {
            let heading = Block::say("Without the solutions that the inequations rule out, the equations are");
            let rows = Folding::STEP.rows("f", &self.print_all(&equations)?);
            trace.step(|| Step::new("given", [heading].into_iter().chain(rows)));
        }
        Ok((equations, basis.is_probabilistic))
    }

    /// The zeros of systems that share none. Those forget the multiplicities, which are taken from the whole.
    fn zeros_of_pieces(&self, pieces: &[Vec<Over<B>>], whole: &Zeros) -> Result<(Zeros, bool), Stop> {
        let (mut solved, mut is_probabilistic) = (Vec::new(), false);
        for piece in pieces {
            match whole {
                Zeros::Represented { form, parts } if parts.len() > 1 => {
                    for part in parts {
                        let system = System::restricted(&lifted::<B>(piece), form, &part.minimal, self.budget)?;
                        solved.push((system.solve(None, &self.options, self.budget)?, part.multiplicity));
                    }
                }
                Zeros::Represented { parts, .. } => solved.push((self.zeros(piece, &[])?, parts[0].multiplicity)),
                _ => solved.push((self.zeros(piece, &[])?, 1)),
            }
        }
        let (mut all_parts, mut all_points, mut count) = (Vec::new(), Vec::new(), 0);
        for (Solved { zeros, is_probabilistic: rests_on_chance, .. }, multiplicity) in solved {
            is_probabilistic |= rests_on_chance;
            match zeros {
                Zeros::None => {}
                Zeros::Infinite(_) => return Ok((zeros, is_probabilistic)),
                Zeros::Represented { mut parts, .. } => {
                    parts.iter_mut().for_each(|part| part.multiplicity = multiplicity);
                    all_parts.extend(parts);
                }
                Zeros::Listed { points, distinct, .. } => {
                    all_points.extend(points.into_iter().map(|(point, _)| point));
                    count += distinct;
                }
            }
        }
        let zeros = match whole {
            Zeros::Listed { points, degree, .. } if all_points.len() == points.len() => {
                all_points.sort_unstable();
                let points = points.iter().filter(|own| all_points.binary_search(&own.0).is_ok()).cloned().collect();
                Zeros::Listed { points, distinct: count, degree: *degree }
            }
            _ if all_parts.is_empty() => Zeros::None,
            _ => Zeros::Represented { form: Vec::new(), parts: all_parts },
        };
        Ok((zeros, is_probabilistic))
    }

    /// Lists what a method has found, if that is as much as the Gröbner basis counts.
    pub(super) fn compared(&self, zeros: &Zeros, whole: &Zeros, wish: &Solve) -> Answer {
        let listed = |zeros: &Zeros| if let Zeros::Listed { points, .. } = zeros { points.len() } else { 0 };
        match (zeros.counts(), listed(zeros)) == (whole.counts(), listed(whole)) {
            true => self.listed_zeros(zeros, wish),
            false => Ok(Outcome::unknown("this method and the Gröbner basis do not count the same solutions")),
        }
    }
}
