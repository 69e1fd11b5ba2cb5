//! Figures with numbers for coordinates. They are exact; decimals serve only to choose among them and to draw them.

use num_traits::{Signed, ToPrimitive, Zero};

use super::component::Component;
use super::field::Value;
use super::problem::{Polynomial, Problem};
use super::solve::Solver;
use crate::algebra::number::{Integer, Rational};
use crate::algebra::random::Random;
use crate::run::{Budget, Stop};

/// No more real figures than this are listed for one component.
const MOST_FIGURES: usize = 256;

/// One solution of a problem.
#[derive(Clone)]
pub(crate) struct Instance {
    pub component: Component,
    /// The value of each variable. There are none if the solution is not real.
    pub decimals: Option<Vec<f64>>,
    /// Whether the conclusions hold.
    pub holds: bool,
}

fn start(problem: &Problem, budget: &Budget, mut number: impl FnMut(usize) -> (i64, i64)) -> Result<Component, Stop> {
    let mut start = Component::new(problem);
    for parameter in problem.parameters().rev() {
        let [numerator, denominator] = <[i64; 2]>::from(number(parameter)).map(|own| problem.ring.constant(own.into()));
        start.assign(parameter, Value { numerator, denominator }, problem, budget)?;
    }
    Ok(start)
}

/// Large random numbers for the parameters, which are special with a very small chance.
pub(super) fn random_start(problem: &Problem, seed: u64, budget: &Budget) -> Result<Component, Stop> {
    let mut random = Random::new(seed);
    start(problem, budget, |_| (1 + random.below(1 << 40) as i64, 1))
}

/// The solutions with the fraction `number(p)` for each parameter `p`: each real one, and one for a component with none.
pub(crate) fn instances(
    problem: &Problem,
    conclusions: &[Polynomial],
    budget: &Budget,
    number: &mut dyn FnMut(usize) -> (i64, i64),
) -> Result<Vec<Instance>, Stop> {
    let (solved, mut found) = (Solver::new(problem, budget).solve_from(start(problem, budget, number)?)?, Vec::new());
    for component in solved.components.into_iter().filter(|_| solved.undetermined.is_none()) {
        let mut holds = true;
        for f in conclusions {
            holds = holds && component.evaluate(f, problem, budget)?.is_zero();
        }
        let real = real_points(&component, problem, budget)?;
        let all = if real.is_empty() { vec![None] } else { real.into_iter().map(Some).collect() };
        found.extend(all.into_iter().map(|decimals| Instance { component: component.clone(), decimals, holds }));
    }
    Ok(found)
}

/// `f` over `unit` at these numbers.
fn decimal(f: &Polynomial, unit: &Integer, numbers: &[f64]) -> f64 {
    let term = |(monomial, value): &(crate::algebra::poly::Monomial, Integer)| {
        let factor = Rational::new_raw(value.clone(), unit.clone()).to_f64().unwrap_or(f64::NAN);
        monomial.0.iter().zip(numbers).fold(factor, |product, (&exponent, base)| product * base.powi(exponent as i32))
    };
    f.terms.iter().map(term).sum()
}

fn real_points(component: &Component, problem: &Problem, budget: &Budget) -> Result<Vec<Vec<f64>>, Stop> {
    let (mut points, one) = (vec![vec![0.0; problem.ring.variables()]], Integer::from(1));
    for (member, root) in component.chain.iter().zip((0..problem.first_parameter).rev()) {
        let coefficients = member.coefficients(root);
        budget.spend(100 * points.len() * (member.terms.len() + coefficients.len().pow(3)))?;
        let extended = |point: &Vec<f64>| {
            let roots = real_roots(&coefficients.iter().map(|own| decimal(own, &one, point)).collect::<Vec<_>>());
            let with = |value: f64| [&point[..root], &[value], &point[root + 1..]].concat();
            roots.into_iter().rev().map(with).collect::<Vec<_>>()
        };
        points = points.iter().flat_map(extended).take(MOST_FIGURES).collect();
    }
    for point in &mut points {
        for (variable, value) in component.values.iter().enumerate() {
            let Some(Value { numerator, denominator }) = value else { continue };
            budget.spend(50 * (numerator.terms.len() + denominator.terms.len()))?;
            let unit = denominator.terms[0].1.abs();
            point[variable] = decimal(numerator, &unit, point) / decimal(denominator, &unit, point);
        }
    }
    points.retain(|point| point.iter().all(|own| own.is_finite()));
    Ok(points)
}

