//! From a figure to equations, one construction at a time.
//!
//! Each construction has conditions under which it has finitely many results, or a curve of them. A figure that meets
//! them is a limit of general ones, so what holds for those holds for it. That makes these conditions sufficient.

use super::coordinates::{MOST_CORNERS, choices};
use super::figure::{Curve, Figure, Id, Kind, Measure, Place, Predicate, Relation};
use super::plane::{Plane, Scalar, Vector};
use super::words::Words;
use crate::algebra::number::Rationals;
use crate::algebra::poly::{MonomialOrder, Poly, Ring, Style};
use crate::run::{Budget, Stop};

/// What a variable stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Unknown,
    /// The tangent of the angle from a leg to the bisector.
    Bisector,
    /// A free coordinate.
    Coordinate,
    /// How far along a line a point is.
    Fraction,
    /// The tangent of half the angle by which a point is turned about a centre.
    Turn,
    /// Any other parameter.
    Spare,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Need {
    /// The user has assumed it.
    Assumed,
    /// A construction is undefined without it.
    Defining,
    /// The short equations of a construction need it. If it fails in general, the careful ones take their place.
    Provisional,
    /// A relation says nothing without it. It matters only where it fails in general.
    Meaningful,
}

#[derive(Clone)]
pub(crate) struct Condition<P> {
    pub item: Id,
    pub need: Need,
    pub words: Words,
    /// It does not vanish. There is none if the condition is not one inequation.
    pub polynomial: Option<P>,
    /// Polynomials that cannot vanish at real points if it does not.
    pub implied: Vec<P>,
    /// If it is a sum of squares, their roots. At real points it does not vanish unless they all do.
    pub parts: Vec<P>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Manner {
    /// Whether to use equations that serve for straight angles and for any curve.
    pub is_careful: bool,
    /// Whether a parameter must reach every point of its circle, as it must if an assumption is to fix it.
    pub covers_circles: bool,
    pub keeps_axes: bool,
    /// Whether an assumption may be met by making three free points collinear.
    pub allows_flat: bool,
}

pub(super) struct Draft<'a> {
    pub figure: &'a Figure,
    pub plane: Plane<'a>,
    pub manner: Manner,
    pub variables: Vec<(Id, Role)>,
    /// Each with its item, and with what it says.
    pub equations: Vec<(Scalar, Id, String)>,
    pub conditions: Vec<Condition<Scalar>>,
    pub pairs: Vec<[usize; 2]>,
    pub likely: Vec<(usize, Scalar)>,
    item: Id,
}

type Done = Result<(), Stop>;

impl<'a> Draft<'a> {
    /// Translates the items before `end`.
    pub fn new(figure: &'a Figure, end: Id, manner: Manner, budget: &'a Budget) -> Result<Self, Stop> {
        let width = (0..end).map(|id| if figure.is_point(id) { 4 } else { 2 }).sum();
        let ring = Ring { domain: Rationals, order: MonomialOrder::single(Style::Lex, width) };
        let nowhere = vec![[Poly::zero(), Poly::zero()]; end];
        let plane = Plane { ring, positions: nowhere.clone(), directions: nowhere, budget };
        let (variables, equations, conditions, pairs, likely) = Default::default();
        let mut draft = Self { figure, plane, manner, variables, equations, conditions, pairs, likely, item: 0 };
        for item in &figure.items[..end] {
            match &item.kind {
                Kind::Point(place) => draft.point(place)?,
                Kind::Curve(curve) => draft.curve(*curve)?,
                Kind::Assume(relation) => draft.relation(relation).map(|zero| draft.hypotheses(zero, relation))?,
                Kind::AssumeNot(relation) => draft.forbid(relation, Need::Assumed)?,
                Kind::Require(..) => {}
            }
            draft.item += 1;
        }
        Ok(draft)
    }

    fn variable(&mut self, role: Role) -> Scalar {
        self.variables.push((self.item, role));
        self.plane.ring.variable(self.variables.len() - 1)
    }

    /// Gives the point a variable for each coordinate. The second is unknown unless the point is free.
    fn place(&mut self, first: Role) -> Vector {
        let position = [self.variable(first), self.variable(Role::Unknown)];
        self.pairs.extend((first == Role::Unknown).then(|| [self.variables.len() - 2, self.variables.len() - 1]));
        self.plane.positions[self.item].clone_from(&position);
        position
    }

    fn say(&mut self, f: Scalar, meaning: String) {
        self.equations.push((f, self.item, meaning));
    }

    fn hypotheses(&mut self, zero: Vec<Scalar>, relation: &Relation) {
        zero.into_iter().for_each(|f| self.say(f, self.figure.words(relation).holds));
    }

