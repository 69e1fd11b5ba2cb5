//! `solve`: systems built from known points give exactly those points, by every method.

use std::collections::BTreeMap;

use eqlab::Status;
use serde_json::{Value, json};

use super::{Dice, last, refusal, result};

const METHODS: [&str; 4] = ["groebner", "sasaki", "u-resultant", "triangular"];

/// Exact coordinates, and the multiplicity of each point.
type Points = BTreeMap<Vec<String>, u64>;

fn solved(ring: &str, command: &str) -> Value {
    result(&format!("set trace off\nring {ring}\nsolve {command}"))
}

fn points(found: &Value) -> Points {
    let entry = |solution: &Value| {
        let coordinates = solution["coordinates"].as_object().unwrap().values();
        let exact = coordinates.map(|own| own.get("exact").unwrap_or(&own["decimal"]).as_str().unwrap().to_owned());
        (exact.collect(), solution["multiplicity"].as_u64().unwrap())
    };
    let listed = found["solutions"].as_array().unwrap();
    let points: Points = listed.iter().map(entry).collect();
    assert_eq!(points.len(), listed.len(), "a solution is listed twice in {found}");
    points
}

fn known<const N: usize>(points: impl IntoIterator<Item = ([i64; N], u64)>) -> Points {
    let mut all = Points::new();
    for (point, multiplicity) in points {
        *all.entry(point.iter().map(i64::to_string).collect()).or_default() += multiplicity;
    }
    all
}

/// Two products of lines, mixed, and where they meet. Points repeat, and share coordinates.
fn crossing_lines(dice: &mut Dice) -> (String, Vec<[i64; 2]>) {
    let (shear, slant) = (dice.between(-1, 1), dice.between(-1, 1));
    let mut levels = || Vec::from_iter((0..dice.between(1, 3)).map(|_| dice.between(-2, 2)));
    let (firsts, seconds) = (levels(), levels());
    let first = format!("x + ({shear})*y");
    let product = |line: &str, levels: &[i64]| -> String {
        levels.iter().map(|level| format!("({line} - ({level}))")).collect::<Vec<_>>().join("*")
    };
    let (f, g) = (product(&first, &firsts), product(&format!("y + ({slant})*({first})"), &seconds));
    let meet = |a: i64, b: i64| [a - shear * (b - slant * a), b - slant * a];
    let points = firsts.iter().flat_map(|&a| seconds.iter().map(move |&b| meet(a, b))).collect();
    (format!("{f} + ({})*{g}, {g}", dice.between(-2, 2)), points)
}

#[test]
fn every_method_finds_the_known_points_with_their_multiplicities() {
    let mut dice = Dice(1);
    for _ in 0..12 {
        let (system, expected) = crossing_lines(&mut dice);
        let expected = known(expected.into_iter().map(|point| (point, 1)));
        for method in METHODS {
            let found = solved("QQ[x, y]", &format!("{{ {system} }} by {method}"));
            assert_eq!(points(&found), expected, "{system} by {method}");
            assert_eq!((&found["dimension"], &found["complex"]), (&json!(0), &json!(expected.len())));
            assert_eq!((&found["method"], found.get("certainty")), (&json!(method), None));
        }
    }
}

#[test]
fn every_method_finds_the_known_points_in_a_finite_field() {
    let mut dice = Dice(2);
    for prime in [2, 3, 5, 101, (1 << 61) - 1].repeat(3) {
        let (system, expected) = crossing_lines(&mut dice);
        let expected = known(expected.into_iter().map(|point| (point.map(|own| own.rem_euclid(prime)), 1)));
        for method in METHODS {
            let found = solved(&format!("GF({prime})[x, y]"), &format!("{{ {system} }} by {method}"));
            assert_eq!(points(&found), expected, "{system} by {method} modulo {prime}");
        }
    }
}

