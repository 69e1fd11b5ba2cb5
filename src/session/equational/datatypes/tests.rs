use num_bigint::BigInt;

use super::super::{Theory, saved_lines};
use super::{InductiveGoal, inductive_goal, show_clause};
use crate::report::{Outcome, Status};
use crate::rewriting::induct::library::{Function, Scheme, Type};
use crate::rewriting::induct::program::{Clause, Kind, Program, Role};
use crate::rewriting::term::{Equation, Term, TermExt};
use crate::run::{Budget, Limits};
use crate::session::terms::Reader;
use crate::session::{Failure, Session};
use crate::syntax::parse_formula;

const PRELUDE: &str = "set trace off
    datatype nat = 0 | s(nat)
    datatype list(a) = nil | cons(a, list(a))
    define { x + 0 = x; x + s(y) = s(x + y) }
    define { le(0, y) = true; le(s(x), 0) = false; le(s(x), s(y)) = le(x, y) }
    define { app(nil, ys) = ys; app(cons(x, xs), ys) = cons(x, app(xs, ys)) }
    define { len(nil) = 0; len(cons(x, xs)) = s(len(xs)) }\n";

fn budget() -> Budget {
    Budget::new(Limits { time: None, megabytes: None, interrupt: Default::default(), progress: None })
}

fn run(session: &mut Session, script: &str) -> Outcome {
    let mut outcomes = session.run(script);
    let last = outcomes.pop().unwrap();
    outcomes.iter().for_each(|outcome| assert!(outcome.error().is_none(), "{:?}", outcome.error()));
    last
}

fn session(script: &str) -> Session {
    let mut session = Session::new();
    run(&mut session, &format!("{PRELUDE}{script}\nshow"));
    session
}

fn last(script: &str) -> Outcome {
    run(&mut Session::new(), &format!("{PRELUDE}{script}"))
}

/// The message of the last command's error, and the text that it points at.
fn refusal(script: &str) -> (String, String) {
    let outcome = last(script);
    let error = outcome.error().unwrap_or_else(|| panic!("{script} is accepted"));
    (error.message().to_owned(), error.place().unwrap().culprit.clone())
}

fn try_goal(session: &mut Session, text: &str) -> Result<Option<InductiveGoal>, Failure> {
    let tree = parse_formula(text, &session.theory.signature.lexicon).unwrap();
    inductive_goal(&tree, &mut session.theory, &budget())
}

fn goal(session: &mut Session, text: &str) -> InductiveGoal {
    try_goal(session, text).unwrap().unwrap()
}

fn assume(session: &mut Session, name: &str, text: &str) {
    let goal = goal(session, text);
    session.theory.add_inductive_theorem(name.into(), &goal);
}

/// The goal's program, which is checked to be well sorted.
fn program(session: &mut Session, text: &str) -> (Program, Clause) {
    let (program, clause) = goal(session, text).program().unwrap();
    let check = |equation: &Equation, mut sorts: Vec<Option<usize>>| {
        sorts.resize(sorts.len().max(equation.var_limit() as usize), None);
        let mut sort = |term: &Term, wanted: usize| match term.as_var() {
            Some(variable) => assert_eq!(*sorts[variable as usize].get_or_insert(wanted), wanted),
            None => assert_eq!(program.sort_of(term, &[]), wanted),
        };
        for call in equation.terms().flat_map(|term| (0..term.len()).map(|offset| term.at(offset))) {
            let wanted = call.root().map_or(&[][..], |root| &program.symbol(root).arguments);
            call.args().zip(wanted).for_each(|(argument, &wanted)| sort(argument, wanted));
        }
        equation.left.root().inspect(|&root| sort(&equation.right, program.symbol(root).result));
    };
    program.symbols.iter().flat_map(|symbol| &symbol.equations).for_each(|equation| check(equation, Vec::new()));
    for clause in program.givens.iter().map(|given| &given.clause).chain([&clause]) {
        check(&clause.equation, clause.sorts.iter().copied().map(Some).collect());
    }
    (program, clause)
}

