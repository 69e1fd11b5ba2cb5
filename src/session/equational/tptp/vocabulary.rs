//! What each name of a TPTP problem stands for.
//!
//! eqlab has only functions, so a name that TPTP uses in two ways is refused: merging them would prove too much.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::includes::Statement;
use crate::report::Error;
use crate::syntax::Form;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Function,
    Predicate,
    /// A number or a distinct object, which differs from every other.
    Value,
    /// The constant that a predicate equals where it holds.
    Truth,
}

#[derive(Clone, Default)]
pub(super) struct Vocabulary {
    kinds: FxHashMap<Box<str>, Kind>,
    /// Its name is chosen when the first predicate is met.
    pub truth: Option<String>,
}

impl Kind {
    fn noun(self) -> &'static str {
        match self {
            Self::Function => "a function or constant",
            Self::Predicate => "a predicate",
            Self::Value => "a number or distinct object",
            Self::Truth => "the truth value of predicates",
        }
    }
}

impl Vocabulary {
    pub fn new(statements: &[Arc<Statement>], truth: Option<String>) -> Result<Self, Error> {
        let mut vocabulary = Self::default();
        vocabulary.kinds.extend(truth.as_deref().map(|name| (name.into(), Kind::Truth)));
        for statement in statements {
            vocabulary.add(statement).map_err(|error| statement.file.locate(error))?;
        }
        let has_predicates = vocabulary.count(Kind::Predicate) > 0;
        let mut names = std::iter::once("true".to_owned()).chain((1..).map(|number| format!("true{number}")));
        vocabulary.truth =
            truth.or_else(|| names.find(|name| vocabulary.kind(name).is_none()).filter(|_| has_predicates));
        vocabulary.kinds.extend(vocabulary.truth.as_deref().map(|name| (name.into(), Kind::Truth)));
        Ok(vocabulary)
    }

    pub fn kind(&self, name: &str) -> Option<Kind> {
        self.kinds.get(name).copied()
    }

    pub fn count(&self, kind: Kind) -> usize {
        self.kinds.values().filter(|&&other| other == kind).count()
    }

    pub fn values(&self) -> impl Iterator<Item = &str> {
        self.kinds.iter().filter(|(_, kind)| **kind == Kind::Value).map(|(name, _)| &**name)
    }

    fn add(&mut self, statement: &Statement) -> Result<(), Error> {
        let nodes = statement.formula.tree.nodes();
        let mut is_term = vec![false; nodes.len()];
        for node in nodes {
            if matches!(node.form, Form::Symbol | Form::Name) || matches!(&*node.name, "=" | "!=") {
                node.operands.iter().for_each(|&operand| is_term[operand as usize] = true);
            }
        }
        for (node, is_term) in nodes.iter().zip(is_term) {
            let kind = match node.form {
                Form::Symbol if is_term => Kind::Function,
                Form::Symbol => Kind::Predicate,
                Form::Name if !node.name.starts_with('$') => Kind::Value,
                _ => continue,
            };
            match self.kind(&node.name) {
                None => drop(self.kinds.insert(node.name.clone(), kind)),
                Some(before) if before == kind => {}
                Some(before) => {
                    let message = format!("`{}` is {} here, but {} elsewhere", node.name, kind.noun(), before.noun());
                    return Err(Error::at(node.head, message).with_hint("give one of the two another name"));
                }
            }
        }
        Ok(())
    }
}
