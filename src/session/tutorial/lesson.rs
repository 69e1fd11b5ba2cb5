//! The guided lessons, which are the Markdown files of `tutorials/`.
//!
//! Paragraphs explain. An `eqlab` block is run for the learner. A `task` block has lines `ask:`, `hint:` and `answer:`,
//! and what a right answer must meet: each `check:` is a command that must succeed after it, and each `says:` is text
//! that it must print.

macro_rules! lessons {
    ($($name:literal),*) => { [$(Lesson { name: $name, text: include_str!(concat!("../../../tutorials/", $name, ".md")) }),*] };
}

/// In the order of a course.
pub(super) const LESSONS: [Lesson; 8] =
    lessons!["rewriting", "orderings", "unification", "completion", "induction", "groebner", "resultants", "geometry"];

#[derive(Clone, Copy)]
pub(super) struct Lesson {
    pub name: &'static str,
    text: &'static str,
}

#[derive(Clone, Copy)]
pub(super) enum Part {
    Prose(&'static str),
    Commands(&'static str),
    Task(Task),
}

#[derive(Clone, Copy)]
pub(super) struct Task(&'static str);

impl Lesson {
    pub fn title(self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches("# ")
    }

    pub fn parts(self) -> impl Iterator<Item = Part> {
        let body = self.text.split_once('\n').unwrap_or_default().1;
        body.split("```").enumerate().map(|(index, part)| match (index % 2, part.strip_prefix("eqlab")) {
            (0, _) => Part::Prose(part),
            (_, Some(commands)) => Part::Commands(commands),
            _ => Part::Task(Task(part)),
        })
    }
}

impl Task {
    pub fn all(self, key: &'static str) -> impl Iterator<Item = &'static str> {
        self.0.lines().filter_map(move |line| Some(line.strip_prefix(key)?.strip_prefix(':')?.trim()))
    }

    /// A long one goes on in further lines with the same key.
    pub fn get(self, key: &'static str) -> String {
        self.all(key).collect::<Vec<_>>().join(" ")
    }
}
