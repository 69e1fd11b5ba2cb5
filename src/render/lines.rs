//! Breaks text into lines of a given width, and colours it.

use colored::Colorize;
use unicode_width::UnicodeWidthStr;

use crate::report::{Glyph, Piece, Status, Text};

/// The least space between a row and its note.
pub(super) const NOTE_GAP: usize = 3;

/// What a run of characters is, which decides its colour.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ink {
    Plain,
    Label,
    Code,
    Marked,
    Faint,
    Good,
    Doubtful,
    Bad,
}

pub(crate) fn paint(characters: &str, ink: Ink) -> String {
    match ink {
        Ink::Plain => return characters.to_owned(),
        Ink::Label => characters.cyan(),
        Ink::Code => characters.bold(),
        Ink::Marked => characters.underline(),
        Ink::Faint => characters.dimmed(),
        Ink::Good => characters.green().bold(),
        Ink::Doubtful => characters.yellow().bold(),
        Ink::Bad => characters.red().bold(),
    }
    .to_string()
}

/// Prose may hold these signs too, and is then broken like a formula.
const SIGNS: [&str; 6] = [":=", "=", "!=", "->", ">", "+"];

/// Characters that stay on one line.
#[derive(Default)]
struct Word {
    runs: Vec<(String, Ink)>,
    /// How deep in a formula the space before it lies; 0 in prose.
    depth: usize,
}

impl Word {
    /// One that follows a space in a formula, which holds more tightly than those around a sign in prose.
    fn at(depth: usize) -> Self {
        Self { runs: Vec::new(), depth: depth + 2 }
    }

    fn push(&mut self, characters: &str, ink: Ink) {
        match self.runs.last_mut() {
            Some((run, last)) if *last == ink => run.push_str(characters),
            _ => self.runs.push((characters.to_owned(), ink)),
        }
    }

    fn width(&self) -> usize {
        self.runs.iter().map(|(run, _)| run.width()).sum()
    }

    fn is_sign(&self) -> bool {
        matches!(&self.runs[..], [(run, _)] if SIGNS.contains(&run.as_str()))
    }
}

/// A polynomial comes in pieces, each up to a sign, with spaces between them.
fn awaits_summand(piece: &Piece) -> bool {
    matches!(piece, Piece::Math(expr) if matches!(&expr.nodes[..], [atom] if atom.name.ends_with(['+', '-'])))
}

fn words(text: &Text) -> Vec<Word> {
    let mut words = Vec::new();
    let mut word = Word::default();
    // The depth within each bracket that is open. In `(a + b)*(c + d)` the second lies deeper, as it starts in the
    // word that ends the first.
    let mut brackets = Vec::new();
    for (index, piece) in text.0.iter().enumerate() {
        match piece {
            Piece::Words(space) if space == " " && index > 0 && awaits_summand(&text.0[index - 1]) => {
                words.push(std::mem::replace(&mut word, Word::at(brackets.last().copied().unwrap_or(1))));
            }
            Piece::Words(prose) => {
                for (index, part) in prose.split(' ').enumerate() {
                    if index > 0 {
                        words.push(std::mem::take(&mut word));
                    }
                    word.push(part, Ink::Plain);
                }
            }
            Piece::Label(name) => word.push(name, Ink::Label),
            Piece::Code(typed) => word.push(&format!("`{typed}`"), Ink::Code),
            Piece::Verdict(Status::Unknown | Status::Partly, verdict) => word.push(verdict, Ink::Doubtful),
            Piece::Verdict(Status::Disproved, verdict) => word.push(verdict, Ink::Bad),
            Piece::Verdict(_, verdict) => word.push(verdict, Ink::Good),
            Piece::Math(expr) => {
                let mut ink = Ink::Plain;
                expr.print(|glyph| match glyph {
                    Glyph::Ink(characters) => {
                        for character in characters.chars() {
                            match character {
                                '(' => brackets.push(word.depth.max(brackets.last().copied().unwrap_or(1)) + 1),
                                ')' => _ = brackets.pop(),
                                _ => {}
                            }
                        }
                        word.push(characters, ink);
                    }
                    Glyph::Gap(depth) => words.push(std::mem::replace(&mut word, Word::at(depth))),
                    Glyph::MarkStart => ink = Ink::Marked,
                    Glyph::MarkEnd => ink = Ink::Plain,
                });
            }
        }
    }
    words.push(word);
    for index in 1..words.len() - 1 {
        if words[index].is_sign() && words[index].depth == 0 && words[index + 1].depth == 0 {
            (words[index].depth, words[index + 1].depth) = (2, 1);
        }
    }
    words
}