/// The name and result sort of each function.
fn functions(program: &Program) -> Vec<String> {
    let symbols = program.signature.symbols().filter(|&symbol| program.symbol(symbol).role != Role::Constructor);
    symbols
        .map(|symbol| {
            format!("{}: {}", program.signature.name(symbol), program.sorts[program.symbol(symbol).result].name)
        })
        .collect()
}

fn theorems(session: &Session) -> Vec<&str> {
    session.theory.inductive.iter().map(|theorem| &*theorem.name).collect()
}

fn reloaded(theory: &Theory) -> Session {
    let (lines, mut copy) = (saved_lines(theory), Session::new());
    run(&mut copy, &format!("{}\nshow", lines.join("\n")));
    assert_eq!(saved_lines(&copy.theory), lines);
    copy
}

#[test]
fn sorts_are_inferred_as_generally_as_they_can_be() {
    let outcome = last("define { both(xs, ys) = len(twice(xs)) + len(twice(cons(ys, nil))); twice(xs) = app(xs, xs) }");
    assert_eq!(outcome.result["sorts"]["twice"], "list(a) -> list(a)");
    assert_eq!(outcome.result["sorts"]["both"], "list(a), b -> nat");
    assert_eq!(last("symbol id : nat -> nat; define id(x) = x").result["sorts"]["id"], "nat -> nat");
}

#[test]
fn a_bad_declaration_or_definition_is_refused_at_its_place() {
    for (script, message, culprit) in [
        ("define f(x) = s(x) + cons(x, nil)", "has the sort list(a), where nat is needed", "cons(x, nil)"),
        ("define f(x) = cons(x, x)", "this variable has the sort", "x"),
        ("define f(x) = if len(x) then 0 else 1", "where bool is needed", "len(x)"),
        ("symbol f : a -> a; define f(x) = s(x)", "where a is needed", "s(x)"),
        ("symbol f : a -> nat; define { f(0) = 0; f(s(x)) = 0 }", "only a part of the sort", "f(0)"),
        ("define f(x) = lenn(x)", "`lenn` is not defined", "lenn(x)"),
        ("define f(x + y) = x", "`+` is not a constructor", "x + y"),
        ("define f(x, x) = x", "occurs twice", "x"),
        ("define f(x) = y", "does not occur on the left", "y"),
        ("define len(x) = 0", "defined already", "len(x)"),
        ("define x = 0", "does not start with the function", "x = 0"),
        (
            "define { f(nil, y) = 0; f(cons(x, xs), 0) = 0 }",
            "no equation applies to f(cons(x, y), s(z))",
            "f(nil, y) = 0",
        ),
        ("define { f(x, 0) = 0; f(s(x), y) = 0 }", "two equations apply to f(s(x), 0)", "f(s(x), y)"),
        ("define f(x) = 0 if x = 1", "no equation applies to f(x) when x != s(0)", "f(x) = 0 if x = 1"),
        (
            "define { f(x, y) = x if le(x, y); f(x, y) = y if le(y, x) }",
            "when le(x, y) and le(y, x)",
            "f(x, y) = y if le(y, x)",
        ),
        ("define f(x) = if x then 0", "has no `else`", "if"),
        ("define f(x) = s(if x) + 1", "has no `then`", "if"),
        ("define f(x) = if x then x else x or x", "cannot follow `else`", "or"),
        ("datatype stream = more(nat, stream)", "has no finite value", "stream"),
        ("datatype d = c((d -> nat)) | e", "recursive through a function", "d"),
        ("datatype box = put(a)", "there is no sort `a`", "a"),
        ("datatype box = put(list)", "takes 1 argument", "list"),
        ("datatype box = nil", "has a sort already", "nil"),
        ("datatype nat = one", "there is a sort `nat` already", "nat"),
        ("symbol f : natt -> nat", "there is no sort `natt`", "natt"),
        ("normalize 99999999999999999999999", "numeral is too large", "99999999999999999999999"),
        ("delete list", "needs `list`", "list"),
        ("check weather", "cannot be checked", "weather"),
    ] {
        let (said, pointed) = refusal(script);
        assert!(said.contains(message), "{script}: {said}");
        assert_eq!(pointed, culprit, "{script}");
    }
}

