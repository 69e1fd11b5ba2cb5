//! Proofs by induction, and counterexamples.

use eqlab::{Session, Status};

use crate::{assert_ends, last, last_in, result};

const LIBRARY: &str = "set trace off
datatype nat = 0 | s(nat)
datatype list(a) = nil | cons(a, list(a))
define { x + 0 = x; x + s(y) = s(x + y) }
define { x * 0 = 0; x * s(y) = x * y + x }
define { x ^ 0 = s(0); x ^ s(y) = x ^ y * x }
define { le(0, y) = true; le(s(x), 0) = false; le(s(x), s(y)) = le(x, y) }
define { app(nil, ys) = ys; app(cons(x, xs), ys) = cons(x, app(xs, ys)) }
define { rev(nil) = nil; rev(cons(x, xs)) = app(rev(xs), cons(x, nil)) }
define { onto(nil, ys) = ys; onto(cons(x, xs), ys) = onto(xs, cons(x, ys)) }
define { len(nil) = 0; len(cons(x, xs)) = s(len(xs)) }
";

const THEOREMS: [&str; 8] = [
    "x ^ (y + z) = x ^ y * x ^ z",
    "x * y = y * x",
    "x * (y + z) = x * y + x * z",
    "rev(rev(xs)) = xs",
    "onto(xs, nil) = rev(xs)",
    "rev(app(xs, ys)) = app(rev(ys), rev(xs))",
    "len(app(xs, ys)) = len(ys) + len(xs)",
    "le(x, y) and le(y, z) => le(x, z)",
];

#[test]
fn theorems_are_proved_from_the_bare_definitions() {
    THEOREMS.iter().for_each(|theorem| assert_ends(&format!("{LIBRARY}prove {theorem}"), Status::Proved));
}

/// Each of these changes, made in one place, makes each theorem false.
#[test]
fn no_mutated_theorem_is_proved() {
    let changes =
        [("x ", "s(x) "), ("z", "y"), (" + ", " * "), ("xs", "cons(w, xs)"), ("ys", "nil"), ("le(x, z)", "le(z, x)")];
    let mut session = Session::new();
    last_in(&mut session, LIBRARY);
    for (theorem, (old, new)) in THEOREMS.iter().flat_map(|theorem| changes.map(|change| (theorem, change))) {
        for (place, _) in theorem.match_indices(old).filter(|_| !(old == "z" && theorem.starts_with("le"))) {
            let mutant = format!("prove {}{new}{}", &theorem[..place], &theorem[place + old.len()..]);
            assert_eq!(last_in(&mut session, &mutant).status(), Status::Disproved, "{mutant}");
        }
    }
}

#[test]
fn a_falsehood_that_testing_misses_is_not_proved() {
    let outcome = last(&format!("{LIBRARY}set timeout 0.5; prove le(len(xs), 60)"));
    assert!(matches!(outcome.status(), Status::Unknown | Status::Disproved), "{outcome}");
    assert!(!outcome.to_string().contains("kernel"), "{outcome}");
}

#[test]
fn the_counterexample_is_a_smallest_one() {
    assert_eq!(result(&last(&format!("{LIBRARY}prove x * x = x")))["counterexample"]["x"], "s(s(0))");
}

#[test]
fn a_model_with_junk_is_no_disproof() {
    assert_ends(&format!("{LIBRARY}set timeout 2; prove 0 + x = x by completion"), Status::Unknown);
    assert_ends("datatype t = a | b; define { f(a) = b; f(b) = a }; prove exists x. f(f(x)) = f(y)", Status::Unknown);
}

#[test]
fn the_variable_can_be_chosen() {
    assert_ends(&format!("{LIBRARY}prove x + y = y + x by induction on x"), Status::Proved);
    assert_ends(&format!("{LIBRARY}prove x + y = y + x by induction on z"), Status::Error);
    assert_ends("axiom f(x) = x; prove f(a) = a by induction", Status::Error);
}

#[test]
fn an_earlier_theorem_can_be_explained() {
    let outcome = last(&format!("{LIBRARY}prove zero: 0 + x = x; prove x * 0 = 0; explain zero"));
    assert!(outcome.to_string().contains("Case x = s(y):"), "{outcome}");
}

#[test]
fn a_loop_across_two_definitions_is_seen() {
    let script = "datatype nat = 0 | s(nat); symbol g : nat -> nat; define { f(x) = s(g(x)) }; define { g(x) = f(x) }";
    assert_ends(&format!("{script}; check completeness"), Status::Unknown);
}

#[test]
fn a_goal_is_about_the_datatypes_that_its_definitions_reach() {
    let script = "datatype nat = 0 | s(nat); symbol n : nat; define { pick(0, x) = x; pick(s(y), x) = pick(y, x) }";
    for goal in
        ["define { g(x) = pick(n, x) }; prove g(x) = x", "symbol a, b : elem; axiom b = pick(n, a); prove a = b"]
    {
        assert_ne!(last(&format!("set timeout 2; {script}; {goal}")).status(), Status::Disproved, "{goal}");
    }
}

#[test]
fn induction_needs_free_constructors() {
    assert_ends("datatype int = 0 | s(int) | p(int); axiom s(p(x)) = x; prove s(x) != 0", Status::Unknown);
    assert_ends("datatype unit = tt; prove x = tt", Status::Proved);
}
