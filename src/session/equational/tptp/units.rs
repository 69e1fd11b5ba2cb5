//! The parts of a TPTP formula that equational reasoning can use.
//!
//! A conjecture is negated, so every formula is read as an assertion. A positive literal under universal
//! quantifiers is then an axiom, and a negative one is the denial of a goal.

use rustc_hash::FxHashSet;

use crate::syntax::formats::tptp::{Annotated, Force};
use crate::syntax::{Form, NodeId, Tree};

pub(super) enum Part<'a> {
    Axiom(NodeId),
    /// The atom that is denied, and the variables that are existential in the goal.
    Goal(NodeId, FxHashSet<&'a str>),
    /// `$false`.
    Absurd,
    Unusable,
}

/// The conjuncts of what `formula` asserts, without those that are `$true`.
pub(super) fn parts(formula: &Annotated) -> Vec<Part<'_>> {
    let tree = &formula.tree;
    match formula.force {
        Force::Other => return vec![Part::Unusable],
        Force::Conjectured => return unit(tree, tree.root(), false, true).into_iter().collect(),
        Force::Asserted => {}
    }
    let (mut parts, mut waiting) = (Vec::new(), vec![(tree.root(), true)]);
    while let Some((node, positive)) = waiting.pop() {
        let (node, positive, _) = strip(tree, node, positive, true);
        match tree.connective(node, if positive { "and" } else { "or" }) {
            Some(operands) => waiting.extend(operands.iter().rev().map(|&operand| (operand, positive))),
            None => parts.extend(unit(tree, node, positive, false)),
        }
    }
    parts
}

/// Passes the negations, and the quantifiers that act as `universal` says. Gives the names that they bind too.
fn strip(tree: &Tree, mut node: NodeId, mut positive: bool, universal: bool) -> (NodeId, bool, FxHashSet<&str>) {
    let mut bound = FxHashSet::default();
    loop {
        match (tree[node].form, &*tree[node].name, &tree[node].operands[..]) {
            (Form::Connective, "not", &[negated]) => (node, positive) = (negated, !positive),
            (Form::Binder, binder, [names @ .., body]) if ((binder == "forall") == positive) == universal => {
                bound.extend(names.iter().map(|&name| &*tree[name].name));
                node = *body;
            }
            _ => return (node, positive, bound),
        }
    }
}

/// The free variables of a conjecture are existential once it is negated; those of an assertion are universal.
fn unit(tree: &Tree, node: NodeId, positive: bool, is_conjecture: bool) -> Option<Part<'_>> {
    let (node, positive, some) = strip(tree, node, positive, false);
    let (atom, positive, all) = strip(tree, node, positive, true);
    let positive = match (tree[atom].form, &*tree[atom].name, tree[atom].operands.len()) {
        (Form::Name, truth @ ("$true" | "$false"), 0) => {
            return ((truth == "$true") != positive).then_some(Part::Absurd);
        }
        (Form::Connective, "!=", _) => !positive,
        (Form::Connective, "=", _) | (Form::Symbol, ..) => positive,
        _ => return Some(Part::Unusable),
    };
    let (mut variables, mut waiting) = (FxHashSet::default(), vec![atom]);
    while let Some(node) = waiting.pop() {
        match tree[node].form {
            Form::Variable => drop(variables.insert(&*tree[node].name)),
            Form::Name if tree[node].name.starts_with('$') => return Some(Part::Unusable),
            _ => waiting.extend(&tree[node].operands),
        }
    }
    let is_existential = |name: &&str| !all.contains(name) && (is_conjecture || some.contains(name));
    let has_existential = variables.iter().any(is_existential);
    variables.retain(|name| !is_existential(name));
    Some(match (positive, has_existential) {
        (true, false) if !is_conjecture => Part::Axiom(atom),
        // What exists may depend on a universal variable further out, which a goal cannot say.
        (false, _) if !has_existential || variables.is_subset(&all) => Part::Goal(atom, variables),
        _ => Part::Unusable,
    })
}
