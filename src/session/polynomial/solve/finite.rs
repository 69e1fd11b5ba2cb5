//! The solutions in GF(p).

use serde_json::{Map, json};

use crate::report::{Block, Outcome, count, label, text};
use crate::session::polynomial::flat::{Flat, Plain};
use crate::session::polynomial::print::advice;

impl<B: Plain> Flat<'_, B> {
    /// Each point has its multiplicity, and `distinct` counts those in the algebraic closure.
    pub(super) fn list_in_field(&self, points: &[(Vec<u64>, usize)], distinct: usize) -> Outcome {
        let (mut points, field) = (points.to_vec(), format!("GF({})", self.names.characteristic()));
        points.sort_unstable();
        let inside = if points.is_empty() { "No solution".to_owned() } else { count(points.len(), "solution") };
        let beyond = match distinct - points.len() {
            0 => "none beyond it".to_owned(),
            more => format!("{more} in its extensions"),
        };
        let end = if points.is_empty() { '.' } else { ':' };
        let mut outcome = Outcome::ok().say(format!("{inside} in {field}, and {beyond}{end}"));
        for (index, (point, multiplicity)) in points.iter().enumerate().take(self.folding.rows) {
            let values = self.symbols.iter().zip(point).map(|(name, value)| format!("{name} = {value}"));
            let values = values.enumerate().fold(text![], |line, (place, value)| {
                text![line, if place == 0 { "" } else { ", " }, self.folding.math(&value)]
            });
            let note = (*multiplicity > 1).then(|| format!("multiplicity {multiplicity}"));
            outcome = outcome.show([Block::row(label(&format!("s{}", index + 1)), values, note.unwrap_or_default())]);
        }
        if let more @ 1.. = points.len().saturating_sub(self.folding.rows) {
            outcome = outcome.show([Block::indented(2, format!("... and {}", count(more, "more solution"))), advice()]);
        }
        let entry = |(point, multiplicity): &(Vec<u64>, usize)| {
            let values = point.iter().map(|value| json!({"exact": value.to_string()}));
            json!({"multiplicity": multiplicity, "coordinates": Map::from_iter(self.symbols.iter().cloned().zip(values))})
        };
        let outcome = outcome.with("dimension", 0).with("complex", distinct).with("real", points.len());
        outcome.with("solutions", Vec::from_iter(points.iter().map(entry)))
    }
}
