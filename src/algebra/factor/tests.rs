//! Known factors, and random products that must split into their parts.

use super::Factorial;
use crate::algebra::number::{Fractions, Integers, PrimeField, Rationals};
use crate::algebra::poly::{Over, Ring, Style};
use crate::algebra::testing::{Random, budget, parse, random_poly, ring};

/// The product of these irreducible factors gives them back, whatever the seed.
fn check<D: Factorial>(domain: D, content: &str, expected: &[(&str, u32)]) {
    let ring = ring(domain, Style::Grevlex, 4);
    let read = |text: &str| parse(&ring, "x y z w", text);
    let f = read(&expected.iter().fold(content.to_owned(), |text, (factor, e)| format!("{text}*({factor})^{e}")));
    let found = D::factor(&ring, &f, 0, &budget()).unwrap();
    assert_eq!(ring.constant(found.content.clone()), read(content));
    assert_eq!(found.factors.len(), expected.len(), "{expected:?}");
    assert!(expected.iter().all(|(factor, e)| found.factors.contains(&(read(factor), *e))), "{expected:?}");
    assert!((1..4).all(|seed| D::factor(&ring, &f, seed, &budget()).as_ref() == Ok(&found)));
}

fn field(prime: u64) -> PrimeField {
    PrimeField::new(prime).unwrap()
}

#[test]
fn known_factors_over_the_integers_and_rationals() {
    check(Integers, "0", &[]);
    check(Integers, "-12", &[("x", 3), ("2*x + 1", 2), ("x^4 + 1", 1), ("x^4 - 10*x^2 + 1", 5)]);
    check(Rationals, "-3/4", &[("x + y + z", 1), ("x^2 + y^2 + z^2 - x*y - y*z - x*z", 1)]);
    check(Integers, "1", &[("x - y", 1), ("x - z", 1), ("x - w", 1), ("y - z", 2), ("y - w", 1), ("z - w", 1)]);
    check(Integers, "6", &[("y^2*z - x^2", 1), ("x*y*z*w + x + y + 1", 2), ("3*x^2*y + 5*y^2*w + x*z + 7", 1)]);
}

#[test]
fn known_factors_over_prime_fields() {
    check(field(2), "1", &[("x^2 + x + 1", 2), ("x^3 + x + 1", 1), ("x^3 + x^2 + 1", 1), ("x + 1", 7)]);
    check(field(2), "1", &[("x^2 + y", 1), ("y^2 + x", 3), ("x^2 + x*y + y^2 + z^2 + z*y + z*x + x + 1", 4)]);
    check(field(2), "1", &[("(x + 1)^2 + (x + 1)*y + y^2", 1), ("x^3 + x*(y + 1)^2 + (y + 1)^3", 1)]);
    check(field(3), "2", &[("x^2 + (y*z + 1)^2", 1), ("x^3 + 2*x + y^3 + 2*y + 1", 1), ("x*y + z + 1", 3)]);
    for prime in [5, 32003, (1 << 63) - 25] {
        // The square roots of z and z + 1 make it split on every plane with z fixed.
        check(field(prime), "1", &[("-(y^4 - 2*x^2*y^2*(2*z + 1) + x^4)/4", 1), ("x*y + z*w + 1", 1)]);
    }
}

#[test]
fn parameters_go_into_the_content() {
    let (ring, budget) = (ring(Fractions::new(1), Style::Lex, 1), budget());
    let a = ring.constant(ring.domain.parameter(0));
    let line = ring.sub(&ring.mul(&a, &ring.variable(0), &budget).unwrap(), &ring.one(), &budget).unwrap();
    let square = ring.add(&parse(&ring, "x", "x^2"), &a, &budget).unwrap();
    let f = ring.monic(&ring.mul(&ring.pow(&line, 2, &budget).unwrap(), &square, &budget).unwrap(), &budget).unwrap();
    let found = Fractions::factor(&ring, &f, 0, &budget).unwrap();
    assert_eq!(found.factors, [(line.clone(), 2), (square, 1)]);
    assert_eq!(found.content.denominator(), &parse(&ring.domain.ring, "a", "a^2"));
    let g = ring.mul(&line, &parse(&ring, "x", "x + 1"), &budget).unwrap();
    assert_eq!(Fractions::gcd(&ring, &f, &g, 0, &budget), ring.monic(&line, &budget));
}

