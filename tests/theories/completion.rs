//! Completion, plain and ordered.

use eqlab::{Session, Status};

use crate::{GROUPS, assert_ends, last, last_in, result};

#[test]
fn groups_complete_under_each_kind_of_ordering() {
    for order in ["auto", "lpo i > * > e", "lpo", "kbo i > * > e weights i = 0, * = 0", "rpo i > * > e; status * left"]
    {
        let outcome = last(&format!("order {order}\n{GROUPS}complete"));
        assert_eq!(
            (outcome.status(), result(&outcome)["rules"].as_array().unwrap().len()),
            (Status::Ok, 10),
            "{order}"
        );
    }
}

#[test]
fn the_search_turns_an_orientation_round() {
    // Under the natural ordering, f(g(x)) -> g(f(x)) or its converse diverges with one of these.
    for axioms in ["axiom f(g(x)) = g(f(x)); axiom h(f(x)) = a", "axiom f(g(x)) = g(f(x)); axiom h(g(x)) = a"] {
        assert_ends(&format!("{axioms}; complete"), Status::Ok);
    }
}

#[test]
fn a_rule_keeps_its_direction() {
    assert_eq!(result(&last("rule a -> f(b, b); complete"))["rules"][0], "a -> f(b, b)");
    assert_eq!(result(&last("rule f(b, b) -> a; complete"))["rules"][0], "f(b, b) -> a");
    assert_ends("rule f(x) -> f(f(x)); complete", Status::Unknown);
}

#[test]
fn an_interrupted_completion_loses_no_axiom_and_goes_on() {
    let mut session = Session::new();
    last_in(
        &mut session,
        &format!("{GROUPS}axiom x * (x * y) = y * (x * x); set timeout 0.000001; complete; complete"),
    );
    assert_eq!(last_in(&mut session, "set timeout 0; prove a * i(a) = e").status(), Status::Proved);
}

#[test]
fn failures_name_their_cause() {
    assert_eq!(result(&last("axiom f(x) = g(y); complete"))["unoriented"], "e1");
    let family = &result(&last("axiom f(g(f(x))) = g(f(x)); complete"))["family"];
    assert_eq!(family[1], "f(g(g(f(x)))) -> g(g(f(x)))");
    assert_ends("axiom f(x) = a if p(x); complete", Status::Unknown);
}

#[test]
fn ordered_completion_keeps_what_does_not_orient() {
    let outcome = last("axiom x * y = y * x; axiom (x * y) * z = x * (y * z); complete ordered");
    assert_eq!(outcome.status(), Status::Ok);
    assert!(result(&outcome)["equations"].as_array().unwrap().contains(&"x * y = y * x".into()));
    assert_ends("axiom x * y = y * x; order rpo; complete ordered", Status::Error);
}

#[test]
fn deleting_a_law_restores_the_axioms_as_written() {
    let script = "axiom x + y = y + x; axiom 0 + x = x; complete; delete e1; prove ";
    assert_ends(&format!("{script}0 + a = a"), Status::Proved);
    assert_ends(&format!("{script}a + 0 = a"), Status::Disproved);
}

#[test]
fn a_term_a_million_deep_is_computed_compared_and_printed() {
    let big = format!("{}s(0){}", "double(".repeat(20), ")".repeat(20));
    let mut session = Session::new();
    let outcome =
        last_in(&mut session, &format!("rule double(0) -> 0; rule double(s(x)) -> s(s(double(x))); normalize {big}"));
    let value = outcome.value().unwrap();
    assert_eq!(value.len(), 3 * (1 << 20) + 1);
    assert_eq!(last_in(&mut session, &format!("compare s({value}), {value}")).value(), Some("greater"));
    assert_eq!(last_in(&mut session, &format!("prove {big} = {value}")).status(), Status::Proved);
}

#[test]
fn an_exponentially_large_unifier_is_given_in_triangular_form() {
    let equations: Vec<String> = (0..200).map(|index| format!("x{} = f(x{index}, x{index})", index + 1)).collect();
    let found = result(&last(&format!("unify {}", equations.join(", "))));
    assert_eq!((&found["triangular"], &found["unifiers"][0]["x200"]), (&true.into(), &"f(x199, x199)".into()));
}
