//! First-order proving, through the public API.

mod certificates;
mod examples;
mod formulas;
#[path = "../common/reply.rs"]
mod reply;
mod verdicts;

use eqlab::{Outcome, Session, Status};

use reply::result;

const METHODS: [&str; 2] = ["refutation", "boolean-ring"];

/// The outcome of the last command of a script in which no command fails.
fn last(script: &str) -> Outcome {
    let mut outcomes = Session::new().run(script);
    for outcome in &outcomes {
        assert_ne!(outcome.status(), Status::Error, "{script}\n{outcome}");
    }
    outcomes.pop().unwrap()
}

#[track_caller]
fn assert_ends(script: &str, status: Status) -> Outcome {
    let outcome = last(script);
    assert_eq!(outcome.status(), status, "{script}\n{outcome}");
    outcome
}
