//! A small file may stand for much work or much text. The check must still end with its budget.

use eqlab::Session;
use serde_json::{Value, json};

use super::handmade::{clause, equation, file, formula, identity, implication};
use super::{assert_rejected, call};

#[track_caller]
fn assert_stopped(certificate: &Value) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, certificate.to_string()).unwrap();
    let outcome = Session::new().run(&format!("set timeout 0.5\nverify \"{}\"", file.path().display())).remove(1);
    assert!(matches!(outcome.reason(), Some("the time ran out" | "the memory limit was reached")), "{outcome}");
}

fn evaluation(states: &Value, rules: &[&str]) -> Value {
    json!({"id": "L1", "states": states, "proof": {"kind": "evaluation", "rules": rules, "modulo": true}})
}

#[test]
fn a_sum_that_grows_fast_is_stopped_as_it_grows() {
    let copies = format!("g {}x{}", "+ ".repeat(50_000), " x".repeat(50_000));
    let axioms = [
        equation("+ x y", "+ y x"),
        equation("+ + x y z", "+ x + y z"),
        equation("f x", &copies),
        equation("g x", &copies.replace('g', "h")),
    ];
    let (symbols, goal) = ([("+", 2), ("f", 1), ("g", 1), ("h", 1), ("a", 0)], equation("f + a a", "a"));
    assert_stopped(&file(&symbols, &axioms, &goal, &[evaluation(&goal, &["A3", "A4"])]));
}

#[test]
fn a_long_equation_tried_at_many_places_is_stopped() {
    let deep = "f ".repeat(400_000);
    let literals = [format!("$not $= {deep}a a"), format!("$= {deep}{deep}b {deep}{deep}b")];
    let lemma = clause("L1", &[&literals[0], &literals[1].replacen(" b", " a", 1)], &[]);
    assert_stopped(&file(&[("f", 1), ("a", 0), ("b", 0)], &[], &formula("$false"), &[lemma]));
}

#[test]
fn a_long_formula_in_a_large_model_is_stopped() {
    let axiom = formula(&format!("{}$= x x", "$not ".repeat(20_000)));
    let mut certificate = file(&[], &[axiom], &formula("$false"), &[]);
    certificate["goal"]["by"] = json!("model");
    certificate["model"] = json!({"size": u32::MAX, "tables": []});
    assert_stopped(&certificate);
}

#[test]
fn large_numbers_and_exponents_are_stopped() {
    let (long, one) = ("7".repeat(10_000_000), json!([["1", [0]]]));
    assert_stopped(&identity(&["x"], &json!([[long, [0]]]), &one, &one));
    assert_stopped(&implication(&json!([[[long, []]]]), &json!([])));
    let solve = json!([{"kind": "solve", "fact": 0, "variable": 1}]);
    assert_stopped(&implication(&json!([[["1", [[0, u32::MAX], [1, 1]]]]]), &solve));
}

#[test]
fn a_statement_that_is_too_long_to_show_is_refused() {
    let (name, deep) = ("n".repeat(1 << 16), format!("{}a", "f ".repeat(1 << 16)));
    let goal = equation(&deep, &deep);
    let lemma = json!({"id": "L1", "states": goal, "proof": {"kind": "chain", "steps": []}});
    let mut equational = file(&[("f", 1), ("a", 0)], &[], &goal, &[lemma]);
    assert_eq!(call(&equational.to_string()).0, 0);
    equational["symbols"][0]["name"] = json!(name);
    let mut refutation = file(&[("f", 1), ("a", 0)], &[], &formula(&format!("$= {deep} a")), &[]);
    refutation["symbols"][0]["name"] = json!(name);
    let polynomial = identity(&[&name], &json!(vec![json!(["0", [1]]); 1 << 13]), &json!([]), &json!([]));
    for certificate in [equational, refutation, polynomial] {
        assert_rejected(&certificate.to_string(), "too long to show");
    }
}
