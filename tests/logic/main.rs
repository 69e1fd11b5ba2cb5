//! First-order proving, through the public API.

mod certificates;
mod examples;
mod formulas;
mod verdicts;

use eqlab::{Outcome, Session, Status};
use serde_json::Value;

const METHODS: [&str; 2] = ["refutation", "boolean-ring"];

/// The outcome of the last command of a script in which no command fails.
fn last(script: &str) -> Outcome {
    let mut outcomes = Session::new().run(script);
    for outcome in &outcomes {
        assert_ne!(outcome.status(), Status::Error, "{script}\n{outcome}");
    }
    outcomes.pop().unwrap()
}

fn result(outcome: &Outcome) -> Value {
    serde_json::from_str::<Value>(&outcome.to_json()).unwrap()["result"].take()
}

#[track_caller]
fn assert_ends(script: &str, status: Status) -> Outcome {
    let outcome = last(script);
    assert_eq!(outcome.status(), status, "{script}\n{outcome}");
    outcome
}
