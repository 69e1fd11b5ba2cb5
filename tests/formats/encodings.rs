//! However a file was saved, it reads like the clean one.

use eqlab::Status;

use super::{Desk, result};

fn savings(text: &str) -> Vec<Vec<u8>> {
    let windows = text.replace('\n', "\r\n");
    let marked = format!("\u{feff}{windows}");
    let latin: Vec<u8> = text.chars().map(|character| u8::try_from(character).unwrap()).collect();
    let mut all = vec![[b"\xef\xbb\xbf", &latin[..]].concat(), latin];
    for wide in [&windows, &marked] {
        all.push(wide.encode_utf16().flat_map(u16::to_le_bytes).collect());
        all.push(wide.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    let spaced = format!("\n\n{}", text.replace('\n', " \t\n\n"));
    all.extend([windows, marked, text.replace('\n', "\r"), spaced, text.trim_end().to_owned()].map(String::into_bytes));
    all
}

/// `script` reads `FILE`. Its result must hold `expected`, and be the same for every way of saving.
#[track_caller]
fn assert_reads_alike(name: &str, text: &str, script: &str, expected: &str) {
    let answer = |name: &str, bytes: &[u8]| {
        let outcome = Desk::with(name, bytes).run(&script.replace("FILE", &format!("@{name}")));
        assert_ne!(outcome.status(), Status::Error, "{name}, {bytes:?}\n{outcome}");
        let mut result = result(&outcome);
        result.as_object_mut().unwrap().remove("file");
        (outcome.status(), result.to_string())
    };
    let clean = answer(name, text.as_bytes());
    assert!(clean.1.contains(expected), "{}", clean.1);
    for bytes in savings(text) {
        assert_eq!(answer(&name.to_uppercase(), &bytes), clean, "{bytes:?}");
    }
}

#[test]
fn problems() {
    for (name, text, expected) in [
        ("a.trs", "(VAR x)\n(RULES\n  é(x) -> è\n)\n(COMMENT Gödel)\n", "é(x) -> è"),
        ("a.ari", "; Gödel\n(format TRS)\n(fun |é| 1)\n(fun |è| 0)\n(rule (|é| x) |è|)\n", "é(x) -> è"),
        ("a.p", "% Gödel\ncnf(a, axiom,\n  'é'(X) = 'è').\n", "é(X) = è"),
        ("a.smt2", "; Gödel\n(declare-const |è| Int)\n(define-fun |é| ((x Int)) Int\n  |è|)\n", "é(x) -> è"),
    ] {
        assert_reads_alike(name, text, "load FILE", expected);
    }
    assert_reads_alike("a.ms", "é,è\n7\né-8*è,\nè^2\n-2\n", "load FILE; groebner", r#"["é + 6*è","è^2 + 5"]"#);
}

#[test]
fn an_included_file() {
    for bytes in savings("% Gödel\ncnf(a, axiom, 'é' = 'è').\n") {
        let desk = Desk::with("a.ax", bytes);
        std::fs::write(desk.0.path().join("a.p"), "include('a.ax').").unwrap();
        assert_eq!(result(&desk.run("load @a.p"))["equations"][0], "é = è");
    }
}

#[test]
fn scripts_sessions_and_certificates() {
    let script = "# Gödel\naxiom é(é(x)) = è\nprove é(è) = è\n";
    let desk = Desk::with("a.eql", script);
    assert_eq!(desk.run("load @a.eql; save @saved.eql; certificate @a.json").status(), Status::Ok);
    assert_reads_alike("a.eql", script, "load FILE; show", "é(é(x)) = è");
    assert_reads_alike("a.eql", &desk.read("saved.eql"), "load FILE; show", "é(é(x)) = è");
    assert_reads_alike("a.json", &desk.read("a.json"), "verify FILE", "é(è) = è");
}
