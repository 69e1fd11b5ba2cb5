//! `simplify`, and `prove` for identities, as a user meets them.

mod identities;
mod numeric;
mod properties;
#[path = "../common/reply.rs"]
mod reply;

use eqlab::{Outcome, Session, Status};
use serde_json::json;

use reply::result;

fn last(script: &str) -> Outcome {
    Session::new().run(&format!("set trace off\n{script}")).pop().unwrap()
}

fn conditions(outcome: &Outcome) -> Vec<String> {
    serde_json::from_value(result(outcome)["conditions"].take()).unwrap()
}

fn simplified(expression: &str) -> String {
    let outcome = last(&format!("simplify {expression}"));
    assert_eq!(outcome.status(), Status::Ok, "{expression}\n{outcome}");
    outcome.value().unwrap().to_owned()
}

#[test]
fn each_class_has_its_form() {
    for (expression, form) in [
        ("(x - x/x^2)/(x + 1)", "(x - 1)/x"),
        ("x² + x⁻¹ + 2^-1^2 - x^{2}", "(x + 2)/(2*x)"),
        ("sqrt(6) - sqrt(2)*sqrt(3) + sqrt(8) + 4^(1/4)", "3*sqrt(2)"),
        ("1/(1 + 2^(1/3))", "1/3*2^(2/3) - 1/3*2^(1/3) + 1/3"),
        ("sqrt(1000003^2*1000033) - 1000003*sqrt(1000033)", "0"),
        ("sqrt((2^61 - 1)*(2^89 - 1)) - sqrt(2^61 - 1)*sqrt(2^89 - 1)", "0"),
        ("sqrt(-4)*sqrt(-9)", "-6"),
        ("(-8)^(1/3) + cbrt(-8)", "-1 + sqrt(3)*I"),
        ("sqrt(-3 - 4*I)", "1 - 2*I"),
        ("sqrt(x^2)", "abs(x)"),
        ("sqrt(x^2) + sqrt(x)", "sqrt(x) + x"),
        ("sqrt(x^2)*sqrt(-x - 1)", "-x*sqrt(-x - 1)"),
        ("sqrt((x^2 + x + 1)^2)", "x^2 + x + 1"),
        ("sqrt(5 - 2*sqrt(6))", "-sqrt(2) + sqrt(3)"),
        ("sqrt(4 + 3*sqrt(2))", "2^(3/4) + 2^(1/4)"),
        ("sqrt(10 + 2*sqrt(6) + 2*sqrt(10) + 2*sqrt(15))", "sqrt(2) + sqrt(3) + sqrt(5)"),
        ("sqrt(2 - sqrt(2))*sqrt(2 + sqrt(2))", "sqrt(2)"),
        ("cos(pi/7)*cos(2*pi/7)*cos(3*pi/7)", "1/8"),
        ("cos(pi/5)", "1/4*sqrt(5) + 1/4"),
        ("exp(x/(x + 1))*exp(1/(x + 1))", "exp(1)"),
        ("exp(I*pi) + log(e)", "0"),
        ("(1 - sin(x))/cos(x)^2", "1/(sin(x) + 1)"),
        ("1/(3*sin(x) + 4*cos(x) + 1)", "1/(3*sin(x) + 4*cos(x) + 1)"),
        ("sin(sin(x))", "sin(sin(x))"),
        ("log(x^2)", "2*log(abs(x))"),
        ("log(3 + 2*sqrt(2)) - 2*log(1 + sqrt(2))", "0"),
        ("log(x + sqrt(x^2 + 1))^2 - log(sqrt(x^2 + 1) - x)^2", "0"),
        ("1/(x + 1) modulo { x^2 - 2 }", "x - 1"),
        ("exp(x^2 + y^2) modulo { x^2 + y^2 = 1 }", "exp(1)"),
    ] {
        assert_eq!(simplified(expression), form, "{expression}");
    }
}

#[test]
fn the_domain_is_stated() {
    for (expression, stated) in [
        ("(x^2 - 1)/(x - 1)", &["x != 1"][..]),
        ("1/(1/x)", &["x != 0"]),
        ("sqrt(x*y)", &["x*y > 0"]),
        ("1/(sqrt(x) + 1)", &["x > 0", "x != 1"]),
        ("sin(2*x)/sin(x)", &["sin(x) != 0"]),
        ("log(1 - x) - log(1 - x)", &["x < 1"]),
        ("sqrt(x^2)", &[]),
    ] {
        assert_eq!(conditions(&last(&format!("simplify {expression}"))), stated, "{expression}");
    }
}

