//! The fast engines against the stepper and a recursive definition, on random systems.

use proptest::prelude::{ProptestConfig, any, proptest};
use proptest::test_runner::RngSeed;

use crate::rewriting::evaluate::divergence::{Demand, Site, recurrence};
use crate::rewriting::evaluate::stepper::Stepper;
use crate::rewriting::evaluate::system::System;
use crate::rewriting::evaluate::{Engine, Strategy, eager, evaluate, lazy};
use crate::rewriting::term::{
    Bindings, Cell, Equation, Literal, Sym, Term, TermBuf, TermExt, Var, apply, instance, matches,
};
use crate::rewriting::unify::Unifier;
use crate::run::{Budget, Limits, Stop, deep};

/// The first symbols have no rules.
const ARITIES: [usize; 11] = [0, 0, 1, 2, 3, 0, 1, 2, 1, 3, 4];
const CONSTRUCTORS: usize = 5;
/// So small that the collector runs all the time.
const TINY_HEAP: usize = 0;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Any,
    Terminating,
    /// Terminating, left-linear and without overlaps, so that normal forms are unique.
    Convergent,
}

struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % limit
    }

    /// A term over the first `symbols` symbols, in which `parts` may stand anywhere.
    fn term(&mut self, depth: usize, symbols: usize, parts: &[TermBuf]) -> TermBuf {
        if !parts.is_empty() && self.below(depth + 2) < 1 + usize::from(depth == 0) {
            return parts[self.below(parts.len())].clone();
        }
        let symbol = self.below(if depth == 0 { 2 } else { symbols });
        apply(Sym::new(symbol), (0..ARITIES[symbol]).map(|_| self.term(depth - 1, symbols, parts)))
    }

    fn rule(&mut self, kind: Kind) -> Equation {
        let root = CONSTRUCTORS + self.below(ARITIES.len() - CONSTRUCTORS);
        let symbols = if kind != Kind::Convergent && self.below(4) == 0 { ARITIES.len() } else { CONSTRUCTORS };
        let pool: Vec<_> = (0..4).map(|variable| vec![Cell::var(variable)]).collect();
        let arguments = (0..ARITIES[root]).map(|_| {
            let depth = self.below(3);
            self.term(depth, symbols, &pool)
        });
        let mut left = apply(Sym::new(root), arguments);
        if kind == Kind::Convergent || self.below(2) == 0 {
            (0..).zip(left.iter_mut().filter(|cell| cell.is_var())).for_each(|(fresh, cell)| *cell = Cell::var(fresh));
        }
        let mut parts: Vec<_> = (1..left.len()).map(|offset| left.at(offset).to_vec()).collect();
        // A call on a part of the first argument decreases in the lexicographic path ordering.
        if let Some(smaller) = left.args().next().and_then(|first| first.args().last()) {
            let others = (1..ARITIES[root]).map(|_| self.term(1, root, &parts));
            let call = apply(Sym::new(root), [smaller.to_vec()].into_iter().chain(others));
            parts.extend([call.clone(), call]);
        }
        let symbols = if kind == Kind::Any { ARITIES.len() } else { root };
        let mut rule = Equation::new(left, self.term(2, symbols, &parts));
        for _ in 0..self.below(5).saturating_sub(2) {
            let (left, right) = (self.term(1, symbols, &parts), self.term(0, symbols, &parts));
            rule.conditions.push(Literal { left, right, equal: self.below(2) == 0 });
        }
        rule
    }

    fn problem(&mut self, kind: Kind) -> (Vec<Equation>, TermBuf) {
        let mut rules = Vec::<Equation>::new();
        for _ in 0..4 + self.below(30) {
            let rule = self.rule(kind);
            if kind == Kind::Convergent && rules.iter().any(|earlier| overlap(&earlier.left, &rule.left)) {
                continue;
            }
            // A twin with the opposite last condition shares its code with the rule.
            let mut twin = Equation { right: self.term(1, CONSTRUCTORS, &[]), ..rule.clone() };
            twin.conditions.last_mut().into_iter().for_each(|last| last.equal ^= true);
            rules.extend((!twin.conditions.is_empty()).then_some(twin).into_iter().chain([rule]));
        }
        let variables: Vec<_> = (0..self.below(2) as Var).map(|variable| vec![Cell::var(variable)]).collect();
        let parts: Vec<_> = (0..ARITIES[CONSTRUCTORS - 1]).map(|_| self.term(4, ARITIES.len(), &variables)).collect();
        (rules, apply(Sym::new(CONSTRUCTORS - 1), parts))
    }
}

fn overlap(first: &Term, second: &Term) -> bool {
    let mut unifier = Unifier::default();
    let (left, right) = (unifier.add(first, 0), unifier.add(second, first.var_limit()));
    unifier.unify(left, right)
}

/// Innermost evaluation by its recursive definition. It gives up on what takes long.
struct Definition<'a> {
    rules: &'a [Equation],
    fuel: usize,
    reached: Vec<Site>,
}

impl<'a> Definition<'a> {
    fn new(rules: &'a [Equation]) -> Self {
        Self { rules, fuel: 20_000, reached: Vec::new() }
    }

