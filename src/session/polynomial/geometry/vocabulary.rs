//! The words of the figure language.

use std::ops::RangeInclusive;

use crate::geometry::figure::Predicate;
use crate::report::Error;
use crate::syntax::Node;

/// A word, what it takes, and how it is written.
type Construction = (&'static str, &'static [&'static str], &'static str);

const POINT: &str = "a point";
const LINE: &str = "a line";
const CIRCLE: &str = "a circle";
const CURVE: &str = "a line or circle";

pub(super) const CURVES: &[Construction] = &[
    ("line", &[POINT; 2], "A, B"),
    ("parallel_line", &[POINT, LINE], "P, line(A, B)"),
    ("perpendicular_line", &[POINT, LINE], "P, line(A, B)"),
    ("perpendicular_bisector", &[POINT; 2], "A, B"),
    ("angle_bisector", &[POINT; 3], "A, B, C"),
    ("tangent", &[POINT, CIRCLE], "P, circle(O, P)"),
    ("circle", &[POINT; 2], "O, A"),
    ("circumcircle", &[POINT; 3], "A, B, C"),
    ("compass", &[POINT; 3], "O, A, B"),
    ("diameter_circle", &[POINT; 2], "A, B"),
];

pub(super) const POINTS: &[Construction] = &[
    ("midpoint", &[POINT; 2], "A, B"),
    ("foot", &[POINT, LINE], "P, line(A, B)"),
    ("meet", &[CURVE; 2], "line(A, B), circle(O, C)"),
    ("reflect", &[POINT, "a point or line"], "P, line(A, B)"),
    ("divide", &[POINT, POINT, "a number"], "A, B, 1/3"),
    ("rotate90", &[POINT; 2], "P, O"),
    ("translate", &[POINT; 3], "P, A, B"),
    ("invert", &[POINT, CIRCLE], "P, circle(O, A)"),
    ("centroid", &[POINT; 3], "A, B, C"),
    ("circumcenter", &[POINT; 3], "A, B, C"),
    ("orthocenter", &[POINT; 3], "A, B, C"),
    ("incenter", &[POINT; 3], "A, B, C"),
];

/// Each with the numbers of points that it takes.
pub(super) const RELATIONS: &[(&str, Predicate, RangeInclusive<usize>, &str)] = &[
    ("collinear", Predicate::Collinear, 3..=100, "A, B, C"),
    ("concyclic", Predicate::Concyclic, 4..=100, "A, B, C, D"),
    ("parallel", Predicate::Parallel, 4..=4, "A, B, C, D"),
    ("perpendicular", Predicate::Perpendicular, 4..=4, "A, B, C, D"),
    ("equal_length", Predicate::EqualLength, 4..=4, "A, B, C, D"),
    ("equal_angle", Predicate::EqualAngle, 6..=8, "A, B, C, D, E, F"),
    ("equal_ratio", Predicate::EqualRatio, 8..=8, "A, B, C, D, E, F, G, H"),
    ("is_midpoint", Predicate::IsMidpoint, 3..=3, "M, A, B"),
    ("concurrent", Predicate::Concurrent, 6..=6, "A, B, C, D, E, F"),
    ("harmonic", Predicate::Harmonic, 4..=4, "A, B, C, D"),
    ("same", Predicate::Same, 2..=2, "A, B"),
];

pub(super) const MEASURES: &[(&str, usize, &str)] =
    &[("x", 1, "P"), ("y", 1, "P"), ("dist2", 2, "A, B"), ("area", 3, "A, B, C"), ("ratio", 4, "A, B, C, D")];

pub(super) fn is_relation(word: &str) -> bool {
    RELATIONS.iter().any(|entry| entry.0 == word)
}

pub(super) fn unknown_word<'a>(node: &Node, noun: &str, words: impl Iterator<Item = &'a str>) -> Error {
    let error = Error::at(node.head, format!("`{}` is no {noun}", node.name));
    error.suggesting(&node.name, words, "`help figure` lists the constructions, relations and measures")
}

pub(super) fn arity_error(node: &Node, usage: &str) -> Error {
    let given = crate::report::count(node.operands.len(), "argument");
    Error::at(node.span, format!("`{}` does not take {given}", node.name))
        .with_hint(format!("write it like `{}({usage})`", node.name))
}
