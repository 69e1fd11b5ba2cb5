//! Random problems, checked by naive beta-reduction with de Bruijn indices.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Head, Lambda, Pair, Solution, Type, solve};
use crate::rewriting::unify::Ending;
use crate::run::{Budget, Limits};
use crate::{Outcome, Session, Status};

#[derive(Clone, Debug, PartialEq)]
enum Naive {
    Index(usize),
    Name(Head),
    Fun(Box<Naive>),
    Apply(Box<Naive>, Box<Naive>),
}

use Naive::{Apply, Fun, Index, Name};

impl Naive {
    fn of(term: &Lambda, outer: usize, values: &[(usize, Lambda)]) -> Self {
        let depth = outer + term.binders;
        let head = match (term.head, values.iter().find(|(variable, _)| term.flexible() == Some(*variable))) {
            (_, Some((_, value))) => Self::of(value, 0, &[]),
            (Head::Bound(level), _) => Index(depth - 1 - level),
            (head, _) => Name(head),
        };
        let arguments = term.arguments.iter().map(|argument| Self::of(argument, depth, values));
        let body = arguments.fold(head, |function, argument| Apply(function.into(), argument.into()));
        (0..term.binders).fold(body, |body, _| Fun(body.into()))
    }

    fn map(&self, depth: usize, change: &dyn Fn(usize, usize) -> Self) -> Self {
        match self {
            Index(index) if *index >= depth => change(*index, depth),
            Fun(body) => Fun(body.map(depth + 1, change).into()),
            Apply(function, argument) => Apply(function.map(depth, change).into(), argument.map(depth, change).into()),
            other => other.clone(),
        }
    }

    fn normal(&self) -> Self {
        match self {
            Fun(body) => Fun(body.normal().into()),
            Apply(function, argument) => match function.normal() {
                Fun(body) => {
                    let lifted = |by| argument.map(0, &|index, _| Index(index + by));
                    body.map(0, &|index, depth| if index == depth { lifted(depth) } else { Index(index - 1) }).normal()
                }
                function => Apply(function.into(), argument.normal().into()),
            },
            other => other.clone(),
        }
    }

    /// The normal form with `fun ... . a` for every free variable, which solves all flex-flex pairs.
    fn flattened(&self) -> Self {
        let mut head = self;
        while let Apply(function, _) = head {
            head = function;
        }
        match self {
            _ if matches!(head, Name(Head::Free(_))) => Name(Head::Constant(0)),
            Fun(body) => Fun(body.flattened().into()),
            Apply(function, argument) => Apply(function.flattened().into(), argument.flattened().into()),
            other => other.clone(),
        }
    }
}

fn function(arity: usize) -> Type {
    Type(vec![Type::default(); arity])
}

fn constants() -> Vec<Type> {
    vec![function(0), function(1), function(2), Type(vec![function(1)])]
}

fn variables() -> Vec<Type> {
    vec![function(0), function(1), function(2), Type(vec![function(1)])]
}

fn heads(bound: &[Type], free: &[Type]) -> Vec<(Head, Type)> {
    let numbered = |head: fn(usize) -> Head, types: &[Type]| (0..).map(head).zip(types.to_vec()).collect::<Vec<_>>();
    [numbered(Head::Bound, bound), numbered(Head::Constant, &constants()), numbered(Head::Free, free)].concat()
}

/// With `patterns`, free variables get distinct bound variables as arguments.
fn random(wanted: &Type, bound: &[Type], depth: usize, patterns: bool, dice: &mut dyn FnMut() -> usize) -> Lambda {
    let bound = [bound, &wanted.0].concat();
    let mut choices = heads(&bound, &variables());
    choices.retain(|(_, its_type)| depth > 0 || its_type.0.is_empty());
    let (head, its_type) = choices.swap_remove(dice() % choices.len());
    let mut unused: Vec<usize> = (0..bound.len()).collect();
    let argument = |part: &Type| {
        if !patterns || !matches!(head, Head::Free(_)) {
            return random(part, &bound, depth - 1, patterns, dice);
        }
        let fitting: Vec<usize> = unused.iter().copied().filter(|&level| bound[level] == *part).collect();
        let level = fitting[dice() % fitting.len()];
        unused.retain(|&other| other != level);
        Lambda::bound(level, part, bound.len())
    };
    Lambda { binders: wanted.0.len(), head, arguments: its_type.0.iter().map(argument).collect() }
}

/// Every term without free variables that has at most `size` heads.
fn ground(wanted: &Type, bound: &[Type], size: usize) -> Vec<Lambda> {
    let (bound, mut all) = ([bound, &wanted.0].concat(), Vec::new());
    for (head, its_type) in heads(&bound, &[]).into_iter().filter(|_| size > 0) {
        let mut partial = vec![Lambda { binders: wanted.0.len(), head, arguments: Vec::new() }];
        for part in &its_type.0 {
            let longer = |term: &Lambda| {
                let with = |last| Lambda { arguments: [&term.arguments[..], &[last]].concat(), ..term.clone() };
                ground(part, &bound, size - term.size()).into_iter().map(with).collect::<Vec<_>>()
            };
            partial = partial.iter().flat_map(longer).collect();
        }
        all.extend(partial);
    }
    all
}

fn solved(pairs: Vec<Pair>) -> (Vec<Solution>, Ending) {
    solve(pairs, (&variables(), &constants()), Some(4), &Budget::new(Limits::default()), &mut |_| {})
}

