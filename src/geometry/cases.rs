//! Which intersections and bisectors make a statement true, told on one figure with numbers.

use super::coordinates::{Coordinates, choices};
use super::examples::{Effort, Spot, distance, spread};
use super::figure::{Curve, Id, Kind, Place};
use super::instance::Instance;
use crate::run::Stop;

/// Lengths that differ by less than this share are not told apart.
const MARGIN: f64 = 1e-6;

pub(crate) struct Cases {
    /// One of the figures, for the places of the points that they share.
    pub example: Instance,
    /// The named points that are the same in all of them.
    pub shared: Vec<Id>,
    /// The choices that matter, and whether the statement holds with them.
    pub rows: Vec<(Vec<String>, bool)>,
}

fn is_close(a: Spot, b: Spot) -> bool {
    distance(a, b) <= MARGIN * (1.0 + distance(a, [0.0, 0.0]))
}

impl Coordinates<'_> {
    /// None unless real figures of both kinds turn up. `degrees` counts the false and the true ones in general.
    pub fn cases(&self, degrees: [usize; 2]) -> Result<Option<Cases>, Stop> {
        let merit = |all: &[Instance]| {
            let real = || all.iter().filter(|own| own.decimals.is_some());
            let counts = [false, true].map(|holds| real().filter(|own| own.holds == holds).count());
            let clarity = real().map(|own| self.clarity(own)).fold(1.0, f64::min);
            let is_general = counts.iter().zip(degrees).all(|(&own, most)| (1..=most).contains(&own));
            is_general.then(|| (counts[0] + counts[1]) as f64 + clarity)
        };
        let mut figures = self.best_choice(Effort { least: 12, most: 100 }, &merit)?;
        figures.retain(|own| own.decimals.is_some());
        let Some(example) = figures.first().cloned() else { return Ok(None) };
        let decimals: Vec<&[f64]> = figures.iter().filter_map(|own| own.decimals.as_deref()).collect();
        // Figures are in one group as long as they have made the same choices.
        let (mut groups, mut columns, mut shared) = (vec![0; figures.len()], Vec::new(), Vec::new());
        for (id, item) in self.figure.items.iter().enumerate() {
            let place =
                |own: &&[f64]| if self.figure.is_point(id) { self.spot(id, own) } else { self.heading(id, own) };
            let places: Vec<Spot> = decimals.iter().map(place).collect();
            shared.extend(
                (item.is_named && self.figure.is_point(id) && places.iter().all(|&own| is_close(own, places[0])))
                    .then_some(id),
            );
            let twin = |own: usize| (0..own).find(|&it| groups[it] == groups[own] && is_close(places[it], places[own]));
            let finer: Vec<usize> = (0..figures.len()).map(|own| twin(own).unwrap_or(own)).collect();
            if finer != groups {
                columns.push(self.labels(id, &decimals, &groups, &finer));
                groups = finer;
            }
        }
        let rows = |columns: &[Vec<String>]| {
            let row =
                |(own, figure): (usize, &Instance)| (columns.iter().map(|it| it[own].clone()).collect(), figure.holds);
            let mut rows: Vec<(Vec<String>, bool)> = figures.iter().enumerate().map(row).collect();
            rows.sort();
            rows.dedup();
            rows
        };
        for place in (0..columns.len()).rev() {
            let column = columns.remove(place);
            if rows(&columns).windows(2).any(|pair| pair[0].0 == pair[1].0) {
                columns.insert(place, column);
            }
        }
        Ok(Some(Cases { example, shared, rows: rows(&columns) }))
    }

    /// For each figure, words for its choice of the item that tell it from the others of its group.
    fn labels(&self, id: Id, figures: &[&[f64]], groups: &[usize], finer: &[usize]) -> Vec<String> {
        let (figure, name) = (self.figure, self.figure.name(id));
        let all = |label: &dyn Fn(usize) -> Option<String>| {
            let labels: Vec<String> = (0..figures.len()).map(label).collect::<Option<_>>()?;
            let is_apart =
                |a: usize, b: usize| groups[a] != groups[b] || finer[a] == finer[b] || labels[a] != labels[b];
            (0..figures.len()).all(|a| (0..a).all(|b| is_apart(a, b))).then_some(labels)
        };
        let at = |point: Id, own: usize| self.spot(point, figures[own]);
        let by_place = |own: usize| format!("{name} is near ({:.2}, {:.2})", at(id, own)[0], at(id, own)[1]);
        if let Some(Curve::Bisector([a, vertex, c])) = figure.curve(id) {
            let kind = |own: usize| {
                let kind = if self.is_internal(id, figures[own]) == Some(true) { "internal" } else { "external" };
                format!("the bisector of {} is {kind}", figure.joined(&[a, vertex, c]))
            };
            return (0..figures.len()).map(kind).collect();
        }
        let mut landmarks: Vec<Id> = figure.named_points().into_iter().filter(|&own| own < id).collect();
        let mut is_on_line = false;
        if let Kind::Point(Place::Meet(first, second, _)) = figure.items[id].kind {
            let defining = [first, second].map(|curve| figure.items[curve].parts()).concat();
            landmarks.sort_by_key(|own| !defining.contains(own));
            is_on_line = !figure.is_circle(first) || !figure.is_circle(second);
        }
        landmarks.truncate(12);
        let is_at = |&point: &Id| {
            let word = |own: usize| if is_close(at(id, own), at(point, own)) { "is" } else { "is not" };
            all(&|own| Some(format!("{name} {} {}", word(own), figure.name(point))))
        };
        let nearer = |&point: &Id| {
            all(&|own| {
                let other = (0..figures.len()).find(|&it| groups[it] == groups[own] && finer[it] != finer[own])?;
                let gap = distance(at(id, own), at(point, own)) - distance(at(id, other), at(point, own));
                let word = if gap < 0.0 { "nearer to" } else { "farther from" };
                (gap.abs() > MARGIN).then(|| format!("{name} is the one {word} {}", figure.name(point)))
            })
        };
        let side = |ends: Vec<Id>| {
            all(&|own| {
                let area = spread(at(ends[0], own), at(ends[1], own), at(id, own));
                let (word, [from, to]) =
                    (if area > 0.0 { "left" } else { "right" }, [0, 1].map(|end| figure.name(ends[end])));
                (area.abs() > MARGIN).then(|| format!("{name} is {word} of the line from {from} to {to}"))
            })
        };
        (landmarks.iter().find_map(is_at))
            .or_else(|| landmarks.iter().filter(|_| is_on_line).find_map(nearer))
            .or_else(|| choices(&landmarks, 2).into_iter().find_map(side))
            .unwrap_or_else(|| (0..figures.len()).map(by_place).collect())
    }
}
