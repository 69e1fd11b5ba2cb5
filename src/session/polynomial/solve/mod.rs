//! `solve`. A Gröbner basis tells the dimension first, and that decides which form the answer takes.

mod finite;
mod general;
mod listing;
mod methods;
pub(super) mod numerals;
mod steps;
mod u_resultant;

use super::Certified;
use super::bases::qualified;
use super::evaluate::Work;
use super::flat::{Flat, Plain};
use super::flatten::Flatten;
use super::problem::Problem;
use super::ring::Numbers;
use crate::algebra::groebner::Options;
use crate::algebra::number::{Domain, Integer};
use crate::algebra::poly::{Over, Poly};
use crate::algebra::solve::rur::{self, Solved, Zeros};
use crate::report::{Error, Outcome, code, text};
use crate::run::{Budget, Stop, Trace, TraceLevel};
use crate::session::Failure;
use crate::syntax::polynomial::{Solve, SolveMethod, System};

/// The work that the proof of "no solution" may take.
const CERTIFICATE_WORK: u64 = 2_000_000;

/// An outcome that does not say yet whether it rests on chance, and whether it does.
type Found = Result<(Outcome, bool), Failure>;

impl<D: Flatten> Work<'_, D> {
    pub fn solve(
        &self,
        wish: &Solve,
        system: &System,
        problem: &Problem<<D::Ground as Domain>::Element>,
        trace: &mut Trace<'_>,
    ) -> Result<Certified, Failure> {
        let (flat, mut is_probabilistic) = (self.flat(), false);
        flat.occurring(&wish.unknowns, &[&problem.equations[..], &problem.nonzero].concat())?;
        let mut outcome = flat.with_unknowns(&wish.unknowns, problem, |flat, problem| {
            let (outcome, rests_on_chance) = flat.solutions(wish, problem, trace)?;
            is_probabilistic = rests_on_chance;
            Ok(outcome)
        })?;
        let entry = |key: &str| outcome.result.get(key);
        let is_empty = entry("dimension").is_some_and(|own| own == -1)
            && entry("solutions").is_some_and(|own| own.as_array().is_some_and(Vec::is_empty));
        if is_empty {
            return self.refuted(outcome, system, is_probabilistic);
        }
        if self.names.numbers == Numbers::Integers && wish.method != Some(SolveMethod::Sasaki) {
            outcome = outcome.say("These are the solutions over the complex numbers, and not just those in ZZ.");
        }
        Ok((qualified(outcome, is_probabilistic), None))
    }

    /// Adds the identity that shows that there is no solution, if it is found quickly.
    fn refuted(&self, outcome: Outcome, system: &System, is_probabilistic: bool) -> Result<Certified, Failure> {
        let (nonzero, equations): (Vec<_>, Vec<_>) = self.items(system, true)?.into_iter().partition(|item| item.1);
        let equations: Vec<Over<D>> = equations.into_iter().map(|item| item.0).collect();
        // The work of other threads would not count against the allowance.
        let work = Work { ring: self.ring.clone(), options: Options { threads: 1, ..self.options }, ..*self };
        let proof = allowed(self.budget, CERTIFICATE_WORK, &mut || {
            let product = nonzero.iter().try_fold(self.ring.one(), |all, f| self.ring.mul(&all, &f.0, self.budget))?;
            work.member(&product, &equations, "", !nonzero.is_empty(), &mut Trace::new(TraceLevel::Off, &mut drop))
        })?;
        let (mut proof, identities) = match proof {
            Some((proof, Some(identities))) => (proof, identities),
            Some(_) => return Ok((qualified(outcome, is_probabilistic), None)),
            None => {
                let command = if nonzero.is_empty() { "member 1 in S" } else { "member f in radical S" };
                let said = text!["The certificate is left out, as it takes long to find; ", code(command)];
                let which = if nonzero.is_empty() { "" } else { ", for the product f of the inequations," };
                return Ok((qualified(outcome.say(text![said, which, " gives it."]), is_probabilistic), None));
            }
        };
        let why = match nonzero.is_empty() {
            true => "At a solution every combination of the equations would be 0, but 1 is in their ideal.",
            false => "The product of what must not be 0 vanishes wherever the equations hold.",
        };
        // The verdict of `member` is its first block, and the identity follows.
        let mut outcome = outcome.say(why).show(proof.body.drain(1..));
        outcome.result.append(&mut proof.result);
        Ok((outcome, Some(identities)))
    }
}

