//! The curves of a system in two variables. Its solutions are found exactly, and only the curves numerically.

use num_traits::{Signed, ToPrimitive, Zero};
use serde_json::Value;

use super::contour::{CELLS, paths};
use crate::algebra::factor::Factorial;
use crate::algebra::number::{Rational, Rationals};
use crate::algebra::poly::{Monomial, Poly, Ring};
use crate::report::picture::{Curve, Frame, Plot, enclosing};
use crate::report::{Error, Outcome, count};
use crate::run::{Stop, Trace, TraceLevel};
use crate::session::polynomial::bases::qualified;
use crate::session::polynomial::evaluate::Work;
use crate::session::polynomial::msolve::listed;
use crate::session::polynomial::print::Folding;
use crate::session::polynomial::ring::{NamedRing, Names, Numbers};
use crate::session::polynomial::solve::allowed;
use crate::session::polynomial::{Polynomials, options};
use crate::session::{Context, Failure};
use crate::syntax::polynomial::{Query, Solve, Solving, System, Verb, parse_polynomial};

type Polynomial = Poly<Rational>;
type Spot = [f64; 2];

const HIGHEST_DEGREE: u64 = 60;
/// The work that finding the turning points of a curve in one direction may take.
const LANDMARK_WORK: u64 = 20_000_000;
/// A turning point that would make the frame this many times larger than the solutions are spread is left out.
const REACH: f64 = 8.0;
/// The axes have one scale, unless one side of the frame would be this many times too long.
const MOST_STRETCH: f64 = 4.0;

/// Also gives what there is to say beside the plot.
pub(super) fn plot(system: &System, context: &Context<'_>) -> Result<(Plot, Outcome), Failure> {
    let (settings, budget) = (context.settings, context.budget);
    let query = Query { verb: Verb::List, operands: Vec::new(), systems: vec![system.clone()] };
    let (ring, texts) = listed(&context.theory.polynomials, &query, settings, budget)?;
    let names = &plane(&ring, &texts)?;
    let (ring, state) = (Ring { domain: Rationals, order: names.order.clone() }, &Polynomials::default());
    let work = Work { ring, names, state, options: options(settings), folding: Folding::STEP, budget };
    let items = work.items(&read(&texts)?, true)?;
    let equations =
        Vec::from_iter(items.iter().filter(|(f, is_nonzero)| !is_nonzero && !f.is_zero()).map(|own| &own.0));
    if equations.is_empty() {
        return Err(Error::new("this system has no equation to draw").into());
    }
    if let Some(degree) = equations.iter().map(|f| f.total_degree()).max().filter(|&degree| degree > HIGHEST_DEGREE) {
        let error = Error::new(format!("a curve of degree {degree} cannot be drawn reliably"));
        return Err(error.with_hint(format!("the most is {HIGHEST_DEGREE}; `solve` has no such limit")).into());
    }
    // A curve changes sign across each of its factors, but not across their squares.
    let factors = |f: &&Polynomial| {
        let found = Rationals::factor(&work.ring, f, settings.seed, budget)?;
        Ok(Vec::from_iter(found.factors.into_iter().map(|own| own.0)))
    };
    let factors = equations.iter().map(factors).collect::<Result<Vec<_>, Stop>>()?;
    let is_one_curve = matches!(equations[..], [only] if !only.is_constant());
    let (found, is_probabilistic) = if is_one_curve { (None, false) } else { work.real_points(&texts)? };
    let solutions = found.clone().unwrap_or_default();
    let landmarks = factors.iter().map(|own| work.landmarks(own)).collect::<Result<Vec<_>, _>>()?;
    let frame = framed(&solutions, &landmarks.concat()).ok_or_else(|| {
        Error::new("the solutions are too large, or too close together, to be drawn").with_hint("`solve` gives them")
    })?;
    let mut curves = Vec::new();
    for ((f, factors), landmarks) in equations.iter().zip(&factors).zip(&landmarks) {
        let traced = factors.iter().map(|factor| work.traced(factor, frame)).collect::<Result<Vec<_>, _>>()?;
        // No sign changes at an isolated point, but it is a landmark.
        let shares =
            landmarks.iter().map(|spot| [0, 1].map(|at| (spot[at] - frame[0][at]) / (frame[1][at] - frame[0][at])));
        let dots = shares.filter(|spot| spot.iter().all(|share| (0.0..=1.0).contains(share))).map(|spot| vec![spot; 2]);
        let positive = if f.terms[0].1.is_negative() { &work.ring.neg(f) } else { *f };
        curves.push(Curve {
            polynomial: work.print(positive)?,
            paths: traced.into_iter().flatten().chain(dots).collect(),
        });
    }
    let caption = match &found {
        None if is_one_curve => "each point of the curve solves the equation".to_owned(),
        None => "the curves share a component, and no solution is marked".to_owned(),
        Some(none) if none.is_empty() => "no real solution".to_owned(),
        Some(all) => count(all.len(), "real solution"),
    };
    let mut outcome = Outcome::ok().with("curves", curves.len());
    for curve in curves.iter().filter(|curve| curve.paths.is_empty()) {
        outcome = outcome.say(work.folding.math(&curve.polynomial).and(" is 0 nowhere in the picture."));
    }
    if found.is_some() {
        outcome = outcome.with("real", solutions.len());
    }
    let axes = [0, 1].map(|axis| names.variables[axis].clone());
    Ok((Plot { axes, frame, curves, solutions, caption }, qualified(outcome, is_probabilistic)))
}

