use num_traits::{One, Signed, Zero};

use super::*;
use crate::algebra::factor::Factorial;
use crate::algebra::number::{Integer, Integers, Rational};
use crate::algebra::poly::line::{dense, derivative, line, sparse};
use crate::algebra::solve::Representation;
use crate::algebra::testing::{Random, budget, parse};

fn polynomial(text: &str) -> Vec<Integer> {
    dense(parse(&line(), "t", text))
}

fn exactly(value: &Integer, exponent: i64) -> Rational {
    Rational::from(value.clone()) * Rational::from(Integer::from(2)).pow(exponent as i32)
}

fn ends(ball: &Ball) -> [Rational; 2] {
    [&ball.re - &ball.radius, &ball.re + &ball.radius].map(|end| exactly(&end, ball.exponent))
}

fn sign_at(f: &[Integer], point: &Rational) -> Integer {
    let (mut sum, mut power) = (Integer::ZERO, Integer::one());
    for value in f.iter().rev() {
        (sum, power) = (sum * point.numer() + value * &power, power * point.denom());
    }
    sum.signum()
}

/// Counts the real roots, and checks in exact arithmetic that they ascend and that each interval holds one.
fn checked_count(f: &[Integer], accuracy: i64) -> usize {
    let (mut roots, mut before) = (real_roots(f, &budget()).unwrap(), None);
    for root in &mut roots {
        root.refine(f, accuracy, &budget()).unwrap();
        let ball = root.ball();
        let [low, high] = ends(&ball);
        match ball.radius.is_zero() {
            true => assert!(sign_at(f, &low).is_zero()),
            false => assert!(ball.accuracy() >= accuracy && (sign_at(f, &low) * sign_at(f, &high)).is_negative()),
        }
        assert!(before.replace(high).is_none_or(|before| before <= low));
    }
    roots.len()
}

/// The solutions whose coordinates are these polynomials in a root of `minimal`, which is monic.
fn representation(minimal: &str, coordinates: &[&str]) -> Representation {
    let (ring, f) = (line(), polynomial(minimal));
    let numerator = |text: &&str| {
        let mut rest = dense(ring.mul(&parse(&ring, "t", text), &sparse(&derivative(&f)), &budget()).unwrap());
        while rest.len() >= f.len() {
            let top = rest.pop().unwrap();
            rest.iter_mut().rev().zip(f.iter().rev().skip(1)).for_each(|(own, value)| *own -= value * &top);
        }
        dense(sparse(&rest))
    };
    let numerators = coordinates.iter().map(numerator).collect();
    Representation { numerators, scales: vec![Integer::one(); coordinates.len()], minimal: f, multiplicity: 1 }
}

fn solved(parts: &[Representation], digits: usize) -> Vec<Solution> {
    solutions(parts, Request { is_real: false, digits, seed: 1, threads: 2 }, &budget()).unwrap()
}

#[test]
fn hard_real_roots_are_isolated() {
    let wilkinson = (1..=20).map(|root| format!("(t - {root})")).collect::<Vec<_>>().join("*");
    for (text, count) in [
        (&*wilkinson, 20),
        (&format!("2^23*{wilkinson} - t^19"), 10),
        ("t^20 - 2*(1000*t - 1)^2", 4),
        ("t^20 + 2*(1000*t - 1)^2", 0),
        ("t*(2*t - 1)*(4*t + 3)*(t^2 - 2)*(t + 1)*(1024*t - 513)", 7),
        ("(t - 10^1000)*(10^1000*t + 1)*(t^2 - 3)", 4),
        ("(t - 1)*(2^100*t - 2^100 - 1)*(3^60*t - 3^60 + 1)", 3),
        ("t^9 - 2*(3^200*t - 1)^2", 3),
        ("(3^90*(7*t - 5)^3 - 2)*(3^400*(7*t - 5)^2 - 2)*(3^700*(7*t - 5)^2 + 1)*(7*t - 5)", 4),
        ("t", 1),
        ("7", 0),
    ] {
        assert_eq!(checked_count(&polynomial(text), 300), count, "{text}");
    }
}

#[test]
fn products_of_known_factors_have_their_roots() {
    let mut random = Random::new(5);
    for _ in 0..60 {
        let (mut text, mut real) = ("1".to_owned(), 0);
        for _ in 0..=random.below(9) {
            let (scale, shift) = (1 + random.below(16), random.below(81) as i64 - 40);
            let (factor, roots) = match random.below(3) {
                0 => (format!("*({scale}*t + ({shift}))"), 1),
                1 => (format!("*(10^{}*({scale}*t + ({shift}))^2 - 2)", random.below(90)), 2),
                _ => (format!("*(10^{}*({scale}*t + ({shift}))^2 + 3)", random.below(90)), 0),
            };
            (text, real) = (text + &factor, real + roots);
        }
        let f = polynomial(&text);
        if Integers::gcd(&line(), &sparse(&f), &sparse(&derivative(&f)), 1, &budget()).unwrap().is_constant() {
            assert_eq!(checked_count(&f, 150), real, "{text}");
            let upper = upper_roots(&f, &real_roots(&f, &budget()).unwrap(), 1, &budget()).unwrap();
            assert_eq!(real + 2 * upper.len(), f.len() - 1, "{text}");
        }
    }
}

