//! Traces, laziness, loops and sizes on chosen systems.

use std::time::Duration;

use super::notation::Notation;
use crate::rewriting::evaluate::Strategy::{Innermost, Outermost};
use crate::rewriting::evaluate::{Evaluated, Halt, Strategy, evaluate};
use crate::rewriting::term::TermBuf;
use crate::run::{Budget, Limits, Stop};

const BOTH: [Strategy; 2] = [Innermost, Outermost];
const ARITHMETIC: &str = "plus(0, y) -> y; plus(s(x), y) -> s(plus(x, y));
    times(0, y) -> 0; times(s(x), y) -> plus(y, times(x, y))";

/// The offset, rule and copies of a step.
type Shown = (usize, usize, usize);

struct Run {
    notation: Notation,
    outcome: Result<Evaluated, Halt>,
    shown: Vec<Shown>,
}

impl Run {
    fn new(rules: &str, term: &str, strategy: Strategy) -> Self {
        Self::within(Limits { time: Some(Duration::from_secs(120)), ..Limits::default() }, rules, term, strategy)
    }

    fn within(limits: Limits, rules: &str, term: &str, strategy: Strategy) -> Self {
        let (mut notation, mut shown) = (Notation::default(), Vec::new());
        let (term, rules) = (notation.term(term), notation.rules(rules));
        let outcome = evaluate(
            &rules.iter().collect::<Vec<_>>(),
            &term,
            strategy,
            60,
            &mut |step| shown.push((step.offset, step.rule, step.copies)),
            &Budget::new(limits),
        );
        Self { notation, outcome, shown }
    }

    #[track_caller]
    fn gives(mut self, expected: &str) -> (u64, Vec<Shown>) {
        let Evaluated { term, steps } = self.outcome.unwrap();
        assert!(term == self.notation.term(expected), "got {:?}", &term[..term.len().min(20)]);
        (steps, self.shown)
    }

    #[track_caller]
    fn loops(mut self, terms: &[&str], expected: &[usize]) {
        let Err(Halt::Loops { term, mut rules }) = self.outcome else { panic!("{:?}", self.outcome) };
        let terms: Vec<TermBuf> = terms.iter().map(|term| self.notation.term(term)).collect();
        assert!(term.map_or(terms.is_empty(), |term| terms.contains(&term)));
        rules.sort_unstable();
        assert_eq!(rules, expected);
        assert!(self.shown.len() < 10);
    }
}

fn nested(symbol: &str, depth: usize, core: &str) -> String {
    format!("{}{core}{}", format!("{symbol}(").repeat(depth), ")".repeat(depth))
}

fn numeral(value: usize) -> String {
    nested("s", value, "0")
}

#[test]
fn the_strategies_choose_their_redexes() {
    let term = "times(0, plus(0, 0))";
    assert_eq!(Run::new(ARITHMETIC, term, Innermost).gives("0"), (2, vec![(2, 0, 1), (0, 2, 1)]));
    assert_eq!(Run::new(ARITHMETIC, term, Outermost).gives("0"), (1, vec![(0, 2, 1)]));
}

#[test]
fn only_copies_made_by_a_rule_are_rewritten_together() {
    let rules = "twice(x) -> p(x, x); a -> b";
    assert_eq!(Run::new(rules, "twice(a)", Outermost).gives("p(b, b)").1, [(0, 0, 1), (1, 1, 2)]);
    assert_eq!(Run::new(rules, "p(a, a)", Outermost).gives("p(b, b)").1, [(1, 1, 1), (2, 1, 1)]);
}

#[test]
fn a_repeated_subterm_is_evaluated_once() {
    let rules = "f(0) -> a; f(s(x)) -> both(f(x), f(x)); both(a, a) -> a";
    for strategy in BOTH {
        assert_eq!(Run::new(rules, &format!("f({})", numeral(500)), strategy).gives("a").0, 1001);
    }
}

#[test]
fn an_inequality_needs_ground_sides() {
    let rules = "f(x, y) -> differ if x != y; f(x, y) -> same if x = y";
    for strategy in BOTH {
        Run::new(rules, "p(f(a, b), f(z, z), f(z, b))", strategy).gives("p(differ, same, f(z, b))");
    }
}

#[test]
fn outermost_evaluation_leaves_alone_what_is_not_needed() {
    let rules = "if(true, x, y) -> x; if(false, x, y) -> y; null(0) -> true; null(s(x)) -> false; pred(s(x)) -> x;
        count(x) -> if(null(x), done, count(pred(x)))";
    Run::new(rules, &format!("count({})", numeral(2000)), Outermost).gives("done");
    let rules = "from(x) -> c(x, from(s(x))); nth(0, c(x, y)) -> x; nth(s(z), c(x, y)) -> nth(z, y);
        pairs(c(x, xs), c(y, ys)) -> c(p(x, y), pairs(xs, ys))";
    Run::new(rules, "nth(s(0), pairs(from(0), from(a)))", Outermost).gives("p(s(0), s(a))");
    Run::new(rules, "nth(s(0), from(0))", Innermost).loops(&[], &[0]);
    Run::new(rules, "from(0)", Outermost).loops(&[], &[0]);
}

