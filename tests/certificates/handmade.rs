//! Small certificates that try to prove what is false, or to look like another statement.

use serde_json::{Value, json};

use super::{assert_rejected, call, verify};

pub fn equation(left: &str, right: &str) -> Value {
    json!({"kind": "equation", "left": left, "right": right})
}

pub fn formula(words: &str) -> Value {
    json!({"kind": "formula", "formula": words})
}

/// A lemma by inference from `premises`.
pub fn clause(id: &str, literals: &[&str], premises: &[Value]) -> Value {
    let states = json!({"kind": "clause", "literals": literals});
    json!({"id": id, "states": states, "proof": {"kind": "inference", "premises": premises}})
}

/// The axioms are `A1`, `A2` and so on, and the goal cites `L1`.
pub fn file(symbols: &[(&str, u32)], axioms: &[Value], goal: &Value, lemmas: &[Value]) -> Value {
    let symbols = symbols.iter().map(|(word, arity)| json!({"word": word, "arity": arity}));
    let axioms = axioms.iter().zip(1..).map(|(states, number)| json!({"id": format!("A{number}"), "states": states}));
    json!({
        "format": "eqlab certificate",
        "version": 1,
        "symbols": Value::from_iter(symbols),
        "axioms": Value::from_iter(axioms),
        "goal": {"states": goal, "by": "L1"},
        "lemmas": lemmas,
    })
}

/// That `member` is `cofactor` times `generator`, over the rationals.
pub fn identity(variables: &[&str], generator: &Value, member: &Value, cofactor: &Value) -> Value {
    let unit = json!([["1", vec![0; variables.len()]]]);
    let members = json!([{"polynomial": member, "power": 1, "unit": unit, "cofactors": [cofactor]}]);
    let identities = json!({
        "coefficients": {"kind": "rationals", "parameters": []},
        "variables": variables,
        "ideals": [{"generators": [generator], "members": members}],
    });
    json!({"format": "eqlab certificate", "version": 1, "identities": identities})
}

/// That the equations in the parameter `u` and the unknown `x` imply `x = 0`.
pub fn implication(equations: &Value, proof: &Value) -> Value {
    let implication = json!({
        "parameters": ["u"],
        "unknowns": ["x"],
        "equations": equations,
        "inequations": [],
        "conclusions": [[["1", [[1, 1]]]]],
        "proof": proof,
    });
    json!({"format": "eqlab certificate", "version": 1, "implication": implication})
}

#[test]
fn variables_of_polynomials_never_look_alike() {
    let (first, one) = (json!([["1", [1, 0]]]), json!([["1", [0, 0]]]));
    let proof = json!([{"kind": "solve", "fact": 0, "variable": 1}, {"kind": "conclude"}]);
    let names = [("х", r"'\u{445}'"), ("x\u{200b}", r"'x\u{200b}'"), ("x−1", r"'x\u{2212}1'"), ("x=0", "'x=0'")];
    for (name, shown) in names.into_iter().chain(["x_1", "x'", "α"].map(|plain| (plain, plain))) {
        let result = &call(&identity(&[name, "y"], &first, &first, &one).to_string()).1["result"];
        assert_eq!(result["ring"], format!("QQ[{shown}, y]"));
        assert_eq!(result["ideals"], json!([{"generators": [shown], "members": [shown]}]));
        let mut certificate = implication(&json!([[["1", [[1, 1]]]]]), &proof);
        certificate["implication"]["unknowns"][0] = json!(name);
        assert_eq!(call(&certificate.to_string()).1["result"]["conclusions"][0], shown);
    }
}

#[test]
fn the_name_of_an_axiom_never_reads_as_part_of_it() {
    let goal = equation("a", "b");
    let mut certificate = file(&[("a", 0), ("b", 0)], std::slice::from_ref(&goal), &goal, &[]);
    certificate["goal"]["by"] = json!("A1");
    let plain = ["unit", "+.1", "commutative(+)", "nothing"].map(|name| (name, name.to_owned()));
    let quoted = ["not", "-", "c+", "p(c)or", "forall"].map(|name| (name, format!("'{name}'")));
    for (name, shown) in plain.into_iter().chain(quoted) {
        certificate["axioms"][0]["name"] = json!(name);
        let outcome = verify(&certificate.to_string()).to_string();
        assert!(outcome.lines().any(|line| line.split_whitespace().eq([&shown, "a", "=", "b"])), "{outcome}");
    }
}

