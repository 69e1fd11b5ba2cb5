//! Each order is a reduction ordering and agrees with its definition, also on symbols that it does not know.

use std::cmp::Ordering::{self, Equal, Greater};

use super::super::{Family, Order, Template};
use super::random::Random;
use super::{budget, signature, textbook};
use crate::rewriting::term::{Term, TermExt, with_values};

const FAMILIES: [Family; 4] = [Family::Lpo, Family::Rpo, Family::Kbo, Family::Polynomial];

/// Calls `check` with random orders on seven symbols, and related terms over eight.
fn for_samples(mut check: impl FnMut(&mut Random, &Order, [&Term; 3])) {
    let mut random = Random::new();
    for round in 0..1200 {
        let family = FAMILIES[round % 4];
        let order = random.template(family, 7, round % 25).exact(&signature(7));
        let (depth, samples) = if family == Family::Polynomial { (2, 4) } else { (3, 40) };
        for _ in 0..samples {
            let s = random.term(8, depth);
            let t = if random.below(3) == 0 { random.term(8, depth) } else { random.variant(&s, 8) };
            let u = random.variant(&t, 8);
            check(&mut random, &order, [&s, &t, &u]);
        }
    }
}

fn compare(order: &Order, s: &Term, t: &Term) -> Option<Ordering> {
    order.compare(s, t, &budget()).unwrap()
}

#[test]
fn irreflexive_asymmetric_and_transitive() {
    let mut chains = 0;
    for_samples(|_, order, [s, t, u]| {
        assert_eq!(compare(order, s, s), Some(Equal));
        assert_eq!(compare(order, s, t), compare(order, t, s).map(Ordering::reverse));
        assert_eq!(order.greater(s, t, &budget()), Ok(compare(order, s, t) == Some(Greater)));
        let steps = compare(order, s, t).zip(compare(order, t, u));
        if let Some((first, second)) = steps.filter(|(first, second)| first.then(*second) == second.then(*first)) {
            assert_eq!(compare(order, s, u), Some(first.then(second)), "{order:?} {s:?} {t:?} {u:?}");
            chains += usize::from(first != Equal && second != Equal);
        }
    });
    assert!(chains > 1000, "{chains}");
}

#[test]
fn stable_and_monotone() {
    for_samples(|random, order, [s, t, context]| {
        let Some(ordering) = compare(order, s, t) else { return };
        let values = [random.term(8, 1), random.term(8, 1)];
        let [s_instance, t_instance] = [s, t].map(|term| with_values(term, &values));
        assert_eq!(compare(order, &s_instance, &t_instance), Some(ordering), "{order:?} {s:?} {t:?} {values:?}");
        let hole = random.below(context.len());
        assert_eq!(compare(order, &context.replaced(hole, s), &context.replaced(hole, t)), Some(ordering));
    });
}

#[test]
fn agrees_with_the_definition() {
    for_samples(|random, order, [s, t, _]| {
        let found = compare(order, s, t);
        let expected = match order {
            Order::Path(path) => (textbook::path_greater(path, s, t), textbook::path_equivalent(path, s, t)),
            Order::Kbo(kbo) => (textbook::kbo_greater(kbo, s, t), textbook::kbo_equivalent(kbo, s, t)),
            Order::Polynomial(polynomials) => {
                for point in [[0, 0], [random.below(50) as u32, 0], [1, random.below(50) as u32]] {
                    let [left, right] = [s, t].map(|term| textbook::number(polynomials, term, point));
                    assert!(found.is_none_or(|found| found == left.cmp(&right)), "{order:?} {s:?} {t:?}");
                }
                return;
            }
        };
        assert_eq!((found == Some(Greater), found == Some(Equal)), expected, "{order:?} {s:?} {t:?}");
    });
}

#[test]
fn explanations_state_what_compare_finds() {
    let signature = signature(8);
    for_samples(|random, order, [s, t, _]| {
        if random.below(8) > 0 {
            return;
        }
        let lines = super::examples::explanation(order, &signature, s, t);
        let failures = lines.lines().filter(|line| !line.starts_with(' ') && line.contains(" fails")).count();
        assert_eq!(failures, if compare(order, s, t).is_none() { 2 } else { 0 }, "{lines}");
        assert!(compare(order, s, t).is_none() || !lines.contains(" fails"), "{lines}");
    });
}

#[test]
fn total_extends_exact_and_a_template_pins_an_order() {
    let (mut random, signature) = (Random::new(), signature(8));
    for round in 0..400 {
        let template = random.template(FAMILIES[round % 4], 8, round % 25);
        let (exact, total) = (template.exact(&signature), template.total(&signature, []));
        let pinned = [&exact, &total].map(|order| Template::from_order(order, &signature));
        assert!(pinned.iter().all(|template| template.validate(&signature).is_ok()));
        for _ in 0..20 {
            let s = random.term(8, 2);
            let t = random.variant(&s, 8);
            assert!(compare(&exact, &s, &t).is_none_or(|found| compare(&total, &s, &t) == Some(found)));
            for (order, template) in [&exact, &total].into_iter().zip(&pinned) {
                assert_eq!(
                    compare(&template.exact(&signature), &s, &t),
                    compare(order, &s, &t),
                    "{order:?} {s:?} {t:?}"
                );
            }
        }
    }
}
