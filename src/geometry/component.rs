//! One irreducible component of a problem: a field, and a value in it for each unknown.

use num_traits::One;

use super::field::{Field, Value};
use super::problem::{Polynomial, Problem};
use crate::algebra::number::Integer;
use crate::algebra::poly::Monomial;
use crate::algebra::random::Random;
use crate::run::{Budget, Stop};

#[derive(Clone)]
pub(crate) struct Component {
    pub chain: Vec<Polynomial>,
    /// One place for each variable of the problem.
    pub values: Vec<Option<Value>>,
    /// The same with numbers for the parameters. What is not zero there is not zero, which is far cheaper to see.
    sample_chain: Vec<Polynomial>,
    sample_values: Vec<Option<Value>>,
}

impl Component {
    pub fn new(problem: &Problem) -> Self {
        let values = vec![None; problem.ring.variables()];
        Self { chain: Vec::new(), sample_chain: Vec::new(), sample_values: values.clone(), values }
    }

    pub fn field<'a>(&'a self, problem: &'a Problem, budget: &'a Budget) -> Field<'a> {
        Field { problem, chain: &self.chain, budget }
    }

    /// How many figures it has for each choice of the parameters.
    pub fn degree(&self) -> usize {
        self.chain.iter().filter_map(|f| Some(f.degree_in(f.main_variable()?) as usize)).product()
    }

    /// Whether its parameters have no values.
    pub fn is_general(&self, problem: &Problem) -> bool {
        problem.parameters().all(|own| self.values[own].is_none())
    }

    pub fn assign(&mut self, variable: usize, value: Value, problem: &Problem, budget: &Budget) -> Result<(), Stop> {
        let numerator = self.sampled(&value.numerator, problem, budget)?;
        self.sample_values[variable] =
            Some(Value { numerator, denominator: self.sampled(&value.denominator, problem, budget)? });
        self.values[variable] = Some(value);
        Ok(())
    }

    pub fn adjoin(&mut self, member: Polynomial, problem: &Problem, budget: &Budget) -> Result<(), Stop> {
        self.sample_chain.push(self.sampled(&member, problem, budget)?);
        self.chain.push(member);
        Ok(())
    }

    /// `f` at the values, up to powers of their denominators.
    pub fn evaluate(&self, f: &Polynomial, problem: &Problem, budget: &Budget) -> Result<Polynomial, Stop> {
        Ok(self.field(problem, budget).evaluate(f, &self.values)?.0)
    }

    /// What [`Self::evaluate`] gives, at the sample. Values with one denominator there may change it by a unit.
    pub fn sample(&self, f: &Polynomial, problem: &Problem, budget: &Budget) -> Result<Polynomial, Stop> {
        let field = Field { problem, chain: &self.sample_chain, budget };
        Ok(field.evaluate(&self.sampled(f, problem, budget)?, &self.sample_values)?.0)
    }

    pub fn vanishes(&self, f: &Polynomial, problem: &Problem, budget: &Budget) -> Result<bool, Stop> {
        Ok(self.sample(f, problem, budget)?.is_zero() && self.evaluate(f, problem, budget)?.is_zero())
    }

    /// `f` with a fixed number for each parameter that has no value.
    pub fn sampled(&self, f: &Polynomial, problem: &Problem, budget: &Budget) -> Result<Polynomial, Stop> {
        let (mut terms, degrees) = (f.terms.clone(), problem.ring.degrees(f));
        let mut random = Random::new(0);
        for parameter in problem.parameters().filter(|&own| self.values[own].is_none()) {
            let base = 1000 + random.below(1 << 20);
            let mut powers = vec![Integer::one()];
            for exponent in 0..degrees.0[parameter] as usize {
                budget.spend(4 + exponent)?;
                powers.push(&powers[exponent] * base);
            }
            budget.spend(6 * terms.len())?;
            let has_it = |term: &&mut (Monomial, Integer)| term.0.0[parameter] > 0;
            for (monomial, value) in terms.iter_mut().filter(has_it) {
                *value *= &powers[std::mem::take(&mut monomial.0[parameter]) as usize];
            }
        }
        problem.ring.collect(terms, budget)
    }
}
