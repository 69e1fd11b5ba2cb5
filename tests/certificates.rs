//! Certificates of version 1 keep verifying, and no damaged one passes for a proof.
//!
//! The files in `certificates/` stand for those that users hold. Never change them.

#[path = "certificates/costly.rs"]
mod costly;
#[path = "certificates/fixtures.rs"]
mod fixtures;
#[path = "certificates/handmade.rs"]
mod handmade;
#[path = "certificates/induction.rs"]
mod induction;
#[path = "certificates/reference.rs"]
mod reference;

use std::fs;

use assert_cmd::Command;
use eqlab::{Outcome, Session, Status};
use serde_json::{Value, json};
use tempfile::TempDir;

const REARRANGE: &str = include_str!("certificates/rearrange.json");
const WITNESS: &str = include_str!("certificates/witness.json");
const EVALUATION: &str = include_str!("certificates/evaluation.json");
const MODULO: &str = include_str!("certificates/modulo.json");

fn verify(text: &str) -> Outcome {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, text).unwrap();
    Session::new().run(&format!("set timeout 1\nverify \"{}\"", file.path().display())).remove(1)
}

/// The exit status and the JSON line of `eqlab verify`.
fn call(text: &str) -> (i32, Value) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_eqlab"));
    let output = command.args(["verify", "-", "--json"]).write_stdin(text).output().unwrap();
    (output.status.code().unwrap(), serde_json::from_slice(&output.stdout).unwrap())
}

fn changed(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "{old}");
    text.replace(old, new)
}

#[track_caller]
fn assert_rejected(text: &str, reason: &str) {
    let (status, line) = call(text);
    assert!(status == 1 && line["message"].as_str().unwrap().contains(reason), "{line}");
}

/// Every value that differs from `value` in one place. `words` and `ids` are what may be put in.
fn damaged(key: &str, value: &Value, words: &[&str], ids: &[&Value]) -> Vec<Value> {
    let mut all = Vec::new();
    match (key, value) {
        ("format" | "version" | "kind" | "name" | "word" | "modulo", _) => {}
        ("by" | "id" | "rules", Value::String(_)) => all.extend(ids.iter().copied().cloned()),
        (_, Value::Bool(flag)) => all.push(json!(!flag)),
        (_, Value::Number(_)) => all.extend((0..9).map(Value::from)),
        (_, Value::String(term)) => {
            let term: Vec<&str> = term.split(' ').collect();
            for start in 0..term.len() {
                for end in start..=term.len().min(start + 3) {
                    let spliced = |new: &[&str]| json!([&term[..start], new, &term[end..]].concat().join(" "));
                    all.extend(words.chunks(1).chain([&[][..]]).map(spliced));
                }
            }
        }
        (_, Value::Array(items)) => {
            for (index, item) in items.iter().enumerate() {
                let spliced = |new: &[Value]| json!([&items[..index], new, &items[index + 1..]].concat());
                all.extend(damaged(key, item, words, ids).into_iter().map(|new| spliced(&[new])));
                let mut swapped = items.clone();
                swapped.swap(index, index.saturating_sub(1));
                all.extend([spliced(&[]), json!(swapped)]);
            }
        }
        (_, Value::Object(fields)) => {
            for (key, field) in fields {
                for new in damaged(key, field, words, ids) {
                    let mut copy = value.clone();
                    copy[key] = new;
                    all.push(copy);
                }
            }
        }
        (_, Value::Null) => {}
    }
    all.retain(|other| other != value);
    all
}

#[test]
fn version_1_proves_what_it_always_did() {
    let (status, line) = call(WITNESS);
    assert_eq!((status, &line["status"]), (0, &json!("proved")));
    let expected = json!({
        "goal": "forall x. exists y. x / y = e",
        "witnesses": ["y = 'left part'(x / x)"],
        "axioms": ["x / x = y / y", "'left part'(x / y) = x"],
        "definitions": ["x / x = e"],
        "assumptions": [],
    });
    assert_eq!(line["result"], expected);
    assert_eq!(call(REARRANGE).1["result"]["goal"], "d(a) + a = n(a)");
    assert_eq!(call(MODULO).1["result"]["goal"], "g(b + (a + a)) + c = h(a) + c");
    assert_eq!(call(EVALUATION).1["result"]["assumptions"][0][0], "eq(x, y) = no if x != y");
}

