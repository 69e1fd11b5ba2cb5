//! Polynomials as a user meets them: input, errors, names, files and certificates.

use std::fs;

use eqlab::{Outcome, Session, Status};
use serde_json::{Value, json};
use tempfile::TempDir;

/// The outcome of the last command. Those before it must succeed.
fn last(script: &str) -> Outcome {
    let mut outcomes = Session::new().run(script);
    let last = outcomes.pop().unwrap();
    for outcome in outcomes {
        assert!(!matches!(outcome.status(), Status::Error | Status::Unknown), "{outcome}");
    }
    last
}

fn result(script: &str) -> Value {
    let outcome = last(script);
    assert!(!matches!(outcome.status(), Status::Error | Status::Unknown), "{outcome}");
    serde_json::from_str::<Value>(&outcome.to_json()).unwrap()["result"].take()
}

fn file(folder: &TempDir, name: &str) -> String {
    folder.path().join(name).display().to_string()
}

#[test]
fn expressions_read_as_they_are_meant() {
    for (script, value) in [
        ("expand 2x(x + 1)(x - 1)", "2*x^3 - 2*x"),
        ("expand -x^2 - -y*-3", "-x^2 - 3*y"),
        ("expand 0.5x + x/4 + 1/2x + .25", "5/4*x + 1/4"),
        ("expand x² − 2·y**2", "x^2 - 2*y^2"),
        ("expand x10 + x2 + a", "a + x2 + x10"),
        ("expand 0^0 + (x - x)^2", "1"),
        ("expand x - (y - (z - 1))", "x - y + z - 1"),
        ("ring QQ[z < y < x] lex; expand z^3 + y^2 + x", "x + y^2 + z^3"),
        ("ring QQ[u][x]; expand u^5 + x", "x + u^5"),
        ("ring GF(5)[x]; expand 0.5x^6 - 11", "3*x^6 + 4"),
        ("ring ZZ[x]; expand (4x + 2)/2", "2*x + 1"),
        ("ring QQ(a, b)[x]; expand (1 - a)x/(2b) + a^2/a", "-(a - 1)/(2*b)*x + a"),
        ("divide x^2 + 1 by x", "1"),
    ] {
        assert_eq!(result(script)["value"], value, "{script}");
        assert_eq!(last(&format!("{script}\nexpect {value}")).status(), Status::Ok, "{script}");
    }
}

#[test]
fn errors_point_at_their_place() {
    for (script, column, words) in [
        ("expand x + y + xy", 16, "`x*y`"),
        ("ring QQ[x, y]\nexpand 2xy", 9, "`x*y`"),
        ("ring QQ[x]\nexpand x2", 8, "`x^2`"),
        ("ring GF(9)[x]", 9, "not a prime"),
        ("ring GF(9223372036854775808)[x]", 9, "too large"),
        ("ring QQ(x)[x]", 12, "twice"),
        ("ring GF(7)[x]\nexpand x/14", 9, "modulo 7"),
        ("ring ZZ[x]\nexpand 0.5x", 8, "no fractions"),
        ("expand 1/x", 9, "denominator"),
        ("expand x/(1 - 1)", 9, "zero"),
        ("expand x^-1", 10, "whole number"),
        ("expand x^2^3", 11, "whole number"),
        ("expand x^4294967296", 10, "too large"),
        ("expand (x + 1", 8, "never closed"),
        ("expand sin(x)", 8, "function"),
        ("groebner { x != 0 }", 14, "t*p = 1"),
        ("groebner { x\n + y }", 2, "end of its line"),
        ("groebner T", 10, "no system"),
        ("groebner", 1, "no system"),
        ("let x = x + 1", 5, "is a variable"),
        ("system S = { x }\nexpand S + 1", 8, "is a system"),
        ("ring GF(7)[x]; let f = x\nring QQ[x]\nexpand f", 8, "characteristic"),
        ("let f = x + y\nring QQ[x]\nexpand f", 8, "`y` is no variable"),
    ] {
        let outcome = last(script);
        let error = outcome.error().unwrap_or_else(|| panic!("{script} is accepted"));
        let said = format!("{error} {}", error.hint().unwrap_or_default());
        assert!(error.column() == Some(column) && said.contains(words), "{script}\n{outcome}");
    }
}