#[test]
fn termination_is_shown_only_where_it_holds() {
    let minus = "define { x - 0 = x; 0 - s(y) = 0; s(x) - s(y) = x - y }\n";
    for (script, terminates) in [
        ("define { a(0, y) = s(y); a(s(x), 0) = a(x, 1); a(s(x), s(y)) = a(x, a(s(x), y)) }", true),
        ("define { f(x, 0) = x; f(x, s(y)) = f(y, x) }", true),
        ("define { even(0); even(s(x)) = odd(x); not odd(0); odd(s(x)) = even(x) }", true),
        ("define { d(0, y) = 0; d(s(x), y) = s(d(x - y, y)) }", true),
        ("datatype t = l | n(t, t); define { r(l) = l; r(n(l, x)) = r(x); r(n(n(x, y), z)) = r(n(x, n(y, z))) }", true),
        ("define f(x) = s(f(x))", false),
        ("define { f(0, y) = 0; f(s(x), y) = f(y, s(x)) }", false),
        ("define { f(0) = 0; f(s(x)) = f(s(x) - x) }", false),
        ("define { f(0) = 0; f(s(x)) = f(x + 1) }", false),
        ("symbol g : nat -> nat; define { f(0) = 0; f(s(x)) = f(g(x)) }", false),
        ("define { f(0) = 0; f(s(x)) = f(if x = 0 then x else s(x)) }", false),
        ("define { c = f(1); f(0) = 0; f(s(x)) = c }", false),
    ] {
        let outcome = last(&format!("{minus}{script}"));
        assert_eq!(outcome.result.get("terminates"), Some(&terminates.into()), "{script}: {:?}", outcome.error());
    }
}

#[test]
fn normalize_computes_with_definitions_and_a_lazy_if() {
    for (script, value) in [
        ("define up(x) = if le(3, x) then nil else cons(x, up(s(x)))\nnormalize up(1)", "cons(1, cons(2, nil))"),
        ("define { e(0) = true; e(s(x)) = if e(x) then false else true }\nnormalize e(1001)", "false"),
        (
            "define { m(x, nil) = false; m(x, cons(y, ys)) = (x = y) or m(x, ys) }\nnormalize m(2, cons(1, cons(2, nil)))",
            "true",
        ),
        ("define { f(x, y) = 0 if x = y or x = 0; f(x, y) = 1 if y != x and x != 0 }\nnormalize f(1, 2)", "1"),
        ("define {\n f(x) = if x = 0\n then 1\n else if(x = 1) then\n 2 else 3\n}\nnormalize f(0) + f(1) + f(2)", "6"),
        ("define f(x, y) = if le(x, y) then s(x) else y\nnormalize f(u + 0, 1)", "if le(u, 1) then s(u) else 1"),
        ("normalize cons(1, nil) = cons(1, nil)", "true"),
        ("normalize not(le(1, 0)) and if(1 != 2, true, false)", "true"),
        ("define { not(0) = 1; not(s(x)) = 0 }\nnormalize not(0)", "1"),
        ("infix :: right 5; datatype seq(a) = z | a :: seq(a)\nnormalize 1 + 1 :: z", "2 :: z"),
        ("normalize 1000000 + 0 outermost", "1000000"),
    ] {
        assert_eq!(last(script).value().unwrap_or_default(), value, "{script}");
    }
}

