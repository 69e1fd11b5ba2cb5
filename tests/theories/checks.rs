//! `check termination` and `check confluence`, and completion with the termination prover.

use eqlab::{Outcome, Session, Status};
use serde_json::Value;

use crate::random::Random;
use crate::rewriting::{Rule, Tree, reducts, small_terms};
use crate::{GROUPS, assert_ends, last, last_in, result};

const TOYAMA: &str = "rule f(a, b, x) -> f(x, x, x); rule g(x, y) -> x; rule g(x, y) -> y";
const DIVISION: &str = "rule minus(x, 0) -> x; rule minus(s(x), s(y)) -> minus(x, y); rule quot(0, s(y)) -> 0
    rule quot(s(x), s(y)) -> s(quot(minus(x, y), s(y)))";
const ENDOMORPHISMS: &str = "axiom f(x * y) = f(x) * f(y); axiom g(x * y) = g(x) * g(y)
    axiom f(x) * g(y) = g(y) * f(x)";

/// Each random system, with the script that states it.
fn systems() -> impl Iterator<Item = (Vec<Rule>, String)> {
    let mut random = Random::new();
    (0..std::env::var("EQLAB_CASES").map_or(150, |cases| cases.parse().unwrap())).map(move |_| {
        let (mut rules, mut script, size) = (Vec::new(), String::new(), 1 + random.below(3));
        while rules.len() < size {
            let (left, right) = (random.term(2).to_string(), random.term(2).to_string());
            let rule = (Tree::read(&left), Tree::read(&right));
            if left.starts_with(['f', 'g', 'a']) && rule.1.variables().is_subset(&rule.0.variables()) && left != right {
                script += &format!("rule {left} -> {right}\n");
                rules.push(rule);
            }
        }
        (rules, script)
    })
}

/// The end of a derivation in JSON, each step of which must be one by the rule that it names.
fn replay(start: &Value, steps: &Value, rules: &[Rule]) -> Tree {
    steps.as_array().unwrap().iter().fold(Tree::read(start.as_str().unwrap()), |term, step| {
        let number: usize = step["rule"].as_str().unwrap()[1..].parse().unwrap();
        let next = Tree::read(step["term"].as_str().unwrap());
        assert!(term.steps(&rules[number - 1..number]).contains(&next), "{start} {steps}");
        next
    })
}

/// Whether a small term is seen to loop, with at least one step by the `rules`.
fn loops(rules: &[Rule], laws: &[Rule]) -> bool {
    small_terms(rules).into_iter().any(|start| {
        let (later, _) = reducts(start.steps(rules), &[rules, laws].concat(), 25);
        later.iter().any(|term| term.holds_instance_of(&start))
    })
}

/// Whether a small term is seen to have two reducts that have none in common.
fn diverges(rules: &[Rule]) -> bool {
    small_terms(rules).into_iter().any(|start| {
        let (near, _) = reducts(vec![start], rules, 8);
        let onward = near.into_iter().map(|term| reducts(vec![term], rules, 12));
        let finite: Vec<Vec<Tree>> = onward.filter(|(_, is_all)| *is_all).map(|(terms, _)| terms).collect();
        finite.iter().any(|first| finite.iter().any(|second| !first.iter().any(|term| second.contains(term))))
    })
}

#[test]
fn verdicts_on_termination_agree_with_brute_force() {
    let (mut proved, mut seen_to_loop) = (0, 0);
    for (rules, script) in systems() {
        let outcome = last(&format!("{script}set timeout 1; check termination"));
        let is_looping = loops(&rules, &[]);
        assert!(!is_looping || outcome.status() != Status::Proved, "{script}{outcome}");
        if outcome.status() == Status::Disproved {
            let found = &result(&outcome)["loop"];
            let (start, end) = (&found["start"], replay(&found["start"], &found["steps"], &rules));
            assert!(found["steps"][0].is_object() && end.holds_instance_of(&Tree::read(start.as_str().unwrap())));
            seen_to_loop += usize::from(is_looping);
        }
        proved += usize::from(outcome.status() == Status::Proved);
    }
    assert!(proved > 30 && seen_to_loop > 20, "{proved} and {seen_to_loop}");
}

