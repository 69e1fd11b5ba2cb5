//! Macaulay's and sparse resultants, u-resultants and mixed volumes.

use serde_json::json;

use super::{Dice, last, refusal, result, value};

const METHODS: [&str; 3] = ["macaulay", "gcp", "sparse"];

fn is_zero(ring: &str, expression: &str) -> bool {
    value(&format!("ring {ring}; expand {expression}")) == "0"
}

fn resultant(ring: &str, system: &[String], variables: &str, method: &str) -> String {
    value(&format!("set trace off; ring {ring}; resultant {{ {} }} in {variables} by {method}", system.join(", ")))
}

fn cyclic(size: usize) -> String {
    let term = |start: usize, length| (0..length).map(|step| format!("x{}", (start + step) % size)).collect::<Vec<_>>();
    let sum = |length| (0..size).map(|start| term(start, length).join("*")).collect::<Vec<_>>().join(" + ");
    format!("{{ {}, {} - 1 }}", (1..size).map(sum).collect::<Vec<_>>().join(", "), term(0, size).join("*"))
}

/// Every term in x and y up to this total degree.
fn dense(dice: &mut Dice, degree: i64) -> String {
    let exponents = (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| (i, j)));
    let mut term = |(i, j)| format!("({})*x^{i}*y^{j}", dice.between(1, 3) * (2 * dice.between(0, 1) - 1));
    exponents.map(&mut term).collect::<Vec<_>>().join(" + ")
}

/// A few terms, with a polytope that is not flat.
fn sparse(dice: &mut Dice, degree: i64) -> String {
    format!("20*x + 21*y + 22 + {}", dice.polynomial(&["x", "y"], 2, degree))
}

#[test]
fn powers_of_the_variables_have_the_resultant_one() {
    assert_eq!(value("resultant { x^2, y^3, z^2 } in x, y, z by macaulay"), "1");
    assert_eq!(value("resultant { a*x^2, b*y^3, c*z } in x, y, z by gcp"), "a^3*b^2*c^6");
    assert_eq!(value("resultant { y, x, z^3 } in x, y, z by macaulay"), "-1");
    assert_eq!(value("resultant { x^2 - y, a, x*y^2 + 1 } in x, y by macaulay"), "a^6");
    assert_eq!(value("resultant { x - y, 0, x*y + 1 } in x, y by macaulay"), "0");
}

#[test]
fn two_polynomials_give_sylvesters_resultant() {
    let mut dice = Dice(1);
    for ring in ["QQ[x, t]", "QQ(t)[x]", "GF(2)[x, t]", "GF(7)[x, t]"] {
        for _ in 0..6 {
            // The resultant of c*(x - a)*(x - b) and g is c^3*g(a)*g(b), and their order changes no sign.
            let [a, b] = [(); 2].map(|()| dice.polynomial(&["t"], 2, 1));
            let (c, g) = (
                if ring == "QQ(t)[x]" { "3/(t + 1)" } else { "1/3" },
                format!("x^3/5 + {}", dice.polynomial(&["x", "t"], 3, 2)),
            );
            let at = |root: &str| g.replace('x', &format!("({root})"));
            for method in ["macaulay", "gcp"] {
                let found = resultant(ring, &[format!("{c}*(x - ({a}))*(x - ({b}))"), g.clone()], "x", method);
                assert!(is_zero(ring, &format!("({c})^3*({})*({}) - ({found})", at(&a), at(&b))), "{a}, {b}, {g}");
                let found = resultant(ring, &[g.clone(), format!("x - ({a})")], "x", method);
                assert!(is_zero(ring, &format!("{} + ({found})", at(&a))), "{a}, {g}");
            }
        }
    }
}

#[test]
fn each_method_vanishes_at_a_common_root() {
    let mut dice = Dice(2);
    for ring in ["QQ[x, y, t]", "GF(101)[x, y, t]", "GF(5)[x, y, t]"] {
        for _ in 0..4 {
            let (x, y) = (dice.between(1, 4).to_string(), dice.between(1, 4).to_string());
            let system = [(); 3].map(|()| {
                let f = format!("x^2 + y^2 + {}", dice.polynomial(&["x", "y"], 3, 1));
                format!("{f} - ({})", f.replace('x', &x).replace('y', &y))
            });
            let moved = [system[0].clone(), format!("{} + (t - 2)*y", system[1]), format!("{} + t - 2", system[2])];
            for method in METHODS {
                assert_eq!(resultant(ring, &system, "x, y", method), "0", "{system:?} by {method}");
                let found = resultant(ring, &moved, "x, y", method);
                assert!(is_zero(ring, &found.replace('t', "2")), "{moved:?} by {method}");
            }
        }
    }
}

