//! Solves a polynomial system, and reads the result as JSON: `cargo run --example solve`.

use eqlab::Session;
use serde_json::Value;

fn main() -> Result<(), serde_json::Error> {
    let outcome = Session::new().run("solve { x^2 + y^2 = 3, x - y = 1 } real").remove(0);
    let answer: Value = serde_json::from_str(&outcome.to_json())?;
    for solution in answer["result"]["solutions"].as_array().into_iter().flatten() {
        println!("{solution}");
    }
    Ok(())
}
