//! Proofs and disproofs of equations.

use eqlab::Status;

use crate::{GROUPS, assert_ends, last, result};

#[test]
fn equations_that_do_not_orient_still_prove() {
    assert_ends(&format!("{GROUPS}axiom x * x = e; prove x * y = y * x"), Status::Proved);
    assert_ends("axiom f(x, y) = f(x, z); prove f(a, b) = f(a, c)", Status::Proved);
}

#[test]
fn saturation_disproves() {
    let ac = "axiom x * y = y * x; axiom (x * y) * z = x * (y * z); ";
    assert_ends(&format!("{ac}prove x * x = x"), Status::Disproved);
    assert_ends("axiom f(x, y) = f(x, z); prove f(a, b) = f(b, b)", Status::Disproved);
    assert_ends("axiom f(f(x)) = x; prove exists x. g(x) = f(x)", Status::Disproved);
}

#[test]
fn what_is_left_out_forbids_a_disproof() {
    let script = "axiom f(x) = y if p(x, y); axiom p(a, b); axiom g(x) = x; prove f(a) = b";
    assert_ends(&format!("{script} by completion"), Status::Unknown);
    assert_ends(script, Status::Proved);
}

#[test]
fn an_existential_goal_gets_its_witness() {
    assert_eq!(result(&last(&format!("{GROUPS}prove forall y. exists x. y * x = e")))["witness"]["x"], "i(y)");
    assert_eq!(
        result(&last("rule x + 0 -> x; rule x + s(y) -> s(x + y); prove exists x. x + x = s(s(0))"))["witness"]["x"],
        "s(0)"
    );
}

#[test]
fn a_theory_with_one_element_proves_everything() {
    for axiom in ["x = y", "x = a", "f(y) = x"] {
        assert_ends(&format!("axiom {axiom}; prove g(b) = c"), Status::Proved);
        assert_ends(&format!("axiom {axiom}; prove exists x. g(x) = h(x, y)"), Status::Proved);
    }
}

#[test]
fn the_proof_does_not_depend_on_the_number_of_threads() {
    let goal = "axiom x * (x * x) = e; axiom c(x, y) = x * (y * (i(x) * i(y))); prove c(c(a, b), b) = e";
    let [one, three] = [1, 3].map(|threads| last(&format!("set threads {threads}\n{GROUPS}{goal}")));
    assert_eq!(one.status(), Status::Proved);
    assert_eq!(one.to_string(), three.to_string());
}
