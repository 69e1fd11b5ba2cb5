//! What holds of every result, on seeded random expressions.

use eqlab::Status;

use crate::identities::{FAMILIES, Generator};
use crate::numeric::{evaluate, holds};
use crate::{conditions, last, simplified};

fn identities(seed: u64) -> impl Iterator<Item = [String; 2]> {
    let mut generator = Generator(seed);
    (0..84).map(move |index| generator.identity(FAMILIES[index % 7], 1 + u32::from(index % 3 == 0)))
}

/// Any expression, with no care for signs or for the decidable classes.
fn wild(generator: &mut Generator, depth: u32) -> String {
    let leaves = ["x", "y", "x", "2", "3", "(-2)", "I", "(x + 1)", "(x - y)", "(x^2 - 1)", "sqrt(2)"];
    let shapes = ["(A + B)", "(A - B)", "(A*B)", "(A*B)", "(A/B)", "(A)^2", "(A)^(1/3)", "sqrt(A)", "sqrt(A*B)"];
    let shapes = [&shapes[..], &["abs(A)", "exp(A)", "log(A)", "sin(A)"]].concat();
    if depth == 0 {
        return leaves[generator.below(leaves.len() as u64) as usize].to_owned();
    }
    let shape = shapes[generator.below(shapes.len() as u64) as usize];
    shape.replace('A', &wild(generator, depth - 1)).replace('B', &wild(generator, depth - 1))
}

#[test]
fn equal_expressions_simplify_to_the_same_text() {
    for [left, right] in identities(1) {
        assert_eq!(simplified(&left), simplified(&right), "{left} = {right}");
    }
}

#[test]
fn simplifying_twice_changes_nothing() {
    let mut generator = Generator(2);
    for expression in identities(2).map(|[left, _]| left).chain((0..150).map(|_| wild(&mut generator, 2))) {
        let outcome = last(&format!("simplify {expression}"));
        if let (Status::Ok, Some(once)) = (outcome.status(), outcome.value()) {
            assert_eq!(simplified(once), once, "{expression}");
        }
    }
}

#[test]
fn values_agree_at_random_points_of_the_stated_domain() {
    let (mut generator, mut points, mut compared) = (Generator(3), Generator(4), 0);
    for expression in identities(3).map(|[left, _]| left).chain((0..200).map(|_| wild(&mut generator, 2))) {
        let outcome = last(&format!("simplify {expression}"));
        let Some(value) = outcome.value() else { continue };
        let conditions = conditions(&outcome);
        for point in (0..8).map(|_| [(); 2].map(|()| points.below(4001) as f64 / 1000.0 - 2.0005)) {
            if conditions.iter().all(|condition| holds(condition, point)) {
                let (before, after) = (evaluate(&expression, point), evaluate(value, point));
                let is_near = before.plus(after, -1.0).size() < 1e-6 * (1.0 + before.size());
                assert!(is_near, "{expression} is {before:?} and {value} is {after:?} at {point:?}");
                compared += 1;
            }
        }
    }
    assert!(compared > 1200, "{compared}");
}

#[test]
fn identities_are_proved_and_the_least_change_disproves_them() {
    for [left, right] in identities(5).take(49) {
        assert_eq!(last(&format!("prove {left} = {right} by simplify")).status(), Status::Proved, "{left} = {right}");
        let changed = format!("prove {left} = {right} + 1/10^30 by simplify");
        assert_eq!(last(&changed).status(), Status::Disproved, "{changed}");
    }
}