/// The two variables, in alphabetical order.
fn plane(ring: &NamedRing, texts: &[String]) -> Result<NamedRing, Error> {
    let words = texts.iter().flat_map(|text| text.split([' ', '-', '*', '/', '^', '(', ')']));
    let used: Names = words.filter(|word| ring.has(word)).map(str::to_owned).collect();
    if let Numbers::Modular(_) = ring.numbers {
        let error = Error::new(format!("a system in {} has no real curves", ring.brief()));
        return Err(error.with_hint("declare the ring over QQ"));
    }
    if let Some(parameter) = used.iter().find(|name| ring.parameters.contains(*name)) {
        let error = Error::new(format!("the curves depend on the parameter {parameter}"));
        return Err(error.with_hint("put a number in its place"));
    }
    match (ring.variables.len(), used.len()) {
        (2, _) => Ok(NamedRing::implicit(ring.variables.clone())),
        (_, 2) => Ok(NamedRing::implicit(used)),
        (_, number) => Err(Error::new(format!("`draw` needs a system in 2 variables, and this one has {number}"))
            .with_hint(if number < 2 { "`ring QQ[x, y]` declares two" } else { "`eliminate` projects it to a plane" })),
    }
}

fn read(texts: &[String]) -> Result<System, Error> {
    texts.iter().map(|text| parse_polynomial(text)).collect::<Result<_, _>>().map(System::Listed)
}

