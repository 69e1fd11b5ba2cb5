//! The tester and the refuter, on programs that are easiest to write in TIP.

use super::{budget, read};
use crate::rewriting::induct::library::Assumption;
use crate::rewriting::induct::program::{Clause, Program};
use crate::rewriting::induct::testing::{Refuter, Tested, Tester};
use crate::rewriting::term::TermExt;

fn program(text: &str) -> (Program, Clause) {
    let (signature, library, problem) = read(text).unwrap();
    let axioms = problem.axioms.into_iter().map(|axiom| Assumption {
        name: "axiom".into(),
        clause: axiom.clause,
        is_theorem: false,
    });
    library.program(&signature, &problem.goal.unwrap().unwrap().clause, &axioms.collect::<Vec<_>>()).unwrap()
}

fn tested(text: &str) -> Tested {
    let (program, clause) = program(text);
    Tester::new(&program, 1).test(&clause, &budget()).unwrap()
}

/// The values of the variables, and then the tables.
fn refuted(text: &str, work: u64) -> Option<Vec<String>> {
    let (program, clause) = program(text);
    let mut refuter = Refuter::new(&program, &clause, 1);
    let found = std::thread::spawn(move || (0..10).find_map(|_| refuter.resume(work / 10, &budget()).unwrap()))
        .join()
        .unwrap()?;
    assert_ne!(found.left, found.right);
    let tables = found.tables.iter().map(|entry| found.signature.scope(&[]).equation(entry, "=").to_string());
    Some(found.values.iter().map(|value| found.signature.show(value).to_string()).chain(tables).collect())
}

#[test]
fn the_tester_meets_conditions() {
    let claim =
        |conclusion| format!("(prove (forall ((x Nat) (xs (list Nat))) (=> (sorted (cons x xs)) {conclusion})))");
    assert!(matches!(tested(&claim("(sorted xs)")), Tested::Passed { hits: 100.. }));
    assert_eq!(tested(&claim("(< (len xs) 4)")), Tested::Refuted);
    assert_eq!(tested("(prove (forall ((x Nat)) (=> (le (S x) x) false)))"), Tested::Passed { hits: 0 });
}

#[test]
fn calls_give_equal_values_for_equal_results() {
    let (program, clause) = program("(prove (forall ((xs (list Nat))) (= (app xs xs) xs)))");
    let (mut tester, append) = (Tester::new(&program, 1), clause.equation.left.root().unwrap());
    let mut commutes = true;
    for _ in 0..50 {
        let [x, y, z] = [0; 3].map(|_| tester.sample(clause.sorts[0]));
        let mut join = |left, right| tester.call(append, &[left, right], &budget()).unwrap().unwrap();
        let (xy, yz) = (join(x, y), join(y, z));
        assert_eq!(join(xy, z), join(x, yz));
        commutes &= xy == join(y, x);
    }
    assert!(!commutes);
}

#[test]
fn what_is_open_or_true_is_never_refuted() {
    for text in [
        "(prove (= (pred Z) (S Z)))",
        "(prove (forall ((x Int)) (= (div x 0) 7)))",
        "(prove (forall ((x Int) (y Int)) (or (= y 0) (and (<= 0 (mod x y)) (= x (+ (* y (div x y)) (mod x y)))))))",
        "(prove (forall ((x Int)) (< 0 (* 4000000000 4000000000 (+ 1 (abs x))))))",
        "(define-fun-rec f ((x Nat)) Nat (S (f (S x)))) (prove (forall ((x Nat)) (= (f x) x)))",
        "(prove (= (lambda ((x Nat)) (le x x)) (lambda ((x Nat)) true)))",
        "(declare-const c Nat) (assert (= c Z)) (prove (le c Z))",
        "(prove (forall ((xs (list Nat)) (ys (list Nat))) (=> (sorted (app xs ys)) (sorted ys))))",
    ] {
        assert_ne!(tested(text), Tested::Refuted, "{text}");
        assert_eq!(refuted(text, 4_000_000), None, "{text}");
    }
    let text =
        "(declare-sort U 0) (declare-const u U) (assert (forall ((x U)) (= x u))) (prove (forall ((y U)) (= y u)))";
    assert_eq!(refuted(text, 100_000), None);
}

#[test]
fn counterexamples_are_smallest_and_readable() {
    let found = |text| refuted(text, 1_000_000).unwrap();
    let commutes = "(prove (par (a) (forall ((xs (list a)) (ys (list a))) (= (app xs ys) (app ys xs)))))";
    assert_eq!(found(commutes), ["cons(a1, nil)", "cons(a2, nil)"]);
    assert_eq!(found("(prove (forall ((x Int)) (< (- 3) x)))"), ["-3"]);
    assert_eq!(found("(prove (forall ((f (=> Nat Bool))) (@ f Z)))"), ["f1", "f1(Z) = false"]);
    assert_eq!(found("(declare-fun p (Nat) Bool) (prove (p Z))"), ["p(Z) = false"]);
}

#[test]
fn narrowing_finds_what_chance_would_not() {
    let text = "(define-fun-rec steps ((x Int) (ys (list Int))) Bool
                  (match ys ((nil (= x 24)) ((cons z zs) (and (= z (- 1 x)) (steps (+ x 2) zs))))))
                (prove (forall ((xs (list Int))) (not (steps 0 xs))))";
    let found = refuted(text, 20_000_000).unwrap();
    assert!(found[0].starts_with("cons(1, cons(-1, cons(-3,") && found[0].contains("cons(-21, nil)"), "{found:?}");
}
