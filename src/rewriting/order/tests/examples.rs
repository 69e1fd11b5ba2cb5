//! Worked examples, refusals and large inputs.

use std::cmp::Ordering::{Greater, Less};

use super::super::{Family, Order, Polynomial, Status, Template};
use super::{budget, signature, symbol, template, term};
use crate::report::Block;
use crate::rewriting::term::{Cell, Equation, Signature, Sym, Term, TermBuf};
use crate::run::Stop;

pub(super) fn explanation(order: &Order, signature: &Signature, s: &Term, t: &Term) -> String {
    let blocks = order.explain(&mut signature.scope(&[]), signature, s, t, &budget()).unwrap();
    let line = |block: &Block| match block {
        Block::Paragraph { indent, text } => format!("{}{text}\n", " ".repeat(indent - 2)),
        other => panic!("{other:?}"),
    };
    blocks.iter().map(line).collect()
}

fn explained(template: &Template, pairs: &[(&str, &str)]) -> String {
    let signature = signature(8);
    pairs.iter().map(|(s, t)| explanation(&template.exact(&signature), &signature, &term(s), &term(t))).collect()
}

fn group_polynomials() -> Template {
    let (x, y, two) = (Polynomial::variable(0), Polynomial::variable(1), Polynomial::constant(2_u32));
    let mut template = Template::new(Family::Polynomial);
    template.interpret(symbol('*'), two.mul(&x, &budget()).unwrap().mul(&y, &budget()).unwrap().add(&x));
    template.interpret(symbol('i'), x.pow(2, &budget()).unwrap());
    template.interpret(symbol('e'), two);
    template
}

fn group_weights() -> Template {
    let mut template = template(Family::Kbo, "i>*>e");
    template.set_weight(symbol('i'), 0);
    template.set_weight(symbol('*'), 0);
    template
}

#[test]
fn explains_each_family() {
    let pairs = [("**xyz", "*x*yz"), ("*iyix", "i*xy"), ("*xy", "*yx")];
    let templates = [template(Family::Lpo, "i>*>e"), template(Family::Rpo, ""), group_weights(), group_polynomials()];
    let describe = |template: &Template| template.describe(&signature(3), &|_| true);
    let all = templates.map(|template| format!("{}\n{}", describe(&template), explained(&template, &pairs)));
    insta::assert_snapshot!(all.join("\n"));
}

#[test]
fn commands_recreate_the_template() {
    let mut partial = template(Family::Rpo, "i>*~+>e,i>e,i>f,a~g");
    partial.set_status(symbol('+'), Status::Right);
    let commands = |template: &Template| template.commands(&signature(8));
    assert_eq!(commands(&partial), ["order rpo a ~ g, i > f, i > * ~ + > e", "status + right"]);
    assert_eq!(commands(&group_weights()), ["order kbo i > * > e weights * = 0, i = 0"]);
    assert_eq!(commands(&group_polynomials()), ["order poly { x * y = 2*x*y + x; e = 2; i(x) = x^2 }"]);
    assert_eq!(template(Family::Lpo, "i>*>e"), template(Family::Lpo, "*>e,i>e,i>*"));
}

#[test]
fn refuses_what_is_no_reduction_ordering() {
    let signature = signature(8);
    let refusal = |mut template: Template, change: &dyn Fn(&mut Template)| {
        change(&mut template);
        template.validate(&signature).unwrap_err().to_string()
    };
    let mut chain = template(Family::Lpo, "i>*~+>e");
    assert!(chain.add_greater(symbol('e'), symbol('i'), &signature).is_err());
    assert!(chain.add_greater(symbol('+'), symbol('*'), &signature).is_err());
    assert!(chain.add_equal(symbol('e'), symbol('i'), &signature).is_err());
    assert!(refusal(group_weights(), &|it| it.set_weight(symbol('e'), 0)).contains("less than a variable"));
    assert!(refusal(group_weights(), &|it| it.set_weight(symbol('f'), 0)).contains("so must `f`"));
    assert!(refusal(template(Family::Kbo, "*>i"), &|it| it.set_weight(symbol('i'), 0)).contains("`*` is above it"));
    assert!(refusal(template(Family::Kbo, "*~i"), &|_| {}).contains("number of arguments"));
    let first_only = |it: &mut Template| it.interpret(symbol('+'), Polynomial::variable(0));
    assert!(refusal(group_polynomials(), &first_only).contains("does not grow with argument 2"));
    let zero = |it: &mut Template| it.interpret(symbol('a'), Polynomial::constant(0_u32));
    assert!(refusal(group_polynomials(), &zero).contains("when another is 0"));
}