#[test]
fn an_inequation_removes_its_points_and_no_others() {
    let mut dice = Dice(3);
    for _ in 0..8 {
        let (system, all) = crossing_lines(&mut dice);
        let sum = all[0][0] + all[0][1];
        let expected = known(all.into_iter().filter(|[x, y]| x + y != sum).map(|point| (point, 1)));
        for method in ["groebner", "sasaki", "triangular"] {
            let found = solved("QQ[x, y]", &format!("{{ {system}, x + y != {sum} }} by {method}"));
            assert_eq!(points(&found), expected, "{system} by {method}");
        }
    }
    for method in METHODS {
        let found = solved("QQ[x, y]", &format!("{{ x*(x - 1)^2, x*(y - 2), x != 0 }} by {method}"));
        assert_eq!(points(&found), known([([1, 2], 2)]), "{method}");
    }
}

#[test]
fn the_methods_agree_on_curves_in_general_position() {
    let mut dice = Dice(4);
    for ring in ["QQ[x, y]", "GF(7)[x, y]"].repeat(5) {
        let system = format!("{} + 1, {}", dice.polynomial(&["x", "y"], 3, 2), dice.polynomial(&["x", "y"], 3, 1));
        let first = solved(ring, &format!("{{ {system} }}"));
        for method in METHODS[1..].iter().filter(|_| first["dimension"].as_i64() <= Some(0)) {
            let found = solved(ring, &format!("{{ {system} }} by {method}"));
            assert_eq!((points(&found), &found["complex"]), (points(&first), &first["complex"]), "{system} {method}");
        }
    }
}

#[test]
fn a_point_may_be_fat_in_every_direction() {
    let system = "{ x^2*(x - 1), x*y, y^2*(y - 3)^2, z^2 = x }";
    let expected = known([([0, 0, 0], 6), ([0, 3, 0], 4), ([1, 0, 1], 1), ([1, 0, -1], 1)]);
    for method in ["groebner", "sasaki", "triangular"] {
        assert_eq!(points(&solved("QQ[x, y, z]", &format!("{system} by {method}"))), expected, "{method}");
    }
    assert_eq!(points(&solved("QQ[x, y]", "{ x^2, x*y, y^2 } by u-resultant")), known([([0, 0], 3)]));
}

#[test]
fn a_small_field_needs_no_separating_form() {
    let found = solved("GF(2)[x, y, z]", "{ x^2 = x, y^2 = y, z^4 = z }");
    assert_eq!(points(&found), known((0..8).map(|bits| ([bits & 1, bits >> 1 & 1, bits >> 2], 1))));
    assert_eq!((&found["complex"], &found["real"]), (&json!(16), &json!(8)));
    let found = solved("GF(3)[x]", "{ (x^2 + 1)^3 } real");
    assert_eq!((&found["dimension"], &found["complex"], points(&found).len()), (&json!(0), &json!(2), 0));
}

#[test]
fn one_unknown_is_always_exact() {
    let found = solved("QQ[x]", "{ x^4000000000*(x - 1)^3*(2*x + 4) }");
    assert_eq!(points(&found), known([([0], 4_000_000_000), ([1], 3), ([-2], 1)]));
    assert_eq!(found.get("certainty"), None);
    assert_eq!(points(&solved("QQ[x]", "{ x^2 = 1, x^3 = 1, 0 }")), known([([1], 1)]));
}

#[test]
fn a_larger_system_rests_on_chance_until_it_is_certified() {
    let mut dice = Dice(5);
    let equations = Vec::from_iter((0..3).map(|_| dice.polynomial(&["x", "y", "z"], 8, 1)));
    let padding = format!("({})*(x + y + z + 1)^8", equations[0]);
    let script = format!("set trace off\nsolve {{ {}, {padding} }} real", equations.join(", "));
    let (likely, exact) = (result(&script), result(&format!("set certify on\n{script}")));
    assert_eq!((&likely["certainty"], exact.get("certainty")), (&json!("probabilistic"), None));
    assert_eq!((&likely["dimension"], &likely["solutions"]), (&json!(0), &exact["solutions"]));
}

