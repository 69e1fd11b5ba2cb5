//! Terms are read as they are meant, and read back as they are printed.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::*;
use crate::report::{Fixity, Grouping, Lexicon, binding};
use crate::rewriting::term::Term;
use crate::session::formats::{System, write_ari, write_wst};
use crate::syntax::formats::{Problem, Theory, ari, wst};
use crate::syntax::{self, Command, OrderSpec, Splitter, parse_formula};

fn read(signature: &mut Signature, text: &str, as_rule: bool) -> Result<Equation, Error> {
    let tree = parse_formula(text, &signature.lexicon)?;
    let mut reader = Reader::new(signature);
    if as_rule { reader.rule(&tree, tree.root()) } else { reader.equation(&tree, tree.root()) }
}

fn read_problem(problem: &Problem) -> (Signature, Vec<Equation>) {
    let mut signature = Signature::default();
    let equations = problem.rules.iter().map(|tree| Reader::new(&mut signature).equation(tree, tree.root()).unwrap());
    let equations = equations.collect();
    (signature, equations)
}

#[test]
fn formulas_become_equations() {
    for (text, wanted) in [
        ("p(y)", "p(x) = true"),
        ("forall a, b. a * b = b * c", "x * y = y * c"),
        ("forall a. f(a) -> a if p(a) and not a = 'x'", "f(y) = y if p(y) = true and y != 'x'"),
        ("x != 0 => x / x = 1", "x / x = 1 if x != 0"),
    ] {
        let mut signature = Signature::default();
        let equation = read(&mut signature, text, false).unwrap();
        assert_eq!(signature.scope(&[]).equation(&equation, "=").to_string(), wanted);
    }
}

#[test]
fn refusals_point_at_the_cause() {
    for (text, column, words) in [
        ("x -> a", 1, "is a variable"),
        ("f(x) -> g(x, y)", 14, "does not occur on the left"),
        ("f(x) -> x if z = x", 14, "does not occur on the left"),
        ("f(x) -> f(x, x)", 9, "2 arguments here, but 1 argument elsewhere"),
        ("f(a = b) -> a", 5, "where a term is needed"),
        ("a = b or c = d", 7, "only an equation"),
        ("a = b if p or q", 12, "a condition cannot"),
        ("(forall x. p(x)) => a = b", 2, "a condition cannot"),
        ("x * y", 1, "an equation is needed"),
    ] {
        let error = read(&mut Signature::default(), text, true).unwrap_err().located(text, 1, None);
        assert!(error.message().contains(words) && error.hint().is_some(), "{text}: {error}");
        assert_eq!(error.column(), Some(column), "{text}");
    }
}

#[test]
fn files_keep_names_where_they_can() {
    let mut signature = Signature::default();
    let rule = read(&mut signature, "y + -'x' -> 'a b' - y if y = 0", true).unwrap();
    let system =
        System { rules: vec![rule], theories: vec![(Theory::Ac, signature.named("+")[0])], ..System::default() };
    assert_eq!(
        write_wst(&signature, &system),
        "(CONDITIONTYPE JOIN)\n(VAR y)\n(THEORY (AC +))\n(RULES\n  +(y, neg(x)) -> -(a_b, y) | y == 0\n)\n"
    );
    assert_eq!(
        write_ari(&signature, &system),
        "(format CTRS join)\n(fun + 2 :theory AC)\n(fun neg 1)\n(fun x 0)\n(fun - 2)\n(fun |a b| 0)\n(fun |0| 0)\n\
         (rule (+ y (neg x)) (- |a b| y) (= y |0|))\n"
    );
}

#[test]
fn a_million_levels_need_no_stack() {
    let text = format!("{}x{} -> x", "s(".repeat(1_000_000), ")".repeat(1_000_000));
    let mut signature = Signature::default();
    let rule = read(&mut signature, &text, true).unwrap();
    assert!(signature.scope(&[]).equation(&rule, "->").to_string() == text);
    let system = System { rules: vec![rule.clone()], ..System::default() };
    let wst = wst::read(&write_wst(&signature, &system)).unwrap();
    let ari = ari::read(&write_ari(&signature, &system)).unwrap();
    assert!([wst, ari].iter().all(|problem| read_problem(problem).1 == [rule.clone()]));
}

#[rustfmt::skip]
const NAMES: &[&str] = &[
    "+", "-", "-", "-", "*", "/", "^", "@", "\\", "++", "--", "<", ">=", "~", ".", "·", "∧", "mod", "x", "y", "a", "b'",
    "0", "12", "1a", "not", "and", "if", "forall", "true", "by", "weights", "rule", "", " ", "a b", "'", "\n", "#", "(",
    ",", "|", "=", "==", "->", "λ", "ﬁ", "x₁", "é", "𝑥", "’", "neg", "\\u{41}",
];
const INFIXES: &[&str] = &["+", "-", "^", "@", "\\", "++", "--", "<", ">=", "~", ".", "·", "∧", "mod", "y"];