/// The minimal polynomial of `shift` plus the square roots of the primes.
fn swinnerton_dyer(ring: &Ring<Integers>, shift: i32, primes: &[u32]) -> Over<Integers> {
    let budget = budget();
    primes.iter().fold(parse(ring, "x y", &format!("x - {shift}")), |f, prime| {
        let [plus, minus] = ["x + y", "x - y"].map(|text| {
            let argument = parse(ring, "x y", text);
            (0..=f.degree_in(0)).rev().fold(ring.constant(0.into()), |sum, e| {
                ring.add(&ring.mul(&sum, &argument, &budget).unwrap(), &f.coefficient_in(0, e), &budget).unwrap()
            })
        });
        let root = parse(ring, "x y", &format!("y^2 - {prime}"));
        ring.pseudo_divide(&ring.mul(&plus, &minus, &budget).unwrap(), &root, 1, &budget).unwrap().remainder
    })
}

#[test]
fn many_modular_factors_are_recombined() {
    let (ring, budget) = (ring(Integers, Style::Lex, 2), budget());
    let factors = [(0, &[2, 3, 7][..]), (2, &[2, 3, 5, 7]), (1, &[2, 3, 5, 7, 11])];
    let factors = factors.map(|(shift, primes)| (swinnerton_dyer(&ring, shift, primes), 1));
    let f = factors.iter().fold(ring.one(), |f, (factor, _)| ring.mul(&f, factor, &budget).unwrap());
    assert_eq!(Integers::factor(&ring, &f, 0, &budget).unwrap().factors, factors);
    let cyclotomic = Integers::factor(&ring, &parse(&ring, "x y", "x^60 - y^60"), 0, &budget).unwrap().factors;
    let degrees: Vec<u64> = cyclotomic.iter().map(|(factor, _)| factor.total_degree()).collect();
    assert_eq!(degrees, [1, 1, 2, 2, 2, 4, 4, 4, 8, 8, 8, 16]);
}

/// Unique factorisation: the factors of a product are those of its parts.
fn check_random_products<D: Factorial>(domain: D, height: u64) {
    let (mut random, budget) = (Random::new(5), budget());
    for (round, variables) in [1, 2, 3, 6].into_iter().cycle().take(24).enumerate() {
        let ring = ring(domain.clone(), [Style::Lex, Style::Grevlex, Style::Grlex][round % 3], variables);
        let parts = [3, 4, 5].map(|terms| random_poly(&ring, &mut random, terms, 4, height));
        let listed = |f: &Over<D>| {
            let factors = D::factor(&ring, f, round as u64, &budget).unwrap().factors;
            factors.into_iter().flat_map(|(factor, count)| vec![format!("{factor:?}"); count as usize])
        };
        let f = parts.iter().fold(ring.one(), |f, part| ring.mul(&f, part, &budget).unwrap());
        let (mut whole, mut joined): (Vec<_>, Vec<_>) = (listed(&f).collect(), parts.iter().flat_map(listed).collect());
        whole.sort();
        joined.sort();
        assert!(f.is_zero() || whole == joined, "{parts:?}");
    }
}

#[test]
fn random_products_split_into_their_parts() {
    check_random_products(Integers, 2);
    check_random_products(Rationals, 1 << 50);
    for prime in [2, 3, 101, (1 << 31) - 1, (1 << 63) - 25] {
        check_random_products(field(prime), 1 << 40);
    }
}
