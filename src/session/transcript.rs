//! What a session has said, kept for `export`.

use std::collections::VecDeque;
use std::mem;
use std::sync::Arc;

use super::polynomial::{Illustration, Polynomials};
use crate::report::document::{Document, Part, Reply};
use crate::report::picture::Drawing;
use crate::report::{Block, Expr, Outcome, Piece, Step, Text, count};
use crate::run::{Budget, Stop};

/// In bytes, roughly. The oldest entries give way to new ones, and a long reply loses its middle.
const MOST_KEPT: usize = 32 << 20;
const LONGEST_REPLY: usize = 4 << 20;
const LONGEST_COMMAND: usize = 20_000;
/// What any entry, block or piece takes beside its text, and what a drawing is taken to.
const OVERHEAD: usize = 64;
const DRAWING: usize = 100_000;
/// A longer opening comment is no title.
const LONGEST_TITLE: usize = 100;

#[derive(Clone)]
enum Entry {
    /// One line. An empty one ends a paragraph.
    Comment(String),
    Part(Part),
    /// Finding a good figure takes time, so that waits for an export.
    Figure(Illustration),
}

#[derive(Clone, Default)]
pub(super) struct Transcript {
    entries: VecDeque<(Entry, usize)>,
    bytes: usize,
    forgotten_commands: usize,
    /// Those of the command that is running.
    steps: Vec<Step>,
    /// Whether the command that is running is left out.
    is_muted: bool,
}

impl Transcript {
    pub fn comment(&mut self, line: &str) {
        let line = abridged(line.trim_start_matches('#').trim());
        self.push(line.len(), Entry::Comment(line));
    }

    pub fn command(&mut self, name: &str, typed: &str) {
        // The last two are written by `save`, for no one to read.
        self.is_muted = matches!(name, "export" | "format" | "restore");
        if !self.is_muted {
            let typed = abridged(typed);
            self.push(typed.len(), Entry::Part(Part::Command(typed.into())));
        }
    }

    pub fn step(&mut self, step: &Step) {
        self.steps.push(step.clone());
    }

    /// Takes what `outcome` says out of it, so that nothing is copied.
    pub fn reply(&mut self, outcome: &mut Outcome, state: &Polynomials, seed: u64) {
        let steps = mem::take(&mut self.steps);
        if mem::take(&mut self.is_muted) {
            return;
        }
        let length = steps.len();
        let (derivation, traced) = shortened(steps.into_iter().flat_map(|step| step.blocks).collect());
        let (body, said) = shortened(mem::take(&mut outcome.body));
        let error = outcome.error.clone();
        let size = traced + said + error.as_ref().map_or(0, |error| 8 * OVERHEAD + error.message().len());
        let reply = Reply { command: outcome.command, steps: length, derivation, body, error };
        self.push(size, Entry::Part(Part::Reply(Arc::new(reply))));
        let drawing = outcome.drawing.take().map(|drawing| Entry::Part(Part::Drawing(drawing)));
        if let Some(entry) = drawing.or_else(|| Illustration::of(outcome, state, seed).map(Entry::Figure)) {
            self.push(DRAWING, entry);
        }
    }