#[test]
fn terms_with_if_read_back() {
    let mut signature = session("").theory.signature;
    for text in [
        "(if x then y else z) + s(if x = y and not(z) then 0 else if u then v else w)",
        "if (if x then y else z) then (x or y) else (x = (if y then z else u))",
        "(if x then y else z) = if x => y then z else u + v",
    ] {
        let tree = parse_formula(text, &signature.lexicon).unwrap();
        let term = Reader::new(&mut signature).term(&tree, tree.root()).unwrap();
        assert_eq!(signature.show(&term).to_string(), text);
    }
}

#[test]
fn free_symbols_named_like_the_built_in_ones_stay_equational() {
    let mut old = Session::new();
    run(&mut old, "rule if (true, x, y) -> x; rule and(true, x) -> x; show");
    assert!(try_goal(&mut old, "if(and(true, true), a, b) = a").unwrap().is_none());
    let mut mixed = session("axiom e * x = x; rule p(true) -> true");
    let symbols = mixed.theory.signature.len();
    assert!(try_goal(&mut mixed, "e * c = c").unwrap().is_none());
    assert!(try_goal(&mut mixed, "p(true)").unwrap().is_none());
    assert_eq!(mixed.theory.signature.len(), symbols);
}

#[test]
fn an_axiom_with_if_allows_no_equational_disproof() {
    let outcome = run(&mut Session::new(), "axiom f(x) = if true then a else b; prove f(x) = a by completion");
    assert_eq!(outcome.status(), Status::Unknown);
    assert_eq!(run(&mut Session::new(), "axiom f(x) = if true then a else b; complete").status(), Status::Unknown);
}

#[test]
fn a_formula_becomes_a_clause() {
    let mut session = session("");
    for (text, clause, sorts) in [
        ("forall n, m. le(n, m) and n != m => le(s(n), m)", "le(s(n), m) if le(n, m) and n != m", "nat nat"),
        ("not le(s(x), x)", "not(le(s(x), x))", "nat"),
        ("len(app(xs, cons(y, nil))) != 0 if xs = nil", "len(app(xs, cons(y, nil))) != 0 if xs = nil", "list(a) a"),
        ("le(x, y) or le(y, x)", "le(x, y) or le(y, x)", "nat nat"),
        ("x <=> y", "not(x xor y)", "bool bool"),
    ] {
        let goal = goal(&mut session, text);
        assert_eq!(show_clause(&goal.clause.equation, &goal.variables, &session.theory.signature).to_string(), clause);
        assert_eq!(goal.clause.types.iter().map(Type::to_string).collect::<Vec<_>>().join(" "), sorts);
        program(&mut session, text);
    }
    assert!(try_goal(&mut session, "len(0) = 0").is_err());
    assert!(try_goal(&mut session, "exists x. x + x = 2").is_err());
}

#[test]
fn a_program_has_each_instance_after_those_that_it_calls() {
    let mut session = session("define { flat(nil) = nil; flat(cons(x, xs)) = app(x, flat(xs)) }");
    let (found, clause) = program(&mut session, "flat(app(xs, ys)) = app(flat(xs), flat(ys))");
    assert_eq!(functions(&found), ["app: list(a)", "flat: list(a)", "app: list(list(a))"]);
    assert_eq!([found.truth, found.falsity].map(|value| found.signature.name(value)), ["true", "false"]);
    assert!(found.sorts.iter().all(|sort| matches!(sort.kind, Kind::Open) == (sort.name == "a")));
    let left = found.session_term(&clause.equation.left, &mut session.theory.signature);
    assert_eq!(left, goal(&mut session, "flat(app(xs, ys)) = nil").clause.equation.left);

    let (found, _) = program(&mut session, "cons(s(x), xs) != nil");
    let equalities = found.symbols.iter().filter(|symbol| symbol.role == Role::Equal);
    assert_eq!(equalities.map(|symbol| symbol.equations.len()).collect::<Vec<_>>(), [5, 5]);
}

