//! A session as Markdown: comments as prose, and everything else as the terminal shows it.

use super::Page;
use super::typeset::{Run, prose};
use crate::report::document::{Document, Part};

pub(crate) fn markdown(document: &Document) -> String {
    let mut out = format!("# {}\n", paragraph(&document.title));
    let is_prose = |part: &Part| matches!(part, Part::Prose(_));
    for group in document.parts.chunk_by(|one, next| !is_prose(one) && !is_prose(next)) {
        out += &match group {
            [Part::Prose(comment)] => format!("\n{}\n", paragraph(comment)),
            _ => fenced(&group.iter().map(shown).collect::<String>()),
        };
    }
    out
}

fn shown(part: &Part) -> String {
    match part {
        Part::Command(typed) => format!("eqlab> {}\n", typed.replace('\n', "\n  ...> ")),
        Part::Reply(reply) => {
            let error = reply.error.iter().map(|error| Page::PLAIN.error(error));
            [&reply.derivation, &reply.body].map(|blocks| Page::PLAIN.blocks(blocks)).into_iter().chain(error).collect()
        }
        Part::Prose(_) | Part::Drawing(_) => String::new(),
    }
}

fn printable(text: &str) -> String {
    text.replace(|character: char| character.is_control() && !matches!(character, '\n' | '\t'), "\u{fffd}")
}

/// The fence is longer than any run of backquotes inside it.
fn fenced(text: &str) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("\n{fence}text\n{}{fence}\n", printable(text))
}

fn paragraph(comment: &str) -> String {
    let (mut out, mut is_opening) = (String::new(), true);
    for run in prose(&printable(comment)) {
        match run {
            // Two spans in a row would run their backquotes together.
            Run::Code(typed) => out.extend([if out.ends_with('`') { " `" } else { "`" }, typed, "`"]),
            Run::Words(words) => {
                for character in words.chars() {
                    // After digits alone, `.` and `)` would start a list.
                    let is_markup = "\\`*_[]<>&#|~$".contains(character) || is_opening && "+-=.):".contains(character);
                    out.extend(is_markup.then_some('\\').into_iter().chain([character]));
                    is_opening &= character.is_ascii_digit();
                }
            }
            _ => {}
        }
    }
    out
}
