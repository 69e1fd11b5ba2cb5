use super::read;
use crate::session::Failure;

fn equations(text: &str, name: &str) -> Vec<String> {
    let (signature, library, _) = read(text).unwrap();
    let declaration = library.declaration(signature.named(name)[0]).unwrap();
    declaration.equations.iter().map(|equation| signature.scope(&[]).equation(equation, "=").to_string()).collect()
}

/// Or why it is not supported.
fn goal(text: &str) -> String {
    let (signature, _, problem) = read(text).unwrap();
    let shown = problem
        .goal
        .unwrap()
        .map(|goal| signature.scope(&goal.variables).equation(&goal.clause.equation, "=").to_string());
    shown.unwrap_or_else(|reason| reason)
}

#[test]
fn a_match_on_a_variable_splits_the_left_side_even_under_ite() {
    let text = "(define-fun f ((x Bool) (y Nat)) Nat (ite x Z (match y (((S z) z) (_ y)))))";
    assert_eq!(equations(text, "f"), ["f(x, Z) = Z", "f(x, S(y)) = if x then Z else y"]);
}

#[test]
fn selectors_and_testers_become_patterns() {
    for test in ["((_ is Z) x)", "(is-Z x)", "(= x Z)"] {
        let text = format!("(define-fun-rec f ((x Nat)) Nat (ite {test} x (f (pred x))))");
        assert_eq!(equations(&text, "f"), ["f(Z) = Z", "f(S(x)) = f(x)"]);
    }
}

#[test]
fn other_matches_and_lambdas_become_functions() {
    let text = "(define-fun f ((x (list Nat)) (y Nat)) Nat (match (app x x) ((nil y) ((cons x y) x))))";
    assert_eq!(equations(text, "f"), ["f(x, y) = f_case(app(x, x), y)"]);
    assert_eq!(equations(text, "f_case"), ["f_case(nil, x) = x", "f_case(cons(x, y), z) = x"]);
    let text = "(define-fun f ((x Nat)) (=> Nat Bool) (lambda ((y Nat)) (le y x)))";
    assert_eq!(equations(text, "f_fun"), ["apply(f_fun(x), y) = le(y, x)"]);
}

#[test]
fn let_is_parallel_and_never_blows_up() {
    let text = "(define-fun f ((x Nat) (y Nat)) Bool (let ((x y) (y (S x))) (le x y)))";
    assert_eq!(equations(text, "f"), ["f(x, y) = le(y, S(x))"]);
    let text =
        format!("(define-fun f ((x (list Nat))) (list Nat) {}x{})", "(let ((x (app x x))) ".repeat(80), ")".repeat(80));
    assert!(equations(&text, "f")[0].len() < 2000);
}

#[test]
fn a_value_that_is_matched_and_used_is_computed_once() {
    let text = "(define-fun f ((x (list Nat))) (list Nat) (let ((y (app x x))) (match y ((nil x) (_ y)))))";
    assert_eq!(equations(text, "f"), ["f(x) = f_case(app(x, x), x)"]);
    assert_eq!(equations(text, "f_case"), ["f_case(nil, x) = x", "f_case(cons(x, y), z) = cons(x, y)"]);
}

#[test]
fn a_type_variable_that_is_compared_stands_for_the_integers() {
    let text = "(define-fun least (par (a) (((x a) (y a)) a)) (ite (<= x y) x y))
                (prove (par (b) (forall ((x b)) (= (least x x) x))))";
    let (.., problem) = read(text).unwrap();
    assert_eq!(problem.goal.unwrap().unwrap().clause.types[0].to_string(), "Int");
}

#[test]
fn goals_become_clauses() {
    let formula = "(forall ((x Nat)) (=> (exists ((y Nat)) (and (le x y) (not (le y x)))) (forall ((z Nat)) (= x z))))";
    for text in [format!("(prove {formula})"), format!("(set-logic ALL) (assert (not {formula})) (check-sat)")] {
        assert_eq!(goal(&text), "x = z if le(x, y) = true and le(y, x) = false");
    }
    assert_eq!(goal("(prove (exists ((x Nat)) (le x x)))"), "`exists` in a conclusion is not supported");
    assert_eq!(goal("(prove (=> (forall ((x Nat)) (le x Z)) false))"), "`forall` in a premise is not supported");
    assert!(goal("(prove (= true (forall ((x Nat)) (le x Z))))").contains("equivalence"));
}

#[test]
fn instances_that_only_annotations_tell_apart_are_not_confused() {
    let text = "(declare-const c (par (a) (list a))) (prove (= (len (_ c Int)) (len (_ c Nat))))";
    assert!(goal(text).contains("not supported"));
    assert_eq!(goal("(prove (= (len (as nil (list Nat))) 0))"), "len(nil) = 0");
}

#[test]
fn an_axiom_keeps_its_sorts() {
    let axiom = |text| {
        let (signature, _, problem) = read(text).unwrap();
        signature.scope(&[]).equation(&problem.axioms[0].clause.equation, "=").to_string()
    };
    assert_eq!(axiom("(declare-sort U 0) (assert (forall ((x U) (y U)) (= x y)))"), "x = y if in_sorts(x, y) = true");
    assert_eq!(axiom("(assert (par (a) (forall ((x (list a))) (= (app x nil) x))))"), "app(x, nil) = x");
}

#[test]
fn the_older_syntax_is_read() {
    let text = "(declare-datatypes (a) ((tree (leaf) (node (left tree) (key a)))))
                (define-fun f ((x (tree Nat))) Nat (match x (case default Z) (case (node l k) k)))";
    assert_eq!(equations(text, "f"), ["f(leaf) = Z", "f(node(x, y)) = y"]);
}

#[test]
fn mistakes_are_named() {
    for (text, message) in [
        ("(prove (le Z nil))", "has the sort list(_), but Nat is needed"),
        ("(prove (le Z))", "takes 2 arguments, not 1"),
        ("(prove (lee Z Z))", "`lee` is not declared"),
        ("(define-fun f ((x Nat)) Nat (f x))", "`f` is not declared"),
        ("(define-fun f ((x Nat)) Nat (match x ((Z Z))))", "no case for S"),
        ("(define-fun f ((x Nat) (x Nat)) Nat x)", "bound twice"),
        ("(define-fun f (par (a) (((x a)) Nat)) x)", "but Nat is needed"),
        ("(declare-const le Nat)", "declared twice"),
        ("(declare-const r Real)", "`Real` is not supported"),
        ("(assert (exists ((x Nat)) (le x x)))", "`exists` in a conclusion"),
        ("(push 1)", "`push` is not supported"),
        ("(prove (= 1.5 1))", "`1.5` is not supported"),
        ("(prove true", "never closed"),
    ] {
        let Err(Failure::Refused(error)) = read(text) else { panic!("{text} was read") };
        assert!(error.message().contains(message), "{text}: {}", error.message());
    }
}

#[test]
fn deep_terms_are_read() {
    let depth = 50_000;
    let (.., problem) = read(&format!("(prove (le Z {}Z{}))", "(S ".repeat(depth), ")".repeat(depth))).unwrap();
    assert_eq!(problem.goal.unwrap().unwrap().clause.equation.left.len(), depth + 3);
}
