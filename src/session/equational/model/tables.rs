//! A model as operation tables, and as JSON.

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::super::Theory;
use super::super::theory::Latest;
use super::certify::Accepted;
use crate::report::{Block, Outcome, Text, code, count, text};
use crate::rewriting::model::{Model, Table};
use crate::rewriting::term::Signature;

/// Tables with more lines than this in all are left to `explain`.
const LINES_SHOWN: usize = 100;

/// Adds the `opening` and the model to `outcome` and to what `explain` says, and keeps the certificate.
pub(super) fn with_model(
    outcome: Outcome,
    opening: Text,
    accepted: &Accepted,
    signature: &Signature,
    theory: &mut Theory,
) -> Outcome {
    let model = &accepted.model;
    let blocks = blocks(model, signature);
    let (told, facts) = match std::mem::take(&mut theory.latest) {
        Latest::Account(told, facts) => (told, facts),
        _ => Default::default(),
    };
    theory.latest = Latest::Account([&told, &[Block::say(opening.clone())][..], &blocks].concat().into(), facts);
    let outcome = outcome.say(opening);
    theory.certificate = Some(accepted.certificate.clone());
    let grids = model.tables.iter().filter(|table| signature.arity(table.symbol) > 0);
    let outcome = match grids.map(|table| 3 + table.values.len() / model.size).sum::<usize>() <= LINES_SHOWN {
        true => outcome.show(blocks),
        false => outcome.say(text![code("explain"), " shows its ", count(model.tables.len(), "table"), "."]),
    };
    let tables: Vec<Value> = model.tables.iter().map(|table| as_json(table, signature)).collect();
    outcome.with("elements", model.size).with("tables", tables)
}

fn as_json(table: &Table, signature: &Signature) -> Value {
    let value = |&value: &usize| if table.is_predicate { Value::from(value == 1) } else { value.into() };
    let values: Value = table.values.iter().map(value).collect();
    json!({ "symbol": signature.name(table.symbol), "arity": signature.arity(table.symbol), "values": values })
}

/// The constants on one line, and then a grid for each other symbol.
fn blocks(model: &Model, signature: &Signature) -> Vec<Block> {
    let (constants, others): (Vec<_>, Vec<_>) = model.tables.iter().partition(|it| signature.arity(it.symbol) == 0);
    let items = constants.iter().enumerate().map(|(at, table)| {
        let comma = if at + 1 < constants.len() { "," } else { "" };
        text![signature.show_symbol(table.symbol), " := ", entry(table, table.values[0]), comma]
    });
    let constants = (!constants.is_empty()).then(|| Block::Flow { indent: 2, items: items.collect() });
    let grids = others.into_iter().map(|table| Block::Verbatim(grid(table, model.size, signature)));
    constants.into_iter().chain(grids).flat_map(|block| [Block::Blank, block]).collect()
}

fn entry(table: &Table, value: usize) -> String {
    if table.is_predicate { if value == 1 { "T" } else { "F" }.to_owned() } else { value.to_string() }
}

/// The last argument chooses the column, and the others the row.
fn grid(table: &Table, size: usize, signature: &Signature) -> String {
    let (name, leading) = (signature.show_symbol(table.symbol).to_string(), signature.arity(table.symbol) - 1);
    let digits = (size - 1).to_string().len();
    let cell = |content: String| format!(" {}{content}", " ".repeat(digits - content.len()));
    let margin = (name.width() + 1).max(leading * (digits + 1));
    let line = |label: &str, cells: String| format!(" {}{label} |{cells}\n", " ".repeat(margin - label.width()));
    let mut lines = line(&name, (0..size).map(|element| cell(element.to_string())).collect());
    lines += &format!("  {}+{}\n", "-".repeat(margin), "-".repeat(size * (digits + 1)));
    for (row, values) in table.values.chunks(size).enumerate() {
        let arguments = (0..leading as u32).rev().map(|place| cell((row / size.pow(place) % size).to_string()));
        lines += &line(&arguments.collect::<String>(), values.iter().map(|&value| cell(entry(table, value))).collect());
    }
    lines
}
