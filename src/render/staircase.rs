//! Lays out the monomials in two variables, with the multiples of the leading ones shaded.

use super::canvas::{Anchor, Canvas, Hue, Lettering, Mark, Pen, round_step};
use crate::report::count;
use crate::report::picture::Staircase;

/// In pixels.
const WIDTH: f64 = 480.0;
const LONGEST_SIDE: f64 = 340.0;
const LARGEST_CELL: f64 = 34.0;
const TOP: f64 = 36.0;
/// In a smaller cell, monomials get no dots and corners no names.
const SMALLEST_CELL: f64 = 9.0;

/// How many monomials lie under the stairs, whose corners go from left to right, if finitely many do.
fn monomials_under(corners: &[[u32; 2]]) -> Option<u64> {
    let columns = corners.windows(2).map(|pair| u64::from(pair[1][0] - pair[0][0]) * u64::from(pair[0][1]));
    (corners.first()?[0] == 0 && corners.last()?[1] == 0).then(|| columns.sum())
}

pub(super) fn laid_out(staircase: &Staircase) -> Canvas {
    let mut corners = staircase.corners.clone();
    corners.sort_unstable();
    let ends = [0, 1].map(|axis| f64::from(corners.iter().map(|corner| corner[axis]).max().unwrap_or(0).max(2)) + 1.5);
    let cells = ends.map(|end| (LONGEST_SIDE / end).min(LARGEST_CELL));
    let (left, bottom) = ((WIDTH - ends[0] * cells[0]) / 2.0, TOP + ends[1] * cells[1]);
    let pixel = |[x, y]: [f64; 2]| [left + x * cells[0], bottom - y * cells[1]];
    let title = match monomials_under(&corners) {
        Some(number) => format!("The staircase, with {} under it", count(number, "monomial")),
        None => "The staircase, with infinitely many monomials under it".to_owned(),
    };
    let mut canvas = Canvas { width: WIDTH, height: (bottom + 60.0).ceil(), title: title.clone(), marks: Vec::new() };
    let (mut outline, mut height) = (Vec::new(), ends[1]);
    for [x, y] in corners.iter().map(|corner| corner.map(f64::from)) {
        outline.extend([pixel([x, height]), pixel([x, y])]);
        height = y;
    }
    outline.push(pixel([ends[0], height]));
    canvas.marks.push(Mark::Area(Hue::SHADE, [&outline[..], &[pixel(ends)]].concat()));
    let tips = [pixel([ends[0], 0.0]), pixel([0.0, ends[1]])];
    canvas.lines(Pen::solid(Hue::FAINT, 0.8), [vec![tips[0], pixel([0.0; 2]), tips[1]]]);
    canvas.lines(Pen::solid(Hue::CURVES[0], 1.8), [outline]);
    for axis in [0, 1] {
        let step = round_step((ends[axis] / 12.0).max(1.0));
        for value in (0..=12).map(|index| f64::from(index) * step).filter(|&value| value < ends[axis]) {
            let [x, y] = pixel([value; 2]);
            let (at, anchor) = [([x, bottom + 20.0], Anchor::Middle), ([left - 10.0, y + 4.0], Anchor::End)][axis];
            canvas.label(at, anchor, 12.0, Hue::FAINT, Lettering::Words(value.to_string()));
        }
    }
    let [horizontal, vertical] = staircase.axes.clone().map(Lettering::Polynomial);
    canvas.label([tips[0][0] + 8.0, bottom + 4.0], Anchor::Start, 17.0, Hue::INK, horizontal);
    canvas.label([left, TOP - 10.0], Anchor::Middle, 17.0, Hue::INK, vertical);
    let cell = cells[0].min(cells[1]);
    let radius = (cell / 4.0).clamp(2.0, 3.6);
    let [columns, rows] = ends.map(|end| if cell < SMALLEST_CELL { 0 } else { end.ceil() as u32 });
    for spot in (0..columns).flat_map(|x| (0..rows).map(move |y| [x, y])) {
        if !corners.iter().any(|corner| corner[0] <= spot[0] && corner[1] <= spot[1]) {
            canvas.marks.push(Mark::Dot { at: pixel(spot.map(f64::from)), radius, hue: Hue::INK, is_hollow: true });
        }
    }
    for (number, corner) in (1..).zip(&staircase.corners) {
        let ([x, y], hue) = (pixel(corner.map(f64::from)), Hue::CURVES[0]);
        canvas.marks.push(Mark::Dot { at: [x, y], radius, hue, is_hollow: false });
        if cell >= SMALLEST_CELL {
            canvas.label([x + 5.0, y - 7.0], Anchor::Start, 14.0, hue, Lettering::Polynomial(format!("g{number}")));
        }
    }
    canvas.label([WIDTH / 2.0, bottom + 46.0], Anchor::Middle, 15.0, Hue::INK, Lettering::Words(title));
    canvas
}
