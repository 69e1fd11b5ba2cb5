//! Rational functions with rational coefficients. Sums and products cancel early, as in Henrici (1956).

use super::{Domain, Integer, Integers};
use crate::algebra::gcd::gcd;
use crate::algebra::poly::{MonomialOrder, Poly, Ring, Style};
use crate::run::{Budget, Stop};

/// QQ(a, b, ...).
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fractions {
    /// Where numerators and denominators lie: ZZ[a, b, ...] in the order grevlex.
    pub ring: Ring<Integers>,
}

/// In lowest terms, and the denominator's leading coefficient is positive.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fraction {
    numerator: Poly<Integer>,
    denominator: Poly<Integer>,
}

impl Fraction {
    pub fn numerator(&self) -> &Poly<Integer> {
        &self.numerator
    }

    pub fn denominator(&self) -> &Poly<Integer> {
        &self.denominator
    }
}

impl Fractions {
    pub fn new(parameters: usize) -> Self {
        Self { ring: Ring { domain: Integers, order: MonomialOrder::single(Style::Grevlex, parameters) } }
    }

    pub fn parameter(&self, index: usize) -> Fraction {
        self.polynomial(self.ring.variable(index))
    }

    pub fn polynomial(&self, numerator: Poly<Integer>) -> Fraction {
        Fraction { numerator, denominator: self.ring.one() }
    }

    /// The gcd, and what it leaves of each. The seed changes only the time that this takes.
    pub fn cancel(&self, f: &Poly<Integer>, g: &Poly<Integer>, budget: &Budget) -> Result<[Poly<Integer>; 3], Stop> {
        let one = self.ring.one();
        let common = if *f == one || *g == one { one.clone() } else { gcd(&self.ring, f, g, 0, budget)? };
        if common == one {
            return Ok([common, f.clone(), g.clone()]);
        }
        let (f, g) = (self.ring.quotient(f, &common, budget)?, self.ring.quotient(g, &common, budget)?);
        Ok([common, f, g])
    }
}

impl Domain for Fractions {
    type Element = Fraction;
    const IS_FIELD: bool = true;

    fn integer(&self, value: &Integer) -> Fraction {
        self.polynomial(self.ring.constant(value.clone()))
    }

    fn is_zero(&self, a: &Fraction) -> bool {
        a.numerator.is_zero()
    }

    fn neg(&self, a: &Fraction) -> Fraction {
        Fraction { numerator: self.ring.neg(&a.numerator), denominator: a.denominator.clone() }
    }

    fn add(&self, a: &Fraction, b: &Fraction, budget: &Budget) -> Result<Fraction, Stop> {
        let times = |f, g| self.ring.mul(f, g, budget);
        let [common, left, right] = self.cancel(&a.denominator, &b.denominator, budget)?;
        let sum = self.ring.add(&times(&a.numerator, &right)?, &times(&b.numerator, &left)?, budget)?;
        let [_, numerator, common] = self.cancel(&sum, &common, budget)?;
        Ok(Fraction { numerator, denominator: self.ring.mul(&times(&left, &right)?, &common, budget)? })
    }

    fn mul(&self, a: &Fraction, b: &Fraction, budget: &Budget) -> Result<Fraction, Stop> {
        let [_, p, s] = self.cancel(&a.numerator, &b.denominator, budget)?;
        let [_, r, q] = self.cancel(&b.numerator, &a.denominator, budget)?;
        Ok(Fraction { numerator: self.ring.mul(&p, &r, budget)?, denominator: self.ring.mul(&q, &s, budget)? })
    }

    fn div(&self, a: &Fraction, b: &Fraction, budget: &Budget) -> Result<Option<Fraction>, Stop> {
        let Some((_, leading)) = b.numerator.leading() else { return Ok(None) };
        let signed = |f: &Poly<Integer>| if *leading < Integer::ZERO { self.ring.neg(f) } else { f.clone() };
        self.mul(a, &Fraction { numerator: signed(&b.denominator), denominator: signed(&b.numerator) }, budget)
            .map(Some)
    }
}
