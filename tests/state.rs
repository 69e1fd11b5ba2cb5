//! A verdict depends on what is assumed now, and not on how the session came there.

#[path = "common/reply.rs"]
mod reply;

use eqlab::Status::{Disproved, Proved, Unknown};
use eqlab::{Outcome, Session, Status};
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use tempfile::TempDir;

use reply::result;

const FILES: [(&str, &str); 6] = [
    ("nat.smt2", "(declare-datatype Nat ((Z) (S (p Nat)))) (prove (forall ((x Nat)) (= (S x) (S x))))"),
    ("fix.eql", "axiom f(a) = a"),
    ("fix.p", "cnf(fix, axiom, f(a) = a)."),
    ("fix.trs", "(RULES f(a) -> a)"),
    ("either.p", "fof(either, axiom, ![X]: (f(X) = a | (f(X) = a & q)))."),
    ("absurd.p", "cnf(same, axiom, a = b). cnf(apart, axiom, a != b)."),
];

/// A session with a folder of its own, which scripts write as `@`.
struct Desk {
    session: Session,
    folder: TempDir,
}

impl Desk {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        FILES.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
        let mut session = Session::new();
        session.run("set trace off; set threads 1");
        Self { session, folder }
    }

    /// The last outcome, whatever the others are.
    fn attempt(&mut self, script: &str) -> Outcome {
        self.outcomes(script).pop().unwrap()
    }

    /// The last outcome of a script in which no earlier command fails.
    fn run(&mut self, script: &str) -> Outcome {
        let mut outcomes = self.outcomes(script);
        let last = outcomes.pop().unwrap();
        outcomes.iter().for_each(|outcome| assert_ne!(outcome.status(), Status::Error, "{script}\n{outcome}"));
        last
    }

    fn outcomes(&mut self, script: &str) -> Vec<Outcome> {
        let quoted = |word: &str| match word.trim_end_matches(';').strip_prefix('@') {
            Some(file) => format!("\"{}\"\n", self.folder.path().join(file).display()),
            None => word.to_owned(),
        };
        let script = script.split(' ').map(quoted).collect::<Vec<_>>().join(" ");
        self.session.run(&script)
    }
}

#[track_caller]
fn assert_ends(cases: &[(&str, Status)]) {
    for (script, status) in cases {
        let outcome = Desk::new().run(script);
        assert_eq!(outcome.status(), *status, "{script}\n{outcome}");
    }
}

/// Each leaves something behind that a later command might trust.
const WORK: [&str; 5] = [
    "complete",
    "step 1",
    "complete ordered",
    "prove f(f(f(a))) = f(a); prove f(a) = a; prove f(f(b)) = b or q",
    "complete; prove f(f(b)) = b; save @work.eql; load @work.eql",
];
const GOALS: [&str; 4] = ["f(a) = a", "f(f(b)) = b", "f(f(b)) = b or q", "exists x. f(x) = b"];
/// What becomes of `f(f(x)) = x`, and which of the goals then follow.
const CHANGES: [(&str, [bool; 4]); 17] = [
    ("axiom f(a) = a", [true; 4]),
    ("rule a -> f(a)", [true; 4]),
    ("axiom f(a) = a if g(b) = g(b)", [true; 4]),
    ("axiom p or f(a) = a; axiom not p", [true; 4]),
    ("axiom x = y", [true; 4]),
    ("load @fix.eql", [true; 4]),
    ("load @fix.p", [true; 4]),
    ("load @fix.trs", [true; 4]),
    ("axiom f(a) = b + c; axiom c + b = a; ac +", [true; 4]),
    ("axiom f(a) = a; undo; redo", [true; 4]),
    ("order kbo", [false, true, true, true]),
    ("axiom f(a) = a; complete; undo 2", [false, true, true, true]),
    ("axiom f(a) = b + c; axiom c + b = a; ac +; complete; delete 'commutative(+)'", [false, true, true, true]),
    ("reset; undo", [false, true, true, true]),
    ("delete twice", [false; 4]),
    ("delete twice; axiom twice: f(a) = a; save @new.eql; load @new.eql", [true, false, false, false]),
    ("reset", [false; 4]),
];

#[test]
fn every_change_reaches_every_question() {
    for (work, (change, follows)) in WORK.iter().flat_map(|work| CHANGES.map(|change| (work, change))) {
        let (mut desk, script) = (Desk::new(), format!("axiom twice: f(f(x)) = x; {work}; {change}"));
        assert_ne!(desk.run(&script).status(), Status::Error, "{script}");
        let changed = desk.session.clone();
        for (goal, follows) in GOALS.iter().zip(follows) {
            let (right, wrong) = if follows { (Proved, Disproved) } else { (Disproved, Proved) };
            for method in ["", "by rewriting", "by completion", "by refutation"] {
                desk.session = changed.clone();
                let outcome = desk.run(&format!("prove {goal} {method}"));
                let is_right = if method.is_empty() { outcome.status() == right } else { outcome.status() != wrong };
                assert!(is_right, "{script}; prove {goal} {method}\n{outcome}");
            }
        }
    }
}

