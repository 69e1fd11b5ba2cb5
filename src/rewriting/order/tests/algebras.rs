//! Orders for familiar algebras with AC symbols.

use super::super::{Family, Finder, Order, Polynomial, Status, Template};
use super::examples::explanation;
use super::random::Random;
use super::{LAWS, budget, signature_with, symbol, template, term};
use crate::rewriting::term::{Cell, Equation, Signature, Sym, TermBuf, apply};

/// `e` is 0, `a` is 1, `i` is negation and `f` a homomorphism.
const RINGS: &str = "+xe>x +xix>e ie>e iix>x i+xy>+ixiy *x+yz>+*xy*xz *xe>e *xiy>i*xy *xa>x";
const HOMOMORPHISM: &str = "f+xy>+fxfy f*xy>*fxfy fe>e fix>ifx fa>a";
/// `f` is the successor.
const ARITHMETIC: &str = "+xe>x *xe>e +fxy>f+xy *fxy>+*xyy *x+yz>+*xy*xz";
const LATTICES: &str = "+xx>x *xx>x +x*xy>x *x+yz>+*xy*xz";
/// No path order has these, since each of `+` and `*` would have to be above the other.
const CROSSED: &str = "+fxfy>f*xy *fxfy>f+xy +xe>x *xe>x";

fn rules(text: &str, signature: &Signature) -> Vec<Equation> {
    let sides = text.split(' ').filter_map(|rule| rule.split_once('>'));
    sides.map(|(s, t)| Equation::new(term(s), term(t)).map(|side| signature.canonical(side))).collect()
}

fn open(family: Family) -> Template {
    Template { open: true, ..Template::new(family) }
}

fn orients(order: &Order, rules: &[Equation]) -> bool {
    rules.iter().all(|rule| order.greater(&rule.left, &rule.right, &budget()).unwrap())
}

fn find(family: Family, rules: &[Equation], signature: &Signature) -> Option<Order> {
    let mut finder = Finder::new(&open(family), signature, &Vec::from_iter(signature.symbols()));
    let required =
        Vec::from_iter(rules.iter().map(|rule| finder.requirement(&rule.left, &rule.right, &budget()).unwrap()));
    let found = finder.solve(&required, Some(&open(family).total(signature, rules)), &budget()).unwrap()?;
    assert!(orients(&found, rules));
    Template::from_order(&found, signature).validate(signature).unwrap();
    Some(found)
}

#[test]
fn the_first_order_multiplies_out() {
    for laws in LAWS {
        let signature = signature_with(6, laws);
        let rules = rules(RINGS, &signature);
        for family in [Family::Lpo, Family::Rpo, Family::Polynomial] {
            assert!(orients(&open(family).total(&signature, &rules), &rules), "{family:?} {laws:?}");
        }
    }
    let signature = signature_with(4, LAWS[0]);
    let order = open(Family::Lpo).total(&signature, &rules("+*xy*xz>*x+yz", &signature));
    assert_eq!(order.describe(&signature, &|_| true).to_string(), "AC-RPO with * > i > + > e");
}

#[test]
fn finds_orders_for_familiar_algebras() {
    let signature = signature_with(6, LAWS[0]);
    for (text, expected) in [
        (&*format!("{RINGS} {HOMOMORPHISM}"), [true, false, true]),
        (ARITHMETIC, [true, false, false]),
        (LATTICES, [true, false, true]),
        (CROSSED, [false, true, true]),
        ("+xe>x +xix>e ie>e iix>x i+xy>+ixiy", [true, true, true]),
        ("+fxy>+xfy", [false, false, false]),
    ] {
        let rules = rules(text, &signature);
        let found =
            [Family::Rpo, Family::Kbo, Family::Polynomial].map(|family| find(family, &rules, &signature).is_some());
        assert_eq!(found, expected, "{text}");
    }
}

#[test]
fn finds_polynomials_for_most_rules_that_have_some() {
    let (mut random, mut found) = (Random::new(), 0);
    for round in 0..60 {
        let signature = signature_with(6, LAWS[round % 3]);
        let hidden = random.template_over(Family::Polynomial, &signature, 30).exact(&signature);
        let pairs = std::iter::repeat_with(|| Equation::new(random.term(6, 2), random.term(6, 2)));
        let oriented = pairs.map(|pair| pair.map(|side| signature.canonical(side)));
        let rules = Vec::from_iter(oriented.filter(|rule| orients(&hidden, std::slice::from_ref(rule))).take(20));
        found += usize::from(find(Family::Polynomial, &rules, &signature).is_some());
    }
    assert!(found >= 50, "{found}");
}

