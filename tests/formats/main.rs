//! Problem files: what they mean when they are read, and when they are written again.

mod encodings;
mod rewriting;
mod smt;
mod tptp;

use std::fs;

use eqlab::{Outcome, Session, Status};
use serde_json::Value;
use tempfile::TempDir;

/// A scratch folder. In a script, `@name` is a file in it.
struct Desk(TempDir);

impl Desk {
    fn with(name: &str, bytes: impl AsRef<[u8]>) -> Self {
        let desk = Self(TempDir::new().unwrap());
        fs::write(desk.0.path().join(name), bytes).unwrap();
        desk
    }

    /// The outcome of the last command, or of the first that fails.
    fn run(&self, script: &str) -> Outcome {
        let place =
            |word: &str| word.strip_prefix('@').map(|name| format!("\"{}\"", self.0.path().join(name).display()));
        let words = script.replace(';', " ;");
        let words: Vec<String> = words.split(' ').map(|word| place(word).unwrap_or(word.to_owned())).collect();
        let mut outcomes = Session::new().run(&words.join(" "));
        let failed = outcomes.iter().position(|outcome| outcome.status() == Status::Error);
        outcomes.swap_remove(failed.unwrap_or(outcomes.len() - 1))
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

fn result(outcome: &Outcome) -> Value {
    serde_json::from_str::<Value>(&outcome.to_json()).unwrap()["result"].take()
}

#[track_caller]
fn assert_refused(outcome: &Outcome, column: usize, words: &str) {
    let is_right = outcome.error().is_some_and(|it| it.column() == Some(column) && it.message().contains(words));
    assert!(is_right, "{outcome}");
}
