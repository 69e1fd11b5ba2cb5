//! Bases and questions about ideals whose answers are known.

use super::*;
use crate::algebra::number::{Domain, Fractions, Integer, Integers, Rationals};
use crate::algebra::testing::ring;

#[test]
fn strong_bases_over_the_integers() {
    let ring = ring(Integers, Style::Lex, 2);
    for (input, expected) in [
        ("9, 30", "3"),
        ("2*x, 3*y", "3*y, 2*x, x*y"),
        ("-2*x + 1, 4", "1"),
        ("2*x + 1, 3", "3, x + 2"),
        ("x^2 + 1, x - 2", "5, x + 3"),
        ("4*x, 6*x^2, 0", "4*x, 2*x^2"),
        ("", ""),
    ] {
        assert_eq!(basis(&ring, &system(&ring, input), Engine::Auto).polynomials, system(&ring, expected), "{input}");
    }
    let [x, generators @ ..] = &system(&ring, "x, 2*x, x^3")[..] else { unreachable!() };
    assert_eq!([false, true].map(|radical| power_in(&ring, x, generators, radical)), [None, Some(3)]);
    assert_eq!(dimension(&ring, generators, &OPTIONS, &budget()).unwrap().unwrap_err(), NeedsField);
}

#[test]
fn steps_name_the_criteria() {
    let ring = ring(Rationals, Style::Grlex, 4);
    let mut discarded = Vec::new();
    let mut watch = |step: Step<'_, _>| {
        if let Step::Discarded { first, second, criterion } = step {
            discarded.push((first, second, criterion));
        }
        Ok(())
    };
    let input = system(&ring, "x^2*y, y*z^2, x*y*z, w");
    groebner(&ring, &input, Engine::Auto, &OPTIONS, &mut Observer::new(&mut watch), &budget()).unwrap();
    let coprime = |first| (first, 3, Criterion::Coprime);
    assert_eq!(discarded, [(0, 1, Criterion::Chain(2)), coprime(0), coprime(1), coprime(2)]);
}

#[test]
fn parameters_that_were_divided_by_are_reported() {
    let ring = ring(Fractions::new(1), Style::Lex, 2);
    let (a, budget) = (ring.domain.parameter(0), budget());
    let scaled = ring.mul(&ring.constant(a.clone()), &ring.variable(1), &budget).unwrap();
    let input = [system(&ring, "x + y - 1").remove(0), ring.add(&ring.variable(0), &scaled, &budget).unwrap()];
    let pivot = ring.domain.sub(&ring.domain.one(), &a, &budget).unwrap();
    assert_eq!(basis(&ring, &input, Engine::Auto).nonzero, [pivot]);
}

#[test]
fn dimensions_and_degrees() {
    let ring = ring(Rationals, Style::Lex, 3);
    for (input, independent, degree) in [
        ("y - x^2, z - x^3", Some(vec![2]), 3_u64),
        ("x*z, y*z", Some(vec![0, 1]), 1),
        ("x^2 - 1, y^3 - x, z^2", Some(vec![]), 12),
        ("x^4000000000, y^4000000000, x*y*z", Some(vec![2]), 7_999_999_999),
        ("0", Some(vec![0, 1, 2]), 1),
        ("x, x - 1", None, 0),
    ] {
        let found = dimension(&ring, &system(&ring, input), &OPTIONS, &budget()).unwrap().unwrap();
        assert_eq!((found.independent, found.degree), (independent, Integer::from(degree)), "{input}");
    }
}

#[test]
fn radicals_and_containment() {
    let ring = ring(Rationals, Style::Grevlex, 2);
    let (thick, thin) = (system(&ring, "x^3, y^4"), system(&ring, "x^3, x + y, y + 1"));
    assert_eq!(thin.iter().map(|f| power_in(&ring, f, &thick, true)).collect::<Vec<_>>(), [Some(1), Some(6), None]);
    let found = containment(&ring, &thin, &thick, &OPTIONS, &budget()).unwrap();
    assert_eq!((found.outside, found.outside_radical), (Some(1), Some(2)));
    let found = containment(&ring, &thick, &thin, &OPTIONS, &budget()).unwrap();
    assert_eq!((found.outside, found.outside_radical), (None, None));
}

#[test]
fn a_middle_variable_is_eliminated() {
    let ring = ring(Rationals, Style::Lex, 3);
    let found = eliminate(&ring, &system(&ring, "x - y^2, z - y^3"), &[1], &OPTIONS, &mut Observer::none(), &budget());
    assert_eq!(found.unwrap().polynomials, system(&ring, "x^3 - z^2"));
}

#[test]
fn an_exponent_that_overflows_stops_the_run() {
    let ring = ring(Rationals, Style::Lex, 2);
    let input = system(&ring, "x - y^3000000000, x^2");
    let found = groebner(&ring, &input, Engine::Buchberger, &OPTIONS, &mut Observer::none(), &budget());
    assert_eq!(found, Err(Stop::Exponent));
}
