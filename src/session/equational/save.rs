//! A theory as the script that restores it. `restore` reads what this writes; docs/formats.md describes it.

use super::choice::OrderChoice;
use super::{Theory, datatypes, logic, tip, tptp};
use crate::report::{Grouping, Notation, binding, is_plain_name, quote};
use crate::rewriting::derivation::{Fact, FactRef, Origin, ancestry};
use crate::rewriting::term::{Cell, Signature, apply};

/// The script that restores `theory`.
pub(crate) fn saved_lines(theory: &Theory) -> Vec<String> {
    let signature = &theory.signature;
    let mut lines = vec!["restore begin".to_owned()];
    lines.extend(declarations(signature));
    lines.extend(datatypes::library_lines(theory));
    let facts = theory.axioms.iter().chain(theory.current().iter()).chain(theory.theorems.iter());
    lines.extend(ancestry(facts).into_iter().map(|fact| statement(fact, signature)));
    lines.extend(theory.posed.as_ref().map(|posed| line("problem", tptp::saved_items(posed))));
    lines.extend(tip::saved_line(theory));
    lines.push(names_line("current", theory.current().iter()));
    lines.push(names_line("pinned", theory.rules().filter(|rule| theory.is_pinned(rule))));
    lines.push(names_line("theorems", theory.theorems.iter()));
    lines.extend(logic::saved_lines(theory).map(|(keyword, items)| line(keyword, items)));
    lines.extend(datatypes::theorem_lines(theory));
    lines.extend(theory.provisos.saved_lines());
    lines.push(line("names", theory.counters.latest()));
    let chosen = [line("choice", theory.choice().commands(signature).iter().map(|command| quote(command)))];
    let found = theory.found_order().map(|order| {
        line(
            "ordering",
            OrderChoice::pinning(order, signature).commands(signature).iter().map(|command| quote(command)),
        )
    });
    // An ordering that the user has since replaced comes before that choice, as it did in the session.
    match theory.order_in_force() {
        Some(_) => lines.extend(chosen.into_iter().chain(found)),
        None => lines.extend(found.into_iter().chain(chosen)),
    }
    lines.extend(theory.is_complete().then(|| "restore complete".to_owned()));
    lines
}

pub(super) fn line(keyword: &str, items: impl IntoIterator<Item = String>) -> String {
    format!("restore {keyword} {}", items.into_iter().collect::<Vec<_>>().join(", ")).trim_end().to_owned()
}

fn names_line<'a>(keyword: &str, facts: impl Iterator<Item = &'a FactRef>) -> String {
    line(keyword, facts.map(|fact| name(fact)))
}

/// Only the automatic names are sure to read as names and as nothing else.
fn name(fact: &Fact) -> String {
    let is_automatic = is_plain_name(&fact.name)
        && fact.name.split_at_checked(1).is_some_and(|(_, number)| number.parse::<u64>().is_ok());
    if is_automatic { fact.name.to_string() } else { quote(&fact.name) }
}

fn declarations(signature: &Signature) -> Vec<String> {
    let mut lines = Vec::new();
    for (operator, fixity) in &signature.lexicon.infixes {
        let grouping = match fixity.grouping {
            Grouping::Left => "left",
            Grouping::Right => "right",
            Grouping::None => "none",
        };
        lines.push(format!("infix {operator} {grouping} {}", (fixity.binding - binding::level(0)) / 10));
    }
    for (name, &is_variable) in &signature.lexicon.variables {
        lines.push(format!("{} {name}", if is_variable { "vars" } else { "constants" }));
    }
    let applied = |symbol| {
        let mut shown = signature.show(&apply(symbol, vec![[Cell::var(0)]; signature.arity(symbol)]));
        if signature.as_connective(symbol).is_some() {
            (shown.nodes[0].name, shown.nodes[0].notation) = (signature.name(symbol).into(), Notation::Quoted);
        }
        shown.to_string()
    };
    lines.push(line("symbols", signature.symbols().map(applied)));
    for (symbol, laws) in signature.symbols().filter_map(|symbol| Some((symbol, signature.laws(symbol)?))) {
        let keyword = match (laws.associative, laws.idempotent) {
            (false, _) => "commutative",
            (true, false) => "ac",
            (true, true) => "aci",
        };
        lines.push(line(keyword, [symbol].into_iter().chain(laws.identity).map(applied)));
    }
    lines
}

fn statement(fact: &Fact, signature: &Signature) -> String {
    let (kind, mut items) = (if fact.is_rule { "rule" } else { "equation" }, vec![name(fact)]);
    let keyword = match &fact.origin {
        Origin::Axiom { written } => {
            let (written, sign) = (written.as_ref().unwrap_or(&fact.equation), if fact.is_rule { "->" } else { "=" });
            items.push(signature.scope(&fact.variables).equation(written, sign).to_string());
            "given"
        }
        Origin::Definition(source) => {
            items.push(fact.show(signature).to_string());
            items.extend(source.as_deref().map(name));
            "definition"
        }
        Origin::Evaluated(rules) => {
            items.push(fact.show(signature).to_string());
            items.extend(rules.iter().map(|rule| name(rule)));
            "evaluated"
        }
        Origin::Derived(chain) => {
            let mut scope = signature.scope(&fact.variables);
            items.push(scope.term(chain.first()).to_string());
            for (_, link, after) in chain.steps() {
                let sign = if link.reversed { "-" } else { "" };
                items.extend([format!("{sign}{}", name(&link.fact)), scope.term(after).to_string()]);
            }
            kind
        }
    };
    line(keyword, items)
}
