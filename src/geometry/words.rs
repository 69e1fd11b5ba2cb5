//! Relations in the words of a geometry lesson.

use super::figure::{Figure, Id, Predicate, Relation};

/// A statement and its negation.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Words {
    pub holds: String,
    pub fails: String,
}

impl Words {
    pub fn new(subject: &str, verb: &str, rest: &str) -> Self {
        Self { holds: format!("{subject} {verb} {rest}"), fails: format!("{subject} {verb} not {rest}") }
    }

    pub fn negated(self) -> Self {
        Self { holds: self.fails, fails: self.holds }
    }

    fn equal(left: &str, right: &str) -> Self {
        Self { holds: format!("{left} = {right}"), fails: format!("{left} != {right}") }
    }
}

impl Figure {
    /// `AB`, or with a hyphen where the names would run together.
    pub fn joined(&self, points: &[Id]) -> String {
        let names: Vec<&str> = points.iter().map(|&id| self.name(id)).collect();
        let is_letter =
            |name: &&str| name.starts_with(char::is_uppercase) && !name.chars().skip(1).any(char::is_alphabetic);
        names.join(if names.iter().all(is_letter) { "" } else { "-" })
    }

    pub fn listed(&self, points: &[Id]) -> String {
        points.iter().map(|&id| self.name(id)).collect::<Vec<_>>().join(", ")
    }

    pub fn words(&self, relation: &Relation) -> Words {
        let (predicate, points) = match relation {
            Relation::Among(predicate, points) => (predicate, points),
            Relation::Equation(_, [left, right]) => return Words::equal(left, right),
        };
        let segment = |index: usize| self.joined(&points[2 * index..][..2]);
        let angle = |first: usize| match points[2 * first..][..4] {
            [vertex, a, again, b] if vertex == again => format!("the angle {}", self.joined(&[a, vertex, b])),
            _ => format!("the angle from {} to {}", segment(first), segment(first + 1)),
        };
        match predicate {
            Predicate::Collinear => Words::new(&self.listed(points), "are", "collinear"),
            Predicate::Concyclic => Words::new(&self.listed(points), "are", "on one circle"),
            Predicate::Parallel => Words::new(&segment(0), "is", &format!("parallel to {}", segment(1))),
            Predicate::Perpendicular => Words::new(&segment(0), "is", &format!("perpendicular to {}", segment(1))),
            Predicate::EqualLength => Words::equal(&segment(0), &segment(1)),
            Predicate::EqualAngle => Words::new(&angle(0), "is", &format!("equal to {}", angle(2))),
            Predicate::EqualRatio => {
                Words::equal(&format!("{}/{}", segment(0), segment(1)), &format!("{}/{}", segment(2), segment(3)))
            }
            Predicate::IsMidpoint => {
                Words::new(self.name(points[0]), "is", &format!("the midpoint of {}", self.joined(&points[1..])))
            }
            Predicate::Concurrent => {
                Words::new(&format!("{}, {}, {}", segment(0), segment(1), segment(2)), "are", "concurrent")
            }
            Predicate::Harmonic => Words::new(&self.listed(points), "are", "harmonic"),
            Predicate::Same => {
                let both = format!("{} and {}", self.name(points[0]), self.name(points[1]));
                Words { holds: format!("{both} are the same point"), fails: format!("{both} are distinct") }
            }
        }
    }

    /// The relation as the locus of its latest point, where that has a name.
    pub fn locus(&self, relation: &Relation) -> String {
        let points = relation.points();
        let last = points.iter().copied().max().unwrap_or(0);
        let others: Vec<Id> = points.iter().copied().filter(|&id| id != last).collect();
        let is_vertex = others.len() == 2 && points.chunks(2).all(|segment| segment.contains(&last));
        let curve = match relation {
            Relation::Among(Predicate::Collinear, _) => format!("the line {}", self.joined(&others)),
            Relation::Among(Predicate::Concyclic, _) => format!("the circle through {}", self.listed(&others)),
            Relation::Among(Predicate::EqualLength, _) if is_vertex => {
                format!("the perpendicular bisector of {}", self.joined(&others))
            }
            Relation::Among(Predicate::Perpendicular, _) if is_vertex => {
                format!("the circle with diameter {}", self.joined(&others))
            }
            _ => return self.words(relation).holds,
        };
        format!("{} lies on {curve}", self.name(last))
    }
}
