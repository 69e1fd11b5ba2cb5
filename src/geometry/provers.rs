//! The classical provers: Wu's (1978), Kapur's refutations (1986; with Wan, 1990), Gröbner bases over the parameters
//! (Chou and Schelter; Kutzler and Stifter, 1986) and Kalkbrener's regular chains (1995).
//!
//! Each asks whether a conclusion vanishes on every component on which the parameters are free. With no parameters that
//! is Kalkbrener's second formulation, in which the conditions are given as inequations.

use super::problem::{Polynomial, Problem, renumbered};
use crate::algebra::factor::Factorial;
use crate::algebra::groebner::{self, Engine, Observer, Options, normal_form};
use crate::algebra::number::{Fractions, Integer, Integers};
use crate::algebra::poly::{MonomialOrder, Poly, Ring, Style};
use crate::algebra::triangular::chains::{self, Chains};
use crate::algebra::triangular::charset::{self, Wu};
use crate::algebra::triangular::{remainder, wu};
use crate::run::{Budget, Stop};

type Chain = Vec<Polynomial>;

/// A problem with no places for roots. Its first variables are new, for inverses.
pub(crate) struct Statement<'a> {
    pub ring: Ring<Integers>,
    pub inverses: usize,
    pub first_parameter: usize,
    pub equations: Vec<Polynomial>,
    pub nonzero: Vec<Polynomial>,
    pub conclusion: Polynomial,
    /// The number here of each variable of the problem.
    pub places: Vec<usize>,
    options: Options,
    budget: &'a Budget,
}

/// A chain, and what is left of the conclusion after each of its members, from the last down.
pub(crate) struct Division {
    pub chain: Chain,
    pub remainders: Vec<Polynomial>,
}

impl Division {
    pub fn ends_in_zero(&self) -> bool {
        self.remainders.last().is_some_and(Poly::is_zero)
    }
}

impl<'a> Statement<'a> {
    pub fn new(
        problem: &Problem,
        nonzero: &[Polynomial],
        conclusion: &Polynomial,
        options: Options,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let inverses = 1 + nonzero.len();
        let first_parameter = inverses + problem.unknowns;
        let order = MonomialOrder::single(Style::Lex, first_parameter + problem.parameters().len());
        let (ring, gap) = (Ring { domain: Integers, order }, problem.first_parameter - problem.unknowns);
        let place = |own: usize| if own < problem.first_parameter { inverses + own } else { inverses + own - gap };
        let places: Vec<usize> = (0..problem.ring.variables()).map(place).collect();
        let moved = |all: &[Polynomial]| {
            all.iter().map(|f| renumbered(&ring, f, &places, budget)).collect::<Result<Vec<_>, _>>()
        };
        let (equations, nonzero) = (moved(&problem.equations)?, moved(nonzero)?);
        let conclusion = renumbered(&ring, conclusion, &places, budget)?;
        let options = Options { certify: true, ..options };
        Ok(Self { ring, inverses, first_parameter, equations, nonzero, conclusion, places, options, budget })
    }

    /// Rabinowitsch's equation, which says that `f` has an inverse.
    fn inverted(&self, f: &Polynomial, variable: usize) -> Result<Polynomial, Stop> {
        self.ring.sub(&self.ring.mul(f, &self.ring.variable(variable), self.budget)?, &self.ring.one(), self.budget)
    }

    /// The hypotheses, and that the conclusion fails.
    pub fn denial(&self) -> Result<Vec<Polynomial>, Stop> {
        Ok([&self.equations[..], &[self.inverted(&self.conclusion, 0)?]].concat())
    }

    fn series(
        &self,
        equations: &[Polynomial],
        goal: wu::Goal,
        observer: &mut charset::Observer<Integer>,
    ) -> Result<Vec<Chain>, Stop> {
        let wu = Wu { generic: self.first_parameter, ..Wu::new(&self.ring, self.options, self.budget) };
        let found = wu.series(equations, &self.nonzero, goal, observer)?.map_err(|_| Stop::Size)?;
        Ok(found.into_iter().map(|own| own.chain).collect())
    }

