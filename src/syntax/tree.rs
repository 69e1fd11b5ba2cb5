//! The syntax tree of a term or formula, kept in one vector so that depth costs no stack.

use smallvec::SmallVec;

use crate::report::Span;

pub(crate) type NodeId = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// A bare name: the lexicon says whether it is a variable.
    Name,
    /// A variable, by the rules of a file format.
    Variable,
    /// A symbol whatever its spelling: a quoted name, a numeral, a call, or an operator that builds terms.
    Symbol,
    /// One of `= != -> if not and or xor => <=>`.
    Connective,
    /// `forall`, `exists` or `fun`. The bound names come first among the operands, the body last.
    Binder,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub name: Box<str>,
    pub form: Form,
    /// The name or operator alone.
    pub head: Span,
    /// The whole subtree.
    pub span: Span,
    pub operands: SmallVec<[NodeId; 2]>,
}

/// Operands come before their operator, so the last node is the root.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    nodes: Vec<Node>,
    /// Where each call with a quoted name starts, in ascending order.
    quoted: Vec<usize>,
    is_verbatim: bool,
}

impl Tree {
    /// A tree of a file format in which symbols such as `true` and `not` have no meaning of their own.
    pub(super) fn verbatim() -> Self {
        Self { is_verbatim: true, ..Self::default() }
    }

    pub fn is_verbatim(&self) -> bool {
        self.is_verbatim
    }

    pub fn push(&mut self, name: &str, form: Form, head: Span, operands: &[NodeId]) -> NodeId {
        let span = operands.iter().fold(head, |span, &operand| span.to(self[operand].span));
        self.nodes.push(Node { name: name.into(), form, head, span, operands: operands.into() });
        self.root()
    }

    /// Makes a node's span cover `bracket` too.
    pub fn widen(&mut self, node: NodeId, bracket: Span) {
        self.nodes[node as usize].span = self[node].span.to(bracket);
    }

    pub(super) fn note_quoted(&mut self, head: Span) {
        self.quoted.push(head.start);
    }

    /// Whether `node` is a call whose name is in quotes, and so is never that of a function variable.
    pub fn is_quoted(&self, node: &Node) -> bool {
        self.quoted.binary_search(&node.head.start).is_ok()
    }

    pub fn root(&self) -> NodeId {
        self.nodes.len() as NodeId - 1
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The operands of `node`, if it is this connective.
    pub fn connective(&self, node: NodeId, name: &str) -> Option<&[NodeId]> {
        let node = &self[node];
        (node.form == Form::Connective && &*node.name == name).then_some(&node.operands)
    }
}

impl std::ops::Index<NodeId> for Tree {
    type Output = Node;

    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node as usize]
    }
}
