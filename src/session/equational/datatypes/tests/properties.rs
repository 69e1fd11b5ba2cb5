//! The checks of coverage and termination, on random definitions.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Session, Status, run, session};

/// Calls of `f` and functions that shrink or enlarge, over `x` and `y`.
fn body() -> impl Strategy<Value = String> {
    prop::sample::select(vec!["x", "y", "0"]).prop_map(String::from).prop_recursive(3, 8, 2, |inner| {
        let shapes = vec!["f(@, %)", "f(@, %)", "s(@)", "pred(@)", "(if @ = 0 then % else 0)", "(@ + %)"];
        (prop::sample::select(shapes), inner.clone(), inner)
            .prop_map(|(shape, a, b)| shape.replace('@', &a).replace('%', &b))
    })
}

/// A pattern is some successors on zero, or on a variable.
fn matches((successors, is_open): (usize, bool), value: usize) -> bool {
    value == successors || is_open && value > successors
}

proptest! {
    #![proptest_config(Config { cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_definition_is_accepted_just_if_each_call_has_one_equation(
        rows in prop::collection::vec([(0..2usize, any::<bool>()), (0..2usize, any::<bool>())], 1..4),
    ) {
        let pattern = |(depth, is_open): (usize, bool), name| {
            format!("{}{}{}", "s(".repeat(depth), if is_open { name } else { "0" }, ")".repeat(depth))
        };
        let equations: Vec<String> = rows.iter().map(|row| format!("f({}, {}) = 0", pattern(row[0], "x"), pattern(row[1], "y"))).collect();
        let outcome = run(&mut Session::new(), &format!("datatype nat = 0 | s(nat); define {{ {} }}", equations.join("; ")));
        let applying = |call: usize| rows.iter().filter(|row| matches(row[0], call / 3) && matches(row[1], call % 3)).count();
        prop_assert_eq!(outcome.status() == Status::Ok, (0..9).all(|call| applying(call) == 1));
    }

    #[test]
    fn what_is_said_to_terminate_does(first in body(), second in body()) {
        let mut session = session("set timeout 20; define { pred(0) = 0; pred(s(x)) = x }");
        let script = format!("define {{ f(0, y) = y; f(s(x), 0) = {}; f(s(x), s(y)) = {second} }}", first.replace('y', "x"));
        if run(&mut session, &script).result["terminates"] == true {
            prop_assert_eq!(run(&mut session, "normalize f(2, 1) + f(1, 2) + f(2, 0)").status(), Status::Ok, "{}", script);
        }
    }
}
