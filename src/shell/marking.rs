//! Marks a folder of scripts by their `expect` lines.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::json;

use super::screen::Screen;
use crate::report::{Error, Outcome, Status, Step, count};
use crate::session::{Ending, Grade, Observer, Session};

/// Folders within folders are searched to this depth, which also ends a loop of links.
const DEEPEST: usize = 4;
const MOST_LINES_NAMED: usize = 6;

/// How the checks of a script went.
#[derive(Default)]
pub(super) struct Marks {
    passed: usize,
    /// The lines of the checks that failed.
    failed: Vec<usize>,
    /// The checks as they were typed.
    checks: Vec<String>,
    unreadable: Option<String>,
}

impl Marks {
    pub fn count(&mut self, outcome: &Outcome) {
        match (outcome.command, outcome.status) {
            ("expect", Status::Ok) => self.passed += 1,
            ("expect", _) => self.failed.push(outcome.line),
            _ => {}
        }
    }

    pub fn total(&self) -> usize {
        self.passed + self.failed.len()
    }

    /// `3 of 5 checks pass; see lines 8, 14`.
    pub fn summary(&self) -> String {
        let mut lines = Vec::from_iter(self.failed.iter().take(MOST_LINES_NAMED).map(usize::to_string));
        lines.extend((self.failed.len() > MOST_LINES_NAMED).then(|| "...".to_owned()));
        let places = match lines.len() {
            0 => String::new(),
            some => format!("; see line{} {}", if some == 1 { "" } else { "s" }, lines.join(", ")),
        };
        format!("{} of {} passed{places}", self.passed, count(self.total(), "check"))
    }
}

impl Observer for Marks {
    fn wants_steps(&self) -> bool {
        false
    }

    fn command(&mut self, text: &str) {
        let words = Vec::from_iter(text.split('#').next().unwrap_or_default().split_whitespace());
        self.checks
            .extend(words.first().is_some_and(|word| word.eq_ignore_ascii_case("expect")).then(|| words[1..].concat()));
    }

    fn step(&mut self, _: Step) {}

    fn outcome(&mut self, outcome: &mut Outcome) {
        self.count(outcome);
        if outcome.command == "load" && outcome.error().is_some_and(|error| error.line().is_none()) {
            self.unreadable = outcome.error().map(Error::to_string);
        }
    }
}

fn scripts(folder: &Path, depth: usize) -> Vec<PathBuf> {
    let mut entries = Vec::from_iter(fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()));
    entries.retain(|path| path.file_name().is_some_and(|name| !name.as_encoded_bytes().starts_with(b".")));
    entries.sort();
    let is_script = |path: &Path| path.is_file() && path.extension().is_some_and(|own| own.eq_ignore_ascii_case("eql"));
    let within = |path: PathBuf| match path.is_dir() && depth < DEEPEST {
        true => scripts(&path, depth + 1),
        false => Vec::from_iter(is_script(&path).then_some(path)),
    };
    entries.into_iter().flat_map(within).collect()
}

/// Each script runs in a confined copy of `session`.
pub(super) fn mark(folder: &Path, session: &Session, is_json: bool, screen: &Screen) -> Ending {
    let (mut marked, mut grade) = (Vec::new(), Grade::Answered);
    for path in scripts(folder, 0).into_iter().take_while(|_| !session.is_interrupted()) {
        let name =
            path.strip_prefix(folder).unwrap_or(&path).display().to_string().replace(char::is_control, "\u{fffd}");
        screen.progress()(&format!("marking {name}"));
        let mut marks = Marks::default();
        session.confined().open(&path, true, &mut marks);
        grade = grade.max(if marks.failed.is_empty() && marks.passed > 0 { Grade::Answered } else { Grade::Failed });
        marked.push((name, marks));
    }
    if marked.is_empty() && !session.is_interrupted() {
        let error = Error::new(format!("{} is a folder with no scripts", folder.display()));
        screen.print_error(&screen.errors.page().error(&error.with_hint("the name of a script ends in .eql")));
        return Grade::Refused.into();
    }
    let is_majority =
        |checks: &&Vec<String>| 2 * marked.iter().filter(|other| other.1.checks == **checks).count() > marked.len();
    let usual = marked.iter().map(|own| &own.1.checks).find(is_majority);
    let width = marked.iter().map(|own| own.0.chars().count()).max().unwrap_or(0);
    for (name, marks) in &marked {
        let is_altered = usual.is_some_and(|usual| *usual != marks.checks);
        let line = match (is_json, &marks.unreadable) {
            (true, error) => {
                json!({"file": name, "passed": marks.passed, "checks": marks.total(), "failed": marks.failed, "altered": is_altered, "error": error}).to_string()
            }
            (false, Some(error)) => format!("{name:width$}  {error}"),
            (false, None) => format!("{name:width$}  {}{}", marks.summary(), if is_altered { " (not the usual checks)" } else { "" }),
        };
        screen.print(&(line + "\n"));
    }
    if session.is_interrupted() { Grade::Interrupted } else { grade }.into()
}
