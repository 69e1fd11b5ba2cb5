//! Sums of products of atoms, with rational coefficients and exponents.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::rc::Rc;

use num_rational::Ratio;
use num_traits::{CheckedAdd, CheckedMul, One, Signed, Zero};

use super::{Found, MOST_EXPONENT, Obstacle, Simplifier, Value};
use crate::algebra::number::{Domain, Integer, Rational, Rationals, gcd};

pub(crate) type Exponent = Ratio<i64>;

pub(crate) const HALF: Exponent = Ratio::new_raw(1, 2);
pub(super) const ONE: Exponent = Ratio::new_raw(1, 1);

/// An algebraic atom has an exponent strictly between 0 and 1, and its first power has only lesser atoms. An
/// exponential has any exponent, and the others a natural one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Atom {
    /// -1, whose powers are the roots of unity.
    Phase,
    Pi,
    Variable(usize),
    /// With the exponent 1/2 it is the sign of this real factor, a square root of 1.
    Sign(Rc<Sum>),
    Root(Rc<Base>),
    Log(Rc<Base>),
    /// The argument has one term above the line, and need not be in lowest terms.
    Exp(Rc<Value>),
}

/// What stands under a root or a logarithm.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Base {
    /// 0 for a prime or an irreducible polynomial. Otherwise it exceeds that of each root in the factor.
    pub depth: usize,
    pub factor: Sum,
    /// The factor, times its sign if it is real.
    pub value: Sum,
    pub is_real: bool,
}

/// Ascending atoms, none with the exponent 0. The order is grevlex in the variables, and multiplying keeps it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Product(pub Vec<(Atom, Exponent)>);

/// No coefficient is 0. Of two sums the greater is that which leaves a positive leading coefficient in the difference.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sum(pub BTreeMap<Product, Rational>);

pub(super) fn limited(exponent: Option<Exponent>) -> Found<Exponent> {
    let fits = |own: &Exponent| own.numer().unsigned_abs().max(own.denom().unsigned_abs()) <= MOST_EXPONENT;
    exponent.filter(fits).ok_or(Obstacle::TooLarge)
}

pub(super) fn times(a: Exponent, b: Exponent) -> Found<Exponent> {
    limited(a.checked_mul(&b))
}

pub(super) fn as_exponent(number: &Rational) -> Found<Exponent> {
    limited(number.numer().try_into().ok().zip(number.denom().try_into().ok()).map(|(a, b)| Ratio::new_raw(a, b)))
}

pub(super) fn as_rational(exponent: Exponent) -> Rational {
    Rational::new_raw((*exponent.numer()).into(), (*exponent.denom()).into())
}

/// Compares sparse vectors at the first place where they differ. `earlier` is the order in which the places come.
fn first_difference<'a, K: 'a, N: Ord + Signed + 'a>(
    first: impl Iterator<Item = (&'a K, &'a N)>,
    second: impl Iterator<Item = (&'a K, &'a N)>,
    earlier: impl Fn(&K, &K) -> Ordering,
) -> Ordering {
    let sign = |number: &N| if number.is_positive() { Ordering::Greater } else { Ordering::Less };
    let (mut first, mut second) = (first, second);
    loop {
        let ordering = match (first.next(), second.next()) {
            (None, None) => return Ordering::Equal,
            (Some((_, a)), None) => sign(a),
            (None, Some((_, b))) => sign(b).reverse(),
            (Some((p, a)), Some((q, b))) => match earlier(p, q) {
                Ordering::Less => sign(a),
                Ordering::Equal => a.cmp(b),
                Ordering::Greater => sign(b).reverse(),
            },
        };
        if ordering.is_ne() {
            return ordering;
        }
    }
}

impl Ord for Product {
    fn cmp(&self, other: &Self) -> Ordering {
        let degree = |own: &Self| own.variables().map(|(_, exponent)| exponent.numer()).sum::<i64>();
        (degree(self).cmp(&degree(other)))
            .then_with(|| first_difference(other.variables().rev(), self.variables().rev(), |a, b| b.cmp(a)))
            .then_with(|| first_difference(self.powers(), other.powers(), Atom::cmp))
    }
}

impl Ord for Sum {
    fn cmp(&self, other: &Self) -> Ordering {
        first_difference(self.0.iter().rev(), other.0.iter().rev(), |a, b| b.cmp(a))
    }
}

/// Small numbers come first, and then polynomials in early variables.
impl Ord for Base {
    fn cmp(&self, other: &Self) -> Ordering {
        let factors = || match (self.factor.as_number(), other.factor.as_number()) {
            (Some(a), Some(b)) => a.cmp(b),
            (None, None) => other.factor.cmp(&self.factor),
            (own, _) => own.map_or(Ordering::Greater, |_| Ordering::Less),
        };
        (self.depth.cmp(&other.depth).then_with(factors))
            .then_with(|| (self.is_real, &self.value).cmp(&(other.is_real, &other.value)))
    }
}

macro_rules! partial_orders {
    ($($name:ty),*) => {$(
        impl PartialOrd for $name {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }
    )*};
}
partial_orders!(Product, Sum, Base);

