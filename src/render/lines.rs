//! Breaks text into lines of a given width, and colours it.

use colored::Colorize;
use unicode_width::UnicodeWidthStr;

use crate::report::{Glyph, Piece, Status, Text};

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

/// Characters that stay on one line.
#[derive(Default)]
struct Word {
    runs: Vec<(String, Ink)>,
    /// How many words from here on make one formula, which moves to the next line whole if it fits there.
    keeps: usize,
}

impl Word {
    fn push(&mut self, characters: &str, ink: Ink) {
        match self.runs.last_mut() {
            Some((run, last)) if *last == ink => run.push_str(characters),
            _ => self.runs.push((characters.to_owned(), ink)),
        }
    }

    fn width(&self) -> usize {
        self.runs.iter().map(|(run, _)| run.width()).sum()
    }
}

fn words(text: &Text) -> Vec<Word> {
    let mut words = Vec::new();
    let mut word = Word::default();
    for piece in &text.0 {
        match piece {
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
                let (first, mut ink) = (words.len(), Ink::Plain);
                expr.print(|glyph| match glyph {
                    Glyph::Ink(characters) => word.push(characters, ink),
                    Glyph::Gap => words.push(std::mem::take(&mut word)),
                    Glyph::MarkStart => ink = Ink::Marked,
                    Glyph::MarkEnd => ink = Ink::Plain,
                });
                let length = words.len() - first;
                if let Some(opening) = words.get_mut(first) {
                    opening.keeps = length;
                }
            }
        }
    }
    words.push(word);
    words
}

fn width_of(words: &[Word]) -> usize {
    words.iter().map(|word| word.width() + 1).sum::<usize>().saturating_sub(1)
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
        if column + width_of(&words(text)) > self.width && self.column > indent {
            self.end_line();
            self.pad_to(indent);
        } else {
            self.pad_to(column);
        }
        self.write(text, indent + 2);
    }

    /// Writes `text` from the current column; further lines start at `indent`.
    pub fn write(&mut self, text: &Text, indent: usize) {
        let words = words(text);
        for (index, word) in words.iter().enumerate() {
            if index > 0 {
                let formula = width_of(&words[index..=index + word.keeps]);
                let needed = if indent + formula <= self.width { formula } else { word.width() };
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
