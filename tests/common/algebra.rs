//! What the tests of the commands on polynomials share.

use eqlab::{Outcome, Session, Status};
use serde_json::Value;

/// The outcome of the last command. Those before it must succeed.
pub fn last(script: &str) -> Outcome {
    let mut outcomes = Session::new().run(script);
    let last = outcomes.pop().unwrap();
    for outcome in outcomes {
        assert!(!matches!(outcome.status(), Status::Error | Status::Unknown), "{script}\n{outcome}");
    }
    last
}

/// The JSON result of the last command, which must succeed too.
pub fn result(script: &str) -> Value {
    let outcome = last(script);
    assert!(!matches!(outcome.status(), Status::Error | Status::Unknown), "{script}\n{outcome}");
    serde_json::from_str::<Value>(&outcome.to_json()).unwrap()["result"].take()
}

pub fn value(script: &str) -> String {
    result(script)["value"].as_str().unwrap().to_owned()
}

/// The message with which the last command is refused.
pub fn refusal(script: &str) -> String {
    last(script).error().unwrap_or_else(|| panic!("{script} was not refused")).message().to_owned()
}

/// Seeded random numbers and polynomials.
pub struct Dice(pub u64);

impl Dice {
    pub fn between(&mut self, least: i64, most: i64) -> i64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        least + (self.0 >> 33) as i64 % (most - least + 1)
    }

    /// So many terms in these variables, with at most this degree in each.
    pub fn polynomial(&mut self, variables: &[&str], terms: usize, degree: i64) -> String {
        let mut term = || {
            let powers: String = variables.iter().map(|name| format!("*{name}^{}", self.between(0, degree))).collect();
            format!("({}){powers}", self.between(1, 9) * (2 * self.between(0, 1) - 1))
        };
        (0..terms).map(|_| term()).collect::<Vec<_>>().join(" + ")
    }
}