#[test]
fn a_random_history_agrees_with_a_fresh_session() {
    const AXIOMS: [&str; 9] = [
        "f(f(x)) = x",
        "f(a) = b",
        "a = b",
        "b = c",
        "g(x) = f(x)",
        "x + y = y + x",
        "a + b = c",
        "a = c or b = c",
        "f(x) = c if g(x) = b",
    ];
    const GOALS: [&str; 6] = ["a = c", "f(b) = a", "g(a) = b", "b + a = c", "f(a) = f(c)", "a = c or f(a) = b"];
    const NOISE: [&str; 10] = [
        "complete",
        "complete",
        "step 2",
        "interreduce",
        "order lpo",
        "delete r1",
        "delete t1",
        "reset; undo",
        "axiom x = y; undo",
        "save @now.eql; load @now.eql",
    ];
    let mut random = TestRng::from_seed(RngAlgorithm::XorShift, b"states, at rando");
    for _ in 0..std::env::var("EQLAB_CASES").map_or(30, |cases| cases.parse().unwrap()) {
        let (mut desk, mut history, mut assumed) = (Desk::new(), String::new(), [false; AXIOMS.len()]);
        for _ in 0..14 {
            let at = random.random_range(0..AXIOMS.len());
            let command = match random.random_range(0..4) {
                0 => NOISE[random.random_range(0..NOISE.len())].to_owned(),
                1 => format!("prove {}", GOALS[random.random_range(0..GOALS.len())]),
                _ if std::mem::replace(&mut assumed[at], true) => {
                    assumed[at] = false;
                    format!("delete n{at}")
                }
                _ => format!("axiom n{at}: {}", AXIOMS[at]),
            };
            desk.attempt(&command);
            history += &format!("{command}\n");
        }
        let stated = AXIOMS.iter().zip(assumed).filter(|(_, is_assumed)| *is_assumed);
        let stated: String = stated.map(|(axiom, _)| format!("axiom {axiom}\n")).collect();
        for goal in GOALS {
            let (used, fresh) = (desk.run(&format!("prove {goal}")), Desk::new().run(&format!("{stated}prove {goal}")));
            assert!(matches!(fresh.status(), Proved | Disproved), "{stated}{goal}\n{fresh}");
            assert_eq!(used.status(), fresh.status(), "{history}prove {goal}\n{used}");
        }
    }
}

#[test]
fn past_goals_and_deleted_axioms_give_no_symbol_a_meaning() {
    let figure = "figure { free A, B; M = midpoint(A, B) }";
    assert_ends(&[
        ("axiom x + 0 = x; delete e1; prove sqrt(4) + 1 = 3", Proved),
        ("prove x * y = x * y; prove sqrt(8) = 2*sqrt(2)", Proved),
        ("axiom x * y = x; prove sqrt(8) = 2*sqrt(2)", Disproved),
        (&format!("axiom collinear(x, x, y); delete e1; {figure}; prove collinear(A, M, B)"), Proved),
        (&format!("prove same(a, b) => same(a, b); {figure}; prove same(M, M)"), Proved),
        (&format!("axiom f(A) = B; {figure}; prove dist2(A, B) = dist2(B, A)"), Proved),
        (&format!("axiom A = B; {figure}; prove B = A"), Proved),
        ("axiom f(2) = a; delete e1; datatype nat = 0 | s(nat); prove 2 = s(s(0))", Proved),
        ("axiom f(2) = a; datatype nat = 0 | s(nat); delete e1; save @s.eql; load @s.eql; prove 2 = s(1)", Proved),
        ("axiom not(x) = x; delete e1; prove not(p) or p", Proved),
    ]);
}

#[test]
fn a_named_polynomial_is_no_constant() {
    assert_ends(&[
        ("let f = x*y; prove f = y*x", Proved),
        ("let f = x + y; let g = y + x; prove f = g", Proved),
        ("let f = x + y; let g = y + x; let g = x; prove f = g", Disproved),
        ("ring QQ[x, y]; prove x*y = y*x", Proved),
        ("ring QQ[x, y]; axiom e * x = x; prove x*y = y*x", Disproved),
        ("prove x*y = y*x", Disproved),
    ]);
}