#[test]
fn a_rule_further_out_can_end_an_inner_loop() {
    let rules = format!("g(x) -> g(s(x)); f(g({})) -> done", numeral(1000));
    Run::new(&rules, "f(g(0))", Outermost).gives("done");
}

#[test]
fn certain_loops_are_reported() {
    for strategy in BOTH {
        Run::new("a -> b; b -> a", "g(a)", strategy).loops(&["a", "b"], &[0, 1]);
        Run::new("p(x, y) -> p(y, x)", "p(a, z)", strategy).loops(&["p(a, z)", "p(z, a)"], &[0]);
        Run::new("f(x) -> g(f(x))", "f(a)", strategy).loops(&["f(a)"], &[0]);
        Run::new("f(x) -> f(s(x))", "f(a)", strategy).loops(&[], &[0]);
        Run::new("f(0) -> 0; f(x) -> g(s(x)); g(x) -> f(x)", "f(a)", strategy).loops(&[], &[1, 2]);
        Run::new("f(x) -> a if f(x) = b", "f(a)", strategy).loops(&["f(a)"], &[0]);
        Run::new("f(x) -> a if f(s(x)) = b", "f(a)", strategy).loops(&[], &[0]);
    }
}

#[test]
fn a_long_cycle_is_found_after_a_long_start() {
    let rules = "down(s(x), y) -> down(x, y); down(0, y) -> round(y, y); round(s(x), y) -> round(x, y);
        round(0, y) -> round(y, y)";
    for strategy in BOTH {
        let run = Run::new(rules, &format!("down({}, {})", numeral(5000), numeral(50)), strategy);
        let Err(Halt::Loops { term: Some(_), mut rules }) = run.outcome else { panic!("{:?}", run.outcome) };
        rules.sort_unstable();
        assert_eq!(rules, [2, 3]);
    }
}

#[test]
fn growth_that_ends_is_no_loop() {
    let rules = format!("f({}) -> done; f(x) -> f(s(x))", numeral(2000));
    for strategy in BOTH {
        Run::new(&rules, "f(0)", strategy).gives("done");
    }
}

#[test]
fn the_budget_stops_what_cannot_be_decided() {
    let rules = "a -> b; up(x) -> down(x, s(x)); down(s(x), y) -> down(x, y); down(0, y) -> up(y)";
    for strategy in BOTH {
        let limits = Limits { time: Some(Duration::from_millis(100)), ..Limits::default() };
        let outcome = Run::within(limits, rules, &format!("up({})", numeral(400)), strategy).outcome;
        assert!(matches!(outcome, Err(Halt::Stopped { stop: Stop::Time, busiest: Some(2), .. })), "{outcome:?}");
    }
}

#[test]
fn shared_terms_are_compared_without_being_written_out() {
    let rules = "f(0) -> leaf; f(s(x)) -> p(f(x), f(x)); g(0) -> leaf; g(s(x)) -> p(g(x), g(x)); same(x, x) -> true;
        apart(x, y) -> true if x != y";
    let (left, right) = (format!("f({})", numeral(200)), format!("g({})", numeral(200)));
    for strategy in BOTH {
        let term = format!("q(z, same({left}, {right}), apart({left}, s({right})))");
        Run::new(rules, &term, strategy).gives("q(z, true, true)");
    }
    assert!(matches!(Run::new(rules, &left, Innermost).outcome, Err(Halt::Stopped { stop: Stop::Size, .. })));
}

#[test]
fn a_term_a_million_deep_is_computed_and_compared() {
    let rules = format!("{ARITHMETIC}; check(x, x) -> x");
    let million = numeral(1_000_000);
    let term = format!("check(times({0}, {0}), plus({million}, 0))", numeral(1000));
    for strategy in BOTH {
        Run::new(&rules, &term, strategy).gives(&million);
    }
}

#[test]
fn many_rules_and_huge_rules_compile() {
    let chain: Vec<_> = (0..10_000).map(|index| format!("next(c{index}, x) -> p(c{}, x)", index + 1)).collect();
    let huge = format!("f({}) -> {}; g(x) -> s(x)", nested("s", 100_000, "x"), nested("g", 100_000, "x"));
    for strategy in BOTH {
        Run::new(&chain.join(";"), &nested("s", 400, "next(c9999, a)"), strategy).gives(&nested(
            "s",
            400,
            "p(c10000, a)",
        ));
        Run::new(&huge, &format!("f({})", numeral(100_001)), strategy).gives(&numeral(100_001));
    }
}
