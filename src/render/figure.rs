//! Lays out a geometric figure, and finds room for the names of its points.

use std::f64::consts::TAU;

use super::canvas::{Anchor, Canvas, Hue, Lettering, Mark, Pen, Pixel, Stroke};
use crate::report::picture::{Picture, Shape, Weight, longer_side};

/// In pixels: the longer side of the drawing, the margin round it, and the height of a label.
const SIZE: f64 = 560.0;
const MARGIN: f64 = 48.0;
const LETTER: f64 = 17.0;
/// A circle that is this many times larger than the points are spread may leave the frame.
const REACH: f64 = 2.5;

/// A rectangle, by its centre and half its sides.
#[derive(Clone, Copy)]
struct Area {
    centre: Pixel,
    half: Pixel,
}

impl Area {
    /// How far apart they are. It is negative if they overlap.
    fn gap(self, other: Self) -> f64 {
        let along = |axis: usize| (self.centre[axis] - other.centre[axis]).abs() - self.half[axis] - other.half[axis];
        along(0).max(along(1))
    }

    fn gap_to(self, shape: Shape) -> f64 {
        let [x, y] = self.centre;
        let nearest = match shape {
            Shape::Circle([cx, cy], radius) => {
                let share = radius / (x - cx).hypot(y - cy).max(1e-9);
                [cx + share * (x - cx), cy + share * (y - cy)]
            }
            Shape::Segment([ax, ay], [bx, by]) => {
                let (dx, dy) = (bx - ax, by - ay);
                let share = (((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy).max(1e-9)).clamp(0.0, 1.0);
                [ax + share * dx, ay + share * dy]
            }
        };
        self.gap(Self { centre: nearest, half: [0.0; 2] })
    }
}

/// For each name, the place near its dot that is clearest of dots, lines and the labels before it.
fn labels(dots: &[(&str, Pixel)], shapes: &[Shape], canvas: Area) -> Vec<Area> {
    let mut placed: Vec<Area> = Vec::new();
    for &(name, [x, y]) in dots {
        let half = [0.36 * LETTER * name.chars().count() as f64, 0.45 * LETTER];
        let candidates = (0..24 * 5).map(|number| {
            let ((sin, cos), ring) = ((f64::from(number % 24) * TAU / 24.0).sin_cos(), f64::from(number / 24));
            let reach = |axis: usize| half[axis] + 7.0 + 8.0 * ring;
            let area = Area { centre: [x + reach(0) * cos, y + reach(1) * sin], half };
            let cost = |gap: f64, room: f64| (room - gap).max(0.0);
            let others = placed.iter().copied().chain(dots.iter().map(|dot| Area { centre: dot.1, half: [3.0; 2] }));
            let collisions: f64 =
                others.map(|other| 40.0 * cost(area.gap(other), 1.0) + cost(area.gap(other), 8.0)).sum();
            let crossings: f64 = shapes.iter().map(|&shape| 2.0 * cost(area.gap_to(shape), 3.0)).sum();
            let outside = |axis: usize| {
                cost(canvas.half[axis] - half[axis] - (area.centre[axis] - canvas.centre[axis]).abs(), 0.0)
            };
            let outward = (area.centre[0] - canvas.centre[0]).hypot(area.centre[1] - canvas.centre[1]) / 30.0;
            (collisions + crossings + 40.0 * (outside(0) + outside(1)) + 12.0 * ring - outward, area)
        });
        placed.extend(candidates.min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1));
    }
    placed
}

pub(super) fn laid_out(picture: &Picture) -> Canvas {
    let frame @ [low, high] = picture.frame(REACH);
    let (scale, caption) = (SIZE / longer_side(frame), &picture.caption);
    let inner = [0, 1].map(|axis| (high[axis] - low[axis]) * scale);
    let width = (inner[0] + 2.0 * MARGIN).max(0.52 * LETTER * caption.chars().count() as f64 + 20.0).ceil();
    let drawn = (inner[1] + 2.0 * MARGIN).ceil();
    let height = drawn + if caption.is_empty() { 0.0 } else { 2.0 * LETTER };
    let pixel = |[x, y]: Pixel| [(width - inner[0]) / 2.0 + (x - low[0]) * scale, MARGIN + (high[1] - y) * scale];
    let title = if caption.is_empty() { "A figure" } else { caption }.to_owned();
    let (mut canvas, mut shapes) = (Canvas { width, height, title, marks: Vec::new() }, Vec::new());
    for (weight, pen) in [
        (Weight::Light, Pen { is_dashed: true, ..Pen::solid(Hue::FAINT, 1.0) }),
        (Weight::Plain, Pen::solid(Hue::INK, 1.2)),
        (Weight::Strong, Pen::solid(Hue::ACCENT, 2.6)),
    ] {
        let mut strokes = Vec::new();
        for (shape, _) in picture.shapes.iter().filter(|own| own.1 == weight) {
            let shape = match *shape {
                Shape::Segment(start, end) => Shape::Segment(pixel(start), pixel(end)),
                Shape::Circle(centre, radius) => Shape::Circle(pixel(centre), radius * scale),
            };
            let stroke = match shape {
                Shape::Segment(start, end) => Stroke::Line(vec![start, end]),
                Shape::Circle(centre, radius) => Stroke::Circle(centre, radius),
            };
            let is_new = !shapes.contains(&shape);
            strokes.extend((is_new || weight == Weight::Strong).then_some(stroke));
            shapes.extend(is_new.then_some(shape));
        }
        canvas.marks.push(Mark::Strokes(pen, strokes));
    }
    let dots: Vec<(&str, Pixel)> = picture.dots.iter().map(|dot| (&*dot.name, pixel(dot.at))).collect();
    let room = Area { centre: [width / 2.0, drawn / 2.0], half: [width / 2.0, drawn / 2.0] };
    for (dot, Area { centre: [x, y], .. }) in picture.dots.iter().zip(labels(&dots, &shapes, room)) {
        let hue = if dot.is_marked { Hue::ACCENT } else { Hue::INK };
        canvas.marks.push(Mark::Dot { at: pixel(dot.at), radius: 3.2, hue, is_hollow: dot.is_free });
        canvas.label([x, y + 0.33 * LETTER], Anchor::Middle, LETTER, hue, Lettering::Name(dot.name.clone()));
    }
    if !caption.is_empty() {
        let at = [width / 2.0, height - LETTER];
        canvas.label(at, Anchor::Middle, LETTER, Hue::ACCENT, Lettering::Words(caption.clone()));
    }
    canvas
}
