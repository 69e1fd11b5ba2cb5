//! The one display tree, and the precedence-aware printer that every renderer shares.
//!
//! Nodes lie in prefix order in one vector, so nothing here recurses on depth.

use std::fmt;
use std::sync::Arc;

use super::{Lexicon, binding, is_plain_name, quote};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    Variable,
    /// `f(a, b)`, or a constant.
    Call,
    /// A call whose name needs quotes.
    Quoted,
    /// Between its two or more operands, with this binding strength.
    Infix(u8),
    /// The minus sign.
    Prefix,
    /// Before its body. The name is all of `fun x, y. `.
    Binder,
    /// `if c then a else b`.
    Conditional,
    /// Before a formula. The name is `not `.
    Negation,
    /// Before a formula. The name is all of `forall x, y. `.
    Quantifier,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Node {
    pub name: Arc<str>,
    pub notation: Notation,
    pub arity: u32,
}

/// A term or formula, ready to print.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Expr {
    pub nodes: Vec<Node>,
    /// The node whose subtree is highlighted, such as a redex.
    pub marked: Option<usize>,
}

/// One piece of printed mathematics.
pub(crate) enum Glyph<'a> {
    Ink(&'a str),
    /// A space at which the line may be broken so that it still reads back as one command, with the number of
    /// operators around it.
    Gap(usize),
    MarkStart,
    MarkEnd,
}

/// A node whose operands are being printed.
struct Open {
    node: usize,
    printed: u32,
    bracketed: bool,
}

impl Expr {
    pub fn apply(name: &str, notation: Notation, operands: impl IntoIterator<Item = Expr>) -> Self {
        let mut nodes = vec![Node { name: name.into(), notation, arity: 0 }];
        for operand in operands {
            nodes[0].arity += 1;
            nodes.extend(operand.nodes);
        }
        Self { nodes, marked: None }
    }

    /// Joins one or more operands by a built-in connective such as `=`, `->` or `and`.
    pub fn connect(connective: &str, operands: impl IntoIterator<Item = Expr>) -> Self {
        let strength = Lexicon::connective(connective).map_or(binding::RELATION, |fixity| fixity.binding);
        let mut joined = Self::apply(connective, Notation::Infix(strength), operands);
        if joined.nodes[0].arity == 1 {
            joined.nodes.remove(0);
        }
        joined
    }

    /// Calls `emit` with each glyph, from left to right.
    pub fn print(&self, mut emit: impl FnMut(Glyph<'_>)) {
        let mut open: Vec<Open> = Vec::new();
        for (index, node) in self.nodes.iter().enumerate() {
            let bracketed = open.last().is_some_and(|parent| {
                let outer = &self.nodes[parent.node];
                if parent.printed > 0 {
                    separate(outer, parent.printed, open.len(), &mut emit);
                }
                let ends_equation =
                    parent.node == 0 && parent.printed > 0 && outer.notation == Notation::Infix(binding::RELATION);
                !(ends_equation && node.notation == Notation::Conditional)
                    && needs_brackets(outer.notation, parent.printed, node.notation)
            });
            if self.marked == Some(index) {
                emit(Glyph::MarkStart);
            }
            if bracketed {
                emit(Glyph::Ink("("));
            }
            match node.notation {
                Notation::Infix(_) => {}
                Notation::Conditional => emit(Glyph::Ink("if ")),
                Notation::Quoted => emit(Glyph::Ink(&quote(&node.name))),
                _ => emit(Glyph::Ink(&node.name)),
            }
            if node.has_argument_list() {
                emit(Glyph::Ink("("));
            }
            open.push(Open { node: index, printed: 0, bracketed });
            while let Some(done) = open.pop_if(|top| top.printed == self.nodes[top.node].arity) {
                for _ in 0..u8::from(done.bracketed) + u8::from(self.nodes[done.node].has_argument_list()) {
                    emit(Glyph::Ink(")"));
                }
                if self.marked == Some(done.node) {
                    emit(Glyph::MarkEnd);
                }
                if let Some(parent) = open.last_mut() {
                    parent.printed += 1;
                }
            }
        }
    }
}

impl Node {
    fn has_argument_list(&self) -> bool {
        self.arity > 0 && matches!(self.notation, Notation::Call | Notation::Quoted | Notation::Variable)
    }
}

fn separate(parent: &Node, printed: u32, depth: usize, emit: &mut impl FnMut(Glyph<'_>)) {
    match parent.notation {
        Notation::Infix(_) if &*parent.name == "^" => return emit(Glyph::Ink("^")),
        Notation::Infix(_) => {
            emit(Glyph::Ink(" "));
            emit(Glyph::Ink(&parent.name));
            // A line that ends in a declared word looks finished.
            if is_plain_name(&parent.name) && Lexicon::connective(&parent.name).is_none() {
                return emit(Glyph::Ink(" "));
            }
        }
        Notation::Conditional => emit(Glyph::Ink(if printed == 1 { " then" } else { " else" })),
        _ => emit(Glyph::Ink(",")),
    }
    emit(Glyph::Gap(depth));
}

/// Operators of one strength are always bracketed, since how they group is what rewriting is about.
fn needs_brackets(outer: Notation, position: u32, inner: Notation) -> bool {
    match (outer, inner) {
        (Notation::Infix(outer), Notation::Infix(inner)) => inner <= outer,
        (Notation::Infix(outer), Notation::Prefix) => {
            outer > binding::SUM || (position > 0 && outer > binding::RELATION)
        }
        (Notation::Infix(outer), Notation::Binder) => outer > binding::RELATION,
        (Notation::Prefix, Notation::Infix(_) | Notation::Prefix | Notation::Binder) => true,
        (Notation::Infix(_) | Notation::Prefix, Notation::Conditional) => true,
        (Notation::Infix(_) | Notation::Negation, Notation::Quantifier) => true,
        (Notation::Negation, Notation::Infix(inner)) => inner <= binding::RELATION,
        (Notation::Conditional, Notation::Conditional) => position < 2,
        (Notation::Conditional, Notation::Infix(inner)) => position > 0 && inner <= binding::RELATION,
        _ => false,
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut printed = String::with_capacity(3 * self.nodes.len());
        self.print(|glyph| match glyph {
            Glyph::Ink(ink) => printed.push_str(ink),
            Glyph::Gap(_) => printed.push(' '),
            Glyph::MarkStart | Glyph::MarkEnd => {}
        });
        formatter.write_str(&printed)
    }
}
