//! The lift to QQ against Buchberger's algorithm, with unlucky primes too.

use super::primes::random_primes;
use super::{basis, certified, cleared, lifted};
use crate::algebra::groebner::f4::tests::{OPTIONS, by_buchberger, orders, system};
use crate::algebra::groebner::f4::{Options, generates};
use crate::algebra::number::{PrimeField, Rational, Rationals};
use crate::algebra::poly::{Poly, Ring, Style};
use crate::algebra::testing::{Random, budget, random_poly, ring};

const CERTIFY: Options = Options { certify: true, ..OPTIONS };

/// Fractions compare by value, so their text is compared: it shows whether they are in lowest terms.
fn check(ring: &Ring<Rationals>, input: &[Poly<Rational>]) {
    let expected = format!("{:?}", by_buchberger(ring, input));
    for options in [OPTIONS, CERTIFY, Options { threads: 2, ..OPTIONS }] {
        let found = basis(ring, input, &options, &mut |_| {}, &budget()).unwrap();
        assert_eq!(format!("{:?}", found.polynomials), expected, "{ring:?} {input:?} {options:?}");
        assert_eq!(found.is_probabilistic, !options.certify && !found.polynomials.is_empty());
    }
}

#[test]
fn agrees_with_buchberger_in_every_order() {
    let mut random = Random::new(4);
    for order in orders() {
        let ring = Ring { domain: Rationals, order };
        for (count, terms, degree) in [(1, 5, 3), (2, 3, 3), (2, 6, 2), (3, 3, 3), (3, 6, 2), (4, 3, 2)].repeat(3) {
            let input: Vec<_> = (0..count).map(|_| random_poly(&ring, &mut random, terms, degree, 1000)).collect();
            check(&ring, &input);
        }
    }
}

#[test]
fn takes_trivial_input_and_long_coefficients() {
    let ring = ring(Rationals, Style::Grevlex, 3);
    check(&ring, &[]);
    for text in ["0", "2/3, x", "x, y^200", "x - 2^900, y + 1/3^700", "x + y/7^90 - z/5^200 + 11^80/13^70, y^2 - x"] {
        check(&ring, &system(&ring, text));
    }
}

#[test]
fn survives_unlucky_primes() {
    let ring = ring(Rationals, Style::Grevlex, 3);
    let unlucky = [2_147_483_647, 2_147_483_629, 2_147_483_587];
    let systems = [
        "x + y, x + (1 + N)*y",
        "x + y + 1, x + (1 + N)*y",
        "x + y + z, x + (1 + N)*y + 2*z",
        "x + y + z, x + 2*y + (1 + N)*z",
        "N*x^2 + y, x*y - 1/N",
        "x*y - 1, x*y^2 - (1 + N)*y + z^2 - z, z^2 - z",
    ];
    for (text, count, lucky) in systems.iter().flat_map(|text| [(text, 1, 0), (text, 2, 0), (text, 3, 0), (text, 2, 1)])
    {
        let product: Vec<String> = unlucky[..count].iter().map(u64::to_string).collect();
        let input = system(&ring, &text.replace('N', &format!("({})", product.join("*"))));
        let (expected, input) = (by_buchberger(&ring, &input), cleared(&input, &budget()).unwrap());
        let fields = || {
            let mut rest = random_primes(1, &[]);
            let first: Vec<_> =
                (0..lucky).map(|_| rest()).chain(unlucky.map(|p| PrimeField::new(p).unwrap())).collect();
            let mut first = first.into_iter();
            move || first.next().unwrap_or_else(&mut rest)
        };
        assert_eq!(lifted(&ring.order, &input, &mut fields(), &OPTIONS, &mut |_| {}, &budget()).unwrap(), expected);
        assert_eq!(certified(&ring, &input, &mut fields(), &CERTIFY, &mut |_| {}, &budget()).unwrap(), expected);
    }
}

#[test]
fn the_exact_check_refuses_wrong_bases() {
    let ring = ring(Rationals, Style::Grevlex, 3);
    let integral = |text| cleared(&system(&ring, text), &budget()).unwrap();
    let holds = |basis, input| generates(&ring.order, &integral(basis), &integral(input), 1, &budget()).unwrap();
    assert!(holds("x*y - z^2, x^2 - y*z, y^2*z - x*z^2", "x*y - z^2"));
    assert!(holds("2*y - z, 3*x - z", "6*x*y - z^2"));
    assert!(!holds("2*y - z, 3*x - z", "5*x*y - z^2"));
    assert!(!holds("x*y - z^2, x^2 - y*z", "x*y - z^2"));
}
