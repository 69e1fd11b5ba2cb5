//! Certificates that polynomial equations imply others for general values of the parameters.
//!
//! The claim is about every solution in the algebraic closure of QQ(parameters). A proof is a tree of cases, written in
//! prefix order. A case knows facts, which vanish; values of unknowns; and roots, each with a monic polynomial.

use std::collections::BTreeMap;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::number::{integer, length};
use super::polynomial::{Polynomial, Powers};
use super::shown::Length;
use super::{Fault, Poll, require};

/// Each term is a coefficient, and the exponents of the variables that occur, by their numbers.
pub(crate) type Terms = Vec<(String, Vec<(usize, u32)>)>;

/// The variables are numbered: first the parameters, then the unknowns, and then the roots that the proof brings in.
#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Implication {
    pub parameters: Vec<String>,
    pub unknowns: Vec<String>,
    pub equations: Vec<Terms>,
    pub inequations: Vec<Terms>,
    pub conclusions: Vec<Terms>,
    pub proof: Vec<Inference<Terms>>,
}

/// The equations are the first facts, and each new fact of a case takes the next number.
#[derive(Debug, Deserialize, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase", deny_unknown_fields)]
pub(crate) enum Inference<P> {
    /// The pseudo-remainder of two facts is a fact.
    Remainder { of: usize, by: usize, variable: usize },
    /// The fact is a unit times these factors. Each distinct one is a fact in a case of its own.
    Split { fact: usize, factors: Vec<P> },
    /// A fact in one unknown gives its value if it is linear, and otherwise makes it a root.
    Solve { fact: usize, variable: usize },
    /// A new unknown `root` is defined by `variable = (offset + step * root) / denominator`.
    Change { variable: usize, root: usize, offset: P, step: P, denominator: P },
    /// Multiplies the numerator and the denominator of a value.
    Expand { variable: usize, by: P },
    /// The case is closed, since this inequation fails.
    Exclude { inequation: usize },
    /// The case is closed, since the conclusions vanish.
    Conclude {},
}

#[derive(Clone)]
struct Case<'a> {
    parameters: usize,
    /// The variables that may be mentioned are those below this number.
    variables: usize,
    facts: Vec<Rc<Polynomial>>,
    /// A numerator, and a denominator that is a unit.
    values: BTreeMap<usize, Rc<[Polynomial; 2]>>,
    roots: Vec<(usize, Rc<Polynomial>)>,
    poll: Poll<'a>,
}

impl Implication {
    pub fn check(&self, poll: Poll) -> Result<(), Fault> {
        let names = super::identity::shown_names(self.parameters.iter().chain(&self.unknowns).collect())?;
        let (parameters, variables) = (self.parameters.len(), self.parameters.len() + self.unknowns.len());
        let mut start =
            Case { parameters, variables, facts: Vec::new(), values: BTreeMap::new(), roots: Vec::new(), poll };
        let read = |all: &[Terms]| all.iter().map(|terms| start.read(terms)).collect::<Result<Vec<_>, _>>();
        let (inequations, conclusions) = (read(&self.inequations)?, read(&self.conclusions)?);
        start.facts = read(&self.equations)?.into_iter().map(Rc::new).collect();
        let (stated, shown) =
            (self.equations.iter().chain(&self.inequations).chain(&self.conclusions), Length::default());
        stated.flatten().flat_map(|term| &term.1).try_for_each(|power| shown.add(&names[power.0]))?;
        let mut open = vec![start];
        for (place, inference) in self.proof.iter().enumerate() {
            let case = open.pop().ok_or("the proof goes on after its last case")?;
            poll(20 + case.facts.len())?;
            let next = case.apply(inference, &inequations, &conclusions);
            open.extend(next.map_err(|fault| fault.within(format_args!("inference {}", place + 1)))?.into_iter().rev());
        }
        require(open.is_empty(), "a case is left open")
    }
}