    fn equate(&mut self, left: &Vector, right: &Vector, meaning: String) -> Done {
        self.plane.difference(left, right).map(|gap| gap.into_iter().for_each(|f| self.say(f, meaning.clone())))
    }

    fn condition(&mut self, need: Need, words: Words, polynomial: Option<Scalar>, implied: Vec<Scalar>) {
        self.conditions.push(Condition { item: self.item, need, words, polynomial, implied, parts: Vec::new() });
    }

    pub fn forbid(&mut self, relation: &Relation, need: Need) -> Done {
        let zero = if need == Need::Assumed { self.relation(relation)? } else { self.plane.equations(relation)?.zero };
        let implied = match (relation, &relation.points()[..]) {
            (Relation::Among(Predicate::Collinear, _), &[a, b, c]) => vec![(a, b), (b, c), (a, c)],
            _ => Vec::new(),
        };
        let implied = implied.into_iter().map(|(a, b)| self.plane.squared_distance(a, b)).collect::<Result<_, _>>()?;
        let (words, polynomial) = (self.figure.words(relation).negated(), Some(self.plane.jointly(&zero)?));
        let parts = if zero.len() > 1 { zero } else { Vec::new() };
        self.conditions.push(Condition { item: self.item, need, words, polynomial, implied, parts });
        Ok(())
    }

    fn distinct(&mut self, a: Id, b: Id, need: Need) -> Done {
        self.forbid(&Relation::Among(Predicate::Same, vec![a.min(b), a.max(b)]), need)
    }

    pub fn triangle(&mut self, mut points: [Id; 3], need: Need) -> Done {
        points.sort_unstable();
        self.forbid(&Relation::Among(Predicate::Collinear, points.into()), need)
    }

    /// The equations of a relation. What gives them their meaning joins the conditions.
    pub fn relation(&mut self, relation: &Relation) -> Result<Vec<Scalar>, Stop> {
        let equations = self.plane.equations(relation)?;
        for (divisor, typed) in equations.divisors.into_iter().filter(|own| own.0.is_zero() || !own.0.is_constant()) {
            self.condition(Need::Defining, Words::new(&typed, "is", "0").negated(), Some(divisor), Vec::new());
        }
        match relation {
            Relation::Among(Predicate::Collinear, p) if p.len() > 3 => self.distinct(p[0], p[1], Need::Defining)?,
            Relation::Among(Predicate::Concyclic, p) if p.len() > 4 => {
                self.triangle([p[0], p[1], p[2]], Need::Defining)?
            }
            Relation::Among(Predicate::Concyclic, p) => {
                let spreads = [[0, 1, 2], [0, 1, 3], [0, 2, 3]].map(|[a, b, c]| self.plane.spread(p[a], p[b], p[c]));
                let spreads = spreads.into_iter().collect::<Result<Vec<_>, _>>()?;
                let words = self.figure.words(&Relation::Among(Predicate::Collinear, p.clone())).negated();
                self.condition(Need::Meaningful, words, Some(self.plane.jointly(&spreads)?), Vec::new());
            }
            Relation::Among(
                Predicate::Parallel | Predicate::Perpendicular | Predicate::EqualAngle | Predicate::Concurrent,
                p,
            ) => {
                p.chunks(2).try_for_each(|ends| self.distinct(ends[0], ends[1], Need::Meaningful))?;
            }
            Relation::Among(Predicate::EqualRatio, p) => {
                [2, 6].into_iter().try_for_each(|first| self.distinct(p[first], p[first + 1], Need::Meaningful))?;
            }
            Relation::Among(..) => {}
            Relation::Equation(measures, _) => {
                for measure in measures {
                    if let Measure::Ratio([_, _, c, d]) = measure {
                        self.distinct(*c, *d, Need::Defining)?;
                    }
                }
            }
        }
        Ok(equations.zero)
    }

    fn curve(&mut self, curve: Curve) -> Done {
        let (through, direction) = match curve {
            Curve::Line(a, b) => (a, self.distinct(a, b, Need::Defining).and_then(|()| self.plane.between(a, b))?),
            Curve::Parallel(point, line) => (point, self.plane.directions[line].clone()),
            Curve::Perpendicular(point, line) => (point, self.plane.turned(&self.plane.directions[line])),
            Curve::Bisector(points) => (points[1], self.bisector(points)?),
            Curve::Circle(centre, [a, b]) => (centre, self.plane.between(a, b)?),
        };
        self.plane.positions[self.item] = self.plane.positions[through].clone();
        self.plane.directions[self.item] = direction;
        Ok(())
    }

