//! Finite models and counterexamples, through the public API.

#[path = "common/reply.rs"]
mod reply;
#[path = "common/script.rs"]
mod script;

use std::fmt;
use std::fs;

use eqlab::{Outcome, Status};
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::{Value, json};

use reply::result;
use script::last;

const GROUPS: &str = "axiom (x * y) * z = x * (y * z)\naxiom e * x = x\naxiom i(x) * x = e\n";

fn on_file(name: &str, content: &str, script: &str) -> Outcome {
    let folder = tempfile::TempDir::new().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, content).unwrap();
    last(&script.replace("FILE", &format!("\"{}\"", path.display())))
}

fn certificate(script: &str) -> Value {
    let folder = tempfile::TempDir::new().unwrap();
    let path = folder.path().join("model.json");
    assert_eq!(last(&format!("{script}\ncertificate \"{}\"", path.display())).status(), Status::Ok);
    serde_json::from_str(&fs::read_to_string(path).unwrap()).unwrap()
}

fn verify(certificate: &Value) -> Outcome {
    on_file("model.json", &certificate.to_string(), "verify FILE")
}

/// A term or a formula. The head of a quantifier is followed by its variable and its body.
struct Tree(&'static str, Vec<Tree>);

/// Names with their arities. Only `p` and `r` are predicates.
type Symbols = &'static [(&'static str, usize)];

const VARIABLES: [&str; 3] = ["x", "y", "z"];

impl fmt::Display for Tree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.0, &self.1[..]) {
            (name, []) => write!(out, "{name}"),
            ("forall" | "exists", [variable, body]) => write!(out, "({} {variable}. {body})", self.0),
            ("not", [negated]) => write!(out, "(not {negated})"),
            ("and" | "or" | "=>" | "<=>" | "=" | "!=", [left, right]) => write!(out, "({left} {} {right})", self.0),
            (name, parts) => {
                write!(out, "{name}({})", parts.iter().map(Tree::to_string).collect::<Vec<_>>().join(", "))
            }
        }
    }
}

fn is_predicate(name: &str) -> bool {
    matches!(name, "p" | "r")
}

fn term(random: &mut TestRng, symbols: Symbols, depth: usize) -> Tree {
    match symbols[random.random_range(0..symbols.len())] {
        (name, arity) if !is_predicate(name) && (arity == 0 || depth > 0) => {
            Tree(name, (0..arity).map(|_| term(random, symbols, depth - 1)).collect())
        }
        _ => Tree(VARIABLES[random.random_range(0..3)], Vec::new()),
    }
}

fn formula(random: &mut TestRng, symbols: Symbols, depth: usize) -> Tree {
    let heads = ["=", "!=", "atom", "not", "and", "or", "=>", "<=>", "forall", "exists", "exists"];
    let (head, count) = match heads[random.random_range(0..if depth == 0 { 3 } else { heads.len() })] {
        "atom" => symbols.iter().copied().find(|symbol| is_predicate(symbol.0)).unwrap_or(("=", 2)),
        head @ ("=" | "!=") => (head, 2),
        "not" => return Tree("not", vec![formula(random, symbols, depth - 1)]),
        head @ ("forall" | "exists") => {
            let variable = Tree(VARIABLES[random.random_range(0..3)], Vec::new());
            return Tree(head, vec![variable, formula(random, symbols, depth - 1)]);
        }
        head => return Tree(head, (0..2).map(|_| formula(random, symbols, depth - 1)).collect()),
    };
    Tree(head, (0..count).map(|_| term(random, symbols, 2)).collect())
}

struct Structure {
    size: usize,
    tables: Vec<(String, Vec<usize>)>,
}

impl Structure {
    fn reported(result: &Value) -> Self {
        let number = |value: &Value| value.as_bool().map_or_else(|| value.as_u64().unwrap() as usize, usize::from);
        let tables = result["tables"].as_array().unwrap().iter().map(|table| {
            let values = table["values"].as_array().unwrap().iter().map(number).collect();
            (table["symbol"].as_str().unwrap().to_owned(), values)
        });
        Self { size: number(&result["elements"]), tables: tables.collect() }
    }

