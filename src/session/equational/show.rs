//! `show`: the state, or a part of it.

use super::ordering::describe_found;
use super::{Theory, datatypes, tip, tptp};
use crate::report::{Block, Error, Outcome, Text, code, count, text};
use crate::rewriting::derivation::FactRef;
use crate::session::{Answer, Context};
use crate::syntax::Word;

const TOPICS: [&str; 8] = ["equations", "rules", "axioms", "theorems", "order", "symbols", "datatypes", "settings"];

pub(super) fn show(what: Option<&Word>, context: &mut Context<'_>) -> Answer {
    let theory = &context.theory;
    let Some(what) = what else { return Ok(overview(theory)) };
    let section = |key: &str, facts: Vec<&FactRef>| {
        let outcome = Outcome::ok().with(key, theory.statements(facts.iter().copied()));
        if facts.is_empty() { outcome.say(format!("There are no {key}.")) } else { outcome.show(theory.rows(facts)) }
    };
    Ok(match what.text.to_lowercase().as_str() {
        "equations" => section("equations", theory.equations().collect()),
        "rules" => section("rules", theory.rules().collect()),
        "axioms" if theory.formula_axioms().next().is_none() => section("axioms", theory.axioms.iter().collect()),
        "axioms" => {
            let equations = theory.axioms.iter().map(|fact| fact.show(&theory.signature));
            let formulas = theory.formula_axioms().map(|stated| stated.formula.show(&theory.signature));
            Outcome::ok()
                .show(theory.rows(theory.axioms.iter()))
                .show(theory.formula_axioms().map(|stated| stated.row(&theory.signature)))
                .with("axioms", equations.chain(formulas).map(|axiom| axiom.to_string()).collect::<Vec<_>>())
        }
        "theorems" if !has_other_theorems(theory) => section("theorems", theory.theorems.iter().collect()),
        "theorems" => with_other_theorems(Outcome::ok().show(theory.rows(theory.theorems.iter())), theory),
        "datatypes" => datatypes::show_datatypes(theory),
        "order" => order(theory),
        "symbols" => symbols(theory),
        _ => {
            if let Some(theorem) = theory.inductive_theorem(&what.text) {
                let statement = theorem.show(&theory.signature).to_string();
                return Ok(Outcome::ok()
                    .show([theorem.row(&theory.signature)])
                    .with("name", &*theorem.name)
                    .with("statement", statement));
            }
            if let Some(stated) = theory.formula(&what.text) {
                return Ok(stated.shown(&theory.signature));
            }
            let fact = theory.named(&what.text).ok_or_else(|| {
                let error = Error::at(what.span, format!("there is no `{}` to show", what.text));
                error.suggesting(
                    &what.text,
                    TOPICS,
                    format!("give a name such as r1, or one of: {}", TOPICS.join(", ")),
                )
            })?;
            let in_use = theory.current().contains(fact) || theory.theorems.contains(fact) || fact.is_given();
            let row = fact.row(&theory.signature, if in_use { "" } else { "not in use now" });
            Outcome::ok()
                .show([row])
                .with("name", &*fact.name)
                .with("statement", fact.show(&theory.signature).to_string())
        }
    })
}

fn has_other_theorems(theory: &Theory) -> bool {
    !theory.inductive.is_empty() || theory.formula_theorems().next().is_some()
}

/// Goes on with a list of the other theorems.
fn with_other_theorems(outcome: Outcome, theory: &Theory) -> Outcome {
    let signature = &theory.signature;
    let statements = theory.theorems.iter().map(|fact| fact.show(signature));
    let statements = statements.chain(theory.inductive.iter().map(|theorem| theorem.show(signature)));
    let statements = statements.chain(theory.formula_theorems().map(|stated| stated.formula.show(signature)));
    outcome
        .show(theory.inductive.iter().map(|theorem| theorem.row(signature)))
        .show(theory.formula_theorems().map(|stated| stated.row(signature)))
        .with("theorems", statements.map(|statement| statement.to_string()).collect::<Vec<_>>())
}

fn overview(theory: &Theory) -> Outcome {
    let rules_heading = if theory.is_complete() { "Rules, a complete system:" } else { "Rules:" };
    let sections: [(&str, &str, Vec<&FactRef>); 3] = [
        ("equations", "Equations:", theory.equations().collect()),
        ("rules", rules_heading, theory.rules().collect()),
        ("theorems", "Theorems:", theory.theorems.iter().collect()),
    ];
    let mut outcome = Outcome::ok().with("complete", theory.is_complete());
    if !theory.library.constructor_groups().is_empty() {
        outcome = outcome.say("Datatypes:").show(datatypes::show_datatypes(theory).body);
    }
    if theory.formula_axioms().next().is_some() {
        let statements = theory.formula_axioms().map(|stated| stated.formula.show(&theory.signature).to_string());
        outcome = outcome.with("formulas", statements.collect::<Vec<_>>());
        outcome = outcome.say("Formulas:").show(theory.formula_axioms().map(|stated| stated.row(&theory.signature)));
    }
    if theory.posed.is_none()
        && theory.formulas.is_empty()
        && !theory.signature.has_sorts
        && sections.iter().all(|(_, _, facts)| facts.is_empty())
    {
        outcome = outcome.say(text!["Nothing has been stated yet. Try ", code("axiom e * x = x"), "."]);
    }
    for (key, heading, facts) in sections {
        outcome = outcome.with(key, theory.statements(facts.iter().copied()));
        if !facts.is_empty() || key == "theorems" && has_other_theorems(theory) {
            outcome = outcome.say(heading).show(theory.rows(facts));
        }
    }
    tip::describe(tptp::describe(with_other_theorems(outcome, theory), theory), theory)
}

fn order(theory: &Theory) -> Outcome {
    let chosen = theory.choice().describe(&theory.signature);
    let outcome = Outcome::ok().with("choice", chosen.to_string()).say(text!["Ordering: ", chosen, "."]);
    let Some(found) = describe_found(theory) else { return outcome };
    let proof = theory.found_order().is_none().then(|| text![" ", code("check termination"), " shows its proof."]);
    outcome.with("order", found.to_string()).say(text![
        "The rules were last oriented by ",
        found,
        ".",
        proof.unwrap_or_default()
    ])
}

fn symbols(theory: &Theory) -> Outcome {
    let signature = &theory.signature;
    let listed = || signature.symbols().filter(|&symbol| signature.as_connective(symbol).is_none());
    let rows = listed().map(|symbol| {
        let laws = super::laws::describe(symbol, signature);
        if let Some((sort, kind)) = datatypes::sort_of(symbol, theory) {
            let gap = if kind.is_empty() || signature.laws(symbol).is_none() { "" } else { ", " };
            return Block::row(datatypes::show_name(symbol, signature), sort, text![kind, gap, laws]);
        }
        let kind: Text = match (signature.arity(symbol), signature.lexicon.term_operator(signature.name(symbol))) {
            (0, _) => "constant".into(),
            (2, Some(_)) => "2 arguments, infix".into(),
            (arity, _) => count(arity, "argument").into(),
        };
        Block::row(signature.show_symbol(symbol), kind, laws)
    });
    let entries = listed().map(|symbol| {
        let mut entry = serde_json::json!({"name": signature.name(symbol), "arity": signature.arity(symbol)});
        datatypes::sort_of(symbol, theory).into_iter().for_each(|(sort, _)| entry["sort"] = sort.into());
        entry
    });
    let outcome = Outcome::ok().show(rows).with("symbols", entries.collect::<Vec<_>>());
    if signature.len() == 0 { outcome.say("There are no symbols.") } else { outcome }
}
