//! The methods agree, and the kernel accepts only sound proofs.

use eqlab::Status;
use serde_json::{Value, json};

use crate::algebra::{last, refusal, result};

const METHODS: [&str; 7] =
    ["", "by wu", "by groebner", "by chains", "by wu refutation", "by groebner refutation", "by chains refutation"];

#[test]
fn the_methods_agree() {
    let figure = "figure { free A, B, C; P = meet(line(B, C), circle(A, B)); F = foot(A, line(B, C)) }";
    for (goal, expected) in [
        ("equal_length(F, B, F, P)", Status::Proved),
        ("is_midpoint(F, B, P)", Status::Partly),
        ("is_midpoint(F, B, C)", Status::Disproved),
    ] {
        for method in METHODS {
            assert_eq!(last(&format!("{figure}\nprove {goal} {method}")).status(), expected, "{goal} {method}");
        }
    }
}

#[test]
fn statements_in_coordinates_get_each_verdict() {
    for (ring, claim, expected) in [
        ("QQ(u)[x, y]", "y^2 = u from { x^2 = u, x + y }", Status::Proved),
        ("QQ(u)[x, y]", "y = u from { x^2 = u^2, x + y }", Status::Partly),
        ("QQ(u)[x, y]", "y = u from { x^2 = u^2, x + y, x != u }", Status::Proved),
        ("QQ(u)[x, y]", "y = 1 from { x^2 = u, x + y }", Status::Disproved),
        ("QQ[x, y]", "x = 0 from { x*y }", Status::Partly),
        ("QQ[x, y]", "x = 0 from { x*y, y != 0 }", Status::Proved),
        ("QQ[x, y]", "x = 0 from { x - y }", Status::Disproved),
    ] {
        for method in METHODS {
            assert_eq!(last(&format!("ring {ring}\nprove {claim} {method}")).status(), expected, "{claim} {method}");
        }
    }
    assert_eq!(last("prove x = 0 from { x^2 } by groebner").status(), Status::Unknown);
    assert_eq!(refusal("prove x = 5 from { x = 1, x = 2 }"), "the hypotheses contradict each other");
    assert_eq!(refusal("ring GF(7)[x]\nprove x = 0 from { x }"), "geometry needs rational coefficients");
}

#[test]
fn findings_are_in_geometric_words() {
    let simson = "E = foot(D, line(B, C)); F = foot(D, line(A, C)); G = foot(D, line(A, B))";
    let proved =
        result(&format!("figure {{ free A, B, C; D on circumcircle(A, B, C); {simson} }}\nprove collinear(E, F, G)"));
    assert_eq!(proved["conditions"], json!(["A, B, C are not collinear"]));
    let found = result(&format!(
        "figure {{ free A, B, C, D; assume not collinear(A, B, C); {simson} }}\ndiscover collinear(E, F, G)"
    ));
    assert_eq!(found["hypotheses"], json!(["D lies on the circle through A, B, C"]));
    let cases = result("figure { free A, B, C; P = meet(line(B, C), circle(A, B)) }\nprove same(P, B)");
    assert_eq!(
        cases["cases"],
        json!([{"choices": ["P is B"], "holds": true}, {"choices": ["P is not B"], "holds": false}])
    );
}

#[test]
fn a_figure_with_no_real_points_says_so() {
    let found = result("figure { free A; P where dist2(A, P) = -1 }\nprove same(A, P)");
    assert_eq!(found["real"], false);
}

#[test]
fn an_assumption_with_unrelated_ways_gives_no_verdict() {
    let script = "figure { free A, B, C; assume (dist2(A, B) - 1) * (dist2(A, C) - 1) = 0 }\nprove dist2(A, C) = 1";
    assert_eq!(last(script).status(), Status::Unknown);
}

#[test]
fn a_certificate_replays_and_no_change_to_its_claim_does() {
    let folder = tempfile::TempDir::new().unwrap();
    let file = folder.path().join("proof.json").display().to_string();
    let figure =
        "figure { free A, B, C; I = incenter(A, B, C); P = meet(line(A, I), circumcircle(A, B, C)) other than A }";
    last(&format!("{figure}\nprove equal_length(P, B, P, I)\ncertificate {file}"));
    let verify = || last(&format!("verify {file}")).status();
    assert_eq!(verify(), Status::Proved);
    let original: Value = serde_json::from_str(&std::fs::read_to_string(&file).unwrap()).unwrap();
    let rejects = |change: &dyn Fn(&mut Value)| {
        let mut changed = original.clone();
        change(&mut changed["implication"]);
        std::fs::write(&file, changed.to_string()).unwrap();
        verify() == Status::Error
    };
    let length = |key: &str| original["implication"][key].as_array().unwrap().len();
    assert!(rejects(&|claim| claim["conclusions"][0][0][0] = json!("1000")));
    assert!(rejects(&|claim| claim["inequations"] = json!([])));
    assert!(rejects(&|claim| claim["proof"] = json!([{"kind": "conclude"}])));
    assert!(rejects(&|claim| claim["proof"] = json!([{"kind": "split", "fact": 0, "factors": []}])));
    assert!(rejects(&|claim| drop(claim["proof"].as_array_mut().unwrap().pop())));
    for number in 0..length("equations") {
        assert!(rejects(&|claim| claim["equations"][number] = json!([])), "without equation {number}");
    }
}
