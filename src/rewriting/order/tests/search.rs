//! The finder against brute force.

use super::super::{Family, Finder, Order, Template};
use super::random::{Random, STATUSES};
use super::{LAWS, budget, signature, signature_with, symbol, template, term};
use crate::rewriting::term::{Signature, Sym, TermBuf};

const COUNT: usize = 5;

fn orients(order: &Order, pairs: &[(TermBuf, TermBuf)]) -> bool {
    pairs.iter().all(|(s, t)| order.greater(s, t, &budget()).unwrap())
}

/// Every total order within `template`, but for weights above 2.
fn all_orders(template: &Template, signature: &Signature) -> Vec<Order> {
    let mut templates = vec![template.clone()];
    let mut branch = |ways: usize, change: &dyn Fn(&mut Template, usize)| {
        let changed = |template: &Template, way| {
            let mut changed = template.clone();
            change(&mut changed, way);
            changed.validate(signature).is_ok().then_some(changed)
        };
        let mut next: Vec<_> =
            templates.iter().flat_map(|old| (0..ways).filter_map(move |way| changed(old, way))).collect();
        next.dedup();
        templates = next;
    };
    for f in signature.symbols() {
        for g in signature.symbols().filter(|&g| g < f) {
            branch(2, &|template, way| {
                let (f, g) = if way == 0 { (f, g) } else { (g, f) };
                _ = template.add_greater(f, g, signature);
            });
        }
    }
    for f in signature.symbols().filter(|_| template.open) {
        let has_status = template.class_statuses().contains_key(&template.pairs.leader(f));
        let alone = signature.symbols().all(|g| g == f || template.pairs.leader(g) != template.pairs.leader(f));
        match template.family {
            Family::Kbo if !template.weights.contains_key(&f) && alone => {
                branch(3, &|template, way| template.set_weight(f, way as u32));
            }
            Family::Lpo | Family::Rpo if signature.arity(f) > 1 && !has_status => {
                let ways = if template.family == Family::Rpo { 3 } else { 2 };
                branch(ways, &|template, way| template.set_status(f, STATUSES[way]));
            }
            _ => {}
        }
    }
    templates.iter().map(|template| template.total(signature, [])).collect()
}

#[test]
fn finds_an_order_whenever_brute_force_does() {
    agrees_with_brute_force(&signature(COUNT), 48);
}

#[test]
fn finds_an_order_for_sums_whenever_brute_force_does() {
    LAWS.into_iter().for_each(|laws| agrees_with_brute_force(&signature_with(COUNT, laws), 12));
}

fn agrees_with_brute_force(signature: &Signature, rounds: usize) {
    let (mut random, signature) = (Random::new(), signature.clone());
    let symbols: Vec<Sym> = signature.symbols().collect();
    let mut answers = [0, 0];
    for round in 0..rounds {
        let family = [Family::Lpo, Family::Rpo, Family::Kbo][round % 3];
        let template = Template { open: round % 4 > 0, ..random.template_over(family, &signature, round % 5) };
        let (orders, fixed) = (all_orders(&template, &signature), template.pairs.closure());
        let mut finder = Finder::new(&template, &signature, &symbols);
        let (mut pairs, mut required, mut near) = (Vec::new(), Vec::new(), None);
        for _ in 0..80 {
            let (s, t) = match signature.has_laws() {
                true => (random.sum(COUNT, 1), random.sum(COUNT, 1)),
                false => (random.term(COUNT, 3), random.term(COUNT, 2)),
            };
            let t = if random.below(2) == 0 { random.variant(&s, COUNT) } else { t };
            let (s, t) = (signature.canonical(&s), signature.canonical(&t));
            required.push(finder.requirement(&s, &t, &budget()).unwrap());
            pairs.push((s, t));
            let found = finder.solve(&required, near.as_ref(), &budget()).unwrap();
            answers[usize::from(found.is_some())] += 1;
            let Some(order) = found else {
                let missed = orders.iter().find(|order| orients(order, &pairs));
                assert!(missed.is_none(), "{template:?} {pairs:?} {missed:?}");
                pairs.pop();
                required.pop();
                continue;
            };
            assert!(orients(&order, &pairs));
            Template::from_order(&order, &signature).validate(&signature).unwrap();
            for (f, g) in symbols.iter().flat_map(|&f| symbols.iter().map(move |&g| (f, g))) {
                let ordering = order.precedence().unwrap().compare(f, g).unwrap();
                assert!(fixed.compare(f, g).map_or(ordering.is_ne(), |fixed| fixed == ordering));
            }
            assert_eq!(finder.solve(&required, Some(&order), &budget()).unwrap().as_ref(), Some(&order));
            near = Some(order);
            if required.len() > 12 {
                pairs.drain(..6);
                required.drain(..6);
            }
        }
    }
    assert!(answers.iter().all(|&count| count > 10 * rounds), "{answers:?}");
}

fn found(template: Template, count: usize, rules: &[(&str, &str)]) -> Option<String> {
    let signature = signature(count);
    let mut finder =
        Finder::new(&Template { open: true, ..template }, &signature, &Vec::from_iter(signature.symbols()));
    let required: Vec<_> =
        rules.iter().map(|(s, t)| finder.requirement(&term(s), &term(t), &budget()).unwrap()).collect();
    finder.solve(&required, None, &budget()).unwrap().map(|order| order.describe(&signature, &|_| true).to_string())
}

#[test]
fn departs_little_from_the_natural_order() {
    let groups = [("**xyz", "*x*yz"), ("*ixx", "e"), ("i*xy", "*iyix"), ("ie", "e")];
    assert_eq!(found(template(Family::Lpo, ""), 3, &groups).unwrap(), "LPO with i > * > e");
    assert_eq!(found(template(Family::Rpo, ""), 3, &groups).unwrap(), "RPO with i > * > e and left status for *");
    assert_eq!(
        found(template(Family::Kbo, ""), 3, &groups).unwrap(),
        "KBO with i > * > e and weights i = 0, * = 1, e = 1"
    );
    assert_eq!(
        found(template(Family::Kbo, ""), 5, &[("fx", "iiix"), ("ix", "*xe")]).unwrap(),
        "KBO with f > i > + > * > e and weights f = 3, i = 1, + = 1, * = 0, e = 1"
    );
}

#[test]
fn finds_no_cycle_through_the_template() {
    let rules = [("fx", "ix"), ("e", "a")];
    assert!(found(template(Family::Lpo, "i>e"), 6, &rules).is_some());
    assert_eq!(found(template(Family::Lpo, "i>e,a>f"), 6, &rules), None);
}

#[test]
fn keeps_given_weights_and_knows_nothing_of_later_symbols() {
    let mut given = template(Family::Kbo, "");
    given.set_weight(symbol('i'), 40);
    assert_eq!(found(given.clone(), 5, &[("fx", "ix")]), None);
    assert!(found(given, 5, &[("fffx", "ix")]).unwrap().contains("i = 40"));
    assert_eq!(found(template(Family::Lpo, ""), 3, &[("fx", "ix")]), None);
    assert!(found(template(Family::Rpo, ""), 3, &[("+ixy", "+y*xx")]).is_some());
}