    fn value(&self, tree: &Tree, mut values: [usize; 3]) -> usize {
        let place = |name: &str| VARIABLES.iter().position(|variable| *variable == name);
        let part = move |at: usize| self.value(&tree.1[at], values);
        match tree.0 {
            "x" | "y" | "z" => values[place(tree.0).unwrap()],
            "forall" | "exists" => {
                let each = (0..self.size).map(|value| {
                    values[place(tree.1[0].0).unwrap()] = value;
                    self.value(&tree.1[1], values)
                });
                if tree.0 == "forall" { each.min() } else { each.max() }.unwrap()
            }
            "not" => 1 - part(0),
            "and" => part(0) & part(1),
            "or" => part(0) | part(1),
            "=>" => usize::from(part(0) <= part(1)),
            "<=>" | "=" => usize::from(part(0) == part(1)),
            "!=" => usize::from(part(0) != part(1)),
            name => {
                let index = (0..tree.1.len()).fold(0, |index, at| index * self.size + part(at));
                self.tables.iter().find(|table| table.0 == name).unwrap().1[index]
            }
        }
    }

    fn satisfies(&self, formula: &Tree) -> bool {
        let size = self.size;
        (0..size.pow(3)).all(|code| self.value(formula, [code % size, code / size % size, code / size / size]) == 1)
    }

    /// Whether any structure of this size passes the `test`.
    fn any(symbols: Symbols, size: usize, test: impl Fn(&Self) -> bool) -> bool {
        let tables = symbols.iter().map(|&(name, arity)| (name.to_owned(), vec![0; size.pow(arity as u32)]));
        let mut structure = Self { size, tables: tables.collect() };
        while !test(&structure) {
            let has_next = structure.tables.iter_mut().any(|(name, values)| {
                values.iter_mut().any(|value| {
                    *value = (*value + 1) % if is_predicate(name) { 2 } else { size };
                    *value > 0
                })
            });
            if !has_next {
                return false;
            }
        }
        true
    }
}

/// Each with a size at which all structures can be tried.
const SIGNATURES: [(Symbols, usize); 4] = [
    (&[("a", 0), ("b", 0), ("g", 1), ("p", 1)], 3),
    (&[("a", 0), ("g", 1)], 4),
    (&[("g", 1), ("h", 1)], 3),
    (&[("a", 0), ("f", 2), ("r", 2)], 2),
];

fn stated(axioms: &[Tree]) -> String {
    axioms.iter().map(|axiom| format!("axiom {axiom}\n")).collect()
}

#[test]
fn a_model_is_found_exactly_when_brute_force_finds_one() {
    let (mut random, mut counts) = (TestRng::from_seed(RngAlgorithm::XorShift, b"models, by force"), [0, 0]);
    for &(symbols, size) in SIGNATURES.iter().cycle().take(240) {
        let axioms: Vec<Tree> = (0..random.random_range(1..4)).map(|_| formula(&mut random, symbols, 2)).collect();
        let is_model = |structure: &Structure| axioms.iter().all(|axiom| structure.satisfies(axiom));
        let script = format!("{}model {size}", stated(&axioms));
        let (found, exists) = (result(&last(&script)), Structure::any(symbols, size, is_model));
        assert_eq!(found["models"], usize::from(exists), "{script}");
        assert!(!exists || found["elements"] == size && is_model(&Structure::reported(&found)), "{script}");
        counts[usize::from(exists)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 40), "{counts:?}");
}

