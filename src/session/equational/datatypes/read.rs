//! Formulas as equations between terms, each subterm with its place in the text.

use crate::report::{Error, Span};
use crate::rewriting::induct::library::Flaw;
use crate::rewriting::term::{Cell, Connective, Equation, Literal, TermBuf, TermExt, apply};
use crate::session::terms::Reader;
use crate::syntax::{Form, NodeId, Tree};

/// A term, and where each of its subterms stands.
type Placed = (TermBuf, Vec<Span>);

pub(super) struct Statement {
    pub equation: Equation,
    /// By the place in [`Equation::terms`], and then by the offset.
    spans: Vec<Vec<Span>>,
    whole: Span,
}

impl Statement {
    /// The error, pointing at its subterm.
    pub fn blame(&self, flaw: Flaw) -> Error {
        let span = flaw.subterm.and_then(|(place, offset)| self.spans.get(place)?.get(offset));
        flaw.error.or_at(span.copied().unwrap_or(self.whole))
    }
}

/// The conclusion of a formula, and its premises split at `and`.
pub(super) fn split(tree: &Tree, mut node: NodeId) -> (NodeId, Vec<NodeId>) {
    let (mut waiting, mut premises) = (Vec::new(), Vec::new());
    while let (Some(&[premise, rest]), _) | (_, Some(&[rest, premise])) =
        (tree.connective(node, "=>"), tree.connective(node, "if"))
    {
        waiting.push(premise);
        node = rest;
    }
    waiting.reverse();
    while let Some(premise) = waiting.pop() {
        match tree.connective(premise, "and") {
            Some(parts) => waiting.extend(parts.iter().rev()),
            None => premises.push(premise),
        }
    }
    (node, premises)
}

/// The formula as a clause. In a definition, `f(x) = p and q` gives `f(x)` the value `p and q`.
pub(super) fn statement(tree: &Tree, root: NodeId, defines: bool, reader: &mut Reader<'_>) -> Result<Statement, Error> {
    let (conclusion, premises) = split(tree, root);
    let first = match equation_within(tree, conclusion).filter(|found| defines && found.1 > 0) {
        Some((_, depth)) => {
            let (whole, spans) = reader.placed(tree, conclusion)?;
            let left = depth + 1..depth + 1 + whole[depth + 1].size();
            let body = whole.replaced(depth, whole.at(left.end));
            [
                (whole[left.clone()].to_vec(), spans[left.clone()].to_vec()),
                (body, [&spans[..depth], &spans[left.end..]].concat()),
            ]
        }
        None => sides(tree, conclusion, reader)?,
    };
    let [(left, left_spans), (right, right_spans)] = first;
    let (mut equation, mut spans) = (Equation::new(left, right), vec![left_spans, right_spans]);
    for premise in premises {
        let [(left, left_spans), (right, right_spans)] = sides(tree, premise, reader)?;
        equation.conditions.push(Literal { left, right, equal: true });
        spans.extend([left_spans, right_spans]);
    }
    Ok(Statement { equation, spans, whole: tree[root].span })
}

/// The equation that starts a row of `and`, `or` and `xor`, and how many of those are above it.
pub(super) fn equation_within(tree: &Tree, mut node: NodeId) -> Option<(NodeId, usize)> {
    let mut depth = 0;
    while let Some(parts) = ["and", "or", "xor"].iter().find_map(|sign| tree.connective(node, sign)) {
        (node, depth) = (parts[0], depth + 1);
    }
    let signs: &[&str] = if depth == 0 { &["=", "->", "<=>"] } else { &["="] };
    signs.iter().any(|sign| tree.connective(node, sign).is_some()).then_some((node, depth))
}

/// The sides of an equation, or else a Boolean term and its value.
fn sides(tree: &Tree, id: NodeId, reader: &mut Reader<'_>) -> Result<[Placed; 2], Error> {
    let node = &tree[id];
    let is_name = |operand: NodeId| tree[operand].form == Form::Name;
    let (term, value) = match (node.form, &*node.name, &node.operands[..]) {
        (Form::Connective, "<=>", &[left, right]) if is_name(left) && is_name(right) => {
            (reader.placed(tree, id)?, true)
        }
        (Form::Connective, "=" | "->" | "<=>", &[left, right]) => {
            return Ok([reader.placed(tree, left)?, reader.placed(tree, right)?]);
        }
        (Form::Connective, "!=", &[left, right]) => {
            let (left, right) = (reader.placed(tree, left)?, reader.placed(tree, right)?);
            let equal = reader.symbol(Connective::Equal.name(), 2, node.head)?;
            ((apply(equal, [left.0, right.0]), [vec![node.span], left.1, right.1].concat()), false)
        }
        (_, _, &[negated]) if reader.connective(node) == Some(Connective::Not) => {
            (reader.placed(tree, negated)?, false)
        }
        _ => (reader.placed(tree, id)?, true),
    };
    let value = reader.symbol(if value { "true" } else { "false" }, 0, node.head)?;
    Ok([term, (vec![Cell::new(value, 1)], vec![node.span])])
}
