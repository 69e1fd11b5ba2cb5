//! On random systems, each basis is one, and the routes to it agree.

use super::super::convert::reordered;
use super::*;
use crate::algebra::number::{Fractions, Integers, PrimeField, Rationals};
use crate::algebra::poly::MonomialOrder;
use crate::algebra::testing::{Random, random_poly};

/// Tries a property on random systems in three variables, in every kind of order.
fn for_systems<D: Groebner>(domain: D, cases: u64, property: impl Fn(&Ring<D>, &[Over<D>], &mut Random)) {
    let singles = [Style::Lex, Style::Grlex, Style::Grevlex].map(|style| vec![(style, 3)]);
    let blocks = [vec![(Style::Lex, 1), (Style::Grevlex, 2)], vec![(Style::Grlex, 2), (Style::Grevlex, 1)]];
    for (order, seed) in singles.into_iter().chain(blocks).cycle().zip(0..cases) {
        let (ring, mut random) = (Ring { domain: domain.clone(), order: MonomialOrder(order) }, Random::new(seed));
        let degree = if D::IS_FIELD { 3 } else { 2 };
        let input: Vec<_> = (0..2 + seed % 2).map(|_| random_poly(&ring, &mut random, 4, degree, 5)).collect();
        property(&ring, &input, &mut random);
    }
}

macro_rules! in_every_field {
    ($property:ident) => {
        for prime in [2, 32003, (1 << 31) - 1, (1 << 63) - 25] {
            for_systems(PrimeField::new(prime).unwrap(), 40, $property);
        }
        for_systems(Rationals, 40, $property);
    };
}

#[test]
fn every_pair_of_a_basis_reduces_to_zero() {
    fn property<D: Groebner>(ring: &Ring<D>, input: &[Over<D>], _: &mut Random) {
        let found = basis(ring, input, Engine::Buchberger).polynomials;
        let vanishes = |f: &Over<D>| normal_form(ring, f, &found, &budget()).unwrap().is_zero();
        assert!(input.iter().all(vanishes));
        assert!(found.iter().all(|f| found.iter().all(|g| vanishes(&s_polynomial(ring, f, g, &budget()).unwrap()))));
        let reversed: Vec<_> = input.iter().rev().map(|f| ring.neg(f)).collect();
        assert_eq!(basis(ring, &reversed, Engine::Buchberger).polynomials, found);
    }
    in_every_field!(property);
    for_systems(Integers, 60, property);
}

#[test]
fn buchberger_equals_f4() {
    fn property<D: Groebner>(ring: &Ring<D>, input: &[Over<D>], _: &mut Random) {
        let expected = basis(ring, input, Engine::Buchberger).polynomials;
        assert_eq!(basis(ring, input, Engine::F4).polynomials, expected);
        assert_eq!(unconverted(ring, input, &OPTIONS, &mut Observer::none(), &budget()).unwrap().polynomials, expected);
    }
    in_every_field!(property);
}

#[test]
fn conversion_equals_direct_computation() {
    fn property<D: Groebner>(ring: &Ring<D>, input: &[Over<D>], random: &mut Random) {
        let style = [Style::Lex, Style::Grlex, Style::Grevlex][random.below(3) as usize];
        let to = Ring { domain: ring.domain.clone(), order: MonomialOrder::single(style, 3) };
        let from = basis(ring, input, Engine::Buchberger);
        let converted = convert(ring, &from, &to, &OPTIONS, &mut Observer::none(), &budget()).unwrap();
        let direct = basis(&to, &reordered(&to, input, &budget()).unwrap(), Engine::Buchberger);
        assert_eq!(converted.polynomials, direct.polynomials);
    }
    in_every_field!(property);
    for_systems(Integers, 40, property);
    for_systems(Fractions::new(1), 10, property);
}

#[test]
fn quotients_and_cofactors_multiply_back() {
    fn property<D: Groebner>(ring: &Ring<D>, input: &[Over<D>], random: &mut Random) {
        let f = random_poly(ring, random, 8, 5, 20);
        let division = divide(ring, &f, input, &mut Observer::none(), &budget()).unwrap();
        assert_eq!(
            ring.add(&combination(ring, &division.quotients, input), &division.remainder, &budget()),
            Ok(f.clone())
        );
        let found = basis(ring, input, Engine::Buchberger).polynomials;
        let rest = normal_form(ring, &f, &found, &budget()).unwrap();
        assert_eq!(power_in(ring, &f, input, false).is_some(), rest.is_zero());
        for inside in found.iter().chain([&ring.sub(&f, &rest, &budget()).unwrap()]) {
            assert_eq!(power_in(ring, inside, input, false), Some(1));
        }
    }
    in_every_field!(property);
    for_systems(Integers, 40, property);
}

#[test]
fn elimination_keeps_the_tail_of_a_lex_basis() {
    fn property<D: Groebner>(ring: &Ring<D>, input: &[Over<D>], _: &mut Random) {
        let lex = Ring { domain: ring.domain.clone(), order: MonomialOrder::single(Style::Lex, 3) };
        let mut tail = basis(&lex, &reordered(&lex, input, &budget()).unwrap(), Engine::Buchberger).polynomials;
        tail.retain(|f| f.degree_in(0) == 0);
        let expected = basis(ring, &reordered(ring, &tail, &budget()).unwrap(), Engine::Buchberger);
        let found = eliminate(ring, input, &[0], &OPTIONS, &mut Observer::none(), &budget()).unwrap();
        assert_eq!(found.polynomials, expected.polynomials);
    }
    in_every_field!(property);
    for_systems(Integers, 20, property);
}
