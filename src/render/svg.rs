//! A picture as SVG.

use std::f64::consts::TAU;

use crate::report::picture::{Picture, Shape, Weight, longer_side};

type Pixel = [f64; 2];

/// In pixels: the longer side of the drawing, the margin round it, and the height of a label.
const SIZE: f64 = 560.0;
const MARGIN: f64 = 48.0;
const LETTER: f64 = 17.0;
/// A circle that is this many times larger than the points are spread may leave the frame.
const REACH: f64 = 2.5;
const ACCENT: &str = "#c2261d";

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

fn escaped(text: &str) -> String {
    let text: String =
        text.chars().filter(|own| !own.is_control() && !matches!(own, '\u{fffe}' | '\u{ffff}')).collect();
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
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

pub(crate) fn svg(picture: &Picture) -> String {
    let frame @ [low, high] = picture.frame(REACH);
    let (scale, caption) = (SIZE / longer_side(frame), &picture.caption);
    let inner = [0, 1].map(|axis| (high[axis] - low[axis]) * scale);
    let width = (inner[0] + 2.0 * MARGIN).max(0.52 * LETTER * caption.chars().count() as f64 + 20.0).ceil();
    let drawn = (inner[1] + 2.0 * MARGIN).ceil();
    let height = drawn + if caption.is_empty() { 0.0 } else { 2.0 * LETTER };
    let pixel = |[x, y]: Pixel| [(width - inner[0]) / 2.0 + (x - low[0]) * scale, MARGIN + (high[1] - y) * scale];
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="serif" font-size="{LETTER}" text-anchor="middle">"#
        ),
        format!("<title>{}</title>", escaped(if caption.is_empty() { "A figure" } else { caption })),
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
    ];
    let mut shapes = Vec::new();
    for (weight, style) in [
        (Weight::Light, r##"stroke="#7b8794" stroke-width="1" stroke-dasharray="5 4""##.to_owned()),
        (Weight::Plain, r##"stroke="#27313b" stroke-width="1.2""##.to_owned()),
        (Weight::Strong, format!(r#"stroke="{ACCENT}" stroke-width="2.6" class="conclusion""#)),
    ] {
        lines.push(format!(r#"<g fill="none" stroke-linecap="round" {style}>"#));
        for (shape, _) in picture.shapes.iter().filter(|own| own.1 == weight) {
            let shape = match *shape {
                Shape::Segment(start, end) => Shape::Segment(pixel(start), pixel(end)),
                Shape::Circle(centre, radius) => Shape::Circle(pixel(centre), radius * scale),
            };
            let element = match shape {
                Shape::Segment([ax, ay], [bx, by]) => format!(r#"<path d="M{ax:.1} {ay:.1}L{bx:.1} {by:.1}"/>"#),
                Shape::Circle([x, y], radius) => format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}"/>"#),
            };
            lines.extend((weight == Weight::Strong || !lines.contains(&element)).then_some(element));
            shapes.extend((!shapes.contains(&shape)).then_some(shape));
        }
        lines.push("</g>".to_owned());
    }
    let dots: Vec<(&str, Pixel)> = picture.dots.iter().map(|dot| (&*dot.name, pixel(dot.at))).collect();
    let canvas = Area { centre: [width / 2.0, drawn / 2.0], half: [width / 2.0, drawn / 2.0] };
    for (dot, label) in picture.dots.iter().zip(labels(&dots, &shapes, canvas)) {
        let ([x, y], ink) = (pixel(dot.at), if dot.is_marked { ACCENT } else { "#27313b" });
        let (fill, [left, top]) = (if dot.is_free { "white" } else { ink }, label.centre);
        lines.push(format!(
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="3.2" fill="{fill}" stroke="{ink}" stroke-width="1.4"/>"#
        ));
        let (baseline, name) = (top + 0.33 * LETTER, escaped(&dot.name));
        lines.push(format!(r#"<text x="{left:.1}" y="{baseline:.1}" fill="{ink}" font-style="italic">{name}</text>"#));
    }
    if !caption.is_empty() {
        let (x, y) = (width / 2.0, height - LETTER);
        lines.push(format!(r#"<text x="{x}" y="{y}" fill="{ACCENT}">{}</text>"#, escaped(caption)));
    }
    lines.join("\n") + "\n</svg>\n"
}
