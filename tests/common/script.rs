//! Runs a script in a session.

use eqlab::{Outcome, Session, Status};

/// The outcome of the last command of a script in which no earlier command fails.
pub fn last_in(session: &mut Session, script: &str) -> Outcome {
    let mut outcomes = session.run(script);
    let last = outcomes.pop().unwrap();
    for outcome in outcomes {
        assert_ne!(outcome.status(), Status::Error, "{script}\n{outcome}");
    }
    last
}

pub fn last(script: &str) -> Outcome {
    last_in(&mut Session::new(), script)
}
