//! Vectors of polynomials, and the equations that a relation between points stands for.

use super::figure::{Id, Measure, Predicate, Relation};
use crate::algebra::number::{Rational, Rationals};
use crate::algebra::poly::{Poly, Ring};
use crate::run::{Budget, Stop};

pub(super) type Scalar = Poly<Rational>;
pub(super) type Vector = [Scalar; 2];
type Computed<T = Scalar> = Result<T, Stop>;

/// Where each point of a figure is.
#[derive(Clone)]
pub(crate) struct Plane<'a> {
    pub(super) ring: Ring<Rationals>,
    /// For a line a point on it, and for a circle its centre.
    pub(super) positions: Vec<Vector>,
    /// For a line its direction, and for a circle a radius.
    pub(super) directions: Vec<Vector>,
    pub(super) budget: &'a Budget,
}

/// The equations of a relation, and the divisors in it, each with its text.
#[derive(Default)]
pub(super) struct Equations {
    pub zero: Vec<Scalar>,
    pub divisors: Vec<(Scalar, String)>,
}

impl Plane<'_> {
    pub(super) fn number(&self, value: i64) -> Scalar {
        self.ring.constant(Rational::from_integer(value.into()))
    }

    pub(super) fn add(&self, f: &Scalar, g: &Scalar) -> Computed {
        self.ring.add(f, g, self.budget)
    }

    pub(super) fn sub(&self, f: &Scalar, g: &Scalar) -> Computed {
        self.ring.sub(f, g, self.budget)
    }

    pub(super) fn mul(&self, f: &Scalar, g: &Scalar) -> Computed {
        self.ring.mul(f, g, self.budget)
    }

    pub(super) fn sum(&self, v: &Vector, w: &Vector) -> Computed<Vector> {
        Ok([self.add(&v[0], &w[0])?, self.add(&v[1], &w[1])?])
    }

    pub(super) fn difference(&self, v: &Vector, w: &Vector) -> Computed<Vector> {
        Ok([self.sub(&v[0], &w[0])?, self.sub(&v[1], &w[1])?])
    }

    pub(super) fn scaled(&self, v: &Vector, factor: &Scalar) -> Computed<Vector> {
        Ok([self.mul(&v[0], factor)?, self.mul(&v[1], factor)?])
    }

    pub(super) fn between(&self, from: Id, to: Id) -> Computed<Vector> {
        self.difference(&self.positions[to], &self.positions[from])
    }

    /// Turned a quarter, counter-clockwise.
    pub(super) fn turned(&self, v: &Vector) -> Vector {
        [self.ring.neg(&v[1]), v[0].clone()]
    }

    pub(super) fn dot(&self, v: &Vector, w: &Vector) -> Computed {
        self.add(&self.mul(&v[0], &w[0])?, &self.mul(&v[1], &w[1])?)
    }

    pub(super) fn cross(&self, v: &Vector, w: &Vector) -> Computed {
        self.dot(&self.turned(v), w)
    }

    pub(super) fn square(&self, v: &Vector) -> Computed {
        self.dot(v, v)
    }

    /// The product as complex numbers.
    pub(super) fn product(&self, v: &Vector, w: &Vector) -> Computed<Vector> {
        self.sum(&self.scaled(v, &w[0])?, &self.scaled(&self.turned(v), &w[1])?)
    }

    pub(super) fn squared_distance(&self, a: Id, b: Id) -> Computed {
        self.square(&self.between(a, b)?)
    }

    /// Twice the signed area.
    pub(super) fn spread(&self, a: Id, b: Id, c: Id) -> Computed {
        self.cross(&self.between(a, b)?, &self.between(a, c)?)
    }

    /// For real points it is zero exactly when they all are.
    pub(super) fn jointly(&self, all: &[Scalar]) -> Computed {
        match all {
            [only] => Ok(only.clone()),
            _ => all.iter().try_fold(Poly::zero(), |sum, f| self.add(&sum, &self.mul(f, f)?)),
        }
    }

    /// Zero if the angle from the first vector to the second is that from the third to the fourth, modulo 180°.
    pub(super) fn angle_gap(&self, [a, b, c, d]: [&Vector; 4]) -> Computed {
        self.cross(&[self.dot(c, d)?, self.cross(c, d)?], &[self.dot(a, b)?, self.cross(a, b)?])
    }

    pub(super) fn equations(&self, relation: &Relation) -> Computed<Equations> {
        let (predicate, p) = match relation {
            Relation::Among(predicate, points) => (predicate, points),
            Relation::Equation(measures, _) => return self.measured(measures),
        };
        let segment = |index: usize| self.between(p[2 * index], p[2 * index + 1]);
        let length = |index: usize| self.square(&segment(index)?);
        let zero = match predicate {
            Predicate::Collinear => {
                p[2..].iter().map(|&other| self.spread(p[0], p[1], other)).collect::<Computed<_>>()?
            }
            Predicate::Concyclic => {
                let seen_from = |other: Id| Ok([self.between(other, p[0])?, self.between(other, p[1])?]);
                let [a, b] = seen_from(p[2])?;
                let gap = |&other: &Id| seen_from(other).and_then(|[c, d]| self.angle_gap([&a, &b, &c, &d]));
                p[3..].iter().map(gap).collect::<Computed<_>>()?
            }
            Predicate::Parallel => vec![self.cross(&segment(0)?, &segment(1)?)?],
            Predicate::Perpendicular => vec![self.dot(&segment(0)?, &segment(1)?)?],
            Predicate::EqualLength => vec![self.sub(&length(0)?, &length(1)?)?],
            Predicate::EqualAngle => vec![self.angle_gap([&segment(0)?, &segment(1)?, &segment(2)?, &segment(3)?])?],
            Predicate::EqualRatio => {
                vec![self.sub(&self.mul(&length(0)?, &length(3)?)?, &self.mul(&length(1)?, &length(2)?)?)?]
            }
            Predicate::IsMidpoint => self.sum(&self.between(p[1], p[0])?, &self.between(p[2], p[0])?)?.into(),
            Predicate::Concurrent => {
                let mut determinant = Poly::zero();
                for line in 0..3 {
                    let offset = self.cross(&self.positions[p[2 * line]], &self.positions[p[2 * line + 1]])?;
                    let minor = self.cross(&segment((line + 1) % 3)?, &segment((line + 2) % 3)?)?;
                    determinant = self.add(&determinant, &self.mul(&offset, &minor)?)?;
                }
                vec![determinant]
            }
            Predicate::Harmonic => {
                let term = |c: Id, d: Id| self.product(&self.between(p[0], c)?, &self.between(p[1], d)?);
                self.sum(&term(p[2], p[3])?, &term(p[3], p[2])?)?.into()
            }
            Predicate::Same => segment(0)?.into(),
        };
        Ok(Equations { zero, divisors: Vec::new() })
    }

    fn measured(&self, measures: &[Measure]) -> Computed<Equations> {
        let (mut stack, mut divisors): (Vec<[Scalar; 2]>, _) = (Vec::new(), Vec::new());
        let whole = |f: Scalar| [f, self.number(1)];
        for measure in measures {
            let mut operand = || stack.pop().expect("the reader puts operands first");
            let value = match measure {
                Measure::Number(value) => whole(self.ring.constant(value.clone())),
                Measure::Coordinate(point, axis) => whole(self.positions[*point][*axis].clone()),
                Measure::SquaredDistance([a, b]) => whole(self.squared_distance(*a, *b)?),
                Measure::Area([a, b, c]) => [self.spread(*a, *b, *c)?, self.number(2)],
                Measure::Ratio([a, b, c, d]) => {
                    [self.dot(&self.between(*a, *b)?, &self.between(*c, *d)?)?, self.squared_distance(*c, *d)?]
                }
                Measure::Negate => {
                    let [n, d] = operand();
                    [self.ring.neg(&n), d]
                }
                Measure::Power(exponent) => {
                    let [n, d] = operand().map(|part| self.ring.pow(&part, *exponent, self.budget));
                    [n?, d?]
                }
                Measure::Add | Measure::Subtract | Measure::Multiply | Measure::Divide(_) => {
                    let ([c, d], [a, b]) = (operand(), operand());
                    match measure {
                        Measure::Multiply => [self.mul(&a, &c)?, self.mul(&b, &d)?],
                        Measure::Divide(typed) => {
                            divisors.push((c.clone(), typed.clone()));
                            [self.mul(&a, &d)?, self.mul(&b, &c)?]
                        }
                        Measure::Add => [self.add(&self.mul(&a, &d)?, &self.mul(&b, &c)?)?, self.mul(&b, &d)?],
                        _ => [self.sub(&self.mul(&a, &d)?, &self.mul(&b, &c)?)?, self.mul(&b, &d)?],
                    }
                }
            };
            stack.push(value);
        }
        Ok(Equations { zero: stack.into_iter().map(|[numerator, _]| numerator).collect(), divisors })
    }

    /// The sum of the points, each times its complex number.
    pub(super) fn combination(&self, terms: &[(Id, [Rational; 2])]) -> Computed<Vector> {
        terms.iter().try_fold([Poly::zero(), Poly::zero()], |sum, (point, weight)| {
            self.sum(&sum, &self.product(&self.positions[*point], &weight.clone().map(|own| self.ring.constant(own)))?)
        })
    }
}