#[test]
fn offers_the_smallest_extensions() {
    let signature = signature(8);
    let offers = |template: Template, s: &str, t: &str, kept: &[&Equation]| {
        let (s, t) = (term(s), term(t));
        let extensions = template.extensions(&signature, &s, &t, kept, &budget()).unwrap();
        for extension in &extensions {
            assert_eq!(template.extended(extension).exact(&signature).greater(&s, &t, &budget()), Ok(true));
        }
        extensions.iter().map(|extension| extension.describe(&signature).to_string()).collect::<Vec<_>>()
    };
    assert_eq!(offers(template(Family::Lpo, ""), "*ixx", "e", &[]), ["* > e", "i > e"]);
    assert_eq!(offers(template(Family::Lpo, "e>i"), "*ixx", "e", &[]), ["* > e"]);
    assert_eq!(offers(template(Family::Lpo, "*>e"), "ix", "*ex", &[]), ["i > *"]);
    assert_eq!(offers(template(Family::Kbo, ""), "fix", "ifx", &[]), ["f > i"]);
    assert_eq!(offers(template(Family::Rpo, ""), "**xyz", "*x*yz", &[]), ["* with left status"]);
    assert_eq!(offers(template(Family::Lpo, ""), "*x*yz", "**xyz", &[]), ["* with right status"]);
    let by_multiset = Equation::new(term("*xiy"), term("*yx"));
    let last = offers(template(Family::Rpo, ""), "**xyz", "*x*yz", &[&by_multiset]);
    assert!(last.len() == 1 && last[0].starts_with("polynomial interpretation with"), "{last:?}");
    assert!(offers(template(Family::Lpo, ""), "*xy", "*yx", &[]).is_empty());
}

/// The symbols of `word` in turn, a million deep, around `core`.
fn tower(word: &str, core: &str) -> TermBuf {
    let (depth, core, word) = (1_000_000, term(core), Vec::from_iter(word.chars().map(symbol)));
    let chain = (0..depth).map(|level| Cell::new(word[level % word.len()], depth - level + core.len()));
    chain.chain(core.iter().copied()).collect()
}

#[test]
fn compares_deep_terms_in_linear_work() {
    let signature = signature(8);
    for family in [Family::Lpo, Family::Rpo, Family::Kbo] {
        let (order, budget) = (template(family, "i>f,a>e").exact(&signature), budget());
        assert_eq!(order.compare(&tower("if", "e"), &tower("if", "a"), &budget), Ok(Some(Less)));
        assert!(order.compare(&tower("if", "x"), &tower("iff", "x"), &budget).unwrap().is_some());
        assert_eq!(order.compare(&tower("i", "x"), &tower("g", "x"), &budget), Ok(None));
        assert!(budget.work() < 20_000_000);
        assert!(explanation(&order, &signature, &tower("i", "a"), &tower("i", "e")).len() < 3000);
    }
    let order = group_polynomials().exact(&signature);
    assert_eq!(order.compare(&tower("f", "fe"), &tower("f", "e"), &budget()), Ok(Some(Greater)));
    assert_eq!(order.compare(&tower("i", "x"), &term("x"), &budget()), Err(Stop::Size));
}

#[test]
fn compares_terms_that_are_deep_in_their_first_argument() {
    let comb = |core: &str| {
        let spine = (0..200_000).rev().map(|level| Cell::new(symbol('*'), 2 * level + 3));
        spine.chain(term(core)).chain(vec![Cell::var(0); 200_000]).collect::<TermBuf>()
    };
    for family in [Family::Lpo, Family::Rpo, Family::Kbo] {
        let (order, budget) = (template(family, "a>e").exact(&signature(8)), budget());
        assert_eq!(order.compare(&comb("e"), &comb("a"), &budget), Ok(Some(Less)));
        assert!(budget.work() < 20_000_000);
    }
}

#[test]
fn holds_ten_thousand_symbols() {
    let (mut signature, mut template) = (Signature::default(), Template::new(Family::Lpo));
    let symbols: Vec<Sym> = (0..10_000).map(|index| signature.intern(&format!("c{index}"), 0).unwrap()).collect();
    symbols.windows(3).for_each(|step| template.add_greater(step[0], step[2], &signature).unwrap());
    let compare = |order: Order, f: usize, g: usize| {
        order.compare(&[Cell::new(symbols[f], 1)], &[Cell::new(symbols[g], 1)], &budget()).unwrap()
    };
    assert_eq!(compare(template.exact(&signature), 0, 9998), Some(Greater));
    assert_eq!(compare(template.exact(&signature), 0, 9999), None);
    assert!(compare(template.total(&signature, []), 0, 9999).is_some());
    assert_eq!(template.commands(&signature)[0].matches(',').count(), 1);
}
