//! The commands and spellings of SMT-LIB and TIP.

use eqlab::{Outcome, Status};

use super::{Desk, assert_refused};

fn proved(problem: &str) -> Outcome {
    Desk::with("a.smt2", problem).run("load @a.smt2; prove")
}

#[test]
fn only_what_comes_before_the_question_counts() {
    let question = "(declare-const p Bool) (assert (not p)) (check-sat)";
    assert_eq!(proved(&format!("{question} (get-value (p)) (exit) (assert p)")).status(), Status::Disproved);
    assert_refused(&proved(&format!("{question} (assert p)")), 53, "after the last `check-sat`");
    assert_eq!(proved(&format!("{question} (assert p) (check-sat)")).status(), Status::Proved);
}

#[test]
fn bars_make_a_name_of_a_numeral_and_change_nothing_else() {
    assert_eq!(proved("(prove (let ((|1| 2)) (= 1 2)))").status(), Status::Disproved);
    assert_eq!(proved("(prove (forall ((p Bool)) (|or| p (|not| p))))").status(), Status::Proved);
}

#[test]
fn an_index_is_never_ignored() {
    assert_refused(&proved("(prove (= ((_ + 1) 1 1) 2))"), 15, "not supported");
    assert_refused(&proved("(prove ((_ is nil) 1))"), 15, "a constructor");
}

#[test]
fn the_older_syntax_has_annotations_and_par_around_a_function() {
    let problem = "
        (declare-datatypes (a) ((seq :source |S.Seq| (end :source |S.End|) (more :source |S.:>| (one a) (rest (seq a))))))
        (declare-fun (par (a) (pick ((seq a)) a)))
        (declare-const (par (a) (some (seq a))))
        (define-fun-rec (par (a) (copy :keep :source S.copy ((x (seq a))) (seq a)
          (match x (case end (as end (seq a))) (case (more y z) (more y (copy z)))))))
        (prove :source S.law (par (a) (forall ((x (seq a))) (= (copy x) x))))";
    assert_eq!(proved(problem).status(), Status::Proved, "{}", proved(problem));
}

const LISTS: &str = "(declare-datatype Nat ((Z) (S (pred Nat))))
    (declare-datatype list (par (a) ((nil) (cons (head a) (tail (list a))))))";

#[track_caller]
fn assert_about_lists(problem: &str, status: Status) {
    let outcome = proved(&format!("{LISTS} {problem}"));
    assert_eq!(outcome.status(), status, "{problem}: {outcome}");
}

#[test]
fn instances_are_not_confused_when_their_sorts_are_simplified_away() {
    let open = "(declare-fun q (par (a) ((a) Bool)))";
    for problem in [
        "(prove (= (q (tail (cons Z nil))) (q (tail (cons true nil)))))",
        "(prove (forall ((x (list Nat)) (y (list Bool))) (= (q (ite true nil x)) (q (ite true nil y)))))",
        "(prove (= (= (tail (tail (cons Z nil))) nil) (= (tail (tail (cons true nil))) nil)))",
        "(prove (par (a b) (= (q (lambda ((x a)) x)) (q (lambda ((x b)) x)))))",
        "(prove (par (a b) (= (= (lambda ((x a) (y a)) x) (lambda ((x a) (y a)) y))
                              (= (lambda ((x b) (y b)) x) (lambda ((x b) (y b)) y)))))",
        "(define-fun f ((x (list Nat))) Bool (match x ((nil (q x)) (_ true))))
         (define-fun g ((x (list Bool))) Bool (match x ((nil (q x)) (_ true))))
         (prove (= (f nil) (g nil)))",
    ] {
        let outcome = proved(&format!("{LISTS} {open} {problem}"));
        assert!(outcome.status() == Status::Unknown && outcome.to_json().contains("fixes its sort"), "{outcome}");
    }
    assert_about_lists(&format!("{open} (assert (q (tail (cons Z nil)))) (prove (q (cons true nil)))"), Status::Error);
}

#[test]
fn a_sort_may_be_lost_where_it_makes_no_difference() {
    let open = "(declare-fun q (par (a) ((a) Bool)))";
    assert_about_lists(&format!("{open} (prove (= (as nil (list Nat)) nil))"), Status::Proved);
    assert_about_lists(&format!("{open} (prove (forall ((x (list Nat))) (= (q x) (q x))))"), Status::Proved);
    let short = "(define-fun short ((x (list Nat))) Bool (= (tail x) nil))";
    assert_about_lists(&format!("{short} (prove (short (cons Z nil)))"), Status::Proved);
}

#[test]
fn a_negative_literal_is_an_integer_unless_it_is_declared() {
    assert_eq!(proved("(prove (distinct (+ -3 1) (- 2)))").status(), Status::Disproved);
    assert_eq!(proved("(declare-const -1 Bool) (prove (or -1 (not -1)))").status(), Status::Proved);
}

