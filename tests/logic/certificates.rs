//! Refutations replay, and forged ones do not.

use std::fs;

use eqlab::{Outcome, Session, Status};
use serde_json::{Value, json};

use crate::{METHODS, last};

fn verify(certificate: &Value) -> Outcome {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, certificate.to_string()).unwrap();
    Session::new().run(&format!("verify \"{}\"", file.path().display())).remove(0)
}

fn certificate_of(script: &str) -> Value {
    let folder = tempfile::TempDir::new().unwrap();
    let file = folder.path().join("proof.json");
    last(&format!("{script}\ncertificate \"{}\"", file.display()));
    serde_json::from_str(&fs::read_to_string(file).unwrap()).unwrap()
}

/// Each lemma is its literals and its proof. They are called 0, 1 and so on.
fn written(axioms: &[&str], goal: &str, preparations: Value, lemmas: &[(&[&str], Value)]) -> Value {
    let arities = [("a", 0), ("b", 0), ("p", 0), ("q", 0), ("f", 1), ("P", 1), ("Q", 1), ("D", 1), ("R", 2)];
    let states = |formula: &str| json!({"kind": "formula", "formula": formula});
    let axioms = axioms.iter().enumerate().map(|(n, it)| json!({"id": format!("A{n}"), "states": states(it)}));
    let lemma = |(number, (literals, proof)): (usize, &(&[&str], Value))| {
        let states = json!({"kind": "clause", "literals": literals});
        json!({"id": number.to_string(), "states": states, "proof": proof})
    };
    json!({
        "format": "eqlab certificate",
        "version": 1,
        "symbols": arities.map(|(word, arity)| json!({"word": word, "arity": arity})),
        "axioms": Vec::from_iter(axioms),
        "goal": {"states": states(goal), "by": (lemmas.len() - 1).to_string()},
        "preparations": preparations,
        "lemmas": Vec::from_iter(lemmas.iter().enumerate().map(lemma)),
    })
}

fn from(formula: &str) -> Value {
    json!({"kind": "clausify", "of": formula, "at": 0})
}

fn by(premises: &[(usize, &[&str])]) -> Value {
    let premises = premises.iter().map(|(lemma, values)| json!({"by": lemma.to_string(), "values": values}));
    json!({"kind": "inference", "premises": Vec::from_iter(premises)})
}

#[track_caller]
fn assert_rejected(certificate: &Value, reason: &str) {
    let outcome = verify(certificate);
    assert!(outcome.status() != Status::Proved && outcome.to_json().contains(reason), "{}", outcome.to_json());
}

#[test]
fn proofs_replay_and_no_lemma_can_be_made_stronger() {
    let problems = [
        "prove exists y. forall x. P(y) => P(x)",
        "axiom p <=> q xor r\naxiom q => r\nprove p => r",
        "axiom P(a) or P(b)\naxiom a = b\nprove P(a)",
    ];
    for (problem, method) in problems.iter().flat_map(|problem| METHODS.map(|method| (problem, method))) {
        let certificate = certificate_of(&format!("{problem} by {method}"));
        assert_eq!(verify(&certificate).status(), Status::Proved, "{certificate}");
        for number in 0..certificate["lemmas"].as_array().unwrap().len() - 1 {
            let (mut emptied, mut shortened) = (certificate.clone(), certificate.clone());
            if emptied["lemmas"][number]["states"]["literals"].take() != json!([]) {
                emptied["lemmas"][number]["states"]["literals"] = json!([]);
                assert_rejected(&emptied, "lemma");
            }
            shortened["lemmas"].as_array_mut().unwrap().remove(number);
            assert_rejected(&shortened, "no earlier clause");
        }
    }
}

#[test]
fn a_proof_does_not_pass_for_that_of_another_goal() {
    for method in METHODS {
        let mut certificate = certificate_of(&format!("prove (p => q) <=> (not q => not p) by {method}"));
        for goal in ["$<=> $=> q p $=> $not q $not p", "$xor $=> p q $=> $not q $not p", "$<=> $=> p q $=> q p"] {
            certificate["goal"]["states"]["formula"] = json!(goal);
            assert_rejected(&certificate, "does not follow from its formula");
        }
    }
}

