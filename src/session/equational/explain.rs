//! `explain`: a derivation, back to the axioms.

use super::theory::Latest;
use crate::report::{Block, Error, Outcome, Text, listing, text};
use crate::rewriting::derivation::{Fact, FactRef, Origin, ancestry};
use crate::rewriting::term::Signature;
use crate::session::{Answer, Context};
use crate::syntax::Word;

pub(super) fn explain(name: Option<&Word>, context: &mut Context<'_>) -> Answer {
    let theory = &context.theory;
    if let Some(told) = name.and_then(|name| theory.inductive_theorem(&name.text)?.told.as_ref()) {
        return Ok(Outcome::ok().show(told.iter().cloned()));
    }
    if let Some(told) = name.and_then(|name| theory.formula(&name.text)?.told.as_ref()) {
        return Ok(Outcome::ok().show(told.iter().cloned()));
    }
    let (account, facts): (&[Block], &[FactRef]) = match (name, &theory.latest) {
        (Some(name), _) => (&[], std::slice::from_ref(theory.find(name)?)),
        (None, Latest::Facts(facts)) => (&[], facts),
        (None, Latest::Account(account, facts)) => (account, facts),
        (None, Latest::Nothing) => {
            let error = Error::new("there is no result to explain");
            return Err(error.with_hint("give the name of a rule or theorem, as in `explain r1`").into());
        }
    };
    let (axioms, derived): (Vec<&FactRef>, Vec<&FactRef>) =
        ancestry(facts).into_iter().partition(|fact| fact.written().is_some());
    let mut blocks: Vec<Block> = axioms.iter().map(|axiom| axiom.row(&theory.signature, "given")).collect();
    let mut after_chain = false;
    for fact in &derived {
        context.budget.spend(1000)?;
        let (note, chain) = derivation(fact, &theory.signature);
        blocks.extend((after_chain || !chain.is_empty()).then_some(Block::Blank));
        after_chain = !chain.is_empty();
        blocks.push(fact.row(&theory.signature, note));
        blocks.extend(chain.into_iter().map(|row| row.shifted(4)));
    }
    blocks.extend((!account.is_empty() && !blocks.is_empty()).then_some(Block::Blank));
    let names = |facts: &[&FactRef]| facts.iter().map(|fact| fact.name.to_string()).collect::<Vec<_>>();
    Ok(Outcome::ok()
        .show(blocks)
        .show(account.iter().cloned())
        .with("axioms", names(&axioms))
        .with("lemmas", names(&derived)))
}

/// How a fact follows from those it cites: in a few words, or as a chain.
fn derivation(fact: &Fact, signature: &Signature) -> (Text, Vec<Block>) {
    match &fact.origin {
        Origin::Axiom { .. } => (text!["given"], Vec::new()),
        Origin::Definition(None) => (text!["defines a symbol"], Vec::new()),
        Origin::Definition(Some(source)) => (text!["defines a symbol, as ", source.label(), " allows"], Vec::new()),
        Origin::Evaluated(rules) => {
            (text!["both sides normalize to one term by ", listing(rules.iter().map(|rule| rule.label()))], Vec::new())
        }
        Origin::Derived(chain) => match chain.links() {
            [only] if fact.is_rule && only.fact.equation.size() == fact.equation.size() => {
                (text![only.fact.label(), ", oriented"], Vec::new())
            }
            _ => (text![], chain.rows(&mut signature.scope(&fact.variables))),
        },
    }
}
