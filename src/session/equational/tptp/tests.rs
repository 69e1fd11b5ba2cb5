use std::fs;

use super::super::goal::Claim;
use super::includes::find;
use super::{answer, answer_without_goal};
use crate::report::{Outcome, Status};
use crate::run::Stop;
use crate::session::Session;

fn session(problem: &str, script: &str) -> Session {
    let (folder, mut session) = (tempfile::tempdir().unwrap(), Session::new());
    let path = folder.path().join("sample.p");
    fs::write(&path, problem).unwrap();
    let outcomes = session.run(&format!("load \"{}\"\n{script}", path.display()));
    assert!(outcomes.iter().all(|outcome| outcome.error().is_none()), "{outcomes:?}");
    session
}

/// The answer when the theorem `t` proves the first goal.
fn tstp(problem: &str, script: &str) -> String {
    let theory = session(problem, script).theory;
    let claim = Claim { goal: theory.posed.as_ref().unwrap().goals[0].clone(), witnesses: Vec::new() };
    let proof = Some((0, theory.named("t").unwrap(), &claim));
    answer(Outcome::verdict(Status::Proved, "Proved", ""), proof, &theory).result["tstp"].as_str().unwrap().to_owned()
}

#[test]
fn a_conjecture_is_negated_and_skolemized() {
    let problem =
        "fof(one, axiom, ! [A] : f(A) = A). cnf(two, axiom, p(A, sk1)). fof(it, conjecture, ! [A] : p(A, f(sk1))).";
    let tstp = tstp(problem, "prove t: p(x, f(sk1))");
    assert!(tstp.starts_with("% SZS status Theorem for sample\n% SZS output start CNFRefutation for sample\n"));
    for step in [
        "cnf(one_2, plain, f(X) = X, inference(clausify, [status(thm)], [one])).",
        "sample.p', two)).",
        "cnf(t, plain, p(X, f(sk1)), inference(rewriting, [status(thm)], [",
        "~ ! [X] : (p(X, f(sk1))), inference(negate_conjecture, [status(cth)], [it])).",
        "~ p(sk1_2, f(sk1)), inference(skolemize, [status(esa)], [negated_goal])).",
        "$false, inference(resolution, [status(thm)], [t, denial])).\n% SZS output end",
    ] {
        assert!(tstp.contains(step), "{step} is not in\n{tstp}");
    }
}

#[test]
fn built_in_laws_are_cited() {
    let problem = "cnf(swap, axiom, f(A, B) = f(B, A)). cnf(it, negated_conjecture, f(a, b) != f(b, a)).";
    let tstp = tstp(problem, "commutative f\nprove t: f(a, b) = f(b, a)");
    let last = tstp.lines().find(|line| line.contains("$false")).unwrap();
    assert!(tstp.contains("Unsatisfiable") && last.contains("[swap, t, it]"), "{tstp}");
}

#[test]
fn each_ending_has_its_status() {
    let (clause, conjecture) = ("cnf(a, axiom, a != b).", "fof(a, conjecture, a = b).");
    let mixed = "cnf(a, axiom, a != b). cnf(b, axiom, p | q).";
    let disproved = || Outcome::verdict(Status::Disproved, "Disproved", "");
    for (problem, outcome, status) in [
        (clause, disproved(), "Satisfiable"),
        (conjecture, disproved(), "CounterSatisfiable"),
        (mixed, disproved(), "Inappropriate"),
        (mixed, Outcome::unknown(Stop::Time.to_string()), "Timeout"),
        (clause, Outcome::unknown(Stop::Memory.to_string()), "MemoryOut"),
        (clause, Outcome::unknown("no method applies"), "GaveUp"),
    ] {
        let outcome = answer(outcome, None, &session(problem, "").theory);
        assert_eq!(outcome.result["szs"], status);
        assert_eq!(outcome.status() == Status::Disproved, status.ends_with("Satisfiable"));
    }
    for (problem, status) in [("cnf(a, axiom, a = b).", "Satisfiable"), ("cnf(a, axiom, 1 = 2).", "Inappropriate")] {
        let theory = session(problem, "").theory;
        assert_eq!(answer_without_goal(theory.posed.as_ref().unwrap(), &theory).result["szs"], status);
    }
}

#[test]
fn the_library_comes_before_the_parent_folders() {
    let folder = tempfile::tempdir().unwrap();
    let [problems, library] = ["problems", "library"].map(|name| folder.path().join(name));
    for place in [problems.as_path(), library.as_path(), folder.path()] {
        fs::create_dir_all(place).unwrap();
        fs::write(place.join("set.ax"), "").unwrap();
    }
    let found = || find(&problems.join("a.p"), "set.ax", Some(&library));
    assert_eq!(found(), Some(problems.join("set.ax")));
    fs::remove_file(problems.join("set.ax")).unwrap();
    assert_eq!(found(), Some(library.join("set.ax")));
}
