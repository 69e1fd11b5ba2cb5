//! Mathematics as LaTeX, in a line of text that may be broken.

use super::characters::{BREAK, Face, escaped, symbol};
use crate::render::typeset::{Kind, Token};

/// An underline cannot be broken, so a redex with more tokens is only coloured.
const LONGEST_UNDERLINED: usize = 40;
const UNBROKEN_CHARACTERS: usize = 20;
/// Beyond ASCII a character may be set as its number in a box, which is wide.
const UNBROKEN_BOXES: usize = 4;

/// In pieces, since a box cannot be broken.
fn upright(text: &str, command: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    let piece = |piece: &[char]| format!("\\{command}{{{}}}", escaped(&String::from_iter(piece), Face::Roman));
    let is_wide = characters.iter().filter(|own| !own.is_ascii()).count() > UNBROKEN_BOXES;
    characters
        .chunks(if is_wide { UNBROKEN_BOXES } else { UNBROKEN_CHARACTERS })
        .map(piece)
        .collect::<Vec<_>>()
        .join(BREAK)
}

fn signs(text: &str) -> String {
    let sign = |character: char| match (character, symbol(character)) {
        (_, Some(command)) => command,
        ('(' | ')' | '[' | ']' | '+' | '-' | '=' | '/' | '!' | '?' | '.' | ',' | ':' | ';', _) => character.to_string(),
        _ => upright(&character.to_string(), "text"),
    };
    text.chars().map(sign).collect()
}

fn written(token: &Token) -> String {
    let text = &*token.text;
    match token.kind {
        Kind::Variable if text.bytes().all(|byte| byte.is_ascii_alphabetic()) => match text.len() {
            1 => text.to_owned(),
            _ => format!("\\mathit{{{text}}}"),
        },
        Kind::Variable => text.chars().next().and_then(symbol).unwrap_or_else(|| upright(text, "textit")),
        Kind::Index => format!("_{{{text}}}"),
        Kind::Primes => format!("{{}}^{{{}}}", "\\prime".repeat(text.len())),
        Kind::Name => upright(text, "text"),
        Kind::Keyword => upright(text, "textbf"),
        Kind::Number => {
            let pieces = text.as_bytes().chunks(UNBROKEN_CHARACTERS).map(String::from_utf8_lossy);
            pieces.collect::<Vec<_>>().join(BREAK)
        }
        Kind::Fraction => format!("\\tfrac{{{}}}", text.replace('/', "}{")),
        Kind::Operator if text.contains(['=', '≠', '≈', '<', '>', '≤', '≥', '→', '⇒', '⇔']) => {
            format!("\\mathrel{{{}}}", signs(text))
        }
        Kind::Operator => format!("\\mathbin{{{}}}", signs(text)),
        Kind::Sign if matches!(text, "(" | ")" | "," | "−") => signs(text),
        Kind::Sign => format!("{{{}}}", signs(text)),
        Kind::Times => "\\mkern1mu\\penalty5000 ".to_owned(),
        Kind::Space => format!("\\ {BREAK}"),
    }
}

/// Without the dollar signs round it.
pub(super) fn math(tokens: &[Token]) -> String {
    let (mut out, mut at) = (String::new(), 0usize);
    for run in tokens.chunk_by(|one, next| one.is_marked == next.is_marked) {
        out += match (run[0].is_marked, run.len()) {
            (false, _) => "",
            (true, ..=LONGEST_UNDERLINED) => "\\redex{",
            (true, _) => "\\longredex{",
        };
        let mut level = 0;
        for token in run {
            let (previous, next) = (at.checked_sub(1).map(|before| &tokens[before]), tokens.get(at + 1));
            out += &"}".repeat(usize::saturating_sub(level, token.level));
            for _ in level..token.level {
                // An exponent needs something to stand on that has none yet.
                out += if out.ends_with('}') && previous.is_none_or(|own| own.kind != Kind::Index) {
                    "{}^{"
                } else {
                    "^{"
                };
            }
            level = token.level;
            // TeX makes its own spaces round operators and after commas.
            let is_spaced = [previous, next].into_iter().flatten().any(|own| own.kind == Kind::Operator);
            match token.kind {
                Kind::Space if is_spaced => {}
                Kind::Space if previous.is_some_and(|own| own.text == ",") => out += "\\penalty900 ",
                Kind::Sign if token.text == "(" && previous.is_some() => out += "(\\penalty9000 ",
                _ => out += &written(token),
            }
            at += 1;
        }
        out += &"}".repeat(level + usize::from(run[0].is_marked));
    }
    out
}
