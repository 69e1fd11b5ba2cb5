//! Solves the hypotheses point by point, over the field of rational functions in the parameters.
//!
//! This is Wu's irreducible decomposition, kept solved as it goes (Chou, "Mechanical geometry theorem proving", 1988).
//! A linear equation gives a value, an irreducible one a new root, and one that factors splits the case. Each move is
//! an inference that the kernel knows, so the record of the moves is a proof.

use std::collections::BTreeMap;

use super::component::Component;
use super::field::{Field, Value};
use super::problem::{Polynomial, Problem};
use super::roots::Extension;
use crate::proof::implication::Inference;
use crate::run::{Budget, Stop};

#[derive(Default)]
pub(crate) struct Solved {
    pub components: Vec<Component>,
    /// The inequations that failed in some case, by number.
    pub needed: Vec<usize>,
    /// The last equation that was looked at in a case that had no solution.
    pub contradicted: Option<usize>,
    /// An unknown that the equations leave open in some case. Then the rest is incomplete.
    pub undetermined: Option<usize>,
    /// Each component has one [`Inference::Conclude`], in order.
    pub proof: Vec<Inference<Polynomial>>,
    /// If they were asked for, polynomials in the parameters. The proof holds wherever none of them vanishes.
    pub divisors: Vec<Polynomial>,
}

/// A polynomial that vanishes, and its number in the proof.
#[derive(Clone)]
struct Fact {
    number: usize,
    f: Polynomial,
}

#[derive(Clone)]
struct Case {
    component: Component,
    /// With the equations from `next` on, they say all that is left to solve.
    open: Vec<Fact>,
    next: usize,
    facts: usize,
    /// The inequations that still have an unknown.
    unchecked: Vec<usize>,
    /// The irreducible factor that this case starts by solving, and its unknown.
    factor: Option<(Fact, usize)>,
}

/// How a case ends.
enum End {
    Solved,
    Excluded(usize),
    Contradicted(Fact),
    Undetermined(usize),
    /// A fact in one unknown.
    Univariate(Fact, usize),
}

pub(crate) struct Solver<'a> {
    problem: &'a Problem,
    budget: &'a Budget,
    keeps_divisors: bool,
    solved: Solved,
}

impl<'a> Solver<'a> {
    pub fn new(problem: &'a Problem, budget: &'a Budget) -> Self {
        Self { problem, budget, keeps_divisors: false, solved: Solved::default() }
    }

    pub fn keeping_divisors(self) -> Self {
        Self { keeps_divisors: true, ..self }
    }

    pub fn solve(self) -> Result<Solved, Stop> {
        let start = Component::new(self.problem);
        self.solve_from(start)
    }

    /// Parameters may have values in `component`, which gives the figures of one instance.
    pub fn solve_from(mut self, component: Component) -> Result<Solved, Stop> {
        let (facts, unchecked) = (self.problem.equations.len(), (0..self.problem.nonzero.len()).collect());
        let mut cases = vec![Case { component, open: Vec::new(), next: 0, facts, unchecked, factor: None }];
        while let Some(mut case) = cases.pop() {
            if let Some((factor, variable)) = case.factor.take() {
                self.take_root(&mut case, factor, variable)?;
            }
            match self.advance(&mut case)? {
                End::Solved => {
                    self.solved.proof.push(Inference::Conclude {});
                    self.solved.components.push(case.component);
                }
                End::Excluded(inequation) => {
                    self.solved.proof.push(Inference::Exclude { inequation });
                    self.solved.needed.extend((!self.solved.needed.contains(&inequation)).then_some(inequation));
                }
                End::Contradicted(fact) => {
                    self.note_divisor(&case, &fact.f)?;
                    self.solved.proof.push(Inference::Split { fact: fact.number, factors: Vec::new() });
                    self.solved.contradicted = self.solved.contradicted.max(case.next.checked_sub(1));
                }
                End::Undetermined(variable) => return Ok(Solved { undetermined: Some(variable), ..self.solved }),
                End::Univariate(fact, variable) => cases.extend(self.split(case, &fact, variable)?.into_iter().rev()),
            }
        }
        Ok(self.solved)
    }