#[test]
fn an_exponent_never_wraps() {
    for script in ["expand x^4294967295*x", "expand (x^65536)^65536", "expand (x^2147483648 + 1)^2"] {
        assert_eq!(last(script).reason(), Some("an exponent grew too large"), "{script}");
    }
    assert_eq!(last("expand 3^4000000000").status(), Status::Unknown);
}

#[test]
fn deep_and_long_expressions_are_read() {
    let deep = format!("expand {}x{}", "1 - (".repeat(100_000), ")".repeat(100_000));
    assert_eq!(result(&deep)["value"], "x");
    let terms: Vec<String> = (2..20_000).rev().map(|power| format!("x^{power}")).collect();
    let long = last(&format!("expand {}", terms.join(" + ")));
    assert_eq!(long.value(), Some(&*terms.join(" + ")));
    assert!(long.to_string().len() < 1000);
}

#[test]
fn expect_tells_polynomials_apart() {
    assert_eq!(last("expand x^2 - 1\nexpect (x - 1)(x + 1)").status(), Status::Ok);
    assert_eq!(last("expand 2x\nexpect 3x").status(), Status::Error);
    assert_eq!(last("ring GF(2)[x, y]; dimension { 0 }\nexpect 0").status(), Status::Error);
}

#[test]
fn names_hold_values_and_follow_the_ring() {
    assert_eq!(result("let f = x; let g = f + 1; let f = y; expand f*g")["value"], "x*y + y");
    assert_eq!(result("let f = x/2; ring GF(7)[x, y]; expand f")["value"], "4*x");
    let basis = result("let G = groebner { x^2 - y, x*y - 1 }; ring QQ[x, y] lex; groebner");
    assert_eq!(basis["basis"], json!(["y^3 - 1", "x - y^2"]));
}

#[test]
fn undo_takes_back_rings_and_names() {
    assert_eq!(result("let f = 7x; ring GF(7)[x]; expand f; undo; expand f")["value"], "7*x");
    assert_eq!(result("system S = { x }; system T = { y }; delete T; groebner")["basis"], json!(["x"]));
    assert_eq!(result("system S = { x }; system T = { y }; delete T; undo; groebner")["basis"], json!(["y"]));
}

#[test]
fn a_saved_session_has_its_rings_and_names() {
    let folder = TempDir::new().unwrap();
    let (first, second) = (file(&folder, "first.eql"), file(&folder, "second.eql"));
    let state = "let f = 1*gcd; ring QQ(a)[u][x] lex; system S = { x/(a + 1) - u, 0 }; system E = {}; ring GF(7)[gcd]";
    result(&format!("{state}\nsave {first}"));
    assert_eq!(result(&format!("load {first}\nsave {second}\nexpand 8f"))["value"], "gcd");
    assert_eq!(fs::read_to_string(first).unwrap(), fs::read_to_string(second).unwrap());
}

#[test]
fn msolve_files_are_read_and_written() {
    let folder = TempDir::new().unwrap();
    let (input, output) = (file(&folder, "input.MS"), file(&folder, "output.ms"));
    for ending in ["\n", "\r\n", "\r"] {
        let lines = ["x, y", "7", "x*x + x^2 +", "  y/2,", "0,", "(x - 70000000000000000000001)*y", ""];
        fs::write(&input, lines.join(ending)).unwrap();
        result(&format!("load {input}\nexport {output}"));
        assert_eq!(fs::read_to_string(&output).unwrap(), "x,y\n7\n2*x^2+4*y,\n0,\nx*y+6*y\n");
    }
    for (text, line, words) in [
        ("x\n6\nx", 2, "not a prime"),
        ("x\n7\nx,\nx/7", 4, "modulo 7"),
        ("x\n0\nx + y", 3, "no variable"),
        ("x,y\n0\nx - y\ny", 4, "comma"),
        ("x,y\nx - y", 2, "characteristic"),
    ] {
        fs::write(&input, text).unwrap();
        let outcome = last(&format!("load {input}"));
        assert!(outcome.error().is_some_and(|it| it.line() == Some(line) && it.message().contains(words)), "{outcome}");
    }
}

