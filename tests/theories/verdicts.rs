//! On random theories: what is proved holds in every small model, and no consequence is disproved.

use eqlab::{Session, Status};

use crate::random::{Random, Term, holds, is_solvable};
use crate::{last, last_in};

fn check_theories(laws: &str, preparation: &str) {
    let (mut random, mut verdicts) = (Random::new(), [0, 0]);
    let f = |left: Term, right: Term| Term::App('f', vec![left, right]);
    let [x, y, z] = [0, 1, 2].map(Term::Var);
    let built_in =
        [(f(x.clone(), y.clone()), f(y.clone(), x.clone())), (f(f(x.clone(), y.clone()), z.clone()), f(x, f(y, z)))];
    let built_in = &built_in[..["", "commutative f", "ac f"].iter().position(|known| *known == laws).unwrap()];
    for _ in 0..std::env::var("EQLAB_CASES").map_or(40, |cases| cases.parse().unwrap()) {
        let mut axioms: Vec<_> = (0..1 + random.below(2)).map(|_| random.equation()).collect();
        let stated: String = axioms.iter().map(|(left, right)| format!("axiom {left} = {right}\n")).collect();
        let (mut session, setup) =
            (Session::new(), format!("set trace off; set timeout 0.05; set threads 1\n{laws}\n{stated}{preparation}"));
        assert_ne!(last_in(&mut session, &setup).status(), Status::Error, "{setup}");
        axioms.extend_from_slice(built_in);
        let models: Vec<u8> = (0..=255).filter(|&model| axioms.iter().all(|axiom| holds(axiom, model))).collect();
        for (goal, follows) in [(random.consequence(&axioms), true), (random.equation(), false)] {
            for (binder, test) in [("", holds as fn(&(Term, Term), u8) -> bool), ("exists x. ", is_solvable)] {
                let command = format!("prove {binder}{} = {}", goal.0, goal.1);
                let outcome = last_in(&mut session, &command);
                let is_right = match outcome.status() {
                    Status::Proved => models.iter().all(|&model| test(&goal, model)),
                    Status::Disproved => !follows,
                    status => status == Status::Unknown && !outcome.reason().unwrap().contains("kernel"),
                };
                assert!(is_right, "{setup}\n{command}\n{outcome}");
                verdicts[0] += usize::from(outcome.status() == Status::Proved);
                verdicts[1] += usize::from(outcome.status() == Status::Disproved);
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 0), "{verdicts:?}");
}

#[test]
fn verdicts_are_right_without_laws() {
    check_theories("", "");
    check_theories("", "complete");
}

#[test]
fn verdicts_are_right_after_ordered_completion() {
    check_theories("", "complete ordered");
    check_theories("", "order lpo; status f right; complete ordered");
}

#[test]
fn verdicts_are_right_modulo_commutativity() {
    check_theories("commutative f", "complete");
}

#[test]
fn verdicts_are_right_modulo_ac() {
    check_theories("ac f", "");
    check_theories("ac f", "complete");
}

#[test]
fn ac_normal_forms_do_not_depend_on_the_order_of_arguments() {
    let (mut random, mut session) = (Random::new(), Session::new());
    last_in(&mut session, "ac f; rule f(x, g(x)) -> a; rule f(x, x) -> g(x); rule g(f(x, b)) -> x");
    for strategy in ["innermost", "outermost"] {
        for _ in 0..150 {
            let [first, second, third] = [(); 3].map(|()| random.term(3));
            let [one, two, three] = [&first, &second, &third].map(|term| term.shuffled(&mut random));
            let mut normal = |term: String| {
                last_in(&mut session, &format!("normalize h(x, y, z, {term}) {strategy}")).value().unwrap().to_owned()
            };
            assert_eq!(
                normal(format!("f(f({first}, {second}), {third})")),
                normal(format!("f({two}, f({three}, {one}))"))
            );
        }
    }
}

#[test]
fn no_claim_of_completeness_outlives_a_change() {
    let changes =
        ["axiom f(a) = a", "rule a -> f(a)", "axiom f(x) = x if g(x) = g(x)", "axiom f(a) = a; complete; delete e1"];
    for change in changes {
        let outcome = last(&format!("axiom f(f(x)) = x; complete; prove f(a) = a; {change}; prove f(a) = a"));
        assert_eq!(outcome.status(), Status::Proved, "{change}\n{outcome}");
    }
    for change in ["undo 2", "delete e2"] {
        let outcome = last(&format!("axiom f(f(x)) = x; axiom f(a) = a; complete; {change}; prove f(a) = a"));
        assert_eq!(outcome.status(), Status::Disproved, "{change}\n{outcome}");
    }
}

#[test]
fn permuting_equations_follow_the_ordering_in_force() {
    let axioms = "axiom f(x, y, a) = f(y, x, a); axiom f(g(x), x, z) = c; order lpo; status f right; ";
    crate::assert_ends(&format!("{axioms}prove f(b, g(b), a) = c"), Status::Proved);
    crate::assert_ends(&format!("{axioms}prove exists x. f(b, g(x), a) = c"), Status::Proved);
}

#[test]
fn a_definition_outlives_the_laws_it_was_made_under() {
    crate::assert_ends(
        "commutative f; introduce h for f(g(x), y); delete commutative(f); prove f(y, g(x)) = h(x, y)",
        Status::Proved,
    );
}

#[test]
fn what_rests_on_different_normal_forms_says_so_and_proves_nothing_else() {
    let rule = "rule f(x) -> a if x != b; ";
    assert_eq!(crate::result(&last(&format!("{rule}prove f(c) = a")))["assumes_distinct_normal_forms"], true);
    crate::assert_ends(&format!("{rule}axiom c = b; prove f(c) = a"), Status::Unknown);
    crate::assert_ends(&format!("{rule}prove f(c) = a; axiom c = b; prove f(b) = a"), Status::Unknown);
}
