//! Reading and writing TPTP problems.

#[path = "common/desk.rs"]
mod desk;

use std::fs;
use std::process::Command;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use desk::Desk;

impl Desk {
    /// The JSON line of the last command that ran.
    fn run(&self, script: &str) -> Value {
        let mut command = Command::new(env!("CARGO_BIN_EXE_eqlab"));
        command.args(["--json", "-e", script]).current_dir(&self.0).env("TPTP", self.0.path().join("library"));
        serde_json::from_str(String::from_utf8(command.output().unwrap().stdout).unwrap().lines().last().unwrap())
            .unwrap()
    }
}

/// The axioms, the goals, and the names of what is set aside.
fn loaded(problem: &str) -> Value {
    let answer = Desk::with(&[("a.p", problem)]).run("load a.p");
    assert_eq!(answer["status"], "ok", "{answer}");
    json!(["equations", "goals", "set_aside"].map(|key| answer["result"][key].clone()))
}

#[track_caller]
fn assert_refused(answer: &Value, words: &str) {
    assert!(answer["message"].as_str().is_some_and(|message| message.contains(words)), "{answer}");
}

#[test]
fn reads_the_whole_syntax() {
    let problem = r#"
        % A comment with a ' and a (.
        /* Another,
           on ** two lines. */
        cnf(1, axiom, 'f'('A b', 'it\'s', "o") = A, file('a.p', one), [x:y:[], -1.5e3, 2/3, $fof(! [X] : p(X)), f(X, [a])]).
        fof('two words', hypothesis-extra, ~ ~ ! [X] : (g(X) = X & ~ (g(b) != c | $false)), unknown).
        fof(connectives, axiom, ((p <=> q) <~> (p => q)) ~| ((p <= q) ~& ? [X] : (r(X) | p | q))).
        fof(sequent, axiom, ([p, q] --> [])).
        fof(defined, axiom, $less(g(b), $$system)).
        cnf(trivial, axiom, $true).
        cnf(model, fi_domain, b = c)."#;
    let equations = [r#"f('A b', 'it\'s', '"o"') = x"#, "g(X) = X", "g(b) = c"];
    assert_eq!(loaded(problem), json!([equations, [], ["connectives", "sequent", "defined", "model"]]));
}

#[test]
fn quantifiers_decide_what_is_a_goal() {
    let goals = [
        ("cnf(a, axiom, f(X) != Y).", "exists X, Y. f(X) = Y"),
        ("cnf(a, negated_conjecture, ~ f(b) = b).", "f(b) = b"),
        ("fof(a, conjecture, f(X) = X).", "f(X) = X"),
        ("fof(a, conjecture, ! [X] : ? [Y] : f(Y) = X).", "forall X. exists Y. f(Y) = X"),
        ("fof(a, conjecture, ! [X] : ? [X] : f(X) = b).", "exists X. f(X) = b"),
        ("fof(a, conjecture, ~ ? [X] : f(X) != X).", "f(X) = X"),
        ("fof(a, axiom, ? [X] : ! [Y] : f(Y) != X).", "forall X. exists Y. f(Y) = X"),
        ("cnf(a, axiom, $false).", "X = X"),
    ];
    for (problem, goal) in goals {
        assert_eq!(loaded(problem), json!([[], [goal], []]), "{problem}");
    }
    let others = [
        "fof(a, conjecture, ? [Y] : ! [X] : f(Y) = X).",
        "fof(a, conjecture, b != c).",
        "fof(a, conjecture, b = c & c = d).",
        "fof(a, axiom, ! [X] : ? [Y] : f(Y) = X).",
        "fof(a, axiom, ! [X] : ? [Y] : f(Y) != X).",
        "cnf(a, axiom, b = c | c = d).",
    ];
    for problem in others {
        assert_eq!(loaded(problem), json!([[], [], ["a"]]), "{problem}");
    }
    assert_eq!(loaded("fof(a, conjecture, b = b). fof(b, conjecture, b = c)."), json!([[], [], ["a", "b"]]));
}

#[test]
fn predicates_prove_no_more_than_they_should() {
    assert_eq!(
        loaded("cnf(a, axiom, p(true)). cnf(b, axiom, ~ p(c))."),
        json!([["p(true) = true1"], ["p(c) = true1"], []])
    );
    // This has a model, though `p(c) = true` follows from the first clause.
    assert_eq!(loaded("cnf(a, axiom, X = Y). cnf(b, axiom, ~ p(c))."), json!([["X = Y"], [], ["b"]]));
}

#[test]
fn what_is_set_aside_prevents_completeness() {
    for rest in ["cnf(b, axiom, b = c | b = d).", r#"cnf(b, axiom, "b" = "c")."#, "cnf(b, axiom, f(1) = 2)."] {
        let desk = Desk::with(&[("a.p", &format!("cnf(a, axiom, f(f(X)) = X). {rest}"))]);
        assert_eq!(desk.run("load a.p\ncomplete")["status"], "unknown");
        assert_eq!(desk.run("load a.p\nsave s.eql\nreset\nload s.eql\ncomplete")["status"], "unknown");
    }
    let desk = Desk::with(&[("a.p", "cnf(b, axiom, b = c | b = d).")]);
    assert_eq!(desk.run("axiom f(x) = x\ncomplete\nload a.p\nshow")["result"]["complete"], false);
    assert_eq!(desk.run("axiom f(x) = x\nload a.p\nundo\ncomplete")["status"], "ok");
}

#[test]
fn a_saved_session_keeps_the_problem() {
    let problem = "cnf(e1, axiom, p('a\\\\b')). cnf(e1, axiom, f(A) = A). cnf(3, axiom, p(X) % or\n | q).
        fof(goal, conjecture, ? [A] : p(f(A))).";
    let desk = Desk::with(&[("a.p", problem)]);
    let before = desk.run("load a.p\nexport before.p\nsave s.eql\nshow");
    assert_eq!(before["result"]["goals"], json!(["exists x. p(f(x)) = true"]));
    assert_eq!(desk.run("load s.eql\nexport after.p\nshow")["result"], before["result"]);
    assert_eq!(desk.read("before.p"), desk.read("after.p"));
    assert_eq!(desk.run("load a.p\nshow e1_2")["result"]["statement"], "f(x) = x");
    assert_eq!(desk.run("load a.p\nreset\nshow")["result"]["goals"], Value::Null);
}

#[test]
fn includes_are_found_selected_and_checked() {
    let desk = Desk::with(&[
        ("set/problems/a.p", "include('near.ax'). include('Axioms/up.ax', [two, 3]). include('far.ax')."),
        ("set/problems/near.ax", "cnf(near, axiom, a = near)."),
        ("set/Axioms/up.ax", "cnf(one, axiom, a = one). cnf(two, axiom, a = two). cnf(3, axiom, a = three)."),
        ("library/far.ax", "cnf(far, axiom, a = far)."),
        ("loop.p", "include('set/back.ax')."),
        ("set/back.ax", "include('loop.p')."),
        ("missing.p", "include('nowhere.ax')."),
        ("unselected.p", "include('far.ax', [fra])."),
        ("outer.p", "include('bad.ax')."),
        ("bad.ax", "\ncnf(a, axiom, f(a) = f)."),
    ]);
    let equations = json!(["a = near", "a = two", "a = three", "a = far"]);
    assert_eq!(desk.run("load set/problems/a.p")["result"]["equations"], equations);
    assert_refused(&desk.run("load loop.p"), "already being read");
    assert_refused(&desk.run("load missing.p"), "cannot find");
    assert_refused(&desk.run("load unselected.p"), "no formula named `fra`");
    let answer = desk.run("load outer.p");
    assert!(answer.to_string().contains("bad.ax") && answer["column"] == 22, "{answer}");
    (0..40).for_each(|n| fs::write(desk.0.path().join(format!("{n}.p")), format!("include('{}.p').", n + 1)).unwrap());
    assert_refused(&desk.run("load 0.p"), "deep");
}

#[test]
fn mistakes_are_named() {
    let mistakes = [
        ("thf(a, type, f: $i > $o).", "THF"),
        ("tff(a, axiom, ! [X: $int] : p(X)).", "TFF"),
        ("tcf(a, axiom, p).", "TCF"),
        ("tpi(a, start_group, b).", "TPI"),
        ("cnf(a, axiom, p)", "expected `.`"),
        ("% Nothing but a comment.", "has no formulas"),
        ("cnf(a, conjectur, p).", "no role"),
        ("cnf(a, axiom, p & q).", "a clause cannot have `&`"),
        ("fof(a, axiom, p & q | r).", "without brackets"),
        ("fof(a, axiom, p => q => r).", "without brackets"),
        ("fof(a, axiom, X).", "where a formula is needed"),
        ("fof(a, axiom, F(a) = a).", "cannot take arguments"),
        ("fof(a, axiom, p(p(a))).", "is a predicate here"),
        ("fof(a, axiom, '1' = 1).", "is a number"),
        ("fof(a, axiom, 'p).", "quote is never closed"),
        ("/* fof(a, axiom, p).", "comment is never closed"),
        ("fof(a, axiom, p, [b,]).", "expected an annotation"),
    ];
    for (problem, words) in mistakes {
        assert_refused(&Desk::with(&[("a.p", problem)]).run("load a.p"), words);
    }
}

#[test]
fn depth_is_no_limit() {
    let nested =
        |open: &str, core: &str, close: &str| [&open.repeat(1_000_000), core, &close.repeat(1_000_000)].concat();
    let equation = format!("{} = a", nested("f(", "X", ")"));
    let problem = format!("fof(deep, axiom, {}, {}).", nested("~", &equation, ""), nested("[", "a", "]"));
    let desk = Desk::with(&[("a.p", &problem)]);
    assert_eq!(desk.run("load a.p\nexport b.p")["status"], "ok");
    assert!(desk.read("b.p") == format!("cnf(deep, axiom, {equation}).\n"));
}

#[test]
fn export_states_laws_and_conditions() {
    let desk = Desk::with(&[]);
    desk.run("commutative +\naxiom x - y = x + -y\naxiom f(x) = 0 if x = a and x != b\nexport a.p");
    let expected = "cnf('commutative(+)', axiom, '+'(X, Y) = '+'(Y, X)).\n\
        cnf(e1, axiom, '-'(X, Y) = '+'(X, neg(Y))).\n\
        cnf(e2, axiom, f(X) = '0' | X != a | X = b).\n";
    assert_eq!(desk.read("a.p"), expected);
}

fn term() -> impl Strategy<Value = String> {
    let leaves =
        prop::sample::select(vec!["x", "y", "a", "B", "0", "1", "true", "'x'", "'$true'", r"'it\'s \\'", "'\"'"]);
    leaves.prop_map(str::to_owned).prop_recursive(4, 12, 2, |inner| {
        prop_oneof![
            inner.clone().prop_map(|only| format!("F({only})")),
            (inner.clone(), inner).prop_map(|(left, right)| format!("({left} * {right})")),
        ]
    })
}

fn scraps() -> impl Strategy<Value = String> {
    let pieces =
        "( ) ( ) [ ] , , . : ! ? ~ | & => <= = != --> X p f(X) 'q' ' \" \\ % /* */ \n $true $f 1 -2/3 é fof( ).";
    prop::collection::vec(prop::sample::select(pieces.split(' ').collect::<Vec<_>>()), 0..9)
        .prop_map(|all| all.join(" "))
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn export_then_load_is_the_identity(axioms in prop::collection::vec((term(), term()), 1..5)) {
        let desk = Desk::with(&[]);
        let script: String = axioms.iter().map(|(left, right)| format!("axiom {left} = {right}\n")).collect();
        // The names of variables are not kept, so the comparison is of exports, which name them afresh.
        prop_assert_eq!(&desk.run(&format!("{script}export a.p\nexport a.trs"))["status"], "ok");
        prop_assert_eq!(&desk.run("load a.p\nexport b.p\nexport b.trs")["status"], "ok");
        prop_assert_eq!(desk.read("a.p"), desk.read("b.p"));
        prop_assert_eq!(desk.read("a.trs"), desk.read("b.trs"));
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn any_text_is_read_or_refused_at_a_place(start in 0..4usize, middle in scraps()) {
        let start = ["", "fof(a, conjecture, ", "cnf(a, axiom, ", "fof(a, axiom, p, "][start];
        let desk = Desk::with(&[("a.p", &format!("{start}{middle})."))]);
        let outcomes = eqlab::Session::new().run(&format!("load \"{}\"", desk.0.path().join("a.p").display()));
        prop_assert!(outcomes[0].error().is_none_or(|error| (error.line().is_some() || error.message().contains("no formulas")) && !error.message().contains("internal")));
    }
}

#[test]
fn a_long_chain_of_bindings_does_not_overflow_the_stack() {
    let status = |length: usize, link: &str| {
        let list = |pair: &dyn Fn(usize) -> String| Vec::from_iter((0..length).map(pair)).join(",");
        let (chain, twins) =
            (list(&|n| format!("X{n},{}", link.replace('#', &(n + 1).to_string()))), list(&|n| format!("Y{n},Y{n}")));
        let problem = format!(
            "cnf(a,axiom,p({chain})|q(X0)). cnf(b,axiom,~p({twins})|r). cnf(c,axiom,~q(X)). cnf(d,negated_conjecture,~r)."
        );
        Desk::with(&[("a.p", &problem)]).run("set timeout 1; load a.p; prove by refutation")["status"].clone()
    };
    for (length, link) in [(30_000, "X#"), (2000, "f(X#)")] {
        assert!(["proved", "unknown"].contains(&status(length, link).as_str().unwrap()));
    }
}