impl<B: Plain> Flat<'_, B> {
    fn solutions(&self, wish: &Solve, problem: &Problem<B::Element>, trace: &mut Trace<'_>) -> Found {
        if self.names.variables.is_empty() {
            return Err(Error::new("there is no unknown to solve for").with_hint("these are all constants").into());
        }
        if !self.names.parameters.is_empty() {
            return self.with_parameters(wish, problem, trace);
        }
        let Solved { zeros, basis, is_probabilistic } = self.zeros(&problem.equations, &problem.nonzero)?;
        let method = wish.method.unwrap_or(SolveMethod::Groebner);
        if method == SolveMethod::Groebner {
            self.tell_groebner(&zeros, basis.as_deref(), trace)?;
        }
        let (outcome, rests_on_chance) = match (&zeros, method) {
            (Zeros::Infinite(dimension), _) => {
                return self.infinitely_many(wish, problem, (*dimension, is_probabilistic), trace);
            }
            (_, SolveMethod::Sasaki) => self.by_sasaki(wish, problem, &zeros, trace)?,
            (Zeros::None, _) | (_, SolveMethod::Groebner) => (self.listed_zeros(&zeros, wish)?, false),
            (_, SolveMethod::Triangular) => self.by_triangular_sets(wish, problem, &zeros, trace)?,
            (_, SolveMethod::UResultant) => self.by_u_resultant(wish, problem, &zeros, trace)?,
        };
        let name = match method {
            SolveMethod::Groebner => "groebner",
            SolveMethod::Sasaki => "sasaki",
            SolveMethod::UResultant => "u-resultant",
            SolveMethod::Triangular => "triangular",
        };
        Ok((outcome.with("method", name), is_probabilistic || rests_on_chance))
    }

    /// There is no parameter.
    fn zeros(&self, equations: &[Over<B>], nonzero: &[Over<B>]) -> Result<Solved, Stop> {
        let system = rur::System::new(self.symbols.len(), &lifted::<B>(equations), &lifted::<B>(nonzero), self.budget)?;
        system.solve(self.ring.domain.modulus(), &self.options, self.budget)
    }

    fn listed_zeros(&self, zeros: &Zeros, wish: &Solve) -> Result<Outcome, Failure> {
        match zeros {
            Zeros::Represented { parts, .. } if wish.is_real => self.list_solutions(parts, wish),
            Zeros::Represented { parts, .. } => {
                Ok(self.list_solutions(parts, wish)?.with("representations", self.representations(parts)?))
            }
            Zeros::Listed { points, distinct, .. } => Ok(self.list_in_field(points, *distinct)),
            Zeros::None | Zeros::Infinite(_) => Ok(no_solution()),
        }
    }
}

fn no_solution() -> Outcome {
    let outcome = Outcome::ok().say("There is no solution.").with("dimension", -1).with("complex", 0).with("real", 0);
    outcome.with("solutions", Vec::<String>::new())
}

fn lifted<B: Plain>(system: &[Over<B>]) -> Vec<Poly<Integer>> {
    let terms = |f: &Over<B>| f.terms.iter().map(|(monomial, value)| (monomial.clone(), B::lift(value))).collect();
    system.iter().map(|f| Poly { terms: terms(f) }).collect()
}

/// None if the task needs more work than this.
pub(super) fn allowed<T>(
    budget: &Budget,
    units: u64,
    task: &mut dyn FnMut() -> Result<T, Failure>,
) -> Result<Option<T>, Failure> {
    let attempt = || match task() {
        Err(Failure::Stopped(stop)) => Err(stop),
        other => Ok(other),
    };
    budget.within(units, attempt)?.transpose()
}
