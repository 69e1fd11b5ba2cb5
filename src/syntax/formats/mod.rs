//! Readers for the file formats of other tools.

pub(crate) mod ari;
mod stream;
pub(crate) mod tip;
pub(crate) mod tptp;
pub(crate) mod wst;

use super::{Form, NodeId, Tree, Word};
use crate::report::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Theory {
    Ac,
    Commutative,
    Associative,
}

impl Theory {
    const ALL: [Theory; 3] = [Theory::Ac, Theory::Commutative, Theory::Associative];

    /// Its name in both formats.
    pub fn keyword(self) -> &'static str {
        match self {
            Theory::Ac => "AC",
            Theory::Commutative => "C",
            Theory::Associative => "A",
        }
    }

    fn named(keyword: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|theory| theory.keyword().eq_ignore_ascii_case(keyword))
    }
}

/// A rewrite system as a file gives it. Spans are offsets into the file's text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Problem {
    /// The declared symbols, with their arities.
    pub symbols: Vec<(Word, usize)>,
    /// `l -> r` or `l = r`, perhaps under `if`. Every name is marked as a variable or a symbol.
    pub rules: Vec<Tree>,
    pub theories: Vec<(Theory, Word)>,
    /// The places of the relative rules, in ascending order.
    pub relative: Vec<usize>,
    /// `innermost`, `outermost` or `context-sensitive`, if the file limits where rules apply.
    pub strategy: Option<&'static str>,
}

/// Puts the `conditions`, if there are any, on a rule of `tree`.
fn add_conditions(tree: &mut Tree, rule: NodeId, conditions: Vec<NodeId>, span: Span) {
    let all = conditions.into_iter().reduce(|left, right| tree.push("and", Form::Connective, span, &[left, right]));
    if let Some(all) = all {
        tree.push("if", Form::Connective, span, &[rule, all]);
    }
}
