//! What to draw of a figure.

use super::coordinates::Coordinates;
use super::examples::{Effort, SAME, Spot, distance, spread};
use super::figure::{Curve, Id, Kind, Measure, Place, Predicate, Relation};
use super::instance::Instance;
use crate::report::picture::{Dot, Picture, Shape, Weight};
use crate::run::Stop;

struct Sketch<'a> {
    coordinates: &'a Coordinates<'a>,
    decimals: &'a [f64],
    /// The places of the named points.
    spots: Vec<Spot>,
    shapes: Vec<(Shape, Weight)>,
}

impl Coordinates<'_> {
    /// A clear real figure, in which the goal holds if it can, and whether it does.
    pub fn picture(&self, goal: Option<&Relation>) -> Result<Option<(Picture, bool)>, Stop> {
        let merit = |own: &Instance| {
            let decimals = own.decimals.as_ref()?;
            let externals = (0..self.figure.items.len()).filter(|&id| self.is_internal(id, decimals) == Some(false));
            let crowding = self.sketch(decimals, goal).overhang().powi(3) * 30f64.powi(externals.count().min(9) as i32);
            Some(self.clarity(own) / crowding * if own.holds { 1e6 } else { 1.0 })
        };
        let best = |all: &[Instance]| {
            let rated = all.iter().filter_map(|own| Some((merit(own)?, own)));
            rated.reduce(|best, own| if own.0 > best.0 { own } else { best }).map(|best| (best.0, best.1.clone()))
        };
        let found = best(&self.best_choice(Effort { least: 200, most: 400 }, &|all| best(all).map(|own| own.0))?);
        Ok(found.and_then(|(_, own)| Some((self.sketch(own.decimals.as_ref()?, goal), own.holds))))
    }

    /// None unless the item is a bisector.
    pub(super) fn is_internal(&self, id: Id, decimals: &[f64]) -> Option<bool> {
        let Curve::Bisector([a, _, c]) = self.figure.curve(id)? else { return None };
        let (start, [dx, dy]) = (self.spot(id, decimals), self.heading(id, decimals));
        let side = |point: Id| spread(start, [start[0] + dx, start[1] + dy], self.spot(point, decimals));
        Some(side(a) * side(c) < -SAME)
    }

    fn sketch(&self, decimals: &[f64], goal: Option<&Relation>) -> Picture {
        let (figure, named) = (self.figure, self.figure.named_points());
        let spots = named.iter().map(|&id| self.spot(id, decimals)).collect();
        let mut sketch = Sketch { coordinates: self, decimals, spots, shapes: Vec::new() };
        for (id, item) in figure.items.iter().enumerate() {
            match &item.kind {
                Kind::Curve(curve) => sketch.curve(id, *curve),
                Kind::Point(Place::Foot(point, _) | Place::Mirror(point, _) | Place::Inverse(point, _))
                    if item.is_named =>
                {
                    sketch.segment(*point, id, Weight::Light);
                }
                Kind::Point(Place::Circumcenter(corners) | Place::Orthocenter(corners)) => {
                    sketch.triangle(corners, Weight::Plain)
                }
                Kind::Point(Place::Combination(terms)) => match terms[..] {
                    [(a, _), (b, _)] if terms[0].1[1] == Default::default() => sketch.line(&[a, b, id], Weight::Plain),
                    [(a, _), (b, _), (c, _)] if terms[0].1 == terms[2].1 => sketch.triangle(&[a, b, c], Weight::Plain),
                    [(a, _), (b, _), (c, _)] => {
                        [[a, id], [b, c]].iter().for_each(|ends| sketch.line(ends, Weight::Plain))
                    }
                    [(a, _), (centre, _)] => [a, id].iter().for_each(|&end| sketch.segment(centre, end, Weight::Plain)),
                    _ => {}
                },
                Kind::Point(Place::Where(_)) | Kind::Assume(_) => {
                    item.relations().iter().for_each(|relation| sketch.relation(relation, Weight::Plain));
                }
                _ => {}
            }
        }
        goal.into_iter().for_each(|goal| sketch.relation(goal, Weight::Strong));
        let (free, marked) = (figure.free_points(), goal.map(Relation::points).unwrap_or_default());
        let dot = |(&id, &at): (&Id, &Spot)| Dot {
            name: figure.name(id).to_owned(),
            at,
            is_free: free.contains(&id),
            is_marked: marked.contains(&id),
        };
        let dots = named.iter().zip(&sketch.spots).map(dot).collect();
        Picture { dots, shapes: sketch.shapes, caption: String::new() }
    }
}