#[test]
fn a_literal_pattern_fits_only_its_integer() {
    let sign = "(define-fun f ((x Int)) Int (match (+ x 1) ((0 10) (-1 20) (0 30) (y y) (5 40))))";
    // Proofs know no arithmetic, so the values are checked by refuting their denial.
    let values = "(and (= (f -1) 10) (= (f -2) 20) (= (f 4) 5))";
    assert_eq!(proved(&format!("{sign} (prove (not {values}))")).status(), Status::Disproved);
    assert_eq!(proved("(prove (match 5 ((-1 true) (_ false))))").status(), Status::Disproved);
    assert_eq!(proved("(prove (match 5 (case default true) (case 5 false)))").status(), Status::Disproved);
    assert_refused(&proved("(prove (match 5 ((5 true))))"), 8, "the other integers");
}

#[test]
fn a_pattern_binds_what_the_standard_says() {
    for (problem, status) in [
        ("(prove (match Z ((case false) (Z true))))", Status::Disproved),
        ("(prove (match Z ((true true))))", Status::Error),
        ("(prove (match Z ((nil (= nil Z)))))", Status::Proved),
        ("(prove (forall ((|_| Nat)) (match Z ((_ (= |_| Z))))))", Status::Disproved),
        ("(prove (forall ((|_| Nat)) (and (match (S Z) (((S _) true) (_ true))) (= |_| |_|))))", Status::Proved),
        ("(prove (forall ((default Nat)) (match Z (case default (= default Z)))))", Status::Disproved),
    ] {
        assert_about_lists(problem, status);
    }
}

#[test]
fn a_quantifier_may_repeat_a_name() {
    assert_about_lists("(prove (forall ((x Nat) (x Bool)) (or x (not x))))", Status::Proved);
    let outer = "(declare-const x Nat) (prove (or (forall ((x Bool) (x Bool)) x) (= x Z) (distinct x Z)))";
    assert_about_lists(outer, Status::Proved);
}

#[test]
fn a_function_may_be_named_like_a_keyword_of_the_other_language() {
    let negation = "(define-fun ! ((p Bool)) Bool (not p))";
    assert_eq!(proved(&format!("{negation} (prove (! (! false) :named it))")).status(), Status::Proved);
    let outcome = proved(&format!("{negation} (declare-const q Bool) (assert q) (assert (! (not q)))"));
    assert!(outcome.error().is_some_and(|error| error.message().contains("no goal")), "{outcome}");
    let terms = "(declare-datatype T ((v) (lambda (bound T) (body T))))";
    assert_eq!(proved(&format!("{terms} (prove (distinct v (lambda (lambda v v) v)))")).status(), Status::Proved);
    assert_eq!(proved(&format!("{terms} (prove (= v (@ (lambda ((x T)) x) v)))")).status(), Status::Proved);
    assert_eq!(proved("(assert (|not| true))").status(), Status::Proved);
}

#[test]
fn every_name_in_a_datatype_may_have_attributes() {
    let datatype = "(declare-datatypes ((T :source |M.T| 0)) (((a :kind leaf) (b :keep (s :source |M.s| T)))))";
    assert_eq!(proved(&format!("{datatype} (prove (= (s (b a)) a))")).status(), Status::Proved);
}

#[test]
fn a_defined_sort_is_the_sort_that_it_names() {
    let sorts = "(declare-datatype Two (par (a b) ((two (fst a) (snd b))))) (define-sort Flag (a) (Two Bool a))";
    let goal = "(prove (forall ((x (Flag Int))) (or (fst x) (= x (two false (snd x))))))";
    assert_eq!(proved(&format!("{sorts} {goal}")).status(), Status::Proved);
    assert_refused(&proved("(define-sort I () Int) (declare-sort I 0)"), 38, "already");
    let doubling = (0..40).map(|n| format!("(define-sort S{} (a) (S{n} (S{n} a)))", n + 1)).collect::<String>();
    let outcome = proved(&format!("(define-sort S0 (a) (=> a a)) {doubling}"));
    assert!(outcome.error().is_some_and(|error| error.message().contains("too large")), "{outcome}");
}

#[test]
fn a_counterexample_counts_only_if_the_assertions_can_hold() {
    let setting = "(declare-datatype Nat ((Z) (S (pred Nat)))) (declare-const p Bool) (declare-const q Bool)
        (define-fun-rec plus ((x Nat) (y Nat)) Nat (match x ((Z y) ((S u) (S (plus u y))))))";
    for (assertions, may_hold) in [
        ("(assert p) (assert (not p))", false),
        ("(assert (= 1 2))", false),
        ("(assert (forall ((x Nat)) (= (plus x x) x)))", false),
        ("(assert p)", true),
        ("(declare-const c Nat) (assert (= (plus c c) (S (S Z))))", true),
        ("(assert (forall ((x Nat) (y Nat)) (= (plus x y) (plus y x))))", true),
    ] {
        let status = proved(&format!("{setting} {assertions} (prove q)")).status();
        assert!(status != Status::Error && (status == Status::Disproved) == may_hold, "{assertions}: {status:?}");
    }
}

#[test]
fn a_negative_pattern_is_a_number_before_its_sort_is_known() {
    let status = proved("(declare-const c (par (a) a)) (prove (match (_ c Int) ((-1 true) (_ false))))").status();
    assert!(matches!(status, Status::Disproved | Status::Unknown), "{status:?}");
}
