//! Completion and proving, through the public API.

mod checks;
mod completion;
mod induction;
mod proving;
mod random;
#[path = "../common/reply.rs"]
mod reply;
mod rewriting;
mod saving;
#[path = "../common/script.rs"]
mod script;
mod verdicts;

use eqlab::Status;

use reply::result;
use script::{last, last_in};

const GROUPS: &str = "axiom (x * y) * z = x * (y * z)\naxiom e * x = x\naxiom i(x) * x = e\n";

#[track_caller]
fn assert_ends(script: &str, status: Status) {
    let outcome = last(script);
    assert_eq!(outcome.status(), status, "{script}\n{outcome}");
}