#[test]
fn no_system_that_terminates_modulo_laws_loops() {
    let laws =
        [("f(x, y)", "f(y, x)"), ("f(f(x, y), z)", "f(x, f(y, z))")].map(|(l, r)| (Tree::read(l), Tree::read(r)));
    let mut proved = 0;
    for ((rules, script), number) in systems().zip(0..) {
        let (command, laws) = [("commutative f", &laws[..1]), ("ac f", &laws[..])][number % 2];
        let mut session = Session::new();
        // A rule whose sides the laws make the same is refused.
        if session.run(&format!("{command}\n{script}")).iter().all(|outcome| outcome.status() == Status::Ok) {
            let outcome = last_in(&mut session, "set timeout 0.1; check termination");
            if outcome.status() == Status::Proved {
                assert!(!loops(&rules, laws), "{command}\n{script}{outcome}");
                proved += 1;
            }
        }
    }
    assert!(proved > 20, "{proved}");
}

#[test]
fn verdicts_on_confluence_agree_with_brute_force() {
    let (mut proved, mut seen_to_diverge) = (0, 0);
    for (rules, script) in systems() {
        let outcome = last(&format!("{script}set timeout 0.3; check confluence"));
        let is_diverging = diverges(&rules);
        assert!(!is_diverging || outcome.status() != Status::Proved, "{script}{outcome}");
        if outcome.status() == Status::Disproved {
            let found = result(&outcome);
            let ends = [0, 1].map(|way| replay(&found["peak"], &found["derivations"][way], &rules));
            assert!(ends[0] != ends[1] && ends.iter().all(|end| end.steps(&rules).is_empty()), "{script}{outcome}");
            seen_to_diverge += usize::from(is_diverging);
        }
        proved += usize::from(outcome.status() == Status::Proved);
    }
    assert!(proved > 30 && seen_to_diverge > 10, "{proved} and {seen_to_diverge}");
}

#[test]
fn each_method_decides_its_textbook_example() {
    for (rules, property, method) in [
        ("rule (x * y) * z -> x * (y * z)", "termination", "ordering"),
        (DIVISION, "termination", "dependency pairs"),
        (TOYAMA, "termination", "loop"),
        ("rule nats(x) -> cons(x, nats(s(x)))", "confluence", "orthogonality"),
        ("rule any(t, x) -> t; rule any(x, t) -> t", "confluence", "weak orthogonality"),
        ("rule (x * y) * z -> x * (y * z)", "confluence", "newman"),
        ("rule (x * y) * z -> x * (y * z); rule x * y -> y * x", "confluence", "strongly closed"),
        ("rule f(a, a) -> f(b, b); rule a -> b; rule g(x) -> g(h(x, x))", "confluence", "parallel closed"),
        // Huet's: no critical pair, and yet two normal forms.
        ("rule f(x, x) -> a; rule f(x, g(x)) -> b; rule c -> g(c)", "confluence", "peak"),
        // Hindley's: every critical pair joins.
        ("rule b -> a; rule b -> c; rule c -> b; rule c -> d", "confluence", "peak"),
    ] {
        let outcome = last(&format!("{rules}; check {property}"));
        assert_eq!(result(&outcome)["method"], method, "{rules}\n{outcome}");
    }
}

#[test]
fn what_no_criterion_covers_is_not_proved() {
    // Klop's system is not confluent, but the terms that show it have no normal forms.
    assert_ends("rule a -> c(a); rule c(x) -> d(x, c(x)); rule d(x, x) -> e; check confluence", Status::Unknown);
    assert_ends("rule f(x) -> f(x) if a = b; check termination", Status::Unknown);
    assert_ends("rule f(x) -> a if f(x) = b; check termination", Status::Unknown);
    assert_ends("rule f(x) -> a if p(x) = t; rule f(x) -> b if p(x) = n; check confluence", Status::Unknown);
    assert_ends("axiom f(x) = x; check termination", Status::Error);
}

