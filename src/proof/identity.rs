//! Certificates of membership in an ideal: identities between polynomials, checked by multiplying out.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{One, Zero};
use serde::{Deserialize, Serialize};

use super::number::{common_multiple, integer, length};
use super::shown::{Length, shown_variable};
use super::{Fault, Poll, require};

/// Each term is a coefficient, and an exponent for every variable and then for every parameter.
pub(crate) type Terms = Vec<(String, Vec<u32>)>;
type Polynomial = BTreeMap<Vec<u32>, BigInt>;
/// A numerator, and a denominator that is not zero.
type Quotient = (Polynomial, BigInt);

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

/// Checks that the names are different words, and says how each is shown.
pub(super) fn shown_names(mut names: Vec<&String>) -> Result<Vec<String>, Fault> {
    let shown = names.iter().map(|name| shown_variable(name)).collect();
    names.sort();
    require(names.windows(2).all(|pair| pair[0] != pair[1]), "two variables have one name")?;
    let is_name = |name: &&String| {
        name.starts_with(|first: char| first.is_alphabetic() || first == '_')
            && !name.contains(|next: char| next.is_whitespace() || next.is_control() || "+-*/^,()".contains(next))
    };
    require(names.iter().all(is_name), "the name of a variable is no word").map(|()| shown)
}

impl Identities {
    pub fn parameters(&self) -> &[String] {
        if let Coefficients::Rationals { parameters } = &self.coefficients { parameters } else { &[] }
    }

    pub fn check(&self, poll: Poll) -> Result<(), Fault> {
        let (names, shown) =
            (shown_names(self.variables.iter().chain(self.parameters()).collect())?, Length::default());
        require(!matches!(self.coefficients, Coefficients::Modular { modulus: 0 | 1 }), "the modulus is below 2")?;
        for (index, ideal) in self.ideals.iter().enumerate() {
            let generators = ideal.generators.iter().map(|terms| self.read(terms, poll));
            let generators = generators.collect::<Result<Vec<_>, _>>()?;
            for (place, member) in ideal.members.iter().enumerate() {
                let verdict = self.member(member, &generators, poll);
                verdict.map_err(|fault| fault.within(format_args!("member {} of ideal {}", place + 1, index + 1)))?;
            }
            let stated = ideal.generators.iter().chain(ideal.members.iter().map(|member| &member.polynomial));
            let powers = stated.flatten().flat_map(|term| names.iter().zip(&term.1));
            powers.filter(|power| *power.1 > 0).try_for_each(|power| shown.add(power.0))?;
        }
        Ok(())
    }

    fn member(&self, member: &Member, generators: &[Quotient], poll: Poll) -> Result<(), Fault> {
        let (polynomial, (mut left, mut under)) =
            (self.read(&member.polynomial, poll)?, self.read(&member.unit, poll)?);
        let is_scalar = left.keys().all(|exponents| exponents[..self.variables.len()].iter().all(Zero::is_zero));
        let may_divide = matches!(self.coefficients, Coefficients::Rationals { .. }) || left.values().all(One::is_one);
        require(!left.is_empty() && is_scalar && may_divide, "its unit has no inverse")?;
        require(member.power > 0, "its power is 0")?;
        require(member.cofactors.len() == generators.len(), "it needs one cofactor for each generator")?;
        for _ in 0..member.power {
            poll(length(&under) * length(&polynomial.1))?;
            left = self.add_product(Polynomial::new(), &left, &polynomial.0, poll)?;
            under *= &polynomial.1;
        }
        // Both sides are multiplied by a common denominator.
        let (mut common, mut summands) = (under.clone(), Vec::new());
        for (cofactor, generator) in member.cofactors.iter().zip(generators) {
            let (cofactor, denominator) = self.read(cofactor, poll)?;
            let denominator = denominator * &generator.1;
            common = common_multiple(&common, &denominator, poll)?;
            summands.push((cofactor, &generator.0, denominator));
        }
        let cleared = |f: &Polynomial, denominator: &BigInt| {
            poll(length(&common) * length(denominator) + self.width())?;
            self.add_product(Polynomial::new(), f, &[(vec![0; self.width()], &common / denominator)].into(), poll)
        };
        let mut right = Polynomial::new();
        for (cofactor, generator, denominator) in &summands {
            right = self.add_product(right, &cleared(cofactor, denominator)?, generator, poll)?;
        }
        require(cleared(&left, &under)? == right, "the two sides of its identity differ")
    }

    fn width(&self) -> usize {
        self.variables.len() + self.parameters().len()
    }

    fn read(&self, terms: &Terms, poll: Poll) -> Result<Quotient, Fault> {
        let (mut common, mut fractions) = (BigInt::one(), Vec::new());
        for (coefficient, exponents) in terms {
            let (numerator, denominator) = coefficient.split_once('/').unwrap_or((coefficient, "1"));
            let (numerator, denominator) = (integer(numerator, poll)?, integer(denominator, poll)?);
            require(!denominator.is_zero(), "a coefficient is no number")?;
            let allows_fractions = matches!(self.coefficients, Coefficients::Rationals { .. });
            require(allows_fractions || denominator.is_one(), "a coefficient is no integer")?;
            require(exponents.len() == self.width(), "a term needs one exponent for each variable")?;
            common = common_multiple(&common, &denominator, poll)?;
            fractions.push((exponents, numerator, denominator));
        }
        let mut sum = Polynomial::new();
        for (exponents, numerator, denominator) in fractions {
            poll(30 + exponents.len() + length(&common) * (length(&numerator) + length(&denominator)))?;
            self.add_term(&mut sum, exponents.clone(), &common / denominator * numerator);
        }
        Ok((sum, common))
    }

    fn add_product(
        &self,
        mut sum: Polynomial,
        f: &Polynomial,
        g: &Polynomial,
        poll: Poll,
    ) -> Result<Polynomial, Fault> {
        poll(1 + f.len())?;
        for ((first, a), (second, b)) in f.iter().flat_map(|term| g.iter().map(move |other| (term, other))) {
            poll(30 + first.len() + length(a) * length(b) / 4)?;
            let exponents = first.iter().zip(second).map(|(i, j)| i.checked_add(*j)).collect::<Option<_>>();
            self.add_term(&mut sum, exponents.ok_or("an exponent is too large")?, a * b);
        }
        Ok(sum)
    }

    /// Keeps `sum` canonical: no coefficient is zero, and a residue lies from 0 up to the modulus.
    fn add_term(&self, sum: &mut Polynomial, exponents: Vec<u32>, value: BigInt) {
        let mut value = sum.remove(&exponents).unwrap_or_default() + value;
        if let Coefficients::Modular { modulus } = self.coefficients {
            value = (value % modulus + modulus) % modulus;
        }
        if !value.is_zero() {
            sum.insert(exponents, value);
        }
    }
}
