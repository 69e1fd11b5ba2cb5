use crate::algebra::factor::Factorial;
use crate::algebra::modular::large_primes;
use crate::algebra::number::{Integers, PrimeField, Rationals};
use crate::algebra::poly::Style;
use crate::algebra::testing::{Random, budget, parse, random_poly, ring};

/// `u` and `u*v + 1` are coprime, so the gcd of their multiples is known.
fn check_built_products<D: Factorial>(domain: D, height: u64) {
    let (mut random, budget) = (Random::new(4), budget());
    for (round, variables) in [1, 2, 3, 5, 10].into_iter().cycle().take(40).enumerate() {
        let ring = ring(domain.clone(), [Style::Lex, Style::Grevlex][round % 2], variables);
        let [common, u, v] = [6, 4, 3].map(|terms| random_poly(&ring, &mut random, terms, 5, height));
        let w = ring.add(&ring.mul(&u, &v, &budget).unwrap(), &ring.one(), &budget).unwrap();
        let [f, g] = [u, w].map(|cofactor| ring.mul(&common, &cofactor, &budget).unwrap());
        let negative = common.leading().is_some_and(|(_, value)| format!("{value:?}").starts_with('-'));
        let signed = if negative { ring.neg(&common) } else { common };
        let expected = if D::IS_FIELD { ring.monic(&signed, &budget) } else { Ok(signed) };
        assert_eq!(D::gcd(&ring, &f, &g, round as u64, &budget), expected);
    }
}

#[test]
fn gcds_of_built_products() {
    check_built_products(Integers, 3);
    check_built_products(Integers, 1 << 60);
    check_built_products(Rationals, 100);
    for prime in [2, 3, 7, 32003, (1 << 31) - 1, (1 << 63) - 25] {
        check_built_products(PrimeField::new(prime).unwrap(), 1 << 40);
    }
}

#[test]
fn unlucky_primes_and_large_exponents_do_no_harm() {
    let ring = ring(Integers, Style::Grevlex, 2);
    let primes: Vec<u64> = large_primes(0).take(2).map(PrimeField::prime).collect();
    let (p, q) = (primes[0], primes[1]);
    for [common, u, v] in [
        ["x + y + 1".into(), format!("x - y + {p}"), "x - y".into()],
        [format!("x + y + {p}"), format!("x - y + {q}"), "x - y".into()],
        [format!("{p}*x*y + 1"), "x + y + 2".into(), "x - y".into()],
        ["x^1000000000 - y".into(), "x^1000000000 + y".into(), "x^2000000000 + 3*y".into()],
    ] {
        let [f, g] = [u, v].map(|cofactor: String| parse(&ring, "x y", &format!("({common})*({cofactor})")));
        assert_eq!(Integers::gcd(&ring, &f, &g, 0, &budget()), Ok(parse(&ring, "x y", &common)));
    }
}
