//! Verdicts on random formulas, against a search of all their models.

use eqlab::Status;

use crate::formulas::{Formula, LETTERS, Logic, Model, Random};
use crate::{METHODS, assert_ends, last, result};

struct Problem {
    axioms: Vec<Formula>,
    goal: Formula,
    follows: bool,
}

impl Problem {
    fn fails_in(&self, model: &Model) -> bool {
        self.axioms.iter().all(|axiom| model.holds(axiom, &[])) && !model.holds(&self.goal, &[])
    }

    fn script(&self, method: &str) -> String {
        let axioms: String = self.axioms.iter().map(|axiom| format!("axiom {axiom}\n")).collect();
        format!("{axioms}prove {} by {method}", self.goal)
    }
}

/// Every other one is a theorem.
fn problems(logic: Logic, depth: usize, usual: usize) -> impl Iterator<Item = Problem> {
    let cases = std::env::var("EQLAB_CASES").map_or(usual, |cases| cases.parse().unwrap());
    let (mut random, models) = (Random::new(), logic.models());
    (0..cases).map(move |case| {
        loop {
            let axioms = (0..case / 2 % 4).map(|_| random.formula(logic, 2, 0)).collect();
            let mut problem = Problem { axioms, goal: random.formula(logic, 1 + case / 8 % depth, 0), follows: false };
            problem.follows = !models.iter().any(|model| problem.fails_in(model));
            if problem.follows == (case % 2 == 0) {
                return problem;
            }
        }
    })
}

#[test]
fn propositional_verdicts_equal_truth_tables() {
    for problem in problems(Logic::Propositional, 5, 240) {
        let status = if problem.follows { Status::Proved } else { Status::Disproved };
        let [_, by_ring] = METHODS.map(|method| result(&assert_ends(&problem.script(method), status)));
        if !problem.follows {
            let mut model = Model::default();
            let is_true = |&letter: &usize| by_ring["counterexample"][LETTERS[letter]] == "true";
            model.letters = (0..LETTERS.len()).filter(is_true).map(|letter| 1 << letter).sum();
            assert!(problem.fails_in(&model), "{}\n{by_ring}", problem.script(METHODS[1]));
        }
    }
}

#[test]
fn monadic_theorems_are_proved_and_no_others() {
    for problem in problems(Logic::Monadic, 3, 120) {
        for script in METHODS.map(|method| problem.script(method)) {
            if problem.follows {
                assert_ends(&script, Status::Proved);
            } else {
                assert_ne!(last(&format!("set timeout 0.05\n{script}")).status(), Status::Proved, "{script}");
            }
        }
    }
}

#[test]
fn verdicts_with_equality_are_those_of_the_models() {
    let mut answered = [0, 0];
    for problem in problems(Logic::Equational, 2, 80) {
        for script in METHODS.map(|method| problem.script(method)) {
            let outcome = last(&format!("set timeout 0.05\naxiom x = a or x = b\n{script}"));
            let wrong = if problem.follows { Status::Disproved } else { Status::Proved };
            assert!(outcome.status() != wrong && !outcome.to_string().contains("kernel"), "{script}\n{outcome}");
            answered[usize::from(problem.follows)] += usize::from(outcome.status() != Status::Unknown);
        }
    }
    assert!(answered.iter().all(|&count| count > 0), "{answered:?}");
}