impl Atom {
    pub fn is_algebraic(&self) -> bool {
        matches!(self, Self::Phase | Self::Sign(_) | Self::Root(_))
    }

    /// The sums that it is made of.
    pub(super) fn parts(&self) -> impl Iterator<Item = &Sum> {
        let parts = match self {
            Self::Phase | Self::Pi | Self::Variable(_) => [None, None],
            Self::Sign(factor) => [Some(&**factor), None],
            Self::Root(base) | Self::Log(base) => [Some(&base.value), None],
            Self::Exp(argument) => [Some(&argument.above), Some(&argument.below)],
        };
        parts.into_iter().flatten()
    }

    pub(super) fn is_algebraic_number(&self) -> bool {
        self.is_algebraic() && self.parts().all(Sum::is_algebraic_number)
    }

    pub fn has_variables(&self) -> bool {
        matches!(self, Self::Variable(_)) || self.parts().any(Sum::has_variables)
    }

    /// Whether this power is an algebraic number that other atoms may have unknown relations with.
    pub(super) fn is_dependent((atom, exponent): (&Self, &Exponent)) -> bool {
        match atom {
            Self::Phase => *exponent != HALF,
            Self::Root(base) => base.depth > 0 && base.value.is_algebraic_number(),
            _ => false,
        }
    }
}

impl Product {
    pub fn of(atom: Atom, exponent: Exponent) -> Self {
        Self(if exponent.is_zero() { Vec::new() } else { vec![(atom, exponent)] })
    }

    pub fn powers(&self) -> impl DoubleEndedIterator<Item = (&Atom, &Exponent)> {
        self.0.iter().map(|(atom, exponent)| (atom, exponent))
    }

    fn variables(&self) -> impl DoubleEndedIterator<Item = (&Atom, &Exponent)> {
        self.powers().filter(|(atom, _)| matches!(atom, Atom::Variable(_)))
    }

    pub fn exponent(&self, atom: &Atom) -> Exponent {
        self.0.iter().find(|own| own.0 == *atom).map_or(Exponent::ZERO, |own| own.1)
    }

    /// The powers of the atoms that pass the test, and those of the others.
    pub fn split(&self, test: impl Fn(&Atom) -> bool) -> (Self, Self) {
        let (passed, others) = self.0.iter().cloned().partition(|(atom, _)| test(atom));
        (Self(passed), Self(others))
    }

    pub(super) fn inverse(&self) -> Self {
        Self(self.0.iter().map(|(atom, exponent)| (atom.clone(), -exponent)).collect())
    }

    /// Adds the exponents, and leaves them unreduced.
    pub fn joined(&self, other: &Self) -> Found<Self> {
        let mut powers = Vec::with_capacity(self.0.len() + other.0.len());
        let mut rest = other.0.iter().peekable();
        for (atom, exponent) in &self.0 {
            powers.extend(std::iter::from_fn(|| rest.next_if(|next| next.0 < *atom)).cloned());
            let sum = match rest.next_if(|next| next.0 == *atom) {
                Some((_, more)) if more.is_integer() && exponent.is_integer() => {
                    limited(Some((more.numer() + exponent.numer()).into()))?
                }
                Some((_, more)) => limited(exponent.checked_add(more))?,
                None => *exponent,
            };
            powers.extend((!sum.is_zero()).then(|| (atom.clone(), sum)));
        }
        powers.extend(rest.cloned());
        Ok(Self(powers))
    }
}

impl Sum {
    pub fn term(product: Product, coefficient: Rational) -> Self {
        Self((!coefficient.is_zero()).then_some((product, coefficient)).into_iter().collect())
    }

    pub fn number(number: Rational) -> Self {
        Self::term(Product::default(), number)
    }

    pub fn integer(number: impl Into<Integer>) -> Self {
        Self::number(Rational::from_integer(number.into()))
    }

