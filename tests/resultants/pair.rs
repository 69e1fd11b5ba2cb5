//! The resultant of two polynomials.

use eqlab::Status;
use serde_json::json;

use crate::{Dice, last, refusal, result, value};

const METHODS: [&str; 5] = ["", "by sylvester", "by bezout", "by subresultant", "by modular"];

#[test]
fn every_method_gives_the_known_value() {
    for (ring, pair, expected) in [
        ("QQ[x, a, b]", "x - a, x - b", "a - b"),
        ("QQ[x, a, b]", "x - b, x - a", "-a + b"),
        ("QQ[x, a, b, c]", "a*x^2 + b*x + c, 2*a*x + b", "-a*b^2 + 4*a^2*c"),
        ("QQ[x, p, q]", "x^3 + p*x + q, 3*x^2 + p", "4*p^3 + 27*q^2"),
        ("QQ[x]", "x - 2, x^3", "8"),
        ("QQ[x]", "x^3, x - 2", "-8"),
        ("QQ[x]", "x^2/2 - 1, x/3 - 1", "7/18"),
        ("QQ[x, y]", "x^3 + 1, y", "y^3"),
        ("QQ[x]", "x, 0", "0"),
        ("QQ[x]", "x^2 - 1, x^3 - 1", "0"),
        ("ZZ[x]", "2*x + 1, 2*x + 3", "4"),
        ("GF(2)[x, y]", "x^2 + x*y + 1, x^2 + y", "y^3 + y^2 + 1"),
        ("QQ(a)[x]", "x/a - 1, x^2 - 2", "(a^2 - 2)/a^2"),
    ] {
        for method in METHODS {
            assert_eq!(value(&format!("ring {ring}\nresultant {pair} in x {method}")), expected, "{pair} {method}");
        }
    }
}

#[test]
fn the_methods_agree_on_random_pairs() {
    let mut dice = Dice(1);
    for round in 0..60 {
        let ring = ["QQ", "GF(2)", "GF(7)", "GF(32003)"][round % 4];
        let (m, n) = (dice.between(0, 6), dice.between(1, 6));
        let f = format!("{} + ({})*x^{m}", dice.polynomial(&["x", "y", "z"], 3, 2), dice.polynomial(&["y"], 2, 1));
        let g = format!("{} + y^3*x^{n}", dice.polynomial(&["x", "y"], 3, 2));
        let values = METHODS.map(|method| value(&format!("ring {ring}[x, y, z]\nresultant {f}, {g} in x {method}")));
        assert!(values.iter().all(|own| *own == values[0]), "{ring} {f}, {g}: {values:?}");
    }
}

#[test]
fn a_resultant_vanishes_at_a_common_root_and_is_a_multiple_of_the_eliminant() {
    let mut dice = Dice(2);
    for method in METHODS.iter().cycle().take(20) {
        let (a, b) = (dice.between(-3, 3), dice.between(-3, 3));
        let [p, q, r, s] = [(); 4].map(|()| dice.polynomial(&["x", "y"], 2, 2));
        let system =
            format!("system S = {{ (x - {a})*({p} + x^3) + (y - {b})*({q}), (x - {a})*({r}) + (y - {b})*({s}) }}");
        let script = format!("ring QQ[x, y]\n{system}\nlet E = eliminate x from S\nlet R = resultant S in x {method}");
        assert_eq!(value(&format!("{script}\nreduce R by y - {b}")), "0", "{script}");
        assert_eq!(last(&format!("{script}\nmember R in E")).status(), Status::Proved, "{script}");
    }
}

#[test]
fn a_factor_that_stands_for_no_root_is_marked() {
    let found = result("resultant x*y - 1, x^2*y + x*y + y^2 in x");
    assert_eq!(found["factors"], json!([["y", 1], ["y^3 + y + 1", 1]]));
    assert_eq!((&found["extraneous"], &found["certainty"]), (&json!(["y"]), &json!(null)));
}

#[test]
fn what_cannot_be_done_is_refused_at_once() {
    for (script, message) in [
        ("resultant x + y, x - y in z", "`z` does not occur in these polynomials"),
        ("resultant x + y, x - y", "`resultant` needs to know which variables to eliminate"),
        ("resultant x + y in x", "a resultant in 1 variable is of 2 polynomials, and there is 1"),
        ("resultant x + y, x, y in x, x", "`x` is listed twice"),
        ("resultant x + y, x, y in x, y by bezout", "this method takes two polynomials and one variable"),
        ("resultant x^900000 + y, x^100000 + 1 in x by sylvester", "Sylvester's matrix would have 1000000 rows"),
    ] {
        assert!(refusal(script).starts_with(message), "{script}: {}", refusal(script));
    }
}