fn lexicons() -> impl Strategy<Value = Lexicon> {
    let fixity = (0..10u8, select(&[Grouping::Left, Grouping::Right, Grouping::None][..]))
        .prop_map(|(level, grouping)| Fixity { binding: binding::level(level), grouping });
    let infixes = prop::collection::vec((select(INFIXES).prop_map(String::from), fixity), 0..8);
    let variables =
        prop::collection::vec((select(&["x", "z", "a", "mod"][..]).prop_map(String::from), any::<bool>()), 0..3);
    (infixes, variables).prop_map(|(infixes, variables)| Lexicon {
        infixes: infixes.into_iter().collect(),
        variables: variables.into_iter().collect(),
    })
}

/// A term that follows the `choices`, and ends in variables when they run out.
fn build(signature: &Signature, choices: &mut impl Iterator<Item = usize>) -> TermBuf {
    match choices.next().unwrap_or(0) {
        choice if choice % 4 == 0 => vec![Cell::var(choice as Var % 3)],
        choice => {
            let symbol = Sym::new(choice / 4 % signature.len());
            term::apply(symbol, (0..signature.arity(symbol)).map(|_| build(signature, choices)).collect::<Vec<_>>())
        }
    }
}

fn random_equation(runner: &mut TestRunner) -> (Signature, Equation) {
    let symbols = prop::collection::vec((select(NAMES), select(&[0, 1, 1, 2, 2, 2, 3][..])), 1..8);
    let sides = prop::collection::vec(prop::collection::vec(0..1000usize, 0..10), 2..7);
    let (lexicon, symbols, sides) = (lexicons(), symbols, sides).new_tree(runner).unwrap().current();
    let mut signature = Signature::default();
    signature.lexicon = lexicon.into();
    for (name, arity) in symbols {
        signature.intern(name, arity).ok();
    }
    let sides: Vec<_> = sides.into_iter().map(|choices| build(&signature, &mut choices.into_iter())).collect();
    let mut equation = Equation::new(sides[0].clone(), sides[1].clone());
    for (index, pair) in sides[2..].chunks_exact(2).enumerate() {
        equation.conditions.push(Literal { left: pair[0].clone(), right: pair[1].clone(), equal: index == 0 });
    }
    (signature, equation.renumbered())
}

/// The equation with its symbols numbered in order of appearance, as a new signature numbers them.
fn up_to_names(equation: &Equation) -> Equation {
    let mut seen = indexmap::IndexSet::new();
    let mut rename = |cell: &Cell| match cell.as_sym() {
        Some(symbol) => Cell::new(Sym::new(seen.insert_full(symbol).0), cell.size()),
        None => *cell,
    };
    equation.map(|term: &Term| term.iter().map(&mut rename).collect())
}

fn command(text: &str, lexicon: &Lexicon) -> Command {
    let mut splitter = Splitter::default();
    splitter.push_line(text);
    let source = splitter.next_command().unwrap_or_else(|| panic!("unfinished: {text}"));
    syntax::parse(&source, lexicon).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[test]
fn printing_and_writing_read_back() {
    let config = Config { cases: 4000, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Config::default() };
    let mut runner = TestRunner::new(config);
    for _ in 0..runner.config().cases {
        let (mut signature, equation) = random_equation(&mut runner);
        let text = format!("axiom {}", signature.scope(&[]).equation(&equation, "="));
        let Command::Axiom { name: None, formula } = command(&text, &signature.lexicon) else { panic!("{text}") };
        assert_eq!(Reader::new(&mut signature).equation(&formula, formula.root()).unwrap(), equation, "{text}");

        let shown: Vec<_> = signature.symbols().map(|symbol| signature.show_symbol(symbol).to_string()).collect();
        let text = format!("order lpo {}", shown.join(" > "));
        let Command::Order(OrderSpec::Lpo(chains)) = command(&text, &signature.lexicon) else { panic!("{text}") };
        let names = chains[0].iter().map(|level| &*level[0].word.text);
        assert!(names.eq(signature.symbols().map(|symbol| signature.name(symbol))), "{text}");

        let both = System { rules: vec![equation.clone()], equations: vec![equation.clone()], ..System::default() };
        let (wst, ari) = (write_wst(&signature, &both), write_ari(&signature, &both));
        for (problem, text) in [(wst::read(&wst), &wst), (ari::read(&ari), &ari)] {
            let problem = problem.unwrap_or_else(|error| panic!("{text}: {error}"));
            assert_eq!(read_problem(&problem).1, [up_to_names(&equation), up_to_names(&equation)], "{text}");
        }
    }
}
