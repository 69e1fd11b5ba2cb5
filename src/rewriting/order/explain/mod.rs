//! Why one term is greater than another, or why it is not, for someone who is learning the definitions.
//!
//! Every claim is decided by the order itself; this module only picks the case of the definition that shows it.

mod kbo;
mod path;
mod polynomial;
mod sums;

use std::cmp::Ordering;

use super::Order;
use crate::report::{Block, Expr, Notation, Text, text};
use crate::rewriting::term::{Scope, Signature, Sym, Term, TermExt};
use crate::run::{Budget, Stop};

/// Past this many lines or levels, the reasons for one direction are left out.
const MAX_LINES: usize = 24;
const MAX_DEPTH: usize = 8;
/// A larger term is shown only near its root.
const MAX_CELLS: usize = 40;

impl Order {
    /// The reasons for what [`compare`](Self::compare) answers, indented to stand under a verdict.
    pub fn explain(
        &self,
        scope: &mut Scope,
        signature: &Signature,
        s: &Term,
        t: &Term,
        budget: &Budget,
    ) -> Result<Vec<Block>, Stop> {
        let mut writer = Writer { scope, signature, budget, lines: Vec::new(), room: MAX_LINES, folded: false };
        let found = self.compare(s, t, budget)?;
        if s == t {
            writer.line(0, "the two terms are the same".into());
        } else if let Self::Polynomial(interpretation) = self {
            writer.polynomials(interpretation, s, t, found)?;
        } else if found == Some(Ordering::Equal) {
            let reason = "the terms differ only by symbols of equal precedence";
            let multiset = s.has_laws()
                || matches!(self, Self::Path(path) if s.symbols().any(|f| path.status(f) == super::Status::Multiset));
            writer.line(
                0,
                text![reason, if multiset { " or by the order of arguments under multiset status" } else { "" }],
            );
        } else {
            for (s, t, opposite) in [(s, t, Ordering::Less), (t, s, Ordering::Greater)] {
                (writer.room, writer.folded) = (MAX_LINES, false);
                match self {
                    Self::Path(path) if found != Some(opposite) => writer.path(path, s, t, 0)?,
                    Self::Kbo(kbo) if found != Some(opposite) => writer.kbo(kbo, s, t, 0)?,
                    _ => {}
                }
            }
        }
        Ok(writer.lines)
    }
}

struct Writer<'a, 's> {
    scope: &'a mut Scope<'s>,
    signature: &'a Signature,
    budget: &'a Budget,
    lines: Vec<Block>,
    /// How many more lines may be started.
    room: usize,
    /// Whether the last line stands for reasons that were left out.
    folded: bool,
}

impl Writer<'_, '_> {
    fn line(&mut self, depth: usize, text: Text) {
        (self.room, self.folded) = (self.room.saturating_sub(1), false);
        self.lines.push(Block::indented(2 + 2 * depth, text));
    }

    /// Whether there is no room for a reason at `depth`, which it then says.
    fn folds(&mut self, depth: usize) -> bool {
        let full = self.room == 0 || depth > MAX_DEPTH;
        if full && !self.folded {
            self.line(depth, "... and so on".into());
            self.folded = true;
        }
        full
    }

    /// `s > t` or `s > t fails`.
    fn claim(&mut self, s: &Term, t: &Term, holds: bool) -> Text {
        text![Expr::connect(">", [self.term(s), self.term(t)]), if holds { "" } else { " fails" }]
    }

    fn symbol(&self, symbol: Sym) -> Expr {
        self.signature.show_symbol(symbol)
    }

    /// What the precedence says of two different symbols.
    fn precedence(&self, f: Sym, g: Sym, ordering: Option<Ordering>) -> Text {
        let (f, g) = (self.symbol(f), self.symbol(g));
        match ordering {
            Some(Ordering::Greater) => text![f, " is above ", g, " in the precedence"],
            Some(Ordering::Less) => text![f, " is below ", g, " in the precedence"],
            Some(Ordering::Equal) => text![f, " and ", g, " have equal precedence"],
            None => text!["the precedence does not relate ", f, " and ", g],
        }
    }

    fn term(&mut self, term: &Term) -> Expr {
        self.abridged(term, MAX_CELLS, 4)
    }

    fn abridged(&mut self, term: &Term, cells: usize, levels: usize) -> Expr {
        if term.len() <= cells.max(1) {
            return self.scope.term(term);
        }
        let arity = term.args().count();
        if levels == 0 || arity > MAX_CELLS {
            return Expr::apply("...", Notation::Call, []);
        }
        let mut shown = self.scope.term(&[term[0].resized(1)]);
        shown.nodes[0].arity = arity as u32;
        term.args().for_each(|argument| shown.nodes.extend(self.abridged(argument, cells / arity, levels - 1).nodes));
        shown
    }
}
