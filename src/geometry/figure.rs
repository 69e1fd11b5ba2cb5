//! A figure: points and curves, each built from earlier ones, and what is assumed of them.

use crate::algebra::number::Rational;

/// The place of an item in its figure.
pub(crate) type Id = usize;

#[derive(Clone, Debug, Default)]
pub(crate) struct Figure {
    pub items: Vec<Item>,
}

#[derive(Clone, Debug)]
pub(crate) struct Item {
    /// Its name, or else words for it.
    pub name: String,
    pub is_named: bool,
    pub kind: Kind,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Point(Place),
    Curve(Curve),
    Assume(Relation),
    AssumeNot(Relation),
    /// What a construction takes for granted, and the advice for when the figure does not give it.
    Require(Relation, &'static str),
}

#[derive(Clone, Debug)]
pub(crate) enum Place {
    Free,
    On(Id),
    Where(Vec<Relation>),
    /// Two curves, and a point that it is not.
    Meet(Id, Id, Option<Id>),
    /// A sum of points, each times a complex number with these real and imaginary parts.
    Combination(Vec<(Id, [Rational; 2])>),
    /// A point, and a line.
    Foot(Id, Id),
    Mirror(Id, Id),
    /// A point, and a circle.
    Inverse(Id, Id),
    Circumcenter([Id; 3]),
    Orthocenter([Id; 3]),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Curve {
    Line(Id, Id),
    /// A point, and a line.
    Parallel(Id, Id),
    Perpendicular(Id, Id),
    /// Either bisector of the angle at the middle point.
    Bisector([Id; 3]),
    /// The centre, and the ends of a segment as long as the radius.
    Circle(Id, [Id; 2]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Predicate {
    Collinear,
    Concyclic,
    Parallel,
    Perpendicular,
    EqualLength,
    /// Always of eight points.
    EqualAngle,
    EqualRatio,
    IsMidpoint,
    Concurrent,
    Harmonic,
    Same,
}

/// One operation of an expression in postfix order.
#[derive(Clone, Debug)]
pub(crate) enum Measure {
    Number(Rational),
    /// A point, and 0 for x or 1 for y.
    Coordinate(Id, usize),
    SquaredDistance([Id; 2]),
    Area([Id; 3]),
    Ratio([Id; 4]),
    Negate,
    Add,
    Subtract,
    Multiply,
    /// With the divisor as it was typed.
    Divide(String),
    Power(u32),
}

#[derive(Clone, Debug)]
pub(crate) enum Relation {
    Among(Predicate, Vec<Id>),
    /// The difference of the sides is zero. The texts are the sides.
    Equation(Vec<Measure>, [String; 2]),
}

impl Relation {
    pub fn points(&self) -> Vec<Id> {
        let of = |measure: &Measure| match measure {
            Measure::Coordinate(point, _) => vec![*point],
            Measure::SquaredDistance(points) => points.to_vec(),
            Measure::Area(points) => points.to_vec(),
            Measure::Ratio(points) => points.to_vec(),
            _ => Vec::new(),
        };
        match self {
            Self::Among(_, points) => points.clone(),
            Self::Equation(measures, _) => measures.iter().flat_map(of).collect(),
        }
    }

    /// Whether it can change when the whole figure is moved.
    pub fn has_coordinates(&self) -> bool {
        matches!(self, Self::Equation(measures, _) if measures.iter().any(|own| matches!(own, Measure::Coordinate(..))))
    }
}

impl Item {
    pub fn relations(&self) -> &[Relation] {
        match &self.kind {
            Kind::Point(Place::Where(relations)) => relations,
            Kind::Assume(relation) | Kind::AssumeNot(relation) | Kind::Require(relation, _) => {
                std::slice::from_ref(relation)
            }
            _ => &[],
        }
    }

    /// The items that it is built from.
    pub fn parts(&self) -> Vec<Id> {
        match &self.kind {
            Kind::Point(Place::On(curve)) => vec![*curve],
            Kind::Point(Place::Meet(first, second, other)) => [*first, *second].into_iter().chain(*other).collect(),
            Kind::Point(Place::Combination(terms)) => terms.iter().map(|term| term.0).collect(),
            Kind::Point(Place::Foot(a, b) | Place::Mirror(a, b) | Place::Inverse(a, b))
            | Kind::Curve(Curve::Line(a, b) | Curve::Parallel(a, b) | Curve::Perpendicular(a, b)) => vec![*a, *b],
            Kind::Point(Place::Circumcenter(points) | Place::Orthocenter(points))
            | Kind::Curve(Curve::Bisector(points)) => points.to_vec(),
            Kind::Curve(Curve::Circle(centre, [a, b])) => vec![*centre, *a, *b],
            _ => self.relations().iter().flat_map(Relation::points).collect(),
        }
    }
}

impl Figure {
    pub fn name(&self, id: Id) -> &str {
        &self.items[id].name
    }

    pub fn curve(&self, id: Id) -> Option<Curve> {
        if let Kind::Curve(curve) = self.items[id].kind { Some(curve) } else { None }
    }

    pub fn is_point(&self, id: Id) -> bool {
        matches!(self.items[id].kind, Kind::Point(_))
    }

    pub fn is_circle(&self, id: Id) -> bool {
        matches!(self.curve(id), Some(Curve::Circle(..)))
    }

    pub fn named_points(&self) -> Vec<Id> {
        (0..self.items.len()).filter(|&id| self.items[id].is_named && self.is_point(id)).collect()
    }

    pub fn free_points(&self) -> Vec<Id> {
        (0..self.items.len()).filter(|&id| matches!(self.items[id].kind, Kind::Point(Place::Free))).collect()
    }

    /// For each item, whether it is one of `wanted` or goes into one.
    pub fn ancestry(&self, wanted: impl IntoIterator<Item = Id>) -> Vec<bool> {
        let mut marks = vec![false; self.items.len()];
        let mut open: Vec<Id> = wanted.into_iter().filter(|&id| id < marks.len()).collect();
        while let Some(id) = open.pop() {
            if !std::mem::replace(&mut marks[id], true) {
                open.extend(self.items[id].parts());
            }
        }
        marks
    }
}
