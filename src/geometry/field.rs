//! Arithmetic in the field of one component: rational functions in the parameters, with roots adjoined in turn.
//!
//! Each root has a monic irreducible polynomial over the field before it. So a reduced polynomial is zero in the field
//! only if it has no terms.

use std::collections::BTreeMap;

use num_traits::{One, Signed};

use super::problem::{Polynomial, Problem, renumbered};
use crate::algebra::factor::{Factorial, Factorization};
use crate::algebra::number::{Integer, Integers};
use crate::algebra::poly::{Monomial, MonomialOrder, Poly, Ring, Style};
use crate::run::{Budget, Stop};

type Narrowed = (Ring<Integers>, Vec<Polynomial>, Vec<usize>);

/// A numerator, and the factors of its denominator with their exponents.
type Cleared<'v> = (Polynomial, Vec<(&'v Polynomial, u32)>);

/// A quotient, whose denominator has no unknown and is not zero.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Value {
    pub numerator: Polynomial,
    pub denominator: Polynomial,
}

#[derive(Clone, Copy)]
pub(crate) struct Field<'a> {
    pub problem: &'a Problem,
    /// The polynomials of the roots, the first root first.
    pub chain: &'a [Polynomial],
    pub budget: &'a Budget,
}

type Computed = Result<Polynomial, Stop>;

