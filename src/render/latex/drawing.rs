//! A drawing as a `picture` environment, whose lines are PDF and whose labels are text.

use super::characters::{Face, escaped};
use super::math::math;
use crate::render::canvas::{Anchor, Canvas, Hue, Lettering, Mark, Pixel, Stroke};
use crate::render::typeset::polynomial;
use crate::report::picture::Drawing;

/// PostScript points to a pixel.
const SCALE: f64 = 0.52;
/// In pixels. TeX cannot measure a much wider box.
const WIDEST: f64 = 4000.0;
const LONGEST_LABEL: usize = 200;

fn colour(Hue(hex, _): Hue) -> [String; 3] {
    [0, 2, 4].map(|at| format!("{:.2}", f64::from(u8::from_str_radix(&hex[at..at + 2], 16).unwrap_or(0)) / 255.0))
}

fn path(points: &[Pixel]) -> String {
    let operators = ["m"].into_iter().chain(std::iter::repeat("l"));
    points.iter().zip(operators).map(|([x, y], operator)| format!("{x:.1} {y:.1} {operator} ")).collect()
}

/// Eight Bézier arcs.
fn circle([x, y]: Pixel, radius: f64) -> String {
    let angle = std::f64::consts::FRAC_PI_4;
    let handle = 4.0 / 3.0 * (angle / 4.0).tan();
    let spot = |eighth: u8, along: f64| {
        let (sin, cos) = (f64::from(eighth) * angle).sin_cos();
        format!("{:.2} {:.2}", x + radius * (cos - along * sin), y + radius * (sin + along * cos))
    };
    let arcs = (0..8).map(|at| format!("{} {} {} c ", spot(at, handle), spot(at + 1, -handle), spot(at + 1, 0.0)));
    format!("{} m {}", spot(0, 0.0), arcs.collect::<String>())
}

pub(super) fn picture(drawing: &Drawing) -> String {
    let Canvas { width, height, marks, .. } = Canvas::of(drawing);
    let scale = SCALE * (WIDEST / width).min(1.0);
    let (mut lines, mut labels) = (String::new(), String::new());
    let start = |text: &str| text.chars().take(LONGEST_LABEL).collect::<String>();
    for mark in &marks {
        match mark {
            Mark::Strokes(pen, strokes) => {
                let dashes = if pen.is_dashed { "5 4" } else { "" };
                lines += &format!("{} RG {} w [{dashes}] 0 d\n", colour(pen.hue).join(" "), pen.width);
                lines.extend(strokes.iter().map(|stroke| match stroke {
                    Stroke::Line(points) => path(points) + "S\n",
                    Stroke::Circle(centre, radius) => circle(*centre, *radius) + "S\n",
                }));
            }
            Mark::Area(hue, corners) => lines += &format!("{} rg {}f\n", colour(*hue).join(" "), path(corners)),
            Mark::Dot { at, radius, hue, is_hollow } => {
                let [fill, rim] = [if *is_hollow { Hue::PAPER } else { *hue }, *hue].map(|hue| colour(hue).join(" "));
                lines += &format!("{fill} rg {rim} RG 1.4 w [] 0 d {}B\n", circle(*at, *radius));
            }
            Mark::Label { at: [x, y], anchor, size, hue, text } => {
                let side = match anchor {
                    Anchor::Start => 'l',
                    Anchor::Middle => 'c',
                    Anchor::End => 'r',
                };
                let text = match text {
                    Lettering::Words(words) => escaped(&start(words), Face::Roman),
                    Lettering::Name(text) | Lettering::Polynomial(text) => {
                        format!("${}$", math(&polynomial(&start(text))))
                    }
                };
                let (size, hue) = (if *size < 15.0 { "scriptsize" } else { "small" }, colour(*hue).join(","));
                let text = format!("\\makebox[0pt][{side}]{{\\{size}\\textcolor[rgb]{{{hue}}}{{{text}}}}}");
                labels += &format!("\\put({x:.1},{:.1}){{{text}}}\n", height - y);
            }
        }
    }
    let opening = format!("q {scale:.4} 0 0 -{scale:.4} 0 0 cm 0 0 {width} {height} re W n 1 J 1 j");
    format!(
        "\\fitted{{\\unitlength={scale:.4}bp\\begin{{picture}}({width},{height})\n\
         \\put(0,{height}){{\\paint{{{opening}\n{lines}Q}}}}\n{labels}\\end{{picture}}}}"
    )
}
