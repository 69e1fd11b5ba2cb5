//! Hard roots, and the way that solutions are listed.

use num_bigint::BigInt;
use serde_json::{Value, json};

use super::{last, result};

/// One field of one coordinate in every solution, or `-` where it is missing.
fn column(found: &Value, name: &str, field: &str) -> Vec<String> {
    let text = |solution: &Value| solution["coordinates"][name][field].as_str().unwrap_or("-").to_owned();
    found["solutions"].as_array().unwrap().iter().map(text).collect()
}

fn wilkinson() -> String {
    (1..=20).map(|root| format!("(x - {root})")).collect()
}

#[test]
fn wilkinsons_roots_are_exact() {
    let found = result(&format!("solve {{ {} }}", wilkinson()));
    assert_eq!(column(&found, "x", "exact"), (1..=20).map(|root| root.to_string()).collect::<Vec<_>>());
}

#[test]
fn a_small_change_moves_ten_of_wilkinsons_roots_off_the_line() {
    let found = result(&format!("solve {{ {} - x^19/2^23 }} digits 7", wilkinson()));
    assert_eq!((&found["complex"], &found["real"]), (&json!(20), &json!(10)));
    let digits = column(&found, "x", "decimal");
    assert_eq!(digits[7..12], ["8.007268", "8.917250", "20.84691", "10.09527 - 0.64350*I", "10.09527 + 0.64350*I"]);
}

#[test]
fn mignottes_close_pair_is_told_apart() {
    let found = result("solve { x^20 = 2(100x - 1)^2 } real");
    assert_eq!((&found["complex"], &found["real"]), (&json!(20), &json!(4)));
    // The pair is 1/100 -+ 10^-22/sqrt(2), but for terms near 10^-41.
    assert_eq!(column(&found, "x", "decimal")[1..3], ["0.0099999999999999999999", "0.010000000000000000000"]);
    let pair = column(&result("solve { x^20 = 2(100x - 1)^2 } real digits 30"), "x", "decimal");
    assert_eq!(pair[1..3], ["0.00999999999999999999992928932188", "0.0100000000000000000000707106781"]);
}

#[test]
fn a_pair_just_off_the_line_is_not_real() {
    let found = result("solve { x^20 = -2(100x - 1)^2 }");
    assert_eq!(found["real"], 0);
    let digits = column(&found, "x", "decimal");
    assert_eq!(digits.iter().filter(|own| own.contains("7.0710678") && own.ends_with("/10^23*I")).count(), 2);
}

#[test]
fn zero_and_dyadic_roots_are_exact_at_any_degree() {
    for degree in [3, 61] {
        let found = result(&format!("solve {{ x(2x - 1)(x + 4)(1024x - 513)(x - 1)(x^{degree} - 3) }} real"));
        assert_eq!(column(&found, "x", "exact"), ["-4", "0", "1/2", "513/1024", "1", "-"]);
        assert_eq!(found["solutions"][1]["coordinates"]["x"]["interval"], json!(["0", "0"]));
    }
}

#[test]
fn coefficients_may_have_a_thousand_digits() {
    let found = result("solve { (3x - 10^1000 - 1)(x^3 - 2*10^999)(10^999*x^3 + 2)(x^2 - 2*10^1000) } real");
    let digits = ["-1.414213562*10^500", "-1.259921050/10^333", "1.259921050*10^333", "1.414213562*10^500"];
    assert_eq!(column(&found, "x", "decimal")[..4], digits);
    let exact = column(&found, "x", "exact");
    assert_eq!(exact[3..], [format!("1{}*sqrt(2)", "0".repeat(500)), format!("1{}1/3", "0".repeat(999))]);
}

#[test]
fn solutions_may_share_a_coordinate() {
    let found = result("solve { x^3 = 2, y^2 = y + 1, z*x = 0 } real");
    assert_eq!(column(&found, "x", "decimal"), ["1.259921050"; 2]);
    assert_eq!(column(&found, "y", "exact"), ["1/2 - sqrt(5)/2", "1/2 + sqrt(5)/2"]);
    assert_eq!(column(&found, "z", "exact"), ["0"; 2]);
}

#[test]
fn a_thousand_digits_enclose_the_root() {
    let found = result("solve { x^3 = 2 } digits 1000");
    let end = |side: usize| found["solutions"][0]["coordinates"]["x"]["interval"][side].as_str().unwrap();
    let [low, high] = [0, 1].map(|side| end(side).replace('.', "").parse::<BigInt>().unwrap());
    let two = BigInt::from(10).pow(3 * 999) * 2;
    assert!(low.pow(3) < two && two < high.pow(3) && high - low == 2.into());
    assert_eq!(column(&found, "x", "radius"), ["-", "1/10^999", "1/10^999"]);
}

#[test]
fn radicals_are_written_as_people_write_them() {
    for (equation, second) in [
        ("x^2 + x + 1", "-1/2 + sqrt(3)*I/2"),
        ("x^2 + 1", "I"),
        ("4x^2 + 9", "3*I/2"),
        ("x^2 - 12", "2*sqrt(3)"),
        ("8x^2 - 3", "sqrt(6)/4"),
    ] {
        assert_eq!(column(&result(&format!("solve {{ {equation} }}")), "x", "exact")[1], second);
    }
    assert_eq!(column(&result("solve { I^2 + 4 }"), "I", "exact"), ["-2*sqrt(-1)", "2*sqrt(-1)"]);
}

#[test]
fn every_method_gives_the_same_list() {
    let list = |method| result(&format!("solve {{ (x^3 - 2)(x - 1)^2, y^2 = x + 3 }} by {method}"))["solutions"].take();
    let first = list("groebner");
    assert_eq!(first[0]["multiplicity"], 2);
    for method in ["sasaki", "u-resultant", "triangular"] {
        assert_eq!(list(method), first, "{method}");
    }
}

#[test]
fn a_long_list_is_folded_in_text_alone() {
    let script = "solve { x^50 = 3 }";
    assert!(last(script).to_string().contains("... and 10 more solutions"));
    assert_eq!(column(&result(script), "x", "decimal").len(), 50);
}
