//! The `restore problem` line of a saved session, which holds the formulas in TPTP's own syntax.

use std::sync::Arc;

use super::super::Theory;
use super::includes::{File, Statement};
use super::posed::Posed;
use crate::report::{Error, quote};
use crate::run::Budget;
use crate::session::Failure;
use crate::syntax::Tree;
use crate::syntax::formats::tptp::{self, Item};

/// The problem's name, its truth constant, and then each file's name and formulas.
pub(in crate::session::equational) fn saved_items(posed: &Posed) -> Vec<String> {
    let mut items = vec![quote(&posed.name), quote(posed.vocabulary.truth.as_deref().unwrap_or(NO_TRUTH))];
    for run in posed.statements.chunk_by(|first, second| Arc::ptr_eq(&first.file, &second.file)) {
        let lines = run.iter().map(|statement| statement.line(&tptp::word(&statement.formula.name.text), ""));
        items.extend([quote(&run[0].file.path), quote(&lines.collect::<Vec<_>>().join(" "))]);
    }
    items
}

const NO_TRUTH: &str = "none";

/// Poses the problem again. Its axioms have lines of their own.
pub(in crate::session::equational) fn restore(
    [name, truth]: [&Tree; 2],
    files: &[Tree],
    theory: &mut Theory,
    budget: &Budget,
) -> Result<(), Failure> {
    let text = |item: &Tree| item[0].name.to_string();
    let mut statements = Vec::new();
    for pair in files.chunks_exact(2) {
        let file = Arc::new(File { path: text(&pair[0]), text: text(&pair[1]) });
        let damaged = |why: &str| Error::at(pair[1][0].span, format!("these are not the formulas of a problem: {why}"));
        for item in tptp::read(&file.text).map_err(|error| damaged(error.message()))? {
            let Item::Formula(formula) = item else { return Err(damaged("they include a file").into()) };
            statements.push(Arc::new(Statement { file: file.clone(), formula }));
        }
    }
    let truth = Some(text(truth)).filter(|truth| truth != NO_TRUTH);
    let (posed, _) = Posed::new(text(name), statements, truth, &mut theory.signature, budget)?;
    theory.pose(posed);
    Ok(())
}
