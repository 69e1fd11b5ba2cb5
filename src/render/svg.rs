//! A drawing as SVG.

use super::canvas::{Anchor, Canvas, Hue, Lettering, Mark, Pixel, Stroke};
use super::typeset::{Kind, polynomial};
use crate::report::picture::Drawing;

/// Text for XML or HTML, in an element or in an attribute with double quotes.
pub(super) fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            '\n' | '\t' => out.push(character),
            _ if character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') => out.push('\u{fffd}'),
            _ => out.push(character),
        }
    }
    out
}

fn path(points: &[Pixel]) -> String {
    let pairs: Vec<String> = points.iter().map(|[x, y]| format!("{x:.1} {y:.1}")).collect();
    format!("M{}", pairs.join("L"))
}

/// Not every viewer can shift a baseline, so exponents and indices are characters of their own.
fn formula(text: &str) -> String {
    let small = |digits: &str, table: &str| -> String {
        let shifted = |digit: char| table.chars().nth(digit.to_digit(10)? as usize);
        digits.chars().map(|digit| shifted(digit).unwrap_or(digit)).collect()
    };
    let all = polynomial(text);
    let tokens = all.iter().enumerate().map(|(index, token)| match token.kind {
        Kind::Number if token.level > 0 => small(&token.text, "⁰¹²³⁴⁵⁶⁷⁸⁹"),
        Kind::Index => small(&token.text, "₀₁₂₃₄₅₆₇₈₉"),
        Kind::Variable => format!(r#"<tspan font-style="italic">{}</tspan>"#, escaped(&token.text)),
        Kind::Fraction if all.get(index + 1).is_some_and(|next| next.kind == Kind::Times) => {
            format!("({})", token.text)
        }
        Kind::Times => "\u{200a}".to_owned(),
        _ => escaped(&token.text),
    });
    tokens.collect()
}

fn element(mark: &Mark) -> String {
    match mark {
        Mark::Strokes(pen, strokes) => {
            let style = match pen.hue {
                _ if pen.is_dashed => r#" stroke-dasharray="5 4""#,
                Hue::ACCENT => r#" class="conclusion""#,
                _ => "",
            };
            let strokes = strokes.iter().map(|stroke| match stroke {
                Stroke::Line(points) => format!("<path d=\"{}\"/>\n", path(points)),
                Stroke::Circle([x, y], radius) => format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.1}\"/>\n"),
            });
            let (hue, width, strokes) = (pen.hue.0, pen.width, strokes.collect::<String>());
            format!("<g fill=\"none\" stroke=\"#{hue}\" stroke-width=\"{width}\"{style}>\n{strokes}</g>")
        }
        Mark::Area(hue, corners) => format!(r##"<path d="{}Z" fill="#{}"/>"##, path(corners), hue.0),
        Mark::Dot { at: [x, y], radius, hue, is_hollow } => {
            let (fill, hue) = (if *is_hollow { Hue::PAPER.0 } else { hue.0 }, hue.0);
            format!(r##"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="#{fill}" stroke="#{hue}"/>"##)
        }
        Mark::Label { at: [x, y], anchor, size, hue: Hue(hue, _), text } => {
            let anchor = match anchor {
                Anchor::Start => r#" text-anchor="start""#,
                Anchor::Middle => "",
                Anchor::End => r#" text-anchor="end""#,
            };
            let (style, text) = match text {
                Lettering::Words(words) => ("", escaped(words)),
                Lettering::Name(name) => (r#" font-style="italic""#, escaped(name)),
                Lettering::Polynomial(text) => ("", formula(text)),
            };
            format!(r##"<text x="{x:.1}" y="{y:.1}" font-size="{size}" fill="#{hue}"{anchor}{style}>{text}</text>"##)
        }
    }
}

pub(crate) fn svg(drawing: &Drawing) -> String {
    let Canvas { width, height, title, marks } = Canvas::of(drawing);
    let opening = [
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" font-family="serif" text-anchor="middle" stroke-width="1.4" stroke-linecap="round" stroke-linejoin="round">"#
        ),
        format!("<title>{}</title>", escaped(&title)),
        format!(r##"<rect width="100%" height="100%" fill="#{}"/>"##, Hue::PAPER.0),
    ];
    opening.into_iter().chain(marks.iter().map(element)).collect::<Vec<_>>().join("\n") + "\n</svg>\n"
}
