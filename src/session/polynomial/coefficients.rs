//! What reading, printing and certifying need to know of each coefficient domain.

use num_traits::{One, Signed};

use super::print::{push_number, push_sum};
use super::ring::Names;
use crate::algebra::factor::Factorial;
use crate::algebra::groebner::Groebner;
use crate::algebra::number::{Fraction, Fractions, Integer, Integers, PrimeField, Rational, Rationals};
use crate::algebra::poly::Poly;
use crate::proof::identity::Terms;

pub(super) trait Coefficients: Groebner + Factorial {
    fn is_negative(value: &Self::Element) -> bool;

    /// Writes it without its sign, so that `*x` may follow.
    fn push_magnitude(value: &Self::Element, parameters: &Names, out: &mut String);

    /// The length of its longest number.
    fn bits(value: &Self::Element) -> u64;

    fn parameter(&self, _index: usize) -> Option<Self::Element> {
        None
    }

    /// Its denominator, if a certificate cannot hold it.
    fn denominator(&self, _value: &Self::Element) -> Option<Self::Element> {
        None
    }

    /// An element with no such denominator, as a polynomial in the parameters.
    fn terms(value: &Self::Element) -> Terms {
        let mut number = String::from(if Self::is_negative(value) { "-" } else { "" });
        Self::push_magnitude(value, &Names::default(), &mut number);
        vec![(number, Vec::new())]
    }
}

impl Coefficients for PrimeField {
    fn is_negative(_: &u64) -> bool {
        false
    }

    fn push_magnitude(value: &u64, _: &Names, out: &mut String) {
        push_number(*value, out);
    }

    fn bits(_: &u64) -> u64 {
        0
    }
}

impl Coefficients for Integers {
    fn is_negative(value: &Integer) -> bool {
        value.is_negative()
    }

    fn push_magnitude(value: &Integer, _: &Names, out: &mut String) {
        match u64::try_from(value.magnitude()) {
            Ok(small) => push_number(small, out),
            Err(_) => out.push_str(&value.magnitude().to_str_radix(10)),
        }
    }

    fn bits(value: &Integer) -> u64 {
        value.bits()
    }
}

impl Coefficients for Rationals {
    fn is_negative(value: &Rational) -> bool {
        value.numer().is_negative()
    }

    fn push_magnitude(value: &Rational, parameters: &Names, out: &mut String) {
        Integers::push_magnitude(value.numer(), parameters, out);
        if !value.denom().is_one() {
            out.push('/');
            Integers::push_magnitude(value.denom(), parameters, out);
        }
    }

    fn bits(value: &Rational) -> u64 {
        value.numer().bits().max(value.denom().bits())
    }
}

impl Coefficients for Fractions {
    fn is_negative(value: &Fraction) -> bool {
        value.numerator().leading().is_some_and(|(_, leading)| leading.is_negative())
    }

    fn push_magnitude(value: &Fraction, parameters: &Names, out: &mut String) {
        let written = |f: &Poly<Integer>, is_negated: bool, needs_brackets: &[char]| {
            let mut text = String::new();
            push_sum::<Integers>(&f.terms, is_negated, parameters, parameters, &mut text);
            if text.contains(needs_brackets) { format!("({text})") } else { text }
        };
        out.push_str(&written(value.numerator(), Self::is_negative(value), &[' ']));
        match written(value.denominator(), false, &[' ', '*']).as_str() {
            "1" => {}
            denominator => out.extend(["/", denominator]),
        }
    }

    fn bits(value: &Fraction) -> u64 {
        let terms = value.numerator().terms.iter().chain(&value.denominator().terms);
        terms.map(|(_, number)| number.bits()).max().unwrap_or(0)
    }

    fn parameter(&self, index: usize) -> Option<Fraction> {
        Some(Fractions::parameter(self, index))
    }

    fn denominator(&self, value: &Fraction) -> Option<Fraction> {
        Some(self.polynomial(value.denominator().clone()))
    }

    fn terms(value: &Fraction) -> Terms {
        value.numerator().terms.iter().map(|(monomial, number)| (number.to_string(), monomial.0.to_vec())).collect()
    }
}
