//! How results read at 80 columns, and how `expect` checks a basis.

use eqlab::{Session, Status};

/// What the last command prints.
fn printed(script: &str) -> String {
    Session::new().run(script).pop().unwrap().to_string()
}

#[track_caller]
fn assert_prints(script: &str, parts: &[&str]) {
    let text = printed(script);
    let mut rest = text.as_str();
    for part in parts {
        rest = rest.split_once(part).unwrap_or_else(|| panic!("{part:?} is not in its place in\n{text}")).1;
    }
}

#[test]
fn a_long_formula_breaks_between_whole_operands() {
    let axiom =
        "axiom f(x) = g(first_argument(aaaaaaaaaaaa, bbbbbbbbbbbb), second_argument(cccccccccccc, ddddddddddddd))";
    assert_prints(axiom, &["bbbbbbbbbbbb),\n", "second_argument(cccccccccccc, ddddddddddddd))\n"]);
    let radicals = "simplify (((2*x - 2)/(x^3 - 1))^(-7/3) + (2/(x + 1))^(1/2))/(24*x + 24)^(1/4)";
    assert!(!printed(radicals).contains("(x +\n"));
    assert_prints("prove (p => q) => (q => p) by boolean-ring", &["p := false", "q := true"]);
}

#[test]
fn an_axiom_is_echoed_as_it_was_typed() {
    assert_eq!(printed("axiom men: man(x) => mortal(x)"), "  men  man(x) => mortal(x)\n");
    assert_eq!(printed("axiom even(zero) = true"), "  e1  even(zero) = true\n");
}

#[test]
fn proof_by_consistency_keeps_the_names_of_the_rules() {
    let script = "datatype nat = 0 | s(nat)\ndefine { x + 0 = x; x + s(y) = s(x + y) }
        define { double(0) = 0; double(s(x)) = s(s(double(x))) }\nprove double(x) = x by consistency";
    assert_prints(script, &["r3  double(0) -> 0", "r5  double(x) -> x", "x := 1"]);
}

#[test]
fn a_disproof_says_which_side_it_rewrites() {
    let script = "axiom f(f(x)) = x\ncomplete\nprove a = f(f(b))";
    assert_prints(script, &["The left side is in normal form.", "The right side rewrites", "f(f(b))"]);
}

#[test]
fn a_critical_pair_leaves_out_variables_that_stay() {
    let text = printed("rule (x * y) * z -> x * (y * z)\nrule i(x) * x -> e\ncritical-pairs r1, r2");
    assert!(text.contains("in r1: x := i(x)") && !text.contains("x := x"), "{text}");
}

#[test]
fn a_list_is_not_cut_to_save_a_line() {
    assert!(printed("ac +\nmatch x + y = a + b + c").lines().last().unwrap().starts_with("  6   x := "));
}

#[test]
fn a_higher_order_trace_follows_each_branch_to_its_end() {
    let order = ["F : i -> i", "Branch 1\n", "Branch 1.1\n", "Branch 1.1.2\n", "Branch 1.2\n", "Branch 2\n"];
    assert_prints("vars F\nmatch F(a) = g(a, a)", &order);
}

#[test]
fn no_factor_of_the_resultant_itself_is_called_extraneous() {
    let text = printed("resultant a*x^2 + b*x + c, 2*a*x + b in x");
    assert!(text.contains("a  (roots at infinity)") && !text.contains("extraneous"), "{text}");
}

#[test]
fn braces_check_a_basis_up_to_order_and_constant_factors() {
    let complaint = |script: &str| {
        let outcome = Session::new().run(script).pop().unwrap();
        assert_eq!(outcome.status() == Status::Ok, outcome.error().is_none());
        outcome.error().map(|error| error.message().to_owned()).unwrap_or_default()
    };
    let after_basis = |expected: &str| complaint(&format!("groebner {{ x^2 - y, x*y - 1 }}\nexpect {expected}"));
    assert_eq!(after_basis("{ x = y^2, 2*x*y - 2, y - x^2 }"), "");
    assert_eq!(after_basis("{ x^2 - y, x*y - 1 }"), "`groebner` also gave `y^2 - x`");
    assert_eq!(after_basis("{ x^2 + y }"), "expected `x^2 + y`, but `groebner` did not give it");
    assert!(after_basis("{}").contains("also gave"));
    assert_eq!(complaint("ring ZZ[x]\ngroebner { 2*x }\nexpect { -2*x }"), "");
    assert!(complaint("ring ZZ[x]\ngroebner { 2*x }\nexpect { x }").contains("did not give"));
    assert!(complaint("ring QQ[x]\ngroebner { x }\nexpect { y }").contains("no variable"));
    assert!(complaint("rule a -> b\nnormalize a\nexpect { b }").contains("no polynomials"));
}