#[test]
fn no_formula_is_both_proved_and_given_a_countermodel() {
    let (mut random, mut counts) = (TestRng::from_seed(RngAlgorithm::XorShift, b"proved or denied"), [0, 0]);
    for &(symbols, size) in SIGNATURES.iter().cycle().take(120) {
        let (axioms, goal) = ([formula(&mut random, symbols, 1)], formula(&mut random, symbols, 3));
        let is_against = |structure: &Structure| structure.satisfies(&axioms[0]) && !structure.satisfies(&goal);
        let script = format!("set timeout 2\n{}", stated(&axioms));
        let outcome = last(&format!("{script}prove {goal}"));
        let found = result(&outcome);
        if outcome.status() == Status::Proved {
            let denied = format!("{script}axiom not (forall x, y, z. {goal})\n");
            (1..=size).for_each(|size| assert_eq!(result(&last(&format!("{denied}model {size}")))["models"], 0));
            assert!(!Structure::any(symbols, 2, is_against), "{script}{goal}");
            counts[0] += 1;
        } else if found.get("tables").is_some() {
            let model = Structure::reported(&found);
            assert!(outcome.status() == Status::Disproved && is_against(&model), "{script}{goal}");
            assert!((1..model.size.min(3)).all(|size| !Structure::any(symbols, size, is_against)), "{script}{goal}");
            counts[1] += 1;
        }
        assert!(!outcome.to_string().contains("kernel did not"), "{script}{goal}");
    }
    assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
}

#[test]
fn a_complete_system_stays_the_reason_and_gains_a_counterexample() {
    for before in ["", "complete\n"] {
        let found = result(&last(&format!("{GROUPS}{before}prove x * y = y * x")));
        assert_eq!((&found["normal_forms"], &found["elements"]), (&json!(["x * y", "y * x"]), &json!(6)));
        assert_eq!(found["method"], if before.is_empty() { "completion" } else { "rewriting" });
        let [x, y] = ["x", "y"].map(|name| found["counterexample"][name].as_u64().unwrap() as usize);
        let product = &Structure::reported(&found).tables[0].1;
        assert_ne!(product[6 * x + y], product[6 * y + x]);
    }
}

#[test]
fn a_goal_is_disproved_where_completion_never_ends() {
    let axioms = "axiom (x * y) * z = x * (y * z)\naxiom x * x = x\n";
    for goal in ["x * y = y * x", "exists z. forall x. z * x = x", "exists z. x * z = y"] {
        let outcome = last(&format!("{axioms}prove {goal}"));
        assert_eq!((outcome.status(), &result(&outcome)["method"]), (Status::Disproved, &json!("model")), "{goal}");
    }
}

#[test]
fn models_respect_laws_rules_and_conditions() {
    for (axioms, size, models) in [
        ("commutative f\naxiom f(a, b) != f(b, a)", 2, 0),
        ("commutative f\naxiom f(f(a, b), c) != f(a, f(b, c))", 2, 1),
        ("ac f\naxiom f(f(a, b), c) != f(a, f(b, c))", 3, 0),
        ("ac + identity 0\naxiom a + 0 != a", 3, 0),
        ("rule g(g(x)) -> x\naxiom g(x) != x", 3, 0),
        ("rule g(g(x)) -> x\naxiom g(x) != x", 4, 1),
        ("axiom x = y if g(x) = g(y)\naxiom g(x) != a", 3, 0),
    ] {
        assert_eq!(result(&last(&format!("{axioms}\nmodel {size}")))["models"], models, "{axioms}");
    }
}

#[test]
fn no_finite_model_is_offered_for_what_it_cannot_respect() {
    let numbers = "datatype nat = 0 | s(nat)\ndefine { x + 0 = x; x + s(y) = s(x + y) }\n";
    assert_eq!(last(&format!("{numbers}model")).status(), Status::Unknown);
    assert_eq!(last(&format!("{numbers}prove 0 + x = x")).status(), Status::Proved);
    for goal in ["0 + x = x by completion", "x + y = y + x by refutation"] {
        assert_eq!(last(&format!("set timeout 0.3\n{numbers}prove {goal}")).status(), Status::Unknown, "{goal}");
    }
    assert_eq!(last("rule f(x) -> a if x != b\nmodel").status(), Status::Unknown);
}