/// In ascending order. Each lies between two roots of the derivative.
fn real_roots(coefficients: &[f64]) -> Vec<f64> {
    let Some((lead, lower)) = coefficients.split_last().filter(|own| !own.1.is_empty()) else { return Vec::new() };
    let reach = |(power, own): (usize, &f64)| (own / lead).abs().powf(1.0 / (lower.len() - power) as f64);
    let bound = 1.0 + 2.0 * lower.iter().enumerate().map(reach).fold(0.0, f64::max);
    let slope: Vec<f64> = coefficients.iter().enumerate().skip(1).map(|(power, own)| power as f64 * own).collect();
    let marks = [vec![-bound], crate::run::deep(|| real_roots(&slope)), vec![bound]].concat();
    let is_positive = |x: f64| coefficients.iter().rev().fold(0.0, |sum, own| sum * x + own) > 0.0;
    let root = |ends: &[f64]| {
        let halved = |(low, high): (f64, f64), _| match (low + high) / 2.0 {
            middle if is_positive(middle) == is_positive(low) => (middle, high),
            middle => (low, middle),
        };
        (0..100).fold((ends[0], ends[1]), halved).0
    };
    marks.windows(2).filter(|ends| is_positive(ends[0]) != is_positive(ends[1])).map(root).collect()
}

impl Instance {
    /// The value of a variable, such as `3/2 - 1/2*sqrt(5)`. None if it needs a root that is no square root.
    pub fn exact(&self, variable: usize, problem: &Problem, budget: &Budget) -> Result<Option<String>, Stop> {
        let field = self.component.field(problem, budget);
        let Some(Value { numerator, denominator }) = &self.component.values[variable] else { return Ok(None) };
        // As an equation in an unknown, the value can be rationalised. Any unknown will do, if there are roots.
        let (mut numerator, mut denominator) = (numerator.clone(), denominator.clone());
        if !denominator.is_constant() {
            let equation = field.sub(&field.product(&[&denominator, &problem.ring.variable(0)])?, &numerator)?;
            let equation = field.rationalized(&equation)?;
            (numerator, denominator) = (problem.ring.neg(&equation.coefficient_in(0, 0)), equation.initial(0));
        }
        let mut roots: Vec<Option<String>> = vec![None; problem.ring.variables()];
        for (level, member) in self.component.chain.iter().enumerate() {
            let root = field.root(level);
            let is_square_root = member.degree_in(root) == 2 && member.coefficient_in(root, 1).is_zero();
            let radicand = self.spelled(&problem.ring.neg(&member.coefficient_in(root, 0)), &1.into(), &roots);
            budget.spend(radicand.as_ref().map_or(1, String::len))?;
            roots[root] = radicand.filter(|_| is_square_root).map(|radicand| format!("sqrt({radicand})"));
        }
        Ok(self.spelled(&numerator, &denominator.terms[0].1, &roots))
    }

    fn spelled(&self, f: &Polynomial, denominator: &Integer, roots: &[Option<String>]) -> Option<String> {
        let mut sum = String::new();
        for (monomial, value) in f.terms.iter().rev() {
            let (mut value, mut factors) = (Rational::new(value.clone(), denominator.clone()), Vec::new());
            for root in (0..roots.len()).rev().filter(|&own| monomial.0[own] > 0) {
                factors.push(roots[root].clone()?);
                value = if self.decimals.as_ref().is_some_and(|own| own[root] < 0.0) { -value } else { value };
            }
            if factors.is_empty() || !(value.abs() - Integer::from(1)).is_zero() {
                factors.insert(0, value.abs().to_string());
            }
            let signs = if sum.is_empty() { ["", "-"] } else { [" + ", " - "] };
            sum.extend([signs[usize::from(value.is_negative())], &factors.join("*")]);
        }
        Some(if sum.is_empty() { "0".to_owned() } else { sum })
    }
}
