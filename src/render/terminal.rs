//! Lays out blocks and errors for a terminal.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::lines::{Ink, Lines, NOTE_GAP, width_of};
use crate::report::{Block, Error, Outcome, Step, Text};

/// Where the body and the note of a row start, from its indent.
#[derive(Clone, Copy)]
struct Columns {
    body: usize,
    note: usize,
}

impl Columns {
    const USUAL: Self = Self { body: 4, note: 40 };
    const LAST_BODY: usize = 24;

    /// The bodies clear every lead, and the notes stand where most of them line up.
    fn shared_by(blocks: &[Block], width: usize) -> Self {
        let rows = blocks.iter().filter_map(|block| match block {
            Block::Row { indent, lead, body, note } => Some((indent, lead, body, note)),
            _ => None,
        });
        let body =
            rows.clone().map(|row| lead_width(row.1)).max().unwrap_or(0).clamp(Self::USUAL.body, Self::LAST_BODY);
        let places = rows.filter(|row| !row.3.0.is_empty()).map(|(indent, _, text, note)| {
            body + width_of(text) + NOTE_GAP..=width.saturating_sub(indent + width_of(note))
        });
        let places: Vec<_> = places.collect();
        let aligned = |column: &usize| places.iter().filter(|place| place.contains(column)).count();
        let candidates = Self::USUAL.note..width.min(2 * Self::USUAL.note);
        Self { body, note: candidates.rev().max_by_key(aligned).unwrap_or(Self::USUAL.note) }
    }
}

/// With the space after it. One is enough after a number like `r10`, which cannot be taken for a part of the body.
fn lead_width(lead: &Text) -> usize {
    let lead = lead.to_string();
    let is_number = lead.len() == 3 && lead.bytes().skip(1).all(|byte| byte.is_ascii_digit());
    lead.width() + if is_number { 1 } else { 2 }
}

#[derive(Clone, Copy)]
pub(crate) struct Page {
    pub width: usize,
    pub colour: bool,
}

impl Page {
    pub const PLAIN: Page = Page { width: 80, colour: false };

    pub fn blocks(self, blocks: &[Block]) -> String {
        let mut lines = Lines::new(self.width, self.colour);
        for neighbours in blocks.chunk_by(Block::aligns_with) {
            let columns = Columns::shared_by(neighbours, self.width);
            for block in neighbours {
                write_block(&mut lines, block, columns);
            }
        }
        lines.written
    }

    /// The message, the line with a caret under the culprit, and the hint.
    pub fn error(self, error: &Error) -> String {
        let mut lines = Lines::new(self.width, self.colour);
        lines.ink(if error.is_failed_check() { "failed: " } else { "error: " }, Ink::Bad);
        lines.write(&printable(error.message()).into(), 2);
        lines.end_line();
        if let Some(place) = error.place() {
            let margin = " ".repeat(place.line.to_string().len());
            if let Some(file) = &place.file {
                lines.ink(&format!("{margin}--> {}:{}:{}", printable(file), place.line, place.column), Ink::Faint);
                lines.end_line();
            }
            let [before, culprit, after] = [&place.before, &place.culprit, &place.after].map(|part| printable(part));
            lines.ink(&format!("{} | ", place.line), Ink::Faint);
            lines.ink(&format!("{before}{culprit}{after}"), Ink::Plain);
            lines.end_line();
            lines.ink(&format!("{margin} | "), Ink::Faint);
            lines.pad_to(lines.column() + before.width());
            lines.ink(&"^".repeat(culprit.width().max(1)), Ink::Bad);
            lines.end_line();
        }
        if let Some(hint) = error.hint() {
            lines.ink("hint: ", Ink::Label);
            lines.write(&printable(hint).into(), 6);
            lines.end_line();
        }
        lines.written
    }
}

fn write_block(lines: &mut Lines, block: &Block, columns: Columns) {
    match block {
        Block::Paragraph { indent, text } => {
            lines.pad_to(*indent);
            lines.write(text, if *indent == 0 { 0 } else { indent + 2 });
        }
        Block::Row { indent, lead, body, note } => {
            lines.pad_to(*indent);
            lines.write(lead, *indent);
            lines.pad_to((indent + columns.body).max(lines.column() + 1));
            lines.write(body, indent + columns.body + 2);
            if !note.0.is_empty() {
                lines.annotate(note, indent + columns.note, indent + columns.body + 4);
            }
        }
        Block::Flow { indent, items } => {
            for item in items {
                lines.place(item, (*indent).max(lines.column() + 2), *indent);
            }
        }
        Block::Peak { indent, peak } => {
            return write_block(lines, &Block::Flow { indent: *indent, items: peak.items() }, columns);
        }
        Block::Verbatim(verbatim) => lines.ink(verbatim.trim_end_matches('\n'), Ink::Plain),
        Block::Blank => {}
    }
    lines.end_line();
}

/// Keeps a file's control characters from steering the terminal.
fn printable(text: &str) -> String {
    text.replace('\t', " ").replace(char::is_control, "\u{fffd}")
}

impl fmt::Display for Step {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&Page::PLAIN.blocks(&self.blocks))
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.steps.iter().try_for_each(|step| step.fmt(formatter))?;
        formatter.write_str(&Page::PLAIN.blocks(&self.body))?;
        self.error.iter().try_for_each(|error| formatter.write_str(&Page::PLAIN.error(error)))
    }
}
