//! Random goals over complete systems, checked against all small ground solutions.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::narrow;
use crate::rewriting::derivation::{Fact, FactRef, Origin};
use crate::rewriting::rewrite::{Normalizer, RuleSet};
use crate::rewriting::term::{Equation, Laws, Signature, Term, TermBuf, substitute};
use crate::rewriting::unify::Ending;
use crate::run::{Budget, Limits};
use crate::session::Reader;
use crate::syntax::parse_formula;
use crate::{Outcome, Session, Status};

const PEANO: &[&str] = &["x + 0 -> x", "x + s(y) -> s(x + y)", "x * 0 -> 0", "x * s(y) -> x", "p(s(x)) -> x"];
/// Its left sides nest defined symbols, as in the systems on which naive basic narrowing loses solutions.
const NESTED: &[&str] = &["p(p(x)) -> p(x)", "x * x -> x", "p(x) + y -> p(y)", "s(s(x)) -> x"];
/// With `+` AC.
const MODULO: &[&str] = &["x + 0 -> x", "s(0) + s(0) -> 0", "p(s(x)) -> x"];

fn term() -> impl Strategy<Value = String> {
    prop::sample::select(&["x", "y", "0", "s(0)"][..]).prop_map(String::from).prop_recursive(3, 5, 2, |inner| {
        (0..4, inner.clone(), inner).prop_map(|(symbol, first, second)| match symbol {
            0 => format!("s({first})"),
            1 => format!("p({first})"),
            2 => format!("({first} + {second})"),
            _ => format!("({first} * {second})"),
        })
    })
}

fn check(rules: &[&str], left: &str, right: &str) {
    let (mut signature, budget) = (Signature::default(), Budget::new(Limits::default()));
    let plus = signature.intern("+", 2).unwrap();
    signature.set_laws(plus, (rules == MODULO).then_some(Laws { associative: true, ..Laws::default() }));
    let mut read = |text: &str| -> Equation {
        let tree = parse_formula(text, &signature.lexicon).unwrap();
        Reader::new(&mut signature).equation(&tree, tree.root()).unwrap()
    };
    let fact =
        |rule: &&str| Fact::new("r".into(), read(rule).renumbered(), true, Vec::new(), Origin::Axiom { written: None });
    let facts: Vec<FactRef> = rules.iter().map(fact).collect();
    let goal = read(&format!("{left} = {right}"));
    let small =
        ["0", "s(0)", "s(s(0))", "p(0)", "s(p(0))", "p(0) + s(0)"].map(|text| read(&format!("{text} = 0")).left);
    let set: RuleSet = facts.iter().collect();
    let value = |term: &Term, values: &[TermBuf]| {
        let mut out = TermBuf::new();
        substitute(term, &mut out, |variable, out| out.extend(values.get(variable as usize).unwrap_or(&small[3])));
        Normalizer::default().normal_form(&set, &out, &budget).unwrap().to_vec()
    };
    let solves = |values: &[TermBuf]| value(&goal.left, values) == value(&goal.right, values);
    let search = || Ok(narrow(std::slice::from_ref(&goal), &Vec::from_iter(&facts), true, Some(5), &budget));
    let (answers, ending) = budget.within(500_000, search).unwrap().unwrap();
    assert!(answers.iter().all(|answer| solves(&answer.values)), "{left} = {right}");
    if ending != Ending::Exhausted {
        return;
    }
    for (first, second) in small.iter().flat_map(|first| small.iter().map(move |second| (first, second))) {
        let mut ground = vec![value(first, &[]), value(second, &[])];
        ground.truncate(goal.var_limit() as usize);
        // The variables of an answer are sought among the subterms of the ground values, and their sums' parts.
        let parts: Vec<TermBuf> = ground.iter().flat_map(|term| subterms(term)).chain(small.clone()).collect();
        let covers = |general: &[TermBuf]| {
            let mut variables: Vec<usize> =
                general.concat().iter().filter_map(|cell| Some(cell.as_var()? as usize)).collect();
            variables.sort_unstable();
            variables.dedup();
            (0..parts.len().pow(variables.len() as u32)).any(|mut choice| {
                let mut values = vec![TermBuf::new(); variables.last().map_or(0, |last| last + 1)];
                for &variable in &variables {
                    values[variable].clone_from(&parts[choice % parts.len()]);
                    choice /= parts.len();
                }
                general.iter().zip(&ground).all(|(term, wanted)| value(term, &values) == *wanted)
            })
        };
        assert!(
            !solves(&ground) || answers.iter().any(|answer| covers(&answer.values)),
            "{left} = {right}: {ground:?}"
        );
    }
}

fn subterms(term: &Term) -> Vec<TermBuf> {
    (0..term.len()).map(|start| term[start..start + term[start].size()].to_vec()).collect()
}

proptest! {
    #![proptest_config(Config { cases: 600, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn answers_solve_and_cover_small_solutions(system in 0..3_usize, left in term(), right in term()) {
        check([PEANO, NESTED, MODULO][system], &left, &right);
    }
}

fn last(script: &str) -> Outcome {
    Session::new().run(script).pop().unwrap()
}

#[test]
fn rules_that_are_not_known_to_be_complete_refute_nothing() {
    assert_eq!(last("rule f(a) -> b\nnarrow f(x) = c").status(), Status::Unknown);
    assert_eq!(last("rule f(a) -> b\ncomplete\nnarrow f(x) = c").result["complete"], true);
    let looping =
        last("rule from(x) -> cons(x, from(s(x)))\nrule head(cons(x, y)) -> x\nnarrow head(from(x)) = 0 limit 3");
    assert_eq!(looping.result["unifiers"].to_string(), r#"[{"x":"0"}]"#);
    assert_eq!(looping.result["complete"], false);
}

#[test]
fn a_rule_narrows_a_part_of_a_sum() {
    let outcome = last("ac +\naxiom a + b = c\ncomplete\nnarrow x + a + d = c + d");
    assert_eq!(outcome.result["unifiers"].to_string(), r#"[{"x":"b"}]"#);
}

#[test]
fn deep_goals_need_no_stack() {
    let tower = |inner: &str| format!("{}{inner}{}", "s(".repeat(200_000), ")".repeat(200_000));
    let outcome = last(&format!("axiom f(a) = b\ncomplete\nnarrow {} = {}", tower("f(x)"), tower("b")));
    assert_eq!(outcome.result["unifiers"].to_string(), r#"[{"x":"a"}]"#);
}