#[test]
fn what_is_not_known_is_said() {
    for expression in ["sqrt(1 + sqrt(x))", "log(sin(x))", "gamma(x)", "1/(x + abs(x))", "sqrt(x - 1) + sqrt(-x)"] {
        assert_eq!(last(&format!("simplify {expression}")).status(), Status::Unknown, "{expression}");
    }
    assert_eq!(result(&last("simplify exp(1) + pi"))["conjecture"], "Schanuel");
    assert_eq!(result(&last("simplify exp(1) + exp(sqrt(2))"))["canonical"], true);
    let nested = result(&last("simplify sqrt(2 + sqrt(2))"));
    assert_eq!((&nested["canonical"], &nested["minimal_polynomial"]), (&json!(false), &json!("t^4 - 4*t^2 + 2")));
    // It is 0, though no test here shows it.
    let hidden = "sqrt(x + y + 2*sqrt(x)*sqrt(y)) - sqrt(x) - sqrt(y)";
    for command in [format!("simplify 1/({hidden})"), format!("prove {hidden} = 0")] {
        assert_eq!(last(&command).status(), Status::Unknown, "{command}");
    }
}

#[test]
fn a_zero_in_disguise_is_shown() {
    for zero in [
        "(x + 1)^2 - x^2 - 2*x - 1",
        "sqrt(6) - sqrt(2)*sqrt(3)",
        "sin(x)^2 + cos(x)^2 - 1",
        "(2^(1/3) - 1)^(1/3)*9^(1/3) - 1 + 2^(1/3) - 4^(1/3)",
        "log(1 + sqrt(2)) + log(sqrt(2) - 1)",
    ] {
        for expression in [format!("0/({zero})"), format!("({zero})^(-2)"), format!("log({zero})")] {
            let outcome = last(&format!("simplify {expression}"));
            assert!(outcome.error().unwrap().message().ends_with(&format!("`{zero}` is 0")), "{outcome}");
        }
    }
    assert_eq!(last("simplify 1/x modulo { x^2 }").status(), Status::Error);
}

#[test]
fn limits_are_stated() {
    let deep = format!("{}x{}", "exp(".repeat(5000), ")".repeat(5000));
    for expression in ["2^(10^12)", "2^2^2^2^2^2", "sqrt(2)^(10^8)", "(x + 1)^(10^9)", "exp(10^9*log(2))", &deep] {
        let outcome = last(&format!("simplify {expression}"));
        assert!(outcome.error().unwrap().hint().unwrap().starts_with("the limit"), "{outcome}");
    }
    assert_eq!(simplified(&format!("{}x{}", "(-".repeat(20_000), ")".repeat(20_000))), "x");
}

#[test]
fn false_identities_are_never_proved() {
    for goal in [
        "sqrt(x^2) = x",
        "sqrt(-1)*sqrt(-1) = sqrt((-1)*(-1))",
        "abs(x - 1000) = 1000 - x",
        "log(exp(I*x)) = I*x",
        "exp(pi*sqrt(163)) = 262537412640768744",
        "sqrt(3 - 2*sqrt(2)) = 1 - sqrt(2)",
        // The derivative of the difference is 0, and so is the difference for positive x.
        "log(abs(x + sqrt(x^2 - 1))) = sign(x)*log(abs(x) + sqrt(x^2 - 1)) + sign(x) - 1",
        "exp(-10^9) = 0",
    ] {
        assert_eq!(last(&format!("prove {goal}")).status(), Status::Disproved, "{goal}");
    }
    assert_eq!(result(&last("prove sqrt(x^2) = x"))["counterexample"], json!({ "x": "-1" }));
    // The sides differ only where the relation fails.
    assert_eq!(last("prove x = 0 modulo { x^2 }").status(), Status::Unknown);
}

#[test]
fn a_goal_in_the_sessions_own_symbols_keeps_its_meaning() {
    for (script, status, is_identity) in [
        ("prove x*y = y*x", Status::Disproved, false),
        ("prove x*y = y*x by simplify", Status::Proved, true),
        ("prove (x + 1)^2 = x^2 + 2x + 1", Status::Proved, true),
        ("prove f(2) = f(1 + 1)", Status::Disproved, false),
        ("axiom sqrt(x) = x\nprove sqrt(4) = 4", Status::Proved, false),
        ("axiom sqrt(x) = x\nprove sqrt(4) = 4 by simplify", Status::Disproved, true),
        ("axiom a = 2\nprove a = 2", Status::Proved, false),
        ("axiom f(f(x)) = x\nprove sqrt(4) = 2", Status::Proved, true),
        ("datatype nat = 0 | s(nat)\nprove 2 = 3", Status::Disproved, false),
    ] {
        let outcome = last(script);
        assert_eq!((outcome.status(), result(&outcome)["method"] == "simplify"), (status, is_identity), "{script}");
    }
}

#[test]
fn names_and_rings_are_respected() {
    assert_eq!(last("let f = simplify (x^2 - 1)/(x - 1)\nsimplify 1/f").value(), Some("1/(x + 1)"));
    assert_eq!(last("ring QQ(a)[e, I]\nsimplify I^2*e/a").value(), Some("e*I^2/a"));
    for script in ["let f = simplify 1/x", "let f = simplify I", "ring GF(7)[x]\nsimplify x", "simplify sin x"] {
        assert_eq!(last(script).status(), Status::Error, "{script}");
    }
    assert_eq!(last("simplify sqrt(8)\nexpect 4/sqrt(2)").status(), Status::Ok);
    assert_eq!(last("simplify sqrt(8)\nexpect sqrt(2)").status(), Status::Error);
}