#[test]
fn polymorphic_recursion_is_refused() {
    let mut session = session("symbol f : a, nat -> nat; define { f(x, 0) = 0; f(x, s(y)) = f(cons(x, nil), y) }");
    assert!(goal(&mut session, "f(x, y) = 0").program().is_err_and(|error| error.message().contains("larger sorts")));
}

#[test]
fn plain_rules_count_as_a_definition_if_they_are_one() {
    let mut session = session(
        "axiom x * y = y * x; axiom x * 0 = 0; axiom x * s(y) = x * y + x; rule p(s(x)) -> x; rule loop(x) -> s(loop(x))
         rule m(x, y) -> y if le(x, y); rule m(x, y) -> x if not le(x, y); rule t(0) -> 0; rule t(s(x)) -> g(x) + t(x)",
    );
    let (found, _) = program(&mut session, "m(x * y, t(x)) = p(loop(x))");
    let role = |name: &str| {
        found
            .signature
            .symbols()
            .find(|&symbol| found.signature.name(symbol) == name)
            .map(|symbol| &found.symbol(symbol).role)
    };
    assert_eq!(["*", "m", "t"].map(role), [Some(&Role::Defined { terminates: true }); 3]);
    assert_eq!(["p", "loop", "g"].map(role), [Some(&Role::Free); 3]);
    assert_eq!(found.givens.iter().map(|given| &*given.name).collect::<Vec<_>>(), ["e1", "r9", "r10"]);
    assert_eq!(goal(&mut session, "p(x) = x").constraints(), ["r9".into()]);
    assert!(goal(&mut session, "m(x, y) = x + y").constraints().is_empty());
    assert_eq!(
        run(&mut session, "define square(x) = x * x; normalize square(0)").error().map(|error| error.message()),
        None
    );
}

#[test]
fn axioms_on_an_uninterpreted_sort_constrain_its_lists() {
    let mut session = session("symbol c, d, k : item; symbol g : item -> item; axiom g(x) = x; axiom g(x) = k");
    assert!(!goal(&mut session, "cons(c, nil) = cons(d, nil)").constraints().is_empty());
    assert!(goal(&mut session, "x + y = x").constraints().is_empty());
}

#[test]
fn a_theorem_is_given_at_each_instance_and_goes_with_its_basis() {
    let mut session = session("");
    assume(&mut session, "unit", "app(xs, nil) = xs");
    assume(&mut session, "sum", "len(app(xs, ys)) = len(xs) + len(ys)");
    assume(&mut session, "reflexive", "le(x, x)");
    let (found, _) = program(&mut session, "app(cons(app(xs, ys), nil), zs) = zs");
    assert_eq!(found.givens.iter().map(|given| &*given.name).collect::<Vec<_>>(), ["unit", "unit", "sum", "sum"]);
    assert_eq!(run(&mut session, "show theorems").result["theorems"][2], "le(x, x)");
    assert!(run(&mut session, "axiom unit: a = b").error().is_some());
    assert_ne!(run(&mut session, "prove app(xs, nil) = xs by rewriting").status(), Status::Proved);

    let mut session = reloaded(&session.theory);
    run(&mut session, "delete r1");
    assert_eq!(theorems(&session), ["unit", "reflexive"]);
    assert_eq!(functions(&program(&mut session, "x + 0 = x").0), ["+: nat"]);
    assert!(!goal(&mut session, "x + 0 = x").constraints().is_empty());
    run(&mut session, "undo; delete unit");
    assert_eq!(theorems(&session), ["reflexive"]);
    assert_eq!(run(&mut session, "delete le, app, len, list").result["deleted"].as_array().map(Vec::len), Some(12));
    assert_eq!(run(&mut session, "show datatypes").result["datatypes"], serde_json::json!(["nat = 0 | s(nat)"]));
}