    /// Wu's method. The chains are irreducible unless every division ends in zero.
    pub fn divisions(&self) -> Result<Vec<Division>, Stop> {
        let divided = |chain: Chain| {
            let mut remainders = vec![self.conclusion.clone()];
            for member in chain.rchunks(1) {
                remainders.push(remainder(&self.ring, &remainders[remainders.len() - 1], member, self.budget)?);
            }
            Ok(Division { chain, remainders })
        };
        let all = |goal| self.series(&self.equations, goal, &mut |_| Ok(()))?.into_iter().map(divided).collect();
        let found: Result<Vec<Division>, Stop> = all(wu::Goal::Chains);
        if found.as_ref().is_ok_and(|found| !found.iter().all(Division::ends_in_zero)) {
            all(wu::Goal::Irreducible)
        } else {
            found
        }
    }

    /// Whether the denial has no characteristic set with a zero.
    pub fn is_refuted_by_wu(&self, observer: &mut charset::Observer<Integer>) -> Result<bool, Stop> {
        Ok(self.series(&self.denial()?, wu::Goal::Witness, observer)?.is_empty())
    }

    /// The reduced basis over the parameters, and the normal form of the conclusion, both cleared of fractions.
    pub fn basis(&self, equations: &[Polynomial]) -> Result<(Vec<Polynomial>, Polynomial), Stop> {
        let domain = Fractions::new(self.ring.variables() - self.first_parameter);
        let ring = Ring { domain, order: MonomialOrder::single(Style::Grevlex, self.first_parameter) };
        let (flat, budget) = (ring.flat(), self.budget);
        let nested = |f: &Polynomial| Ok(ring.nest(&flat.collect(f.terms.clone(), budget)?));
        let cleared = |f| self.ring.collect(ring.flatten(f, budget)?.0.terms, budget);
        let inverses = self.nonzero.iter().zip(1..).map(|(f, variable)| self.inverted(f, variable));
        let system =
            equations.iter().cloned().map(Ok).chain(inverses).map(|f| nested(&f?)).collect::<Result<Vec<_>, Stop>>()?;
        let basis =
            groebner::groebner(&ring, &system, Engine::Auto, &self.options, &mut Observer::none(), budget)?.polynomials;
        let rest = normal_form(&ring, &nested(&self.conclusion)?, &basis, budget)?;
        Ok((basis.iter().map(cleared).collect::<Result<_, _>>()?, cleared(&rest)?))
    }

    /// The chains on which the parameters are free.
    pub fn general_chains(&self, engine: &Chains<'_, Integers>, equations: &[Polynomial]) -> Result<Vec<Chain>, Stop> {
        let (nonzero, first_parameter) = (&self.nonzero, self.first_parameter);
        let goal = chains::Goal { nonzero, codimension: equations.len(), first_parameter, factors: false };
        let mut found = engine.decompose(equations, &goal)?;
        found.retain(|chain| chain.first().is_none_or(|least| least.main_variable() < Some(first_parameter)));
        Ok(found)
    }

    /// Chains for all the solutions at which the conclusion fails, however special their parameters are.
    pub fn exceptions(&self) -> Result<Vec<Chain>, Stop> {
        let nonzero = &[&self.nonzero[..], std::slice::from_ref(&self.conclusion)].concat();
        let (codimension, first_parameter) = (self.equations.len(), self.ring.variables());
        let goal = chains::Goal { nonzero, codimension, first_parameter, factors: true };
        Chains::new(&self.ring, self.options.seed, 0, self.budget).decompose(&self.equations, &goal)
    }

    /// The factors of Kalkbrener's simplest condition (section 6), for the exceptions to a statement that is generally
    /// true. It has the least degree in the last parameter, then in the one before, and so on.
    pub fn simplest_condition(&self, mut exceptions: Vec<Chain>) -> Result<Vec<Polynomial>, Stop> {
        let (engine, mut factors) = (Chains::new(&self.ring, self.options.seed, 0, self.budget), Vec::new());
        exceptions.sort_by_key(|chain| chain.first().and_then(Poly::main_variable));
        for chain in &exceptions {
            for least in engine.separate_all(chain, &factors)?.iter().filter_map(|part| part.first()) {
                let found = Integers::factor(&self.ring, &engine.primitive(least)?, self.options.seed, self.budget)?;
                for (factor, _) in found.factors {
                    factors.extend((!factors.contains(&factor)).then_some(factor));
                }
            }
        }
        Ok(factors)
    }

    /// Takes a polynomial in the parameters back to the ring of the problem.
    pub fn exported(&self, f: &Polynomial, problem: &Problem) -> Result<Polynomial, Stop> {
        let mut places = vec![0; self.ring.variables()];
        problem.parameters().for_each(|own| places[self.places[own]] = own);
        problem.imported(f, &places, self.budget)
    }
}
