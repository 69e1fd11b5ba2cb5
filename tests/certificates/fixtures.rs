//! The files in `fixtures/` were written by eqlab, and stand for those that users hold. Add to them; change none.

use std::fs;

use eqlab::{Session, Status};
use serde_json::{Map, Value};

use super::call;

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures");

/// Loads the saved session, and gives each command with the status or a field of the result that it must have.
#[track_caller]
fn assert_answers(file: &str, questions: &[(&str, &str, &str)]) {
    let mut session = Session::new();
    let loaded = session.run(&format!("load \"{FIXTURES}/sessions/{file}\"")).pop().unwrap();
    assert_eq!(loaded.status(), Status::Ok, "{loaded}");
    for (command, pointer, expected) in questions {
        let line: Value = serde_json::from_str(&session.run(command).pop().unwrap().to_json()).unwrap();
        assert_eq!(line.pointer(pointer).and_then(Value::as_str), Some(*expected), "{command}\n{line}");
    }
}

#[test]
fn each_certificate_of_version_1_says_what_it_always_did() {
    let expected: Map<String, Value> = serde_json::from_str(include_str!("../fixtures/verified.json")).unwrap();
    assert_eq!(expected.len(), fs::read_dir(format!("{FIXTURES}/certificates")).unwrap().count());
    for (file, fields) in expected {
        let (exit_status, mut line) = call(&fs::read_to_string(format!("{FIXTURES}/certificates/{file}")).unwrap());
        assert_eq!(exit_status, 0, "{file}: {line}");
        line["result"]["status"] = line["status"].take();
        for (key, value) in fields.as_object().unwrap() {
            assert_eq!(&line["result"][key], value, "{file}: {key}");
        }
    }
}

#[test]
fn a_saved_session_keeps_its_datatypes_and_theorems() {
    let questions = [
        ("show theorems", "/result/theorems/0", "x + y = y + x"),
        ("normalize length(append(cons(0, nil), cons(1, nil)))", "/result/value", "2"),
        ("prove length(append(xs, ys)) = length(ys) + length(xs)", "/status", "proved"),
        ("prove append(xs, ys) = append(ys, xs)", "/status", "disproved"),
    ];
    assert_answers("induction.eql", &questions);
}

#[test]
fn a_saved_session_is_still_complete_modulo_ac() {
    let questions = [
        ("show", "/result/rules/7", "x * (-y) -> -(x * y)"),
        ("normalize (-a) * (-b) + a * (c + (-b))", "/result/value", "a * c"),
        ("prove a * a = a by rewriting", "/status", "disproved"),
        ("explain zero", "/result/axioms/2", "e3"),
    ];
    assert_answers("ac-completion.eql", &questions);
}

#[test]
fn a_saved_session_keeps_its_formulas() {
    let questions = [
        ("show theorems", "/result/theorems/0", "dies(socrates)"),
        ("prove exists y. child(socrates, y) and dies(y)", "/status", "proved"),
        ("prove child(socrates, socrates)", "/status", "disproved"),
    ];
    assert_answers("formulas.eql", &questions);
}

#[test]
fn a_saved_session_keeps_its_ring_and_systems() {
    let questions = [
        ("expand 2*f", "/result/value", "2*x^2 - a"),
        ("reduce x by G", "/result/value", "a/2*y"),
        ("compare S, G", "/result/value", "equal"),
        ("prove x - 1 = 0 from T", "/status", "proved"),
    ];
    assert_answers("polynomials.eql", &questions);
}

#[test]
fn a_saved_session_keeps_its_figure() {
    let questions = [
        ("prove equal_length(A, C, B, D)", "/status", "proved"),
        ("prove is_midpoint(M, A, C)", "/status", "proved"),
        ("prove perpendicular(A, C, B, D)", "/status", "disproved"),
    ];
    assert_answers("figure.eql", &questions);
}
