//! A proof of termination, for a reader.

use std::collections::BTreeSet;

use super::measures::{describe, show_marked};
use super::subject::{Subject, names};
use crate::report::{Block, Expr, Text, count, label, listing, text};
use crate::rewriting::derivation::FactRef;
use crate::rewriting::term::Sym;
use crate::rewriting::terminate::{Decrease, Ending, Measure, Pair, Proof, Role};

/// The method in a word or two, for JSON.
pub(super) fn method(proof: &Proof) -> &'static str {
    match proof.ending {
        Ending::NoStrictRules => "interpretations",
        Ending::Order(_) => "ordering",
        Ending::Pairs(..) => "dependency pairs",
    }
}

pub(super) fn proof_blocks(proof: &Proof, subject: &Subject) -> Vec<Block> {
    let (mut blocks, mut alive) = (Vec::new(), (0..subject.rules.len()).collect::<Vec<_>>());
    for Decrease { measure, removed, .. } in &proof.removals {
        alive.retain(|rule| !removed.contains(rule));
        let (name, definition) = describe(measure, &subject.signature);
        blocks.push(Block::say(text!["Take ", name, ", which grows with every argument:"]));
        blocks.extend(definition);
        let verb = if removed.len() == 1 { " decreases it" } else { " decrease it" };
        let removed = names(removed.iter().map(|&rule| &subject.rules[rule].0));
        let claim = match alive.is_empty() {
            true => text!["Every rule decreases it."],
            false => text!["No rule increases it, and ", removed, verb, ", which can happen only finitely often."],
        };
        blocks.extend([Block::say(claim), Block::Blank]);
    }
    let rest: Vec<&FactRef> = alive
        .iter()
        .map(|&rule| &subject.rules[rule])
        .filter(|(_, role)| *role != Role::Law)
        .map(|(rule, _)| rule)
        .collect();
    let other = if proof.removals.is_empty() { "" } else { "other " };
    match &proof.ending {
        Ending::NoStrictRules => _ = blocks.pop(),
        Ending::Order(order) => {
            let used: BTreeSet<Sym> = rest.iter().flat_map(|rule| rule.equation.symbols()).collect();
            let order = order.describe(&subject.signature, &|symbol| used.contains(&symbol));
            blocks.push(Block::say(text!["Every ", other, "rule decreases in ", order, "."]));
        }
        Ending::Pairs(pairs, _) if pairs.is_empty() => {
            blocks.push(Block::say(text!["No ", other, "rule makes a new call of a function that has rules."]));
        }
        Ending::Pairs(pairs, steps) => {
            blocks.push(Block::say(text![
                "Each call that the right side of ",
                if other.is_empty() { "a" } else { "another" },
                " rule makes gives a dependency pair, marked with #. An endless derivation would follow these pairs for ever:"
            ]));
            blocks.extend(pair_rows(pairs.iter().enumerate().map(|(number, pair)| (pair_name(number), pair)), subject));
            blocks.extend(cycle_blocks(pairs.len(), steps, subject));
        }
    }
    blocks
}

fn pair_name(number: usize) -> Text {
    label(&format!("p{}", number + 1)).into()
}

/// Three or more numbers in a row are given by their ends.
fn pair_names(numbers: &[usize]) -> Text {
    listing(numbers.chunk_by(|first, second| first + 1 == *second).flat_map(|run| match run {
        [first, _, .., last] => vec![text![pair_name(*first), " to ", pair_name(*last)]],
        _ => run.iter().map(|&number| pair_name(number)).collect(),
    }))
}

pub(super) fn pair_rows<'a>(pairs: impl Iterator<Item = (Text, &'a Pair)>, subject: &Subject) -> Vec<Block> {
    let row = |(name, pair): (Text, &Pair)| {
        let rule = &subject.rules[pair.rule].0;
        let mut scope = subject.signature.scope(&rule.variables);
        let sides = [&pair.sides.left, &pair.sides.right].map(|side| show_marked(side, &mut scope));
        Block::row(name, Expr::connect("->", sides), text!["from ", rule.label()])
    };
    pairs.map(row).collect()
}

fn cycle_blocks(pairs: usize, steps: &[Decrease], subject: &Subject) -> Vec<Block> {
    let cyclic: BTreeSet<usize> = steps.iter().flat_map(|step| step.among.iter().copied()).collect();
    let mut blocks = Vec::new();
    if cyclic.len() < pairs {
        let idle: Vec<usize> = (0..pairs).filter(|pair| !cyclic.contains(pair)).collect();
        blocks.push(Block::say(text![
            "No sequence of pairs leads from ",
            pair_names(&idle),
            if idle.len() == 1 { " back to itself." } else { " back to the same pair." }
        ]));
    }
    for (place, Decrease { among, measure, usable, removed }) in steps.iter().enumerate() {
        let (name, definition) = describe(measure, &subject.signature);
        blocks.extend([Block::Blank, Block::say(text!["For the cycle of ", pair_names(among), ", take ", name, ":"])]);
        blocks.extend(definition);
        let (goes_down, stays) = match measure {
            Measure::Projection(_) => ("a proper subterm", "keep it"),
            _ => ("smaller", "do not increase it"),
        };
        let verb = if removed.len() == 1 { " makes it " } else { " make it " };
        let mut claim = text![pair_names(removed), verb, goes_down];
        if removed.len() < among.len() {
            claim = text![claim, ", and the other pairs ", stays];
        }
        let rules = names(usable.iter().map(|&rule| &subject.rules[rule].0));
        claim = match (measure, usable.len()) {
            (Measure::Projection(_), _) => text![claim, "."],
            (_, 0) => text![claim, ". No rule can change it between two pairs."],
            (_, 1) => text![claim, ". Between two pairs only ", rules, " can change it, and never increases it."],
            _ => text![claim, ". Between two pairs only ", rules, " can change it, and they never increase it."],
        };
        let is_done = !steps[place + 1..].iter().any(|later| among.contains(&later.among[0]));
        if is_done && removed.len() < among.len() {
            let left = count(among.len() - removed.len(), "pair");
            claim = text![claim, " That leaves ", left, " and no cycle."];
        }
        blocks.push(Block::say(claim));
    }
    blocks
}