#[test]
fn completeness_is_proved_disproved_or_unknown() {
    for (script, status, stuck) in [
        ("", Status::Proved, None),
        ("rule head(cons(x, xs)) -> x", Status::Disproved, Some("head(nil)")),
        (
            "rule eq(x, x) -> true; rule eq(0, s(y)) -> false; rule eq(s(x), 0) -> false",
            Status::Disproved,
            Some("eq(2, 1)"),
        ),
        ("rule f(x) -> 0 if le(x, 1)", Status::Disproved, Some("f(2)")),
        ("rule f(x) -> 0 if le(0, x)", Status::Unknown, None),
        ("define f(x) = f(s(x))", Status::Unknown, None),
    ] {
        let outcome = last(&format!("{script}\ncheck completeness"));
        assert_eq!(
            (outcome.status(), outcome.result.get("counterexample").and_then(|term| term.as_str())),
            (status, stuck),
            "{script}"
        );
    }
}

#[test]
fn matches_closures_and_integers_are_instantiated_and_saved() {
    let mut session =
        session("datatype { tree = node(nat, forest); forest = none | more(tree, forest) }\nsymbol k : item");
    let Theory { library, signature, .. } = &mut session.theory;
    library.application(signature, 1).unwrap();
    library.numeral(signature, &BigInt::from(-3)).unwrap();
    library.arithmetic(signature, "div", 2).unwrap();
    let defined = Role::Defined { terminates: false };
    let definitions = [
        ("map", 2, &defined, &["map(u, xs) = case(xs, u)"][..]),
        ("case", 2, &Role::Match, &["case(nil, u) = nil", "case(cons(x, xs), u) = cons(apply(u, x), map(u, xs))"]),
        ("over", 1, &Role::Closure, &["apply(over(y), x) = div(x, y)"]),
        ("scale", 1, &defined, &["scale(xs) = map(over('-3'), xs)"]),
        ("head", 1, &defined, &["head(cons(x, xs)) = x"]),
    ];
    let mut group = definitions.map(|(name, arity, role, texts)| {
        let symbol = signature.intern(name, arity).unwrap();
        let equation = |text: &&str| {
            let tree = parse_formula(text, &signature.lexicon).unwrap();
            Reader::new(signature).equation(&tree, tree.root()).unwrap()
        };
        Function { symbol, scheme: None, role: role.clone(), equations: texts.iter().map(equation).collect() }
    });
    let [a, b] = [0, 1].map(Type::Variable);
    let list = |item: &Type| Type::named("list", vec![item.clone()]);
    group[0].scheme = Some(Scheme::new(vec![Type::function(vec![a.clone()], b.clone()), list(&a)], list(&b)));
    library.define(signature, &group, &budget()).unwrap();
    assert_eq!(library.role(group[0].symbol), Some(&Role::Defined { terminates: true }));

    let mut session = reloaded(&session.theory);
    let (found, _) = program(&mut session, "head(scale(xs)) = head(xs)");
    let application = found.symbols.iter().find(|symbol| symbol.role == Role::Apply).unwrap();
    assert_eq!((application.equations.len(), &*found.sorts[application.arguments[0]].name), (1, "(Int -> Int)"));
    assert_eq!(run(&mut session, "normalize head(scale(cons(x, nil)))").value(), Some("div(x, '-3')"));
}

#[test]
fn deep_input_costs_no_stack() {
    let nested = |open: &str, close: &str, depth: usize| format!("{}x{}", open.repeat(depth), close.repeat(depth));
    assert_eq!(last("define f(x) = x + 200000\nnormalize f(1)").value(), Some("200001"));
    assert!(refusal("define f(200000) = 0").0.contains("no equation applies to f(0)"));
    assert!(refusal(&format!("define f(x) = {}", nested("cons(", ", nil)", 20_000))).0.contains("nested too deeply"));
    assert!(refusal(&format!("symbol f : {}", nested("list(", ")", 20_000))).0.contains("nested too deeply"));
    let conditions = nested("if ", " then true else false", 3000);
    assert_eq!(last(&format!("define f(x) = {conditions}\nnormalize f(true)")).value(), Some("true"));
}
