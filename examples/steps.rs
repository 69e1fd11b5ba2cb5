//! Walks through a derivation, and reports a mistake: `cargo run --example steps`.

use eqlab::Session;

fn main() {
    let mut session = Session::new();
    session.run("rule 0 + y -> y\nrule s(x) + y -> s(x + y)");
    for outcome in session.run("normalize s(s(0)) + s(0)\nnormalise s(0) +") {
        for step in outcome.steps() {
            print!("{:>8} {step}", step.kind());
        }
        match outcome.error() {
            Some(error) => println!("refused at column {}: {}", error.column().unwrap_or(1), error.message()),
            None => println!("the value is {}", outcome.value().unwrap_or("missing")),
        }
    }
}
