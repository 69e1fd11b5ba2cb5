//! Sorts, cases and hypotheses.

use eqlab::Status;
use serde_json::{Value, json};

use super::{assert_rejected, call, changed, damaged, verify};

const INDUCTION: &str = include_str!("induction.json");

/// The certificate with another lemma at its end, by induction on `x` and then `y`, which are fixed as `a` and `b`.
fn with_lemma(left: &str, right: &str, lines: &[Value]) -> String {
    let mut whole: Value = serde_json::from_str(INDUCTION).unwrap();
    let fixed = json!([{"variable": "x", "value": "a"}, {"variable": "y", "value": "b"}]);
    let proof = json!({"kind": "induction", "fixed": fixed, "measure": ["x", "y"], "lines": lines});
    whole["lemmas"].as_array_mut().unwrap().push(json!({"id": "L", "states": equation(left, right), "proof": proof}));
    whole.to_string()
}

fn equation(left: &str, right: &str) -> Value {
    json!({"kind": "equation", "left": left, "right": right})
}

fn split(term: &str) -> Value {
    json!({"kind": "split", "term": term})
}

fn case(id: &str, pattern: &str) -> Value {
    json!({"kind": "case", "id": id, "pattern": pattern})
}

fn close(steps: &[(&str, usize, &str)]) -> Value {
    let step = |&(by, at, to): &(&str, usize, &str)| json!({"kind": "rewrite", "by": by, "reversed": false, "at": at, "to": to});
    json!({"kind": "close", "steps": steps.iter().map(step).collect::<Value>()})
}

#[test]
fn the_statement_comes_with_all_that_it_assumes() {
    let result = &call(INDUCTION).1["result"];
    assert_eq!(result["goal"], "x = 0 if s(x) = x");
    assert_eq!(result["axioms"].as_array().unwrap().len(), 4);
    assert_eq!(result["sorts"][2], "datatype list = nil | cons(nat, list)");
    let shown = verify(INDUCTION).to_string();
    let (_, theorems) = shown.split_once("assuming these earlier theorems").unwrap();
    assert!(theorems.contains("A4  ite(false, u, v) = v"), "{shown}");
}