#[test]
fn no_solution_comes_with_cofactors() {
    for method in METHODS {
        let found = solved("QQ[x, y]", &format!("{{ x*y = 1, x = 0 }} by {method}"));
        assert_eq!((&found["dimension"], &found["cofactors"]), (&json!(-1), &json!(["-1", "y"])), "{method}");
    }
    let found = solved("QQ[x, y]", "{ x^2*y, x != 0, y != 0 }");
    assert_eq!((&found["dimension"], &found["power"]), (&json!(-1), &json!(2)));
    assert_eq!(solved("GF(2)[x]", "{ 2*x = 1 }")["dimension"], -1);
    assert_eq!(solved("QQ[x]", "{ x, 0 != 0 }")["dimension"], -1);
    // There is no solution over the complex numbers, though 1 is not in the ideal over ZZ.
    assert_eq!(solved("ZZ[x]", "{ x, x - 2 }")["dimension"], -1);
}

#[test]
fn infinitely_many_solutions_come_as_components() {
    for by in ["", "by groebner", "by triangular"] {
        let found = solved("QQ[x, y, z]", &format!("{{ x*y, x*z }} {by}"));
        assert_eq!((&found["dimension"], &found["components"]), (&json!(2), &json!([["x"], ["z", "y"]])), "{by}");
        assert_eq!(found["free"], json!([["y", "z"], ["x"]]));
    }
    let found = solved("QQ[x, y, z]", "{ x*y, x*z, x != 0 }");
    assert_eq!((&found["dimension"], &found["inequations"]), (&json!(1), &json!([["x"]])));
    assert_eq!(solved("QQ[x, y]", "{ x^2 = 1 }")["free"], json!([["y"], ["y"]]));
    assert_eq!(solved("GF(2)[x, y]", "{ 2*x }")["dimension"], 2);
}

#[test]
fn the_components_hold_every_point_of_a_finite_field_that_is_a_solution() {
    let (mut dice, ring) = (Dice(6), "GF(3)[x, y, z]");
    let in_field = |items: &str| points(&solved(ring, &format!("{{ x^3 = x, y^3 = y, z^3 = z{items} }}"))).into_keys();
    for _ in 0..10 {
        let [f, g, h] = [2, 3, 2].map(|terms| dice.polynomial(&["x", "y", "z"], terms, 1));
        let system = format!("{f}, {g}, {h} + 1 != 0");
        let (found, mut covered) = (solved(ring, &format!("{{ {system} }}")), Vec::new());
        for (index, chain) in found["components"].as_array().into_iter().flatten().enumerate() {
            let items = |list: &Value, end: &str| -> String {
                list.as_array().unwrap().iter().map(|own| format!(", {}{end}", own.as_str().unwrap())).collect()
            };
            covered.extend(in_field(&(items(chain, "") + &items(&found["inequations"][index], " != 0"))));
        }
        covered.sort();
        covered.dedup();
        assert_eq!(covered, Vec::from_iter(in_field(&format!(", {system}"))), "{system}");
    }
}

#[test]
fn special_values_of_parameters_are_cases() {
    let found = solved("QQ(a)[x, y]", "{ a*x + y = 1, x + a*y = 1 }");
    assert_eq!((&found["dimension"], &found["free"]), (&json!(0), &json!([[], ["y"]])));
    assert_eq!((&found["inequations"][0], &found["components"][1][0]), (&json!(["a + 1"]), &json!("a - 1")));
    assert_eq!(result("solve { a*x^2 + b*x + c } for x")["components"].as_array().unwrap().len(), 3);
    let found = result("solve { x = a, x = 1 } for x");
    assert_eq!((&found["dimension"], &found["components"]), (&json!(-1), &json!([["a - 1", "x - 1"]])));
    let found = result("solve { x^2 = a^2, x != a } for x by sasaki");
    assert_eq!(found["rational_solutions"], json!([{"x": "-a"}]));
}

#[test]
fn what_cannot_be_solved_is_refused() {
    for (script, message) in [
        ("solve { 1 = 2 }", "no unknown"),
        ("solve { x } for y", "does not occur"),
        ("solve { x*y } by u-resultant", "dimension 1"),
        ("solve { a*x = 1 } for x by u-resultant", "is a parameter"),
    ] {
        assert!(refusal(script).contains(message), "{script}: {}", refusal(script));
    }
    assert_eq!(last("solve { x^4000000000 = 1, y }").status(), Status::Unknown);
}