#[test]
fn each_result_is_divisible_by_the_eliminant() {
    let (mut dice, ring) = (Dice(3), "QQ[w, x, y, t]");
    for _ in 0..8 {
        let system = [sparse(&mut dice, 1), dense(&mut dice, 2), format!("{} + t", sparse(&mut dice, 1))];
        for method in METHODS {
            let toric = if method == "sparse" { "w*x*y - 1" } else { "w" };
            let script = format!("ring {ring}; eliminate w, x, y from {{ {}, {toric} }}", system.join(", "));
            let (eliminant, found) = (result(&script)["basis"][0].take(), resultant(ring, &system, "x, y", method));
            assert_ne!(found, "0");
            let script = format!("ring {ring}; divide {found} by {{ {} }}", eliminant.as_str().unwrap());
            assert_eq!(value(&script), "0", "{system:?} by {method}");
        }
    }
}

#[test]
fn the_sparse_resultant_of_dense_polynomials_is_macaulays() {
    let mut dice = Dice(4);
    for degrees in [[1, 1, 1], [1, 2, 1], [2, 2, 2], [3, 1, 2], [2, 3, 2]] {
        let system = degrees.map(|degree| dense(&mut dice, degree));
        let [macaulay, gcp, sparse] = METHODS.map(|method| resultant("QQ[x, y]", &system, "x, y", method));
        assert_eq!(macaulay, gcp);
        assert_eq!(macaulay.trim_start_matches('-'), sparse.trim_start_matches('-'), "{system:?}");
    }
}

/// Another order gives another matrix and another minor, so no extra factor can be left in.
#[test]
fn the_sparse_resultant_does_not_depend_on_the_order() {
    let mut dice = Dice(5);
    for _ in 0..12 {
        let mut system = [(); 3].map(|()| sparse(&mut dice, 2));
        let first = resultant("QQ[x, y]", &system, "x, y", "sparse");
        system.rotate_left(1);
        let second = resultant("QQ[x, y]", &system, "y, x", "sparse");
        assert_eq!(first.trim_start_matches('-'), second.trim_start_matches('-'), "{system:?}");
    }
}

#[test]
fn a_vanishing_resultant_is_replaced_only_where_that_helps() {
    let found = result("resultant { x*y - 1, x*y + x - 2, x - t } in x, y by macaulay");
    assert_eq!((&found["value"], &found["method"], &found["order"]), (&json!("t^3 - t^2"), &json!("gcp"), &json!(1)));
    for method in METHODS {
        assert_eq!(value(&format!("resultant {{ (x - 1)*(x - a), (x - 1)*(x - b) }} in x by {method}")), "0");
    }
    // The highest terms share the factor x + y, so even the sparse resultant is 0.
    let found = value("resultant { x + y - 1, (x + y)*(x - 1), (x + y)*y - t } in x, y by sparse");
    assert!(found != "0" && is_zero("QQ[t]", &found.replace('t', "0")), "{found}");
}

#[test]
fn linear_factors_are_read_as_solutions() {
    let found = result("u-resultant { (2*x - 1)^2*(x + 3), y = 3*x }");
    let mut points = found["points"].as_array().unwrap().clone();
    points.sort_by_key(|point| point["multiplicity"].as_u64());
    let point = |x, y, multiplicity| json!({ "point": { "x": x, "y": y }, "multiplicity": multiplicity });
    assert_eq!(points, [point("-3", "-9", 1), point("1/2", "3/2", 2)]);
    assert_eq!(result("ring QQ(a)[x, y]; u-resultant { a*x = 1, y = a }")["points"], json!([point("1/a", "a", 1)]));
    assert_eq!(result("ring GF(2)[x, y]; u-resultant { x^2 + x + 1, y + x }")["solutions"], 2);
    assert_eq!(value("u-resultant { u0 - 2 }").replace(' ', ""), "u0_+2*u1");
    let parallel = result("u-resultant { x + y = 1, x + y = 2 }");
    assert_eq!((&parallel["solutions"], &parallel["at_infinity"]), (&json!(0), &json!(1)));
}

