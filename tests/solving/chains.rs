//! Regular chains, and `solve` with free variables or parameters.

use eqlab::Status;
use serde_json::{Value, json};

use crate::{Dice, last, refusal, result};

fn lists(value: &Value) -> Vec<Vec<String>> {
    serde_json::from_value(value.clone()).unwrap()
}

fn is_in_radical(ring: &str, f: &str, system: &[String]) -> bool {
    let script = format!("ring {ring}[t, x, y, z]\ngroebner {{ {}, t*({f}) - 1 }}", system.join(", "));
    result(&script)["basis"] == json!(["1"])
}

fn random_system(dice: &mut Dice) -> Vec<String> {
    let mut factor = |terms| dice.polynomial(&["x", "y", "z"], terms, 1);
    vec![format!("({})*({})", factor(2), factor(1)), format!("({})*({})", factor(2), factor(2))]
}

#[test]
fn a_chain_splits_by_a_polynomial() {
    let found = result("split { x^6 - 10*x^4 + 31*x^2 - 30 } by x^2 - 3");
    assert_eq!((&found["common"], &found["separate"]), (&json!([["x^2 - 3"]]), &json!([["x^4 - 7*x^2 + 10"]])));
    let found = result("ring QQ[y, x]\nsplit { x^2, y^2 - x } by y");
    assert_eq!((lists(&found["common"]).len(), &found["separate"]), (1, &json!([])));
}

#[test]
fn a_gcd_differs_between_the_parts_of_a_chain() {
    let found = result("ring QQ[y, x]\ngcd y^2 + x, x*y + x^2 modulo { x^2 - x }");
    let cases = found["cases"].as_array().unwrap();
    assert!(
        cases.contains(&json!({"chain": ["x"], "gcd": "y^2"}))
            && cases.contains(&json!({"chain": ["x - 1"], "gcd": "1"})),
        "{found}"
    );
}

#[test]
fn what_is_no_regular_chain_is_refused() {
    for (chain, why) in [
        ("y^2 - x^2, z, z + 1", "two of its polynomials have the main variable z"),
        ("y^2 - x^2, (y - x)*z", "the initial y - x vanishes on a part of it"),
        ("x, 2", "it has a constant"),
        ("x, y != 0", "it has an inequation"),
    ] {
        assert_eq!(
            refusal(&format!("ring QQ[z, y, x]\nsplit {{ {chain} }} by x")),
            format!("this is no regular chain: {why}")
        );
    }
}

#[test]
fn a_part_that_is_a_limit_of_another_is_dropped() {
    let found = result("ring QQ[z, y, x]\ndecompose { x*z - y^2, x^3 - y*z, x^2*y - z^2 } by chains");
    assert_eq!(lists(&found["components"]).len(), 1, "{found}");
}

#[test]
fn chains_have_the_zeros_of_their_system() {
    let mut dice = Dice(4);
    for round in 0..12 {
        let (ring, system) = (["QQ", "GF(2)", "GF(101)"][round % 3], random_system(&mut dice));
        let found = result(&format!("ring {ring}[x, y, z]\ndecompose {{ {} }} by chains", system.join(", ")));
        let mut products = vec!["1".to_owned()];
        for (chain, nonzero) in lists(&found["components"]).into_iter().zip(lists(&found["inequations"])) {
            let inverse = format!("s*({}) - 1", [&nonzero[..], &["1".to_owned()]].concat().join(")*("));
            let script = format!(
                "ring {ring}[s, x, y, z]\neliminate s from {{ {} }}",
                [&chain[..], &[inverse]].concat().join(", ")
            );
            let closure: Vec<String> = serde_json::from_value(result(&script)["basis"].clone()).unwrap();
            assert!(
                system.iter().all(|f| is_in_radical(ring, f, &[&closure[..], &["0".to_owned()]].concat())),
                "{system:?} {chain:?}"
            );
            products =
                products.iter().flat_map(|all| closure.iter().map(move |own| format!("{all}*({own})"))).collect();
        }
        assert!(products.iter().all(|f| is_in_radical(ring, f, &system)), "{system:?} {found}");
    }
}

#[test]
fn chains_and_bases_agree_on_dimension_and_radical() {
    let mut dice = Dice(5);
    for _ in 0..10 {
        let (system, f) = (random_system(&mut dice), dice.polynomial(&["x", "y", "z"], 1, 1));
        let start = format!(
            "ring QQ[x, y, z]\nsystem S = {{ {}, {} }}",
            system.join(", "),
            dice.polynomial(&["x", "y", "z"], 2, 1)
        );
        assert_eq!(
            result(&format!("{start}\ndimension S by chains"))["dimension"],
            result(&format!("{start}\ndimension S"))["dimension"],
            "{start}"
        );
        let verdict = |method: &str| -> Status { last(&format!("{start}\nmember {f} in radical S {method}")).status() };
        assert_eq!(verdict("by chains"), verdict(""), "{start}\n{f}");
    }
}
