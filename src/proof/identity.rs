//! Certificates of membership in an ideal: identities between polynomials, checked by multiplying out.

use std::collections::BTreeMap;

use num_rational::BigRational;
use num_traits::{One, Zero};
use serde::{Deserialize, Serialize};

use super::{Fault, Poll, require};

/// Each term is a coefficient, and an exponent for every variable and then for every parameter.
pub(crate) type Terms = Vec<(String, Vec<u32>)>;
type Polynomial = BTreeMap<Vec<u32>, BigRational>;

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Identities {
    pub coefficients: Coefficients,
    pub variables: Vec<String>,
    pub ideals: Vec<Ideal>,
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase", deny_unknown_fields)]
pub(crate) enum Coefficients {
    Rationals { parameters: Vec<String> },
    Integers {},
    Modular { modulus: u64 },
}

#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Ideal {
    pub generators: Vec<Terms>,
    pub members: Vec<Member>,
}

/// `unit * polynomial^power` is the sum of each cofactor times its generator.
#[derive(Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Member {
    pub polynomial: Terms,
    pub power: u32,
    pub unit: Terms,
    pub cofactors: Vec<Terms>,
}

pub(super) fn check_names(mut names: Vec<&String>) -> Result<(), Fault> {
    names.sort();
    require(names.windows(2).all(|pair| pair[0] != pair[1]), "two variables have one name")?;
    let is_name = |name: &&String| {
        name.starts_with(|first: char| first.is_alphabetic() || first == '_')
            && !name.contains(|next: char| next.is_whitespace() || next.is_control() || "+-*/^,()".contains(next))
    };
    require(names.iter().all(is_name), "the name of a variable is no word")
}

impl Identities {
    pub fn parameters(&self) -> &[String] {
        if let Coefficients::Rationals { parameters } = &self.coefficients { parameters } else { &[] }
    }

    pub fn check(&self, poll: Poll) -> Result<(), Fault> {
        check_names(self.variables.iter().chain(self.parameters()).collect())?;
        require(!matches!(self.coefficients, Coefficients::Modular { modulus: 0 | 1 }), "the modulus is below 2")?;
        for (index, ideal) in self.ideals.iter().enumerate() {
            let generators = ideal.generators.iter().map(|terms| self.read(terms, poll));
            let generators = generators.collect::<Result<Vec<_>, _>>()?;
            for (place, member) in ideal.members.iter().enumerate() {
                let verdict = self.member(member, &generators, poll);
                verdict.map_err(|fault| fault.within(format_args!("member {} of ideal {}", place + 1, index + 1)))?;
            }
        }
        Ok(())
    }

    fn member(&self, member: &Member, generators: &[Polynomial], poll: Poll) -> Result<(), Fault> {
        let (polynomial, mut left) = (self.read(&member.polynomial, poll)?, self.read(&member.unit, poll)?);
        let is_scalar = left.keys().all(|exponents| exponents[..self.variables.len()].iter().all(Zero::is_zero));
        let may_divide = matches!(self.coefficients, Coefficients::Rationals { .. }) || left.values().all(One::is_one);
        require(!left.is_empty() && is_scalar && may_divide, "its unit has no inverse")?;
        require(member.power > 0, "its power is 0")?;
        require(member.cofactors.len() == generators.len(), "it needs one cofactor for each generator")?;
        for _ in 0..member.power {
            left = self.add_product(Polynomial::new(), &left, &polynomial, poll)?;
        }
        let mut right = Polynomial::new();
        for (cofactor, generator) in member.cofactors.iter().zip(generators) {
            right = self.add_product(right, &self.read(cofactor, poll)?, generator, poll)?;
        }
        require(left == right, "the two sides of its identity differ")
    }

    fn read(&self, terms: &Terms, poll: Poll) -> Result<Polynomial, Fault> {
        let mut sum = Polynomial::new();
        for (coefficient, exponents) in terms {
            poll(50 + coefficient.len().pow(2) / 100)?;
            let value: BigRational = coefficient.parse().map_err(|_| "a coefficient is no number")?;
            let allows_fractions = matches!(self.coefficients, Coefficients::Rationals { .. });
            require(allows_fractions || value.is_integer(), "a coefficient is no integer")?;
            let width = self.variables.len() + self.parameters().len();
            require(exponents.len() == width, "a term needs one exponent for each variable")?;
            self.add_term(&mut sum, exponents.clone(), value);
        }
        Ok(sum)
    }

    fn add_product(
        &self,
        mut sum: Polynomial,
        f: &Polynomial,
        g: &Polynomial,
        poll: Poll,
    ) -> Result<Polynomial, Fault> {
        poll(1)?;
        for ((first, a), (second, b)) in f.iter().flat_map(|term| g.iter().map(move |other| (term, other))) {
            let product = a * b;
            poll(50 + ((product.numer().bits() + product.denom().bits()) as usize / 16).pow(2))?;
            let exponents = first.iter().zip(second).map(|(i, j)| i.checked_add(*j)).collect::<Option<_>>();
            self.add_term(&mut sum, exponents.ok_or("an exponent is too large")?, product);
        }
        Ok(sum)
    }

    /// Keeps `sum` canonical: no coefficient is zero, and a residue lies from 0 up to the modulus.
    fn add_term(&self, sum: &mut Polynomial, exponents: Vec<u32>, value: BigRational) {
        let mut value = sum.remove(&exponents).unwrap_or_default() + value;
        if let Coefficients::Modular { modulus } = self.coefficients {
            value = BigRational::from_integer((value.to_integer() % modulus + modulus) % modulus);
        }
        if !value.is_zero() {
            sum.insert(exponents, value);
        }
    }
}
