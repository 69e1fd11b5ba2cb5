//! The clauses and programs that goals about datatypes become.

use super::*;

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
fn a_formula_becomes_a_clause() {
    let mut session = session("");
    for (text, clause, sorts) in [
        ("forall u, v. le(u, v) and u != v => le(s(u), v)", "le(s(u), v) if le(u, v) and u != v", "nat nat"),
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
    assert_eq!(found.signature.show(&clause.equation.left).to_string(), "flat(app(x, y))");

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
    assert_eq!(found.givens.iter().map(|given| &*given.name).collect::<Vec<_>>(), ["e1", "r10", "r11"]);
    assert!(goal(&mut session, "p(x) = x").is_constrained());
    assert!(!goal(&mut session, "m(x, y) = x + y").is_constrained());
    assert_eq!(
        run(&mut session, "define square(x) = x * x; normalize square(0)").error().map(|error| error.message()),
        None
    );
}

#[test]
fn axioms_on_an_uninterpreted_sort_constrain_its_lists() {
    let mut session = session("symbol c, d, k : item; symbol g : item -> item; axiom g(x) = x; axiom g(x) = k");
    assert!(goal(&mut session, "cons(c, nil) = cons(d, nil)").is_constrained());
    assert!(!goal(&mut session, "x + y = x").is_constrained());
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
    assert!(goal(&mut session, "x + 0 = x").is_constrained());
    run(&mut session, "undo; delete unit");
    assert_eq!(theorems(&session), ["reflexive"]);
    assert_eq!(run(&mut session, "delete le, app, len, list").result["deleted"].as_array().map(Vec::len), Some(12));
    assert_eq!(run(&mut session, "show datatypes").result["datatypes"], serde_json::json!(["nat = 0 | s(nat)"]));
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
