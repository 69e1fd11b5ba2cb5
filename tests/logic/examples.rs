//! Particular problems, and what is said of them.

use std::fs;

use eqlab::Status;
use serde_json::json;

use crate::{METHODS, assert_ends, last, result};

fn tptp(problem: &str) -> serde_json::Value {
    let folder = tempfile::TempDir::new().unwrap();
    fs::write(folder.path().join("a.p"), problem).unwrap();
    result(&last(&format!("load \"{}\"\nprove", folder.path().join("a.p").display())))
}

#[test]
fn an_existential_goal_gets_an_answer() {
    let sums = "axiom sum(0, y, y)\naxiom sum(x, y, z) => sum(s(x), y, s(z))\n";
    let outcome = assert_ends(&format!("{sums}prove exists x. sum(x, s(0), s(s(s(0))))"), Status::Proved);
    assert_eq!(result(&outcome)["witness"], json!({"x": "s(s(0))"}));
    let outcome = assert_ends("axiom p(a) or p(b)\nprove exists x. p(x)", Status::Proved);
    assert_eq!(result(&outcome)["answers"].as_array().unwrap().len(), 2);
    assert!(result(&outcome)["witness"].is_null());
}

#[test]
fn conditions_are_used_and_respected() {
    let axiom = "axiom x = y if f(x) = f(y)\n";
    for method in METHODS {
        assert_ends(&format!("{axiom}axiom f(a) = f(b)\nprove g(a) = g(b) by {method}"), Status::Proved);
    }
    assert_ends(&format!("{axiom}prove a = b"), Status::Disproved);
}

#[test]
fn quantifiers_do_not_change_places() {
    let (weak, strong) = ("(forall x. exists y. r(x, y))", "(exists y. forall x. r(x, y))");
    for method in METHODS {
        assert_ends(&format!("prove {strong} => {weak} by {method}"), Status::Proved);
    }
    assert_ends(&format!("prove {weak} => {strong} by refutation"), Status::Disproved);
    assert_ends(&format!("prove {weak} => {strong} by boolean-ring"), Status::Unknown);
}

#[test]
fn nothing_is_disproved_without_the_meaning_of_a_datatype() {
    assert_ends("datatype nat = 0 | s(nat)\nprove 0 != s(0) by refutation", Status::Unknown);
    for method in METHODS {
        assert_ends(&format!("datatype nat = 0 | s(nat)\nprove p(0) => p(s(0)) by {method}"), Status::Unknown);
    }
}

#[test]
fn the_ring_copes_with_long_parities_and_disjunctions() {
    let letters: Vec<String> = (0..200).map(|number| format!("p{number}")).collect();
    let reversed: Vec<String> = letters.iter().rev().cloned().collect();
    let goal = format!("({}) <=> ({})", letters.join(" xor "), reversed.join(" xor "));
    assert_eq!(result(&assert_ends(&format!("prove {goal} by boolean-ring"), Status::Proved))["polynomial"], "1");
    // Its polynomial would have 2^30 monomials.
    let goal = format!("{} or not p29", letters[..30].join(" or "));
    assert_ends(&format!("prove {goal} by boolean-ring"), Status::Proved);
}

#[test]
fn depth_is_no_limit() {
    let goal = format!("{}p{}", "(p => ".repeat(3000), ")".repeat(3000));
    for method in METHODS {
        assert_ends(&format!("prove {goal} by {method}"), Status::Proved);
    }
}

#[test]
fn a_problem_file_gets_its_status_and_a_derivation() {
    let answer = tptp("fof(a, axiom, ! [X] : (p(X) => q(X))). fof(b, conjecture, (? [X] : p(X)) => ? [X] : q(X)).");
    let steps = answer["tstp"].as_str().unwrap();
    assert!(answer["szs"] == "Theorem" && steps.contains("$false") && steps.contains("negate_conjecture"), "{steps}");
    assert_eq!(tptp("fof(a, axiom, p | q). fof(b, conjecture, p).")["szs"], "CounterSatisfiable");
    assert_eq!(tptp("cnf(a, axiom, p(X) | p(Y)). cnf(b, axiom, ~ p(X) | ~ p(Y)).")["szs"], "Unsatisfiable");
    assert_eq!(tptp("cnf(a, axiom, p | q).")["szs"], "Satisfiable");
    assert_ne!(tptp("fof(a, conjecture, $less(1, 2) | q).")["szs"], "CounterSatisfiable");
}

#[test]
fn the_ring_proves_pelletiers_propositional_and_monadic_problems() {
    let (lesson, _) = include_str!("../../sessions/pelletier.eql").split_once("# Full first-order").unwrap();
    let outcomes = eqlab::Session::new().run(&lesson.replace("\nexpect proved", " by boolean-ring"));
    let proofs = outcomes.iter().filter(|it| it.status() == Status::Proved && result(it)["method"] == "boolean-ring");
    assert_eq!(proofs.count(), 34, "{}", outcomes.last().unwrap());
}

#[test]
fn formulas_are_exported_or_refused_but_never_left_out() {
    let folder = tempfile::TempDir::new().unwrap();
    let [problem, rules] = ["a.p", "a.trs"].map(|name| format!("\"{}\"", folder.path().join(name).display()));
    let axioms = "axiom p(a)\naxiom p(x) => (exists y. q(y) xor not y = x)\naxiom not q(x)\n";
    for (goal, status) in [("exists y. y != a", Status::Proved), ("forall y. p(y)", Status::Disproved)] {
        assert_ends(&format!("{axioms}export {problem}\nreset\nload {problem}\nprove {goal}"), status);
    }
    assert_eq!(eqlab::Session::new().run(&format!("{axioms}export {rules}"))[3].status(), Status::Error);
}

#[test]
fn a_resolved_literal_may_remain_and_a_variable_may_cancel() {
    let no_cycle = "not (exists y. forall x. F(x, y) <=> not (exists z. F(x, z) and F(z, x)))";
    for method in METHODS {
        assert_ends(&format!("prove {no_cycle} by {method}"), Status::Proved);
        assert_ends(&format!("axiom (P(x) xor P(x)) xor Q(y)\nprove Q(a) and Q(b) by {method}"), Status::Proved);
    }
}
