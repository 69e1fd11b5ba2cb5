//! Sasaki's algorithms, held against plain Gröbner bases.

use eqlab::Status;
use serde_json::{Value, json};

use super::{Dice, last, refusal, result, value};

const DEVICES: [&str; 4] = ["", "early", "strip", "early strip"];

fn texts(list: &Value) -> Vec<String> {
    list.as_array().unwrap().iter().map(|text| text.as_str().unwrap().to_owned()).collect()
}

fn holds(script: &str, expected: &str) {
    let outcome = last(&format!("{script}\nexpect {expected}"));
    assert_eq!(outcome.status(), Status::Ok, "{script}\n{outcome}");
}

/// Whether `f` vanishes at every zero of the system.
fn vanishes(ring: &str, f: &str, system: &str) -> bool {
    result(&format!("{ring}\ndimension {{ {system}, 1 - t*({f}) }}"))["dimension"] == -1
}

/// Two curves, which often meet on an axis.
fn curves(dice: &mut Dice) -> String {
    format!("{}, {}", dice.polynomial(&["x", "y"], 3, 2), dice.polynomial(&["x", "y"], 3, 2))
}

#[test]
fn solve_keeps_the_solutions_on_the_axes() {
    for devices in DEVICES {
        let found = result(&format!("solve {{ x^2 = x, y^2 = y, x*y = 0 }} by sasaki {devices}"));
        let mut points: Vec<_> = found["rational_solutions"].as_array().unwrap().iter().map(Value::to_string).collect();
        points.sort();
        assert_eq!(points, [r#"{"x":"0","y":"0"}"#, r#"{"x":"0","y":"1"}"#, r#"{"x":"1","y":"0"}"#], "{devices}");
    }
}

#[test]
fn solve_drops_zeros_that_only_the_eliminants_have() {
    let found = result("solve { x^2 = 1, y = x, z } by sasaki");
    assert_eq!(found["systems"], json!([["z", "y^2 - 1", "x - y"]]));
    assert_eq!(result("solve { x, x - 1, y } by sasaki strip")["dimension"], -1);
}

#[test]
fn other_variables_are_parameters() {
    assert_eq!(result("solve { a*x = 1, y = x } for x, y by sasaki")["rational_solutions"][0]["x"], "1/a");
    holds("ring QQ(a)[x, y]\nu-resultant { x^2 = a, a*y = 1 } by sasaki", "(u0 + u2/a)^2 - a*u1^2");
    holds("ring QQ(a)[x]\nexpress x^2 in { P = a*x }", "P^2/a^2");
    holds("ring QQ(a)[x]\nrelations { P = x/a, Q = x^2 }", "P^2 - Q/a^2");
}

#[test]
fn reduced_systems_have_exactly_the_zeros_of_the_input() {
    let (mut dice, mut tried) = (Dice(1), 0);
    for field in ["QQ", "GF(2)", "GF(7)"].repeat(8) {
        let (system, ring) = (curves(&mut dice), format!("set trace off\nring {field}[x, y]"));
        if result(&format!("{ring}\ndimension {{ {system} }}"))["dimension"].as_i64() > Some(0) {
            continue;
        }
        tried += 1;
        let solved = |devices: &str| {
            let found = result(&format!("{ring}\nsolve {{ {system} }} by sasaki {devices}"));
            let mut systems: Vec<_> = found["systems"].as_array().unwrap().iter().map(texts).collect();
            systems.sort();
            systems
        };
        let systems = solved("");
        DEVICES[1..].iter().for_each(|devices| assert_eq!(solved(devices), systems, "{system} {devices}"));
        for reduced in &systems {
            let expected = result(&format!("{ring} lex\ngroebner {{ {system}, {} }}", reduced[0]));
            assert_eq!(texts(&expected["basis"]), *reduced, "{system}");
        }
        let product: String = systems.iter().map(|reduced| format!("*({})", reduced[0])).collect();
        assert!(vanishes(&format!("ring {field}[t, x, y]"), &format!("1{product}"), &system), "{system}");
    }
    assert!(tried >= 8);
}

#[test]
fn eliminate_with_devices_loses_nothing_silently() {
    let (mut dice, mut cases_seen, ring) = (Dice(2), 0, "set trace off\nring GF(101)[t, x, y]");
    for _ in 0..20 {
        let system = curves(&mut dice);
        let plain = texts(&result(&format!("{ring}\neliminate x from {{ {system} }}"))["basis"]);
        for devices in &DEVICES[1..] {
            let found = result(&format!("{ring}\neliminate x from {{ {system} }} {devices}"));
            let (basis, cases) = (texts(&found["basis"]), found["cases"].as_array().unwrap());
            let mut stripped = String::new();
            for case in cases {
                let zero = case["zero"].as_str().unwrap();
                assert!(texts(&case["basis"]).iter().all(|f| vanishes(ring, f, &format!("{system}, {zero}"))));
                stripped += &format!("*{zero}");
                cases_seen += 1;
            }
            assert!(basis.iter().all(|f| vanishes(ring, &format!("({f}){stripped}"), &system)), "{system} {devices}");
            if found["complete"] == true && cases.is_empty() {
                assert_eq!(basis, plain, "{system} {devices}");
            }
        }
    }
    assert!(cases_seen > 0);
}

#[test]
fn u_resultants_have_the_true_multiplicities() {
    for devices in DEVICES {
        for (system, expected) in [
            ("x^2 + y^2 = 2, x*y = 1", "(u0^2 - (u1 + u2)^2)^2"),
            ("2*x = 1, 3*y = x", "u0 + u1/2 + u2/6"),
            ("x^2, y^2", "u0^4"),
            ("x^2 - x, y - x", "u0*(u0 + u1 + u2)"),
            ("(x^2 - 2)^2, y^2", "(u0^2 - 2*u1^2)^4"),
            ("x*y, x*y - 1", "1"),
        ] {
            holds(&format!("u-resultant {{ {system} }} by sasaki {devices}"), expected);
        }
    }
}

#[test]
fn u_resultants_do_not_depend_on_the_devices() {
    let (mut dice, ring) = (Dice(3), "set trace off\nring GF(101)[x, y]");
    for _ in 0..10 {
        let f = dice.polynomial(&["x", "y"], 2, 1);
        let script = format!("{ring}\nu-resultant {{ x^3 + {f}, y^2 + x*y + {} }} by sasaki", dice.between(0, 1));
        let plain = value(&script);
        assert!(plain.starts_with("u0^6"), "{script}");
        DEVICES[1..].iter().for_each(|devices| assert_eq!(value(&format!("{script} {devices}")), plain, "{script}"));
    }
}

#[test]
fn relations_agree_with_elimination_and_express_inverts_composition() {
    let mut dice = Dice(4);
    for field in ["QQ", "GF(2)", "GF(32003)"].repeat(4) {
        let [a, b, c] = [(); 3].map(|()| dice.polynomial(&["x", "y"], 2, 1));
        let (ring, parts) =
            (format!("set trace off\nring {field}[x, y, A, B, C]"), format!("A = {a}, B = {b}, C = {c}"));
        let plain = result(&format!("{ring}\neliminate x, y from {{ {parts} }}"))["basis"].take();
        for devices in DEVICES {
            let found = result(&format!("{ring}\nrelations {{ {parts} }} {devices}"));
            assert!(found["complete"] == false || found["basis"] == plain, "{parts} {devices}");
            for relation in texts(&found["basis"]) {
                assert_eq!(value(&format!("{ring}\nreduce {relation} by {{ {parts} }}")), "0");
            }
        }
        let composed = |text: &str| text.replace('A', &format!("({a})")).replace('B', &format!("({b})"));
        let f = composed(&dice.polynomial(&["A", "B"], 3, 2));
        let found = value(&format!("{ring}\nexpress {f} in {{ A = {a}, B = {b} }}"));
        assert_eq!(value(&format!("{ring}\nexpand {f} - ({})", composed(&found))), "0");
    }
}

#[test]
fn degenerate_parts_have_their_relations() {
    assert_eq!(result("relations { P = 0, Q = 2 } strip")["basis"], json!(["Q - 2", "P"]));
    assert_eq!(result("relations { P = x + y, Q = x*y }")["basis"], json!([]));
    assert_eq!(value("express 3 in { P = x }"), "3");
}

#[test]
fn what_falls_short_is_said() {
    let early = last("relations { A = s^3, B = s^2*t, C = s*t^2, D = t^3 } early");
    assert!(early.to_string().contains("`early` stopped"), "{early}");
    let outside = "express x in { S = x + y, P = x*y }";
    assert_eq!(last(outside).status(), Status::Disproved);
    assert_eq!(result(outside)["remainder"], "-y + S");
}

#[test]
fn bad_input_is_refused() {
    for (script, message) in [
        ("solve { x*y } by sasaki", "dimension 1"),
        ("u-resultant { x*y, x^2 } by sasaki", "dimension 1"),
        ("solve { 1 } by sasaki", "no unknown"),
        ("solve { x } for y by sasaki", "does not occur"),
        ("ring GF(5)[a, x]\nsolve { a*x = 1 } for x by sasaki", "would be a parameter"),
        ("ring QQ(a)[x]\nrelations { a = x }", "in use"),
        ("eliminate z from { x - y } early", "no variable"),
    ] {
        assert!(refusal(script).contains(message), "{script}: {}", refusal(script));
    }
}
