//! Declarations and definitions: their sorts, their refusals and their use.

use super::*;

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
        ("normalize 1000 + 0 outermost", "1000"),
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
fn an_axiom_with_if_allows_no_equational_disproof() {
    let outcome = run(&mut Session::new(), "axiom f(x) = if true then a else b; prove f(x) = a by completion");
    assert_eq!(outcome.status(), Status::Unknown);
    assert_eq!(run(&mut Session::new(), "axiom f(x) = if true then a else b; complete").status(), Status::Unknown);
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
fn deep_input_costs_no_stack() {
    let nested = |open: &str, close: &str, depth: usize| format!("{}x{}", open.repeat(depth), close.repeat(depth));
    assert_eq!(last("define f(x) = x + 50000\nnormalize f(1)").value(), Some("50001"));
    assert!(refusal("define f(50000) = 0").0.contains("no equation applies to f(0)"));
    assert!(refusal(&format!("define f(x) = {}", nested("cons(", ", nil)", 20_000))).0.contains("nested too deeply"));
    assert!(refusal(&format!("symbol f : {}", nested("list(", ")", 20_000))).0.contains("nested too deeply"));
    let conditions = nested("if ", " then true else false", 3000);
    assert_eq!(last(&format!("define f(x) = {conditions}\nnormalize f(true)")).value(), Some("true"));
}
