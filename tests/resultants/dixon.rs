//! Dixon's resultant and implicit equations.

use super::{Dice, last, refusal, result, value};

fn assert_same(ring: &str, actual: &str, expected: &str) {
    assert_eq!(value(&format!("{ring}\nexpand ({actual}) - ({expected})")), "0", "{actual} is not {expected}");
}

fn steps(script: &str) -> String {
    let said: String = last(script).steps().iter().map(|step| format!("{step} ")).collect();
    said.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn the_papers_examples() {
    let cubic = value("resultant { a*x^3 + b*x^2 + c*x + d, 3*a*x^2 + 2*b*x + c } in x by dixon");
    assert_same("", &cubic, "-a^2*(27*a^2*d^2 - 18*a*b*c*d + 4*a*c^3 + 4*b^3*d - b^2*c^2)");
    let found = result("resultant { a1*x^2*y^2 + a2*x^2, b1*x^2*y^2 + b2*y^2, u1*x + u2*y + u3 } in x, y");
    let last_factor = "(a1*b1*u3^2 + a1*b2*u1^2 + a2*b1*u2^2)^2 - 4*a1*a2*b1*b2*u1^2*u2^2";
    assert_same("", found["value"].as_str().unwrap(), &format!("-a1^2*a2^4*b1^2*b2^4*u3^4*({last_factor})"));
    assert_eq!((&found["rank"], &found["method"]), (&8.into(), &"dixon".into()));
}

#[test]
fn equal_degrees_give_sylvesters_resultant_with_its_sign() {
    let mut dice = Dice(1);
    for degree in 1..=5 {
        let [f, g] = ["a", "2/3"].map(|lead| format!("{lead}*x^{degree} + {}", dice.polynomial(&["x"], 4, degree - 1)));
        let by = |method| value(&format!("resultant {{ {f}, {g} }} in x by {method}"));
        assert_eq!(by("dixon"), by("sylvester"));
    }
}

#[test]
fn linear_equations_give_their_determinant() {
    let found = result("resultant { x + a, y + b, x/2 + y + c } in x, y");
    assert_same("", found["value"].as_str().unwrap(), "c - a/2 - b");
    assert_eq!(found["exact"], true);
    let names: Vec<String> = (1..=14).map(|index| format!("x{index}")).collect();
    let (each, sum, all) = (names.join(" - 1, "), names.join(" + "), names.join(", "));
    assert_same("", &value(&format!("resultant {{ {each} - 1, {sum} + a }} in {all}")), "a + 14");
}

#[test]
fn a_matrix_that_is_not_square_gives_a_rank_submatrix() {
    let script = "resultant { x^2*y + a*x, x^2*y^2 + b*x, x*y + x + c } in x, y";
    assert_same("", &value(script), "c*(a^2 + a*b - b*c)");
    assert!(steps(script).contains("is 3 by 4") && steps(script).contains("The precondition holds: the column of 1"));
}

#[test]
fn a_failed_precondition_is_repaired_or_stated() {
    let vanishing = result("resultant { x*y - a, x*y - b, x*y - c } in x, y");
    assert_eq!((&vanishing["value"], &vanishing["precondition"]), (&"b - c".into(), &false.into()));
    let origin = result("resultant { x^2 = y, y^2 = x, x + y = a*x*y } in x, y");
    assert_eq!(origin["conditions"][0], "y != 0 or x != 0");
    assert_same("", origin["value"].as_str().unwrap(), "-a*(a - 2)*(a + 1)^2");
    for always in ["x - a, x - a, y - b", "x*y - 1, 0, x + y", "x*y, x - y, x + y"] {
        assert_eq!(value(&format!("resultant {{ {always} }} in x, y")), "0");
    }
}

#[test]
fn copies_do_not_take_the_names_of_variables() {
    assert!(steps("resultant { x^2 - x', x - a } in x by dixon").contains("Replace x by x''."));
}

#[test]
fn bad_input_is_refused() {
    assert!(refusal("resultant { x + y, x - y + 1 } in x, y by dixon").contains("is of 3 polynomials"));
    assert!(refusal("resultant { x^1000000000 - a, y - x, y - 1 } in x, y").contains("does not fit in memory"));
    assert!(refusal("resultant { x^300*y^200 - a, y^200 - x, x^250 + y } in x, y").contains("does not fit in memory"));
    assert!(refusal("implicitize { x = t, y = t^2 } in s").contains("`s` does not occur"));
    assert!(refusal("implicitize { x = 1, y = 2 }").contains("depend on no variable"));
    assert!(refusal("let f = x + t\nimplicitize { x = f, y = t } in t").contains("cannot be a coordinate"));
    assert!(refusal("implicitize { x = 1/(t - t), y = t } in t").contains("divides by zero"));
}

/// At `a = 0` each system has a root, whose coordinates are often zero.
#[test]
fn it_vanishes_at_a_common_root() {
    let mut dice = Dice(2);
    for round in 0..150 {
        let field = ["QQ", "GF(2)", "GF(101)"][round % 3];
        let names = if round % 5 == 0 { &["x", "y", "z"][..] } else { &["x", "y"] };
        let (degree, listed) = (4 - names.len() as i64, names.join(", "));
        let root: Vec<i64> = names.iter().map(|_| dice.between(-1, 1)).collect();
        let mut polynomial = |index: usize| {
            let f = format!("{} + {}", dice.polynomial(names, 2, degree), names[index % names.len()]);
            let at_root = names.iter().zip(&root).fold(f.clone(), |f, (name, at)| f.replace(name, &format!("({at})")));
            format!("{f} - ({at_root}) + a*({})", dice.polynomial(names, 1, 1))
        };
        let system = (0..=names.len()).map(&mut polynomial).collect::<Vec<_>>().join(", ");
        let ring = format!("ring {field}[{listed}, a]");
        let script = format!("{ring}\nresultant {{ {system} }} in {listed} by dixon");
        if last(&script).error().is_some_and(|error| error.message().contains("does not occur")) {
            continue;
        }
        let found = result(&script);
        let holds = |condition: &str| names.iter().zip(&root).all(|(name, &at)| at != 0 || !condition.contains(name));
        if found["conditions"][0].as_str().is_none_or(|conditions| conditions.split(" or ").any(holds)) {
            let remainder = value(&format!("{ring}\nreduce {} by {{ a }}", found["value"].as_str().unwrap()));
            assert_eq!(remainder, "0", "{script}");
        }
    }
}

#[test]
fn the_eliminant_divides_it() {
    let (mut dice, ring) = (Dice(3), "ring QQ[x, y, a, b]");
    let mut compared = 0;
    for _ in 0..25 {
        let [f, g, h] = [2, 1, 2].map(|degree| dice.polynomial(&["x", "y"], 2, degree));
        let system = format!("{{ {f} + x + a, {g} + y + b, {h} + x*y + 1 }}");
        let found = result(&format!("{ring}\nresultant {system} in x, y"));
        let (resultant, basis) =
            (found["value"].as_str().unwrap(), result(&format!("{ring}\neliminate x, y from {system}")));
        if let [eliminant] = &basis["basis"].as_array().unwrap()[..] {
            assert_ne!(resultant, "0", "{system}");
            assert_eq!(
                value(&format!("{ring}\nreduce {resultant} by {{ {} }}", eliminant.as_str().unwrap())),
                "0",
                "{system}"
            );
            compared += 1;
        }
    }
    assert!(compared > 20);
}

#[test]
fn implicit_equations_of_curves_and_surfaces() {
    let examples = [
        ("x = 3*t/(1 + t^3), y = 3*t^2/(1 + t^3)", "x^3 + y^3 - 3*x*y"),
        ("x = t^4, y = t^6", "x^3 - y^2"),
        ("x = 1/2, y = t", "2*x - 1"),
        ("x = s + t, y = (s + t)^2", "x^2 - y"),
        ("x = s^2, y = t^2, z = s*t", "x*y - z^2"),
        ("x = t^2, y = t^3, z = s", "x^3 - y^2"),
        ("x = s/(s^2 + t^2), y = t/(s^2 + t^2), z = 1/(s^2 + t^2)", "x^2 + y^2 - z"),
        ("x = r, y = s, z = t, w = r*s*t", "x*y*z - w"),
    ];
    for (map, equation) in examples {
        let found = result(&format!("implicitize {{ {map} }}"));
        assert_same("", found["value"].as_str().unwrap(), equation);
        assert!(found["certainty"].is_null(), "{map}");
    }
    let ellipse = value("ring QQ(a, b)[t]\nimplicitize { x = a*(1 - t^2)/(1 + t^2), y = 2*b*t/(1 + t^2) }");
    assert_same("", &format!("({ellipse})^2"), "(b^2*x^2 + a^2*y^2 - a^2*b^2)^2");
    assert_eq!(value("ring GF(2)[t]\nimplicitize { x = t^2, y = t^4 + t^2 }"), "x^2 + x + y");
}

#[test]
fn an_image_that_is_no_hypersurface_gets_a_basis() {
    let basis = |map: &str| result(&format!("implicitize {{ {map} }}"))["basis"].as_array().unwrap().len();
    assert_eq!(basis("x = s + t, y = s*t"), 0);
    assert_eq!(basis("x = t, y = t^2, z = t^3"), 3);
    // Without saturation, s = t = 0 would make every point a solution.
    assert_eq!(basis("x = s/t, y = t/s, z = (s + t)/t"), 2);
}

/// Sparse numerators and denominators make base points common.
#[test]
fn implicit_equations_agree_with_elimination() {
    let mut dice = Dice(4);
    for round in 0..30 {
        let field = ["QQ", "GF(3)", "GF(32003)"][round % 3];
        let below = format!("{} + s*t^2", dice.polynomial(&["s", "t"], 1, 1));
        let [f, g, h] = ["s^2", "t^2", "s*t"].map(|term| format!("{} + {term}", dice.polynomial(&["s", "t"], 1, 1)));
        let map = format!("x = ({f})/({below}), y = ({g})/({below}), z = ({h})/({below})");
        let found = result(&format!("set certify on\nring {field}[s, t]\nimplicitize {{ {map} }}"));
        let ring = format!("ring {field}[w, s, t, x, y, z]");
        let system = format!("x = w*({f}), y = w*({g}), z = w*({h}), w*({below}) = 1");
        let equation = found["value"].as_str().unwrap_or_else(|| panic!("{map}"));
        let monic = result(&format!("{ring}\ngroebner {{ {equation} }}"));
        assert_eq!(monic["basis"], result(&format!("{ring}\neliminate w, s, t from {{ {system} }}"))["basis"], "{map}");
    }
}
