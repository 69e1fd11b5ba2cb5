use super::order::{Assumed, Family, GroundOrder};
use super::passive::{BYTES_PER_PAIR, Pair, Passive};
use super::problem::{Conjecture, Problem};
use super::prover::{Ending, Prover};
use super::strategy::PLAIN;
use crate::rewriting::derivation::Fact;
use crate::rewriting::term::{Cell, Equation, Signature, Sym, TermBuf, apply, substitute};
use crate::run::{Budget, Limits};
use crate::session::Reader;
use crate::syntax::parse_formula;

fn equation(text: &str, signature: &mut Signature) -> Equation {
    let tree = parse_formula(text, &signature.lexicon).unwrap();
    Reader::new(signature).equation(&tree, tree.root()).unwrap()
}

/// Every term of at most this depth over a binary and a unary symbol.
fn terms(leaves: &[Cell], depth: usize) -> Vec<TermBuf> {
    let mut all: Vec<TermBuf> = leaves.iter().map(|&leaf| vec![leaf]).collect();
    if depth > 0 {
        let smaller = terms(leaves, depth - 1);
        all.extend(smaller.iter().map(|part| apply(Sym::new(1), [part])));
        all.extend(smaller.iter().flat_map(|left| smaller.iter().map(move |right| apply(Sym::new(2), [left, right]))));
    }
    all
}

#[test]
fn a_comparison_under_an_assumption_holds_of_every_instance_that_fits() {
    let (open, ground) = (terms(&[Cell::var(0), Cell::var(1)], 2), terms(&[Cell::new(Sym::new(0), 1)], 2));
    let families =
        [Family::Kbo(Vec::new()), Family::Kbo(vec![1, 0, 1]), Family::Lpo(vec![false; 3]), Family::Lpo(vec![true; 3])];
    for family in families {
        let order = GroundOrder { family, ranks: vec![0, 2, 1], least: Sym::new(0) };
        let pairs = |terms: &[TermBuf]| {
            terms.iter().flat_map(|s| terms.iter().map(move |t| [s.clone(), t.clone()])).collect::<Vec<_>>()
        };
        let mut values = pairs(&ground);
        for [s, t] in &values {
            assert_eq!(u8::from(order.always_greater(s, t)) + u8::from(order.always_greater(t, s)), u8::from(s != t));
        }
        values.retain(|[x, y]| order.always_greater(x, y));
        for sides in pairs(&open).iter().filter(|[s, t]| order.greater(s, t, &Assumed::default().with_greater(0, 1))) {
            for value in values.iter().step_by(5) {
                let [s, t] = sides.each_ref().map(|side| {
                    let mut out = TermBuf::new();
                    substitute(side, &mut out, |variable, out| out.extend(&value[variable as usize]));
                    out
                });
                assert!(order.always_greater(&s, &t), "{sides:?} {value:?}");
            }
        }
    }
}

#[test]
fn shedding_keeps_the_lightest_pairs() {
    const { assert!(BYTES_PER_PAIR < 32) };
    let mut passive = Passive::default();
    (0..100).rev().for_each(|weight| passive.push(weight, Pair { outer: weight as u32, inner: 0, offset: 0 }));
    passive.shrink(3, |pair| pair.outer != 1);
    assert!(passive.has_shed());
    assert_eq!(std::iter::from_fn(|| passive.pop()).map(|pair| pair.outer).collect::<Vec<_>>(), [0, 2, 3]);
}

#[test]
fn a_run_that_has_shed_pairs_never_claims_saturation() {
    let mut signature = Signature::default();
    let axioms = ["(x * y) * z = x * (y * z)", "e * x = x", "i(x) * x = e"]
        .map(|text| Fact::given("".into(), equation(text, &mut signature), false, Vec::new(), &Signature::default()));
    let conjectures =
        vec![Conjecture { equation: equation("x * y = y * x", &mut signature), existentials: Vec::new() }];
    let (problem, budget) = (Problem { signature, axioms: axioms.into(), conjectures }, Budget::new(Limits::default()));
    let ending = |room: usize| {
        let strategy = super::strategy::Strategy { style: super::strategy::Style::Path, ..PLAIN };
        let mut prover = Prover::new(problem.encode(&strategy, None), strategy.weights);
        loop {
            prover.fit(room);
            if let Some(ending) = prover.advance(&budget).unwrap() {
                return ending;
            }
        }
    };
    assert!(matches!(ending(usize::MAX / 2), Ending::Saturated));
    assert!(matches!(ending(6), Ending::GaveUp));
}