fn check(rolls: Vec<usize>, patterns: bool) {
    let mut rolls = rolls.into_iter().cycle();
    let mut dice = || rolls.next().unwrap();
    let its_type = if patterns { Type(vec![function(0), function(1), function(0)]) } else { function(dice() % 2) };
    let pair = [(); 2].map(|()| random(&its_type, &[], 2, patterns, &mut dice));
    let sides = |values: &[(usize, Lambda)]| pair.each_ref().map(|side| Naive::of(side, 0, values).normal());
    let (solutions, ending) = solved(vec![pair.clone()]);
    for Solution { values, pairs } in &solutions {
        let [left, right] = sides(values);
        assert!(left == right || !pairs.is_empty() && left.flattened() == right.flattened(), "{pair:?}");
        assert!(pairs.iter().flatten().all(|side| side.flexible().is_some()));
    }
    if patterns {
        assert!(ending == Ending::Exhausted && solutions.len() <= 1 && solutions.iter().all(|it| it.pairs.is_empty()));
    }
    if ending != Ending::Exhausted {
        return;
    }
    let candidates: Vec<Vec<Lambda>> = variables().iter().map(|its_type| ground(its_type, &[], 3)).collect();
    for _ in 0..40 {
        let values: Vec<_> =
            candidates.iter().map(|all| all[dice().pow(2) % 1009 % all.len()].clone()).enumerate().collect();
        let [left, right] = sides(&values);
        assert!(left != right || solutions.iter().any(|solution| may_become(solution, &values)), "{pair:?} {values:?}");
    }
}

/// Whether the rigid parts of the solution agree with the ground values, and its flexible parts can reach the
/// bound variables that those use.
fn may_become(solution: &Solution, values: &[(usize, Lambda)]) -> bool {
    fn uses(term: &Lambda, level: usize) -> bool {
        term.head == Head::Bound(level) || term.arguments.iter().any(|argument| uses(argument, level))
    }
    fn fits(general: &Lambda, ground: &Lambda, outer: usize) -> bool {
        let depth = outer + general.binders;
        let mut arguments = general.arguments.iter().zip(&ground.arguments);
        match general.head {
            Head::Free(_) => (0..depth).all(|level| uses(general, level) || !uses(ground, level)),
            head => head == ground.head && arguments.all(|(general, ground)| fits(general, ground, depth)),
        }
    }
    solution.values.iter().all(|(variable, value)| fits(value, &values[*variable].1, 0))
}

proptest! {
    #![proptest_config(Config { cases: 1500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn answers_unify_and_cover_small_solutions(rolls in prop::collection::vec(0..1000_usize, 200)) {
        check(rolls, false);
    }

    #[test]
    fn patterns_are_decided(rolls in prop::collection::vec(0..1000_usize, 200)) {
        check(rolls, true);
    }
}

fn last(script: &str) -> Outcome {
    Session::new().run(script).pop().unwrap()
}

fn unifiers(script: &str) -> String {
    last(script).result["unifiers"].to_string()
}

#[test]
fn only_fun_or_a_declaration_makes_a_problem_higher_order() {
    assert_eq!(unifiers("unify u(x) = u(a)"), r#"[{"x":"a"}]"#);
    assert_eq!(unifiers("rule u(b) -> b\nvars u\nunify u(x) = u(a)"), r#"[{"x":"a"}]"#);
    assert_eq!(unifiers("vars u\nunify 'u'(x) = a"), "[]");
    assert_eq!(unifiers("vars u\nunify u(a) = a"), r#"[{"u":"fun x. a"},{"u":"fun x. x"}]"#);
    assert_eq!(unifiers("unify fun y. X(y) = fun y. 'Z'(y)"), r#"[{"X":"fun x. 'Z'(x)"}]"#);
}

#[test]
fn a_subject_keeps_its_variables() {
    assert_eq!(unifiers("match fun y. f(y, a) = fun y. X(y)"), "[]");
    assert_eq!(unifiers("match fun y. X(y) = fun y. f(X(y))"), r#"[{"X":"fun x. f(X(x))"}]"#);
}

#[test]
fn functions_read_back() {
    let printed = "fun x. (fun y. y + x) * g(fun y. -y, x)";
    assert_eq!(unifiers(&format!("unify X = {printed}")), format!(r#"[{{"X":"{printed}"}}]"#));
}

#[test]
fn refusals_point_at_their_place() {
    let column = |script: &str| last(script).error().unwrap().column();
    assert_eq!(column("unify fun x. x(x) = Y"), Some(16));
    assert_eq!(column("ac +\nunify fun x. x + a = Y"), Some(16));
    assert_eq!(column("unify fun x. x = 0"), Some(16));
    for depth in [199, 200, 100_000] {
        let deep = format!("unify X = fun x. {}x{}", "f(".repeat(depth), ")".repeat(depth));
        assert_eq!(last(&deep).status(), if depth < 200 { Status::Ok } else { Status::Error });
    }
}

#[test]
fn a_huge_unifier_is_unknown() {
    let doublings: String = (0..40).map(|index| format!(", x{index} = g(x{0}, x{0})", index + 1)).collect();
    assert_eq!(last(&format!("unify Y = fun y. y{doublings}")).status(), Status::Unknown);
}
