//! Shows what a session does, as it happens, in text or JSON.

use serde_json::Value;

use super::marking::Marks;
use super::screen::Screen;
use super::typing::highlighted;
use crate::render::{Ink, paint};
use crate::report::{Outcome, Status, Step};
use crate::run::Stop;
use crate::session::Observer;

pub(super) const PROMPT: &str = "eqlab> ";
pub(super) const CONTINUATION: &str = "  ...> ";

/// How much of a long command is echoed.
const ECHOED_LINES: usize = 20;
const ECHOED_CHARACTERS: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    /// Comments, commands and results.
    Transcript,
    /// Errors and nothing else.
    Silent,
    /// Only the text under this key of the result, if the command has answered.
    Answer(&'static str),
    Json,
}

pub(super) struct Printer {
    pub screen: Screen,
    pub style: Style,
    pub shows_steps: bool,
    /// Whether it waits for Enter after showing a command.
    pub pauses: bool,
    pub marks: Marks,
    /// The steps that go into the next JSON line.
    steps: Vec<Step>,
    after_blank: bool,
}

impl Printer {
    pub fn new(screen: Screen, style: Style, shows_steps: bool) -> Self {
        Self {
            screen,
            style,
            shows_steps,
            pauses: false,
            marks: Marks::default(),
            steps: Vec::new(),
            after_blank: true,
        }
    }

    fn print(&mut self, text: &str) {
        if !text.is_empty() {
            self.after_blank = text == "\n" || text.ends_with("\n\n");
            self.screen.print(text);
        }
    }

    fn painted(&self, text: &str, ink: Ink) -> String {
        if self.screen.output.colour { paint(text, ink) } else { text.to_owned() }
    }

    fn print_json(&mut self, outcome: &mut Outcome) {
        outcome.steps = std::mem::take(&mut self.steps);
        self.screen.write(|out| outcome.write_json(self.shows_steps, out).and_then(|()| out.write_all(b"\n")));
    }
}

impl Observer for Printer {
    fn wants_steps(&self) -> bool {
        self.shows_steps
    }

    fn comment(&mut self, line: &str) {
        match line {
            _ if self.style != Style::Transcript => {}
            "" if self.after_blank => {}
            "" => self.print("\n"),
            _ => self.print(&(self.painted(&printable(line), Ink::Faint) + "\n")),
        }
    }

    fn command(&mut self, text: &str) {
        if self.style != Style::Transcript {
            return;
        }
        for (index, line) in text.lines().enumerate().take(ECHOED_LINES + 1) {
            let line = match line.char_indices().nth(ECHOED_CHARACTERS) {
                _ if index == ECHOED_LINES => "...".to_owned(),
                Some((end, _)) => printable(&line[..end]) + " ...",
                None => printable(line),
            };
            let line = if self.screen.output.colour { highlighted(&line) } else { line };
            let prompt = self.painted(if index == 0 { PROMPT } else { CONTINUATION }, Ink::Faint);
            self.print(&format!("{prompt}{line}\n"));
        }
        // A check or a setting shows nothing that is worth waiting for.
        let is_silent = ["expect", "set"]
            .iter()
            .any(|word| text.split(' ').next().is_some_and(|own| own.eq_ignore_ascii_case(word)));
        if self.pauses && !is_silent {
            self.pauses = self.screen.wait_for_enter();
        }
    }

    fn step(&mut self, step: Step) {
        match self.style {
            Style::Json => self.steps.push(step),
            Style::Silent => {}
            _ => self.print(&self.screen.output.page().blocks(&step.blocks)),
        }
    }

    fn outcome(&mut self, outcome: &mut Outcome) {
        self.marks.count(outcome);
        if outcome.reason().is_some_and(|reason| reason.contains(&Stop::Interrupt.to_string())) {
            self.screen.discard_line();
        }
        let answer = match self.style {
            Style::Json => return self.print_json(outcome),
            Style::Answer("basis") if outcome.status == Status::Ok => {
                return self.screen.write(|out| outcome.write_msolve(out));
            }
            // The termination competition has its answer on the first line, and the proof below.
            Style::Answer("answer") if outcome.status != Status::Error => {
                self.print(&format!("{}\n", outcome.result.get("answer").and_then(Value::as_str).unwrap_or("MAYBE")));
                None
            }
            // The SZS convention has words for giving up too.
            Style::Answer(key) if outcome.status != Status::Unknown || outcome.result.contains_key("szs") => {
                outcome.result.get(key).and_then(Value::as_str)
            }
            _ => None,
        };
        match answer {
            Some(answer) => self.print(&format!("{}\n", answer.trim_end())),
            None if self.style == Style::Silent => {}
            None => self.print(&self.screen.output.page().blocks(&outcome.body)),
        }
        if let Some(error) = outcome.error() {
            self.after_blank = false;
            self.screen.print_error(&self.screen.errors.page().error(error));
        }
    }
}

/// Keeps a script's control characters from steering the terminal.
fn printable(line: &str) -> String {
    line.trim_end().replace('\t', "    ").replace(char::is_control, "\u{fffd}")
}