impl Sketch<'_> {
    fn at(&self, id: Id) -> Spot {
        self.coordinates.spot(id, self.decimals)
    }

    fn segment(&mut self, a: Id, b: Id, weight: Weight) {
        self.shapes.push((Shape::Segment(self.at(a), self.at(b)), weight));
    }

    fn triangle(&mut self, corners: &[Id; 3], weight: Weight) {
        (0..3).for_each(|own| self.segment(corners[own], corners[(own + 1) % 3], weight));
    }

    /// The shortest segment through collinear places.
    fn span(&mut self, spots: &[Spot], weight: Weight) {
        let farthest =
            |from: Spot| spots.iter().copied().max_by(|&a, &b| distance(from, a).total_cmp(&distance(from, b)));
        if let Some(end) = spots.first().and_then(|&first| farthest(first)) {
            self.shapes.extend(farthest(end).map(|other| (Shape::Segment(end, other), weight)));
        }
    }

    fn line(&mut self, points: &[Id], weight: Weight) {
        self.span(&points.iter().map(|&id| self.at(id)).collect::<Vec<_>>(), weight);
    }

    fn curve(&mut self, id: Id, curve: Curve) {
        let (start, [dx, dy]) = (self.at(id), self.coordinates.heading(id, self.decimals));
        let weight = match curve {
            Curve::Circle(..) => return self.shapes.push((Shape::Circle(start, dx.hypot(dy)), Weight::Plain)),
            Curve::Line(..) => Weight::Plain,
            Curve::Bisector([a, vertex, c]) => {
                [a, c].into_iter().for_each(|end| self.segment(vertex, end, Weight::Plain));
                Weight::Light
            }
            _ => Weight::Light,
        };
        let is_on = |&spot: &Spot| {
            spread(start, [start[0] + dx, start[1] + dy], spot).abs()
                <= SAME * dx.hypot(dy) * (1.0 + distance(start, spot))
        };
        self.span(&self.spots.iter().copied().filter(is_on).chain([start]).collect::<Vec<_>>(), weight);
    }

    fn relation(&mut self, relation: &Relation, weight: Weight) {
        match relation {
            Relation::Among(Predicate::Collinear | Predicate::IsMidpoint, points) => self.line(points, weight),
            Relation::Among(Predicate::Concyclic, points) => {
                let [a, b, c] = [0, 1, 2].map(|own| self.at(points[own]));
                let (far, near, area) = (distance(a, c).powi(2), distance(a, b).powi(2), 2.0 * spread(a, b, c));
                let offset = |axis: usize| (near * (c[axis] - a[axis]) - far * (b[axis] - a[axis])) / area;
                let centre = [a[0] + offset(1), a[1] - offset(0)];
                self.shapes.extend((area.abs() > SAME).then(|| (Shape::Circle(centre, distance(centre, a)), weight)));
            }
            Relation::Among(Predicate::Harmonic | Predicate::Same, _) => {}
            Relation::Among(_, points) => points.chunks(2).for_each(|ends| self.line(ends, weight)),
            Relation::Equation(measures, _) => measures.iter().for_each(|measure| match measure {
                Measure::SquaredDistance(ends) => self.line(ends, weight),
                Measure::Area(corners) => self.triangle(corners, weight),
                Measure::Ratio(points) => points.chunks(2).for_each(|ends| self.line(ends, weight)),
                _ => {}
            }),
        }
    }
}
