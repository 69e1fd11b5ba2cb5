//! The corners of TPTP's grammar.

use std::fs;

use eqlab::Outcome;
use serde_json::json;

use super::{Desk, assert_refused, result};

fn proved(problem: &str) -> Outcome {
    Desk::with("a.p", problem).run("load @a.p; prove")
}

#[test]
fn a_subrole_may_be_a_number_and_a_system_word_may_start_with_anything() {
    let problem = "fof(a, axiom-1, p). fof(b, axiom-2:x, $$Own($$_1)). fof(c, conjecture-1.5, p).";
    assert_eq!(result(&proved(problem))["szs"], "Theorem");
}

#[test]
fn predicates_of_one_name_and_two_arities_are_unrelated() {
    let problem = "cnf(a, axiom, '-'(a)). cnf(b, axiom, ~ '-'(a, a)). cnf(c, axiom, X = Y).";
    assert_eq!(result(&proved(problem))["szs"], "Satisfiable");
}

#[test]
fn an_include_selects_just_the_formulas_that_it_names() {
    let desk = Desk::with("set.ax", "cnf(1, axiom, a = b). cnf('1', axiom, a = c). cnf(2, axiom, a = d).");
    for (selection, equations) in [
        ("[1]", json!(["a = b"])),
        ("['1']", json!(["a = c"])),
        ("['2']", json!(["a = d"])),
        ("all", json!(["a = b", "a = c", "a = d"])),
    ] {
        fs::write(desk.0.path().join("a.p"), format!("include('set.ax', {selection}).")).unwrap();
        assert_eq!(result(&desk.run("load @a.p"))["equations"], equations, "{selection}");
    }
}

#[test]
fn newer_syntax_is_refused_by_name() {
    assert_refused(&proved("include('set.ax', *, space)."), 20, "name space");
    assert_refused(&proved("fof(a, axiom, `P)."), 15, "back-quoted");
}
