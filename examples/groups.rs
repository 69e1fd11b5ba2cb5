//! Completes the group axioms, then decides two equations: `cargo run --example groups`.

use eqlab::{Session, Status};

const GROUPS: &str = "
    set trace off
    axiom (x * y) * z = x * (y * z)
    axiom e * x = x
    axiom i(x) * x = e
    complete";

fn main() -> Result<(), eqlab::Error> {
    let mut session = Session::new();
    for outcome in session.run(GROUPS) {
        match outcome.error() {
            Some(error) => return Err(error.clone()),
            None => print!("{outcome}"),
        }
    }
    for equation in ["i(x * y) = i(y) * i(x)", "x * y = y * x"] {
        let verdict = match session.run(&format!("prove {equation}"))[0].status() {
            Status::Proved => "holds in every group",
            Status::Disproved => "fails in some group",
            _ => "was not decided",
        };
        println!("{equation} {verdict}");
    }
    Ok(())
}
