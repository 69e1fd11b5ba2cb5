//! Lays out plane curves, with a grid, their common points and a legend.

use super::canvas::{Anchor, Canvas, Hue, Lettering, Mark, Pen, Pixel, round_step};
use crate::report::picture::Plot;

/// In pixels.
const SIDE: f64 = 420.0;
const LEFT: f64 = 70.0;
const TOP: f64 = 34.0;
const LINE: f64 = 22.0;
/// The legend has no more lines, and no more characters in one.
const CURVES_NAMED: usize = 10;
const LONGEST_EQUATION: usize = 56;

fn pixel([x, y]: [f64; 2]) -> Pixel {
    [LEFT + x * SIDE, TOP + (1.0 - y) * SIDE]
}

/// Round values between `low` and `high`, each with its share of the way. Long numbers get more room.
fn ticks(low: f64, high: f64) -> Vec<(f64, String)> {
    let at_most = |number: f64| {
        let step = round_step((high - low) / number);
        let (place, first) = (step.log10().floor(), (low / step).ceil());
        let values = (0..=10).map(|index| (first + f64::from(index)) * step).filter(|&value| value <= high);
        let written = |value: f64| match place {
            _ if value == 0.0 => "0".to_owned(),
            -5.0..5.0 => format!("{value:.*}", -place as usize),
            _ => format!("{value:.*e}", ((value.abs() * 1.001).log10().floor() - place) as usize),
        };
        Vec::from_iter(values.map(|value| ((value - low) / (high - low), written(value).replace('-', "−"))))
    };
    let usual = at_most(9.0);
    if usual.iter().all(|tick| tick.1.chars().count() <= 6) { usual } else { at_most(4.0) }
}

fn equation(polynomial: &str) -> String {
    let start = &polynomial[..polynomial.floor_char_boundary(LONGEST_EQUATION)];
    match start.rfind(['+', '-']) {
        _ if start.len() == polynomial.len() => format!("{polynomial} = 0"),
        Some(sign) => format!("{} ... = 0", &start[..=sign]),
        None => "... = 0".to_owned(),
    }
}

pub(super) fn laid_out(plot: &Plot) -> Canvas {
    let ([low, high], named) = (plot.frame, plot.curves.len().min(CURVES_NAMED));
    let (bottom, legend) = (TOP + SIDE, TOP + SIDE + 48.0);
    let (width, height) = (LEFT + SIDE + 50.0, legend + LINE * named as f64 + 16.0);
    let mut canvas = Canvas { width, height, title: plot.caption.clone(), marks: Vec::new() };
    let share = |spot: [f64; 2]| [0, 1].map(|axis| (spot[axis] - low[axis]) / (high[axis] - low[axis]));
    let across = |axis: usize, at: f64| Vec::from([0.0, 1.0].map(|end| pixel([[at, end], [end, at]][axis])));
    for axis in [0, 1] {
        let ticks = ticks(low[axis], high[axis]);
        canvas.lines(Pen::solid(Hue::GRID, 1.0), ticks.iter().map(|tick| across(axis, tick.0)));
        for (at, value) in ticks {
            let [x, y] = pixel([at; 2]);
            let (at, anchor) = [([x, bottom + 17.0], Anchor::Middle), ([LEFT - 7.0, y + 4.0], Anchor::End)][axis];
            canvas.label(at, anchor, 12.0, Hue::FAINT, Lettering::Words(value));
        }
    }
    let zeros = share([0.0; 2]).into_iter().enumerate().filter(|(_, at)| (0.0..=1.0).contains(at));
    let border = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0]].map(pixel).to_vec();
    canvas.lines(Pen::solid(Hue::FAINT, 0.8), zeros.map(|(axis, at)| across(axis, at)).chain([border]));
    let [horizontal, vertical] = plot.axes.clone().map(Lettering::Polynomial);
    canvas.label([LEFT + SIDE + 10.0, bottom + 4.0], Anchor::Start, 17.0, Hue::INK, horizontal);
    canvas.label([LEFT, TOP - 12.0], Anchor::Middle, 17.0, Hue::INK, vertical);
    for (index, curve) in plot.curves.iter().enumerate() {
        let (pen, y) = (Pen::solid(Hue::CURVES[index % Hue::CURVES.len()], 2.2), legend + LINE * index as f64);
        let sample = (index < named).then(|| vec![[LEFT, y - 5.0], [LEFT + 22.0, y - 5.0]]);
        canvas.lines(pen, curve.paths.iter().map(|path| path.iter().copied().map(pixel).collect()).chain(sample));
        if index < named {
            let text = Lettering::Polynomial(equation(&curve.polynomial));
            canvas.label([LEFT + 32.0, y], Anchor::Start, 15.0, Hue::INK, text);
        }
    }
    let y = legend + LINE * named as f64;
    let sample = (!plot.solutions.is_empty()).then_some([LEFT + 11.0, y - 5.0]);
    for at in plot.solutions.iter().map(|&spot| pixel(share(spot))).chain(sample) {
        canvas.marks.push(Mark::Dot { at, radius: 4.0, hue: Hue::ACCENT, is_hollow: false });
    }
    canvas.label([LEFT + 32.0, y], Anchor::Start, 15.0, Hue::INK, Lettering::Words(plot.caption.clone()));
    canvas
}