#[test]
fn contradictions_and_hopeless_sizes_end_at_once() {
    assert!(last("axiom f(x) = x\naxiom f(f(a)) != a\nmodel").to_string().contains("contradictory"));
    for size in ["1000000", "4000000000"] {
        assert_eq!(last(&format!("{GROUPS}model {size}")).status(), Status::Unknown);
    }
    assert_eq!(last(&format!("{GROUPS}model 0")).status(), Status::Error);
    assert_eq!(last("model").status(), Status::Error);
}

#[test]
fn tptp_problems_get_their_status_and_distinct_objects_differ() {
    let answer = |problem: &str| result(&on_file("problem.p", problem, "set timeout 5\nload FILE\nprove"));
    let endless = "fof(a, axiom, ! [X, Y, Z] : ((r(X, Y) & r(Y, Z)) => r(X, Z))). fof(b, axiom, ! [X] : r(X, f(X))).";
    assert_eq!(answer(endless)["szs"], "Satisfiable");
    assert_eq!(answer(&format!("{endless} fof(c, conjecture, ! [X] : r(X, X))."))["szs"], "CounterSatisfiable");
    for goal in [r#"f("a") = "b""#, r#"f("a") = "b" | f("b") = "c""#] {
        let found = answer(&format!(r#"fof(a, axiom, f("c") = "c"). fof(c, conjecture, {goal})."#));
        assert_eq!((&found["szs"], &found["elements"]), (&json!("CounterSatisfiable"), &json!(3)));
    }
    assert_ne!(answer(r#"fof(c, conjecture, "a" != "b")."#)["szs"], "CounterSatisfiable");
    assert_ne!(answer("fof(c, conjecture, 1/2 = 2/4).")["szs"], "CounterSatisfiable");
}

#[test]
fn a_model_is_a_certificate_and_tampered_ones_fail() {
    let honest = certificate(&format!("{GROUPS}prove x * y = y * x"));
    assert_eq!(verify(&honest).status(), Status::Disproved);
    assert_eq!(verify(&certificate(&format!("{GROUPS}model 4"))).status(), Status::Ok);
    let is_rejected = |pointer: &str, value: Value| {
        let mut tampered = honest.clone();
        *tampered.pointer_mut(pointer).unwrap() = value;
        assert_eq!(verify(&tampered).status(), Status::Error, "{tampered}");
    };
    for (number, table) in honest["model"]["tables"].as_array().unwrap().iter().enumerate() {
        for (at, value) in table["values"].as_array().unwrap().iter().enumerate() {
            is_rejected(&format!("/model/tables/{number}/values/{at}"), json!((value.as_u64().unwrap() + 1) % 6));
        }
    }
    for (pointer, value) in [
        ("/model/size", json!(0)),
        ("/model/size", json!(5)),
        ("/model/size", json!(u64::MAX)),
        ("/model/tables", json!([])),
        ("/model/tables/0/of", json!("i")),
        ("/model/tables/0/values/0", json!(6)),
        ("/model/tables/1/values", json!([])),
        ("/model", Value::Null),
        ("/goal/states/formula", json!("$= * x e x")),
        ("/goal/states/formula", json!("$exists x $forall y $= * x y * y x")),
        ("/goal/by", json!("A1")),
        ("/axioms/0/states/formula", json!("$= * x y * y x")),
        ("/axioms/0/states/formula", json!("$forall x $and $exists x $= x e $= x e")),
        ("/axioms/0/states/formula", json!("i x")),
    ] {
        is_rejected(pointer, value);
    }
}

#[test]
fn deep_terms_and_many_quantifiers_are_no_trouble() {
    let deep = format!("axiom {}x{} = x\naxiom g(x) != x\nmodel", "g(".repeat(3000), ")".repeat(3000));
    assert_eq!(result(&last(&deep))["elements"], 2);
    let names: Vec<String> = (1..=40).map(|number| format!("x{number}")).collect();
    let apart: Vec<String> = names.windows(2).map(|pair| pair.join(" != ")).collect();
    let chain = format!("axiom exists {}. {}\nmodel 3", names.join(", "), apart.join(" and "));
    assert_eq!(result(&last(&chain))["elements"], 3);
}