#[test]
fn an_isolated_solution_is_found_beside_a_curve() {
    let found = result("u-resultant { (x + y)*(x - 1), (x + y)*(y - 2) }");
    assert_eq!(found["complete"], false);
    assert!(
        found["points"].as_array().unwrap().contains(&json!({ "point": { "x": "1", "y": "2" }, "multiplicity": 1 }))
    );
}

#[test]
fn mixed_volumes_of_the_cyclic_systems() {
    for (size, volume, bezout) in [(5, "70", 120), (6, "156", 720), (7, "924", 5040)] {
        let found = result(&format!("mixed-volume {}", cyclic(size)));
        assert_eq!((&found["value"], &found["bezout"]), (&json!(volume), &json!(bezout)));
    }
}

#[test]
fn mixed_volumes_at_the_edges() {
    assert_eq!(value("mixed-volume { x*y - 1, x^2*y^2 - 2 }"), "0");
    assert_eq!(value("mixed-volume { x + y, 3 }"), "0");
    assert_eq!(value("mixed-volume { a*x^5 + x^2 } in x"), "3");
    let huge = "mixed-volume { x^1000000000 + y + 1, y^1000000000 + z + 1, z^1000000000 + x + 1 }";
    assert_eq!(value(huge), format!("1{}", "0".repeat(27)));
}

#[test]
fn small_matrices_are_shown_with_their_monomials() {
    let outcome = last("resultant { x^2 - a, x*y - 1, y - b } in x, y by macaulay");
    let matrix = outcome.steps().iter().find(|step| step.kind() == "matrix").unwrap().to_string();
    assert!(matrix.contains("10 by 10") && matrix.contains("x*y*f3") && matrix.contains("x^2*y"), "{matrix}");
}

#[test]
fn unfit_systems_are_refused_before_the_work() {
    for (script, message) in [
        ("resultant { x + y, x - 1 } in x, y by macaulay", "is of 3 polynomials"),
        ("resultant { x + y, x - y } in x, y by sparse", "is of 3 polynomials"),
        ("resultant { x + y, a, b } in x, y by gcp", "both free of x and y"),
        ("resultant { x^900 + y, y^900 + x, x*y - a } in x, y by macaulay", "does not fit in memory"),
        ("resultant { x^900 + y + 1, y^900 + x + 1, x*y - a } in x, y by sparse", "does not fit in memory"),
        ("resultant { x*y - 1, x*y - a, x*y - b } in x, y by sparse", "too flat"),
        ("u-resultant { x + y }", "as many polynomials as unknowns"),
        ("u-resultant { x + y, 0 }", "none of the unknowns"),
        ("ring QQ(a)[x]; resultant { x/a - 1, a^2 - x } in a by gcp", "in a denominator"),
        ("u-resultant { 1 }", "no unknowns"),
        ("u-resultant { x^4000000000 - y, y^4000000000 - x }", "does not fit in memory"),
        ("mixed-volume { x + y }", "as many polynomials as variables"),
        ("mixed-volume { x + y, 0 }", "no Newton polytope"),
        ("mixed-volume { x + 1 } in y", "does not occur"),
    ] {
        assert!(refusal(script).contains(message), "{script}: {}", refusal(script));
    }
}

#[test]
fn other_coordinates_give_the_constant_term_of_the_characteristic_polynomial() {
    for system in [
        "{ x*y^2 - 1, x^2 + y^3/2 - t, x*y - x + 3 } in x, y",
        "{ x*y^2 - z^3, x^3 + y^3 - t*z^3, x*y - x*z } in x, y, z",
    ] {
        let script = format!("resultant {system} by macaulay");
        assert!(last(&script).steps().iter().any(|step| step.to_string().contains("linear change")), "{system}");
        assert_eq!(value(&script), value(&format!("resultant {system} by gcp")));
    }
}

#[test]
fn a_number_rules_out_only_the_zeros_that_the_method_sees() {
    for (script, meaning) in [
        ("resultant { x^2 - x, x^2 - 2*x } in x by sparse", "has a coordinate 0"),
        ("resultant { x + y, x - y } in x, y by macaulay", "is the origin"),
    ] {
        let words = last(script).to_string().replace('\n', " ");
        assert!(words.contains(meaning) && !words.contains("no common root"), "{words}");
    }
}