impl Field<'_> {
    pub fn ring(&self) -> &Ring<Integers> {
        &self.problem.ring
    }

    pub fn number(&self, value: i64) -> Polynomial {
        self.ring().constant(value.into())
    }

    pub fn add(&self, f: &Polynomial, g: &Polynomial) -> Computed {
        self.ring().add(f, g, self.budget)
    }

    pub fn sub(&self, f: &Polynomial, g: &Polynomial) -> Computed {
        self.ring().sub(f, g, self.budget)
    }

    pub fn product(&self, factors: &[&Polynomial]) -> Computed {
        let times = |all: Polynomial, f: &&Polynomial| self.reduce(self.ring().mul(&all, f, self.budget)?);
        factors[1..].iter().try_fold(factors[0].clone(), times)
    }

    /// The variable of the root at this place in the chain.
    pub fn root(&self, level: usize) -> usize {
        self.problem.first_parameter - 1 - level
    }

    pub fn reduce(&self, mut f: Polynomial) -> Computed {
        for (level, member) in self.chain.iter().enumerate().rev() {
            let (root, ring) = (self.root(level), self.ring());
            let degree = member.degree_in(root);
            while f.degree_in(root) >= degree {
                let (mut high, low): (Vec<_>, Vec<_>) = f.terms.into_iter().partition(|term| term.0.0[root] >= degree);
                high.iter_mut().for_each(|term| term.0.0[root] -= degree);
                let tail = Poly { terms: member.terms[1..].to_vec() };
                f = self.sub(&Poly { terms: low }, &ring.mul(&Poly { terms: high }, &tail, self.budget)?)?;
            }
        }
        Ok(f)
    }

    /// The pseudo-remainder, with one factor of the initial of `g` for each step, as the kernel takes it.
    pub fn remainder(&self, f: &Polynomial, g: &Polynomial, variable: usize) -> Computed {
        let (degree, initial, mut rest) = (g.degree_in(variable), g.initial(variable), f.clone());
        let tail = Poly { terms: g.terms.iter().filter(|term| term.0.0[variable] < degree).cloned().collect() };
        while let Some(gap) = rest.degree_in(variable).checked_sub(degree).filter(|_| !rest.is_zero()) {
            let (mut top, low): (Vec<_>, Vec<_>) =
                rest.terms.into_iter().partition(|term| term.0.0[variable] == degree + gap);
            top.iter_mut().for_each(|term| term.0.0[variable] = gap);
            let (top, low) = (Poly { terms: top }, Poly { terms: low });
            rest = self.sub(&self.product(&[&low, &initial])?, &self.product(&[&top, &tail])?)?;
        }
        Ok(rest)
    }

    /// `f` at the values, times powers of their denominators, and those powers.
    ///
    /// Variables with one denominator, as the coordinates of a point have, share its powers.
    pub fn evaluate<'v>(&self, f: &Polynomial, values: &'v [Option<Value>]) -> Result<Cleared<'v>, Stop> {
        let mut open: Vec<(usize, &Value)> =
            self.ring().occurring(f).into_iter().filter_map(|own| Some((own, values[own].as_ref()?))).collect();
        let (mut f, mut powers) = (f.clone(), Vec::new());
        while let Some(&(_, Value { denominator, .. })) = open.last() {
            let group: Vec<_> = open.extract_if(.., |(_, value)| value.denominator == *denominator).collect();
            let mut parts = BTreeMap::<Vec<u32>, Polynomial>::new();
            for (mut monomial, value) in std::mem::take(&mut f.terms) {
                let exponents = group.iter().map(|(own, _)| std::mem::take(&mut monomial.0[*own])).collect();
                parts.entry(exponents).or_insert_with(Poly::zero).terms.push((monomial, value));
            }
            let total = |exponents: &[u32]| exponents.iter().fold(0, |sum: u32, own| sum.saturating_add(*own));
            let degree = parts.keys().map(|exponents| total(exponents)).max().unwrap_or(0);
            for (exponents, part) in &parts {
                let mut weight = self.power(denominator, degree - total(exponents))?;
                for ((_, value), &exponent) in group.iter().zip(exponents).filter(|(_, exponent)| **exponent > 0) {
                    weight = self.product(&[&weight, &self.power(&value.numerator, exponent)?])?;
                }
                f = self.add(&f, &self.ring().mul(&weight, part, self.budget)?)?;
            }
            f = self.reduce(f)?;
            powers.push((denominator, degree));
        }
        Ok((self.reduce(f)?, powers))
    }

    pub fn power(&self, f: &Polynomial, exponent: u32) -> Computed {
        (0..exponent).try_fold(self.number(1), |all, _| self.budget.spend(1).and_then(|()| self.product(&[&all, f])))
    }

    /// The ring of the variables that occur, the polynomials in it, and the number here of each of its variables.
    fn narrowed(&self, polynomials: &[&Polynomial]) -> Result<Narrowed, Stop> {
        let mut present: Vec<usize> = polynomials.iter().flat_map(|f| self.ring().occurring(f)).collect();
        present.sort_unstable();
        present.dedup();
        let ring = Ring { domain: Integers, order: MonomialOrder::single(Style::Lex, present.len()) };
        let places: Vec<usize> =
            (0..self.ring().variables()).map(|own| present.partition_point(|&other| other < own)).collect();
        let narrow = polynomials.iter().map(|f| renumbered(&ring, f, &places, self.budget));
        let narrow = narrow.collect::<Result<_, _>>()?;
        Ok((ring, narrow, present))
    }

    /// The gcd as plain polynomials, in which a root is one more variable.
    pub fn gcd(&self, polynomials: &[&Polynomial]) -> Computed {
        let (ring, mut narrow, present) = self.narrowed(polynomials)?;
        narrow.sort_by_key(|f| f.terms.len());
        let mut common = Poly::zero();
        for f in &narrow {
            if common != ring.one() && ring.divide_exactly(f, &common, self.budget)?.is_none() {
                common = Integers::gcd(&ring, &common, f, 0, self.budget)?;
            }
        }
        renumbered(self.ring(), &common, &present, self.budget)
    }

    pub fn factor(&self, f: &Polynomial) -> Result<Factorization<Integer>, Stop> {
        let (ring, narrow, present) = self.narrowed(&[f])?;
        let mut found = Integers::factor(&ring, &narrow[0], 0, self.budget)?;
        for (factor, _) in &mut found.factors {
            *factor = renumbered(self.ring(), factor, &present, self.budget)?;
        }
        Ok(found)
    }

    /// The coefficients of `f` as a polynomial in the variables before `end`, the leading one first.
    pub fn coefficients(&self, f: &Polynomial, end: usize) -> Vec<Polynomial> {
        let cleared = |(monomial, value): &(Monomial, Integer)| {
            let mut monomial = monomial.clone();
            monomial.0[..end].fill(0);
            (monomial, value.clone())
        };
        let runs = f.terms.chunk_by(|a, b| a.0.0[..end] == b.0.0[..end]);
        runs.map(|run| Poly { terms: run.iter().map(cleared).collect() }).collect()
    }

    /// The gcd of the coefficients of `f` as a polynomial in the unknowns and the roots.
    pub fn content(&self, f: &Polynomial) -> Computed {
        self.gcd(&self.coefficients(f, self.problem.first_parameter).iter().collect::<Vec<_>>())
    }

    /// An equation with the same zeros as `f`, which is not zero, and with coefficients that have no common factor.
    pub fn primitive(&self, f: &Polynomial) -> Computed {
        let coefficients = self.coefficients(f, self.problem.unknowns);
        let mut common = self.gcd(&coefficients.iter().collect::<Vec<_>>())?;
        if f.leading().is_some_and(|(_, value)| value.is_negative()) {
            common = self.ring().neg(&common);
        }
        self.ring().quotient(f, &common, self.budget)
    }

    /// `f` times an element that frees its leading coefficient in the unknowns of roots. With no unknown, that leaves
    /// a polynomial in the parameters that vanishes wherever `f` does.
    pub fn rationalized(&self, f: &Polynomial) -> Computed {
        let (mut f, unknowns) = (f.clone(), self.problem.unknowns);
        for (level, member) in self.chain.iter().enumerate().rev() {
            let root = self.root(level);
            while let Some(lead) =
                self.coefficients(&f, unknowns).into_iter().next().filter(|it| it.degree_in(root) > 0)
            {
                let content = self.gcd(&lead.coefficients(root).iter().collect::<Vec<_>>())?;
                let lead = self.ring().quotient(&lead, &content, self.budget)?;
                // The quotient times the coefficient is minus the remainder, which has a lower degree.
                let quotient = self.ring().pseudo_divide(member, &lead, root, self.budget)?.quotient;
                f = self.product(&[&f, &self.reduce(quotient)?])?;
                if f.main_variable().is_some_and(|main| main < unknowns) {
                    f = self.primitive(&f)?;
                }
            }
        }
        Ok(f)
    }

    /// The irreducible polynomials in the parameters of which one vanishes wherever the element `f` does.
    pub fn vanishing_factors(&self, f: &Polynomial) -> Result<Vec<Polynomial>, Stop> {
        let content = self.content(f)?;
        let norm = self.rationalized(&self.ring().quotient(f, &content, self.budget)?)?;
        let mut all = Vec::new();
        for (factor, _) in [self.factor(&content)?.factors, self.factor(&norm)?.factors].concat() {
            let factor = self.ring().normal(&factor, self.budget)?;
            all.extend((!all.contains(&factor)).then_some(factor));
        }
        Ok(all)
    }

    /// `f` as a square times a rest, for a polynomial in the parameters. Only a number may hide a square in the rest.
    pub fn square_part(&self, f: &Polynomial) -> Result<(Polynomial, Polynomial), Stop> {
        let Factorization { content, factors } = self.factor(f)?;
        let (mut rest, mut root) = (content.abs(), Integer::one());
        for prime in 2u32..400 {
            while (&rest % (prime * prime)).bits() == 0 {
                self.budget.spend(10 + rest.bits() as usize / 64)?;
                (rest, root) = (rest / (prime * prime), root * prime);
            }
        }
        if rest.sqrt().pow(2) == rest {
            root *= rest.sqrt();
        }
        let root = factors.iter().try_fold(self.ring().constant(root), |all, (factor, times)| {
            self.product(&[&all, &self.power(factor, times / 2)?])
        })?;
        let rest = self.ring().quotient(f, &self.product(&[&root, &root])?, self.budget)?;
        Ok((root, rest))
    }

    /// Whether each root is a square root, so that [`Self::square_root`] applies.
    pub fn is_quadratic(&self) -> bool {
        self.chain.iter().enumerate().all(|(level, member)| {
            let root = self.root(level);
            member.degree_in(root) == 2 && member.coefficient_in(root, 1).is_zero()
        })
    }

    /// A square root of the element `f` in this field, if it has one.
    pub fn square_root(&self, f: &Polynomial) -> Result<Option<Value>, Stop> {
        let value = |numerator, denominator| Some(Value { numerator, denominator });
        if f.is_zero() {
            return Ok(value(Poly::zero(), self.number(1)));
        }
        let Some((member, lower)) = self.chain.split_last() else {
            let (root, rest) = self.square_part(f)?;
            return Ok(value(root, rest).filter(|found| found.denominator == self.number(1)));
        };
        let (below, root) = (Field { chain: lower, ..*self }, self.root(lower.len()));
        let (radicand, r) = (self.ring().neg(&member.coefficient_in(root, 0)), self.ring().variable(root));
        let (a, b) = (f.coefficient_in(root, 0), f.coefficient_in(root, 1));
        if b.is_zero() {
            if let Some(found) = below.square_root(&a)? {
                return Ok(Some(found));
            }
            let Some(found) = below.square_root(&self.product(&[&a, &radicand])?)? else { return Ok(None) };
            return Ok(value(self.product(&[&found.numerator, &r])?, self.product(&[&found.denominator, &radicand])?));
        }
        // If it is (x + y r)^2, then its norm is a square n^2, and x^2 is (a + n)/2 or (a - n)/2.
        let norm = self.sub(&self.product(&[&a, &a])?, &self.product(&[&b, &b, &radicand])?)?;
        let Some(Value { numerator: n, denominator: d }) = below.square_root(&norm)? else { return Ok(None) };
        let two = self.number(2);
        for n in [self.ring().neg(&n), n] {
            let square = self.product(&[&self.add(&self.product(&[&a, &d])?, &n)?, &two, &d])?;
            if let Some(Value { numerator: p, denominator: q }) = below.square_root(&square)? {
                let numerator = self.add(&self.product(&[&p, &p])?, &self.product(&[&two, &b, &q, &q, &d, &d, &r])?)?;
                return Ok(value(numerator, self.product(&[&two, &q, &d, &p])?));
            }
        }
        Ok(None)
    }
}
