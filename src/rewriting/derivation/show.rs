//! Facts and chains as they are shown.

use super::{Chain, Fact, Link};
use crate::report::{Arrow, Block, Expr, Peak, Piece, Text, count, label, text};
use crate::rewriting::term::{Scope, Signature};

/// A chain with more links than this shows only its ends.
const LONGEST_SHOWN: usize = 200;
/// A critical pair with more links is no diagram.
const LONGEST_DIAGRAM: usize = 12;

impl Fact {
    pub fn label(&self) -> Piece {
        label(&self.name)
    }

    pub fn show(&self, signature: &Signature) -> Expr {
        let equation = self.written().filter(|_| self.is_built_in()).unwrap_or(&self.equation);
        signature.scope(&self.variables).equation(equation, if self.is_rule { "->" } else { "=" })
    }

    /// Its name, its statement and a note.
    pub fn row(&self, signature: &Signature, note: impl Into<Text>) -> Block {
        Block::row(self.label(), self.show(signature), note)
    }
}

impl Chain {
    /// One term a line, with the fact that leads to it beside it.
    pub fn rows(&self, scope: &mut Scope<'_>) -> Vec<Block> {
        let mut rows = vec![Block::row("", scope.term(self.first()), "")];
        let skipped = LONGEST_SHOWN / 2..self.links().len().saturating_sub(LONGEST_SHOWN / 2);
        for (index, (_, link, after)) in self.steps().enumerate() {
            if !skipped.contains(&index) {
                let direction = if link.reversed { ", right to left" } else { "" };
                rows.push(Block::row("=", scope.term(after), text!["by ", link.fact.label(), direction]));
            } else if index == skipped.start {
                rows.push(Block::row("=", "...", count(skipped.len(), "more step")));
            }
        }
        rows
    }

    /// The chain of a critical pair, whose overlap is the term at `top`: `a  <-r1-  b  -r2->  c`.
    pub fn peak(&self, top: usize, scope: &mut Scope<'_>, indent: usize) -> Block {
        if self.links().len() <= LONGEST_DIAGRAM {
            let terms = self.terms().iter().map(|term| scope.term(term)).collect();
            let links = self.links().iter().map(|link| (arrow(link), link.fact.name.to_string())).collect();
            return Block::Peak { indent, peak: Peak { terms, links, top } };
        }
        self.flow(scope, indent)
    }

    /// On one line, with an arrow for each link.
    pub fn flow(&self, scope: &mut Scope<'_>, indent: usize) -> Block {
        let mut items = vec![Text::from(scope.term(self.first()))];
        for (_, link, after) in self.steps().take(LONGEST_SHOWN) {
            items.push(arrow(link).leading_to(&link.fact.name, scope.term(after)));
        }
        if self.links().len() > LONGEST_SHOWN {
            items.push(text!["...  ", scope.term(self.last())]);
        }
        Block::Flow { indent, items }
    }
}

fn arrow(link: &Link) -> Arrow {
    match (link.fact.is_rule, link.reversed) {
        (false, _) => Arrow::Equal,
        (true, true) => Arrow::Backward,
        (true, false) => Arrow::Forward,
    }
}
