//! Prefix terms and rules as text. Names that start with `x`, `y` or `z` are variables.

use indexmap::IndexSet;

use crate::rewriting::term::{Cell, Equation, Literal, Sym, TermBuf, close, open};

#[derive(Default)]
pub(super) struct Notation {
    names: IndexSet<String>,
    variables: IndexSet<String>,
}

impl Notation {
    pub fn term(&mut self, text: &str) -> TermBuf {
        let (mut term, mut unfinished) = (TermBuf::new(), Vec::new());
        for piece in text.split_inclusive(['(', ',', ')']) {
            let name = piece.trim_end_matches(['(', ',', ')']).trim();
            if name.starts_with(['x', 'y', 'z']) {
                term.push(Cell::var(self.variables.insert_full(name.to_owned()).0 as u32));
            } else if !name.is_empty() {
                open(&mut term, Sym::new(self.names.insert_full(name.to_owned()).0));
            }
            if piece.ends_with('(') {
                unfinished.push(term.len() - 1);
            } else if piece.ends_with(')') {
                close(&mut term, unfinished.pop().unwrap());
            }
        }
        term
    }

    /// Rules with `;` between them.
    pub fn rules(&mut self, text: &str) -> Vec<Equation> {
        text.split(';').map(|rule| self.rule(rule)).collect()
    }

    fn rule(&mut self, text: &str) -> Equation {
        let (text, conditions) = text.split_once(" if ").unwrap_or((text, ""));
        let (left, right) = text.split_once("->").unwrap();
        let mut rule = Equation::new(self.term(left), self.term(right));
        for (left, right) in conditions.split(" and ").filter_map(|condition| condition.split_once('=')) {
            let (equal, left) = (!left.ends_with('!'), left.trim_end_matches('!'));
            rule.conditions.push(Literal { left: self.term(left), right: self.term(right), equal });
        }
        rule.renumbered()
    }
}