    /// The direction is the first leg times `1 + t*i`. A bisector at right angles to the leg needs a slant too.
    fn bisector(&mut self, [a, vertex, c]: [Id; 3]) -> Result<Vector, Stop> {
        let (t, mut real) = (self.variable(Role::Bisector), self.plane.number(1));
        if self.manner.is_careful {
            let slant = self.variable(Role::Spare);
            real = self.plane.add(&real, &self.plane.mul(&slant, &t)?)?;
            [a, c].into_iter().try_for_each(|end| self.distinct(vertex, end, Need::Defining))?;
        } else {
            self.triangle([a, vertex, c], Need::Provisional)?;
        }
        let (plane, turn) = (&self.plane, [real, t]);
        let (first, second) = (plane.between(vertex, a)?, plane.between(vertex, c)?);
        let f = plane.cross(&plane.product(&first, &plane.product(&turn, &turn)?)?, &second)?;
        let direction = plane.product(&first, &turn)?;
        self.say(f, format!("a line bisects the angle {}", self.figure.joined(&[a, vertex, c])));
        Ok(direction)
    }

    fn lie_on(&mut self, point: &Vector, curve: Id, name: &str) -> Done {
        let (plane, direction) = (&self.plane, &self.plane.directions[curve]);
        let offset = plane.difference(point, &plane.positions[curve])?;
        let f = match self.figure.is_circle(curve) {
            true => plane.sub(&plane.square(&offset)?, &plane.square(direction)?)?,
            false => plane.cross(direction, &offset)?,
        };
        self.say(f, format!("{name} is on {}", self.figure.name(curve)));
        Ok(())
    }

    fn point(&mut self, place: &Place) -> Done {
        let (id, figure) = (self.item, self.figure);
        let name = figure.name(id);
        match place {
            Place::Free => {
                let earlier =
                    if self.manner.keeps_axes { 2 } else { figure.free_points().partition_point(|&own| own < id) };
                for axis in 0..earlier.min(2) {
                    self.plane.positions[id][axis] = self.variable(Role::Coordinate);
                }
                let corners = Vec::from_iter(figure.free_points().into_iter().take(MOST_CORNERS));
                if let Some(place) = corners.iter().position(|&own| own == id).filter(|_| !self.manner.allows_flat) {
                    choices(&corners[..place], 2)
                        .iter()
                        .try_for_each(|two| self.triangle([two[0], two[1], id], Need::Meaningful))?;
                }
            }
            Place::On(curve) => self.slide_on(*curve)?,
            Place::Where(relations) => self.satisfy(relations)?,
            Place::Meet(first, second, other) => self.meet([*first, *second], *other)?,
            Place::Combination(terms) if !figure.items[id].is_named => {
                self.plane.positions[id] = self.plane.combination(terms)?
            }
            Place::Combination(terms) => {
                let position = self.place(Role::Unknown);
                self.equate(&position, &self.plane.combination(terms)?, format!("the place of {name}"))?;
            }
            Place::Foot(point, line) | Place::Mirror(point, line) => {
                let (position, segment) = (self.place(Role::Unknown), figure.joined(&[*point, id]));
                if matches!(place, Place::Foot(..)) {
                    self.lie_on(&position, *line, name)?;
                } else {
                    let half = [num_rational::Ratio::new(1.into(), 2.into()), Default::default()];
                    let middle = self.plane.combination(&[(*point, half.clone()), (id, half)])?;
                    self.lie_on(&middle, *line, &format!("the midpoint of {segment}"))?;
                }
                let f = self.plane.dot(&self.plane.between(*point, id)?, &self.plane.directions[*line])?;
                self.say(f, format!("{segment} is perpendicular to {}", figure.name(*line)));
            }
            Place::Inverse(point, circle) => {
                let (centre, _) = (figure.items[*circle].parts()[0], self.place(Role::Unknown));
                self.distinct(centre, *point, Need::Defining)?;
                let (plane, ray) = (&self.plane, self.plane.between(centre, *point)?);
                let left = plane.scaled(&plane.between(centre, id)?, &plane.square(&ray)?)?;
                let right = plane.scaled(&ray, &plane.square(&plane.directions[*circle])?)?;
                self.equate(&left, &right, format!("{name} is the inverse of {}", figure.name(*point)))?;
            }
            &(Place::Circumcenter([a, b, c]) | Place::Orthocenter([a, b, c])) => {
                self.triangle([a, b, c], Need::Defining)?;
                self.place(Role::Unknown);
                for (b, c) in [(b, c), (c, b)] {
                    let relation = match place {
                        Place::Circumcenter(_) => Relation::Among(Predicate::EqualLength, vec![id, a, id, b]),
                        _ => Relation::Among(Predicate::Perpendicular, vec![c, id, a, b]),
                    };
                    self.hypotheses(self.plane.equations(&relation)?.zero, &relation);
                }
            }
        }
        Ok(())
    }