impl Case<'_> {
    fn apply(
        mut self,
        inference: &Inference<Terms>,
        inequations: &[Polynomial],
        conclusions: &[Polynomial],
    ) -> Result<Vec<Self>, Fault> {
        match inference {
            Inference::Remainder { of, by, variable } => {
                let rest = self.fact(*of)?.remainder(&self.fact(*by)?, *variable, self.poll)?;
                self.facts.push(rest.into());
            }
            Inference::Split { fact, factors } => return self.fact(*fact).and_then(|fact| self.split(&fact, factors)),
            Inference::Solve { fact, variable } => {
                let fact = self.fact(*fact)?;
                let (degree, initial, rest) = fact.top(*variable);
                require(
                    degree > 0 && self.is_unknown(*variable) && self.is_known(&rest, *variable),
                    "it cannot be solved",
                )?;
                if degree == 1 {
                    self.values.insert(*variable, [rest.negated(), self.unit(initial)?].into());
                } else {
                    require(initial == Polynomial::one(), "the polynomial of a root is not monic")?;
                    self.roots.push((*variable, fact.into()));
                }
            }
            Inference::Change { variable, root, offset, step, denominator } => {
                require(self.is_unknown(*variable) && *variable < self.variables, "only an unknown can be changed")?;
                require(*root == self.variables, "the new unknown does not have the next number")?;
                let (offset, step) = (self.read(offset)?, self.unit(self.read(step)?)?);
                require(self.is_known(&offset, *root), "the offset has an unknown")?;
                let numerator = offset.plus(step.times(&Polynomial::term(vec![(*root, 1)], 1.into()), self.poll)?);
                self.values.insert(*variable, [numerator, self.unit(self.read(denominator)?)?].into());
                self.variables += 1;
            }
            Inference::Expand { variable, by } => {
                let (by, value) = (self.unit(self.read(by)?)?, self.values.get(variable).ok_or("it has no value")?);
                let value = [self.product(&value[0], &by)?, self.product(&value[1], &by)?];
                self.values.insert(*variable, value.into());
            }
            Inference::Exclude { inequation } => {
                let f = inequations.get(*inequation).ok_or("there is no such inequation")?;
                return require(self.evaluate(f)?.0.is_empty(), "the inequation does not fail").map(|()| Vec::new());
            }
            Inference::Conclude {} => {
                for f in conclusions {
                    require(self.evaluate(f)?.0.is_empty(), "a conclusion does not vanish")?;
                }
                return Ok(Vec::new());
            }
        }
        Ok(vec![self])
    }

    /// If `a * product = b * fact` for a unit `a`, then the product vanishes, and so does one of its factors.
    fn split(self, fact: &Polynomial, factors: &[Terms]) -> Result<Vec<Self>, Fault> {
        let (mut product, mut distinct) = (Polynomial::one(), Vec::new());
        for factor in factors {
            let factor = self.read(factor)?;
            product = self.product(&product, &factor)?;
            (self.poll)(distinct.len() * factor.size())?;
            distinct.extend((!distinct.contains(&factor)).then_some(factor));
        }
        let parts = |f: &Polynomial| f.parts(&|own| self.is_unknown(own));
        let lead = parts(fact).into_iter().max_by_key(|(powers, _)| powers.iter().rev().copied().collect::<Powers>());
        let (powers, a) = lead.ok_or("the fact is zero")?;
        let (a, b) = (self.unit(a)?, parts(&product).remove(&powers).unwrap_or_default());
        require(self.product(&a, &product)? == self.product(&b, fact)?, "the fact is not the product of the factors")?;
        let case = |factor: Polynomial| {
            (self.poll)(self.facts.len() + self.values.len() + self.roots.len())?;
            Ok(Self { facts: [&self.facts[..], &[factor.into()]].concat(), ..self.clone() })
        };
        distinct.into_iter().map(case).collect()
    }

    fn read(&self, terms: &Terms) -> Result<Polynomial, Fault> {
        let mut sum = Polynomial::default();
        for (coefficient, powers) in terms {
            (self.poll)(20 + powers.len())?;
            require(powers.windows(2).all(|pair| pair[0].0 < pair[1].0), "the variables of a term do not ascend")?;
            require(powers.iter().all(|power| power.0 < self.variables), "a variable does not exist")?;
            sum.add_term(powers.clone(), integer(coefficient, self.poll)?);
        }
        Ok(sum)
    }

    fn is_constant(&self, variable: usize) -> bool {
        variable < self.parameters || self.roots.iter().any(|root| root.0 == variable)
    }

    fn is_unknown(&self, variable: usize) -> bool {
        !self.is_constant(variable) && !self.values.contains_key(&variable)
    }

    /// Whether `f` has only parameters and roots, apart from one variable.
    fn is_known(&self, f: &Polynomial, except: usize) -> bool {
        f.degrees().keys().all(|&own| own == except || self.is_constant(own))
    }

    fn fact(&self, number: usize) -> Result<Polynomial, Fault> {
        self.evaluate(self.facts.get(number).ok_or("there is no such fact")?)
    }

    fn reduce(&self, f: Polynomial) -> Result<Polynomial, Fault> {
        self.roots.iter().rev().try_fold(f, |f, (root, monic)| f.remainder(monic, *root, self.poll))
    }

    fn product(&self, f: &Polynomial, g: &Polynomial) -> Result<Polynomial, Fault> {
        self.reduce(f.times(g, self.poll)?)
    }

    /// `f` at the values, times a unit. The variables with one denominator are replaced together.
    fn evaluate(&self, f: &Polynomial) -> Result<Polynomial, Fault> {
        (self.poll)(f.size())?;
        let mut f = self.reduce(f.clone())?;
        for variable in f.degrees().into_keys() {
            let Some(denominator) = self.values.get(&variable).map(|value| &value[1]) else { continue };
            (self.poll)(f.size() + self.values.len() * denominator.size())?;
            let group: Vec<usize> =
                self.values.iter().filter(|own| own.1[1] == *denominator).map(|own| *own.0).collect();
            let parts = std::mem::take(&mut f).parts(&|own| group.binary_search(&own).is_ok());
            let total = |powers: &Powers| powers.iter().map(|power| u64::from(power.1)).sum::<u64>();
            let degree = parts.keys().map(total).max().unwrap_or(0);
            for (powers, part) in parts {
                let mut weight = self.reduce(denominator.power(degree - total(&powers), self.poll)?)?;
                for (own, exponent) in powers {
                    weight = self.product(&weight, &self.values[&own][0].power(exponent.into(), self.poll)?)?;
                }
                f = f.plus(weight.times(&part, self.poll)?);
            }
            f = self.reduce(f)?;
        }
        Ok(f)
    }

    /// Gives `f` back if it is zero for no choice of the roots.
    ///
    /// As their polynomials are monic, it is enough to see that with some numbers for the parameters. There the
    /// remainders of `f` and those polynomials end in a number, which a common zero would make 0.
    fn unit(&self, f: Polynomial) -> Result<Polynomial, Fault> {
        require(self.is_known(&f, usize::MAX), "a unit has an unknown")?;
        let at_numbers = |f: &Polynomial| {
            (self.poll)(f.size())?;
            let mut sum = Polynomial::default();
            for (powers, value) in &f.0 {
                let (own, roots): (Powers, Powers) = powers.iter().partition(|power| power.0 < self.parameters);
                let mut value = value.clone();
                for (parameter, exponent) in own {
                    for _ in 0..exponent {
                        (self.poll)(2 + length(&value) / 4)?;
                        value *= arbitrary_number(parameter);
                    }
                }
                sum.add_term(roots, value);
            }
            Ok::<_, Fault>(sum)
        };
        let roots = self.roots.iter().map(|(root, monic)| Ok((*root, at_numbers(monic)?.into())));
        let mut lower = Self { roots: roots.collect::<Result<_, Fault>>()?, facts: Vec::new(), ..self.clone() };
        let mut rest = at_numbers(&f)?;
        while let Some((root, monic)) = lower.roots.pop() {
            let mut upper = (*monic).clone();
            while rest.degrees().contains_key(&root) {
                let next = lower.reduce(upper.remainder(&rest, root, self.poll)?)?;
                upper = std::mem::replace(&mut rest, next);
            }
        }
        require(!rest.0.is_empty(), "a unit may be zero").map(|()| f)
    }
}

/// Any numbers would be sound. These are scattered, so that they are unlikely to be special.
fn arbitrary_number(parameter: usize) -> u64 {
    (0..4).fold(parameter as u64 + 1, |state, _| (state ^ state >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15)) >> 36
}
