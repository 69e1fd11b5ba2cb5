//! A proof that is built by hand, so that it can be built wrong: `x + 0 = x`, where `+` is given to be commutative.

use super::certify_induction;
use crate::proof::Certificate;
use crate::report::Outcome;
use crate::rewriting::derivation::{Chain, Fact, FactRef, Origin};
use crate::rewriting::induct::narrate::{lemma_statements, narrate};
use crate::rewriting::induct::program::{Clause, Given, Kind, Program, Role, Sort, Symbol};
use crate::rewriting::induct::proof::{Argument, Lemma, Proof, Reason};
use crate::rewriting::term::{Cell, Equation, Laws, Signature, Sym, TermBuf, apply};
use crate::run::{Budget, Limits};

/// The symbols, in their order. `a` and `b` are the fixed constants.
const WORDS: [(&str, usize); 5] = [("0", 0), ("s", 1), ("+", 2), ("a", 0), ("b", 0)];

fn symbol(name: &str) -> Sym {
    Sym::new(WORDS.iter().position(|word| word.0 == name).unwrap())
}

/// From words in prefix order.
fn term(text: &str) -> TermBuf {
    let mut done: Vec<TermBuf> = Vec::new();
    for word in text.rsplit(' ') {
        let made = match "xy".find(word) {
            Some(variable) => vec![Cell::var(variable as u32)],
            None => apply(symbol(word), done.split_off(done.len() - WORDS[symbol(word).index()].1).iter().rev()),
        };
        done.push(made);
    }
    done.remove(0)
}

fn equation(left: &str, right: &str) -> Equation {
    Equation::new(term(left), term(right))
}

fn program() -> Program {
    let (zero, successor) = (symbol("0"), symbol("s"));
    let sorts = vec![Sort { name: "nat".into(), kind: Kind::Datatype(vec![zero, successor]) }];
    let clause = Clause { equation: equation("+ x y", "+ y x"), sorts: vec![0, 0] };
    let givens = vec![Given { name: "swap".into(), clause, is_theorem: true }];
    let signature = Signature::default();
    let mut program =
        Program { signature, sorts, symbols: Vec::new(), givens, boolean: 0, truth: symbol("a"), falsity: symbol("b") };
    for (name, arity) in WORDS {
        let (role, equations) = match name {
            "0" | "s" => (Role::Constructor, Vec::new()),
            "+" => (Role::Defined { terminates: true }, vec![equation("+ 0 x", "x"), equation("+ s x y", "s + x y")]),
            _ => (Role::Free, Vec::new()),
        };
        program.add(name, Symbol { arguments: vec![0; arity], result: 0, role, equations });
    }
    program.signature.set_laws(symbol("+"), Some(Laws::default()));
    program
}

/// The step case is `a = s(part)`, and has the hypothesis for `part`.
fn proof(part: &str) -> Proof {
    let mut proof = Proof { program: program(), lemmas: Vec::new(), reasons: Default::default() };
    let canonical = |text: &str| proof.program.signature.canonical(&term(&text.replace('_', part)));
    let mut fact = |left: &str, right: &str, reason| {
        let (equation, origin) = (Equation::new(canonical(left), canonical(right)), Origin::Axiom { written: None });
        let fact = Fact::new("".into(), equation, false, Vec::new(), origin);
        proof.reasons.insert(fact.serial, reason);
        fact
    };
    let (zero, next) = (fact("a", "0", Reason::Case), fact("a", "s _", Reason::Case));
    let base = fact("+ 0 x", "x", Reason::Definition(symbol("+"), 0));
    let step = fact("+ s x y", "s + x y", Reason::Definition(symbol("+"), 1));
    let hypothesis = fact("+ _ 0", "_", Reason::Hypothesis(vec![term(part)]));
    let chain = |links: &[(&FactRef, &str)]| {
        let mut chain = Chain::at(canonical("+ a 0"));
        links.iter().for_each(|(fact, after)| chain.push(fact, *after == "a", canonical(after)));
        Argument::Equal(chain)
    };
    let cases = vec![
        (zero.clone(), chain(&[(&zero, "+ 0 0"), (&base, "0"), (&zero, "a")])),
        (next.clone(), chain(&[(&next, "+ s _ 0"), (&step, "s + _ 0"), (&hypothesis, "s _"), (&next, "a")])),
    ];
    let clause = Clause { equation: equation("+ x 0", "x"), sorts: vec![0] };
    let goal = Lemma {
        id: 1,
        clause,
        fixed: vec![symbol("a")],
        measure: vec![0],
        argument: Argument::Cases(term("a"), cases),
    };
    let unneeded = Lemma { id: 0, clause: Clause { equation: equation("x", "0"), sorts: vec![0] }, ..goal.clone() };
    proof.lemmas = vec![unneeded, goal];
    proof
}

fn certified(proof: &Proof) -> Result<Certificate, String> {
    certify_induction(proof, &["z".into()], &Budget::new(Limits::default())).unwrap()
}

#[test]
fn a_certificate_has_what_the_goal_needs_and_no_more() {
    let proof = proof("b");
    let certificate = certified(&proof).unwrap();
    let axioms: Vec<(&str, bool)> = certificate.axioms.iter().map(|it| (it.name.as_str(), it.theorem)).collect();
    assert_eq!(axioms, [("+.1", false), ("+.2", false), ("swap", true)]);
    assert_eq!((certificate.lemmas.len(), lemma_statements(&proof).len()), (1, 0));
    assert!(Certificate::from_json(&certificate.to_json()).is_ok());
}

#[test]
fn a_wrong_proof_gets_no_certificate() {
    let rejected = |part: &str, damage: fn(&mut Proof, &mut Vec<(FactRef, Argument)>)| {
        let mut proof = proof(part);
        let Argument::Cases(term, mut cases) = proof.lemmas[1].argument.clone() else { unreachable!() };
        damage(&mut proof, &mut cases);
        proof.lemmas[1].argument = Argument::Cases(term, cases);
        certified(&proof).unwrap_err()
    };
    assert!(rejected("a", |_, _| {}).contains("not fresh"));
    assert!(rejected("b", |_, cases| cases.truncate(1)).contains("a case is missing"));
    assert!(rejected("b", |_, cases| cases[1].1 = cases[0].1.clone()).contains("out of scope"));
    assert!(rejected("b", |proof, _| proof.lemmas[1].measure.clear()).contains("smaller"));
    assert!(rejected("b", |proof, _| proof.program.givens.clear()).contains("the terms differ"));
}

#[test]
fn patterns_and_names_take_the_place_of_constants() {
    let told = Outcome::ok().show(narrate(&proof("b"), &["n".into()], false)).to_string();
    let expected = "Theorem: n + 0 = n By induction on n. The arguments of + are rearranged by swap.
        Case n = 0: 0 + 0 = 0 by definition of +
        Case n = s(x): Hypothesis: 0 + x = x
        0 + s(x) = s(0 + x) by definition of + = s(x) by hypothesis";
    assert!(told.split_whitespace().eq(expected.split_whitespace()), "{told}");
}