#[test]
fn fractions_in_an_identity_are_exact() {
    let (generator, cofactor) = (json!([["2/3", [1]], ["-1/4", [0]]]), json!([["3/10", [1]], ["5/-7", [0]]]));
    let claim = |middle: &str| {
        let member = json!([["1/5", [2]], [middle, [1]], ["5/28", [0]]]);
        identity(&["x"], &generator, &member, &cofactor)
    };
    for middle in ["-463/840", "463000000000000000000000/-840_000_000_000_000_000_000_000"] {
        assert_eq!(call(&claim(middle).to_string()).0, 0);
    }
    for middle in ["463/840", "-463/841", "-463"] {
        assert_rejected(&claim(middle).to_string(), "sides of its identity differ");
    }
    for middle in ["1/0", "1/", "", "-", "--1", "1/2/3", "1.5", "x", "١"] {
        assert_rejected(&claim(middle).to_string(), "no number");
    }
    let mut integral = claim("-463/840");
    integral["identities"]["coefficients"] = json!({"kind": "integers"});
    assert_rejected(&integral.to_string(), "no integer");
}

#[test]
fn what_vanishes_at_one_root_is_no_unit() {
    // The root `x` of `x^2 - u^2` may be `u`, so `(x - u) * y = 0` says nothing of `y`.
    let equations = json!([[["1", [[1, 2]]], ["-1", [[0, 2]]]], [["1", [[1, 1], [2, 1]]], ["-1", [[0, 1], [2, 1]]]]]);
    let solve = |fact: usize| json!({"kind": "solve", "fact": fact, "variable": fact + 1});
    let mut certificate = implication(&equations, &json!([solve(0), solve(1), {"kind": "conclude"}]));
    certificate["implication"]["unknowns"] = json!(["x", "y"]);
    certificate["implication"]["conclusions"] = json!([[["1", [[2, 1]]]]]);
    assert_rejected(&certificate.to_string(), "a unit may be zero");
    certificate["implication"]["equations"][1][1][0] = json!("-2");
    assert_eq!(call(&certificate.to_string()).0, 0);
}

#[test]
fn a_witness_is_new_and_depends_on_the_variables_around_it() {
    let symbols = [("p", 2), ("a", 0), ("c", 0), ("f", 1)];
    let axioms = [formula("$forall x $exists y p x y"), formula("p a a")];
    for (value, term, reason) in [
        ("x", "f x", "is not empty"),
        ("x", "c", "wrong arguments"),
        ("x", "f z", "wrong arguments"),
        ("f x", "f x", "is in use"),
        ("c", "a", "is in use"),
    ] {
        let mut lemma = clause("L1", &[&format!("p x {term}")], &[]);
        lemma["proof"] = json!({"kind": "clausify", "of": "A1", "at": 0});
        let mut certificate = file(&symbols, &axioms, &formula("$false"), &[lemma]);
        let witnesses = json!([{"at": 2, "values": [value], "term": term}]);
        certificate["preparations"] = json!([{"of": "A1", "moves": [], "names": [], "witnesses": witnesses}]);
        assert_rejected(&certificate.to_string(), reason);
    }
}

#[test]
fn a_refutation_has_no_sorts_that_it_would_ignore() {
    let mut lemma = clause("L1", &[], &[]);
    lemma["proof"] = json!({"kind": "clausify", "of": "goal", "at": 0});
    let mut certificate = file(&[("a", 0)], &[], &formula("$true"), &[lemma]);
    assert_eq!(call(&certificate.to_string()).0, 0);
    certificate["symbols"][0]["profile"] = json!(["nat"]);
    assert_rejected(&certificate.to_string(), "a symbol has a sort");
}