#[test]
fn discs_hold_known_complex_roots() {
    let mut random = Random::new(8);
    for scale in [1_i64, 3, 1 << 20, 999_999_999_999] {
        let mut known: Vec<_> = (1..9).map(|im| (scale + random.below(9) as i64 - 4, im)).collect();
        let factors: Vec<_> = known.iter().map(|(re, im)| format!("(({scale}*t - ({re}))^2 + {im}^2)")).collect();
        let f = polynomial(&format!("t*(t^2 - 2)*{}", factors.join("*")));
        for mut root in upper_roots(&f, &real_roots(&f, &budget()).unwrap(), 1, &budget()).unwrap() {
            root.refine(&f, 400, &budget()).unwrap();
            let (ball, before) = (root.ball(), known.len());
            let gap = |part, own: i64| (exactly(part, ball.exponent) - Rational::new(own.into(), scale.into())).pow(2);
            known.retain(|&(re, im)| {
                gap(&ball.re, re) + gap(&ball.im, im) > exactly(&ball.radius, ball.exponent).pow(2)
            });
            assert!(ball.accuracy() >= 400 && known.len() + 1 == before);
        }
        assert_eq!(known, []);
    }
}

#[test]
fn arithmetic_on_rough_balls_holds_the_exact_values() {
    let mut random = Random::new(3);
    for _ in 0..300 {
        let mut number = |bits: u64| Integer::from(random.below(1 << bits)) - (1_u64 << (bits - 1));
        let f: Vec<Integer> = (0..8).map(|_| number(40)).collect();
        let ball = Ball { radius: number(6).abs(), ..Ball::point(number(16), -14) };
        let precision = 4 + random.below(60) as i64;
        let value = ball.value_of(&f, precision, &budget()).unwrap();
        let quotient = value.over(&ball, precision, &budget()).unwrap();
        for point in ends(&ball) {
            let exact = f.iter().rev().fold(Rational::zero(), |sum, own| sum * &point + own);
            let holds = |ball: &Ball, exact: &Rational| ends(ball)[0] <= *exact && *exact <= ends(ball)[1];
            assert!(holds(&value, &exact) && holds(&value.times(&ball), &(&exact * &point)));
            assert!(quotient.as_ref().is_none_or(|quotient| holds(quotient, &(exact / point))));
        }
    }
}

#[test]
fn one_coordinate_is_exact_where_the_others_are_not() {
    let ratio = |top: i64, bottom: i64| Rational::new(top.into(), bottom.into());
    for (minimal, power, rational, square) in [
        ("t^6 - t^3 - 1", "t^3", ratio(1, 2), ratio(5, 4)),
        ("t^6 + t^3 + 1", "t^3", ratio(-1, 2), ratio(-3, 4)),
        ("t^50 - 12345*t^25 - 7", "t^25", ratio(12345, 2), ratio(12345 * 12345 + 28, 4)),
    ] {
        let found = solved(&[representation(minimal, &[power, "t", "0", "7"])], 10);
        assert_eq!(found.len(), polynomial(minimal).len() - 1);
        for Solution { coordinates, .. } in &found {
            let (first, decimal) = (coordinates[0].exact.as_ref().unwrap(), &coordinates[0].decimal);
            assert_eq!((&first.rational, &first.square), (&rational, &square));
            assert_eq!(first.is_difference, if square.is_positive() { &decimal.re } else { &decimal.im }.is_negative());
            let others: Vec<_> = coordinates[1..].iter().map(|own| own.exact.clone()).collect();
            assert_eq!(others, [None, Some(Surd::of(ratio(0, 1))), Some(Surd::of(ratio(7, 1)))]);
        }
    }
}

#[test]
fn exact_values_are_found_without_factoring() {
    let factors = ["(t^50 - 3*t + 1)", "(t^3 - 5)", "t", "(t - 4)", "(t + 9)", "(t^2 - 3*t + 1)", "(t^2 + t + 2)"];
    let parts = factors.map(|factor| representation(factor, &["t", "t^3"]));
    let found = solved(&[representation(&factors.join("*"), &["t", "t^3"])], 10);
    let exact = |index: usize| found.iter().filter(|solution| solution.coordinates[index].exact.is_some()).count();
    assert_eq!((exact(0), exact(1)), (7, 10));
    assert_eq!(found, solved(&parts, 10));
}