    fn push(&mut self, bytes: usize, entry: Entry) {
        self.entries.push_back((entry, bytes + OVERHEAD));
        self.bytes += bytes + OVERHEAD;
        // A reply goes with its command.
        let mut is_headless = false;
        while (self.bytes > MOST_KEPT || is_headless)
            && let Some((oldest, bytes)) = self.entries.pop_front()
        {
            self.bytes -= bytes;
            self.forgotten_commands += usize::from(matches!(oldest, Entry::Part(Part::Command(_))));
            is_headless =
                !matches!(self.entries.front(), None | Some((Entry::Comment(_) | Entry::Part(Part::Command(_)), _)));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.entries.iter().all(|entry| matches!(&entry.0, Entry::Comment(line) if line.is_empty()))
    }

    /// Only with a budget are figures drawn. Once it is spent, the rest are left out.
    pub fn document(&self, budget: Option<&Budget>) -> Result<Document, Stop> {
        let (mut parts, mut in_paragraph, mut last_drawing) = (Vec::new(), false, None::<Arc<Drawing>>);
        if self.forgotten_commands > 0 {
            let forgotten = count(self.forgotten_commands, "earlier command");
            parts.push(Part::Prose(format!("This session is too long to keep whole. It had {forgotten}.")));
        }
        for (entry, _) in &self.entries {
            let continues = mem::replace(&mut in_paragraph, matches!(entry, Entry::Comment(line) if !line.is_empty()));
            let part = match (entry, parts.last_mut()) {
                (Entry::Comment(line), _) if line.is_empty() => None,
                (Entry::Comment(line), Some(Part::Prose(paragraph))) if continues => {
                    paragraph.extend([" ", line]);
                    None
                }
                (Entry::Comment(line), _) => Some(Part::Prose(line.clone())),
                (Entry::Part(part), _) => Some(part.clone()),
                (Entry::Figure(figure), _) => match budget.map_or(Ok(None), |budget| figure.drawn(budget)) {
                    Ok(drawing) => drawing.map(|drawing| Part::Drawing(Arc::new(drawing))),
                    Err(Stop::Interrupt) => return Err(Stop::Interrupt),
                    Err(stop) => Some(Part::Prose(format!("The figure is left out: {stop}."))),
                },
            };
            // `draw` after `prove` would show the same figure again.
            parts.extend(part.filter(|part| match part {
                Part::Drawing(drawing) => last_drawing.replace(drawing.clone()).as_ref() != Some(drawing),
                _ => true,
            }));
        }
        let title = match parts.first() {
            Some(Part::Prose(opening)) if self.forgotten_commands == 0 => take_title(opening),
            _ => None,
        };
        let Some((title, rest)) = title else { return Ok(Document { title: "An eqlab session".to_owned(), parts }) };
        parts.splice(..1, (!rest.is_empty()).then_some(Part::Prose(rest)));
        Ok(Document { title, parts })
    }
}

/// The first sentence of a paragraph if that is short, and the rest.
fn take_title(paragraph: &str) -> Option<(String, String)> {
    let (first, rest) = paragraph.split_once(". ").unwrap_or((paragraph.trim_end_matches('.'), ""));
    (1..=LONGEST_TITLE).contains(&first.chars().count()).then(|| (first.to_owned(), rest.trim_start().to_owned()))
}

fn abridged(text: &str) -> String {
    match text.floor_char_boundary(LONGEST_COMMAND) {
        end if end < text.len() => format!("{} ...", &text[..end]),
        _ => text.to_owned(),
    }
}

fn size(block: &Block) -> usize {
    let expr = |expr: &Expr| expr.nodes.iter().map(|node| size_of_val(node) + node.name.len()).sum::<usize>();
    let piece = |piece: &Piece| match piece {
        Piece::Words(text) | Piece::Label(text) | Piece::Code(text) => OVERHEAD + text.len(),
        Piece::Math(math) => OVERHEAD + expr(math),
        Piece::Verdict(..) => OVERHEAD,
    };
    let text = |text: &Text| text.0.iter().map(piece).sum::<usize>();
    OVERHEAD
        + match block {
            Block::Paragraph { text: own, .. } => text(own),
            Block::Row { lead, body, note, .. } => text(lead) + text(body) + text(note),
            Block::Flow { items, .. } => items.iter().map(text).sum(),
            Block::Peak { peak, .. } => peak.terms.iter().map(expr).sum(),
            Block::Verbatim(lines) => lines.len(),
            Block::Blank => 0,
        }
}

/// The blocks, or their beginning and their end if they are too long, and their size.
fn shortened(mut blocks: Vec<Block>) -> (Vec<Block>, usize) {
    let whole = blocks.iter().map(size).sum();
    if whole <= LONGEST_REPLY {
        return (blocks, whole);
    }
    let fitting = |blocks: &mut dyn Iterator<Item = &Block>| {
        let fits = |room: &mut usize, block| room.checked_sub(size(block)).map(|rest| *room = rest);
        blocks.scan(LONGEST_REPLY / 2, fits).count()
    };
    let middle = fitting(&mut blocks.iter())..blocks.len() - fitting(&mut blocks.iter().rev());
    let remark = format!("... ({} left out for length)", count(middle.len(), "line"));
    blocks.splice(middle, [Block::indented(2, remark)]);
    blocks.shrink_to_fit();
    let kept = blocks.iter().map(size).sum();
    (blocks, kept)
}
