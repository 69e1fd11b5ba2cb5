//! The JSON of an outcome.

use eqlab::Outcome;
use serde_json::Value;

pub fn result(outcome: &Outcome) -> Value {
    serde_json::from_str::<Value>(&outcome.to_json()).unwrap()["result"].take()
}
