//! Completion and proving, through the public API.

mod checks;
mod completion;
mod induction;
mod proving;
mod random;
mod rewriting;
mod saving;
mod verdicts;

use eqlab::{Outcome, Session, Status};
use serde_json::Value;

const GROUPS: &str = "axiom (x * y) * z = x * (y * z)\naxiom e * x = x\naxiom i(x) * x = e\n";

/// The outcome of the last command of a script in which no earlier command fails.
fn last_in(session: &mut Session, script: &str) -> Outcome {
    let mut outcomes = session.run(script);
    let last = outcomes.pop().unwrap();
    for outcome in outcomes {
        assert_ne!(outcome.status(), Status::Error, "{script}\n{outcome}");
    }
    last
}

fn last(script: &str) -> Outcome {
    last_in(&mut Session::new(), script)
}

fn result(outcome: &Outcome) -> Value {
    serde_json::from_str::<Value>(&outcome.to_json()).unwrap()["result"].take()
}

#[track_caller]
fn assert_ends(script: &str, status: Status) {
    let outcome = last(script);
    assert_eq!(outcome.status(), status, "{script}\n{outcome}");
}
