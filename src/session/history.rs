//! The states that `undo` and `redo` move between.

use std::collections::VecDeque;
use std::mem;

use super::equational::Theory;
use crate::report::{Error, Outcome, code, count, text};

/// Older steps are forgotten, so that a long script does not hold on to every state it passed through.
const STEPS_KEPT: usize = 1000;
const NAME_CHARACTERS: usize = 50;

/// A command, and the theory on the other side of it from the present one.
#[derive(Clone)]
struct Change {
    command: String,
    theory: Theory,
}

#[derive(Clone, Default)]
pub(super) struct History {
    past: VecDeque<Change>,
    future: Vec<Change>,
}

impl History {
    /// Notes that `command` has changed the theory from what it was `before`.
    pub fn record(&mut self, command: &str, before: Theory) {
        if self.past.len() == STEPS_KEPT {
            self.past.pop_front();
        }
        self.past.push_back(Change { command: abridged(command), theory: before });
        self.future.clear();
    }

    pub fn has_past(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn undo(&mut self, steps: usize, theory: &mut Theory) -> Result<Outcome, Error> {
        check("undo", steps, self.past.len())?;
        let mut commands = Vec::new();
        for mut change in self.past.drain(self.past.len() - steps..).rev() {
            mem::swap(&mut change.theory, theory);
            commands.push(change.command.clone());
            self.future.push(change);
        }
        Ok(moved("Undid", commands))
    }

    pub fn redo(&mut self, steps: usize, theory: &mut Theory) -> Result<Outcome, Error> {
        check("redo", steps, self.future.len())?;
        let mut commands = Vec::new();
        for mut change in self.future.drain(self.future.len() - steps..).rev() {
            mem::swap(&mut change.theory, theory);
            commands.push(change.command.clone());
            self.past.push_back(change);
        }
        Ok(moved("Redid", commands))
    }
}

fn check(verb: &str, steps: usize, available: usize) -> Result<(), Error> {
    match available {
        _ if steps == 0 => Err(Error::new(format!("`{verb} 0` would do nothing")).with_hint("give a number from 1")),
        0 => Err(Error::new(format!("there is nothing to {verb}"))),
        _ if steps > available => Err(Error::new(format!("only {} can be {verb}ne", count(available, "step")))
            .with_hint(format!("`{verb} {available}` goes all the way"))),
        _ => Ok(()),
    }
}

fn moved(verb: &str, commands: Vec<String>) -> Outcome {
    let said =
        commands.iter().fold(Outcome::ok(), |outcome, command| outcome.say(text![verb, " ", code(command), "."]));
    said.with("commands", commands)
}

/// The start of a command, on one line.
fn abridged(command: &str) -> String {
    let command = command.trim();
    let start = command.chars().take(NAME_CHARACTERS).take_while(|&character| character != '\n');
    let start: String = start.map(|character| if character.is_control() { ' ' } else { character }).collect();
    if start.chars().count() < command.chars().take(NAME_CHARACTERS + 1).count() { start + " ..." } else { start }
}