/// The width of the largest whole operand that starts at the first word and fits in `room`, or else of that word.
fn unbroken_width(words: &[Word], room: usize) -> usize {
    let (mut width, mut shallowest) = (words[0].width(), usize::MAX);
    let mut unbroken = width;
    for index in 1..=words.len() {
        let depth = words.get(index).map_or(0, |next| next.depth);
        if width <= room && depth <= shallowest {
            (unbroken, shallowest) = (width, depth);
        }
        if width > room || depth <= words[0].depth {
            break;
        }
        width += 1 + words[index].width();
    }
    unbroken
}

/// On one line.
pub(super) fn width_of(text: &Text) -> usize {
    text.to_string().width()
}

/// Text under construction, which knows its current column.
pub(super) struct Lines {
    pub written: String,
    column: usize,
    width: usize,
    colour: bool,
}

impl Lines {
    pub fn new(width: usize, colour: bool) -> Self {
        Self { written: String::new(), column: 0, width, colour }
    }

    pub fn column(&self) -> usize {
        self.column
    }

    pub fn end_line(&mut self) {
        self.written.truncate(self.written.trim_end_matches(' ').len());
        self.written.push('\n');
        self.column = 0;
    }

    pub fn pad_to(&mut self, column: usize) {
        self.ink(&" ".repeat(column.saturating_sub(self.column)), Ink::Plain);
    }

    pub fn ink(&mut self, characters: &str, ink: Ink) {
        self.column += characters.width();
        match self.colour && !characters.is_empty() {
            true => self.written.push_str(&paint(characters, ink)),
            false => self.written.push_str(characters),
        }
    }

    /// Writes `text` at `column` if it fits on this line, and otherwise from `indent` on the next.
    pub fn place(&mut self, text: &Text, column: usize, indent: usize) {
        if column + width_of(text) > self.width && self.column > indent {
            self.end_line();
            self.pad_to(indent);
        } else {
            self.pad_to(column);
        }
        self.write(text, indent + 2);
    }

    /// Writes `note` as near to `column` as the margin allows: on this line if there is room, and else on the next,
    /// but not before `indent`.
    pub fn annotate(&mut self, note: &Text, column: usize, indent: usize) {
        let latest = self.width.saturating_sub(width_of(note));
        if latest < self.column + NOTE_GAP && self.column > indent {
            self.end_line();
        }
        self.pad_to(column.min(latest).max(indent).max(self.column + NOTE_GAP));
        self.write(note, indent + 2);
    }

    /// Writes `text` from the current column; further lines start at `indent`.
    pub fn write(&mut self, text: &Text, indent: usize) {
        let words = words(text);
        for (index, word) in words.iter().enumerate() {
            if index > 0 {
                let needed = unbroken_width(&words[index..], self.width.saturating_sub(indent));
                if self.column + 1 + needed > self.width && self.column > indent {
                    self.end_line();
                    self.pad_to(indent);
                } else {
                    let marked = |run: Option<&(String, Ink)>| run.is_some_and(|(_, ink)| *ink == Ink::Marked);
                    let inside = marked(words[index - 1].runs.last()) && marked(word.runs.first());
                    self.ink(" ", if inside { Ink::Marked } else { Ink::Plain });
                }
            }
            for (run, ink) in &word.runs {
                self.ink(run, *ink);
            }
        }
    }
}
