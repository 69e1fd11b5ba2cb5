//! The WST and ARI formats, and what an export says that it omits.

use eqlab::Status;
use serde_json::{Value, json};

use super::{Desk, assert_refused, result};

fn desk_with(problem: &str) -> (Desk, &'static str) {
    let name = if problem.starts_with("(format") { "a.ari" } else { "a.trs" };
    (Desk::with(name, problem), name)
}

#[test]
fn a_replacement_map_limits_rewriting() {
    for problem in [
        "(REPLACEMENT-MAP (cons 1) (s )) (RULES zeros -> cons(0, zeros))",
        "(format CSCTRS oriented) (fun a 0) (fun f 1 :replacement-map ()) (rule a (f a))",
    ] {
        let (desk, name) = desk_with(problem);
        assert_eq!(desk.run(&format!("load @{name}; check termination")).status(), Status::Unknown, "{problem}");
    }
    let desk = Desk::with("a.trs", "(REPLACEMENT-MAP (f 1)) (RULES f(b, a) -> c  a -> b  f(b, b) -> c)");
    assert_eq!(desk.run("load @a.trs; check confluence").status(), Status::Unknown);
}

#[test]
fn the_type_of_conditions_is_kept() {
    for (problem, kind) in [
        ("(VAR x) (RULES f(x) -> a | x -><- b)", "join"),
        ("(VAR x) (RULES f(x) -> a | x-><-b)", "join"),
        ("(VAR x) (RULES f(x) -> a | x -> b)", "oriented"),
        ("(CONDITIONTYPE SEMI-EQUATIONAL) (VAR x) (RULES f(x) -> a | x == b)", "semi-equational"),
        ("(format CTRS oriented) (fun f 1) (fun a 0) (fun b 0) (rule (f x) a (= x b))", "oriented"),
    ] {
        let (desk, name) = desk_with(problem);
        assert_eq!(result(&desk.run(&format!("load @{name}")))["rules"], json!(["f(x) -> a if x = b"]));
        desk.run(&format!("load @{name}; save @s.eql; reset; load @s.eql; export @b.trs; export @b.ari"));
        assert!(desk.read("b.trs").starts_with(&format!("(CONDITIONTYPE {})", kind.to_uppercase())), "{problem}");
        assert!(desk.read("b.ari").starts_with(&format!("(format CTRS {kind})")), "{problem}");
    }
    for (problem, column, words) in [
        ("(CONDITIONTYPE NORMAL) (RULES)", 16, "`ORIENTED`"),
        ("(RULES a -> b | c -> d, c -><- d)", 27, "others are `oriented`"),
        ("(REPLACEMENTMAP (f 1)) (RULES)", 2, "not a section"),
    ] {
        assert_refused(&Desk::with("a.trs", problem).run("load @a.trs"), column, words);
    }
}

#[test]
fn an_export_asks_the_question_of_its_source() {
    for (problem, answer) in [
        ("(VAR x) (RULES f(x) -> x  a ->= a)", "YES"),
        ("(VAR x y) (THEORY (EQUATIONS g(x, y) == g(y, x))) (RULES g(a, b) -> a)", "YES"),
        ("(RULES a -> b) (EQUATIONS a == b)", "NO"),
        ("(VAR x) (THEORY (A f)) (RULES f(a, f(a, b)) -> f(f(a, a), b))", "NO"),
        ("(VAR x y) (RULES f(x) -> g(y))", "NO"),
        ("(VAR x y) (THEORY (AC f)) (RULES f(x, y) -> f(y, x))", "NO"),
    ] {
        let desk = Desk::with("a.trs", problem);
        for copy in ["b.trs", "b.ari"] {
            let outcome = desk.run(&format!("load @a.trs; export @{copy}; reset; load @{copy}; check termination"));
            assert_eq!(result(&outcome)["answer"], answer, "{}", desk.read(copy));
        }
    }
    let desk = Desk::with("a.trs", "(STRATEGY INNERMOST) (RULES f(a) -> f(a)  a -> b)");
    assert_eq!(desk.run("load @a.trs; export @b.trs; reset; load @b.trs; check termination").status(), Status::Unknown);
}

#[test]
fn an_export_names_what_it_omits() {
    let sorted = "datatype nat = 0 | s(nat); axiom s(x) = x";
    for (name, text, copy, omitted) in [
        ("a.trs", "(STRATEGY INNERMOST) (RULES a -> b)", "b.trs", Value::Null),
        ("a.trs", "(STRATEGY INNERMOST) (RULES a -> b)", "b.ari", json!(["the innermost strategy"])),
        ("a.trs", "(REPLACEMENT-MAP (f)) (RULES a -> f(a))", "b.trs", json!(["the context-sensitive strategy"])),
        ("a.eql", "axiom a = b", "b.ari", json!(["that the equations hold in both directions"])),
        ("a.eql", sorted, "b.p", json!(["the sorts and datatypes"])),
        ("a.p", "cnf(a, axiom, a = b). cnf(b, axiom, a != c).", "b.trs", json!(["the goal"])),
        ("a.p", "cnf(a, axiom, a = b). cnf(b, axiom, p | q).", "b.trs", json!(["the formulas that are no equations"])),
        ("a.p", "cnf(a, axiom, a = b). cnf(b, axiom, p | q).", "b.p", Value::Null),
    ] {
        let desk = Desk::with(name, text);
        assert_eq!(result(&desk.run(&format!("load @{name}; export @{copy}")))["omitted"], omitted, "{text}");
        assert_eq!(desk.read(copy).contains("This file omits"), !omitted.is_null());
        assert_eq!(desk.run(&format!("load @{copy}")).status(), Status::Ok, "{}", desk.read(copy));
    }
}

#[test]
fn a_symbol_spelt_like_the_built_in_if_is_an_ordinary_one() {
    for problem in [
        "(RULES a -> if_then_else_(true, b, a))",
        "(format TRS) (fun a 0) (fun true 0) (fun if_then_else_ 3) (rule a (if_then_else_ true true a))",
    ] {
        let (desk, name) = desk_with(problem);
        assert_eq!(desk.run(&format!("load @{name}; export @b.trs; check termination")).status(), Status::Disproved);
        assert!(desk.read("b.trs").contains("a -> if_then_else_(true"));
    }
    let desk = Desk::with("a.p", "fof(a, conjecture, if_then_else_(true, a, if_then_else__) = a).");
    assert_eq!(result(&desk.run("load @a.p; export @b.p; prove"))["szs"], "CounterSatisfiable");
    assert!(desk.read("b.p").contains("if_then_else_(true, a, if_then_else__) = a"));
}

#[test]
fn a_datatype_of_the_session_gives_no_meaning_to_the_names_of_a_file() {
    for (name, problem) in [("a.trs", "(RULES f(2, not(true)) -> a)"), ("a.p", "cnf(a, axiom, f('2', not(true)) = a).")]
    {
        let desk = Desk::with(name, problem);
        desk.run(&format!("datatype nat = 0 | s(nat); load @{name}; export @b.trs"));
        assert!(desk.read("b.trs").contains("f(2, not(true))"), "{}", desk.read("b.trs"));
    }
}