#[test]
fn an_earlier_ordering_is_checked_against_new_rules() {
    for order in ["auto", "lpo", "kbo", "rpo", "poly { f(x) = x + 1 }"] {
        let script = format!("order {order}; axiom f(f(x)) = f(x); complete; rule h(x, c) -> k(x); rule k(x) -> ");
        assert_ends(&format!("{script}h(x, c); check termination"), Status::Disproved);
        assert_ends(&format!("{script}h(x, d); check termination"), Status::Proved);
    }
}

/// The outcome of `commands` after loading a problem, which a saved session must repeat.
fn on_file(text: &str, commands: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    let [problem, saved] = [if text.starts_with("(format") { "problem.ari" } else { "problem.trs" }, "saved.eql"]
        .map(|name| folder.path().join(name).display().to_string());
    std::fs::write(&problem, text).unwrap();
    let outcome = last(&format!("load \"{problem}\"; save \"{saved}\"; {commands}"));
    assert_eq!(last(&format!("load \"{saved}\"; {commands}")).status(), outcome.status(), "{text}");
    outcome
}

#[test]
fn the_question_of_a_file_is_the_one_that_is_answered() {
    for (text, answer) in [
        ("(VAR x) (RULES f(x) -> x  a ->= a)", "YES"),
        ("(RULES a -> b  b ->= a)", "NO"),
        ("(format TRS) (fun f 1) (fun a 0) (rule (f x) x) (rule a a :cost 0)", "YES"),
        ("(format TRS) (fun f 1) (fun a 0) (rule (f x) a) (rule a (f a) :cost 0)", "NO"),
        ("(VAR x y) (RULES f(x) -> g(y))", "NO"),
        ("(VAR x) (RULES x -> a)", "NO"),
        ("(VAR x y) (RULES f(x) -> y | g(x) == y)", "MAYBE"),
        ("(VAR x y) (THEORY (C f)) (RULES f(a, b) -> g(f(b, a)))", "NO"),
        ("(VAR x y) (THEORY (AC f)) (RULES f(x, y) -> f(y, x))", "NO"),
        ("(VAR x y) (THEORY (A f)) (RULES f(a, f(a, b)) -> f(f(a, a), b))", "NO"),
        ("(RULES a -> b) (EQUATIONS b == a)", "NO"),
        ("(STRATEGY INNERMOST) (RULES f(a) -> f(a)  a -> b)", "MAYBE"),
        ("(STRATEGY OUTERMOST) (RULES a -> b)", "YES"),
        ("(STRATEGY CONTEXTSENSITIVE (f)) (RULES a -> f(a))", "MAYBE"),
    ] {
        let outcome = on_file(text, "check termination");
        assert_eq!(result(&outcome)["answer"], answer, "{text}\n{outcome}");
    }
    assert_eq!(on_file("(VAR x y) (RULES f(x) -> g(y))", "check confluence").status(), Status::Unknown);
}

#[test]
fn a_new_rule_does_not_inherit_the_role_of_a_deleted_one() {
    let outcome = on_file("(RULES a -> b  c ->= c)", "delete r2; rule r2: d -> g(d); check termination");
    assert_eq!(outcome.status(), Status::Disproved);
}

#[test]
fn a_system_that_no_ordering_orients_completes_and_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("saved.eql").display().to_string();
    for theory in [format!("{GROUPS}{ENDOMORPHISMS}"), "rule f(f(x)) -> f(g(f(x))); rule h(x, x) -> k(x)".to_owned()] {
        let (mut original, mut copy) = (Session::new(), Session::new());
        let completed = last_in(&mut original, &format!("set timeout 0; {theory}; complete"));
        assert_eq!(result(&completed)["order"], "the termination prover", "{completed}");
        last_in(&mut original, &format!("save \"{file}\""));
        let shown = result(&last_in(&mut copy, &format!("load \"{file}\"; show")));
        assert_eq!((&shown["complete"], &shown["rules"]), (&true.into(), &result(&completed)["rules"]));
        assert_eq!(last_in(&mut copy, "check confluence").status(), Status::Proved);
        assert_eq!(last_in(&mut copy, "prove f(x) = g(x)").status(), Status::Disproved);
    }
}

#[test]
fn a_saved_claim_of_completeness_needs_termination() {
    assert_ends(
        "restore begin; restore given r1, f(x) -> g(f(x)); restore current r1; restore complete",
        Status::Error,
    );
}