    fn normal_form(&mut self, term: &Term) -> Option<TermBuf> {
        self.fuel = self.fuel.checked_sub(term.len())?;
        let Some(symbol) = term.root() else { return Some(term.to_vec()) };
        let arguments = term.args().map(|argument| deep(|| self.normal_form(argument)));
        let call = apply(symbol, arguments.collect::<Option<Vec<_>>>()?);
        'rules: for (index, rule) in self.rules.iter().enumerate() {
            let mut bindings = Bindings::default();
            if !matches(&rule.left, &call, &mut bindings) {
                continue;
            }
            self.reached.push(Site { rule: index, in_condition: true, demand: Demand::Eager });
            for condition in rule.map(|term| instance(term, &bindings)).conditions {
                if !self.holds(&condition)? {
                    continue 'rules;
                }
            }
            self.reached.push(Site { rule: index, in_condition: false, demand: Demand::Eager });
            return deep(|| self.normal_form(&instance(&rule.right, &bindings)));
        }
        Some(call)
    }

    fn holds(&mut self, condition: &Literal) -> Option<bool> {
        let (left, right) = deep(|| self.normal_form(&condition.left).zip(self.normal_form(&condition.right)))?;
        Some(if condition.equal { left == right } else { left != right && left.is_ground() && right.is_ground() })
    }
}

/// What the stepper alone makes of `term`, if it stays small.
fn stepped(system: &System<'_>, rules: &[Equation], term: &Term, strategy: Strategy) -> Option<TermBuf> {
    let budget = Budget::new(Limits::default());
    let mut stepper = Stepper::new(system, term, strategy, &budget);
    let mut holds = |condition: &Literal| Definition::new(rules).holds(condition).ok_or(Stop::Size.into());
    while stepper.step(&mut holds).ok()?.is_some() {}
    stepper.is_done().then(|| stepper.term().to_vec())
}

/// Checks that the steps shown form a derivation from `term`.
fn evaluated(rules: &[&Equation], term: &Term, strategy: Strategy, shown_steps: usize) -> TermBuf {
    let mut current = term.to_vec();
    let outcome = evaluate(
        rules,
        term,
        strategy,
        shown_steps,
        &mut |step| {
            let mut bindings = Bindings::default();
            assert_eq!(step.before, current);
            assert!(matches(&rules[step.rule].left, step.before.at(step.offset), &mut bindings));
            assert_eq!(step.after.at(step.offset), instance(&rules[step.rule].right, &bindings));
            current = step.after.to_vec();
        },
        &Budget::new(Limits::default()),
    );
    outcome.unwrap().term
}

fn check(seed: u64, kind: Kind, strategy: Strategy) {
    let (owned, term) = Dice(seed).problem(kind);
    let mut definition = Definition::new(&owned);
    let Some(expected) = definition.normal_form(&term) else { return };
    let (rules, budget) = (owned.iter().collect::<Vec<_>>(), Budget::new(Limits::default()));
    let system = System::new(&rules, &term);
    let fast = match strategy {
        Strategy::Innermost => eager::Machine::new(&system, TINY_HEAP, &budget).unwrap().normal_form(&term, &budget),
        Strategy::Outermost => lazy::Reducer::new(&system, TINY_HEAP, &budget).normal_form(&term, &budget),
    };
    let (fast, whole) = (fast.unwrap(), evaluated(&rules, &term, strategy, 0));
    assert_eq!(evaluated(&rules, &term, strategy, 10_000), whole);
    assert!(definition.reached.iter().all(|&site| recurrence(&system, site).is_none()));
    if strategy == Strategy::Innermost || kind == Kind::Convergent {
        assert_eq!((&fast, &whole), (&expected, &expected));
        assert!(stepped(&system, &owned, &term, strategy).is_none_or(|stepped| stepped == fast));
    } else {
        // Without confluence the result is one of several, but no rule may apply to it.
        let plain = || owned.iter().filter(|rule| rule.conditions.is_empty());
        let mut subterms = [&fast, &whole].into_iter().flat_map(|term| (0..term.len()).map(|offset| term.at(offset)));
        assert!(subterms.all(|subterm| plain().all(|rule| !matches(&rule.left, subterm, &mut Bindings::default()))));
        assert_eq!(lazy::Reducer::new(&system, TINY_HEAP, &budget).normal_form(&fast, &budget).unwrap(), fast);
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn innermost_engines_agree_on_any_system(seed in any::<u64>()) {
        check(seed, Kind::Any, Strategy::Innermost);
    }

    #[test]
    fn innermost_engines_agree_on_terminating_systems(seed in any::<u64>()) {
        check(seed, Kind::Terminating, Strategy::Innermost);
    }

    #[test]
    fn outermost_engines_agree_on_convergent_systems(seed in any::<u64>()) {
        check(seed, Kind::Convergent, Strategy::Outermost);
    }

    #[test]
    fn graph_reduction_reaches_a_normal_form(seed in any::<u64>()) {
        check(seed, Kind::Terminating, Strategy::Outermost);
    }
}
