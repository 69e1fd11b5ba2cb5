//! Each order is a reduction ordering on terms with commutative and AC symbols.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::super::{Family, Order};
use super::random::Random;
use super::{LAWS, budget, rubio, signature_with};
use crate::rewriting::term::{Cell, Signature, Sym, Term, TermBuf, TermExt, apply, with_values};

const FAMILIES: [Family; 4] = [Family::Lpo, Family::Rpo, Family::Kbo, Family::Polynomial];
const ROUNDS: usize = 300;

struct Sample<'a> {
    signature: &'a Signature,
    /// With a partial precedence.
    order: &'a Order,
    total: &'a Order,
    terms: [TermBuf; 3],
}

fn for_samples(mut check: impl FnMut(&mut Random, &Sample)) {
    let mut random = Random::new();
    for round in 0..ROUNDS {
        let (family, signature) = (FAMILIES[round % 4], signature_with(8, LAWS[round % 3]));
        let template = random.template_over(family, &signature, round % 25);
        let mut extended = template.clone();
        for _ in 0..20 * usize::from(family != Family::Polynomial) {
            let mut changed = extended.clone();
            _ = changed.add_greater(Sym::new(random.below(8)), Sym::new(random.below(8)), &signature);
            extended = if changed.validate(&signature).is_ok() { changed } else { extended };
        }
        let (order, total) = (template.exact(&signature), extended.total(&signature, []));
        for _ in 0..if family == Family::Polynomial { 4 } else { 30 } {
            let s = random.sum(8, if family == Family::Polynomial { 1 } else { 2 });
            let t = if random.below(3) == 0 { random.sum(8, 1) } else { random.variant(&s, 8) };
            let u = random.variant(&t, 8);
            let terms = [s, t, u].map(|term| signature.canonical(&term));
            if terms.iter().all(|term| term.len() < 20) {
                check(&mut random, &Sample { signature: &signature, order: &order, total: &total, terms });
            }
        }
    }
}

fn compare(order: &Order, s: &Term, t: &Term) -> Option<Ordering> {
    order.compare(s, t, &budget()).unwrap()
}

#[test]
fn irreflexive_asymmetric_and_transitive() {
    let mut chains = 0;
    for_samples(|_, Sample { order, terms: [s, t, u], .. }| {
        assert_eq!(compare(order, s, s), Some(Equal));
        assert_eq!(compare(order, s, t), compare(order, t, s).map(Ordering::reverse));
        for [s, t, u] in [[s, t, u], [t, u, s], [u, s, t]] {
            let steps = compare(order, s, t).zip(compare(order, t, u));
            if let Some((first, second)) = steps.filter(|&(first, second)| first.then(second) == second.then(first)) {
                assert_eq!(compare(order, s, u), Some(first.then(second)), "{order:?} {s:?} {t:?} {u:?}");
                chains += usize::from(first != Equal && second != Equal);
            }
        }
    });
    assert!(chains > ROUNDS, "{chains}");
}

#[test]
fn stable_monotone_and_kept_by_extensions() {
    for_samples(|random, Sample { signature, order, total, terms: [s, t, context] }| {
        let Some(ordering) = compare(order, s, t) else { return };
        assert_eq!(compare(total, s, t), Some(ordering), "{order:?} {total:?} {s:?} {t:?}");
        let values = [random.sum(8, 0), random.term(8, 1)].map(|value| signature.canonical(&value));
        let instances = [s, t].map(|term| with_values(term, &values));
        assert_eq!(compare(order, &instances[0], &instances[1]), Some(ordering), "{order:?} {s:?} {t:?} {values:?}");
        let beside = apply(s.root().filter(|_| s[0].is_ac()).unwrap_or(Sym::new(3)), [&[Cell::var(0)][..], context]);
        for (context, hole) in [(context, random.below(context.len())), (&beside, 1)] {
            let [s, t] = [s, t].map(|term| signature.canonical(&context.replaced(hole, term)));
            assert_eq!(compare(order, &s, &t), Some(ordering), "{order:?} {s:?} {t:?}");
        }
    });
}

#[test]
fn above_its_subterms_and_total_on_ground_terms() {
    for_samples(|random, Sample { signature, order, total, terms: [s, t, _] }| {
        if order.family() == Family::Polynomial {
            return;
        }
        assert!((1..s.len()).all(|offset| compare(order, s.at(offset), s) == Some(Less)), "{order:?} {s:?}");
        let values = [["e", "+ea", "*aa"], ["a", "ie", "fa"]].map(|some| super::term(some[random.below(3)]));
        let [s, t] = [s, t].map(|term| signature.canonical(&with_values(term, &values)));
        assert!(compare(total, &s, &t).is_some(), "{total:?} {s:?} {t:?}");
    });
}

#[test]
fn path_orders_agree_with_rubio() {
    for_samples(|_, Sample { order, total, terms: [s, t, _], .. }| {
        for order in [order, total].into_iter().filter(|_| s.len() + t.len() < 20) {
            let Order::Path(path) = order else { return };
            assert_eq!(compare(order, s, t) == Some(Greater), rubio::greater(path, s, t), "{order:?} {s:?} {t:?}");
        }
    });
}

#[test]
fn explanations_state_what_compare_finds() {
    for_samples(|random, Sample { signature, order, terms: [s, t, _], .. }| {
        if random.below(4) > 0 {
            return;
        }
        let lines = super::examples::explanation(order, signature, s, t);
        let failures = lines.lines().filter(|line| !line.starts_with(' ') && line.contains(" fails")).count();
        assert_eq!(failures, if compare(order, s, t).is_none() { 2 } else { 0 }, "{lines}");
        assert!(compare(order, s, t).is_none() || !lines.contains(" fails"), "{lines}");
    });
}