    pub fn power(atom: Atom, exponent: Exponent) -> Self {
        Product::of(atom, exponent).into()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_one(&self) -> bool {
        self.as_number().is_some_and(Rational::is_one)
    }

    /// None for 0 too.
    pub fn as_number(&self) -> Option<&Rational> {
        self.leading().filter(|(product, _)| self.0.len() == 1 && product.0.is_empty()).map(|term| term.1)
    }

    pub fn leading(&self) -> Option<(&Product, &Rational)> {
        self.0.last_key_value()
    }

    pub fn is_negative(&self) -> bool {
        self.leading().is_some_and(|(_, coefficient)| coefficient.is_negative())
    }

    pub fn negated(mut self) -> Self {
        self.0.values_mut().for_each(|coefficient| *coefficient = -std::mem::take(coefficient));
        self
    }

    /// Each power in each term.
    pub fn atoms(&self) -> impl Iterator<Item = (&Atom, &Exponent)> {
        self.0.keys().flat_map(Product::powers)
    }

    pub fn has_variables(&self) -> bool {
        self.atoms().any(|(atom, _)| atom.has_variables())
    }

    pub fn is_polynomial(&self) -> bool {
        self.atoms().all(|(atom, _)| matches!(atom, Atom::Variable(_)))
    }

    pub fn is_algebraic_number(&self) -> bool {
        self.atoms().all(|(atom, _)| atom.is_algebraic_number())
    }

    /// For each product of the other atoms, its coefficient: a sum in the atoms that pass the test.
    pub fn coefficients(&self, test: impl Fn(&Atom) -> bool) -> BTreeMap<Product, Self> {
        let mut groups = BTreeMap::<Product, Self>::new();
        for (product, coefficient) in &self.0 {
            let (inner, outer) = product.split(&test);
            groups.entry(outer).or_default().0.insert(inner, coefficient.clone());
        }
        groups
    }

    /// The least power of each atom that all terms have.
    pub(super) fn common(&self) -> Product {
        let mut common = self.0.keys().next().cloned().unwrap_or_default();
        for product in self.0.keys() {
            common.0.retain_mut(|(atom, least)| {
                *least = product.exponent(atom).min(*least);
                product.powers().any(|own| own.0 == atom)
            });
        }
        common
    }

    /// Each term over `divisor`.
    pub(super) fn over(&self, divisor: &Product) -> Found<Self> {
        let divided = |(product, own): (&Product, &Rational)| Ok((product.joined(&divisor.inverse())?, own.clone()));
        self.0.iter().map(divided).collect::<Found<_>>().map(Self)
    }
}

impl From<Product> for Sum {
    fn from(product: Product) -> Self {
        Self::term(product, Rational::one())
    }
}

impl Simplifier<'_> {
    pub fn add_term(&self, sum: &mut Sum, product: Product, coefficient: Rational) -> Found<()> {
        use std::collections::btree_map::Entry;
        self.budget.spend(30 + 10 * product.0.len())?;
        match sum.0.entry(product) {
            Entry::Vacant(place) => drop(place.insert(coefficient)),
            Entry::Occupied(mut place) => match Rationals.add(place.get(), &coefficient, self.budget)? {
                total if total.is_zero() => drop(place.remove()),
                total => drop(place.insert(total)),
            },
        }
        Ok(())
    }

    pub(super) fn plus(&self, a: Sum, b: Sum) -> Found<Sum> {
        let (mut long, short) = if a.0.len() < b.0.len() { (b, a) } else { (a, b) };
        short.0.into_iter().try_for_each(|(product, coefficient)| self.add_term(&mut long, product, coefficient))?;
        Ok(long)
    }

    pub fn scaled(&self, sum: &Sum, factor: &Rational) -> Found<Sum> {
        let term = |(product, own): (&Product, _)| Ok((product.clone(), Rationals.mul(own, factor, self.budget)?));
        sum.0.iter().filter(|_| !factor.is_zero()).map(term).collect::<Found<_>>().map(Sum)
    }

    pub fn times(&self, a: &Sum, b: &Sum) -> Found<Sum> {
        if a.is_one() || b.is_one() {
            return Ok(if a.is_one() { b } else { a }.clone());
        }
        let mut sum = Sum::default();
        for (first, left) in &a.0 {
            for (second, right) in &b.0 {
                self.add_reduced(&mut sum, first.joined(second)?, Rationals.mul(left, right, self.budget)?)?;
            }
        }
        Ok(sum)
    }

    /// Adds a term in which the exponents of algebraic atoms are below 2.
    fn add_reduced(&self, sum: &mut Sum, mut product: Product, coefficient: Rational) -> Found<()> {
        let mut carried = Vec::new();
        product.0.retain_mut(|(atom, exponent)| {
            if atom.is_algebraic() && exponent.numer() >= exponent.denom() {
                *exponent -= 1;
                carried.push(atom.clone());
            }
            !exponent.is_zero()
        });
        if carried.is_empty() {
            return self.add_term(sum, product, coefficient);
        }
        let carry = |term: Sum, atom: &Atom| match atom {
            Atom::Root(base) => self.times(&term, &base.value),
            Atom::Phase => Ok(term.negated()),
            _ => Ok(term),
        };
        let term = carried.iter().try_fold(Sum::term(product, coefficient), carry)?;
        *sum = self.plus(std::mem::take(sum), term)?;
        Ok(())
    }

    /// The positive number that leaves whole coefficients with no common divisor. The sum is not 0.
    pub fn content<'s>(&self, coefficients: impl IntoIterator<Item = &'s Rational>) -> Found<Rational> {
        let (mut above, mut below) = (Integer::zero(), Integer::one());
        for coefficient in coefficients {
            above = gcd(&above, coefficient.numer(), self.budget)?;
            below *= coefficient.denom() / gcd(&below, coefficient.denom(), self.budget)?;
        }
        Ok(Rational::new_raw(above, below))
    }

    /// A number, and a sum with coprime whole coefficients of which the leading one is positive.
    pub fn primitive(&self, sum: &Sum) -> Found<(Rational, Sum)> {
        let content = self.content(sum.0.values())?;
        let content = if sum.is_negative() { -content } else { content };
        Ok((content.clone(), self.scaled(sum, &content.recip())?))
    }
}
