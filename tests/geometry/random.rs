//! Verdicts on random figures agree with evaluation at random points, modulo a large prime.

use std::ops::{Add, Mul, Sub};

use eqlab::{Session, Status};

use crate::algebra::Dice;

/// It is 3 modulo 4, so pairs of residues are a field, like the complex numbers.
const PRIME: u128 = (1 << 61) - 1;

#[derive(Clone, Copy, PartialEq, Debug)]
struct Point(u128, u128);

const ZERO: Point = Point(0, 0);

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self((self.0 + other.0) % PRIME, (self.1 + other.1) % PRIME)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + Self(PRIME - other.0, PRIME - other.1)
    }
}

impl Mul for Point {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0 % PRIME, self.0 * other.1 % PRIME)
            - Self(self.1 * other.1 % PRIME, PRIME - self.1 * other.0 % PRIME)
    }
}

fn dot(v: Point, w: Point) -> Point {
    Point((v.0 * w.0 + v.1 * w.1) % PRIME, 0)
}

fn cross(v: Point, w: Point) -> Point {
    dot(v * Point(0, 1), w)
}

/// Of a real number.
fn inverse(number: Point) -> Option<Point> {
    let step =
        |power: Point, bit: u32| if (PRIME - 2) >> bit & 1 == 1 { power * power * number } else { power * power };
    (number != ZERO).then(|| (0..61).rev().fold(Point(1, 0), step))
}

fn meet(start: Point, direction: Point, other: Point, heading: Point) -> Option<Point> {
    Some(start + direction * cross(other - start, heading) * inverse(cross(direction, heading))?)
}

/// A construction from the points a, b, c and d, and each of its results. None if it is undefined.
fn construction(kind: i64, [a, b, c, d]: [Point; 4], chance: Point) -> (&'static str, Option<Vec<Point>>) {
    let (half, turn) = (inverse(Point(2, 0)).unwrap(), Point(0, 1));
    let foot = |from: Point| meet(b, c - b, from, (c - b) * turn);
    let (words, point) = match kind {
        0 => ("= midpoint(a, b)", Some((a + b) * half)),
        1 => ("= foot(a, line(b, c))", foot(a)),
        2 => ("= meet(line(a, b), line(c, d))", meet(a, b - a, c, d - c)),
        3 => ("= circumcenter(a, b, c)", meet((a + b) * half, (b - a) * turn, (a + c) * half, (c - a) * turn)),
        4 => ("= reflect(a, line(b, c))", foot(a).map(|foot| foot + foot - a)),
        5 => ("= rotate90(a, b)", Some(b + (a - b) * turn)),
        6 => ("on line(a, b)", (a != b).then(|| a + (b - a) * Point(chance.0, 0))),
        7 => (
            "on circle(a, b)",
            inverse(dot(chance, chance)).filter(|_| a != b).map(|scale| a + (b - a) * chance * chance * scale),
        ),
        _ => {
            return (
                "= meet(circle(a, b), line(b, c))",
                foot(a).filter(|_| a != b).map(|foot| vec![b, foot + foot - b]),
            );
        }
    };
    (words, point.map(|point| vec![point]))
}

fn relation(kind: i64, [a, b, c, d]: [Point; 4]) -> (&'static str, bool) {
    match kind {
        0 => ("collinear(a, b, c)", cross(b - a, c - a) == ZERO),
        1 => ("dist2(a, b) = dist2(c, d)", dot(b - a, b - a) == dot(d - c, d - c)),
        2 => ("equal_length(a, b, a, c)", dot(b - a, b - a) == dot(c - a, c - a)),
        3 => ("dist2(a, b) + dist2(a, c) = dist2(b, c)", dot(b - a, c - a) == ZERO),
        _ => ("area(a, b, c) = area(a, b, d)", cross(b - a, d - c) == ZERO),
    }
}

fn spelled(words: &str, points: [usize; 4]) -> String {
    let marks = ["a", "b", "c", "d"].into_iter().zip(points).flat_map(|(letter, point)| {
        ["(", " "].into_iter().flat_map(move |before| {
            [",", ")"].map(|after| (format!("{before}{letter}{after}"), format!("{before}P{point}{after}")))
        })
    });
    marks.fold(words.to_owned(), |words, (mark, name)| words.replace(&mark, &name))
}

/// Four of the points, different as far as there are enough.
fn pick(dice: &mut Dice, points: usize) -> [usize; 4] {
    let mut all: Vec<usize> = (0..points.max(4)).map(|point| point % points).collect();
    [(); 4].map(|()| all.remove(dice.between(0, all.len() as i64 - 1) as usize))
}

#[test]
fn verdicts_agree_with_evaluation() {
    let cases = std::env::var("EQLAB_CASES").map_or(25, |cases| cases.parse().unwrap());
    let mut seen = [0; 3];
    for seed in 0..cases {
        let dice = &mut Dice(seed);
        let chance = |dice: &mut Dice| Point(dice.between(1, 1 << 30) as u128, dice.between(1, 1 << 30) as u128);
        let (mut figures, mut lines) =
            (vec![vec![chance(dice), chance(dice), chance(dice)]], "free P0, P1, P2".to_owned());
        while figures[0].len() < 6 {
            let (kind, from, chance) = (dice.between(0, 8), pick(dice, figures[0].len()), chance(dice));
            let built =
                Vec::from_iter(figures.iter().map(|figure| construction(kind, from.map(|own| figure[own]), chance)));
            let is_repeated = (1..if kind == 2 { 4 } else { 3 }).any(|own| from[..own].contains(&from[own]));
            if is_repeated || built.iter().any(|own| own.1.is_none()) {
                continue;
            }
            lines += &format!("; P{} {}", figures[0].len(), spelled(built[0].0, from));
            let results = figures.iter().zip(built).flat_map(|(figure, own)| {
                own.1.unwrap().into_iter().map(move |point| [&figure[..], &[point]].concat())
            });
            figures = results.collect();
        }
        let mut session = Session::new();
        assert_eq!(session.run(&format!("set trace off\nfigure {{ {lines} }}"))[1].status(), Status::Ok, "{lines}");
        // Most goals are false, so only the first of each verdict is tried.
        let mut is_tried = [false; 3];
        for _ in 0..200 {
            let (kind, among) = (dice.between(0, 4), pick(dice, 6));
            let results = Vec::from_iter(figures.iter().map(|figure| relation(kind, among.map(|own| figure[own]))));
            let truth = usize::from(results.iter().any(|own| own.1)) + usize::from(results.iter().all(|own| own.1));
            if !std::mem::replace(&mut is_tried[truth], true) {
                let goal = spelled(results[0].0, among);
                let outcome = session.run(&format!("prove {goal}")).remove(0);
                assert_eq!(
                    outcome.status(),
                    [Status::Disproved, Status::Partly, Status::Proved][truth],
                    "{lines}\n{goal}\n{outcome}"
                );
                seen[truth] += 1;
            }
        }
    }
    assert!(seen.iter().all(|&count| count >= 3), "{seen:?}");
}