#[test]
fn offers_pairs_first_and_polynomials_last() {
    let signature = signature_with(6, LAWS[0]);
    let offers = |template: &Template, text| {
        let all = rules(text, &signature);
        let (Equation { left, right, .. }, kept) = all.split_last().unwrap();
        let offers = template.extensions(&signature, left, right, &Vec::from_iter(kept), &budget()).unwrap();
        assert!(offers.iter().all(|offer| orients(&template.extended(offer).exact(&signature), &all)));
        Vec::from_iter(offers.iter().map(|offer| offer.describe(&signature).to_string()))
    };
    assert_eq!(offers(&template(Family::Lpo, ""), "*x+yz>+*xy*xz"), ["* > +"]);
    assert_eq!(offers(&template(Family::Lpo, ""), "+fxy>f+xy"), ["+ > f"]);
    assert_eq!(offers(&template(Family::Lpo, ""), "+fxa>+xe"), ["a > e", "+ > e and f > +", "f > e and f > +"]);
    assert!(offers(&template(Family::Lpo, ""), "+fxy>+xfy").is_empty());
    assert!(offers(&template(Family::Lpo, ""), "+fxx>+xfy").is_empty());
    let last = offers(&template(Family::Kbo, ""), "+xe>x *fx*xy>+x+yy");
    assert!(last.len() == 1 && last[0].starts_with("polynomial interpretation with"), "{last:?}");
}

#[test]
fn refuses_what_breaks_the_laws() {
    let refusal = |template: Template, laws| {
        template.validate(&signature_with(8, laws)).err().map(|error| error.message().to_owned())
    };
    let mut ordered = template(Family::Rpo, "");
    ordered.set_status(symbol('*'), Status::Left);
    assert_eq!(refusal(ordered, LAWS[1]).unwrap(), "`*` is commutative, so it cannot have left status");
    assert!(refusal(template(Family::Kbo, "*~+"), LAWS[2]).unwrap().starts_with("`+` is commutative"));
    let interpreted = |factors: [u32; 2]| {
        let part = |x: usize| Polynomial::variable(x as u32).mul(&Polynomial::constant(factors[x]), &budget()).unwrap();
        let mut template = Template::new(Family::Polynomial);
        template.interpret(symbol('*'), part(0).add(&part(1)));
        template
    };
    assert_eq!(refusal(interpreted([2, 1]), LAWS[1]).unwrap(), "`*` is commutative, but its polynomial is not");
    assert_eq!(refusal(interpreted([2, 2]), LAWS[0]).unwrap(), "`*` is associative, but its polynomial is not");
    assert_eq!(refusal(interpreted([2, 2]), LAWS[1]), None);
}

#[test]
fn explains_sums() {
    let signature = signature_with(8, LAWS[0]);
    let mut lines = String::new();
    for family in [Family::Rpo, Family::Kbo] {
        let order = template(family, "*>i>+>f>a>e").exact(&signature);
        for Equation { left, right, .. } in rules("*x+yz>+*xy*xz +ixa>+xfe +fxy>+xfy +a+ae>+a+ee +fxa>+xe", &signature)
        {
            lines += &explanation(&order, &signature, &left, &right);
        }
    }
    insta::assert_snapshot!(lines);
}

#[test]
fn compares_long_and_deep_sums() {
    let signature = signature_with(8, LAWS[0]);
    let wrapped = |x| apply(symbol('f'), [[Cell::var(x)]]);
    let sum = |parts: Vec<TermBuf>| signature.canonical(&apply(symbol('+'), parts));
    let (long, shorter) = (sum((0..300).map(wrapped).collect()), sum((0..300).map(|x| vec![Cell::var(x)]).collect()));
    let chain = |foot: &str, root: Sym| {
        let foot = signature.canonical(&term(foot));
        Vec::from_iter((1..=200_000).rev().map(|above| Cell::new(root, above + foot.len())).chain(foot.iter().copied()))
    };
    let [deep, lower] = ["+xa", "+xe"].map(|foot| sum(vec![chain(foot, symbol('f')), term("y")]));
    for family in [Family::Lpo, Family::Kbo] {
        let order = template(family, "+>f>a>e").exact(&signature);
        for (s, t) in [(&long, &shorter), (&deep, &lower)] {
            assert_eq!((order.greater(s, t, &budget()), order.greater(t, s, &budget())), (Ok(true), Ok(false)));
            assert!(!explanation(&order, &signature, s, t).contains("fails"));
        }
    }
}