#[test]
fn a_near_miss_is_not_exact() {
    let found = solved(&[representation("t^51 - 10^200*t^2 + 10^200*t - 2", &["t", "t - 1"])], 10);
    assert_eq!(found.len(), 51);
    assert!(found.iter().flat_map(|solution| &solution.coordinates).all(|own| own.exact.is_none()));
}

#[test]
fn the_list_does_not_depend_on_the_representation() {
    let whole = solved(&[representation("(t^3 - 2)*(t^4 + 3)*(t^2 + t + 1)*t", &["t^2", "t"])], 25);
    let moved = ["(t + 5)^3 - 2", "((t + 5)^2 + t + 6)*(t + 5)", "(t + 5)^4 + 3"];
    assert_eq!(whole, solved(&moved.map(|minimal| representation(minimal, &["(t + 5)^2", "t + 5"])), 25));
    assert_eq!(whole[1].coordinates[1].decimal.re.to_string(), "1259921049894873164767211");
}

#[test]
fn ties_and_powers_of_ten_round_alike_from_either_side() {
    for (top, bottom, re, place) in [(1, 8, 13, -2), (-1, 8, -13, -2), (1, 10, 10, -2), (999, 10, 10, 1)] {
        let ball = Ball::rational(&Rational::new(top.into(), bottom.into()), Decimal::accuracy_for(2));
        for nudge in [-2, 0, 2] {
            let found = Decimal::of(&Ball { re: &ball.re + nudge, ..ball.clone() }, 2, &budget()).unwrap();
            assert_eq!(found, Decimal { re: re.into(), im: Integer::ZERO, place });
        }
    }
}

#[test]
fn a_quadratic_relation_is_found_at_any_scale() {
    let mut random = Random::new(2);
    for (length, skew) in [(3, 0), (20, 0), (60, 0), (400, 0), (20, 90), (20, -90), (3, 1200)] {
        let mut number = |bits: i64| (0..bits).fold(Integer::one(), |high, _| high * 2 + random.below(2));
        let f = [-number(length + skew.max(0)), number(length), number(length + (-skew).max(0))];
        let accuracy = 4 * (length + skew.abs()) + 100;
        let mut root = real_roots(&f, &budget()).unwrap().remove(1);
        root.refine(&f, accuracy, &budget()).unwrap();
        let found = guess::guess(&root.ball(), accuracy, &budget()).unwrap().unwrap().polynomial(&budget()).unwrap();
        assert!(divisors::quotient(&f, &found, &budget()).unwrap().is_some(), "{f:?}");
    }
    let cubic = polynomial("t^3 - 2");
    let mut root = real_roots(&cubic, &budget()).unwrap().remove(0);
    root.refine(&cubic, 900, &budget()).unwrap();
    assert_eq!(guess::guess(&root.ball(), 900, &budget()).unwrap(), None);
}

#[test]
fn only_coordinates_of_higher_degree_are_ruled_out() {
    let may_be =
        |top| degree::may_be_quadratic(&polynomial(top), &polynomial("t"), &polynomial("t^4 - 2"), &budget()).unwrap();
    assert_eq!(["0", "5*t", "t^3 + t", "t^2", "t^3 + 1"].map(may_be), [true, true, true, false, false]);
}

#[test]
fn values_on_words_hold_the_exact_ones_at_every_scale() {
    let mut random = Random::new(8);
    for round in 0..400 {
        let mut number = |most: u64| {
            let (length, is_extreme) = (random.below(most), random.below(3) == 0);
            let size = (0..length).fold(Integer::ZERO, |high, _| high * 2 + random.below(2).max(is_extreme.into()));
            if random.below(2) == 0 { size } else { -size }
        };
        let f: Vec<Integer> = (0..2 + round % 7).map(|_| number(300)).collect();
        let point = Ball { radius: u8::from(round % 5 == 0).into(), ..Ball::point(number(200), round % 31 * 9 - 250) };
        let precision = 1 + random.below(400) as i64;
        let [low, high] = ends(&point.value_of(&f, precision, &budget()).unwrap());
        let (top, bottom) = (&point.re << point.exponent.max(0), Integer::one() << (-point.exponent).max(0));
        let step = |(sum, power): (Integer, Integer), own| (sum * &top + own * &power, power * &bottom);
        let (sum, power) = f.iter().rev().fold((Integer::ZERO, Integer::one()), step);
        let exact = Rational::new_raw(sum * &bottom, power);
        assert!(low <= exact && exact <= high, "{f:?} at {point:?} to {precision} bits");
    }
}