#[test]
fn a_damaged_certificate_is_accepted_only_if_it_is_still_a_proof() {
    for text in [REARRANGE, WITNESS, EVALUATION] {
        let whole: Value = serde_json::from_str(text).unwrap();
        let column = |list: &str, key: &'static str| whole[list].as_array().unwrap().iter().map(move |it| &it[key]);
        let words: Vec<&str> = column("symbols", "word").filter_map(Value::as_str).chain(["x", "y", "z"]).collect();
        let ids: Vec<&Value> = column("axioms", "id").chain(column("lemmas", "id")).collect();
        let (all, mut accepted) = (damaged("", &whole, &words, &ids), 0);
        assert!(reference::check(&whole).is_some());
        for certificate in &all {
            let outcome = verify(&certificate.to_string());
            let is_proof = reference::check(certificate).is_some();
            assert_eq!(outcome.status() == Status::Proved, is_proof, "{certificate}\n{outcome}");
            assert!(!outcome.to_string().contains("internal error"), "{certificate}\n{outcome}");
            accepted += usize::from(is_proof);
        }
        println!("{} damaged, of which {accepted} are still proofs", all.len());
        assert!(all.len() > 500 && accepted < all.len() / 10);
    }
}

#[test]
fn each_rule_of_proof_is_enforced() {
    let square = r#""left":"/ x x","right":"/ y y""#;
    let cases = [
        (WITNESS, r#""by":"L1""#, r#""by":"L2""#, "lemma L2: step 2: \"L2\" is no axiom and no earlier lemma"),
        (WITNESS, r#""by":"A1""#, r#""by":"L2""#, "lemma L1: \"L2\" is no axiom and no earlier lemma"),
        (WITNESS, r#","by":"A1""#, "", "depends on a variable"),
        (WITNESS, square, r#""left":"/ x x","right":"/ y x""#, "depends on a variable"),
        (WITNESS, r#""right":"x""#, r#""right":"e""#, "the symbol that it defines is in use"),
        (WITNESS, square, &format!(r#"{square},"conditions":[{{"left":"x","right":"y","equal":true}}]"#), "conditions"),
        (WITNESS, r##""value":"#1 / x x""##, r#""value":"e""#, "the goal: it is no instance"),
        (WITNESS, r##""value":"#1 / x x""##, r##""value":"#1 / y y""##, "mentions an existential variable"),
        (WITNESS, r#""variable":"y""#, r#""variable":"e""#, "not for distinct variables"),
        (WITNESS, r#""word":"e""#, r#""word":"z""#, "is a variable"),
        (WITNESS, r#"1,"name":"left part""#, r#"0,"name":"e""#, "declared twice"),
        (WITNESS, r#""at":2"#, r#""at":18446744073709551615"#, "outside the term"),
        (REARRANGE, r#""right":"+ y x""#, r#""right":"+ x y""#, "lemma L5: step 2: the terms differ"),
        (REARRANGE, r#""right":"+ x + y z""#, r#""right":"+ + x y z""#, "lemma L5: step 2: the terms differ"),
        (MODULO, r#""modulo":true"#, r#""modulo":false"#, "different normal forms"),
        (MODULO, r#""right":"+ y x""#, r#""right":"+ x y""#, "different normal forms"),
        (MODULO, r#""left":"p b""#, r#""left":"p c""#, "different normal forms"),
        (MODULO, "+ h a c", "h a", "different normal forms"),
        (EVALUATION, r#""right":"no","cond"#, r#""right":"eq x y","cond"#, "never ends"),
        (EVALUATION, "pick a b", "pick a x", "different normal forms"),
    ];
    for (text, old, new, reason) in cases {
        assert_rejected(&changed(text, old, new), reason);
    }
}

#[test]
fn what_is_no_certificate_is_bad_input() {
    let newer = changed(WITNESS, r#""version":1"#, r#""version":2,"more":[]"#);
    assert!(call(&newer).1["message"].as_str().unwrap().contains("it has version 2"));
    let (kind, field) = (changed(WITNESS, "definition", "trust"), changed(EVALUATION, "conditions", "condition"));
    for text in [&newer, &kind, &field, "", "null", "{}", "axiom a = b", &"[".repeat(1 << 20)] {
        assert_eq!(call(text).0, 2, "{text:.80}");
    }
    for end in 0..WITNESS.trim_end().len() {
        assert!(verify(&WITNESS[..end]).error().unwrap().message().starts_with("cannot read"));
    }
}

#[test]
fn different_symbols_never_look_alike() {
    for (name, shown) in [("x", "'x'"), ("е", r"'\u{435}'"), (r"\u202e'", r"'\u{202e}\''"), ("if", "'if'")] {
        let text = changed(WITNESS, r#""word":"e""#, &format!(r#""word":"e","name":"{name}""#));
        assert_eq!(call(&text).1["result"]["definitions"][0], format!("x / x = {shown}"));
    }
}

#[test]
fn an_endless_evaluation_runs_out_of_time() {
    let endless = changed(EVALUATION, r#""right":"no","cond"#, r#""right":"eq x pick y y","cond"#);
    assert_eq!(verify(&endless).reason(), Some("the time ran out"));
}

#[test]
fn terms_may_be_a_million_deep() {
    let deep = "f ".repeat(1_000_000);
    let states = |left: &str, right: &str| json!({"kind": "equation", "left": left, "right": right});
    let goal = states(&format!("{deep}a"), &format!("{deep}b"));
    let rewrite = json!({"kind": "rewrite", "by": "A1", "reversed": false, "at": 1_000_000, "to": "b"});
    let rearrange = json!({"kind": "rearrange", "at": 0, "to": goal["right"]});
    let certificate = json!({
        "format": "eqlab certificate",
        "version": 1,
        "symbols": [{"word": "f", "arity": 1}, {"word": "a", "arity": 0}, {"word": "b", "arity": 0}],
        "axioms": [{"id": "A1", "states": states("a", "b")}],
        "goal": {"states": goal, "by": "L2"},
        "lemmas": [
            {"id": "L1", "states": goal, "proof": {"kind": "chain", "steps": [rewrite, rearrange]}},
            {"id": "L2", "states": goal, "proof": {"kind": "evaluation", "rules": ["A1"], "modulo": false}},
        ],
    });
    assert_eq!(call(&certificate.to_string()).0, 0);
}

#[test]
fn every_kind_of_proof_is_written_and_verified() {
    let group = "axiom (x * y) * z = x * (y * z)\naxiom e * x = x\naxiom i(x) * x = e";
    let cases = [
        (group, "i(x * y) = i(y) * i(x)", 3),
        ("ac +\naxiom 0 + x = x\naxiom n(x) + x = 0", "n(b + a) = n(a) + n(b)", 4),
        ("commutative f\nac +", "f(b, a) = f(a, b)", 1),
        ("axiom x / x = y / y\nintroduce e for e1", "a / a = e", 1),
        ("introduce d for f(f(x))\naxiom d(x) = x", "f(f(a)) = a", 2),
        ("rule f(x) -> a if x != b\nrule g(x) -> x", "f(c) = a", 1),
        ("ac +\nrule x + x -> x\nrule g(x + y) -> x if p(y) = t\nrule p(b) -> t", "g((a + b) + a) = a", 5),
        ("axiom 'a b'(-x - 'x') = '#1'", "'a b'(-c - 'x') = '#1'", 1),
    ];
    for (theory, goal, axioms) in cases {
        let folder = TempDir::new().unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_eqlab"));
        let script = format!("{theory}\nprove {goal}\nexpect proved");
        command.args(["-e", &script, "--certificate", "proof.json"]).current_dir(&folder).assert().success();
        let (status, line) = call(&fs::read_to_string(folder.path().join("proof.json")).unwrap());
        assert_eq!((status, &line["result"]["goal"]), (0, &json!(goal)));
        assert_eq!(line["result"]["axioms"].as_array().unwrap().len(), axioms, "{line}");
    }
}

#[test]
fn only_a_proof_or_a_model_has_a_certificate() {
    let folder = TempDir::new().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_eqlab"));
    command.args(["-e", "prove a = c", "--certificate", "proof.json"]).current_dir(&folder).assert().code(1);
    let script = "axiom a = b\nprove b = a\nprove a = c by completion";
    for (more, status) in [(["-e", "certificate proof.json"], 2), (["--certificate", "proof.json"], 1)] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_eqlab"));
        command.args(["-e", script]).args(more).current_dir(&folder).assert().code(status);
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}