    /// Both kinds of curve have a rational parameter, which spares the proof a square root.
    fn slide_on(&mut self, curve: Id) -> Done {
        let (is_circle, name) = (self.figure.is_circle(curve), self.figure.name(self.item));
        if is_circle && self.manner.covers_circles {
            let position = self.place(Role::Coordinate);
            return self.lie_on(&position, curve, name);
        }
        let u = self.variable(if is_circle { Role::Turn } else { Role::Fraction });
        self.place(Role::Unknown);
        let (plane, direction) = (&self.plane, &self.plane.directions[curve]);
        let (offset, turn) = (plane.between(curve, self.item)?, [plane.number(1), u.clone()]);
        let (left, right) = match is_circle {
            true => (
                plane.scaled(&offset, &plane.square(&turn)?)?,
                plane.product(direction, &plane.product(&turn, &turn)?)?,
            ),
            false => (offset, plane.scaled(direction, &u)?),
        };
        self.equate(&left, &right, format!("{name} is on {}", self.figure.name(curve)))
    }

    fn meet(&mut self, curves: [Id; 2], other: Option<Id>) -> Done {
        let figure = self.figure;
        match curves.map(|curve| figure.is_circle(curve)) {
            [false, false] => {
                let [first, second] = curves.map(|line| &self.plane.directions[line]);
                let (f, implied) =
                    (self.plane.cross(first, second)?, vec![self.plane.square(first)?, self.plane.square(second)?]);
                let both = format!("{} and {}", figure.name(curves[0]), figure.name(curves[1]));
                self.condition(Need::Defining, Words::new(&both, "are", "parallel").negated(), Some(f), implied);
            }
            [true, true] => {
                let both = format!("{} and {}", figure.name(curves[0]), figure.name(curves[1]));
                let f = self.plane.squared_distance(curves[0], curves[1])?;
                self.condition(Need::Defining, Words::new(&both, "are", "concentric").negated(), Some(f), Vec::new());
            }
            _ => {}
        }
        let position = self.place(Role::Unknown);
        curves.into_iter().try_for_each(|curve| self.lie_on(&position, curve, figure.name(self.item)))?;
        let Some(other) = other else { return Ok(()) };
        self.likely.extend((self.variables.len() - 2..).zip(self.plane.positions[other].clone()));
        self.distinct(other, self.item, Need::Assumed)
    }

    fn satisfy(&mut self, relations: &[Relation]) -> Done {
        let (name, [x, y]) = (self.figure.name(self.item), self.place(Role::Unknown));
        let (first, start) = (self.variables.len() - 2, self.equations.len());
        relations
            .iter()
            .try_for_each(|relation| self.relation(relation).map(|zero| self.hypotheses(zero, relation)))?;
        let zero: Vec<Scalar> = self.equations[start..].iter().map(|own| own.0.clone()).collect();
        let degree = |f: &Scalar| f.terms.iter().map(|term| term.0.0[first] + term.0.0[first + 1]).max().unwrap_or(0);
        let normal = |f: &Scalar| [f.coefficient_in(first, 1), f.coefficient_in(first + 1, 1)];
        let words = |what: &str| Words::new(&format!("the locus of {name}"), "is", what);
        match &zero[..] {
            [f] if degree(f) == 1 => {
                let (u, plane) = (self.variable(Role::Spare), &self.plane);
                let (along, size) = (plane.sub(&plane.cross(&normal(f), &[x, y])?, &u)?, plane.square(&normal(f))?);
                self.say(along, format!("how far along that line {name} is"));
                self.condition(Need::Defining, words("a line"), Some(size), Vec::new());
            }
            [f] if self.manner.is_careful => {
                let (u, slant, plane) = (self.variable(Role::Coordinate), self.variable(Role::Spare), &self.plane);
                let parts = (0..=degree(f)).flat_map(|i| (0..=degree(f) - i).map(move |j| (i, j))).skip(1);
                let parts: Vec<_> =
                    parts.map(|(i, j)| f.coefficient_in(first, i).coefficient_in(first + 1, j)).collect();
                let (across, size) = (plane.sub(&plane.add(&x, &plane.mul(&slant, &y)?)?, &u)?, plane.jointly(&parts)?);
                self.say(across, format!("where on that curve {name} is"));
                self.condition(Need::Defining, words("a curve"), Some(size), Vec::new());
            }
            [f] => {
                self.variables[first].1 = Role::Coordinate;
                self.pairs.pop();
                let top = f.coefficient_in(first + 1, degree(f).max(1));
                self.condition(Need::Provisional, words("in general position"), Some(top), Vec::new());
            }
            [f, g] if degree(f) == 1 && degree(g) == 1 => {
                let f = self.plane.cross(&normal(f), &normal(g))?;
                self.condition(Need::Defining, words("one point"), Some(f), Vec::new());
            }
            _ => self.condition(Need::Defining, words("finitely many points"), None, Vec::new()),
        }
        Ok(())
    }
}
