//! How the names in a certificate are shown, so that different ones never look alike.

use std::cell::Cell;

use super::{Fault, require};
use crate::report::Lexicon;

/// Beside ASCII, the characters that are shown as they are, since they resemble no other.
const DISTINCT: &str = "äöüéèàçñαβγδεζηθλμξπστφψω∘⊕⊗⊓⊔";

const MOST_BYTES: usize = 1 << 28;
/// For the signs around a name, and for keeping it.
const BYTES_BESIDE_NAME: usize = 8;

/// The bytes of a statement so far. A name or a rule is written once and may be shown many times, so a small file
/// could stand for more text than the memory holds.
#[derive(Default)]
pub(super) struct Length(Cell<usize>);

impl Length {
    pub fn add(&self, name: &str) -> Result<(), Fault> {
        self.0.set(self.0.get() + BYTES_BESIDE_NAME + name.len());
        require(self.0.get() <= MOST_BYTES, "its statement is too long to show")
    }
}

/// The name of a fact, or else its id. It stands before the statement, and must not read as the start of that.
pub(super) fn shown_name(id: &str, name: &str) -> String {
    let name = if name.is_empty() { id } else { name };
    let last_word = name.rsplit(|next| !is_in_word(next)).next().unwrap_or_default();
    let is_closed = name.ends_with(')') || !last_word.is_empty() && !Lexicon::KEYWORDS.contains(&last_word);
    let is_plain = name.chars().all(|next| is_distinct(next) && !" ='".contains(next));
    if is_plain && is_closed { name.to_owned() } else { quoted(name) }
}

/// The name of a variable or a parameter of polynomials.
pub(crate) fn shown_variable(name: &str) -> String {
    let is_plain = name.trim_end_matches('\'').chars().all(|next| is_distinct(next) && is_in_word(next));
    if is_plain { name.to_owned() } else { quoted(name) }
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub(super) fn is_distinct(character: char) -> bool {
    matches!(character, ' '..='~') || DISTINCT.contains(character)
}

pub(super) fn quoted(name: &str) -> String {
    let escaped = name.chars().map(|character| match character {
        '\'' | '\\' => format!("\\{character}"),
        _ if is_distinct(character) => character.to_string(),
        _ => character.escape_unicode().to_string(),
    });
    format!("'{}'", escaped.collect::<String>())
}