impl Work<'_, Rationals> {
    /// None if there are infinitely many complex solutions. Also says whether the answer rests on chance.
    fn real_points(&self, texts: &[String]) -> Result<(Option<Vec<Spot>>, bool), Failure> {
        let wish =
            Solve { unknowns: Vec::new(), is_real: true, digits: Some(17), method: None, devices: Default::default() };
        let query =
            Query { verb: Verb::Solving(Solving::Solve(wish)), operands: Vec::new(), systems: vec![read(texts)?] };
        let result = self.answer(&query, &mut Trace::new(TraceLevel::Off, &mut drop))?.0.result;
        let spot = |solution: &Value| {
            [0, 1].map(|axis| {
                let decimal =
                    solution["coordinates"][&self.names.variables[axis]]["decimal"].as_str().unwrap_or_default();
                decimal.replace("*10^", "e").replace("/10^", "e-").parse().unwrap_or(f64::NAN)
            })
        };
        let is_finite = result.get("dimension").and_then(Value::as_i64).is_some_and(|dimension| dimension <= 0);
        let solutions = result.get("solutions").and_then(Value::as_array).filter(|_| is_finite);
        Ok((solutions.map(|all| all.iter().map(spot).collect()), result.contains_key("certainty")))
    }

    /// Points that show the shape of a curve with these irreducible factors: where each turns back or is singular,
    /// or else where it is nearest to the origin.
    fn landmarks(&self, factors: &[Polynomial]) -> Result<Vec<Spot>, Failure> {
        // The work of other threads would not count against the allowance.
        let mut work = Work { ring: self.ring.clone(), ..*self };
        work.options.threads = 1;
        let (mut all, [x, y]) = (Vec::new(), [0, 1].map(|axis| &self.names.variables[axis]));
        for f in factors {
            let (text, [along_x, along_y]) = (self.print(f)?, [0, 1].map(|axis| self.print(&derivative(f, axis))));
            let (along_x, along_y, before) = (along_x?, along_y?, all.len());
            let nearest = format!("{y}*({along_x}) - {x}*({along_y})");
            for (is_needed, condition) in [(true, along_x), (true, along_y), (false, nearest)] {
                if condition != "0" && (is_needed || all.len() == before) {
                    let system = [text.clone(), condition];
                    let found = allowed(self.budget, LANDMARK_WORK, &mut || work.real_points(&system))?;
                    all.extend(found.and_then(|found| found.0).into_iter().flatten());
                }
            }
        }
        Ok(all)
    }

    /// The frame is mapped to a square round the origin in exact arithmetic, so that rounding does no more harm
    /// to a small frame far away than to any other.
    fn traced(&self, f: &Polynomial, [low, high]: Frame) -> Result<Vec<Vec<Spot>>, Stop> {
        let (ring, budget) = (&self.ring, self.budget);
        let exact = |number: f64| ring.constant(Rational::from_float(number).unwrap_or_default());
        let image = |axis: usize| {
            let half = (high[axis] - low[axis]) / 2.0;
            ring.add(&exact(low[axis] + half), &ring.mul(&exact(half), &ring.variable(axis), budget)?, budget)
        };
        let horner = |coefficients: Vec<Polynomial>, value: Polynomial| {
            let step = |sum, next| ring.add(&ring.mul(&sum, &value, budget)?, next, budget);
            coefficients.iter().rev().try_fold(Poly::zero(), step)
        };
        let columns = f.coefficients(0).into_iter().map(|column| horner(column.coefficients(1), image(1)?));
        let moved = horner(columns.collect::<Result<_, _>>()?, image(0)?)?;
        let largest = moved.terms.iter().map(|term| term.1.abs()).max().unwrap_or_default();
        let mut table = vec![vec![0.0; f.degree_in(1) as usize + 1]; f.degree_in(0) as usize + 1];
        for (Monomial(powers), value) in &moved.terms {
            budget.spend(200)?;
            table[powers[0] as usize][powers[1] as usize] = (value / &largest).to_f64().unwrap_or(0.0);
        }
        budget.spend(CELLS * CELLS * (table.len() * table[0].len()).div_ceil(4))?;
        Ok(paths(|spot| {
            let [x, y] = spot.map(|share| 2.0 * share - 1.0);
            let column = |own: &Vec<f64>| own.iter().rev().fold(0.0, |sum, next| sum * y + next);
            table.iter().rev().fold(0.0, |sum, next| sum * x + column(next))
        }))
    }
}

fn derivative(f: &Polynomial, axis: usize) -> Polynomial {
    let lowered = |(monomial, value): &(Monomial, Rational)| {
        let (mut monomial, value) = (monomial.clone(), value * Rational::from_integer(monomial.0[axis].into()));
        monomial.0[axis] = monomial.0[axis].saturating_sub(1);
        (monomial, value)
    };
    Poly { terms: f.terms.iter().map(lowered).filter(|term| !term.1.is_zero()).collect() }
}

/// It holds the solutions, and the landmarks that are near enough. None if floating point cannot hold it.
fn framed(solutions: &[Spot], landmarks: &[Spot]) -> Option<Frame> {
    if !solutions.iter().flatten().all(|coordinate| coordinate.is_finite()) {
        return None;
    }
    let spread = |[low, high]: Frame| (high[0] - low[0]).max(high[1] - low[1]);
    let with = |spot: &Spot| spread(enclosing(solutions.iter().chain([spot]).copied()));
    let own = spread(enclosing(solutions.iter().copied()));
    let is_near = |spot: &&Spot| spot.iter().all(|own| own.is_finite()) && (own <= 0.0 || with(spot) <= REACH * own);
    let spots = Vec::from_iter(solutions.iter().chain(landmarks.iter().filter(is_near)).copied());
    let [low, high] = if spots.is_empty() { [[0.0; 2]; 2] } else { enclosing(spots.into_iter()) };
    let (sides, longer) = ([0, 1].map(|axis| high[axis] - low[axis]), spread([low, high]));
    let half = |axis: usize| match sides[axis] {
        _ if longer == 0.0 => (1e-6 * low[axis].abs()).max(2.0),
        side if side > 0.0 && side * MOST_STRETCH < longer => 0.75 * side,
        _ => 0.75 * longer,
    };
    let frame = [-1.0, 1.0].map(|sign| [0, 1].map(|axis| low[axis] + sides[axis] / 2.0 + sign * half(axis)));
    let is_sound = |axis: usize| (4.0 * half(axis)).is_normal() && half(axis) > 1e-12 * frame[1][axis].abs();
    (is_sound(0) && is_sound(1)).then_some(frame)
}
