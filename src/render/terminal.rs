//! Lays out blocks and errors for a terminal.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::lines::{Ink, Lines};
use crate::report::{Block, Error, Outcome, Step};

/// The columns at which the body and the note of a row start, from its indent, when their neighbours allow.
const BODY_COLUMN: usize = 4;
const NOTE_COLUMN: usize = 40;

#[derive(Clone, Copy)]
pub(crate) struct Page {
    pub width: usize,
    pub colour: bool,
}

impl Page {
    pub const PLAIN: Page = Page { width: 80, colour: false };

    pub fn blocks(self, blocks: &[Block]) -> String {
        let mut lines = Lines::new(self.width, self.colour);
        let both_rows =
            |first: &Block, second: &Block| matches!((first, second), (Block::Row { .. }, Block::Row { .. }));
        for neighbours in blocks.chunk_by(both_rows) {
            let leads = neighbours.iter().map(|block| match block {
                Block::Row { lead, .. } => lead.to_string().width() + 1,
                _ => 0,
            });
            let body_column = leads.max().unwrap_or(0).clamp(BODY_COLUMN, 24);
            for block in neighbours {
                write_block(&mut lines, block, body_column);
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

fn write_block(lines: &mut Lines, block: &Block, body_column: usize) {
    match block {
        Block::Paragraph { indent, text } => {
            lines.pad_to(*indent);
            lines.write(text, if *indent == 0 { 0 } else { indent + 2 });
        }
        Block::Row { indent, lead, body, note } => {
            lines.pad_to(*indent);
            lines.write(lead, *indent);
            lines.pad_to((indent + body_column).max(lines.column() + 1));
            lines.write(body, indent + body_column + 2);
            if !note.0.is_empty() {
                lines.place(note, (indent + NOTE_COLUMN).max(lines.column() + 3), indent + body_column + 4);
            }
        }
        Block::Flow { indent, items } => {
            for item in items {
                lines.place(item, (*indent).max(lines.column() + 2), *indent);
            }
        }
        Block::Peak { indent, peak } => {
            return write_block(lines, &Block::Flow { indent: *indent, items: peak.items() }, body_column);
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