#[test]
fn a_true_equation_is_not_resolved_away() {
    let lemmas: [(&[&str], _); 3] =
        [(&["$= x a", "p"], from("A0")), (&["$not p"], from("goal")), (&[], by(&[(0, &["a"]), (1, &[])]))];
    assert_rejected(&written(&["$or $= x a p"], "p", json!([]), &lemmas), "lemma 2");
}

#[test]
fn two_literals_are_not_resolved_at_once() {
    let lemmas: [(&[&str], _); 3] =
        [(&["p", "q"], from("A0")), (&["$not p", "$not q"], from("goal")), (&[], by(&[(0, &[]), (1, &[])]))];
    assert_rejected(&written(&["$or p q"], "$and p q", json!([]), &lemmas), "lemma 2");
}

#[test]
fn only_the_laws_of_equality_need_no_premise() {
    let claim = |literals: &[&str]| {
        let lemmas: [(&[&str], _); 3] = [(literals, by(&[])), (&[], from("goal")), (&[], by(&[(1, &[])]))];
        verify(&written(&[], "$true", json!([]), &lemmas)).status() == Status::Proved
    };
    assert!(claim(&["$= x x"]) && claim(&["$not $= x y", "$not P x", "P y"]));
    assert!(!claim(&["$= x y"]) && !claim(&["$not $= f x f y", "$= x y"]) && !claim(&["$not $= x x"]) && !claim(&[]));
}

#[test]
fn a_skolem_term_is_new_and_has_its_arguments() {
    let prepared = |axiom: &str, goal: &str, witness: Value, literal: &str| {
        let preparations = json!([{"of": "A0", "moves": [], "names": [], "witnesses": [witness]}]);
        written(&[axiom], goal, preparations, &[(&[literal], from("A0"))])
    };
    assert_rejected(&prepared("$exists x P x", "P a", json!({"at": 0, "term": "a"}), "P a"), "in use");
    let witness = |values: &[&str]| json!({"at": 0, "values": values, "term": "a"});
    assert_rejected(&prepared("$exists y R x y", "p", witness(&["x"]), "R x a"), "wrong arguments");
    assert_rejected(&prepared("$exists y R x y", "p", witness(&[]), "R x a"), "lemma 0");
    assert_rejected(&written(&["$exists x P x"], "p", json!([]), &[(&["P x"], from("A0"))]), "lemma 0");
}

#[test]
fn a_quantifier_moves_only_where_it_may_and_a_name_has_its_arguments() {
    let prepared = |moves: &[usize], names: Value| {
        let preparations = json!([{"of": "A0", "moves": moves, "names": names, "witnesses": []}]);
        written(&["$forall x $or P x Q x"], "$true", preparations, &[(&[], from("goal"))])
    };
    assert_eq!(verify(&prepared(&[], json!([{"at": 2, "term": "D x"}]))).status(), Status::Proved);
    assert_rejected(&prepared(&[0], json!([])), "cannot move");
    assert_rejected(&prepared(&[], json!([{"at": 2, "term": "q"}])), "free variables");
    assert_rejected(&prepared(&[], json!([{"at": 2, "term": "P x"}])), "in use");
}

#[test]
fn a_sum_must_add_up() {
    let summed = |times: &str| {
        let summands = [("0", "$true"), ("1", "$true"), ("2", times)]
            .map(|(by, times)| json!({"by": by, "values": [], "times": times}));
        let lemmas: [(&[&str], _); 4] = [
            (&["$<=> p q"], from("A0")),
            (&["p"], from("A1")),
            (&["$not q"], from("goal")),
            (&[], json!({"kind": "sum", "summands": summands})),
        ];
        written(&["$<=> p q", "p"], "q", json!([]), &lemmas)
    };
    assert_eq!(verify(&summed("q")).status(), Status::Proved);
    assert_rejected(&summed("p"), "not the sum");
    assert_rejected(&summed("$forall x q"), "quantifier");
}
