//! `tutorial` and `hint`: lessons that explain, let the learner type, and check the answer.

mod lesson;

use lesson::{LESSONS, Lesson, Part, Task};

use super::help::{paragraphs, prose};
use super::{Collector, Grade, Observer, Origin, Script, Session, Theory};
use crate::report::{Block, Error, Outcome, Piece, Status, Step, code, label, text};
use crate::syntax::Word;

const ACTIONS: [&str; 4] = ["hint", "answer", "skip", "stop"];

/// A task that waits for its answer.
#[derive(Clone)]
pub(super) struct Tutor {
    lesson: Lesson,
    /// The number of the task among the parts of the lesson.
    place: usize,
    task: Task,
    /// As it was when the task was set.
    theory: Theory,
}

/// Gathers what commands print, as if they had been typed.
#[derive(Default)]
struct Demonstration(Vec<Block>);

impl Observer for Demonstration {
    fn wants_steps(&self) -> bool {
        true
    }

    fn command(&mut self, text: &str) {
        let line = |(index, line)| Block::Verbatim(format!("{}> {line}", if index == 0 { "eqlab" } else { "  ..." }));
        self.0.extend(text.lines().enumerate().map(line));
    }

    fn step(&mut self, step: Step) {
        self.0.extend(step.blocks);
    }

    fn outcome(&mut self, outcome: &mut Outcome) {
        self.0.extend(outcome.body.iter().cloned());
    }
}

pub(crate) fn tutorial_words() -> impl Iterator<Item = &'static str> {
    LESSONS.iter().map(|lesson| lesson.name).chain(ACTIONS)
}

impl Tutor {
    fn question(&self) -> Block {
        let tasks = |parts: usize| self.lesson.parts().take(parts).filter(|part| matches!(part, Part::Task(_))).count();
        let heading = format!("Task {} of {}:", tasks(self.place + 1), tasks(usize::MAX));
        Block::say(text![label(&heading), " ", prose(&self.task.get("ask"))])
    }
}

impl Session {
    pub(super) fn tutorial(&mut self, word: Option<&Word>) -> Result<Outcome, Error> {
        let Some(word) = word else { return Ok(self.list_lessons()) };
        if let Some(&lesson) = LESSONS.iter().find(|lesson| lesson.name == word.text.replace('ö', "oe")) {
            self.history.record("tutorial", std::mem::take(&mut self.theory));
            let advice = text![
                code("hint"),
                " helps, ",
                code("tutorial answer"),
                " solves a task, and ",
                code("tutorial stop"),
                " leaves."
            ];
            let opening = Outcome::ok().say(label(lesson.title())).say(text!["The session starts empty. ", advice]);
            return Ok(self.teach(opening, lesson, 0));
        }
        if !ACTIONS.contains(&word.text.as_str()) {
            let error = Error::at(word.span, format!("there is no tutorial on `{}`", word.text));
            return Err(error.suggesting(&word.text, tutorial_words(), "`tutorial` lists them"));
        }
        if word.text == "hint" {
            return self.hint();
        }
        let tutor = self.tutor.take().ok_or_else(no_tutorial)?;
        if word.text == "stop" {
            return Ok(Outcome::ok().say("The tutorial is over; the session stays as it is."));
        }
        self.theory = tutor.theory;
        let shown = Outcome::ok().show(self.demonstrate(&tutor.task.get("answer")));
        Ok(self.teach(shown, tutor.lesson, tutor.place + 1))
    }

    pub(super) fn hint(&self) -> Result<Outcome, Error> {
        let hint = self.tutor.as_ref().ok_or_else(no_tutorial)?.task.get("hint");
        Ok(Outcome::ok().say(prose(&hint)).with("hint", hint))
    }

    fn list_lessons(&self) -> Outcome {
        let rows = LESSONS.iter().map(|lesson| Block::row(label(lesson.name), lesson.title(), ""));
        let advice = text!["Each takes about ten minutes. To begin, type ", code("tutorial rewriting"), "."];
        (Outcome::ok().show(rows).show([self.tutor.as_ref().map_or_else(|| Block::say(advice), Tutor::question)]))
            .with("tutorials", Vec::from_iter(LESSONS.iter().map(|lesson| lesson.name)))
    }

    fn demonstrate(&mut self, commands: &str) -> Vec<Block> {
        let mut shown = Demonstration::default();
        Script::new(Origin::default().echoed(), true).replay(commands.trim(), self, &mut shown);
        shown.0
    }

    /// Goes on from a part of the lesson, up to the next task.
    fn teach(&mut self, mut outcome: Outcome, lesson: Lesson, start: usize) -> Outcome {
        self.tutor = None;
        for (place, part) in lesson.parts().enumerate().skip(start) {
            let blocks = match part {
                Part::Prose(markdown) => paragraphs(markdown),
                Part::Commands(commands) => self.demonstrate(commands),
                Part::Task(task) => {
                    let tutor = self.tutor.insert(Tutor { lesson, place, task, theory: self.theory.clone() });
                    return outcome.show([Block::Blank, tutor.question()]).with("task", task.get("ask"));
                }
            };
            outcome = outcome.show((!blocks.is_empty()).then_some(Block::Blank)).show(blocks);
        }
        let next = LESSONS.iter().skip_while(|own| own.name != lesson.name).nth(1);
        let advice = next.map_or_else(|| code("help"), |next| code(format!("tutorial {}", next.name)));
        outcome
            .show([Block::Blank])
            .say(text!["That ends this tutorial. Next, try ", advice, "."])
            .with("finished", lesson.name)
    }

    /// Judges a command that may be the answer to a task. Any other command is the learner's own business.
    pub(super) fn coach(&mut self, outcome: Outcome) -> Outcome {
        let is_attempt = |tutor: &mut Tutor| tutor.task.get("answer").split(' ').next() == Some(outcome.command);
        let Some(tutor) = self.tutor.take_if(|tutor| outcome.status != Status::Error && is_attempt(tutor)) else {
            return outcome;
        };
        if self.meets(tutor.task, &outcome) {
            let praised = outcome.say(Piece::Verdict(Status::Ok, "Right.")).with("correct", true);
            return self.teach(praised, tutor.lesson, tutor.place + 1);
        }
        self.theory = tutor.theory.clone();
        self.tutor = Some(tutor);
        let advice = text![", so it is taken back. Try again, or type ", code("hint"), "."];
        outcome
            .say(text![Piece::Verdict(Status::Unknown, "That is not what the task asks"), advice])
            .with("correct", false)
    }

    fn meets(&self, task: Task, outcome: &Outcome) -> bool {
        let said = outcome.to_string().split_whitespace().collect::<Vec<_>>().join(" ");
        let mut trial = Session { last: Some(super::LastResult::of(outcome.clone())), ..self.clone() };
        // A wrong definition may make a check run for ever.
        trial.settings.timeout = Some(std::time::Duration::from_secs(5));
        let checks = task.all("check").collect::<Vec<_>>().join("\n");
        let ending = Script::new(Origin::default(), false).replay(&checks, &mut trial, &mut Collector::default());
        ending.grade == Grade::Answered && task.all("says").all(|words| said.contains(words))
    }
}

fn no_tutorial() -> Error {
    Error::new("no tutorial is running").with_hint("`tutorial` lists them")
}