#[test]
fn membership_has_a_certificate_in_every_ring() {
    let folder = TempDir::new().unwrap();
    let path = file(&folder, "proof.json");
    for script in [
        "member x^3/2 - 1/2 in { 3x^2 - 3y, x*y - 1 }",
        "member 0 in {}",
        "ring ZZ[x]; member x in { 2x, 3x }",
        "ring GF(7)[x, y]; member x + y in radical { x^7 + y^7 }",
        "ring QQ(a, b)[x, y]; member x/b in radical { a*x^2 - y/(a + b), y }",
        "compare { x^2, y }, { x + y, y }",
    ] {
        assert_eq!(last(&format!("{script}\ncertificate {path}\nverify {path}")).status(), Status::Proved, "{script}");
    }
    assert_eq!(last("ring ZZ[x]; member x in { 2x }").status(), Status::Disproved);
    assert_eq!(last(&format!("member x in {{ x }}; member 1 in {{ x }}; certificate {path}")).status(), Status::Error);
}

#[test]
fn the_kernel_rejects_damaged_identities() {
    let folder = TempDir::new().unwrap();
    let path = file(&folder, "proof.json");
    let sound = json!({"format": "eqlab certificate", "version": 1, "identities": {
        "coefficients": {"kind": "rationals", "parameters": []},
        "variables": ["x"],
        "ideals": [{"generators": [[["2", [2]]]], "members": [
            {"polynomial": [["1", [1]]], "power": 2, "unit": [["2", [0]]], "cofactors": [[["1", [0]]]]},
        ]}],
    }});
    let verdict = |changes: &[(&str, Value)]| {
        let mut damaged = sound.clone();
        for (key, value) in changes {
            let place = if key.starts_with('/') { "/identities" } else { "/identities/ideals/0/members/0/" };
            *damaged.pointer_mut(&format!("{place}{key}")).unwrap() = value.clone();
        }
        fs::write(&path, damaged.to_string()).unwrap();
        last(&format!("verify {path}"))
    };
    assert_eq!(verdict(&[]).status(), Status::Proved);
    let (integers, one) = (("/coefficients", json!({"kind": "integers"})), ("unit", json!([["1", [0]]])));
    for (changes, words) in [
        (vec![("power", json!(1))], "differ"),
        (vec![("power", json!(0))], "power is 0"),
        (vec![("cofactors", json!([]))], "one cofactor"),
        (vec![("cofactors", json!([[["1", [4294967295_u32]]]]))], "too large"),
        (vec![("cofactors", json!([[["1/0", [0]]]]))], "no number"),
        (vec![("polynomial", json!([["1", []]]))], "one exponent"),
        (vec![("unit", json!([["2", [1]]])), ("power", json!(1))], "no inverse"),
        (vec![("unit", json!([["0", [0]]])), ("cofactors", json!([[]]))], "no inverse"),
        (vec![integers.clone()], "no inverse"),
        (vec![integers, one, ("cofactors", json!([[["1/2", [0]]]]))], "no integer"),
        (vec![("/coefficients", json!({"kind": "modular", "modulus": 2}))], "no inverse"),
        (vec![("/coefficients", json!({"kind": "modular", "modulus": 0}))], "below 2"),
        (vec![("/coefficients/parameters", json!(["x"]))], "one name"),
        (vec![("/variables", json!(["x + 1"]))], "no word"),
    ] {
        let outcome = verdict(&changes);
        assert!(outcome.error().is_some_and(|error| error.message().contains(words)), "{changes:?}\n{outcome}");
    }
}

#[test]
fn a_named_system_keeps_the_variables_that_it_leaves_free() {
    let (folder, script) = (TempDir::new().unwrap(), "system S = { x, x*y }; let G = groebner S");
    assert_eq!(result(&format!("{script}; dimension G"))["dimension"], 1);
    let saved = file(&folder, "free.eql");
    assert_eq!(result(&format!("{script}; save \"{saved}\"; reset; load \"{saved}\"; dimension G"))["dimension"], 1);
}