#[test]
fn each_rule_of_induction_is_enforced() {
    let cases = [
        (r#"["0","s"]"#, r#"["s"]"#, "a datatype has no values"),
        (r#"["0","s"]"#, "[]", "a datatype has no values"),
        (r#"["0","s"]"#, r#"["0","s","s"]"#, "a constructor is repeated"),
        (r#"["nil","cons"]"#, r#"["nil","cons","a"]"#, "of another sort"),
        (r#"["0","s"]"#, r#"["0","s","+"]"#, "L1: a case is missing"),
        (r#"["0","s"]"#, r#"["0","s","a"]"#, "L1: a constant is not fresh"),
        (r#","constructors":["0","s"]"#, "", "only a ground term of a datatype"),
        (r#"["xs","ys"]"#, r#"["xs","x"]"#, "a variable is declared twice"),
        (r#""equality":["true","false"]"#, r#""equality":["true","true"]"#, "an equality must"),
        (r#""equality":["true","false"]"#, r#""equality":["false","true"]"#, "L3: it is no law of equality"),
        (r#""left":"+ 0 y""#, r#""left":"+ nil y""#, "an argument has the wrong sort"),
        (r#""left":"+ 0 y","right":"y""#, r#""left":"+ 0 y","right":"ys""#, "the sides have different sorts"),
        (r#""left":"+ 0 y""#, r#""left":"+ a y""#, "L1: a constant is not fresh"),
        (r#""value":"b""#, r#""value":"a""#, "L6: a constant is not fresh"),
        (r#""value":"b""#, r#""value":"nil""#, "a constant has the wrong sort"),
        (r#",{"variable":"y","value":"b"}"#, "", "a variable is not fixed"),
        (r#""pattern":"s b""#, r#""pattern":"s a""#, "line 4: a constant is not fresh"),
        (r#""pattern":"s b""#, r#""pattern":"s 0""#, "line 4: a constant is not fresh"),
        (r#""pattern":"s b""#, r#""pattern":"s x""#, "line 4: a constant is not fresh"),
        (r#""pattern":"s b""#, r#""pattern":"0""#, "not the next constructor"),
        (r#""term":"a""#, r#""term":"x""#, "only a ground term"),
        (r#""left":"+ b 0","right":"b""#, r#""left":"+ a 0","right":"a""#, "do not make the hypothesis smaller"),
        (r#""left":"+ b 0","right":"b""#, r#""left":"+ x 0","right":"x""#, "do not make the hypothesis smaller"),
        (r#""left":"+ b 0","right":"b""#, r#""left":"+ c 0","right":"c""#, "do not make the hypothesis smaller"),
        (r#""measure":["x"]"#, r#""measure":[]"#, "do not make the hypothesis smaller"),
        (r#","conditions":[{"left":"s c","right":"c","equal":true}]"#, "", "no instance of the lemma"),
        (r#""by":"F5""#, r#""by":"H2""#, "the fact that it cites has conditions"),
        (r#""by":"C4""#, r#""by":"C3""#, "\"C3\" is no axiom"),
        (r#""by":"C4""#, r#""by":"C2""#, "\"C2\" is no axiom"),
        (r#""by":"H1""#, r#""by":"L1""#, "\"L1\" is no axiom"),
        (r#""left":"s a","right":"a""#, r#""left":"s x","right":"x""#, "no condition of the lemma"),
        (r#""equal":true"#, r#""equal":false"#, "a condition is no equation"),
        (r#""left":"s c","right":"c"},"proof""#, r#""left":"s c","right":"0"},"proof""#, "not under one constructor"),
        (r#""left":"a","right":"b""#, r#""left":"a","right":"0""#, "does not show the equality"),
        (r#""eq 0 s x","right":"false""#, r#""eq 0 s x","right":"true""#, "L3: it is no law of equality"),
        ("eq 0 s x", "eq y s x", "L3: it is no law of equality"),
        ("eq 0 s x", "eq s y s x", "L3: it is no law of equality"),
        ("ite eq x y same xs ys false", "same xs ys", "L4: it is no law of equality"),
        ("ite eq x y same xs ys false", "eq x y", "L4: it is no law of equality"),
        (r#""ite true u v","right":"u""#, r#""ite true u v","right":"v""#, "L4: it is no law of equality"),
        (r#""eq x y","right":"eq y x""#, r#""eq y y","right":"true""#, "L6: line 2: step 1: the terms differ"),
        (
            r#","conditions":[{"left":"s x","right":"x","equal":true}]},"by""#,
            r#"},"by""#,
            "the goal: it is no instance",
        ),
    ];
    for (old, new, reason) in cases {
        assert_rejected(&changed(INDUCTION, old, new), reason);
    }
}

#[test]
fn a_false_lemma_has_no_proof_by_cases() {
    let start = [split("a"), case("C1", "0"), close(&[("C1", 0, "0")])];
    let rest = |lines: &[Value]| with_lemma("x", "0", &[&start, lines].concat());
    assert_rejected(&rest(&[]), "a case is missing");
    assert_rejected(&rest(&[case("C2", "s c")]), "a case is missing or unfinished");
    assert_rejected(&rest(&[close(&[("C1", 0, "0")])]), "a case is missing");
    assert_rejected(&rest(&[case("C2", "s c"), close(&[("C1", 0, "0")])]), "\"C1\" is no axiom");
    let absurd = json!({"kind": "absurd", "path": {"from": "a", "steps": close(&[("C2", 0, "s c")])["steps"]}});
    assert_rejected(&rest(&[case("C2", "s c"), absurd]), "does not link different constructors");
}

#[test]
fn the_measure_is_lexicographic() {
    let assuming = |term: &str, instance: &str| {
        let hypothesis =
            json!({"kind": "fact", "id": "H", "states": equation(instance, instance), "proof": {"kind": "hypothesis"}});
        with_lemma(
            "+ x y",
            "+ x y",
            &[split(term), case("C1", "0"), close(&[]), case("C2", "s c"), hypothesis, close(&[])],
        )
    };
    for (term, instance) in [("a", "+ c s s y"), ("b", "+ a c")] {
        assert_eq!(call(&assuming(term, instance)).0, 0);
    }
    for (term, instance) in [("a", "+ a c"), ("b", "+ c b"), ("b", "+ s a c"), ("b", "+ x c"), ("s a", "+ c b")] {
        assert_rejected(&assuming(term, instance), "do not make the hypothesis smaller");
    }
}

#[test]
fn what_holds_of_one_sort_is_not_used_for_another() {
    let collapsed = changed(
        INDUCTION,
        r#""left":"ite false u v","right":"v"},"theorem":true}"#,
        r#""left":"ite false u v","right":"v"}},{"id":"A5","states":{"kind":"equation","left":"xs","right":"ys"}}"#,
    );
    assert_eq!(call(&collapsed).0, 0);
    assert_rejected(&changed(&collapsed, r#""by":"F2""#, r#""by":"A5""#), "no instance of the fact that it cites");
}

#[test]
fn damage_to_a_proof_is_noticed() {
    let whole: Value = serde_json::from_str(INDUCTION).unwrap();
    let all =
        damaged("lemmas", &whole["lemmas"][6], &["a", "c", "0", "s", "x"], &[&json!("C4"), &json!("F4"), &json!("L7")]);
    assert!(all.len() > 500);
    for lemma in all {
        let mut certificate = whole.clone();
        certificate["lemmas"] = json!([lemma]);
        let outcome = verify(&certificate.to_string());
        assert!(!outcome.to_string().contains("internal error"), "{lemma}");
        let is_same_claim = lemma["states"] == whole["lemmas"][6]["states"];
        assert!(outcome.status() != Status::Proved || is_same_claim, "{lemma}");
    }
}
