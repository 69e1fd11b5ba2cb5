//! Replays a script as its lines arrive, and judges how it went.
//!
//! An error or an `unknown` is held against the script only once the next command is known,
//! since that may be the `expect` that asked for it.

use std::env;
use std::path::{Path, PathBuf};

use super::{Observer, Session};
use crate::syntax::{Command, Expectation, Source, Splitter, command_name};

/// How a command or a script went, from best to worst.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Grade {
    #[default]
    Answered,
    Unknown,
    /// A check came out false.
    Failed,
    Refused,
    Interrupted,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Ending {
    pub grade: Grade,
    pub quit: bool,
}

impl Ending {
    pub fn then(self, next: Ending) -> Self {
        Self { grade: self.grade.max(next.grade), quit: self.quit || next.quit }
    }

    /// Whether something went so wrong that nothing more should be done.
    pub fn is_cut_short(self, keep_going: bool) -> bool {
        self.grade >= if keep_going { Grade::Interrupted } else { Grade::Failed }
    }

    pub fn ends_the_run(self, keep_going: bool) -> bool {
        self.quit || self.is_cut_short(keep_going)
    }
}

impl From<Grade> for Ending {
    fn from(grade: Grade) -> Self {
        Self { grade, quit: false }
    }
}

/// Where commands come from.
#[derive(Clone, Default)]
pub(crate) struct Origin {
    pub(super) file: Option<String>,
    folder: PathBuf,
    /// Whether commands and comments are shown, because the reader has not just typed them.
    echo: bool,
}

impl Origin {
    pub(super) fn script(path: &Path) -> Self {
        Self { file: Some(path.display().to_string()), folder: path.parent().unwrap_or(path).to_owned(), echo: true }
    }

    pub fn echoed(self) -> Self {
        Self { echo: true, ..self }
    }

    /// The file that a command from here means by `name`.
    pub fn resolve(&self, name: &str) -> PathBuf {
        let in_home = name.strip_prefix("~/").and_then(|rest| Some(env::home_dir()?.join(rest)));
        in_home.unwrap_or_else(|| self.folder.join(name))
    }
}

pub(crate) struct Script {
    splitter: Splitter,
    origin: Origin,
    keep_going: bool,
    ending: Ending,
    /// How the last command went, until it is known whether that was expected.
    unjudged: Grade,
    /// Whether a question waits for `choose`.
    asked: bool,
    /// Comments after an error, which are shown only if the script goes on.
    comments: Vec<String>,
}

impl Script {
    pub fn new(origin: Origin, keep_going: bool) -> Self {
        Self {
            splitter: Splitter::default(),
            origin,
            keep_going,
            ending: Ending::default(),
            unjudged: Grade::Answered,
            asked: false,
            comments: Vec::new(),
        }
    }

    pub fn replay(mut self, text: &str, session: &mut Session, observer: &mut dyn Observer) -> Ending {
        self.feed(text, session, observer);
        self.finish(session, observer)
    }

    /// Takes whole lines, and runs the commands that they complete.
    pub fn feed(&mut self, text: &str, session: &mut Session, observer: &mut dyn Observer) {
        for line in text.strip_prefix('\u{feff}').unwrap_or(text).lines() {
            if self.is_over() {
                break;
            }
            let remark = line.trim();
            let is_comment = remark.is_empty() || (remark.starts_with('#') && !remark.starts_with("#!"));
            if is_comment && !self.is_waiting() {
                session.transcript.comment(remark);
            }
            if is_comment && self.origin.echo && !self.is_waiting() {
                match self.unjudged >= Grade::Failed {
                    true => self.comments.push(remark.to_owned()),
                    false => observer.comment(remark),
                }
            }
            self.splitter.push_line(line);
            self.run_ready(session, observer);
        }
    }

    /// Whether a command has begun and not ended.
    pub fn is_waiting(&self) -> bool {
        self.splitter.is_waiting()
    }

    /// Whether further lines would be ignored.
    pub fn is_over(&self) -> bool {
        self.ending.ends_the_run(self.keep_going)
    }

    pub fn finish(mut self, session: &mut Session, observer: &mut dyn Observer) -> Ending {
        if session.is_interrupted() {
            self.count(Grade::Interrupted);
        }
        self.splitter.finish();
        self.run_ready(session, observer);
        self.count(self.unjudged);
        self.count(if self.asked { Grade::Unknown } else { Grade::Answered });
        self.ending
    }

    fn count(&mut self, grade: Grade) {
        self.ending = self.ending.then(grade.into());
    }

    fn run_ready(&mut self, session: &mut Session, observer: &mut dyn Observer) {
        while !self.is_over()
            && let Some(source) = self.splitter.next_command()
        {
            let name = command_name(&source).unwrap_or_default();
            self.judge_before(name, &source, session);
            if self.is_over() {
                break;
            }
            self.comments.drain(..).for_each(|comment| observer.comment(&comment));
            // What follows `format` was written by `save`, for no one to read.
            self.origin.echo &= name != "format";
            if self.origin.echo {
                observer.command(with_comment(&source));
            }
            session.transcript.command(name, with_comment(&source));
            let summary = session.execute(&source, &self.origin, observer);
            self.asked &= name != "choose" || summary.grade >= Grade::Failed;
            self.ending.quit = name == "quit" && summary.grade == Grade::Answered;
            match summary.grade {
                Grade::Unknown if summary.question => self.asked = true,
                grade if name == "expect" || grade == Grade::Interrupted => self.count(grade),
                grade => self.unjudged = grade,
            }
        }
    }

    /// Excuses the last command if `next` expects what it did, and otherwise counts it.
    fn judge_before(&mut self, name: &str, next: &Source, session: &Session) {
        if self.unjudged == Grade::Answered && !self.asked {
            return;
        }
        let expected = match (name == "expect").then(|| session.parse(next)) {
            Some(Ok(Command::Expect(Expectation::Status(status)))) => status.text,
            // A partial result may be checked before `expect unknown`.
            Some(_) if self.unjudged == Grade::Unknown => return,
            _ => String::new(),
        };
        match (expected.as_str(), std::mem::take(&mut self.unjudged)) {
            ("unknown", Grade::Answered) => self.asked = false,
            ("unknown", Grade::Unknown) | ("error", Grade::Failed | Grade::Refused) => {}
            (_, grade) => self.count(grade),
        }
    }
}

/// The command, and the comment that follows it on its line, if one does.
fn with_comment(source: &Source) -> &str {
    let rest = &source.text[source.range.end..];
    match rest.trim_start_matches([' ', '\t', ';']).starts_with('#') {
        true => &source.text[source.range.start..source.range.end + rest.find('\n').unwrap_or(rest.len())],
        false => source.command(),
    }
}
