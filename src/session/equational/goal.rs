//! What `prove` is asked.

use std::sync::Arc;

use crate::report::Error;
use crate::rewriting::term::{Equation, Signature, TermBuf, Var};
use crate::session::terms::Reader;
use crate::syntax::{Form, Tree};

/// An equation that holds for all values of its variables, but for some value of the existential ones.
/// Those values may depend on the other variables.
#[derive(Clone, PartialEq)]
pub(super) struct Goal {
    /// In plain terms, as it was written.
    pub equation: Equation,
    pub variables: Vec<Arc<str>>,
    pub existentials: Vec<Var>,
}

/// A goal that has been proved, with a value for each existential variable.
#[derive(Clone)]
pub(super) struct Claim {
    pub goal: Goal,
    /// Plain terms over the goal's universal variables, and perhaps further variables that may have any value.
    pub witnesses: Vec<TermBuf>,
}

impl Goal {
    /// Reads an equation under `forall`s and then `exists`s.
    pub fn read(tree: &Tree, signature: &mut Signature) -> Result<Self, Error> {
        let (mut node, mut universal, mut existential) = (tree.root(), Vec::new(), Vec::new());
        while let (Form::Binder, [names @ .., body]) = (tree[node].form, &tree[node].operands[..]) {
            match &*tree[node].name {
                "forall" if existential.is_empty() => universal.extend(names.iter().map(|&name| &*tree[name].name)),
                "exists" => existential.extend(names.iter().map(|&name| &*tree[name].name)),
                _ => {
                    let error = Error::at(tree[node].head, "a goal takes `forall` only before `exists`");
                    return Err(error.with_hint("for a value that depends on x, apply a new symbol to x"));
                }
            }
            node = *body;
        }
        let mut reader = Reader::as_written(signature).binding(universal.iter().chain(&existential).copied());
        let (equation, variables) = (reader.equation(tree, node)?, reader.variable_names());
        if signature.has_connectives(&equation) {
            let error = Error::at(tree[node].span, "only induction knows what `if` and the connectives mean in a term");
            return Err(error.with_hint("leave out the method"));
        }
        let existentials =
            (0..).zip(&variables).filter(|(_, name)| existential.contains(&&***name)).map(|(variable, _)| variable);
        Ok(Self { equation, existentials: existentials.collect(), variables })
    }
}