    fn field<'c>(&self, case: &'c Case) -> Field<'c>
    where
        'a: 'c,
    {
        case.component.field(self.problem, self.budget)
    }

    fn unknowns_in(&self, f: &Polynomial) -> Vec<usize> {
        self.problem.ring.occurring(f).into_iter().filter(|&own| own < self.problem.unknowns).collect()
    }

    /// Notes that the proof divides by the leading coefficient of `f` in the unknowns.
    fn note_divisor(&mut self, case: &Case, f: &Polynomial) -> Result<(), Stop> {
        if self.keeps_divisors {
            let field = self.field(case);
            for factor in field.vanishing_factors(&field.coefficients(f, self.problem.unknowns)[0])? {
                self.solved.divisors.extend((!self.solved.divisors.contains(&factor)).then_some(factor));
            }
        }
        Ok(())
    }

    fn derive(&mut self, case: &mut Case, inference: Inference<Polynomial>, f: Polynomial) -> Fact {
        self.solved.proof.push(inference);
        case.facts += 1;
        Fact { number: case.facts - 1, f }
    }

    /// The fact at the values found so far, without needless factors. None if it says nothing.
    fn simplified(&mut self, case: &mut Case, fact: &Fact) -> Result<Option<Fact>, Stop> {
        let f = case.component.evaluate(&fact.f, self.problem, self.budget)?;
        if self.unknowns_in(&f).is_empty() {
            return Ok((!f.is_zero()).then_some(Fact { f, ..*fact }));
        }
        let primitive = self.field(case).primitive(&f)?;
        if primitive == f {
            return Ok(Some(Fact { f, ..*fact }));
        }
        self.note_divisor(case, &f)?;
        let inference = Inference::Split { fact: fact.number, factors: vec![primitive.clone()] };
        Ok(Some(self.derive(case, inference, primitive)))
    }

    fn remainder(&mut self, case: &mut Case, of: &Fact, by: &Fact, variable: usize) -> Result<Option<Fact>, Stop> {
        let rest = self.field(case).remainder(&of.f, &by.f, variable)?;
        let fact = self.derive(case, Inference::Remainder { of: of.number, by: by.number, variable }, rest);
        self.simplified(case, &fact)
    }

    fn failed_inequation(&self, case: &mut Case) -> Result<Option<usize>, Stop> {
        for number in std::mem::take(&mut case.unchecked) {
            let f = &self.problem.nonzero[number];
            if self.unknowns_in(f).iter().any(|&own| case.component.values[own].is_none()) {
                case.unchecked.push(number);
            } else if case.component.vanishes(f, self.problem, self.budget)? {
                return Ok(Some(number));
            }
        }
        Ok(None)
    }

    /// Takes in equations, and eliminates among them, until one has a single unknown.
    fn advance(&mut self, case: &mut Case) -> Result<End, Stop> {
        if let Some(number) = self.failed_inequation(case)? {
            return Ok(End::Excluded(number));
        }
        let mut waiting = Vec::new();
        for fact in std::mem::take(&mut case.open) {
            waiting.extend(self.simplified(case, &fact)?);
        }
        waiting.sort_by_cached_key(|fact| {
            let unknowns = self.unknowns_in(&fact.f);
            let degree = unknowns.first().map(|&main| fact.f.degree_in(main));
            std::cmp::Reverse((unknowns.len(), degree, fact.f.terms.len()))
        });
        case.open.clone_from(&waiting);
        let mut by_main_variable = BTreeMap::new();
        loop {
            while let Some(fact) = waiting.pop() {
                if let Some(end) = self.eliminate(case, fact, &mut by_main_variable)? {
                    return Ok(end);
                }
            }
            let Some(f) = self.problem.equations.get(case.next) else {
                let open = (0..self.problem.unknowns).rfind(|&own| case.component.values[own].is_none());
                return Ok(open.map_or(End::Solved, End::Undetermined));
            };
            case.next += 1;
            waiting.extend(self.simplified(case, &Fact { number: case.next - 1, f: f.clone() })?);
            case.open.extend(waiting.iter().cloned());
        }
    }

    /// Lowers `fact` by the others, until its main variable is new among them or it has at most one unknown.
    fn eliminate(
        &mut self,
        case: &mut Case,
        mut fact: Fact,
        others: &mut BTreeMap<usize, Fact>,
    ) -> Result<Option<End>, Stop> {
        loop {
            let unknowns = self.unknowns_in(&fact.f);
            let main = match unknowns[..] {
                [] => return Ok(Some(End::Contradicted(fact))),
                [only] => return Ok(Some(End::Univariate(fact, only))),
                [main, ..] => main,
            };
            let divisor = others.entry(main).or_insert_with(|| fact.clone());
            if divisor.number == fact.number {
                return Ok(None);
            }
            if fact.f.degree_in(main) < divisor.f.degree_in(main) {
                std::mem::swap(&mut fact, divisor);
            }
            let rest = self.remainder(case, &fact, divisor, main)?;
            let is_open = |own: &Fact| case.open.iter().any(|open| open.number == own.number);
            if is_open(&fact) && is_open(divisor) && self.unknowns_in(&divisor.f.initial(main)).is_empty() {
                // With an initial that is a unit, the remainder says as much as the dividend.
                case.open.retain(|open| open.number != fact.number);
                case.open.extend(rest.clone());
                self.apply_cramer(case, [&fact, divisor], rest.as_ref())?;
            }
            let Some(rest) = rest else { return Ok(None) };
            fact = rest;
        }
    }

    /// Two lines that have given one coordinate give the other in the same way, which is shorter than substituting.
    fn apply_cramer(&mut self, case: &mut Case, lines: [&Fact; 2], first: Option<&Fact>) -> Result<(), Stop> {
        let unknowns = self.unknowns_in(&lines[0].f);
        let ([_, lower], Some(first)) = (&unknowns[..], first) else { return Ok(()) };
        let is_line = |fact: &&Fact| {
            let is_linear = fact.f.terms.iter().all(|term| unknowns.iter().map(|&own| term.0.0[own]).sum::<u32>() <= 1);
            is_linear && self.unknowns_in(&fact.f) == unknowns
        };
        if lines.iter().all(is_line) && self.unknowns_in(&first.f) == [*lower] {
            let second = self.remainder(case, lines[0], lines[1], *lower)?;
            case.open.retain(|open| open.number != lines[1].number);
            case.open.extend(second);
        }
        Ok(())
    }

    fn split(&mut self, mut case: Case, fact: &Fact, variable: usize) -> Result<Vec<Case>, Stop> {
        self.note_divisor(&case, &fact.f)?;
        let (field, mut likely) = (self.field(&case), None);
        if let Some((_, f)) = self.problem.likely.iter().find(|own| own.0 == variable) {
            let (numerator, powers) = field.evaluate(f, &case.component.values)?;
            let times = |all, &(base, exponent): &(_, u32)| field.product(&[&all, &field.power(base, exponent)?]);
            let denominator = powers.iter().try_fold(field.number(1), times)?;
            likely = self.unknowns_in(&numerator).is_empty().then_some(Value { numerator, denominator });
        }
        let factors = field.factors(&fact.f, variable, likely)?;
        case.open.retain(|open| open.number != fact.number);
        if factors == std::slice::from_ref(&fact.f) {
            return Ok(vec![Case { factor: Some((fact.clone(), variable)), ..case }]);
        }
        let (mut distinct, mut listed): (Vec<Polynomial>, _) = (Vec::new(), Vec::new());
        for factor in factors {
            let mut same = None;
            for own in distinct.iter().filter(|own| own.degree_in(variable) == factor.degree_in(variable)) {
                same = same.or(self.field(&case).remainder(&factor, own, variable)?.is_zero().then(|| own.clone()));
            }
            distinct.extend(same.is_none().then(|| factor.clone()));
            listed.push(same.unwrap_or(factor));
        }
        self.solved.proof.push(Inference::Split { fact: fact.number, factors: listed });
        let with = |f| Case {
            factor: Some((Fact { number: case.facts, f }, variable)),
            facts: case.facts + 1,
            ..case.clone()
        };
        Ok(distinct.into_iter().map(with).collect())
    }

    /// Gives the unknown the value of a root of its irreducible polynomial.
    fn take_root(&mut self, case: &mut Case, fact: Fact, variable: usize) -> Result<(), Stop> {
        self.note_divisor(case, &fact.f)?;
        let (problem, budget, field) = (self.problem, self.budget, self.field(case));
        let value = if fact.f.degree_in(variable) == 1 {
            self.solved.proof.push(Inference::Solve { fact: fact.number, variable });
            let numerator = problem.ring.neg(&fact.f.coefficient_in(variable, 0));
            Value { numerator, denominator: fact.f.initial(variable) }
        } else {
            let (Extension { offset, step, denominator, member }, root) =
                (field.extension(&fact.f, variable)?, field.root(field.chain.len()));
            let numerator = field.add(&offset, &field.product(&[&step, &problem.ring.variable(root)])?)?;
            self.note_divisor(case, &step)?;
            self.solved.proof.push(Inference::Change {
                variable,
                root,
                offset,
                step,
                denominator: denominator.clone(),
            });
            let monic = Inference::Split { fact: fact.number, factors: vec![member.clone()] };
            let monic = self.derive(case, monic, member);
            self.solved.proof.push(Inference::Solve { fact: monic.number, variable: root });
            case.component.adjoin(monic.f, problem, budget)?;
            Value { numerator, denominator }
        };
        case.component.assign(variable, value, problem, budget)?;
        match problem.pairs.iter().find(|pair| pair.contains(&variable)) {
            Some(&pair) => self.share_denominator(case, pair),
            None => Ok(()),
        }
    }

    fn share_denominator(&mut self, case: &mut Case, pair: [usize; 2]) -> Result<(), Stop> {
        let [Some(x), Some(y)] = pair.map(|own| case.component.values[own].clone()) else { return Ok(()) };
        let common = self.field(case).gcd(&[&x.denominator, &y.denominator])?;
        for (variable, own, other) in [(pair[0], &x, &y), (pair[1], &y, &x)] {
            let (field, by) = (self.field(case), self.problem.ring.quotient(&other.denominator, &common, self.budget)?);
            if by != field.number(1) {
                let numerator = field.product(&[&own.numerator, &by])?;
                let value = Value { numerator, denominator: field.product(&[&own.denominator, &by])? };
                case.component.assign(variable, value, self.problem, self.budget)?;
                self.note_divisor(case, &by)?;
                self.solved.proof.push(Inference::Expand { variable, by });
            }
        }
        Ok(())
    }
}