#[test]
fn no_engine_overlooks_a_kind_of_axiom() {
    assert_ends(&[
        ("axiom a = b or a = b; narrow a = b", Unknown),
        ("load @either.p; narrow f(b) = a", Unknown),
        ("datatype t = a | s(t); load @either.p; prove f(s(x)) = a", Unknown),
        ("load @absurd.p; prove c = d", Proved),
        ("rule f(x) -> a if x != b; axiom c = b or c = b; prove f(c) = a", Unknown),
        ("axiom x = y; prove p(a) by completion", Unknown),
        ("axiom x = y; prove p(a)", Disproved),
    ]);
}

#[test]
fn a_datatype_counts_however_far_it_is_from_the_goal() {
    let injective = "datatype nat = 0 | s(nat); axiom s(a) = s(b); axiom h(a) = c; axiom h(b) = d";
    assert_ends(&[
        (&format!("{injective}; axiom k(c) = e; axiom k(d) = f; prove e = f"), Unknown),
        (
            "symbol p : item -> bool; axiom h(true) = a; axiom h(false) = a; axiom h(p(c)) = b
             axiom k(a) = d; axiom k(b) = e; prove d = e",
            Unknown,
        ),
        (&format!("{injective}; axiom m(e) = e; prove e = f"), Disproved),
    ]);
}

#[test]
fn what_holds_of_one_sort_is_not_proved_of_another() {
    let sorts = "symbol a, b : item; symbol c, d, e : thing";
    let three = "prove c = d or d = e or c = e by refutation";
    assert_ends(&[
        (&format!("{sorts}; axiom x = a; prove a = b"), Proved),
        (&format!("{sorts}; axiom x = a; prove c = d"), Unknown),
        (&format!("axiom x = a; prove x = y; {sorts}; prove c = d"), Unknown),
        (
            &format!("{sorts}; symbol f : item, item -> item; axiom f(x, y) = x; axiom f(x, y) = y; prove c = d"),
            Unknown,
        ),
        (&format!("axiom x = a or x = b; {three}; {sorts}; {three}"), Unknown),
        ("datatype nat = 0 | s(nat); datatype unit = one; axiom x = one; prove exists x. s(x) = 0", Unknown),
    ]);
}

#[test]
fn an_inductive_theorem_stays_with_induction_and_its_definitions() {
    let theorem = "datatype nat = 0 | s(nat); define { x + 0 = x; x + s(y) = s(x + y) }; prove 0 + x = x";
    assert_ends(&[
        (theorem, Proved),
        (&format!("{theorem}; prove 0 + x = x by completion"), Unknown),
        (&format!("{theorem}; prove 0 + x = x by refutation"), Unknown),
        (&format!("{theorem}; delete '+'; define x + y = x; prove 0 + x = x"), Disproved),
    ]);
}

#[test]
fn the_goal_of_a_file_goes_with_its_datatype() {
    assert_ends(&[
        ("load @nat.smt2; prove", Proved),
        ("load @nat.smt2; delete Nat; save @s.eql; load @s.eql; prove", Unknown),
    ]);
}

#[test]
fn no_name_hides_a_fact_from_delete() {
    assert_ends(&[
        ("axiom a = b; prove '': f(a) = f(b)", Status::Error),
        ("axiom r4294967295: a = b; axiom r4294967296: c = d; complete; delete r4294967295; prove a = b", Disproved),
        ("axiom goal: p or q; axiom not p; prove q; delete goal; prove q", Disproved),
        ("axiom exists x. p(x); prove exists x. p(x); prove p(sk1)", Disproved),
    ]);
}

#[test]
fn a_formula_goes_with_the_axioms_beneath_its_lemmas() {
    let mut desk = Desk::new();
    desk.run("rule f(x) -> a if g(x) = h(x); rule g(x) -> h(x); prove f(c) = a");
    assert_eq!(result(&desk.run("prove f(c) = a or q"))["axioms"][0], "t1");
    let outcome = desk.run("ac +; save @s.eql; load @s.eql; delete r1; prove f(c) = a or q");
    assert_eq!(outcome.status(), Disproved, "{outcome}");
}

#[test]
fn a_stopped_proof_leaves_no_earlier_certificate() {
    let mut desk = Desk::new();
    desk.run("rule d(0) -> 0; rule d(s(x)) -> s(s(d(x))); rule p(0) -> s(0); rule p(s(x)) -> d(p(x)); prove a = a");
    let outcome = desk.run("set timeout 0.01; prove p(p(p(p(p(s(s(0))))))) = 0 by rewriting");
    assert_eq!(outcome.status(), Unknown, "{outcome}");
    assert_eq!(desk.run("certificate @proof.json").status(), Status::Error);
}
