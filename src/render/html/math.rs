//! Mathematics as styled text, which unlike MathML is broken into lines by every browser.

use crate::render::svg::escaped;
use crate::render::typeset::{Kind, Token};

pub(super) fn math(tokens: &[Token]) -> String {
    let mut out = String::from(r#"<span class="math">"#);
    for run in tokens.chunk_by(|one, next| one.is_marked == next.is_marked) {
        let mut level = 0;
        out += if run[0].is_marked { "<mark>" } else { "" };
        for (index, token) in run.iter().enumerate() {
            out += &"</sup>".repeat(usize::saturating_sub(level, token.level));
            out += &"<sup>".repeat(token.level.saturating_sub(level));
            level = token.level;
            let text = escaped(&token.text);
            out += &match token.kind {
                Kind::Variable => format!("<i>{text}</i>"),
                Kind::Index => format!("<sub>{text}</sub>"),
                Kind::Primes => "′".repeat(text.len()),
                Kind::Keyword => format!("<b>{text}</b>"),
                // The slash is hidden, and is there for those who copy or listen.
                Kind::Fraction => {
                    let parts = text.replace('/', "</span><span>/</span><span>");
                    format!(r#"<span class="fraction"><span>{parts}</span></span>"#)
                }
                Kind::Times => "\u{202f}".to_owned(),
                Kind::Space if run.get(index + 1).is_some_and(|next| next.kind == Kind::Operator) => {
                    "\u{a0}".to_owned()
                }
                _ => text,
            };
        }
        out += &"</sup>".repeat(level);
        out += if run[0].is_marked { "</mark>" } else { "" };
    }
    out + "</span>"
}
